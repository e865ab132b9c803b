//! What kind of point a clause gives, in the light of the clause before it.

use super::choice::Choice;
use super::clause::Clause;
use super::draft::Draft;
use super::kind::Sense;
use super::mood::{Reservation, is_hearsay, reservation};
use super::segment::Join;
use super::token::{Piece, Token};
use super::word::{Cue, Verb, Word};
use crate::Error;
use crate::point::{Answer, Field, Kind};
use crate::values::words;

const USUAL_KINDS: [Kind; 5] = [Kind::Deal, Kind::Bid, Kind::Offer, Kind::Indication, Kind::Heard];
const REMEDY: &str = "Say plainly what happened, with a word such as sold, bid, offer, indicated or heard.";

#[derive(Clone, Debug, Default)]
pub(super) struct Statement {
    pub sense: Sense,
    reservation: Option<Reservation>,
    is_hearsay: bool,
}

impl Statement {
    /// `headed` is the kind of the heading above its line.
    pub fn of(clause: &Clause, earlier: Option<&Self>, headed: Option<Kind>) -> Self {
        let mut sense = Sense::of(clause);
        let mut is_heard = is_hearsay(clause);
        let earlier = earlier.filter(|_| clause.join > Join::Sentence);
        let has_subject = clause.has(|token| token.is(Word::We));
        // "Sold 500t at 58 and 300t at 59".
        let goes_on = earlier.filter(|_| sense.kinds.is_empty() && !is_heard && is_an_item(clause));
        if let Some(earlier) = goes_on {
            sense = earlier.sense.clone();
        }
        if sense.kinds.is_empty() && is_an_item(clause) {
            sense.kinds.extend(headed);
        }
        let governing = goes_on.or(earlier.filter(|_| clause.join >= Join::And && !has_subject));
        is_heard |= governing.is_some_and(|earlier| earlier.is_hearsay);
        if is_heard {
            sense.make_hearsay();
        } else if sense.kinds == [Kind::Deal]
            && !has_subject
            && earlier.is_some_and(|earlier| earlier.is_hearsay)
        {
            sense.kinds.insert(0, Kind::Heard);
        }
        let inherited =
            governing.and_then(|earlier| earlier.reservation.clone()).map(|reservation| match reservation {
                Reservation::Rules(_) if goes_on.is_none() => {
                    Reservation::Doubts("The words before it give no point. Do these?".into())
                }
                other => other,
            });
        let reservation = reservation(clause, sense.kinds.first().copied()).or(inherited);
        Self { sense, reservation, is_hearsay: is_heard }
    }

    /// Sets the likeliest kind.
    pub fn fill(&self, clause: &Clause, draft: &mut Draft) {
        draft.point.kind = self.sense.kinds.first().copied().unwrap_or(Kind::Indication);
        draft.point.flags.extend(&self.sense.flags);
        draft.point.firm = self.sense.is_indicative.then_some(Answer::No);
        if let Some(verb) = clause.find(|token| token.verb().is_some()) {
            draft.read_from(Field::Kind, verb);
        }
    }

    fn answers(&self) -> Vec<Choice> {
        let others = USUAL_KINDS.into_iter().filter(|kind| !self.sense.kinds.contains(kind));
        self.sense.kinds.iter().copied().chain(others).map(Choice::kind).chain([Choice::leave()]).collect()
    }

    /// Objects to a clause that gives no point, before anything else is asked about it.
    pub fn object(&self, draft: &mut Draft) {
        if let Some(Reservation::Rules(cause)) = &self.reservation {
            draft.dismiss(Field::Kind, Error::new(cause, REMEDY), self.answers());
        }
    }

    /// The kind is never assumed. `price` is the figure in words.
    pub fn ask(&self, price: &str, draft: &mut Draft) {
        let cause = match (&self.reservation, &self.sense.kinds[..]) {
            (Some(Reservation::Doubts(cause)), _) => cause.clone(),
            (_, []) => {
                format!("{}: is it a deal, a bid, an offer, an indication or heard?", words::upper(price))
            }
            (_, [_]) => return,
            (_, kinds) => {
                format!("It can be read as {}. Which is it?", words::either(kinds.iter().map(words::lower)))
            }
        };
        draft.ask(Field::Kind, Error::new(cause, REMEDY), self.answers());
    }

    /// In what a source wrote, "call me after 3" and "available at 4" are not about prices.
    pub fn pass_over_chatter(&self, clause: &Clause, draft: &mut Draft) {
        const LAST_HOUR: u32 = 24;
        let Some(number) = clause.tokens.iter().find_map(Token::price) else { return };
        let is_of_trade = clause.has(|token| token.is_volume() || token.is_product() || token.is_reference());
        if is_of_trade
            || !(number.is_plain() || number.doubt.as_ref().is_some_and(|doubt| doubt.readings.is_empty()))
        {
            return;
        }
        let has_talk = !clause.remarks.is_empty()
            || clause.has(|token| {
                matches!(
                    token.piece,
                    Piece::Unknown | Piece::Word(Word::Ordinary | Word::They | Word::Channel(_))
                )
            });
        let is_vague = !clause.has(|token| {
            token.verb().is_some_and(|verb| !matches!(verb, Verb::View | Verb::Do | Verb::Did | Verb::Taken))
        });
        let may_be_an_hour = number.figure.range.high() <= LAST_HOUR.into();
        if is_vague && (may_be_an_hour || (has_talk && self.sense.kinds.is_empty())) {
            draft.dismiss(
                Field::Kind,
                Error::new("Its figure does not read as a price.", REMEDY),
                self.answers(),
            );
        } else if (is_vague && has_talk)
            || (may_be_an_hour && (has_talk || clause.has(|token| token.is(Word::We))))
        {
            draft.ask(Field::Kind, Error::new("Is its figure a price?", REMEDY), self.answers());
        }
    }
}

/// A further volume or product with its price, and no other words.
fn is_an_item(clause: &Clause) -> bool {
    let core = || clause.tokens.iter().filter(|token| clause.is_in_core(token));
    core().any(|token| {
        token.is_volume() || token.is_product() || token.is_firm() || token.cue() == Some(Cue::At)
    }) && !core().any(|token| {
        token.mood().is_some()
            || matches!(token.piece, Piece::Unknown | Piece::Word(Word::Ordinary | Word::Helper))
    })
}
