//! The demo's day.

use std::collections::BTreeSet;

use pricedesk_core::demo;
use pricedesk_core::values::{Clock, Instant};

use super::*;

#[test]
fn it_opens_on_about_twenty_prices_in_every_state_whatever_the_day() {
    let folder = tempfile::tempdir().unwrap();
    // One file, opened on a Sunday, the next evening, Boxing Day, and before dawn weeks later.
    for now in
        ["2026-12-20T13:00:00Z", "2026-12-21T19:30:00Z", "2026-12-26T08:00:00Z", "2027-02-04T00:20:00Z"]
    {
        let now: Instant = now.parse().unwrap();
        let desk = demo::open(&folder.path().join("demo"), Clock::new(move || now)).unwrap();
        let board = desk.current_board(now.date_naive()).unwrap();
        let (lines, count) =
            (in_brief(&board), |state| board.iter().filter(|it| it.state_key() == state).count());
        let prices: BTreeSet<_> = board.iter().map(|listing| &listing.id.code).collect();
        assert!(prices.len() == 19 && board.len() <= 30, "{now}: {lines:#?}");
        for state in ["draft", "in-review", "approved", "signed-off", "published", "provisional", "withheld"]
        {
            assert!(count(state) > 0, "{now}: nothing is {state} in {lines:#?}");
        }
        assert_eq!(count("missed"), 1, "{now}: {lines:#?}");
        assert_eq!(board.iter().filter(|listing| listing.summary.returned).count(), 1, "{now}: {lines:#?}");

        let rme = board.iter().find(|listing| listing.id.code.as_str() == "ICIS-RME").unwrap();
        let calls = desk.call_sheet(&name("European biodiesel"), rme.id.date).unwrap();
        assert!((1..calls.respondents.len()).contains(&calls.answered()), "{now}: {calls:#?}");
    }
}
