//! Headings and dates as publishers and terminals lay them out. The figures are invented.

use crate::received::*;
use crate::support::assert_says;

const MONTHLY_PRICES: &str = "\
Commodity price data,,,
monthly prices in nominal US dollars,,,
Updated on April 02 2026,,,
,\"Crude oil, average\",Copper,Gold
,($/bbl),($/mt),($/troy oz)
,CRUDE_PETRO,COPPER,GOLD
1960M01,1.6,715,…
1960M02,1.7,728,35
";

#[test]
fn a_column_goes_by_any_line_of_its_heading() {
    assert_eq!(file(MONTHLY_PRICES).map("price", "Copper").series(), "1960-01-01 715, 1960-02-01 728");
    assert_eq!(file(MONTHLY_PRICES).map("price", "gold").series(), "1960-02-01 35");
    for name in ["Crude oil, average", "CRUDE_PETRO"] {
        assert_eq!(file(MONTHLY_PRICES).map("price", name).series(), "1960-01-01 1.6, 1960-02-01 1.7");
    }
    assert_says(file(MONTHLY_PRICES).series(), "Which column holds the price?");
}

#[test]
fn a_heading_over_a_group_names_each_of_its_columns() {
    let lots = || file("Lot,Asking,,Closing,\n,Amount,Weight,Amount,Weight\n1,4,10,3.2,20\n2,5,10,3.4,20\n");
    let lots = |name| lots().set("kind", "deal").map("volume", "Closing weight").map("price", name).prices();
    assert_eq!(lots("Closing Amount"), "3.2, 3.4");
    assert_says(lots("Amount"), "could be any of the columns");
}

#[test]
fn terminals_exports_need_no_options() {
    for text in [
        "Price,Close,High,Low\nTicker,ZZ=F,ZZ=F,ZZ=F\nDate,,,\n2026-03-02,4.5,4.7,4.4\n2026-03-03,4.6,4.7,4.4\n",
        "Date,Open,Close,Adj Close,Volume\n2026-03-02,4,4.5,4.4,9\n2026-03-03,4,4.6,4.4,9\n2026-03-04,null,null,null,null\n",
        "Security,ZZ1 Comdty\nStart Date,2026-03-01\nEnd Date,2026-03-04\nPeriod,D\nCurrency,USD\n,\n\
         Date,PX_LAST\n2026-03-04,#N/A N/A\n2026-03-03,4.6\n2026-03-02,4.5\n",
        ",ZZ1 Comdty\n,Last Price\nDates,PX_LAST\n2026-03-02,4.5\n2026-03-03,4.6\n",
        "observation_date,ZZCOPPER\n2026-03-02,4.5\n2026-03-03,4.6\n2026-03-04,.\n",
    ] {
        assert_eq!(file(text).series(), "2026-03-02 4.5, 2026-03-03 4.6", "{text}");
    }
}

#[test]
fn a_month_is_its_first_day_unless_it_may_be_a_day() {
    let months = |first: &str, second: &str| file(format!("Date,Price\n{first},5\n{second},6\n")).series();
    for (first, second) in [
        ("2024M01", "2024M02"),
        ("Jan 2024", "February 2024"),
        ("Jan-24", "Feb-24"),
        ("01/2024", "2024-02"),
        ("202401", "202402"),
        ("2024年1月", "2024年2月"),
    ] {
        assert_eq!(months(first, second), "2024-01-01 5, 2024-02-01 6", "{first}");
    }
    assert_says(months("Mar-24", "Mar-25"), "\"Mar-24\" is not a date");
}

#[test]
fn dates_across_the_page_are_read_down_it() {
    let across =
        || file("Commodity,Unit,Jan 2024,Feb 2024,Average\nCopper,$/t,834,832,833\nZinc,$/t,252,236,244\n");
    let zinc = "2024-01-01 252, 2024-02-01 236";
    assert_eq!(across().map("price", "Zinc").series(), zinc);
    assert_eq!(across().only("Commodity", "zinc").series(), zinc);
    assert_says(across().only("Commodity", "Lead").series(), "does not pick one row");
    assert_eq!(file("Date,2024-01-01,2024-02-01\nPrice,252,236\n").series(), zinc);
    let as_written = across().with(|it| it.headings = "1-1".parse().ok());
    assert_eq!(as_written.set("kind", "bid").map("price", "Feb 2024").prices(), "832, 236");
}

#[test]
fn the_user_can_name_the_heading_row() {
    let two_tables = || file("Date,Price,Volume\n2026-03-02,1,1\n\nTag,Wert\n2026-03-02,7\n2026-03-03,8\n");
    let from = |line: &str| two_tables().with(|it| it.headings = line.parse().ok());
    assert_eq!(from("4").series(), "2026-03-02 7, 2026-03-03 8");
    assert_eq!(from("none").table().unwrap().headings()[0], "Column 1");
    assert_says(from("3").series(), "nothing on line 3");
    assert_says(from("4-99").series(), "from 1 to 12 lines");
}
