//! The recovery key, used on a backup from before a colleague was admitted.

use super::*;

struct Mishap {
    /// The backup, restored.
    desk: Desk,
    recovery: RecoveryKey,
    victor: Laptop,
    /// Admitted since the backup, with one deal entered.
    carol: Laptop,
    shared: Place,
}

fn mishap() -> Mishap {
    let (edith, recovery) = Laptop::founder();
    let (victor, shared) = (edith.admit("Victor"), edith.folder("shared"));
    edith.desk.back_up(&edith.path("usb")).unwrap();
    let carol = edith.admit("Carol");
    sync_all(&[&edith, &carol], &shared);
    carol.add_deal("100");
    carol.sync(&shared);
    let desk = pricedesk_core::desk::restore(&edith.path("usb"), &edith.path("restored"), clock()).unwrap();
    Mishap { desk, recovery, victor, carol, shared }
}

#[track_caller]
fn assert_carol_works_on(edith: &Laptop, carol: &Laptop, shared: &Place) {
    sync_all(&[edith, carol], shared);
    carol.add_deal("101");
    sync_all(&[carol, edith], shared);
    assert_eq!(
        (edith.points(), edith.sync(shared), carol.sync(shared)),
        (2, Synced::default(), Synced::default())
    );
    assert!(edith.desk.actor(&carol.signer).is_ok());
    assert_eq!(edith.desk.verify(&Progress::default()).unwrap().faults, [""; 0]);
}

#[test]
fn the_teams_work_is_opened_with_the_recovery_key_from_a_folder_or_a_bundle() {
    for from_bundle in [false, true] {
        let Mishap { desk, recovery, carol, shared, .. } = mishap();
        let progress = Progress::default();
        let before = desk.edition();
        for nothing in [carol.folder("empty"), place(carol.path("nowhere"))] {
            assert_refused(
                desk.recover_from(&nothing, &recovery, &passphrase(), &progress),
                "no key has been changed",
            );
        }
        assert_eq!(desk.edition(), before);
        let mut from = shared.clone();
        if from_bundle {
            carol
                .desk
                .export_bundle(&carol.signer, Some(&name("Victor")), &carol.path("bundle"), &progress)
                .unwrap();
            from = place(carol.path("bundle"));
        }
        let signer = desk.recover_from(&from, &recovery, &passphrase(), &progress).unwrap().signer;
        assert_carol_works_on(&Laptop { desk, signer, home: carol.home.clone() }, &carol, &shared);
    }
}

#[test]
fn someone_voided_by_a_blind_recovery_is_admitted_again_with_the_same_key() {
    for with_victor in [false, true] {
        let Mishap { desk, recovery, victor, carol, shared } = mishap();
        victor.sync(&shared);
        let edith = Laptop {
            signer: desk.recover(&recovery, &passphrase()).unwrap(),
            desk,
            home: carol.home.clone(),
        };
        assert!(edith.sync(&shared).notes[0].contains("no key yet"));
        if with_victor {
            sync_all(&[&victor, &edith], &shared);
            assert!(edith.desk.people().unwrap().get(&name("Carol")).unwrap().keys[0].is_void());
            edith.desk.admit_again(&edith.signer, carol.signer.key()).unwrap();
        } else {
            assert!(carol.sync(&shared).notes[0].contains("admit you again"));
            edith.admit_request("Carol");
        }
        assert_carol_works_on(&edith, &carol, &shared);
    }
}

#[test]
fn the_founders_old_laptop_is_told_before_any_colleague_has_synced() {
    let (edith, recovery) = Laptop::founder();
    let (victor, shared) = (edith.admit("Victor"), edith.folder("shared"));
    sync_all(&[&edith, &victor], &shared);
    victor.desk.recover_from(&shared, &recovery, &passphrase(), &Progress::default()).unwrap();
    let notes = edith.sync(&shared).notes;
    assert!(notes.len() == 1 && notes[0].contains("this key has been revoked"), "{notes:?}");
    // Neither her old laptop nor Victor's own is a colleague's that has synced.
    assert_eq!(victor.desk.last_heard(), Ok([].into()));
}

#[test]
fn a_revoked_key_is_never_admitted_again() {
    let (edith, _) = Laptop::founder();
    let lost = edith.admit("Rita").signer.key();
    edith.desk.revoke(&edith.signer, lost).unwrap();
    assert_refused(edith.desk.admit_again(&edith.signer, lost), "already been admitted, and since revoked");
}
