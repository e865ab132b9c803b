//! Answers to questions and corrections to parts, and what each does to a point.

use chrono::NaiveDate;

use crate::methodology::Methodology;
use crate::point::{Field, Kind, Point, Quotation};
use crate::values::{Instant, Name, PriceCode, PriceRange, Unit, Volume};

/// What a part shows, a question is about, or a choice settles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topic {
    Product,
    Field(Field),
    /// Left-over words, by where they begin.
    Words(usize),
}

impl From<Field> for Topic {
    fn from(field: Field) -> Self {
        Self::Field(field)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::intake) enum Change {
    Product(PriceCode),
    Kind(Kind),
    Price {
        range: PriceRange,
        unit: Option<Unit>,
        basis: Option<Quotation>,
    },
    Volume(Volume),
    Name(Field, Name),
    Time(Instant),
    Delivery(NaiveDate),
    Clear(Field),
    /// The words give no point.
    Leave,
}

/// An answer to a question, or another reading of a part.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub label: String,
    pub(in crate::intake) topic: Topic,
    pub(in crate::intake) changes: Vec<Change>,
}

impl Choice {
    pub(in crate::intake) fn new(
        label: impl ToString,
        topic: impl Into<Topic>,
        changes: impl Into<Vec<Change>>,
    ) -> Self {
        Self { label: label.to_string(), topic: topic.into(), changes: changes.into() }
    }

    pub fn price(rules: &Methodology) -> Self {
        Self::new(rules.short_name(), Topic::Product, [Change::Product(rules.code.clone())])
    }

    pub fn source(name: &Name) -> Self {
        Self::name(Field::Source, name)
    }

    /// Takes no point from the words.
    pub fn leave() -> Self {
        Self::new("No point", Field::Kind, [Change::Leave])
    }

    pub(in crate::intake) fn name(field: Field, name: &Name) -> Self {
        Self::new(name, field, [Change::Name(field, name.clone())])
    }

    pub(in crate::intake) fn kind(kind: Kind) -> Self {
        Self::new(kind, Field::Kind, [Change::Kind(kind)])
    }

    pub(in crate::intake) fn clear(label: &str, field: Field) -> Self {
        Self::new(label, field, [Change::Clear(field)])
    }

    pub fn leaves_out(&self) -> bool {
        self.changes.contains(&Change::Leave)
    }

    pub(in crate::intake) fn product(&self) -> Option<&PriceCode> {
        self.changes
            .iter()
            .find_map(|change| if let Change::Product(code) = change { Some(code) } else { None })
    }

    pub(in crate::intake) fn apply(&self, point: &mut Point) {
        for change in self.changes.iter().cloned() {
            match change {
                Change::Kind(kind) => point.kind = kind,
                Change::Price { range, unit, basis } => {
                    point.low_carbon =
                        point.low_carbon.map(|part| if part == point.price { range } else { part });
                    point.price = range;
                    point.unit = unit;
                    point.basis = basis;
                }
                Change::Volume(volume) => point.volume = Some(volume),
                Change::Name(field, name) => set_name(point, field, Some(name)),
                Change::Time(time) => point.time = Some(time),
                Change::Delivery(day) => point.delivery = Some(day),
                Change::Clear(field) => clear(point, field),
                Change::Product(_) | Change::Leave => {}
            }
        }
    }
}

pub(super) fn name_slot(point: &mut Point, field: Field) -> Option<&mut Option<Name>> {
    Some(match field {
        Field::Source => &mut point.source,
        Field::Buyer => &mut point.buyer,
        Field::Seller => &mut point.seller,
        Field::Grade => &mut point.grade,
        Field::Brand => &mut point.brand,
        Field::Location => &mut point.location,
        Field::Payment => &mut point.payment,
        _ => return None,
    })
}

fn set_name(point: &mut Point, field: Field, name: Option<Name>) {
    if let Some(slot) = name_slot(point, field) {
        *slot = name;
    }
}

fn clear(point: &mut Point, field: Field) {
    match field {
        Field::Volume => point.volume = None,
        Field::Delivery => point.delivery = None,
        Field::Until => point.until = None,
        Field::Received => point.received = None,
        Field::Channel => point.channel = None,
        Field::Verified => point.verified = None,
        Field::Firm => point.firm = None,
        Field::Flags => point.flags.clear(),
        Field::Carbon => point.carbon = None,
        Field::LowCarbon => point.low_carbon = None,
        Field::Note => point.note = None,
        _ => set_name(point, field, None),
    }
}

/// The choices made about one line, each with the place of its point among the line's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices(Vec<(usize, Choice)>);

impl Choices {
    pub fn make(&mut self, point: usize, choice: Choice) {
        self.0.retain(|(at, made)| *at != point || (made.topic != choice.topic && !made.leaves_out()));
        self.0.push((point, choice));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(in crate::intake) fn on(&self, point: usize) -> Vec<&Choice> {
        self.0.iter().filter(|(at, _)| *at == point).map(|(_, choice)| choice).collect()
    }
}
