//! What to read before the points: where the session stands, conflicts, and for a reviewer, the judgements.

use egui::{Label, RichText, ScrollArea, Sense, Ui};
use pricedesk_core::desk::Request;
use pricedesk_core::session::{Conflict, PointId, Side, State};
use pricedesk_core::values::{amount, words};

use super::{Scene, objections};
use crate::window::kit::dialog::Dialog;
use crate::window::kit::theme::{self, SMALL, Tone, colors};
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::seat::Seat;

/// Returns the point whose line was clicked.
pub fn show(ui: &mut Ui, scene: &Scene, most_height: f32) -> Option<PointId> {
    let mut clicked = None;
    if scene.briefing.is_empty() {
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

                for section in scene.briefing.chunk_by(|a, b| a.heading == b.heading) {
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

pub fn banners(ui: &mut Ui, seat: &mut Seat, scene: &Scene) {
    let session = &scene.view.session;
    if let Some(fault) = session.route_conflict().or_else(|| session.dispute()) {
        ui.banner(fault, Tone::Bad);
    }
    if let Some(reason) = session.returned().and(session.last_return()) {
        ui.banner(reason, Tone::Caution);
    }
    if let Some(reason) = session.withheld() {
        ui.banner(format!("Withheld by {}: {}", reason.by.author, reason.text), Tone::Caution);
    }
    if let Some(correction) = session.correction().filter(|_| session.state() != State::Published) {
        let ground = words::lower(correction.ground);
        let text = format!("Correction, revision {} ({ground}): {}", session.revision(), correction.notice);
        ui.banner(text, Tone::Accent);
    }
    if let Some(notice) = session.delay_notice().filter(|_| session.publications().is_empty()) {
        ui.banner(format!("Delay notice: {}", notice.text), Tone::Caution);
    }
    if let Some((_, by, text)) = session.non_market_notices().last() {
        let given = 1 + u8::from(session.sheet.judgements.non_market.is_some());
        let step = amount::show_signed(by);
        ui.banner(format!("Non-market adjustment of {step}, notice {given} of 2: {text}"), Tone::Accent);
    }
    for caution in &scene.view.cautions {
        ui.banner(caution, Tone::Caution);
    }
    if let Some(conflict) = scene.conflicts.first().filter(|_| scene.may_edit.is_ok()) {
        side_by_side(ui, seat, scene, conflict);
    }
    objections::show(ui, seat, scene);
}

fn side_by_side(ui: &mut Ui, seat: &mut Seat, scene: &Scene, conflict: &Conflict) {
    let rules = &scene.view.methodology;
    ui.tinted(Tone::Bad, |ui| {
        let of = if scene.conflicts.len() > 1 {
            format!(" (1 of {})", scene.conflicts.len())
        } else {
            String::new()
        };
        ui.text(
            format!("Conflict{of}: {} was changed on two laptops at once.", words::lower(&conflict.subject)),
            Tone::Bad,
        );
        ui.columns(conflict.sides.len(), |uis| {
            for ((ui, side), price) in uis.iter_mut().zip(&conflict.sides).zip(&scene.prices_by_side) {
                ui.card(|ui| {
                    ui.label(format!("{} {}", side.by.author, side.said));
                    let price = price.map_or("no price".into(), |range| rules.show(range));
                    ui.note(format!("{} · gives {price}", rules.schedule.show(side.by.at)));
                    if ui.action(&format!("Keep {}'s…", side.by.author), &Ok(())) {
                        seat.open(settle(scene, side.clone()));
                    }
                });
            }
        });
    });
}

fn settle(scene: &Scene, side: Side) -> Dialog<Seat> {
    let id = scene.subject.id.clone();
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
