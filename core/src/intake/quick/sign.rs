//! What the words round a figure make of it: a premium, a discount, or only a limit.

use super::choice::Choice;
use super::draft::Draft;
use super::figures::Figures;
use super::number::negated;
use super::read_back;
use super::token::{Piece, Token, after, before, cue_before};
use super::word::{Cue, Word};
use crate::Error;
use crate::intake::spelling::Figure;
use crate::intake::spelling::text::quoted;
use crate::point::{Field, Kind, Quotation};

impl Figures<'_, '_> {
    /// The figure with the sign and the basis that the words around it give.
    pub(super) fn measured(&self, mut figure: Figure, at: usize, draft: &mut Draft) -> Figure {
        let tokens = &self.clause.tokens;
        let text = quoted(self.clause.tokens[at].text);
        let said = tokens
            .iter()
            .filter(|token| self.clause.is_in_core(token))
            .find_map(|token| if let Some(Word::Basis(basis)) = token.word() { Some(basis) } else { None });
        let reference = tokens
            .iter()
            .position(|token| matches!(token.piece, Piece::Reference(_)) && self.clause.is_in_core(token));
        let reference =
            reference.filter(|at| !tokens[at + 1..].iter().take(2).any(|token| token.piece == Piece::Detail));
        let is_reference =
            |token: Option<&Token>| token.is_some_and(|token| matches!(token.piece, Piece::Reference(_)));
        // "625 over" and "LME less 5" give a direction; "over 62" is only a limit.
        let directions =
            (0..tokens.len()).filter(|at| matches!(tokens[*at].cue(), Some(Cue::Over | Cue::Under)));
        let direction = directions.into_iter().find(|word| {
            let is_trailing = *word == at + 1
                && !after(tokens, *word).is_some_and(|token| token.is_volume() || token.is(Word::Ordinary));
            is_trailing || is_reference(before(tokens, *word)) || is_reference(after(tokens, *word))
        });
        let either_sign = |figure: Figure, draft: &Draft| {
            let figure = Figure { basis: Some(Quotation::Premium), ..figure };
            vec![self.choice(figure, draft), self.choice(negated(figure), draft)]
        };
        let over_or_under = Error::new(
            format!("Is {text} over or under the reference?"),
            "Give it one sign, like +425 or -20.",
        );
        let is_under = direction.is_some_and(|at| tokens[at].cue() == Some(Cue::Under));
        let is_discount =
            tokens.iter().any(|token| token.is(Word::Discount) && self.clause.is_in_core(token));
        if let Some(other) = direction.and_then(|at| after(tokens, at)).filter(|token| token.is_product()) {
            let error = Error::new(
                format!("{text} is a spread to {}, so it gives no point.", other.text),
                "Give the price itself.",
            );
            draft.dismiss(Field::Price, error, Vec::new());
        } else if (is_under || is_discount)
            && (figure.signed || figure.basis.is_some() || said == Some(Quotation::Premium))
        {
            draft.ask(Field::Price, over_or_under, either_sign(figure, draft));
        } else if is_under || is_discount {
            figure = negated(figure);
        } else if reference.is_some()
            && direction.is_none()
            && !figure.signed
            && figure.basis.or(said).is_none()
            && self.rules.quoted == Quotation::Outright
        {
            let answers = [either_sign(figure, draft), vec![self.choice(figure, draft)]].concat();
            draft.ask(Field::Price, over_or_under, answers);
        }
        // In "LME traded at 9,800" the figure is the reference's own.
        let is_its_level = |word: &usize| {
            let is_bare =
                direction.is_none() && !figure.signed && figure.basis.or(said).is_none() && !is_discount;
            let is_of_goods = self.clause.has(|token| token.is_volume() || token.is_product());
            *word < at && is_bare && !is_of_goods && cue_before(tokens, *word).is_none()
        };
        if let Some(word) = reference.filter(is_its_level) {
            let cause = format!("{text} reads as the level of {}, so it gives no point.", tokens[word].text);
            let error = Error::new(cause, "Give a premium its sign, like +58.");
            draft.dismiss(Field::Price, error, either_sign(figure, draft));
        }
        if let Some(at) = reference {
            self.check_reference(&tokens[at], figure, draft);
        }
        let is_relative = reference.is_some() || direction.is_some() || is_discount;
        figure.basis = figure.basis.or(said).or(is_relative.then_some(Quotation::Premium));
        let could_be_either =
            self.rules.quoted == Quotation::Outright && self.rules.normalise.reference.is_some();
        if could_be_either && figure.signed && figure.basis.is_none() {
            let error = Error::new(
                format!("Is {text} an outright price, or a premium or discount?"),
                "Name what it is over, as in \"gasoil +425\", or add \"premium\" or \"outright\".",
            );
            let premium = Figure { basis: Some(Quotation::Premium), ..figure };
            draft.ask(Field::Price, error, vec![self.choice(premium, draft), self.choice(figure, draft)]);
        }
        figure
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
            let is_from_reference =
                before(tokens, *word).is_some_and(|token| matches!(token.piece, Piece::Reference(_)));
            tokens[*word].is(Word::Bound)
                || (*word < at
                    && matches!(tokens[*word].cue(), Some(Cue::Over | Cue::Under))
                    && !is_from_reference)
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
