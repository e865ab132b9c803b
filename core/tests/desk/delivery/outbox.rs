use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use pricedesk_core::exchange::JoinRequest;
use pricedesk_core::{Passphrase, Role};

use super::*;

fn folder(office: &Office, name: &str) -> PathBuf {
    let path = office.folder.path().join(name);
    fs::create_dir(&path).unwrap();
    path
}

fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let named =
        entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap()));
    named.filter(|(name, _)| name != ".outbox").collect()
}

fn deliver(office: &Office) -> pricedesk_core::Result<usize> {
    let delivered = office.desk.deliver(&office.reporter, &Progress::default())?;
    Ok(delivered.map_or(0, |delivered| delivered.events))
}

#[test]
fn a_place_that_is_away_or_unmounted_is_caught_up_with() {
    let office = office();
    let (out, aside) = (folder(&office, "out"), office.folder.path().join("aside"));
    let choose = |signer, place: &Path| office.desk.choose_outbox(signer, place.to_str());
    assert_refused(choose(&office.reporter, &out), "Only an editor");
    assert_refused(choose(&office.editor, office.folder.path()), "holds the desk itself");
    choose(&office.editor, &out).unwrap();
    copper(&office, "2026-03-09", [50, 60]);
    assert_eq!(deliver(&office), Ok(1));

    fs::rename(&out, &aside).unwrap();
    assert_eq!(deliver(&office), Ok(0), "nothing is waiting, so nothing is wrong");
    copper(&office, "2026-03-10", [50, 60]);
    assert_refused(deliver(&office), "cannot be reached");
    fs::create_dir(&out).unwrap();
    assert_refused(deliver(&office), "may not be mounted");
    let by_hand = office.desk.deliver_to(&office.editor, out.to_str().unwrap(), &Progress::default());
    assert_refused(by_hand, "may not be mounted");
    assert_eq!(office.desk.outbox().unwrap().unwrap().in_words(), "MB-CU-0403 for 10 March 2026");

    fs::remove_dir(&out).unwrap();
    fs::rename(&aside, &out).unwrap();
    assert_eq!(deliver(&office), Ok(1));
    assert_eq!((files(&out).len(), office.desk.outbox().unwrap().unwrap().waiting), (4, 0));

    // A subscriber's program takes away what it has loaded.
    for name in files(&out).keys() {
        fs::remove_file(out.join(name)).unwrap();
    }
    copper(&office, "2026-03-11", [50, 60]);
    assert_eq!((deliver(&office), files(&out).len()), (Ok(1), 2));
}

#[test]
fn two_laptops_write_the_same_files_and_each_event_once() {
    let (office, progress) = (office(), Progress::default());
    let [path, request] = ["laptop", "request"].map(|name| office.folder.path().join(name));
    let passphrase = Passphrase::new("long enough");
    let (laptop, lena) =
        Desk::join(&path, office.desk.clock(), &name("Lena"), &passphrase, &request).unwrap();
    office.desk.admit(&office.editor, &JoinRequest::read(&request).unwrap(), Role::Reporter).unwrap();
    let last = copper(&office, "2026-03-31", [50, 60]);
    let [shared, own, sync] = ["shared", "own", "sync"].map(|name| folder(&office, name));
    let from_office =
        || office.desk.deliver_to(&office.editor, shared.to_str().unwrap(), &progress).unwrap().events;
    assert_eq!(from_office(), 2, "the price and the month's average");

    last.correct(1, "58");
    last.published();
    office.desk.sync(&office.editor, &sync, &progress).unwrap();
    laptop.sync(&lena, &sync, &progress).unwrap();
    let from_laptop =
        |place: &Path| laptop.deliver_to(&lena, place.to_str().unwrap(), &progress).unwrap().events;
    assert_eq!([from_laptop(&shared), from_office(), from_laptop(&own)], [2, 0, 4]);
    assert_eq!(files(&shared), files(&own));
    assert_verifies(&laptop);
}

#[test]
fn a_delivery_that_was_cut_short_is_finished_without_touching_what_is_there() {
    let office = office();
    let out = folder(&office, "out");
    copper(&office, "2026-03-10", [50, 60]);
    let deliver =
        || office.desk.deliver_to(&office.editor, out.to_str().unwrap(), &Progress::default()).unwrap();
    deliver();
    let whole = files(&out);
    let [csv, json] = <[_; 2]>::try_from(Vec::from_iter(whole.keys())).unwrap();
    fs::remove_file(out.join(csv)).unwrap();
    fs::write(out.join(json), "as it was").unwrap();
    assert_eq!(deliver().events, 1);
    assert_eq!([&files(&out)[csv][..], &files(&out)[json]], [&whole[csv][..], b"as it was"]);
}
