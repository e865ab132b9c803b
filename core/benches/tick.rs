//! From a tick to the new price: the decision is checked, signed and indexed, and the session priced again.
//! It all runs inside one open transaction, which leaves the disk's flush out.
#![allow(clippy::unwrap_used, reason = "a failed step should stop the benchmark")]

mod invent;

use std::time::{Duration, Instant};

use criterion::{Criterion, criterion_group, criterion_main};
use invent::Office;
use pricedesk_core::desk::Request;
use pricedesk_core::point::{Decision, Verdict};
use pricedesk_core::session::SessionId;
use pricedesk_core::{Error, Result};

/// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Ticks between one rollback and the next, so that the session's history stays a realistic length.
const TICKS: u64 = 20;

fn tick(criterion: &mut Criterion) {
    for (points, verdict) in
        [200, 10_000].into_iter().flat_map(|it| [(it, Verdict::Exclude), (it, Verdict::Retain)])
    {
        let folder = tempfile::tempdir().unwrap();
        let Office { desk, people: [reporter, ..] } = &Office::create(&folder.path().join("desk"));
        let id = &SessionId { code: "MB-CU-0403".parse().unwrap(), date: "2026-03-10".parse().unwrap() };
        desk.add_points(reporter, id, invent::points(id.date, points, 0)).unwrap();
        let decision = Decision::from_text(verdict, "Checked by phone");
        let timed = |ticks: u64| {
            let (sheet, mut spent) = (&desk.session(id).unwrap().session.sheet, Duration::ZERO);
            let taken_back: Result<()> = desk.at_once(|| {
                let start = Instant::now();
                for point in sheet.provenance.iter().take(ticks as usize) {
                    desk.act(reporter, id, Request::decide([point.id], Some(&decision)))?;
                    std::hint::black_box(desk.session(id)?);
                }
                spent = start.elapsed();
                Err(Error::new("Measured.", "Take it back."))
            });
            assert_eq!(taken_back.unwrap_err().cause(), "Measured.");
            spent
        };
        criterion.bench_function(&format!("{verdict} to new price, {points} points"), |bencher| {
            bencher.iter_custom(|ticks| {
                (0..ticks).step_by(TICKS as usize).map(|done| timed(TICKS.min(ticks - done))).sum()
            });
        });
        if verdict == Verdict::Retain {
            continue;
        }
        let view = desk.session(id).unwrap();
        criterion.bench_function(&format!("price without one point, {points} points"), |bencher| {
            bencher.iter(|| view.inputs().suggestion_without(&[0]));
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20).measurement_time(Duration::from_secs(3));
    targets = tick
}
criterion_main!(benches);
