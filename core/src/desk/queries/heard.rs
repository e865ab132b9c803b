//! What a firm has said: its points, and the calls that gave none.

use chrono::{NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::ancestry::Stamp;
use crate::desk::Desk;
use crate::desk::sql::{Json, Text};
use crate::point::{Entry, Point};
use crate::register::Call;
use crate::session::SessionId;
use crate::values::{Instant, Name, PriceCode, plus_days, words};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Said {
    pub at: Option<Instant>,
    /// "bid at 1,385", or "no business".
    pub gist: String,
}

/// A point or a call, as a source's page lists it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    pub said: Said,
    /// The price or the market.
    pub about: String,
    pub taken_by: Name,
    /// Where the point is; a call has none.
    pub session: Option<SessionId>,
}

/// A row of the index of calls.
#[derive(Serialize, Deserialize)]
pub(super) struct Logged {
    pub call: Call,
    by: Name,
    at: Instant,
}

impl Logged {
    pub fn said(&self) -> Said {
        Said { at: Some(self.at), gist: self.call.gist() }
    }
}

fn in_point(entry: &Entry) -> Said {
    let point = &entry.point;
    let volume = point.volume.map(|volume| format!(", {volume}")).unwrap_or_default();
    Said { at: point.received_at().or(entry.entered), gist: in_its_unit(point) + &volume }
}

/// A point has a unit only where that is not its price's.
fn in_its_unit(point: &Point) -> String {
    point.unit.map_or_else(|| point.title(), |unit| format!("{} {unit}", point.title()))
}

/// The latest of a firm's points with its price, and how many more it gave.
pub(super) fn in_points<'a>(entries: &[(&'a PriceCode, &Entry)]) -> Option<(&'a PriceCode, Said)> {
    let &(code, latest) =
        entries.iter().max_by_key(|(_, entry)| entry.point.received_at().or(entry.entered))?;
    let mut said = in_point(latest);
    if entries.len() > 1 {
        said.gist = format!("{}, last {}", words::count(entries.len(), "point"), in_its_unit(&latest.point));
    }
    Some((code, said))
}

impl Desk {
    pub(in crate::desk) fn index_call(&self, call: Call, depth: i64, by: &Stamp) -> Result<()> {
        let date = Text(call.date);
        let market = call.market.folded();
        let logged = Logged { call, by: by.author.clone(), at: by.at };
        let row = (date, market, depth, by.record, Json(logged));
        self.execute("INSERT INTO call VALUES (?1, ?2, ?3, ?4, ?5)", row).map(drop)
    }

    /// For the sessions dated `from` to `to`, the oldest first.
    pub(super) fn calls_on(&self, market: &Name, from: NaiveDate, to: NaiveDate) -> Result<Vec<Logged>> {
        let rows = self.values(
            "SELECT detail FROM call WHERE date BETWEEN ?1 AND ?2 AND market = ?3 ORDER BY date, depth, record",
            (Text(from), Text(to), market.folded()),
        )?;
        Ok(rows.into_iter().map(|Json(logged)| logged).collect())
    }

    /// A firm's points in today's sessions and the open ones, and its calls for them; the latest first.
    pub fn heard_from(&self, firm: &Name) -> Result<Vec<Word>> {
        let now = self.now();
        let mut heard = Vec::new();
        for appointment in self.agenda()?.into_iter().filter(|listed| listed.summary.points > 0) {
            let session = self.unpriced(&appointment.id)?;
            let entries = session.sheet.entries.iter().zip(&session.sheet.provenance);
            let theirs = entries
                .filter(|(entry, _)| entry.point.source.as_ref() == Some(firm) && !entry.is_struck_out());
            heard.extend(theirs.map(|(entry, provenance)| Word {
                said: in_point(entry),
                about: appointment.methodology.name.clone(),
                taken_by: provenance.entered().author.clone(),
                session: Some(appointment.id.clone()),
            }));
        }
        let today = now.date_naive();
        let recent: Vec<Json<Logged>> = self.values(
            "SELECT detail FROM call WHERE date >= ?1 ORDER BY depth",
            [Text(plus_days(today, -7))],
        )?;
        for Json(logged) in recent {
            let is_current = logged.call.date >= today || now - logged.at < TimeDelta::days(1);
            if is_current && logged.call.firm == *firm {
                let about = logged.call.market.to_string();
                heard.push(Word { said: logged.said(), about, taken_by: logged.by, session: None });
            }
        }
        heard.sort_by_key(|word| word.said.at);
        heard.reverse();
        Ok(heard)
    }
}
