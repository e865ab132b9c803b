//! Each unit against a figure worked out from its definition by other means.

use pricedesk_core::values::{Measure, Rates, Unit, Vocabulary};
use rust_decimal::dec;

use super::*;

#[test]
fn every_measure_has_its_defined_size() {
    let office = agency();
    let mut wheat = held(&office, WHEAT);
    wheat.density = Some(dec!(0.8));
    // One dollar for the second measure is so many for the first.
    let sizes = [
        ("st", "lb", "2000"),
        ("lt", "lb", "2240"),
        ("cwt", "lb", "100"),
        ("lb", "kg", "0.45359237"),
        ("t", "kg", "1000"),
        // 480 grains, of which 7,000 make a pound.
        ("ozt", "lb", "0.068571428571"),
        ("bu", "kg", "27.2155422"),
        ("lot", "lb", "300000"),
        // 231 cubic inches of 2.54 cm.
        ("gal", "l", "3.785411784"),
        ("bbl", "gal", "42"),
        ("m3", "kg", "800"),
        // A million times 4.1868 J, for 453.59237 g, by 5/9 of a kelvin.
        ("MMBtu", "GJ", "1.05505585262"),
        ("MMBtu", "therm", "10"),
        ("MWh", "GJ", "3.6"),
        ("GWh", "MWh", "1000"),
    ];
    let per = |measure: &str| format!("USD/{measure}").parse::<Unit>().unwrap();
    for (measure, other, size) in sizes {
        let converted =
            Rates::default().convert_by(range("1"), per(other), per(measure), wheat.equivalents());
        assert_eq!(converted.unwrap().rounded(12), range(size), "{measure} in {other}");
    }
    let tested =
        |measure: &Measure| sizes.iter().any(|(one, other, _)| [*one, *other].contains(&measure.key()));
    assert_eq!(
        Vec::from_iter(Measure::EVERY.iter().filter(|measure| !tested(measure))),
        [&Measure::DryTonne]
    );
}

/// A VWAP of one deal in each row of `price,volume`.
fn vwap(unit: &str, rows: &[&str]) -> (String, Vec<String>) {
    let office = Office::at(MONDAY);
    let prices = rules_of(&office, &format!("Name,Unit,Method,City\nOurs,{unit},VWAP,London\n")).unwrap();
    office.desk.create_prices(&office.editor, prices).unwrap();
    let work = Work::on(&office, "OURS", "2026-03-23");
    let rows: String = rows.iter().map(|row| format!("deal,08:00,{row}\n")).collect();
    office.import(&work.id, &format!("kind,time,price,volume\n{rows}")).unwrap();
    (
        work.view().assessment.price.range().map(|price| price.trimmed().to_string()).unwrap_or_default(),
        work.fates(),
    )
}

#[test]
fn pence_are_not_pounds() {
    for spelling in [
        "85 GBp/therm",
        "85p/therm",
        "85 p/th",
        "85 pence per therm",
        "GBX 85/therm",
        "0.85 GBP/therm",
        "£8.50/MMBtu",
    ] {
        assert_eq!(vwap("GBp/therm", &[&format!("{spelling},1000")]).0, "85", "{spelling}");
    }
}

#[test]
fn a_ton_is_the_kind_that_the_price_deals_in() {
    // 100 short tons at 400 and 100 at 410. The second is 90.718474 t, at 410 / 0.90718474 dollars a tonne.
    assert_eq!(vwap("USD/st", &["$400/ton,100 tons", "451.947637 USD/t,90.718474 t"]).0, "405");
    assert_eq!(vwap("USD/t", &["$400/ton,100 tons", "410,100"]).0, "405");
}

#[test]
fn a_dry_tonne_has_no_wet_price_but_a_cargo_counts_as_named() {
    let (price, fates) = vwap("USD/dmt", &["100,170 kt", "104 USD/dmt,170000 dmt", "95 USD/t,170000"]);
    assert_eq!((price.as_str(), fates[2].as_str()), ("102", "ineligible no-rate"));
}

#[test]
fn lots_count_at_the_prices_own_size() {
    let office = agency();
    let wheat = Work::on(&office, WHEAT, "2026-03-23");
    office.import(&wheat.id, "kind,time,price,volume\ndeal,03:00,600,3 lots\ndeal,03:00,604,5000\n").unwrap();
    // (600 × 15,000 + 604 × 5,000) / 20,000.
    assert_eq!(wheat.view().assessment.price.range(), Some(range("601")));
    office.import(&wheat.id, "kind,time,price,Volume (lots)\ndeal,03:00,603,4\n").unwrap();
    assert_eq!(wheat.view().assessment.price.range(), Some(range("602")));
    assert_eq!(vwap("USD/t", &["400,3 lots"]).1, ["ineligible no-rate"]);
    assert_refused(
        amend(&office, SCRAP, |rules| rules.lot = pricedesk_core::intake::volume("10 MWh").ok()),
        "\"lot\" must",
    );
}
