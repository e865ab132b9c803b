//! The few things that must be said of a new price. Everything else starts from a template.

use chrono::{Datelike, NaiveDate, NaiveTime};
use rust_decimal::Decimal;

use super::{Cadence, Frequency, Methodology, OnHoliday, Specification, TwoPeople, templates};
use crate::error::require;
use crate::values::vocabulary::vocabulary;
use crate::values::{CalendarId, City, Measure, Name, PriceCode, Unit, Vocabulary, Volume};
use crate::{Error, Result};

vocabulary! {
    /// Each key is the code of a template.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Method {
        #[default]
        Range = "range", "Range of deals";
        Vwap = "vwap", "VWAP";
        SpotClose = "spot-close", "Spot close";
        MonthlyContract = "monthly-contract", "Monthly contract";
        QuarterlyContract = "quarterly-contract", "Quarterly contract";
        Posted = "posted", "Posted price";
    }
}

/// The pounds in a bushel, as the United States' grain trade counts them.
const BUSHELS: [(&str, u8); 9] = [
    ("wheat", 60),
    ("soybeans", 60),
    ("soybean", 60),
    ("corn", 56),
    ("maize", 56),
    ("sorghum", 56),
    ("rye", 56),
    ("barley", 48),
    ("oats", 32),
];

/// What is left as `None` is taken from the name, the unit, the city or the template.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outline {
    pub(crate) name: Name,
    pub(crate) unit: Unit,
    pub(crate) city: City,
    pub(crate) method: Method,
    pub(crate) cadence: Cadence,
    pub(crate) code: Option<PriceCode>,
    pub(crate) market: Option<Name>,
    pub(crate) calendar: Option<CalendarId>,
    pub(crate) cut_off: Option<NaiveTime>,
    pub(crate) places: Option<u32>,
    pub(crate) minimum: Option<Decimal>,
    pub(crate) lot: Option<Volume>,
    pub(crate) pounds_a_bushel: Option<Decimal>,
    pub(crate) other_names: Vec<Name>,
    pub(crate) specification: Specification,
    pub(crate) two_people: TwoPeople,
}

impl Outline {
    pub(crate) fn new(name: Name, unit: Unit, city: City) -> Self {
        Self {
            name,
            unit,
            city,
            method: Method::default(),
            cadence: Cadence::default(),
            code: None,
            market: None,
            calendar: None,
            cut_off: None,
            places: None,
            minimum: None,
            lot: None,
            pounds_a_bushel: None,
            other_names: Vec::new(),
            specification: Specification::default(),
            two_people: TwoPeople::default(),
        }
    }

    /// Its first version. A code that is made up from the name is none that `is_taken`.
    pub(crate) fn rules(
        &self,
        today: NaiveDate,
        is_taken: impl Fn(&PriceCode) -> bool,
    ) -> Result<Methodology> {
        let is_chosen =
            |template: &Methodology| template.code.as_str().eq_ignore_ascii_case(self.method.key());
        let template = templates()?.into_iter().find(is_chosen);
        let mut rules =
            template.ok_or_else(|| Error::new("A template is missing.", "Reinstall Pricedesk."))?;
        rules.code = match &self.code {
            Some(code) => code.clone(),
            None => self.free_code(is_taken)?,
        };
        rules.name = self.name.to_string();
        rules.unit = Some(self.unit);
        rules.places = self.places.unwrap_or(self.usual_places());
        rules.lot = self.lot;
        rules.pounds_a_bushel = self.pounds_a_bushel.or_else(|| self.usual_bushel());
        rules.screen.minimum_tonnes = self.minimum;
        rules.particulars.volumes_in = self.usual_volumes();
        rules.particulars.two_people = self.two_people;
        rules.product.market = self.market.clone();
        rules.product.other_names = self.other_names.clone();
        rules.product.specification = self.specification.clone();
        rules.governance.reviewed = Some(today);
        self.fill_schedule(&mut rules, today)?;
        rules.check().map(|()| rules)
    }

    fn fill_schedule(&self, rules: &mut Methodology, today: NaiveDate) -> Result<()> {
        let schedule = &mut rules.schedule;
        schedule.set_city(&self.city);
        schedule.calendar = self.calendar.or(self.city.calendar);
        schedule.cut_off = self.cut_off.or(schedule.cut_off);
        if rules.calculation.is_contract() {
            let name = &self.name;
            let cadence = &self.cadence;
            require!(
                *cadence == Cadence::default(),
                "{name} is a contract, so it cannot be made on {cadence}.",
                "Leave its days out."
            );
            return Ok(());
        }
        schedule.frequency = self.cadence.frequency;
        schedule.set_weekdays(&self.cadence.days);
        if matches!(schedule.frequency, Frequency::Weekly | Frequency::Fortnightly) {
            schedule.on_holiday = Some(OnHoliday::Closest);
        }
        if schedule.frequency == Frequency::Fortnightly {
            schedule.week_of = today.iter_days().find(|day| self.cadence.days.contains(&day.weekday()));
        }
        Ok(())
    }

    fn name_words(&self) -> impl Iterator<Item = &str> {
        self.name
            .as_str()
            .split(|letter: char| !letter.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
    }

    /// "SCRAP-E3", and "SCRAP-E3-2" for the next of that name.
    fn free_code(&self, is_taken: impl Fn(&PriceCode) -> bool) -> Result<PriceCode> {
        let words: Vec<_> = self.name_words().take(3).map(|word| &word[..word.len().min(10)]).collect();
        let stem = if words.is_empty() { "PRICE".into() } else { words.join("-") };
        let mut code: PriceCode = stem.parse()?;
        for number in 2.. {
            if !is_taken(&code) {
                break;
            }
            code = format!("{stem}-{number}").parse()?;
        }
        Ok(code)
    }

    fn usual_places(&self) -> u32 {
        if self.unit.currency.major().0 == self.unit.currency { self.unit.places() } else { 2 }
    }

    fn usual_bushel(&self) -> Option<Decimal> {
        let is_named =
            |(grain, _): &&(&str, u8)| self.name_words().any(|word| word.eq_ignore_ascii_case(grain));
        BUSHELS
            .iter()
            .find(is_named)
            .filter(|_| self.unit.per == Measure::Bushel)
            .map(|&(_, pounds)| pounds.into())
    }

    /// The trades that quote per these measures do not count in tonnes.
    fn usual_volumes(&self) -> Option<Measure> {
        match self.unit.per {
            Measure::Bushel | Measure::ShortTon | Measure::LongTon | Measure::TroyOunce => {
                Some(self.unit.per)
            }
            Measure::Hundredweight => Some(Measure::ShortTon),
            _ => None,
        }
    }
}
