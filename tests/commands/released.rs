//! Files in the released formats, which every later version must open whole. Their data is invented.

use std::path::Path;

use crate::terminal::Terminal;

const FORMATS: [&str; 2] = ["tests/format-1", "tests/format-2"];

fn with_files_of(folder: &str) -> Terminal {
    let terminal = Terminal::new();
    copy_all(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &terminal.path(""));
    terminal
}

fn copy_all(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().flatten() {
        let copy = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_all(&entry.path(), &copy);
        } else {
            std::fs::copy(entry.path(), copy).unwrap();
        }
    }
}

/// Verify works out this many prices again, and each code's latest has this low and high.
#[track_caller]
fn assert_replays(terminal: &Terminal, desk: &str, published: usize, latest: &[(&str, &str, &str)]) {
    let verified = terminal.run(&format!("--desk {desk} verify"));
    assert!(
        verified.contains(&format!("{published} published prices again. Nothing is wrong")),
        "{verified}"
    );
    for &(code, low, high) in latest {
        let history = terminal.json(&format!("--desk {desk} history {code}"));
        let day = history.as_array().unwrap().last().unwrap();
        assert_eq!([&day["low"], &day["high"]], [low, high], "{desk}: {code}");
    }
}

/// Each format's bundle and sync folder hold one submission that its desk lacks.
#[track_caller]
fn assert_publishes_what_came(terminal: &Terminal) {
    for (who, step) in [("Rita", "approve"), ("Edith", "sign-off"), ("Edith", "publish")] {
        terminal.run(&format!("--desk desk.pricedesk --as {who} session {step} GENERIC-VWAP 2026-04-08"));
    }
    // (10 × 100 + 20 × 300) / 400.
    assert_eq!(terminal.json("--desk desk.pricedesk history GENERIC-VWAP")[0]["mid"], "17.50");
    terminal.run("--desk desk.pricedesk verify");
}

#[test]
fn a_desk_of_format_1_verifies_and_gives_its_prices() {
    let latest = [
        ("MB-CU-0403", "50.00", "62.00"),
        // 1,400-1,420 rolled, less a non-market adjustment of 25.
        ("ICIS-RME", "1375.00", "1395.00"),
        ("SMM-CU1", "40", "160"),
        ("LME-CU", "40.00", "40.00"),
        ("GENERIC-RANGE", "9.00", "13.00"),
    ];
    assert_replays(&with_files_of("tests/format-1"), "desk.pricedesk", 5, &latest);
}

#[test]
fn a_desk_of_format_2_gives_its_prices_plain_encrypted_or_restored() {
    let terminal = with_files_of("tests/format-2");
    terminal.run("--desk restored restore backup.pricedesk");
    // Deals at 50 and 62; deals at 302 and 312, corrected by one at 314.
    let latest = [("MB-CU-0403", "50.00", "62.00"), ("SCRAP-E3", "302.00", "314.00")];
    for desk in ["desk.pricedesk", "encrypted.pricedesk", "restored"] {
        assert_replays(&terminal, desk, 3, &latest);
        let feed = terminal.json(&format!("--desk {desk} feed"));
        let averages = feed.as_array().unwrap().iter().filter(|row| row["status"] == "average");
        // An imported 306, then 306 with 4 of freight, then 312 or, once corrected, 314.
        assert_eq!(Vec::from_iter(averages.map(|row| &row["high"])), ["309.33", "310.00"], "{desk}");
    }
    assert!(!std::fs::read(terminal.path("encrypted.pricedesk")).unwrap().starts_with(b"SQLite"));
}

#[test]
fn a_bundle_of_each_format_is_taken_in_and_its_session_published() {
    for terminal in FORMATS.map(with_files_of) {
        terminal.run("--desk desk.pricedesk --as Rita bundle import work.pdbundle");
        assert_publishes_what_came(&terminal);
    }
}

#[test]
fn a_sync_folder_of_format_2_is_read_and_its_session_published() {
    let terminal = with_files_of("tests/format-2");
    terminal.run("--desk desk.pricedesk --as Rita sync shared");
    assert_publishes_what_came(&terminal);
}

/// The sync folder of format 1 held nothing but bundles like this one.
#[test]
fn a_sync_folder_of_format_1_is_read_and_a_newcomer_gets_what_it_held() {
    let terminal = with_files_of("tests/format-1");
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
fn a_methodology_file_and_an_audit_pack_of_each_format_are_read() {
    for terminal in FORMATS.map(with_files_of) {
        let priced = terminal.json("preview smm-copper.csv --price smm.toml --summary");
        assert_eq!([&priced["low"], &priced["high"]], ["40", "160"]);
        assert!(terminal.run("audit verify pack.zip").contains("Nothing is wrong"));
    }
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

#[test]
fn the_upgrade_of_a_desk_is_announced_once_and_apart_from_the_output() {
    let terminal = with_files_of("tests/format-1");
    let [output, notes] = terminal.ending(0, "--desk desk.pricedesk history LME-CU --json");
    assert!(notes.contains("bringing it up to this version's format"), "{notes}");
    assert_eq!(terminal.ending(0, "--desk desk.pricedesk history LME-CU --json"), [output, String::new()]);
}
