//! What a cell can hold, and how each is drawn.

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, FontId, Id, Rect, Response, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};
use rust_decimal::Decimal;

use crate::window::kit::theme::{self, BODY, SMALL, Tone, colors};
use crate::window::kit::widgets::spark;

pub const PADDING: f32 = 5.0;
const INDENT: f32 = 14.0;
const CHIP_MARGIN: f32 = 7.0;

pub enum Cell {
    Text(String, Tone),
    Strong(String),
    Small(String, Tone),
    /// Indented under the row above.
    Nested(String, Tone),
    Chip(String, Tone),
    /// The first as a chip, with a count of the rest.
    Chips(Vec<String>, Tone),
    /// A cell with a word or two after it, which are the last to be cut short.
    Tagged(Box<Cell>, String),
    /// A sparkline, oldest first.
    Spark(Vec<Decimal>),
    /// A figure that leads somewhere, and its name.
    Link(String, String),
    /// A tick box and its name.
    Tick(bool, String),
    /// A tick box that cannot be changed now.
    Ticked(bool),
    /// So many dots out of three, and a word.
    Level(u8, String),
}

impl Cell {
    pub fn plain(text: impl ToString) -> Self {
        Self::Text(text.to_string(), Tone::Plain)
    }

    pub fn quiet(text: impl ToString) -> Self {
        Self::Text(text.to_string(), Tone::Quiet)
    }

    /// How much room its text wants; nothing for a cell that is not plain text.
    pub fn width(&self, ui: &Ui) -> f32 {
        let (text, font, indent) = match self {
            Self::Text(text, _) => (text, theme::regular(BODY), 0.0),
            Self::Nested(text, _) => (text, theme::regular(BODY), INDENT),
            Self::Strong(text) => (text, theme::strong(BODY), 0.0),
            Self::Small(text, _) => (text, theme::regular(SMALL), 0.0),
            _ => return 0.0,
        };
        let galley = ui.painter().layout_no_wrap(text.clone(), font, egui::Color32::PLACEHOLDER);
        indent + galley.size().x.ceil()
    }

    pub(super) fn spoken(&self) -> String {
        match self {
            Self::Text(text, _) | Self::Small(text, _) | Self::Nested(text, _) | Self::Chip(text, _) => {
                text.clone()
            }
            Self::Strong(text) | Self::Link(text, _) | Self::Level(_, text) => text.clone(),
            Self::Chips(texts, _) => texts.join(" · "),
            Self::Tagged(cell, tag) => format!("{}, {tag}", cell.spoken()),
            Self::Tick(..) | Self::Ticked(_) | Self::Spark(_) => String::new(),
        }
    }

    pub(super) fn copied(&self) -> String {
        match self {
            Self::Tick(ticked, _) | Self::Ticked(ticked) => if *ticked { "yes" } else { "no" }.into(),
            _ => self.spoken(),
        }
    }
}

/// Whether all of the cell fitted.
pub fn draw(ui: &Ui, rect: Rect, cell: &Cell, align: Align) -> bool {
    let colors = colors(ui);
    match cell {
        Cell::Text(text, tone) => write(ui, rect, text, theme::regular(BODY), *tone, align).1,
        Cell::Link(text, _) => write(ui, rect, text, theme::strong(BODY), Tone::Accent, align).1,
        Cell::Strong(text) => write(ui, rect, text, theme::strong(BODY), Tone::Plain, align).1,
        Cell::Small(text, tone) => write(ui, rect, text, theme::regular(SMALL), *tone, align).1,
        Cell::Nested(text, tone) => {
            write(ui, rect.with_min_x(rect.left() + INDENT), text, theme::regular(BODY), *tone, align).1
        }
        Cell::Tagged(cell, tag) => {
            let tag = Cell::Small(tag.clone(), Tone::Quiet);
            let end = (rect.left() + cell.width(ui) + 1.0).min(rect.right() - tag.width(ui) - PADDING - 1.0);
            draw(ui, rect.with_min_x(end + PADDING), &tag, align);
            draw(ui, rect.with_max_x(end), cell, align)
        }
        Cell::Spark(values) => {
            spark::draw(ui, rect.shrink2(vec2(0.0, 4.0)), values);
            true
        }
        Cell::Chips(texts, tone) => match &texts[..] {
            [] => true,
            [only] => draw(ui, rect, &Cell::Chip(only.clone(), *tone), align),
            [first, rest @ ..] => {
                let more = format!("+{}", rest.len());
                // Beside its chip, so that it is not read with the next column.
                let text = Cell::Small(format!("{first}{more}"), *tone).width(ui);
                let rect = rect.with_max_x(rect.right().min(rect.left() + text + 2.0 * CHIP_MARGIN + 5.0));
                let (count, _) = write(ui, rect, &more, theme::regular(SMALL), Tone::Quiet, Align::Max);
                draw(ui, rect.with_max_x(count.left() - 2.0), &Cell::Chip(first.clone(), *tone), align);
                false
            }
        },
        Cell::Chip(text, tone) => {
            let backing = ui.painter().add(egui::Shape::Noop);
            let (used, whole) =
                write(ui, rect.shrink2(vec2(CHIP_MARGIN, 0.0)), text, theme::regular(SMALL), *tone, align);
            ui.painter().set(
                backing,
                egui::Shape::rect_filled(used.expand2(vec2(CHIP_MARGIN, 2.5)), 10, colors.tint(*tone)),
            );
            whole
        }
        Cell::Level(level, text) => {
            for dot in 0..3 {
                let centre = pos2(rect.left() + 3.0 + 8.0 * f32::from(dot), rect.center().y);
                ui.painter().circle_filled(
                    centre,
                    3.0,
                    if dot < *level { colors.ink(Tone::Accent) } else { colors.border },
                );
            }
            // Where there is no room for the word, hovering gives it.
            rect.width() > 70.0
                && write(
                    ui,
                    rect.with_min_x(rect.left() + 27.0),
                    text,
                    theme::regular(BODY),
                    Tone::Plain,
                    Align::Min,
                )
                .1
        }
        Cell::Ticked(ticked) => {
            write(ui, rect, if *ticked { "✓" } else { "○" }, theme::regular(BODY), Tone::Quiet, Align::Center)
                .1
        }
        Cell::Tick(..) => true,
    }
}

/// One line of text, cut short with an ellipsis. Returns where it went, and whether it is whole.
pub fn write(ui: &Ui, rect: Rect, text: &str, font: FontId, tone: Tone, align: Align) -> (Rect, bool) {
    let color = colors(ui).ink(tone);
    let mut job = LayoutJob::simple_singleline(
        text.chars().take(400).collect::<String>().replace('\n', " "),
        font,
        color,
    );
    job.wrap = TextWrapping::truncate_at_width(rect.width().max(0.0));
    let galley = ui.painter().layout_job(job);
    let used = Align2([align, Align::Center]).align_size_within_rect(galley.size(), rect);
    let whole = !galley.elided;
    ui.painter().galley(used.min, galley, color);
    (used, whole)
}

pub fn link(ui: &Ui, id: Id, cell: Rect, name: &str) -> Response {
    let response = ui.interact(cell, id, Sense::click()).on_hover_cursor(egui::CursorIcon::PointingHand);
    response.widget_info(|| WidgetInfo::labeled(Role::Link, true, name));
    ring_if_focused(ui, &response);
    response
}

pub fn ring_if_focused(ui: &Ui, response: &Response) {
    if response.has_focus() {
        let ring = response.rect.expand2(vec2(3.0, -2.0));
        ui.painter().rect_stroke(ring, 4, ui.visuals().selection.stroke, StrokeKind::Inside);
    }
}

pub fn tick(ui: &Ui, id: Id, cell: Rect, ticked: bool, name: &str) -> Response {
    let colors = colors(ui);
    let square = Rect::from_center_size(cell.center(), vec2(15.0, 15.0));
    let response = ui.interact(cell.expand2(vec2(PADDING, 0.0)), id, Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, ticked, name));
    if ticked {
        ui.painter().rect_filled(square, 4, colors.button);
        let mark = [vec2(-3.5, 0.0), vec2(-1.0, 2.7), vec2(3.7, -2.7)].map(|offset| square.center() + offset);
        ui.painter().line(mark.to_vec(), Stroke::new(1.8, colors.on_button));
    } else {
        ui.painter().rect(
            square,
            4,
            colors.page,
            Stroke::new(1.2, colors.ink(Tone::Quiet)),
            StrokeKind::Inside,
        );
    }
    response
}
