//! Sync through a folder, as the team and the folder change.

use pricedesk_core::desk::Request;
use pricedesk_core::register::Service;
use pricedesk_core::session::{Duty, State};

use super::*;
use crate::office::Office;

#[test]
fn work_that_waits_for_a_late_file_is_never_called_up_to_date() {
    let (edith, _) = Laptop::founder();
    let (rita, shared) = (edith.admit("Rita"), edith.folder("shared"));
    sync_all(&[&edith, &rita], &shared);
    let before = files_in(&edith.path("shared"));
    edith.add_deal("100");
    edith.sync(&shared);
    let late = files_in(&edith.path("shared")).into_iter().find(|file| !before.contains(file)).unwrap();
    assert!(late.metadata().unwrap().len() < 1_500);
    edith.add_deal("101");
    edith.sync(&shared);

    std::fs::rename(&late, edith.path("on its way")).unwrap();
    assert_eq!(rita.sync(&shared).notes, ["1 action must wait for earlier work to arrive."]);
    std::fs::rename(edith.path("on its way"), &late).unwrap();
    assert_eq!(rita.sync(&shared), Synced { received: 2, ..Synced::default() });
    assert!(rita.desk.last_heard().unwrap().contains_key(&name("Edith")));
}

#[test]
fn an_unmounted_share_is_left_alone_and_the_work_stays_unsent() {
    let (edith, _) = Laptop::founder();
    let (rita, shared) = (edith.admit("Rita"), edith.folder("shared"));
    sync_all(&[&edith, &rita], &shared);
    std::fs::rename(edith.path("shared"), edith.path("server")).unwrap();
    edith.folder("shared");
    edith.add_deal("100");
    let cautiously = || shared.link().sync_unless_emptied(&edith.desk, &edith.signer, &Progress::default());
    assert_eq!((cautiously(), edith.desk.unsent()), (Ok(None), Ok(1)));
    assert!(files_in(&edith.path("shared")).is_empty());

    // A command goes on, and says so. What it wrote is hidden once the share is back, and is sent again.
    assert!(edith.sync(&shared).cautions[0].contains("not mounted"));
    std::fs::remove_dir_all(edith.path("shared")).unwrap();
    std::fs::rename(edith.path("server"), edith.path("shared")).unwrap();
    assert_eq!(cautiously(), Ok(Some(Synced { sent: 1, ..Synced::default() })));
    assert_eq!(rita.sync(&shared).received, 1);
}

#[test]
fn someone_deactivated_is_told_reads_no_more_and_can_be_restored() {
    let (edith, _) = Laptop::founder();
    let (dan, shared) = (edith.admit("Dan"), edith.folder("shared"));
    sync_all(&[&edith, &dan], &shared);
    dan.add_deal("100");
    sync_all(&[&dan, &edith], &shared);
    let appoint = |service| edith.desk.appoint(&edith.signer, &name("Dan"), Role::Reporter, service).unwrap();
    appoint(Service::Deactivated);
    edith.add_deal("101");
    let newcomer = edith.admit("Nina");
    edith.sync(&shared);
    assert_refused(dan.try_sync(&shared), "You have been deactivated");
    assert_eq!(newcomer.sync(&shared).notes, [""; 0]);
    assert_eq!([dan.points(), newcomer.points()], [1, 2]);

    assert_refused(edith.desk.admit_again(&edith.signer, dan.signer.key()), "Dan since deactivated");
    appoint(Service::Active);
    edith.sync(&shared);
    assert_eq!((dan.sync(&shared).notes.len(), dan.points()), (0, 2));
}

#[test]
fn someone_added_on_a_laptop_reads_the_parcels_with_nobody_else_syncing() {
    let (edith, _) = Laptop::founder();
    let (rita, shared) = (edith.admit("Rita"), edith.folder("shared"));
    sync_all(&[&edith, &rita], &shared);
    rita.add_deal("100");
    rita.sync(&shared);
    edith.desk.add_person(&edith.signer, &name("Victor"), Role::Reporter, &passphrase()).unwrap();
    let victor = Laptop { signer: edith.desk.sign_in(&name("Victor"), &passphrase()).unwrap(), ..edith };
    assert_eq!(victor.sync(&shared), Synced { received: 1, sent: 1, ..Synced::default() });
}

#[test]
fn a_record_larger_than_a_parcel_travels_in_pieces_and_a_lost_piece_is_sent_again() {
    let (edith, _) = Laptop::founder();
    let (rita, shared) = (edith.admit("Rita"), edith.folder("shared"));
    sync_all(&[&edith, &rita], &shared);
    let before = files_in(&edith.path("shared"));
    let deal =
        Point { note: Some("word ".repeat(200).into()), ..Point::new(Kind::Deal, "100".parse().unwrap()) };
    edith.desk.add_points(&edith.signer, &id(), vec![deal.into(); 4_200]).unwrap();
    edith.sync(&shared);
    let mut pieces = files_in(&edith.path("shared"));
    pieces.retain(|file| !before.contains(file));
    assert_eq!(pieces.len(), 2);

    std::fs::remove_file(pieces.iter().min().unwrap()).unwrap();
    let halfway = rita.sync(&shared);
    assert_eq!((halfway.received, halfway.notes.len()), (0, 1));
    assert_eq!(edith.sync(&shared).sent, 1);
    assert_eq!((rita.sync(&shared).notes.len(), rita.points()), (0, 4_200));
}

#[test]
fn a_parcel_over_the_limit_is_named_and_holds_nothing_up() {
    let (edith, _) = Laptop::founder();
    let (rita, shared) = (edith.admit("Rita"), edith.folder("shared"));
    edith.add_deal("100");
    edith.sync(&shared);
    std::fs::File::create(edith.path("shared/work-0.pdbundle")).unwrap().set_len(400_000_000).unwrap();
    assert_eq!(rita.sync(&shared).notes, ["work-0.pdbundle is over the 8 MB limit for a parcel."]);
    assert_eq!(rita.points(), 1);
}

#[test]
fn publishing_first_learns_that_another_editor_has_and_goes_on_with_the_place_away() {
    let office = Office::at("2026-03-10T17:00:00Z");
    let (path, shared) = (office.folder.path().join("twin"), tempfile::tempdir().unwrap());
    let (progress, editor) = (Progress::default(), &office.editor);
    office.import(&id(), "kind,price\ndeal,100\n").unwrap();
    office.desk.act(&office.reporter, &id(), Request::Submit).unwrap();
    office.perform(&office.reviewer, &id(), Duty::Approve).unwrap();
    office.perform(editor, &id(), Duty::SignOff).unwrap();
    office.desk.choose_place(editor, Some(&place(shared.path()))).unwrap();
    office.desk.back_up(&path).unwrap();
    let publish = |desk: &Desk| {
        let request = Request::Perform { duty: Duty::Publish, seen: None };
        desk.publish_in_step(editor, &progress, || desk.act(editor, &id(), request))
    };
    let [twin, offline] = ["second", "third"]
        .map(|copy| pricedesk_core::desk::restore(&path, &path.with_file_name(copy), clock()).unwrap());
    assert_eq!(publish(&office.desk), Ok(((), None)));
    assert_refused(publish(&twin), "A colleague's work has just come in.");
    assert_eq!(
        (twin.unpriced(&id()).unwrap().state(), twin.edition()),
        (State::Published, office.desk.edition())
    );
    drop(shared);
    assert!(publish(&offline).unwrap().1.unwrap().contains("without a sync first"));
}
