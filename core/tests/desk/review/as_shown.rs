//! A colleague's work arrives while a form is open.

use pricedesk_core::desk::Request;
use pricedesk_core::session::{Edit, SessionId, State};

use crate::office::{Office, session};

fn with_two_deals() -> (Office, SessionId) {
    let (office, id) = (Office::at("2026-03-10T17:00:00Z"), session("GENERIC-RANGE", "2026-03-10"));
    office.import(&id, "kind,price\ndeal,100\ndeal,102\n").unwrap();
    (office, id)
}

#[test]
fn an_edit_never_overwrites_one_that_its_author_was_not_shown() {
    let (office, id) = with_two_deals();
    let (desk, shown) = (&office.desk, office.view(&id));
    desk.act(&office.reviewer, &id, Request::Edit(vec![Edit::Commentary("Quiet.".into())])).unwrap();
    let refusal = desk.edit_as_shown(&office.reporter, &shown, vec![Edit::Commentary("Busy.".into())]);
    assert_eq!(refusal.unwrap_err().cause(), "Someone changed this while the form was open.");
    desk.edit_as_shown(&office.reporter, &shown, vec![Edit::ChangeNotApplicable(true)]).unwrap();
    let judgements = &office.view(&id).session.sheet.judgements;
    assert_eq!((judgements.commentary.as_str(), judgements.change_not_applicable), ("Quiet.", true));
}

#[test]
fn unseen_points_stop_a_submission_even_where_the_price_is_the_same() {
    let (office, id) = with_two_deals();
    let (desk, shown) = (&office.desk, office.view(&id));
    office.import(&id, "kind,price\ndeal,101\n").unwrap();
    assert!(desk.advance_as_shown(&office.reporter, &shown).unwrap_err().cause().contains("New work"));
    let shown = office.view(&id);
    desk.act(&office.reviewer, &id, Request::Comment { point: None, text: "Looks right".into() }).unwrap();
    desk.advance_as_shown(&office.reporter, &shown).unwrap();
    assert_eq!(office.view(&id).session.state(), State::InReview);
}
