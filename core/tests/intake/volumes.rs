//! A volume that is given without a unit.

use pricedesk_core::values::Measure::{self, MegawattHour, Tonne};

use crate::support::*;

fn measures(file: &str, code: &str) -> Vec<Measure> {
    points(file, code).iter().map(|point| point.volume.unwrap().unit).collect()
}

#[test]
fn it_is_in_the_measure_of_its_price_or_of_the_other_rows() {
    assert_eq!(measures("kind,price,volume\ndeal,27.4 EUR/MWh,1200\n", GENERIC), [MegawattHour]);
    assert_eq!(
        measures("kind,price,volume\ndeal,27.4,1200\ndeal,27.5,720 MWh\n", GENERIC),
        [MegawattHour; 2]
    );
    assert_eq!(measures("kind,price,volume\ndeal,27.4,1200\ndeal,27.5,720 kg\n", GENERIC)[0], Tonne);
    assert_eq!(measures("time,kind,price,volume\n09:00,deal,2.5c/lb,500\n", COPPER), [Tonne]);
}
