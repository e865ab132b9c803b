//! Joining, bundles, folder sync and backups between real desk files.

use std::path::{Path, PathBuf};

use pricedesk_core::desk::{self, Desk, Request, Spread};
use pricedesk_core::exchange::{JoinRequest, Receipt};
use pricedesk_core::intake::Original;
use pricedesk_core::point::{Decision, Incoming, Kind, Point, Verdict};
use pricedesk_core::register::Service;
use pricedesk_core::session::{Correction, Duty, SessionId, State};
use pricedesk_core::values::{Clock, Instant};
use pricedesk_core::{Passphrase, Progress, Result, Role, Signer};

use crate::office::{Office, name, session};

const NOW: &str = "2026-03-10T17:00:00Z";
const DEALS: &str = "ref,kind,price,volume\na,deal,100,10\nb,deal,102,10\n";

fn id() -> SessionId {
    session("GENERIC-RANGE", "2026-03-10")
}

fn clock(now: &str) -> Clock {
    let now: Instant = now.parse().unwrap();
    Clock::new(move || now)
}

type Copy<'a> = (&'a Desk, &'a Signer);

struct Laptop(Desk, Signer);

impl Laptop {
    fn admitted(office: &Office, person: &str, now: &str) -> Self {
        let [path, request] =
            ["desk", "request"].map(|what| office.folder.path().join(format!("{person}.{what}")));
        let (desk, signer) =
            Desk::join(&path, clock(now), &name(person), &Passphrase::new("long enough"), &request).unwrap();
        office.desk.admit(&office.editor, &JoinRequest::read(&request).unwrap(), Role::Reporter).unwrap();
        Self(desk, signer)
    }

    fn joined(office: &Office, person: &str) -> Self {
        let laptop = Self::admitted(office, person, NOW);
        let receipt = send(at(office), laptop.copy()).unwrap();
        assert_eq!(receipt.joins, office.desk.people().unwrap().desk_id().map(|id| id.fingerprint()));
        laptop
    }

    fn copy(&self) -> Copy<'_> {
        (&self.0, &self.1)
    }
}

fn at(office: &Office) -> Copy<'_> {
    (&office.desk, &office.reporter)
}

fn bundle((desk, signer): Copy<'_>) -> PathBuf {
    let path = desk.path().with_extension("pdbundle");
    desk.export_bundle(signer, None, &path, &Progress::default()).unwrap();
    path
}

fn send(from: Copy<'_>, (desk, signer): Copy<'_>) -> Result<Receipt> {
    desk.import_bundle(signer, &bundle(from), &Progress::default())
}

fn sync((desk, signer): Copy<'_>, folder: &Path) -> pricedesk_core::exchange::Synced {
    desk.sync(signer, folder, &Progress::default()).unwrap()
}

fn add_deal((desk, signer): Copy<'_>, price: &str) {
    desk.add_points(signer, &id(), vec![Point::new(Kind::Deal, price.parse().unwrap()).into()]).unwrap();
}

fn decide((desk, signer): Copy<'_>, verdict: Verdict) {
    let point = desk.unpriced(&id()).unwrap().sheet.find(&name("b")).unwrap();
    desk.act(signer, &id(), Request::decide([point], Some(&Decision::from_text(verdict, "Checked"))))
        .unwrap();
}

fn range(desk: &Desk) -> String {
    let view = desk.session(&id()).unwrap();
    view.assessment.price.range().map(|range| view.methodology.show(range)).unwrap_or_default()
}

#[test]
fn different_decisions_conflict_until_one_is_chosen_and_additions_merge() {
    let office = Office::at(NOW);
    office.import(&id(), DEALS).unwrap();
    let field = Laptop::joined(&office, "Farah");
    decide(at(&office), Verdict::Retain);
    decide(field.copy(), Verdict::Exclude);
    add_deal(field.copy(), "99");
    send(field.copy(), at(&office)).unwrap();

    let conflict = office.view(&id()).session.sheet.conflicts().pop().unwrap();
    assert_eq!(conflict.subject, "The decision on the deal at 102 (ref b)");
    assert!(office.release(&id()).unwrap_err().cause().contains("1 conflict"));
    let edit = conflict.sides.into_iter().find(|side| side.by.author == name("Farah")).unwrap().edit;
    office
        .desk
        .act(&office.reporter, &id(), Request::Settle { edit, reason: "She has seen the contract".into() })
        .unwrap();
    office.release(&id()).unwrap();
    send(at(&office), field.copy()).unwrap();
    assert_eq!([range(&office.desk), range(&field.0)], ["99–100", "99–100"]);
}

#[test]
fn a_point_that_arrives_after_submission_is_shown_as_not_included() {
    let office = Office::at(NOW);
    office.import(&id(), DEALS).unwrap();
    let field = Laptop::joined(&office, "Farah");
    office.desk.act(&office.reporter, &id(), Request::Submit).unwrap();
    add_deal(field.copy(), "103");
    send(field.copy(), at(&office)).unwrap();
    assert_eq!(range(&office.desk), "100–102");
    assert_eq!(office.view(&id()).session.not_included()[0].1, "added the deal at 103");
    office.desk.act(&office.reviewer, &id(), Request::Return("Take in the new deal".into())).unwrap();
    assert_eq!(range(&office.desk), "100–103");
}

#[test]
fn inspecting_a_bundle_changes_nothing_and_a_reply_makes_the_next_one_small() {
    let office = Office::at(NOW);
    let field = Laptop::joined(&office, "Farah");
    add_deal(field.copy(), "99");
    let before = office.desk.edition();
    let receipt =
        office.desk.inspect_bundle(&office.editor, &bundle(field.copy()), &Progress::default()).unwrap();
    assert_eq!(
        (receipt.sender, receipt.new, &*receipt.actions[0].deed),
        (name("Farah"), 1, "added the deal at 99")
    );
    assert_eq!(office.desk.edition(), before);

    send(field.copy(), at(&office)).unwrap();
    add_deal(at(&office), "101");
    assert_eq!(office.desk.unsent(), Ok(1));
    let path = office.folder.path().join("small");
    assert_eq!(office.desk.export_bundle(&office.reporter, None, &path, &Progress::default()), Ok(1));
    assert_eq!(office.desk.unsent(), Ok(0));
}

#[test]
fn bad_bundles_are_refused_with_their_cause() {
    let office = Office::at(NOW);
    let field = Laptop::joined(&office, "Farah");
    add_deal(field.copy(), "99");
    let whole = std::fs::read(bundle(field.copy())).unwrap();
    let (path, before) = (office.folder.path().join("bad"), office.desk.edition());
    let refusal =
        || office.desk.import_bundle(&office.editor, &path, &Progress::default()).unwrap_err().to_string();
    let changed = |at: usize, byte: u8| [&whole[..at], &[byte], &whole[at + 1..]].concat();
    let other_office = Office::at(NOW);
    for (bytes, cause) in [
        (whole[..whole.len() - 1].to_vec(), "damaged"),
        (changed(whole.len() - 40, !whole[whole.len() - 40]), "damaged"),
        (changed("PRICEDESK BUNDLE ".len(), b'3'), "newer version"),
        (DEALS.into(), "not a bundle"),
        (std::fs::read(bundle(at(&other_office))).unwrap(), "another desk"),
    ] {
        std::fs::write(&path, bytes).unwrap();
        assert!(refusal().contains(cause), "{cause}: {}", refusal());
    }
    std::fs::File::create(&path).unwrap().set_len(500_000_001).unwrap();
    assert!(refusal().contains("500 MB"));
    assert_eq!(office.desk.edition(), before);

    office.desk.revoke(&office.editor, field.1.key()).unwrap();
    assert!(send(field.copy(), at(&office)).unwrap_err().cause().contains("revoked"));
    assert!(office.view(&id()).session.is_empty());
}

#[test]
fn an_approval_by_a_revoked_key_does_not_count_even_when_relayed() {
    let office = Office::at(NOW);
    let [lost, relay] = ["Farah", "Gita"].map(|person| Laptop::admitted(&office, person, NOW));
    office.import(&id(), DEALS).unwrap();
    office.desk.act(&office.reporter, &id(), Request::Submit).unwrap();
    [&lost, &relay].into_iter().for_each(|laptop| drop(send(at(&office), laptop.copy()).unwrap()));
    office.desk.revoke(&office.editor, lost.1.key()).unwrap();
    lost.0.act(&lost.1, &id(), Request::Perform { duty: Duty::Approve, seen: None }).unwrap();
    send(lost.copy(), relay.copy()).unwrap();
    send(relay.copy(), at(&office)).unwrap();
    assert!(office.perform(&office.editor, &id(), Duty::SignOff).unwrap_err().cause().contains("revoked"));
}

#[test]
fn a_wrong_clock_is_pointed_out_and_changes_nothing() {
    let office = Office::at(NOW);
    office.import(&id(), DEALS).unwrap();
    decide(at(&office), Verdict::Retain);
    let slow = Laptop::admitted(&office, "Farah", "2019-01-01T00:00:00Z");
    assert!(send(at(&office), slow.copy()).unwrap().cautions[0].contains("dated in the future"));
    decide(slow.copy(), Verdict::Exclude);
    assert!(send(slow.copy(), at(&office)).unwrap().cautions[0].contains("clock is wrong"));
    assert_eq!(range(&office.desk), "100");
}

#[test]
fn a_folder_carries_only_what_is_new_and_survives_what_sync_services_do() {
    let office = Office::at(NOW);
    let folder = office.folder.path().join("shared");
    assert!(
        office
            .desk
            .sync(&office.editor, &folder, &Progress::default())
            .unwrap_err()
            .cause()
            .contains("cannot be reached")
    );
    std::fs::create_dir(&folder).unwrap();
    let files = || std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    sync(at(&office), &folder);
    // She is admitted after the first file was written, and joins through the folder alone.
    let field = Laptop::admitted(&office, "Farah", NOW);
    sync(at(&office), &folder);
    assert_eq!(sync(field.copy(), &folder).sent, 0);
    assert_eq!(field.0.edition(), office.desk.edition());

    let old = files();
    add_deal(field.copy(), "99");
    assert_eq!(sync(field.copy(), &folder).sent, 1);
    let new = files().into_iter().find(|file| !old.contains(file)).unwrap();
    let whole = std::fs::read(&new).unwrap();
    std::fs::write(&new, &whole[..whole.len() / 2]).unwrap();
    let half_copied = sync(at(&office), &folder);
    assert!(half_copied.received == 0 && half_copied.notes[0].contains("incomplete"), "{half_copied:?}");
    std::fs::write(&new, &whole).unwrap();
    std::fs::write(folder.join("work (conflicted copy).pdbundle"), &whole).unwrap();
    let complete = sync(at(&office), &folder);
    assert_eq!((complete.received, complete.sent, complete.notes.len()), (1, 0, 0));

    files().into_iter().for_each(|file| std::fs::remove_file(file).unwrap());
    assert_eq!(sync(field.copy(), &folder).sent as i64, field.0.edition().unwrap());
    assert_eq!(sync(at(&office), &folder), Default::default());
}

#[test]
fn a_backup_restores_as_a_new_desk_that_can_rejoin_the_others() {
    let office = Office::at(NOW);
    let field = Laptop::joined(&office, "Farah");
    office.import(&id(), DEALS).unwrap();
    let backup = office.desk.back_up_if_due().unwrap().unwrap();
    assert_eq!(office.desk.back_up_if_due(), Ok(None));
    add_deal(at(&office), "103");
    send(at(&office), field.copy()).unwrap();

    let restored = desk::restore(&backup, &office.folder.path().join("restored"), clock(NOW)).unwrap();
    let reporter = restored.sign_in(&name("Rita"), &Passphrase::new("long enough")).unwrap();
    assert_eq!(range(&restored), "100–102");
    // Her key now has two different records after the one that was backed up.
    add_deal((&restored, &reporter), "99");
    send((&restored, &reporter), field.copy()).unwrap();
    send(field.copy(), (&restored, &reporter)).unwrap();
    assert_eq!([range(&restored), range(&field.0)], ["99–103", "99–103"]);
    assert_eq!(restored.unpriced(&id()).unwrap().state(), State::Draft);
    assert_eq!(restored.verify(&Progress::default()).unwrap().faults, [""; 0]);
}

#[test]
fn a_revoked_editor_cannot_come_back_under_a_new_name_or_by_revoking_the_founder() {
    let office = Office::at(NOW);
    let [bo, relay] = ["Bo", "Gita"].map(|person| Laptop::admitted(&office, person, NOW));
    office.desk.appoint(&office.editor, &name("Bo"), Role::Editor, Service::Active).unwrap();
    [&bo, &relay].into_iter().for_each(|laptop| drop(send(at(&office), laptop.copy()).unwrap()));
    office.desk.revoke(&office.editor, bo.1.key()).unwrap();

    let passphrase = Passphrase::new("long enough");
    bo.0.add_person(&bo.1, &name("Mask"), Role::Editor, &passphrase).unwrap();
    let mask = bo.0.sign_in(&name("Mask"), &passphrase).unwrap();
    bo.0.revoke(&mask, office.editor.key()).unwrap();
    assert!(send((&bo.0, &mask), at(&office)).unwrap_err().cause().contains("revoked"));

    // Even once it has come by way of someone who had not heard, every desk finds it void.
    send(bo.copy(), relay.copy()).unwrap();
    send(relay.copy(), at(&office)).unwrap();
    send(at(&office), relay.copy()).unwrap();
    for desk in [&office.desk, &relay.0] {
        assert!(
            desk.actor(&office.editor).is_ok() && desk.actor(&mask).is_err() && desk.actor(&bo.1).is_err()
        );
        assert_eq!(desk.verify(&Progress::default()).unwrap().faults, [""; 0]);
    }
}

#[test]
fn an_approval_given_after_a_deactivation_does_not_count() {
    let office = Office::at(NOW);
    let [gone, relay] = ["Cy", "Gita"].map(|person| Laptop::admitted(&office, person, NOW));
    office.import(&id(), DEALS).unwrap();
    office.desk.act(&office.reporter, &id(), Request::Submit).unwrap();
    [&gone, &relay].into_iter().for_each(|laptop| drop(send(at(&office), laptop.copy()).unwrap()));
    office.desk.appoint(&office.editor, &name("Cy"), Role::Reporter, Service::Deactivated).unwrap();
    gone.0.act(&gone.1, &id(), Request::Perform { duty: Duty::Approve, seen: None }).unwrap();
    send(gone.copy(), relay.copy()).unwrap();
    assert!(send(relay.copy(), at(&office)).unwrap().cautions[0].contains("deactivated"));
    assert!(
        office.perform(&office.editor, &id(), Duty::SignOff).unwrap_err().cause().contains("Cy signed after")
    );
}

#[test]
fn a_correction_leaves_out_what_came_too_late_and_its_notice_names_nobody() {
    let office = Office::at(NOW);
    office.import(&id(), DEALS).unwrap();
    let field = Laptop::joined(&office, "Farah");
    office.release(&id()).unwrap();
    add_deal(field.copy(), "103");
    send(field.copy(), at(&office)).unwrap();
    let correct = |notice: &str| {
        let correction = Correction { ground: Default::default(), notice: notice.into() };
        office.desk.act(&office.reporter, &id(), Request::Correct(correction)).unwrap();
    };
    correct("A deal by Acme was left out");
    assert_eq!(range(&office.desk), "100–102");
    office.import(&id(), "kind,price,source\ndeal,99,Acme\n").unwrap();
    assert!(office.release(&id()).unwrap_err().cause().contains("correction notice names Acme"));
    correct("A deal was left out");
    office.release(&id()).unwrap();
    assert_eq!(range(&office.desk), "99–102");
}

#[test]
fn one_sheet_on_two_laptops_counts_once_and_its_decisions_can_conflict() {
    let office = Office::at(NOW);
    let field = Laptop::joined(&office, "Farah");
    office.import(&id(), "kind,price,decision,rationale\ndeal,100,exclude,Doubtful\n").unwrap();
    let row = Incoming {
        row: Some(1),
        decision: Some(Decision::from_text(Verdict::Retain, "")),
        ..Point::new(Kind::Deal, "100".parse().unwrap()).into()
    };
    field
        .0
        .import_points(
            &field.1,
            &id(),
            vec![row],
            Spread::OneSession,
            &Original::pasted("x"),
            &Progress::default(),
        )
        .unwrap();
    send(field.copy(), at(&office)).unwrap();
    let session = office.desk.unpriced(&id()).unwrap();
    assert_eq!((session.sheet.entries.len(), session.sheet.conflicts().len()), (1, 1));
    // Her import must not go with his undo.
    assert_eq!(session.undoable(&name("Rita")), None);
}

#[test]
fn evidence_too_large_for_one_file_follows_in_parts() {
    let office = Office::at(NOW);
    office.import(&id(), DEALS).unwrap();
    let (point, file) =
        (office.view(&id()).session.sheet.provenance[0].id, office.folder.path().join("scan"));
    for byte in [1, 2] {
        std::fs::write(&file, vec![byte; 20_000_000]).unwrap();
        office.desk.attach(&office.reporter, &id(), point, &file).unwrap();
    }
    let (field, folder) = (Laptop::admitted(&office, "Farah", NOW), tempfile::tempdir().unwrap());
    sync(at(&office), folder.path());
    assert!(std::fs::read_dir(folder.path()).unwrap().count() >= 2);
    sync(field.copy(), folder.path());
    let found = field.0.verify(&Progress::default()).unwrap();
    assert_eq!((found.files, found.faults.len()), (3, 0));
}
