//! What still blocks review, the text that will be published, and the next step on the route.

use std::sync::Arc;

use egui::{Layout, RichText, Ui};
use pricedesk_core::Signer;
use pricedesk_core::desk::Desk;
use pricedesk_core::session::{Blocker, Duty, SessionId, State};
use pricedesk_core::values::Vocabulary;

use super::{Scene, Workbench, notices};
use crate::window::dialogs::ask;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::theme::{self, SMALL, Tone, colors};
use crate::window::kit::widgets::{Widgets, day, shown};
use crate::window::seat::command::{Listed, SessionCommand};
use crate::window::seat::{Message, Seat};

const SUBMIT: &str = "Send for peer review";

fn step_name(scene: &Scene) -> &'static str {
    scene.view.session.next_duty().map_or(SUBMIT, Duty::label)
}

/// A reviewer has the warnings above the points instead.
pub fn checks(ui: &mut Ui, seat: &mut Seat, scene: &Scene) {
    if scene.view.session.state() != State::Draft {
        return;
    }
    ui.caption("Before review");
    ui.card(|ui| {
        for blocker in &scene.view.blockers {
            let next = |ui: &mut Ui| {
                if matches!(blocker, Blocker::Undecided(_))
                    && scene.may_edit.is_ok()
                    && ui.link("Next (N)").clicked()
                {
                    seat.run_in_session(SessionCommand::NextOpen);
                }
            };
            ui.split_row(next, |ui| ui.text(format!("✗ {blocker}"), Tone::Bad));
        }
        if scene.view.blockers.is_empty() {
            ui.text("✓ Nothing blocks review", Tone::Good);
        }
        warnings(ui, scene);
    });
}

fn warnings(ui: &mut Ui, scene: &Scene) {
    for warning in &scene.assessment().warnings {
        ui.small_text(format!("⚠ {}", warning.text), Tone::Caution);
    }
}

pub fn published_text(ui: &mut Ui, seat: &mut Seat, bench: &Workbench, scene: &Scene) {
    let session = &scene.view.session;
    let bulletin = scene
        .bulletin
        .as_ref()
        .ok()
        .filter(|_| matches!(session.state(), State::Published | State::Provisional));
    if let Some(round) = session.round() {
        ui.caption("Signatures");
        ui.card(|ui| {
            let signed = [
                ("Submitted", Some(round.submitted())),
                ("Approved", round.approved()),
                ("Signed off", round.signed_off()),
                ("Published", round.published()),
            ];
            for (deed, by) in signed.into_iter().filter_map(|(deed, by)| Some((deed, by?))) {
                ui.small_text(
                    format!("{deed} by {}, {}", by.author, scene.view.methodology.schedule.show(by.at)),
                    Tone::Plain,
                );
            }
            if let Some(reason) = round.exception() {
                ui.small_text(format!("Two people, as an exception: {reason}"), Tone::Caution);
            }
            if let Some(id) = bulletin.and_then(|bulletin| bulletin.version_id()) {
                ui.note(format!("Version {id}"));
            }
        });
    }
    if session.state() == State::Withheld {
        ui.caption("Public notice");
        return ui.card(|ui| ui.plain(&scene.explanation));
    }
    ui.caption(if bulletin.is_some() { "Published text" } else { "Text to be published" });
    ui.card(|ui| {
        for notice in bulletin.map_or(&scene.effects[..], |bulletin| bulletin.notices()) {
            ui.small_text(notice, Tone::Caution);
        }
        let commentary = &session.sheet.judgements.commentary;
        if !commentary.is_empty() {
            ui.label(commentary);
        }
        ui.note(&scene.explanation);
        match bulletin {
            Some(_) => bench.button(ui, seat, SessionCommand::CopyText),
            None if scene.may_edit.is_ok() => bench.button(ui, seat, SessionCommand::Commentary),
            None => {}
        }
    });
}

pub fn next_step(ui: &mut Ui, seat: &mut Seat, bench: &Workbench, scene: &Scene) {
    let state = scene.view.session.state();
    ui.add_space(8.0);
    if scene.may_edit.is_ok() {
        notices::caution_before_pricing(ui, seat, &scene.view.session);
    }
    progress(ui, state);
    if state == State::Published {
        return;
    }
    if state == State::Provisional && scene.view.session.awaits_restatement() {
        if ui.vertical_centered_justified(|ui| ui.primary("Restate the price…", &Ok(()))).inner {
            seat.run_in_session(SessionCommand::Correct);
        }
        return ui.note("An objection was upheld.");
    }
    let allowed = bench.allowed(SessionCommand::Advance, seat);
    ui.horizontal(|ui| {
        let may_return = bench.allowed(SessionCommand::Return, seat);
        if notices::return_verb(scene, seat).is_some_and(|verb| ui.action(&format!("{verb}…"), &may_return))
        {
            seat.run_in_session(SessionCommand::Return);
        }
        ui.with_layout(Layout::top_down_justified(egui::Align::Center), |ui| {
            if state != State::Withheld && ui.primary(step_name(scene), &allowed) {
                seat.run_in_session(SessionCommand::Advance);
            }
        });
    });
    if scene.may_take_over && ui.action(SessionCommand::TakeOver.label(), &Ok(())) {
        seat.run_in_session(SessionCommand::TakeOver);
    }
    if bench.allowed(SessionCommand::Exception, seat).is_ok() {
        bench.button(ui, seat, SessionCommand::Exception);
    }
    match allowed {
        _ if state == State::Withheld => {}
        Err(why) if state == State::Draft => ui.note(why.cause()),
        Err(why) => ui.note(why),
        Ok(()) => ui.note(SessionCommand::Advance.keys(ui.ctx())),
    };
}

/// The steps of the route, with the one reached in bold.
fn progress(ui: &mut Ui, state: State) {
    let reached = match state {
        State::Withheld => return ui.small_text("Withheld: no price is published", Tone::Caution),
        State::Draft => 0,
        State::InReview => 1,
        State::Approved => 2,
        State::SignedOff | State::Provisional | State::Published => 3,
    };
    let last = if matches!(state, State::Provisional | State::Published) { state.label() } else { "Publish" };
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (at, name) in
            ["Draft", "› Peer review", "› Sign-off", &format!("› {last}")].into_iter().enumerate()
        {
            let (font, tone) = match at == reached {
                true => (theme::strong(SMALL), Tone::Accent),
                false => (theme::regular(SMALL), Tone::Quiet),
            };
            ui.label(RichText::new(name).font(font).color(colors(ui).ink(tone)));
        }
    });
}

/// The last look before a signature. It signs the submission shown here, and no later one.
pub fn confirm(scene: Arc<Scene>) -> Dialog<Seat> {
    let step = step_name(&scene);
    let duty = scene.view.session.next_duty();
    let (meaning, done) = match duty {
        None => {
            ("The session is then locked, unless it is returned or you withdraw it.", "Sent for peer review.")
        }
        Some(Duty::Approve) => ("You sign that you have checked this price and its judgements.", "Approved."),
        Some(Duty::SignOff) => ("You sign this price off for publication.", "Signed off."),
        Some(Duty::Publish) => ("Once published, it changes only by a reviewed correction.", "Published."),
        Some(Duty::Confirm) => ("The price stops being provisional.", "Confirmed."),
    };
    Dialog::<Seat>::form(
        format!("{step}?"),
        step,
        scene,
        move |scene, ui, seat| {
            what_is_signed(ui, scene, seat);
            ui.label(meaning);
        },
        move |scene, seat| {
            let shown = scene.view.clone();
            let id = scene.subject.id.clone();
            let step = move |desk: &Desk, signer: &Signer| desk.advance_as_shown(signer, &shown);
            let then = move |(), seat: &mut Seat| {
                seat.say(done);
                seat.outbox.push(Message::Stepped(id));
                seat.offer_bundle(duty);
            };
            match duty == Some(Duty::Publish) && seat.desk.usual_place().is_some() {
                true => seat.in_step(true, step, then),
                false => seat.change(&scene.subject.id, step, then),
            }
        },
    )
    .width(620.0)
}

fn what_is_signed(ui: &mut Ui, scene: &Scene, seat: &Seat) {
    let view = &scene.view;
    let (rules, session) = (&view.methodology, &view.session);
    let now = seat.facts.now;
    ui.text(format!("{}, {}", rules.name, day(scene.subject.id.date)), Tone::Quiet);
    let price = shown(scene.assessment().price.range().map(|range| rules.show_with_unit(range)));
    ui.label(RichText::new(price).font(theme::strong(26.0)));
    warnings(ui, scene);
    if session.next_duty().is_none() {
        let dead_end = session.leaves_a_route(&seat.signer.name, &seat.facts.people, view.two_people()).err();
        for caution in view.too_early(now).into_iter().chain(dead_end.map(|why| why.to_string())) {
            ui.banner(caution, Tone::Caution);
        }
    }
    for effect in &scene.effects {
        ui.small_text(effect, Tone::Caution);
    }
    let is_late = session.submission().is_some_and(|submission| submission.is_late_at(now));
    if is_late && session.next_duty() == Some(Duty::Publish) {
        ui.small_text("⚠ It is late, so it will carry a delay notice.", Tone::Caution);
    }
    let text = format!("{}\n\n{}", session.sheet.judgements.commentary, scene.explanation);
    ui.tinted(Tone::Quiet, |ui| ui.small_text(text.trim(), Tone::Plain));
}

pub fn exception(scene: Arc<Scene>) -> Dialog<Seat> {
    let view = &scene.view;
    let id = scene.subject.id.clone();
    let seen = view.session.round().map(|round| round.submitted().record);
    let help = format!(
        "You sign that you have checked {} and its judgements, and you sign it off. The trail and the audit pack show \
         your reason.",
        shown(scene.assessment().price.range().map(|range| view.methodology.show_with_unit(range)))
    );
    ask(
        ["Review and sign off alone?", "Sign off", "Why no third person can take part", &help],
        move |reason, seat| {
            let session = id.clone();
            let sign = move |desk: &Desk, editor: &Signer| {
                desk.sign_off_as_exception(editor, &session, seen, &reason)
            };
            seat.change(&id, sign, |(), seat| seat.say("Signed off, as an exception."))
        },
    )
}

pub fn take_over(id: SessionId) -> Dialog<Seat> {
    let help = "For when the editor who signed it off cannot publish. Their sign-off stands, and you publish from \
                this laptop. Make sure that they have not published it already.";
    ask(["Take over the publication", "Take it over", "Why", help], move |reason, seat| {
        seat.done(seat.desk.take_over(&seat.signer, &id, &reason), "It is yours to publish.")
    })
}
