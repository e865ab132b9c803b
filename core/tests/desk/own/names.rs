//! Typed lines that call a desk's own price by the words of its name.

use pricedesk_core::intake::{Choices, Reader};

use super::*;

const PRICES: &str = "Code,Name,Unit,Method,Days,City
OUR-MEAL,\"Rapeseed meal, fob Hamburg\",EUR/t,Range,daily,Hamburg
OUR-CAKE,\"Rapeseed cake, fob Hamburg\",EUR/t,Range,daily,Hamburg
OUR-OIL,Rapeseed oil,EUR/t,Range,daily,Hamburg
OUR-FEED,Feed wheat,EUR/t,Range,daily,Hamburg
OUR-COIL,Hot rolled coil,EUR/t,Range,daily,Hamburg
OUR-ORE,Iron ore fines,USD/t,Range,daily,Hamburg
OUR-GASOIL,Gasoil barges,USD/t,Range,daily,Hamburg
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
        (Some("OUR-MEAL"), "rapeseed meal traded 298", Some("OUR-MEAL")),
        (Some("OUR-MEAL"), "meal traded 298", Some("OUR-MEAL")),
        (Some("OUR-OIL"), "rapeseed oil traded 1080", Some("OUR-OIL")),
        (Some("OUR-FEED"), "Feed Wheat traded 190", Some("OUR-FEED")),
        (Some("OUR-COIL"), "hot rolled sold at 610", Some("OUR-COIL")),
        (Some("OUR-ORE"), "iron ore traded 104", Some("OUR-ORE")),
        (Some("OUR-GASOIL"), "gasoil traded 700", Some("OUR-GASOIL")),
        (None, "rapeseed meal traded 298", Some("OUR-MEAL")),
        (None, "rapeseed cake traded 310", Some("OUR-CAKE")),
        (None, "hot rolled coil traded 610", Some("OUR-COIL")),
        (None, "meal traded 298", None),
        (Some("OUR-MEAL"), "rapeseed cake bid 310", None),
        (Some("OUR-MEAL"), "rapeseed oil bid 1080", None),
        (Some("OUR-MEAL"), "sunflower meal bid 250", None),
        (Some("OUR-MEAL"), "Sunflower meal traded 250", None),
        (Some("OUR-FEED"), "feed barley bid 170", None),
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
