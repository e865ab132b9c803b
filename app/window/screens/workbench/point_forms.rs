//! Adding and amending a point, and adding to its record.

use std::collections::BTreeMap;

use std::sync::Arc;

use egui::Ui;
use pricedesk_core::desk::{Request, SessionView};
use pricedesk_core::intake::{self, Form};
use pricedesk_core::methodology::{DatedTable, TableKind};
use pricedesk_core::point::{
    Answer, Assurance, Channel, Confidence, Field, Flag, Incoming, Kind, Passport, Point, Quotation,
    SetConfidence,
};
use pricedesk_core::session::{Edit, Evidence, PointId};
use pricedesk_core::values::{Measure, Vocabulary, words};
use pricedesk_core::{Error, Result};

use super::{Scene, price_card};
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::form::{self, Input};
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::Seat;

const ABREAST: usize = 4;

struct PointForm {
    view: Arc<SessionView>,
    amending: Option<(PointId, Arc<Point>)>,
    form: Form,
    faults: BTreeMap<Field, Error>,
    /// The fields that had a value when the form opened.
    filled: Vec<Field>,
    all_fields: bool,
}

pub fn point(scene: &Scene, amending: Option<usize>, seat: &Seat) -> Dialog<Seat> {
    let view = scene.view.clone();
    let amending = amending.map(|at| (scene.id_at(at), scene.entries()[at].point.clone()));
    let mut form = amending.as_ref().map(|(_, point)| Form::of(point, &view.methodology)).unwrap_or_default();
    let now = seat.desk.now();
    // Outside the window, "now" would only be late: the reporter says when it was.
    if amending.is_none() && view.context.window.is_none_or(|window| window.holds(now)) {
        form.0.insert(
            Field::Time,
            view.methodology.schedule.zone.local(now).format("%Y-%m-%d %H:%M").to_string(),
        );
    }
    let (title, verb) = amending
        .as_ref()
        .map_or(("Add a point".into(), "Add"), |(_, point)| (format!("Amend the {}", point.title()), "Save"));
    let filled = form.0.iter().filter(|(_, text)| !text.is_empty()).map(|(&field, _)| field).collect();
    Dialog::new(
        title,
        verb,
        PointForm { view, amending, form, filled, faults: BTreeMap::new(), all_fields: false },
    )
    .width(820.0)
}

impl PointForm {
    /// The fields that this price's rules look at, and any that are filled in.
    fn is_shown(&self, field: Field) -> bool {
        use Field::*;
        let rules = &self.view.methodology;
        let by_rule = match field {
            Kind | Price | Volume | Time | Source | Channel | Verified | Location | Delivery | Adjustment
            | Note => true,
            Grade => !rules.grades.is_empty(),
            Firm => rules.screen.firm_quotes_only,
            Buyer | Seller | TradeId | Until => {
                rules.screen.late_points_move_on || rules.schedule.cut_off.is_none()
            }
            Brand | Carbon => rules.screen.carbon_at_most.is_some() || rules.splits_to.is_some(),
            Assurance | LmeListed | Passport => rules.screen.listed_brands_only,
            LowCarbon => rules.differential || rules.splits_to.is_some(),
            Basis => rules.quoted == Quotation::Outright && rules.normalise.reference.is_some(),
            Payment => {
                let is_credit = |table: &DatedTable| table.kind == TableKind::Interest;
                rules.normalise.interest.is_some() || self.view.context.tables().iter().any(is_credit)
            }
            _ => false,
        };
        self.all_fields
            || by_rule
            || rules.screen.required.contains(&field)
            || self.filled.contains(&field)
            || self.faults.contains_key(&field)
    }

    fn flags(&mut self, ui: &mut Ui) {
        let text = self.form.0.entry(Field::Flags).or_default();
        let ticked = ui.horizontal_wrapped(|ui| {
            let is_ticked = |flag: &&Flag| {
                let mut ticked = text.split_whitespace().any(|word| word == flag.key());
                ui.checkbox(&mut ticked, flag.label());
                ticked
            };
            Flag::ALL.iter().filter(is_ticked).map(|flag| flag.key()).collect::<Vec<_>>()
        });
        *text = ticked.inner.join(" ");
    }
}

impl Content<Seat> for PointForm {
    fn show(&mut self, ui: &mut Ui, _: &mut Seat) {
        use Field::*;
        let order = [
            Price, Kind, Volume, Time, Source, Grade, Channel, Verified, Buyer, Seller, TradeId, Until,
            Received, Firm, Unit, Basis, VolumeUnit, Location, Delivery, Payment, LowCarbon, Brand, Carbon,
            Assurance, LmeListed, Passport, Adjustment, Note,
        ];

        let fields: Vec<_> = order.into_iter().filter(|&field| self.is_shown(field)).collect();
        for line in fields.chunks(ABREAST) {
            ui.columns(ABREAST, |uis| {
                for (ui, &field) in uis.iter_mut().zip(line) {
                    let (label, control) = asking(field, &self.view);
                    if form::field(
                        ui,
                        &label,
                        &control,
                        self.form.0.entry(field).or_default(),
                        self.faults.get(&field),
                    ) {
                        self.faults.remove(&field);
                    }
                }
            });
        }
        self.flags(ui);
        let price = self.form.0.get(&Price).and_then(|text| intake::price(text).ok());
        let is_premium = self.view.methodology.quoted == Quotation::Premium
            && self.form.0.get(&Basis).is_none_or(|basis| basis != "outright");
        let more = |ui: &mut Ui| self.all_fields |= !self.all_fields && ui.link("Show every field").clicked();
        ui.split_row(more, |ui| {
            ui.note(shown(
                price.filter(|_| is_premium).map(|price| words::upper(price_card::signed_in_words(price))),
            ))
        });
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let id = &self.view.session.id;
        let incoming = self
            .form
            .read_beside(&self.view.methodology, id.date, &self.view.session.sheet.entries)
            .map_err(|faults| {
                self.faults = faults;
                Error::new(
                    format!(
                        "The point cannot be saved: see {}.",
                        words::list(self.faults.keys().map(words::lower))
                    ),
                    "Correct the marked fields.",
                )
            })?;
        let incoming = seat.desk.with_registered_names(vec![incoming])?.remove(0);
        let Some((point_id, was)) = &self.amending else {
            return seat.add_points(id, vec![incoming], |_, _| {});
        };
        amend(seat, &self.view, (*point_id, was), incoming)
    }
}

/// Replaces a point with what was read from its form.
pub fn amend(
    seat: &mut Seat,
    shown: &Arc<SessionView>,
    (id, was): (PointId, &Point),
    read: Incoming,
) -> Result<Next<Seat>> {
    let point = Point { typed: was.typed.clone(), carried_from: was.carried_from, ..(*read.point).clone() };
    if point == *was {
        return Ok(Next::Close);
    }
    seat.edit(shown, vec![Edit::Amend { id, point: Arc::new(point) }], "Amended.")
}

/// A field's label and control.
fn asking(field: Field, view: &SessionView) -> (String, Control) {
    let rules = &view.methodology;
    let measure = rules.measure_beside(&view.session.sheet.entries, []);
    let unstated = |control: Control| control.optional("Not stated");
    let control = match field {
        Field::Kind => Control::of(Kind::ALL),
        Field::Basis => Control::of(Quotation::ALL).optional("The price's own"),
        Field::VolumeUnit => Control::of(Measure::EVERY).optional("The price's own"),
        Field::Channel => unstated(Control::of(Channel::ALL)),
        Field::Verified | Field::Firm | Field::LmeListed => unstated(Control::of(Answer::ALL)),
        Field::Assurance => unstated(Control::of(Assurance::ALL)),
        Field::Passport => unstated(Control::of(Passport::ALL)),
        Field::Grade if !rules.grades.is_empty() => unstated(Control::among(&rules.grades)),
        Field::Source | Field::Buyer | Field::Seller => Control::Known(List::Firms, ""),
        Field::Price => Control::Line("55, 50-60, -10"),
        Field::Time | Field::Received | Field::Until => Control::Line("09:30, or with a date"),
        Field::Delivery => Control::Line("YYYY-MM-DD"),
        Field::Unit => Control::Line("If not the price's own"),
        Field::Volume if rules.lot.is_some() => Control::Line("500, or 3 lots"),
        Field::Volume => Control::Line("500, or with its unit"),
        Field::Adjustment => Control::Line("+3; say why in Note"),
        Field::Carbon => Control::Line("tCO2e/t"),
        _ => Control::Line(""),
    };
    let detail = match field {
        Field::Price | Field::Adjustment => rules.unit.map(|unit| unit.to_string()),
        Field::Time | Field::Received | Field::Until => Some(rules.schedule.city()),
        Field::Volume => Some(measure.to_string()),
        _ => None,
    };
    (format!("{field}{}", shown(detail.map(|detail| format!(" ({detail})")))), control)
}

pub fn confidence(scene: &Scene, at: usize) -> Dialog<Seat> {
    let view = scene.view.clone();
    let point = scene.id_at(at);
    let entry = &scene.entries()[at];
    let level = Input::with("Confidence", &entry.confidence.as_ref().map(|set| set.level));
    Dialog::<Seat>::form(
        format!("Confidence in the {}", entry.point.title()),
        "Save",
        (
            level.control(Control::of(Confidence::ALL).optional("As the rules give")),
            Input::<String>::new("Reason"),
        ),
        |(level, reason), ui, _| {
            level.show(ui);
            reason.show(ui);
        },
        move |(level, reason), seat| {
            let reason = reason.value()?.into();
            let confidence = level.value()?.map(|level| SetConfidence { level, reason });
            seat.edit(&view, vec![Edit::Rate { id: point, confidence }], "Confidence saved.")
        },
    )
}

pub fn attach(scene: &Scene, at: usize) -> Dialog<Seat> {
    let id = scene.subject.id.clone();
    let point = scene.id_at(at);
    Dialog::<Seat>::form(
        format!("Attach a file to the {}", scene.entries()[at].point.title()),
        "Attach",
        PathInput::new("File, up to 25 MB", Purpose::Open),
        |path, ui, _| path.show(ui),
        move |path, seat| {
            let id = id.clone();
            let path = path.value()?;
            seat.work(
                move |desk, signer, _| desk.attach(signer, &id, point, &path),
                |(), seat| seat.say("The file is kept on the desk."),
            )
        },
    )
}

pub fn call_note(scene: &Scene, at: usize) -> Dialog<Seat> {
    let id = scene.subject.id.clone();
    let point = scene.id_at(at);
    let title = format!("Call note on the {}", scene.entries()[at].point.title());
    let note = Input::<String>::new("Who said what; it is not published").control(Control::Paragraph);
    Dialog::<Seat>::form(
        title,
        "Save",
        note,
        |note, ui, _| note.show(ui),
        move |note, seat| {
            let edit = Edit::Attach { id: point, evidence: Evidence::CallNote(note.value()?) };
            seat.act(&id, Request::Edit(vec![edit]), "Call note saved.")
        },
    )
}
