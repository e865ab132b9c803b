//! What can be done to several prices besides signing them.

use std::sync::Arc;

use pricedesk_core::desk::{Desk, Listing, Request, SessionView};
use pricedesk_core::register::{Owners, RosterChange};
use pricedesk_core::session::{Edit, SessionId};
use pricedesk_core::values::{Name, PriceCode, words};
use pricedesk_core::{Result, Signer};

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
    let people = Control::among(seat.facts.people.working().map(|person| &person.name));
    let mut reporter = Input::<Name>::new("Reporter").control(people.clone());
    let mut back_up = Input::<Option<Name>>::new("Back-up").control(people.optional("Nobody"));
    reporter.text = owners.map_or(&seat.signer.name, |owners| &owners.reporter).to_string();
    back_up.text = shown(owners.and_then(|owners| owners.back_up.as_ref()));
    let note = Input::<String>::new("What they should know");
    let what = in_words(listings);
    Dialog::<Seat>::form(
        format!("Hand over {what}"),
        "Hand over",
        (reporter, back_up, note),
        |(reporter, back_up, note), ui, _| {
            reporter.show_beside(ui, back_up);
            note.show(ui);
            ui.note("It holds for every session from now on. Colleagues see the note; it is not published.");
        },
        move |(reporter, back_up, note), seat| {
            let reporter = reporter.value()?;
            let note = note.value()?;
            // Handing a price to its back-up leaves that place empty.
            let back_up = back_up.value()?.filter(|back_up| *back_up != reporter);
            let done = format!("Handed over to {reporter}.");
            let change = RosterChange::HandOver { prices: prices.clone(), reporter, back_up, note };
            let reverse: Option<Vec<_>> = prices.iter().map(|price| as_it_is(price, seat)).collect();
            seat.desk.change_roster(&seat.signer, change)?;
            // A price that has had an owner always has one.
            if let Some(reverse) = reverse {
                seat.can_undo(format!("the handover of {what}"), |desk, signer| {
                    reverse.into_iter().try_for_each(|change| desk.change_roster(signer, change))
                });
            }
            seat.close_with(done)
        },
    )
}

/// The handover that gives a price the owners it has now.
fn as_it_is(price: &PriceCode, seat: &Seat) -> Option<RosterChange> {
    let Owners { reporter, back_up, note, .. } = seat.facts.roster.owners(price)?.clone();
    Some(RosterChange::HandOver { prices: vec![price.clone()], reporter, back_up, note })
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
    let what = in_words(listings);
    let form = Dialog::<Seat>::form(
        format!("Commentary on {what}"),
        "Save",
        (text, Arc::new(shown)),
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
        move |(text, shown), seat| {
            let text = text.value()?;
            let shown = shown.clone();
            let deed = format!("the commentary on {what}");
            seat.work(
                move |desk, signer, _| {
                    let save = |view| desk.edit_as_shown(signer, view, vec![Edit::Commentary(text.clone())]);
                    desk.at_once(|| shown.iter().try_for_each(save))?;
                    Ok((shown, text))
                },
                |(shown, text), seat| {
                    seat.can_undo(deed, move |desk, signer| {
                        shown.iter().try_for_each(|before| restore_commentary(desk, signer, before, &text))
                    });
                    seat.say("Commentary saved.");
                },
            )
        },
    );
    Ok(form.width(620.0))
}

/// A commentary that is no longer `written` is somebody's later work, and stays.
fn restore_commentary(desk: &Desk, signer: &Signer, before: &SessionView, written: &str) -> Result<()> {
    let (id, was) = (&before.session.id, &before.session.sheet.judgements.commentary);
    if was == written || desk.unpriced(id)?.sheet.judgements.commentary != written {
        return Ok(());
    }
    desk.act(signer, id, Request::Edit(vec![Edit::Commentary(was.clone())]))
}

pub fn withhold(listings: &[&Listing]) -> Dialog<Seat> {
    let title = format!("Withhold {}", in_words(listings));
    let sessions = sessions(listings);
    let words = [&title, "Withhold", "Why no price is published", "This is published, so name no source."];
    ask(words, move |reason, seat| {
        let withhold = |id| seat.desk.act(&seat.signer, id, Request::Withhold(reason.clone()));
        seat.done(seat.desk.at_once(|| sessions.iter().try_for_each(withhold)), "Withheld.")
    })
}
