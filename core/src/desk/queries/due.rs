//! Obligations that are falling due, other than the prices themselves.

use chrono::{Datelike, NaiveDate};

use crate::Result;
use crate::desk::Desk;
use crate::point::{Side, Source, Standing};
use crate::register::CaseKind;
use crate::session::{SessionId, State};
use crate::values::{Name, Period, PriceCode, amount, plus_days, words};

/// How long before its day an obligation is shown.
const NOTICE_DAYS: i32 = 14;
const PROBATION: Period = Period::Months(3);
const TO_PUT_A_FAILING_RIGHT: Period = Period::Days(30);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Due {
    pub by: NaiveDate,
    pub what: String,
    pub topic: Topic,
}

/// Where it is dealt with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Topic {
    Session(SessionId),
    Source(Name),
    Brands,
    Methodology(PriceCode),
    Calendars,
    Cases,
}

impl Desk {
    /// What is overdue or due within two weeks, and whatever awaits an answer; the soonest first.
    pub fn due(&self) -> Result<Vec<Due>> {
        let today = self.now().date_naive();
        let mut due =
            [self.due_from_sources()?, self.due_from_rules(today)?, self.due_declarations()?].concat();
        due.retain(|item| item.by <= plus_days(today, NOTICE_DAYS));
        due.extend(self.awaiting_an_answer()?);
        due.extend(self.due_averages(today)?);
        due.sort_by_key(|item| item.by);
        Ok(due)
    }

    fn due_from_sources(&self) -> Result<Vec<Due>> {
        let sources = self.sources()?;
        let mut due = Vec::new();
        for firm in sources.firms.values() {
            let name = &firm.name;
            let standing = firm.since.and_then(|since| match firm.standing {
                Standing::Probation => Some((PROBATION.after(since), format!("End the probation of {name}"))),
                Standing::Warned => Some((
                    TO_PUT_A_FAILING_RIGHT.after(since),
                    format!("Lift the warning on {name}, or suspend it"),
                )),
                Standing::Approved | Standing::Suspended => None,
            });
            let policy = firm.policy_sent.or(firm.since).filter(|_| firm.standing != Standing::Suspended);
            let policy =
                policy.map(|sent| (Period::YEAR.after(sent), format!("Send {name} the submitter policy")));
            due.extend(standing.into_iter().chain(policy).map(|(by, what)| Due {
                by,
                what,
                topic: Topic::Source(name.clone()),
            }));
        }
        due.extend(sources.brands.values().filter_map(|brand| {
            let what = format!("The letter of commitment for {} lapses", brand.name);
            Some(Due { by: brand.commitment_ends()?, what, topic: Topic::Brands })
        }));
        Ok(due)
    }

    fn due_from_rules(&self, today: NaiveDate) -> Result<Vec<Due>> {
        let calendars = self.calendars()?;
        let mut due = Vec::new();
        let mut in_use: Vec<_> = self.agenda()?.into_iter().map(|appointment| appointment.id.code).collect();
        in_use.sort();
        in_use.dedup();
        let methodologies = self.methodologies()?;
        let in_use: Vec<_> = in_use.iter().filter_map(|code| methodologies.nearest(code, today)).collect();
        let mends = methodologies.mends(today)?;
        let mended = mends.iter().map(|mend| &mend.proposal.methodology.code);
        due.extend(mended.filter(|&code| in_use.iter().any(|rules| rules.code == *code)).map(|code| Due {
            by: today,
            what: format!("Draft the mended rules of {code}"),
            topic: Topic::Methodology(code.clone()),
        }));
        due.extend(in_use.iter().map(|rules| Due {
            by: rules.review_due(),
            what: format!("Review the methodology of {}", rules.code),
            topic: Topic::Methodology(rules.code.clone()),
        }));
        for id in calendars.ids().filter(|&id| in_use.iter().any(|rules| rules.schedule.calendar == Some(id)))
        {
            let end = NaiveDate::from_ymd_opt(calendars.get(Some(id)).last_year, 12, 31);
            due.extend(end.map(|by| Due {
                by,
                what: format!("Enter the {id} holidays for {}", by.year() + 1),
                topic: Topic::Calendars,
            }));
        }
        Ok(due)
    }

    fn due_averages(&self, today: NaiveDate) -> Result<Vec<Due>> {
        let mut due = Vec::new();
        let noticed = self.prices_with_recent_notices()?;
        for rules in self.methodologies()?.all_on(today).filter(|rules| noticed.contains(&rules.code)) {
            let code = &rules.code;
            for (date, average) in self.stale_averages(code)? {
                let month = average.month();
                let what = format!(
                    "The {month} average of {code} lacks a correction, until the price is next published"
                );
                due.push(Due {
                    by: today,
                    what,
                    topic: Topic::Session(SessionId { code: code.clone(), date }),
                });
            }
        }
        Ok(due)
    }

    fn due_declarations(&self) -> Result<Vec<Due>> {
        let people = self.people()?;
        let cases = self.cases()?;
        let due = people.working().map(|person| {
            let theirs = cases
                .0
                .iter()
                .filter(|case| case.terms.kind == CaseKind::Declaration && case.opened.author == person.name);
            let last = theirs.map(|case| Period::YEAR.after(case.opened.at.date_naive())).max();
            let by = last.unwrap_or_else(|| Period::Months(1).after(person.joined.date_naive()));
            Due { by, what: format!("{} to declare conflicts of interest", person.name), topic: Topic::Cases }
        });
        Ok(due.collect())
    }

    fn awaiting_an_answer(&self) -> Result<Vec<Due>> {
        let mut due = Vec::new();
        for case in self.cases()?.0.iter().filter(|case| case.outcome.is_none()).map(|case| &case.terms) {
            due.push(Due {
                by: case.due,
                what: format!("{} for {}: {}", case.kind, case.owner, case.subject),
                topic: Topic::Cases,
            });
        }
        for rules in self
            .methodologies()?
            .drafts
            .iter()
            .filter(|draft| draft.is_open())
            .map(|draft| &draft.proposal.methodology)
        {
            let what = format!("Version {} of {} awaits an editor's approval", rules.version, rules.code);
            due.push(Due { by: rules.effective, what, topic: Topic::Methodology(rules.code.clone()) });
        }
        for consultation in self.consultations()? {
            let rules = &consultation.draft.proposal.methodology;
            due.extend(consultation.next_notice().map(|kind| Due {
                by: self.now().date_naive(),
                what: format!(
                    "Draft a notice for version {} of {}: {}",
                    rules.version,
                    rules.code,
                    words::lower(kind)
                ),
                topic: Topic::Methodology(rules.code.clone()),
            }));
        }
        for (id, _) in self.disputes()? {
            let what = format!("Correct {id}, which was published twice, or also withheld");
            due.push(Due { by: id.date, what, topic: Topic::Session(id) });
        }
        for appointment in self.agenda()? {
            let id = appointment.id;
            let state = appointment.summary.state;
            let may_adjust =
                state == State::Draft && appointment.methodology.governance.non_market_adjustments;
            if state != State::Provisional && !may_adjust {
                continue;
            }
            let session = self.unpriced(&id)?;
            let open = session.objections().iter().filter(|objection| objection.settled().is_none()).count();
            let (by, what) = match session.objections_close() {
                Some(close) if open > 0 => {
                    (close.date_naive(), format!("Answer {} to {id}", words::count(open, "objection")))
                }
                Some(close) if session.awaits_restatement() => (close.date_naive(), format!("Restate {id}")),
                Some(close) => (close.date_naive(), format!("Confirm or restate {id}")),
                None if session.non_market_notices().next().is_some()
                    && session.sheet.judgements.non_market.is_none() =>
                {
                    (plus_days(id.date, -14), format!("Give the second notice of the adjustment to {id}"))
                }
                None => continue,
            };
            due.push(Due { by, what, topic: Topic::Session(id) });
        }
        Ok(due)
    }

    /// Where a firm falls short of what the prices it gives to ask of a submitter.
    pub fn shortfalls(&self, firm: &Source) -> Result<Vec<String>> {
        let today = self.now().date_naive();
        let methodologies = self.methodologies()?;
        let mut found = Vec::new();
        for rules in self.prices_of(&firm.name)?.iter().filter_map(|code| methodologies.nearest(code, today))
        {
            let code = &rules.code;
            let asks = &rules.governance;
            if let Some(least) = asks
                .source_yearly_tonnes
                .filter(|&least| firm.yearly_tonnes.is_none_or(|tonnes| tonnes < least))
            {
                found.push(format!(
                    "{code} asks {} t a year of a submitter, which this record does not show.",
                    amount::show_short(least)
                ));
            }
            let too_new = |least: &Period| firm.trading_since.is_none_or(|since| least.after(since) > today);
            if let Some(least) =
                asks.trader_history.filter(|least| firm.side == Some(Side::Trader) && too_new(least))
            {
                found.push(format!(
                    "{code} asks {least} of trading of a trader, which this record does not show."
                ));
            }
        }
        Ok(found)
    }
}
