//! Flowing a document's blocks down the pages.

use super::style::{self, BOTTOM, Colour, LEFT, Style, TOP, WIDTH};
use super::typesetter::Typesetter;
use super::wrap::wrap;
use crate::report::document::{Block, Document};

/// A title is never parted from its price and notices, nor a heading from its first lines.
const ROOM_FOR_TITLE: f32 = 210.0;
const ROOM_FOR_HEADING: f32 = 76.0;
/// A notice or a row up to this tall moves whole to the next page; a taller one may split.
pub(super) const KEPT_WHOLE: f32 = 160.0;

pub(super) enum Mark {
    Text { left: f32, baseline: f32, style: Style, text: String },
    Band { left: f32, top: f32, width: f32, height: f32, colour: Colour },
    Area { corners: Vec<[f32; 2]>, colour: Colour },
    Line { corners: Vec<[f32; 2]>, width: f32, colour: Colour },
    Picture { left: f32, top: f32, width: f32, height: f32, image: krilla::image::Image },
}

pub(super) struct Flow<'a> {
    pub typesetter: &'a Typesetter,
    full_pages: Vec<Vec<Mark>>,
    page: Vec<Mark>,
    /// How far down the page the next line goes.
    pub top: f32,
}

impl<'a> Flow<'a> {
    pub fn new(typesetter: &'a Typesetter) -> Self {
        Self { typesetter, full_pages: Vec::new(), page: Vec::new(), top: TOP }
    }

    /// The marks on each page.
    pub fn lay_out(document: &Document, typesetter: &'a Typesetter) -> Vec<Vec<Mark>> {
        let mut flow = Self::new(typesetter);
        for block in &document.blocks {
            flow.block(block);
        }
        flow.finish(|flow, number, count| flow.margins(document, &format!("Page {number} of {count}")))
    }

    /// `margins` is given each page again, with its number and the count of them all.
    pub fn finish(mut self, margins: impl Fn(&mut Self, usize, usize)) -> Vec<Vec<Mark>> {
        self.turn_page();
        let pages = std::mem::take(&mut self.full_pages);
        let count = pages.len();
        for (number, page) in (1..).zip(pages) {
            self.page = page;
            margins(&mut self, number, count);
            self.turn_page();
        }
        self.full_pages
    }

    fn margins(&mut self, document: &Document, folio: &str) {
        self.top = TOP - 40.0;
        self.clipped(LEFT, &document.masthead, WIDTH, style::MASTHEAD);
        self.top += style::MASTHEAD.leading + 5.0;
        self.band(LEFT, WIDTH, 1.2, style::ACCENT);
        self.top = BOTTOM + 20.0;
        self.clipped(LEFT, &document.label, WIDTH - 80.0, style::SMALL);
        self.text_to(LEFT + WIDTH, folio, style::SMALL);
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Title { text, detail } => {
                self.space(24.0);
                self.make_room(ROOM_FOR_TITLE);
                if self.top > TOP {
                    self.band(LEFT, WIDTH, 0.8, style::ACCENT);
                    self.top += 16.0;
                }
                self.paragraph(text, style::TITLE);
                self.paragraph(detail, style::DETAIL);
            }
            Block::Headline { figure, detail } => {
                self.space(10.0);
                self.paragraph(figure, style::HEADLINE);
                self.paragraph(detail, style::BODY);
            }
            Block::Heading(text) => {
                self.space(14.0);
                self.make_room(ROOM_FOR_HEADING);
                self.paragraph(text, style::HEADING);
                // Closer to what it heads than paragraphs are to each other.
                self.top -= 3.0;
            }
            Block::Paragraph(text) => {
                self.space(6.0);
                self.make_room(2.0 * style::BODY.leading);
                self.paragraph(text, style::BODY);
            }
            Block::Notice(text) => self.notice(text),
            Block::Facts(facts) => self.facts(facts),
            Block::Table(table) => self.table(table),
            Block::SmallPrint(text) => {
                self.space(6.0);
                self.paragraph(text, style::SMALL);
            }
        }
    }

    fn paragraph(&mut self, text: &str, style: Style) {
        for line in self.wrap(text, WIDTH, style) {
            self.make_room(style.leading);
            self.text(LEFT, line, style);
            self.top += style.leading;
        }
    }

    fn notice(&mut self, text: &str) {
        const INSET: f32 = 12.0;
        const PADDING: f32 = 6.0;
        let lines = self.wrap(text, WIDTH - 2.0 * INSET, style::BODY);
        let leading = style::BODY.leading;
        self.space(8.0);
        self.make_room((lines.len() as f32 * leading + 2.0 * PADDING).min(KEPT_WHOLE));
        let mut rest = lines.as_slice();
        while !rest.is_empty() {
            self.make_room(leading + 2.0 * PADDING);
            let fitting = ((BOTTOM - self.top - 2.0 * PADDING) / leading) as usize;
            let here;
            (here, rest) = rest.split_at(fitting.clamp(1, rest.len()));
            let height = here.len() as f32 * leading + 2.0 * PADDING;
            self.band(LEFT, WIDTH, height, style::NOTICE_GROUND);
            self.band(LEFT, 2.5, height, style::NOTICE_EDGE);
            self.top += PADDING;
            for line in here {
                self.text(LEFT + INSET, line.clone(), style::BODY);
                self.top += leading;
            }
            self.top += PADDING;
        }
    }

    fn facts(&mut self, facts: &[(&str, String)]) {
        const LABEL_WIDTH: f32 = 72.0;
        self.space(12.0);
        self.make_room(facts.len() as f32 * style::CELL.leading);
        for (label, value) in facts {
            self.text(LEFT, (*label).into(), style::LABEL);
            for line in self.wrap(value, WIDTH - LABEL_WIDTH, style::CELL) {
                self.text(LEFT + LABEL_WIDTH, line, style::CELL);
                self.top += style::CELL.leading;
            }
        }
    }

    /// One line, cut short if need be.
    pub fn clipped(&mut self, left: f32, text: &str, width: f32, style: Style) {
        let mut lines = self.wrap(text, width - style.size, style).into_iter();
        let first = lines.next().unwrap_or_default();
        self.text(left, first + lines.next().map_or("", |_| "…"), style);
    }

    pub fn wrap(&self, text: &str, width: f32, style: Style) -> Vec<String> {
        wrap(text, width, |text| self.typesetter.width(text, style))
    }

    /// Puts text on the current line, without moving down.
    pub fn text(&mut self, left: f32, text: String, style: Style) {
        // Centres Inter's capitals in the line.
        let baseline = self.top + style.leading / 2.0 + style.size * 0.36;
        self.page.push(Mark::Text { left, baseline, style, text });
    }

    /// The same, ending at `right`.
    pub fn text_to(&mut self, right: f32, text: &str, style: Style) {
        self.text(right - self.typesetter.width(text, style), text.to_owned(), style);
    }

    pub fn mark(&mut self, mark: Mark) {
        self.page.push(mark);
    }

    pub fn band(&mut self, left: f32, width: f32, height: f32, colour: Colour) {
        self.page.push(Mark::Band { left, top: self.top, width, height, colour });
    }

    /// None is left at the top of a page.
    pub fn space(&mut self, height: f32) {
        if self.top > TOP {
            self.top += height;
        }
    }

    pub fn fits(&self, height: f32) -> bool {
        self.top + height <= BOTTOM
    }

    pub fn make_room(&mut self, height: f32) {
        if !self.fits(height) {
            self.turn_page();
        }
    }

    pub fn page_number(&self) -> usize {
        self.full_pages.len() + 1
    }

    pub fn turn_page(&mut self) {
        self.full_pages.push(std::mem::take(&mut self.page));
        self.top = TOP;
    }
}
