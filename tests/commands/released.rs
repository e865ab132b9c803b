//! Files in the released formats, which every later version must open whole. Their data is invented.

use std::path::Path;

use crate::terminal::Terminal;

fn with_format_1() -> Terminal {
    with_files_of("tests/format-1")
}

fn with_files_of(folder: &str) -> Terminal {
    let (terminal, folder) = (Terminal::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    for file in std::fs::read_dir(folder).unwrap().flatten() {
        std::fs::copy(file.path(), terminal.path(file.file_name().to_str().unwrap())).unwrap();
    }
    terminal
}

#[test]
fn a_desk_of_format_1_verifies_and_gives_its_prices() {
    let terminal = with_format_1();
    assert!(
        terminal.run("--desk desk.pricedesk verify").contains("5 published prices again. Nothing is wrong")
    );
    for (code, low, high) in [
        ("MB-CU-0403", "50.00", "62.00"),
        // 1,400-1,420 rolled, less a non-market adjustment of 25.
        ("ICIS-RME", "1375.00", "1395.00"),
        ("SMM-CU1", "40", "160"),
        ("LME-CU", "40.00", "40.00"),
        ("GENERIC-RANGE", "9.00", "13.00"),
    ] {
        let history = terminal.json(&format!("--desk desk.pricedesk history {code}"));
        let latest = history.as_array().unwrap().last().unwrap();
        assert_eq!([&latest["low"], &latest["high"]], [low, high], "{code}");
    }
}

#[test]
fn a_bundle_of_format_1_is_taken_in_and_its_session_published() {
    let terminal = with_format_1();
    terminal.run("--desk desk.pricedesk --as Rita bundle import work.pdbundle");
    for (who, step) in [("Rita", "approve"), ("Edith", "sign-off"), ("Edith", "publish")] {
        terminal.run(&format!("--desk desk.pricedesk --as {who} session {step} GENERIC-VWAP 2026-04-08"));
    }
    // (10 × 100 + 20 × 300) / 400.
    assert_eq!(terminal.json("--desk desk.pricedesk history GENERIC-VWAP")[0]["mid"], "17.50");
    terminal.run("--desk desk.pricedesk verify");
}

/// The sync folder of format 1 held nothing but bundles like this one.
#[test]
fn a_sync_folder_of_format_1_is_read_and_a_newcomer_gets_what_it_held() {
    let terminal = with_format_1();
    std::fs::create_dir(terminal.path("shared")).unwrap();
    let old = terminal.path("shared/20260408-090000-0123456789ab.pdbundle");
    std::fs::rename(terminal.path("work.pdbundle"), old).unwrap();
    terminal.run("--desk nina --as Nina join request");
    terminal.run("--desk desk.pricedesk --as Edith person admit request --role reporter");
    for line in ["--desk desk.pricedesk --as Rita sync shared", "--desk nina --as Nina sync shared"] {
        let [_, notes] = terminal.ending(0, line);
        assert!(!notes.contains("not taken in") && !notes.contains("wait"), "{notes}");
    }
    // (10 × 100 + 20 × 300) / 400.
    assert_eq!(terminal.json("--desk nina session show GENERIC-VWAP 2026-04-08")["mid"], "17.50");

    // Format 1 reads the first line of each such file at the top, and asks to be updated when it sees the 2.
    let at_the_top = std::fs::read_dir(terminal.path("shared")).unwrap().flatten().map(|file| file.path());
    let mut bundles = at_the_top.filter(|path| path.extension().is_some_and(|ending| ending == "pdbundle"));
    assert!(bundles.any(|path| std::fs::read(path).unwrap().starts_with(b"PRICEDESK BUNDLE 2 ")));
}

#[test]
fn a_methodology_file_and_an_audit_pack_of_format_1_are_read() {
    let terminal = with_format_1();
    let priced = terminal.json("preview smm-copper.csv --price smm.toml --summary");
    assert_eq!([&priced["low"], &priced["high"]], ["40", "160"]);
    assert!(terminal.run("audit verify pack.zip").contains("Nothing is wrong"));
}

/// Each was submitted under the first calculation, and the second would give another figure.
#[test]
fn a_session_submitted_under_a_rule_that_has_changed_is_published_as_it_was_signed() {
    let terminal = with_files_of("tests/calculation-1");
    for (session, low, high) in [
        // A grade with no past widened the rolled 50-60.
        ("MB-CU-0403 2026-03-10", "50.00", "68.00"),
        // However far apart the bid and the offer were.
        ("ICIS-RME 2026-03-12", "1100.00", "1600.00"),
        // Offers alone left it to roll.
        ("SMM-CU1 2026-03-10", "40", "90"),
        // 9,840 less the month's mean of 9,000, 9,400 and 9,800.
        ("LME-CU 2026-06-30", "440.00", "440.00"),
    ] {
        let [_, cautions] = terminal.ending(0, &format!("--desk desk.pricedesk session show {session}"));
        assert!(cautions.contains("Return the session to price it afresh"), "{session}: {cautions}");
        for (who, step) in [("Victor", "approve"), ("Edith", "sign-off"), ("Edith", "publish")] {
            terminal.run(&format!("--desk desk.pricedesk --as {who} session {step} {session}"));
        }
        let published = terminal.json(&format!("--desk desk.pricedesk session show {session}"));
        assert_eq!([&published["low"], &published["high"]], [low, high], "{session}");
    }
    assert!(
        terminal.run("--desk desk.pricedesk verify").contains("4 published prices again. Nothing is wrong")
    );
}

#[test]
fn a_desk_of_format_1_is_offered_the_mended_rules_once() {
    let terminal = with_files_of("tests/calculation-1");
    let offered = terminal.run("--desk desk.pricedesk methodology mends");
    assert!(
        offered.contains("上海") && offered.contains("Published with the price: the method alone"),
        "{offered}"
    );
    terminal.run("--desk desk.pricedesk --as Edith methodology mends --draft");
    assert!(terminal.run("--desk desk.pricedesk methodology mends").contains("have every mend"));
}
