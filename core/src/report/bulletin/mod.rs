//! The public face of a session. Whatever must stay on the desk is left behind here, so no format can leak it.

mod document;
mod notices;
mod release;
mod tables;
mod trade_log;

use chrono::{DateTime, FixedOffset, NaiveDate};
pub(super) use document::disclaimer;
pub(super) use notices::{at_release, lateness, sentence};
use release::{Level, Release};
use serde::Serialize;

use super::document::Document;
use super::format::{Format, Subject, text};
use super::table::Table;
use crate::desk::Desk;
use crate::error::{refuse, require};
use crate::methodology::{Frequency, Methodology, Window};
use crate::session::{Publication, Round, Session, SessionId};
use crate::values::vocabulary::vocabulary;
use crate::values::{Instant, Name, PriceCode, Zone, words};
use crate::{Error, Result};

/// One published revision, a withheld session, or an unpublished one that has a delay notice.
#[derive(Clone, Debug, Serialize)]
pub struct Bulletin {
    desk: String,
    demo: bool,
    code: PriceCode,
    name: String,
    date: NaiveDate,
    status: Status,
    zone: Zone,
    #[serde(skip)]
    city: String,
    window_opens: Option<DateTime<FixedOffset>>,
    cut_off: Option<DateTime<FixedOffset>>,
    objections_close: Option<DateTime<FixedOffset>>,
    methodology_version: u32,
    /// The published methodology that the price follows.
    follows: Option<String>,
    notices: Vec<String>,
    #[serde(flatten)]
    release: Option<Release>,
    /// On the last bulletin of a day: the prices that were due that day and have none.
    #[serde(skip)]
    awaited: Option<String>,
    /// On the last bulletin of a day: the notices about timetables that stand on that day.
    #[serde(skip)]
    announced: Vec<String>,
}

vocabulary! {
    enum Status {
        Published = "published", "Published";
        Provisional = "provisional", "Provisional";
        Confirmed = "confirmed", "Confirmed";
        Corrected = "corrected", "Corrected";
        Restated = "restated", "Restated";
        Superseded = "superseded", "Superseded";
        Withheld = "withheld", "Withheld";
        Delayed = "delayed", "Delayed";
    }
}

impl Bulletin {
    /// Without a `revision`, the latest that was published.
    pub fn of(desk: &Desk, id: &SessionId, revision: Option<u32>) -> Result<Self> {
        desk.snapshot(|| {
            let session = desk.unpriced(id)?;
            let all = session.publications();
            let wanted = |publication: &&Publication<'_>| {
                revision.is_none_or(|number| publication.round.submission.revision == number)
            };
            match (all.iter().rfind(wanted), revision) {
                (Some(&publication), _) => Self::published(desk, &session, publication),
                (None, Some(number)) if !all.is_empty() => {
                    let latest = all.len();
                    refuse!("{id} has no published revision {number}.", "The latest is revision {latest}.")
                }
                (None, Some(_)) => Err(nothing_public(id)),
                (None, None) => Self::unpublished(desk, &session),
            }
        })
    }

    /// Everything public that is dated `date`, in order of code.
    pub fn of_day(desk: &Desk, date: NaiveDate) -> Result<Vec<Self>> {
        desk.snapshot(|| {
            let mut bulletins = Vec::new();
            for (id, _) in desk.sessions_between(date, date)? {
                let session = desk.unpriced(&id)?;
                if !session.publications().is_empty() || notices::instead_of_price(&session).is_some() {
                    bulletins.push(Self::of(desk, &id, None)?);
                }
            }
            let day = words::date(date);
            require!(
                !bulletins.is_empty(),
                "Nothing has been published for {day}.",
                "Check the date, or publish a session first."
            );
            let awaited = awaited(desk, date, &bulletins)?;
            if let Some(last) = bulletins.last_mut() {
                last.awaited = awaited;
                last.announced =
                    desk.calendars()?.notices_on(date).map(|notice| notice.text.clone()).collect();
            }
            Ok(bulletins)
        })
    }

    /// `None` where no price has been published.
    pub fn version_id(&self) -> Option<&str> {
        self.release.as_ref().map(|release| release.version_id.as_str())
    }

    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// "Corrected", where it is anything but a plain publication.
    pub(super) fn standing(&self) -> Option<String> {
        (self.status != Status::Published).then(|| self.status.to_string())
    }

    pub fn text(&self) -> String {
        text::write(&document::of(std::slice::from_ref(self)))
    }

    fn published(desk: &Desk, session: &Session, publication: Publication<'_>) -> Result<Self> {
        let submission = &publication.round.submission;
        let rules = &submission.methodology;
        let status = Status::of(session, publication);
        let objections_close = session.objections_close().filter(|_| status == Status::Provisional);
        Ok(Self {
            objections_close: objections_close.map(|close| zoned(&rules.schedule.zone, close)),
            notices: notices::of(session, publication, status),
            release: Some(Release::of(session, publication)),
            ..Self::bare(desk, &session.id, rules, submission.context.window, status)?
        })
    }

    fn unpublished(desk: &Desk, session: &Session) -> Result<Self> {
        let view = desk.session(&session.id)?;
        let (status, notice) =
            notices::instead_of_price(session).ok_or_else(|| nothing_public(&session.id))?;
        let bare = Self::bare(desk, &session.id, &view.methodology, view.context.window, status)?;
        Ok(Self { notices: vec![notice], ..bare })
    }

    fn bare(
        desk: &Desk,
        id: &SessionId,
        rules: &Methodology,
        window: Option<Window>,
        status: Status,
    ) -> Result<Self> {
        let people = desk.people()?;
        let zone = &rules.schedule.zone;
        Ok(Self {
            desk: people.desk_name().map(Name::to_string).unwrap_or_default(),
            demo: people.is_demo(),
            code: id.code.clone(),
            name: rules.name.clone(),
            date: id.date,
            status,
            zone: zone.clone(),
            city: rules.schedule.city(),
            window_opens: window.map(|window| zoned(zone, window.opens)),
            cut_off: window.map(|window| zoned(zone, window.cut_off)),
            objections_close: None,
            methodology_version: rules.version,
            follows: rules.follows().map(String::from),
            notices: Vec::new(),
            release: None,
            awaited: None,
            announced: Vec::new(),
        })
    }
}

/// Names the prices that the desk works on, that were due on `date`, and that have nothing public.
fn awaited(desk: &Desk, date: NaiveDate, public: &[Bulletin]) -> Result<Option<String>> {
    let calendars = desk.calendars()?;
    let mut missing = Vec::new();
    for rules in desk.methodologies()?.all_on(date) {
        let is_due =
            rules.schedule.frequency != Frequency::AnyDay && rules.timetable(&calendars).is_session(date);
        if is_due
            && public.iter().all(|bulletin| bulletin.code != rules.code)
            && desk.first_session(&rules.code)?.is_some_and(|first| first <= date)
        {
            missing.push(format!("{} ({})", rules.name, rules.code));
        }
    }
    let day = words::date(date);
    Ok((!missing.is_empty()).then(|| format!("Due on {day} and not yet published: {}.", missing.join("; "))))
}

fn nothing_public(id: &SessionId) -> Error {
    Error::new(format!("{id} has not been published."), "Have it reviewed, signed off and published first.")
}

/// The instant, with the offset from UTC that the zone had then.
fn zoned(zone: &Zone, instant: Instant) -> DateTime<FixedOffset> {
    let seconds = (zone.local(instant) - instant.naive_utc()).num_seconds();
    let offset = seconds.try_into().ok().and_then(FixedOffset::east_opt);
    offset.map_or(instant.fixed_offset(), |offset| instant.with_timezone(&offset))
}

pub(super) fn version_id(id: &SessionId, round: &Round) -> String {
    format!("{}/{}/r{}/{:.8}", id.code, id.date, round.submission.revision, round.submitted().record)
}

impl Status {
    fn of(session: &Session, publication: Publication<'_>) -> Self {
        let revision = publication.round.submission.revision;
        let after_objections = session.objections_close().map(|close| publication.released.at > close);
        let is_superseded =
            session.publications().iter().any(|other| other.round.submission.revision > revision);
        match (session.confirmed(), after_objections) {
            _ if is_superseded => Self::Superseded,
            _ if session.is_provisional() => Self::Provisional,
            (Some(_), Some(false)) => Self::Confirmed,
            (None, Some(true)) => Self::Restated,
            _ if revision > 1 => Self::Corrected,
            _ => Self::Published,
        }
    }
}

pub fn export(bulletins: &[Bulletin], format: Format) -> Result<Vec<u8>> {
    require!(!bulletins.is_empty(), "There is nothing to export.", "Choose a published session.");
    format.write(&Issue { prices: bulletins, notes: document::notes(bulletins).collect() })
}

/// Bulletins that go out together.
#[derive(Serialize)]
struct Issue<'a> {
    prices: &'a [Bulletin],
    notes: Vec<String>,
}

impl Subject for Issue<'_> {
    fn document(&self) -> Document {
        document::of(self.prices)
    }

    fn tables(&self) -> Vec<Table> {
        vec![
            tables::prices(self.prices),
            tables::texts(self.prices, &self.notes),
            tables::trades(self.prices),
        ]
    }
}
