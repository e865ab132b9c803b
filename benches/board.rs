//! The board with 500 prices due: opening it, an unchanged frame, and batches of 30.
//!
//! Each price has five years of imported past, a published session and a draft of 20 points and a commentary.
//! With `PRICEDESK_LARGE_DESK` naming the desk that the `large_desk` example makes, they are added to a copy of that.
//! With `PRICEDESK_ENCRYPTED` set, the desk is then encrypted.
//! A batch cannot be signed twice, so this times a few runs itself and prints the least and the most.
#![allow(clippy::unwrap_used, reason = "a failed step should stop the benchmark")]

mod driver;
#[path = "../core/benches/invent/mod.rs"]
mod invent;

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use chrono::NaiveDate;
use driver::Driver;
use invent::Office;
use pricedesk_core::desk::{BatchStep, Desk, Request};
use pricedesk_core::intake::Observation;
use pricedesk_core::methodology::Methodology;
use pricedesk_core::register::MethodologyChange;
use pricedesk_core::session::{Duty, Edit, SessionId};
use pricedesk_core::values::{Clock, Name, PriceRange};
use pricedesk_core::{Passphrase, Progress, Result};

/// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const PRICES_A_MARKET: usize = 20;
const POINTS: usize = 20;
const BATCH: usize = 30;
const RUNS: usize = 5;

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

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

fn report(measure: &str, times: &[Duration]) {
    let [least, most] =
        [times.iter().min(), times.iter().max()].map(|time| time.unwrap().as_secs_f64() * 1e3);
    println!("{measure:<60} {least:>8.1} to {most:>8.1} ms");
}

/// From the frame in which the passphrase is accepted to the first that has figures on it.
fn open_the_board(path: &Path) -> Duration {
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

fn unchanged_frames(path: &Path) {
    let mut driver = Driver::signed_in(path);
    driver.until("Related to");
    let before = Desk::statements_run();
    let times: Vec<_> = (0..100).map(|_| timed(|| driver.frame(Vec::new())).1).collect();
    assert_eq!(Desk::statements_run(), before, "an unchanged frame ran a query");
    report("an unchanged frame, which ran no query", &times);
}

/// As the window does it: on the connection that priced the board, with the second half flushed to disk.
fn batches(Office { desk, people }: &Office, drafts: &[SessionId]) -> Result<()> {
    let desk = desk.reopen()?;
    desk.price_board(&desk.current_board(today())?, &Progress::default())?;
    for (signer, step) in people.iter().zip([BatchStep::Submit, BatchStep::Approve, BatchStep::Release]) {
        let (mut planning, mut saving) = (Vec::new(), Vec::new());
        for batch in drafts.chunks_exact(BATCH).take(RUNS) {
            let (items, time) = timed(|| desk.plan_batch(signer, step, batch, &Progress::default()));
            planning.push(time);
            let items = items?;
            let (signed, time) = timed(|| desk.sign_batch(signer, step, &items));
            signed?;
            saving.push(time);
        }
        report(&format!("{step}, {BATCH} prices: the page is made"), &planning);
        report(&format!("{step}, {BATCH} prices: saved"), &saving);
    }
    Ok(())
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("desk");
    let mut office = office(path);
    let (drafts, time) = timed(|| fill(&office));
    let drafts = drafts?;
    println!("{} records, set up in {} s", office.desk.edition()?, time.as_secs());
    if std::env::var_os("PRICEDESK_ENCRYPTED").is_some() {
        let passphrase = Passphrase::new(invent::PASSPHRASE);
        office.desk = office.desk.close().encrypt(&passphrase, &Progress::default())?;
    }

    report(
        &format!("the board opens, {} prices due", prices_due()),
        &[(); RUNS].map(|()| open_the_board(path)),
    );
    let price_all = || {
        let desk = office.desk.reopen().unwrap();
        desk.price_board(&desk.current_board(today()).unwrap(), &Progress::default()).unwrap()
    };
    report("every line is priced, off the window's thread", &[(); RUNS].map(|()| timed(price_all).1));
    unchanged_frames(path);
    batches(&office, &drafts)
}
