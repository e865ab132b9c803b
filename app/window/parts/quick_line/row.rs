//! A point as a row of parts, and the numbered choices that correct one or answer a question.

use std::ops::Range;

use egui::text::{LayoutJob, TextFormat};
use egui::{Button, Event, Key, Response, RichText, Stroke, Ui, vec2};
use pricedesk_core::intake::{Choice, Found, Part, Reader, Topic};
use pricedesk_core::point::Field;

use crate::window::kit::theme::{self, SMALL, Tone, colors};
use crate::window::kit::widgets::{Widgets, cut_short, scroll_area};

const DIGITS: [Key; 9] =
    [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num8, Key::Num9];
const LONGEST_CHIP: usize = 60;

pub enum Picked {
    Choice(Choice),
    /// These bytes of the line are to be typed afresh.
    Retype(Range<usize>),
}

/// When a digit picks one of some numbered choices.
#[derive(Clone, Copy, PartialEq)]
pub enum Digits {
    Plain,
    /// A plain digit would be part of what is being typed.
    WithAlt,
    Never,
}

fn chip(ui: &mut Ui, text: &str, tone: Tone, is_open: bool) -> Response {
    let colors = colors(ui);
    let shown = cut_short(text, LONGEST_CHIP);
    let fill = if tone == Tone::Quiet { colors.page } else { colors.tint(tone) };
    let stroke = match tone {
        _ if is_open => Stroke::new(1.5, colors.ink(Tone::Accent)),
        Tone::Quiet => Stroke::new(1.0, colors.line),
        _ => Stroke::NONE,
    };
    let button = Button::new(RichText::new(&shown).size(SMALL).color(colors.ink(tone)));
    let button = button.fill(fill).stroke(stroke).corner_radius(11).min_size(vec2(0.0, 22.0));
    let response = ui.add(button.wrap_mode(egui::TextWrapMode::Extend));
    if shown == text { response } else { response.on_hover_text(text) }
}

/// Sets a wrapping row out for chips.
pub fn row<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.scope(|ui| {
        let spacing = ui.spacing_mut();
        spacing.item_spacing = vec2(5.0, 4.0);
        spacing.button_padding = vec2(9.0, 2.0);
        spacing.interact_size.y = 22.0;
        ui.horizontal_wrapped(contents).inner
    })
    .inner
}

/// Shows the parts that are `wanted`, and gives the one that Tab or a click has just reached.
pub fn parts(
    ui: &mut Ui,
    found: &Found,
    open: Option<Topic>,
    wanted: impl Fn(&Part) -> bool,
) -> Option<Topic> {
    let in_doubt = found.question().map(|query| query.topic);
    let mut reached = None;
    for part in found.parts.iter().filter(|part| wanted(part)) {
        let (text, tone) = match part.topic {
            topic if Some(topic) == in_doubt => (format!("{}?", part.text), Tone::Caution),
            Topic::Product => (part.text.clone(), Tone::Accent),
            Topic::Field(Field::Note) => (part.text.clone(), Tone::Quiet),
            _ => (part.text.clone(), Tone::Plain),
        };
        let response = chip(ui, &text, tone, open == Some(part.topic));
        if response.clicked() {
            response.request_focus();
        }
        if response.clicked() || response.has_focus() {
            reached = Some(part.topic);
        }
    }
    reached
}

/// The other readings of a part. `can_retype` is for a line that is being typed.
pub fn others(ui: &mut Ui, part: &Part, reader: &Reader, can_retype: bool) -> Option<Picked> {
    ui.note("Instead:");
    let chosen = choices(ui, part.topic, &part.others, reader, Digits::Plain).map(Picked::Choice);
    let span = part.span.clone().filter(|_| can_retype);
    let retype = span.filter(|_| zero(ui, "Retype it", Digits::Plain));
    chosen.or(retype.map(Picked::Retype))
}

/// Numbered choices, and for a price or a source the list of all the rest.
pub fn choices(
    ui: &mut Ui,
    topic: Topic,
    choices: &[Choice],
    reader: &Reader,
    digits: Digits,
) -> Option<Choice> {
    let mut chosen = None;
    for (index, choice) in choices.iter().enumerate() {
        let key = DIGITS.get(index).filter(|_| digits != Digits::Never);
        let button = numbered(ui, key.map(|_| index + 1), &choice.label);
        if button.clicked() || key.is_some_and(|key| takes_digit(ui, *key, digits)) {
            chosen = Some(choice.clone());
        }
    }
    let prices =
        || reader.prices().into_iter().map(|rules| (rules.name.clone(), Choice::price(rules))).collect();
    let firms =
        || reader.firms().names().iter().map(|firm| (firm.to_string(), Choice::source(firm))).collect();
    chosen.or(match topic {
        Topic::Product | Topic::Words(_) => list(ui, "Another price…", prices),
        Topic::Field(Field::Source) if !reader.firms().names().is_empty() => list(ui, "Another firm…", firms),
        _ => None,
    })
}

/// Whether the choice that `0` takes has been made.
pub fn zero(ui: &mut Ui, label: &str, digits: Digits) -> bool {
    numbered(ui, (digits != Digits::Never).then_some(0), label).clicked()
        || takes_digit(ui, Key::Num0, digits)
}

/// Its digit is set apart, as the label may be a figure too. Tab passes over it, since the digit reaches it.
fn numbered(ui: &mut Ui, digit: Option<usize>, label: &str) -> Response {
    let colors = colors(ui);
    let mut text = LayoutJob::default();
    if let Some(digit) = digit {
        text.append(
            &format!("{digit} "),
            0.0,
            TextFormat::simple(theme::strong(SMALL), colors.ink(Tone::Accent)),
        );
    }
    let gap = if digit.is_some() { 5.0 } else { 0.0 };
    text.append(label, gap, TextFormat::simple(theme::regular(SMALL), colors.ink(Tone::Plain)));
    ui.add(Button::new(text).sense(egui::Sense::CLICK).wrap_mode(egui::TextWrapMode::Extend))
}

/// A button that opens a list.
pub fn list<T>(ui: &mut Ui, label: &str, items: impl FnOnce() -> Vec<(String, T)>) -> Option<T> {
    let mut chosen = None;
    ui.menu_button(RichText::new(label).size(SMALL), |ui| {
        scroll_area().max_height(320.0).show(ui, |ui| {
            for (label, item) in items() {
                if ui.button(label).clicked() {
                    chosen = Some(item);
                }
            }
        });
    });
    chosen
}

/// Takes the key with the digit that it would type.
fn takes_digit(ui: &Ui, digit: Key, digits: Digits) -> bool {
    let is_wanted = |event: &Event| match event {
        // Some keyboards give their digits only with Shift.
        Event::Key { key, physical_key, pressed: true, modifiers, .. } => {
            (*key == digit || *physical_key == Some(digit))
                && !modifiers.command
                && (modifiers.alt || digits == Digits::Plain)
        }
        _ => false,
    };
    digits != Digits::Never
        && ui.input_mut(|input| {
            let is_pressed = input.events.iter().any(is_wanted);
            input
                .events
                .retain(|event| !is_pressed || !(is_wanted(event) || matches!(event, Event::Text(_))));
            is_pressed
        })
}

/// The place of the choice whose digit has been pressed, for a caller that must know before it draws.
pub fn digit_pressed(ui: &Ui, count: usize, digits: Digits) -> Option<usize> {
    DIGITS.iter().take(count).position(|key| takes_digit(ui, *key, digits))
}
