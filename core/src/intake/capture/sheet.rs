//! A sheet's rows as points: each row goes to the price that it names.

use std::ops::Range;
use std::sync::Arc;

use super::cells::Sheet;
use super::columns::Side;
use super::passage::{Passage, Role};
use crate::intake::number;
use crate::intake::quick::{Change, Choice, Found, Label, Outcome, Query, Topic};
use crate::intake::spelling::Moment;
use crate::intake::spelling::text::{is_blank, quoted};
use crate::intake::table::Line;
use crate::methodology::Methodology;
use crate::point::{Field, Kind, Point, Quotation};
use crate::values::{Instant, PriceRange};
use crate::{Error, Result};

const MOST_ANSWERS: usize = 5;

struct Row<'a> {
    line: &'a Line,
    cells: Vec<&'a str>,
    /// What it calls its product.
    name: &'a str,
    label: Label,
    has_trade: bool,
}

impl Sheet<'_> {
    /// `at` is the place of the row's passage.
    pub fn row(&mut self, line: &Line, at: usize) -> Result<Passage> {
        let cells: Vec<_> = self.table.texts_in(line).collect();
        let columns = &self.columns;
        let name = columns.product.map_or("", |column| cells[column]);
        let naming = columns.product.iter().chain(&columns.terms).chain(&columns.period);
        let words: Vec<_> = naming.map(|column| cells[*column]).collect();
        let label = self.reader.label(&words.join(" "), &self.envelope);
        let filled = columns.sides.iter().filter(|side| !is_nothing(cells[side.price]));
        let sides = if columns.sides.is_empty() { vec![None] } else { filled.copied().map(Some).collect() };
        let has_trade = sides.iter().flatten().any(|side| side.kind == Kind::Deal);
        let row = Row { line, cells, name, label, has_trade };
        let choices = self.instructions.choices_in(at);
        let mut found = Vec::new();
        for (nth, side) in sides.into_iter().enumerate() {
            found.extend(self.side(&row, side, &choices.on(nth))?);
        }
        let role = if found.is_empty() { Role::Frame } else { Role::Figures };
        let sender = self.envelope.sender_name().cloned();
        Ok(Passage { text: row.cells.join("\t"), role, found, sender, is_row: true })
    }

    /// The point in one of a row's columns of prices, unless the options leave the row out.
    fn side(&mut self, row: &Row, side: Option<Side>, choices: &[&Choice]) -> Result<Option<Found>> {
        let (rules, routed) = self.route(row.name, &row.label, choices);
        if routed == Outcome::Ready {
            self.last_price.clone_from(&rules);
        }
        let mut doubts = vec![routed];
        let mut point = Point::new(side.map_or(Kind::Indication, |side| side.kind), PriceRange::default());
        let mut home = None;
        if let Some(rules) = &rules {
            // A broker writes a zero for "none", which is asked about in its own words.
            let is_zero =
                side.is_some_and(|side| number(row.cells[side.price]).is_ok_and(|price| price.is_zero()));
            match self.read(row.line, row.name, rules, side)? {
                None => return Ok(None),
                Some(Err(error)) if !is_zero => {
                    doubts.push(Outcome::Asks(Query::new(Field::Ref, error, vec![Choice::leave()])));
                }
                Some(read) => {
                    point = read.unwrap_or(point);
                    doubts.extend(self.complete(&mut point, row, side, rules));
                }
            }
            home =
                Some(self.reader.session(rules, point.received_at().map(moment).filter(|_| self.is_dated())));
        }
        let column = side.map(|side| side.price).or(self.columns.price);
        let figure = column.map(|column| span_of(&row.cells, column));
        let called = Some(row.name.to_owned()).filter(|name| !name.is_empty());
        Ok(Some(Found { figure, called, ..self.reader.found(point, home, doubts, choices) }))
    }

    fn is_dated(&self) -> bool {
        self.columns.is_timed || self.envelope.sent.is_some_and(|sent| sent.date.is_some())
    }

    fn route(&self, name: &str, label: &Label, choices: &[&Choice]) -> (Option<Arc<Methodology>>, Outcome) {
        let reader = self.reader;
        let told = self.instructions.meaning(self.envelope.sender_name(), name);
        let chosen = choices.iter().find_map(|choice| choice.product()).or(told.and_then(Option::as_ref));
        if let Some(rules) = chosen.and_then(|code| reader.price(code)) {
            return (Some(rules.clone()), Outcome::Ready);
        }
        let route = reader.route(&label.mention, &self.title.mention);
        let own = reader.label(name, &self.envelope);
        let is_known = self.columns.product.is_none()
            || (own.is_plain && (own.mention.names_a_product() || own.mention.names_a_place()));
        let named = route.rules.as_ref().filter(|_| label.mention.names_a_product());
        let like = reader.prices_like(name, self.last_price.as_deref()).into_iter();
        let likely =
            named.into_iter().chain(like.filter(|rules| named.is_none_or(|named| named.code != rules.code)));
        let mut answers: Vec<_> = likely.take(MOST_ANSWERS).map(|rules| Choice::price(rules)).collect();
        let remedy = "Choose its price, and the desk will remember.";
        let outcome = match route.outcome {
            _ if told == Some(&None) => {
                let error =
                    Error::new(format!("{} is no product that this desk prices.", quoted(name)), remedy);
                Outcome::NoPoint(Query::new(Topic::Product, error, answers))
            }
            outcome if is_known || matches!(outcome, Outcome::NoPoint(_)) => outcome,
            _ => {
                answers.push(Choice::leave());
                let cause = if name.is_empty() {
                    "The row names no product. Which price is it for?".into()
                } else {
                    format!("Which price is {}?", quoted(name))
                };
                Outcome::Asks(Query::new(Topic::Product, Error::new(cause, remedy), answers))
            }
        };
        (route.rules, outcome)
    }

    /// Adds what the rest of the row and the sheet say, and gives the doubts that they raise.
    fn complete(
        &self,
        point: &mut Point,
        row: &Row,
        side: Option<Side>,
        rules: &Arc<Methodology>,
    ) -> Vec<Outcome> {
        // One quantity beside a bid, an offer and a trade is the trade's.
        if row.has_trade && side.is_some_and(|side| side.kind != Kind::Deal && side.volume.is_none()) {
            point.volume = None;
        }
        point.delivery = point.delivery.or(row.label.delivery);
        point.source = point.source.take().or(self.envelope.sender_name().cloned());
        point.channel = point.channel.or(self.envelope.channel);
        self.reader.firms.settle(point);
        let mut doubts = Vec::new();
        if !self.columns.is_timed {
            doubts.push(self.time_as_sent(point, rules));
        }
        doubts.push(self.check_price(point, rules));
        if let Some(column) = self.columns.traded.filter(|_| point.kind == Kind::Deal) {
            doubts.push(self.date_trade(row.cells[column], point, rules));
        }
        doubts
    }

    fn time_as_sent(&self, point: &mut Point, rules: &Arc<Methodology>) -> Outcome {
        let now = self.reader.now;
        let home = self.reader.session(rules, self.envelope.sent);
        let sent = self.envelope.sent.and_then(|sent| {
            let time = sent.instant("", Some(home.date), &rules.schedule.zone).ok()?;
            // A sheet that gives only today's date was not sent later than now.
            Some(if sent.time.is_none() { time.min(now) } else { time })
        });
        point.time = sent.or(Some(now));
        if sent.is_some() || home.is_live(now) {
            return Outcome::Ready;
        }
        let cause = "When was it sent? The sheet has no time, and the session's window is not open.";
        let answers = vec![Choice::new("Just now", Field::Time, [])];
        Outcome::Asks(Query::new(Field::Time, Error::new(cause, "Give --set time=…"), answers))
    }

    fn check_price(&self, point: &Point, rules: &Methodology) -> Outcome {
        let as_basis = |label: &str, basis| {
            Choice::new(label, Field::Price, [Change::Price { range: point.price, unit: point.unit, basis }])
        };
        let is_whole = point.basis.unwrap_or(rules.quoted) == Quotation::Outright;
        let is_zero = point.price == PriceRange::default();
        let may_be_a_premium = is_whole
            && point.basis.is_none()
            && self.title.speaks_of_premiums
            && rules.normalise.reference.is_some()
            && !self.instructions.options.set.contains_key("basis");
        let (cause, answers) = if is_zero && !self.columns.sides.is_empty() {
            let answers = vec![Choice::leave(), as_basis("A price", point.basis)];
            ("Is 0 a price, or does it mean that there is none?", answers)
        } else if may_be_a_premium {
            let answers =
                vec![as_basis("A premium", Some(Quotation::Premium)), as_basis("The whole price", None)];
            ("The sheet speaks of premiums. Is this one?", answers)
        } else {
            return Outcome::Ready;
        };
        let error = Error::new(cause, "Correct the sheet, or give --set basis=…");
        let query = Query::new(Field::Price, error, answers);
        if is_whole && is_zero { Outcome::NoPoint(query) } else { Outcome::Asks(query) }
    }
}

/// Empty, or a broker's way to say so.
fn is_nothing(cell: &str) -> bool {
    is_blank(cell)
        || ["n/q", "nq", "na", "n/t", "nt", "none", "no bid", "no offer", "unq", "/"]
            .iter()
            .any(|word| cell.eq_ignore_ascii_case(word))
}

fn moment(instant: Instant) -> Moment {
    Moment {
        date: Some(instant.date_naive()),
        time: Some(instant.time()),
        offset: chrono::FixedOffset::east_opt(0),
    }
}

/// Where a cell stands when the row is joined with tabs.
fn span_of(cells: &[&str], column: usize) -> Range<usize> {
    let start = cells[..column].iter().map(|cell| cell.len() + 1).sum();
    start..start + cells[column].len()
}
