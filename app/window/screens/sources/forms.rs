//! The forms of a source and of a brand.

use std::collections::BTreeMap;

use pricedesk_core::Error;
use pricedesk_core::point::{Brand, Source};
use pricedesk_core::register::{SourceChange, Sources as Register};
use pricedesk_core::values::Name;

use crate::window::kit::dialog::Dialog;
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::editor::{Editor, fields};
use crate::window::kit::widgets::form::Input;
use crate::window::seat::Seat;

/// A register entry's form. Its name is asked for only when it is new, as points refer to it by that.
fn entry_form<T: Clone + PartialEq + 'static>(
    noun: &'static str,
    known: Option<Name>,
    editor: Editor<T>,
    entries: fn(&Register) -> &BTreeMap<Name, T>,
    change: fn(T, Name) -> SourceChange,
) -> Dialog<Seat> {
    let was = known.as_ref().and(editor.value().ok().cloned());
    let title = known.as_ref().map_or(format!("Add a {noun}"), |name| format!("Edit {name}"));
    Dialog::<Seat>::form(
        title,
        "Save",
        (known, Input::<Name>::new("Name"), editor),
        |(known, name, editor), ui, _| {
            if known.is_none() {
                name.show(ui);
            }
            editor.show(ui, "");
        },
        move |(known, name, editor), seat| {
            let entry = editor.value()?.clone();
            let called = known.clone().map_or_else(|| name.value(), Ok)?;
            if entries(&*seat.desk.sources()?).get(&called) != was.as_ref() {
                return Err(match was {
                    None => name
                        .mark(Error::new(format!("That {noun} is already registered."), "Edit it instead.")),
                    Some(_) => Error::new(
                        format!("Someone changed this {noun} while the form was open."),
                        "Cancel, and edit it again.",
                    ),
                });
            }
            let change = change(entry, called);
            seat.done(seat.desk.change_sources(&seat.signer, change), &format!("The {noun} is saved."))
        },
    )
    .width(680.0)
}

pub fn edit_source(firm: Option<Source>) -> Dialog<Seat> {
    let known = firm.as_ref().map(|firm| firm.name.clone());
    let fields = fields!(Source:
        "Side of the market" => side, "Standing" => standing, "Standing since" => since,
        "Data submitter agreement signed on" => agreement, "Submitter policy last sent on" => policy_sent,
        "Tonnes a year" => yearly_tonnes, "Trading since" => trading_since, "Note" => note,
        "Affiliates" => affiliates, "Contacts" => contacts,
    );
    let editor = Editor::new(firm.unwrap_or_else(|| Source::new(0.into()))).section("", fields);
    let editor = editor.completing(&[("Affiliates", List::Firms)]);
    entry_form(
        "source",
        known,
        editor,
        |all| &all.firms,
        |firm, name| SourceChange::Sources(vec![Source { name, ..firm }]),
    )
}

pub fn edit_brand(brand: Option<Brand>) -> Dialog<Seat> {
    let known = brand.as_ref().map(|brand| brand.name.clone());
    let fields = fields!(Brand:
        "Producer" => producer, "LME listed" => lme_listed, "Carbon, Scope 1 and 2 (tCO2e/t)" => carbon_scope_1_2,
        "Carbon, cradle to gate (tCO2e/t)" => carbon_cradle_to_gate, "Third-party assurance" => assurance,
        "Letter of commitment dated" => committed, "Passport submitted by" => passport,
    );
    let editor = Editor::new(brand.unwrap_or_else(|| Brand::new(0.into()))).section("", fields);
    let editor = editor.completing(&[("Producer", List::Firms)]);
    entry_form(
        "brand",
        known,
        editor,
        |all| &all.brands,
        |brand, name| SourceChange::Brands(vec![Brand { name, ..brand }]),
    )
}
