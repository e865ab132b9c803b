//! A typed line: its questions, its parts, and a line for another price.

use egui::Key::{self, Enter, Num0, Num1, Num2, Tab};
use egui::Modifiers;

use crate::laptop::Laptop;

fn typing_in(code: &str, date: &str) -> Laptop {
    let mut laptop = Laptop::on_demo();
    laptop.open_session(code, date).ctrl(Key::E);
    laptop
}

#[test]
fn one_key_answers_a_question() {
    let mut laptop = typing_in("GENERIC-VWAP", "2026-04-08");
    laptop.types("500t at 58").sees("is it a deal, a bid").keys(&[Enter, Num1]).sees("Price: 58");
    assert_eq!(laptop.text_of("Quick entry"), "");
    // (500 x 58 + 1,500 x 62) / 2,000.
    laptop.types("sold 1.500t at 62").chord(Modifiers::ALT, Num1).sees("the price would be 61");
    laptop.keys(&[Enter]).sees("Price: 61");
}

#[test]
fn tab_reaches_a_part_and_offers_its_other_readings() {
    let mut laptop = typing_in("GENERIC-VWAP", "2026-04-08");
    laptop.types("sold 500t at 85, buyer keen").sees("note: buyer keen");
    laptop.keys(&[Tab, Tab, Tab]).sees("Retype it").keys(&[Num0]).types("58");
    assert_eq!(laptop.text_of("Quick entry"), "sold 500t at 58, buyer keen");
    laptop.keys(&[Tab, Tab]).sees("2 Bid").keys(&[Num2, Enter]).sees("added the bid at 58");
}

#[test]
fn a_line_that_names_another_price_offers_to_go_there() {
    let mut laptop = typing_in("MB-AL-0316", "2026-03-10");
    laptop.types("sold 200t billet at 520 10:15").sees("Does it go there?").keys(&[Enter, Num1]);
    laptop.sees("Added 1 point to MB-AL-0300").sees("No points yet");
}

#[test]
fn the_form_takes_a_firms_short_name() {
    let mut laptop = typing_in("GENERIC-VWAP", "2026-04-08");
    laptop
        .click("Add point…")
        .fill("Price", "55")
        .choose("Kind", "Deal")
        .fill("Source", "Trader A Ltd")
        .click("Add");
    laptop.sees("Deal, 55").lacks("Trader A Ltd");
}

#[test]
fn a_line_on_the_board_goes_to_the_price_that_it_names_and_is_undone_there() {
    let mut laptop = Laptop::on_demo();
    laptop.ctrl(Key::E).types("broker k ucome sold 1kt at 1452").sees("UCOME, fob ARA").sees("Broker K");
    laptop.keys(&[Enter]).sees("Added 1 point to ICIS-UCOME for 9 April 2026");
    assert_eq!(laptop.text_of("Quick entry"), "");
    laptop.ctrl(Key::Z).sees("Undone: the points just entered");
    laptop.open_session("ICIS-UCOME", "2026-04-09").sees("No points yet");
}

#[test]
fn a_line_that_names_no_price_is_offered_the_one_at_the_boards_cursor() {
    let mut laptop = Laptop::on_demo();
    laptop.open_session("ICIS-RME", "2026-04-09").keys(&[Key::Escape]);
    laptop.types("bid 1380").sees("Which price is it for?").keys(&[Enter, Num1]);
    laptop.sees("Added 1 point to ICIS-RME for 9 April 2026");
}
