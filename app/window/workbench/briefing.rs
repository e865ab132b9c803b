//! What to read before the points: where the session stands, conflicts, and for a reviewer, the judgements.

use egui::{Label, RichText, ScrollArea, Sense, Ui};
use pricedesk_core::desk::{Request, SessionView};
use pricedesk_core::pricing::{Mark, Status};
use pricedesk_core::session::{Conflict, PointId, Side, State};
use pricedesk_core::values::{amount, words};

use super::{Board, objections};
use crate::window::dialog::Dialog;
use crate::window::seat::Seat;
use crate::window::theme::{self, SMALL, Tone, colors};
use crate::window::widgets::form::Input;
use crate::window::widgets::{Widgets, shown, when};

/// Under one heading; the rest are counted.
const MOST_LINES: usize = 40;

pub struct Line {
    heading: &'static str,
    text: String,
    tone: Tone,
    point: Option<PointId>,
}

pub fn lines(view: &SessionView) -> Vec<Line> {
    let session = &view.session;
    let mut lines = Vec::new();
    let mut section = |heading, tone, all: &mut dyn Iterator<Item = (String, Option<PointId>)>| {
        lines.extend(all.take(MOST_LINES).map(|(text, point)| Line { heading, text, tone, point }));
        let rest = Some(all.count()).filter(|rest| *rest > 0);
        lines.extend(rest.map(|rest| Line {
            heading,
            text: format!("And {rest} more: see the table."),
            tone: Tone::Quiet,
            point: None,
        }));
    };
    let deed = |(by, deed): (pricedesk_core::Stamp, String)| (format!("{} {deed}", by.author), None);
    section(
        "Arrived after submission, and not included",
        Tone::Caution,
        &mut session.not_included().into_iter().map(deed),
    );
    if session.next_duty().is_some() && session.state() != State::Provisional {
        let (since, changes) = match session.revision() {
            1 => ("Changed since it was returned", session.changes_since_last_round()),
            _ => ("Changed since it was published", session.changes_since_publication()),
        };
        let why = session.last_return().map(|reason| (reason, None));
        section(since, Tone::Accent, &mut why.into_iter().chain(changes.into_iter().map(deed)));
        section(
            "Warnings",
            Tone::Caution,
            &mut view.assessment.warnings.iter().map(|warning| (format!("⚠ {}", warning.text), None)),
        );
        section("Judgements", Tone::Plain, &mut judgements(view).into_iter());
        section("Conflicts settled", Tone::Plain, &mut session.settlements().into_iter().map(deed));
    }
    let mut comments = session.comments().map(|(by, point, text)| {
        let about = point
            .and_then(|id| session.sheet.entry(id))
            .map(|entry| format!(", on the {}", entry.point.title()));
        (format!("{}{}: {text}", by.author, shown(about)), point)
    });
    section("Comments", Tone::Plain, &mut comments);
    lines
}

/// Every place where the reporter, not a rule, decided something.
fn judgements(view: &SessionView) -> Vec<(String, Option<PointId>)> {
    let (sheet, rules, assessment) = (&view.session.sheet, &view.methodology, &view.assessment);
    let overall = [
        sheet.judgements.price.as_ref().map(|set| {
            let [price, suggested] = [&assessment.price, &assessment.suggestion]
                .map(|it| it.range().map_or("no price".into(), |it| rules.show(it)));
            format!(
                "Price set to {price}, where the rules gave {suggested}: {}",
                set.ground.with_note(&set.note)
            )
        }),
        sheet
            .judgements
            .outlier_percent
            .map(|share| format!("Outlier test set to {}%", amount::show_short(share))),
        sheet.judgements.change_not_applicable.then(|| "The change is shown as n/a".into()),
    ];
    let mut all: Vec<_> = overall.into_iter().flatten().map(|text| (text, None)).collect();
    for ((entry, provenance), assessed) in sheet.entries.iter().zip(&sheet.provenance).zip(&assessment.points)
    {
        let point = &entry.point;
        let judged = [
            entry
                .decision
                .as_ref()
                .map(|it| format!("{}{}", if assessed.is_outlier() { "outlier. " } else { "" }, it)),
            point.adjustment.map(|by| {
                format!(
                    "adjusted by {} ({})",
                    amount::show_signed(by),
                    point.note.as_deref().unwrap_or("no reason given")
                )
            }),
            entry
                .confidence
                .as_ref()
                .map(|set| format!("{} confidence ({})", words::lower(set.level), set.reason)),
            provenance.is_amended(point).then(|| "amended after entry".into()),
            point.carried_from.map(|date| format!("brought in from {}", words::date(date))),
            assessed.marks.contains(&Mark::PossibleDuplicate).then(|| "possible duplicate".into()),
        ];
        let judged: Vec<_> = judged.into_iter().flatten().map(words::upper).collect();
        if !judged.is_empty() && (assessed.status != Status::Ineligible || provenance.is_amended(point)) {
            let from = shown(point.source.as_ref().map(|name| format!(", {name}")));
            all.push((
                format!("{}{from} · {}", words::upper(point.title()), judged.join(" · ")),
                Some(provenance.id),
            ));
        }
    }
    let late = assessment
        .points
        .iter()
        .filter(|it| it.status == Status::Retained && it.marks.contains(&Mark::EnteredLate))
        .count();
    all.extend(
        (late > 0)
            .then(|| (format!("{} entered after the cut-off", words::count(late, "retained point")), None)),
    );
    all.extend(all.is_empty().then(|| ("None: the rules alone gave this price.".into(), None)));
    all
}

/// Returns the point whose line was clicked.
pub fn show(ui: &mut Ui, board: &Board, most_height: f32) -> Option<PointId> {
    let mut clicked = None;
    if board.briefing.is_empty() {
        return None;
    }
    ui.tinted(Tone::Quiet, |ui| {
        ScrollArea::vertical()
            .id_salt("briefing")
            .max_height(most_height)
            .min_scrolled_height(most_height)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 3.0;

                for section in board.briefing.chunk_by(|a, b| a.heading == b.heading) {
                    ui.label(
                        RichText::new(section[0].heading)
                            .font(theme::strong(SMALL))
                            .color(colors(ui).ink(Tone::Quiet)),
                    );
                    for line in section {
                        let label = Label::new(RichText::new(&line.text).color(colors(ui).ink(line.tone)));
                        let response = ui.add(label.sense(if line.point.is_some() {
                            Sense::CLICK
                        } else {
                            Sense::hover()
                        }));
                        clicked = clicked.or(line.point.filter(|_| response.clicked()));
                    }
                }
            });
    });
    clicked
}

pub fn banners(ui: &mut Ui, seat: &mut Seat, board: &Board) {
    let session = &board.view.session;
    let correction = session.correction().filter(|_| session.state() != State::Published);
    let said = [
        session.route_conflict().map(|conflict| (conflict.to_string(), Tone::Bad)),
        session.returned().and(session.last_return()).map(|reason| (reason, Tone::Caution)),
        session.withheld().map(|it| (format!("Withheld by {}: {}", it.by.author, it.text), Tone::Caution)),
        correction.map(|it| {
            (
                format!(
                    "Correction, revision {} ({}): {}",
                    session.revision(),
                    words::lower(it.ground),
                    it.notice
                ),
                Tone::Accent,
            )
        }),
        session
            .delay_notice()
            .filter(|_| session.publications().is_empty())
            .map(|it| (format!("Delay notice: {}", it.text), Tone::Caution)),
        session.non_market_notices().last().map(|(_, by, text)| {
            let given = 1 + u8::from(session.sheet.judgements.non_market.is_some());
            (
                format!("Non-market adjustment of {}, notice {given} of 2: {text}", amount::show_signed(by)),
                Tone::Accent,
            )
        }),
    ];
    said.into_iter().flatten().for_each(|(text, tone)| ui.banner(text, tone));
    board.view.cautions.iter().for_each(|caution| ui.banner(caution, Tone::Caution));
    if let Some(conflict) = board.conflicts.first().filter(|_| board.may_edit.is_ok()) {
        side_by_side(ui, seat, board, conflict);
    }
    objections::show(ui, seat, board);
}

fn side_by_side(ui: &mut Ui, seat: &mut Seat, board: &Board, conflict: &Conflict) {
    ui.tinted(Tone::Bad, |ui| {
        let of = if board.conflicts.len() > 1 {
            format!(" (1 of {})", board.conflicts.len())
        } else {
            String::new()
        };
        ui.text(
            format!("Conflict{of}: {} was changed on two laptops at once.", words::lower(&conflict.subject)),
            Tone::Bad,
        );
        ui.columns(conflict.sides.len(), |uis| {
            for ((ui, side), price) in uis.iter_mut().zip(&conflict.sides).zip(&board.prices_by_side) {
                ui.card(|ui| {
                    ui.label(format!("{} {}", side.by.author, side.said));
                    let price = price.map_or("no price".into(), |range| board.view.methodology.show(range));
                    ui.note(format!("{} · gives {price}", when(side.by.at)));
                    if ui.action(&format!("Keep {}'s…", side.by.author), &Ok(())) {
                        seat.open(settle(board, side.clone()));
                    }
                });
            }
        });
    });
}

fn settle(board: &Board, side: Side) -> Dialog<Seat> {
    let id = board.subject.id.clone();
    Dialog::<Seat>::form(
        "Settle the conflict",
        "Settle",
        (side, Input::<String>::new("Why this one stands")),
        |(side, reason), ui, _| {
            ui.label(format!("{} {}", side.by.author, side.said));
            reason.show(ui);
        },
        move |(side, reason), seat| {
            seat.act(&id, Request::Settle { edit: side.edit.clone(), reason: reason.value()? }, "Settled.")
        },
    )
}
