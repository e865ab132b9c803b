//! Two people where the rules allow it, never one, and those who only read.

use std::io::Read;

use pricedesk_core::desk::{Errand, Request};
use pricedesk_core::methodology::TwoPeople;
use pricedesk_core::register::{Materiality, MethodologyChange, Proposal, Service};
use pricedesk_core::session::{Duty, State};
use pricedesk_core::{Role, report};

use super::*;

const DEAL: &str = "deal 300, time=2026-03-23 09:00";

/// Edith and Rita alone, after scrap's cut-off.
fn pair(two_people: TwoPeople) -> Office {
    let office = agency();
    amend(&office, SCRAP, |rules| rules.particulars.two_people = two_people).unwrap();
    office.desk.appoint(&office.editor, &office.reviewer.name, Role::ReadOnly, Service::Active).unwrap();
    office.set_clock("2026-03-26T16:00:00Z");
    office
}

fn submitted(office: &Office) -> Work<'_> {
    let work = Work::on(office, SCRAP, "2026-03-26").with(&[DEAL]);
    work.ask(Request::Submit).unwrap();
    work
}

fn is_for_the_editor(work: &Work<'_>) -> bool {
    let errand = work.office.desk.errand(&work.office.editor, &work.view().session).unwrap();
    matches!(errand, Some((Errand::Step(_), Ok(()))))
}

/// The pack's table of prices, as its read-only member makes it, and the trail.
fn evidence(office: &Office) -> (String, String) {
    let (path, date, mut prices) = (office.folder.path().join("pack.zip"), day("2026-03-26"), String::new());
    report::audit_pack(&office.desk, &office.reviewer, date, date, &path, &Progress::default()).unwrap();
    let mut pack = zip::ZipArchive::new(std::fs::File::open(path).unwrap()).unwrap();
    pack.by_name("prices.csv").unwrap().read_to_string(&mut prices).unwrap();
    let mut trail = String::new();
    pack.by_name("trail.csv").unwrap().read_to_string(&mut trail).unwrap();
    (prices, trail)
}

#[test]
fn three_people_are_the_rule() {
    let office = pair(TwoPeople::Never);
    let work = submitted(&office);
    assert!(!is_for_the_editor(&work));
    assert_refused(
        office.desk.sign_off_as_exception(&office.editor, &work.id, None, "Alone"),
        "without exception",
    );
    work.perform(&office.editor, Duty::Approve).unwrap();
    assert_refused(work.perform(&office.editor, Duty::SignOff), "You reviewed it");
}

#[test]
fn rules_may_always_allow_a_reporter_and_an_editor() {
    let office = pair(TwoPeople::Always);
    let work = submitted(&office);
    for duty in [Duty::Approve, Duty::SignOff, Duty::Publish] {
        assert!(is_for_the_editor(&work), "{duty}");
        work.perform(&office.editor, duty).unwrap();
    }
    let (prices, trail) = evidence(&office);
    assert_says(prices, "As its rules allow");
    assert_says(trail, "signed off the submission as its reviewer");
    assert_verifies(&office);

    let methodology = Methodology { version: 2, effective: day("2026-03-26"), ..held(&office, SCRAP) }.into();
    let proposal = Proposal { methodology, reason: "A clearer name".into(), materiality: Materiality::Minor };
    office.desk.change_methodologies(&office.editor, MethodologyChange::Draft(proposal)).unwrap();
    let draft = office.desk.methodologies().unwrap().drafts[0].drafted.record;
    let approve = |signer| office.desk.change_methodologies(signer, MethodologyChange::Approve { draft });
    assert_refused(approve(&office.editor), "You drafted");
    approve(&office.reporter).unwrap();
    assert_eq!(
        office.desk.methodologies().unwrap().on(&code(SCRAP), day("2026-03-26")).unwrap().methodology.version,
        2
    );
}

#[test]
fn an_exception_needs_a_reason_which_the_trail_and_the_pack_show() {
    let office = pair(TwoPeople::Exception);
    let work = submitted(&office);
    let except = |reason| office.desk.sign_off_as_exception(&office.editor, &work.id, None, reason);
    assert!(is_for_the_editor(&work));
    assert_refused(except(" "), "needs a reason");
    assert_eq!(work.state(), State::InReview);
    work.perform(&office.editor, Duty::Approve).unwrap();
    assert!(is_for_the_editor(&work));
    assert_refused(work.perform(&office.editor, Duty::SignOff), "as an exception, with a reason");
    except("Victor is away").unwrap();
    work.perform(&office.editor, Duty::Publish).unwrap();
    let (prices, trail) = evidence(&office);
    assert_says(prices, "An exception: Victor is away");
    assert_says(trail, "an exception to the three-people rule: Victor is away");
    assert_verifies(&office);
}

#[test]
fn one_person_is_never_enough() {
    for two_people in [TwoPeople::Always, TwoPeople::Exception] {
        let office = pair(two_people);
        let work = Work::on(&office, SCRAP, "2026-03-26").with(&[DEAL]);
        work.act(&office.editor, Request::Submit).unwrap();
        assert_refused(work.perform(&office.editor, Duty::Approve), "You submitted it");
        assert!(office.desk.sign_off_as_exception(&office.editor, &work.id, None, "Alone").is_err());
        work.perform(&office.reporter, Duty::Approve).unwrap();
        assert_refused(work.perform(&office.editor, Duty::SignOff), "You submitted it");
    }
}

#[test]
fn a_read_only_member_writes_nothing() {
    let office = pair(TwoPeople::Never);
    let (work, reader) = (submitted(&office), &office.reviewer);
    let edition = office.desk.edition().unwrap();
    assert_refused(work.perform(reader, Duty::Approve), "read-only");
    assert_refused(work.act(reader, Request::Return("No".into())), "read-only");
    assert_refused(work.act(reader, Request::Comment { point: None, text: "Why?".into() }), "read-only");
    let value = pricedesk_core::intake::Observation { date: work.id.date, price: range("1") };
    assert_refused(office.desk.enter_series(reader, [(name("gasoil"), value)], None), "read-only");
    assert_eq!(office.desk.edition().unwrap(), edition);
}
