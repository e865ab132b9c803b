//! An agency sets up its own prices. It is Wednesday 8 April 2026, at 11:00 in Hamburg and 04:00 in Chicago.

use egui::Key::{self, Enter};

use crate::laptop::{Laptop, sample};

const PASSPHRASE: &str = "long enough";

/// A step is one field filled, one choice made or one button pressed.
enum Step<'a> {
    Press(&'a str),
    Fill(&'a str, &'a str),
    Choose(&'a str, &'a str),
}
use Step::*;

fn take(laptop: &mut Laptop, steps: &[Step<'_>]) -> usize {
    for step in steps {
        match *step {
            Press(button) => laptop.click(button),
            Fill(field, text) => laptop.fill(field, text),
            Choose(field, choice) => laptop.choose(field, choice),
        };
    }
    steps.len()
}

const FOUNDING: [Step<'_>; 7] = [
    Press("Create a desk…"),
    Fill("Name of the desk", "Elbe Prices"),
    Fill("Your name", "Edith"),
    Fill("New passphrase", PASSPHRASE),
    Fill("The same again", PASSPHRASE),
    Press("Create"),
    Press("I have kept it"),
];

const RITA: [Step<'_>; 3] = [
    Fill("Name of colleague 1", "Rita"),
    Fill("Passphrase of colleague 1", PASSPHRASE),
    Fill("Passphrase again of colleague 1", PASSPHRASE),
];

fn sign_in_as<'a>(laptop: &'a mut Laptop, name: &str) -> &'a mut Laptop {
    laptop.ctrl(Key::L).choose("Who are you?", name).fill("Passphrase", PASSPHRASE).click("Sign in")
}

fn enter<'a>(laptop: &'a mut Laptop, code: &str, date: &str, lines: &[&str]) -> &'a mut Laptop {
    laptop.open_session(code, date);
    for line in lines {
        laptop.ctrl(Key::E).types(line).keys(&[Enter]);
    }
    laptop
}

#[test]
fn from_first_launch_to_two_published_prices() {
    let mut laptop = Laptop::new();
    let [sources, pasts] =
        ["own-sources.csv", "own-pasts.csv"].map(|name| sample(name).display().to_string());
    let prices = [
        Fill("Name of price 1", "Scrap E3"),
        Fill("Unit of price 1", "EUR/t"),
        Fill("Days of price 1", "Thursday"),
        Fill("City of price 1", "Hamburg"),
        Fill("Name of price 2", "Wheat"),
        Fill("Unit of price 2", "USc/bu"),
        Choose("Method of price 2", "VWAP"),
        Fill("City of price 2", "Chicago"),
    ];
    let the_rest = [
        Fill("Name of colleague 2", "Victor"),
        Fill("Passphrase of colleague 2", PASSPHRASE),
        Fill("Passphrase again of colleague 2", PASSPHRASE),
        Fill("Sheet of sources", &sources),
        Fill("Sheet of past prices", &pasts),
    ];
    let mut steps: usize =
        [&FOUNDING[..], &prices, &RITA, &the_rest].map(|steps| take(&mut laptop, steps)).iter().sum();
    laptop.sees("Germany calendar").sees("60 lb a bushel").sees("any colleague can review");
    laptop.comes_to_see("✓ 10 sources").comes_to_see("WHEAT: 250 values");
    steps += take(&mut laptop, &[Press("Set up")]);
    assert!(steps <= 25, "{steps} steps");
    laptop.sees("Scrap E3").sees("Wheat").lacks("Setting up");
    laptop.click("Methodologies").lacks("Fastmarkets").click("Sources").sees("Elbmark Stahlwerke");

    // The clock stands still, so these are the latest sessions that have closed.
    sign_in_as(&mut laptop, "Rita");
    let scrap = [
        "Weserhafen Schrott sold 500t at 300 1 Apr 10:00",
        "Elbmark Stahlwerke bought 800t at 310 2 Apr 10:00",
    ];
    enter(&mut laptop, "SCRAP-E3", "2026-04-02", &scrap).sees("300–310").advance();
    let wheat = [
        "Tallgrass Growers sold 15,000 bu at 600 7 Apr 10:00",
        "Bluestem Grain bought 5000 bu at $6.04/bu 7 Apr 11:00",
    ];
    // (600 × 15,000 + 604 × 5,000) / 20,000.
    enter(&mut laptop, "WHEAT", "2026-04-07", &wheat).sees("20,000 bu").advance();
    sign_in_as(&mut laptop, "Victor")
        .open_session("SCRAP-E3", "2026-04-02")
        .advance()
        .open_session("WHEAT", "2026-04-07")
        .advance();
    sign_in_as(&mut laptop, "Edith");
    for (code, date, price) in
        [("SCRAP-E3", "2026-04-02", "300–310 EUR/t"), ("WHEAT", "2026-04-07", "601 USc/bu")]
    {
        laptop
            .open_session(code, date)
            .advance()
            .ctrl(Enter)
            .sees(price)
            .keys(&[Enter])
            .sees("Published by Edith");
    }
    laptop.command("verify the desk").sees("Nothing is wrong");
}

#[test]
fn bad_input_is_marked_and_kept_and_the_checklist_leads_back() {
    let mut laptop = Laptop::new();
    take(&mut laptop, &FOUNDING);
    laptop.click("Later").sees("○ Choose the prices").click("Set up the desk…");
    laptop.paste("Name\tUnit\tDays\tCity\nRebar\teuros\tTue and Fri\tMilan\nGas\tp/therm\tdaily\tLondon\n");
    laptop
        .fill("Name of colleague 1", "Edith")
        .click("Set up")
        .sees("only part of a unit")
        .sees("Edith is here already");
    assert_eq!(laptop.text_of("Unit of price 1"), "euros");
    laptop
        .fill("Unit of price 1", "EUR/t")
        .fill("City of price 1", "Duis")
        .keys(&[Key::ArrowDown, Key::Tab])
        .sees("16:30 Duisburg");
    take(&mut laptop, &RITA);
    laptop
        .choose("A reporter and an editor alone", "As an exception")
        .click("Fastmarkets copper")
        .click("Set up");
    laptop.sees("Rebar").sees("Grade A cathode").sees("✓ 3 prices").sees("○ Load a sheet of sources");

    enter(
        sign_in_as(&mut laptop, "Rita"),
        "GAS",
        "2026-04-07",
        &["sold 5000 therms at 85p/therm 7 Apr 10:00 Trader A"],
    )
    .advance();
    sign_in_as(&mut laptop, "Edith")
        .open_session("GAS", "2026-04-07")
        .click("Sign off as an exception…")
        .sees("85 GBp/therm");
    laptop
        .types("There are two of us")
        .keys(&[Enter])
        .advance()
        .sees("Two people, as an exception: There are two of us");
}

#[test]
fn one_editor_mends_a_new_price_and_gives_it_a_calendar_a_table_and_a_notice() {
    let mut laptop = Laptop::on_demo();
    laptop
        .click("Act as Editor")
        .click("Methodologies")
        .click("Calendars")
        .click("Make or import a calendar…");
    let port = laptop.file("port.csv", "Date,Name\n2026-04-16,Port day\n");
    laptop
        .types("Our port")
        .fill("Who declares", "The harbour master")
        .fill("An .ics file", port)
        .comes_to_see("✓ 1 holiday");
    laptop.click("Make it").sees("Thu 16 Apr 2026, Port day").sees("It runs from 2026 to 2026");
    laptop
        .click("Combine two…")
        .types("Both")
        .choose("And this one", "Germany")
        .click("Combine")
        .sees("Ascension Day");

    laptop.click("Add prices…").paste("Name,Unit,Days,City\nRebar,EUR/t,Thursday,Hamburg\n").click("Create");
    laptop
        .click("Change…")
        .fill("Decimal places", "9")
        .sees("This must be from 0 to 6")
        .fill("Decimal places", "0");
    laptop
        .click("Specification")
        .fill("Quality", "B500B, 12 mm")
        .click("Schedule")
        .choose("Calendar", "Both")
        .click("Save");
    laptop.sees("Quality: B500B, 12 mm.").sees("follow the Both calendar").sees("REBAR · version 1");

    laptop.click("Close early or move…").fill("Closes at", "noon").click("Give notice").sees("is not a time");
    laptop
        .fill("Closes at", "12:00")
        .fill("Why, as", "Stocktaking")
        .click("Give notice")
        .sees("closes on 9 April 2026, 12:00 Hamburg");

    laptop
        .click("Shared tables")
        .click("Add a table…")
        .types("Baltic")
        .paste("Place\tFreight\nGdansk\t12\nRiga\t15.5\n");
    laptop
        .click("Rebar")
        .fill("Reason, and", "The brokers' list")
        .click("Save")
        .sees("(in force): Gdansk +12 and Riga +15.5 EUR/t");
    laptop
        .click("Rebar, REBAR")
        .sees("Version 1, First version")
        .lacks("2020")
        .sees("Baltic, from 8 April 2026")
        .click("Retire…")
        .click("Retire")
        .lacks("Rebar, REBAR");
}

#[test]
fn a_minor_change_starts_today_and_a_published_price_ends_with_notice() {
    let mut laptop = Laptop::on_demo();
    laptop.click("Act as Editor").command("draft MB-CU-0403");
    assert_eq!(laptop.text_of("Takes effect on"), "2026-05-08");
    laptop.sees("What changes").lacks("2020");
    laptop.choose("Kind of change", "Minor");
    assert_eq!(laptop.text_of("Takes effect on"), "2026-04-08");
    laptop
        .click("Cancel")
        .command("rules of MB-CU-0403")
        .lacks("Retire…")
        .click("Discontinue…")
        .types("Too thin");
    laptop.fill("Its last day", "2026-04-30").click("Give notice").sees("Choose 8 May 2026");
    laptop.fill("Its last day", "2026-05-29").click("Give notice").sees("discontinued after 29 May 2026");
}

#[test]
fn a_form_that_was_gone_on_with_warns_again_before_escape_discards_it() {
    let mut laptop = Laptop::new();
    take(&mut laptop, &FOUNDING);
    laptop.fill("Name of price 1", "Scrap E3").keys(&[Key::Escape]).sees("Press Esc again");
    laptop.fill("Name of colleague 1", "Rita").lacks("Press Esc again");
    laptop.keys(&[Key::Escape]).sees("Press Esc again").keys(&[Key::Escape]).lacks("Name of price 1");
}

#[test]
fn a_price_in_another_unit_than_its_markets_says_so_on_the_board() {
    let mut laptop = Laptop::new();
    take(&mut laptop, &FOUNDING);
    laptop.paste(
        "Name\tUnit\tMethod\tDays\tCity\nBarley\tEUR/t\tVWAP\tDaily\tHamburg\n\
         Oats\tEUR/t\tVWAP\tDaily\tHamburg\nSoy\tUSD/t\tVWAP\tDaily\tHamburg\n",
    );
    laptop.click("Set up").sees("Desk prices · EUR/t").sees("Soy, USD/t").lacks("Oats, EUR/t");
}
