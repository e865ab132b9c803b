use pricedesk_core::intake::{self, Form};
use pricedesk_core::point::{Field, Point};
use rust_decimal::dec;

use crate::support::*;

#[test]
fn a_form_gives_back_the_point_it_was_filled_from() {
    let file = "time,received,until,kind,price,unit,basis,volume,volume_unit,source,buyer,seller,trade_id,channel,\
                verified,firm,flags,grade,brand,location,delivery,payment,carbon,assurance,lme_listed,passport,\
                low_carbon,adjustment,note\n\
                2026-10-25T00:30Z,2026-10-25T01:30:05.25Z,2026-10-26,bid,-1250 to 1.125,USc/lb,outright,1000-2000,m3,\
                A,B,C,T1,im,yes,no,sleeve side-terms,ER,Norvik,Busan,2026-11-02,cash,3.125,commitment,no,third-party,\
                ,-3,Freight\n";
    let full = points(file, DIFFERENTIAL).remove(0);
    let whole = Point { low_carbon: Some(full.price), unit: rules(DIFFERENTIAL).unit, ..full.clone() };
    for point in [full, whole] {
        let read = Form::of(&point, rules(DIFFERENTIAL)).read(rules(DIFFERENTIAL), day("2026-11-06"));
        assert_eq!(*read.unwrap().point, point);
    }
}

#[test]
fn every_wrong_value_is_marked_on_its_field() {
    let typed =
        [(Field::Price, "5S"), (Field::Time, "09:30"), (Field::Volume, "-1"), (Field::Adjustment, "3")];
    let form = Form(typed.map(|(field, text)| (field, text.into())).into());
    let wrong: Vec<_> = form.read(rules(COPPER), day("2026-03-17")).unwrap_err().into_keys().collect();
    assert_eq!(wrong, [Field::Kind, Field::Price, Field::Volume, Field::Note]);
}

#[test]
fn half_a_range_is_not_a_negative_price() {
    let form = Form([(Field::Kind, "bid".into()), (Field::Price, "55-".into())].into());
    assert!(form.read(rules(GENERIC), day("2026-03-17")).unwrap_err().contains_key(&Field::Price));
}

#[test]
fn single_values_are_read_only_one_way() {
    for (text, expected) in [
        ("55-62", "55..62"),
        ("62..55", "55..62"),
        ("-10 to 170", "-10..170"),
        ("−20..-10", "-20..-10"),
        ("1,250–1,300", "1250..1300"),
    ] {
        assert_eq!(intake::price(text), Ok(range(expected)));
    }
    assert_eq!(intake::number(" 55.50 "), Ok(dec!(55.5)));
    for text in ["", "55,5", "1e5", "55-62", "€5", "1,25,0"] {
        assert!(intake::number(text).is_err(), "{text}");
    }
    assert_eq!(intake::date("17/03/2026"), Ok(day("2026-03-17")));
    assert_says(intake::date("03/04/2026").unwrap_err(), "3 April 2026 or 4 March 2026");
}
