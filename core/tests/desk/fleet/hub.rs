//! Sync through a real PostgreSQL server.

use std::time::Duration;

use super::server::Server;
use super::*;
use crate::office::Office;

#[test]
fn two_desks_share_a_hub_and_each_hears_only_of_its_own_work() {
    let Some(server) = Server::new("two desks on one hub") else { return };
    // As the manual sets it up: a role that owns a schema, and nothing else.
    server.ask("CREATE ROLE desks LOGIN PASSWORD 'theirs'; CREATE SCHEMA pricedesk AUTHORIZATION desks");
    let hub = place(server.address_as("desks", "theirs"));
    let [(metals, _), (oils, _)] = [(); 2].map(|()| Laptop::founder());
    let (rita, otto) = (metals.admit("Rita"), oils.admit("Otto"));
    assert!(rita.sync(&hub).notes[0].contains("Nothing there admits you"));
    sync_all(&[&oils, &metals, &rita, &otto], &hub);

    let (mut link, progress) = (rita.desk.with_password(&rita.signer, &hub).link(), Progress::default());
    link.sync(&rita.desk, &rita.signer, &progress).unwrap();
    oils.add_deal("5");
    oils.sync(&hub);
    assert!(!link.wait(Duration::from_millis(50)));
    metals.add_deal("100");
    metals.sync(&hub);
    assert!(link.wait(Duration::from_secs(60)));
    assert_eq!(
        link.sync(&rita.desk, &rita.signer, &progress),
        Ok(Synced { received: 1, ..Synced::default() })
    );
    assert_eq!(server.ask("SELECT count(*) FROM pricedesk.desk"), "2");
}

#[test]
fn tables_made_under_one_persons_role_are_open_to_the_others() {
    let Some(server) = Server::new("a role for each person") else { return };
    server.ask(
        "CREATE ROLE desks; ALTER DATABASE postgres OWNER TO desks;
         CREATE ROLE edith LOGIN PASSWORD 'hers' IN ROLE desks; CREATE ROLE rita LOGIN PASSWORD 'hers' IN ROLE desks",
    );
    let (edith, _) = Laptop::founder();
    let rita = edith.admit("Rita");
    for (laptop, role) in [(&edith, "edith"), (&rita, "rita")] {
        let address = server.address_as(role, "hers");
        laptop.sync(&place(&address));
        laptop.desk.deliver_to(&laptop.signer, &address, &Progress::default()).unwrap();
    }
    assert_eq!(
        server.ask("SELECT DISTINCT tableowner FROM pg_tables WHERE schemaname = 'pricedesk'"),
        "desks"
    );
}

#[test]
fn all_work_arrives_after_the_server_is_away_restarted_restored_or_refuses_the_password() {
    let Some(server) = Server::new("a hub that fails") else { return };
    let ((edith, _), hub) = (Laptop::founder(), place(server.address()));
    let rita = edith.admit("Rita");
    sync_all(&[&edith, &rita], &hub);
    let mut link = hub.link();
    let mut sync = || link.sync(&edith.desk, &edith.signer, &Progress::default());
    sync().unwrap();
    server.back_up();
    edith.add_deal("100");
    assert_eq!(sync().unwrap().sent, 1);

    // The parcel is lost before its sender has seen it listed.
    server.restore();
    assert_eq!(sync().unwrap().sent, 1);
    server.back_up();
    edith.add_deal("101");
    sync_all(&[&edith, &rita], &hub);

    // Now another parcel takes the lost one's position before Rita looks again.
    server.restore();
    edith.add_deal("102");
    assert_eq!(sync().unwrap().sent, 2);
    let after_restore = rita.sync(&hub);
    assert!(
        after_restore.received == 1 && after_restore.cautions[0].contains("restored"),
        "{after_restore:?}"
    );

    server.kill();
    edith.add_deal("103");
    assert_refused(sync(), "cannot be reached: no server is running at that address.");
    server.start();
    let refusal = edith.try_sync(&place(server.address_as("hub", "not-this-one"))).unwrap_err().to_string();
    assert!(refusal.contains("refused the password") && !refusal.contains("not-this-one"), "{refusal}");
    assert_eq!(edith.desk.unsent(), Ok(1));
    sync().unwrap();
    assert_eq!((rita.sync(&hub).received, rita.points()), (1, 4));
}

#[test]
fn a_parcel_that_commits_late_is_not_skipped() {
    let Some(server) = Server::new("a late commit on a hub") else { return };
    let ((edith, _), hub) = (Laptop::founder(), place(server.address()));
    let [slow, reader] = ["Sam", "Rita"].map(|person| edith.admit(person));
    sync_all(&[&edith, &slow, &reader], &hub);
    // The next parcel takes its position, and then dawdles before its commit.
    server.ask(
        "CREATE SEQUENCE turns;
         CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql
         AS 'BEGIN IF nextval(''turns'') = 1 THEN PERFORM pg_sleep(1.5); END IF; RETURN NULL; END';
         CREATE TRIGGER dawdle AFTER INSERT ON pricedesk.parcel FOR EACH ROW EXECUTE FUNCTION dawdle()",
    );
    slow.add_deal("100");
    edith.add_deal("101");
    let (desk, signer, mut link) = (slow.desk, slow.signer, hub.link());
    let dawdling = std::thread::spawn(move || link.sync(&desk, &signer, &Progress::default()).unwrap());
    while server.ask("SELECT is_called FROM turns") != "t" {}
    edith.sync(&hub);
    reader.sync(&hub);
    dawdling.join().unwrap();
    reader.sync(&hub);
    assert_eq!(reader.points(), 2);
}

#[test]
fn tls_is_verified_against_the_root_and_the_name() {
    let Some(server) = Server::new("a hub over TLS") else { return };
    let (edith, _) = Laptop::founder();
    let sync = |options: &str| edith.try_sync(&place(format!("{}?{options}", server.address())));
    let under = |root: &Path| sync(&format!("sslmode=verify-full&sslrootcert={}", root.display()));
    let own = server.certificate("own", "IP:127.0.0.1");
    let misnamed = server.certificate("misnamed", "DNS:hub.example");
    assert_refused(under(&own), "does not offer TLS");

    server.insist_on_tls("own");
    assert!(under(&own).unwrap().sent > 0);
    assert!(sync("sslmode=prefer").is_ok());
    assert_refused(sync("sslmode=disable"), "refused");
    for root in [misnamed.as_path(), Path::new("system")] {
        assert_refused(
            under(root),
            "could not be verified: its certificate is not one that this laptop trusts.",
        );
    }
    server.insist_on_tls("misnamed");
    assert_refused(under(&misnamed), "could not be verified: its certificate is for another name.");
}

#[test]
fn a_hubs_password_is_kept_only_under_the_persons_key() {
    let (edith, _) = Laptop::founder();
    let hub = place("postgresql://desk:a-long-password@localhost/prices");
    edith.desk.choose_place(&edith.signer, Some(&hub)).unwrap();
    let chosen = edith.desk.chosen_place().unwrap();
    assert_eq!(chosen, place("postgresql://desk@localhost/prices"));
    assert_ne!(edith.desk.with_password(&edith.signer, &chosen), chosen);
    assert_eq!(edith.desk.with_password(&edith.admit("Rita").signer, &chosen), chosen);
    assert_eq!(super::encryption::files_showing("a-long-password", edith.home.path()), [""; 0]);
}

#[test]
fn the_recovery_key_reaches_the_hub_with_the_password_in_a_backup() {
    let Some(server) = Server::new("recovery through a hub") else { return };
    let ((edith, recovery), hub) = (Laptop::founder(), place(server.address()));
    edith.desk.choose_place(&edith.signer, Some(&hub)).unwrap();
    edith.desk.back_up(&edith.path("usb")).unwrap();
    edith.add_deal("100");
    edith.sync(&hub);

    let desk = pricedesk_core::desk::restore(&edith.path("usb"), &edith.path("restored"), clock()).unwrap();
    let usual = desk.usual_place().unwrap();
    let recovered = desk.recover_from(&usual, &recovery, &passphrase(), &Progress::default()).unwrap();
    assert_eq!(recovered.received, 1);
    assert_eq!(desk.with_password(&recovered.signer, &usual).check(), Ok(()));
    assert_refused(usual.check(), "password");
}

#[test]
fn the_feed_table_gets_each_desks_prices_once_and_again_after_a_restore() {
    let Some(server) = Server::new("the feed as a table") else { return };
    let (offices, progress) = ([(); 2].map(|()| Office::at("2026-03-10T17:00:00Z")), Progress::default());
    let prices = || server.ask("SELECT low, high, status, date FROM pricedesk.feed ORDER BY low");
    let deliver =
        |office: &Office| office.desk.deliver(&office.editor, &progress).unwrap().map(|done| done.events);
    server.back_up();
    for (office, deals) in offices.iter().zip(["deal,100\ndeal,102.5", "deal,-3"]) {
        office.import(&id(), &format!("kind,price\n{deals}\n")).unwrap();
        office.release(&id()).unwrap();
        office.desk.choose_outbox(&office.editor, Some(&server.address())).unwrap();
        assert_eq!([deliver(office), deliver(office)], [Some(1), None]);
        assert!(!office.desk.outbox().unwrap().unwrap().place.contains(super::server::PASSWORD));
    }
    let both = "-3.00|-3.00|new|2026-03-10\n100.00|102.50|new|2026-03-10";
    assert_eq!(prices(), both);

    server.restore();
    for office in &offices {
        office.set_clock("2026-03-10T17:10:00Z");
        assert_eq!(deliver(office), Some(1));
    }
    assert_eq!(prices(), both);
}
