//! How a period's sessions went, for the people who answer for them. It names staff and sources.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use rust_decimal::Decimal;

use crate::desk::sql::{Json, Text};
use crate::desk::{Contribution, Desk, Footing, Listing};
use crate::pricing::Basis;
use crate::session::{Round, Session, SessionId};
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, PriceCode, amount, check_date, check_order, plus_days, words};
use crate::{Progress, Result};

vocabulary! {
    /// Something about a session that an overseer counts.
    #[non_exhaustive]
    pub enum Incident {
        Late = "late", "Late";
        Missed = "missed", "Missed";
        Withheld = "withheld", "Withheld";
        Corrected = "corrected", "Corrected";
        Rolled = "rolled", "Rolled";
        SetByHand = "set-by-hand", "Set by hand";
        OneSided = "one-sided", "One side unheard";
        Exception = "exception", "Two people only";
    }
}

/// A session that was published, withheld, or is past its time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overseen {
    pub id: SessionId,
    /// Who first submitted it, or else whose it was.
    pub reporter: Option<Name>,
    /// Each with what there is to say of it.
    pub incidents: BTreeMap<Incident, String>,
}

/// Some sessions, by their places in [`Oversight::sessions`].
pub type Places = Vec<usize>;

/// One source's part in one price.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceShare {
    pub source: Name,
    pub code: PriceCode,
    pub sessions: Places,
    pub points: usize,
    /// Per cent of the price's points that have a source.
    pub share: Decimal,
    /// How far it lay above the published mid, on average over its sessions, in the price's unit.
    pub bias: Option<Decimal>,
    /// Its bias would tell of its confidential prices, so it stays on the screen.
    pub(crate) is_under_agreement: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Oversight {
    pub from: NaiveDate,
    pub to: NaiveDate,
    /// By date.
    pub sessions: Vec<Overseen>,
    /// By price, the largest share first.
    pub sources: Vec<SourceShare>,
}

impl Oversight {
    pub fn by_price(&self) -> BTreeMap<PriceCode, Places> {
        self.grouped(|session| session.id.code.clone())
    }

    pub fn by_reporter(&self) -> BTreeMap<Option<Name>, Places> {
        self.grouped(|session| session.reporter.clone())
    }

    pub(crate) fn grouped<K: Ord>(&self, key: impl Fn(&Overseen) -> K) -> BTreeMap<K, Places> {
        let mut groups = BTreeMap::<_, Places>::new();
        for (place, session) in self.sessions.iter().enumerate() {
            groups.entry(key(session)).or_default().push(place);
        }
        groups
    }

    /// Those of `among` that had the incident.
    pub fn with(&self, incident: Incident, among: &[usize]) -> Places {
        let had_it = |place: &usize| {
            self.sessions.get(*place).is_some_and(|session| session.incidents.contains_key(&incident))
        };
        among.iter().copied().filter(had_it).collect()
    }
}

impl Desk {
    pub fn oversight(&self, from: NaiveDate, to: NaiveDate, progress: &Progress) -> Result<Oversight> {
        check_order(check_date(from)?, check_date(to)?)?;
        self.snapshot(|| {
            let days = self.days_worked(from, to)?;
            let mut sessions = Vec::new();
            for (done, &date) in days.iter().enumerate() {
                progress.report(done, days.len())?;
                let mut unheard = BTreeMap::new();
                for listing in self.board(date)? {
                    sessions.extend(self.oversee(&listing, &mut unheard)?);
                }
            }
            Ok(Oversight { from, to, sources: self.source_shares(from, to, &sessions)?, sessions })
        })
    }

    /// No session is older than the desk's first record or its first session, and none to come can be missed.
    fn days_worked(&self, from: NaiveDate, to: NaiveDate) -> Result<Vec<NaiveDate>> {
        let (first, last): (Option<Text<NaiveDate>>, Option<Text<NaiveDate>>) =
            self.row("SELECT min(date), max(date) FROM session", [])?.unwrap_or((None, None));
        let founded: Option<Text<NaiveDate>> =
            self.value("SELECT date(at, 'unixepoch') FROM trail ORDER BY seq LIMIT 1", [])?;
        let start = first.into_iter().chain(founded).map(|Text(day)| day).min().unwrap_or(to).max(from);
        let end = last.map_or(from, |Text(day)| day).max(plus_days(self.now().date_naive(), 1)).min(to);
        Ok(start.iter_days().take_while(|&day| day <= end).collect())
    }

    /// `unheard` keeps what was found for each market on that day.
    fn oversee(
        &self,
        listing: &Listing,
        unheard: &mut BTreeMap<Name, Option<&'static str>>,
    ) -> Result<Option<Overseen>> {
        let session = self.unpriced(&listing.id)?;
        let publications = session.publications();
        let mut incidents = BTreeMap::new();
        let methodologies = self.methodologies()?;
        let is_overdue = listing.deadline.is_some_and(|deadline| {
            let was_due =
                listing.footing == Footing::Begun || !deadline.predates(&listing.id.code, &methodologies);
            was_due && deadline.late < self.now()
        });
        if !publications.is_empty() {
            incidents = incidents_of(&session, listing);
        } else if let Some(withheld) = session.withheld() {
            incidents.insert(Incident::Withheld, withheld.text.clone());
        } else if is_overdue && listing.footing != Footing::Imported {
            let how = if listing.footing == Footing::Begun {
                "Begun, and not published"
            } else {
                "Nothing was done"
            };
            incidents.insert(Incident::Missed, how.into());
        } else {
            return Ok(None);
        }
        if !publications.is_empty() && !session.sheet.entries.is_empty() {
            let found = match unheard.entry(listing.methodology.market().parse()?) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    let found = self.call_sheet(new.key(), listing.id.date)?.one_sided();
                    *new.insert(found)
                }
            };
            incidents.extend(found.map(|words| (Incident::OneSided, words.into())));
        }
        let submitter = publications.first().map(|first| &first.round.submitted().author);
        let owner = listing.owners.as_ref().map(|owners| &owners.reporter);
        let reporter = submitter.or(listing.summary.holder.as_ref()).or(owner).cloned();
        Ok(Some(Overseen { id: listing.id.clone(), reporter, incidents }))
    }

    fn source_shares(
        &self,
        from: NaiveDate,
        to: NaiveDate,
        sessions: &[Overseen],
    ) -> Result<Vec<SourceShare>> {
        let places: BTreeMap<_, _> =
            sessions.iter().zip(0..).map(|(session, place)| (&session.id, place)).collect();
        let mut by_price = BTreeMap::<PriceCode, BTreeMap<Name, Vec<(usize, Contribution)>>>::new();
        for (Text(source), Text(code), Text(date), Json(given)) in self.rows(
            "SELECT source, code, date, detail FROM contribution WHERE date BETWEEN ?1 AND ?2 \
                 ORDER BY date, source, code",
            (Text(from), Text(to)),
        )? {
            let id = SessionId { code, date };
            if let Some(&place) = places.get(&id) {
                by_price.entry(id.code).or_default().entry(source).or_default().push((place, given));
            }
        }
        let register = self.sources()?;
        let mut shares = Vec::new();
        for (code, sources) in by_price {
            let total: usize = sources.values().flatten().map(|(_, given)| given.points).sum();
            let start = shares.len();
            let decimals = self.average_places(&(&code).into())?;
            for (source, given) in sources {
                let points = given.iter().map(|(_, given)| given.points).sum();
                let bias = amount::mean(given.iter().filter_map(|(_, given)| given.bias));
                let ids: Vec<_> = given.iter().map(|&(place, _)| &sessions[place].id).collect();
                shares.push(SourceShare {
                    is_under_agreement: register
                        .firms
                        .get(&source)
                        .is_some_and(|firm| firm.agreement.is_some()),
                    source: self.spelling_of(source, &ids)?,
                    code: code.clone(),
                    sessions: given.iter().map(|&(place, _)| place).collect(),
                    points,
                    share: amount::percent(points, total),
                    bias: bias.map(|bias| amount::round(bias, decimals)),
                });
            }
            shares[start..].sort_by_key(|share| std::cmp::Reverse(share.points));
        }
        Ok(shares)
    }

    /// The index holds names in one case.
    fn spelling_of(&self, source: Name, sessions: &[&SessionId]) -> Result<Name> {
        if let Some(firm) = self.sources()?.firms.get(&source) {
            return Ok(firm.name.clone());
        }
        let Some(id) = sessions.last() else { return Ok(source) };
        Ok(self.unpriced(id)?.sheet.names().get(&source).map_or(source.clone(), |&name| name.clone()))
    }
}

fn incidents_of(session: &Session, listing: &Listing) -> BTreeMap<Incident, String> {
    let publications = session.publications();
    let mut incidents = BTreeMap::new();
    let (Some(first), Some(latest)) = (publications.first(), publications.last()) else { return incidents };
    let submission = &latest.round.submission;
    let is_late = match first.round.submission.context.window {
        Some(_) => first.round.submission.is_late_at(first.released.at),
        None => listing.deadline.is_some_and(|deadline| deadline.late < first.released.at),
    };
    if is_late {
        incidents.insert(
            Incident::Late,
            format!("Published {}", submission.methodology.schedule.show(first.released.at)),
        );
    }
    if let Some(correction) = &submission.correction {
        incidents.insert(Incident::Corrected, correction.notice.clone());
    }
    if let Some(set) = session.sheet_of(latest.round).judgements.price {
        incidents.insert(Incident::SetByHand, set.ground.to_string());
    } else if submission.price.headline.is_some_and(|figure| figure.basis == Basis::Rolled) {
        incidents.insert(Incident::Rolled, String::new());
    }
    incidents.extend(
        publications
            .iter()
            .find_map(|publication| two_people(publication.round))
            .map(|who| (Incident::Exception, who)),
    );
    incidents
}

/// Who signed, where they were fewer than three, and any reason that they gave.
fn two_people(round: &Round) -> Option<String> {
    let people: BTreeSet<_> = round.signatures().map(|stamp| &stamp.author).collect();
    let reason = round.exception().map(|reason| format!(": {reason}")).unwrap_or_default();
    (people.len() < 3).then(|| words::list(people) + &reason)
}
