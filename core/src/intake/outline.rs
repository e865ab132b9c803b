//! New prices as they are typed into a form, or pasted as a table with a row for each.

use std::collections::BTreeMap;

use chrono::NaiveTime;

use super::spelling::text::{alike, is_blank, quoted};
use super::spelling::{DecimalMark, Figure, UnitWords, number};
use super::table::Table;
use crate::error::require;
use crate::methodology::{Method, Outline};
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, Unit, Vocabulary, Volume};
use crate::{Error, Result};

const MOST_PRICES: usize = 500;

vocabulary! {
    #[non_exhaustive]
    pub enum OutlineField {
        Name = "name", "Name";
        Unit = "unit", "Unit";
        Method = "method", "Method";
        Days = "days", "Days";
        City = "city", "City";
        Code = "code", "Code";
        Market = "market", "Market";
        Calendar = "calendar", "Calendar";
        CutOff = "cut-off", "Cut-off";
        Places = "decimals", "Decimals";
        Minimum = "minimum", "Minimum";
        Lot = "lot", "Lot size";
        PoundsABushel = "pounds-a-bushel", "Pounds a bushel";
        OtherNames = "other-names", "Other names";
        Quality = "quality", "Quality";
        Quantity = "quantity", "Quantity";
        Location = "location", "Location";
        Timing = "timing", "Timing";
        Payment = "payment", "Payment";
    }
}

impl OutlineField {
    fn other_headings(self) -> &'static str {
        match self {
            Self::Name => "price|price name|assessment|description|product",
            Self::Method => "calculation|type|kind",
            Self::Days => "frequency|schedule|when|day|weekday|published",
            Self::City => "zone|time zone",
            Self::Code => "symbol|ticker",
            Self::Calendar => "holidays",
            Self::CutOff => "deadline|closes|time",
            Self::Places => "places|decimal places",
            Self::OtherNames => "aliases|also called",
            Self::Payment => "payment terms",
            _ => "",
        }
    }
}

/// The text of each field, kept as it was typed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineForm {
    pub texts: BTreeMap<OutlineField, String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutlineTable {
    /// Each with its line in the table.
    pub rows: Vec<(usize, OutlineForm)>,
    /// One for each column that is not read.
    pub notes: Vec<String>,
}

pub type OutlineFaults = BTreeMap<OutlineField, Error>;

impl OutlineForm {
    pub fn rows_of(table: &Table) -> Result<OutlineTable> {
        let mut fields = BTreeMap::new();
        let mut notes = Vec::new();
        for (at, column) in table.columns().iter().enumerate() {
            let names_it = |field: &&OutlineField| {
                let headings = [field.key(), field.label(), field.other_headings()];
                !fields.contains_key(*field) && headings.iter().any(|heading| column.meaning.is(heading))
            };
            match OutlineField::ALL.iter().find(names_it) {
                Some(&field) => {
                    fields.insert(field, at);
                }
                None => notes.push(format!("The column {} is ignored.", quoted(&table.headings()[at]))),
            }
        }
        require!(
            fields.contains_key(&OutlineField::Name) && !table.lines().is_empty(),
            "The table has no column of names with a price under it.",
            "Head its columns Name, Unit, Method, Days and City, and give a row for each price."
        );
        require!(table.lines().len() <= MOST_PRICES, "The table has over {MOST_PRICES} prices.", "Split it.");
        let mut rows = Vec::new();
        for line in table.lines() {
            let number = line.number;
            require!(
                table.overflow(line).is_none(),
                "Line {number} has more cells than headings.",
                "Put a name with a comma in quotes."
            );
            let texts = fields.iter().map(|(&field, &at)| (field, table.cell(line, at).text.to_owned()));
            rows.push((number, Self { texts: texts.collect() }));
        }
        Ok(OutlineTable { rows, notes })
    }

    pub fn text(&self, field: OutlineField) -> &str {
        self.texts.get(&field).map_or("", |text| text.trim())
    }

    /// `None` where the text names none.
    pub fn method(&self) -> Option<Method> {
        match self.text(OutlineField::Method) {
            "" => Some(Method::default()),
            text => read_method(text).ok(),
        }
    }

    /// Nothing has been typed. A method is only chosen.
    pub fn is_blank(&self) -> bool {
        self.texts.keys().all(|&field| field == OutlineField::Method || self.text(field).is_empty())
    }

    /// The outline, or every field that is at fault.
    pub fn read(&self) -> Result<Outline, OutlineFaults> {
        use OutlineField as Field;
        let mut reader = Reader { form: self, faults: BTreeMap::new() };
        let name = reader.need(Field::Name, str::parse);
        let unit = reader.need(Field::Unit, read_unit);
        let city = reader.need(Field::City, str::parse);
        let method = reader.read(Field::Method, read_method);
        let cadence = reader.read(Field::Days, str::parse);
        let code = reader.read(Field::Code, str::parse);
        let calendar = reader.read(Field::Calendar, str::parse);
        let cut_off = reader.read(Field::CutOff, time_of_day);
        let places = reader.read(Field::Places, read_places);
        let minimum = reader.read(Field::Minimum, |text| unmistakable(text).and_then(number));
        let lot = reader.read(Field::Lot, |text| unmistakable(text).and_then(volume));
        let pounds_a_bushel = reader.read(Field::PoundsABushel, number);
        let (Some(name), Some(unit), Some(city), true) = (name, unit, city, reader.faults.is_empty()) else {
            return Err(reader.faults);
        };
        let mut outline = Outline {
            method: method.unwrap_or_default(),
            cadence: cadence.unwrap_or_default(),
            market: Name::new(self.text(Field::Market)),
            other_names: self.text(Field::OtherNames).split([',', ';']).filter_map(Name::new).collect(),
            code,
            calendar,
            cut_off,
            places,
            minimum,
            lot,
            pounds_a_bushel,
            ..Outline::new(name, unit, city)
        };
        let terms = &mut outline.specification;
        terms.quality = self.text(Field::Quality).into();
        terms.quantity = self.text(Field::Quantity).into();
        terms.location = self.text(Field::Location).into();
        terms.timing = self.text(Field::Timing).into();
        terms.payment = self.text(Field::Payment).into();
        Ok(outline)
    }
}

struct Reader<'a> {
    form: &'a OutlineForm,
    faults: OutlineFaults,
}

impl Reader<'_> {
    fn read<T>(&mut self, field: OutlineField, read: impl FnOnce(&str) -> Result<T>) -> Option<T> {
        let text = Some(self.form.text(field)).filter(|text| !is_blank(text))?;
        read(text).map_err(|fault| self.faults.insert(field, fault)).ok()
    }

    fn need<T>(&mut self, field: OutlineField, read: impl FnOnce(&str) -> Result<T>) -> Option<T> {
        if is_blank(self.form.text(field)) {
            self.faults.insert(field, Error::new("This is needed.", "Fill it in."));
        }
        self.read(field, read)
    }
}

/// `EUR/t`, `€/tonne`, `c/bu`.
fn read_unit(text: &str) -> Result<Unit> {
    let words = UnitWords::read(text)?;
    require!(
        !words.has_loose_tons,
        "\"{text}\" does not say which ton.",
        "Use t for a tonne, st for a short ton or lt for a long one."
    );
    words.price_unit(None).ok_or_else(|| {
        Error::new(
            format!("{} is only part of a unit.", quoted(text)),
            "Give a currency and a measure, like EUR/t.",
        )
    })
}

fn read_method(text: &str) -> Result<Method> {
    let is_named = |method: &Method| alike(method.key(), text) || alike(method.label(), text);
    match Method::ALL.iter().copied().find(is_named) {
        None if alike("volume-weighted average", text) || alike("index", text) => Ok(Method::Vwap),
        found => found.map_or_else(|| Method::from_word(text), Ok),
    }
}

/// One cell cannot show whether `1.000` is one or a thousand.
fn unmistakable(text: &str) -> Result<&str> {
    let digits = |part: &str| part.bytes().take_while(u8::is_ascii_digit).count();
    let is_either = text.trim().split_once('.').is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && digits(whole) == whole.len() && whole != "0" && digits(rest) == 3
    });
    let shown = quoted(text);
    require!(
        !is_either,
        "{shown} may have a decimal point or a thousands mark.",
        "Write it like 1000, or 1.25."
    );
    Ok(text)
}

fn read_places(text: &str) -> Result<u32> {
    let places = text.parse().ok().filter(|places| *places <= 6);
    places.ok_or_else(|| Error::new(format!("{} is not a number of decimals.", quoted(text)), "Give 0 to 6."))
}

/// `16:00`, `4pm`, `4:30 pm`.
pub fn time_of_day(text: &str) -> Result<NaiveTime> {
    let compact = text.to_lowercase().replace(' ', "");
    let whole =
        if compact.contains(':') { compact } else { compact.replace("am", ":00am").replace("pm", ":00pm") };
    let time = whole.parse().or_else(|_| NaiveTime::parse_from_str(&whole, "%I:%M%P"));
    time.map_err(|_| Error::new(format!("{} is not a time.", quoted(text)), "Write it like 16:00."))
}

/// A typed size with its measure: `25 t`, `5,000 bu`.
pub fn volume(text: &str) -> Result<Volume> {
    let figure = Figure::read(text, DecimalMark::Point)?;
    let measure = figure.unit.of.filter(|_| !figure.unit.is_money());
    let measure = measure.ok_or_else(|| {
        Error::new(format!("{} has no measure.", quoted(text)), "Write it like 25 t or 5,000 bu.")
    })?;
    Volume::new(figure.range, measure)
}
