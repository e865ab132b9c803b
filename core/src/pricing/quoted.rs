//! The figures in a public text that may be prices or volumes, however they are spelt.

use std::fmt;
use std::ops::Range;

use rust_decimal::Decimal;

use crate::point::Point;
use crate::values::{amount, words};

/// A number after one of these is a price or a move.
pub(super) const BEFORE_A_PRICE: &str = "at to by from up down of";
const SIGNS: [char; 5] = ['$', '€', '£', '¥', '¢'];
/// A number beside one of these is a price.
const MONEY: &str = "usd eur gbp cny rmb jpy myr brl usc c ct cts cents pmt dollars euros yuan 元 美 欧";
/// A number before one of these is a volume.
const MEASURES: &str = "t mt mts te ton tons tonne tonnes metric short long kt kmt st lt dmt wmt kg lb lbs bbl bu bushels \
                        ozt therms mmbtu gj mwh gwh lot lots 吨";
/// A number before one of these counts something else.
const COUNTED: &str = "% pct percent minute minutes min mins hour hours hrs day days week weeks month months year years \
                       deal deals am pm gmt utc bst cet cest time 年 月 日 号 点 天";
/// A number after one of these names something.
const LABELS: &str = "week section paragraph clause article annex page table version revision ref";
const MONTHS: &str = "jan january feb february mar march apr april may jun june jul july aug august sep sept september \
                      oct october nov november dec december";
const SCALES: [(&str, u32); 3] =
    [("k kt kmt thousand 千", 1_000), ("万", 10_000), ("mn mln million", 1_000_000)];
/// A smaller number with nothing to show what it is could be anything.
const LEAST_TELLING: Decimal = Decimal::ONE_HUNDRED;

pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

#[derive(Clone, Copy, PartialEq)]
enum Sense {
    Price,
    Volume,
    Either,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Quoted {
    written: String,
    /// "1.865" may have a decimal point or a separator of thousands.
    readings: Vec<Decimal>,
    sense: Sense,
}

impl Quoted {
    pub fn all_in(text: &str) -> Vec<Self> {
        let text = text.to_lowercase().replace(['–', '−'], "-").replace("per cent", "%");
        let text = text.replace(char::is_whitespace, " ");
        let are_joined =
            |one: &Range<usize>, next: &Range<usize>| matches!(&text[one.end..next.start], "-" | "/" | ":");
        let mut quoted = Vec::new();
        for group in numerals(&text).chunk_by(are_joined) {
            let (Some(first), Some(last)) = (group.first(), group.last()) else { continue };
            let (lead, rest) = (&text[..first.start], &text[last.end..]);
            let Some((sense, scale)) = sense_of(lead, &text[first.start..last.end], rest) else { continue };
            for numeral in group {
                let own = &text[numeral.clone()];
                let written = &text[start_of_spaced(&text, numeral.start)..numeral.end];
                let readings = readings(own).chain(readings(&written.replace(' ', "")));
                let readings = Vec::from_iter(readings.map(|reading| reading.saturating_mul(scale)));
                quoted.extend((!readings.is_empty()).then(|| Self {
                    written: written.into(),
                    readings,
                    sense,
                }));
            }
        }
        quoted
    }

    pub(super) fn may_be(&self, figure: Decimal) -> bool {
        self.readings.contains(&figure.abs())
    }

    pub(super) fn reads_as_a_price(&self) -> bool {
        self.sense == Sense::Price
    }

    /// Whether a reader could take it for a figure of some other price.
    pub fn is_telling(&self) -> bool {
        self.sense != Sense::Either || self.readings.iter().any(|&reading| reading >= LEAST_TELLING)
    }

    /// As its source gave it, which needs no pricing.
    pub fn is_given_in(&self, point: &Point) -> bool {
        let mut ranges = [point.price].into_iter().chain(point.volume.map(|volume| volume.amount));
        ranges.any(|range| self.may_be(range.low()) || self.may_be(range.high()))
    }

    /// What to say of the confidential figures in a text, if there are any. `what` is the text's name.
    pub fn betrayal<'a>(what: &str, secrets: impl IntoIterator<Item = &'a Self>) -> Option<String> {
        let mut written = Vec::new();
        for secret in secrets {
            if !written.contains(&&secret.written) {
                written.push(&secret.written);
            }
        }
        let which = if written.len() == 1 { "which" } else { "each of which" };
        let comes = "comes only from a point given under an agreement";
        (!written.is_empty()).then(|| format!("The {what} gives {}, {which} {comes}.", words::list(written)))
    }
}

impl fmt::Display for Quoted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written)
    }
}

/// Each run of digits, with the separators inside it.
fn numerals(text: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.char_indices().filter(|(_, letter)| letter.is_ascii_digit()) {
        match runs.last_mut() {
            Some(run) if matches!(&text[run.end..at], "" | "." | "," | "'" | "’") => run.end = at + 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

/// Where "7 350" begins, given where its "350" does.
fn start_of_spaced(text: &str, start: usize) -> usize {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let Some(lead) = text[..start].strip_suffix(' ') else { return start };
    let before = lead.trim_end_matches(is_digit);
    let is_a_group = text[start..].chars().take_while(|&letter| is_digit(letter)).count() == 3;
    let is_joined =
        is_a_group && (1..=3).contains(&(lead.len() - before.len())) && !before.ends_with(['.', ',']);
    if is_joined { before.len() } else { start }
}

/// With a decimal point, and with a decimal comma.
fn readings(numeral: &str) -> impl Iterator<Item = Decimal> + use<> {
    let read = |point: char| {
        let (whole, fraction) = numeral.split_once(point).unwrap_or((numeral, ""));
        let groups: Vec<_> = whole.split(|letter: char| !letter.is_ascii_digit()).collect();
        let is_grouped = groups.iter().skip(1).all(|group| group.len() == 3);
        amount::parse(&format!("{}.{fraction}", groups.concat())).ok().filter(|_| is_grouped)
    };
    [read('.'), read(',')].into_iter().flatten()
}

/// The word that a text begins with, and what follows it. Chinese runs its words together, so it gives one character.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let latin = text.len() - text.trim_start_matches(|letter: char| letter.is_ascii_alphabetic()).len();
    text.split_at(latin.max(text.chars().next().map_or(0, char::len_utf8)))
}

fn last_word(text: &str) -> &str {
    let text = text.trim_end();
    &text[text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).len()..]
}

/// What a figure or a range is, and what it is multiplied by. `None` for a date, a time, a code or a count.
fn sense_of(lead: &str, figure: &str, rest: &str) -> Option<(Sense, Decimal)> {
    let is_letter = |letter: char| letter.is_ascii_alphabetic();
    let (before, (next, beyond)) = (last_word(lead.trim_end_matches(['+', '-'])), first_word(rest));
    let scale =
        SCALES.iter().find(|(words, _)| is_among(next, words)).map(|&(_, scale)| Decimal::from(scale));
    let (unit, beyond) =
        if scale.is_some() && !is_among(next, MEASURES) { first_word(beyond) } else { (next, beyond) };
    let parts = figure.split(['-', '/']).count();
    let has_money = lead.trim_end().ends_with(SIGNS) || is_among(before, MONEY);
    let sense = if figure.contains(':') || parts > 2 {
        return None;
    } else if has_money || unit.starts_with(SIGNS) || unit == "/" || is_among(unit, MONEY) {
        Sense::Price
    } else if is_among(unit, MEASURES) {
        Sense::Volume
    } else {
        let is_a_code = lead.trim_end_matches('-').ends_with(is_letter)
            || (scale.is_none() && rest.starts_with(is_letter));
        let is_a_day = figure.split(['-', '/']).all(|part| part.parse().is_ok_and(|day: u8| day <= 31));
        let is_a_date = is_a_day && (is_among(before, MONTHS) || is_among(unit, MONTHS));
        let is_an_hour = first_word(beyond).0 == "time" && figure.contains('.');
        if is_a_code || is_a_date || is_an_hour || is_among(unit, COUNTED) || is_among(before, LABELS) {
            return None;
        }
        let is_a_price = (parts == 2 || is_among(before, BEFORE_A_PRICE)) && !is_among(unit, MONTHS);
        if is_a_price { Sense::Price } else { Sense::Either }
    };
    Some((sense, scale.unwrap_or(Decimal::ONE)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn gives(text: &str, figure: &str) -> bool {
        Quoted::all_in(text)
            .iter()
            .any(|quoted| quoted.is_telling() && quoted.may_be(figure.parse().unwrap()))
    }

    #[test]
    fn a_figure_is_known_however_it_is_spelt() {
        let spellings = [
            (
                "1865",
                "US$1,865/t|US$1865|USD1865/t|1865usd|1,865pmt|1.865,00|1'865|1 865|1,865元/吨|$1,850-1,865|1850/1865",
            ),
            ("1865", "heard 1,865.|(1,865)|in March 1,865 was paid|at 1,865 March loading|LME+1865"),
            ("1437.5", "1,437.50pmt|1437,5 €|1\u{a0}437,50"),
            ("16.4", "16.4c/lb|16.40 c/lb|16.4¢|at 16,4|at -16.4"),
            ("34500", "34.5k|$34.5K/t|3.45万元"),
            ("2500", "2,500mts|2.5kt|2.5k tonnes|2 500 tonnes|2.5 thousand tonnes|2x2,500t|2-2.5 kt|2500吨"),
        ];
        for (figure, texts) in spellings {
            for text in texts.split('|') {
                assert!(gives(text, figure), "{text}");
            }
        }
    }

    #[test]
    fn a_date_a_time_a_code_or_a_count_is_no_figure() {
        let texts = "on December 18|for Dec 18|of 18 December|to 16-18 Dec|in 18 minutes|week 18 of the year|by 18%|\
                     at 18:00|on 2026-12-18|to 18.00 Tokyo time|at 18.00 CET|section 18|the 18th|Z18|MB-CU-18|all 18 agreed";
        for text in texts.split('|') {
            assert!(!gives(text, "18"), "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn a_figure_is_named_as_the_text_has_it(text in "[0-9 .,'’$/:kt万é-]{0,40}") {
            for quoted in Quoted::all_in(&text) {
                prop_assert!(text.contains(&quoted.written));
            }
        }
    }
}
