use pricedesk_core::Progress;
use pricedesk_core::intake::{self, BadRows, Observation, ReadOptions};

use crate::support::*;

fn series(file: &str, options: &ReadOptions) -> Vec<Observation> {
    accepted(intake::series(&table(file), options, &Progress::default()).unwrap())
}

fn on(date: &str, price: &str) -> Observation {
    Observation { date: day(date), price: range(price) }
}

#[test]
fn the_close_is_taken_unless_the_ends_are_mapped() {
    let file = "Date,Close,High,Low\n7-Jul-20,,,\n6-Jul-20,372.5,373,365\n";
    assert_eq!(series(file, &ReadOptions::default()), [on("2020-07-06", "372.5")]);
    let map = ["low", "high"].map(|end| (end.into(), end.into())).into();
    assert_eq!(series(file, &ReadOptions { map, ..ReadOptions::default() }), [on("2020-07-06", "365..373")]);
}

#[test]
fn the_rows_of_one_day_become_their_mean() {
    let file = "Datum;Strom [€/MWh]\n02.01.2024 00:00;10,5\n02.01.2024 01:00;-0,5\n01.01.2024 00:00;7\n";
    assert_eq!(series(file, &ReadOptions::default()), [on("2024-01-01", "7"), on("2024-01-02", "5")]);
}

#[test]
fn rates_read_alike_in_every_layout() {
    let read = |file| intake::rates(&table(file), &ReadOptions::default(), &Progress::default()).unwrap();
    for file in [
        "Date,USD,CYP,\n2026-04-13,1.125,N/A,\n",
        "Date, USD, \n13 April 2026, 1.1250, \n",
        "date,base,quote,rate\n2026-04-13,eur,usd,1.125\n",
        "date,pair,rate\n2026-04-13,EURUSD,1.125\n",
        "date,EUR/USD\n2026-04-13,1.125\n",
    ] {
        assert_eq!(accepted(read(file)), [("EUR/USD".parse().unwrap(), on("2026-04-13", "1.125"))], "{file}");
    }
    let zero = read("Date,USD,GBP\n2026-04-13,1.1,0\n").report.check(BadRows::Refuse);
    assert_says(zero.unwrap_err(), "column \"GBP\"");
}

#[test]
fn a_low_above_its_high_is_swapped_and_its_line_named() {
    let notes = |file| {
        let reading = intake::series(&table(file), &ReadOptions::default(), &Progress::default()).unwrap();
        reading.report.notes.join(" ")
    };
    for file in [
        "Date,Low,High\n2026-03-18,300,310\n2026-03-19,315,305\n",
        "Date,Price\n2026-03-18,300-310\n2026-03-19,315-305\n",
    ] {
        assert_eq!(series(file, &ReadOptions::default())[1], on("2026-03-19", "305..315"));
        assert!(notes(file).contains("The low is above the high on line 3,"), "{file}");
    }
    assert!(!notes("Date,Price\n2026-03-18,discount 10-20\n2026-03-19,-20 to -10\n").contains("swapped"));
}
