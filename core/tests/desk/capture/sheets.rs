use pricedesk_core::desk::Request;
use pricedesk_core::point::Answer;

use super::*;

const RUN: &str = "Vega Brokers: closing run,,,,\n12 Mar 2026 10:30,,,,\n,,,,\nProduct,Bid,Offer,Last trade,Qty (t)\n\
                   FAME 0,1295,1310,1302,1000\nFAME -10,1340,-,0,\nUCOME,1440,,,2000\nHVO,2100,2150,,\n";

#[test]
fn a_brokers_sheet_feeds_each_price_and_one_undo_takes_it_all_back() {
    let office = office();
    let capturing = Capturing::new(&office, None, RUN);
    let wanted = [
        "FAME0 bid 1295 -",
        "FAME0 offer 1310 -",
        "FAME0 deal 1302 1000",
        "FAME-10 bid 1340 -",
        "UCOME bid 1440 2000",
    ];
    assert_eq!(
        capturing.points(),
        wanted.map(|point| format!("ICIS-{} Vega Brokers", point.replacen(' ', " 12 10:30 ", 1)))
    );
    assert_eq!(capturing.enter().added.len(), 3);
    assert_eq!(capturing.enter().known, 5);
    office.desk.act(&office.reporter, &session("ICIS-UCOME", "2026-03-12"), Request::Undo).unwrap();
    assert!(office.view(&session("ICIS-FAME0", "2026-03-12")).session.sheet.entries.is_empty());
}

#[test]
fn a_sheet_with_a_product_column_keeps_each_rows_own_terms() {
    let sheet = "time,product,location,type,price,qty,source\n\
                 2026-03-11 09:00,billet,Italy,sold,520,100,brimley\n2026-03-12 09:30,P1020,Spain,bid,370,,Norvik\n";
    let wanted = [
        "MB-AL-0300 11 09:00 deal 520 100 Brimley Metals Ltd",
        "MB-AL-0319 12 09:30 bid 370 - Norvik Mining AS",
    ];
    assert_eq!(Capturing::new(&office(), None, sheet).points(), wanted);
}

#[test]
fn a_senders_own_name_for_a_price_is_asked_once_and_holds_for_that_sender_alone() {
    let (office, sheet) =
        (office(), |firm| format!("{firm}\nProduct,Bid,Offer\nRME,1385,\nRapsol,1386,1399\nGlyx,500,\n"));
    let mut first = Capturing::new(&office, Some("ICIS-RME"), sheet("Vega Brokers"));
    first.answer("RME, fob NWE");
    first.answer("No point");
    assert_eq!(first.enter().added.into_values().collect::<Vec<_>>(), [3]);
    assert_eq!(Capturing::new(&office, None, sheet("Vega Brokers")).points().len(), 3);
    let chat = Capturing::new(&office, None, "[10:00] Vega Brokers: rapsol sold 1kt at 1390");
    assert_eq!(chat.points(), ["ICIS-RME 12 10:00 deal 1390 1000 Vega Brokers"]);
    assert_eq!(Capturing::new(&office, None, sheet("Norvik")).read().asked().len(), 2);
}

#[test]
fn a_cell_that_is_no_price_is_named() {
    let office = office();
    let refusal = Capturing::new(&office, None, "Product,Bid,Offer\nRME,1385,14OO\nPME,1200,1210\n")
        .read()
        .check(BadRows::Refuse);
    assert!(refusal.unwrap_err().cause().contains("Line 2, column \"Offer\""));
}

#[test]
fn an_import_gives_firms_their_registered_names() {
    let (office, id) = (office(), session(COPPER, "2026-03-12"));
    office.import(&id, "time,kind,price,source,buyer\n09:00,deal,58,Ana Voss,norvik\n").unwrap();
    let point = &office.view(&id).session.sheet.entries[0].point;
    assert_eq!(
        [&point.source, &point.buyer],
        [&Some(name("Brimley Metals Ltd")), &Some(name("Norvik Mining AS"))]
    );
}

#[test]
fn a_products_row_is_no_total_even_if_its_quantity_is_a_sum() {
    let sheet = "Product,Bid,Offer,Qty (t)\nRME,1385,1400,1000\nPME,1200,1210,1000\nUCOME,1440,,2000\n";
    assert_eq!(Capturing::new(&office(), None, sheet).points()[4], "ICIS-UCOME 12 11:00 bid 1440 2000 -");
}

#[test]
fn a_title_or_a_footer_gives_the_unit_and_says_that_quotes_are_not_firm() {
    let (office, rows) = (office(), "Product,Bid,Offer\nRME,1181,1197\nUCOME,1270,1290\n");
    for sheet in [
        format!("Vega Brokers - indicative prices only - not firm,,\n{rows}All prices in EUR/t,,\n"),
        format!(
            "Vega Brokers (€/mt),,\n{rows},,\nThese levels are non-binding and may change at any time,,\n"
        ),
        format!(
            "From: Vega Brokers\nSubject: run\n\nPrices in euros, indicative only.\n\n{}",
            rows.replace(',', "\t")
        ),
    ] {
        let capture = Capturing::new(&office, None, &sheet).read();
        let terms = |(_, found): (_, &pricedesk_core::intake::Found)| (found.point.unit, found.point.firm);
        let wanted = ("EUR/t".parse().ok(), Some(Answer::No));
        assert_eq!(capture.found().map(terms).collect::<Vec<_>>(), [wanted; 4], "{sheet}");
    }
    let read = |footer| Capturing::new(&office, None, format!("{rows}{footer},,\n")).read();
    assert!(
        read("Gasoil 610 EUR/t").found().all(|(_, found)| found.is_ready() && found.point.unit.is_none())
    );
    assert!(read("UCOME in EUR/t").check(BadRows::Skip).is_err());
    assert!(read("USD/t except UCOME in EUR/t").check(BadRows::Skip).is_err());
}

#[test]
fn a_last_trade_from_before_the_session_gives_no_deal() {
    let sheet = "Vega Brokers,,,\n12 Mar 2026 10:30,,,\nProduct,Bid,Last,Last trade date\n\
        RME,1381,1340,13/01/2026\nUCOME,1470,1482,12/03/2026\n";
    let wanted = ["RME 12 10:30 bid 1381", "UCOME 12 10:30 bid 1470", "UCOME 12 10:30 deal 1482"];
    let office = office();
    let capturing = Capturing::new(&office, None, sheet);
    assert_eq!(capturing.points(), wanted.map(|point| format!("ICIS-{point} - Vega Brokers")));
    assert!(capturing.read().unread()[0].contains("dated \"13/01/2026\""));
}
