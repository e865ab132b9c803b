//! A chat, an email and a broker's sheet, each pasted or dropped and added with a key or two.

use egui::Key::{self, Enter, Escape, Num1};

use crate::laptop::Laptop;

#[test]
fn a_chat_takes_one_paste_an_answer_and_enter() {
    let mut laptop = Laptop::on_demo();
    laptop.open_session("MB-AL-0316", "2026-03-10").paste(
        "[10/03/2026, 07:41:02] Trader A: Morning!\n[10/03/2026, 07:41:40] Reporter: so 380-390?\n\
         [10/03/2026, 07:42:15] Trader A: we sold 800t at 385\n[10/03/2026, 07:43:05] Trader A: 200t at 387\n\
         [10/03/2026, 07:44:10] Trader A: never sold at 400",
    );
    laptop
        .sees("1 point for 1 price, and 1 question")
        .sees("1 figure that gave no point")
        .sees("1 line of your own");
    assert!(!laptop.can_press("Add the points"));
    laptop.keys(&[Num1, Enter]).sees("Added 2 points").sees("Deal, 387");
    laptop.ctrl(Key::Z).sees("No points yet");
}

#[test]
fn an_email_dropped_on_any_screen_goes_to_the_price_that_it_names() {
    let mut laptop = Laptop::on_demo();
    let email = laptop.file(
        "today.eml",
        "From: Trader A <desk@trader-a.example>\nDate: Tue, 10 Mar 2026 10:20:00 +0100\nSubject: Italy\n\n\
         We sold 200t billet at $520 ddp Italy.\n\n> We sold 100t billet at $490 ddp Italy.\n",
    );
    laptop.click("Sources").drop_file(&email).sees("1 point for 1 price").keys(&[Enter]);
    laptop.sees("Added 1 point to MB-AL-0300").sees("Deal, 520");
}

#[test]
fn a_five_grade_sheet_feeds_five_prices_and_its_names_are_remembered() {
    let mut laptop = Laptop::on_demo();
    let sheet = |day: &str| {
        format!(
            "Trader A\t\t\n{day} 08:30\t\t\nProduct\tBid\tOffer\nRME\t1385\t1400\nFAME 0\t1295\t1310\nFAME -10\t1340\t\nPalm ME\t1190\t\nUCOME\t1440\t\n"
        )
    };
    laptop.click("History").paste(&sheet("7 Apr 2026")).sees("Which price is \"Palm ME\"?");
    laptop.keys(&[Num1]).sees("7 points for 5 prices").keys(&[Enter]).sees("Added 7 points to 5 sessions");
    laptop.paste(&sheet("8 Apr 2026")).sees("7 points for 5 prices").lacks("question");
}

#[test]
fn a_column_headed_firm_is_the_source_unless_it_says_yes_or_no() {
    let mut laptop = Laptop::on_demo();
    let sheet =
        |firm: &str| format!("Product\tType\tPrice\tFirm\tTime\nRME\tBid\t1386\t{firm}\t2026-04-08 08:30\n");
    laptop.paste(&sheet("no")).sees("1 point for 1 price").sees("It is from").keys(&[Escape]);
    laptop.paste(&sheet("Trader E")).sees("1 point for 1 price").lacks("It is from").keys(&[Enter]);
    laptop.sees("Added 1 point").click("RME, fob NWE, ").sees("Trader E, ✓");
}

#[test]
fn a_source_that_is_not_registered_is_flagged_and_put_right_in_all_its_points_at_once() {
    let mut laptop = Laptop::on_demo();
    let warning = "Refinery Jay is not in the source register";
    let chat = "[08/04/2026, 07:41:02] Refinery Jay: sold 1kt RME at 1390\n\
                [08/04/2026, 07:42:15] Refinery Jay: bid 1kt FAME 0 at 1300";
    laptop.paste(chat).sees(warning).click("Refiner J").lacks(warning).keys(&[Escape]);

    let sheet = "Product\tType\tPrice\tSource\tTime\nRME\tBid\t1386\tRefinery Jay\t2026-04-08 08:30\n\
                 FAME 0\tBid\t1300\tRefinery Jay\t2026-04-08 08:31\n";
    laptop.paste(sheet).sees(warning).click("Refiner J").lacks(warning).keys(&[Enter]);
    laptop.sees("Added 2 points to 2 sessions: ICIS-FAME0 and ICIS-RME.");
    laptop.command("refiner j").sees("Bid at 1,386").sees("Bid at 1,300");

    let rows = "Type\tPrice\tSource\tTime\nBid\t50\tRefinery Jay\t2026-04-08 08:30\n";
    laptop.open_session("MB-CU-0403", "2026-04-08").paste(rows);
    laptop.sees("\"Refinery Jay\" is not in the source register");
}
