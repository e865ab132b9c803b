//! Opening the native window, and saying what to do when it cannot be opened.

use std::cell::Cell;
use std::io::IsTerminal;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex};

use eframe::{NativeOptions, Renderer};
use egui::ViewportBuilder;
use pricedesk_core::{Error, Result};
use rfd::{MessageDialog, MessageLevel};

use super::{Start, Window};
use crate::window::kit::path;
use crate::{Places, system_clock};

const REMEDY: &str = if cfg!(target_os = "linux") {
    "Install the graphics and keyboard libraries; on Debian or Ubuntu: sudo apt install libxkbcommon-x11-0 libgl1 \
     libegl1 libgl1-mesa-dri mesa-vulkan-drivers libxcursor1 libxi6 libxrandr2. The commands need none of them: see \
     pricedesk --help."
} else {
    "Update the graphics driver. The commands need no window: see pricedesk --help."
};

pub fn launch(places: Places, start: Start) -> Result<()> {
    open(&places, &start).inspect_err(|error| {
        // From the Start menu there is no console to say it on.
        if cfg!(windows) && !std::io::stderr().is_terminal() {
            let message = MessageDialog::new().set_level(MessageLevel::Error).set_title("Pricedesk");
            message.set_description(error.to_string()).show();
        }
    })
}

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// As winit decides it.
fn is_wayland() -> bool {
    cfg!(target_os = "linux") && (is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET"))
}

fn open(places: &Places, start: &Start) -> Result<()> {
    if cfg!(target_os = "linux") && !is_wayland() && !is_set("DISPLAY") {
        return Err(Error::new(
            "There is no display to open the window on.",
            "Run it on a desktop, or use its commands, which need none: see pricedesk --help.",
        ));
    }
    let mut failures = Vec::new();
    // glow fails over Windows remote desktop, and wgpu can find no adapter.
    for renderer in [Renderer::Wgpu, Renderer::Glow] {
        match attempt(renderer, places, start) {
            Attempt::Closed => return Ok(()),
            Attempt::Broke(why) => {
                return Err(Error::new(
                    format!("The window failed: {why}"),
                    "Start it again; every action shown was saved.",
                ));
            }
            Attempt::NeverOpened(why) => failures.push(why),
        }
    }
    let first = failures.first().map_or("", |why| why.trim_end_matches('.'));
    // winit leads with the place in its own source.
    let first =
        first.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(first, |(_, why)| why);
    Err(Error::new(
        format!("The window could not be opened: {first}."),
        format!("Check that the display is running. {REMEDY}"),
    ))
}

enum Attempt {
    Closed,
    NeverOpened(String),
    Broke(String),
}

fn attempt(renderer: Renderer, places: &Places, start: &Start) -> Attempt {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/pricedesk.png"))
        .unwrap_or_default();
    let viewport = ViewportBuilder::default().with_app_id("pricedesk").with_icon(icon);
    let viewport = viewport.with_inner_size([1360.0, 820.0]).with_min_inner_size([850.0, 480.0]);
    let options =
        NativeOptions { renderer, viewport, persistence_path: Some(places.layout()), ..Default::default() };

    let is_wayland = is_wayland();

    // The windowing libraries panic where a system library is missing; until the window is up, that is a message.
    let complaint = Arc::new(Mutex::new(None));
    let (usual_hook, heard) = (Cell::new(Some(panic::take_hook())), complaint.clone());
    panic::set_hook(Box::new(move |info| {
        drop(heard.lock().map(|mut heard| *heard = info.payload_as_str().map(String::from)))
    }));
    let restore_hook = || usual_hook.take().map(panic::set_hook).is_none();
    let ran = panic::catch_unwind(AssertUnwindSafe(|| {
        let create = |creation: &eframe::CreationContext<'_>| {
            restore_hook();
            if is_wayland {
                path::note_wayland(&creation.egui_ctx);
            }
            Ok(Box::new(Window::new(&creation.egui_ctx, places.clone(), system_clock(), start.clone()))
                as Box<dyn eframe::App>)
        };
        eframe::run_native("Pricedesk", options, Box::new(create))
    }));
    let opened = restore_hook();
    let why = match ran {
        Ok(Ok(())) => return Attempt::Closed,
        Ok(Err(error)) => error.to_string(),
        Err(_) => complaint
            .lock()
            .ok()
            .and_then(|mut heard| heard.take())
            .unwrap_or_else(|| "an internal error".into()),
    };
    if opened { Attempt::Broke(why) } else { Attempt::NeverOpened(why) }
}
