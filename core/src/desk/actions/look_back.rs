//! Bringing the previous session's points into this one.

use std::sync::Arc;

use super::plan::Plan;
use crate::Result;
use crate::desk::Desk;
use crate::error::{refuse, require};
use crate::keys::Signer;
use crate::point::Point;
use crate::pricing::Status;
use crate::session::{Edit, Edits, Session, SessionId};
use crate::values::words;

impl Desk {
    pub(in crate::desk) fn bring_forward(&self, signer: &Signer, session: &Session) -> Result<()> {
        let (rules, _) = self.rules_for(session)?;
        let code = &rules.code;
        require!(
            rules.screen.look_back_days.is_some(),
            "The rules of {code} do not look back.",
            "Use this window's points."
        );
        let Some(date) = rules.timetable(&*self.calendars()?).before(session.id.date) else {
            refuse!("There is no previous session.", "Use this window's points.");
        };
        let previous = self.view(self.current(&SessionId { code: code.clone(), date })?, None)?;
        let sheet = &previous.session.sheet;
        let edits: Vec<_> = (sheet.entries.iter().zip(&sheet.provenance).zip(&previous.assessment.points))
            .filter(|((entry, _), point)| {
                point.status == Status::Retained && entry.point.carried_from.is_none()
            })
            .filter(|((_, provenance), _)| session.sheet.position(provenance.id).is_none())
            .map(|((entry, provenance), _)| {
                let point = Arc::new(Point { carried_from: Some(date), ..(*entry.point).clone() });
                Edit::Add { id: provenance.id, reference: None, point, decision: None, origin: None }
            })
            .collect();
        let day = words::date(date);
        require!(
            !edits.is_empty(),
            "The session of {day} has no retained points that are not here.",
            "Seek more sources."
        );
        self.write_plan(signer, Plan::from([(session.id.clone(), Edits { edits, ..Edits::default() })]))
    }
}
