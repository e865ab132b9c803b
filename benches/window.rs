//! The window's own work, without a graphics card: laying out a frame and turning it into triangles.
//!
//! With `PRICEDESK_LARGE_DESK` naming the desk that the `large_desk` example makes, it also times that desk's launch
//! and each screen, by turns with an empty desk and with an encrypted copy.
#![allow(clippy::unwrap_used, reason = "a failed step should stop the benchmark")]

mod driver;
#[path = "../core/benches/invent/mod.rs"]
mod invent;

use std::path::Path;
use std::time::Duration;

use criterion::Criterion;
use driver::Driver;
use driver::pairs::{by_turns, report, timed};
use egui::{Key, Modifiers};
use pricedesk_core::Passphrase;
use pricedesk_core::desk::Desk;
use pricedesk_core::session::SessionId;

/// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const RUNS: usize = 25;

fn workbench(folder: &Path) {
    let invent::Office { desk, people: [reporter, ..] } = invent::Office::create(&folder.join("desk"));
    let id = SessionId { code: "MB-CU-0403".parse().unwrap(), date: "2026-03-10".parse().unwrap() };
    desk.add_points(&reporter, &id, invent::points(id.date, 10_000, 0)).unwrap();
    let mut driver = Driver::signed_in(desk.path());
    driver.press(Modifiers::NONE, Key::Enter);
    driver.until("Sets the price");
    driver.press(Modifiers::NONE, Key::ArrowDown);
    driver.until("Selected:");
    Criterion::default()
        .configure_from_args()
        .bench_function("workbench frame, 10000 points", |bencher| bencher.iter(|| driver.frame(Vec::new())));
}

/// Closing the window is not timed.
fn launch(desk: &Path) -> Duration {
    driver::pause();
    timed(|| Driver::signed_in(desk)).1
}

fn launches(large: &Path, encrypted: &Path, folder: &Path) {
    let empty = invent::Office::create(&folder.join("empty")).desk.close();
    report("launch: empty, and large", by_turns(RUNS, [empty.path(), large], |desk, _| launch(desk)));

    let passphrase = Passphrase::new(invent::PASSPHRASE);
    let unlock = || timed(|| Desk::unlock(encrypted, invent::clock(), &passphrase).unwrap()).1;
    let times = by_turns(RUNS, [large, encrypted], |&mut desk, _| {
        (launch(desk), if desk == encrypted { unlock() } else { Duration::ZERO })
    });
    report("launch: plain, and encrypted", times.iter().map(|pair| pair.map(|(whole, _)| whole)));
    let rest = |(whole, unlocking): (Duration, Duration)| whole.saturating_sub(unlocking);
    report("launch, less unlocking the file", times.iter().map(|pair| pair.map(rest)));
}

fn screens(desks: [&Path; 2]) {
    let screens = [
        ("Review", Key::Num2, "Nothing is waiting"),
        ("History", Key::Num3, "Monthly averages"),
        ("Sources", Key::Num4, "From the mid"),
        ("Methodologies", Key::Num5, "Which points count"),
        ("Audit", Key::Num6, "Reporter added"),
    ];
    for (screen, key, landmark) in screens {
        // Each time in a new window, so that nothing has been read yet.
        let first_sight = |desk: &mut &Path, _| {
            let mut driver = Driver::signed_in(desk);
            let turn_to_it = || {
                driver.press(Modifiers::COMMAND, key);
                driver.until(landmark);
            };
            timed(turn_to_it).1
        };
        report(&format!("first sight of {screen}"), by_turns(RUNS, desks, first_sight));
    }
    let drivers = desks.map(|desk| {
        let mut driver = Driver::signed_in(desk);
        driver.press(Modifiers::NONE, Key::Enter);
        driver
    });
    let next = |driver: &mut Driver, _| timed(|| driver.press(Modifiers::ALT, Key::ArrowDown)).1;
    report("another session in the workbench", by_turns(RUNS, drivers, next));
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    workbench(folder.path());
    let Some(large) = std::env::var_os("PRICEDESK_LARGE_DESK") else { return };
    let large = Path::new(&large);
    let plain = Desk::open(large, invent::clock()).unwrap();
    let encrypted = driver::encrypted_copy(&plain, &folder.path().join("encrypted")).close();
    drop(plain);
    launches(large, encrypted.path(), folder.path());
    screens([large, encrypted.path()]);
}
