//! Reading the short texts around a line: who sent it, and what a heading or a cell names.

use chrono::NaiveDate;

use super::context::{Envelope, Reader};
use super::firms::Named;
use super::mention::Mention;
use super::said::Said;
use super::scan::Scanner;
use super::stamp::Head;
use super::token::{Break, Piece, Token};
use super::word::{Cue, Tense, Verb, Word};
use super::{idioms, names, roles, title};
use crate::point::{Kind, Quotation};
use crate::values::Name;
use crate::values::words::spelt_out;

const LONGEST_LABEL: usize = 400;

pub(in crate::intake) struct Label {
    pub mention: Mention,
    /// It has no word or figure that could make it another product.
    pub is_plain: bool,
    pub delivery: Option<NaiveDate>,
    pub speaks_of_premiums: bool,
    /// The kind of the points that it heads.
    pub kind: Option<Kind>,
}

fn cut_short(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_LABEL)]
}

/// "Offers today:", "our RME bids", with no word that could make them anything else.
fn kind_headed(tokens: &[Token]) -> Option<Kind> {
    let verbs: Vec<_> = tokens.iter().filter_map(Token::verb).collect();
    // A lone "done" may only agree to something.
    let ends_in_a_colon = tokens.last()?.piece == Piece::Break(Break::Colon);
    let kind = match verbs[..] {
        [Verb::Bid] => Kind::Bid,
        [Verb::Offer] => Kind::Offer,
        [Verb::Indication] => Kind::Indication,
        [Verb::Deal | Verb::Done | Verb::Dealt(_, Tense::Past)] if ends_in_a_colon => Kind::Deal,
        _ => return None,
    };
    let is_plain = |token: &Token| match token.piece {
        Piece::Word(Word::Harmless) => token.is_one_of(&["today's", "latest", "new", "fresh"]),
        Piece::Word(word) => matches!(
            word,
            Word::Verb(_) | Word::Filler | Word::We | Word::Now | Word::DaysBack(0) | Word::Cue(Cue::For)
        ),
        Piece::Break(mark) => mark != Break::Query,
        _ => token.is_product(),
    };
    tokens.iter().all(is_plain).then_some(kind)
}

impl Reader {
    pub(super) fn tokens<'a>(&self, text: &'a str, envelope: &Envelope) -> Vec<Token<'a>> {
        let scanner = Scanner {
            firms: &self.firms,
            catalogue: &self.catalogue,
            others: [&self.brands, &envelope.nicknames.0],
        };
        let mut tokens = scanner.scan(text);
        title::take_pairs(&mut tokens, self.catalogue.titles());
        names::gather(text, &mut tokens, &self.firms);
        if let Some(title) = self.home.as_ref().and_then(|home| self.catalogue.title(&home.rules.code)) {
            title.take_lone_words(&mut tokens);
        }
        roles::assign(&mut tokens);
        idioms::settle(&mut tokens);
        tokens
    }

    /// What a heading, a cell or a remark names.
    pub(in crate::intake) fn label(&self, text: &str, envelope: &Envelope) -> Label {
        let said = Said::new(cut_short(text));
        let tokens = self.tokens(&said.text, envelope);
        let says_more = |token: &Token| {
            matches!(
                token.piece,
                Piece::Unknown | Piece::Firm(_) | Piece::Number(_) | Piece::Word(Word::Mood(_))
            )
        };
        let today = envelope.sent.and_then(|sent| sent.date).unwrap_or(self.day);
        let first_day = |token: &Token| match token.piece {
            Piece::Period(period) => period.bounds(today).map(|(first, _)| first),
            Piece::Day(day) => day.dates(today).first().copied(),
            _ => None,
        };
        Label {
            mention: Mention::of(&tokens),
            kind: kind_headed(&tokens),
            is_plain: !tokens.iter().any(says_more),
            delivery: tokens.iter().find_map(first_day).filter(|first| *first > today),
            speaks_of_premiums: tokens.iter().any(|token| {
                matches!(token.piece, Piece::Reference(_) | Piece::Word(Word::Basis(Quotation::Premium)))
            }),
        }
    }

    /// The registered firm that a title or a signature names.
    pub(in crate::intake) fn firm_in(&self, text: &str) -> Option<Name> {
        let said = Said::new(cut_short(text));
        self.tokens(&said.text, &Envelope::default()).into_iter().find_map(|token| match token.piece {
            Piece::Firm(Named::Registered(name)) => Some(name),
            _ => None,
        })
    }

    fn has(&self, text: &str, test: impl Fn(&Token) -> bool) -> bool {
        self.tokens(&Said::new(cut_short(text)).text, &Envelope::default()).iter().any(test)
    }

    /// Whether the text has a word or a figure of the trade in it, and so is nobody's name.
    pub(in crate::intake) fn is_shorthand(&self, text: &str) -> bool {
        self.has(text, |token| {
            token.verb().is_some()
                || token.is_price()
                || token.is_volume()
                || token.is_product()
                || token.cue() == Some(Cue::At)
        })
    }

    pub(in crate::intake) fn has_verb(&self, text: &str) -> bool {
        self.has(text, |token| token.verb().is_some())
    }

    /// Whether every word of the text is in the language, as in "Good morning" or "Europe".
    pub(in crate::intake) fn is_everyday(&self, text: &str) -> bool {
        !self.has(text, |token| token.is_firm() || token.piece == Piece::Unknown)
    }

    /// Whether a chat program wrote the start of a line, as against a reporter's `09:30 bid: 54`.
    pub(in crate::intake) fn is_of_a_chat(&self, head: &Head) -> bool {
        match head.sender.as_deref() {
            Some(sender) if self.firms.identify(sender).is_some() => true,
            Some(sender) if head.is_marked => {
                !self.has(sender, |token| token.verb().is_some() || token.is_volume())
            }
            Some(sender) => !self.is_shorthand(sender),
            None => head.is_marked,
        }
    }

    /// The firm behind `Ana Voss`, `ANA VOSS (BRIMLEY METALS)` or `+44 7700 900123`.
    pub(in crate::intake) fn sender(&self, name: &str) -> Option<Named> {
        let parts = || {
            name.split(['(', ')', '<', '>', '|', ',', '@', '-'])
                .map(str::trim)
                .filter(|part| !part.is_empty())
        };
        let registered =
            |text: &str| self.firms.identify(text).filter(|firm| matches!(firm, Named::Registered(_)));
        // A first name alone says less than the firm beside it.
        let by_part =
            || parts().rev().filter(|part| part.contains(' ') || !name.contains(',')).find_map(registered);
        let by_firm = || {
            let firm = self.firm_in(name)?;
            let first = spelt_out(firm.folded().split(' ').next()?).into_owned();
            spelt_out(&name.to_lowercase()).contains(&first).then_some(Named::Registered(firm))
        };
        self.firms
            .identify(name)
            .or_else(by_part)
            .or_else(by_firm)
            .or_else(|| Name::new(name).map(Named::New))
    }
}
