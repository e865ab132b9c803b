//! What the words round a figure make of it: a premium, a discount, or only a limit.

use super::choice::Choice;
use super::clause::Clause;
use super::draft::Draft;
use super::figures::Figures;
use super::number::negated;
use super::read_back;
use super::token::{Piece, Token, after, before, cue_before};
use super::word::{Cue, Word};
use crate::Error;
use crate::intake::spelling::Figure;
use crate::intake::spelling::text::quoted;
use crate::point::{Channel, Field, Kind, Quotation};

/// What the words round a figure say that it is measured from, with each word by its place.
struct Bearing {
    /// "Premium" or "outright".
    basis: Option<Quotation>,
    reference: Option<usize>,
    /// "Over" or "under".
    direction: Option<usize>,
    is_discount: bool,
}

impl Bearing {
    fn of(clause: &Clause, at: usize) -> Self {
        let tokens = &clause.tokens;
        let core = || tokens.iter().filter(|token| clause.is_in_core(token));
        let basis =
            |token: &Token| if let Some(Word::Basis(basis)) = token.word() { Some(basis) } else { None };
        let reference = tokens.iter().position(|token| token.is_reference() && clause.is_in_core(token));
        let has_own_level =
            |word: &usize| tokens[word + 1..].iter().take(2).any(|next| next.piece == Piece::Detail);
        // "625 over" and "LME less 5" give a direction; "over 62" is only a limit.
        let gives_direction = |word: &usize| {
            let next = after(tokens, *word);
            let is_trailing = *word == at + 1 && !next.is_some_and(is_no_reference);
            is_trailing || before(tokens, *word).into_iter().chain(next).any(Token::is_reference)
        };
        let mut directions = (0..tokens.len()).filter(|word| is_over_or_under(&tokens[*word]));
        Self {
            basis: core().find_map(basis),
            reference: reference.filter(|word| !has_own_level(word)),
            direction: directions.find(gives_direction),
            is_discount: core().any(|token| token.is(Word::Discount)),
        }
    }

    /// Nothing gives the figure a sign or a basis.
    fn leaves_bare(&self, figure: Figure) -> bool {
        self.direction.is_none()
            && !self.is_discount
            && !figure.signed
            && figure.basis.or(self.basis).is_none()
    }
}

/// "Over 500t", "over lunch", "over the phone"; but "over the screen" is over the futures.
fn is_no_reference(token: &Token) -> bool {
    let is_a_way_to_talk =
        matches!(token.word(), Some(Word::Channel(channel)) if channel != Channel::Platform);
    is_a_way_to_talk || token.is_volume() || token.is(Word::Ordinary)
}

fn is_over_or_under(token: &Token) -> bool {
    matches!(token.cue(), Some(Cue::Over | Cue::Under))
}

impl Figures<'_, '_> {
    /// The figure with the sign and the basis that the words around it give.
    pub(super) fn measured(&self, figure: Figure, at: usize, draft: &mut Draft) -> Figure {
        let bearing = Bearing::of(self.clause, at);
        let mut figure = self.signed(figure, at, &bearing, draft);
        if let Some(reference) = bearing.reference {
            if bearing.leaves_bare(figure) {
                self.check_level(reference, at, figure, draft);
            }
            self.check_reference(&self.clause.tokens[reference], figure, draft);
        }
        let is_relative = bearing.reference.or(bearing.direction).is_some() || bearing.is_discount;
        figure.basis = figure.basis.or(bearing.basis).or(is_relative.then_some(Quotation::Premium));
        let could_be_either =
            self.rules.quoted == Quotation::Outright && self.rules.normalise.reference.is_some();
        if could_be_either && figure.signed && figure.basis.is_none() {
            let text = quoted(self.clause.tokens[at].text);
            let error = Error::new(
                format!("Is {text} an outright price, or a premium or discount?"),
                "Name what it is over, as in \"gasoil +425\", or add \"premium\" or \"outright\".",
            );
            let premium = Figure { basis: Some(Quotation::Premium), ..figure };
            draft.ask(Field::Price, error, vec![self.choice(premium, draft), self.choice(figure, draft)]);
        }
        figure
    }

    fn signed(&self, figure: Figure, at: usize, bearing: &Bearing, draft: &mut Draft) -> Figure {
        let tokens = &self.clause.tokens;
        let text = quoted(tokens[at].text);
        let over_or_under = Error::new(
            format!("Is {text} over or under the reference?"),
            "Give it one sign, like +425 or -20.",
        );
        let is_below = bearing.is_discount
            || bearing.direction.is_some_and(|word| tokens[word].cue() == Some(Cue::Under));
        let has_a_sign = figure.signed || figure.basis.is_some() || bearing.basis == Some(Quotation::Premium);
        let measured_from = bearing.direction.and_then(|word| after(tokens, word));
        if let Some(other) = measured_from.filter(|token| token.is_product()) {
            let cause = format!("{text} is a spread to {}, so it gives no point.", other.text);
            draft.dismiss(Field::Price, Error::new(cause, "Give the price itself."), Vec::new());
        } else if is_below && has_a_sign {
            draft.ask(Field::Price, over_or_under, self.either_sign(figure, draft));
        } else if is_below {
            return negated(figure);
        } else if bearing.reference.is_some()
            && bearing.leaves_bare(figure)
            && self.rules.quoted == Quotation::Outright
        {
            let mut answers = self.either_sign(figure, draft);
            answers.push(self.choice(figure, draft));
            draft.ask(Field::Price, over_or_under, answers);
        }
        figure
    }

    fn either_sign(&self, figure: Figure, draft: &Draft) -> Vec<Choice> {
        let figure = Figure { basis: Some(Quotation::Premium), ..figure };
        vec![self.choice(figure, draft), self.choice(negated(figure), draft)]
    }

    /// In "LME traded at 9,800" the figure is the reference's own.
    fn check_level(&self, reference: usize, at: usize, figure: Figure, draft: &mut Draft) {
        let tokens = &self.clause.tokens;
        let is_of_goods = self.clause.has(|token| token.is_volume() || token.is_product());
        if reference < at && !is_of_goods && cue_before(tokens, reference).is_none() {
            let text = quoted(tokens[at].text);
            let cause =
                format!("{text} reads as the level of {}, so it gives no point.", tokens[reference].text);
            let error = Error::new(cause, "Give a premium its sign, like +58.");
            draft.dismiss(Field::Price, error, self.either_sign(figure, draft));
        }
    }

    fn check_reference(&self, token: &Token, figure: Figure, draft: &mut Draft) {
        let (Piece::Reference(word), Some(own)) = (&token.piece, &self.rules.normalise.reference) else {
            return;
        };
        if !own.series.folded().contains(word) {
            let error = Error::new(
                format!("{} is not what this price is quoted over.", quoted(token.text)),
                format!("Give a premium over {}, or an outright price.", own.series),
            );
            draft.dismiss(Field::Price, error, vec![self.choice(figure, draft)]);
        }
    }

    /// "Offers above 62" are offers at 62, but a deal "above 60" has no price.
    pub(super) fn check_bound(&self, at: usize, draft: &mut Draft) {
        let tokens = &self.clause.tokens;
        let lead = tokens[..at].iter().rposition(|token| !token.is_slight() && token.cue() != Some(Cue::At));
        let is_limit = |word: &usize| {
            let is_from_reference = before(tokens, *word).is_some_and(Token::is_reference);
            tokens[*word].is(Word::Bound)
                || (*word < at && is_over_or_under(&tokens[*word]) && !is_from_reference)
        };
        let next = Some(at + 1).filter(|next| {
            *next < tokens.len()
                && !after(tokens, *next)
                    .is_some_and(|token| token.is_volume() || token.piece == Piece::Detail)
        });
        let Some(word) = lead.into_iter().chain(next).find(is_limit) else { return };
        if !draft.point.kind.is_quote() && draft.point.kind != Kind::Indication {
            let error = Error::new(
                format!("{} gives only a limit. Is that the price?", quoted(tokens[word].text)),
                "Give the price itself.",
            );
            let keep = Choice::new(read_back::price(&draft.point, self.rules), Field::Price, []);
            draft.ask(Field::Price, error, vec![keep, Choice::leave()]);
        }
    }
}
