//! The commands that need no desk.

use serde_json::json;

use crate::terminal::Terminal;

#[test]
fn each_sample_prices_as_its_arithmetic_says() {
    let terminal = Terminal::new();
    for (file, price, low, high) in [
        // The ER deal at 62, and the SX-EW deal at 45 + 3.
        ("copper-day.csv", "MB-CU-0403", "48.00", "62.00"),
        // The deal at 322 includes 12 for low carbon.
        ("aluminium-premium.csv", "MB-AL-0346", "305.00", "315.00"),
        ("smm-copper.csv", "SMM-CU1", "40", "160"),
        ("biodiesel-rme.csv", "ICIS-RME", "1392.00", "1407.00"),
    ] {
        let priced = terminal.json(&format!("preview {file} --price {price} --summary"));
        assert_eq!(
            [&priced["low"], &priced["high"], &priced["points"]],
            [&json!(low), &json!(high), &json!(null)],
            "{file}"
        );
    }
}

#[test]
fn reading_options_choose_the_rows_and_columns() {
    let terminal = Terminal::new();
    terminal.write("lots.csv", "Sold on;Hammer;Kilos;Status\n03/04/2026;2,5;100;Sold\n04/04/2026;3,5;300;Outsold\n05/04/2026;;50;Unsold\n");
    let line = "preview lots.csv --price GENERIC-VWAP --set kind=deal --map price=Hammer --map volume=Kilos --map 'time=Sold on' \
                --where Status=Sold --where Status=Outsold";
    terminal.refuses(line, "--dates");
    assert_eq!(terminal.json(&format!("{line} --dates dmy"))["mid"], "3.25");
}

#[test]
fn bad_input_is_refused_with_its_cause_and_wrong_usage_is_told_apart() {
    let terminal = Terminal::new();
    terminal.write("bare.csv", "kind,price,volume,flags,decision\ndeal,50,1,,\ndeal,60,1,sleeve,retain\n");
    terminal.write("mixed.csv", "kind,price,unit\ndeal,50,USD/t\ndeal,2,USc/lb\n");
    terminal.write("bad.toml", "format = 1\n[[price]]\ncolour = 1\n");
    for (line, cause) in [
        ("preview bare.csv --price GENERIC-RANGE", "Line 3: Retaining the deal at 60"),
        ("preview mixed.csv --price GENERIC-RANGE", "mix"),
        ("preview absent.csv --price GENERIC-RANGE", "no such file"),
        ("preview . --price GENERIC-RANGE", "it is a folder"),
        ("preview copper-day.csv --price NOPE", "There is no price NOPE"),
        ("preview copper-day.csv --price bad.toml", "Line 3: unknown field `colour`"),
        ("preview copper-day.csv --price MB-CU-0403 --date 2026-04-03", "2026-04-02 and 2026-04-07"),
        ("preview copper-day.csv --price MB-CU-0403 --date 2026-02-30", "2026-02-30"),
        ("history MB-CU-0403", "There is no desk"),
    ] {
        terminal.refuses(line, cause);
    }
    assert_eq!(terminal.json("preview bare.csv --price GENERIC-RANGE --skip-bad-rows")["high"], "50.00");
    terminal.ending(2, "preview copper-day.csv");
    assert!(terminal.ending(2, "verfy")[1].contains("verify"));
    // A file alone is for the window.
    terminal.refuses("copper-day.csv", "There is no display");
}

#[test]
fn exported_rules_price_as_the_shipped_ones_and_a_calendar_says_when_it_runs_out() {
    let terminal = Terminal::new();
    terminal.write(
        "ours.toml",
        &terminal
            .run("methodology export MB-CU-0403")
            .replace("minimum-tonnes = \"25\"", "minimum-tonnes = 20"),
    );
    // The 20 t deal at 40 now counts.
    assert_eq!(terminal.json("preview copper-day.csv --price ours.toml")["low"], "40.00");
    let [dates, note] = terminal.ending(0, "calendar SMM-CU1 --from 2026-12-31 --to 2027-01-03 --json");
    assert_eq!(dates.trim(), r#"["2026-12-31","2027-01-01"]"#);
    assert!(note.contains("no holidays for 2027"), "{note}");
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_program_says_what_to_do() {
    let terminal = Terminal::new();
    terminal.refuses("", "no display");
    let output = terminal.command("").env("WAYLAND_DISPLAY", terminal.path("absent")).output().unwrap();
    let error = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1)
            && error.contains("could not be opened")
            && !error.contains("panicked"),
        "{error}"
    );
}

#[test]
fn a_stray_full_stop_does_not_make_another_place_or_grade() {
    let terminal = Terminal::new();
    terminal.write(
        "stops.csv",
        "time,kind,price,volume,location,grade\n2026-03-10 10:00,deal,55,100,Shanghai.,ER.\n",
    );
    assert_eq!(terminal.json("preview stops.csv --price MB-CU-0403")["mid"], "55.00");
}
