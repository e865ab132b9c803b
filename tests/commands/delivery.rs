//! From a publication to a subscriber.

use std::fs;

use crate::terminal::Terminal;

const PUBLISH: &str = "--as editor session publish MB-CU-0403 2026-03-10";

#[test]
fn a_kept_outbox_gets_each_event_as_it_is_published_and_one_that_is_away_gets_it_later() {
    let terminal = Terminal::with_office();
    let delivered = || {
        fs::read_dir(terminal.path("out"))
            .unwrap()
            .flatten()
            .filter(|file| file.path().extension().is_some())
            .count()
    };
    terminal.refuses("--as editor outbox", "No outbox has been chosen");
    terminal.refuses("--as editor outbox out --keep", "cannot be reached");
    fs::create_dir(terminal.path("out")).unwrap();
    terminal.run("--as editor outbox out --keep");
    terminal.sign_off_copper();
    assert_eq!(delivered(), 0);
    terminal.run(PUBLISH);
    assert_eq!(delivered(), 2);

    terminal.run("--as reporter notice draft 'New address' 'We have moved.'");
    let id = terminal.json("notice list")[0]["id"].as_str().unwrap().to_owned();
    fs::rename(terminal.path("out"), terminal.path("away")).unwrap();
    let [_, notes] = terminal.ending(0, &format!("--as editor notice publish {id}"));
    assert!(notes.contains("1 event not delivered: \"New address\""), "{notes}");
    fs::rename(terminal.path("away"), terminal.path("out")).unwrap();
    assert!(terminal.run("--as reporter outbox").starts_with("Delivered 1 event"));
    assert_eq!(delivered(), 4);

    let feed = terminal.json("feed");
    assert_eq!([&feed[0]["low"], &feed[0]["high"], &feed[3]["text"]], ["48.00", "62.00", "We have moved."]);
    assert_eq!(terminal.json(&format!("feed --after {}", feed[2]["cursor"].as_str().unwrap()))[0], feed[3]);
    terminal.refuses("feed --output feed.pdf", "not a document");
}
