use pricedesk_core::intake::{chat, complete, shorthand};
use pricedesk_core::point::Quotation;

use crate::support::*;

const MORNING: &str = "2026-03-12T11:00";

/// Each line of `cases` is what is typed, `=>`, and its read-back or `?` and a part of the question.
#[track_caller]
fn check(code: &str, now: &str, cases: &str) {
    for (line, expected) in cases.lines().filter_map(|case| case.split_once("=>")) {
        let read = shorthand(line, &setting(code, now)).map(|understood| understood.read_back);
        match expected.trim().strip_prefix("? ") {
            Some(question) => assert_says(read.unwrap_err(), question),
            None => assert_eq!(read.as_deref(), Ok(expected.trim())),
        }
    }
}

#[test]
fn shorthand_is_read_back_in_words() {
    check(COPPER, MORNING, "
        sold 500t ER at 58 Trader A => Deal · premium of 58 USD/t · 500 t · ER · Trader A · now
        30 tonnes sold at 80,000 yuan => Deal · premium of 80,000 CNY/t · 30 t · now
        bid 54 2kt => Bid · premium of 54 USD/t · 2,000 t · now
        heard 39,000-39,500 => Heard · premium of 39,000–39,500 USD/t · now
        indicated 50-60 => Indication · premium of 50–60 USD/t · now
        offer $78/t indicative => Offer · premium of 78 USD/t · not firm · now
        5t sold between 94,000-95,000 => Deal · premium of 94,000–95,000 USD/t · 5 t · now
        indic discount of 10 to premium of 170 => Indication · discount of 10 to premium of 170 USD/t · now
        heard parity to 180 => Heard · parity to premium of 180 USD/t · now
        bid discount 10-20 => Bid · discount of 10–20 USD/t · now
        sold 200t at 310 incl 10 low carbon => Deal · premium of 310 USD/t · including 10 low-carbon · 200 t · now
        成交 500吨 升水60 => Deal · premium of 60 USD/t · 500 t · now
        成交500吨贴水20甲贸易商 => Deal · discount of 20 USD/t · 500 t · 甲贸易商 · now
        done 500@58 sxew confirmed phone => Deal · premium of 58 USD/t · 500 t · SX-EW · verified · by phone · now
        traded 58 from smelter c to Acme Metals => Deal · premium of 58 USD/t · seller Smelter C · buyer Acme Metals · now
        bid 54 Norvik cif Busan delivery 2 Apr => Bid · premium of 54 USD/t · brand Norvik · in Busan · delivery 2 April 2026 · now
        bid 54 source Shanghai Metals // was 52 => Bid · premium of 54 USD/t · Shanghai Metals · now · note: was 52");
}

#[test]
fn what_cannot_be_told_is_asked() {
    check(
        COPPER,
        MORNING,
        "
        200t at 310 incl 10 low carbon => ? is it a deal, a bid
        sold 500t => ? What is the price
        bid 54 500 => ? Which of
        sold 500t-58 => ? hyphen
        bid 54 -10 => ? hyphen
        heard 1390-95 => ? shortened
        sold 20 lots at 58 => ? lots
        not sold at 58 => ? not
        sold at 5S => ? 5S
        sold at 58 perhaps => ? perhaps
        sold at 58 Euro Metals => ? name
        sold at 58 Trader A Trader B => ? Is the source
        sold at 58 low carbon => ? How much",
    );
}

#[test]
fn a_products_name_is_not_a_price() {
    check(
        "ICIS-FAME-10",
        MORNING,
        "
        bid FAME -10 1400 => Bid · 1,400 USD/t · now
        bid FAME -10 => ? What is the price",
    );
    check(
        "ICIS-RME",
        MORNING,
        "
        bid FAME -10 => ? product
        bid +425 => ? outright
        bid 20 under gasoil => Bid · discount of 20 USD/t against ice-gasoil · now",
    );
    let line = "2kt RME gasoil +425 firm offer";
    let point = shorthand(line, &setting("ICIS-RME", MORNING)).unwrap().point;
    assert_eq!(
        (point.price, point.basis, point.typed),
        (range("425"), Some(Quotation::Premium), Some(line.into()))
    );
}

#[test]
fn the_time_is_now_only_while_the_session_is_under_way() {
    let times =
        |line, now| shorthand(line, &setting(COPPER, now)).map(|it| (it.point.time, it.point.received));
    assert_eq!(times("bid 54 09:30", MORNING), Ok((utc("2026-03-12T09:30"), None)));
    assert_eq!(times("bid 54 17:30", MORNING), Ok((utc("2026-03-11T17:30"), None)));
    assert_eq!(times("sold 54 yesterday 2pm", MORNING), Ok((utc("2026-03-11T14:00"), utc(MORNING))));
    assert_eq!(times("bid 54", "2026-03-13T04:00"), Ok((utc("2026-03-13T04:00"), None)));
    assert_eq!(times("bid 54 09:30", "2026-03-20T11:00"), Ok((utc("2026-03-12T09:30"), None)));
    for now in ["2026-03-13T04:01", "2026-03-11T15:00"] {
        assert_says(times("bid 54", now).unwrap_err(), "When was it?");
    }
}

#[test]
fn chat_lines_give_the_source_and_the_time() {
    let pasted = "[09:14] trader a: sold 500t at 58\r\n\n12/03/2026, 09:14 - Trader A: bid 54\n\
                  Trader A (9:14 AM): offer 60\n[09:15] Trader A: thanks";
    let mut lines = chat(pasted, &setting(COPPER, MORNING));
    assert!(lines.pop().unwrap().1.is_err());
    assert_eq!(lines.len(), 3);
    for (line, read) in lines {
        assert!(read.unwrap().read_back.ends_with("Trader A · 12 March 2026, 09:14 London"), "{line}");
    }
}

#[test]
fn a_name_is_completed_when_one_source_begins_so() {
    let sources = setting(COPPER, MORNING).sources;
    assert_eq!(complete("bid 54 sme", sources).as_deref(), Some("bid 54 Smelter C"));
    for line in ["bid 54 Trader", "bid 54 Smelter C", "bid 54 ", ""] {
        assert_eq!(complete(line, sources), None, "{line}");
    }
}
