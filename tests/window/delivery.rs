//! From the board to subscribers: the outbox, the report, commentary, and oversight.

use std::fs;

use crate::laptop::Laptop;

#[test]
fn a_notice_reaches_the_outbox_by_itself_and_the_board_says_when_it_cannot() {
    let mut laptop = Laptop::on_demo();
    let (out, away) = (laptop.path("out"), laptop.path("away"));
    let notices = || {
        fs::read_dir(&out)
            .unwrap()
            .flatten()
            .filter(|it| it.path().to_string_lossy().contains("_notice_"))
            .count()
    };
    laptop.command("draft a public notice").fill("Title", "New address").fill("Text", "Trader A has moved.");
    laptop.click("Send for sign-off").sees("The notice names Trader A");
    laptop
        .fill("Text", "We have moved.")
        .click("Send for sign-off")
        .sees("Only an editor can sign off a notice");

    laptop
        .click("Act as Editor")
        .command("outbox")
        .fill("Folder", &out)
        .click("Save")
        .sees("cannot be reached");
    fs::create_dir(&out).unwrap();
    laptop.click("Save").comes_to_see("Outbox: all delivered");
    let before = notices();
    fs::rename(&out, &away).unwrap();
    laptop.click("Review").click("New address").click("Sign off and publish…").click("Publish");
    laptop
        .comes_to_see("Outbox: 1 event undelivered")
        .click("Today")
        .sees("Not delivered to subscribers: \"New address\"");
    fs::rename(&away, &out).unwrap();
    laptop.comes_to_see("Outbox: all delivered").lacks("Not delivered");
    assert_eq!(notices(), before + 2);
}

#[test]
fn the_board_offers_the_report_of_the_day_shown_with_its_signed_commentary() {
    let mut laptop = Laptop::on_demo();
    laptop.click("Previous day").click("All").click("Grade A cathode").command("market commentary");
    laptop.fill("Text", "Buyers came back after Easter.").click("Send for sign-off");
    laptop
        .click("Act as Editor")
        .command("masthead")
        .fill("The agency's name", "Harbour Prices")
        .click("Save");
    laptop.click("Notices").click("Sign off and publish…").click("Publish");

    laptop.click("Today").click("Day's report…").choose("Market", "Copper premiums");
    laptop.click("Web page").click("Export").sees("Saved");
    let page = fs::read_to_string(laptop.path("copper-premiums-2026-04-07.html")).unwrap();
    assert!(
        ["Harbour Prices", "Tuesday 7 April 2026", "Buyers came back after Easter."]
            .iter()
            .all(|it| page.contains(it))
    );
    assert!(!page.contains("SMM"));
}

#[test]
fn a_figure_of_oversight_leads_to_its_sessions() {
    let mut laptop = Laptop::on_demo();
    laptop.command("go to oversight").click("Withheld of The whole desk").sees("1 session: withheld");
    laptop.click("By source").sees("Trader A in").click("By price").click("Withheld of The whole desk");
    laptop.click("Open MB-AL-0340").sees("Plants are shut");
}

#[test]
fn a_material_change_goes_from_its_public_notice_to_its_outcome() {
    let mut laptop = Laptop::on_demo();
    laptop
        .click("Act as Editor")
        .command("draft MB-CU-0403")
        .click("Normalisation")
        .click("Add a line to Freight");
    laptop.fill("Freight 1 Location", "Ningbo").fill("Freight 1 Amount", "1");
    laptop.fill("Reason for the change", "Ningbo is now traded.").click("Save the draft");
    laptop.click("Act as Reporter").command("rules MB-CU-0403").click("Draft the public notice…");
    laptop
        .fill("Last day for comments", "2026-04-30")
        .click("Send for sign-off")
        .sees("After: Freight: Ningbo +1.");
    laptop.click("Act as Editor").command("rules MB-CU-0403").click("The public notice waits for sign-off");
    laptop.sees("until 30 April 2026").click("Sign off and publish…").click("Publish").click("Methodologies");
    laptop
        .click("Log a comment from the market…")
        .fill("From", "Halden")
        .fill("What they said", "It is too soon.");
    laptop.click("Log it").click("Log a comment from the market…").fill("From", "Brimley");
    laptop.fill("What they said", "We would stop giving data.").click("They asked for it to be confidential");
    laptop
        .click("Log it")
        .click("Withdraw…")
        .click("Withdraw")
        .click("Draft the outcome…")
        .click("Send for sign-off");
    laptop
        .sees("The proposal is withdrawn")
        .sees("One respondent said: It is too soon.")
        .lacks("stop giving data");
}
