//! The selected point: why it stands where it does, its normalisation step by step, and its evidence.

use std::sync::Arc;

use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::desk::Desk;
use pricedesk_core::point::Point;
use pricedesk_core::pricing::{Mark, Status, StepKind};
use pricedesk_core::session::{Attachment, Evidence};
use pricedesk_core::values::{Vocabulary, amount, words};
use rust_decimal::Decimal;

use super::{Scene, Workbench};
use crate::window::dialogs::export;
use crate::window::kit::task::{Lookup, Same};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::{Listed, SessionCommand};

pub type Cache = Lookup<(Same<Arc<Scene>>, Vec<usize>), Detail>;

pub struct Detail {
    standing: String,
    background: String,
    steps: Vec<(String, String)>,
    terms: String,
}

pub fn show(ui: &mut Ui, seat: &mut Seat, bench: &mut Workbench, scene: &Arc<Scene>) {
    let Some(at) = bench.cursor(scene) else { return };
    let point = &scene.entries()[at].point;
    let others = bench.hierarchy.selected.len() - 1;
    let from = shown(point.source.as_ref().map(|name| format!(" from {name}")));
    let more = if others > 0 { format!(", and {others} more") } else { String::new() };
    ui.caption(format!("Selected: {}{from}{more}", point.title()));
    let selection: Vec<_> = bench.selection(scene).collect();
    let detail = bench.detail.get((Same(scene.clone()), selection.clone()), || {
        let shown = scene.clone();
        seat.study(&scene.subject.id, move |desk, _| detail(desk, &shown, at, &selection))
    });
    ui.card(|ui| {
        if let Some(task) = bench.detail.running() {
            return task.show(ui);
        }
        let Some(detail) = detail.and_then(|detail| ui.or_failure(detail)) else { return };
        ui.label(&detail.standing);
        let may_change = scene.may_edit.is_ok() && scene.entries()[at].may_change().is_ok();
        if may_change {
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 5.0;
                for command in [SessionCommand::Retain, SessionCommand::Exclude, SessionCommand::Amend] {
                    bench.button(ui, seat, command);
                }
            });
        }
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.note(&detail.background);
        for (step, figures) in &detail.steps {
            ui.split_row(|ui| ui.small_text(figures, Tone::Plain), |ui| ui.note(step));
        }
        ui.note(&detail.terms);
        evidence(ui, seat, scene, at);
        let actions: &[_] = match may_change {
            _ if scene.subject.after.is_some() => &[],
            true => &[
                SessionCommand::Move,
                SessionCommand::Strike,
                SessionCommand::Cancel,
                SessionCommand::Rate,
                SessionCommand::Attach,
                SessionCommand::CallNote,
            ],
            false => &[SessionCommand::Comment],
        };
        ui.horizontal_wrapped(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for &command in actions {
                if ui.link(command.label()).clicked() {
                    seat.run_in_session(command);
                }
            }
        });
    });
}

fn evidence(ui: &mut Ui, seat: &mut Seat, scene: &Scene, at: usize) {
    let provenance = &scene.view.session.sheet.provenance[at];
    let mut file = |ui: &mut Ui, what: &str, file: &Attachment| {
        if ui.link(format!("{what} {}", file.name)).on_hover_text("Save a copy").clicked() {
            seat.open(export::attachment(file.clone(), seat));
        }
    };
    if let Some(original) = provenance.file() {
        file(ui, "From", original);
    }
    for evidence in &provenance.evidence {
        match evidence {
            Evidence::File(attached) => file(ui, "Attached:", attached),
            Evidence::CallNote(note) => ui.small_text(format!("Call note: {note}"), Tone::Plain),
        }
    }
}

fn detail(desk: &Desk, scene: &Scene, at: usize, selection: &[usize]) -> Result<Detail> {
    let them = if selection.len() > 1 { format!("these {}", selection.len()) } else { "it".into() };
    let inputs = scene.inputs();
    let assessment = scene.assessment();
    let rules = &scene.view.methodology;
    let entry = &scene.entries()[at];
    let assessed = &assessment.points[at];
    let id = &scene.subject.id;
    let (point, provenance) = (&entry.point, &scene.view.session.sheet.provenance[at]);
    let short = |value: Decimal| amount::show_short(amount::round(value, rules.mid_places()));
    let apart =
        |by: Decimal| format!("{} {}", short(by.abs()), if by < Decimal::ZERO { "below" } else { "above" });

    let reasons =
        assessed.reasons.iter().map(|&reason| format!("{}.", inputs.reason_in_words(reason, point)));
    let outlier =
        (assessed.value.zip(assessment.centre).filter(|_| assessed.is_outlier())).map(|(value, centre)| {
            format!("An outlier: {} the centre of {}.", apart(value.midpoint() - centre), short(centre))
        });
    let last_deal = inputs
        .against_last_deal(assessment, at)
        .map(|by| format!("It is {} the last executed deal.", apart(by)));
    let marks = assessed.marks.iter().filter_map(|mark| match mark {
        Mark::Directional => Some("It is a firm quote beyond every deal.".to_owned()),
        Mark::PossibleDuplicate => Some("Another deal has the same parties, price, volume and day.".into()),
        Mark::Outlier | Mark::EnteredLate => None,
    });
    let effect = (assessed.status == Status::Retained).then(|| match inputs.suggestion_without(selection) {
        without if without == assessment.suggestion.range() => {
            format!("The price is the same without {them}.")
        }
        Some(range) => format!("Without {them} the price would be {}.", rules.show(range)),
        None => format!("Without {them} there would be no price."),
    });
    let decision =
        entry.decision.as_ref().map(|decision| format!("{}.", decision.to_string().trim_end_matches('.')));
    let standing: Vec<_> =
        reasons.chain(outlier).chain(last_deal).chain(marks).chain(decision).chain(effect).collect();

    let earlier = point
        .source
        .as_ref()
        .map(|source| desk.contributions(source, &id.code, Some(id.date), 5))
        .transpose()?;
    let last_quote = earlier.into_iter().flatten().find_map(|(date, given)| {
        let (kind, value) = given.last?;
        Some(format!(
            " This source's last point: {} at {value}, on {}.",
            words::lower(kind),
            date.format("%-d %B")
        ))
    });
    let steps = inputs.steps(point).into_iter().map(|step| {
        let [before, after] = [step.before, step.after].map(|range| range.rounded(4).trimmed());
        (step_name(scene, step.kind), format!("{before} → {after}"))
    });
    let late = if assessed.marks.contains(&Mark::EnteredLate) { ", after the cut-off" } else { "" };
    let linked = shown(provenance.origin().map(|origin| format!(" in {origin}")));
    let entered = format!(
        "Entered by {}{linked}, {}{late}.",
        provenance.entered().author,
        rules.schedule.show(provenance.entered().at)
    );
    Ok(Detail {
        standing: standing.join(" "),
        background: inputs.confidence_in_words(entry, assessed) + &shown(last_quote),
        steps: steps.collect(),
        terms: format!("Ref {} · {}\n{entered}", entry.reference, terms(scene, point)),
    })
}

/// A reference goes by the name of its series.
pub fn step_name(scene: &Scene, step: StepKind) -> String {
    let reference =
        scene.view.methodology.normalise.reference.as_ref().filter(|_| step == StepKind::Reference);
    reference.map_or(step.to_string(), |reference| format!("Against {}", reference.series))
}

/// Everything reported that the table has no column for.
fn terms(scene: &Scene, point: &Point) -> String {
    fn of(label: &str, value: Option<impl ToString>) -> Option<String> {
        value.map(|value| format!("{label}{}", value.to_string()))
    }
    let schedule = &scene.view.methodology.schedule;
    let unit = point.unit.or(scene.assessment().unit);
    let known = [
        Some(format!("given as {} {}", point.price, shown(unit))),
        of("", point.basis.map(words::lower)),
        of("", point.volume),
        of("", point.time.map(|at| schedule.show(at))),
        of("received ", point.received.map(|at| schedule.show(at))),
        of("until ", point.until.map(|at| schedule.show(at))),
        of("buyer ", point.buyer.as_ref()),
        of("seller ", point.seller.as_ref()),
        of("trade ", point.trade_id.as_ref()),
        of("by ", point.channel.map(words::lower)),
        of("firm: ", point.firm.map(Vocabulary::key)),
        of("", point.grade.as_ref()),
        of("brand ", point.brand.as_ref()),
        of("", point.location.as_ref()),
        of("delivery ", point.delivery.map(words::date)),
        of("", point.payment.as_ref()),
        of("tCO2e/t ", point.carbon),
        of("low-carbon part ", point.low_carbon),
        of("note: ", point.note.as_ref()),
        of("typed: ", point.typed.as_ref()),
    ];
    known.into_iter().flatten().chain(point.flags.iter().map(words::lower)).collect::<Vec<_>>().join(" · ")
}
