//! A line such as "All prices in EUR/t", which bears on the other lines of its message.

use super::instructions::Instructions;
use super::item::Sent;
use super::passage::{Passage, Role};
use crate::Error;
use crate::intake::quick::{Change, Choice, Found, Outcome, Part, Query};
use crate::intake::spelling::text::quoted;
use crate::intake::table::Margin;
use crate::point::{Answer, Field};

/// `said` is the place of each written line among the passages, with who sent it when.
pub(super) fn apply(said: &[(usize, &Sent)], passages: &mut [Passage], instructions: &Instructions) {
    for message in said.chunk_by(|one, next| one.1 == next.1) {
        let remarks = message.iter().map(|(at, _)| &passages[*at]).filter(|line| line.role == Role::Chatter);
        let margins: Vec<_> = remarks.map(|line| Margin::new(&line.text, false)).collect();
        let not_firm = margins.iter().find(|margin| margin.says_not_firm());
        let of_a_unit = margins.iter().find(|margin| !margin.units().is_empty());
        for (at, _) in message {
            let choices = instructions.choices_in(*at);
            for (nth, found) in passages[*at].found.iter_mut().enumerate() {
                let is_open =
                    |field: Field| choices.on(nth).iter().all(|choice| choice.topic != field.into());
                let query =
                    of_a_unit.filter(|_| is_open(Field::Price)).and_then(|margin| ask_unit(margin, found));
                if not_firm.is_some() && is_open(Field::Firm) && found.point.kind.is_quote() {
                    mark_not_firm(found);
                }
                if let Some(query) = query.filter(|_| found.is_ready()) {
                    found.outcome = Outcome::Asks(query);
                }
            }
        }
    }
}

fn mark_not_firm(found: &mut Found) {
    if found.point.firm.is_none() {
        found.point.firm = Some(Answer::No);
        let others = vec![Choice::clear("Not said", Field::Firm)];
        found.parts.push(Part { topic: Field::Firm.into(), text: "not firm".into(), span: None, others });
    }
}

fn ask_unit(margin: &Margin, found: &Found) -> Option<Query> {
    let point = &found.point;
    let own = found.session.as_ref()?.0.unit.filter(|_| point.unit.is_none())?;
    let stated = margin
        .units()
        .into_iter()
        .find_map(|(_, words)| words.price_unit(Some(own)).filter(|unit| *unit != own))?;
    let change = Change::Price { range: point.price, unit: Some(stated), basis: point.basis };
    let answers = vec![Choice::new(stated, Field::Price, [change]), Choice::new(own, Field::Price, [])];
    let cause = format!("The message says {}. Is this in {stated}?", quoted(&margin.text));
    Some(Query::new(Field::Price, Error::new(cause, "Give the price its unit."), answers))
}
