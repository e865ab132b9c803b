//! Calls and owners.

use pricedesk_core::desk::Request;
use pricedesk_core::point::{Side, Source};
use pricedesk_core::register::{Call, Reply, RosterChange};

use super::*;

const MARKET: &str = "Copper premiums";

fn with_firms() -> Office {
    let office = office();
    let firms = [("Norvik", Side::Producer), ("Brimley", Side::Consumer), ("Vega", Side::Trader)];
    let firms = firms.map(|(firm, side)| Source { side: Some(side), ..Source::new(name(firm)) });
    office.desk.import_sources(&office.editor, firms.into()).unwrap();
    office
}

fn call(office: &Office, date: &str, firm: &str, reply: Reply) -> Result<()> {
    office.desk.log_call(&office.reporter, Call::new(name(MARKET), day(date), name(firm), reply, ""))
}

/// Each firm with its answer, or else with what it said last time in brackets.
fn round(desk: &Desk, date: &str) -> Vec<String> {
    let respondents = desk.call_sheet(&name(MARKET), day(date)).unwrap().respondents;
    let line = |it: pricedesk_core::desk::Respondent| match (it.answer, it.last_time) {
        (Some(said), _) => format!("{}: {}", it.firm, said.gist.split(',').next().unwrap()),
        (None, last) => format!("{} ({})", it.firm, last.map(|last| last.1).unwrap_or_default()),
    };
    respondents.into_iter().map(line).collect()
}

#[test]
fn a_point_or_a_reply_ticks_a_firm_off_and_the_reviewer_is_told_of_a_side_not_heard() {
    let office = with_firms();
    let list = RosterChange::CallList { market: name(MARKET), firms: vec![name("norvik"), name("Brimley")] };
    office.desk.change_roster(&office.reporter, list).unwrap();
    let work = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55, source=Norvik"]);
    call(&office, "2026-03-10", "Brimley", Reply::NoAnswer).unwrap();
    assert_eq!(round(&office.desk, "2026-03-10"), ["Brimley ()", "Norvik: deal at 55"]);
    work.ask(Request::Submit).unwrap();
    assert_eq!(work.view().cautions, ["No buyer heard in Copper premiums."]);

    call(&office, "2026-03-10", "Brimley", Reply::NoBusiness).unwrap();
    assert_eq!(round(&office.desk, "2026-03-10"), ["Brimley: no business", "Norvik: deal at 55"]);
    assert_eq!(work.view().cautions, [""; 0]);
    call(&office, "2026-03-10", "Brimley", Reply::CallAgain).unwrap();
    assert_eq!(work.view().cautions.len(), 1);
    assert_refused(call(&office, "2026-03-10", "Nobody", Reply::NoAnswer), "not a registered source");
}

#[test]
fn a_market_with_no_list_asks_its_regulars_and_a_traders_bid_is_a_buyers() {
    let office = with_firms();
    let work =
        Work::on(&office, COPPER, "2026-03-09").with(&["deal 55, source=Norvik", "bid 54, source=Vega"]);
    assert_eq!(office.desk.call_sheet(&name(MARKET), work.id.date).unwrap().one_sided(), None);
    work.published();
    assert_eq!(round(&office.desk, "2026-03-10"), ["Norvik (deal at 55)", "Vega (bid at 54)"]);
}

#[test]
fn owners_and_calls_reach_another_laptop_and_only_an_owner_or_an_editor_hands_over() {
    let office = with_firms();
    let hand_over = |by, to, back_up: Option<&str>| {
        let (prices, note) = (vec![COPPER.parse().unwrap()], "Ring early".into());
        office.desk.change_roster(
            by,
            RosterChange::HandOver { prices, reporter: name(to), back_up: back_up.map(name), note },
        )
    };
    hand_over(&office.reporter, "Rita", None).unwrap();
    assert_refused(hand_over(&office.reviewer, "Victor", None), "is with Rita");
    assert_refused(hand_over(&office.reporter, "Nobody", None), "Nobody on this desk");
    hand_over(&office.reporter, "Victor", Some("Rita")).unwrap();
    call(&office, "2026-03-10", "Vega", Reply::Unchanged).unwrap();

    let (laptop, _) = omars_laptop(&office);
    let owners = laptop.roster().unwrap().owners(&COPPER.parse().unwrap()).cloned().unwrap();
    assert_eq!(
        (owners.reporter, owners.back_up, owners.note.as_str()),
        (name("Victor"), Some(name("Rita")), "Ring early")
    );
    assert_eq!(round(&laptop, "2026-03-10"), ["Vega: unchanged"]);
    assert_eq!(laptop.verify(&Progress::default()).unwrap().faults, [""; 0]);
}

#[test]
fn an_answer_names_its_price_where_the_market_has_several() {
    let office = with_firms();
    let work = Work::on(&office, "MB-AL-0004", "2026-03-10").with(&["deal 205, source=Norvik"]);
    let rules = work.view().methodology;
    let sheet = office.desk.call_sheet(&name(rules.market()), work.id.date).unwrap();
    let gist = &sheet.respondents[0].answer.as_ref().unwrap().gist;
    assert!(
        gist.starts_with("deal at 205") && gist.ends_with(&format!("({})", rules.short_name())),
        "{gist}"
    );
}

#[test]
fn an_answer_in_another_unit_than_the_prices_says_which() {
    let office = with_firms();
    Work::on(&office, COPPER, "2026-03-10")
        .with(&["deal 48, unit=EUR/t, source=Norvik", "bid 54, source=Vega"]);
    assert_eq!(round(&office.desk, "2026-03-10"), ["Norvik: deal at 48 EUR/t", "Vega: bid at 54"]);
}
