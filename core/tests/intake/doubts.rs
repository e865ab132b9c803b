//! Cells that would give a wrong price if they were taken as they stand.

use rust_xlsxwriter::{Formula, Workbook};

use crate::received::*;
use crate::support::assert_says;

/// A series of one figure a day.
fn daily(figures: &str) -> File {
    let rows = figures.split(' ').zip(10..).map(|(figure, day)| format!("2026-03-{day},{figure}\n"));
    file(format!("date,price\n{}", rows.collect::<String>()))
}

#[test]
fn a_row_that_sums_those_above_is_no_deal() {
    let deals = |rows: &str| file(format!("Lot,Mark,Volume,Price\n{rows}")).set("kind", "deal");
    // 100 at 3 and 300 at 3.4 are 400 at 3.3.
    assert_eq!(deals("1,Ash,100,3\n2,Elm,300,3.4\n,,400,3.3\n").prices(), "3, 3.4");
    let by_group = "1,Ash,100,3\n2,Elm,300,3.4\n,,400,3.3\n3,Oak,50,5\n4,Fir,50,7\n,,100,6\n,,500,3.84\n";
    assert_eq!(deals(by_group).prices(), "3, 3.4, 5, 7");
    assert_eq!(deals("1,Ash,100,3\n2,Elm,300,3.4\n,,350,3.3\n").prices(), "3, 3.4, 3.3");
}

#[test]
fn a_row_that_may_be_a_total_is_asked_about() {
    for rows in
        ["Mark,Volume,Price\nAsh,100,3\nElm,100,3.4\n,200,3.5\n", "Volume,Price\n100,3\n300,3.4\n400,3.3\n"]
    {
        let deals = file(rows).set("kind", "deal");
        assert_says(deals.prices(), "Line 4: The row may be a total");
        assert_eq!(deals.with(|it| it.trust_figures = true).prices().split(", ").count(), 3);
    }
}

#[test]
fn a_total_at_the_top_or_with_its_days_date_is_asked_about() {
    let deals = |rows: &str| file(format!("Date,Mark,Volume,Price\n{rows}")).set("kind", "deal").prices();
    let day = |date| format!("{date},Ash,100,3\n{date},Elm,300,3.4\n");
    assert_says(deals(&format!(",,400,3.3\n{}", day("2026-03-02"))), "Line 2: The row may be a total");
    let days = ["2026-03-02", "2026-03-03"].map(|date| format!("{}{date},,400,3.3\n", day(date)));
    assert_says(deals(&days.concat()), "2 rows cannot be read");
    assert_eq!(deals(&format!("{}2026-03-02,,400,3.5\n", day("2026-03-02"))), "3, 3.4, 3.5");
}

#[test]
fn a_spreadsheets_error_is_a_bad_cell_in_any_column_that_is_read() {
    for error in ["#N/A", "#REF!", "#DIV/0!", "#WERT!", "Err:502", "#####"] {
        let deals = file(format!("kind,price,trade_id,other\ndeal,55,{error},\ndeal,56,T2,{error}\n"));
        assert_says(deals.prices(), "1 row cannot be read:\n  Line 2, column \"trade_id\"");
    }
    assert_eq!(daily("10 #N/A 12").series(), "2026-03-10 10, 2026-03-12 12");
    assert_says(daily("10 #REF! 12").series(), "Line 3");
}

#[test]
fn what_stands_in_for_a_trade_id_joins_no_deals() {
    let ids = |id: &str| {
        file(format!("kind,price,trade_id\ndeal,55,{id}\n"))
            .points(|it| format!("{:?}", it.trade_id.is_some()))
    };
    assert_eq!(["TBC", "0", "NA", "#7", "T0"].map(ids), ["false", "false", "false", "true", "true"]);
    assert_says(ids("1.23457E+11"), "rounded");
}

#[test]
fn a_formula_is_read_only_by_its_saved_value() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["Date", "Price"]).unwrap();
    sheet.write_column(1, 0, ["2026-03-02", "2026-03-03"]).unwrap();
    sheet.write(1, 1, Formula::new("=4+5").set_result("9")).unwrap();
    sheet.write(2, 1, Formula::new("=B2+1").set_result("10")).unwrap();
    assert_eq!(file(book.save_to_buffer().unwrap()).series(), "2026-03-02 9, 2026-03-03 10");

    let mut saved = zip::ZipArchive::new(std::io::Cursor::new(book.save_to_buffer().unwrap())).unwrap();
    let mut parts = Vec::new();
    for index in 0..saved.len() {
        let part = saved.by_index(index).unwrap();
        let name = part.name().unwrap().to_string();
        parts.push((name, std::io::read_to_string(part).unwrap().replace("<v>10</v>", "")));
    }
    let parts: Vec<_> = parts.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
    assert_says(file(zipped(&parts)).series(), "Line 3, column \"Price\" (\"=B2+1\"): The cell is a formula");
}

#[test]
fn two_stray_quotes_hide_no_rows() {
    for (first, second) in [("\"firm", "\"good"), ("\"firm", "good\""), ("\"firm", "5\" pipe")] {
        let deals = file(format!("kind,price,note\ndeal,55,{first}\ndeal,40,\ndeal,41,{second}\ndeal,56,\n"));
        assert_says(deals.prices(), "quotation mark opened on line 2");
    }
    assert_eq!(file("kind,price,note\ndeal,55,\"firm,\nthen not\"\ndeal,56,5\" pipe\n").prices(), "55, 56");
}

#[test]
fn a_zero_for_no_trade_is_never_averaged_in() {
    assert_says(
        daily("14200 0 14260").series(),
        "Line 3, column \"price\" (\"0\"): A price of 0 among prices near 14,230",
    );
    assert_says(daily("0 0 0 0 3.41").series(), "4 rows cannot be read");
    assert_eq!(daily("42.5 0").with(|it| it.trust_figures = true).series(), "2026-03-10 42.5, 2026-03-11 0");
    assert_says(daily("45 -999 46").series(), "may stand for a gap");
    assert_says(file("date,low,high\n2026-03-02,100,110\n2026-03-03,0,112\n").series(), "Line 3");
    let with_volumes = file("Date,Close,Volume\n2026-03-02,142,50\n2026-03-03,0,0\n2026-03-04,143,0\n");
    assert_eq!(with_volumes.series(), "2026-03-02 142, 2026-03-04 143");
    assert_says(file("kind,price\ndeal,3.4\ndeal,0\ndeal,3.5\n").prices(), "Line 3");
}

#[test]
fn a_zero_is_a_price_where_prices_go_near_it() {
    for figures in ["10 10 0 5", "40 0 41 -3", "0 0", "80 30 0 4 60"] {
        assert!(daily(figures).series().contains("2026-03-11 "), "{figures}");
    }
}

#[test]
fn a_slipped_decimal_point_is_asked_about_but_a_rally_is_not() {
    assert_says(
        daily("71.2 71.5 718 71.9").series(),
        "Line 4, column \"price\" (\"718\"): 718 is far out of scale",
    );
    assert_says(daily("7.12 71.5 71.8 71.9").series(), "Line 2");
    assert_says(daily("30 60 120 240 480 960").series(), "2026-03-15 960");
}

#[test]
fn eighths_are_read_or_asked_about() {
    assert_eq!(daily("450'2 452'6 451'0").series(), "2026-03-10 450.25, 2026-03-11 452.75, 2026-03-12 451");
    assert_says(daily("450-2").series(), "may be 450 and 2/8. If it is, give --eighths");
    assert_says(daily("5-4").series(), "--eighths");
    assert_eq!(
        daily("450-2 -3-4").with(|it| it.eighths = true).series(),
        "2026-03-10 450.25, 2026-03-11 −3.5"
    );
    assert_says(daily("1250-60").series(), "falls too far");
    assert_eq!(daily("62-55").series(), daily("55-62").series());
}

#[test]
fn a_name_given_once_holds_for_its_rows() {
    let named = |heading: &str| {
        let rows = "zz4,20260302,80\n,20260303,82\nzz5,20260302,90\n,20260303,92\n";
        file(format!("{heading},日期,收盘价\n{rows}")).only(heading, "zz4")
    };
    let both = "2026-03-02 80, 2026-03-03 82";
    assert_eq!(named("合约").series(), both);
    assert_says(named("Market").series(), "Line 3, column \"Market\": The blank may mean");
    assert_eq!(named("Market").with(|it| it.fill_down.push("market".into())).series(), both);
}

#[test]
fn a_minus_sign_is_read_wherever_it_is_put() {
    assert_eq!(daily("$12.50- '-3 4").series(), "2026-03-10 −12.5, 2026-03-11 −3, 2026-03-12 4");
    assert_eq!(file("Datum;Preis\n02.03.2026;1.212,50-\n").series(), "2026-03-02 −1,212.5");
}

#[test]
fn a_column_of_discounts_is_below_zero() {
    let prices = |heading: &str, cells: [&str; 2]| {
        let text = format!("kind,{heading}\ndeal,{}\ndeal,{}\n", cells[0], cells[1]);
        file(text).map("price", heading).prices().replace('−', "-")
    };
    assert_eq!(prices("Discount", ["5", "0"]), "-5, 0");
    assert_eq!(prices("Discount to LME", ["-5", "-7"]), "-5, -7");
    assert_eq!(prices("贴水", ["5", "升水7"]), "-5, 7");
    assert_eq!(prices("Premium/discount", ["5", "-7"]), "5, -7");
    assert_says(prices("Discount", ["5", "-7"]), "may be a premium");
}

#[test]
fn a_row_whose_note_calls_it_cancelled_is_asked_about() {
    for note in
        ["CANCELLED", "deal fell through pm", "prompt (cxl)", "washed out", "已取消", "取消", "deal is off"]
    {
        let deals =
            file(format!("kind,price,Remarks\ndeal,60,avoid Friday; error in email\ndeal,67,{note}\n"));
        assert_says(deals.prices(), "1 row cannot be read:\n  Line 3, column \"Remarks\"");
        assert_eq!(deals.with(|it| it.trust_figures = true).prices(), "60, 67");
    }
    for note in ["not cancelled - reconfirmed", "replaces cancelled order", "cancelled warrants"] {
        assert_eq!(file(format!("kind,price,Remarks\ndeal,67,{note}\n")).prices(), "67");
    }
}

#[test]
fn a_cancelled_row_is_named() {
    for (heading, stands, undone) in
        [("Status", "Done", "Cancelled"), ("Trade state", "", "VOID"), ("Cancelled", "N", "Y")]
    {
        let deals = file(format!("kind,price,{heading}\ndeal,60,{stands}\ndeal,67,{undone}\n"));
        assert_says(deals.prices(), &format!("1 row cannot be read:\n  Line 3, column \"{heading}\""));
    }
    assert_eq!(
        file("kind,price,Status\ndeal,60,Done\ndeal,67,Cancelled\n").only("Status", "Done").prices(),
        "60"
    );
}

#[test]
fn dates_that_may_begin_with_the_year_are_asked_about() {
    let series = file("Date,Price\n26/11/02,98\n26/11/03,99\n");
    assert_says(series.series(), "--year-first");
    assert_eq!(series.with(|it| it.year_first = true).series(), "2026-11-02 98, 2026-11-03 99");
    assert_eq!(file("Date,Price\n25/11/26,98\n26/11/26,99\n").series(), "2026-11-25 98, 2026-11-26 99");
}
