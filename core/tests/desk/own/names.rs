//! Typed lines that call a desk's own price by the words of its name.

use pricedesk_core::intake::{Choices, Reader};

use super::*;

const PRICES: &str = "Code,Name,Unit,Method,Days,City
MEAL,\"Rapeseed meal, fob Hamburg\",EUR/t,Range,daily,Hamburg
CAKE,\"Rapeseed cake, fob Hamburg\",EUR/t,Range,daily,Hamburg
OIL,Rapeseed oil,EUR/t,Range,daily,Hamburg
FEED,Feed wheat,EUR/t,Range,daily,Hamburg
COIL,Hot rolled coil,EUR/t,Range,daily,Hamburg
ORE,Iron ore fines,USD/t,Range,daily,Hamburg
GASOIL,Gasoil barges,USD/t,Range,daily,Hamburg
";

/// The board's reader, or that of one price's session.
fn reader(office: &Office, home: Option<&str>) -> Reader {
    match home {
        Some(code) => office.desk.reader_in(&session(code, "2026-03-23")).unwrap(),
        None => office.desk.reader("2026-03-23".parse().unwrap()).unwrap(),
    }
}

#[test]
fn everyday_words_of_a_name_are_its_product_and_no_other() {
    let office = Office::at(MONDAY);
    office.desk.create_prices(&office.editor, rules_of(&office, PRICES).unwrap()).unwrap();
    for (home, line, price) in [
        (Some("MEAL"), "rapeseed meal traded 298", Some("MEAL")),
        (Some("MEAL"), "meal traded 298", Some("MEAL")),
        (Some("OIL"), "rapeseed oil traded 1080", Some("OIL")),
        (Some("FEED"), "Feed Wheat traded 190", Some("FEED")),
        (Some("COIL"), "hot rolled sold at 610", Some("COIL")),
        (Some("ORE"), "iron ore traded 104", Some("ORE")),
        (Some("GASOIL"), "gasoil traded 700", Some("GASOIL")),
        (None, "rapeseed meal traded 298", Some("MEAL")),
        (None, "rapeseed cake traded 310", Some("CAKE")),
        (None, "hot rolled coil traded 610", Some("COIL")),
        (None, "meal traded 298", None),
        (Some("MEAL"), "rapeseed cake bid 310", None),
        (Some("MEAL"), "rapeseed oil bid 1080", None),
        (Some("MEAL"), "sunflower meal bid 250", None),
        (Some("MEAL"), "Sunflower meal traded 250", None),
        (Some("FEED"), "feed barley bid 170", None),
    ] {
        let read = reader(&office, home).read(line, &Choices::default());
        let found = read.ready().ok().map(|all| all[0]);
        let read_as = found.map(|found| found.session.as_ref().unwrap().0.code.as_str());
        assert_eq!(read_as, price, "{line}: {:?}", read.found[0].outcome);
        assert!(
            found.is_none_or(|found| found.point.source.is_none() && found.point.note.is_none()),
            "{line}"
        );
    }
}
