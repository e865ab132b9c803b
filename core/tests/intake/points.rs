use pricedesk_core::Progress;
use pricedesk_core::intake::{self, BadRows, DateOrder, DecimalMark, Original, Question, ReadOptions, Table};
use pricedesk_core::point::{Flag, Kind, Quotation};
use pricedesk_core::values::{Measure, Name};

use crate::support::*;

fn prices(text: &str) -> Vec<String> {
    points(text, GENERIC).iter().map(|point| point.price.to_string()).collect()
}

#[test]
fn a_reporters_own_sheet_reads_as_a_clean_file_does() {
    let clean = "time,kind,price,volume,source\n\
                 2026-03-17 08:15,deal,55.5,500,Société A\n2026-03-17 15:30,bid,-5,1000,Trader B\n";
    let sheets = [
        "Premiums, March\n\nDate\tTime\tType\tPremium ($/t)\tQty (kt)\tCompany\n\
         3/17/2026\t8:15 AM\tSOLD\t$55.50\t500 mt\tSocie\u{301}te\u{301}\u{a0}A\n\
         3/17/2026\t3:30 PM\tBid.\t($5.00)\t1\tTrader B\n\t\tTotal\t\t1,500\nNote: all cif\n",
        "sep=;\nZeit;Art;Preis;Menge;Quelle\n;;USD/t;t;\n\
         17.03.2026 08:15;Deal;55,5;500;Société A\n17.03.2026 15:30;Gebot;−5;1.000;Trader B\n;;;;\n",
        "时间,类型,价格,数量（吨）,来源\n2026年3月17日 8时15分,成交,升水５５.５,500,Société A\n\
         2026年3月17日 下午3:30,买盘,贴水5,0.1万吨,Trader B\n",
        "time,kind,price,volume,source\n46098.34375,deal,5.55E+01,500,Société A\n15:30,bid,-5,1 000,Trader B\n",
    ];
    for sheet in sheets {
        assert_eq!(points(sheet, COPPER), points(clean, COPPER), "{sheet}");
    }
}

#[test]
fn a_bad_row_is_named_by_its_true_line() {
    let file = "kind,price,note\r\n\r\ndeal,55,\"two\r\nlines\"\r\n\r\ndeal,5S,\r\ndeal,57,\r\n";
    assert_says(refusal(file, GENERIC), "Line 6, column \"price\": \"5S\" is not a number.");
    let reading = reading(file, GENERIC);
    assert_eq!(reading.report.check(BadRows::Skip), Ok(()));
    assert_eq!(reading.lines, [3, 7]);
    assert_eq!(reading.rows[1].row, Some(3));
}

#[test]
fn a_corrected_cell_is_read_and_reported() {
    let mut table = table("kind,price\ndeal,5S\n");
    table.correct(2, 1, "55");
    let reading = read(&table, GENERIC, &ReadOptions::default()).unwrap();
    assert_says(reading.report.notes.join(" "), "corrected from \"5S\" to \"55\"");
    assert_eq!(accepted(reading)[0].point.price, range("55"));
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    for (file, cause) in [
        ("kind,price,volume\ndeal,1,250,500\n", "more cells than"),
        ("kind,price,volume,source\ndeal,1,250,500,\ndeal,55,100,\n", "more cells than"),
        ("kind,price\ndeal,-20-10\n", "minus sign or a range"),
        ("kind,price\ndeal,500t\n", "is a volume"),
        ("kind,price\ndeal,1000000000000\n", "12 digits"),
        ("kind,price,volume\ndeal,55,0\n", "above zero"),
        ("kind,price,unit\ndeal,€55,USD/t\n", "different units"),
        ("kind,price\ndeal,55\ndeal,\n", "price is missing"),
        ("kind,price,decision\ndeal,55,exclude\n", "rationale"),
        ("price\n55\n", "--set kind="),
        ("kind,price,price\ndeal,55,56\n", "Which of the columns"),
        ("kind,price (USD/oz)\ndeal,55\n", "--map price="),
        ("kind,价格(万元/吨)\ndeal,8\n", "--map price="),
        ("kind,price\n", "no rows"),
    ] {
        assert_says(refusal(file, GENERIC), cause);
    }
    assert_says(refusal("kind,price\ndeal,55\n", COPPER), "--map time=");
    assert_says(refusal("time,kind,price\n2026-10-25 01:30,deal,55\n", COPPER), "twice");
    assert_says(open("kind,price,source\ndeal,55,\"A\ndeal,56,B\n", None).unwrap_err(), "line 2");
}

#[test]
fn doubtful_numbers_are_settled_by_other_cells_or_asked_about() {
    assert_eq!(prices("kind,price\ndeal,1.250\n"), ["1.25"]);
    assert_eq!(prices("kind;price\ndeal;1.250\ndeal;7,5\n"), ["1,250", "7.5"]);
    assert_eq!(prices("kind;price;change\ndeal;1,250;0,5\n"), ["1.25"]);
    let table = table("kind\tprice\ndeal\t1,250\n");
    let asked = read(&table, GENERIC, &ReadOptions::default()).unwrap().report.questions;
    assert_eq!(asked, [Question::Decimal { example: "1,250".into() }]);
    let options = ReadOptions { decimal: Some(DecimalMark::Point), ..ReadOptions::default() };
    assert_eq!(accepted(read(&table, GENERIC, &options).unwrap())[0].point.price, range("1250"));
}

#[test]
fn doubtful_dates_are_settled_by_other_cells_or_asked_about() {
    let file = "time,kind,price\n03/04/2026,deal,55\n";
    assert_says(refusal(file, GENERIC), "--dates");
    let options = ReadOptions { dates: Some(DateOrder::DayFirst), ..ReadOptions::default() };
    assert_eq!(
        accepted(read(&table(file), GENERIC, &options).unwrap())[0].point.time,
        utc("2026-04-03T12:00")
    );
    let settled = points("time,kind,price,delivery\n03/04/2026,deal,55,04/30/2026\n", GENERIC);
    assert_eq!(settled[0].time, utc("2026-03-04T12:00"));
}

#[test]
fn times_are_in_the_prices_zone_unless_a_cell_or_heading_says_otherwise() {
    for (heading, cell, expected) in [
        ("time", "2026-04-02 16:00", "2026-04-02T15:00"),
        ("time", "2026-04-02", "2026-04-02T11:00"),
        ("time", "2026-04-02T23:00:00+08:00", "2026-04-02T15:00"),
        ("time", "Thu 2nd Apr 2026 4pm GMT", "2026-04-02T16:00"),
        ("Time (UTC)", "2026-04-02 16:00", "2026-04-02T16:00"),
        ("Time (Beijing)", "2026-04-02 16:00", "2026-04-02T08:00"),
    ] {
        assert_eq!(
            points(format!("{heading},kind,price\n{cell},deal,55\n"), COPPER)[0].time,
            utc(expected),
            "{cell}"
        );
    }
}

#[test]
fn a_map_beats_a_guess_and_filtered_rows_are_never_read() {
    let table = table("Status,Price,Paid,Weight\nSold,9,3.41,20\nUnsold,9,none,20\nOutsold,9,3.5,40\n");
    let pairs = |pairs: &[(&str, &str)]| pairs.iter().map(|&(a, b)| (a.into(), b.into())).collect::<Vec<_>>();
    let mut options = ReadOptions {
        map: pairs(&[("price", "paid"), ("volume", "")]).into_iter().collect(),
        set: pairs(&[("kind", "deal")]).into_iter().collect(),
        only: pairs(&[("Status", "Sold"), ("status", "outsold")]),
        ..ReadOptions::default()
    };
    let reading = read(&table, GENERIC, &options).unwrap();
    assert_eq!(reading.report.columns, [None, None, Some("price"), None]);
    let read_as: Vec<_> =
        accepted(reading).iter().map(|it| (it.row, it.point.price, it.point.volume)).collect();
    assert_eq!(read_as, [(Some(1), range("3.41"), None), (Some(3), range("3.5"), None)]);
    options.map.insert("source".into(), "Broker".into());
    assert_says(read(&table, GENERIC, &options).unwrap_err(), "Status, Price, Paid, Weight");
}

#[test]
fn units_ranges_and_terms_reach_the_point() {
    let file =
        "time,kind,Low (c/lb),High (c/lb),Qty (kg),flags\n09:00,indicated,2.5,2,500-600,long term; rumor\n";
    let point = &points(file, COPPER)[0];
    assert_eq!(
        (point.kind, point.price, point.unit),
        (Kind::Indication, range("2..2.5"), "USc/lb".parse().ok())
    );
    assert_eq!(point.volume.map(|it| (it.amount, it.unit)), Some((range("500..600"), Measure::Kilogram)));
    assert_eq!(point.flags, [Flag::Rumour, Flag::LongTerm].into());
    assert_eq!(points("time,kind,premium\n09:00,bid,425\n", "ICIS-RME")[0].basis, Some(Quotation::Premium));
}

#[test]
fn a_bare_currency_sign_mixes_a_file_only_if_there_are_two() {
    let units = |file| points(file, GENERIC).iter().map(|point| point.unit).collect::<Vec<_>>();
    assert_eq!(units("kind,price\ndeal,$5\ndeal,6\n"), [None, None]);
    assert_eq!(units("kind,price\ndeal,$5\ndeal,$6/kg\n"), ["USD/kg".parse().ok(); 2]);
    let mixed = units("kind,price\ndeal,$5\ndeal,€6\n");
    assert_ne!(mixed[0], mixed[1]);
}

#[test]
fn the_price_is_the_differential_only_where_there_is_no_column_for_it() {
    assert_eq!(points("time,kind,price\n09:00,bid,20\n", DIFFERENTIAL)[0].low_carbon, Some(range("20")));
    assert_eq!(points("time,kind,price,low_carbon\n09:00,bid,20,\n", DIFFERENTIAL)[0].low_carbon, None);
}

#[test]
fn a_firm_called_total_is_not_a_total() {
    let points = points("source,kind,price\nTotal,deal,55\nTotal,,55\n", GENERIC);
    assert_eq!(points.iter().map(|point| point.source.clone()).collect::<Vec<_>>(), [Name::new("Total")]);
}

#[test]
fn too_many_rows_are_refused_and_a_cancelled_read_stops() {
    assert_says(open("1\n".repeat(1_000_200), None).unwrap_err(), "1,000,000 rows");
    let (original, progress) = (Original::pasted("kind,price\ndeal,55\n"), Progress::default());
    let table = Table::read(&original, None, &progress).unwrap();
    progress.cancel();
    assert!(Table::read(&original, None, &progress).is_err());
    assert!(intake::points(&table, &ReadOptions::default(), rules(GENERIC), None, &progress).is_err());
}

#[test]
fn a_dotted_time_and_a_grade_spelt_otherwise_are_read() {
    let read = points(
        "kind,time,price,grade\ndeal,17-Mar-26 9.30am,60,SXEW\ndeal,17-Mar-26 2.05 pm,61,sx ew\n",
        COPPER,
    );
    let clean = "kind,time,price,grade\ndeal,2026-03-17 09:30,60,SX-EW\ndeal,2026-03-17 14:05,61,SX-EW\n";
    assert_eq!(read, points(clean, COPPER));
}

#[test]
fn a_long_file_keeps_its_order_and_what_either_end_of_it_says() {
    const ROWS: usize = 10_001;
    let row = |number: usize| match number {
        2 | 10_000 => "deal,5S\n".into(),
        3 => "sold,3\n".into(),
        ROWS => format!("traded,{number}\n"),
        _ => format!("deal,{number}\n"),
    };
    let reading = reading(format!("kind,price\n{}", (1..=ROWS).map(row).collect::<String>()), GENERIC);
    let sound = || (1..=ROWS).filter(|number| ![2, 10_000].contains(number));
    assert!(reading.rows.iter().map(|row| row.point.price).eq(sound().map(|it| range(&it.to_string()))));
    // The headings are line 1.
    assert!(reading.lines.iter().copied().eq(sound().map(|number| number + 1)));
    assert_eq!(reading.report.problems.iter().map(|problem| problem.line).collect::<Vec<_>>(), [3, 10_001]);
    assert_says(reading.report.notes.join(" "), "\"sold\" as deal and \"traded\" as deal");
}
