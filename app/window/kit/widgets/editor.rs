//! A form that is laid out from the fields of one value, and writes to it as they are typed.

use egui::Ui;
use pricedesk_core::{Error, Result};

use super::complete::List;
use super::form;
use super::typed::{Control, Typed};

/// A typed value inside a larger one.
pub trait Slot {
    fn control(&self) -> Control;
    fn text(&self) -> String;
    fn set(&mut self, text: &str) -> Result<()>;
}

impl<T: Typed> Slot for T {
    fn control(&self) -> Control {
        T::control()
    }

    fn text(&self) -> String {
        self.write()
    }

    fn set(&mut self, text: &str) -> Result<()> {
        T::read(text).map(|value| *self = value)
    }
}

/// A field's label, and the way to it; `None` where this value has no such field.
pub type Access<T> = (&'static str, fn(&mut T) -> Option<&mut dyn Slot>);

/// Lists fields as `"Label" => path.to.field`.
macro_rules! fields {
    ($type:ty: $($label:literal => $($part:ident).+),+ $(,)?) => {{
        let all: Vec<$crate::window::kit::widgets::editor::Access<$type>> = vec![$(($label, |value| Some(&mut value.$($part).+))),+];
        all
    }};
}

/// A form over the fields of one value.
pub struct Editor<T> {
    value: T,
    fields: Vec<Bound<T>>,
    pub edited: bool,
    /// Whether the field with this label applies to the value as it now stands.
    applies: fn(&T, &str) -> bool,
    /// A field that reads, but cannot go with the others.
    pub clash: Option<(&'static str, Error)>,
}

struct Bound<T> {
    section: &'static str,
    access: Access<T>,
    control: Control,
    text: String,
    fault: Option<Error>,
}

impl<T> Editor<T> {
    pub fn new(value: T) -> Self {
        Self { value, fields: Vec::new(), edited: false, applies: |_, _| true, clash: None }
    }

    pub fn only_where(self, applies: fn(&T, &str) -> bool) -> Self {
        Self { applies, ..self }
    }

    /// For a field whose choices depend on the desk.
    pub fn control(mut self, label: &str, control: Control) -> Self {
        if let Some(field) = self.fields.iter_mut().find(|field| field.access.0 == label) {
            field.control = control;
        }
        self
    }

    /// As if it had been typed.
    pub fn set(&mut self, label: &str, text: String) {
        if let Some(field) = self.fields.iter_mut().find(|field| field.access.0 == label) {
            field.fault = field.access.1(&mut self.value).and_then(|slot| slot.set(&text).err());
            field.text = text;
        }
    }

    pub fn section_of(&self, label: &str) -> Option<&'static str> {
        self.fields.iter().find(|field| field.access.0 == label).map(|field| field.section)
    }

    pub fn section(mut self, section: &'static str, fields: impl IntoIterator<Item = Access<T>>) -> Self {
        for access in fields {
            let Some(slot) = access.1(&mut self.value) else { continue };
            self.fields.push(Bound {
                section,
                access,
                control: slot.control(),
                text: slot.text(),
                fault: None,
            });
        }
        self
    }

    /// Has the fields of these labels complete from their lists.
    pub fn completing(mut self, lists: &[(&str, List)]) -> Self {
        for field in &mut self.fields {
            if let Some(&(_, list)) = lists.iter().find(|(label, _)| *label == field.access.0) {
                field.control = field.control.clone().completing(list);
            }
        }
        self
    }

    pub fn sections(&self) -> Vec<&'static str> {
        let mut sections: Vec<_> = self.fields.iter().map(|field| field.section).collect();
        sections.dedup();
        sections
    }

    /// Two fields abreast; a table has the whole width.
    pub fn show(&mut self, ui: &mut Ui, section: &str) {
        let (value, edited) = (&mut self.value, &mut self.edited);
        let mut fields: Vec<_> = self.fields.iter_mut().filter(|field| field.section == section).collect();
        fields.retain(|field| field.fault.is_some() || (self.applies)(value, field.access.0));
        let mut show = |ui: &mut Ui, bound: &mut Bound<T>| {
            let clash =
                self.clash.as_ref().filter(|(label, _)| *label == bound.access.0).map(|(_, clash)| clash);
            if form::field(
                ui,
                bound.access.0,
                &bound.control,
                &mut bound.text,
                bound.fault.as_ref().or(clash),
            ) {
                *edited = true;
                bound.fault = bound.access.1(value).and_then(|slot| slot.set(&bound.text).err());
            }
        };
        let shape = |field: &Bound<T>| match &field.control {
            Control::Rows(columns) if columns.len() > 2 => 2,
            Control::Tick => 1,
            _ => 0,
        };
        for run in fields.chunk_by_mut(|a, b| shape(a) == shape(b)) {
            let abreast = if shape(run[0]) == 2 { 1 } else { 2 };
            for line in run.chunks_mut(abreast) {
                ui.columns(abreast, |uis| {
                    for (ui, field) in uis.iter_mut().zip(line) {
                        show(ui, field);
                    }
                });
            }
        }
    }

    /// Each field's label and its value as a person would read it.
    pub fn in_words(&self) -> Vec<(&'static str, String)> {
        let words = |field: &Bound<T>| match &field.control {
            Control::Choice(choices) => choices
                .iter()
                .find(|(key, _)| *key == field.text)
                .map_or(String::new(), |(_, label)| label.clone()),
            Control::Tick if field.text.is_empty() => "no".into(),
            _ if field.text.is_empty() => "empty".into(),
            _ => field.text.trim_end().replace('\t', " ").replace('\n', ", "),
        };
        self.fields.iter().map(|field| (field.access.0, words(field))).collect()
    }

    /// The value, once every field reads.
    pub fn value(&self) -> Result<&T> {
        match self.fields.iter().find_map(|field| Some((field.access.0, field.fault.as_ref()?))) {
            Some((label, fault)) => Err(Error::new(format!("{label}: {}", fault.cause()), fault.remedy())),
            None => Ok(&self.value),
        }
    }
}

pub(crate) use fields;
