//! The whole desk's day, from the board.

use egui::Key::{self, ArrowDown, ArrowLeft, ArrowRight, Enter, Escape, Space};
use egui::Modifiers;
use pricedesk_core::desk::{Desk, NewDesk, Request};
use pricedesk_core::methodology::{self, Methodology};
use pricedesk_core::point::{Answer, Decision, Kind, Point, Verdict};
use pricedesk_core::register::MethodologyChange;
use pricedesk_core::session::SessionId;
use pricedesk_core::{Passphrase, Role};

use crate::laptop::{Laptop, clock};

const PASSPHRASE: &str = "long enough";

/// Yesterday's drafts of "Metal 01", "Metal 02" and so on, each at 100–102. Rita has made a judgement in
/// every tenth.
fn with_prices(count: usize) -> Laptop {
    with_prices_on("2026-04-07", count, |_| ())
}

fn with_prices_on(date: &str, count: usize, adjust: impl FnOnce(&mut Methodology)) -> Laptop {
    let date: chrono::NaiveDate = date.parse().unwrap();
    Laptop::on_desk(|path| {
        let passphrase = Passphrase::new(PASSPHRASE);
        let new = NewDesk { name: "Metals".parse().unwrap(), founder: "Edith".parse().unwrap(), passphrase };
        let (desk, editor, _) = Desk::create(path, clock(), &new).unwrap();
        for name in ["Rita", "Victor"] {
            desk.add_person(&editor, &name.parse().unwrap(), Role::Reporter, &new.passphrase).unwrap();
        }
        let rita = desk.sign_in(&"Rita".parse().unwrap(), &new.passphrase).unwrap();
        let mut template = methodology::templates().unwrap().remove(0);
        template.schedule.frequency = methodology::Frequency::Weekly;
        template.schedule.weekday = Some(chrono::Datelike::weekday(&date));
        template.schedule.cut_off = None;
        template.governance.reviewed = "2026-01-01".parse().ok();
        adjust(&mut template);
        for number in 1..=count {
            let (code, name) = (format!("METAL-{number:02}").parse().unwrap(), format!("Metal {number:02}"));
            let rules = Methodology { code, name, ..template.clone() };
            let id = SessionId { code: rules.code.clone(), date };
            desk.change_methodologies(&editor, MethodologyChange::Create(vec![rules.into()])).unwrap();
            let deal = |price: &str| Point {
                verified: Some(Answer::Yes),
                time: date.and_hms_opt(7, 0, 0).map(|time| time.and_utc()),
                note: (price == "101").then(|| "Rail cargo".into()),
                ..Point::new(Kind::Deal, price.parse().unwrap())
            };
            let first = desk
                .add_points(&rita, &id, vec![deal("101").into(), deal("100").into(), deal("102").into()])
                .unwrap()
                .first;
            if number % 10 == 0 {
                let decision = Decision::from_text(Verdict::Exclude, "Not confirmed");
                desk.act(&rita, &id, Request::decide(first, Some(&decision))).unwrap();
            }
        }
    })
}

fn sign_in<'a>(laptop: &'a mut Laptop, name: &str) -> &'a mut Laptop {
    if !laptop.shows("Who are you?") {
        laptop.ctrl(Key::L);
    }
    laptop.choose("Who are you?", name).fill("Passphrase", PASSPHRASE).click("Sign in")
}

/// On the prices' own day, where they are the only lines.
fn yesterday(count: usize) -> Laptop {
    let mut laptop = with_prices(count);
    sign_in(&mut laptop, "Rita").chord(Modifiers::ALT, ArrowLeft).sees("Tuesday 7 April");
    laptop
}

#[test]
fn five_finished_prices_are_submitted_within_eight_keys() {
    let mut laptop = yesterday(7);
    let presses = laptop.counts_presses(|laptop| laptop.keys(&[Space; 5]).ctrl(Enter).keys(&[Enter]));
    laptop
        .sees("Sent 5 prices for peer review.")
        .sees("Metal 05, 100–102, 3, With Victor")
        .sees("Metal 06, 100–102, 3, Draft");
    assert!(presses <= 8, "{presses}");
}

#[test]
fn thirty_prices_with_three_flagged_are_approved_and_then_published_within_fifteen_keys_each() {
    let mut laptop = yesterday(30);
    laptop.ctrl(Enter).keys(&[Space, Space, Space, Enter]).sees("Sent 30 prices");

    let presses = sign_in(&mut laptop, "Victor").counts_presses(|laptop| {
        laptop
            .ctrl(Enter)
            .sees("27 of 30 ticked")
            .sees("Metal 10, Tue 7 Apr")
            .sees("Excluded: Not confirmed");
        laptop.keys(&[Space]).sees("Metal 20, Tue 7 Apr").keys(&[Space]).sees("Metal 30, Tue 7 Apr");
        laptop.keys(&[Space, Enter])
    });
    laptop.sees("Approved 30 prices.");
    assert!(presses <= 15, "{presses}");

    let presses = sign_in(&mut laptop, "Edith")
        .counts_presses(|laptop| laptop.ctrl(Enter).keys(&[Space, Space, Space, Enter]));
    laptop.sees("Published 30 prices.").sees("Needs me 0");
    assert!(presses <= 15, "{presses}");
    laptop
        .open_line("Metal 20, ")
        .sees("Submitted by Rita")
        .sees("Approved by Victor")
        .sees("Published by Edith");
}

#[test]
fn a_batch_that_cannot_be_published_yet_asks_only_for_a_sign_off() {
    let mut laptop = with_prices_on("2026-04-08", 2, |rules| {
        rules.schedule.cut_off = "11:00:00".parse().ok();
        rules.schedule.release = "23:00:00".parse().ok();
    });
    sign_in(&mut laptop, "Rita")
        .click("All")
        .keys(&[Space; 2])
        .ctrl(Enter)
        .keys(&[Enter])
        .sees("Sent 2 prices");
    sign_in(&mut laptop, "Victor").ctrl(Enter).keys(&[Enter]).sees("Approved 2 prices");
    sign_in(&mut laptop, "Edith").sees("Sign off 2").ctrl(Enter).sees("Sign off?").click("Sign off");
    laptop.sees("Signed off 2 prices, to be published later.");
}

#[test]
fn a_note_a_later_session_and_a_correction_show_without_being_opened() {
    let mut laptop = with_prices(1);
    sign_in(&mut laptop, "Rita").click("All").sees("Metal 01, 14 Apr");
    laptop.open_line("Metal 01, 7 Apr").sees("Rail cargo").advance().ctrl(Key::Num1);
    sign_in(&mut laptop, "Victor").ctrl(Enter).keys(&[Enter]);
    sign_in(&mut laptop, "Edith").ctrl(Enter).keys(&[Enter]).sees("Published 1 price");
    sign_in(&mut laptop, "Rita").open_session("METAL-01", "2026-04-07").click("Correct…");
    laptop.sees("may have to be submitted again").types("A deal was mistyped").keys(&[Enter]);
    laptop.types("deal 103").keys(&[Enter]).ctrl(Key::Num1).click("Metal 01, 7 Apr").keys(&[Space]);
    laptop.ctrl(Enter).sees("Metal 01 (correction)");
}

#[test]
fn a_flagged_price_that_was_not_looked_at_stays_out_of_the_batch() {
    let mut laptop = yesterday(20);
    laptop.ctrl(Enter).click("Include Metal 20").sees("18 of 20 ticked").sees("Metal 20, Tue 7 Apr");
    laptop.click("Include Metal 20").keys(&[Enter]).sees("Sent 19 prices for peer review. 1 price left out.");
}

#[test]
fn with_nothing_selected_a_batch_takes_only_the_drafts_that_are_finished_and_about_due() {
    let mut laptop = Laptop::on_demo();
    laptop.ctrl(Enter).sees("Include 1# copper premium").sees("Include 6063 billet, duty-paid Rotterdam");
    laptop.lacks("Include Copper").lacks("Include Grade A cathode").lacks("needs a decision");
}

#[test]
fn the_button_counts_the_derived_prices_that_go_along() {
    let mut laptop = Laptop::on_demo();
    let counted = laptop.name_of(" for peer review").split(' ').nth(1).unwrap().to_owned();
    laptop.ctrl(Enter).sees("Include 1# copper, absolute").sees(&format!(" of {counted} ticked"));
}

#[test]
fn enter_opens_a_line_a_step_leads_on_and_escape_comes_back() {
    let mut laptop = yesterday(3);
    laptop.keys(&[ArrowDown, Enter]).sees("METAL-02 ·").keys(&[Escape]).sees("Tuesday 7 April");
    laptop
        .keys(&[Enter])
        .sees("METAL-02 ·")
        .advance()
        .sees("METAL-03 ·")
        .advance()
        .sees("METAL-01 ·")
        .advance();

    sign_in(&mut laptop, "Edith")
        .sees("If you approve this, no editor is left to sign it off. Leave it to Victor.");
    assert!(!laptop.can_press("Approve"));
    sign_in(&mut laptop, "Victor").ctrl(Key::Num2).sees("METAL-01 ·").advance().sees("METAL-02 ·");
    laptop
        .ctrl(Key::R)
        .types("Check the low")
        .keys(&[Enter])
        .chord(Modifiers::ALT, ArrowDown)
        .sees("METAL-03 ·");
    sign_in(&mut laptop, "Rita")
        .ctrl(Key::Num2)
        .sees("For you to rework")
        .sees("Returned by Victor: Check the low");
}

#[test]
fn the_board_and_any_other_table_are_copied_for_a_spreadsheet() {
    let mut laptop = yesterday(2);
    let copied = laptop.keys(&[Space]).copies();
    let lines: Vec<_> = copied.lines().collect();
    assert_eq!(lines[1..], ["METAL-01\tMetal 01\t\t2026-04-07\tUSD/t\t\t\t100.00\t102.00\t\t\t3\tdraft"]);
    laptop.right_click("Metal 02, ").click("Open the workbench").sees("METAL-02 ·");
    let copied = laptop.click("Audit").click("People").copies();
    assert!(
        copied
            .starts_with("Name\tRole\tStanding\tWorks at\tLast synced\nEdith\tEditor\tActive\tThis laptop\t"),
        "{copied}"
    );
}

#[test]
fn a_call_is_logged_a_price_is_handed_over_and_a_missed_day_is_withheld() {
    let mut laptop = Laptop::on_demo();
    laptop
        .click("RME, fob NWE, ")
        .sees("Calls · European biodiesel")
        .sees("Trader E, To call")
        .sees("Over ice-gasoil");
    laptop.click("No answer").sees("Trader E, Try again");
    laptop.click("Trader E, Try again").ctrl(Key::T).fill("Note", "Back on Monday").keys(&[Enter]);
    laptop.sees("no business: Back on Monday").lacks("Trader E, Try again");

    laptop
        .ctrl(Key::H)
        .choose("Reporter", "Reviewer")
        .fill("What they should know", "Ask about barges")
        .click("Hand over");
    laptop.sees("Handed over to Reviewer").lacks("RME, fob NWE, ");
    laptop.click("Act as Reviewer").click("RME, fob NWE, ").sees("Ask about barges");

    laptop.click("Act as Editor").click("Missed 1").sees("6063 billet, ddp Spain, 7 Apr");
    laptop.command("withhold").types("No reporter was free").keys(&[Enter]).sees("No price has been missed");
    laptop
        .click("All")
        .chord(Modifiers::ALT, ArrowLeft)
        .sees("Withheld")
        .chord(Modifiers::ALT, ArrowRight)
        .sees("Wednesday 8 April");
    laptop.command("trader e").sees("No business: Back on Monday, European biodiesel");
    laptop.command("refiner j").sees("Offer at 709, 2,000 t, RME, fob NWE, Reporter");
}

#[test]
fn what_is_done_from_the_board_is_undone_from_it_the_latest_first() {
    let mut laptop = Laptop::on_demo();
    laptop.click("RME, fob NWE, ").ctrl(Key::T).keys(&[Enter]).lacks("Trader E, To call");
    laptop.ctrl(Key::M).types("Barges were scarce.").ctrl(Enter).sees("Commentary saved");
    laptop.ctrl(Key::H).choose("Reporter", "Reviewer").click("Hand over").lacks("RME, fob NWE, ");

    laptop.ctrl(Key::Z).sees("Undone: the handover of RME").click("RME, fob NWE, ").ctrl(Key::Z).ctrl(Key::M);
    assert_eq!(laptop.text_of("Commentary"), "");
    laptop
        .keys(&[Escape])
        .ctrl(Key::Z)
        .sees("Trader E, Try again")
        .ctrl(Key::Z)
        .sees("nothing on the board to undo");
}

#[test]
fn a_reader_is_offered_nothing_on_the_board_that_would_be_refused() {
    let mut laptop = Laptop::on_demo();
    laptop
        .click("Act as Editor")
        .sees("Quick entry")
        .click("Audit")
        .click("People")
        .click("Reviewer, Reporter");
    laptop.click("Change role").choose("Role", "Read-only").click("Save");
    laptop.click("Act as Reviewer").click("Today").lacks("Quick entry");
    for button in ["Capture…", "Log a call…", "No answer"] {
        assert!(!laptop.can_press(button), "{button}");
    }
}

#[test]
fn an_exact_match_comes_first_and_a_contact_is_found() {
    let mut laptop = Laptop::on_demo();
    laptop.ctrl(Key::O).types("fame 0").keys(&[Enter]).sees("ICIS-FAME0 ·");
    laptop
        .ctrl(Key::O)
        .types("fame -10")
        .keys(&[Enter])
        .ctrl(Key::O)
        .types("fame 0")
        .keys(&[Enter])
        .sees("ICIS-FAME0 ·");
    laptop.command("pme, fob southeast asia").sees("ICIS-PME-ASIA ·");
    laptop.command("bio@broker-k").sees("Biofuels desk · front office");
    laptop.command("rme").click("size: decide").click("Exclude…").fill("Rationale", "Small").click("Exclude");
    laptop.ctrl(Enter).sees("Its window is open until 9 April 2026, 17:00 London");
}

#[test]
fn an_unchanged_frame_runs_no_query() {
    let mut laptop = Laptop::on_demo();
    for screen in [Key::Num1, Key::Enter, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6] {
        let before = Desk::statements_run();
        if screen == Enter {
            laptop.keys(&[Enter])
        } else {
            laptop.ctrl(screen)
        };
        let settled = Desk::statements_run();
        assert!(screen != Enter || settled > before, "opening a session should be counted");
        // A key that nothing answers to, for the frames that it draws.
        laptop.keys(&[Key::F9, Key::F9]);
        assert_eq!(Desk::statements_run(), settled, "{screen:?}");
    }
}

#[test]
fn the_calls_and_the_workbench_give_a_point_the_same_time_and_name_its_city() {
    let mut laptop = Laptop::on_demo();
    // It is 09:00 UTC, and summer time in London.
    laptop.click("RME, fob NWE, ").ctrl(Key::E).types("Trader E bid 1kt RME at 1386").keys(&[Enter]);
    laptop.sees("Trader E, ✓, 10:00 · ").sees("London\u{a0}time");
    laptop.open_line("RME, fob NWE, ").sees("Trader E, Wed 10:00").sees("Sort by London time");
}

#[test]
fn calls_are_counted_on_their_market_and_not_on_a_price() {
    let mut laptop = Laptop::on_demo();
    let heard = |laptop: &Laptop| {
        let heading = laptop.name_of("European biodiesel · USD/t · ");
        assert!(heading.ends_with(" firms heard for 9 Apr"), "{heading}");
        heading.split(' ').find_map(|word| word.parse::<usize>().ok()).unwrap()
    };
    let before = heard(&laptop);
    laptop.click("RME, fob NWE, ").ctrl(Key::T).keys(&[Enter]);
    assert_eq!(heard(&laptop), before + 1);
    laptop.sees("6063 billet, ddp Spain, 517–525, 0, Draft");
}

#[test]
fn next_weeks_session_is_one_key_away_while_this_weeks_is_in_review() {
    let mut laptop = yesterday(1);
    laptop.ctrl(Enter).keys(&[Enter]).sees("Sent 1 price").click("Back to today");
    laptop.sees("Metal 01, 7 Apr, 100–102").sees("Next session: Tue 14 Apr");
    laptop.chord(Modifiers::SHIFT, Enter).sees("METAL-01 · Tue 14 Apr 2026");
}

#[test]
fn the_board_shows_what_arrived_while_the_passphrase_was_being_typed() {
    let mut laptop = with_prices(2);
    laptop.choose("Who are you?", "Victor").fill("Passphrase", PASSPHRASE);
    let desk = Desk::open(&laptop.path("desk.pricedesk"), clock()).unwrap();
    let rita = desk.sign_in(&"Rita".parse().unwrap(), &Passphrase::new(PASSPHRASE)).unwrap();
    let id = SessionId { code: "METAL-02".parse().unwrap(), date: "2026-04-07".parse().unwrap() };
    let deal = Point { verified: Some(Answer::Yes), ..Point::new(Kind::Deal, "103".parse().unwrap()) };
    desk.add_points(&rita, &id, vec![deal.into()]).unwrap();
    laptop.click("Sign in").sees("100–102, 3").sees("100–103, 4");
}
