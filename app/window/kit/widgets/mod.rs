//! The small parts that every screen is made of.

pub mod chart;
pub mod clipboard;
pub mod complete;
pub mod editor;
pub mod form;
pub mod spark;
pub mod table;
pub mod typed;

use std::collections::BTreeSet;

use egui::accesskit::Role;
use egui::{
    Align, Area, Button, CentralPanel, Frame, Id, Label, Layout, Margin, Order, Panel, Popup, Response,
    RichText, ScrollArea, Sense, Stroke, TextEdit, Ui, UiBuilder, WidgetInfo, vec2,
};
use pricedesk_core::values::Instant;
use pricedesk_core::{Error, Result};

use super::theme::{self, BODY, HEADING, RADIUS, SMALL, Tone, colors};

pub trait Widgets {
    fn ui(&mut self) -> &mut Ui;

    fn text(&mut self, text: impl ToString, tone: Tone) {
        let ui = self.ui();
        ui.label(RichText::new(text.to_string()).color(colors(ui).ink(tone)));
    }

    fn plain(&mut self, text: impl ToString) {
        self.text(text, Tone::Plain);
    }

    fn note(&mut self, text: impl ToString) {
        self.small_text(text, Tone::Quiet);
    }

    fn small_text(&mut self, text: impl ToString, tone: Tone) {
        let ui = self.ui();
        ui.label(RichText::new(text.to_string()).size(SMALL).color(colors(ui).ink(tone)));
    }

    fn bold(&mut self, text: impl ToString) {
        self.ui().label(RichText::new(text.to_string()).font(theme::strong(BODY)));
    }

    /// The heading of a group within a panel.
    fn caption(&mut self, text: impl ToString) {
        let ui = self.ui();
        ui.add_space(6.0);
        ui.label(
            RichText::new(text.to_string()).font(theme::strong(SMALL)).color(colors(ui).ink(Tone::Quiet)),
        );
    }

    /// A screen's title, with its actions laid out from the right.
    fn title(&mut self, title: &str, detail: &str, actions: impl FnOnce(&mut Ui)) {
        let ui = self.ui();
        ui.split_row(actions, |ui| {
            ui.add(Label::new(RichText::new(title).font(theme::strong(HEADING))).wrap());
        });
        if !detail.is_empty() {
            ui.add_space(-4.0);
            ui.text(detail, Tone::Quiet);
        }
    }

    /// `right` is laid out first, from the right; `left` has what remains.
    fn split_row(&mut self, right: impl FnOnce(&mut Ui), left: impl FnOnce(&mut Ui)) {
        self.ui().horizontal_top(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                right(ui);
                ui.with_layout(Layout::top_down(Align::Min), left);
            });
        });
    }

    /// A label, and its figure against the right edge.
    fn figure(&mut self, label: impl ToString, value: impl ToString) {
        self.split_row(|ui| ui.bold(value), |ui| ui.text(label, Tone::Plain));
    }

    fn card<R>(&mut self, contents: impl FnOnce(&mut Ui) -> R) -> R {
        card(self.ui(), 12, contents)
    }

    /// A card in a narrow panel.
    fn tight_card<R>(&mut self, contents: impl FnOnce(&mut Ui) -> R) -> R {
        card(self.ui(), 8, contents)
    }

    /// A card of one line, laid out from the right.
    fn strip(&mut self, contents: impl FnOnce(&mut Ui)) {
        self.tight_card(|ui| {
            let size = vec2(ui.available_width(), 28.0);
            ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), contents);
        });
    }

    fn tinted<R>(&mut self, tone: Tone, contents: impl FnOnce(&mut Ui) -> R) -> R {
        let ui = self.ui();
        let frame = Frame::new().fill(colors(ui).tint(tone)).corner_radius(RADIUS);
        full_width(ui, frame.inner_margin(Margin::symmetric(10, 7)), contents)
    }

    fn banner(&mut self, text: impl ToString, tone: Tone) {
        self.tinted(tone, |ui| ui.text(text, if tone == Tone::Quiet { Tone::Plain } else { tone }));
    }

    /// What happened, and what to do.
    fn failure(&mut self, error: &Error) {
        self.banner(format!("{} {}", error.cause().trim_end(), error.remedy()), Tone::Bad);
    }

    /// The value, or else its error shown in place.
    fn or_failure<T>(&mut self, result: Result<T>) -> Option<T> {
        result.inspect_err(|error| self.failure(error)).ok()
    }

    /// A button that says why, when it cannot be pressed.
    fn action(&mut self, label: &str, allowed: &Result<()>) -> bool {
        press(self.ui(), Button::new(label), allowed)
    }

    /// The one next thing to do.
    fn primary(&mut self, label: &str, allowed: &Result<()>) -> bool {
        let ui = self.ui();
        let colors = colors(ui);
        let text = RichText::new(label).font(theme::strong(BODY));
        let (ink, fill) = if allowed.is_ok() {
            (colors.on_button, colors.button)
        } else {
            (colors.ink(Tone::Plain), colors.border)
        };
        press(ui, Button::new(text.color(ink)).fill(fill), allowed)
    }

    /// Says how to fill a screen that has nothing to show.
    fn empty(&mut self, title: &str, how: &str) {
        self.ui().vertical_centered(|ui| {
            ui.add_space((ui.available_height() * 0.2).clamp(12.0, 120.0));
            ui.set_max_width(ui.available_width().min(440.0));
            ui.bold(title);
            ui.text(how, Tone::Quiet);
            ui.add_space(6.0);
        });
    }

    /// One of several choices, shown side by side.
    fn choice(&mut self, label: &str, chosen: bool) -> Response {
        self.ui().add(Button::selectable(chosen, label))
    }

    /// A tick box for whether `item` is in the `set`.
    fn tick_in<T: Ord + Clone>(&mut self, set: &mut BTreeSet<T>, item: &T, label: &str) {
        let mut is_ticked = set.contains(item);
        self.ui().checkbox(&mut is_ticked, label);
        if is_ticked {
            set.insert(item.clone());
        } else {
            set.remove(item);
        }
    }

    /// One of several filters.
    fn pill(&mut self, label: &str, tone: Tone, chosen: bool) -> Response {
        let ui = self.ui();
        let colors = colors(ui);
        let tone = if chosen && tone == Tone::Plain { Tone::Accent } else { tone };
        let font = if chosen { theme::strong(SMALL) } else { theme::regular(SMALL) };
        let fill = colors.tint(if tone == Tone::Plain { Tone::Quiet } else { tone });
        let outline = Stroke::new(1.0, if chosen { colors.ink(tone) } else { fill });
        let text = RichText::new(label).font(font).color(colors.ink(tone));
        let response = ui.add(Button::new(text).fill(fill).stroke(outline).corner_radius(12));
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, chosen, label));
        if response.has_focus() {
            let ring = ui.visuals().selection.stroke;
            ui.painter().rect_stroke(response.rect.expand(2.0), 14, ring, egui::StrokeKind::Outside);
        }
        response
    }

    /// A title with a mark at its right, over two lines at most; true when it is clicked.
    fn entry(&mut self, title: &str, (mark, tone): (&str, Tone), detail: &str, selected: bool) -> bool {
        let ui = self.ui();
        let (quiet, width) = (colors(ui).ink(Tone::Quiet), ui.available_width() - 10.0);
        let mut job = egui::text::LayoutJob::simple(detail.into(), theme::regular(SMALL), quiet, width);
        job.wrap.max_rows = 2;
        let lines = ui.painter().layout_job(job);
        let height = if detail.is_empty() { 24.0 } else { 24.0 + lines.size().y };
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(Role::Button, true, selected, format!("{title}, {mark}, {detail}"))
        });
        if selected || response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect, RADIUS, colors(ui).hover);
        }
        let (first, second) = rect.shrink2(vec2(5.0, 3.0)).split_top_bottom_at_y(rect.top() + 21.0);
        let (marked, _) = table::write(ui, first, mark, theme::regular(SMALL), tone, Align::Max);
        let font = if selected { theme::strong(BODY) } else { theme::regular(BODY) };
        let before_the_mark = first.with_max_x(marked.left() - 4.0);
        let (_, title_fits) = table::write(ui, before_the_mark, title, font, Tone::Plain, Align::Min);
        let detail_fits = !lines.elided;
        ui.painter().galley(second.min, lines, quiet);
        if title_fits && detail_fits {
            return response.clicked();
        }
        response.on_hover_text(format!("{title}\n{detail}").trim_end()).clicked()
    }

    fn tabs<T: Copy + PartialEq>(&mut self, current: &mut T, tabs: &[(T, &str)]) {
        self.ui().horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for &(tab, label) in tabs {
                if ui.choice(label, *current == tab).clicked() {
                    *current = tab;
                }
            }
        });
    }

    /// A line of a sidebar; true when it is chosen.
    fn item(&mut self, title: &str, (detail, tone): (&str, Tone), selected: bool) -> bool {
        let ui = self.ui();
        let backing = ui.painter().add(egui::Shape::Noop);
        let margin = Frame::new().inner_margin(Margin::symmetric(8, 6));
        let response = ui
            .scope_builder(UiBuilder::new().sense(Sense::click()), |ui| {
                full_width(ui, margin, |ui| {
                    ui.spacing_mut().item_spacing.y = 2.0;
                    ui.label(title);
                    if !detail.is_empty() {
                        ui.small_text(detail, tone);
                    }
                });
            })
            .response;
        response
            .widget_info(|| WidgetInfo::selected(Role::Button, true, selected, format!("{title}, {detail}")));
        let fill = match colors(ui) {
            colors if selected => colors.selection,
            colors if response.hovered() => colors.hover,
            _ => egui::Color32::TRANSPARENT,
        };
        let focus = if response.has_focus() { ui.visuals().selection.stroke } else { Stroke::NONE };
        ui.painter().set(
            backing,
            egui::epaint::RectShape::new(response.rect, RADIUS, fill, focus, egui::StrokeKind::Inside),
        );
        let list = ui.scope_id();
        let this = Some(egui::Id::unique((title, detail.split(" · ").next())));
        let newly_selected = selected
            && ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(list), this)) != this;
        if response.gained_focus() || newly_selected {
            response.scroll_to_me(None);
        }
        response.clicked()
    }

    /// The list at the left of a screen. In a narrow window it gives way to a menu.
    fn sidebar(&mut self, name: &str, contents: impl FnOnce(&mut Ui)) {
        self.headed_sidebar(name, |ui| ui.list(contents));
    }

    fn list(&mut self, items: impl FnOnce(&mut Ui)) {
        scroll_area().auto_shrink([false, true]).show(self.ui(), items);
    }

    /// A sidebar whose top stays put, above a [`Self::list`].
    fn headed_sidebar(&mut self, name: &str, contents: impl FnOnce(&mut Ui)) {
        let ui = self.ui();
        let list = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            contents(ui);
        };
        let frame = Frame::new().fill(colors(ui).panel);
        if is_narrow(ui) {
            sidebar_menu(ui, name, list);
        } else {
            Panel::left(name)
                .default_size(236.0)
                .size_range(180.0..=340.0)
                .frame(frame.inner_margin(Margin { right: 1, ..Margin::same(10) }))
                .show(ui, list);
        }
    }

    /// The panel at the right of a screen.
    fn side_panel(&mut self, name: &str, contents: impl FnOnce(&mut Ui)) {
        let width = (self.ui().available_width() * 0.24).clamp(310.0, 420.0);
        self.side_panel_of(name, width, contents);
    }

    fn side_panel_of(&mut self, name: &str, width: f32, contents: impl FnOnce(&mut Ui)) {
        let ui = self.ui();
        let frame = Frame::new().fill(colors(ui).panel).inner_margin(Margin { right: 3, ..Margin::same(12) });
        Panel::right((name, "side"))
            .default_size(width)
            .size_range(280.0..=520.0)
            .frame(frame)
            .show(ui, contents);
    }

    fn page(&mut self, contents: impl FnOnce(&mut Ui)) {
        let ui = self.ui();
        let frame = Frame::new().fill(colors(ui).page).inner_margin(Margin {
            left: 18,
            right: 18,
            top: 14,
            bottom: 8,
        });
        CentralPanel::default().frame(frame).show(ui, contents);
    }

    fn scrolling(&mut self, name: &str, contents: impl FnOnce(&mut Ui)) {
        scroll_area().id_salt(name).auto_shrink(false).show(self.ui(), contents);
    }
}

impl Widgets for Ui {
    fn ui(&mut self) -> &mut Ui {
        self
    }
}

/// Too narrow for a sidebar, whose menu then takes the first [`MENU_WIDTH`] of the top bar.
pub fn is_narrow(ui: &Ui) -> bool {
    ui.ctx().content_rect().width() < 1080.0
}

pub const MENU_WIDTH: f32 = 30.0;

fn sidebar_menu(ui: &Ui, name: &str, list: impl FnOnce(&mut Ui)) {
    let corner = Area::new(Id::unique("sidebar menu")).order(Order::Background).fixed_pos([10.0, 7.0]);
    corner.show(ui.ctx(), |ui| {
        let button = ui.add(Button::new("").min_size(vec2(MENU_WIDTH, 28.0))).on_hover_text(name);
        form::name_input(&button, name);
        let middle = button.rect.center();
        let ink = Stroke::new(1.4, colors(ui).ink(Tone::Plain));
        for offset in [-4.5, 0.0, 4.5] {
            ui.painter().hline(middle.x - 6.5..=middle.x + 6.5, middle.y + offset, ink);
        }
        Popup::menu(&button).show(|ui| {
            ui.set_width(280.0);
            list(ui);
        });
    });
}

pub fn text_box(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text).margin(Margin::symmetric(8, 5)).desired_width(f32::INFINITY)
}

/// Leaves a gutter for the scroll bar, so that nothing moves when it appears.
pub fn scroll_area() -> ScrollArea {
    ScrollArea::vertical().content_margin(Margin { right: 9, ..Margin::ZERO })
}

fn card<R>(ui: &mut Ui, margin: i8, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = Frame::new().fill(colors(ui).card).stroke(Stroke::new(1.0, colors(ui).line));
    full_width(ui, frame.corner_radius(8).inner_margin(margin), contents)
}

fn full_width<R>(ui: &mut Ui, frame: Frame, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let shown = frame.show(ui, |ui| {
        ui.take_available_width();
        ui.with_layout(Layout::top_down(Align::Min), contents).inner
    });
    shown.inner
}

fn press(ui: &mut Ui, button: Button<'_>, allowed: &Result<()>) -> bool {
    let response = ui.add_enabled(allowed.is_ok(), button.min_size(vec2(0.0, 28.0)));
    if response.has_focus() {
        let ring = Stroke::new(1.5, colors(ui).ink(Tone::Accent));
        ui.painter().rect_stroke(response.rect.expand(1.5), RADIUS + 1, ring, egui::StrokeKind::Outside);
    }
    match allowed {
        Ok(()) => response.clicked(),
        Err(why) => response.on_disabled_hover_text(why.to_string()).clicked(),
    }
}

/// By this computer's clock: "10 Mar 2026 16:05".
pub fn when(instant: Instant) -> String {
    instant.with_timezone(&chrono::Local).format("%-d %b %Y %H:%M").to_string()
}

/// By this computer's clock: "10 Mar".
pub fn day_of(instant: Instant) -> String {
    instant.with_timezone(&chrono::Local).format("%-d %b").to_string()
}

/// "Tue 10 Mar 2026".
pub fn day(date: chrono::NaiveDate) -> String {
    date.format("%a %-d %b %Y").to_string()
}

/// Unlike `any_popup_open`, this knows of a menu that has not been drawn yet in this frame.
pub fn is_menu_open(ctx: &egui::Context) -> bool {
    egui::Popup::is_any_open(ctx) || ctx.any_popup_open()
}

/// With an ellipsis, if it has more than `most` characters.
pub fn cut_short(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// Empty for `None`.
pub fn shown(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
