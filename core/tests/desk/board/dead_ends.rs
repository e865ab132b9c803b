//! Nobody is led where the route cannot be finished, and whatever waits is in somebody's inbox.

use pricedesk_core::desk::{Errand, Request};
use pricedesk_core::point::Verdict;
use pricedesk_core::session::{Duty, State};

use super::*;
use pricedesk_core::methodology::TwoPeople;

fn copper(office: &Office) -> Work<'_> {
    Work::on(office, COPPER, "2026-03-10").with(&["deal 55", "deal 58"])
}

#[test]
fn the_only_editor_is_not_asked_to_approve_and_a_returned_draft_is_its_reporters() {
    let office = office();
    let work = copper(&office);
    work.ask(Request::Submit).unwrap();
    assert_eq!(work.errands(), [None, Some(Errand::Step(Duty::Approve)), None]);
    work.act(&office.reviewer, Request::Return("Check it".into())).unwrap();
    assert_eq!(work.errands(), [Some(Errand::Rework), None, None]);

    work.ask(Request::Submit).unwrap();
    omars_laptop(&office);
    assert_eq!(work.errands()[2], Some(Errand::Step(Duty::Approve)));
}

#[test]
fn a_submission_that_nobody_can_sign_off_is_with_its_reporter_and_the_editors() {
    let office = office();
    let work = copper(&office);
    work.ask(Request::Submit).unwrap();
    work.perform(&office.editor, Duty::Approve).unwrap();
    assert_eq!(work.errands(), [Some(Errand::Unblock), None, Some(Errand::Unblock)]);
    omars_laptop(&office);
    assert_eq!(work.errands(), [None; 3]);
}

#[test]
fn the_second_reporter_to_decide_a_point_is_warned_before_and_everyone_after() {
    let office = office();
    let (work, people) = (copper(&office), office.desk.people().unwrap());
    let caution =
        |person| work.view().session.caution_before_pricing(&name(person), &people, TwoPeople::Never);
    assert_eq!(caution("Victor"), None);
    work.ask(work.decision(0, Verdict::Retain)).unwrap();
    assert_eq!(caution("Rita"), None);
    assert_says(caution("Victor").unwrap(), "last person who can review");
    assert_refused(
        work.view().session.leaves_a_route(&name("Victor"), &people, TwoPeople::Never),
        "Leave it to Rita",
    );

    work.act(&office.reviewer, work.decision(1, Verdict::Retain)).unwrap();
    assert_says(&work.view().cautions[0], "Nobody is left to review");
    work.act(&office.reviewer, Request::Undo).unwrap();
    assert_eq!(work.view().cautions, [""; 0]);
}

#[test]
fn another_editor_takes_the_publication_over_with_a_reason() {
    let office = office();
    let work = copper(&office);
    work.ask(Request::Submit).unwrap();
    work.perform(&office.reviewer, Duty::Approve).unwrap();
    assert_refused(office.desk.take_over(&office.editor, &work.id, "Early"), "not waiting to be published");
    work.perform(&office.editor, Duty::SignOff).unwrap();
    assert_refused(office.desk.take_over(&office.reporter, &work.id, "Mine"), "Only an editor");

    let (laptop, omar) = omars_laptop(&office);
    let publish = || laptop.act(&omar, &work.id, Request::Perform { duty: Duty::Publish, seen: None });
    assert_refused(publish(), "take the publication over");
    assert_refused(laptop.take_over(&omar, &work.id, " "), "needs a reason");
    laptop.take_over(&omar, &work.id, "Edith's laptop is dead").unwrap();
    carry((&laptop, &omar), (&office.desk, &office.editor));
    assert_refused(work.perform(&office.editor, Duty::Publish), "Ask Omar");

    publish().unwrap();
    carry((&laptop, &omar), (&office.desk, &office.editor));
    assert_eq!(work.state(), State::Published);
    assert_eq!(office.desk.verify(&Progress::default()).unwrap().faults, [""; 0]);
}
