//! The steps that take a reason or a notice in writing.

use egui::Ui;
use pricedesk_core::desk::Request;
use pricedesk_core::session::{Correction, CorrectionGround, Session, SessionId, State};
use pricedesk_core::values::Vocabulary;
use rust_decimal::Decimal;

use super::Scene;
use crate::window::dialogs::ask;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::seat::Seat;

const PUBLIC: &str = "This is published, so name no source.";

/// What sending this session back to draft is called, where it can be.
pub fn return_verb(scene: &Scene, seat: &Seat) -> Option<&'static str> {
    let session = &scene.view.session;
    match session.state() {
        State::Draft | State::Published | State::Provisional => None,
        State::Withheld => Some("Reopen"),
        _ if session.round().is_some_and(|round| round.submitted().author == seat.signer.name) => {
            Some("Withdraw")
        }
        _ => Some("Return"),
    }
}

pub fn send_back(scene: &Scene, seat: &Seat) -> Dialog<Seat> {
    let id = scene.subject.id.clone();
    let verb = return_verb(scene, seat).unwrap_or("Return");
    let words = [
        &format!("{verb} the session"),
        verb,
        "Reason",
        "It goes back to draft, and any approvals are void.",
    ];
    ask(words, move |reason, seat| {
        seat.act_then(&id, Request::Return(reason), |seat| {
            seat.say("The session is a draft again.");
            seat.offer_bundle(None);
        })
    })
}

pub fn comment(scene: &Scene, on: Option<usize>) -> Dialog<Seat> {
    let id = scene.subject.id.clone();
    let point = on.map(|at| scene.id_at(at));
    let title = on.map_or("Comment on the session".into(), |at| {
        format!("Comment on the {}", scene.entries()[at].point.title())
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

pub fn correct(scene: &Scene) -> Dialog<Seat> {
    let id = scene.subject.id.clone();
    let session = scene.view.session.clone();
    let was_upheld = session.has_upheld_objection();
    let (notice, ground) = match session.awaits_restatement() {
        true => ("An objection was upheld. ".into(), CorrectionGround::Objection),
        false => (String::new(), CorrectionGround::default()),
    };
    let grounds = CorrectionGround::ALL.iter().copied();
    let grounds: Vec<_> =
        grounds.filter(|&ground| was_upheld || ground != CorrectionGround::Objection).collect();
    Dialog::<Seat>::form(
        "Correct the published price",
        "Start the correction",
        (
            Input::with("Notice: what was wrong", &notice),
            Input::with("Ground", &ground).control(Control::of(&grounds)),
        ),
        move |(notice, ground), ui, seat| {
            ui.label(
                "This opens a new revision, which is reviewed in full. The published price \
                 stands until that is published. Data that came later is never a ground.",
            );
            ui.note("If the next price is submitted before this is out, it may have to be submitted again.");
            notice.show(ui);
            ui.note(PUBLIC);
            ground.show(ui);
            caution_before_pricing(ui, seat, &session);
        },
        move |(notice, ground), seat| {
            let correction = Correction { ground: ground.value()?, notice: notice.value()? };
            seat.act(&id, Request::Correct(correction), "The correction is in draft.")
        },
    )
    .width(560.0)
}

pub fn drop_correction(id: SessionId) -> Dialog<Seat> {
    let text = "Its changes are set aside, and the published price stands. The trail keeps them.";
    Dialog::<Seat>::asking("Drop the correction?", "Drop it", text, move |seat| {
        seat.act(&id, Request::DropCorrection, "The correction is dropped.")
    })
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

/// Said before a person works on a draft, as it is too late once they have.
pub fn caution_before_pricing(ui: &mut Ui, seat: &Seat, session: &Session) {
    let rules = seat.facts.methodologies.nearest(&session.id.code, session.id.date);
    let two_people = rules.map(|rules| rules.particulars.two_people).unwrap_or_default();
    match session.caution_before_pricing(&seat.signer.name, &seat.facts.people, two_people) {
        Some(caution) => ui.small_text(caution, Tone::Caution),
        None if seat.facts.as_editor("sign off").is_ok() => {
            ui.note("If you work on this draft, another editor must sign it off.");
        }
        None => {}
    }
}
