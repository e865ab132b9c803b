//! Choosing a time zone, and a first guess at a calendar, by naming a city.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use super::{CalendarId, Zone};
use crate::{Error, Result};

/// Trading centres by their zone and their calendar. Every city that a zone is named after is known besides.
const CENTRES: &[(&str, Option<CalendarId>, &str)] = &[
    ("Europe/London", Some(CalendarId::EnglandAndWales), "London, Liverpool, Manchester, Birmingham"),
    (
        "Europe/Berlin",
        Some(CalendarId::Germany),
        "Berlin, Hamburg, Frankfurt, Düsseldorf, Dusseldorf, Duisburg",
    ),
    ("Europe/Berlin", Some(CalendarId::Germany), "Munich, Cologne, Essen, Leipzig, Bremen, Stuttgart"),
    ("Europe/Amsterdam", Some(CalendarId::Netherlands), "Amsterdam, Rotterdam, The Hague"),
    ("Europe/Zurich", Some(CalendarId::Switzerland), "Zurich, Zürich, Geneva, Zug, Lugano, Basel"),
    ("Europe/Brussels", Some(CalendarId::Target), "Brussels, Antwerp, Ghent"),
    ("Europe/Paris", Some(CalendarId::Target), "Paris, Rouen, Marseille"),
    ("Europe/Rome", Some(CalendarId::Target), "Rome, Milan, Brescia, Genoa"),
    ("Europe/Madrid", Some(CalendarId::Target), "Madrid, Barcelona, Bilbao"),
    ("America/New_York", Some(CalendarId::UnitedStates), "New York, Pittsburgh, Washington, Boston, Miami"),
    ("America/New_York", Some(CalendarId::UnitedStates), "Atlanta, Cleveland, Philadelphia, Toledo"),
    ("America/Chicago", Some(CalendarId::UnitedStates), "Chicago, Houston, Kansas City, Minneapolis, Dallas"),
    ("America/Chicago", Some(CalendarId::UnitedStates), "New Orleans, St Louis, Omaha, Tulsa, Memphis"),
    ("America/Denver", Some(CalendarId::UnitedStates), "Denver, Salt Lake City"),
    ("America/Los_Angeles", Some(CalendarId::UnitedStates), "Los Angeles, San Francisco, Seattle, Portland"),
    ("Asia/Shanghai", Some(CalendarId::ShanghaiExchange), "Shanghai, Beijing, Dalian, Qingdao, Tianjin"),
    ("Asia/Shanghai", Some(CalendarId::ShanghaiExchange), "Guangzhou, Shenzhen, Zhengzhou"),
    ("Asia/Singapore", Some(CalendarId::Singapore), "Singapore"),
    ("Asia/Tokyo", Some(CalendarId::Japan), "Tokyo, Osaka"),
    ("Australia/Sydney", Some(CalendarId::Australia), "Sydney, Canberra"),
    ("America/Edmonton", None, "Calgary"),
    ("America/Argentina/Buenos_Aires", None, "Rosario"),
    ("America/Sao_Paulo", None, "São Paulo, Santos, Rio de Janeiro"),
    ("Asia/Kolkata", None, "Mumbai, Delhi, New Delhi, Chennai"),
    ("Asia/Dubai", None, "Abu Dhabi, Fujairah"),
    ("Asia/Qatar", None, "Doha"),
    ("Africa/Nairobi", None, "Mombasa"),
    ("Africa/Johannesburg", None, "Cape Town, Durban"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct City {
    pub name: String,
    pub zone: Zone,
    /// The shipped calendar that a desk there most likely keeps.
    pub calendar: Option<CalendarId>,
}

impl City {
    /// The trading centres first.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<City>> = LazyLock::new(|| {
            let mut all = Vec::new();
            for &(zone, calendar, names) in CENTRES {
                let Ok(zone) = zone.parse::<Zone>() else { continue };
                all.extend(names.split(", ").map(|name| City {
                    name: name.into(),
                    zone: zone.clone(),
                    calendar,
                }));
            }
            for zone in Zone::of_cities() {
                let name = zone.city();
                if all.iter().all(|city| city.name != name) {
                    all.push(City { name, zone, calendar: None });
                }
            }
            all
        });
        &ALL
    }

    fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim().to_lowercase();
        Self::all().iter().find(|city| city.name.to_lowercase() == name)
    }
}

impl FromStr for City {
    type Err = Error;

    /// A zone's own name, such as `Europe/Berlin`, will also do.
    fn from_str(text: &str) -> Result<Self> {
        if let Some(city) = Self::named(text) {
            return Ok(city.clone());
        }
        let zone: Zone = text.parse().map_err(|_| {
            Error::new(
                format!("\"{}\" is not a city that Pricedesk knows.", text.trim()),
                "Name a larger one that keeps the same time.",
            )
        })?;
        let calendar = Self::named(&zone.city()).and_then(|city| city.calendar);
        Ok(Self { name: zone.city(), zone, calendar })
    }
}

impl fmt::Display for City {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}
