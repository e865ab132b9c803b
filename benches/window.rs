//! The window's own work, without a graphics card: laying out a frame and turning it into triangles.
//!
//! With `PRICEDESK_LARGE_DESK` naming the desk that the `large_desk` example makes, it also measures that
//! desk's first frame, each screen, and a sync with nothing new.
#![allow(clippy::unwrap_used, reason = "a failed step should stop the benchmark")]

mod driver;
#[path = "../core/benches/invent/mod.rs"]
mod invent;

use std::path::{Path, PathBuf};
use std::time::Duration;

use criterion::{BatchSize, Bencher, Criterion, criterion_group, criterion_main};
use driver::Driver;
use egui::{Key, Modifiers};
use pricedesk_core::Passphrase;
use pricedesk_core::desk::{self, Desk};
use pricedesk_core::session::SessionId;

/// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Closing the window is not timed, and the last one's threads are given time to end.
fn launch(bencher: &mut Bencher<'_>, desk: &Path) {
    let pause = || std::thread::sleep(Duration::from_millis(50));
    bencher.iter_batched(pause, |()| Driver::signed_in(desk), BatchSize::PerIteration);
}

fn workbench(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let invent::Office { desk, people: [reporter, ..] } = invent::Office::create(&folder.path().join("desk"));
    criterion.bench_function("launch and sign in, empty desk", |bencher| launch(bencher, desk.path()));
    let id = SessionId { code: "MB-CU-0403".parse().unwrap(), date: "2026-03-10".parse().unwrap() };
    desk.add_points(&reporter, &id, invent::points(id.date, 10_000, 0)).unwrap();
    let mut driver = Driver::signed_in(desk.path());
    driver.press(Modifiers::NONE, Key::Enter);
    driver.until("Sets the price");
    driver.press(Modifiers::NONE, Key::ArrowDown);
    driver.until("Selected:");
    criterion
        .bench_function("workbench frame, 10000 points", |bencher| bencher.iter(|| driver.frame(Vec::new())));
}

fn large_desk(criterion: &mut Criterion) {
    let Some(path) = std::env::var_os("PRICEDESK_LARGE_DESK").map(PathBuf::from) else { return };
    criterion.bench_function("launch and sign in, large desk", |bencher| launch(bencher, &path));
    if desk::is_encrypted(&path) {
        let passphrase = Passphrase::new(invent::PASSPHRASE);
        criterion.bench_function("of that launch, unlocking the file", |bencher| {
            bencher.iter(|| Desk::unlock(&path, invent::clock(), &passphrase).unwrap())
        });
    }
    let screens = [
        ("Review", Key::Num2, "Nothing is waiting"),
        ("History", Key::Num3, "Monthly averages"),
        ("Sources", Key::Num4, "From the mid"),
        ("Methodologies", Key::Num5, "Which points count"),
        ("Audit", Key::Num6, "Reporter added"),
    ];
    for (screen, key, landmark) in screens {
        // Each time in a new window, so that nothing has been read yet.
        let first_sight = |driver: &mut Driver| {
            driver.press(Modifiers::COMMAND, key);
            driver.until(landmark);
        };
        criterion.bench_function(&format!("first sight of {screen}, large desk"), |bencher| {
            bencher.iter_batched_ref(|| Driver::signed_in(&path), first_sight, BatchSize::PerIteration);
        });
    }
    let mut driver = Driver::signed_in(&path);
    driver.press(Modifiers::NONE, Key::Enter);
    criterion.bench_function("another session on Today, large desk", |bencher| {
        let mut keys = [Key::ArrowDown, Key::ArrowUp].into_iter().cycle();
        bencher.iter(|| driver.press(Modifiers::ALT, keys.next().unwrap()));
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(50)).measurement_time(Duration::from_millis(500));
    targets = workbench, large_desk
}
criterion_main!(benches);
