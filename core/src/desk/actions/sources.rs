//! The source register, and what each source has given to published prices.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::{Json, Text, upper_bound};
use crate::keys::Signer;
use crate::log::Body;
use crate::point::firm_words::is_distinctive;
use crate::point::{Brand, Ground, Kind, Source};
use crate::pricing::{Assessment, Status};
use crate::register::{SourceChange, Sources, name_openings};
use crate::session::{Sheet, Submission};
use crate::values::{Name, PriceCode, PriceRange, amount};

/// One source's points in one published session.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contribution {
    pub points: usize,
    /// The ground for each point that a reporter excluded.
    pub excluded: Vec<Ground>,
    /// How far its eligible points lay above the published mid, on average.
    pub bias: Option<Decimal>,
    /// Its latest point, normalised.
    pub last: Option<(Kind, PriceRange)>,
}

impl Contribution {
    pub(in crate::desk) fn all_in<'a>(
        submission: &Submission,
        sheet: &'a Sheet,
        assessment: &Assessment,
    ) -> BTreeMap<&'a Name, Self> {
        let (mid, places) =
            (submission.methodology.mid(submission.range()), submission.methodology.mid_places());
        let mut by_source: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (entry, point) in sheet.entries.iter().zip(&assessment.points) {
            if let Some(source) = entry.point.source.as_ref().filter(|_| !entry.is_struck_out()) {
                by_source.entry(source).or_default().push((entry, point));
            }
        }
        let summarise = |given: Vec<(&crate::point::Entry, &crate::pricing::Assessed)>| {
            let eligible = given.iter().filter(|(_, point)| point.status != Status::Ineligible);
            let valued = eligible.filter_map(|(entry, point)| Some((&entry.point, point.value?)));
            let excluded = given.iter().filter(|(_, point)| point.status == Status::Excluded);
            let bias = amount::mean(valued.clone().map(|(_, value)| value.midpoint() - mid));
            Self {
                points: given.len(),
                excluded: excluded.filter_map(|(entry, _)| Some(entry.decision.as_ref()?.ground)).collect(),
                bias: bias.map(|bias| amount::round(bias, places)),
                last: valued
                    .max_by_key(|(point, _)| point.time)
                    .map(|(it, value)| (it.kind, value.rounded(places).trimmed())),
            }
        };
        by_source.into_iter().map(|(source, given)| (source, summarise(given))).collect()
    }
}

impl Desk {
    pub fn sources(&self) -> Result<Arc<Sources>> {
        self.current(&())
    }

    pub fn change_sources(&self, signer: &Signer, change: SourceChange) -> Result<()> {
        self.at_once(|| self.append(signer, Body::Sources(change)).map(drop))
    }

    /// Firms read from a file. What the file leaves out of a known firm is kept, and a file never lifts a
    /// probation, a warning or a suspension. Only the firms that it changes are stored.
    pub fn import_sources(&self, signer: &Signer, firms: Vec<Source>) -> Result<()> {
        let known = self.sources()?;
        let merge = |new: Source| match known.firms.get(&new.name).cloned() {
            None => new,
            Some(old) => {
                let (standing, since) = if new.standing > old.standing {
                    (new.standing, new.since)
                } else {
                    (old.standing, old.since)
                };
                Source {
                    name: old.name,
                    standing,
                    since,
                    side: new.side.or(old.side),
                    agreement: new.agreement.or(old.agreement),
                    policy_sent: new.policy_sent.or(old.policy_sent),
                    affiliates: union(old.affiliates, new.affiliates),
                    contacts: union(old.contacts, new.contacts),
                    yearly_tonnes: new.yearly_tonnes.or(old.yearly_tonnes),
                    trading_since: new.trading_since.or(old.trading_since),
                    note: if new.note.is_empty() { old.note } else { new.note },
                }
            }
        };
        let is_news = |firm: &Source| known.firms.get(&firm.name) != Some(firm);
        let changed: Vec<_> = firms.into_iter().map(merge).filter(is_news).collect();
        if changed.is_empty() {
            return self.actor(signer)?.may_write();
        }
        self.change_sources(signer, SourceChange::Sources(changed))
    }

    /// Brands read from a file. Only those that it changes are stored.
    pub fn import_brands(&self, signer: &Signer, mut brands: Vec<Brand>) -> Result<()> {
        let known = self.sources()?;
        brands.retain(|brand| known.brands.get(&brand.name) != Some(brand));
        if brands.is_empty() {
            return self.actor(signer)?.may_write();
        }
        self.change_sources(signer, SourceChange::Brands(brands))
    }

    /// The prices that a source has given points to.
    pub fn prices_of(&self, source: &Name) -> Result<Vec<PriceCode>> {
        let (source, mut codes) = (source.folded(), Vec::<PriceCode>::new());
        let next = "SELECT code FROM contribution WHERE source = ?1 AND code > ?2 ORDER BY code LIMIT 1";
        while let Some(Text(code)) =
            self.value(next, (&source, codes.last().map_or("", PriceCode::as_str)))?
        {
            if codes.contains(&code) {
                break;
            }
            codes.push(code);
        }
        Ok(codes)
    }

    /// The unregistered sources of published prices whose names begin as something in `text` does.
    pub(in crate::desk) fn past_sources_like(&self, text: &str) -> Result<Vec<Name>> {
        let next = "SELECT source FROM contribution WHERE source > ?1 ORDER BY source LIMIT 1";
        let same = "SELECT source FROM contribution WHERE source >= ?1 ORDER BY source LIMIT 1";
        let mut sources = Vec::new();
        for opening in name_openings(text) {
            let mut found: Option<String> = self.value(same, [&opening])?;
            while let Some(source) = found.filter(|source| source.starts_with(&opening)) {
                found = self.value(next, [&source])?;
                // A source that was only ever called "Trader" must not forbid the word for good.
                sources.extend(Name::new(&source).filter(|_| is_distinctive(&source)));
            }
        }
        let register = self.sources()?;
        sources.retain(|source| !register.firms.contains_key(source));
        Ok(sources)
    }

    /// A source's part in the published sessions of a price before `before`, the newest first.
    pub fn contributions(
        &self,
        source: &Name,
        code: &PriceCode,
        before: Option<NaiveDate>,
        most: usize,
    ) -> Result<Vec<(NaiveDate, Contribution)>> {
        let rows = self.rows(
            "SELECT date, detail FROM contribution WHERE source = ?1 AND code = ?2 \
                 AND date < ?3 ORDER BY date DESC LIMIT ?4",
            (source.folded(), Text(code), upper_bound(before), most),
        )?;
        Ok(rows.into_iter().map(|(Text(date), Json(detail))| (date, detail)).collect())
    }
}

fn union<T: PartialEq>(mut old: Vec<T>, new: Vec<T>) -> Vec<T> {
    for item in new {
        if !old.contains(&item) {
            old.push(item);
        }
    }
    old
}
