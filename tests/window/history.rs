//! Grades, overlays and spreads in History, and the rules that an older desk is offered.

use egui::Key::Enter;

use crate::laptop::Laptop;
use crate::review::imported;

fn import_past(laptop: &mut Laptop, series: &str, rows: &str) {
    let past = laptop.file("past.csv", &format!("date,low,high\n{rows}"));
    laptop.command("import a series").drop_file(&past).fill("Name of the series", series).click("Import");
}

#[test]
fn a_grade_has_its_own_past_change_and_average() {
    let mut laptop = Laptop::on_demo();
    let past = laptop.file("er.csv", "date,low,high\n2024-06-03,60,70\n2024-06-04,64,72\n");
    laptop.click("Act as Editor").command("history MB-CU-0403").click("ER").click("Import its past…");
    laptop
        .drop_file(&past)
        .click("Import")
        .click("Monthly averages")
        .sees("June 2024, 62.00, 71.00, 66.50, 2");
    laptop.click("SX-EW").lacks("June 2024").click("Headline").lacks("June 2024");
}

#[test]
fn one_price_is_laid_over_another_and_their_spread_is_shown() {
    let mut laptop = Laptop::on_demo();
    laptop.click("Act as Editor");
    import_past(&mut laptop, "GENERIC-RANGE", "2025-06-02,100,110\n2025-06-03,103,111\n2025-06-04,90,92\n");
    import_past(&mut laptop, "scrap-index", "2025-06-02,95,95\n2025-06-03,99,101\n");
    laptop.command("history GENERIC-RANGE").click("Compare with…").types("scrap").keys(&[Enter]);
    // The mids are 105 and 107, over 95 and 100; the third day has nothing under it.
    laptop.click("Spread over scrap-index").sees("Tue 3 Jun 2025, 7.00, 7.00, 7.00, −3").lacks("Wed 4 Jun");
    laptop.click("Monthly averages").sees("June 2025, 8.50, 8.50, 8.50, 2");
    laptop.click("Stop comparing with scrap-index").sees("June 2025, 97.67, 104.33, 101.00, 3");
}

#[test]
fn an_editor_publishes_the_average_of_a_month_whose_last_session_was_missed() {
    let deals = "time,kind,price,verified\n2026-03-10 10:00,deal,200,yes\n2026-03-10 10:05,deal,212,yes\n";
    let mut laptop = imported("GENERIC-RANGE", "2026-03-10", deals);
    laptop.release().click("Act as Reporter").command("history GENERIC-RANGE").click("Monthly averages");
    assert!(!laptop.can_press("Publish an average…"));
    laptop.click("Act as Editor").click("Publish an average…").sees("Low 200.00, high 212.00, mid 206.00");
    laptop.click("Publish").sees("Published the March 2026 average of GENERIC-RANGE.");
    laptop.click("Publish an average…").click("Publish").sees("has no new average for March 2026");
}

#[test]
fn an_editor_of_an_older_desk_drafts_the_mended_rules() {
    let older = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/calculation-1/desk.pricedesk");
    let mut laptop = Laptop::on_desk(|path| std::fs::write(path, std::fs::read(older).unwrap()).unwrap());
    laptop.choose("Who are you?", "Edith").fill("Passphrase", "long enough").click("Sign in");
    laptop.click("Methodologies").click("MB-CU-0403").sees("Mended in this version").sees("上海");
    laptop.click("Draft this one").sees("Draft of version 2").lacks("Mended in this version");
}
