//! The hub, an emptied folder, recovery, encryption and the idle lock, in the window.

use egui::Key::{self, Enter};

use crate::laptop::Laptop;
use crate::laptops::{PASSPHRASE, add_deals, joined, new_passphrase, office, switch_to};
use crate::server::{PASSWORD, Server};

fn choose_hub<'a>(laptop: &'a mut Laptop, server: &Server, password: &str) -> &'a mut Laptop {
    let address = server.address().replace(&format!(":{PASSWORD}"), "");
    laptop.command("hub or folder").click("A PostgreSQL hub").fill("Address", address);
    laptop.fill("Password", password).click("Save")
}

#[test]
fn a_session_passes_through_a_hub_to_a_laptop_that_joined_encrypted() {
    let Some(server) = Server::new("the hub in the window") else { return };
    let (mut office, mut field) = (office(), Laptop::new());
    choose_hub(&mut office, &server, "mistyped").sees("The hub refused the password").lacks("Sync is on");
    office.click("Save").sees("Sync is on").comes_to_see("The hub refused the password");
    choose_hub(&mut office, &server, PASSWORD).lacks("refused the password").comes_to_see("Hub: up to date");
    field.click("Join a desk…").fill("Your name", "Rita");
    new_passphrase(&mut field).click("Encrypt the desk on this laptop").sees("If the passphrase is lost");
    field.click("Make the request").sees("Waiting to be admitted");
    office.drop_file(&field.path("join.pdrequest")).click("Admit");
    choose_hub(&mut field, &server, PASSWORD).comes_to_see("You have joined the desk").click("Dismiss");

    server.kill();
    add_deals(&mut field).advance().comes_to_see("The hub cannot be reached · 3 changes to send");
    server.start();
    switch_to(&mut office, "Victor").click("Review").comes_to_see("For you to approve").advance();
    switch_to(&mut office, "Edith").advance().advance();
    field.comes_to_see("Published by Edith").sees("Price: 100–102");
    field.restart().sees("Unlock the desk").types(PASSPHRASE).keys(&[Enter]).comes_to_see("Hub: up to date");
}

#[test]
fn a_hubs_certificate_is_chosen_as_a_file_and_the_outbox_is_offered_the_same_hub() {
    let Some(server) = Server::new("a hub's certificate in the window") else { return };
    let [own, other] = ["own", "other"].map(|file| server.certificate(file, "IP:127.0.0.1"));
    server.insist_on_tls("own");
    let mut office = office();
    office.command("hub or folder").click("A PostgreSQL hub").fill("Address", server.address());
    office.fill("hub's certificate", other).click("Save").sees("not one that this laptop trusts");
    office.fill("hub's certificate", &own).click("Save").comes_to_see("Hub: up to date");

    office.command("outbox").click("A PostgreSQL hub");
    assert_eq!(office.text_of("hub's certificate"), own.to_str().unwrap());
    office.click("Save").sees("The outbox is on.").command("people").sees("Admit a join request…");
}

#[test]
fn a_folder_that_has_turned_empty_is_filled_only_when_asked() {
    let (mut office, shared) = (office(), tempfile::tempdir().unwrap());
    let _field = joined(&mut office);
    office.command("folder sync").fill("Shared folder", shared.path()).click("Save");
    office.comes_to_see("Folder sync: up to date");
    let files = || std::fs::read_dir(shared.path()).unwrap().flatten().map(|file| file.path());
    files().try_for_each(std::fs::remove_file).unwrap();
    add_deals(&mut office).comes_to_see("the folder has turned empty · 2 changes to send");
    assert_eq!(files().count(), 0);
    office.command("folder sync").click("fill it again").comes_to_see("Folder sync: up to date");
    office.lacks("turned empty");
}

#[test]
fn a_desk_is_encrypted_locks_itself_when_left_and_is_decrypted() {
    let mut office = office();
    let backup = office.path("backup");
    add_deals(&mut office).is_left_for(600).sees("Price: 100–102").command("encrypt or decrypt");
    office.fill("New passphrase", "the desk's own").fill("The same again", "the desk's own").click("Encrypt");
    office.comes_to_see("The desk is encrypted").click("Go to the desk");
    office.command("lock when idle").choose("Lock the window after", "5 minutes").click("Save");
    office.command("back up").fill("Save a backup as", &backup).is_left_for(4).sees("Back up or restore");

    office.is_left_for(1).sees("Unlock the desk").lacks("Back up or restore");
    office.types(PASSPHRASE).keys(&[Enter]).sees("That passphrase does not open");
    office.fill("Passphrase", "the desk's own").keys(&[Enter]).sees("Sign in to Metals");
    office.fill("Passphrase", PASSPHRASE).keys(&[Enter]);
    assert_eq!(office.text_of("Save a backup as"), backup.to_str().unwrap());
    office.click("Back up now");
    assert!(pricedesk_core::desk::is_encrypted(&backup));

    office.command("encrypt or decrypt").click("Decrypt the desk…").click("Decrypt");
    office
        .comes_to_see("The desk is decrypted")
        .click("Go to the desk")
        .ctrl(Key::L)
        .sees("Sign in to Metals");
}

#[test]
fn recovery_with_nowhere_to_take_work_from_warns_first() {
    let mut laptop = Laptop::new();
    laptop.click("Create a desk…").fill("Name of the desk", "Metals").fill("Your name", "Edith");
    new_passphrase(&mut laptop).click("Create").sees("Your recovery key").keys(&[Enter]);
    let saved = std::fs::read_to_string(laptop.path("pricedesk-recovery-key.txt")).unwrap();
    let mut laptop = laptop.restart();
    laptop.click("Use the founder's recovery key…").fill("Recovery key", saved.lines().last().unwrap());
    new_passphrase(&mut laptop).click("Recover").sees("will have to be admitted again");
    laptop.click("Recover").sees("Edith · Desk");
}

#[test]
fn an_encrypted_desk_that_gains_a_colleague_is_offered_a_passphrase_of_its_own() {
    let mut laptop = Laptop::new();
    laptop.click("Create a desk…").fill("Name of the desk", "Metals").fill("Your name", "Edith");
    new_passphrase(&mut laptop).click("Encrypt the desk on this laptop").click("Create");
    laptop.sees("does not unlock this encrypted copy").click("I have kept it").click("Later");
    new_passphrase(laptop.command("add a person").fill("Name", "Rita"))
        .click("Add")
        .sees("could sign as you");
    laptop.fill("New passphrase", "the desk's own").fill("The same again", "the desk's own");
    laptop.click("Change its passphrase").comes_to_see("The desk is encrypted").click("Go to the desk");

    laptop.command("change passphrase").sees("The desk's own passphrase is not changed").click("Cancel");
    laptop.ctrl(Key::L).types(PASSPHRASE).keys(&[Enter]).sees("That passphrase does not open");
    laptop.fill("Passphrase", "the desk's own").keys(&[Enter]).sees("Sign in to Metals");
}

#[test]
fn ctrl_enter_confirms_a_form_and_leaves_the_focused_box_ticked() {
    let mut laptop = Laptop::new();
    laptop.click("Create a desk…").fill("Name of the desk", "Metals").fill("Your name", "Edith");
    new_passphrase(&mut laptop).keys(&[Key::Tab, Key::Space]).sees("If the passphrase is lost");
    laptop.ctrl(Enter).sees("does not unlock this encrypted copy");
}
