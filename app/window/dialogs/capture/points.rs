//! The points of a capture: its questions first, then each price's points, then the figures that gave none.

use std::collections::{BTreeMap, BTreeSet};

use egui::Ui;
use pricedesk_core::intake::{Capture, Choice, Found, Outcome, Part, Query, Reader, Topic};
use pricedesk_core::point::Field;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::words;

use super::Read;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, cut_short, day};
use crate::window::parts::quick_line::row::{self, Digits, Picked};

/// Of questions, of one session's points, and of figures that gave none.
const MOST_SHOWN: usize = 40;

/// A passage's place in the capture, and a point's in the passage.
type Place = (usize, usize);

#[derive(Default)]
pub struct List {
    /// The sessions that have been unticked.
    pub left_out: BTreeSet<SessionId>,
    open: Option<(Place, Topic)>,
    chosen: Vec<(Place, Choice)>,
}

impl List {
    fn is_wanted(&self, found: &Found) -> bool {
        SessionId::of(found).is_none_or(|id| !self.left_out.contains(&id))
    }

    pub fn points<'c>(&self, capture: &'c Capture) -> impl Iterator<Item = (Place, &'c Found)> {
        capture.found().filter(|(_, found)| found.is_ready() && self.is_wanted(found))
    }

    pub fn questions<'c>(&self, capture: &'c Capture) -> impl Iterator<Item = (Place, &'c Found, &'c Query)> {
        let wanted = capture.found().filter(|(_, found)| self.is_wanted(found));
        let mut questions: Vec<_> =
            wanted.filter_map(|(place, found)| Some((place, found, found.question()?))).collect();
        // Which price a row is for is asked once, for its bid and its offer alike.
        questions.dedup_by(|((row, _), _, query), ((earlier_row, _), _, earlier)| {
            row == earlier_row && query.topic == Topic::Product && query == earlier
        });
        questions.into_iter()
    }

    pub fn passage_in_hand(&self, capture: &Capture) -> Option<usize> {
        let place = self
            .open
            .map(|(place, _)| place)
            .or_else(|| self.questions(capture).next().map(|(place, ..)| place));
        place.map(|(passage, _)| passage)
    }

    pub fn summary(&self, capture: &Capture) -> String {
        let prices: BTreeSet<_> =
            self.points(capture).filter_map(|(_, found)| SessionId::of(found)).map(|id| id.code).collect();
        let points = format!(
            "{} for {}",
            words::count(self.points(capture).count(), "point"),
            words::count(prices.len(), "price")
        );
        match self.questions(capture).count() {
            0 => format!("{points} · Enter adds them · Tab corrects a part"),
            open => format!("{points}, and {}", words::count(open, "question")),
        }
    }

    /// Gives the choices that were made.
    pub fn show(&mut self, ui: &mut Ui, read: &Read, digits: Digits) -> Vec<(Place, Choice)> {
        let Read { capture, reader, .. } = read;
        ui.spacing_mut().item_spacing.y = 5.0;
        self.show_questions(ui, capture, reader, if self.open.is_some() { Digits::Never } else { digits });
        self.show_unregistered(ui, read);
        let mut sessions = BTreeMap::<_, Vec<_>>::new();
        for (place, found) in capture.found().filter(|(_, found)| found.is_ready()) {
            if let Some((rules, date)) = &found.session {
                sessions
                    .entry((std::cmp::Reverse(*date), rules.name.as_str(), rules.schedule.city()))
                    .or_default()
                    .push((place, found));
            }
        }
        for ((date, name, city), points) in sessions {
            let Some(id) = SessionId::of(points[0].1) else { continue };
            let mut is_wanted = !self.left_out.contains(&id);
            ui.checkbox(&mut is_wanted, format!("{name} · {} · {city} time", day(date.0)));
            if is_wanted {
                self.left_out.remove(&id);
            } else {
                self.left_out.insert(id);
            }
            for (place, found) in points.iter().take(MOST_SHOWN).filter(|_| is_wanted) {
                self.show_point(ui, *place, found, reader);
            }
            if let Some(more @ 1..) = points.len().checked_sub(MOST_SHOWN) {
                ui.note(format!("And {}.", words::count(more, "more point")));
            }
        }
        self.show_unread(ui, capture, reader);
        self.open.take_if(|_| !self.chosen.is_empty());
        std::mem::take(&mut self.chosen)
    }

    fn show_questions(&mut self, ui: &mut Ui, capture: &Capture, reader: &Reader, mut digits: Digits) {
        let questions: Vec<_> = self.questions(capture).collect();
        for &(place, _, query) in questions.iter().take(MOST_SHOWN) {
            let answers: Vec<_> =
                query.answers.iter().filter(|answer| !answer.leaves_out()).cloned().collect();
            ui.tinted(Tone::Caution, |ui| {
                ui.plain(quotation(capture, place));
                row::row(ui, |ui| {
                    ui.small_text(query.error.cause(), Tone::Caution);
                    let answer = row::choices(ui, query.topic, &answers, reader, digits);
                    let is_left = row::zero(ui, "Leave it out", digits);
                    self.chosen.extend(answer.or(is_left.then(Choice::leave)).map(|answer| (place, answer)));
                });
            });
            // The keys answer one question at a time.
            digits = Digits::Never;
        }
        if questions.len() > 1 && row::row(ui, |ui| row::zero(ui, "Leave them all out", Digits::Never)) {
            self.chosen.extend(questions.iter().map(|(place, ..)| (*place, Choice::leave())));
        }
    }

    /// A firm that is chosen takes the name's place in all its points.
    fn show_unregistered(&mut self, ui: &mut Ui, read: &Read) {
        for (name, nearest) in read.unregistered.iter().take(MOST_SHOWN) {
            let firm = row::row(ui, |ui| {
                ui.small_text(format!("⚠ {name} is not in the source register."), Tone::Caution);
                row::choices(ui, Field::Source.into(), nearest, &read.reader, Digits::Never)
            });
            let Some(firm) = firm else { continue };
            let theirs = read.capture.found().filter(|(_, found)| found.point.source.as_ref() == Some(name));
            self.chosen.extend(theirs.map(|(place, _)| (place, firm.clone())));
        }
    }

    fn show_point(&mut self, ui: &mut Ui, place: Place, found: &Found, reader: &Reader) {
        let open = self.open.filter(|(at, _)| *at == place).map(|(_, topic)| topic);
        // Its price is the heading above it, and is offered only once the point is in hand.
        let is_shown = |part: &Part| {
            part.topic != Field::Channel.into() && (part.topic != Topic::Product || open.is_some())
        };
        let brief = briefly(found);
        ui.push_id(place, |ui| {
            let reached = row::row(ui, |ui| row::parts(ui, &brief, open, is_shown));
            self.open = reached.map(|topic| (place, topic)).or(self.open);
            let Some(part) = found.parts.iter().find(|part| Some(part.topic) == open) else { return };
            row::row(ui, |ui| {
                if let Some(Picked::Choice(choice)) = row::others(ui, part, reader, false) {
                    self.chosen.push((place, choice));
                }
                if row::zero(ui, "No point", Digits::Plain) {
                    self.chosen.push((place, Choice::leave()));
                }
            });
        });
    }

    fn show_unread(&mut self, ui: &mut Ui, capture: &Capture, reader: &Reader) {
        let objection = |(place, found): (Place, &Found)| match &found.outcome {
            Outcome::NoPoint(query) => Some((place, query.clone())),
            _ => None,
        };
        let unread: Vec<_> = capture.found().filter_map(objection).collect();
        if !unread.is_empty() {
            ui.caption(format!("{} that gave no point", words::count(unread.len(), "figure")));
        }
        for (place, query) in unread.iter().rev().take(MOST_SHOWN).rev() {
            ui.push_id(place, |ui| {
                row::row(ui, |ui| {
                    ui.small_text(quotation(capture, *place), Tone::Plain);
                    ui.note(query.error.cause());
                    let answers = || match query.topic {
                        Topic::Product => reader
                            .prices()
                            .into_iter()
                            .map(|rules| (rules.name.clone(), Choice::price(rules)))
                            .collect(),
                        _ => query
                            .answers
                            .iter()
                            .filter(|answer| !answer.leaves_out())
                            .map(|answer| (answer.label.clone(), answer.clone()))
                            .collect(),
                    };
                    if !query.answers.is_empty() {
                        self.chosen
                            .extend(row::list(ui, "Enter it as…", answers).map(|answer| (*place, answer)));
                    }
                });
            });
        }
    }
}

/// The words that a question is about, without the stamp before them.
fn quotation(capture: &Capture, (passage, _): Place) -> String {
    const LONGEST: usize = 160;
    let passage = &capture.passages[passage];
    let words = passage.found.first().and_then(|found| found.point.typed.as_deref()).unwrap_or(&passage.text);
    format!("“{}”", cut_short(&words.trim().replace('\t', "  "), LONGEST))
}

/// Under its session's date, a point's time is only the hour.
fn briefly(found: &Found) -> Found {
    let mut brief = found.clone();
    let Some(((rules, date), time)) = found.session.as_ref().zip(found.point.time) else { return brief };
    let local = rules.schedule.zone.local(time);
    for part in brief.parts.iter_mut().filter(|part| part.topic == Field::Time.into()) {
        part.text = local.format(if local.date() == *date { "%H:%M" } else { "%-d %b %H:%M" }).to_string();
    }
    brief
}
