//! Quick entry: one line, read back in words before Enter; and several lines pasted from a chat.

use egui::text::{CCursor, CCursorRange};
use egui::{Context, Event, Id, Key, Modifiers, TextEdit, Ui};
use pricedesk_core::desk::SessionView;
use pricedesk_core::intake::{self, Setting, Understood};

use pricedesk_core::session::SessionId;
use pricedesk_core::values::words;
use pricedesk_core::{Error, Result};

use super::Scene;
use crate::window::dialogs::import::{self, Input, Target};
use crate::window::kit::dialog::Dialog;
use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, form};
use crate::window::seat::command::{Listed, SessionCommand};
use crate::window::seat::{Message, Moment, Saved, Seat};

const KINDS: [&str; 5] = ["deal", "bid", "offer", "indication", "heard"];
const MOST_CHAT_LINES: usize = 200;

fn id() -> Id {
    Id::unique("quick entry")
}

fn with_setting<T>(seat: &Seat, view: &SessionView, read: impl FnOnce(&Setting<'_>) -> T) -> T {
    view.with_setting(&seat.facts.sources, seat.desk.now(), read)
}

struct ReadBack {
    words: Result<String>,
    doubts: Vec<String>,
    completion: Option<String>,
    /// The line lacks only its kind.
    wants_kind: bool,
}

#[derive(Default)]
pub struct QuickEntry {
    wants_focus: bool,
    read_back: Memo<(String, SessionId, Moment), ReadBack>,
    refusal: Option<Error>,
}

impl QuickEntry {
    pub fn has_focus(ctx: &Context) -> bool {
        ctx.memory(|memory| memory.has_focus(id()))
    }

    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, scene: &Scene, line: &mut String) {
        let has_focus = Self::has_focus(ui.ctx());
        let completion = self.read(seat, scene, line).and_then(|read| read.completion.clone());
        if let Some(whole) = completion
            .clone()
            .filter(|_| has_focus && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Tab)))
        {
            (*line, self.wants_focus) = (whole, true);
        }
        if form::takes_focus(ui, &mut self.wants_focus) {
            let mut state = TextEdit::load_state(ui.ctx(), id()).unwrap_or_default();
            state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(line.chars().count()))));
            state.store(ui.ctx(), id());
            ui.memory_mut(|memory| memory.request_focus(id()));
        }
        let hint = {
            let level = scene
                .inputs()
                .previous()
                .map_or("58".into(), |previous| previous.trimmed().high().to_string());
            format!(
                "Quick entry ({}), like: sold 1000t at {level} Trader A",
                SessionCommand::QuickEntry.keys(ui.ctx())
            )
        };
        let edit = form::text_box(line).id(id()).hint_text(hint).margin(egui::Margin::symmetric(10, 7));
        let response = ui.add(edit.return_key(None).lock_focus(completion.is_some()));
        form::name_input(&response, "Quick entry");
        self.refusal.take_if(|_| response.changed());

        if response.has_focus() && !line.trim().is_empty() && ui.input(|input| input.key_pressed(Key::Enter))
        {
            self.refusal = add_line(seat, scene, line).err();
        }
        ui.add_space(-3.0);
        self.echo(ui, seat, scene, line);
    }

    fn read(&mut self, seat: &Seat, scene: &Scene, line: &str) -> Option<std::sync::Arc<ReadBack>> {
        let read = |setting: &Setting<'_>| {
            let understood = intake::shorthand(line, setting);
            // It prices the session again, which a very large one cannot afford at each key.
            let point = understood.as_ref().ok().filter(|_| !scene.is_large()).map(|it| &it.point);
            let doubts = point
                .map(|point| scene.view.doubts_about_point(point, &seat.facts.sources))
                .unwrap_or_default();
            let words = understood.map(|it| it.read_back);
            let wants_kind = words.is_err() && intake::shorthand(&format!("bid {line}"), setting).is_ok();
            ReadBack {
                words,
                doubts,
                completion: intake::complete(line, setting.sources).filter(|whole| whole != line),
                wants_kind,
            }
        };
        let key = (line.to_owned(), scene.subject.id.clone(), seat.facts.moment());
        (!line.trim().is_empty())
            .then(|| self.read_back.get(key, || Ok(with_setting(seat, &scene.view, read))).ok())
            .flatten()
    }

    fn echo(&mut self, ui: &mut Ui, seat: &Seat, scene: &Scene, line: &mut String) {
        let Some(read) = self.read(seat, scene, line) else {
            ui.note(
                "The line is read back here before you add it. Several chat lines can be pasted at once.",
            );
            return;
        };
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().interact_size.y = 14.0;
            match (&self.refusal, &read.words) {
                (Some(error), _) => ui.small_text(error, Tone::Bad),
                (None, Err(question)) => ui.small_text(question, Tone::Caution),
                (None, Ok(words)) => {
                    ui.small_text(words, Tone::Plain);
                    ui.note("Enter adds it");
                }
            };
            read.doubts.iter().for_each(|doubt| ui.small_text(format!("⚠ {doubt}"), Tone::Caution));
            if let Some(whole) = &read.completion {
                ui.small_text(format!("Tab completes: {whole}"), Tone::Accent);
            }
            for kind in KINDS.into_iter().filter(|_| read.wants_kind) {
                if ui.small_button(words::upper(kind)).clicked() {
                    (*line, self.wants_focus, self.refusal) = (format!("{kind} {line}"), true, None);
                }
            }
        });
    }
}

fn add_line(seat: &mut Seat, scene: &Scene, line: &str) -> Result<()> {
    let point = with_setting(seat, &scene.view, |setting| intake::shorthand(line, setting))?.point;
    let session = scene.subject.id.clone();
    let next = seat.add_points(&scene.subject.id, vec![point.into()], |first, seat| {
        seat.outbox.push(Message::Saved(Saved::Line(session, first)));
    })?;
    seat.see_through(next);
    Ok(())
}

/// A one-line box would flatten pasted rows, so they are taken here: a table to Import, and chat to its own form.
pub fn take_paste(ctx: &Context, seat: &mut Seat, scene: &Scene, line: &mut String) {
    let focused = ctx.memory(|memory| memory.focused());
    if focused.is_some_and(|it| it != id()) && ctx.text_edit_focused() {
        return;
    }
    let elsewhere = focused != Some(id());
    let wanted =
        |event: &Event| matches!(event, Event::Paste(text) if elsewhere || text.trim().contains('\n'));
    let Some(Event::Paste(text)) =
        ctx.input_mut(|input| input.events.iter().position(wanted).map(|at| input.events.remove(at)))
    else {
        return;
    };
    let heading = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let is_table = text.contains('\t')
        || (heading.contains([',', ';']) && !heading.contains(|it: char| it.is_ascii_digit()));
    if !text.trim().contains('\n') {
        line.push_str(text.trim());
        ctx.memory_mut(|memory| memory.request_focus(id()));
    } else if is_table || text.lines().count() > MOST_CHAT_LINES {
        seat.open(import::dialog(Target::Points(scene.subject.id.clone()), Input::Pasted(text)));
    } else {
        seat.open(chat(scene, text));
    }
}

fn chat(scene: &Scene, text: String) -> Dialog<Seat> {
    type Lines = Vec<(String, Result<Understood>)>;
    let (view, id) = (scene.view.clone(), scene.subject.id.clone());
    Dialog::<Seat>::form(
        "Add points from a chat",
        "Add the points",
        (text, None::<Lines>, false),
        move |(text, lines, skip), ui, seat| {
            if form::field(
                ui,
                "Correct or remove any line that is asked about",
                &Control::Paragraph,
                text,
                None,
            ) {
                *lines = None;
            }
            for (line, read) in
                lines.get_or_insert_with(|| with_setting(seat, &view, |setting| intake::chat(text, setting)))
            {
                match read {
                    Ok(understood) => ui.text(format!("✓ {}", understood.read_back), Tone::Good),
                    Err(question) => ui.text(format!("? {line}: {question}"), Tone::Caution),
                };
            }
            if lines.iter().flatten().any(|(_, read)| read.is_err()) {
                ui.checkbox(skip, "Leave out the lines marked ?");
            }
        },
        move |(_, lines, skip), seat| {
            let point = |(line, read): &(String, Result<Understood>)| match read {
                Ok(understood) => Ok(understood.point.clone().into()),
                Err(_) => Err(Error::new(
                    format!("\"{line}\" was not understood, so nothing was added."),
                    "Correct it, or leave it out.",
                )),
            };
            let wanted = lines.iter().flatten().filter(|(_, read)| read.is_ok() || !*skip);
            seat.add_points(&id, wanted.map(point).collect::<Result<_>>()?, |_, _| {})
        },
    )
    .width(720.0)
}
