//! One event's rows. They come from its record and those before it, so nothing later changes them.

use chrono::NaiveDate;

use super::{FeedRow, FeedStatus};
use crate::Result;
use crate::desk::{Desk, EventKey};
use crate::log::Body;
use crate::methodology::Methodology;
use crate::pricing::Change;
use crate::register::{Matter, Methodologies, MonthlyAverage, Notice, NoticeChange, TimetableChange};
use crate::report::bulletin::{at_release, sentence};
use crate::session::{Action, Publication, Session, SessionId};
use crate::values::{Instant, Name, PriceCode, PriceRange, Rescheduling, Vocabulary, amount};

pub(in crate::report) struct Event {
    /// The same on every desk, and safe as a file's name.
    pub name: String,
    /// The headline first.
    pub rows: Vec<FeedRow>,
}

impl Event {
    pub fn read(desk: &Desk, key: &EventKey) -> Result<Self> {
        let (id, record) = desk.record_at(key.seq)?;
        let methodologies = desk.methodologies()?;
        let writer = RowWriter { event: &key.name, published: record.at, methodologies: &methodologies };
        let rows = match &record.body {
            Body::Session(session, action @ (Action::Publish { .. } | Action::Confirm)) => {
                writer.price(&*desk.as_left_by(session, id)?, action)
            }
            Body::Session(session, action) => Vec::from_iter(writer.word_on(session, action)),
            Body::Notices(NoticeChange::Average(average)) => writer.average(average),
            Body::Notices(NoticeChange::Publish { draft }) => {
                writer.notice(&desk.announcement(*draft)?.notice)
            }
            Body::Calendars(TimetableChange::Notice { code, change, text }) => {
                vec![writer.rescheduling(code, *change, text)]
            }
            _ => Vec::new(),
        };
        Ok(Self { name: key.name.clone(), rows })
    }
}

struct RowWriter<'a> {
    event: &'a str,
    published: Instant,
    methodologies: &'a Methodologies,
}

impl RowWriter<'_> {
    fn price(&self, session: &Session, action: &Action) -> Vec<FeedRow> {
        let is_meant = |release: &&Publication<'_>| match action {
            Action::Publish { submission } => release.round.submitted().record == *submission,
            _ => true,
        };
        let Some(&publication) = session.releases().iter().rfind(is_meant) else { return Vec::new() };
        let submission = &publication.round.submission;
        let rules = &submission.methodology;
        let status = match action {
            Action::Confirm => FeedStatus::Confirmed,
            _ if submission.revision > 1 => FeedStatus::Correction,
            _ if session.is_provisional() => FeedStatus::Provisional,
            _ => FeedStatus::New,
        };
        let row = |grade: Option<&Name>, range: PriceRange, change: Option<Change>| {
            let range = range.rounded(rules.places);
            let moved =
                |end: fn(Change) -> _| change.map(|change| amount::round(end(change), rules.mid_places()));
            FeedRow {
                revision: Some(submission.revision),
                low: Some(range.low()),
                high: Some(range.high()),
                mid: Some(rules.mid(range)),
                change_low: moved(|change| change.low),
                change_high: moved(|change| change.high),
                change_mid: moved(|change| change.mid),
                unit: submission.unit,
                ..self.about(Some(rules), grade, session.id.date, status)
            }
        };
        let mut headline = row(None, submission.range(), submission.change);
        if status != FeedStatus::Confirmed {
            headline.text = Some(at_release(session, publication).join(" ")).filter(|text| !text.is_empty());
        }
        let sheet = session.sheet_of(publication.round);
        let grades = submission.price.grades.iter();
        let grades =
            grades.map(|(grade, figure)| row(Some(grade), figure.range, submission.change_in(grade, &sheet)));
        std::iter::once(headline).chain(grades).collect()
    }

    /// What is said of a session without a price.
    fn word_on(&self, id: &SessionId, action: &Action) -> Option<FeedRow> {
        let (status, kind, title, text) = match action {
            Action::Withhold { reason } => (FeedStatus::Withheld, None, "Withheld".into(), reason),
            Action::Delay { notice } => (FeedStatus::Notice, Some("delay"), "Delayed".into(), notice),
            Action::NonMarketNotice { amount, text } => {
                let title = format!("Non-market adjustment of {}", amount::show_signed(*amount));
                (FeedStatus::Notice, Some("non-market"), title, text)
            }
            _ => return None,
        };
        let row = self.about(self.rules(&id.code, id.date), None, id.date, status);
        Some(FeedRow {
            code: Some(id.code.clone()),
            kind,
            title: Some(title),
            text: Some(sentence(text)),
            ..row
        })
    }

    fn average(&self, average: &MonthlyAverage) -> Vec<FeedRow> {
        let rules = self.rules(&average.code, average.date);
        let rows = average.means.iter().map(|mean| FeedRow {
            code: Some(average.code.clone()),
            revision: Some(average.revision),
            low: Some(mean.low),
            high: Some(mean.high),
            mid: Some(mean.mid),
            unit: average.unit,
            days: Some(mean.days),
            title: Some(format!("{} average", average.month())),
            ..self.about(rules, mean.grade.as_ref(), average.date, FeedStatus::Average)
        });
        rows.collect()
    }

    fn notice(&self, notice: &Notice) -> Vec<FeedRow> {
        let (date, market) = match &notice.matter {
            Matter::Commentary { market, date } => (*date, Some(market.to_string())),
            _ => (self.published.date_naive(), None),
        };
        let row = |rules| FeedRow {
            kind: Some(notice.matter.kind().key()),
            title: Some(notice.title.clone()),
            text: Some(notice.body()),
            ..self.about(rules, None, date, FeedStatus::Notice)
        };
        let of_price = |code: &PriceCode| FeedRow {
            id: format!("{}_{code}", self.event),
            code: Some(code.clone()),
            ..row(self.rules(code, date))
        };
        match notice.prices.is_empty() {
            true => vec![FeedRow { market, ..row(None) }],
            false => notice.prices.iter().map(of_price).collect(),
        }
    }

    fn rescheduling(&self, code: &PriceCode, change: Rescheduling, text: &str) -> FeedRow {
        let date = self.published.date_naive();
        FeedRow {
            code: Some(code.clone()),
            kind: Some(if change.session().is_some() { "timetable" } else { "discontinuation" }),
            title: Some(change.title().into()),
            text: Some(text.into()),
            ..self.about(self.rules(code, date), None, date, FeedStatus::Notice)
        }
    }

    fn rules(&self, code: &PriceCode, date: NaiveDate) -> Option<&Methodology> {
        self.methodologies.nearest(code, date).map(|rules| &**rules)
    }

    /// A row that says only what it is about.
    fn about(
        &self,
        rules: Option<&Methodology>,
        grade: Option<&Name>,
        date: NaiveDate,
        status: FeedStatus,
    ) -> FeedRow {
        FeedRow {
            cursor: None,
            id: grade.map_or_else(|| self.event.to_owned(), |grade| format!("{}_{grade}", self.event)),
            event: self.event.to_owned(),
            code: rules.map(|rules| rules.code.clone()),
            grade: grade.cloned(),
            date,
            revision: None,
            status,
            low: None,
            high: None,
            mid: None,
            change_low: None,
            change_high: None,
            change_mid: None,
            unit: rules.and_then(|rules| rules.unit),
            published: self.published,
            days: None,
            name: rules.map(|rules| rules.name.clone()),
            market: rules.map(|rules| rules.market().to_owned()),
            kind: None,
            title: None,
            text: None,
        }
    }
}
