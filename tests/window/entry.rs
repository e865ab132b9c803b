//! Getting points in: the form, a file, a paste and a typed line.

use egui::Key::{self, ArrowDown, Enter, Escape, Tab, X};
use egui::Modifiers;

use crate::laptop::{Laptop, sample};

fn on_vwap() -> Laptop {
    let mut laptop = Laptop::on_demo();
    laptop.open_session("GENERIC-VWAP", "2026-04-08");
    laptop
}

#[test]
fn a_wrong_value_is_marked_on_its_field_and_what_was_typed_is_kept() {
    let mut laptop = on_vwap();
    laptop
        .click("Add point…")
        .fill("Price", "5S")
        .choose("Kind", "Deal")
        .fill("Volume (t)", "100")
        .click("Add");
    laptop.sees("\"5S\" is not");
    assert_eq!([laptop.text_of("Price"), laptop.text_of("Volume (t)")], ["5S", "100"]);
    laptop.fill("Price", "55").click("Add").sees("Price: 55");
    laptop.click("Deal, 55").click("Amend…").fill("Price", "56.5").click("Save").sees("Price: 56.50");
}

#[test]
fn a_bad_file_imports_nothing_until_each_bad_row_is_fixed_or_skipped() {
    let mut laptop = on_vwap();
    let file = laptop.file("bad.csv", "kind,price,volume\ndeal,50,100\ndeal,6O,300\ndeal,70,lots\n");
    laptop.drop_file(&file).sees("2 rows cannot be read").sees("Line 3").sees("Line 4");
    assert!(!laptop.can_press("Import"));
    laptop.fill("Text of line 3", "60").click("Fix line 3").click("Skip the 1 bad row");
    // (50 x 100 + 60 x 300) / 400.
    laptop.sees("The price would be 57.50").click("Import").sees("Price: 57.50");
    laptop.ctrl(Key::Z).sees("No points yet");
}

#[test]
fn an_ambiguous_file_is_asked_about_and_its_mapping_is_remembered() {
    let mut laptop = on_vwap();
    let first = laptop.file("one.csv", "when,figure,volume\n03/04/2026,10,100\n");
    laptop.drop_file(&first).click("Deal").choose("Field of when", "Time").choose("Field of figure", "Price");
    assert!(!laptop.can_press("Import"));
    laptop.click("Day first: 3 April").sees("This adds 1 point").click("Import").sees("Price: 10");
    let second = laptop.file("two.csv", "when,figure,volume\n03/04/2026,10,100\n13/04/2026,20,300\n");
    laptop
        .drop_file(&second)
        .sees("as you last set them")
        .sees("This adds 1 point (1 imported before)")
        .click("Import");
    laptop.sees("Price: 17.50");
}

#[test]
fn one_file_feeds_several_sessions_and_one_undo_reverses_it() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file(
        "days.csv",
        "time,kind,price,volume\n2026-03-10 10:00,deal,300,100\n2026-03-11 10:00,deal,305,100\n",
    );
    laptop
        .open_session("MB-AL-0316", "2026-03-10")
        .drop_file(&file)
        .click("put each in its own")
        .click("Import");
    laptop.sees("Price: 300").open_session("MB-AL-0316", "2026-03-11").sees("Price: 305").ctrl(Key::Z);
    laptop.open_session("MB-AL-0316", "2026-03-10").sees("No points yet");
}

#[test]
fn pasted_rows_go_to_import_and_pasted_chat_is_read_back() {
    let mut laptop = on_vwap();
    laptop
        .ctrl(Key::E)
        .paste("Type\tPrice\tQty\nsold\t50\t1,000\nsold\t52.5\t1,000\n")
        .sees("This adds 2 points")
        .click("Import");
    laptop
        .paste("[08:14] Trader A: sold 500t at 58\n[08:20] Trader D: bid 54 2kt")
        .sees("2 points for 1 price")
        .click("Add the points");
    // (50,000 + 52,500 + 29,000) / 2,500.
    laptop.sees("Price: 52.60");
    laptop.keys(&[Key::Home]).chord(Modifiers::SHIFT, ArrowDown).keys(&[X]).sees("Exclude 2 points: why?");
    laptop.keys(&[ArrowDown, Enter]).sees("Not counted (2)");
}

#[test]
fn quick_entry_completes_a_source_asks_what_it_cannot_tell_and_survives_a_change_of_screen() {
    let mut laptop = on_vwap();
    laptop.ctrl(Key::E).types("500t at 58 Fabr").keys(&[Tab]);
    assert_eq!(laptop.text_of("Quick entry"), "500t at 58 Fabricator C");
    laptop
        .sees("is it a deal, a bid")
        .keys(&[Escape])
        .click("Sources")
        .click("Today")
        .click("1 Deal")
        .keys(&[Enter]);
    laptop.sees("Price: 58").sees("typed: 500t at 58 Fabricator C");
}

#[test]
fn a_point_keeps_its_evidence() {
    let mut laptop = on_vwap();
    laptop.ctrl(Key::E).types("sold 500t at 58 Trader A").keys(&[Enter, Escape]);
    laptop
        .click("Add a call note…")
        .types("Confirmed with the buyer")
        .ctrl(Enter)
        .sees("Call note: Confirmed with the buyer");
    let copy = laptop.path("copy");
    laptop
        .click("Attach a file…")
        .drop_file(&sample("brands.csv"))
        .click("Attach")
        .click("Attached: brands.csv");
    laptop.fill("Save as", &copy).click("Save");
    assert_eq!(std::fs::read(copy).unwrap(), std::fs::read(sample("brands.csv")).unwrap());
}

#[test]
fn keys_typed_faster_than_the_window_draws_all_reach_the_right_box() {
    let mut laptop = Laptop::on_demo();
    laptop.hurries("^ogeneric-vwap\t2026-04-08\n^esold 100t at 50\nsold 300t at 54\n");
    // (100 x 50 + 300 x 54) / 400.
    laptop.sees("Price: 53").keys(&[Escape]).hurries("xnot confirmed\n");
    laptop.sees("Price: 50").sees("Excluded: not confirmed.");
}

#[test]
fn a_large_session_is_worked_on_and_routed_like_any_other() {
    let mut laptop = on_vwap();
    let rows = format!("kind,price,volume\n{}deal,80,250000\n", "deal,50,100\n".repeat(10_000));
    // (1,000,000 x 50 + 250,000 x 80) / 1,250,000.
    let file = laptop.file("large.csv", &rows);
    laptop.drop_file(&file).click("Import").sees("Price: 56");
    laptop
        .keys(&[Key::N])
        .sees("Without it the price would be 50.")
        .keys(&[X, Enter])
        .sees("needs a rationale");
    laptop.keys(&[ArrowDown, Enter]).sees("Saved your decision").sees("Price: 50").lacks("why?");
    // The second line is typed while the first is being saved: (1,000,000 x (50 + 52) + 2,000,000 x 53) / 4,000,000.
    laptop.hurries("^esold 1000000t at 52\nsold 2000000t at 53\n").comes_to_see("Price: 52");
    assert_eq!(laptop.text_of("Quick entry"), "");
    laptop.ctrl(Key::Z).sees("Price: 51").advance().sees("Sent for peer review");
    laptop
        .click("Act as Reviewer")
        .ctrl(Key::Num2)
        .comes_to_see("VWAP")
        .click("VWAP")
        .advance()
        .sees("Approved.");
}

#[test]
fn only_a_plain_ctrl_z_outside_typed_text_undoes_and_the_trail_says_so() {
    let mut laptop = on_vwap();
    laptop.command("quick entry").hurries("sold 100t at 50\nsold 100t at 52\n").sees("Price: 51");
    laptop.chord(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z).sees("Price: 51");
    laptop.ctrl(Key::F).types("deal").ctrl(Key::Z).sees("Price: 51");
    laptop.keys(&[Escape]).ctrl(Key::Z).sees("Price: 50");
    laptop.command("session's trail").sees("Later undone: Reporter added the deal at 52");
    laptop.lacks("Later undone: Reporter added the deal at 50");
}

#[test]
fn a_fix_to_one_sheet_is_not_made_in_another() {
    let mut laptop = on_vwap();
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, price) in [("Monday", "6O"), ("Tuesday", "70")] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row_matrix(0, 0, [["kind", "price", "volume"], ["deal", price, "100"]]).unwrap();
    }
    let file = laptop.path("week.xlsx");
    book.save(&file).unwrap();
    laptop.drop_file(&file).fill("Text of line 2", "60").click("Fix line 2").sees("The price would be 60");
    laptop.choose("Sheet", "Tuesday").sees("The price would be 70");
}

#[test]
fn an_import_that_goes_wholly_to_another_session_opens_it() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("monday.csv", "time,kind,price,volume\n2026-03-09 10:00,deal,300,100\n");
    laptop.open_session("MB-AL-0316", "2026-03-11").drop_file(&file).click("All the rows were received in");
    laptop.sees("This session gains none").click("Import").sees("Mon 9 Mar 2026").sees("Price: 300");
    laptop.release().open_session("MB-AL-0316", "2026-03-10").lacks("The previous price is from");
    laptop.open_session("MB-AL-0316", "2026-03-11").sees("The previous price is from 9 March 2026");
}
