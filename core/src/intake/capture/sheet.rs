//! A sheet's rows as points: each row goes to the price that it names.

use std::ops::Range;
use std::sync::Arc;

use super::cells::Sheet;
use super::passage::{Passage, Role};
use crate::intake::number;
use crate::intake::quick::{Change, Choice, Found, Label, Named, Outcome, Query, Topic};
use crate::intake::spelling::Moment;
use crate::intake::spelling::text::{is_blank, quoted};
use crate::intake::table::Line;
use crate::methodology::Methodology;
use crate::point::{Field, Kind, Point, Quotation};
use crate::values::{Instant, PriceRange};
use crate::{Error, Result};

const MOST_ANSWERS: usize = 5;

impl Sheet<'_> {
    /// `at` is the place of the row's passage.
    pub fn row(&mut self, line: &Line, at: usize) -> Result<Passage> {
        let cells: Vec<_> =
            (0..self.table.headings().len()).map(|column| self.table.cell(line, column).text).collect();
        let name = self.columns.product.map_or("", |column| cells[column]);
        let words = self
            .columns
            .product
            .iter()
            .chain(&self.columns.terms)
            .chain(&self.columns.period)
            .map(|column| cells[*column]);
        let label = self.reader.label(&words.collect::<Vec<_>>().join(" "), &self.envelope);
        let mut sides: Vec<_> = self
            .columns
            .sides
            .iter()
            .filter(|side| !is_nothing(cells[side.price]))
            .copied()
            .map(Some)
            .collect();
        if self.columns.sides.is_empty() {
            sides.push(None);
        }
        let has_trade = sides.iter().flatten().any(|side| side.kind == Kind::Deal);
        let choices = self.instructions.choices.get(&at).cloned().unwrap_or_default();
        let mut found = Vec::new();
        for (nth, side) in sides.into_iter().enumerate() {
            let choices = choices.on(nth);
            let (rules, routed) = self.route(name, &label, &choices);
            if routed == Outcome::Ready {
                self.last_price.clone_from(&rules);
            }
            let mut doubts = vec![routed];
            let mut point =
                Point::new(side.map_or(Kind::Indication, |side| side.kind), PriceRange::default());
            let mut home = None;
            if let Some(rules) = &rules {
                let Some(read) = self.read(line, name, rules, side)? else { continue };
                // A zero is dealt with below, as a broker writes it for "none".
                let is_zero =
                    side.is_some_and(|side| number(cells[side.price]).is_ok_and(|price| price.is_zero()));
                match read.or_else(|error| if is_zero { Ok(point.clone()) } else { Err(error) }) {
                    Ok(read) => {
                        // One quantity beside a bid, an offer and a trade is the trade's.
                        let is_the_trade_s = has_trade
                            && side.is_some_and(|side| side.kind != Kind::Deal && side.volume.is_none());
                        point = Point {
                            volume: read.volume.filter(|_| !is_the_trade_s),
                            delivery: read.delivery.or(label.delivery),
                            ..read
                        };
                        self.complete(&mut point, rules, &mut doubts);
                        if let Some(column) = self.columns.traded.filter(|_| point.kind == Kind::Deal) {
                            doubts.push(self.date_trade(cells[column], &mut point, rules));
                        }
                    }
                    Err(error) => {
                        doubts.push(Outcome::Asks(Query::new(Field::Ref, error, vec![Choice::leave()])));
                    }
                }
                home = Some(
                    self.reader.session(rules, point.received_at().map(moment).filter(|_| self.is_dated())),
                );
            }
            let figure =
                side.map(|side| side.price).or(self.columns.price).map(|column| span_of(&cells, column));
            let called = Some(name.to_owned()).filter(|name| !name.is_empty());
            found.push(Found { figure, called, ..self.reader.found(point, home, doubts, &choices) });
        }
        let role = if found.is_empty() { Role::Frame } else { Role::Figures };
        let sender = self.envelope.sender.as_ref().and_then(Named::name).cloned();
        Ok(Passage { text: cells.join("\t"), role, found, sender, is_row: true })
    }

    fn is_dated(&self) -> bool {
        self.columns.is_timed || self.envelope.sent.is_some_and(|sent| sent.date.is_some())
    }

    fn route(&self, name: &str, label: &Label, choices: &[&Choice]) -> (Option<Arc<Methodology>>, Outcome) {
        let reader = self.reader;
        let told = self.instructions.meaning(self.envelope.sender.as_ref().and_then(Named::name), name);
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

    /// Adds what the sheet says once for every row.
    fn complete(&self, point: &mut Point, rules: &Arc<Methodology>, doubts: &mut Vec<Outcome>) {
        let reader = self.reader;
        let envelope = &self.envelope;
        point.source = point.source.take().or(envelope.sender.as_ref().and_then(Named::name).cloned());
        point.channel = point.channel.or(envelope.channel);
        reader.firms.settle(point);
        if !self.columns.is_timed {
            let home = reader.session(rules, envelope.sent);
            let sent =
                envelope.sent.and_then(|sent| sent.instant("", Some(home.date), &rules.schedule.zone).ok());
            // A sheet that gives only today's date was not sent later than now.
            let sent = sent.map(|time| {
                if envelope.sent.is_some_and(|sent| sent.time.is_none()) {
                    time.min(reader.now)
                } else {
                    time
                }
            });
            point.time = sent.or(Some(reader.now));
            if sent.is_none() && !home.is_live(reader.now) {
                let error = Error::new(
                    "When was it sent? The sheet has no time, and the session's window is not open.",
                    "Give --set time=…",
                );
                doubts.push(Outcome::Asks(Query::new(
                    Field::Time,
                    error,
                    vec![Choice::new("Just now", Field::Time, [])],
                )));
            }
        }
        let as_basis = |label: &str, basis| {
            Choice::new(label, Field::Price, [Change::Price { range: point.price, unit: point.unit, basis }])
        };
        let is_whole = point.basis.unwrap_or(rules.quoted) == Quotation::Outright;
        let (cause, answers) = if point.price == PriceRange::default() && !self.columns.sides.is_empty() {
            (
                "Is 0 a price, or does it mean that there is none?",
                vec![Choice::leave(), as_basis("A price", point.basis)],
            )
        } else if is_whole
            && point.basis.is_none()
            && self.title.speaks_of_premiums
            && rules.normalise.reference.is_some()
            && !self.instructions.options.set.contains_key("basis")
        {
            (
                "The sheet speaks of premiums. Is this one?",
                vec![as_basis("A premium", Some(Quotation::Premium)), as_basis("The whole price", None)],
            )
        } else {
            return;
        };
        let query =
            Query::new(Field::Price, Error::new(cause, "Correct the sheet, or give --set basis=…"), answers);
        doubts.push(if is_whole && point.price == PriceRange::default() {
            Outcome::NoPoint(query)
        } else {
            Outcome::Asks(query)
        });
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
