//! A clause's price, and the parts of it.

use super::choice::Choice;
use super::draft::Draft;
use super::figures::Figures;
use super::number::{Number, as_grouped, negated};
use super::step::Step;
use super::token::{Piece, Token, cue_before};
use super::word::{Cue, Verb, Word};
use crate::Error;
use crate::intake::spelling::text::quoted;
use crate::intake::spelling::{Figure, UnitWords};
use crate::point::{Field, Quotation};
use crate::values::{Measure, PriceRange, words};

impl Figures<'_, '_> {
    pub fn fill(&self, draft: &mut Draft) {
        self.fill_volume(draft);
        let tokens = &self.clause.tokens;
        let prices: Vec<_> = (0..tokens.len()).filter_map(|at| Some((at, tokens[at].price()?))).collect();
        let Some(&(at, number)) = prices.iter().find(|(_, number)| number.doubt.is_some()).or(prices.first())
        else {
            return;
        };
        draft.read_from(Field::Price, &tokens[at]);
        let figure = self.settle(number, &tokens[at], draft);
        if prices.len() > 1 && number.doubt.is_none() {
            self.ask_which(&prices, draft);
        }
        let figure = self.after_a_move(figure, at, draft);
        let figure = self.measured(figure, at, draft);
        self.choice(figure, draft).apply(&mut draft.point);
        draft.others.extend(self.other_readings(figure, draft));
        self.check_bound(at, draft);
        self.fill_parts(draft);
    }

    /// The figure that a number stands for, asking where its spelling leaves that open.
    fn settle(&self, number: &Number, token: &Token, draft: &mut Draft) -> Figure {
        let is_whole_price = self.rules.quoted == Quotation::Outright && self.rules.unit.is_some();
        let is_per_tonne = self.rules.unit.is_some_and(|unit| unit.per == Measure::Tonne)
            && number.figure.unit.per.is_none_or(|per| per == Measure::Tonne);
        let mut number = number.clone();
        if let Some(grouped) =
            as_grouped(number.figure, token.text).filter(|_| is_per_tonne && self.rules.places < 3)
        {
            let cause = format!("Is {} {} or {}?", quoted(token.text), grouped.range, number.figure.range);
            let readings = vec![grouped, number.figure];
            number = number.doubted(cause, "Write thousands with a comma or with nothing.", readings);
        }
        let is_a_view =
            |token: &Token| matches!(token.verb(), Some(Verb::Indication | Verb::Indicative | Verb::View));
        if number.is_two_way && !self.clause.has(is_a_view) {
            let cause = format!("Is {} a range?", quoted(token.text));
            let readings = vec![number.figure];
            number = number.doubted(cause, "Write a range like 55-62.", readings);
        }
        let Some(doubt) = number.doubt else { return number.figure };
        // A whole price is not below zero, so its hyphen was a dash.
        if let [plus, minus] = doubt.readings[..]
            && is_whole_price
            && minus == negated(plus)
            && token.text.starts_with("- ")
        {
            return plus;
        }
        let answers = doubt.readings.iter().map(|figure| self.choice(*figure, draft)).collect();
        draft.ask(Field::Price, doubt.question, answers);
        number.figure
    }

    fn ask_which(&self, prices: &[(usize, &Number)], draft: &mut Draft) {
        let mut answers = Vec::new();
        for (index, (_, number)) in prices.iter().enumerate() {
            let mut choice = self.choice(number.figure, draft);
            let other = prices
                .get(1 - index.min(1))
                .filter(|other| prices.len() == 2 && other.1.is_plain() && draft.point.volume.is_none());
            if let Some(volume) = other.and_then(|(_, other)| self.volume_choice(other.figure)) {
                choice.label = format!("{}, for {}", choice.label, volume.label);
                choice.changes.extend(volume.changes);
            }
            answers.push(choice);
        }
        let figures = words::list(prices.iter().map(|(at, _)| quoted(self.clause.tokens[*at].text)));
        let remedy = "Give a volume its unit, like 500t, and join a range, like 55-62.";
        draft.ask(Field::Price, Error::new(format!("Which of {figures} is the price?"), remedy), answers);
    }

    /// In "cut from 65 to 60" and "raised by 3 to 68" the range is a move, and the price its end.
    fn after_a_move(&self, figure: Figure, at: usize, draft: &mut Draft) -> Figure {
        let tokens = &self.clause.tokens;
        let Some(step) = Step::of(&tokens[at]) else { return figure };
        let has_moved = self.clause.has(|token| token.is(Word::Change));
        let end = Figure { range: PriceRange::at(step.end), ..figure };
        match cue_before(tokens, at) {
            Some(Cue::From) if has_moved || step.falls() => end,
            Some(Cue::From | Cue::At | Cue::To) => figure,
            cue if !has_moved && cue != Some(Cue::By) => figure,
            _ if step.is_a_move() => end,
            _ => {
                let cause = format!("Is {} a move or a range?", quoted(tokens[at].text));
                let error = Error::new(cause, "Give the new price alone, or write a range like 55-62.");
                let answers = vec![self.choice(end, draft), self.choice(figure, draft), Choice::leave()];
                draft.ask(Field::Price, error, answers);
                end
            }
        }
    }

    fn fill_parts(&self, draft: &mut Draft) {
        let unit = draft.point.unit.or(self.rules.unit).map(UnitWords::from).unwrap_or_default();
        let is_added = self.clause.has(|token| token.cue() == Some(Cue::Excluding));
        draft.point.low_carbon = self.rules.differential.then_some(draft.point.price);
        let mut fault = self
            .clause
            .has(|token| token.cue() == Some(Cue::LowCarbon) && !self.rules.differential)
            .then_some("How much of the price is for low carbon?");
        for token in &self.clause.tokens {
            match &token.piece {
                Piece::LowCarbon(part) if is_added || part.figure.signed => {
                    fault = Some("Is the low-carbon part within the price, or on top of it?")
                }
                Piece::LowCarbon(part) if !part.figure.unit.agrees_with(unit) => {
                    fault = Some("The low-carbon part is in another unit than the price.")
                }
                Piece::LowCarbon(part) => {
                    draft.point.low_carbon = Some(part.figure.range);
                    draft.read_from(Field::LowCarbon, token);
                    fault = None;
                }
                Piece::Carbon(carbon) => {
                    draft.point.carbon = Some(carbon.figure.range.high());
                    draft.read_from(Field::Carbon, token);
                }
                _ => {}
            }
        }
        if let Some(cause) = fault {
            let error =
                Error::new(cause, "Write the whole price and its part, as in \"310 incl 10 low carbon\".");
            draft.ask(Field::LowCarbon, error, vec![Choice::clear("None of it", Field::LowCarbon)]);
        }
    }

    fn other_readings(&self, figure: Figure, draft: &Draft) -> Vec<Choice> {
        let basis = figure.basis.unwrap_or(self.rules.quoted);
        let other = if basis == Quotation::Premium { Quotation::Outright } else { Quotation::Premium };
        let flipped =
            (basis == Quotation::Premium && figure.range != negated(figure).range).then(|| negated(figure));
        let rebased =
            self.rules.normalise.reference.as_ref().map(|_| Figure { basis: Some(other), ..figure });
        flipped.into_iter().chain(rebased).map(|figure| self.choice(figure, draft)).collect()
    }
}
