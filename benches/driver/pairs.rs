//! Timing two desks by turns, so that a change in the machine's speed falls on both.

use std::time::{Duration, Instant};

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

/// So many runs on each of two desks. Each goes first in every other pair.
pub fn by_turns<D, T>(
    runs: usize,
    [mut one, mut other]: [D; 2],
    mut run: impl FnMut(&mut D, usize) -> T,
) -> Vec<[T; 2]> {
    let pair = |turn| match turn % 2 {
        0 => [run(&mut one, turn), run(&mut other, turn)],
        _ => {
            let second = run(&mut other, turn);
            [run(&mut one, turn), second]
        }
    };
    (0..runs).map(pair).collect()
}

/// The least, the median and the most.
fn spread(figures: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut figures = Vec::from_iter(figures);
    figures.sort_by(f64::total_cmp);
    [0, figures.len() / 2, figures.len() - 1].map(|at| figures[at])
}

/// Each desk's milliseconds, and the median of the pairs' ratios.
pub fn report(measure: &str, pairs: impl IntoIterator<Item = [Duration; 2]>) {
    let pairs = Vec::from_iter(pairs);
    let [one, other] = [0, 1].map(|desk| {
        let [least, median, most] = spread(pairs.iter().map(|pair| pair[desk].as_secs_f64() * 1e3));
        format!("{median:.1} ms ({least:.1} to {most:.1})")
    });
    let [_, ratio, _] = spread(pairs.iter().map(|[one, other]| other.div_duration_f64(*one)));
    println!("{measure:<52} {one:>26} {other:>26}   {ratio:.2} times");
}
