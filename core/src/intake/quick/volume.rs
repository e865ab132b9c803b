//! A clause's volume.

use super::choice::{Change, Choice};
use super::clause::Remark;
use super::draft::Draft;
use super::figures::Figures;
use super::number::Number;
use super::parcels;
use super::token::{Piece, Token};
use super::word::{Cue, Mood, Word};
use crate::Error;
use crate::intake::spelling::Figure;
use crate::intake::spelling::text::quoted;
use crate::point::{Field, Kind};
use crate::values::{Measure, Volume};

fn volumes_in<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = (&'t Token<'a>, &'t Number)> {
    tokens.iter().filter_map(|token| match &token.piece {
        Piece::Volume(number) => Some((token, number)),
        _ => None,
    })
}

impl Figures<'_, '_> {
    fn volume(&self, figure: Figure) -> crate::Result<Volume> {
        let quoted_in = self
            .clause
            .tokens
            .iter()
            .find_map(Token::price)
            .and_then(|price| price.figure.unit.price_unit(None));
        let bare = self.counted_in.unwrap_or_else(|| self.rules.measure_of_bare_volume(quoted_in));
        Volume::new(figure.range, figure.unit.for_price(self.rules.unit).of.unwrap_or(bare))
    }

    pub(super) fn volume_choice(&self, figure: Figure) -> Option<Choice> {
        self.volume(figure).ok().map(|volume| Choice::new(volume, Field::Volume, [Change::Volume(volume)]))
    }

    /// "Needs 400t", said of whoever bids.
    fn is_only_a_need(&self, remark: &Remark) -> bool {
        let may_name_the_bidder = remark.comes_first && !self.clause.has(|token| token.is_firm());
        let is_of_the_need = |token: &Token| match token.piece {
            Piece::Volume(_) | Piece::Clock(_) => true,
            Piece::Word(Word::Mood(Mood::Wish) | Word::We | Word::Cue(Cue::At)) => true,
            Piece::Firm(_) => may_name_the_bidder,
            _ => token.is_slight(),
        };
        remark.tokens.iter().all(is_of_the_need)
    }

    fn volume_answers(&self, figures: &[Figure]) -> Vec<Choice> {
        let none = Choice::clear("No volume", Field::Volume);
        figures.iter().filter_map(|figure| self.volume_choice(*figure)).chain([none]).collect()
    }

    /// A volume in a remark beside the statement may be of something else.
    fn fill_volume_aside(&self, draft: &mut Draft) {
        let says_more =
            |token: &Token| token.verb().is_some() || token.mood().is_some_and(|mood| mood != Mood::Wish);
        let mut remarks = self.clause.remarks.iter().filter(|remark| !remark.has(says_more));
        let aside = remarks.find_map(|remark| Some((remark, volumes_in(&remark.tokens).next()?)));
        let Some((remark, (token, number))) = aside else { return };
        if draft.point.kind == Kind::Bid && number.doubt.is_none() && self.is_only_a_need(remark) {
            draft.point.volume = self.volume(number.figure).ok();
        } else {
            let cause = format!("Is {} its volume?", quoted(token.text));
            let error = Error::new(cause, "If so, put it beside the price.");
            draft.ask(Field::Volume, error, self.volume_answers(&[number.figure]));
        }
    }

    pub(super) fn fill_volume(&self, draft: &mut Draft) {
        let tokens = &self.clause.tokens;
        let Some((token, number)) = volumes_in(tokens).next() else { return self.fill_volume_aside(draft) };
        let answers = |figures: &[Figure]| self.volume_answers(figures);
        let mut figures: Vec<_> = volumes_in(tokens).map(|(_, number)| number.figure).collect();
        figures.dedup();
        draft.read_from(Field::Volume, token);
        let counter = parcels::counter(tokens);
        let is_in_lots = tokens.windows(2).any(|pair| pair[0].span == token.span && pair[1].is(Word::Lots));
        match (&number.doubt, self.volume(number.figure)) {
            _ if is_in_lots && self.rules.lot.is_some() && figures.len() == 1 => {
                match Volume::new(number.figure.range, Measure::Lot) {
                    Ok(volume) => draft.point.volume = Some(volume),
                    Err(error) => draft.ask(Field::Volume, error, answers(&[])),
                }
            }
            (Some(doubt), _) => draft.ask(Field::Volume, doubt.question.clone(), answers(&doubt.readings)),
            (None, Err(error)) => draft.ask(Field::Volume, error, answers(&[])),
            (None, Ok(_)) if figures.len() > 1 => {
                let error = Error::new("The line gives more than one volume. Which is it?", "Keep one.");
                draft.ask(Field::Volume, error, answers(&figures));
            }
            (None, Ok(volume)) if counter.is_some() => {
                let count = counter.and_then(parcels::count_in);
                let whole = count.and_then(|count| number.figure.range.try_map(|end| end.checked_mul(count)));
                figures.extend(whole.map(|range| Figure { range, ..number.figure }));
                let error = Error::new(
                    format!("Is {volume} the whole volume, or each parcel's?"),
                    "Write it like 2x500t.",
                );
                draft.ask(Field::Volume, error, answers(&figures));
            }
            (None, Ok(volume)) => draft.point.volume = Some(volume),
        }
    }
}
