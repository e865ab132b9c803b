//! Files that need an answer, on the command line.

use crate::terminal::Terminal;

#[test]
fn each_refusal_names_the_option_that_settles_it() {
    let terminal = Terminal::with_office();
    terminal.write(
        "corn.csv",
        "Market,Date,Settle\nCorn,2026-03-02,450-2\n,2026-03-03,452-6\nOats,2026-03-02,300-0\n",
    );
    let import = "--as editor series import corn corn.csv --where Market=Corn";
    terminal.refuses(import, "--eighths");
    terminal.refuses(&format!("{import} --eighths"), "--fill-down");
    terminal.run(&format!("{import} --eighths --fill-down Market --headings 1"));
    assert_eq!(terminal.json("average corn")[0]["mid"], "451.50");
}

#[test]
fn a_file_out_of_scale_with_the_desks_series_imports_nothing() {
    let terminal = Terminal::with_office();
    terminal.write("march.csv", "date,price\n2026-03-02,9000\n");
    terminal.write("april.csv", "date,price\n2026-04-01,410\n2026-04-02,412\n");
    terminal.run("--as editor series import metal march.csv");
    let import = "--as editor series import metal april.csv --skip-bad-rows";
    terminal.refuses(import, "410, far out of scale with the desk's 9,000");
    assert_eq!(terminal.json("average metal").as_array().unwrap().len(), 1);
    terminal.run(&format!("{import} --trust-figures"));
    assert_eq!(terminal.json("average metal")[1]["mid"], "411.00");
}

#[test]
fn a_bare_volume_takes_the_measure_of_the_sessions_other_deals() {
    let terminal = Terminal::with_office();
    terminal.write("first.csv", "kind,price,volume\ndeal,27.55,720 MWh\ndeal,27.625,2400 MWh\n");
    terminal.write("later.csv", "kind,price,volume\ndeal,27.40,1200\n");
    for file in ["first.csv", "later.csv"] {
        terminal.run(&format!("--as reporter session import GENERIC-VWAP 2026-03-10 {file}"));
    }
    // 119,016 / 4,320.
    assert_eq!(terminal.json("session show GENERIC-VWAP 2026-03-10")["mid"], "27.55");
}
