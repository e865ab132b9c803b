//! A desk of one's own, on more than one laptop.

use egui::Key::{self, ArrowDown, Enter, Escape, R, X};

use crate::laptop::Laptop;

pub const PASSPHRASE: &str = "long enough";

pub fn new_passphrase(laptop: &mut Laptop) -> &mut Laptop {
    laptop.fill("New passphrase", PASSPHRASE).fill("The same again", PASSPHRASE)
}

pub fn office() -> Laptop {
    let mut office = Laptop::new();
    office.click("Create a desk…").fill("Name of the desk", "Metals").fill("Your name", "Edith");
    new_passphrase(&mut office)
        .click("Create")
        .sees("Your recovery key")
        .keys(&[Enter])
        .sees("Delete the file once it is printed")
        .click("I have kept it")
        .click("Later")
        .sees("No prices on the board yet");
    office.command("add a person").fill("Name", "Victor");
    new_passphrase(&mut office).click("Add");
    office
}

pub fn switch_to<'a>(laptop: &'a mut Laptop, name: &str) -> &'a mut Laptop {
    laptop.ctrl(Key::L).choose("Who are you?", name).fill("Passphrase", PASSPHRASE).click("Sign in")
}

/// Saves the bundle that is being offered, and takes it in on the other laptop.
fn carry(from: &mut Laptop, to: &mut Laptop, name: &str) {
    let bundle = from.path(name);
    from.fill("Save as", &bundle).click("Save the bundle");
    to.drop_file(&bundle).comes_to_see("Nothing has been taken in yet").click("Take it in");
}

pub fn joined(office: &mut Laptop) -> Laptop {
    joined_as(office, "Reporter")
}

fn joined_as(office: &mut Laptop, role: &str) -> Laptop {
    let mut field = Laptop::new();
    field.click("Join a desk…").fill("Your name", "Rita");
    new_passphrase(&mut field).click("Make the request").sees("Waiting to be admitted");
    office.drop_file(&field.path("join.pdrequest")).sees("Their key").choose("Role", role).click("Admit");
    carry(office, &mut field, "welcome");
    field
}

pub fn add_deals(laptop: &mut Laptop) -> &mut Laptop {
    laptop.open_session("GENERIC-RANGE", "2026-04-08").ctrl(Key::E);
    laptop.types("sold 10t at 100").keys(&[Enter]).types("sold 10t at 102").keys(&[Enter, Escape])
}

#[test]
fn a_locked_window_opens_only_to_a_passphrase_and_a_backup_restores() {
    let mut office = office();
    let backup = office.path("backup");
    add_deals(&mut office).command("back up").fill("Save a backup as", &backup).click("Back up now");
    office.keys(&[X, ArrowDown, Enter]).lacks("Price: 100–102");
    office
        .ctrl(Key::L)
        .lacks("Price:")
        .types("not the one")
        .keys(&[Enter])
        .sees("That is not the passphrase of Edith");
    office
        .types(PASSPHRASE)
        .keys(&[Enter])
        .command("back up")
        .click("Restore a backup…")
        .click("made by hand")
        .click("Restore")
        .sees("It passed its check")
        .click("Open it")
        .sees("Sign in to Metals")
        .lacks("That is not");
    office.types(PASSPHRASE).keys(&[Enter]).keys(&[Enter]).sees("Price: 100–102");
}

#[test]
fn a_conflict_between_laptops_is_shown_side_by_side_and_settled() {
    let mut office = office();
    let mut field = joined(&mut office);
    add_deals(&mut field).sees("2 changes to send").command("send a bundle");
    carry(&mut field, &mut office, "deals");
    office.keys(&[Enter]).click("Deal, 102").keys(&[R, ArrowDown, Enter]);
    field.keys(&[X, ArrowDown, Enter]).command("send a bundle");
    carry(&mut field, &mut office, "decision");
    office.sees("Rita excluded the deal at 102").sees("Edith retained the deal at 102");
    assert!(!office.can_press("Send for peer review"));
    office.sees("gives 100–102");
    office
        .click("Keep Rita's…")
        .types("She made the call")
        .keys(&[Enter])
        .sees("Nothing blocks review")
        .lacks("Price: 100–102");
    office
        .advance()
        .sees("On one laptop, Edith retained the deal at 102")
        .sees("On one laptop, Rita excluded");
}

#[test]
fn a_session_passes_through_a_folder_and_the_inbox_fills_by_itself() {
    let mut office = office();
    let mut field = joined(&mut office);
    let folder = tempfile::tempdir().unwrap();
    for laptop in [&mut office, &mut field] {
        laptop.command("folder sync").fill("Shared folder", folder.path()).click("Save");
    }
    add_deals(&mut field).advance();
    switch_to(&mut office, "Victor").click("Review").comes_to_see("For you to approve").advance();
    switch_to(&mut office, "Edith").advance().advance();
    field.comes_to_see("Published by Edith").sees("Price: 100–102");
}

#[test]
fn a_request_and_a_bundle_that_are_double_clicked_are_offered_after_signing_in() {
    let mut field = Laptop::new();
    field.click("Join a desk…").fill("Your name", "Rita");
    new_passphrase(&mut field).click("Make the request");

    let mut office = office().restart_on(&field.path("join.pdrequest"));
    office.sees("join.pdrequest will be shown once you are signed in").lacks("Their key");
    office.fill("Passphrase", PASSPHRASE).click("Sign in").sees("Admit Rita").click("Admit");
    let bundle = office.path("welcome.pdbundle");
    office.fill("Save as", &bundle).click("Save the bundle");

    let mut field = field.restart_on(&bundle);
    field.fill("Passphrase", PASSPHRASE).click("Sign in").sees("Nothing has been taken in yet");
    field.click("Take it in").lacks("Waiting to be admitted");
    switch_to(&mut field, "Rita").lacks("Nothing has been taken in yet");

    Laptop::new().restart_on(&bundle).sees("welcome.pdbundle will be shown").sees("Join a desk…");
}

#[test]
fn another_editor_takes_over_a_publication_and_the_sign_off_stands() {
    let mut office = office();
    office.command("add a person").fill("Name", "Paula");
    new_passphrase(&mut office).click("Add");
    add_deals(switch_to(&mut office, "Paula")).advance();
    switch_to(&mut office, "Victor").advance();
    switch_to(&mut office, "Edith").advance().sees("Signed off by Edith").lacks("Take over");

    let mut field = joined_as(&mut office, "Editor");
    field.open_session("GENERIC-RANGE", "2026-04-08").sees("Ask Edith to publish it");
    assert!(!field.can_press("Publish"));
    field.click("Take over the publication…").click("Take it over").lacks("It is yours to publish");
    field.fill("Why", "Edith's laptop is lost").click("Take it over").sees("It is yours to publish");
    field.advance().sees("Signed off by Edith").sees("Published by Rita").sees("Price: 100–102");
}
