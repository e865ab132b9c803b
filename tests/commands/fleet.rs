//! The hub, recovery and encryption from the command line.

use std::process::Stdio;
use std::time::Instant;

use crate::server::{PASSWORD, Server};
use crate::terminal::Terminal;

#[test]
fn a_hubs_password_comes_from_the_usual_places_and_is_never_printed() {
    let Some(server) = Server::new("the hub's password on the command line") else { return };
    let terminal = Terminal::with_office();
    let bare = server.address().replace(&format!(":{PASSWORD}"), "");
    let sync = format!("--as editor sync {bare}");
    terminal.refuses(&sync, "asks for a password");
    let [_, refusal] =
        terminal.ending(1, &format!("--as editor sync {}", server.address_as("hub", "mistyped")));
    assert!(refusal.contains("refused the password") && !refusal.contains("mistyped"), "{refusal}");
    assert!(terminal.command(&sync).env("PGPASSWORD", PASSWORD).output().unwrap().status.success());
    pricedesk_core::write_private(
        &terminal.path(".pgpass"),
        format!("127.0.0.1:*:*:hub:{PASSWORD}").as_bytes(),
    )
    .unwrap();
    terminal.run(&sync);
    std::fs::remove_file(terminal.path(".pgpass")).unwrap();

    // Given once in the address, it is kept; and publishing syncs with the same hub.
    terminal.run(&format!("--as editor sync {}", server.address()));
    terminal.sign_off_copper();
    let [_, notes] = terminal.ending(0, "--as editor session publish MB-CU-0403 2026-03-10");
    assert_eq!(notes, "");
    assert_eq!(terminal.run(&sync), "Received 0 actions and sent 0.\n");

    // Once the hub's has changed, the one that was kept gives way.
    server.ask("ALTER ROLE hub PASSWORD 'changed'");
    terminal.refuses(&sync, "refused the password");
    assert!(terminal.command(&sync).env("PGPASSWORD", "changed").output().unwrap().status.success());
}

#[test]
fn recovery_with_no_place_warns_of_what_it_may_cost() {
    let terminal = Terminal::new();
    let created = terminal.run("--desk office --as editor init");
    let recover =
        terminal.command("recover").env("PRICEDESK_RECOVERY_KEY", created.lines().last().unwrap()).output();
    let recovered = recover.unwrap();
    assert!(recovered.status.success());
    assert!(String::from_utf8_lossy(&recovered.stderr).contains("will have to be admitted again"));
}

#[test]
fn a_desk_made_encrypted_has_one_passphrase_and_it_changes_as_one() {
    let terminal = Terminal::new();
    assert!(
        terminal.run("--desk office --as editor init --encrypt").contains("encrypted under your passphrase")
    );
    let change =
        terminal.command("person passphrase").env("PRICEDESK_NEW_PASSPHRASE", "longer still").output();
    assert!(String::from_utf8_lossy(&change.unwrap().stdout).contains("and the desk's with it"));
    let [_, refusal] = terminal.ending(1, "verify");
    assert!(refusal.starts_with("That passphrase does not open"), "{refusal}");
    let decrypt = terminal.command("decrypt").env("PRICEDESK_DESK_PASSPHRASE", "longer still").output();
    assert!(decrypt.unwrap().status.success());
    terminal.run("verify");
}

#[test]
fn the_second_person_on_an_encrypted_desk_brings_a_warning_about_its_passphrase() {
    let terminal = Terminal::new();
    terminal.run("--desk office --as editor init --encrypt");
    let [_, note] = terminal.ending(0, "--as editor person add Rita --role reporter");
    assert!(note.contains("they could sign as you"), "{note}");
    let [_, note] = terminal.ending(0, "--as editor person add Victor --role reporter");
    assert_eq!(note, "");
}

#[test]
fn encrypting_takes_a_new_passphrase_and_names_what_stays_plain() {
    let terminal = Terminal::new();
    terminal.run("--desk office --as editor init");
    terminal.run("backup friday.bak");
    let said = terminal.run("encrypt --backups");
    assert!(
        said.lines().any(|line| line.starts_with("Still plain") && line.contains("friday.bak")),
        "{said}"
    );
    assert!(terminal.run("person list").contains("This laptop"));
}

/// The stretching of the passphrase is most of the run, so each kill waits for the conversion to begin.
#[test]
fn a_desk_killed_while_it_is_converted_is_whole_one_way_or_the_other() {
    let terminal = Terminal::with_office();
    terminal.sign_off_copper();
    let (path, sound) = (terminal.path("office"), terminal.run("verify"));
    let has_draft = || {
        let mut beside = std::fs::read_dir(terminal.path("")).unwrap().flatten();
        beside.any(|entry| entry.path().join("lock").exists())
    };
    let (mut whole_run, mut cut_short) = (None, 0);
    for tenths in [10, 0, 2, 4, 6, 8, 9] {
        let line = if pricedesk_core::desk::is_encrypted(&path) { "decrypt" } else { "encrypt" };
        let mut command = terminal.command(line);
        let mut child =
            command.env("PRICEDESK_DESK_PASSPHRASE", "long enough").stdout(Stdio::null()).spawn().unwrap();
        while !has_draft() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        let began = Instant::now();
        if let Some(run) = whole_run {
            std::thread::sleep(run * tenths / 10);
            child.kill().unwrap();
        }
        cut_short += u32::from(!child.wait().unwrap().success());
        whole_run = whole_run.or(Some(began.elapsed()));
        assert_eq!(terminal.run("verify"), sound, "killed {tenths} tenths into {line}");
        terminal.run(&format!("backup copy-{tenths}"));
        assert!(!has_draft(), "a draft was left behind");
    }
    assert!(cut_short > 0, "every run ended before its kill");
}
