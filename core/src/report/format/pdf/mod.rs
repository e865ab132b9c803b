//! An A4 PDF: the document is laid out as marks on pages, and then the marks are painted.

mod flow;
mod grid;
mod style;
mod typesetter;
mod wrap;

use flow::{Flow, Mark};
use krilla::geom::{PathBuilder, Point, Rect};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::Fill;
use krilla::surface::Surface;
use style::{Colour, PAGE_HEIGHT, PAGE_WIDTH};
use typesetter::{FindFont, Typesetter};

use super::Format;
use crate::Result;
use crate::report::document::Document;
use crate::report::fonts::font_with;

pub(super) fn write(document: &Document) -> Result<Vec<u8>> {
    // An installed font may be one that cannot be embedded.
    write_with(document, font_with).or_else(|_| write_with(document, |_| None))
}

fn write_with(document: &Document, find_font: FindFont) -> Result<Vec<u8>> {
    let typesetter = Typesetter::new(find_font)?;
    let a4 = PageSettings::from_wh(PAGE_WIDTH, PAGE_HEIGHT).unwrap_or_default();
    let mut pdf = krilla::Document::new();
    let title = format!("{}: {}", document.masthead, document.label);
    pdf.set_metadata(Metadata::new().title(title).creator("Pricedesk".into()));
    for marks in Flow::lay_out(document, &typesetter) {
        let mut page = pdf.start_page_with(a4.clone());
        let mut surface = page.surface();
        for mark in &marks {
            paint(mark, &mut surface, &typesetter);
        }
    }
    pdf.finish().map_err(|error| Format::Pdf.failed(error))
}

fn paint(mark: &Mark, surface: &mut Surface<'_>, typesetter: &Typesetter) {
    let fill = |Colour(red, green, blue)| {
        Some(Fill { paint: krilla::color::rgb::Color::new(red, green, blue).into(), ..Fill::default() })
    };
    match *mark {
        Mark::Text { mut left, baseline, style, ref text } => {
            surface.set_fill(fill(style.colour));
            for run in typesetter.set(text, style) {
                let start = Point::from_xy(left, baseline);
                surface.draw_glyphs(start, &run.glyphs, run.font, run.text, style.size, false);
                left += run.width;
            }
        }
        Mark::Band { left, top, width, height, colour } => {
            let mut outline = PathBuilder::new();
            Rect::from_xywh(left, top, width, height).into_iter().for_each(|rect| outline.push_rect(rect));
            surface.set_fill(fill(colour));
            outline.finish().iter().for_each(|path| surface.draw_path(path));
        }
    }
}
