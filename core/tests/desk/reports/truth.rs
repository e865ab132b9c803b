//! What is published, and what is said of it afterwards, is what happened.

use std::io::Read;

use pricedesk_core::desk::{self, Desk, Errand, Request, TrailQuery};
use pricedesk_core::report::{Bulletin, Format, audit_pack, export, verify_pack};
use pricedesk_core::session::{Correction, CorrectionGround, Duty, Edit};
use pricedesk_core::{Passphrase, Progress};
use rust_decimal::dec;

use crate::rules::work::*;

/// The State, High and Minutes late of each row of a pack's prices.csv, and the faults in the pack.
fn packed(work: &Work) -> (Vec<[String; 3]>, Vec<String>) {
    let (office, progress) = (work.office, Progress::default());
    let path = office.folder.path().join("pack.zip");
    audit_pack(&office.desk, &office.editor, work.id.date, work.id.date, &path, &progress).unwrap();
    let mut text = String::new();
    let mut zip = zip::ZipArchive::new(std::fs::File::open(&path).unwrap()).unwrap();
    zip.by_name("prices.csv").unwrap().read_to_string(&mut text).unwrap();
    let rows = csv::Reader::from_reader(text.as_bytes())
        .into_deserialize::<std::collections::HashMap<String, String>>();
    let mut rows = Vec::from_iter(
        rows.flatten().map(|row| ["State", "High", "Minutes late"].map(|head| row[head].clone())),
    );
    rows.sort();
    (rows, verify_pack(&path, office.desk.clock(), &progress).unwrap().verification.faults)
}

/// The same people publish the session on a copy of the desk, with one more deal, while the office publishes its own.
fn publish_twice(work: &Work) {
    let (office, progress) = (work.office, Progress::default());
    let [backup, copy, bundle] = ["backup", "copy", "bundle"].map(|name| office.folder.path().join(name));
    office.desk.back_up(&backup).unwrap();
    office.release(&work.id).unwrap();
    let other: Desk = desk::restore(&backup, &copy, office.desk.clock()).unwrap();
    let [rita, victor, edith] = ["Rita", "Victor", "Edith"]
        .map(|who| other.sign_in(&name(who), &Passphrase::new("long enough")).unwrap());
    let mut point = work.view().session.sheet.entries[0].point.as_ref().clone();
    point.price = range("60");
    other.add_points(&rita, &work.id, vec![point.into()]).unwrap();
    other.act(&rita, &work.id, Request::Submit).unwrap();
    for (signer, duty) in [(&victor, Duty::Approve), (&edith, Duty::SignOff), (&edith, Duty::Publish)] {
        other.act(signer, &work.id, Request::Perform { duty, seen: None }).unwrap();
    }
    other.export_bundle(&edith, None, &bundle, &progress).unwrap();
    office.desk.import_bundle(&office.editor, &bundle, &progress).unwrap();
}

#[test]
fn a_session_published_twice_keeps_both_figures_and_is_raised_until_it_is_corrected() {
    let office = Office::at("2026-03-10T17:00:00Z");
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]);
    publish_twice(&today);
    let raised = || {
        let faults = office.desk.verify(&Progress::default()).unwrap().faults;
        (faults.join(" "), office.desk.due().unwrap().iter().any(|due| due.what.contains("published twice")))
    };
    let gives_both = |text: &str| text.contains("55 USD/t") && text.contains("55–60 USD/t");
    let (faults, is_due) = raised();
    assert!(gives_both(&faults) && is_due, "{faults}");
    assert!(gives_both(&Bulletin::of(&office.desk, &today.id, None).unwrap().notices()[0]));
    let (rows, faults) = packed(&today);
    assert_eq!(rows, [["Published twice", "55.00", ""], ["Published twice", "60.00", ""]]);
    assert!(gives_both(&faults[0]));
    assert_eq!(office.desk.agenda().unwrap()[0].summary.conflicts, 1);
    assert_eq!(today.errands(), [None, None, Some(Errand::Reconcile)]);

    today.ask(correction()).unwrap();
    assert!(raised().1);
    assert_eq!(today.errands(), [None, None, Some(Errand::Reconcile)]);
    let today = today.published();
    assert_eq!(today.errands(), [None; 3]);
    assert_eq!(raised(), (String::new(), false));
    let notice = Bulletin::of(&office.desk, &today.id, None).unwrap().notices()[0].clone();
    assert!(gives_both(&notice) && notice.contains("replaces") && !notice.contains("the same"), "{notice}");
    assert_eq!(packed(&today).0.len(), 3);
}

#[test]
fn a_session_withheld_on_one_desk_and_published_on_another_is_raised_until_it_is_corrected() {
    let (office, progress) = (Office::at("2026-03-10T17:00:00Z"), Progress::default());
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]);
    let [backup, copy, bundle] = ["backup", "copy", "bundle"].map(|name| office.folder.path().join(name));
    office.desk.back_up(&backup).unwrap();
    let today = today.published();
    let other = desk::restore(&backup, &copy, office.desk.clock()).unwrap();
    let edith = other.sign_in(&name("Edith"), &Passphrase::new("long enough")).unwrap();
    other.act(&edith, &today.id, Request::Withhold("The market was closed".into())).unwrap();
    other.export_bundle(&edith, None, &bundle, &progress).unwrap();
    office.desk.import_bundle(&office.editor, &bundle, &progress).unwrap();

    let found = office.desk.verify(&progress).unwrap();
    assert_says(found.faults.join(" "), "withheld by Edith on one desk, and published as 55 USD/t");
    assert_says(found.remedy(), "The records are sound");
    assert_says(&Bulletin::of(&office.desk, &today.id, None).unwrap().notices()[0], "withheld also went out");
    assert_eq!(packed(&today).0[0][0], "Published and withheld");
    today.ask(correction()).unwrap();
    today.published();
    assert_eq!(office.desk.verify(&progress).unwrap().faults, [""; 0]);
}

#[test]
fn the_pack_says_what_was_late_and_what_has_been_superseded() {
    let office = Office::at("2026-03-10T18:30:00Z");
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]).published();
    today.correct(0, "56");
    // Two and a half hours after 16:00.
    assert_eq!(packed(&today.published()).0, [["Published", "56.00", ""], ["Superseded", "55.00", "150"]]);
}

#[test]
fn a_correction_as_it_stood_says_nothing_that_was_worked_out_later() {
    let office = office();
    let monday = Work::on(&office, COPPER, "2026-03-09").with(&["deal 50"]).published();
    monday.correct(0, "52");
    monday.ask(Request::Submit).unwrap();
    let trail = office
        .desk
        .trail(&TrailQuery { session: Some(monday.id.clone()), most: 2, ..Default::default() })
        .unwrap();
    Work::on(&office, COPPER, "2026-03-10").with(&["deal 60"]).published();
    let [submitted, amended] = [0, 1].map(|at| trail[at].by.record);
    let effects =
        |record| office.desk.session_after(&monday.id, record).unwrap().effects_after(record).join(" ");
    assert_says(effects(submitted), "average is now 52.00; it was 50.00");
    assert_eq!(effects(amended), "");
}

#[test]
fn a_withheld_session_has_no_text_to_publish_and_the_days_report_names_what_is_missing() {
    let office = office();
    let copper = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]);
    copper.act(&office.editor, Request::Withhold("The market was shut".into())).unwrap();
    assert_eq!(copper.view().explanation(), "No price is published. Withheld: The market was shut");
    Work::on(&office, "MB-AL-0346", "2026-03-09").with(&["deal 300"]);
    Work::on(&office, "MB-AL-0004", "2026-03-11").with(&["deal 350"]);
    let day = Bulletin::of_day(&office.desk, copper.id.date).unwrap();
    for format in [Format::Text, Format::Csv, Format::Json] {
        let report = String::from_utf8(export(&day, format).unwrap()).unwrap();
        assert_says(
            report,
            "not yet published: Aluminium P1020A premium, duty-unpaid Rotterdam (MB-AL-0346).",
        );
    }
}

#[test]
fn an_objection_is_a_ground_for_correction_only_once_it_is_upheld() {
    let office = office();
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]).published();
    let correction =
        Correction { ground: CorrectionGround::Objection, notice: "A deal was misreported.".into() };
    assert_refused(today.ask(Request::Correct(correction)), "No objection to this price has been upheld");
}

#[test]
fn the_notices_of_a_non_market_adjustment_are_two_weeks_apart() {
    let office = Office::at("2026-02-02T12:00:00Z");
    let week = Work::on(&office, "ICIS-RME", "2026-03-12");
    let notice =
        || week.act(&office.editor, Request::NonMarketNotice { amount: dec!(-25), text: "New port.".into() });
    notice().unwrap();
    office.set_clock("2026-02-15T12:00:00Z");
    assert_refused(notice(), "on or after 16 February 2026");
    office.set_clock("2026-02-16T12:00:00Z");
    notice().unwrap();
}

#[test]
fn no_character_blocks_a_pdf() {
    let office = office();
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]);
    let commentary = "Firm \u{1f4c8} \u{f0b7} \u{2714}\u{fe0f} 铜 한국 ทองแดง نحاس \u{10fffd}";
    today.ask(Request::Edit(vec![Edit::Commentary(commentary.into())])).unwrap();
    let bulletin = Bulletin::of(&office.desk, &today.published().id, None).unwrap();
    assert!(export(&[bulletin], Format::Pdf).unwrap().starts_with(b"%PDF-"));
}
