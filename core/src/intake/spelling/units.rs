//! Currencies and measures as the trade writes them.

use std::str::FromStr;

use rust_decimal::Decimal;

use super::cursor::{Cursor, Lexicon};
use super::text::{narrow, quoted};
use crate::values::{Currency, Measure, Unit};
use crate::{Error, Result};

const CURRENCIES: Lexicon<&str> = &[
    ("USD", "$|us$|usd|dollar|dollars|us dollars|美元|美金"),
    ("USc", "¢|usc|us¢|cent|cents|us cents|cts|美分"),
    ("EUR", "€|eur|euro|euros|欧元"),
    ("GBP", "£|gbp|英镑"),
    ("GBp", "gbx|pence|penny"),
    ("CNY", "¥|cny|rmb|yuan|元|人民币"),
    ("JPY", "jpy|yen|日元"),
    ("AED", "aed"),
    ("AUD", "aud|a$"),
    ("BRL", "brl|r$"),
    ("CAD", "cad|c$"),
    ("CHF", "chf"),
    ("HKD", "hkd|hk$"),
    ("INR", "inr|₹"),
    ("KRW", "krw|₩"),
    ("MYR", "myr"),
    ("SGD", "sgd|s$"),
];

const MEASURES: Lexicon<Measure> = &[
    (Measure::Tonne, "t|mt|mts|te|tonne|tonnes|tonnen|metric ton|metric tons|metric tonnes|吨|公吨"),
    (Measure::ShortTon, "st|short ton|short tons|net ton|net tons|短吨"),
    (Measure::LongTon, "lt|long ton|long tons|gross ton|gross tons|长吨"),
    (Measure::Hundredweight, "cwt|hundredweight"),
    (Measure::TroyOunce, "ozt|oz t|toz|troy oz|troy ounce|troy ounces"),
    (Measure::DryTonne, "dmt|dry tonne|dry tonnes|dry metric ton|dry metric tons|dry metric tonnes|干吨"),
    (Measure::Bushel, "bu|bushel|bushels|蒲式耳"),
    (Measure::Kilogram, "kg|kgs|kilo|kilos|kilogram|kilograms|公斤|千克"),
    (Measure::Pound, "lb|lbs|pound|pounds|磅"),
    (Measure::Gallon, "gal|gals|gallon|gallons|usg"),
    (Measure::Litre, "l|ltr|litre|litres|liter|liters"),
    (Measure::CubicMetre, "m3|m³|cbm|cubic metre|cubic metres|cubic meters|立方米"),
    (Measure::Barrel, "bbl|bbls|barrel|barrels|桶"),
    (Measure::MegawattHour, "mwh"),
    (Measure::GigawattHour, "gwh"),
    (Measure::MillionBtu, "mmbtu|mmbtus|million btu|dekatherm|dekatherms|dth"),
    (Measure::Therm, "therm|therms|thm"),
    (Measure::Gigajoule, "gj|gigajoule|gigajoules"),
];

/// Metric, unless the price is per another kind of ton.
const TONS: &str = "ton|tons";
/// After "per" these are measures. After a number they are too often something else.
const ONLY_PER: Lexicon<Measure> =
    &[(Measure::Therm, "th"), (Measure::LongTon, "gt"), (Measure::ShortTon, "nt")];

const MANY_TONNES: Lexicon<u32> =
    &[(1000, "kt|kts|kmt|ktonnes|kilotonne|kilotonnes|'000 t|'000 mt|'000 tonnes|千吨"), (10_000, "万吨")];

const MULTIPLES: Lexicon<u32> = &[(1000, "k|千"), (10_000, "万")];

/// Whatever was said about the unit of a figure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::intake) struct UnitWords {
    pub currency: Option<Currency>,
    /// The measure of a price: `/t`.
    pub per: Option<Measure>,
    /// The measure of a quantity: `kg`.
    pub of: Option<Measure>,
    /// The thousand in `2kt` and `39k`.
    pub times: Option<u32>,
    /// Its tonnes were written "tons", which does not say of what kind.
    pub has_loose_tons: bool,
}

impl UnitWords {
    /// A text that is a unit and nothing else.
    pub fn read(text: &str) -> Result<Self> {
        let text = narrow(text);
        let mut cursor = Cursor(text.trim_matches(['(', ')', '[', ']', '.', ' ']));
        let words = Self::take_lots(&mut cursor).unwrap_or_else(|| Self::take(&mut cursor));
        if cursor.is_done() && words.stands_alone() {
            return Ok(words);
        }
        Unit::from_str(&text).map(Self::from).map_err(|_| {
            Error::new(
                format!("{} is not a known unit.", quoted(&text)),
                "Write a price's like USD/t or USc/lb, and a volume's like t, kg or lb.",
            )
        })
    }

    /// Reads the unit that follows a number, which may be nothing.
    pub fn take(cursor: &mut Cursor) -> Self {
        if let Some(times) = cursor.pick(MANY_TONNES) {
            return Self { of: Some(Measure::Tonne), times: Some(times), ..Self::default() };
        }
        let times = if cursor.0.starts_with(' ') { None } else { cursor.pick(MULTIPLES) };
        let currency = cursor.attempt(|ahead| {
            // A sign that touches the next number belongs to that one.
            Self::take_currency(ahead).filter(|_| !ahead.0.starts_with(char::is_numeric))
        });
        let mut has_loose_tons = false;
        let mut measure = |ahead: &mut Cursor| {
            let is_loose = ahead.eat(TONS);
            has_loose_tons |= is_loose;
            if is_loose { Some(Measure::Tonne) } else { ahead.pick(MEASURES) }
        };
        let per = cursor.attempt(|ahead| match ahead.eat("pmt") {
            true => Some(Measure::Tonne),
            false if ahead.eat("/|per|每") => measure(ahead).or_else(|| ahead.pick(ONLY_PER)),
            false => (ahead.eat("a") || currency.is_some()).then(|| measure(ahead))?,
        });
        let of = if per.is_none() { measure(cursor) } else { None };
        Self { currency, per, of, times, has_loose_tons }
    }

    /// Apart from [`Self::take`], as in a sentence "lots" is too often something else.
    pub fn take_lots(cursor: &mut Cursor) -> Option<Self> {
        cursor.eat("lot|lots|手").then(|| Self { of: Some(Measure::Lot), ..Self::default() })
    }

    pub fn take_currency(cursor: &mut Cursor) -> Option<Currency> {
        let minor = |ahead: &mut Cursor| {
            let currency = ahead.pick(&[(Currency::US_CENTS, "c"), (Currency::PENCE, "p")])?;
            ahead.sees("/").then_some(currency)
        };
        // Only the case of one letter tells pence from pounds.
        let is_pence = cursor.rest().starts_with("GBp");
        let named = cursor.attempt(minor).or_else(|| cursor.pick(CURRENCIES)?.parse().ok())?;
        Some(if is_pence { Currency::PENCE } else { named })
    }

    /// With "tons" taken as the kind that a price in `own` deals in.
    pub fn for_price(self, own: Option<Unit>) -> Self {
        let Some(own) = own.filter(|_| self.has_loose_tons) else { return self };
        let settled = |measure| if measure == Measure::Tonne { own.per.its_ton() } else { measure };
        Self { per: self.per.map(settled), of: self.of.map(settled), has_loose_tons: false, ..self }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// Whether it can serve for a whole column. A price in thousands cannot: it would be read as it stands.
    pub fn stands_alone(self) -> bool {
        !self.is_empty() && (self.times.is_none() || self.of.is_some())
    }

    pub fn is_money(self) -> bool {
        self.currency.is_some() || self.per.is_some()
    }

    /// The 2,000 that `2kt` stands for.
    pub fn scale(self, value: Decimal) -> Decimal {
        self.times.map_or(value, |times| (value * Decimal::from(times)).normalize())
    }

    /// These words, with what they leave unsaid taken from `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            currency: self.currency.or(other.currency),
            per: self.per.or(other.per),
            of: self.of.or(other.of),
            times: self.times.or(other.times),
            has_loose_tons: if self.per.or(self.of).is_some() {
                self.has_loose_tons
            } else {
                other.has_loose_tons
            },
        }
    }

    pub fn agrees_with(self, other: Self) -> bool {
        let parts = |words: Self| (words.currency, words.per, words.of);
        parts(self.or(other)) == parts(other.or(self))
    }

    /// The whole unit of a price, where these words and the price's `own` unit together give one.
    pub fn price_unit(self, own: Option<Unit>) -> Option<Unit> {
        let whole = self.for_price(own).or(own.map(Self::from).unwrap_or_default());
        Some(Unit { currency: whole.currency?, per: whole.per? })
    }
}

impl From<Unit> for UnitWords {
    fn from(unit: Unit) -> Self {
        Self { currency: Some(unit.currency), per: Some(unit.per), ..Self::default() }
    }
}
