//! What can be done to several prices besides signing them.

use pricedesk_core::Result;
use pricedesk_core::desk::{Listing, Request};
use pricedesk_core::register::RosterChange;
use pricedesk_core::session::{Edit, SessionId};
use pricedesk_core::values::{Name, words};

use crate::window::dialogs::ask;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::Seat;

/// "RME, fob NWE", or "4 prices".
fn in_words(listings: &[&Listing]) -> String {
    match listings {
        [one] => one.methodology.short_name().into(),
        _ => words::count(listings.len(), "price"),
    }
}

fn sessions(listings: &[&Listing]) -> Vec<SessionId> {
    listings.iter().map(|listing| listing.id.clone()).collect()
}

pub fn hand_over(listings: &[&Listing], seat: &Seat) -> Dialog<Seat> {
    let mut prices: Vec<_> = listings.iter().map(|listing| listing.id.code.clone()).collect();
    prices.sort();
    prices.dedup();
    let owners = listings.first().and_then(|listing| listing.owners.as_ref());
    let people = Control::among(seat.facts.people.active().map(|person| &person.name));
    let mut reporter = Input::<Name>::new("Reporter").control(people.clone());
    let mut back_up = Input::<Option<Name>>::new("Back-up").control(people.optional("Nobody"));
    reporter.text = owners.map_or(&seat.signer.name, |owners| &owners.reporter).to_string();
    back_up.text = shown(owners.and_then(|owners| owners.back_up.as_ref()));
    let note = Input::<String>::new("What they should know");
    Dialog::<Seat>::form(
        format!("Hand over {}", in_words(listings)),
        "Hand over",
        (reporter, back_up, note),
        |(reporter, back_up, note), ui, _| {
            ui.columns_const(|[left, right]| (reporter.show(left), back_up.show(right)));
            note.show(ui);
            ui.note("It holds for every session from now on. Colleagues see the note; it is not published.");
        },
        move |(reporter, back_up, note), seat| {
            let (reporter, note) = (reporter.value()?, note.value()?);
            // Handing a price to its back-up leaves that place empty.
            let back_up = back_up.value()?.filter(|back_up| *back_up != reporter);
            let done = format!("Handed over to {reporter}.");
            let change = RosterChange::HandOver { prices: prices.clone(), reporter, back_up, note };
            seat.done(seat.desk.change_roster(&seat.signer, change), &done)
        },
    )
}

/// One text for all of them, as a market's commentary often is.
pub fn commentary(listings: &[&Listing], seat: &Seat) -> Result<Dialog<Seat>> {
    let shown: Vec<_> = sessions(listings).iter().map(|id| seat.desk.session(id)).collect::<Result<_>>()?;
    let mut texts: Vec<_> = shown.iter().map(|view| &view.session.sheet.judgements.commentary).collect();
    texts.retain(|text| !text.is_empty());
    texts.dedup();
    let mut text = Input::<String>::new("Commentary").control(Control::Paragraph);
    text.text = texts.first().map(|text| text.to_string()).unwrap_or_default();
    let replaces = texts.len() > 1;
    let form = Dialog::<Seat>::form(
        format!("Commentary on {}", in_words(listings)),
        "Save",
        (text, shown),
        move |(text, _), ui, _| {
            text.show(ui);
            ui.note("This is published, so name no source. Ctrl+Enter saves it.");
            if replaces {
                ui.small_text(
                    "These prices have different commentaries now. This replaces them all.",
                    Tone::Caution,
                );
            }
        },
        |(text, shown), seat| {
            let (desk, edit) = (&seat.desk, Edit::Commentary(text.value()?));
            let save = |view| desk.edit_as_shown(&seat.signer, view, vec![edit.clone()]);
            seat.done(desk.at_once(|| shown.iter().try_for_each(save)), "Commentary saved.")
        },
    );
    Ok(form.width(620.0))
}

pub fn withhold(listings: &[&Listing]) -> Dialog<Seat> {
    let (title, sessions) = (format!("Withhold {}", in_words(listings)), sessions(listings));
    let words = [&title, "Withhold", "Why no price is published", "This is published, so name no source."];
    ask(words, move |reason, seat| {
        let withhold = |id| seat.desk.act(&seat.signer, id, Request::Withhold(reason.clone()));
        seat.done(seat.desk.at_once(|| sessions.iter().try_for_each(withhold)), "Withheld.")
    })
}
