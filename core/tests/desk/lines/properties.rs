//! No sentence that is negated, wished for or questioned becomes a deal, and no text panics.

use pricedesk_core::intake::Choices;
use pricedesk_core::point::Kind;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;

fn one_of(choices: &'static str) -> impl Strategy<Value = &'static str> {
    select(choices.split('|').collect::<Vec<_>>())
}

fn runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..Config::default()
    })
}

/// In each frame, `S` is who, `V` and `P` the verb and its past, and `G` the goods with their price.
const FRAMES: &str = "{S} did not {V} {G}|{S} didn't {V} {G}|{S} never {P} {G}|{S} has not {P} {G}|{S} hasn't yet {P} {G}|\
    {S} failed to {V} {G}|{S} refused to {V} {G}|{S} cannot {V} {G}|{S} was unable to {V} {G}|{S} nearly {P} {G}|\
    {S} denies having {P} {G}|not true that {S} {P} {G}|I don't think {S} {P} {G}|no sign {S} {P} {G}|\
    {S} is yet to {V} {G}|{S} {P} {G}, or not|{S} {P} {G} - not really|{S} {P} {G} but it was cancelled|\
    {S} wants to {V} {G}|{S} would like to {V} {G}|{S} hopes to {V} {G}|{S} is trying to {V} {G}|{S} will {V} {G}|\
    {S} plans to {V} {G}|{S} could {V} {G}|{S} should have {P} {G}|{S} might have {P} {G}|{S} may have {P} {G}|\
    I wish {S} had {P} {G}|if only {S} {P} {G}|{S} hopes to have {P} {G}|{S} is about to {V} {G}|{S} to {V} {G}|\
    {S} {P} {G}?|did {S} {V} {G}|has {S} {P} {G}|is it true {S} {P} {G}|asked whether {S} {P} {G}|\
    {S} {P} {G}, right?|why would {S} {V} {G}|can {S} {V} {G}|{S} {P} {G}, didn't they?";

#[test]
fn no_negated_wished_for_or_questioned_sentence_is_a_deal() {
    let reader = reader_in(&office(), COPPER);
    let verbs =
        one_of("sell sold|buy bought|trade traded|book booked|purchase purchased|conclude concluded|do done");
    let goods =
        one_of("500t at 58|at $58/t|1kt ER at 60 cif Shanghai|300 tonnes at a premium of 55|2x500t @ 57.5");
    let sentence = (one_of(FRAMES), one_of("we|they|Brimley|Acme|a trader|Ana"), verbs, goods, 0..3);
    let outcome = runner(2000).run(&sentence, |(frame, who, verb, goods, case)| {
        let (bare, past) = verb.split_once(' ').unwrap();
        let line = frame.replace("{S}", who).replace("{V}", bare).replace("{P}", past).replace("{G}", goods);
        let line = [line.to_uppercase(), line.to_lowercase(), line][case as usize].clone();
        let read = reader.read(&line, &Choices::default());
        prop_assert!(!read.found.iter().any(|it| it.is_ready() && it.point.kind == Kind::Deal), "{line}");
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn nor_is_one_in_chinese() {
    let reader = reader_in(&office(), "SMM-CU1");
    let frames = one_of(
        "没{V}{G}|未{V}{G}|{G}没有{V}|难以{V}{G}|想{V}{G}|希望{V}{G}|打算{V}{G}|{V}{G}吗|是否{V}{G}|{V}{G}？|如果{V}{G}|{G}{V}不了",
    );
    let sentence = (
        one_of("|我们|华东铜业|下游"),
        frames,
        one_of("成交|卖出|买入|采购"),
        one_of("500吨升水60| 两百吨 贴水20 "),
    );
    let outcome = runner(400).run(&sentence, |(who, frame, verb, goods)| {
        let line = format!("{who}{}", frame.replace("{V}", verb).replace("{G}", goods));
        let read = reader.read(&line, &Choices::default());
        prop_assert!(!read.found.iter().any(|it| it.is_ready() && it.point.kind == Kind::Deal), "{line}");
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn any_text_is_read_and_every_span_lies_within_it() {
    let reader = reader_in(&office(), COPPER);
    let known = one_of(
        "sold|bid|offer|not|at|@|-|−|+|..|.|,|，|?|:|/|(|)|[|]|'| | | | | |0|5|17|500|2026|999999999999|1,250|1.500|x|kt|万|两|百|t|$|\
         to|from|and|premium|贴水|flat|LME|over|under|RME|ER|Mar|Q2|月|09:30|pm|é|e\u{301}|İ|ß|５|yesterday|until|lots|%|\
         low carbon|Brimley|Acme|Metals|铜业|甲|says|//|10/03/2026|+44 7700 900123|\u{200e}|👍",
    );
    let piece = prop_oneof![30 => known.prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    let outcome = runner(3000).run(&prop::collection::vec(piece, 0..14), |pieces| {
        let line = pieces.concat();
        let read = reader.read(&line, &Choices::default());
        prop_assert!(!read.found.is_empty());
        for found in &read.found {
            for span in found.parts.iter().filter_map(|part| part.span.clone()).chain(found.figure.clone()) {
                prop_assert!(line.get(span).is_some(), "{line}");
            }
        }
        Ok(())
    });
    outcome.unwrap();
}
