//! What a column's heading says: a name, and perhaps a unit or a time zone.

use chrono::FixedOffset;

use crate::intake::spelling::text::{key, letters, narrow};
use crate::intake::spelling::{Cursor, Lexicon, Moment, UnitWords};
use crate::values::Zone;

const PLACES: Lexicon<&str> = &[
    ("Europe/London", "london|uk"),
    ("Europe/Amsterdam", "cet|rotterdam|amsterdam"),
    ("Asia/Shanghai", "shanghai|beijing|china|北京时间"),
    ("Asia/Singapore", "singapore"),
    ("Asia/Dubai", "dubai"),
    ("America/Chicago", "houston|chicago"),
    ("America/New_York", "new york"),
];

/// Hints that do not change what a column holds.
const HINTS: &str = "yyyy-mm-dd|dd/mm/yyyy|mm/dd/yyyy|dd.mm.yyyy|hh:mm:ss|hh:mm|y/n|yes/no|tco2e/t|optional";

const PREMIUM: &str = "premium|prem|premium discount|prämie|升贴水|升水|溢价";
const DISCOUNT: &str = "discount|abschlag|贴水|貼水";
/// Beside these, the figures may be premiums too, or whole prices, or no prices at all.
const NO_PLAIN_DISCOUNT: &str = "prem|升|discounted|rate|factor|after|before|net|less|incl|excl";

/// No heading that is longer names a field.
const LONGEST: usize = 120;

#[derive(Clone, Debug, Default)]
pub(in crate::intake) struct Heading {
    /// Its letters and digits, in lower case.
    whole: String,
    /// The same without unit, zone and hints.
    name: String,
    pub unit: UnitWords,
    pub zone: Option<Zone>,
    pub offset: Option<FixedOffset>,
    /// It calls its figures premiums.
    pub says_premium: bool,
    /// It calls them discounts, so that 5 is five below.
    pub says_discount: bool,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text = narrow(&text[..text.floor_char_boundary(LONGEST)]).replace('_', " ");
        // A repeated heading is numbered, and still means what the first does.
        let text =
            text.rsplit_once(" #").filter(|(_, n)| n.parse::<u32>().is_ok()).map_or(&*text, |parts| parts.0);
        let mut heading = Self { whole: key(text), ..Self::default() };
        let mut cursor = Cursor(text);
        while !cursor.is_done() {
            // The first word is always part of the name, so that "Tonnes" and "USD" have one.
            if heading.name.is_empty() || !heading.take_detail(&mut cursor) {
                let word = cursor.run(char::is_alphanumeric);
                heading.name.extend(letters(word));
                if word.is_empty() {
                    cursor.skip_character();
                }
            }
        }
        let has_any = |words: &str| words.split('|').any(|word| heading.name.contains(word));
        let says_discount = (heading.is("disc") || has_any(DISCOUNT)) && !has_any(NO_PLAIN_DISCOUNT);
        Self { says_premium: heading.is(PREMIUM), says_discount, ..heading }
    }

    /// Reads a unit, a zone or a hint, if one comes next.
    fn take_detail(&mut self, cursor: &mut Cursor) -> bool {
        if cursor.eat(HINTS) {
            return true;
        }
        let unit = |ahead: &mut Cursor| {
            ahead.eat("in");
            // In `USD/oz`, the currency alone would be a wrong unit.
            let lots = ahead.sees("lots|手").then(|| UnitWords::take_lots(ahead)).flatten();
            Some(lots.unwrap_or_else(|| UnitWords::take(ahead)))
                .filter(|unit| unit.stands_alone() && !ahead.sees("/|per"))
        };
        let named_offset = |ahead: &mut Cursor| (!ahead.sees("+|-")).then(|| Moment::take_offset(ahead))?;
        if let Some(place) = cursor.pick(PLACES) {
            self.zone = place.parse().ok();
        } else if let Some(offset) = cursor.attempt(named_offset) {
            self.offset = Some(offset);
        } else if let Some(unit) = cursor.attempt(unit) {
            self.unit = self.unit.or(unit);
        } else {
            return false;
        }
        true
    }

    /// Whether it is one of `spellings`, separated by `|`, with or without its unit.
    pub fn is(&self, spellings: &str) -> bool {
        let is = |spelling| [&self.name, &self.whole].iter().any(|own| letters(spelling).eq(own.chars()));
        !self.whole.is_empty() && spellings.split('|').any(is)
    }

    pub fn ends_with(&self, spellings: &str) -> bool {
        spellings.split('|').any(|spelling| self.name.ends_with(spelling))
    }

    /// Whether no unit, zone or hint was found in it.
    pub fn is_only_a_name(&self) -> bool {
        self.unit.is_empty() && self.name == self.whole
    }

    /// The unit that it gives a price: under `Price (kg)`, prices are for a kilogram.
    pub fn price_unit(&self) -> UnitWords {
        UnitWords { per: self.unit.per.or(self.unit.of), of: None, times: None, ..self.unit }
    }
}
