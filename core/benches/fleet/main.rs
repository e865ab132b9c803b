//! An agency's day, through a hub and through a folder. `docs/performance.md` gives the method.
//!
//! `PRICEDESK_FLEET` sets the size, as desks, actions and idle parcels: `60,12000,100000` unless it is set. Name
//! `hub`, `folder` or `five-years` to run that part alone.
#![allow(clippy::unwrap_used, reason = "a failed step should stop the benchmark")]

mod day;
mod idle;
#[path = "../invent/mod.rs"]
mod invent;
mod newcomer;
#[path = "../../tests/desk/fleet/server.rs"]
mod server;
mod team;

use std::path::Path;
use std::time::Instant;

use pricedesk_core::desk::Desk;
use pricedesk_core::exchange::Place;
use pricedesk_core::{Passphrase, Progress};
use server::Server;
use team::{Laptop, Team};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

struct Size {
    desks: usize,
    actions: usize,
    parcels: usize,
}

fn main() {
    if newcomer::is_child() {
        return newcomer::take_in();
    }
    let written = std::env::var("PRICEDESK_FLEET").unwrap_or("60,12000,100000".into());
    let numbers: Vec<usize> = written.split(',').map(|number| number.trim().parse().unwrap()).collect();
    let [desks, actions, parcels] = numbers.try_into().unwrap();
    let size = Size { desks, actions, parcels };
    let parts: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let is_asked = |part: &str| parts.is_empty() || parts.iter().any(|asked| asked == part);
    let started = Instant::now();
    if is_asked("hub")
        && let Some(server) = Server::new("the hub's figures")
    {
        through_a_hub(&size, &server);
    }
    if is_asked("folder") {
        through_a_folder(&size);
    }
    if is_asked("five-years")
        && let Some(large) = std::env::var_os("PRICEDESK_LARGE_DESK")
    {
        five_years(large.as_ref());
    }
    println!("In all: {:.0?}", started.elapsed());
}

fn through_a_hub(size: &Size, server: &Server) {
    println!("Through a hub, {} desks", size.desks);
    let mut team = Team::admitted(size.desks, server.address());
    let held = || server.ask("SELECT sum(octet_length(bytes)) FROM pricedesk.parcel").parse().unwrap();
    day::work(&mut team, size.actions, Some(server));
    day::one_action(&mut team, held);
    day::time_to_a_colleague(&mut team, size.actions / 300);
    team.assert_identical();
    idle::fill_hub(server, size.parcels);
    idle::time(&mut team.laptops[0], size.parcels);
}

fn through_a_folder(size: &Size) {
    println!("Through a folder, {} desks", size.desks);
    let shared = tempfile::tempdir().unwrap();
    let mut team = Team::admitted(size.desks, shared.path().to_str().unwrap().into());
    day::work(&mut team, size.actions, None);
    day::one_action(&mut team, || idle::parcels_in(shared.path()).iter().map(|(_, size)| size).sum());
    team.assert_identical();
    newcomer::time(&mut team.laptops[0], &team.place);
    idle::fill_folder(shared.path(), size.parcels);
    idle::time(&mut team.laptops[0], size.parcels);
}

/// On a copy, as the newcomer must be admitted to it.
fn five_years(large: &Path) {
    println!("Five years of a desk, through a folder");
    let (home, shared) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    std::fs::copy(large, home.path().join("large")).unwrap();
    let desk = Desk::open(&home.path().join("large"), invent::clock()).unwrap();
    let signer = desk.sign_in(&"Editor".parse().unwrap(), &Passphrase::new(invent::PASSPHRASE)).unwrap();
    let mut editor = Laptop { desk, signer, link: Place::named(shared.path()).unwrap().link() };
    let started = Instant::now();
    let sent = editor.link.sync(&editor.desk, &editor.signer, &Progress::default()).unwrap().sent;
    let sizes: Vec<_> = idle::parcels_in(shared.path()).into_iter().map(|(_, size)| size).collect();
    let (megabytes, largest) = (sizes.iter().sum::<u64>() / 1_000_000, sizes.iter().max().unwrap() / 1_000);
    println!(
        "  {sent} records sent in {:.0?}: {megabytes} MB in {} parcels, the largest {largest} KB",
        started.elapsed(),
        sizes.len()
    );
    newcomer::time(&mut editor, shared.path().to_str().unwrap());
}
