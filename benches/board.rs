//! The board with 500 prices due: opening it, an unchanged frame, and batches of 30.
//!
//! Each price has five years of imported past, a published session and a draft of 20 points and a commentary.
//! With `PRICEDESK_LARGE_DESK` naming the desk that the `large_desk` example makes, they are added to a copy of that.
//! That desk and an encrypted copy of it are timed by turns.
#![allow(clippy::unwrap_used, reason = "a failed step should stop the benchmark")]

mod driver;
#[path = "../core/benches/invent/mod.rs"]
mod invent;

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use chrono::NaiveDate;
use driver::Driver;
use driver::pairs::{by_turns, report, timed};
use invent::Office;
use pricedesk_core::desk::{BatchStep, Desk, Request};
use pricedesk_core::intake::Observation;
use pricedesk_core::methodology::Methodology;
use pricedesk_core::register::MethodologyChange;
use pricedesk_core::session::{Duty, Edit, SessionId};
use pricedesk_core::values::{Clock, Name, PriceRange};
use pricedesk_core::{Passphrase, Progress, Result, Signer};

/// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const PRICES_A_MARKET: usize = 20;
const POINTS: usize = 20;
const BATCH: usize = 30;
const RUNS: usize = 15;

/// Fewer, of 30 or more, make a quick trial.
fn prices_due() -> usize {
    std::env::var("PRICEDESK_PRICES_DUE").map_or(500, |count| count.parse().unwrap())
}

fn today() -> NaiveDate {
    invent::clock().now().date_naive()
}

fn office(path: &Path) -> Office {
    let Some(large) = std::env::var_os("PRICEDESK_LARGE_DESK") else { return Office::create(path) };
    Desk::open(large.as_ref(), invent::clock()).unwrap().back_up(path).unwrap();
    let desk = Desk::open(path, invent::clock()).unwrap();
    let sign_in = |name: &str| desk.sign_in(&name.parse().unwrap(), &Passphrase::new(invent::PASSPHRASE));
    let people = ["Reporter", "Reviewer", "Editor"].map(|name| sign_in(name).unwrap());
    Office { desk, people }
}

/// Adds prices until [`prices_due`] are due today, and returns their drafts.
fn fill(Office { desk, people: [reporter, reviewer, editor] }: &Office) -> Result<Vec<SessionId>> {
    let copper = desk.methodologies()?.on(&"MB-CU-0403".parse()?, today())?.methodology.clone();
    let copy = |number: usize| {
        let mut rules =
            Methodology { family: format!("Market {:02}", number / PRICES_A_MARKET), ..(*copper).clone() };
        rules.code = format!("BOARD-{number:03}").parse().unwrap();
        rules.name = format!("Invented price {number:03}");
        rules.product = Default::default();
        Arc::new(rules)
    };
    let prices: Vec<_> = (desk.board(today())?.len()..prices_due()).map(copy).collect();
    desk.change_methodologies(editor, MethodologyChange::Create(prices.clone()))?;
    let mut past = copper.timetable(&*desk.calendars()?).sessions("2021-03-10".parse().unwrap(), today())?;
    let (today, yesterday) = (past.pop().unwrap(), past.pop().unwrap());

    // A price that went out today would have a second line on the board.
    let evening_before = invent::clock().now() - (today - yesterday);
    let earlier = Desk::open(desk.path(), Clock::new(move || evening_before))?;
    earlier.at_once(|| {
        for (number, rules) in prices.iter().enumerate() {
            let observe = |(day, &date): (usize, _)| {
                let low = 50 + (day + number) % 9;
                (
                    Name::from(&rules.code),
                    Observation { date, price: PriceRange::new(low.into(), (low + 8).into()) },
                )
            };
            earlier.enter_series(editor, past.iter().enumerate().map(observe), None)?;
            let id = SessionId { code: rules.code.clone(), date: yesterday };
            earlier.add_points(reporter, &id, invent::points(yesterday, POINTS, number))?;
            earlier.act(reporter, &id, Request::Submit)?;
            for (signer, duty) in
                [(reviewer, Duty::Approve), (editor, Duty::SignOff), (editor, Duty::Publish)]
            {
                earlier.act(signer, &id, Request::Perform { duty, seen: None })?;
            }
        }
        Ok(())
    })?;
    desk.at_once(|| {
        let mut drafts = Vec::new();
        for (number, rules) in prices.iter().enumerate() {
            let id = SessionId { code: rules.code.clone(), date: today };
            desk.add_points(reporter, &id, invent::points(today, POINTS, number))?;
            let commentary = Edit::Commentary("Trade was thin. Buyers waited for Friday.".into());
            desk.act(reporter, &id, Request::Edit(vec![commentary]))?;
            drafts.push(id);
        }
        Ok(drafts)
    })
}

/// From the frame in which the passphrase is accepted to the first that has figures on it.
fn open_the_board(path: &Path) -> Duration {
    driver::pause();
    let (mut driver, mut start) = (Driver::signing_in(path), Instant::now());
    while driver.shows("Who are you?") {
        driver.rest();
        start = Instant::now();
        driver.frame(Vec::new());
    }
    driver.until("Needs me");
    driver.until("–");
    start.elapsed()
}

fn unchanged_frames(paths: [&Path; 2]) {
    let drivers = paths.map(|path| {
        let mut driver = Driver::signed_in(path);
        driver.until("Related to");
        driver
    });
    let before = Desk::statements_run();
    let frames = by_turns(100, drivers, |driver, _| timed(|| driver.frame(Vec::new())).1);
    assert_eq!(Desk::statements_run(), before, "an unchanged frame ran a query");
    report("an unchanged frame, which ran no query", frames);
}

fn priced_afresh(desk: &Desk) -> Desk {
    let desk = desk.reopen().unwrap();
    desk.price_board(&desk.current_board(today()).unwrap(), &Progress::default()).unwrap();
    desk
}

/// As the window does it: on the connection that priced the board, with the second half flushed to disk.
fn batches(desks: [&Desk; 2], people: &[Signer], drafts: &[SessionId]) {
    let desks = desks.map(priced_afresh);
    let batches: Vec<_> = drafts.chunks_exact(BATCH).take(RUNS).collect();
    for (signer, step) in people.iter().zip([BatchStep::Submit, BatchStep::Approve, BatchStep::Release]) {
        let times = by_turns(batches.len(), desks.each_ref(), |desk, turn| {
            let (items, planning) =
                timed(|| desk.plan_batch(signer, step, batches[turn], &Progress::default()).unwrap());
            [planning, timed(|| desk.sign_batch(signer, step, &items).unwrap()).1]
        });
        for (half, what) in ["the page is made", "saved"].into_iter().enumerate() {
            report(
                &format!("{step}, {BATCH} prices: {what}"),
                times.iter().map(|pair| pair.map(|of| of[half])),
            );
        }
    }
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let office = office(&folder.path().join("desk"));
    let drafts = fill(&office)?;
    let encrypted = driver::encrypted_copy(&office.desk, &folder.path().join("encrypted"));
    let desks = [&office.desk, &encrypted];
    println!("{} records and {} prices due: plain, and encrypted", office.desk.edition()?, prices_due());

    report("the board opens", by_turns(RUNS, desks, |desk, _| open_the_board(desk.path())));
    report(
        "every line is priced, off the window's thread",
        by_turns(RUNS, desks, |desk, _| timed(|| priced_afresh(desk)).1),
    );
    unchanged_frames(desks.map(Desk::path));
    batches(desks, &office.people, &drafts);
    Ok(())
}
