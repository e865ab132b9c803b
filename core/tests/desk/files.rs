//! Nothing that the program writes can damage a desk, and only what is secret is private.

use std::path::Path;

use pricedesk_core::desk::{self, Desk};
use pricedesk_core::report::audit_pack;
use pricedesk_core::{Passphrase, Progress, Result, write_whole};

use crate::rules::work::*;

#[test]
fn no_output_replaces_a_desk_a_backup_or_a_log() {
    let office = office();
    let date = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]).id.date;
    let (desk, at) = (&office.desk, |name: &str| office.folder.path().join(name));
    desk.back_up(&at("copy.csv")).unwrap();
    let (progress, passphrase) = (Progress::default(), Passphrase::new("long enough"));
    type Output<'a> = &'a dyn Fn(&Path) -> Result<()>;
    let outputs: [Output<'_>; 5] = [
        &|path| write_whole(path, b"x"),
        &|path| desk.export_bundle(&office.editor, None, path, &progress).map(drop),
        &|path| audit_pack(desk, &office.editor, date, date, path, &progress).map(drop),
        &|path| Desk::join(&at("new"), desk.clock(), &name("Farah"), &passphrase, path).map(drop),
        &|path| desk.back_up(path),
    ];
    let backup = std::fs::read(at("copy.csv")).unwrap();
    for target in [
        "desk.pricedesk",
        "desk.pricedesk-wal",
        "desk.pricedesk-shm",
        "copy.csv",
        "copy.csv-wal",
        "copy.csv-journal",
    ] {
        assert!(outputs.iter().all(|output| output(&at(target)).is_err()), "{target}");
    }
    assert!(std::fs::read(at("copy.csv")).unwrap() == backup && !at("new").exists());
    assert_eq!(desk.verify(&progress).unwrap().faults, [""; 0]);
}

#[test]
fn a_desk_is_not_restored_beside_another_desks_log() {
    let office = office();
    let at = |name: &str| office.folder.path().join(name);
    office.desk.back_up(&at("good")).unwrap();
    std::fs::copy(at("desk.pricedesk-wal"), at("again-wal")).unwrap();
    let refusal = desk::restore(&at("good"), &at("again"), office.desk.clock()).err().unwrap();
    assert_says(refusal, "again-wal is left from an earlier desk");
    assert!(!at("again").exists());
}

#[test]
fn what_an_interrupted_backup_left_is_cleared_by_the_next_but_a_running_one_is_spared() {
    let office = office();
    let folder = office.folder.path().join("desk.pricedesk.backups");
    let [killed, running] = [".pricedesk-killed", ".pricedesk-running"].map(|name| folder.join(name));
    let [_, lock] = [&killed, &running].map(|draft| {
        std::fs::create_dir_all(draft).unwrap();
        std::fs::File::create(draft.join("lock")).unwrap()
    });
    lock.lock().unwrap();
    let older = std::fs::File::create(folder.join(".pricedesk-older")).unwrap();
    older.set_modified(std::time::SystemTime::UNIX_EPOCH).unwrap();
    office.desk.back_up_if_due().unwrap().unwrap();
    assert!(running.exists());
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn exports_follow_the_umask_and_desks_and_keys_are_private() {
    use std::os::unix::fs::PermissionsExt;

    let office = office();
    let at = |name: &str| office.folder.path().join(name);
    let mode = |name: &str| at(name).metadata().unwrap().permissions().mode() & 0o777;
    std::fs::write(at("usual"), "").unwrap();
    write_whole(&at("export"), b"").unwrap();
    office.desk.export_bundle(&office.editor, None, &at("bundle"), &Progress::default()).unwrap();
    pricedesk_core::write_private(&at("key"), b"").unwrap();
    office.desk.back_up(&at("backup")).unwrap();
    assert_eq!(["export", "bundle"].map(mode), [mode("usual"); 2]);
    assert_eq!(["desk.pricedesk", "backup", "key"].map(mode), [0o600; 3]);
}
