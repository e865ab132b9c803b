//! Choosing a file or a folder: by the system's dialog, by typing its path, or by dropping it on the window.

use std::path::{Path, PathBuf};

use egui::Ui;
use pricedesk_core::{Error, Result};

use super::task::Task;
use super::theme::Tone;
use super::widgets::typed::Control;
use super::widgets::{Widgets, form};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Save,
    Folder,
}

pub struct PathInput {
    label: &'static str,
    purpose: Purpose,
    text: String,
    browsing: Option<Task<Option<PathBuf>>>,
    /// Linux without a portal gives the same answer as Cancel.
    came_back_empty: bool,
    fault: Option<Error>,
}

impl PathInput {
    pub fn new(label: &'static str, purpose: Purpose) -> Self {
        Self { label, purpose, text: String::new(), browsing: None, came_back_empty: false, fault: None }
    }

    pub fn at(mut self, path: &Path) -> Self {
        self.set(path);
        self
    }

    pub fn set(&mut self, path: &Path) {
        self.text = path.to_string_lossy().into_owned();
        self.fault = None;
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let before = self.text.clone();
        ui.push_id(self.label, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.note(self.label);
            let hint = match self.purpose {
                Purpose::Open if takes_drops(ui.ctx()) => "Type a path, or drop the file on this window",
                Purpose::Open => "Type a path. Dropping does not work under Wayland",
                Purpose::Save | Purpose::Folder => "Type a path",
            };
            let mut browse = false;
            ui.horizontal(|ui| {
                ui.allocate_ui(egui::vec2(ui.available_width() - 86.0, 28.0), |ui| {
                    form::input(ui, self.label, &Control::Line(hint), &mut self.text, self.fault.is_some())
                });
                browse = ui.button("Browse…").clicked();
            });
            if browse && self.browsing.is_none() {
                self.browsing = Some(self.browse(ui));
            }
            if let Some(fault) = &self.fault {
                ui.small_text(fault, Tone::Bad);
            } else if self.came_back_empty {
                ui.note("Nothing was chosen. If no dialog opened, type the path instead.");
            }
        });
        if let Some(answer) = Task::poll(&mut self.browsing) {
            let chosen = answer.ok().flatten();
            self.came_back_empty = chosen.is_none();
            if let Some(path) = chosen {
                self.set(&path);
            }
        }
        if let Some(path) = dropped(ui.ctx()).filter(|_| self.purpose != Purpose::Save) {
            self.set(&path);
        }
        self.fault.take_if(|_| before != self.text);
    }

    /// Off the window's thread, which a blocking dialog would freeze.
    fn browse(&self, ui: &Ui) -> Task<Option<PathBuf>> {
        let (purpose, start, title) = (self.purpose, self.peek().unwrap_or_default(), self.label);
        Task::spawn(ui.ctx(), move |_| {
            let dialog =
                rfd::FileDialog::new().set_title(title).set_directory(start.parent().unwrap_or(&start));
            Ok(match purpose {
                Purpose::Open => dialog.pick_file(),
                Purpose::Save => {
                    dialog.set_file_name(start.file_name().unwrap_or_default().to_string_lossy()).save_file()
                }
                Purpose::Folder => dialog.pick_folder(),
            })
        })
    }

    /// As a file manager or a shell would have written it: quoted, as a `file://` address, or from `~`.
    pub fn peek(&self) -> Option<PathBuf> {
        let text = self.text.trim().trim_matches(['"', '\'']);
        if let Some(address) = text.strip_prefix("file://") {
            return Some(of_address(address));
        }
        let from_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        from_home.or((!text.is_empty()).then(|| text.into()))
    }

    /// A file to write. One that exists is replaced only on the second asking.
    pub fn destination(&mut self) -> Result<PathBuf> {
        let path = self.value()?;
        let exists = Error::new("That file exists.", "Confirm again to replace it, or change the name.");
        if path.exists() && self.fault.replace(exists.clone()).as_ref() != Some(&exists) {
            return Err(form::marked());
        }
        Ok(path)
    }

    pub fn mark(&mut self, error: Error) -> Error {
        self.fault = Some(error);
        form::marked()
    }

    pub fn value(&mut self) -> Result<PathBuf> {
        self.peek().ok_or_else(|| self.mark(Error::new("No path is given.", "Type one, or browse.")))
    }
}

/// What follows `file://`: `/home/a/My%20prices.csv`, `/C:/prices.csv` or `server/share/prices.csv`.
fn of_address(address: &str) -> PathBuf {
    let decoded = percent_encoding::percent_decode_str(address).decode_utf8_lossy();
    let path = decoded.strip_prefix("localhost").filter(|rest| rest.starts_with('/')).unwrap_or(&decoded);
    match path.as_bytes() {
        [b'/', _, b':', ..] if cfg!(windows) => path[1..].into(),
        [b'/', ..] | [_, b':', ..] => path.into(),
        _ if cfg!(windows) => format!("//{path}").into(),
        _ => path.into(),
    }
}

/// Opens a file in whichever program the system keeps for its kind.
pub fn open_elsewhere(path: &Path) -> Result<()> {
    let opener = match std::env::consts::OS {
        "windows" => "explorer",
        "macos" => "open",
        _ => "xdg-open",
    };
    // A relative path could pass for an option.
    let started = std::path::absolute(path).and_then(|path| {
        let mut command = std::process::Command::new(opener);
        // Explorer splits its arguments at a comma, unless that is between quotes.
        #[cfg(windows)]
        std::os::windows::process::CommandExt::raw_arg(&mut command, format!("\"{}\"", path.display()));
        #[cfg(not(windows))]
        command.arg(path);
        command.spawn()
    });
    let mut child = started.map_err(|_| {
        Error::new(
            format!("{} is saved, but could not be opened.", path.display()),
            "Open it from its folder.",
        )
    })?;
    let _ = std::thread::Builder::new().spawn(move || child.wait());
    Ok(())
}

const NO_DROPS: &str = "no drops";

/// Under Wayland, winit never hears of a dropped file.
pub fn note_wayland(ctx: &egui::Context) {
    ctx.data_mut(|data| data.insert_temp(egui::Id::unique(NO_DROPS), ()));
}

/// Whatever invites a drop asks this first.
pub fn takes_drops(ctx: &egui::Context) -> bool {
    ctx.data(|data| data.get_temp::<()>(egui::Id::unique(NO_DROPS))).is_none()
}

pub fn dropped(ctx: &egui::Context) -> Option<PathBuf> {
    ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
}
