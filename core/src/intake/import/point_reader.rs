//! One row, of a table or of the form, as a point.

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::row::{Given, Row, same_unit};
use crate::Result;
use crate::error::require;
use crate::intake::spelling::terms::Term;
use crate::intake::spelling::text::{self, narrow};
use crate::intake::spelling::{Cursor, Figure, Moment, UnitWords, cell};
use crate::intake::table::Extra;
use crate::methodology::Methodology;
use crate::point::{Decision, Field, Flag, Incoming, Kind, Point, Quotation, Verdict};
use crate::values::{Instant, Measure, Name, PriceRange, Unit, Volume, check_date};

/// What to do with a unit that is the price's own.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::intake) enum UnitRule {
    /// Leave it out, so that a point is the same however its file is headed.
    OnlyIfOther,
    /// Keep it where its own field gives it, so that a form gives back the point it was filled from.
    AsGiven,
}

/// What a row said about the units of its point.
#[derive(Clone, Copy, Default)]
pub(in crate::intake) struct Said {
    pub price: UnitWords,
    /// Nothing in the row or the methodology says what its volume is counted in.
    pub leaves_measure_open: bool,
}

#[derive(Clone, Copy)]
pub(in crate::intake) struct PointReader<'a> {
    pub methodology: &'a Methodology,
    /// The day of a time that has no date.
    pub date: Option<NaiveDate>,
    pub units: UnitRule,
}

impl PointReader<'_> {
    /// The low-carbon part of a point that has none, where leaving it out would mean the whole price.
    pub const NO_PART: &'static str = "none";

    /// The point, and all that was said about its units. It is sound only if the row has no faults.
    pub fn read(self, row: &mut Row) -> Option<(Incoming, Said)> {
        let kind = row.need(Field::Kind, Given::term);
        let mut point = Point::new(kind.unwrap_or(Kind::Deal), PriceRange::default());
        self.read_times(row, &mut point);
        let field = row.read(Field::Unit, |given| UnitWords::read(given.text)).unwrap_or_default();
        // A column headed "Unit" that holds "t" or "kg" is the volume's.
        let volume =
            read_volume(row, UnitWords { currency: None, per: None, ..field }, self.methodology.unit);
        let mut said = Said { price: self.read_prices(row, field, &mut point), leaves_measure_open: false };
        if let Some((amount, measure)) = volume {
            said.leaves_measure_open = measure.is_none() && self.methodology.unit.or(point.unit).is_none();
            let measure = measure.unwrap_or_else(|| self.methodology.measure_of_bare_volume(point.unit));
            point.volume = row.keep(Field::Volume, Volume::new(amount, measure));
        }
        read_terms(row, &mut point);
        self.drop_stray_stops(&mut point);
        self.respell_grade(&mut point);
        let decision = read_decision(row);
        if row.faults.is_empty() {
            row.keep(Field::Price, point.check());
        }
        let incoming =
            Incoming { reference: row.name(Field::Ref), row: row.number, point: Arc::new(point), decision };
        row.faults.is_empty().then_some((incoming, said))
    }

    /// The basis that words such as "premium" give a point. A price with no unit takes figures as they come.
    pub fn basis_from_words(methodology: &Methodology, said: Option<Quotation>) -> Option<Quotation> {
        said.filter(|said| *said != methodology.quoted && methodology.unit.is_some())
    }

    /// "Shanghai." is the methodology's own Shanghai, not another place.
    fn drop_stray_stops(self, point: &mut Point) {
        let rules = self.methodology;
        let listed = || {
            let places = rules.normalise.freight.keys().chain(&rules.governance.warehouses);
            places.chain(&rules.screen.base_location).chain(&rules.grades)
        };
        for name in [&mut point.location, &mut point.grade].into_iter().flatten() {
            let bare = name.as_str().strip_suffix(['.', ',', ';', '。']).and_then(Name::new);
            if let Some(bare) = bare
                .filter(|bare| listed().any(|listed| listed == bare) && listed().all(|listed| listed != name))
            {
                *name = bare;
            }
        }
    }

    /// `SXEW` and `sx ew` are the price's `SX-EW`. Beside a digit or at an end, a hyphen may be a minus.
    fn respell_grade(self, point: &mut Point) {
        let grades = &self.methodology.grades;
        let is_words = |name: &Name| {
            let text = name.as_str();
            text.ends_with(char::is_alphabetic)
                && text.chars().all(|letter| letter.is_alphabetic() || " -_/".contains(letter))
        };
        if let Some(grade) = point.grade.as_mut().filter(|grade| !grades.contains(grade) && is_words(grade))
            && let Some(own) =
                grades.iter().find(|own| is_words(own) && text::alike(own.as_str(), grade.as_str()))
        {
            *grade = own.clone();
        }
    }

    fn read_times(self, row: &mut Row, point: &mut Point) {
        let mut day = self.date;
        let has_date = row.given(Extra::Date).is_some();
        if has_date && row.given(Field::Time).is_some() {
            day = row.read(Extra::Date, Given::date);
            point.time = day.and_then(|day| row.read(Field::Time, |given| self.instant_on(given, day)));
        } else if has_date {
            point.time = row.read(Extra::Date, |given| self.instant(given, day));
        } else {
            // A blank in a column of dates may mean "as above", which is not always the session's day.
            day = day.filter(|_| row.fed(Extra::Date).is_none());
            point.time = match self.methodology.schedule.cut_off {
                Some(_) => row.need(Field::Time, |given| self.instant(given, day)),
                None => row.read(Field::Time, |given| self.instant(given, day)),
            };
        }
        let day = || point.time.map(|time| self.methodology.schedule.zone.local(time).date()).or(day);
        point.received = row.read(Field::Received, |given| self.instant(given, day()));
        point.until = row.read(Field::Until, |given| self.instant(given, day()));
    }

    fn instant(self, given: Given, day: Option<NaiveDate>) -> Result<Instant> {
        let moment = Moment::read(given.text, given.notation)?;
        let zone = given.heading.zone.as_ref().unwrap_or(&self.methodology.schedule.zone);
        let instant = Moment { offset: moment.offset.or(given.heading.offset), ..moment }
            .instant(given.text, day, zone)?;
        check_date(instant.date_naive()).map(|_| instant)
    }

    /// A time whose date has a column of its own.
    fn instant_on(self, given: Given, day: NaiveDate) -> Result<Instant> {
        let own = Moment::read(given.text, given.notation)?.date;
        require!(
            own.is_none_or(|own| own == day),
            "The row's date is another day, {day}.",
            "Correct one of them."
        );
        self.instant(given, Some(day))
    }

    /// `field` is what the row's own field for the unit says.
    fn read_prices(self, row: &mut Row, field: UnitWords, point: &mut Point) -> UnitWords {
        let own = self.methodology.unit;
        point.basis = row.term(Field::Basis);
        let Some((figure, given)) = row.price() else { return field };
        let said = row.keep(given.slot, same_unit(figure.unit, field)).unwrap_or_default();
        let said = UnitWords { of: None, times: None, ..said }.or(given.heading.price_unit());
        let keeps_own = self.units == UnitRule::AsGiven && field.is_money();
        point.price = figure.range;
        point.unit = said.price_unit(own).filter(|unit| keeps_own || Some(*unit) != own);
        if point.basis.is_none() && self.methodology.unit.is_some() {
            let headed = || {
                let is_news = self.methodology.quoted != Quotation::Premium;
                (is_news && given.heading.says_premium).then_some(Quotation::Premium)
            };
            point.basis = Self::basis_from_words(self.methodology, figure.basis.or_else(headed));
        }
        let own = own.map(UnitWords::from).unwrap_or_default();
        point.adjustment = row.read(Field::Adjustment, |given| money_in(given, own)?.single(given.text));
        point.low_carbon = match row.fed(Field::LowCarbon) {
            None => Some(point.price).filter(|_| self.methodology.differential),
            Some(given) if given.text.eq_ignore_ascii_case(Self::NO_PART) => None,
            Some(_) => row.read(Field::LowCarbon, |given| Ok(money_in(given, said.or(own))?.range)),
        };
        said
    }
}

/// An amount that has no unit of its own to be stored with.
fn money_in(given: Given, unit: UnitWords) -> Result<Figure> {
    let figure = given.money()?;
    same_unit(figure.unit.or(given.heading.price_unit()), unit).map(|_| figure)
}

fn read_volume(
    row: &mut Row,
    beside_price: UnitWords,
    own: Option<Unit>,
) -> Option<(PriceRange, Option<Measure>)> {
    let quantity = |unit: UnitWords, text| {
        require!(!unit.is_money(), "\"{text}\" is a price, not a volume.", "Write it like 500 t or 2 kt.");
        Ok(unit)
    };
    let field = row.read(Field::VolumeUnit, |given| quantity(UnitWords::read(given.text)?, given.text));
    row.read(Field::Volume, |given| {
        let figure = given.figure()?;
        let field = field.unwrap_or(beside_price);
        same_unit(quantity(figure.unit, given.text)?, field)?;
        // The nearest mention wins whole: "500 t" under the heading "Qty (kt)" is 500 tonnes.
        let unit = [figure.unit, field, given.heading.unit].into_iter().find(|unit| unit.of.is_some());
        let unit = unit.unwrap_or_default().for_price(own);
        let amount = PriceRange::new(unit.scale(figure.range.low()), unit.scale(figure.range.high()));
        Ok((amount, unit.of))
    })
}

fn read_terms(row: &mut Row, point: &mut Point) {
    point.source = row.name(Field::Source);
    point.buyer = row.name(Field::Buyer);
    point.seller = row.name(Field::Seller);
    point.trade_id = row.read(Field::TradeId, read_trade_id).flatten();
    point.channel = row.term(Field::Channel);
    point.verified = row.term(Field::Verified);
    point.firm = row.term(Field::Firm);
    point.flags = row.read(Field::Flags, |given| read_flags(given.text)).unwrap_or_default();
    point.grade = row.name(Field::Grade);
    point.brand = row.name(Field::Brand);
    point.location = row.name(Field::Location);
    point.delivery = row.read(Field::Delivery, Given::date);
    point.payment = row.name(Field::Payment);
    point.carbon = row.read(Field::Carbon, read_carbon);
    point.assurance = row.term(Field::Assurance);
    point.lme_listed = row.term(Field::LmeListed);
    point.passport = row.term(Field::Passport);
    point.note = row.given(Field::Note).map(|given| given.text.into());
}

/// Deals with one id count once, so what only stands in for an id is none.
fn read_trade_id(given: Given) -> Result<Option<Name>> {
    const STAND_INS: [&str; 9] = ["0", "?", "na", "n/a", "nil", "none", "tba", "tbc", "tbd"];
    let text = given.text;
    let is_rounded = text.contains("E+") && text.parse::<f64>().is_ok();
    require!(
        !is_rounded,
        "A spreadsheet has rounded the id {text}.",
        "Save its column as text, or leave it unread."
    );
    let stands_in = cell::is_gap(text) || STAND_INS.iter().any(|word| word.eq_ignore_ascii_case(text));
    Ok(if stands_in { None } else { text::name(text) })
}

pub(super) fn read_carbon(given: Given) -> Result<Decimal> {
    let carbon = given.number()?;
    require!(carbon >= Decimal::ZERO, "A carbon figure cannot be below zero.", "Give it without offsets.");
    Ok(carbon)
}

fn read_flags(text: &str) -> Result<BTreeSet<Flag>> {
    let text = narrow(text).replace([',', ';', '|', '/', '+', '_'], " ");
    let mut flags = BTreeSet::new();
    let mut cursor = Cursor(&text);
    while !cursor.is_done() {
        let flag = cursor.pick(Flag::SPELLINGS);
        flags.insert(flag.map_or_else(|| Flag::read(cursor.run(|next| !next.is_whitespace())), Ok)?);
    }
    Ok(flags)
}

fn read_decision(row: &mut Row) -> Option<Decision> {
    let verdict = row.term(Field::Decision)?;
    let decision = Decision::from_text(verdict, row.text(Field::Rationale));
    if verdict == Verdict::Exclude {
        let slot = if row.fed(Field::Rationale).is_some() { Field::Rationale } else { Field::Decision };
        row.keep(slot, decision.check())?;
    }
    Some(decision)
}
