//! The form that adds or amends a point: a text for each field.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{NaiveDate, Timelike};

use super::import::{Given, PointReader, Row, UnitRule};
use super::spelling::Notation;
use super::table::{Heading, Slot};
use crate::Error;
use crate::methodology::Methodology;
use crate::point::{Entry, Field, Incoming, Point};
use crate::values::{Instant, Vocabulary, Zone};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Form(pub BTreeMap<Field, String>);

impl Form {
    /// The form that reads back as `point`. A closed set's term is given by its key.
    pub fn of(point: &Point, methodology: &Methodology) -> Self {
        let text = |field| Some((field, text_of(field, point, methodology)?));
        Self(Field::ALL.iter().copied().filter_map(text).collect())
    }

    /// The point, or what is wrong with each field. A time of day alone falls on `date`.
    pub fn read(
        &self,
        methodology: &Methodology,
        date: NaiveDate,
    ) -> Result<Incoming, BTreeMap<Field, Error>> {
        self.read_beside(methodology, date, &[])
    }

    /// As [`Self::read`], for a session whose `entries` may say what a bare volume is counted in.
    pub fn read_beside(
        &self,
        methodology: &Methodology,
        date: NaiveDate,
        entries: &[Entry],
    ) -> Result<Incoming, BTreeMap<Field, Error>> {
        let heading = &Heading::default();
        let notation = Notation::default();
        let filled =
            self.0.iter().map(|(field, text)| (*field, text.trim())).filter(|filled| !filled.1.is_empty());
        let values =
            filled.map(|(field, text)| Given { slot: field.into(), text, column: None, heading, notation });
        let mut row = Row::default();
        row.fill(values);
        if row.given(Field::Adjustment).is_some() && row.given(Field::Note).is_none() {
            row.fault(Field::Note, Point::unexplained_adjustment());
        }
        let read = PointReader { methodology, date: Some(date), units: UnitRule::AsGiven }.read(&mut row);
        let field = |slot| if let Slot::Point(field) = slot { field } else { Field::Price };
        let errors = || -> BTreeMap<_, _> {
            row.faults.into_iter().map(|fault| (field(fault.slot), fault.error)).collect()
        };
        let (mut incoming, said) = read.ok_or_else(errors)?;
        if let Some(volume) =
            Arc::make_mut(&mut incoming.point).volume.as_mut().filter(|_| said.leaves_measure_open)
        {
            volume.unit = methodology.measure_beside(entries, []);
        }
        Ok(incoming)
    }
}

fn text_of(field: Field, point: &Point, methodology: &Methodology) -> Option<String> {
    fn key(term: Option<impl Vocabulary>) -> Option<String> {
        shown(term.map(Vocabulary::key))
    }
    fn shown(value: Option<impl ToString>) -> Option<String> {
        value.map(|value| value.to_string())
    }
    let time = |instant: Option<Instant>| Some(written(instant?, &methodology.schedule.zone));
    match field {
        Field::Ref | Field::Decision | Field::Rationale => None,
        Field::Kind => key(Some(point.kind)),
        Field::Time => time(point.time),
        Field::Received => time(point.received),
        Field::Until => time(point.until),
        Field::Price => shown(Some(point.price)),
        Field::Unit => shown(point.unit),
        Field::Basis => key(point.basis),
        Field::Volume => shown(point.volume.map(|volume| volume.amount)),
        Field::VolumeUnit => key(point.volume.map(|volume| volume.unit)),
        Field::Source => shown(point.source.as_ref()),
        Field::Buyer => shown(point.buyer.as_ref()),
        Field::Seller => shown(point.seller.as_ref()),
        Field::TradeId => shown(point.trade_id.as_ref()),
        Field::Channel => key(point.channel),
        Field::Verified => key(point.verified),
        Field::Firm => key(point.firm),
        Field::Flags => {
            point.flags.iter().map(|flag| flag.key().to_owned()).reduce(|all, word| all + " " + &word)
        }
        Field::Grade => shown(point.grade.as_ref()),
        Field::Brand => shown(point.brand.as_ref()),
        Field::Location => shown(point.location.as_ref()),
        Field::Delivery => shown(point.delivery),
        Field::Payment => shown(point.payment.as_ref()),
        Field::Carbon => shown(point.carbon),
        Field::Assurance => key(point.assurance),
        Field::LmeListed => key(point.lme_listed),
        Field::Passport => key(point.passport),
        Field::LowCarbon => match point.low_carbon {
            None if methodology.differential => Some(PointReader::NO_PART.into()),
            // Left blank, it follows the price when that is amended.
            Some(part) if methodology.differential && part == point.price => None,
            part => shown(part),
        },
        Field::Adjustment => shown(point.adjustment),
        Field::Note => shown(point.note.as_ref()),
    }
}

/// The local time, with its offset from UTC only in the hour that the clocks repeat.
fn written(instant: Instant, zone: &Zone) -> String {
    let local = zone.local(instant);
    let is_whole_minute = (local.second(), local.nanosecond()) == (0, 0);
    let text = local.format(if is_whole_minute { "%F %H:%M" } else { "%F %H:%M:%S%.f" });
    if zone.instant(local) == Ok(instant) {
        return text.to_string();
    }
    let east = (local - instant.naive_utc()).num_minutes();
    format!("{text} {}{:02}:{:02}", if east < 0 { '-' } else { '+' }, east.abs() / 60, east.abs() % 60)
}
