//! The main job: a copper session from import to publication.

use egui::Key::{self, ArrowDown, Enter, Escape, N, Tab, X};

use crate::laptop::{Laptop, sample};

#[test]
fn a_new_user_prices_copper_and_finds_it_there_after_a_restart() {
    let mut laptop = Laptop::new();
    laptop
        .click("Try the demo desk")
        .open_line("Grade A cathode, cif Shanghai, 10 Mar, ")
        .sees("No points yet");
    laptop
        .click("Import…")
        .fill("File: CSV", sample("copper-day.csv"))
        .sees("This adds 15 points")
        .click("Import");
    laptop.sees("2 points need a decision");
    assert!(!laptop.can_press("Send for peer review"));

    laptop.click("Outlier: decide").click("Exclude…").click("Exclude").sees("A decision needs a rationale");
    laptop.click("Speculative quote").click("Exclude");
    laptop
        .click("Earlier deal: decide")
        .click("Exclude…")
        .click("The market has moved since")
        .click("Exclude");
    laptop.sees("Price: 48–62").sees("Mid 55.00 · low +3, high +2");

    // Without the deal at 62 the highest is 55, and the price moves before the reason is given.
    laptop.click("Count the deal at 62").sees("Price: 48–55").sees("Plot of the points");
    laptop.fill("Rationale", "Trying it").click("Exclude").sees("Price: 48–55").sees("Excluded: Trying it");
    laptop.ctrl(Key::Z).sees("Price: 48–62");

    laptop
        .click("Send for peer review")
        .click("Send for peer review")
        .sees("ICIS-PME ·")
        .open_session("MB-CU-0403", "2026-03-10")
        .sees("You submitted it, so you cannot review");
    laptop
        .click("Act as Reviewer")
        .click("Review")
        .click("10 Mar")
        .sees("Offer at 78, Smelter B · Outlier. Excluded: Speculative quote");
    laptop
        .click("Approve")
        .click("Approve")
        .sees("Approved.")
        .click("10 Mar")
        .sees("Only an editor can sign off");
    laptop.click("Act as Editor").click("Sign off").click("Sign off").click("Publish").click("Publish");

    let mut laptop = laptop.restart();
    laptop
        .open_session("MB-CU-0403", "2026-03-10")
        .sees("Price: 48–62")
        .sees("Approved by Reviewer")
        .sees("Published by Editor");
    laptop.click("History").sees("Tue 10 Mar 2026, 48.00, 62.00, 55.00, +3 / +2, Deals");
    laptop.sees("4 deals were retained, for 1,825 t");
}

#[test]
fn a_session_is_priced_and_submitted_by_keyboard_alone() {
    let mut laptop = Laptop::on_demo();
    laptop.open_session("MB-CU-0403", "2026-03-10").ctrl(Key::E);
    for line in [
        "sold 500t ER at 58 Trader A 09:30",
        "sold 100t SX-EW at 50 Trader D 10:00",
        "offer 90 ER 200t Trader E 11:00",
    ] {
        laptop.types(line).sees("Enter adds it").keys(&[Enter]);
    }
    laptop
        .keys(&[Escape])
        .ctrl(Key::N)
        .types("60")
        .keys(&[Tab])
        .types("d")
        .keys(&[Tab])
        .types("400")
        .keys(&[Tab])
        .types("12:00")
        .keys(&[Enter]);
    // The VWAP is (58 x 500 + 50 x 100 + 60 x 400) / 1,000.
    laptop.sees("Price: 50–60").sees("58.00").sees("1 point needs a decision");
    laptop.keys(&[N, X, ArrowDown, ArrowDown, Enter]).sees("Excluded: Speculative quote");
    laptop.ctrl(Key::M).types("The premium firmed at the low end.").ctrl(Enter);
    laptop.advance().sees("Submitted by Reporter").sees("The premium firmed at the low end.");
}

#[test]
fn another_price_needs_a_reason_and_a_slipped_digit_is_pointed_out() {
    let mut laptop = Laptop::on_demo();
    laptop.open_session("MB-CU-0403", "2026-03-10").click("Import…").click("Use the sample").click("Import");
    laptop.click("Set another price…").fill("ER (USD/t)", "55-620").sees("Check for a slipped digit");
    laptop
        .fill("ER (USD/t)", "55-66")
        .sees("The price will be 48–66")
        .click("Set the price")
        .sees("needs a reason");
    laptop.choose("Reason, as published", "Too few deals").click("Set the price").sees("Price: 48–66");
    laptop.click("Use the suggested price").sees("Price: 48–62");
}
