//! A sync with nothing to do, in a place that holds very many parcels. They are copies of a real one, and the desk
//! reads each.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::server::Server;
use crate::team::Laptop;

const PARCELS_A_SHELF: usize = 500;

/// With their sizes.
pub fn parcels_in(folder: &Path) -> Vec<(PathBuf, u64)> {
    let mut parcels = Vec::new();
    for entry in fs::read_dir(folder).unwrap().flatten() {
        match entry.metadata().unwrap() {
            about if about.is_dir() => parcels.extend(parcels_in(&entry.path())),
            about => parcels.push((entry.path(), about.len())),
        }
    }
    parcels
}

pub fn fill_folder(folder: &Path, parcels: usize) {
    let is_work =
        |(path, _): &(PathBuf, u64)| path.file_name().unwrap().to_string_lossy().starts_with("work-");
    let (smallest, _) = parcels_in(folder).into_iter().filter(is_work).min_by_key(|&(_, size)| size).unwrap();
    let bytes = fs::read(smallest).unwrap();
    for number in 0..parcels {
        let shelf = folder.join(format!("parcels-{:05}", 1000 + number / PARCELS_A_SHELF));
        fs::create_dir_all(&shelf).unwrap();
        fs::write(shelf.join(format!("work-copy-{number}.pdbundle")), &bytes).unwrap();
    }
}

pub fn fill_hub(server: &Server, parcels: usize) {
    server.ask(&format!(
        "INSERT INTO pricedesk.parcel SELECT id, parcels + number, 'work-copy-' || number, (
             SELECT bytes FROM pricedesk.parcel WHERE name LIKE 'work-%' ORDER BY octet_length(bytes) LIMIT 1
         ) FROM pricedesk.desk, generate_series(1, {parcels}) AS number;
         UPDATE pricedesk.desk SET parcels = parcels + {parcels};
         ANALYZE"
    ));
}

pub fn time(laptop: &mut Laptop, parcels: usize) {
    assert_eq!(laptop.sync().unwrap().notes, [""; 0]);
    // A shelf that changed this recently is listed again.
    std::thread::sleep(Duration::from_millis(2100));
    laptop.sync().unwrap();
    let time = |_| {
        let started = Instant::now();
        assert_eq!(laptop.sync(), Ok(Default::default()));
        started.elapsed()
    };
    let mut times: Vec<_> = (0..100).map(time).collect();
    times.sort();
    println!(
        "  An idle sync after {parcels} more parcels: median {:.2?}, slowest of 100 {:.2?}",
        times[50], times[99]
    );
}
