//! What still blocks review, the text that will be published, and the next step on the route.

use std::sync::Arc;

use egui::{Layout, RichText, Ui};
use pricedesk_core::desk::Desk;
use pricedesk_core::session::{Blocker, Duty, State};
use pricedesk_core::values::Vocabulary;
use pricedesk_core::{Role, Signer};

use super::{Board, Workbench};
use crate::window::command::{Command, Listed, SessionCommand};
use crate::window::dialog::Dialog;
use crate::window::seat::Seat;
use crate::window::theme::{self, SMALL, Tone, colors};
use crate::window::widgets::{Widgets, day, shown};

const SUBMIT: &str = "Send for peer review";

fn step_name(board: &Board) -> &'static str {
    board.view.session.next_duty().map_or(SUBMIT, Duty::label)
}

/// A reviewer has the warnings above the points instead.
pub fn checks(ui: &mut Ui, seat: &mut Seat, board: &Board) {
    if board.view.session.state() != State::Draft {
        return;
    }
    ui.caption("Before review");
    ui.card(|ui| {
        for blocker in &board.view.blockers {
            let next = |ui: &mut Ui| {
                if matches!(blocker, Blocker::Undecided(_))
                    && board.may_edit.is_ok()
                    && ui.link("Next (N)").clicked()
                {
                    seat.run_in_session(SessionCommand::NextOpen);
                }
            };
            ui.split_row(next, |ui| ui.text(format!("✗ {blocker}"), Tone::Bad));
        }
        if board.view.blockers.is_empty() {
            ui.text("✓ Nothing blocks review", Tone::Good);
        }
        warnings(ui, board);
    });
}

/// Said before an editor works on a draft, as it is too late once they have.
pub fn caution_to_editor(ui: &mut Ui, seat: &Seat) {
    let editors: Vec<_> = seat.facts.people.active().filter(|person| person.role == Role::Editor).collect();
    if !editors.iter().any(|editor| editor.name == seat.signer.name) {
        return;
    }
    match editors.get(1) {
        Some(_) => ui.note("If you work on this draft, another editor must sign it off."),
        None => ui.small_text(
            "You are the only editor, and cannot sign off your own work. Leave this draft to a \
             reporter, or appoint another editor under Audit, People.",
            Tone::Caution,
        ),
    }
}

fn warnings(ui: &mut Ui, board: &Board) {
    for warning in &board.assessment().warnings {
        ui.small_text(format!("⚠ {}", warning.text), Tone::Caution);
    }
}

pub fn published_text(ui: &mut Ui, seat: &mut Seat, bench: &Workbench, board: &Board) {
    let session = &board.view.session;
    let bulletin = board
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
                    format!("{deed} by {}, {}", by.author, board.view.methodology.schedule.show(by.at)),
                    Tone::Plain,
                );
            }
            bulletin
                .and_then(|it| it.version_id())
                .into_iter()
                .for_each(|id| ui.note(format!("Version {id}")));
        });
    }
    ui.caption(if bulletin.is_some() { "Published text" } else { "Text to be published" });
    ui.card(|ui| {
        bulletin
            .map_or(&board.effects[..], |it| it.notices())
            .iter()
            .for_each(|notice| ui.small_text(notice, Tone::Caution));
        let commentary = &session.sheet.judgements.commentary;
        if !commentary.is_empty() {
            ui.label(commentary);
        }
        ui.note(&board.explanation);
        match bulletin {
            Some(_) => bench.button(ui, seat, SessionCommand::CopyText),
            None if board.may_edit.is_ok() => bench.button(ui, seat, SessionCommand::Commentary),
            None => {}
        }
    });
}

pub fn next_step(ui: &mut Ui, seat: &mut Seat, bench: &Workbench, board: &Board) {
    let state = board.view.session.state();
    let reached = match state {
        State::Draft | State::Withheld => 0,
        State::InReview => 1,
        State::Approved => 2,
        State::SignedOff => 3,
        State::Provisional | State::Published => 4,
    };
    ui.add_space(8.0);
    if board.may_edit.is_ok() {
        caution_to_editor(ui, seat);
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let last = if reached == 4 { state.label() } else { "Publish" };
        for (at, name) in
            ["Draft", "› Peer review", "› Sign-off", &format!("› {last}")].into_iter().enumerate()
        {
            let text = RichText::new(name).size(SMALL).color(colors(ui).ink(Tone::Quiet));
            ui.label(if at == reached.min(3) {
                text.font(theme::strong(SMALL)).color(colors(ui).ink(Tone::Accent))
            } else {
                text
            });
        }
    });
    if state == State::Published {
        return;
    }
    if state == State::Provisional && board.view.session.awaits_restatement() {
        if ui.vertical_centered_justified(|ui| ui.primary("Restate the price…", &Ok(()))).inner {
            seat.run_in_session(SessionCommand::Correct);
        }
        return ui.note("An objection was upheld.");
    }
    let allowed = bench.allowed(SessionCommand::Advance, seat);
    ui.horizontal(|ui| {
        let may_return = bench.allowed(SessionCommand::Return, seat);
        if super::notices::return_verb(board, seat)
            .is_some_and(|verb| ui.action(&format!("{verb}…"), &may_return))
        {
            seat.run_in_session(SessionCommand::Return);
        }
        ui.with_layout(Layout::top_down_justified(egui::Align::Center), |ui| {
            if state != State::Withheld && ui.primary(step_name(board), &allowed) {
                seat.run_in_session(SessionCommand::Advance);
            }
        });
    });
    match allowed {
        Err(why) if state != State::Withheld => {
            ui.note(if state == State::Draft { why.cause().to_owned() } else { why.to_string() })
        }
        _ => ui.note(SessionCommand::Advance.keys(ui.ctx())),
    };
}

/// The last look before a signature. It signs the submission shown here, and no later one.
pub fn confirm(board: Arc<Board>) -> Dialog<Seat> {
    let (step, duty) = (step_name(&board), board.view.session.next_duty());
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
        board,
        move |board, ui, seat| {
            let (rules, assessment) = (&board.view.methodology, board.assessment());
            ui.text(format!("{}, {}", rules.name, day(board.subject.id.date)), Tone::Quiet);
            ui.label(
                RichText::new(shown(assessment.price.range().map(|it| rules.show_with_unit(it))))
                    .font(theme::strong(26.0)),
            );
            warnings(ui, board);
            board.effects.iter().for_each(|effect| ui.small_text(effect, Tone::Caution));
            if duty == Some(Duty::Publish)
                && board.view.session.submission().is_some_and(|it| it.is_late_at(seat.facts.now))
            {
                ui.small_text("⚠ It is late, so it will carry a delay notice.", Tone::Caution);
            }
            ui.tinted(Tone::Quiet, |ui| {
                ui.small_text(
                    format!("{}\n\n{}", board.view.session.sheet.judgements.commentary, board.explanation)
                        .trim(),
                    Tone::Plain,
                )
            });
            ui.label(meaning);
        },
        move |board, seat| {
            let shown = board.view.clone();
            let step = move |desk: &Desk, signer: &Signer| desk.advance_as_shown(signer, &shown);
            seat.change(&board.subject.id, step, move |(), seat| {
                seat.say(done);
                offer_bundle(seat, duty);
            })
        },
    )
    .width(620.0)
}

/// With colleagues on other laptops and no sync folder, a step reaches them only in a bundle.
pub fn offer_bundle(seat: &mut Seat, duty: Option<Duty>) {
    if duty != Some(Duty::SignOff) && !seat.facts.elsewhere.is_empty() && seat.facts.sync_folder.is_none() {
        seat.run(Command::SendBundle);
    }
}
