//! What there is a history of.

use chrono::NaiveDate;
use pricedesk_core::Result;
use pricedesk_core::values::{Currency, Name};

use crate::window::seat::Seat;

pub struct Lists {
    /// Whatever has a history: the prices, each followed by its grades, and then the series.
    pub all: Vec<Listed>,
    pub currencies: Vec<Currency>,
}

pub struct Listed {
    pub group: &'static str,
    pub name: Name,
    pub title: String,
    pub short: String,
    /// "48–62 on 10 Mar 2026".
    pub latest: String,
}

impl Listed {
    /// Empty for a series, which has only its name.
    pub fn code(&self) -> &str {
        if self.name.as_str() == self.short { "" } else { self.name.as_str() }
    }
}

pub fn read(seat: &Seat) -> Result<Lists> {
    let methodologies = &seat.facts.methodologies;
    let today = seat.facts.today();
    let on = |figure: String, date: NaiveDate| format!("{figure} on {}", date.format("%-d %b %Y"));
    let mut all = Vec::new();
    for rules in methodologies.all_on(today) {
        let grades =
            rules.published_grades().iter().map(|grade| (rules.code.with_grade(grade), format!(", {grade}")));
        for (name, grade) in [(Name::from(&rules.code), String::new())].into_iter().chain(grades) {
            let Some(last) = seat.desk.latest(&name)? else { continue };
            let title = format!("{}{grade}", rules.name);
            let short = format!("{}{grade}", rules.short_name());
            all.push(Listed {
                group: "Prices",
                name,
                title,
                short,
                latest: on(rules.show(last.range), last.date),
            });
        }
    }
    for series in seat.desk.series()? {
        if methodologies.owner_of(&series.name, today).is_none() {
            let latest = on(series.latest.price.rounded(4).trimmed().to_string(), series.latest.date);
            let title = series.name.to_string();
            all.push(Listed {
                group: "Series and rates",
                name: series.name,
                short: title.clone(),
                title,
                latest,
            });
        }
    }
    Ok(Lists { all, currencies: seat.desk.currencies()?.into_iter().collect() })
}
