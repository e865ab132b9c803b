//! One price or series set against another.

use std::collections::BTreeMap;

use crate::Result;
use crate::desk::{Average, Desk, PriceHistory, Published};
use crate::pricing::{Change, Price};
use crate::values::{Name, PriceRange, Unit};

impl Desk {
    /// The history of `name`, brought into `unit` where it is a price that has one of its own.
    pub fn history_beside(&self, name: &Name, unit: Option<Unit>) -> Result<PriceHistory> {
        let own = self.price_history(name, None)?;
        if own.unit.is_none() || unit.is_none() || own.unit == unit {
            return Ok(own);
        }
        self.price_history(name, unit)
    }
}

impl PriceHistory {
    /// This one's mid less the other's, on the days that both have.
    pub fn spread_over(&self, other: &Self) -> Self {
        let under: BTreeMap<_, _> = other.days.iter().map(|day| (day.date, day.mid)).collect();
        let mut days: Vec<Published> = Vec::new();
        for day in &self.days {
            let Some(mid) = under.get(&day.date).and_then(|&under| day.mid.checked_sub(under)) else {
                continue;
            };
            let range = PriceRange::at(mid);
            let change = days.last().map(|before| Change::between((before.range, before.mid), (range, mid)));
            days.push(Published {
                date: day.date,
                range,
                mid,
                revision: 1,
                price: Price::default(),
                change,
                non_market: None,
                released: None,
            });
        }
        let places = days.iter().map(|day| day.mid.scale()).max().unwrap_or(0).max(2);
        Self {
            title: format!("{} less {}", self.title, other.title),
            unit: self.unit,
            months: Average::monthly(&days, places),
            days,
            without_rate: self.without_rate.max(other.without_rate),
        }
    }
}
