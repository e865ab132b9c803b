//! Chats, emails and sheets, from what is received to the points in each session. Every firm and price is invented.

mod chats;
mod emails;
mod retractions;
mod sheets;

use std::collections::BTreeSet;
use std::sync::Arc;

use pricedesk_core::desk::Entered;
use pricedesk_core::intake::{BadRows, Capture, Instructions, Opening, Original, Received};
use pricedesk_core::{Progress, Result};

use crate::lines::{COPPER, office, said};
use crate::office::*;

/// Rita's capture, on 12 March 2026.
struct Capturing<'a> {
    office: &'a Office,
    original: Original,
    home: Option<&'static str>,
    instructions: Instructions,
}

impl<'a> Capturing<'a> {
    fn new(office: &'a Office, home: Option<&'static str>, bytes: impl AsRef<[u8]>) -> Self {
        let original = Original { name: "received".into(), bytes: Arc::new(bytes.as_ref().to_vec()) };
        Self { office, original, home, instructions: office.desk.instructions(&office.reporter) }
    }

    fn try_read(&self) -> Result<Capture> {
        let (desk, day, progress) = (&self.office.desk, "2026-03-12".parse().unwrap(), Progress::default());
        let reader = desk.reader_of_capture(day, self.home.map(str::parse).transpose()?.as_ref())?;
        let received = Received::open(&self.original, &Opening::default(), &reader, &progress)?;
        desk.read_capture(&received, &reader, &self.instructions, &progress)
    }

    fn read(&self) -> Capture {
        self.try_read().unwrap()
    }

    /// Each point as `CODE day time kind price volume source`, its time in UTC. Nothing may be in doubt.
    #[track_caller]
    fn points(&self) -> Vec<String> {
        let capture = self.read();
        capture.check(BadRows::Refuse).unwrap();
        let ready = capture.found().map(|(_, found)| found).filter(|found| found.is_ready());
        let code = |found: &pricedesk_core::intake::Found| found.session.as_ref().unwrap().0.code.clone();
        ready
            .map(|found| {
                format!("{} {} {}", code(found), found.point.time.unwrap().format("%d %H:%M"), said(found))
            })
            .collect()
    }

    /// Answers the first question.
    #[track_caller]
    fn answer(&mut self, label: &str) {
        let capture = self.read();
        let (place, query) =
            capture.found().find_map(|(place, found)| Some((place, found.question()?))).unwrap();
        let answer =
            query.answers.iter().find(|answer| answer.label == label).unwrap_or_else(|| panic!("{query:?}"));
        self.instructions.choose(&capture, place, answer.clone());
    }

    fn enter(&self) -> Entered {
        self.office
            .desk
            .capture(&self.office.reporter, &self.read(), &self.instructions, &BTreeSet::new())
            .unwrap()
    }
}
