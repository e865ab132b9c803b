//! A place, a measure or a product in other words.

use crate::support::*;

#[test]
fn the_base_location_is_known_in_any_of_its_names_and_with_any_delivery_term() {
    for place in [
        "CIF Shanghai",
        "c.i.f. shanghai",
        "Port of Shanghai",
        "Shanghai (bonded)",
        "上海",
        "CIF上海港",
        "Yangshan",
    ] {
        COPPER.screens(&[(&format!("deal 55, location={place}"), "retained")]);
    }
    for place in ["Ningbo", "CIF Busan", "Shanghai/Ningbo", "宁波港"] {
        COPPER.screens(&[(&format!("deal 55, location={place}"), "ineligible location")]);
    }
}

#[test]
fn smm_takes_any_warehouse_but_one_known_to_be_outside_shanghai() {
    SMM.screens(&[
        ("deal 55, location=Backyard", "retained"),
        ("deal 55, location=Shanghai Nanjing Road depot", "retained"),
        ("deal 55, location=CMST Wuxi", "ineligible location"),
        ("deal 55, location=广东仓库", "ineligible location"),
    ]);
}

#[test]
fn an_alloy_is_no_bar_to_a_differential_but_another_product_is() {
    Market::new("MB-AL-0382", "2026-03-06").with("carbon=3").screens(&[
        ("deal 10, grade=6063", "retained"),
        ("deal 10, grade=EN AW-6060", "retained"),
        ("deal 10, grade=AlSi7Mg", "retained"),
        ("deal 10, grade=extrusion billet", "retained"),
        ("deal 10, grade=P1020A", "ineligible grade"),
    ]);
}

#[test]
fn one_volume_in_tonnes_does_not_throw_out_the_deals_in_energy() {
    let gas = ["deal 27.55, volume=720 MWh", "deal 27.625, volume=2400 MWh", "deal 27.40, volume=1200 t"];
    // (27.55 x 720 + 27.625 x 2,400) / 3,120 = 27.6077.
    assert_eq!(VWAP.price(&gas), "27.61 vwap");
    assert_eq!(VWAP.with("unit=EUR/MWh").price(&[gas[0], gas[2], gas[2]]), "27.55 vwap");
}
