//! A draft as a row of parts, each with its other readings.

use std::ops::Range;

use super::choice::{Change, Choice, Topic};
use super::context::Reader;
use super::draft::Draft;
use super::read_back;
use super::reading::Part;
use super::setting::Setting;
use crate::point::{Field, Kind};
use crate::values::{Name, Vocabulary};

const MOST_OTHERS: usize = 9;

/// `place` gives the bytes of the typed line for a stretch of what was scanned.
pub(super) fn parts(
    draft: &Draft,
    reader: &Reader,
    setting: &Setting,
    place: impl Fn(&Range<usize>) -> Range<usize>,
) -> Vec<Part> {
    let rules = setting.methodology;
    let prices = reader.prices().into_iter().filter(|other| other.code != rules.code);
    let others = prices.take(MOST_OTHERS).map(|other| Choice::price(other)).collect();
    let product = Part { topic: Topic::Product, text: rules.short_name().into(), span: None, others };
    let part = |(field, text): (Field, String)| {
        let span = draft.spans.iter().find(|(topic, _)| *topic == field.into()).map(|(_, span)| place(span));
        let mut others = other_readings(field, draft, setting);
        others.retain(|choice| {
            let mut changed = draft.point.clone();
            choice.apply(&mut changed);
            changed != draft.point
        });
        others.dedup();
        Part { topic: field.into(), text, span, others }
    };
    [product].into_iter().chain(read_back::fields(&draft.point, setting).into_iter().map(part)).collect()
}

fn other_readings(field: Field, draft: &Draft, setting: &Setting) -> Vec<Choice> {
    let point = &draft.point;
    let mut others: Vec<_> =
        draft.others.iter().filter(|choice| choice.topic == field.into()).cloned().collect();
    let moved = |label: &str, name: &Option<Name>, to| {
        let changes = [Change::Clear(field), Change::Name(to, name.clone()?)];
        Some(Choice::new(label, field, changes))
    };
    match field {
        Field::Kind => others.extend(Kind::ALL.iter().copied().map(Choice::kind)),
        Field::Grade => {
            others.extend(setting.methodology.grades.iter().map(|grade| Choice::name(field, grade)))
        }
        Field::Source => {
            let roles = [
                ("It is the seller", Field::Seller),
                ("It is the buyer", Field::Buyer),
                ("It is a brand", Field::Brand),
            ];
            others.extend(roles.into_iter().filter_map(|(label, to)| moved(label, &point.source, to)));
        }
        Field::Seller => others.extend(moved("It is the source", &point.seller, Field::Source)),
        Field::Buyer => others.extend(moved("It is the source", &point.buyer, Field::Source)),
        Field::Time => others.push(Choice::new("Just now", field, [Change::Time(setting.now)])),
        Field::Note if point.source.is_none() => {
            let sources = draft.others.iter().filter(|choice| choice.topic == Field::Source.into());
            others.extend(
                sources.map(|source| Choice { label: format!("Source: {}", source.label), ..source.clone() }),
            );
        }
        _ => {}
    }
    if !matches!(field, Field::Kind | Field::Price | Field::Time) {
        others.push(Choice::clear("Leave it out", field));
    }
    others
}
