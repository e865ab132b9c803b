//! Judging the records about notices, and naming the records that make something public.

use crate::Result;
use crate::ancestry::Actor;
use crate::desk::Desk;
use crate::error::require;
use crate::log::{Body, Record};
use crate::register::{MonthlyAverage, NoticeChange, TimetableChange};
use crate::session::{Action, Round, Session, SessionId};
use crate::values::{Digest, Month, check_date};

impl Desk {
    /// Checks and indexes the change, and gives its sentence for the trail.
    pub(super) fn in_notices(&self, change: &NoticeChange, seq: i64, actor: &Actor) -> Result<String> {
        let (deed, subject, sentence) = match change {
            NoticeChange::Draft(notice) => {
                notice.check()?;
                ("draft", notice.matter.subject(), format!("drafted {}", notice.in_words()))
            }
            NoticeChange::Publish { draft } => {
                let announcement = self.announcement(*draft)?;
                announcement.check_signer(actor)?;
                let sentence = format!("signed off and published {}", announcement.notice.in_words());
                ("publish", draft.to_string(), sentence)
            }
            NoticeChange::Withdraw { draft } => {
                let announcement = self.announcement(*draft)?;
                announcement.check_withdrawer(actor)?;
                ("withdraw", draft.to_string(), format!("withdrew {}", announcement.notice.in_words()))
            }
            NoticeChange::Respond(response) => {
                require!(!response.text.trim().is_empty(), "The comment is blank.", "Type it.");
                let kind = if response.is_confidential() { "a confidential comment" } else { "a comment" };
                let sentence =
                    format!("logged {kind} from {} on a proposed change: {}", response.from, response.text);
                ("respond", response.change.to_string(), sentence)
            }
            NoticeChange::Masthead(masthead) => {
                actor.as_editor("change the masthead")?;
                masthead.check()?;
                ("masthead", String::new(), "changed the masthead".into())
            }
            NoticeChange::Average(average) => {
                actor.as_editor("publish an average")?;
                check_date(average.date)?;
                let again = if average.revision > 1 { " again" } else { "" };
                return Ok(format!("published the {} average of {}{again}", average.month(), average.code));
            }
        };
        self.execute("INSERT INTO announcement VALUES (?1, ?2, ?3)", (seq, deed, subject))?;
        Ok(sentence)
    }

    /// The name of the event that a record is, if it is public. It is safe as a file's name, and the same on every
    /// desk. It comes from what was published, so two editors who publish one thing at once make one event.
    pub(super) fn event_in(&self, id: Digest, record: &Record) -> Result<Option<String>> {
        Ok(match &record.body {
            Body::Session(session, action) => {
                let ending = self.ending_of_event(session, action, id, &record.parents)?;
                ending.map(|ending| format!("{}_{}_{ending}", session.date, session.code))
            }
            Body::Notices(NoticeChange::Publish { draft }) => {
                let drafted = self.announcement(*draft)?.drafted.at.date_naive();
                Some(format!("{drafted}_notice_{draft:.12}"))
            }
            Body::Calendars(TimetableChange::Notice { code, .. }) => {
                Some(format!("{}_{code}_notice_{id:.12}", record.at.date_naive()))
            }
            Body::Notices(NoticeChange::Average(average)) => {
                let stem = MonthlyAverage::stem(&average.code, Month::of(average.date));
                Some(format!("{stem}r{}_{:.12}", average.revision, Digest::of(&serde_json::to_vec(average)?)))
            }
            _ => None,
        })
    }

    fn ending_of_event(
        &self,
        session: &SessionId,
        action: &Action,
        id: Digest,
        parents: &[Digest],
    ) -> Result<Option<String>> {
        let version =
            |round: &Round| format!("r{}_{:.12}", round.submission.revision, round.submitted().record);
        let shown = || self.as_seen::<Session>(session, parents).map(|seen| seen.round().map(version));
        Ok(match action {
            Action::Publish { .. } => shown()?,
            Action::Confirm => shown()?.map(|version| format!("{version}_confirmed")),
            Action::Withhold { .. } => Some(format!("withheld_{id:.12}")),
            Action::Delay { .. } | Action::NonMarketNotice { .. } => Some(format!("notice_{id:.12}")),
            _ => None,
        })
    }
}
