//! A window without a graphics card: each frame is laid out and turned into triangles, but not drawn.

pub mod pairs;

use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use egui::{Context, Event, Key, Modifiers, RawInput, Rect};
use pricedesk::{Places, Start, Window};
use pricedesk_core::desk::{self, Desk};
use pricedesk_core::{Passphrase, Progress};

use crate::invent;

pub fn encrypted_copy(desk: &Desk, path: &Path) -> Desk {
    desk.back_up(path).unwrap();
    let copy = Desk::open(path, invent::clock()).unwrap().close();
    copy.encrypt(&Passphrase::new(invent::PASSPHRASE), &Progress::default()).unwrap()
}

/// For the last window's threads to end.
pub fn pause() {
    std::thread::sleep(Duration::from_millis(50));
}

pub struct Driver {
    ctx: Context,
    window: Window,
    /// The text of the last frame.
    shown: Vec<std::sync::Arc<egui::Galley>>,
    /// A message for each frame that the window has asked for.
    wanted: Receiver<()>,
    _places: tempfile::TempDir,
}

impl Driver {
    /// From launch, through signing in, to the first frame of the board.
    pub fn signed_in(desk: &Path) -> Self {
        let mut driver = Self::signing_in(desk);
        driver.until("Needs me");
        driver
    }

    /// With the passphrase being stretched.
    pub fn signing_in(desk: &Path) -> Self {
        let (ctx, places) = (Context::default(), tempfile::tempdir().unwrap());
        let (want, wanted) = channel();
        ctx.set_request_repaint_callback(move |request| {
            if request.delay.is_zero() {
                let _ = want.send(());
            }
        });
        let window =
            Window::new(&ctx, Places::under(places.path()), invent::clock(), Start::Desk(desk.into()));
        let mut driver = Self { ctx, window, shown: Vec::new(), wanted, _places: places };
        if desk::is_encrypted(desk) {
            driver.give_passphrase("Unlock the desk");
        }
        driver.give_passphrase("Who are you?");
        driver
    }

    fn give_passphrase(&mut self, question: &str) {
        self.until(question);
        self.frame(Vec::new());
        self.frame(vec![Event::Text(invent::PASSPHRASE.into())]);
        self.press(Modifiers::NONE, Key::Enter);
    }

    pub fn frame(&mut self, events: Vec<Event>) {
        while self.wanted.try_recv().is_ok() {}
        let screen_rect = Some(Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)));
        let mut output = self
            .ctx
            .run_ui(RawInput { screen_rect, events, ..RawInput::default() }, |ui| self.window.show(ui));
        let text = |clipped: &egui::epaint::ClippedShape| {
            if let egui::Shape::Text(text) = &clipped.shape { Some(text.galley.clone()) } else { None }
        };
        self.shown = output.shapes.iter().filter_map(text).collect();
        std::hint::black_box(
            self.ctx.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point),
        );
        output.drop_without_applying_deltas();
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame(vec![event(true), event(false)]);
    }

    pub fn shows(&self, text: &str) -> bool {
        self.shown.iter().any(|galley| galley.text().contains(text))
    }

    /// Until a frame is wanted. As a real window does, it leaves the cores to the work that it is waiting for.
    pub fn rest(&self) {
        let _ = self.wanted.recv_timeout(Duration::from_millis(16));
    }

    pub fn until(&mut self, text: &str) {
        let start = Instant::now();
        while !self.shows(text) {
            assert!(start.elapsed() < Duration::from_secs(60), "{text:?} never appeared");
            self.rest();
            self.frame(Vec::new());
        }
    }
}
