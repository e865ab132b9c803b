//! An LME price is provisional for seven days, and is then confirmed or restated.

use pricedesk_core::Result;
use pricedesk_core::desk::Errand;
use pricedesk_core::session::{Duty, Finding, State};
use pricedesk_core::values::Digest;

use super::*;

const PUBLISHED: &str = "2026-03-31T14:00:00Z";
const SEVENTH_DAY: &str = "2026-04-07T14:00:00Z";
const EIGHTH_DAY: &str = "2026-04-08T09:00:00Z";

fn provisional(office: &Office) -> Work<'_> {
    let work = Work::on(office, "LME-CU", "2026-03-31");
    work.enter(SUSTAINABLE, &["deal 40, channel=platform, buyer=Norvik, seller=Halden"]).unwrap();
    work.published()
}

fn object(Work { office, id }: &Work, received: &str, text: &str) -> Result<()> {
    let letter = office.folder.path().join("letter.txt");
    std::fs::write(&letter, "Our contract note shows 44.").unwrap();
    office.desk.object(&office.reporter, id, (name("Norvik"), day(received)), text, &letter)
}

/// Logs an objection, and has the reviewer propose its outcome.
fn answered(work: &Work, finding: Finding) -> Digest {
    object(work, "2026-03-31", "The deal was at 44.").unwrap();
    let objection = work.view().session.objections()[0].logged.record;
    work.act(&work.office.reviewer, Request::Answer { objection, finding, reason: "Checked.".into() })
        .unwrap();
    work.view().session.objections()[0].outcome.as_ref().unwrap().proposed.record
}

fn settle(work: &Work, answer: Digest) {
    for signer in [&work.office.reporter, &work.office.editor] {
        work.act(signer, Request::Endorse { answer }).unwrap();
    }
}

#[test]
fn an_unchallenged_price_is_confirmed_by_an_editor_after_seven_days() {
    let office = Office::at(PUBLISHED);
    let work = provisional(&office);
    office.set_clock(SEVENTH_DAY);
    assert_refused(work.perform(&office.editor, Duty::Confirm), "while objections are taken");
    office.set_clock(EIGHTH_DAY);
    assert_eq!(work.state(), State::Provisional);
    assert_refused(work.perform(&office.reporter, Duty::Confirm), "Only an editor");
    work.perform(&office.editor, Duty::Confirm).unwrap();
    assert_eq!(work.state(), State::Published);
    assert_refused(object(&work, "2026-04-07", "Too low."), "Only a provisional price");
}

#[test]
fn an_objection_is_written_and_comes_within_the_seven_days() {
    let office = Office::at(PUBLISHED);
    let work = provisional(&office);
    office.set_clock(EIGHTH_DAY);
    assert_refused(object(&work, "2026-04-08", "Too low."), "31 March 2026 to 7 April 2026");
    assert_refused(object(&work, "2026-04-07", " "), "in writing");
    object(&work, "2026-04-07", "Too low.").unwrap();
    assert_refused(work.perform(&office.editor, Duty::Confirm), "still open");
}

#[test]
fn an_outcome_takes_three_people_and_a_rejection_lets_the_price_be_confirmed() {
    let office = Office::at(PUBLISHED);
    let work = provisional(&office);
    let answer = answered(&work, Finding::Rejected);
    let endorse = |signer| work.act(signer, Request::Endorse { answer });
    assert_refused(endorse(&office.reviewer), "three different people");
    endorse(&office.reporter).unwrap();
    assert_refused(endorse(&office.reporter), "three different people");
    assert_eq!(work.view().session.objections()[0].settled(), None);
    endorse(&office.editor).unwrap();
    office.set_clock(EIGHTH_DAY);
    assert_eq!(work.perform(&office.editor, Duty::Confirm), Ok(()));
    assert_verifies(&office);
}

#[test]
fn each_stage_of_an_objection_is_in_an_inbox_and_the_only_editor_is_kept_for_the_last() {
    let office = Office::at(PUBLISHED);
    let (work, people) = (provisional(&office), office.desk.people().unwrap());
    assert_refused(work.view().session.may_well_answer(&name("Edith"), &people), "no editor is left");
    let answer = answered(&work, Finding::Upheld);
    assert_eq!(work.errands(), [Some(Errand::Endorse(Duty::Approve)), None, None]);
    work.ask(Request::Endorse { answer }).unwrap();
    assert_eq!(work.errands(), [None, None, Some(Errand::Endorse(Duty::SignOff))]);
    work.act(&office.editor, Request::Endorse { answer }).unwrap();
    assert_eq!(work.errands(), [Some(Errand::Restate), None, None]);
    object(&work, "2026-03-31", "And the volume is wrong.").unwrap();
    assert_eq!(work.errands(), [Some(Errand::Answer), None, None]);
}

#[test]
fn an_upheld_objection_has_the_price_restated_once_the_seven_days_are_over() {
    let office = Office::at(PUBLISHED);
    let work = provisional(&office);
    settle(&work, answered(&work, Finding::Upheld));
    work.correct(0, "44");
    assert_refused(office.release(&work.id), "cannot be changed while objections are taken");
    office.set_clock(EIGHTH_DAY);
    work.perform(&office.editor, Duty::Publish).unwrap();
    assert_eq!((work.state(), work.price()), (State::Published, "44 blend".into()));
    assert_verifies(&office);
}

#[test]
fn an_upheld_objection_is_not_got_round_by_confirming_or_by_correcting_the_text() {
    let office = Office::at(PUBLISHED);
    let work = provisional(&office);
    settle(&work, answered(&work, Finding::Upheld));
    office.set_clock(EIGHTH_DAY);
    assert_refused(work.perform(&office.editor, Duty::Confirm), "upheld");
    work.ask(correction()).unwrap();
    work.ask(commentary("Trade was thin.")).unwrap();
    assert_eq!(work.published().state(), State::Provisional);
}
