//! An A4 PDF: the document is laid out as marks on pages, and then the marks are painted.

mod flow;
mod grid;
mod market;
mod style;
mod typesetter;
mod wrap;

use flow::{Flow, Mark};
use krilla::geom::{Path, PathBuilder, Point, Rect, Size, Transform};
use krilla::image::Image;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::{Fill, LineJoin, Stroke};
use krilla::surface::Surface;
use style::{Colour, PAGE_HEIGHT, PAGE_WIDTH};
use typesetter::{FindFont, Typesetter};

use super::Format;
use crate::Result;
use crate::report::MarketReport;
use crate::report::document::Document;
use crate::report::fonts::font_with;

type Pages = Vec<Vec<Mark>>;

pub(in crate::report) fn write(document: &Document) -> Result<Vec<u8>> {
    let title = format!("{}: {}", document.masthead, document.label);
    write_pages(&title, &|typesetter| Flow::lay_out(document, typesetter))
}

pub(in crate::report) fn write_market_report(report: &MarketReport) -> Result<Vec<u8>> {
    write_pages(&report.full_title(), &|typesetter| market::lay_out(report, typesetter))
}

pub(in crate::report) fn can_draw(image: &Image) -> bool {
    let mark = || Mark::Picture { left: 0.0, top: 0.0, width: 1.0, height: 1.0, image: image.clone() };
    write_with("", &|_| vec![vec![mark()]], |_| None).is_ok()
}

fn write_pages(title: &str, lay_out: &dyn Fn(&Typesetter) -> Pages) -> Result<Vec<u8>> {
    // An installed font may be one that cannot be embedded.
    write_with(title, lay_out, font_with).or_else(|_| write_with(title, lay_out, |_| None))
}

fn write_with(title: &str, lay_out: &dyn Fn(&Typesetter) -> Pages, find_font: FindFont) -> Result<Vec<u8>> {
    let typesetter = Typesetter::new(find_font)?;
    let a4 = PageSettings::from_wh(PAGE_WIDTH, PAGE_HEIGHT).unwrap_or_default();
    let mut pdf = krilla::Document::new();
    pdf.set_metadata(Metadata::new().title(title.into()).creator("Pricedesk".into()));
    for marks in lay_out(&typesetter) {
        let mut page = pdf.start_page_with(a4.clone());
        let mut surface = page.surface();
        for mark in &marks {
            paint(mark, &mut surface, &typesetter);
        }
    }
    pdf.finish().map_err(|error| Format::Pdf.failed(error))
}

fn paint(mark: &Mark, surface: &mut Surface<'_>, typesetter: &Typesetter) {
    let ink = |Colour(red, green, blue)| krilla::color::rgb::Color::new(red, green, blue).into();
    let fill = |colour| Some(Fill { paint: ink(colour), ..Fill::default() });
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
            if let Some(rect) = Rect::from_xywh(left, top, width, height) {
                outline.push_rect(rect);
            }
            surface.set_fill(fill(colour));
            if let Some(path) = outline.finish() {
                surface.draw_path(&path);
            }
        }
        Mark::Area { ref corners, colour } => {
            surface.set_fill(fill(colour));
            if let Some(outline) = path_through(corners) {
                surface.draw_path(&outline);
            }
        }
        Mark::Line { ref corners, width, colour } => {
            surface.set_fill(None);
            surface.set_stroke(Some(Stroke {
                paint: ink(colour),
                width,
                line_join: LineJoin::Round,
                ..Stroke::default()
            }));
            if let Some(line) = path_through(corners) {
                surface.draw_path(&line);
            }
            surface.set_stroke(None);
        }
        Mark::Picture { left, top, width, height, ref image } => {
            let Some(size) = Size::from_wh(width, height) else { return };
            surface.push_transform(&Transform::from_translate(left, top));
            surface.draw_image(image.clone(), size);
            surface.pop();
        }
    }
}

fn path_through(corners: &[[f32; 2]]) -> Option<Path> {
    let (&[x, y], rest) = corners.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(x, y);
    for &[x, y] in rest {
        path.line_to(x, y);
    }
    path.finish()
}
