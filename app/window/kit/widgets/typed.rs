//! Values that are typed into a form: how each is asked for, written out and read back.

use std::collections::BTreeMap;

use chrono::{NaiveDate, NaiveTime, Weekday};
use pricedesk_core::methodology::{self as rules, Reference, Term};
use pricedesk_core::values::{self, Calendars, Measure, Name, PriceRange, Vocabulary, Volume};
use pricedesk_core::{Error, Result, intake, point, register, session};
use rust_decimal::Decimal;

use super::complete::List;

#[derive(Clone, Debug)]
pub enum Control {
    /// One line, with its hint.
    Line(&'static str),
    /// One line that completes from a list, with its hint.
    Known(List, &'static str),
    Paragraph,
    Secret,
    Tick,
    /// Each choice's text and its label.
    Choice(Vec<(String, String)>),
    /// A small table: lines of tab-separated cells, under these headings.
    Rows(Vec<(&'static str, Control)>),
}

impl Control {
    pub fn of<T: Vocabulary>(all: &[T]) -> Self {
        Self::Choice(all.iter().map(|word| (word.key().into(), word.label().into())).collect())
    }

    pub fn among(names: impl IntoIterator<Item = impl ToString>) -> Self {
        Self::Choice(names.into_iter().map(|name| (name.to_string(), name.to_string())).collect())
    }

    /// Completing from a list: a line, or a table's first column.
    pub fn completing(self, list: List) -> Self {
        match self {
            Self::Line(hint) => Self::Known(list, hint),
            Self::Rows(mut columns) => {
                if let Some((heading, first)) = columns.first_mut() {
                    *first = Self::Known(list, heading);
                }
                Self::Rows(columns)
            }
            other => other,
        }
    }

    /// With a choice of nothing.
    pub fn optional(self, label: &str) -> Self {
        match self {
            Self::Choice(choices) => {
                Self::Choice([(String::new(), label.into())].into_iter().chain(choices).collect())
            }
            other => other,
        }
    }
}

pub trait Typed: Sized {
    fn control() -> Control;
    fn write(&self) -> String;
    fn read(text: &str) -> Result<Self>;
}

macro_rules! typed {
    ($($type:ty: $hint:literal, $write:expr, $read:expr;)+) => {$(
        impl Typed for $type {
            fn control() -> Control {
                Control::Line($hint)
            }

            fn write(&self) -> String {
                $write(self)
            }

            fn read(text: &str) -> Result<Self> {
                $read(filled(text)?)
            }
        }
    )+};
}

fn filled(text: &str) -> Result<&str> {
    Some(text.trim())
        .filter(|text| !text.is_empty())
        .ok_or_else(|| Error::new("This is needed.", "Fill it in."))
}

fn whole<T: std::str::FromStr>(text: &str) -> Result<T> {
    text.parse()
        .map_err(|_| Error::new(format!("\"{text}\" is not a whole number that fits here."), "Check it."))
}

pub fn cities() -> Control {
    Control::Known(List::Cities, "Like: Hamburg")
}

pub fn units() -> Control {
    Control::Known(List::Units, "Like: EUR/t")
}

pub fn calendars(all: &Calendars) -> Control {
    Control::of(&Vec::from_iter(all.ids()))
}

impl Typed for values::Unit {
    fn control() -> Control {
        units()
    }

    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str) -> Result<Self> {
        filled(text)?.parse()
    }
}

impl Typed for values::CalendarId {
    fn control() -> Control {
        Control::of(Self::ALL)
    }

    fn write(&self) -> String {
        self.key().into()
    }

    fn read(text: &str) -> Result<Self> {
        filled(text)?.parse()
    }
}

impl Typed for Measure {
    fn control() -> Control {
        Control::of(Self::EVERY)
    }

    fn write(&self) -> String {
        self.key().into()
    }

    fn read(text: &str) -> Result<Self> {
        Self::from_word(filled(text)?)
    }
}

typed! {
    Name: "", ToString::to_string, str::parse;
    values::PriceCode: "A code, like MB-CU-0403", ToString::to_string, str::parse;
    values::Currency: "EUR", ToString::to_string, str::parse;
    Volume: "25 t, 5,000 bu", ToString::to_string, intake::volume;
    values::Period: "42 days, 3 months", ToString::to_string, str::parse;
    Decimal: "", |value: &Decimal| value.normalize().to_string(), intake::number;
    PriceRange: "55, 48-62, -10 to 170", |range: &PriceRange| range.trimmed().to_string(), intake::price;
    NaiveDate: "YYYY-MM-DD", ToString::to_string, intake::date;
    NaiveTime: "16:00", |time: &NaiveTime| time.format("%H:%M").to_string(), intake::time_of_day;
    u8: "", ToString::to_string, whole;
    u16: "", ToString::to_string, whole;
    u32: "", ToString::to_string, whole;
    usize: "", ToString::to_string, whole;
}

macro_rules! chosen {
    ($($type:ty),+) => {$(
        impl Typed for $type {
            fn control() -> Control {
                Control::of(Self::ALL)
            }

            fn write(&self) -> String {
                self.key().into()
            }

            fn read(text: &str) -> Result<Self> {
                Self::from_word(filled(text)?)
            }
        }
    )+};
}

chosen!(
    pricedesk_core::Role,
    intake::DateOrder,
    point::Answer,
    point::Assurance,
    point::Channel,
    point::Confidence,
    point::Field,
    point::Ground,
    point::Office,
    point::Passport,
    point::Quotation,
    point::Side,
    point::Standing,
    rules::CarbonScope,
    rules::Disclosure,
    rules::Frequency,
    rules::LongTerm,
    rules::Move,
    rules::OnHoliday,
    rules::QuoteOrder,
    rules::ReferenceDay,
    rules::TableKind,
    rules::Take,
    rules::Treatment,
    rules::TwoPeople,
    rules::When,
    session::CorrectionGround,
    session::Finding,
    register::CaseKind,
    register::Materiality,
    register::Reply,
    register::Service,
    pricedesk_core::report::Format
);

impl Typed for String {
    fn control() -> Control {
        Control::Line("")
    }

    fn write(&self) -> String {
        self.clone()
    }

    fn read(text: &str) -> Result<Self> {
        Ok(text.trim().to_owned())
    }
}

impl Typed for pricedesk_core::Passphrase {
    fn control() -> Control {
        Control::Secret
    }

    fn write(&self) -> String {
        String::new()
    }

    fn read(text: &str) -> Result<Self> {
        Ok(Self::new(text))
    }
}

impl Typed for bool {
    fn control() -> Control {
        Control::Tick
    }

    fn write(&self) -> String {
        if *self { "yes" } else { "" }.into()
    }

    fn read(text: &str) -> Result<Self> {
        Ok(!text.is_empty())
    }
}

impl Typed for Weekday {
    fn control() -> Control {
        Control::among(std::iter::successors(Some(Self::Mon), |day| Some(day.succ())).take(7))
    }

    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str) -> Result<Self> {
        text.parse().map_err(|_| Error::new("That is not a weekday.", "Choose one."))
    }
}

impl<T: Typed> Typed for Option<T> {
    fn control() -> Control {
        T::control().optional("None")
    }

    fn write(&self) -> String {
        self.as_ref().map(T::write).unwrap_or_default()
    }

    fn read(text: &str) -> Result<Self> {
        Some(text).filter(|text| !text.trim().is_empty()).map(T::read).transpose()
    }
}

/// A value that is one line of a small table.
pub trait Line: Sized {
    fn columns() -> Vec<(&'static str, Control)>;
    fn cells(&self) -> Vec<String>;
    fn from_cells(cells: &mut dyn Iterator<Item = &str>) -> Result<Self>;
}

macro_rules! lines {
    ($($type:ty: $pattern:tt { $($part:ident: $part_type:ty = $heading:literal),+ };)+) => {$(
        #[allow(unused_parens, reason = "one pattern serves structs, pairs and single values")]
        impl Line for $type {
            fn columns() -> Vec<(&'static str, Control)> {
                vec![$(($heading, <$part_type>::control())),+]
            }

            fn cells(&self) -> Vec<String> {
                let $pattern = self;
                vec![$($part.write()),+]
            }

            fn from_cells(cells: &mut dyn Iterator<Item = &str>) -> Result<Self> {
                $(let $part = <$part_type>::read(cells.next().unwrap_or_default())?;)+
                Ok($pattern)
            }
        }
    )+};
}

lines! {
    Name: (name) { name: Name = "" };
    NaiveDate: (date) { date: NaiveDate = "" };
    (NaiveDate, String): (date, name) { date: NaiveDate = "Date", name: String = "Holiday" };
    Weekday: (day) { day: Weekday = "" };
    point::Field: (field) { field: point::Field = "" };
    point::Channel: (channel) { channel: point::Channel = "" };
    (Name, Decimal): (place, amount) { place: Name = "Location", amount: Decimal = "Amount added" };
    (Name, u16): (terms, days) { terms: Name = "Payment terms", days: u16 = "Days" };
    Volume: (Volume { amount, unit }) { amount: PriceRange = "Size", unit: Measure = "Unit" };
    Term: (Term { of, weight, take, when }) {
        of: Name = "Price or series", weight: Decimal = "Weight", take: rules::Take = "Take", when: rules::When = "When"
    };
    point::Contact: (point::Contact { name, office, reach }) {
        name: String = "Name", office: point::Office = "Office", reach: String = "Phone or email"
    };
}

impl<T: Line> Typed for Vec<T> {
    fn control() -> Control {
        Control::Rows(T::columns())
    }

    fn write(&self) -> String {
        self.iter().map(|line| line.cells().join("\t") + "\n").collect()
    }

    fn read(text: &str) -> Result<Self> {
        // A line just added has its choices set, and nothing typed yet.
        let is_begun = |line: &&str| {
            let cells = || line.split('\t').zip(T::columns());
            let mut typed =
                cells().filter(|(_, (_, control))| !matches!(control, Control::Choice(_))).peekable();
            !line.trim().is_empty()
                && (typed.peek().is_none() || typed.any(|(cell, _)| !cell.trim().is_empty()))
        };
        text.lines().filter(is_begun).map(|line| T::from_cells(&mut line.split('\t'))).collect()
    }
}

impl<V: Copy> Typed for BTreeMap<Name, V>
where
    (Name, V): Line,
{
    fn control() -> Control {
        Vec::<(Name, V)>::control()
    }

    fn write(&self) -> String {
        Vec::from_iter(self.clone()).write()
    }

    fn read(text: &str) -> Result<Self> {
        let rows = Vec::<(Name, V)>::read(text)?;
        let table = Self::from_iter(rows.iter().cloned());
        if table.len() < rows.len() {
            Err(Error::new("A name is there twice.", "Remove one."))
        } else {
            Ok(table)
        }
    }
}

impl Typed for Reference {
    fn control() -> Control {
        Control::Line("ice-gasoil in USD/t")
    }

    fn write(&self) -> String {
        format!("{} in {}", self.series, self.unit)
    }

    fn read(text: &str) -> Result<Self> {
        let parts = text
            .rsplit_once(" in ")
            .ok_or_else(|| Error::new("The series has no unit.", "Write it like ice-gasoil in USD/t."))?;
        Ok(Self { series: parts.0.parse()?, unit: parts.1.parse()? })
    }
}
