//! The reporter's judgements on the session as a whole.

use std::sync::Arc;

use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::desk::SessionView;
use pricedesk_core::point::{Ground, Quotation};
use pricedesk_core::pricing::{Inputs, Judgements, SetPrice, Warning};
use pricedesk_core::session::Edit;
use pricedesk_core::values::{Name, PriceRange, amount};
use rust_decimal::Decimal;

use super::{Scene, price_card};
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::task::{Lookup, Task};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::{Control, Typed};
use crate::window::seat::Seat;

struct PriceForm {
    scene: Arc<Scene>,
    /// The headline, or where the price has graded ranges, each grade.
    ranges: Vec<(Option<Name>, Input<Option<PriceRange>>)>,
    ground: Input<Ground>,
    note: Input<String>,
    outlook: Lookup<Vec<String>, (PriceRange, Vec<Warning>)>,
}

pub fn set_price(scene: Arc<Scene>) -> Dialog<Seat> {
    let (rules, price) = (&scene.view.methodology, &scene.view.assessment.price);
    let label = |name: &str| rules.unit.map_or(name.to_owned(), |unit| format!("{name} ({unit})"));
    let of_grade = |grade: &Name| {
        (
            Some(grade.clone()),
            Input::with(label(grade.as_str()), &price.grade(grade).map(|figure| figure.range)),
        )
    };
    let ranges = match price.grades.is_empty() {
        true => vec![(None, Input::with(label("Price"), &price.range()))],
        false => rules.published_grades().iter().map(of_grade).collect(),
    };
    let ground = Input::new("Reason, as published").control(Control::of(Ground::FOR_A_PRICE));
    let note = Input::new("Your own words; they stay on the desk");
    Dialog::new(
        "Set another price",
        "Set the price",
        PriceForm { scene, ranges, ground, note, outlook: Lookup::default() },
    )
    .width(540.0)
}

impl PriceForm {
    /// A grade left as suggested is not a judgement, and stays with the rules.
    fn typed(&self) -> Result<SetPrice> {
        let suggestion = &self.scene.view.assessment.suggestion;
        let mut set = SetPrice {
            headline: None,
            grades: Default::default(),
            ground: self.ground.peek().unwrap_or(Ground::Other),
            note: self.note.text.trim().into(),
        };
        for (grade, input) in &self.ranges {
            let range = Option::<PriceRange>::read(&input.text)?;
            match grade {
                None => set.headline = range,
                Some(grade) if range == suggestion.grade(grade).map(|figure| figure.range) => {}
                Some(grade) => set.grades.extend(range.map(|range| (grade.clone(), range))),
            }
        }
        Ok(set)
    }
}

/// The headline that setting this price would give, and the warnings it would add.
fn outlook(view: &SessionView, set: SetPrice) -> Result<(PriceRange, Vec<Warning>)> {
    let headline = set.headline_over(&view.methodology, &view.assessment.suggestion)?;
    let judgements = Judgements { price: Some(set), ..view.session.sheet.judgements.clone() };
    let warnings = Inputs { judgements: &judgements, ..view.inputs() }.assess().warnings;
    Ok((
        headline,
        warnings.into_iter().filter(|warning| !view.assessment.warnings.contains(warning)).collect(),
    ))
}

impl Content<Seat> for PriceForm {
    fn show(&mut self, ui: &mut Ui, _: &mut Seat) {
        let view = self.scene.view.clone();
        ui.columns(self.ranges.len(), |uis| {
            for (ui, (_, input)) in uis.iter_mut().zip(&mut self.ranges) {
                input.show(ui);
            }
        });
        if let [(None, input)] = self.ranges.as_mut_slice() {
            ui.horizontal_wrapped(|ui| {
                for (name, range) in &self.scene.offers {
                    if ui.button(format!("{name}: {}", view.methodology.show(*range))).clicked() {
                        input.text = range.write();
                    }
                }
            });
        }
        let typed = self.typed();
        let outlook =
            self.outlook.get(self.ranges.iter().map(|(_, input)| input.text.clone()).collect(), || {
                let shown = view.clone();
                Task::unless_quick(ui.ctx(), self.scene.is_large(), move || outlook(&shown, typed?))
            });
        match outlook.as_ref().map(Result::as_deref) {
            None => self.outlook.show_progress(ui),
            Some(Ok((headline, warnings))) => {
                let signed = (view.methodology.quoted == Quotation::Premium)
                    .then(|| format!(", a {}", price_card::signed_in_words(*headline)));
                ui.bold(format!(
                    "The price will be {}{}",
                    view.methodology.show_with_unit(*headline),
                    signed.unwrap_or_default()
                ));
                for warning in warnings {
                    ui.small_text(format!("⚠ {}", warning.text), Tone::Caution);
                }
            }
            Some(Err(_)) if self.ranges.len() > 1 => {
                ui.note("Change a grade's range, and the headline that follows from the grades shows here.")
            }
            Some(Err(error)) => ui.note(error),
        }
        self.ground.show(ui);
        self.note.show(ui);
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        for (_, input) in &mut self.ranges {
            input.value()?;
        }
        seat.edit(&self.scene.view, vec![Edit::Price(Some(self.typed()?))], "The price is set.")
    }
}

pub fn settings(scene: &Scene) -> Dialog<Seat> {
    let shown = scene.view.clone();
    let was = scene.view.session.sheet.judgements.clone();
    let label = format!(
        "Outlier share for this session, per cent (the rules say {})",
        amount::show_short(scene.view.methodology.outliers.percent)
    );
    Dialog::<Seat>::form(
        "Outlier test and change",
        "Save",
        (
            Input::<Option<Decimal>>::with(label, &was.outlier_percent),
            Input::with("Show the change as n/a", &was.change_not_applicable),
        ),
        |(share, no_change), ui, _| {
            share.show(ui);
            no_change.show(ui);
        },
        move |(share, no_change), seat| {
            let share = share.value()?;
            let no_change = no_change.value()?;
            let edits = [
                (share != was.outlier_percent).then_some(Edit::OutlierPercent(share)),
                (no_change != was.change_not_applicable).then_some(Edit::ChangeNotApplicable(no_change)),
            ];
            let edits: Vec<_> = edits.into_iter().flatten().collect();
            if edits.is_empty() { Ok(Next::Close) } else { seat.edit(&shown, edits, "Saved.") }
        },
    )
}
