//! A newcomer takes in the whole desk, in a process of her own so that its memory can be measured. It stops dead
//! part of the way, and another resumes.

use std::env;
use std::process::Command;
use std::time::{Duration, Instant};

use pricedesk_core::desk::Desk;
use pricedesk_core::exchange::Place;
use pricedesk_core::{Passphrase, Progress};

use crate::invent;
use crate::team::Laptop;

const CHILD: &str = "--newcomer";
const NAME: &str = "Newcomer";

pub fn time(editor: &mut Laptop, place: &str) {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("desk");
    drop(editor.admit(NAME, &path));
    editor.sync().unwrap();
    let (started, records) = (Instant::now(), editor.desk.edition().unwrap());
    for stop_at in [records / 3, i64::MAX] {
        let mut child = Command::new(env::current_exe().unwrap());
        assert!(child.arg(CHILD).arg(&path).arg(place).arg(stop_at.to_string()).status().unwrap().success());
    }
    assert_eq!(Desk::open(&path, invent::clock()).unwrap().edition().unwrap(), records);
    println!("  A newcomer took in {records} records in {:.0?}", started.elapsed());
}

pub fn is_child() -> bool {
    env::args().nth(1).as_deref() == Some(CHILD)
}

pub fn take_in() {
    let [path, place, stop_at] = env::args().skip(2).collect::<Vec<_>>().try_into().unwrap();
    let desk = Desk::open(path.as_ref(), invent::clock()).unwrap();
    let signer = desk.sign_in(&NAME.parse().unwrap(), &Passphrase::new(invent::PASSPHRASE)).unwrap();
    let (watched, progress) = (desk.reopen().unwrap(), Progress::default());
    let reported = progress.clone();
    let syncing =
        std::thread::spawn(move || Place::named(place.as_ref())?.link().sync(&desk, &signer, &progress));
    while !syncing.is_finished() {
        if watched.edition().unwrap() > stop_at.parse().unwrap() {
            let percent = reported.fraction().unwrap_or(1.0) * 100.0;
            return println!("  A newcomer stopped at {percent:.0}%, with a peak of {}", peak_memory());
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    let received = syncing.join().unwrap().unwrap().received;
    println!("  She resumed, and took in {received} more with a peak of {}", peak_memory());
}

fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
    kilobytes
        .map_or("an unknown size".into(), |kilobytes: u64| format!("{} MB", kilobytes * 1024 / 1_000_000))
}
