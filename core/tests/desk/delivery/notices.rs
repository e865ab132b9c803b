use pricedesk_core::methodology::Methodology;
use pricedesk_core::point::Source;
use pricedesk_core::register::{
    Confidentiality, Materiality, Matter, MethodologyChange, Notice, Proposal, Response, Service,
    SourceChange,
};
use pricedesk_core::values::Digest;
use pricedesk_core::{Result, Role};
use rust_decimal::dec;

use super::*;

/// Copper has been published, and its minimum is to rise from 25 t to 600 t. Victor is a second editor.
fn office_with_a_draft(effective: &str, materiality: Materiality) -> (Office, Digest) {
    let office = Office::at("2026-03-10T17:00:00Z");
    copper(&office, "2026-03-10", [50, 60]);
    office.desk.appoint(&office.editor, &office.reviewer.name, Role::Editor, Service::Active).unwrap();
    let first =
        office.desk.methodologies().unwrap().versions(&COPPER.parse().unwrap())[0].methodology.clone();
    let mut rules = Methodology { version: 2, effective: day(effective), ..Methodology::clone(&first) };
    rules.screen.minimum_tonnes = Some(dec!(600));
    let proposal = Proposal { methodology: rules.into(), reason: "Lots have grown.".into(), materiality };
    office.desk.change_methodologies(&office.editor, MethodologyChange::Draft(proposal)).unwrap();
    let change = office.desk.methodologies().unwrap().drafts[0].drafted.record;
    (office, change)
}

fn announce(office: &Office, notice: Notice) -> Result<()> {
    let draft = office.desk.draft_notice(&office.reporter, notice)?;
    office.desk.publish_notice(&office.editor, draft)
}

fn approve(office: &Office, draft: Digest) -> Result<()> {
    office.desk.change_methodologies(&office.reviewer, MethodologyChange::Approve { draft })
}

fn last_text(office: &Office) -> String {
    rows(&office.desk).pop().unwrap().text.unwrap()
}

#[test]
fn a_notice_is_public_only_once_an_editor_other_than_its_author_signs_it() {
    let office = office();
    let desk = &office.desk;
    let notice = || Notice::new(Matter::General, Vec::new(), "New address", "We have moved.");
    let [own, theirs] = [&office.editor, &office.reporter].map(|by| desk.draft_notice(by, notice()).unwrap());
    assert_refused(desk.publish_notice(&office.editor, own), "You drafted");
    assert_refused(desk.publish_notice(&office.reviewer, theirs), "Only an editor");
    assert_refused(desk.withdraw_notice(&office.reviewer, theirs), "Only an editor");
    assert_eq!((rows(desk).len(), desk.unsigned_notices().unwrap().len()), (0, 2));

    desk.withdraw_notice(&office.editor, own).unwrap();
    desk.publish_notice(&office.editor, theirs).unwrap();
    assert_refused(desk.publish_notice(&office.editor, theirs), "is published");
    assert_eq!(
        (headlines(&rows(desk)), desk.unsigned_notices().unwrap().len()),
        (vec!["2026-12-31 notice".into()], 0)
    );
    assert_verifies(desk);
}

#[test]
fn the_notice_period_runs_from_the_public_notice() {
    let (office, change) = office_with_a_draft("2026-04-12", Materiality::Material);
    assert_refused(approve(&office, change), "needs public notice");
    office.set_clock("2026-03-12T09:00:00Z");
    let draft = office.desk.draft_notice(&office.reporter, office.desk.word_change(change).unwrap()).unwrap();
    // A month from 13 March is a day too late, though the version and its notice were both drafted in time.
    office.set_clock("2026-03-13T09:00:00Z");
    assert_refused(office.desk.publish_notice(&office.editor, draft), "draft it again for 13 April 2026");
    assert_refused(approve(&office, change), "needs public notice");
}

#[test]
fn a_consultation_ends_in_an_outcome_that_leaves_out_names_and_confidential_comments() {
    let (office, change) = office_with_a_draft("2026-04-10", Materiality::Material);
    let desk = &office.desk;
    announce(&office, desk.word_change(change).unwrap()).unwrap();
    let proposal = "Lots have grown.\nBefore: The minimum is 25 t.\nAfter: The minimum is 600 t.\nComments are \
                    invited until 3 April 2026";
    assert_says(last_text(&office), proposal);
    let secret = "Our own lots are all under five hundred tonnes this year.";
    for (from, text, confidentiality) in [
        ("Halden Wire", "It suits the market.", Confidentiality::Open),
        ("Brimley", secret, Confidentiality::Confidential),
    ] {
        desk.log_response(&office.reporter, Response::new(change, name(from), text, confidentiality))
            .unwrap();
    }
    office.set_clock("2026-04-03T17:00:00Z");
    assert_refused(approve(&office, change), "open until 3 April 2026");
    office.set_clock("2026-04-04T09:00:00Z");
    approve(&office, change).unwrap();
    let is_due = || desk.due().unwrap().iter().any(|due| due.what.contains("outcome"));
    assert!(is_due());

    let outcome = desk.word_change(change).unwrap();
    let saying = |text: &str| Notice::new(outcome.matter.clone(), Vec::new(), "Outcome", text);
    assert_refused(announce(&office, saying("Halden agreed.")), "names Halden Wire");
    assert_refused(
        announce(&office, saying("One said its LOTS are all under five hundred.")),
        "confidential",
    );
    announce(&office, outcome).unwrap();
    assert_eq!(
        last_text(&office),
        "The change is adopted, with effect from 10 April 2026.\nWe received 2 comments. One was confidential, and \
         is left out.\nOne respondent said: It suits the market."
    );
    assert!(!is_due());

    announce(&office, desk.word_change_log(&COPPER.parse().unwrap()).unwrap()).unwrap();
    assert_says(last_text(&office), "Version 2, from 10 April 2026. Before: The minimum is 25 t.");
    assert_verifies(desk);
}

#[test]
fn an_emergency_change_takes_effect_at_once_but_only_with_a_public_reason() {
    let (office, change) = office_with_a_draft("2026-03-11", Materiality::Emergency);
    assert_refused(approve(&office, change), "needs a stated reason");
    let mut notice = office.desk.word_change(change).unwrap();
    notice.text.clear();
    assert_refused(announce(&office, notice.clone()), "needs a stated reason");
    notice.text = "The port is closed.".into();
    announce(&office, notice).unwrap();
    assert_says(last_text(&office), "The port is closed.\nThe change takes effect on 11 March 2026");
    assert_eq!(approve(&office, change), Ok(()));
}

#[test]
fn the_holiday_schedule_gives_the_days_that_are_lost_or_moved() {
    let office = office();
    copper(&office, "2026-03-10", [50, 60]);
    Work::on(&office, "MB-AL-0381", "2026-03-06").with(&["deal 10, low_carbon=10"]);
    // Good Friday is the first Friday of April, so that month's differential moves to the Thursday.
    let text = office.desk.word_holidays(day("2026-04-01"), day("2026-04-30")).unwrap().text;
    let lines = Vec::from_iter(text.lines());
    assert_eq!(lines.len(), 3, "{text}");
    assert_says(lines[0], "Thursday 2 April 2026: prices moved to this day for Aluminium");
    assert_says(lines[1], "Friday 3 April 2026 (Good Friday): no prices for Aluminium");
    assert_says(lines[2], "Monday 6 April 2026 (Easter Monday): no prices for Copper premiums.");
}

#[test]
fn a_markets_commentary_is_checked_against_the_register_and_the_days_points() {
    let office = office();
    let mut firms = ["Alder", "Corvane"].map(name).map(Source::new);
    firms[1].agreement = Some(day("2025-06-02"));
    office.desk.change_sources(&office.editor, SourceChange::Sources(firms.into())).unwrap();
    let points =
        ["deal 50, source=Alder, buyer=Halden Wire", "deal 52, source=Corvane", "deal 60, source=Alder"];
    Work::on(&office, COPPER, "2026-03-10").with(&points);
    let saying = |text: &str| {
        let mut notice = office.desk.word_commentary(&name("copper premiums"), day("2026-03-10")).unwrap();
        notice.text = text.into();
        notice
    };
    Work::on(&office, "MB-AL-0004", "2026-03-11").with(&["deal 205, source=Quillon Recycling"]);
    for named in ["Alder sold.", "Halden bought.", "Quillon bought."] {
        assert_refused(announce(&office, saying(named)), "The notice names");
    }
    let doubts = |text| office.desk.doubts_about_notice(&saying(text)).unwrap().join(" ");
    assert_says(doubts("A deal was done at 52."), "only from a point given under an agreement");
    assert_eq!(doubts("Deals were done at 50 and at 60."), "");

    for text in ["Buyers were away.", "Buyers were back."] {
        office.desk.draft_notice(&office.reporter, saying(text)).unwrap();
    }
    let waiting = office.desk.unsigned_notices().unwrap();
    assert_eq!(Vec::from_iter(waiting.iter().map(|it| &it.notice.text)), ["Buyers were back."]);
}
