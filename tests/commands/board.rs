//! The desk's day from the command line.

use serde_json::json;

use crate::terminal::Terminal;

#[test]
fn two_prices_are_called_on_handed_over_and_published_together_or_not_at_all() {
    let terminal = Terminal::with_office();
    terminal.run("--as editor sources import sources.csv");
    for (code, price) in [("MB-AL-0316", 300), ("MB-AL-0319", 310)] {
        terminal.run(&format!("--as reporter session add {code} 2026-03-10 'sold 500t at {price} 09:00'"));
    }
    let calls = terminal.run(
        "--as reporter calls MB-AL-0316 2026-03-10 --ask 'Smelter B' --ask 'Fabricator C' --log 'smelter b' \
         --reply unchanged",
    );
    assert!(calls.contains("to call") && calls.contains("No buyer heard"), "{calls}");

    let step =
        |who: &str, step: &str| format!("--as {who} board 2026-03-10 --step {step} MB-AL-0316 MB-AL-0319");
    terminal.run("--as reporter session submit MB-AL-0319 2026-03-10");
    terminal.refuses(&step("reporter", "submit"), "Nothing was done, because of MB-AL-0319");
    assert_eq!(terminal.json("session show MB-AL-0316 2026-03-10")["state"], "draft");
    terminal.run("--as reporter session submit MB-AL-0316 2026-03-10");
    terminal.refuses(&step("editor", "approve"), "no editor is left");
    terminal.run(&step("reviewer", "approve"));
    terminal.run(&step("editor", "sign-off-and-publish"));

    terminal.run("--as reporter hand-over MB-AL-0316 --to reviewer --back-up reporter");
    let line = &terminal.json("board 2026-03-10")[0];
    let fields = ["code", "state", "low", "reporter", "calls"].map(|field| line[field].clone());
    let calls = json!({"answered": 1, "listed": 2});
    assert_eq!(fields, [json!("MB-AL-0316"), json!("published"), json!("300.00"), json!("reviewer"), calls]);
    assert_eq!(terminal.json("board 2026-03-11")[0]["state"], "missed");
}
