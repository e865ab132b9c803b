//! The prices and series that the one on show is set against.

use std::sync::Arc;

use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::values::{Name, Unit};

use super::chart::{Overlay, PENS};
use super::lists::Listed;
use crate::window::kit::search;
use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, form};
use crate::window::seat::Seat;

/// The others, the unit that they are brought into, and the desk's edition.
type Asked = (Vec<(Name, String)>, Option<Unit>, i64);

#[derive(Default)]
pub struct Comparing {
    /// Each with its label.
    others: Vec<(Name, String)>,
    /// Over the first of the others.
    as_a_spread: bool,
    search: String,
    overlays: Memo<Asked, Vec<Overlay>>,
}

impl Comparing {
    pub fn forget(&mut self, name: &Name) {
        self.others.retain(|(other, _)| other != name);
    }

    pub fn is_a_spread(&self) -> bool {
        self.as_a_spread && !self.others.is_empty()
    }

    pub fn overlays(&mut self, seat: &Seat, unit: Option<Unit>) -> Result<Arc<Vec<Overlay>>> {
        let read = |(name, label): &(Name, String)| {
            Ok(Overlay { label: label.clone(), history: seat.desk.history_beside(name, unit)? })
        };
        self.overlays
            .get((self.others.clone(), unit, seat.facts.edition), || self.others.iter().map(read).collect())
    }

    pub fn menu(&mut self, ui: &mut Ui, shown: &Name, all: &[Listed]) {
        let config = egui::containers::menu::MenuConfig::new()
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        egui::containers::menu::MenuButton::new("Compare with…").config(config).ui(ui, |ui| {
            ui.set_width(400.0);
            let search = form::search(ui, &mut self.search, "Find one to compare with", f32::INFINITY);
            let entered = search.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) {
                search.request_focus();
            }
            let is_new = |listed: &&Listed| {
                listed.name != *shown && self.others.iter().all(|(name, _)| *name != listed.name)
            };
            let fit = |listed: &Listed| {
                search::fit(&self.search, &[&listed.title, &listed.short, listed.name.as_str()], "")
            };
            let mut found: Vec<_> =
                all.iter().filter(is_new).filter_map(|listed| Some((fit(listed)?, listed))).collect();
            found.sort_by_key(|(fit, _)| *fit);
            let mut chosen = found.first().filter(|_| entered).map(|&(_, first)| first);
            egui::ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
                for &(_, listed) in &found {
                    if ui.entry(&listed.short, (listed.code(), Tone::Quiet), "", false) {
                        chosen = Some(listed);
                    }
                }
            });
            if let Some(chosen) = chosen {
                self.others.truncate(PENS.len() - 1);
                self.others.push((chosen.name.clone(), chosen.short.clone()));
                self.search.clear();
                ui.close();
            }
        });
    }

    /// The chart's key. A click on an entry takes it off.
    pub fn key(&mut self, ui: &mut Ui, overlays: &[Overlay]) {
        let Some((_, first)) = self.others.first() else { return };
        let spread = format!("Spread over {first}");
        ui.horizontal_wrapped(|ui| {
            ui.tabs(&mut self.as_a_spread, &[(false, "Levels"), (true, &spread)]);
            let mut pens = PENS.into_iter();
            self.others.retain(|(_, label)| {
                let Some((tone, _, dashes)) = pens.next() else { return false };
                let pill = ui.pill(&format!("{dashes}  {label}  ×"), tone, false);
                form::name_input(&pill, &format!("Stop comparing with {label}"));
                !pill.clicked()
            });
        });
        for overlay in overlays.iter().filter(|overlay| overlay.history.days.is_empty()) {
            let text = format!(
                "{} cannot be shown in this unit: it needs a rate, or another measure.",
                overlay.label
            );
            ui.small_text(text, Tone::Caution);
        }
    }
}
