//! Review, publication and what comes after.

mod as_shown;
mod audit;
mod cases;
mod corrections;
mod guards;
mod objections;
mod people;
mod route;
mod three_people;

use pricedesk_core::desk::Request;
use pricedesk_core::point::Ground;
use pricedesk_core::pricing::SetPrice;
use pricedesk_core::register::Service;
use pricedesk_core::session::Edit;
use pricedesk_core::{Progress, Role, Signer};

use crate::rules::work::*;

/// A draft of copper at 50-60.
fn tuesday(office: &Office) -> Work<'_> {
    Work::on(office, COPPER, "2026-03-10").with(&["deal 50, source=Norvik", "deal 60, buyer=Halden Metals"])
}

/// Sets a price written `48..62`, or `48..62 ER=55..62` with a grade, or by grades alone.
fn typed(price: &str) -> Request {
    let parts = || price.split(' ');
    Request::Edit(vec![Edit::Price(Some(SetPrice {
        headline: parts().find(|part| !part.contains('=')).map(range),
        grades: parts()
            .filter_map(|it| it.split_once('='))
            .map(|(grade, it)| (name(grade), range(it)))
            .collect(),
        ground: Ground::ThinTrade,
        note: String::new(),
    }))])
}

fn commentary(text: &str) -> Request {
    Request::Edit(vec![Edit::Commentary(text.into())])
}

fn promote(office: &Office, person: &Signer) {
    office.desk.appoint(&office.editor, &person.name, Role::Editor, Service::Active).unwrap();
}

#[track_caller]
fn assert_verifies(office: &Office) {
    assert_eq!(office.desk.verify(&Progress::default()).unwrap().faults, [""; 0]);
}
