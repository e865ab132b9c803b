//! Form fields. A wrong value is marked on its field, and what was typed is kept.

use std::marker::PhantomData;

use egui::text::{CCursor, CCursorRange};
use egui::{ComboBox, Context, Id, Margin, Response, TextEdit, Ui};
use pricedesk_core::{Error, Result};

use super::Widgets;
use super::complete::{self, List};
use super::table::Cell;
pub use super::text_box;
use super::typed::{Control, Typed};
use crate::window::kit::theme::{RADIUS, Tone, colors};

/// The button that removes a line of a small table, with its gap.
const REMOVE_WIDTH: f32 = 38.0;
/// The margins and the arrow of a drop-down box.
const AROUND_A_CHOICE: f32 = 42.0;

/// Which text box takes the keyboard on the next frame.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Focus {
    #[default]
    Unchanged,
    FirstField,
    FirstFault,
}

impl Focus {
    pub fn ask(self, ctx: &Context) {
        ctx.data_mut(|data| data.insert_temp(Id::NULL, self));
    }

    pub fn asked(ctx: &Context) -> Self {
        ctx.data(|data| data.get_temp(Id::NULL)).unwrap_or_default()
    }
}

/// Whether to give a box the focus that it `wants` now. Behind a dialog, even one just closed, it would be lost.
pub fn takes_focus(ui: &Ui, wants: &mut bool) -> bool {
    ui.memory(|memory| memory.top_modal_layer().is_none()) && !ui.is_sizing_pass() && std::mem::take(wants)
}

/// Selects these characters of a text box; an empty range only places the cursor.
pub fn put_cursor(ctx: &Context, text_box: Id, selection: std::ops::Range<usize>) {
    let mut state = TextEdit::load_state(ctx, text_box).unwrap_or_default();
    let range = CCursorRange::two(CCursor::new(selection.start), CCursor::new(selection.end));
    state.cursor.set_char_range(Some(range));
    state.store(ctx, text_box);
}

/// A box that narrows a list.
pub fn search(ui: &mut Ui, text: &mut String, name: &'static str, width: f32) -> Response {
    let response = ui.add(text_box(text).hint_text(name).desired_width(width));
    name_input(&response, name);
    response
}

pub fn name_input(response: &Response, name: &str) {
    response.ctx.accesskit_node_builder(response.id, |node| node.set_label(name));
}

/// True when the text changed.
pub fn field(ui: &mut Ui, label: &str, control: &Control, text: &mut String, fault: Option<&Error>) -> bool {
    let shown = ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        if !matches!(control, Control::Tick) {
            ui.note(label);
        }
        let changed = ui.push_id(label, |ui| input(ui, label, control, text, fault.is_some())).inner;
        if let Some(fault) = fault {
            ui.small_text(fault, Tone::Bad);
        }
        changed
    });
    shown.inner
}

/// A column of a row of fields.
pub fn sized(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width(width);
        contents(ui);
    });
}

/// The control alone.
pub fn input(ui: &mut Ui, name: &str, control: &Control, text: &mut String, faulty: bool) -> bool {
    let response = match control {
        Control::Line(hint) => ui.add(text_box(text).hint_text(*hint)),
        Control::Known(list, hint) => complete::line(ui, name, *list, hint, text),
        Control::Secret => ui.add(text_box(text).password(true)),
        Control::Paragraph => {
            ui.add(TextEdit::multiline(text).margin(Margin::symmetric(8, 5)).desired_width(f32::INFINITY))
        }
        Control::Tick => {
            let mut ticked = !text.is_empty();
            let changed = ui.checkbox(&mut ticked, name).changed();
            *text = ticked.write();
            return changed;
        }
        Control::Choice(choices) => return choose(ui, name, choices, text),
        Control::Rows(columns) => return rows(ui, name, columns, text),
    };
    name_input(&response, name);
    if faulty {
        ui.painter().rect_stroke(
            response.rect,
            RADIUS,
            (1.5, colors(ui).ink(Tone::Bad)),
            egui::StrokeKind::Inside,
        );
    }
    let asked = Focus::asked(ui.ctx());
    if !ui.is_sizing_pass() && (asked == Focus::FirstField || (asked == Focus::FirstFault && faulty)) {
        response.request_focus();
        Focus::Unchanged.ask(ui.ctx());
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response.changed()
}

fn choose(ui: &mut Ui, name: &str, choices: &[(String, String)], text: &mut String) -> bool {
    let current = choices.iter().position(|(key, _)| key == text);
    let label = current
        .map_or(if text.is_empty() { "Choose…" } else { text.as_str() }, |at| choices[at].1.as_str());
    let mut chosen = None;
    // As tall as a text box, so that fields line up.
    ui.spacing_mut().interact_size.y = 26.0;
    let combo = ComboBox::from_id_salt(name)
        .width(ui.available_width())
        .truncate()
        .icon(chevron)
        .selected_text(label)
        .show_ui(ui, |ui| {
            for (at, (_, label)) in choices.iter().enumerate() {
                if ui.choice(label, current == Some(at)).clicked() {
                    chosen = Some(at);
                    ui.close();
                }
            }
        });
    name_input(&combo.response, name);
    if Cell::plain(label).width(ui) > combo.response.rect.width() - AROUND_A_CHOICE {
        combo.response.clone().on_hover_text(label);
    }
    if combo.response.has_focus() {
        // The arrows and a first letter choose without opening the list, as in a native one.
        let filter = egui::EventFilter { vertical_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(combo.response.id, filter));
        let mut after = (0..choices.len()).cycle().skip(current.map_or(0, |at| at + 1)).take(choices.len());
        chosen = chosen.or(ui.input(|input| {
            input.events.iter().find_map(|event| match event {
                egui::Event::Key { key: egui::Key::ArrowDown, pressed: true, .. } => after.next(),
                egui::Event::Key { key: egui::Key::ArrowUp, pressed: true, .. } => current?.checked_sub(1),
                egui::Event::Text(letter) => {
                    after.find(|&at| choices[at].1.to_lowercase().starts_with(&letter.to_lowercase()))
                }
                _ => None,
            })
        }));
    }
    if let Some(at) = chosen {
        text.clone_from(&choices[at].0);
    }
    chosen.is_some()
}

fn chevron(ui: &Ui, rect: egui::Rect, _: &egui::style::WidgetVisuals, _: bool) {
    let corners = [(-4.0, -2.0), (0.0, 2.0), (4.0, -2.0)].map(|offset| rect.center() + offset.into());
    ui.painter().line(corners.to_vec(), (1.4, colors(ui).ink(Tone::Quiet)));
}

fn rows(ui: &mut Ui, name: &str, columns: &[(&'static str, Control)], text: &mut String) -> bool {
    let cells = |line: &str| {
        line.split('\t').chain(std::iter::repeat("")).take(columns.len()).map(String::from).collect()
    };
    let mut lines: Vec<Vec<String>> = text.lines().map(cells).collect();
    let mut changed = false;
    let mut removed = None;
    // A filled line hides its hints.
    if columns.len() > 2 && !lines.is_empty() {
        let headings = |ui: &mut Ui| {
            ui.columns(columns.len(), |uis| {
                for (ui, (heading, _)) in uis.iter_mut().zip(columns) {
                    ui.note(heading);
                }
            })
        };
        ui.split_row(|ui| ui.add_space(REMOVE_WIDTH), headings);
    }
    for (at, line) in lines.iter_mut().enumerate() {
        ui.push_id(at, |ui| {
            let remove = |ui: &mut Ui| {
                let button = ui.button("×").on_hover_text("Remove this line");
                name_input(&button, &format!("Remove line {} of {name}", at + 1));
                removed = removed.or(button.clicked().then_some(at));
            };
            ui.split_row(remove, |ui| {
                ui.columns(columns.len(), |uis| {
                    for ((ui, cell), (heading, control)) in uis.iter_mut().zip(line).zip(columns) {
                        let hinted = if let (Control::Line(_), false) = (control, heading.is_empty()) {
                            &Control::Line(heading)
                        } else {
                            control
                        };
                        changed |= input(ui, &format!("{name} {} {heading}", at + 1), hinted, cell, false);
                    }
                });
            });
        });
    }
    if let Some(at) = removed {
        lines.remove(at);
        changed = true;
    }
    let add = ui.horizontal(|ui| ui.button("Add a line")).inner;
    name_input(&add, &format!("Add a line to {name}"));
    if add.clicked() {
        let first = |control: &Control| {
            if let Control::Choice(all) = control { all.first().map(|(key, _)| key.clone()) } else { None }
        };
        lines.push(columns.iter().map(|(_, control)| first(control).unwrap_or_default()).collect());
        changed = true;
    }
    if changed {
        *text = lines
            .iter()
            .map(|line| {
                line.iter().map(|cell| cell.replace(['\t', '\n'], " ")).collect::<Vec<_>>().join("\t") + "\n"
            })
            .collect();
    }
    changed
}

/// One typed value.
pub struct Input<T> {
    label: String,
    control: Control,
    pub text: String,
    fault: Option<Error>,
    value: PhantomData<fn() -> T>,
}

impl<T: Typed> Input<T> {
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            control: T::control(),
            text: String::new(),
            fault: None,
            value: PhantomData,
        }
    }

    pub fn with(label: impl Into<String>, value: &T) -> Self {
        Self { text: value.write(), ..Self::new(label) }
    }

    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    pub fn completing(self, list: List) -> Self {
        Self { control: self.control.completing(list), ..self }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        if field(ui, &self.label, &self.control, &mut self.text, self.fault.as_ref()) {
            self.fault = None;
        }
    }

    /// On one line with `other`.
    pub fn show_beside(&mut self, ui: &mut Ui, other: &mut Input<impl Typed>) {
        ui.columns_const(|[left, right]| {
            self.show(left);
            other.show(right);
        });
    }

    /// With a control that depends on another field.
    pub fn show_as(&mut self, ui: &mut Ui, control: &Control) {
        if field(ui, &self.label, control, &mut self.text, self.fault.as_ref()) {
            self.fault = None;
        }
    }

    /// Without its label, under a column's heading.
    pub fn show_in_a_row(&mut self, ui: &mut Ui) {
        ui.vertical(|ui| {
            if input(ui, &self.label, &self.control, &mut self.text, self.fault.is_some()) {
                self.fault = None;
            }
            if let Some(fault) = &self.fault {
                ui.small_text(fault, Tone::Bad);
            }
        });
    }

    pub fn set(&mut self, value: &T) {
        self.text = value.write();
        self.fault = None;
    }

    /// What is there so far, without complaint.
    pub fn peek(&self) -> Option<T> {
        T::read(&self.text).ok()
    }

    /// The value, or else its field marked.
    pub fn value(&mut self) -> Result<T> {
        T::read(&self.text).map_err(|error| self.mark(error))
    }

    /// The value, if it was typed the same way `again`.
    pub fn confirmed_by(&mut self, again: &mut Self) -> Result<T> {
        if self.text != again.text {
            return Err(again.mark(Error::new("The two differ.", "Type it again.")));
        }
        self.value()
    }

    pub fn mark(&mut self, error: Error) -> Error {
        self.fault = Some(error);
        marked()
    }
}

impl Input<String> {
    /// The text, or else its field marked as blank.
    pub fn needed(&mut self) -> Result<String> {
        let text = self.value()?;
        if text.is_empty() { Err(self.mark(Error::new("This is needed.", "Fill it in."))) } else { Ok(text) }
    }
}

pub fn marked() -> Error {
    Error::new("Nothing has been done yet.", "See the marked field.")
}
