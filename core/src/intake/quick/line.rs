//! Reading one line, clause by clause.

use std::ops::Range;

use super::choice::{Choice, Choices, Topic};
use super::clause::{Clause, clauses};
use super::context::{Envelope, Home, Reader};
use super::draft::Draft;
use super::figures::Figures;
use super::firms::Named;
use super::mention::Mention;
use super::number::Number;
use super::parties::Parties;
use super::reading::{Found, Line, Outcome, Query};
use super::route::Route;
use super::said::Said;
use super::stamp::Head;
use super::statement::Statement;
use super::token::{Piece, Token};
use super::when::{When, shared_clock};
use super::word::{Cue, Word};
use super::{read_back, terms};
use crate::Error;
use crate::intake::spelling::Moment;
use crate::point::Field;
use crate::values::Name;

pub(in crate::intake) const LONGEST_LINE: usize = 1000;

impl Reader {
    /// Reads a typed line, or one line of a chat with its stamp. It never fails.
    pub fn read(&self, line: &str, choices: &Choices) -> Line {
        self.read_in(line, &Envelope::default(), choices)
    }

    pub(in crate::intake) fn read_in(&self, line: &str, envelope: &Envelope, choices: &Choices) -> Line {
        if line.chars().count() > LONGEST_LINE {
            let cause = format!("The line is over {LONGEST_LINE} characters long.");
            return no_point(Error::new(cause, "Type one point a line, or import a table."));
        }
        let mut envelope = envelope.clone();
        let mut start = 0;
        if let Some(head) = Head::read(line).filter(|head| !envelope.is_received && self.is_of_a_chat(head)) {
            let date = head.stamp.day.and_then(|day| day.dates(self.day).first().copied());
            envelope.sent = Some(head.stamp.on(date));
            envelope.sender = head.sender.and_then(|sender| self.sender(&sender));
            start = head.body;
        }
        let (words, note) = split_off_note(&line[start..]);
        let said = Said::new(words);
        let tokens = self.tokens(&said.text, &envelope);
        let place = |span: &Range<usize>| {
            let typed = said.typed(span);
            start + typed.start..start + typed.end
        };
        let mut reading = Reading {
            reader: self,
            line,
            note,
            place: &place,
            envelope: &envelope,
            has_several_prices: tokens.iter().filter(|token| token.is_price()).count() > 1,
            so_far: SoFar::new(&tokens, &envelope),
        };
        let clauses = clauses(&tokens);
        Line {
            found: clauses
                .iter()
                .enumerate()
                .map(|(at, clause)| reading.clause(clause, &choices.on(at)))
                .collect(),
        }
    }
}

fn no_point(error: Error) -> Line {
    let outcome = Outcome::NoPoint(Query::new(Field::Price, error, Vec::new()));
    let found = Found {
        session: None,
        point: Draft::new().point,
        outcome,
        parts: Vec::new(),
        figure: None,
        called: None,
    };
    Line { found: vec![found] }
}

/// Whatever follows `//` or `note:` is free text.
fn split_off_note(text: &str) -> (&str, Option<&str>) {
    let lower = text.to_ascii_lowercase();
    let is_a_link = |at: usize| lower[..at].ends_with(':');
    let marks =
        ["//", "note:", "备注：", "备注:"].into_iter().filter_map(|mark| Some((lower.find(mark)?, mark)));
    match marks.min().filter(|(at, _)| *at > 0 && !is_a_link(*at)) {
        Some((at, mark)) => {
            (&text[..at], Some(text[at + mark.len()..].trim()).filter(|note| !note.is_empty()))
        }
        None => (text, None),
    }
}

/// What each clause leaves to the next.
struct SoFar {
    statement: Option<Statement>,
    mention: Mention,
    teller: Option<Named>,
    source: Option<Name>,
    clock: Option<Moment>,
    /// A word that may be another product, and has not been explained as anything else.
    unknown: Option<String>,
}

impl SoFar {
    /// A firm or a product named only after the last price is that of them all.
    fn new(tokens: &[Token], envelope: &Envelope) -> Self {
        let (said, tail) = tokens.split_at(tokens.iter().rposition(Token::is_price).unwrap_or(0));
        let is_short = !tail
            .iter()
            .any(|token| token.verb().is_some() || token.mood().is_some() || token.is(Word::Ordinary));
        let has_several = said.iter().any(Token::is_price) && is_short;
        let last = |at: usize| match &tail[at].piece {
            Piece::Firm(firm) if tail[at - 1].cue().is_none_or(|cue| cue == Cue::Source) => {
                firm.name().cloned()
            }
            _ => None,
        };
        let source =
            (1..tail.len()).find_map(last).filter(|_| has_several && !said.iter().any(Token::is_firm));
        let is_shared = has_several
            && !said.iter().any(|token| token.is_product())
            && !tail.iter().any(|token| matches!(token.piece, Piece::Grade(_)));
        let mention = if is_shared { Mention::of(tail) } else { Mention::default() };
        Self {
            statement: None,
            mention: mention.or(&envelope.heading),
            teller: envelope.sender.clone(),
            source,
            clock: shared_clock(tokens),
            unknown: None,
        }
    }
}

struct Reading<'r> {
    reader: &'r Reader,
    line: &'r str,
    note: Option<&'r str>,
    place: &'r dyn Fn(&Range<usize>) -> Range<usize>,
    envelope: &'r Envelope,
    has_several_prices: bool,
    so_far: SoFar,
}

impl Reading<'_> {
    fn clause(&mut self, clause: &Clause, choices: &[&Choice]) -> Found {
        let mut draft = Draft::new();
        let statement = Statement::of(clause, self.so_far.statement.as_ref(), self.envelope.kind);
        let figure = clause.find(|token| token.is_price()).map(|token| (self.place)(&token.span));
        statement.fill(clause, &mut draft);
        if figure.is_some() {
            statement.object(&mut draft);
        }
        if self.envelope.is_received {
            statement.pass_over_chatter(clause, &mut draft);
        }
        let (route, mut called) = self.route(clause, choices);
        draft.doubts.push(route.outcome);
        if figure.is_none() {
            draft.dismiss(
                Field::Price,
                Error::new("What is the price?", "Add it, as in \"sold 500t at 58\"."),
                Vec::new(),
            );
        }
        let home = route.rules.map(|rules| self.reader.session(&rules, self.envelope.sent));
        if let Some(home) = &home {
            let unknown = self.fill(clause, &statement, home, &mut draft);
            self.follow_unknown_word(clause, unknown.as_deref(), choices, home, &mut draft);
            called = called.or(unknown);
        }
        draft.point.typed = Some(self.line.trim().into());
        let mut found = self.reader.finish(draft, home, choices, self.place);
        let is_unsaid = |topic: Topic| match topic {
            Topic::Field(Field::Kind) => statement.sense.kinds.is_empty(),
            Topic::Field(Field::Price) => {
                !clause.tokens.iter().filter_map(Token::price).any(Number::is_legible)
            }
            _ => false,
        };
        found
            .parts
            .retain(|part| !is_unsaid(part.topic) || choices.iter().any(|choice| choice.topic == part.topic));
        self.so_far.statement = Some(statement);
        self.so_far.source = found.point.source.clone();
        Found { figure, called, ..found }
    }

    fn route(&mut self, clause: &Clause, choices: &[&Choice]) -> (Route, Option<String>) {
        let mut mention = Mention::of(&clause.tokens);
        for remark in clause.remarks.iter().rev().filter(|remark| remark.comes_first) {
            let is_set_aside = remark.has(|token| token.mood().is_some());
            mention = if is_set_aside { mention } else { mention.or(&Mention::of(&remark.tokens)) };
        }
        self.so_far.mention = mention.or(&self.so_far.mention);
        let route = self.reader.route(&self.so_far.mention, &self.envelope.topic);
        let is_in_doubt = route.outcome != Outcome::Ready && self.so_far.mention.names_a_product();
        let called = is_in_doubt.then(|| self.so_far.mention.text.clone());
        let chosen = choices.iter().find_map(|choice| self.reader.price(choice.product()?));
        (chosen.map_or(route, |rules| Route { rules: Some(rules.clone()), outcome: Outcome::Ready }), called)
    }

    /// In "cornoil 1195 bid 1210 offered", the offer is in as much doubt as the bid.
    fn follow_unknown_word(
        &mut self,
        clause: &Clause,
        unknown: Option<&str>,
        choices: &[&Choice],
        home: &Home,
        draft: &mut Draft,
    ) {
        if unknown.is_some() || clause.has(|token| token.is_product()) {
            let is_explained = choices.iter().any(|choice| matches!(choice.topic, Topic::Words(_)));
            self.so_far.unknown = unknown.filter(|_| !is_explained).map(String::from);
        } else if let Some((word, price)) =
            self.so_far.unknown.as_ref().zip(clause.find(|token| token.is_price()))
        {
            let topic = Topic::Words(price.span.start);
            let error = Error::new(
                format!("Which price is it for? It follows \"{word}\", which could be another product."),
                "Name its product.",
            );
            draft.ask(topic, error, vec![Choice::new(home.rules.short_name(), topic, []), Choice::leave()]);
        }
    }

    /// Gives the unknown word that may be the product, if there is one.
    fn fill(
        &mut self,
        clause: &Clause,
        statement: &Statement,
        home: &Home,
        draft: &mut Draft,
    ) -> Option<String> {
        let setting = &home.setting(self.reader.now);
        let rules = setting.methodology;
        Figures { clause, rules, counted_in: home.counted_in }.fill(draft);
        terms::fill(clause, rules, draft);
        let parties = Parties { clause, firms: &self.reader.firms, teller: self.so_far.teller.as_ref() };
        self.so_far.teller = parties.fill(&statement.sense, draft);
        draft.point.source = draft.point.source.take().or(self.so_far.source.clone());
        draft.point.channel = self.envelope.channel.or(draft.point.channel);
        statement.ask(&read_back::price(&draft.point, rules), draft);
        let has_product = rules.unit.is_none() || clause.has(|token| token.is_product());
        let called = terms::ask_about_unknown_words(clause, has_product, draft);
        terms::ask_about_repeats(clause, self.has_several_prices, draft);
        When { clause, setting, sent: self.envelope.sent, shared: self.so_far.clock }.fill(draft);
        let left = terms::left_over(clause, draft);
        let notes: Vec<_> =
            left.iter().map(|span| self.line[(self.place)(span)].trim()).chain(self.note).collect();
        draft.point.note = (!notes.is_empty()).then(|| notes.join(", ").into());
        called
    }
}
