//! A sheet of sources and one of past prices. One that raises a question goes on to the Import screen.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Ui;
use pricedesk_core::desk::Desk;
use pricedesk_core::intake::{self, BadRows, Original, ReadOptions, Report, Table};
use pricedesk_core::methodology::Methodology;
use pricedesk_core::values::words;
use pricedesk_core::{Error, Progress, Result, Signer};

use crate::window::dialogs::import::Target;
use crate::window::kit::path::{self, PathInput, Purpose};
use crate::window::kit::task::Lookup;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::seat::Seat;

type Prices = Vec<Arc<Methodology>>;

struct Sheet {
    target: Target,
    path: PathInput,
    /// What it holds, or `None` if it raises a question.
    outlook: Lookup<(PathBuf, Prices), Option<String>>,
}

pub struct Sheets([Sheet; 2]);

impl Default for Sheets {
    fn default() -> Self {
        let sheet = |target, label| Sheet {
            target,
            path: PathInput::new(label, Purpose::Open),
            outlook: Lookup::default(),
        };
        Self([
            sheet(Target::Sources, "Sheet of sources: a row for each firm, with its side"),
            sheet(Target::Pasts, "Sheet of past prices: dates, and a column for each price"),
        ])
    }
}

impl Sheets {
    pub fn show(&mut self, ui: &mut Ui, seat: &Seat, prices: Prices) {
        if let Some(dropped) = path::dropped(ui.ctx()) {
            ui.input_mut(|input| input.raw.dropped_files.clear());
            let first_empty = usize::from(self.0[0].path.peek().is_some());
            self.0[first_empty].path.set(&dropped);
        }
        ui.columns(2, |uis| {
            for ((ui, sheet), title) in uis.iter_mut().zip(&mut self.0).zip(["3  Sources", "4  Past prices"])
            {
                ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                    ui.bold(title);
                    sheet.show(ui, seat, &prices);
                });
            }
        });
    }

    pub fn value(&mut self) -> Result<Vec<(Target, PathBuf)>> {
        let mut chosen = Vec::new();
        for sheet in &mut self.0 {
            match sheet.path.peek() {
                Some(path) if path.is_file() => chosen.push((sheet.target.clone(), path)),
                Some(_) => {
                    return Err(sheet
                        .path
                        .mark(Error::new("There is no such file.", "Check the path, or clear it.")));
                }
                None => {}
            }
        }
        Ok(chosen)
    }
}

impl Sheet {
    fn show(&mut self, ui: &mut Ui, seat: &Seat, prices: &Prices) {
        self.path.show(ui);
        let Some(path) = self.path.peek() else { return };
        let outlook = self.outlook.get((path.clone(), prices.clone()), || {
            let target = self.target.clone();
            let prices = prices.clone();
            seat.task(move |_, _, progress| outlook(&target, &path, &prices, progress))
        });
        match outlook.as_ref().map(|outlook| outlook.as_deref()) {
            Some(Ok(Some(holds))) => ui.small_text(format!("✓ {holds}"), Tone::Good),
            Some(Ok(None)) => ui.small_text(
                "It raises a question or has bad rows, which you will be shown next.",
                Tone::Caution,
            ),
            Some(Err(fault)) => ui.small_text(fault, Tone::Caution),
            None => {}
        }
    }
}

fn is_clean(report: &Report) -> bool {
    report.check(BadRows::Refuse).is_ok()
}

fn outlook(target: &Target, path: &Path, prices: &Prices, progress: &Progress) -> Result<Option<String>> {
    let table = Table::read(&Original::open(path)?, None, progress)?;
    let options = ReadOptions::default();
    let (report, holds) = if *target == Target::Sources {
        let reading = intake::sources(&table, &options, progress)?;
        (reading.report, format!("{}.", words::count(reading.rows.len(), "source")))
    } else {
        (intake::pasts(&table, &options, prices, progress)?.report, String::new())
    };
    Ok(is_clean(&report).then(|| format!("{holds} {}", report.notes.join(" ")).trim().to_owned()))
}

/// Enters those that read cleanly, and returns the first that does not.
pub fn enter(
    sheets: Vec<(Target, PathBuf)>,
    desk: &Desk,
    editor: &Signer,
    progress: &Progress,
) -> Result<Option<(Target, PathBuf)>> {
    let mut unsettled = None;
    for (target, path) in sheets {
        let original = Original::open(&path)?;
        let table = Table::read(&original, None, progress)?;
        let options = ReadOptions::default();
        if target == Target::Sources {
            let reading = intake::sources(&table, &options, progress)?;
            if is_clean(&reading.report) {
                desk.import_sources(editor, reading.rows)?;
                continue;
            }
        } else {
            let reading = desk.read_pasts(&table, &options, progress)?;
            if is_clean(&reading.report) {
                desk.enter_series(editor, reading.rows, Some(&original))?;
                continue;
            }
        }
        unsettled = unsettled.or(Some((target, path)));
    }
    Ok(unsettled)
}
