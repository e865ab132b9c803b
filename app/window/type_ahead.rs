//! Keeps a quick typist's keys in order. A form takes a few frames to open and take the focus, and what is
//! typed meanwhile would otherwise go to the box behind it, or nowhere.

use std::collections::VecDeque;

use egui::{Context, Event, Id, Key, RawInput};

/// From a key to the frame in which the box it opened can be typed in.
const FRAMES_TO_SETTLE: u8 = 3;

#[derive(Clone, Default)]
struct Hold;

/// Keeps what is typed waiting for as long as this is called in each frame.
pub fn hold(ctx: &Context) {
    ctx.data_mut(|data| data.insert_temp(Id::NULL, Hold));
}

#[derive(Default)]
pub struct TypeAhead {
    waiting: VecDeque<Event>,
    frames_to_wait: u8,
    /// The key last pressed, until it is let go.
    down: Option<Key>,
}

impl egui::Plugin for TypeAhead {
    fn debug_name(&self) -> &'static str {
        "type-ahead"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        let held = ctx.data_mut(|data| data.remove_temp::<Hold>(Id::NULL)).is_some();
        self.frames_to_wait = if held { FRAMES_TO_SETTLE } else { self.frames_to_wait.saturating_sub(1) };
        // Escape cancels the work that is being waited for.
        let waits = |event: &mut Event| {
            is_typed(event) && !(held && matches!(event, Event::Key { key: Key::Escape, .. }))
        };
        input.events.extract_if(.., waits).for_each(|event| self.queue(event));
        if self.frames_to_wait == 0 {
            input.events.extend(self.next_frame(ctx.text_edit_focused()));
        }
    }

    fn on_end_pass(&mut self, ui: &mut egui::Ui) {
        // Long work is left the processor, and asks for a frame when it ends.
        let held = ui.ctx().data(|data| data.get_temp::<Hold>(Id::NULL).is_some());
        if !held && (self.frames_to_wait > 0 || !self.waiting.is_empty()) {
            ui.ctx().request_repaint();
        }
    }
}

impl TypeAhead {
    fn queue(&mut self, event: Event) {
        if let Event::Key { key, pressed, .. } = event {
            let repeats = std::mem::replace(&mut self.down, pressed.then_some(key)) == Some(key) && pressed;
            // A key held down must not pile up, and go on acting after it is let go.
            if repeats && self.frames_to_wait > 0 {
                return;
            }
        }
        self.waiting.push_back(event);
    }

    /// All the plain typing that comes next, or else one key that may move the focus.
    fn next_frame(&mut self, in_a_box: bool) -> Vec<Event> {
        let plain = self.waiting.iter().take_while(|event| !may_move_focus(event, in_a_box)).count();
        let mut events: Vec<_> = self.waiting.drain(..plain).collect();
        let has_typing = events
            .iter()
            .any(|event| !matches!(event, Event::ModifiersChanged(_) | Event::Key { pressed: false, .. }));
        if let Some(event @ Event::Key { key, .. }) = self.waiting.pop_front_if(|_| !has_typing) {
            // A letter that is a command goes with its key, and not into the box that it opens.
            let letter = self.waiting.pop_front_if(|next| is_letter_of(next, key));
            events.extend([event].into_iter().chain(letter));
            self.frames_to_wait = FRAMES_TO_SETTLE;
        }
        events
    }
}

fn is_typed(event: &Event) -> bool {
    use Event::*;
    matches!(event, Key { .. } | ModifiersChanged(_) | Text(_) | Ime(_) | Paste(_) | Cut | Copy)
}

fn may_move_focus(event: &Event, in_a_box: bool) -> bool {
    let Event::Key { key, pressed: true, modifiers, .. } = *event else { return false };
    match key {
        Key::Enter | Key::Tab | Key::Escape => true,
        Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight => modifiers.alt,
        _ => modifiers.command || !in_a_box,
    }
}

fn is_letter_of(event: &Event, key: Key) -> bool {
    let letter = if key == Key::Space { " " } else { key.symbol_or_name() };
    matches!(event, Event::Text(text) if text.eq_ignore_ascii_case(letter))
}
