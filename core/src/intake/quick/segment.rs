//! Cutting a line at its punctuation, and wherever a second price begins.

use super::token::{Break, Piece, Token, before};
use super::word::{Cue, Mood, Word};

/// How a segment is tied to the one before it, the loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Join {
    Sentence,
    Pause,
    And,
    /// Nothing stands between them.
    Tight,
}

/// Some words with at most one price among them, unless several could not be parted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment<'t, 'a> {
    pub tokens: &'t [Token<'a>],
    pub join: Join,
    /// It ends in a question mark.
    pub is_query: bool,
}

impl Segment<'_, '_> {
    pub fn has(&self, test: impl Fn(&Token) -> bool) -> bool {
        self.tokens.iter().any(test)
    }

    pub fn has_price(&self) -> bool {
        self.has(|token| token.is_price())
    }

    pub fn has_verb(&self) -> bool {
        self.has(|token| token.verb().is_some())
    }
}

pub(super) fn segments<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<Segment<'t, 'a>> {
    let mut segments = Vec::<Segment>::new();
    let mut start = 0;
    let mut join = Join::Sentence;
    for end in 0..=tokens.len() {
        let Some(next) = tokens.get(end).map_or(Some(Join::Sentence), |_| parting(tokens, end)) else {
            continue;
        };
        let words = &tokens[start..end];
        if words.is_empty() {
            join = join.min(next);
        } else {
            let mut from = 0;
            for cut in cuts(words).into_iter().chain([words.len()]) {
                segments.push(Segment { tokens: &words[from..cut], join, is_query: false });
                from = cut;
                join = Join::Tight;
            }
            join = next;
        }
        if tokens.get(end).is_some_and(|token| token.piece == Piece::Break(Break::Query)) {
            let asked = segments.iter().rposition(|segment| segment.join != Join::Tight).unwrap_or(0);
            for segment in &mut segments[asked..] {
                segment.is_query = true;
            }
        }
        start = end + 1;
    }
    segments
}

/// The join that the token at `at` makes, if it parts two segments.
fn parting(tokens: &[Token], at: usize) -> Option<Join> {
    match tokens[at].piece {
        Piece::Break(Break::Stop | Break::Query) => Some(Join::Sentence),
        Piece::Break(Break::Pause) | Piece::Word(Word::But) => Some(Join::Pause),
        // "Bid: 54" and "buyer: Acme" are one phrase.
        Piece::Break(Break::Colon) => {
            let leads_on = before(tokens, at)
                .is_some_and(|last| last.verb().is_some() || last.cue().is_some() || last.is_firm());
            (!leads_on).then_some(Join::Pause)
        }
        Piece::Word(Word::And) => Some(Join::And),
        _ => None,
    }
}

fn places(words: &[Token], test: impl Fn(&Token) -> bool) -> Vec<usize> {
    (0..words.len()).filter(|at| test(&words[*at])).collect()
}

/// Where to cut words that run on with no punctuation.
fn cuts(words: &[Token]) -> Vec<usize> {
    let prices = places(words, |token| token.is_price());
    let is_verb = |token: &Token| token.verb().is_some();
    let heads: [&dyn Fn(&Token) -> bool; 3] =
        [&|token| token.is_product(), &is_verb, &|token| token.is_volume()];
    let mut cuts = heads.into_iter().find_map(|is_head| cuts_by(words, &prices, is_head)).unwrap_or_default();
    // "RME bid 1385 offer 1400 PME bid 1200" is cut by its verbs; this is for what follows the last price.
    let last = cuts.last().copied().unwrap_or(0);
    cuts.extend(afterthought(&words[last..]).map(|at| last + at));
    cuts
}

/// One cut between each two prices, if each has a head of its own: all before them, or all after.
fn cuts_by(words: &[Token], prices: &[usize], is_head: &dyn Fn(&Token) -> bool) -> Option<Vec<usize>> {
    let &first = prices.first()?;
    let &last = prices.last()?;
    let heads_lead = words[..first].iter().any(is_head);
    if !heads_lead && !words[last..].iter().any(is_head) {
        return None;
    }
    // In "bid 54 Acme offer 62 Norvik" each firm follows its price, and so with volumes.
    let trails =
        |test: fn(&Token) -> bool| !words[..first].iter().any(test) && words[last..].iter().any(test);
    let leads = |test: fn(&Token) -> bool| words[..first].iter().any(test);
    let firms_trail = trails(|token| token.is_firm());
    let volumes_lead = leads(|token| token.is_volume());
    let verbs_lead = leads(|token| token.verb().is_some());
    let products_trail = trails(|token| token.is_product());
    let opens = |token: &Token| match token.piece {
        Piece::Firm(_) => !firms_trail,
        Piece::Volume(_) => volumes_lead,
        Piece::Product(_) | Piece::Grade(_) => !products_trail,
        Piece::Word(Word::Verb(_)) => verbs_lead,
        Piece::Word(Word::Cue(cue)) => matches!(cue, Cue::To | Cue::Tells | Cue::Against | Cue::Party(_)),
        Piece::Word(word) => matches!(
            word,
            Word::Mood(_) | Word::We | Word::They | Word::Helper | Word::Filler | Word::Harmless
        ),
        _ => false,
    };
    let cut = |pair: &[usize]| {
        let between = pair[0] + 1..pair[1];
        let head = between.clone().find(|at| is_head(&words[*at]))?;
        let (from, to) = if heads_lead { (between.start, head) } else { (head + 1, between.end) };
        let is_lead = |at: &usize| opens(&words[*at]) || (!heads_lead && words[*at].cue() == Some(Cue::At));
        Some((from..to).rev().take_while(is_lead).last().unwrap_or(to))
    };
    prices.windows(2).map(cut).collect()
}

/// Where a remark begins after a whole statement, as in "offered at 62 no reply".
fn afterthought(words: &[Token]) -> Option<usize> {
    let price = words.iter().rposition(Token::is_price)?;
    let verb = words.iter().position(|token| token.verb().is_some())?;
    let begins = |at: &usize| matches!(words[*at].mood(), Some(Mood::Not | Mood::Wish | Mood::Able));
    let start = (price.max(verb) + 1..words.len()).find(begins)?;
    let has_subject = start - 1 > price.max(verb)
        && matches!(words[start - 1].word(), Some(Word::Cue(Cue::Party(_)) | Word::We | Word::They));
    Some(start - usize::from(has_subject))
}
