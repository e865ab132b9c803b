//! History, Sources, Methodologies and Audit.

use egui::Key::{self, Enter, Escape};

use crate::laptop::Laptop;

#[test]
fn a_past_is_imported_averaged_and_converted() {
    let mut laptop = Laptop::on_demo();
    let past = laptop.file("past.csv", "date,low,high\n2025-06-02,100,110\n2025-06-03,103,111\n");
    let rates = laptop.file("rates.csv", "Date,USD,\n2025-06-02,1.25,\n");
    laptop.click("Act as Editor").command("import exchange rates").drop_file(&rates).click("Import");
    laptop
        .command("import a series")
        .drop_file(&past)
        .fill("Name of the series", "MB-AL-0319")
        .click("Import");
    laptop
        .command("history MB-AL-0319")
        .click("Monthly averages")
        .sees("June 2025, 101.50, 110.50, 106.00, 2");
    laptop.choose("Currency", "EUR").sees("June 2025, 81.20, 88.40, 84.80, 2");
    laptop.ctrl(Key::Z).sees("Undone: entered 2 values of MB-AL-0319").sees("Nothing to show yet");
    laptop.ctrl(Key::Z).sees("not yours to undo");
}

#[test]
fn a_suspended_source_loses_its_points() {
    let mut laptop = Laptop::on_demo();
    laptop
        .open_session("GENERIC-VWAP", "2026-04-08")
        .ctrl(Key::E)
        .types("sold 500t at 58 Trader E")
        .keys(&[Enter, Escape])
        .sees("Price: 58");
    laptop
        .command("Trader E source")
        .sees("Distance from the published mid")
        .click("Edit…")
        .choose("Standing", "Suspended")
        .click("Save");
    laptop
        .sees("Suspended since 8 April 2026")
        .click("Today")
        .sees("Price: No price")
        .sees("Source suspended");
}

#[test]
fn an_editor_creates_a_price_and_drafts_a_version_that_another_must_approve() {
    let mut laptop = Laptop::on_demo();
    laptop.click("Methodologies");
    assert!(!laptop.can_press("Add prices…"));
    laptop
        .click("Act as Editor")
        .click("Add prices…")
        .click("Start from a formula")
        .choose("Start from", "Spot close")
        .click("Continue");
    laptop
        .fill("Code", "OUR CLOSE")
        .sees("is not a price code")
        .fill("Code", "OUR-CLOSE")
        .click("Create")
        .sees("OUR-CLOSE · version 1");

    laptop.command("draft MB-CU-0403").click("Normalisation").click("Add a line to Freight");
    laptop.fill("Freight 1 Location", "Ningbo").fill("Freight 1 Amount", "1");
    // The demo's Ningbo deal is always the lowest, and would now count.
    laptop.sees("Freight: empty → Ningbo 1").sees("It would have moved 10 of the last 10");
    laptop
        .keys(&[Escape])
        .sees("Press Esc again")
        .fill("Reason for the change", "Ningbo is now traded")
        .choose("Kind of change", "Minor: no notice")
        .click("Save the draft")
        .sees("You drafted this version");
    laptop
        .click("Audit")
        .click("People")
        .click("Reviewer, Reporter")
        .click("Change role")
        .choose("Role", "Editor")
        .click("Save");
    laptop
        .click("Act as Reviewer")
        .click("Methodologies")
        .click("Approve…")
        .sees("only a later version can change it")
        .click("Approve")
        .sees("Version 2, from 8 April 2026");
}

#[test]
fn a_sudden_holiday_has_no_session() {
    let mut laptop = Laptop::on_demo();
    laptop.click("Act as Editor").click("Methodologies").click("Calendars").click("Add a holiday…");
    laptop
        .types("2026-04-15")
        .fill("Its name", "Day of mourning")
        .keys(&[Enter])
        .sees("Wed 15 Apr 2026, Day of mourning");
    laptop.open_session("MB-CU-0403", "2026-04-15").sees("The nearest are 2026-04-14 and 2026-04-16");
}

#[test]
fn the_trail_is_searched_a_session_is_seen_as_it_stood_and_everything_verifies() {
    let mut laptop = Laptop::on_demo();
    laptop
        .click("Audit")
        .fill("Search: a person", "MB-CU-0403 2026-03-09 added")
        .click("Reporter added 13 points");
    laptop
        .click("Show the session as it stood")
        .sees("As it stood on")
        .sees("Outlier: decide")
        .keys(&[Escape]);
    laptop.click("Verify the desk").sees("Nothing is wrong").click("Close");
    let pack = laptop.path("pack.zip");
    laptop.click("Make an audit pack…").fill("Save as", &pack).click("Make the pack");
    Laptop::new().click("Verify an audit pack…").drop_file(&pack).click("Verify").sees("Nothing is wrong");
}

#[test]
fn the_trail_goes_on_as_it_is_scrolled_back_to_the_founding_of_the_desk() {
    let mut laptop = Laptop::on_demo();
    laptop.click("Audit").lacks("founded the desk");
    // Each press doubles what has been read.
    laptop.keys(&[Key::End; 8]).sees("founded the desk");
}

#[test]
fn an_entry_of_the_trail_stays_selected_when_others_arrive() {
    let mut laptop = Laptop::on_demo();
    let add = |laptop: &mut Laptop, line| {
        laptop
            .open_session("MB-CU-0403", "2026-04-08")
            .ctrl(Key::E)
            .types(line)
            .keys(&[Enter])
            .click("Audit");
    };
    add(&mut laptop, "deal 52.25");
    laptop.click("Reporter added the deal at 52.25");
    add(&mut laptop, "deal 53.75");
    laptop.click("Show the session as it stood").sees("after Reporter added the deal at 52.25");
}

#[test]
fn a_complaint_falls_due_until_its_owner_closes_it() {
    let mut laptop = Laptop::on_demo();
    laptop.command("log a complaint").fill("Subject", "Too low").choose("Owner", "Editor").click("Log it");
    laptop.click("Today").click("Complaint for Editor: Too low").click("Complaint, Too low");
    assert!(!laptop.can_press("Close with an outcome…"));
    laptop.click("Act as Editor").click("Close with an outcome…").types("The price stands").keys(&[Enter]);
    laptop.click("Today").lacks("Complaint for Editor");
}

#[test]
fn the_palette_keeps_letters_typed_as_it_opens() {
    let mut laptop = Laptop::on_demo();
    laptop.hurries("^kgo to cal").types("endars");
    assert_eq!(laptop.text_of("Type a command"), "go to calendars");
    laptop.keys(&[egui::Key::Enter]).sees("Good Friday");
}

#[test]
fn a_formula_warns_of_a_term_that_the_desk_does_not_have() {
    let mut laptop = Laptop::on_demo();
    laptop.click("Act as Editor").command("new price").choose("Start from", "Formula").click("Continue");
    laptop.click("Calculation").click("Add a line to Terms").lacks("This is needed");
    laptop.fill("Terms 1 Price or series", "MB-CU-403").sees("no price or series called MB-CU-403");
    laptop.fill("Terms 1 Price or series", "MB-CU-0403").lacks("no price or series called MB-CU");
}
