//! The desk's day: the board, batches, calls, owners, and the ways out of dead ends.

mod batches;
mod calls;
mod day;
mod dead_ends;
mod demo;

use pricedesk_core::desk::{BatchStep, Desk, Glance, Listing};
use pricedesk_core::exchange::JoinRequest;
use pricedesk_core::session::SessionId;
use pricedesk_core::{Passphrase, Progress, Result, Role, Signer};

use crate::rules::work::*;

fn together(office: &Office, signer: &Signer, step: BatchStep, sessions: &[&Work<'_>]) -> Result<()> {
    let ids: Vec<_> = sessions.iter().map(|work| work.id.clone()).collect();
    let items = office.desk.plan_batch(signer, step, &ids, &Progress::default())?;
    office.desk.sign_batch(signer, step, &items)
}

/// "MB-CU-0403 03-11 missed".
fn in_brief(listings: &[Listing]) -> Vec<String> {
    listings
        .iter()
        .map(|it| format!("{} {} {}", it.id.code, it.id.date.format("%m-%d"), it.state_key()))
        .collect()
}

fn glance(office: &Office, id: &SessionId) -> Glance {
    let listings = office.desk.board(id.date).unwrap();
    office.desk.price_board(&listings, &Progress::default()).unwrap().glance(id).unwrap().clone().unwrap()
}

fn carry((from, sender): (&Desk, &Signer), (to, receiver): (&Desk, &Signer)) {
    let path = from.path().with_extension("pdbundle");
    from.export_bundle(sender, None, &path, &Progress::default()).unwrap();
    to.import_bundle(receiver, &path, &Progress::default()).unwrap();
}

/// A second editor's laptop, holding all that the office does.
fn omars_laptop(office: &Office) -> (Desk, Signer) {
    let [path, request] = ["omar.desk", "omar.request"].map(|file| office.folder.path().join(file));
    let passphrase = Passphrase::new("long enough");
    let (desk, omar) = Desk::join(&path, office.desk.clock(), &name("Omar"), &passphrase, &request).unwrap();
    office.desk.admit(&office.editor, &JoinRequest::read(&request).unwrap(), Role::Editor).unwrap();
    carry((&office.desk, &office.editor), (&desk, &omar));
    (desk, omar)
}
