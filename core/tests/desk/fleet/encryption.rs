//! An encrypted desk, its log and its backups.

use pricedesk_core::desk::{self, is_encrypted};

use super::*;

const SOURCE: &str = "Invented Smelter";

fn other() -> Passphrase {
    Passphrase::new("another passphrase")
}

pub fn files_showing(text: &str, folder: &Path) -> Vec<String> {
    let mut showing = Vec::new();
    for path in files_in(folder) {
        if path.is_dir() {
            showing.extend(files_showing(text, &path));
        } else if String::from_utf8_lossy(&std::fs::read(&path).unwrap()).contains(text) {
            showing.push(path.file_name().unwrap().to_string_lossy().into_owned());
        }
    }
    showing
}

fn add_source(desk: &Desk, signer: &Signer) {
    let deal = Point { source: Some(name(SOURCE)), ..Point::new(Kind::Deal, "100".parse().unwrap()) };
    desk.add_points(signer, &id(), vec![deal.into()]).unwrap();
}

#[test]
fn nothing_beside_an_encrypted_desk_shows_a_source_and_it_can_be_made_plain_again() {
    let ((Laptop { desk, signer, home }, _), progress) = (Laptop::founder(), Progress::default());
    let [path, copy, restored] = ["Edith", "copy", "restored"].map(|name| home.path().join(name));
    add_source(&desk, &signer);
    desk.back_up_if_due().unwrap();
    let desk = desk.close().encrypt(&other(), &progress).unwrap();
    add_source(&desk, &signer);
    desk.back_up(&copy).unwrap();
    assert_eq!(desk.verify(&progress).unwrap().faults, [""; 0]);
    assert_eq!(files_showing(SOURCE, home.path()), ["20260310-170000-automatic.pricedesk"]);
    assert_eq!((desk.encrypt_backups(&progress), desk.plain_backups()), (Ok(1), vec![]));
    assert_eq!(files_showing(SOURCE, home.path()), [""; 0]);
    assert_refused(pricedesk_core::write_whole(&copy, b"an export"), "is a desk or a backup");

    assert_refused(Desk::open(&path, clock()), "is encrypted");
    assert_refused(Desk::unlock(&path, clock(), &passphrase()), "does not open");
    assert_refused(desk::restore(&copy, &restored, clock()), "is encrypted");
    let again = desk::restore_encrypted(&copy, &restored, clock(), &other()).unwrap();
    assert_eq!((again.edition(), again.is_encrypted()), (desk.edition(), true));

    drop(desk.close().decrypt(&progress).unwrap());
    assert!(!is_encrypted(&path));
    let plain = Desk::open(&path, clock()).unwrap();
    assert_eq!(plain.unpriced(&id()).unwrap().sheet.entries.len(), 2);
    assert_eq!(plain.verify(&progress).unwrap().faults, [""; 0]);
    assert!(rusqlite::Connection::open(&path).unwrap().execute("DELETE FROM record", []).is_err());
}

#[test]
fn plain_copies_that_lie_beside_the_desk_are_pointed_out() {
    let ((edith, _), (stranger, _)) = (Laptop::founder(), Laptop::founder());
    let [by_hand, later] = ["by hand.bak", "later"].map(|name| edith.path(name));
    edith.desk.back_up(&by_hand).unwrap();
    edith.desk.back_up_if_due().unwrap();
    stranger.desk.back_up(&edith.path("another desk")).unwrap();
    let desk = edith.desk.close().encrypt(&other(), &Progress::default()).unwrap();
    desk.back_up(&later).unwrap();
    assert_eq!(desk.plain_copies(), Ok(vec![by_hand]));
}

#[test]
fn sqlcipher_itself_opens_the_file_with_the_passphrase() {
    let (Laptop { desk, home, .. }, _) = Laptop::founder();
    let edition = desk.encrypt_new(&other()).unwrap().edition().unwrap();
    let connection = rusqlite::Connection::open(home.path().join("Edith")).unwrap();
    connection.pragma_update(None, "key", "another passphrase").unwrap();
    assert_eq!(connection.query_row("SELECT count(*) FROM record", [], |row| row.get(0)), Ok(edition));
}

#[test]
fn a_desk_that_is_open_elsewhere_is_left_as_it_was() {
    let ((edith, _), progress) = (Laptop::founder(), Progress::default());
    progress.cancel();
    assert!(edith.desk.opener().encrypt(&other(), &progress).is_err());
    assert_refused(edith.desk.opener().encrypt(&Passphrase::new("short"), &progress), "too short");
    edith.add_deal("100");
    assert_eq!(Desk::open(edith.desk.path(), clock()).unwrap().edition(), edith.desk.edition());
}
