//! Actions in plain words, for the trail, for conflicts and for undo. Each phrase follows its author's name.

use std::collections::HashSet;

use serde_json::Value;

use super::{Action, Edit, Edits, Evidence, PointId, Session, Sheet, State};
use crate::ancestry::{Stamp, Step};
use crate::point::{Decision, Ground, Point, Verdict};
use crate::values::amount::{show_short, show_signed};
use crate::values::{Digest, Name, words};

/// How the sentence of every undo begins.
pub(crate) const UNDID: &str = "undid an action";

impl Session {
    /// `self` is the session as the author saw it.
    pub(crate) fn narrate(&self, action: &Action, author: &Name) -> String {
        match action {
            Action::Edit(edits) => self.sheet.narrate_all(edits),
            Action::Submit(submission) => {
                format!("submitted {}", submission.methodology.show(submission.range()))
            }
            Action::Approve { .. } => "approved the submission".into(),
            Action::SignOff { exception: Some(reason), .. } => {
                format!(
                    "signed off the submission as its reviewer, an exception to the three-people rule: {reason}"
                )
            }
            Action::SignOff { .. } if self.round().is_some_and(|round| round.was_reviewed_by(author)) => {
                "signed off the submission as its reviewer, which its rules allow".into()
            }
            Action::SignOff { .. } => "signed off the submission".into(),
            Action::TakeOver { reason, .. } => format!("took over the publication: {reason}"),
            Action::Publish { .. } => self.submission().map_or("published the price".into(), |submission| {
                format!(
                    "published {} as revision {}",
                    submission.methodology.show(submission.range()),
                    submission.revision
                )
            }),
            Action::Return { reason } if self.state() == State::Withheld => {
                format!("reopened the session: {reason}")
            }
            Action::Return { reason }
                if self.round().is_some_and(|round| round.submitted().author == *author) =>
            {
                format!("withdrew the submission: {reason}")
            }
            Action::Return { reason } => format!("returned the session: {reason}"),
            Action::Withhold { reason } => format!("withheld the price: {reason}"),
            Action::Delay { notice } => format!("gave a delay notice: {notice}"),
            Action::Correct(correction) => {
                format!("started a correction ({}): {}", words::lower(correction.ground), correction.notice)
            }
            Action::DropCorrection => "dropped the correction".into(),
            Action::Comment { point: Some(id), text } => {
                format!("commented on {}: {text}", self.sheet.title(*id))
            }
            Action::Comment { point: None, text } => format!("commented: {text}"),
            Action::NonMarketNotice { amount, text } => {
                format!("gave notice of a non-market adjustment of {}: {text}", show_signed(*amount))
            }
            Action::Object { from, text, .. } => format!("logged an objection from {from}: {text}"),
            Action::Answer { finding, reason, .. } => {
                format!("proposed that an objection be {}: {reason}", words::lower(finding))
            }
            Action::Endorse { .. } => "endorsed the outcome of an objection".into(),
            Action::Confirm => "confirmed the price".into(),
        }
    }

    pub(super) fn narrate_edits(&self, wanted: impl Fn(&Step<Action>) -> bool) -> Vec<(Stamp, String)> {
        // What its author took back is nobody else's business, outside the audit trail.
        let undone: HashSet<_> = self.steps.iter().filter_map(|step| undoes(step)).collect();
        let is_undone = |step: &Step<Action>| undone.contains(&step.stamp.record);
        let was_told = |record| self.steps.iter().any(|step| step.stamp.record == record && !wanted(step));
        let stands = |step: &Step<Action>| !is_undone(step) && undoes(step).is_none_or(was_told);
        let edits = self.steps.iter().filter(|step| wanted(step) && stands(step));
        edits
            .filter_map(|step| {
                let Action::Edit(edits) = &step.action else { return None };
                // Only an amendment needs the sheet as it was, to say what it changed.
                let amends = edits.edits.iter().any(|edit| matches!(edit, Edit::Amend { .. }));
                let before =
                    amends.then(|| Sheet::of(self.steps.iter().filter(|earlier| step.follows(earlier))));
                Some((step.stamp.clone(), before.as_ref().unwrap_or(&self.sheet).narrate_all(edits)))
            })
            .collect()
    }
}

fn undoes(step: &Step<Action>) -> Option<Digest> {
    if let Action::Edit(edits) = &step.action { edits.undoes } else { None }
}

impl Sheet {
    pub(super) fn title(&self, id: PointId) -> String {
        self.entry(id).map_or("a point".into(), |entry| {
            format!("the {} (ref {})", entry.point.title(), entry.reference)
        })
    }

    fn narrate_all(&self, all: &Edits) -> String {
        const SPELT_OUT: usize = 5;
        let said = match (&all.file, all.edits.as_slice()) {
            (Some(_), _) | (None, [Edit::Add { .. } | Edit::Remove { .. }, _, ..]) => {
                self.narrate_briefly(all)
            }
            (None, edits) if edits.len() > SPELT_OUT => match &edits[0] {
                Edit::Decide { decision: Some(decision), .. } => {
                    format!("{}: {}", self.narrate_briefly(all), decision.ground.with_note(&decision.note))
                }
                _ => self.narrate_briefly(all),
            },
            (None, edits) => edits.iter().map(|edit| self.narrate(edit)).collect::<Vec<_>>().join("; "),
        };
        match &all.settles {
            _ if all.undoes.is_some() => format!("{UNDID}, and so {said}"),
            Some(reason) => format!("settled a conflict ({reason}), and so {said}"),
            None => said,
        }
    }

    /// Without reasons or detail: "excluded the deal at 62 (ref b)".
    pub(super) fn narrate_briefly(&self, all: &Edits) -> String {
        let points = words::count(all.edits.len(), "point");
        match (&all.file, all.edits.as_slice()) {
            (Some(file), _) => format!("imported {points} from {}", file.name),
            (_, [edit]) => self.phrase(edit).0,
            (_, [Edit::Decide { decision: Some(decision), .. }, ..]) => {
                format!("{} {points}", past_tense(decision.verdict))
            }
            (_, [Edit::Add { .. }, ..]) => format!("added {points}"),
            (_, [Edit::Remove { .. }, ..]) => format!("took back {points}"),
            (_, edits) => format!("made {}", words::count(edits.len(), "change")),
        }
    }

    pub(super) fn narrate(&self, edit: &Edit) -> String {
        match self.phrase(edit) {
            (deed, detail) if detail.is_empty() => deed,
            (deed, detail) => format!("{deed}: {detail}"),
        }
    }

    /// What was done, and its reason or detail.
    fn phrase(&self, edit: &Edit) -> (String, String) {
        let it = edit.point().map(|id| self.title(id)).unwrap_or_default();
        let bare = |deed: String| (deed, String::new());
        match edit {
            Edit::Add { point, .. } => {
                let source = point.source.as_ref().map(|name| format!(" from {name}")).unwrap_or_default();
                bare(format!("added the {}{source}", point.title()))
            }
            Edit::Remove { .. } => bare(format!("took back {it}")),
            Edit::Amend { id, point } => (
                format!("amended {it}"),
                self.entry(*id).map(|was| differences(&was.point, point)).unwrap_or_default(),
            ),
            Edit::Decide { decision: Some(Decision { ground: Ground::Cancelled, note, .. }), .. } => {
                (format!("marked {it} as cancelled"), note.clone())
            }
            Edit::Decide {
                decision: Some(Decision { ground: Ground::EnteredInError, note, .. }), ..
            } => (format!("marked {it} as entered in error"), note.clone()),
            Edit::Decide { decision: Some(Decision { ground: Ground::Moved, note, .. }), .. } => {
                bare(format!("moved {it} to {note}"))
            }
            Edit::Decide { decision: Some(decision), .. } => {
                (format!("{} {it}", past_tense(decision.verdict)), decision.ground.with_note(&decision.note))
            }
            Edit::Decide { .. } => bare(format!("cleared the decision on {it}")),
            Edit::Rate { confidence: Some(set), .. } => {
                (format!("gave {it} {} confidence", words::lower(set.level)), set.reason.to_string())
            }
            Edit::Rate { .. } => bare(format!("left the confidence in {it} to the rules")),
            Edit::Attach { evidence: Evidence::File(file), .. } => {
                bare(format!("attached {} to {it}", file.name))
            }
            Edit::Attach { evidence: Evidence::CallNote(note), .. } => {
                (format!("noted a call about {it}"), note.clone())
            }
            Edit::Detach { .. } => bare(format!("took back evidence on {it}")),
            Edit::Price(Some(set)) => {
                let grades = set.grades.iter().map(|(grade, range)| format!("{grade} {range}"));
                let ranges = words::list(set.headline.iter().map(ToString::to_string).chain(grades));
                (format!("set the price to {ranges}"), set.ground.with_note(&set.note))
            }
            Edit::Price(None) => bare("went back to the suggested price".into()),
            Edit::Commentary(text) if text.is_empty() => bare("cleared the commentary".into()),
            Edit::Commentary(text) => ("wrote the commentary".into(), text.clone()),
            Edit::OutlierPercent(Some(share)) => {
                bare(format!("set the outlier test to {}%", show_short(*share)))
            }
            Edit::OutlierPercent(None) => bare("went back to the methodology's outlier test".into()),
            Edit::ChangeNotApplicable(true) => bare("chose to show the change as n/a".into()),
            Edit::ChangeNotApplicable(false) => bare("chose to show the change".into()),
        }
    }
}

fn past_tense(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Retain => "retained",
        Verdict::Exclude => "excluded",
    }
}

/// Each changed field; going through the stored form means no field can be forgotten here.
fn differences(was: &Point, now: &Point) -> String {
    fn show(value: Option<&Value>) -> String {
        match value {
            None => "empty".into(),
            Some(Value::String(text)) => text.replace("..", "–"),
            Some(Value::Array(items)) => words::list(items.iter().map(|item| show(Some(item)))),
            Some(Value::Object(parts)) => {
                parts.values().map(|part| show(Some(part))).collect::<Vec<_>>().join(" ")
            }
            Some(other) => other.to_string(),
        }
    }
    let [was, now] = [was, now].map(|point| match serde_json::to_value(point) {
        Ok(Value::Object(fields)) => fields,
        _ => serde_json::Map::new(),
    });
    let fields: std::collections::BTreeSet<_> = was.keys().chain(now.keys()).collect();
    let changed = fields.into_iter().filter(|field| was.get(*field) != now.get(*field));
    words::list(changed.map(|field| {
        format!("{} from {} to {}", field.replace('_', " "), show(was.get(field)), show(now.get(field)))
    }))
}
