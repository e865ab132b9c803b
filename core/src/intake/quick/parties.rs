//! Who told it, who sold and who bought.

use super::choice::Choice;
use super::clause::Clause;
use super::draft::Draft;
use super::firms::{Firms, Named};
use super::kind::Sense;
use super::token::{Break, Piece, Token, after, cue_before};
use super::word::{Cue, Mood, Party, Verb, Word};
use crate::Error;
use crate::intake::spelling::text::quoted;
use crate::point::{Field, Flag, Kind};
use crate::values::{Name, words};

/// The part that a firm plays in its clause.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// "Per Acme", "Acme says".
    Teller,
    /// "Acme sold", "Acme bid".
    Subject,
    Party(Party),
    From,
    /// "With Acme", "hit Acme's bid".
    Other,
    /// Named with no cue, as at the end of a line.
    Mentioned,
}

fn field_of(party: Party) -> Field {
    if party == Party::Buyer { Field::Buyer } else { Field::Seller }
}

fn role(tokens: &[Token], at: usize) -> Option<Role> {
    let next = after(tokens, at);
    let is_passive = tokens[..at].iter().any(|token| token.verb().is_some());
    let verb = tokens[at..]
        .iter()
        .take_while(|token| !token.is_break())
        .skip(1)
        .find(|token| token.is_firm() || token.verb().is_some());
    Some(match cue_before(tokens, at) {
        Some(Cue::Brand | Cue::Place | Cue::Grade) => return None,
        Some(Cue::Source) => Role::Teller,
        Some(Cue::Party(party)) => Role::Party(party),
        Some(Cue::To) => Role::Party(Party::Buyer),
        Some(Cue::From)
            if tokens[..at].iter().rev().take(2).any(|token| token.mood() == Some(Mood::Heard)) =>
        {
            Role::Teller
        }
        Some(Cue::From) => Role::From,
        Some(Cue::With) if is_passive || !tokens[at].text.is_ascii() => Role::Other,
        Some(Cue::By)
            if tokens[..at].iter().rev().take(2).any(|token| {
                token.cue() == Some(Cue::Tells) || matches!(token.word(), Some(Word::Verified(_)))
            }) =>
        {
            Role::Teller
        }
        Some(Cue::By) if is_passive => Role::Subject,
        _ if next.is_some_and(|token| {
            token.cue() == Some(Cue::Tells)
                || token.piece == Piece::Break(Break::Colon)
                || matches!(token.mood(), Some(Mood::Heard))
                || token.verb() == Some(Verb::View)
        }) =>
        {
            Role::Teller
        }
        _ if tokens[..at].iter().any(|token| token.verb() == Some(Verb::Taken)) && verb.is_some() => {
            Role::Other
        }
        _ if tokens[..at].last().is_some_and(|token| token.text == "卖给") => Role::Party(Party::Buyer),
        _ if verb.is_some_and(|token| !token.is_firm())
            || (!is_passive && next.and_then(Token::cue) == Some(Cue::With)) =>
        {
            Role::Subject
        }
        _ => Role::Mentioned,
    })
}

pub(super) struct Parties<'c, 'a> {
    pub clause: &'c Clause<'a>,
    pub firms: &'c Firms,
    /// Whoever sent the line, or told of the point before this one.
    pub teller: Option<&'c Named>,
}

impl Parties<'_, '_> {
    /// Gives the one who told of it, where the line says so in so many words.
    pub fn fill(&self, sense: &Sense, draft: &mut Draft) -> Option<Named> {
        let named = self.named();
        let with = |wanted| named.iter().filter(move |(role, ..)| *role == wanted);
        let teller = with(Role::Teller).next().map(|(_, _, firm)| *firm).or(self.teller);
        let is_heard = draft.point.kind == Kind::Heard || sense.flags.contains(&Flag::Rumour);
        let has_buyer = with(Role::Party(Party::Buyer)).next().is_some();
        let side = sense.dealt.filter(|_| !draft.point.kind.is_quote());
        let quoting = match draft.point.kind {
            Kind::Bid => Some(Party::Buyer),
            Kind::Offer => Some(Party::Seller),
            _ => None,
        };
        // "Acme got an offer from Zenco".
        let was_quoted = quoting.is_some() && with(Role::Subject).next().is_some();
        for &(role, token, firm) in &named {
            let is_another = teller.is_some_and(|teller| teller != firm);
            let fields = match role {
                Role::Teller => [Some(Field::Source), None],
                Role::Party(party) => [Some(field_of(party)), None],
                Role::From if has_buyer || was_quoted || side == Some(Party::Buyer) || is_another => {
                    [Some(quoting.map_or(Field::Seller, field_of)), None]
                }
                Role::Other => [side.map(|side| field_of(side.other())), None],
                Role::Subject if is_another || is_heard => [side.or(quoting).map(field_of), None],
                Role::Subject => [Some(Field::Source), side.map(field_of)],
                Role::From | Role::Mentioned => [Some(Field::Source), None],
            };
            for field in fields.into_iter().flatten() {
                self.put(field, firm, token.text, draft);
                draft.read_from(field, token);
            }
        }
        if let Some(teller) = teller.filter(|_| with(Role::Teller).next().is_none()) {
            self.put(Field::Source, teller, "the sender", draft);
        }
        // What one firm says that another did is told at second hand, unless it was party to it or its broker.
        let is_of_another =
            with(Role::Subject).any(|(_, _, firm)| teller.is_some_and(|teller| teller != *firm));
        let source = draft.point.source.as_ref();
        let took_part = self.clause.has(|token| token.is(Word::We))
            || source.is_some_and(|source| {
                self.firms.is_broker(source)
                    || [&draft.point.buyer, &draft.point.seller].contains(&&Some(source.clone()))
            });
        if is_of_another && !took_part && draft.point.kind == Kind::Deal {
            draft.point.kind = Kind::Heard;
        }
        teller.cloned()
    }

    /// The firms of the statement, and the teller in an opening such as "Acme says it is quiet".
    fn named(&self) -> Vec<(Role, &Token<'_>, &Named)> {
        fn firms<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = (Role, &'t Token<'a>, &'t Named)> {
            tokens.iter().enumerate().filter_map(move |(at, token)| match &token.piece {
                Piece::Firm(firm) => Some((role(tokens, at)?, token, firm)),
                _ => None,
            })
        }
        let mut named: Vec<_> = firms(&self.clause.tokens).collect();
        let has_subject = named.iter().any(|(role, ..)| matches!(role, Role::Subject | Role::Mentioned));
        for remark in &self.clause.remarks {
            for (role, token, firm) in firms(&remark.tokens) {
                if role == Role::Teller {
                    named.push((role, token, firm));
                } else if remark.comes_first
                    && !has_subject
                    && self.teller.is_none()
                    && matches!(role, Role::Subject | Role::Mentioned)
                {
                    named.push((Role::Mentioned, token, firm));
                }
            }
        }
        // In "Acme sold at 58, same deal as Zenco reported" either may be the source.
        let echoes = |token: &Token| token.is_one_of(&["same", "too", "likewise"]);
        let is_echoed =
            self.clause.has(echoes) || self.clause.remarks.iter().any(|remark| remark.has(echoes));
        for (role, token, _) in named.iter_mut().filter(|_| has_subject && is_echoed) {
            if *role == Role::Teller && token.span.start >= self.clause.core.end {
                *role = Role::Mentioned;
            }
        }
        named
    }

    fn put(&self, field: Field, firm: &Named, text: &str, draft: &mut Draft) {
        let choices = |names: &[Name]| names.iter().map(|name| Choice::name(field, name)).collect::<Vec<_>>();
        match firm {
            Named::Registered(name) => draft.name(field, name),
            Named::New(name) => {
                draft.name(field, name);
                draft.others.extend(choices(&self.firms.nearest(name.as_str())));
            }
            Named::OneOf(names) => {
                let cause = format!("Which firm is {}? It could be {}.", quoted(text), words::either(names));
                draft.ask(field, Error::new(cause, "Give its name in full."), choices(names));
            }
        }
    }
}
