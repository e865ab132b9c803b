//! A market's calls: the list beside the board, and the forms that log one and choose whom to ask.

use std::collections::BTreeSet;

use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::desk::{CallSheet, Listing, Respondent};
use pricedesk_core::methodology::Schedule;
use pricedesk_core::register::{Call, Reply, RosterChange};
use pricedesk_core::values::{Name, words};

use crate::window::kit::dialog::Dialog;
use crate::window::kit::search;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::form::{self, Input};
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{self, Widgets, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::BoardCommand;

/// `firm` is the one that the buttons are for. Returns one that was clicked.
pub fn show(
    ui: &mut Ui,
    seat: &mut Seat,
    sheet: &CallSheet,
    schedule: &Schedule,
    firm: Option<&Name>,
) -> Option<Name> {
    if sheet.respondents.is_empty() {
        ui.note("Nobody is on this market's list yet. Choose whom to ask, or add a point from a registered source.");
        return None;
    }
    let mut notes: Vec<_> =
        sheet.tally().iter().map(|(camp, (heard, all))| format!("{camp}\u{a0}{heard}/{all}")).collect();
    notes.push(format!("{}\u{a0}time", schedule.city()));
    ui.note(notes.join(" · "));
    if let Some(unheard) = sheet.one_sided() {
        ui.small_text(format!("⚠ {unheard}"), Tone::Caution);
    }
    let mut clicked = None;
    let most = (ui.ctx().content_rect().height() * 0.26).max(120.0);
    widgets::scroll_area().id_salt("calls").max_height(most).auto_shrink([false, true]).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for respondent in &sheet.respondents {
            let mark = match (&respondent.answer, &respondent.attempt) {
                (Some(_), _) => ("✓", Tone::Good),
                (None, Some(_)) => ("Try again", Tone::Caution),
                (None, None) => ("To call", Tone::Caution),
            };
            let is_next = firm == Some(&respondent.firm);
            if ui.entry(respondent.firm.as_str(), mark, &detail(respondent, schedule, seat), is_next) {
                clicked = Some(respondent.firm.clone());
            }
        }
    });
    ui.horizontal(|ui| {
        if ui.action("Log a call…", &seat.facts.may_write()) {
            seat.run_on_board(BoardCommand::LogCall);
        }
        let is_unheard = |firm: &&Name| {
            sheet.respondents.iter().any(|asked| asked.firm == **firm && asked.answer.is_none())
        };
        if let Some(firm) = firm.filter(is_unheard)
            && ui.action("No answer", &seat.facts.may_write())
        {
            let call = Call::new(sheet.market.clone(), sheet.date, firm.clone(), Reply::NoAnswer, "");
            let logged = keep(call, seat);
            seat.report(logged, &format!("No answer from {firm}."));
        }
    });
    clicked
}

/// What it has said or, until it has, whom to ask for and what it said last time.
fn detail(respondent: &Respondent, schedule: &Schedule, seat: &Seat) -> String {
    if let Some(said) = respondent.answer.as_ref().or(respondent.attempt.as_ref()) {
        // In the price's zone, as the workbench has the same point.
        let today = schedule.zone.local(seat.facts.now).date();
        let time = said.at.map(|at| schedule.zone.local(at));
        let time = time.map(|at| at.format(if at.date() == today { "%H:%M · " } else { "%a · " }));
        return format!("{}{}", shown(time), said.gist);
    }
    let contact = seat.facts.sources.firms.get(&respondent.firm).and_then(|firm| firm.contacts.first());
    let last = respondent.last_time.as_ref().map(|(date, gist)| format!("{}: {gist}", date.format("%-d %b")));
    last.into_iter().chain(contact.map(|contact| contact.name.clone())).collect::<Vec<_>>().join(" · ")
}

fn keep(call: Call, seat: &mut Seat) -> Result<()> {
    let reverse = Call::new(call.market.clone(), call.date, call.firm.clone(), Reply::CallAgain, "");
    seat.desk.log_call(&seat.signer, call)?;
    seat.can_undo(format!("the call to {}", reverse.firm), |desk, signer| desk.log_call(signer, reverse));
    Ok(())
}

pub fn log(listing: &Listing, firm: Option<Name>) -> Dialog<Seat> {
    let market = listing.methodology.market().to_owned();
    let date = listing.id.date;
    let mut who = Input::<Name>::new("Firm").completing(List::Firms);
    who.text = shown(firm);
    let reply = Input::with("What they said", &Reply::NoBusiness);
    Dialog::<Seat>::form(
        format!("Log a call on {market}"),
        "Log it",
        (who, reply, Input::<String>::new("Note")),
        |(who, reply, note), ui, seat| {
            who.show_beside(ui, reply);
            let firm = who.peek().and_then(|name| seat.facts.sources.firms.get(&name));
            for contact in firm.iter().flat_map(|firm| &firm.contacts) {
                ui.note(format!("{}  {}", contact.name, contact.reach));
            }
            note.show(ui);
            ui.note("For a call that gave no figure. A point ticks its source off by itself.");
        },
        move |(who, reply, note), seat| {
            let reply = reply.value()?;
            let note = note.value()?;
            let call = Call::new(market.parse()?, date, who.value()?, reply, &note);
            let logged = keep(call, seat);
            seat.done(logged, "Call logged.")
        },
    )
}

/// Starts from the list that was drawn up, or else from the firms on show.
pub fn list(listing: &Listing, sheet: Option<&CallSheet>, seat: &Seat) -> Result<Dialog<Seat>> {
    let market: Name = listing.methodology.market().parse()?;
    let mut firms: BTreeSet<_> = seat.facts.roster.call_list(&market).iter().cloned().collect();
    if firms.is_empty() {
        firms.extend(
            sheet.iter().flat_map(|sheet| &sheet.respondents).map(|respondent| respondent.firm.clone()),
        );
    }
    Ok(Dialog::<Seat>::form(
        format!("Whom to ask on {market}"),
        "Save",
        (String::new(), firms),
        |(query, firms), ui, seat| {
            form::field(ui, "Find a firm", &Control::Line(""), query, None);
            ui.note("With none ticked, the list is the firms that have lately given this market points.");
            for firm in seat.facts.sources.firms.values() {
                let side = shown(firm.side.map(|side| format!(" ({})", words::lower(side))));
                if search::fit(query, &[firm.name.as_str()], &side).is_some() {
                    ui.tick_in(firms, &firm.name, &format!("{}{side}", firm.name));
                }
            }
        },
        move |(_, firms), seat| {
            let list = |firms| RosterChange::CallList { market: market.clone(), firms };
            let reverse = list(seat.facts.roster.call_list(&market).to_vec());
            seat.desk.change_roster(&seat.signer, list(firms.iter().cloned().collect()))?;
            seat.can_undo(format!("the call list of {market}"), |desk, signer| {
                desk.change_roster(signer, reverse)
            });
            seat.close_with("Call list saved.")
        },
    ))
}
