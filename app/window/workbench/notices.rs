//! The steps that take a reason or a notice in writing.

use pricedesk_core::desk::Request;
use pricedesk_core::session::{Correction, CorrectionGround, SessionId, State};
use rust_decimal::Decimal;

use super::{Board, route};
use crate::window::dialog::{Dialog, Next};
use crate::window::seat::Seat;
use crate::window::theme::Tone;
use crate::window::widgets::Widgets;
use crate::window::widgets::form::Input;

const PUBLIC: &str = "This is published, so name no source.";

/// A form of one line of text.
pub fn ask(
    [title, verb, label, help]: [&str; 4],
    mut confirm: impl FnMut(String, &mut Seat) -> pricedesk_core::Result<Next<Seat>> + 'static,
) -> Dialog<Seat> {
    let help = help.to_owned();
    let show = move |text: &mut Input<String>, ui: &mut egui::Ui, _: &mut Seat| {
        text.show(ui);
        ui.note(&help);
    };
    Dialog::<Seat>::form(title, verb, Input::new(label), show, move |text, seat| confirm(text.value()?, seat))
        .width(560.0)
}

/// What sending this session back to draft is called, where it can be.
pub fn return_verb(board: &Board, seat: &Seat) -> Option<&'static str> {
    let session = &board.view.session;
    match session.state() {
        State::Draft | State::Published | State::Provisional => None,
        State::Withheld => Some("Reopen"),
        _ if session.round().is_some_and(|round| round.submitted().author == seat.signer.name) => {
            Some("Withdraw")
        }
        _ => Some("Return"),
    }
}

pub fn send_back(board: &Board, seat: &Seat) -> Dialog<Seat> {
    let (id, verb) = (board.subject.id.clone(), return_verb(board, seat).unwrap_or("Return"));
    let words = [
        &format!("{verb} the session"),
        verb,
        "Reason",
        "It goes back to draft, and any approvals are void.",
    ];
    ask(words, move |reason, seat| {
        seat.act_then(&id, Request::Return(reason), |seat| {
            seat.say("The session is a draft again.");
            route::offer_bundle(seat, None);
        })
    })
}

pub fn comment(board: &Board, on: Option<usize>) -> Dialog<Seat> {
    let (id, point) = (board.subject.id.clone(), on.map(|at| board.id_at(at)));
    let title = on.map_or("Comment on the session".into(), |at| {
        format!("Comment on the {}", board.entries()[at].point.title())
    });
    ask(
        [&title, "Add the comment", "Comment", "Colleagues see it; it is not published."],
        move |text, seat| seat.act(&id, Request::Comment { point, text }, "Comment added."),
    )
}

pub fn delay(id: SessionId) -> Dialog<Seat> {
    ask(
        ["Give a delay notice", "Give notice", "Why the price is late, and when to expect it", PUBLIC],
        move |notice, seat| seat.act(&id, Request::Delay(notice), "Notice given. Export it from More."),
    )
}

pub fn withhold(id: SessionId) -> Dialog<Seat> {
    ask(["Withhold the price", "Withhold", "Why no price is published", PUBLIC], move |reason, seat| {
        seat.act(&id, Request::Withhold(reason), "Withheld. Export the notice from More.")
    })
}

pub fn correct(board: &Board) -> Dialog<Seat> {
    let id = board.subject.id.clone();
    let (notice, ground) = match board.view.session.awaits_restatement() {
        true => ("An objection was upheld. ".into(), CorrectionGround::Interpretation),
        false => (String::new(), CorrectionGround::default()),
    };
    Dialog::<Seat>::form(
        "Correct the published price",
        "Start the correction",
        (Input::with("Notice: what was wrong", &notice), Input::with("Ground", &ground)),
        |(notice, ground), ui, seat| {
            ui.label(
                "This opens a new revision, which is reviewed in full. The published price \
                 stands until that is published. Data that came later is never a ground.",
            );
            notice.show(ui);
            ui.note(PUBLIC);
            ground.show(ui);
            route::caution_to_editor(ui, seat);
        },
        move |(notice, ground), seat| {
            let correction = Correction { ground: ground.value()?, notice: notice.value()? };
            seat.act(&id, Request::Correct(correction), "The correction is in draft.")
        },
    )
    .width(560.0)
}

pub fn drop_correction(id: SessionId) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        "Drop the correction?",
        "Drop it",
        (),
        |(), ui, _| {
            ui.text(
                "Its changes are set aside, and the published price stands. The trail keeps them.",
                Tone::Plain,
            )
        },
        move |(), seat| seat.act(&id, Request::DropCorrection, "The correction is dropped."),
    )
}

pub fn non_market(id: SessionId) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        "Notice of a non-market adjustment",
        "Give notice",
        (Input::<Decimal>::new("The step, with its sign"), Input::<String>::new("Notice")),
        |(amount, text), ui, _| {
            ui.label(
                "The adjustment is made in this session once two notices are given, four and two \
                 weeks ahead. It is left out of the change figures.",
            );
            amount.show(ui);
            text.show(ui);
            ui.note(PUBLIC);
        },
        move |(amount, text), seat| {
            seat.act(
                &id,
                Request::NonMarketNotice { amount: amount.value()?, text: text.value()? },
                "Notice given.",
            )
        },
    )
}
