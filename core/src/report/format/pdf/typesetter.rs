//! From text to glyphs: Inter where it has the letter, an installed font where it has not, or else a replacement.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use krilla::text::{Font, GlyphId, KrillaGlyph};
use rustybuzz::ttf_parser::Tag;
use rustybuzz::{Direction, Face, Feature, Script, ShapePlan, UnicodeBuffer, script};

use super::style::{Cut, Style};
use crate::report::fonts::{STRONG_FONT, TEXT_FONT};
use crate::report::format::text::is_invisible;
use crate::report::format::text::is_wide;
use crate::{Error, Result};

pub(super) type FindFont = fn(char) -> Option<(&'static [u8], u32)>;

const REPLACEMENT: &str = "□";

pub(super) struct Typesetter {
    regular: Rc<Typeface>,
    strong: Rc<Typeface>,
    figures: Rc<Typeface>,
    /// What was found for each letter that Inter lacks.
    fallbacks: RefCell<HashMap<char, Option<Rc<Typeface>>>>,
    find_font: FindFont,
}

/// A stretch of text in one font.
pub(super) struct Run<'a> {
    pub text: &'a str,
    pub font: Font,
    pub glyphs: Vec<KrillaGlyph>,
    pub width: f32,
}

impl Typesetter {
    pub fn new(find_font: FindFont) -> Result<Self> {
        let inter = |bytes, features: &[Feature]| {
            Typeface::new((bytes, 0), script::LATIN, features)
                .map(Rc::new)
                .ok_or_else(|| Error::new("The built-in font is damaged.", "Reinstall Pricedesk."))
        };
        // Inter's contextual forms would turn "->" into an arrow, and the x of "2x500" into a times sign.
        let as_typed = Feature::new(Tag::from_bytes(b"calt"), 0, ..);
        let tabular = Feature::new(Tag::from_bytes(b"tnum"), 1, ..);
        Ok(Self {
            regular: inter(TEXT_FONT, &[as_typed])?,
            strong: inter(STRONG_FONT, &[as_typed])?,
            figures: inter(TEXT_FONT, &[as_typed, tabular])?,
            fallbacks: RefCell::default(),
            find_font,
        })
    }

    pub fn width(&self, text: &str, style: Style) -> f32 {
        self.set(text, style).iter().map(|run| run.width).sum()
    }

    pub fn set<'a>(&self, text: &'a str, style: Style) -> Vec<Run<'a>> {
        let inter = match style.cut {
            Cut::Regular => &self.regular,
            Cut::Strong => &self.strong,
            Cut::Figures => &self.figures,
        };
        let mut stretches: Vec<(Option<Rc<Typeface>>, Range<usize>)> = Vec::new();
        for (at, letter) in text.char_indices().filter(|&(_, letter)| !is_invisible(letter)) {
            let typeface = if inter.has(letter) { Some(inter.clone()) } else { self.fallback(letter) };
            let end = at + letter.len_utf8();
            match (stretches.last_mut(), &typeface) {
                (Some((Some(last), range)), Some(next)) if Rc::ptr_eq(last, next) && range.end == at => {
                    range.end = end
                }
                _ => stretches.push((typeface, at..end)),
            }
        }
        let shape = |(typeface, range): (Option<Rc<Typeface>>, Range<usize>)| match typeface {
            Some(typeface) => typeface.shape(&text[range], style.size),
            None if text[range].trim().is_empty() => inter.shape(" ", style.size),
            None => inter.shape(REPLACEMENT, style.size),
        };
        stretches.into_iter().map(shape).collect()
    }

    fn fallback(&self, letter: char) -> Option<Rc<Typeface>> {
        let mut known = self.fallbacks.borrow_mut();
        if let Some(found) = known.get(&letter) {
            return found.clone();
        }
        let found = (self.find_font)(letter).and_then(|font| {
            let mut in_use = known.values().flatten();
            let script = if is_wide(letter) { script::HAN } else { script::COMMON };
            let same = in_use
                .find(|typeface| std::ptr::eq(typeface.source.0, font.0) && typeface.source.1 == font.1);
            same.cloned().or_else(|| Typeface::new(font, script, &[]).map(Rc::new))
        });
        known.insert(letter, found.clone());
        found
    }
}

struct Typeface {
    source: (&'static [u8], u32),
    font: Font,
    face: Face<'static>,
    script: Script,
    /// Made once, as planning costs far more than shaping a word.
    plan: ShapePlan,
}

impl Typeface {
    fn new((bytes, index): (&'static [u8], u32), script: Script, features: &[Feature]) -> Option<Self> {
        let face = Face::from_slice(bytes, index)?;
        let plan = ShapePlan::new(&face, Direction::LeftToRight, Some(script), None, features);
        Some(Self { source: (bytes, index), font: Font::new(bytes.into(), index)?, face, script, plan })
    }

    fn has(&self, letter: char) -> bool {
        self.face.glyph_index(letter).is_some()
    }

    fn shape<'a>(&self, text: &'a str, size: f32) -> Run<'a> {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(Direction::LeftToRight);
        buffer.set_script(self.script);
        let shaped = rustybuzz::shape_with_plan(&self.face, &self.plan, buffer);
        let infos = shaped.glyph_infos();
        let em = |units: i32| units as f32 / self.font.units_per_em();
        let glyphs = infos.iter().zip(shaped.glyph_positions()).enumerate().map(|(index, (info, at))| {
            // Each glyph keeps the letters it stands for, so that the PDF can be searched and copied from.
            let next = infos[index..].iter().find(|later| later.cluster != info.cluster);
            let letters = info.cluster as usize..next.map_or(text.len(), |next| next.cluster as usize);
            let id = GlyphId::new(info.glyph_id);
            KrillaGlyph::new(id, em(at.x_advance), em(at.x_offset), em(at.y_offset), 0.0, letters, None)
        });
        let width = em(shaped.glyph_positions().iter().map(|at| at.x_advance).sum()) * size;
        Run { text, font: self.font.clone(), glyphs: glyphs.collect(), width }
    }
}

#[cfg(test)]
mod tests {
    use super::super::style::BODY;
    use super::*;

    #[test]
    fn a_letter_that_no_font_has_is_replaced() {
        let typesetter = Typesetter::new(|_| None).unwrap();
        let set = |text| typesetter.set(text, BODY).iter().map(|run| run.text).collect::<String>();
        assert_eq!(set("−5 to 62 €/m³ · “São Paulo”"), "−5 to 62 €/m³ · “São Paulo”");
        assert_eq!(set("铜 up \u{1f4c8}\u{fe0f}"), "□ up □");
        assert!(
            REPLACEMENT.chars().all(|letter| typesetter.regular.has(letter) && typesetter.strong.has(letter))
        );
    }
}
