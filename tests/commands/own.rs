//! A desk's own prices, calendars and tables.

use serde_json::json;

use crate::terminal::Terminal;

fn agency() -> Terminal {
    let terminal = Terminal::with_office();
    terminal.write(
        "prices.csv",
        "Name;Unit;Method;Days;City\nScrap E3;€/t;Range;Thursday;Hamburg\nWheat;USc/bu;VWAP;;Chicago\n",
    );
    assert!(terminal.run("--as editor price import prices.csv").contains("SCRAP-E3 and WHEAT"));
    terminal
}

#[test]
fn prices_come_from_a_table_with_their_pasts_and_one_editor_mends_a_slip() {
    let terminal = agency();
    terminal.write("bad.csv", "Name,Unit,City\nRebar,EUR/t,Milan\nBillet,euros,Atlantis\n");
    terminal.refuses("--as editor price import bad.csv", "Line 3, city: \"Atlantis\"");
    terminal.refuses("--desk office methodology show REBAR", "no price REBAR");
    terminal.run("--as editor price pasts own-pasts.csv");
    assert_eq!(terminal.json("history WHEAT")[0]["date"], "2025-04-08");

    let rules = terminal.run("--desk office methodology export SCRAP-E3");
    terminal.write("scrap.toml", &rules.replace("16:30", "15:00"));
    terminal.refuses("--as reporter price change scrap.toml", "Only an editor");
    terminal.run("--as editor price change scrap.toml");
    assert!(terminal.run("--desk office methodology show SCRAP-E3").contains("15:00 Hamburg"));
    terminal.run("--as editor price retire WHEAT");
    assert!(!terminal.run("--desk office prices").contains("WHEAT"));
    terminal.run("verify");
}

#[test]
fn calendars_are_imported_and_combined_and_a_session_is_moved() {
    let terminal = agency();
    terminal.write("port.csv", "2150-01-01\n2150-01-08\n");
    assert!(terminal.run("--as editor calendars import port port.csv").contains("2 holidays"));
    terminal.run("--as editor calendars combine both port japan");
    assert!(terminal.run("--desk office calendars show both").contains("2150-01-08"));
    terminal.refuses("--as editor calendars combine other port atlantis", "no calendar \"atlantis\"");

    // 1 January 2150 is a Thursday.
    terminal.run("--as editor session reschedule SCRAP-E3 2150-01-01 --to 2150-01-02 --reason 'New Year'");
    assert!(
        terminal
            .run("--as editor session close SCRAP-E3 2150-01-02 --at 12:00 --reason Eve")
            .contains("12:00 Hamburg")
    );
    terminal.run("--as editor price discontinue SCRAP-E3 --after 2150-01-10 --reason Illiquid");
    let dates = terminal.json("--desk office calendar SCRAP-E3 --from 2150-01-01 --to 2150-01-31");
    assert_eq!(dates, json!(["2150-01-02", "2150-01-08"]));
}

#[test]
fn a_shared_table_nets_a_point_back() {
    let terminal = agency();
    terminal.write("freight.csv", "Location,Freight (EUR/t)\nGdansk,12\n");
    terminal.run("--as editor tables import Baltic freight.csv --kind freight --price SCRAP-E3 --from 2026-01-01 --reason Brokers");
    terminal.write("deal.csv", "kind,price,time,location\ndeal,300,2026-03-25 10:00,Gdansk\n");
    terminal.run("--as reporter session import SCRAP-E3 2026-03-26 deal.csv");
    assert_eq!(terminal.json("session show SCRAP-E3 2026-03-26")["mid"], "312.00");
    terminal.run("--as editor tables end Baltic --from 2026-03-01 --reason Lapsed");
    assert_eq!(terminal.json("session show SCRAP-E3 2026-03-26")["mid"], "300.00");
    assert!(terminal.run("tables list").contains("Gdansk +12 EUR/t"));

    terminal.run("--as editor person add compliance --role read-only");
    terminal.refuses("--as compliance session submit SCRAP-E3 2026-03-26", "read-only");
}
