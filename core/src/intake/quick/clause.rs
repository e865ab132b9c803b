//! Gathering round each price the words that belong to it.

use std::ops::Range;

use super::number::Number;
use super::segment::{Join, Segment, segments};
use super::token::{Break, Piece, Token};
use super::word::{Cue, Mood, Verb, Word};
use crate::intake::spelling::Figure;
use crate::values::PriceRange;

/// What a line says of one price.
#[derive(Clone, Debug)]
pub(super) struct Clause<'a> {
    /// The statement and its terms, with a pause between those that were set apart.
    pub tokens: Vec<Token<'a>>,
    /// The place in the line of the words that hold the price.
    pub core: Range<usize>,
    /// Whatever else was said beside it.
    pub remarks: Vec<Remark<'a>>,
    /// How it is tied to the clause before.
    pub join: Join,
    pub is_query: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Remark<'a> {
    pub tokens: Vec<Token<'a>>,
    /// How it is tied to the statement, at the loosest.
    pub join: Join,
    pub comes_first: bool,
    pub is_query: bool,
}

impl Remark<'_> {
    pub fn has(&self, test: impl Fn(&Token) -> bool) -> bool {
        self.tokens.iter().any(test)
    }
}

pub(super) fn span_of(tokens: &[Token]) -> Range<usize> {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or(0..0, |(first, last)| first.span.start..last.span.end)
}

impl<'a> Clause<'a> {
    pub fn has(&self, test: impl Fn(&Token) -> bool) -> bool {
        self.tokens.iter().any(test)
    }

    pub fn find(&self, test: impl Fn(&Token) -> bool) -> Option<&Token<'a>> {
        self.tokens.iter().find(|token| test(token))
    }

    pub fn is_in_core(&self, token: &Token) -> bool {
        self.core.contains(&token.span.start)
    }

    /// `54/62` and "bid/offer 54-62" as a bid and an offer.
    fn sides(self) -> Vec<Self> {
        let says = |verb| self.has(|token| token.verb() == Some(verb));
        let is_side = |token: &Token| matches!(token.verb(), Some(Verb::Bid | Verb::Offer | Verb::Quoted));
        let is_bare = !self.has(|token| self.is_in_core(token) && token.is_talk());
        let prices: Vec<_> = self.tokens.iter().filter_map(Token::price).collect();
        let [Number { figure, is_two_way, doubt: None }] = prices[..] else { return vec![self] };
        let is_pair = match (says(Verb::Bid), says(Verb::Offer)) {
            (true, true) => !figure.range.is_single(),
            (false, false) => *is_two_way && is_bare,
            _ => false,
        };
        if !is_pair || self.has(|token| token.verb().is_some() && !is_side(token)) {
            return vec![self];
        }
        let side = |verb, level, join| {
            let mut tokens = Vec::new();
            for token in self.tokens.iter().filter(|token| !is_side(token)) {
                if token.is_price() {
                    tokens.push(Token { piece: Piece::Word(Word::Verb(verb)), ..token.clone() });
                    let figure = Figure { range: PriceRange::at(level), ..*figure };
                    tokens.push(Token { piece: Piece::Number(figure.into()), ..token.clone() });
                } else {
                    tokens.push(token.clone());
                }
            }
            Self { tokens, join, ..self.clone() }
        };
        vec![
            side(Verb::Bid, figure.range.low(), self.join),
            side(Verb::Offer, figure.range.high(), Join::Tight),
        ]
    }
}

/// A clause for each price. A line with none is one clause.
pub(super) fn clauses<'a>(tokens: &[Token<'a>]) -> Vec<Clause<'a>> {
    let segments = segments(tokens);
    let cores: Vec<_> = (0..segments.len()).filter(|at| segments[*at].has_price()).collect();
    if cores.is_empty() {
        let is_query = segments.iter().any(|segment| segment.is_query);
        let core = span_of(tokens);
        return vec![Clause {
            tokens: tokens.to_vec(),
            core,
            remarks: Vec::new(),
            join: Join::Sentence,
            is_query,
        }];
    }
    // Words between two prices go with the first, unless a new sentence or a verb leads to the second.
    let border = |pair: &[usize]| {
        let between = pair[0] + 1..=pair[1];
        let sentence = between.clone().rfind(|at| segments[*at].join == Join::Sentence);
        let leads_on = |at: &usize| !segments[pair[1]].has_verb() && is_only_a_verb(&segments[*at]);
        sentence.or_else(|| between.into_iter().find(leads_on)).unwrap_or(pair[1])
    };
    let borders: Vec<_> =
        [0].into_iter().chain(cores.windows(2).map(border)).chain([segments.len()]).collect();
    let clause = |(core, ends): (&usize, &[usize])| gather(&segments[ends[0]..ends[1]], core - ends[0]);
    cores.iter().zip(borders.windows(2)).map(clause).flat_map(Clause::sides).collect()
}

fn is_only_a_verb(segment: &Segment) -> bool {
    segment.has_verb() && !segment.has(|token| token.is_talk() || token.is(Word::Other))
}

/// Terms, such as "cif Shanghai" or "per Acme", or a lone "apparently".
fn is_part_of_statement(segment: &Segment, comes_first: bool) -> bool {
    let is_talk =
        |token: &Token| matches!(token.word(), Some(Word::Ordinary | Word::Other | Word::Cue(Cue::Party(_))));
    let is_mood = |token: &Token| token.mood().is_some();
    // "Norvik quiet" and "2kt left in stock" have a subject of their own.
    let has_subject = segment.has(|token| {
        token.is_firm()
            || token.is_product()
            || token.is_volume()
            || matches!(token.word(), Some(Word::DaysBack(_)))
    });
    let is_news = has_subject && segment.has(|token| token.is(Word::Ordinary) && !token.is_capitalised());
    let is_terms =
        !is_news && !segment.has(|token| is_mood(token) || token.is(Word::Other) || token.is(Word::Change));
    let is_lone_mood = !segment.has(is_talk)
        && !segment.has(|token| token.is_volume() || token.is_product() || token.piece == Piece::Unknown);
    // "No, we sold at 58" answers something else.
    let is_reply = comes_first && segment.has(|token| token.mood() == Some(Mood::Not));
    !segment.has_verb() && !segment.is_query && (is_terms || (is_lone_mood && !is_reply))
}

fn gather<'a>(segments: &[Segment<'_, 'a>], core: usize) -> Clause<'a> {
    let join_to_core = |at: usize| {
        let between = if at < core { at + 1..=core } else { core + 1..=at };
        between.map(|at| segments[at].join).min().unwrap_or(Join::Tight)
    };
    // "Sold 500t, $58" and "500t at 58, done" have their verb beside the price.
    let verbs = || (0..segments.len()).filter(|at| segments[*at].has_verb());
    let beside = verbs().rfind(|at| *at <= core).or_else(|| verbs().next());
    let lender = beside.filter(|at| is_only_a_verb(&segments[*at]) && join_to_core(*at) > Join::Sentence);
    let mut tokens = Vec::new();
    let mut remarks = Vec::new();
    for (at, segment) in segments.iter().enumerate() {
        let is_another_sentence = join_to_core(at) == Join::Sentence;
        let is_apart = is_another_sentence
            && segment.has(|token| token.is(Word::Ordinary) || token.is(Word::Harmless))
            && !segment.has(|token| token.is_firm());
        if at == core || Some(at) == lender || (is_part_of_statement(segment, at < core) && !is_apart) {
            let start = segment.tokens[0].span.start;
            if !tokens.is_empty() {
                tokens.push(Token { piece: Piece::Break(Break::Pause), text: "", span: start..start });
            }
            tokens.extend_from_slice(segment.tokens);
        } else {
            let tokens = segment.tokens.to_vec();
            let is_query = segment.is_query;
            remarks.push(Remark { tokens, join: join_to_core(at), comes_first: at < core, is_query });
        }
    }
    let is_query = segments[core].is_query || lender.is_some_and(|at| segments[at].is_query);
    Clause { tokens, core: span_of(segments[core].tokens), remarks, join: segments[0].join, is_query }
}
