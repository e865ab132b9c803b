//! Each methodology to publication, and what comes after.

use egui::Key::{self, ArrowDown, C, Enter, N, X};

use crate::laptop::{Laptop, sample};

pub fn imported(code: &str, date: &str, csv: &str) -> Laptop {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("points.csv", csv);
    laptop.open_session(code, date).drop_file(&file).click("Import");
    laptop
}

fn sample_text(name: &str) -> String {
    std::fs::read_to_string(sample(name)).unwrap()
}

#[test]
fn smm_is_mechanical_and_its_absolute_price_follows() {
    let mut laptop = imported(
        "SMM-CU1-HYDRO",
        "2026-03-10",
        &sample_text("smm-copper.csv").replace("standard", "hydro").replace(",high,", ",hydro,"),
    );
    // The verified deals of 500 t or more run from 40 to 160.
    laptop.sees("Price: 40–160").lacks("Set another price").release();
    laptop
        .click("History")
        .click("Import or enter…")
        .click("Enter one value…")
        .fill("Series, rate", "shfe-copper-front-month");
    laptop.fill("Date", "2026-03-10").fill("Value, or low and high", "98000-98300").click("Save");
    laptop
        .click("Act as Reporter")
        .open_session("SMM-CU1-HYDRO-ABS", "2026-03-10")
        .sees("Price: 98,040–98,460")
        .release();
}

#[test]
fn a_split_aluminium_deal_lands_in_both_sessions() {
    let mut laptop = imported(
        "MB-AL-0300",
        "2026-04-07",
        "time,kind,price,low_carbon,volume,carbon\n2026-04-07 10:00,deal,310,10,200,3.5\n",
    );
    laptop.sees("Price: 300").click("Deal, 310").sees("310 → 300").release();
    laptop.open_session("MB-AL-0382", "2026-05-01").sees("Price: 10");
}

#[test]
fn a_return_shows_the_reviewer_what_changed_and_a_correction_makes_a_revision() {
    let mut laptop = imported("ICIS-UCOME", "2026-03-12", &sample_text("biodiesel-rme.csv"));
    laptop.keys(&[N, X, ArrowDown, Enter]).sees("Price: 1,392–1,407").advance();
    laptop.click("Act as Reviewer").click("Deal, 1,407").keys(&[C]).types("Is this firm?").keys(&[Enter]);
    laptop.ctrl(Key::R).types("Check the top deal").keys(&[Enter]);
    laptop
        .click("Act as Reporter")
        .sees("Returned by Reviewer: Check the top deal")
        .sees("on the deal at 1,407: Is this firm?");
    laptop.click("Deal, 1,407").click("Amend…").fill("Price (USD/t)", "1405").click("Save").advance();
    laptop
        .click("Act as Reviewer")
        .sees("Reporter amended the deal at 1,407 (ref 6): price from 1407 to 1405")
        .sees("Returned by Reviewer: Check the top deal")
        .sees("It was submitted at 1,392–1,407 before, and is now 1,392–1,405.")
        .advance();
    laptop.click("Act as Editor").advance().advance().click("Act as Reporter");

    laptop.click("Correct…").types("Trader A misheard it").keys(&[Enter]).sees("names Trader A");
    laptop.fill("Notice", "The high end was mistyped").keys(&[Enter]);
    laptop
        .click("Deal, 1,405")
        .click("Amend…")
        .fill("Price (USD/t)", "1404")
        .click("Save")
        .sees("It replaces the published 1,392–1,405")
        .sees("The March 2026 average is now")
        .advance();
    laptop.ctrl(Key::R).types("Sent too soon").keys(&[Enter]).sees("Withdrawn by Reporter").advance();
    laptop.sees("price from 1405 to 1404");
    laptop.click("Act as Reviewer").sees("1,392–1,404 USD/t replaces 1,392–1,405 USD/t").advance();
    laptop.click("Act as Editor").advance().advance();
    let pdf = laptop.path("price.pdf");
    laptop.click("Export…").fill("Save as", &pdf).click("Export");
    assert!(std::fs::read(pdf).unwrap().starts_with(b"%PDF"));
    laptop.click("History").sees("1,392.00, 1,404.00, 1,398.00").click("Revision 1").sees("1,392–1,405");
}

#[test]
fn an_lme_price_shows_its_working_and_an_objection_takes_three_people() {
    let mut laptop = imported("LME-NI", "2026-03-31", &sample_text("lme-copper.csv"));
    // Nickel's limit takes in the third deal: 0.7 x (41 x 50 + 36 x 100) / 150 + 0.3 x 47.
    laptop.sees("Price: 40.47").sees("✓ 3 (needs 3)").sees("Platform VWAP, 70%");
    laptop.keys(&[N, X, ArrowDown, Enter]).release().sees("Provisional. Objections are taken");
    laptop
        .click("Act as Reporter")
        .click("Log an objection…")
        .fill("From", "Trader F")
        .fill("The objection", "A deal is missing");
    laptop.fill("Its evidence", sample("gasoil.csv")).click("Log it");
    laptop
        .click("Propose an outcome…")
        .choose("The objection is", "Rejected")
        .fill("Why", "It was done in April")
        .click("Propose");
    assert!(!laptop.can_press("Approve the outcome"));
    // The inbox opens on the first thing that waits for this person.
    laptop
        .click("Act as Reviewer")
        .ctrl(Key::Num2)
        .click("Approve the outcome")
        .click("Act as Editor")
        .click("Sign off the outcome");
    laptop.sees("signed off by Editor").sees("cannot be confirmed while objections are taken");
}

#[test]
fn an_upheld_objection_leads_to_a_restatement() {
    let mut laptop = imported("LME-NI", "2026-03-31", &sample_text("lme-copper.csv"));
    laptop.keys(&[N, X, ArrowDown, Enter]).release().click("Act as Reporter").click("Log an objection…");
    laptop.fill("From", "Trader F").fill("The objection", "A deal is wrong");
    laptop.fill("Its evidence", sample("gasoil.csv")).click("Log it").click("Propose an outcome…");
    laptop.choose("The objection is", "Upheld").fill("Why", "The contract shows it").click("Propose");
    assert!(!laptop.click("Act as Editor").can_press("Approve the outcome"));
    laptop.click("Act as Reviewer").click("Approve the outcome");
    laptop.click("Act as Editor").click("Sign off the outcome");
    laptop.click("Act as Reporter").ctrl(Key::Num2).sees("For you to restate");
    laptop.click("Act as Editor").click("Restate the price…");
    laptop.sees("You are the only editor").click("Start the correction");
    laptop.sees("(upheld objection): An objection was upheld.");
}
