//! Putting points right, and choosing the range.

use egui::Key::{self, ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Delete, Enter, Escape, F2, M, Tab};
use egui::Modifiers;

use crate::laptop::Laptop;
use crate::review::imported;

/// Deals at 200, 204, 206, 208 and 212.
fn five_deals() -> Laptop {
    let rows = [200, 204, 206, 208, 212].map(|price| format!("2026-04-07 10:00,deal,{price},500,yes\n"));
    let mut laptop = imported(
        "GENERIC-RANGE",
        "2026-04-07",
        &format!("time,kind,price,volume,verified\n{}", rows.concat()),
    );
    laptop.sees("Price: 200–212");
    laptop
}

#[test]
fn a_point_is_moved_within_three_keys_and_the_name() {
    let mut laptop = five_deals();
    laptop.click("Deal, 212");
    let presses = laptop.counts_presses(|laptop| laptop.keys(&[M]).types("generic-vwap").keys(&[Enter]));
    assert!(presses <= 3, "{presses}");
    laptop.sees("Price: 200–208").sees("Moved to another price: GENERIC-VWAP");
    laptop.lacks("Retain…").lacks("Count the deal at 212").sees("Count the deal at 208");
    for key in [Key::Space, Key::R, Enter] {
        laptop.keys(&[key]).sees("This point was moved to GENERIC-VWAP").lacks("why?");
    }
    laptop.open_session("GENERIC-VWAP", "2026-04-07").sees("Price: 212").ctrl(Key::Z).sees("No points yet");
    laptop.open_session("GENERIC-RANGE", "2026-04-07").sees("Price: 200–212");
}

#[test]
fn a_candidate_is_taken_with_any_listed_reason_within_four_keys() {
    let mut laptop = five_deals();
    // The consensus leaves out the furthest deal at each end.
    laptop.sees("Consensus: 204–208");
    for (keys, reason) in [
        (&[ArrowDown][..], "too few deals"),
        (&[ArrowDown, ArrowDown], "point elsewhere"),
        (&[ArrowUp, ArrowUp], "moved during the window"),
        (&[ArrowUp], "related markets"),
    ] {
        let presses = laptop.counts_presses(|laptop| laptop.keys(&[Key::Num2]).keys(keys).keys(&[Enter]));
        assert!(presses <= 4, "{presses}");
        laptop.sees("Price: 204–208").sees(reason).lacks("why?");
        laptop.keys(&[Key::Num1]).sees("Price: 200–212").sees("Back to the suggested price");
    }
}

#[test]
fn each_end_steps_from_level_to_level_and_is_saved_only_with_a_reason() {
    let mut laptop = five_deals();
    laptop.keys(&[ArrowRight, ArrowRight]).sees("Price: 206–212");
    laptop.chord(Modifiers::SHIFT, ArrowLeft).sees("Price: 206–208");
    laptop.keys(&[Enter]).sees("Another price needs a reason").keys(&[Escape]).sees("Price: 200–212");
    laptop.keys(&[ArrowRight]).hurries("small lot\n").sees("The price is set");
    laptop.advance().sees("Price set to 204–212, where the rules gave 200–212: small lot");
}

#[test]
fn an_end_dragged_on_the_plot_snaps_to_a_level() {
    let mut laptop = five_deals();
    // The scale runs a fifth beyond each end, so the high end lies about a fifth of the way down.
    laptop.drag("Plot of the points", 0.18, 0.38).sees("Set the price to 200–208: why?");
}

#[test]
fn a_cell_is_edited_in_place_and_the_reviewer_sees_before_and_after() {
    let mut laptop = five_deals();
    laptop.click("Deal, 212").keys(&[F2]).types("21o").keys(&[Enter]).sees("Esc leaves it as it was");
    assert_eq!(laptop.text_of("New price"), "21o");
    laptop.ctrl(Key::A).types("210").keys(&[Tab]).sees("Price: 200–210");
    laptop.types("750").keys(&[Enter]).sees("Deal, 210, 210.00, 750").lacks("New volume");
    laptop.keys(&[F2]).types("1").keys(&[Escape]).sees("Price: 200–210");
    laptop.advance().sees("Amended after entry: price from 212 to 210 and volume from 500 to 750");
}

#[test]
fn a_slip_is_struck_out_and_a_cancelled_deal_is_published_as_one() {
    let mut laptop = five_deals();
    laptop.click("Deal, 212").keys(&[Delete, Enter]).sees("Price: 200–208").sees("Entered in error");
    laptop.right_click("Deal, 200").click("Cancelled by the parties…").types("Financing fell through");
    laptop.keys(&[Enter]).sees("Price: 204–208").sees("1 point was cancelled by the parties");
    laptop.advance().sees("Deal at 212 · Entered in error").sees("Financing fell through");
}

#[test]
fn the_commentary_is_written_beside_the_points_with_the_last_one_in_view() {
    let mut laptop = five_deals();
    laptop.ctrl(Key::M).types("Trade was brisk.").ctrl(Enter).release().click("Act as Reporter");
    laptop.open_session("GENERIC-RANGE", "2026-04-08").ctrl(Key::M);
    laptop.sees("The last one, 7 April 2026").sees("Trade was brisk.").types("A quiet day.");
    assert!(!laptop.can_press("Send for peer review"));
    laptop.ctrl(Key::Num3).sees("Commentary saved").ctrl(Key::Num1).sees("A quiet day.");
    assert!(laptop.can_press("Send for peer review"));
}

#[test]
fn a_withheld_session_shows_its_notice_and_no_text_to_be_published() {
    let mut laptop = five_deals();
    laptop.click("Act as Editor").command("withhold the price").types("The market was closed").keys(&[Enter]);
    laptop.sees("Withheld: no price is published").sees("Public notice");
    laptop.lacks("Text to be published").lacks("Peer review").lacks("Ctrl+Enter");
}
