//! What holds on every screen.

use egui::Key::{self, ArrowDown, ArrowRight, Enter, Escape, Tab};

use crate::laptop::Laptop;

#[test]
fn a_half_filled_form_survives_a_look_at_another_screen() {
    let mut laptop = Laptop::on_demo();
    laptop.click("RME, fob NWE, ").ctrl(Key::T).fill("Note", "Back on Mon");
    laptop.ctrl(Key::Num4).sees("“Log a call on European biodiesel” is kept").lacks("What they said");
    assert_eq!(laptop.ctrl(Key::Num1).lacks("is kept").text_of("Note"), "Back on Mon");

    laptop.click("History").sees("Monthly averages").click("Go back to it");
    assert_eq!(laptop.text_of("Note"), "Back on Mon");
    laptop.ctrl(Key::Num4).asks_to_close().sees("What is in this form would be lost").keys(&[Escape]);
    laptop.lacks("would be lost").click("Log it").sees("Call logged");
}

#[test]
fn a_price_in_a_batch_is_opened_and_the_batch_is_come_back_to() {
    let mut laptop = Laptop::on_demo();
    laptop.click("Act as Editor").click("FAME 0, ").ctrl(Enter).sees("ticked");
    laptop.keys(&[ArrowRight]).sees("Approved by Reviewer").lacks("ticked").keys(&[Escape]).sees("ticked");
}

#[test]
fn a_box_for_a_firm_a_series_or_a_zone_completes_and_takes_only_what_is_chosen() {
    let mut laptop = Laptop::on_demo();
    laptop.open_line("RME, fob NWE, ").ctrl(Key::N).fill("Source", "blen").sees("Blender L").keys(&[Tab]);
    assert_eq!(laptop.text_of("Source"), "blen");
    laptop.fill("Source", "refi").hurries("n↓\n").sees("Add a point");
    assert_eq!(laptop.text_of("Source"), "Refiner J");
    laptop.fill("Source", "smel").keys(&[Escape]).sees("Add a point").keys(&[Escape]).lacks("Add a point");

    laptop.command("import a series").fill("Name of the series", "gasoil").keys(&[ArrowDown, Tab]);
    assert_eq!(laptop.text_of("Name of the series"), "ice-gasoil");
    laptop.click("Cancel").click("Act as Editor").command("draft a new version of rme").click("Schedule");
    laptop.fill("City", "sao paulo").click("America/Sao_Paulo");
    assert_eq!(laptop.text_of("City"), "Sao Paulo");
}

/// The harness fails a frame that has to draw a font's mark for a missing character.
#[test]
fn an_emoji_is_never_a_striped_box() {
    let mut laptop = Laptop::on_demo();
    laptop.click("RME, fob NWE, ").ctrl(Key::T).fill("Note", "👍🏽 done 🤝 🫡 🇨🇳").keys(&[Enter]);
    laptop.sees("no business: 👍🏽 done 🤝 🫡 🇨🇳");
}

#[test]
fn what_is_typed_straight_after_a_click_reaches_the_form_that_it_opens() {
    let mut laptop = Laptop::on_demo();
    laptop.ctrl(Key::Num4).clicks_and_hurries("Add a source…", "quay metals");
    assert_eq!(laptop.text_of("Name"), "quay metals");
}

#[test]
fn escape_closes_a_menu_and_nothing_behind_it() {
    let mut laptop = Laptop::on_demo();
    laptop.open_line("RME, fob NWE, ").click("More…").keys(&[Escape]).sees("More…");
    laptop.keys(&[Escape]).lacks("More…").sees("Needs me");
}
