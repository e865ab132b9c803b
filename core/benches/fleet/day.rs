//! The day's work, what one action costs, and how soon a colleague has it.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use chrono::{Days, NaiveDate};
use pricedesk_core::desk::Desk;
use pricedesk_core::session::SessionId;
use pricedesk_core::{Result, Signer};

use crate::invent;
use crate::server::Server;
use crate::team::{Laptop, Team};

const ACTIONS_A_TURN: usize = 10;
const ACTIONS_A_SESSION: usize = 20;
/// Five times the rate of 12,000 actions in eight hours.
const PACE: Duration = Duration::from_millis(480);
/// How often the window's thread looks for something to send.
const BEAT: Duration = Duration::from_millis(250);

/// Adds one point. Two turns, and so two desks, share each session.
fn act(desk: &Desk, signer: &Signer, number: usize) -> Result<()> {
    let date = "2026-03-10".parse::<NaiveDate>().unwrap() - Days::new((number / ACTIONS_A_SESSION) as u64);
    let id = SessionId { code: "GENERIC-RANGE".parse()?, date };
    desk.add_points(signer, &id, invent::points(date, 1, number)).map(drop)
}

/// As fast as the machine allows. A server is killed at random moments meanwhile.
pub fn work(team: &mut Team, actions: usize, server: Option<&Server>) {
    let (started, before) = (Instant::now(), team.laptops[0].desk.edition().unwrap());
    let (next, failed) = (&AtomicUsize::new(0), &AtomicUsize::new(0));
    let take_turns = |laptops: &mut [Laptop]| {
        for at in (0..laptops.len()).cycle() {
            let (laptop, first) = (&mut laptops[at], next.fetch_add(ACTIONS_A_TURN, Relaxed));
            if first >= actions {
                break;
            }
            let mut turn = first..actions.min(first + ACTIONS_A_TURN);
            laptop
                .desk
                .at_once(|| turn.try_for_each(|number| act(&laptop.desk, &laptop.signer, number)))
                .unwrap();
            if let Err(error) = laptop.sync() {
                assert!(server.is_some() && error.is_passing(), "{error}");
                failed.fetch_add(1, Relaxed);
                thread::sleep(BEAT);
            }
        }
    };
    let share = team.laptops.len().div_ceil(2 * thread::available_parallelism().unwrap().get());
    let kills = thread::scope(|scope| {
        let (working, ended) = mpsc::channel::<()>();
        for laptops in team.laptops.chunks_mut(share) {
            let working = working.clone();
            scope.spawn(move || {
                take_turns(laptops);
                drop(working);
            });
        }
        drop(working);
        let mut kills = 0;
        let a_while = || Duration::from_millis(RandomState::new().hash_one(0) % (actions as u64 * 2 + 1));
        while let Some(server) = server
            && ended.recv_timeout(a_while()) == Err(RecvTimeoutError::Timeout)
        {
            server.kill();
            server.start();
            kills += 1;
        }
        kills
    });
    team.settle();
    assert_eq!(team.laptops[0].desk.edition().unwrap() - before, actions as i64, "an action was lost");
    println!("  {actions} actions reached every desk in {:.0?}", started.elapsed());
    if server.is_some() {
        println!("  The server was killed {kills} times, and {} syncs failed", failed.load(Relaxed));
    }
}

pub fn one_action(team: &mut Team, bytes_held: impl Fn() -> u64) {
    let (before, laptop) = (bytes_held(), &mut team.laptops[0]);
    act(&laptop.desk, &laptop.signer, 0).unwrap();
    laptop.sync().unwrap();
    println!("  One action: {} bytes", bytes_held() - before);
    team.settle();
}

/// Every desk listens on a thread of its own, as its window would, while actions are taken on each in turn.
pub fn time_to_a_colleague(team: &mut Team, actions: usize) {
    let (desks, actions) = (team.laptops.len(), actions.max(5));
    let before = team.laptops[0].desk.edition().unwrap();
    let seats: Vec<_> =
        team.laptops.iter().map(|laptop| (laptop.desk.reopen().unwrap(), laptop.signer.clone())).collect();
    let listen = |laptop: &mut Laptop| {
        let mut arrivals = Vec::new();
        loop {
            let edition = laptop.desk.edition().unwrap();
            laptop.sync().unwrap();
            arrivals.resize((laptop.desk.edition().unwrap() - before) as usize, Instant::now());
            if (edition - before) as usize == actions {
                return arrivals;
            }
            while !laptop.link.wait(BEAT) && laptop.desk.edition().unwrap() == edition {}
        }
    };
    let mut delays = Vec::new();
    thread::scope(|scope| {
        let listeners: Vec<_> =
            team.laptops.iter_mut().map(|laptop| scope.spawn(|| listen(laptop))).collect();
        let mut taken = Vec::new();
        for (number, (desk, signer)) in seats.iter().cycle().take(actions).enumerate() {
            thread::sleep(PACE);
            taken.push(Instant::now());
            act(desk, signer, number).unwrap();
        }
        for (at, listener) in listeners.into_iter().enumerate() {
            let arrivals = listener.join().unwrap();
            let of_others = (0..actions).filter(|number| number % desks != at);
            delays.extend(of_others.map(|number| arrivals[number] - taken[number]));
        }
    });
    delays.sort();
    let [median, worst] = [50, 99].map(|percentile| delays[delays.len() * percentile / 100]);
    println!(
        "  On a colleague's desk: median {median:.0?}, 99th percentile {worst:.0?}, of {}",
        delays.len()
    );
}
