//! The pack's tables for an auditor. Unlike a bulletin, they name everyone and keep every rationale.

use std::fmt::Display;

use crate::ancestry::Stamp;
use crate::desk::{Desk, TrailEntry};
use crate::pricing::{Assessment, Inputs};
use crate::register::People;
use crate::report::bulletin::{lateness, version_id};
use crate::report::table::{Cell, Table};
use crate::session::{Attachment, Evidence, Publication, Round, Session, SessionId, Sheet, State};
use crate::values::Vocabulary;
use crate::{Progress, Result};

/// Numbered from 1, as the faults that verifying finds are.
pub(super) fn record_path(index: usize) -> String {
    format!("records/{:06}.json", index + 1)
}

pub(super) fn file_path(file: &Attachment) -> String {
    format!("files/{}", file.safe_name())
}

pub(super) fn tables(
    desk: &Desk,
    sessions: &[SessionId],
    records: &[i64],
    progress: &Progress,
) -> Result<[Table; 4]> {
    let mut prices = Vec::new();
    let mut points = Vec::new();
    let mut add = |revision: Revision<'_>| {
        let assessment = revision.inputs.assess();
        prices.push(revision.price(&assessment));
        points.extend((0..revision.sheet.entries.len()).map(|index| revision.point(index, &assessment)));
    };
    for (index, id) in sessions.iter().enumerate() {
        progress.report(index, sessions.len())?;
        let session = &*desk.unpriced(id)?;
        for round in session.releases().into_iter().map(|publication| publication.round) {
            let sheet = &session.sheet_of(round);
            let inputs = round.submission.inputs(sheet);
            add(Revision { session, round: Some(round), state: standing(session, round), sheet, inputs });
        }
        let state = session.state();
        if !matches!(state, State::Published | State::Provisional) {
            let view = desk.session(id)?;
            add(Revision {
                session,
                round: session.round(),
                state: state.label(),
                sheet: &session.sheet,
                inputs: view.inputs(),
            });
        }
    }
    let prices = Table::labelled("prices", prices);
    let points = Table::labelled("points", points);
    Ok([prices, points, trail(desk, records)?, people(&*desk.people()?)])
}

fn standing(session: &Session, round: &Round) -> &'static str {
    match session.publications().last() {
        Some(latest) if latest.round.submission.revision > round.submission.revision => "Superseded",
        _ if !session.rivals().is_empty() => "Published twice",
        _ if session.dispute().is_some() => "Published and withheld",
        _ if session.is_provisional() => State::Provisional.label(),
        _ => State::Published.label(),
    }
}

fn two_people(round: &Round) -> Option<String> {
    match round.exception() {
        Some(reason) => Some(format!("An exception: {reason}")),
        None => round.took_two_people().then(|| "As its rules allow".into()),
    }
}

/// A published revision, or the one still in hand.
struct Revision<'a> {
    session: &'a Session,
    round: Option<&'a Round>,
    state: &'static str,
    sheet: &'a Sheet,
    inputs: Inputs<'a>,
}

impl Revision<'_> {
    fn number(&self) -> Cell {
        Cell::number(self.round.map_or(self.session.revision(), |round| round.submission.revision))
    }

    fn price(&self, assessment: &Assessment) -> [(&'static str, Cell); 27] {
        let id = &self.session.id;
        let rules = self.inputs.methodology;
        let judgements = &self.sheet.judgements;
        let submission = self.round.map(|round| &round.submission);
        let range = submission.map_or(assessment.price.range(), |submission| submission.price.range());
        let by = |step: fn(&Round) -> Option<&Stamp>| {
            Cell::maybe(self.round.and_then(step).map(|stamp| &stamp.author))
        };
        let published =
            self.round.and_then(|round| Some(Publication { round, released: round.published()? }));
        let late =
            published.filter(|publication| publication.round.submission.is_late_at(publication.released.at));
        let lateness = late.and_then(lateness);
        let cut_off = self.inputs.context.window.map(|window| window.cut_off);
        let correction = submission.and_then(|submission| submission.correction.as_ref());
        [
            ("Code", Cell::text(&id.code)),
            ("Date", id.date.into()),
            ("Revision", self.number()),
            ("State", Cell::text(self.state)),
            ("Name", Cell::text(&rules.name)),
            ("Unit", Cell::maybe(assessment.unit)),
            ("Low", range.map(|range| range.low()).into()),
            ("High", range.map(|range| range.high()).into()),
            ("Mid", range.map(|range| rules.mid(range)).into()),
            ("The rules gave", Cell::maybe(assessment.suggestion.range())),
            (
                "Reason for another price",
                Cell::maybe(judgements.price.as_ref().map(|set| set.ground.with_note(&set.note))),
            ),
            ("Methodology version", Cell::number(rules.version)),
            ("Version id", Cell::maybe(self.round.map(|round| version_id(id, round)))),
            ("Submitted by", by(|round| Some(round.submitted()))),
            ("Reviewed by", by(Round::approved)),
            ("Signed off by", by(Round::signed_off)),
            ("Published by", by(Round::published)),
            ("Published", self.round.and_then(Round::published).map(|stamp| stamp.at).into()),
            ("Confirmed", self.session.confirmed().map(|stamp| stamp.at).into()),
            (
                "Correction",
                Cell::maybe(
                    correction.map(|correction| format!("{}: {}", correction.ground, correction.notice)),
                ),
            ),
            ("Withheld", Cell::maybe(self.session.withheld().map(|remark| &remark.text))),
            (
                "Delay notice",
                Cell::maybe(self.session.delay_notice().map(|remark| remark.text.clone()).or(lateness)),
            ),
            ("Explanation", Cell::maybe(submission.map(|submission| &submission.explanation))),
            ("Commentary", Cell::text(&judgements.commentary)),
            ("Cut-off", cut_off.into()),
            (
                "Minutes late",
                late.zip(cut_off)
                    .map(|(publication, due)| Cell::number((publication.released.at - due).num_minutes()))
                    .into(),
            ),
            ("Two people", Cell::maybe(self.round.and_then(two_people))),
        ]
    }

    fn point(&self, index: usize, assessment: &Assessment) -> [(&'static str, Cell); 35] {
        let entry = &self.sheet.entries[index];
        let provenance = &self.sheet.provenance[index];
        let point = &entry.point;
        let assessed = &assessment.points[index];
        let reasons = assessed.reasons.iter().map(|&reason| self.inputs.reason_in_words(reason, point));
        let evidence = provenance.evidence.iter().map(|evidence| match evidence {
            Evidence::File(file) => file_path(file),
            Evidence::CallNote(note) => format!("Call note: {note}"),
        });
        [
            ("Code", Cell::text(&self.session.id.code)),
            ("Date", self.session.id.date.into()),
            ("Revision", self.number()),
            ("Ref", Cell::text(&entry.reference)),
            ("Kind", Cell::text(point.kind)),
            ("Low", point.price.low().into()),
            ("High", point.price.high().into()),
            ("Unit", Cell::maybe(point.unit.or(assessment.unit))),
            ("Volume", Cell::maybe(point.volume)),
            ("Time", point.time.into()),
            ("Received", point.received.into()),
            ("Source", Cell::maybe(point.source.as_ref())),
            ("Buyer", Cell::maybe(point.buyer.as_ref())),
            ("Seller", Cell::maybe(point.seller.as_ref())),
            ("Trade id", Cell::maybe(point.trade_id.as_ref())),
            ("Channel", Cell::maybe(point.channel)),
            ("Grade", Cell::maybe(point.grade.as_ref())),
            ("Brand", Cell::maybe(point.brand.as_ref())),
            ("Location", Cell::maybe(point.location.as_ref())),
            ("Delivery", point.delivery.into()),
            ("Adjustment", point.adjustment.into()),
            ("Note", Cell::maybe(point.note.as_ref())),
            ("Normalised low", assessed.value.map(|value| value.low().normalize()).into()),
            ("Normalised high", assessed.value.map(|value| value.high().normalize()).into()),
            ("Status", Cell::text(assessed.status)),
            ("Use", Cell::text(assessed.role)),
            ("Reasons", joined(reasons)),
            ("Marks", joined(&assessed.marks)),
            ("Decision", Cell::maybe(entry.decision.as_ref())),
            ("Confidence", Cell::text(assessed.confidence)),
            ("Reason for confidence", Cell::maybe(entry.confidence.as_ref().map(|set| &set.reason))),
            ("Entered by", Cell::text(&provenance.entered().author)),
            ("Entered", provenance.entered().at.into()),
            ("Imported from", Cell::maybe(provenance.file().map(file_path))),
            ("Evidence", joined(evidence)),
        ]
    }
}

fn joined(items: impl IntoIterator<Item = impl Display>) -> Cell {
    Cell::text(items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; "))
}

fn trail(desk: &Desk, records: &[i64]) -> Result<Table> {
    let mut rows = Vec::new();
    for (index, &seq) in records.iter().enumerate() {
        rows.extend(desk.trail_entry(seq)?.map(|TrailEntry { by, session, deed }| {
            let (code, date) = session.map(|id| (id.code, id.date)).unzip();
            let record = Cell::text(record_path(index));
            [by.at.into(), Cell::maybe(code), date.into(), Cell::text(by.author), Cell::text(deed), record]
        }));
    }
    Ok(Table::new("trail", ["Time", "Code", "Date", "Person", "Action", "Record"], rows))
}

fn people(people: &People) -> Table {
    let rows = people.all().flat_map(|person| {
        person.keys.iter().map(|key| {
            [
                ("Name", Cell::text(&person.name)),
                ("Role", Cell::text(person.role)),
                ("Service", Cell::text(person.service)),
                ("Key fingerprint", Cell::text(key.id().fingerprint())),
                ("Key admitted", key.admitted.into()),
                ("Key status", Cell::text(if key.is_revoked() { "Revoked" } else { "In force" })),
            ]
        })
    });
    Table::labelled("people", rows)
}
