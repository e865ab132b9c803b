//! The one grid. It draws only the rows in sight, and names each row and tick for screen readers.

mod cell;
mod column;
mod copy;
mod geometry;

pub use cell::{Cell, write};
use cell::{PADDING, draw, tick};
pub use column::Column;
use egui::accesskit::Role;
use egui::{Align, Id, Key, Modifiers, Rect, ScrollArea, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};
pub use geometry::Geometry;
use pricedesk_core::Result;

use crate::window::kit::theme::{self, ROW, SMALL, Tone, colors};

pub enum Row {
    Heading(String),
    Cells(Vec<Cell>),
    Selected(Vec<Cell>),
}

impl Row {
    pub fn new(cells: Vec<Cell>, selected: bool) -> Self {
        if selected { Self::Selected(cells) } else { Self::Cells(cells) }
    }
}

pub enum Event {
    Click(usize, Modifiers),
    Open(usize),
    Tick(usize),
    /// The row and the column of a [`Cell::Link`].
    Follow(usize, usize),
    Sort(usize),
    /// The place of an entry that was given to [`Table::menu`]. Its row was clicked as the menu opened.
    Menu(usize),
    /// Only after [`Table::copied_by_caller`].
    Copy,
}

pub struct Table {
    id: Id,
    columns: Vec<Column>,
    /// `Some` where headings can be clicked: the column sorted by, if any, with its arrow.
    sort: Option<Option<(usize, &'static str)>>,
    reveal: Option<usize>,
    most_rows: Option<usize>,
    menu: Vec<(&'static str, Result<()>)>,
    copies_itself: bool,
    ruled: bool,
}

impl Table {
    pub fn new(name: &str, columns: impl Into<Vec<Column>>) -> Self {
        Self {
            id: Id::unique(name),
            columns: columns.into(),
            sort: None,
            reveal: None,
            most_rows: None,
            menu: Vec::new(),
            copies_itself: true,
            ruled: false,
        }
    }

    /// Entries for a row's right-click menu, above those that every table has.
    pub fn menu(self, entries: impl Into<Vec<(&'static str, Result<()>)>>) -> Self {
        Self { menu: entries.into(), ..self }
    }

    /// For a table whose cells are not what a spreadsheet wants.
    pub fn copied_by_caller(self) -> Self {
        Self { copies_itself: false, ..self }
    }

    /// With a line under each row, to lead the eye across a wide table.
    pub fn ruled(self) -> Self {
        Self { ruled: true, ..self }
    }

    pub fn sortable(self, by: Option<(usize, &'static str)>) -> Self {
        Self { sort: Some(by), ..self }
    }

    pub fn reveal(self, row: Option<usize>) -> Self {
        Self { reveal: row, ..self }
    }

    /// Without this, the table fills the height that is left.
    pub fn at_most(self, rows: usize) -> Self {
        Self { most_rows: Some(rows), ..self }
    }

    /// A table with one chosen row, which the arrow keys move. Returns a row opened by Enter or a double click.
    pub fn pick(
        self,
        ui: &mut Ui,
        count: usize,
        chosen: &mut Option<usize>,
        mut cells: impl FnMut(usize) -> Vec<Cell>,
    ) -> Option<usize> {
        *chosen = chosen.filter(|&row| row < count);
        let moved = arrow(ui)
            .filter(|_| count > 0)
            .map(|step| chosen.map_or(0, |row| row.saturating_add_signed(step).min(count - 1)));
        let current = moved.or(*chosen);
        *chosen = current;
        match (Self { reveal: moved.or(self.reveal), ..self })
            .show(ui, count, |row| Row::new(cells(row), current == Some(row)))
        {
            Some(Event::Click(row, _)) => *chosen = Some(row),
            Some(Event::Open(row)) => return Some(row),
            _ => {}
        }
        current.filter(|_| {
            has_the_keys(ui) && ui.input(|input| input.key_pressed(Key::Enter) && input.modifiers.is_none())
        })
    }

    pub fn show(self, ui: &mut Ui, count: usize, row_at: impl FnMut(usize) -> Row) -> Option<Event> {
        self.lay_out(ui, count, row_at).0
    }

    /// As [`Self::show`], and says where the cells went.
    pub fn lay_out(
        self,
        ui: &mut Ui,
        count: usize,
        mut row_at: impl FnMut(usize) -> Row,
    ) -> (Option<Event>, Geometry) {
        let mut event = None;
        let mut geometry = Geometry::default();
        let drawn = ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let width = ui.available_width();
            let spans = column::spans(&self.columns, width - 9.0);
            let (_, head) = ui.allocate_space(vec2(width, ROW));
            event = self.headings(ui, head, &spans);
            let height = self.most_rows.map_or(ui.available_height(), |most| most.min(count) as f32 * ROW);
            let area = ScrollArea::vertical()
                .id_salt(self.id)
                .auto_shrink(false)
                .max_height(height)
                .min_scrolled_height(height);
            area.show_rows(ui, ROW, count, |ui, in_sight| {
                if let Some(row) = self.reveal {
                    let top = ui.cursor().top() + (row as f32 - in_sight.start as f32) * ROW;
                    ui.scroll_to_rect(
                        Rect::from_min_size(pos2(ui.cursor().left(), top), vec2(1.0, ROW))
                            .expand2(vec2(0.0, ROW * 0.75)),
                        None,
                    );
                }
                for index in in_sight {
                    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
                    event = self.row(ui, index, rect, &spans, &row_at(index)).or(event.take());
                    if ui.clip_rect().y_range().contains(rect.center().y) {
                        geometry.rows.push((index, rect));
                    }
                }
            });
            geometry.spans = spans;
        });
        if copy::is_asked(ui, drawn.response.rect) {
            event = Some(Event::Copy);
        }
        if self.copies_itself && event.take_if(|event| matches!(event, Event::Copy)).is_some() {
            copy::rows(ui, &self.columns, (0..count).map(row_at).collect());
        }
        (event, geometry)
    }

    fn cells<'a>(
        &'a self,
        row: Rect,
        spans: &'a [Option<(f32, f32)>],
    ) -> impl Iterator<Item = (usize, &'a Column, Rect)> {
        self.columns.iter().zip(spans).enumerate().filter_map(move |(at, (column, span))| {
            let (left, right) = (*span)?;
            // A figure keeps clear of the text that follows it.
            let right = if column.align == Align::Max { right - PADDING } else { right };
            Some((
                at,
                column,
                Rect::from_x_y_ranges(
                    row.left() + left + PADDING..=row.left() + right - PADDING,
                    row.y_range(),
                ),
            ))
        })
    }

    fn headings(&self, ui: &Ui, head: Rect, spans: &[Option<(f32, f32)>]) -> Option<Event> {
        ui.painter().hline(head.x_range(), head.bottom() - 0.5, Stroke::new(1.0, colors(ui).line));
        let mut event = None;
        for (at, column, rect) in self.cells(head, spans).filter(|(_, column, _)| !column.title.is_empty()) {
            let arrow = self.sort.flatten().filter(|&(by, _)| by == at).map(|(_, arrow)| arrow);
            let tone = if arrow.is_some() { Tone::Accent } else { Tone::Quiet };
            let title = format!("{}{}", arrow.unwrap_or_default(), column.title);
            let (_, whole) = write(ui, rect, &title, theme::regular(SMALL), tone, column.align);
            let sense = if self.sort.is_some() { Sense::click() } else { Sense::hover() };
            let response = ui.interact(rect, self.id.with(("heading", at)), sense);
            if self.sort.is_some() {
                response.widget_info(|| {
                    WidgetInfo::labeled(Role::Button, true, format!("Sort by {}", column.title))
                });
                cell::ring_if_focused(ui, &response);
            }
            if response.clicked() {
                event = Some(Event::Sort(at));
            }
            if let Some(help) = column.help.or((!whole).then_some(&column.title)) {
                response.on_hover_text(help);
            }
        }
        event
    }

    fn row(
        &self,
        ui: &Ui,
        index: usize,
        rect: Rect,
        spans: &[Option<(f32, f32)>],
        row: &Row,
    ) -> Option<Event> {
        let colors = colors(ui);
        let selected = matches!(row, Row::Selected(_));
        // Rows are reached with the arrow keys, so they stay out of the tab order.
        let response = ui.interact(rect, self.id.with(index), Sense::CLICK);
        let cells = match row {
            Row::Heading(title) => {
                ui.painter().rect_filled(rect, 0, colors.panel);
                let place = rect.shrink2(vec2(PADDING, 0.0));
                let (_, whole) = write(ui, place, title, theme::strong(SMALL), Tone::Quiet, Align::Min);
                response.widget_info(|| WidgetInfo::labeled(Role::RowHeader, true, title));
                if !whole {
                    response.on_hover_text_at_pointer(title);
                }
                return None;
            }
            Row::Cells(cells) | Row::Selected(cells) => cells,
        };
        // The line between two rows belongs to the lower.
        let is_pointed_at = response.contains_pointer()
            && ui.ctx().pointer_hover_pos().is_some_and(|pointer| pointer.y < rect.bottom());
        if selected || is_pointed_at {
            ui.painter().rect_filled(rect, 0, if selected { colors.selection } else { colors.hover });
        }
        if self.ruled {
            ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, Stroke::new(1.0, colors.line));
        }
        response.widget_info(|| {
            let spoken: Vec<_> = cells.iter().map(Cell::spoken).filter(|text| !text.is_empty()).collect();
            WidgetInfo::selected(Role::Row, true, selected, spoken.join(", "))
        });
        let mut event = None;
        let mut cut_short = None;
        let mut places = self.cells(rect, spans).peekable();
        while let Some((at, column, mut rect)) = places.next() {
            if let Some((next, _, beside)) = places.peek().filter(|_| column.spills) {
                let figure = cells.get(*next).map_or(0.0, |cell| cell.width(ui));
                rect.max.x = rect.max.x.max(beside.right() - figure - 2.0 * PADDING);
            }
            let whole = match cells.get(at) {
                Some(Cell::Tick(ticked, name)) => {
                    let tick = tick(ui, self.id.with((index, at)), rect, *ticked, name);
                    event = event.or(tick.clicked().then_some(Event::Tick(index)));
                    true
                }
                Some(figure @ Cell::Link(_, name)) => {
                    let link = cell::link(ui, self.id.with((index, at)), rect, name);
                    event = event.or(link.clicked().then_some(Event::Follow(index, at)));
                    draw(ui, rect, figure, column.align)
                }
                cell => cell.is_none_or(|cell| draw(ui, rect, cell, column.align)),
            };
            if !whole && response.hover_pos().is_some_and(|pointer| rect.contains(pointer)) {
                cut_short = cells.get(at).map(Cell::spoken);
            }
        }
        let response =
            if let Some(text) = cut_short { response.on_hover_text_at_pointer(text) } else { response };
        response.context_menu(|ui| event = self.row_menu(ui, cells));
        let is_clicked = response.clicked() || (response.secondary_clicked() && !selected);
        let clicked = is_clicked.then(|| Event::Click(index, ui.input(|input| input.modifiers)));
        event.or(response.double_clicked().then_some(Event::Open(index))).or(clicked)
    }

    fn row_menu(&self, ui: &mut Ui, cells: &[Cell]) -> Option<Event> {
        let mut event = None;
        for (at, (label, allowed)) in self.menu.iter().enumerate() {
            let why_not = allowed.as_ref().err().map(ToString::to_string).unwrap_or_default();
            if ui
                .add_enabled(allowed.is_ok(), egui::Button::new(*label))
                .on_disabled_hover_text(why_not)
                .clicked()
            {
                event = Some(Event::Menu(at));
            }
        }
        if !self.menu.is_empty() {
            ui.separator();
        }
        if ui.button("Copy this row").clicked() {
            copy::row(ui, cells);
        }
        if ui.button("Copy for a spreadsheet").clicked() {
            event = Some(Event::Copy);
        }
        event
    }
}

/// No control has the focus and no dialog is open, so bare keys are for the screen's table.
pub fn has_the_keys(ui: &Ui) -> bool {
    ui.memory(|memory| {
        memory.focused().is_none() && memory.top_modal_layer().is_none_or(|modal| modal == ui.layer_id())
    }) && !super::is_menu_open(ui.ctx())
}

/// How many rows the keys ask to move by.
pub fn arrow(ui: &Ui) -> Option<isize> {
    let keys = [
        (Key::ArrowUp, -1),
        (Key::ArrowDown, 1),
        (Key::PageUp, -10),
        (Key::PageDown, 10),
        (Key::Home, -1 << 30),
        (Key::End, 1 << 30),
    ];
    let pressed = |&(key, _): &(Key, isize)| ui.input(|input| input.key_pressed(key) && !input.modifiers.alt);
    keys.into_iter().find(pressed).map(|(_, step)| step).filter(|_| has_the_keys(ui))
}
