//! Keeps a quick typist's keys in order. A form takes a few frames to open and take the focus, and what is
//! typed meanwhile would otherwise go to the box behind it, or nowhere.

use std::collections::VecDeque;
use std::num::NonZeroUsize;

use egui::{Context, Event, Id, Key, RawInput};

/// From a key or a click to the pass of the layout in which the box it opened can be typed in.
const PASSES_TO_SETTLE: u8 = 3;
/// In one frame: enough to catch up with a few shortcuts.
const MOST_PASSES: NonZeroUsize = NonZeroUsize::new(24).unwrap();

#[derive(Clone, Default)]
struct Hold;

/// Keeps what is typed waiting for as long as this is called in each frame.
pub fn hold(ctx: &Context) {
    ctx.data_mut(|data| data.insert_temp(Id::NULL, Hold));
}

#[derive(Default)]
pub struct TypeAhead {
    waiting: VecDeque<Event>,
    passes_to_wait: u8,
}

impl egui::Plugin for TypeAhead {
    fn debug_name(&self) -> &'static str {
        "type-ahead"
    }

    fn setup(&mut self, ctx: &Context) {
        ctx.options_mut(|options| options.max_passes = MOST_PASSES);
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        let held = ctx.data_mut(|data| data.remove_temp::<Hold>(Id::NULL)).is_some();
        self.passes_to_wait = if held { PASSES_TO_SETTLE } else { self.passes_to_wait.saturating_sub(1) };
        let mut behind_keys = self.waiting.iter().any(is_a_stroke);
        let waits = |event: &mut Event| match event {
            // Escape and the mouse can cancel the work that is being waited for.
            Event::Key { key: Key::Escape, .. } if held => false,
            Event::PointerButton { .. } | Event::PointerMoved(_) | Event::PointerGone => behind_keys && !held,
            _ if is_typed(event) => {
                behind_keys |= is_a_stroke(event);
                true
            }
            _ => false,
        };
        self.waiting.extend(input.events.extract_if(.., waits));
        if input.events.iter().any(ends_a_click) {
            self.passes_to_wait = PASSES_TO_SETTLE;
        }
        if self.passes_to_wait == 0 || !self.waiting.iter().any(is_a_stroke) {
            input.events.extend(self.next_pass(ctx.text_edit_focused()));
        }
    }

    fn on_end_pass(&mut self, ui: &mut egui::Ui) {
        // Long work is left the processor, and asks for a frame when it ends.
        let held = ui.ctx().data(|data| data.get_temp::<Hold>(Id::NULL).is_some());
        if !held && self.waiting.iter().any(is_a_stroke) {
            // Laying out is quick and drawing may not be, so the keys are caught up with unseen.
            ui.ctx().request_discard("keys are waiting");
        }
        if !held && !self.waiting.is_empty() {
            ui.ctx().request_repaint();
        }
    }
}

impl TypeAhead {
    /// All the plain typing that comes next, or else one key or click that may move the focus.
    fn next_pass(&mut self, in_a_box: bool) -> Vec<Event> {
        let plain = self.waiting.iter().take_while(|event| !may_move_focus(event, in_a_box)).count();
        let mut events: Vec<_> = self.waiting.drain(..plain).collect();
        let has_typing = events.iter().any(is_a_stroke);
        if let Some(event) = self.waiting.pop_front_if(|_| !has_typing) {
            // A letter that is a command goes with its key, and not into the box that it opens.
            let letter = self.waiting.pop_front_if(|next| is_letter_of(next, &event));
            events.extend([event].into_iter().chain(letter));
            self.passes_to_wait = PASSES_TO_SETTLE;
        }
        events
    }
}

fn is_typed(event: &Event) -> bool {
    use Event::*;
    matches!(event, Key { .. } | ModifiersChanged(_) | Text(_) | Ime(_) | Paste(_) | Cut | Copy)
}

/// As against letting a key go.
fn is_a_stroke(event: &Event) -> bool {
    !matches!(event, Event::ModifiersChanged(_) | Event::Key { pressed: false, .. })
}

fn ends_a_click(event: &Event) -> bool {
    matches!(event, Event::PointerButton { pressed: false, .. })
}

fn may_move_focus(event: &Event, in_a_box: bool) -> bool {
    let Event::Key { key, pressed: true, modifiers, .. } = *event else { return ends_a_click(event) };
    match key {
        Key::Enter | Key::Tab | Key::Escape => true,
        Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight => modifiers.alt,
        _ => modifiers.command || !in_a_box,
    }
}

fn is_letter_of(event: &Event, stroke: &Event) -> bool {
    let Event::Key { key, .. } = *stroke else { return false };
    let letter = if key == Key::Space { " " } else { key.symbol_or_name() };
    matches!(event, Event::Text(text) if text.eq_ignore_ascii_case(letter))
}
