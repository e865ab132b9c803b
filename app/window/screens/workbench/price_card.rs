//! The live price, its working, and the other candidates.

use egui::{Button, Label, RichText, Ui};
use pricedesk_core::methodology::Calculation;
use pricedesk_core::point::Quotation;
use pricedesk_core::pricing::{Basis, Change};
use pricedesk_core::session::State;
use pricedesk_core::values::{PriceRange, amount, words};
use rust_decimal::Decimal;

use super::{Scene, Workbench};
use crate::window::kit::theme::{self, PRICE, SMALL, Tone, colors};
use crate::window::kit::widgets::{Widgets, form, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::{Listed, SessionCommand};

pub fn show(ui: &mut Ui, seat: &mut Seat, bench: &Workbench, scene: &Scene) {
    let assessment = scene.assessment();
    let rules = &scene.view.methodology;
    ui.card(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        match scene.is_trial() {
            true => ui.small_text("With your decision, once it has a reason", Tone::Caution),
            false => ui.note(provenance(scene)),
        };
        headline(ui, scene);
        if let Some(date) = scene.stale_previous {
            ui.small_text(format!("The previous price is from {}", words::date(date)), Tone::Caution);
        }
        ui.add_space(4.0);
        let session = &scene.view.session;
        let standing = session.publications().last().map(|last| last.round.submission.clone());
        if let Some(standing) = standing.filter(|standing| standing.revision < session.revision()) {
            ui.small_text(
                format!("It replaces the published {}", rules.show(standing.range())),
                Tone::Caution,
            );
        }
        for (grade, figure) in &assessment.price.grades {
            let rolled = if figure.basis == Basis::Rolled { " (rolled)" } else { "" };
            ui.figure(format!("{grade}{rolled}"), rules.show(figure.range));
        }
        if let Some((unit, range)) = assessment.price.range().and_then(|range| rules.in_second_unit(range)) {
            ui.figure(format!("In {unit}"), range);
        }
        if let Some(vwap) = assessment.deals.vwap.filter(|_| !rules.calculation.is_single_number()) {
            ui.figure("VWAP of deals", amount::show(vwap));
        }
        if !assessment.working.is_empty() {
            ui.caption("Working");
        }
        for line in &assessment.working {
            let (mark, tone) = match line.passed {
                Some(true) => ("✓ ", Tone::Good),
                Some(false) => ("⚠ ", Tone::Caution),
                None => ("", Tone::Plain),
            };
            ui.split_row(|ui| ui.text(format!("{mark}{}", line.value), tone), |ui| ui.plain(&line.label));
        }
        if matches!(rules.calculation, Calculation::Blend(_)) {
            ui.note("Category 1 is executed deals, 2 is platform quotes, and 3 is other verified evidence.");
        }
        let is_set = scene.view.session.sheet.judgements.price.is_some();
        offers(ui, seat, scene);
        if scene.may_set_price().is_ok() {
            ui.add_space(5.0);
            ui.horizontal_wrapped(|ui| {
                bench.button(ui, seat, SessionCommand::SetPrice);
                if is_set {
                    bench.button(ui, seat, SessionCommand::ClearPrice);
                }
            });
        }
    });
}

/// The prices that one key takes, with a tick at the one that stands.
fn offers(ui: &mut Ui, seat: &mut Seat, scene: &Scene) {
    let price = scene.assessment().price.range();
    let may_set = scene.may_set_price().is_ok();
    if scene.offers.iter().all(|&(_, range)| Some(range) == price) {
        return;
    }
    ui.caption(if may_set { "On offer: press its number" } else { "On offer" });
    for (command, &(name, range)) in SessionCommand::OFFERS.into_iter().zip(&scene.offers) {
        let figure = scene.view.methodology.show(range);
        let stands = Some(range) == price;
        let name = if stands { format!("{name} ✓") } else { name.to_owned() };
        if !may_set {
            ui.split_row(|ui| ui.plain(figure), |ui| ui.plain(name));
            continue;
        }
        let key = RichText::new(command.keys(ui.ctx())).font(theme::strong(SMALL));
        let button = Button::selectable(stands, (key.color(colors(ui).ink(Tone::Accent)), &name))
            .right_text(&figure)
            .truncate()
            .min_size(egui::vec2(ui.available_width(), 22.0));
        let response = ui.scope(|ui| {
            ui.spacing_mut().button_padding = egui::vec2(4.0, 2.0);
            ui.add(button)
        });
        form::name_input(&response.inner, &format!("{name}: {figure}"));
        if response.inner.clicked() {
            seat.run_in_session(command);
        }
    }
}

fn headline(ui: &mut Ui, scene: &Scene) {
    let assessment = scene.assessment();
    let rules = &scene.view.methodology;
    let price = assessment.price.range().map_or("No price".into(), |range| rules.show(range));
    let size = (ui.available_width() * 1.25 / price.chars().count().max(1) as f32).clamp(14.0, PRICE).floor();
    ui.horizontal(|ui| {
        let text = RichText::new(&price).font(theme::strong(size));
        let is_withheld = scene.view.session.state() == State::Withheld;
        let label = ui.add(Label::new(if is_withheld { text.weak().strikethrough() } else { text }));
        form::name_input(&label, &format!("Price: {price}"));
        ui.text(shown(assessment.unit.filter(|_| assessment.price.headline.is_some())), Tone::Quiet);
    });
    let Some(range) = assessment.price.range() else { return };
    let [low, high] = Change::ends(assessment.change);
    let mid = amount::show(rules.mid(range));
    let summary = match assessment.change {
        _ if range.is_single() && low == high => format!("Change {low}"),
        Some(_) => format!("Mid {mid} · low {low}, high {high}"),
        None => format!("Mid {mid} · change n/a"),
    };
    ui.text(summary, Tone::Quiet);
    if rules.quoted == Quotation::Premium && range.low() < Decimal::ZERO {
        ui.text(words::upper(signed_in_words(range)), Tone::Quiet);
    }
}

/// "discount of 10 to premium of 170".
pub fn signed_in_words(range: PriceRange) -> String {
    let end = |value: Decimal| match value.cmp(&Decimal::ZERO) {
        std::cmp::Ordering::Less => format!("discount of {}", amount::show_short(-value)),
        std::cmp::Ordering::Equal => "parity".into(),
        std::cmp::Ordering::Greater => format!("premium of {}", amount::show_short(value)),
    };
    if range.is_single() {
        end(range.low())
    } else {
        format!("{} to {}", end(range.low()), end(range.high()))
    }
}

/// "Suggested from 4 deals, 1,825 t".
fn provenance(scene: &Scene) -> String {
    let assessment = scene.assessment();
    let session = &scene.view.session;
    let revision =
        if session.revision() > 1 { format!(", revision {},", session.revision()) } else { String::new() };
    let standing = match session.state() {
        State::Draft if session.sheet.judgements.price.is_some() => "Set",
        State::Draft => "Suggested",
        State::Withheld => "Withheld; the rules gave this",
        State::Published if session.confirmed().is_some() && session.revision() == 1 => "Confirmed",
        State::Published | State::Provisional => "Published",
        _ => "Submitted",
    };
    let deals = assessment.deals;
    let from = match assessment.price.headline.map(|figure| figure.basis) {
        None => return "There is nothing to go on yet".into(),
        Some(Basis::Deals | Basis::Vwap) if deals.volume.is_zero() => words::count(deals.count, "deal"),
        Some(Basis::Deals | Basis::Vwap) => {
            format!(
                "{}, {} {}",
                words::count(deals.count, "deal"),
                amount::show_short(deals.volume),
                assessment.measure
            )
        }
        Some(basis) => words::lower(basis),
    };
    format!("{standing}{revision} from {from}")
}
