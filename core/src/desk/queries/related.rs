//! The markets that a price is judged against: its reference, its sister prices, and the spreads to them.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::inputs::inputs_of;
use crate::Result;
use crate::desk::Desk;
use crate::methodology::Methodology;
use crate::point::Quotation;
use crate::session::SessionId;
use crate::values::{Currency, Name, PriceRange, amount};

const DAYS_SHOWN: usize = 20;
/// Enough of a daily series to lie under as many sessions of a weekly price.
const DAYS_READ: usize = 5 * DAYS_SHOWN;
const MOST_SISTERS: usize = 2;

/// Mids by date.
type Curve = BTreeMap<NaiveDate, Decimal>;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Related {
    /// "ice-gasoil", or "Over ice-gasoil".
    pub label: String,
    /// The price or series, or for a spread the one that it is over.
    pub series: Name,
    /// The day of `value`, which may be before the session's.
    pub date: NaiveDate,
    pub value: Decimal,
    /// From the value before.
    pub change: Option<Decimal>,
    /// Oldest first, ending with `value`.
    pub recent: Vec<Decimal>,
}

impl Related {
    fn of(label: String, series: &Name, curve: &Curve, places: u32) -> Option<Self> {
        let earlier = curve.len().saturating_sub(DAYS_SHOWN);
        let recent: Vec<_> = curve.values().skip(earlier).map(|&mid| amount::round(mid, places)).collect();
        let (&value, before) = recent.split_last()?;
        let change = before.last().map(|before| value - before);
        Some(Self { label, series: series.clone(), date: *curve.keys().next_back()?, value, change, recent })
    }
}

/// The half of a sister's name that differs: "FAME 0" beside "RME, fob NWE", and "ddp Italy" beside the same billet.
fn set_against<'a>(sister: &'a str, own: &str) -> &'a str {
    match sister.split_once(", ") {
        Some((product, place)) if own.split(", ").next() == Some(product) => place,
        Some((product, _)) => product,
        None => sister,
    }
}

/// On the days that both have.
fn spread(own: &Curve, other: &Curve) -> Curve {
    own.iter().filter_map(|(date, mid)| Some((*date, mid - other.get(date)?))).collect()
}

impl Desk {
    /// `price` is the session's figure as it stands. A market that the desk has no values for is left out.
    pub fn related(&self, id: &SessionId, price: Option<PriceRange>) -> Result<Vec<Related>> {
        let methodologies = self.methodologies()?;
        let Some(rules) = methodologies.nearest(&id.code, id.date) else { return Ok(Vec::new()) };
        let mut own = self.curve(&(&id.code).into(), id.date)?;
        own.extend(price.map(|price| (id.date, rules.mid(price))));
        let mut related = Vec::new();

        if let Some(reference) = &rules.normalise.reference {
            let series = &reference.series;
            let curve = self.curve(&reference.series, id.date)?;
            related.extend(Related::of(series.to_string(), series, &curve, self.average_places(series)?));
            // A premium is that spread already.
            if rules.quoted == Quotation::Outright && rules.unit == Some(reference.unit) {
                let latest_by = |date: &NaiveDate| Some((*date, *curve.range(..=date).next_back()?.1));
                let under: Curve = own.keys().filter_map(latest_by).collect();
                related.extend(Related::of(
                    format!("Over {series}"),
                    series,
                    &spread(&own, &under),
                    rules.mid_places(),
                ));
            }
        }
        if !rules.calculation.takes_points() {
            for input in inputs_of(rules) {
                let label =
                    methodologies.named(&input, id.date).map_or(input.as_str(), |rules| rules.short_name());
                let curve = self.live_curve(&input, id.date)?;
                related.extend(Related::of(label.into(), &input, &curve, self.average_places(&input)?));
            }
        }
        for sister in self.sisters(rules, id.date)? {
            let series = Name::from(&sister.code);
            let name = set_against(sister.short_name(), rules.short_name());
            let curve = self.live_curve(&series, id.date)?;
            related.extend(Related::of(name.into(), &series, &curve, sister.mid_places()));
            related.extend(Related::of(
                format!("Over {name}"),
                &series,
                &spread(&own, &curve),
                rules.mid_places(),
            ));
        }
        let currency = rules.unit.map(|unit| unit.currency.major().0).filter(|&own| own != Currency::EUR);
        let rate: Name = format!("EUR/{}", currency.unwrap_or(Currency::USD)).parse()?;
        related.extend(Related::of(
            rate.to_string(),
            &rate,
            &self.curve(&rate, id.date)?,
            self.average_places(&rate)?,
        ));
        Ok(related)
    }

    /// The priced neighbours in its market that can be set against it, the closest first.
    fn sisters(&self, rules: &Methodology, date: NaiveDate) -> Result<Vec<Arc<Methodology>>> {
        let terms = |of: &Methodology| (of.unit, of.quoted, of.differential, of.calculation.takes_points());
        let mut neighbours = self.prices_in(&rules.market().parse()?, date)?;
        neighbours.retain(|other| {
            rules.calculation.takes_points() && other.code != rules.code && terms(other) == terms(rules)
        });
        let followed = inputs_of(rules);
        neighbours.sort_by_key(|other| {
            let letters = other.short_name().chars().zip(rules.short_name().chars());
            let alike = letters.take_while(|(theirs, own)| theirs == own).count();
            std::cmp::Reverse((followed.contains(&(&other.code).into()), alike))
        });
        let mut sisters = Vec::new();
        for other in neighbours {
            if sisters.len() < MOST_SISTERS && self.latest(&(&other.code).into())?.is_some() {
                sisters.push(other);
            }
        }
        Ok(sisters)
    }

    fn curve(&self, name: &Name, until: NaiveDate) -> Result<Curve> {
        let days = self.history_before(name, until.succ_opt(), DAYS_READ)?;
        Ok(days.into_iter().map(|day| (day.date, day.mid)).collect())
    }

    /// With the figure of a session that is being worked on.
    fn live_curve(&self, name: &Name, date: NaiveDate) -> Result<Curve> {
        let mut curve = self.curve(name, date)?;
        if let Some(id) = super::inputs::session_of(name, date)
            && !curve.contains_key(&date)
            && self.summary(&id)?.is_some()
        {
            let view = self.foreseen(&id)?;
            curve.extend(view.assessment.price.range().map(|range| (date, view.methodology.mid(range))));
        }
        Ok(curve)
    }
}
