//! The one harness: a window, used by the names that a screen reader would speak.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::{AccessKitNode, NodeT, Queryable, by};
use egui_kittest::{Harness, Node};
use pricedesk::{Places, Start, Window};
use pricedesk_core::demo;
use pricedesk_core::values::Clock;

use crate::picture::Picture;

/// A Wednesday morning, with copper's window open.
const NOW: &str = "2026-04-08T09:00:00Z";
const PATIENCE: Duration = Duration::from_secs(120);

pub fn clock() -> Clock {
    Clock::new(|| NOW.parse().unwrap())
}

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("sample-data").join(name)
}

pub struct Laptop {
    harness: Harness<'static, Window>,
    folder: tempfile::TempDir,
    /// Of keys and chords, not of typed text.
    presses: usize,
    minutes_passed: Arc<AtomicI64>,
}

/// A node's name; plain text has its words as its value.
fn spoken(node: &AccessKitNode<'_>) -> String {
    node.label().or_else(|| node.value()).unwrap_or_default()
}

impl Laptop {
    pub fn new() -> Self {
        Self::start(tempfile::tempdir().unwrap(), Start::LastDesk)
    }

    /// On a copy of a demo desk that is made once.
    pub fn on_demo() -> Self {
        static DEMO: LazyLock<Vec<u8>> = LazyLock::new(|| {
            let folder = tempfile::tempdir().unwrap();
            drop(demo::open(&folder.path().join("demo"), clock()).unwrap());
            std::fs::read(folder.path().join("demo")).unwrap()
        });
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("demo.pricedesk"), &*DEMO).unwrap();
        let mut laptop = Self::start(folder, Start::Demo);
        laptop.sees("Act as Reporter");
        laptop
    }

    /// At the sign-in of a desk that `make` writes to the path it is given.
    pub fn on_desk(make: impl FnOnce(&Path)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("desk.pricedesk");
        make(&path);
        Self::start(folder, Start::Desk(path))
    }

    /// How many keys a job takes.
    pub fn counts_presses(&mut self, job: impl FnOnce(&mut Self) -> &mut Self) -> usize {
        let before = self.presses;
        job(self).presses - before
    }

    /// Presses Ctrl+C, and returns what went to the clipboard.
    pub fn copies(&mut self) -> String {
        self.harness.event(Event::Copy);
        let copied = |harness: &mut Harness<'_, Window>| {
            harness.step();
            harness.output().platform_output.commands.iter().find_map(|command| match command {
                egui::OutputCommand::CopyText(text) => Some(text.clone()),
                _ => None,
            })
        };
        (0..4).find_map(|_| copied(&mut self.harness)).unwrap()
    }

    #[track_caller]
    pub fn right_click(&mut self, name: &str) -> &mut Self {
        self.control(name).click_secondary();
        self.settle()
    }

    /// Drags up or down the middle of a control, between two shares of its height.
    #[track_caller]
    pub fn drag(&mut self, name: &str, from: f32, to: f32) -> &mut Self {
        let rect = self.control(name).rect();
        let at = |share| egui::pos2(rect.center().x, rect.top() + rect.height() * share);
        self.harness.hover_at(at(from));
        self.harness.drag_at(at(from));
        for step in 1..=4u8 {
            self.harness.hover_at(at(from + (to - from) * f32::from(step) / 4.0));
        }
        self.harness.drop_at(at(to));
        self.settle()
    }

    /// The smallest screen that a reporter is likely to have.
    pub fn shrinks(&mut self) -> &mut Self {
        self.harness.set_size(egui::vec2(1280.0, 720.0));
        self.settle()
    }

    pub fn picture(&mut self, theme: egui::Theme) -> Picture {
        self.harness.ctx.set_theme(theme);
        self.harness.remove_cursor();
        self.settle();
        Picture::of(&self.harness.ctx, self.harness.output().shapes.clone())
    }

    /// Presses the window's own close button.
    pub fn asks_to_close(&mut self) -> &mut Self {
        let window = self.harness.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
        window.events.push(egui::ViewportEvent::Close);
        self.settle()
    }

    /// Opens the session on the board's line that has these words.
    #[track_caller]
    pub fn open_line(&mut self, words: &str) -> &mut Self {
        self.click(words).keys(&[Key::Enter])
    }

    fn start(folder: tempfile::TempDir, start: Start) -> Self {
        let places = Places::under(folder.path());
        let builder =
            Harness::builder().with_size([1600.0, 1400.0]).with_max_steps(60).with_accessibility_check(false);
        // Chinese comes from the system's fonts, which a test has none of.
        let builder = builder.allow_missing_glyphs();
        let minutes_passed = Arc::new(AtomicI64::new(0));
        let (began, passed) = (clock().now(), minutes_passed.clone());
        let clock = Clock::new(move || began + chrono::TimeDelta::minutes(passed.load(Ordering::Relaxed)));
        let harness = builder.build_eframe(|creation| Window::new(&creation.egui_ctx, places, clock, start));
        let mut laptop = Self { harness, folder, presses: 0, minutes_passed };
        laptop.settle();
        laptop
    }

    pub fn restart(self) -> Self {
        drop(self.harness);
        Self::start(self.folder, Start::LastDesk)
    }

    /// Starts afresh, as a double click on the file does.
    pub fn restart_on(self, file: &Path) -> Self {
        drop(self.harness);
        Self::start(self.folder, Start::File(file.into()))
    }

    pub fn is_left_for(&mut self, minutes: i64) -> &mut Self {
        self.minutes_passed.fetch_add(minutes, Ordering::Relaxed);
        self.settle()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn file(&self, name: &str, contents: &str) -> PathBuf {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    fn everything(&self) -> Vec<String> {
        self.harness
            .query_all(by())
            .map(|node| spoken(&node.accesskit_node()))
            .filter(|it| !it.is_empty())
            .collect()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.everything().iter().any(|spoken| spoken.contains(text))
    }

    fn wait(&mut self, what: &str, done: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !done(self) {
            assert!(
                start.elapsed() < PATIENCE,
                "gave up waiting for {what:?}; the window shows {:#?}",
                self.everything()
            );
            std::thread::sleep(Duration::from_millis(10));
            self.harness.step();
        }
    }

    /// Until no work is under way and nothing more changes.
    fn settle(&mut self) -> &mut Self {
        loop {
            self.harness.run_steps(2);
            let before = self.everything();
            self.harness.run_steps(2);
            if self.everything() == before && !self.shows("Working…") {
                return self;
            }
            self.wait("the work to end", |laptop| !laptop.shows("Working…"));
        }
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        assert!(self.shows(text), "no {text:?} in {:#?}", self.everything());
        self.harness.check_accessibility();
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.shows(text), "{text:?} is in {:#?}", self.everything());
        self
    }

    /// For what arrives in the background.
    pub fn comes_to_see(&mut self, text: &str) -> &mut Self {
        self.wait(text, |laptop| laptop.shows(text));
        self.settle()
    }

    /// The control of that name, or else one whose name has those words; a dialog's before the screen's.
    #[track_caller]
    fn control(&self, name: &str) -> Node<'_> {
        let controls = || {
            self.harness.query_all(by().predicate(|node| !matches!(node.role(), Role::Label | Role::TextRun)))
        };
        let exact = controls().rfind(|node| spoken(&node.accesskit_node()) == name);
        let found = exact.or_else(|| controls().find(|node| spoken(&node.accesskit_node()).contains(name)));
        found.unwrap_or_else(|| panic!("no control {name:?} in {:#?}", self.everything()))
    }

    #[track_caller]
    pub fn click(&mut self, name: &str) -> &mut Self {
        assert!(self.can_press(name), "{name:?} is disabled");
        self.control(name).scroll_to_me();
        // A list takes several frames to finish scrolling, and a click on a moving control is lost.
        self.harness.run_steps(6);
        self.control(name).click();
        self.settle()
    }

    #[track_caller]
    pub fn can_press(&self, name: &str) -> bool {
        !self.control(name).accesskit_node().is_disabled()
    }

    /// The whole name of the control that has these words.
    #[track_caller]
    pub fn name_of(&self, words: &str) -> String {
        spoken(&self.control(words).accesskit_node())
    }

    #[track_caller]
    pub fn text_of(&self, field: &str) -> String {
        self.control(field).value().unwrap_or_default()
    }

    /// Replaces what the field holds.
    #[track_caller]
    pub fn fill(&mut self, field: &str, text: impl AsRef<Path>) -> &mut Self {
        self.control(field).focus();
        self.harness.run_steps(2);
        self.ctrl(Key::A).types(text.as_ref().to_str().unwrap())
    }

    #[track_caller]
    pub fn choose(&mut self, field: &str, choice: &str) -> &mut Self {
        self.click(field).click(choice)
    }

    pub fn types(&mut self, text: &str) -> &mut Self {
        self.harness.event(Event::Text(text.into()));
        self.settle()
    }

    /// Types all of it within one frame. `^` holds Ctrl for the next letter; `\t` is Tab, `\n` Enter, `↓` Down.
    pub fn hurries(&mut self, typing: &str) -> &mut Self {
        let mut modifiers = Modifiers::NONE;
        for letter in typing.chars() {
            let key = match letter {
                '^' => {
                    modifiers = Modifiers::COMMAND;
                    continue;
                }
                '↓' => Key::ArrowDown,
                '\t' => Key::Tab,
                '\n' => Key::Enter,
                _ => Key::from_name(&letter.to_string()).unwrap(),
            };
            let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
            let text = (modifiers.is_none() && letter.is_ascii() && !letter.is_control())
                .then(|| Event::Text(letter.into()));
            self.harness
                .input_mut()
                .events
                .extend([event(true)].into_iter().chain(text).chain([event(false)]));
            modifiers = Modifiers::NONE;
        }
        self.harness.run_ok();
        self.settle()
    }

    /// Clicks, and types within the same frame.
    #[track_caller]
    pub fn clicks_and_hurries(&mut self, name: &str, typing: &str) -> &mut Self {
        let pos = self.control(name).rect().center();
        let (button, modifiers) = (egui::PointerButton::Primary, Modifiers::NONE);
        let click = [true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers });
        self.harness.input_mut().events.extend([Event::PointerMoved(pos)].into_iter().chain(click));
        self.hurries(typing)
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.harness.event(Event::Paste(text.into()));
        self.settle()
    }

    pub fn keys(&mut self, keys: &[Key]) -> &mut Self {
        keys.iter().fold(self, |laptop, &key| laptop.chord(Modifiers::NONE, key))
    }

    pub fn ctrl(&mut self, key: Key) -> &mut Self {
        self.chord(Modifiers::COMMAND, key)
    }

    pub fn chord(&mut self, with: Modifiers, key: Key) -> &mut Self {
        self.presses += 1;
        self.harness.key_press_modifiers(with, key);
        self.settle()
    }

    /// Through the palette.
    pub fn command(&mut self, words: &str) -> &mut Self {
        self.ctrl(Key::K).types(words).keys(&[Key::Enter])
    }

    pub fn drop_file(&mut self, path: &Path) -> &mut Self {
        #[derive(Debug)]
        struct Dropped(PathBuf);
        impl egui::DroppedFile for Dropped {
            fn path(&self) -> &Path {
                &self.0
            }

            fn bytes(&self) -> Result<Vec<u8>, String> {
                std::fs::read(&self.0).map_err(|error| error.to_string())
            }
        }
        self.harness.input_mut().dropped_files.push(Arc::new(Dropped(path.into())));
        self.settle()
    }

    pub fn open_session(&mut self, code: &str, date: &str) -> &mut Self {
        self.ctrl(Key::O).types(code).keys(&[Key::Tab]).types(date).keys(&[Key::Enter])
    }

    /// Takes the next step on the route, and confirms it.
    pub fn advance(&mut self) -> &mut Self {
        self.ctrl(Key::Enter).keys(&[Key::Enter])
    }

    /// On the demo: from a ready draft to publication.
    pub fn release(&mut self) -> &mut Self {
        self.advance()
            .click("Act as Reviewer")
            .advance()
            .click("Act as Editor")
            .advance()
            .advance()
            .sees("Published by Editor")
    }
}
