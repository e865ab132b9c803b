//! Rates as central banks publish them. The figures are invented.

use crate::received::*;
use crate::support::assert_says;

#[test]
fn a_rate_for_a_hundred_is_stored_for_one() {
    for text in [
        "date,base,quote,unit,rate\n2026-03-02,JPY,CNY,100,4.80\n",
        "date,pair,Nominal,rate\n2026-03-02,JPY/CNY,1000,48\n",
        "date,base,quote,rate\n2026-03-02,100 JPY,CNY,4.80\n",
        "date,base,quote,rate\n2026-03-02,JPY (100),CNY,4.80\n",
        "date,pair,unit,rate\n2026-03-02,JPY/CNY,100 JPY,4.80\n",
        "date,pair,rate\n2026-03-02,100JPY/CNY,4.80\n",
        "日期,100JPY/CNY\n2026-03-02,4.80\n",
    ] {
        assert_eq!(file(text).rates(), "JPY/CNY 0.048", "{text}");
    }
    let headed = file("date,pair,Rate per 100\n2026-03-02,JPY/CNY,4.80\n").map("rate", "Rate per 100");
    assert_eq!(headed.rates(), "JPY/CNY 0.048");
    assert_says(file("date,pair,unit,rate\n2026-03-02,JPY/CNY,0,4.80\n").rates(), "for 0 units");
}

#[test]
fn a_title_that_speaks_of_hundreds_is_asked_about() {
    let titled = file("Yuan per 100 units\n\ndate,pair,rate\n2026-03-02,USD/CNY,710\n");
    assert_says(titled.rates(), "--set per=100");
    assert_eq!(titled.set("per", "100").rates(), "USD/CNY 7.1");
}

#[test]
fn a_column_of_hundreds_under_any_heading_is_asked_about() {
    let lots = file("date,pair,lot,rate\n2026-03-02,JPY/CNY,100,4.8\n2026-03-02,USD/CNY,1,7.1\n");
    assert_says(lots.rates(), "--map per=");
    assert_eq!(lots.map("per", "lot").rates(), "JPY/CNY 0.048, USD/CNY 7.1");
}

#[test]
fn a_column_for_each_currency_may_be_priced_in_one_other() {
    let crowns = file("Datum|1 AUD|100 JPY\n02.03.2026|15,5|21,2\n");
    assert_says(crowns.rates(), "--set quote=");
    assert_eq!(crowns.set("quote", "CZK").rates(), "AUD/CZK 15.5, JPY/CZK 0.212");
}

#[test]
fn the_federal_reserves_codes_say_which_way_round_a_rate_is() {
    for (units, currencies) in
        [("Currency,Currency", "EUR,CNY"), ("Currency:_Per_EUR,Currency:_Per_USD", "USD,CNY")]
    {
        let text = format!(
            "Series Description,Euro-Area Euro,Chinese Yuan\nUnit:,{units}\nMultiplier:,1,1\nCurrency:,{currencies}\n\
             Unique Identifier: ,H10/H10/RXI$US_N.B.EU,H10/H10/RXI_N.B.CH\nTime Period,RXI$US_N.B.EU,RXI_N.B.CH\n\
             2026-03-02,1.25,7.1\n2026-03-03,ND,ND\n"
        );
        assert_eq!(file(text).rates(), "EUR/USD 1.25, USD/CNY 7.1");
    }
}

#[test]
fn a_terminals_close_is_the_rate() {
    let text = "Price,Close,High\nTicker,EURUSD=X,EURUSD=X\nDate,,\n2026-03-02,1.25,1.3\n";
    assert_eq!(file(text).rates(), "EUR/USD 1.25");
}

#[test]
fn a_rate_out_of_scale_with_its_own_pair_is_asked_about() {
    let text = "Date,USD,JPY\n2026-03-02,1.2,180\n2026-03-03,1.21,1.81\n2026-03-04,1.22,182\n";
    assert_says(file(text).rates(), "1 row cannot be read:\n  Line 3, column \"JPY\"");
}

#[test]
fn currencies_named_in_chinese_are_read_once_their_lot_is_known() {
    let rates = |row| file(format!("日期,美元,欧元,100日元\n2026-03-02,{row}\n")).set("quote", "CNY");
    let wanted = "USD/CNY 7.05, EUR/CNY 8.25, JPY/CNY 0.0461";
    assert_eq!(rates("7.05,8.25,4.61").rates(), wanted);
    assert_says(rates("705,825,4.61").rates(), "--set per=100");
    assert_eq!(rates("705,825,4.61").set("per", "100").rates(), wanted);
}
