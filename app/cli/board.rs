//! `board`: the desk's day, one step for several prices, and the calls and owners behind them.

use chrono::Local;
use pricedesk_core::desk::{BatchStep, CallSheet, Desk, Figures, Glance, Listing};
use pricedesk_core::pricing::Change;
use pricedesk_core::register::{Call, RosterChange};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Name, PriceRange, words};
use pricedesk_core::{Progress, Result};
use serde_json::{Value, json};

use super::access::Access;
use super::args::{Board, Calls, HandOver};
use super::print;

pub fn board(access: &Access, Board { date, step, code, json }: Board) -> Result<String> {
    if let Some((step, date)) = step.zip(date) {
        let sessions: Vec<_> = code.into_iter().map(|code| SessionId { code, date }).collect();
        return take_step(access, step, &sessions);
    }
    let desk = access.open()?;
    let listings = match date {
        Some(date) => desk.board(date)?,
        None => desk.current_board(desk.now().with_timezone(&Local).date_naive())?,
    };
    let priced = desk.price_board(&listings, &Progress::default())?;
    let mut lines = Vec::new();
    for listing in &listings {
        let glance = priced.glance(&listing.id).cloned().transpose()?.unwrap_or_default();
        lines.push(Line { listing, glance, calls: priced.calls(listing) });
    }
    Ok(match &lines[..] {
        _ if json => lines.iter().map(Line::json).collect::<Value>().to_string(),
        [] => "No price that this desk works on has a session then.".into(),
        _ => print::table(
            ["Code", "Date", "Previous>", "Price>", "Change>", "Points>", "State", "Look at"],
            lines.iter().map(Line::text),
        ),
    })
}

struct Line<'a> {
    listing: &'a Listing,
    glance: Glance,
    calls: Option<&'a CallSheet>,
}

fn figures_json(figures: &Figures) -> Value {
    json!({
        "low": figures.price.map(PriceRange::low),
        "high": figures.price.map(PriceRange::high),
        "previous": figures.previous.map(|range| json!({"low": range.low(), "high": range.high()})),
        "change": figures.change,
    })
}

impl Line<'_> {
    fn pointers(&self) -> Vec<&str> {
        self.glance.pointers.iter().map(|pointer| pointer.text.as_str()).collect()
    }

    fn json(&self) -> Value {
        let (listing, rules) = (self.listing, &self.listing.methodology);
        let grades =
            self.glance.grades.iter().map(|(grade, figures)| (grade.to_string(), figures_json(figures)));
        let owners = listing.owners.as_ref();
        let mut line = json!({
            "code": rules.code,
            "name": rules.name,
            "market": rules.market(),
            "parent": listing.parent,
            "date": listing.id.date,
            "state": listing.state_key(),
            "unit": rules.unit,
            "grades": grades.collect::<serde_json::Map<_, _>>(),
            "points": listing.summary.points,
            "calls": self.calls.map(|calls| json!({"answered": calls.answered(), "listed": calls.respondents.len()})),
            "look_at": self.pointers(),
            "reporter": owners.map(|owners| &owners.reporter),
            "back_up": owners.and_then(|owners| owners.back_up.as_ref()),
            "awaits": self.glance.awaits,
            "due": listing.deadline.map(|deadline| deadline.closes),
        });
        if let (Value::Object(line), Value::Object(figures)) =
            (&mut line, figures_json(&self.glance.headline))
        {
            line.extend(figures);
        }
        line
    }

    fn text(&self) -> [String; 8] {
        let (listing, figures) = (self.listing, &self.glance.headline);
        let show =
            |range: Option<PriceRange>| print::shown(range.map(|range| listing.methodology.show(range)));
        [
            format!("{}{}", if listing.parent.is_some() { "  " } else { "" }, listing.id.code),
            listing.id.date.to_string(),
            show(figures.previous),
            show(figures.price),
            figures.price.map(|_| Change::brief(figures.change)).unwrap_or_default(),
            listing.summary.points.to_string(),
            listing.state_key().into(),
            self.pointers().join("; "),
        ]
    }
}

fn take_step(access: &Access, step: BatchStep, sessions: &[SessionId]) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let items = super::exchange::in_step(&desk, &signer, step.publishes(), || {
        let items = desk.plan_batch(&signer, step, sessions, &Progress::default())?;
        desk.sign_batch(&signer, step, &items).map(|()| items)
    })?;
    let mut lines = Vec::new();
    for item in &items {
        let id = item.id();
        let view = &item.view;
        let price = view.assessment.price.range().map(|range| view.methodology.show_with_unit(range));
        // The step is on disk, so nothing here may fail it.
        let state = desk.summary(id).ok().flatten().map(|summary| words::lower(summary.state));
        lines.push(format!("{id}: {}, {}.", price.unwrap_or_default(), state.unwrap_or_default()));
        lines.extend(item.held_back.iter().map(|why| format!("  {why}")));
        lines.extend(item.warnings.iter().map(|warning| format!("  Warning: {warning}")));
    }
    Ok(lines.join("\n"))
}

pub fn calls(access: &Access, Calls { code, date, log, reply, note, ask }: Calls) -> Result<String> {
    let market = |desk: &Desk| desk.methodologies()?.on(&code, date)?.methodology.market().parse::<Name>();
    let desk = if log.is_none() && ask.is_empty() {
        access.open()?
    } else {
        let (desk, signer) = access.sign_in()?;
        desk.at_once(|| {
            if !ask.is_empty() {
                desk.change_roster(&signer, RosterChange::CallList { market: market(&desk)?, firms: ask })?;
            }
            match log.zip(reply) {
                Some((firm, reply)) => {
                    desk.log_call(&signer, Call::new(market(&desk)?, date, firm, reply, &note))
                }
                None => Ok(()),
            }
        })?;
        desk
    };
    let sheet = desk.call_sheet(&market(&desk)?, date)?;
    let rows = sheet.respondents.iter().map(|respondent| {
        let said = respondent.answer.as_ref().or(respondent.attempt.as_ref());
        [
            respondent.firm.to_string(),
            if respondent.answer.is_some() { "heard" } else { "to call" }.into(),
            said.map(|said| said.gist.clone()).unwrap_or_default(),
            respondent.last_time.as_ref().map(|(date, gist)| format!("{date}: {gist}")).unwrap_or_default(),
        ]
    });
    let warning = sheet.one_sided().map(|unheard| format!("Warning: {unheard}.")).unwrap_or_default();
    Ok(print::table(["Firm", "", "Said", "Last time"], rows) + &warning)
}

pub fn hand_over(access: &Access, HandOver { codes, to, back_up, note }: HandOver) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let done = format!("Handed {} to {to}.", words::list(&codes));
    desk.change_roster(&signer, RosterChange::HandOver { prices: codes, reporter: to, back_up, note })?;
    Ok(done)
}
