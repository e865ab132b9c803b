//! A text box that offers the known names as one is typed. What is typed stands unless an offer is taken.

use std::sync::Arc;

use egui::{Area, Button, Context, Frame, Id, Key, Modifiers, Order, Rect, Response, Ui, vec2};

use super::text_box;
use crate::window::kit::search;

const MOST_SHOWN: usize = 7;
const LEAST_WIDTH: f32 = 300.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum List {
    Firms,
    Prices,
    /// Series and rates, and prices too.
    Series,
    Cities,
    /// The common ones; any other currency can be typed.
    Units,
}

#[derive(Clone)]
pub struct Known {
    /// What goes into the box.
    pub name: String,
    /// Shown beside it, and searched too.
    pub detail: String,
}

impl List {
    /// Gives every box that completes from this list its names.
    pub fn fill(self, ctx: &Context, names: Vec<Known>) {
        ctx.data_mut(|data| data.insert_temp(Id::unique(self), Arc::new(names)));
    }

    /// The closest first.
    fn offers(self, ctx: &Context, typed: &str) -> Vec<Known> {
        let all: Arc<Vec<Known>> = ctx.data(|data| data.get_temp(Id::unique(self))).unwrap_or_default();
        let rank = |known: &Known| search::fit(typed, &[&known.name, &known.detail], "");
        let mut fits: Vec<_> = all.iter().filter_map(|known| Some((rank(known)?, known))).collect();
        fits.sort_by_key(|(fit, _)| *fit);
        fits.into_iter().take(MOST_SHOWN).map(|(_, known)| known.clone()).collect()
    }
}

/// The list under a box, while it is open.
#[derive(Clone)]
struct Dropped {
    offers: Vec<Known>,
    chosen: Option<usize>,
    place: Rect,
}

/// The arrows choose an offer, Enter or Tab takes it, and Escape shuts the list.
pub fn line(ui: &mut Ui, name: &str, list: List, hint: &str, text: &mut String) -> Response {
    let id = ui.scope_id().with(name);
    let key = id.with("offers");
    let pressed = |ui: &Ui, key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    let mut dropped: Option<Dropped> = ui.data(|data| data.get_temp(key));
    let mut taken = None;
    if let Some(open) = &dropped {
        taken =
            open.chosen.filter(|_| pressed(ui, Key::Enter) || ui.input(|input| input.key_pressed(Key::Tab)));
        if pressed(ui, Key::Escape) {
            ui.memory_mut(|memory| memory.request_focus(id));
            dropped = None;
        }
    }
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let [up, down] = [Key::ArrowUp, Key::ArrowDown].map(|key| {
        if has_focus { ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) } else { 0 }
    });

    let mut response = ui.add(text_box(text).id(id).hint_text(hint));
    if taken.is_none() && (response.changed() || (dropped.is_none() && down > 0)) {
        let mut offers = list.offers(ui.ctx(), text);
        offers.retain(|offer| offer.name != *text);
        dropped = (!offers.is_empty()).then_some(Dropped { offers, chosen: None, place: Rect::NOTHING });
    }
    if let Some(open) = &mut dropped {
        // After the letters, which a quick typist's arrow shares a frame with.
        let passed = open.chosen.map_or(0, |at| at + 1);
        open.chosen = (passed + down).min(open.offers.len()).checked_sub(up + 1);
        if let Some(clicked) = open.show(ui.ctx(), key, response.rect) {
            response.request_focus();
            taken = Some(clicked);
        }
        if let Some(at) = taken {
            text.clone_from(&open.offers[at].name);
            // Forgetting the box's state puts its cursor at the end.
            ui.data_mut(|data| data.remove::<egui::text_edit::TextEditState>(id));
            response.mark_changed();
        }
    }
    // Pressing on an offer takes the focus from the box before it is a click.
    let is_pressed = |open: &Dropped| {
        ui.input(|input| input.pointer.press_origin()).is_some_and(|origin| open.place.contains(origin))
    };
    match dropped.filter(|open| taken.is_none() && (response.has_focus() || is_pressed(open))) {
        Some(open) => ui.data_mut(|data| {
            data.insert_temp(key, open);
        }),
        None => ui.data_mut(|data| data.remove::<Dropped>(key)),
    }
    response
}

impl Dropped {
    /// Returns an offer that was clicked.
    fn show(&mut self, ctx: &Context, id: Id, under: Rect) -> Option<usize> {
        let area = Area::new(id).order(Order::Foreground).fixed_pos(under.left_bottom() + vec2(0.0, 2.0));
        let mut clicked = None;
        let shown = area.show(ctx, |ui| {
            Frame::menu(ui.style()).show(ui, |ui| {
                ui.set_width(under.width().max(LEAST_WIDTH) - 14.0);
                ui.spacing_mut().item_spacing.y = 1.0;
                for (at, offer) in self.offers.iter().enumerate() {
                    let line =
                        Button::selectable(self.chosen == Some(at), &offer.name).shortcut_text(&offer.detail);
                    // Out of the tab order, so that Tab goes on to the next field.
                    let line =
                        line.sense(egui::Sense::CLICK).truncate().min_size(vec2(ui.available_width(), 24.0));
                    if ui.add(line).clicked() {
                        clicked = Some(at);
                    }
                }
            });
        });
        self.place = shown.response.rect;
        clicked
    }
}
