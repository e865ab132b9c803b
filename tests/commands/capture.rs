//! `capture`, and typed lines that hold several points.

use crate::terminal::Terminal;

fn lows(terminal: &Terminal, session: &str) -> Vec<String> {
    let shown = terminal.json(&format!("session show {session}"));
    shown["points"]
        .as_array()
        .unwrap()
        .iter()
        .map(|point| point["low"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_question_adds_nothing_until_it_is_answered_or_skipped() {
    let terminal = Terminal::with_office();
    terminal.write("run.csv", "12 Mar 2026 16:30\nProduct,Bid,Offer\nRME,1385,\nRapsol,,1400\n");
    terminal.refuses("--as reporter capture run.csv", "Which price is \"Rapsol\"?");
    assert!(lows(&terminal, "ICIS-RME 2026-03-12").is_empty());
    assert!(terminal.run("--as reporter capture run.csv --skip-bad-rows").contains("Added 1 point"));
    assert!(terminal.run("--as reporter capture run.csv --name rapsol=ICIS-RME").contains("Added 1 point"));
    assert!(terminal.run("--as reporter capture run.csv").contains("Nothing was added"));
    assert_eq!(lows(&terminal, "ICIS-RME 2026-03-12").len(), 2);
}

#[test]
fn a_line_may_hold_several_points_and_one_with_none_is_refused() {
    let terminal = Terminal::with_office();
    terminal.refuses(
        "--as reporter session add MB-CU-0403 2026-03-10 'failed to sell 500t at 65 10:15'",
        "no point",
    );
    let added = terminal.run("--as reporter session add MB-CU-0403 2026-03-10 '10:15 bid 54 offer 62'");
    assert!(added.contains("Added 2 points"), "{added}");
}
