//! Three desks, and bundles that are lost, repeated, reordered and cut.

use std::collections::BTreeSet;

use super::{Dice, Laptop, act_at_random, add_deal, found, id, seeds};
use crate::desk::Request;
use crate::exchange::Receipt;
use crate::exchange::bundle::Bundle;
use crate::keys::SecretKey;
use crate::log::Body;
use crate::session::Action;
use crate::values::Name;
use crate::{Progress, Result, Signer};

impl Laptop {
    /// Everything the others are not known to have.
    fn bundle(&self) -> Vec<u8> {
        self.bundle_of(&self.desk.lacked_by(None).unwrap())
    }

    fn bundle_of(&self, records: &[i64]) -> Vec<u8> {
        let bundle = self.desk.bundle_of(&self.signer, records, &Progress::default()).unwrap();
        self.desk.seal(&self.signer, &bundle).unwrap()
    }

    fn take(&self, bytes: &[u8]) -> Result<Receipt> {
        let bundle = Bundle::open(bytes, &self.signer.key, self.desk.people()?.desk_id())?;
        self.desk.at_once(|| self.desk.receive(&bundle, &Progress::default()))
    }
}

fn three_laptops(seed: u64) -> [Laptop; 3] {
    let laptops = found(seed);
    let first = laptops[0].bundle();
    for other in &laptops[1..] {
        other.take(&first).unwrap();
    }
    laptops
}

#[derive(Default)]
struct Tally {
    published: usize,
    conflicted: usize,
    waited: usize,
}

fn run(seed: u64, tally: &mut Tally) {
    let mut dice = Dice(seed);
    let laptops = three_laptops(seed);
    let mut post = Vec::new();
    let mut acknowledged = BTreeSet::new();
    let mut conflicted = false;
    let mut waited = false;
    for _ in 0..45 {
        let laptop = &laptops[dice.below(3)];
        // A refusal is an ordinary outcome here; what was acknowledged is whatever is then on the desk.
        let before = laptop.records();
        if act_at_random(laptop, &mut dice).is_err() {
            assert_eq!(laptop.records(), before, "seed {seed}: a refused action wrote something");
        }
        if laptop.records() != before {
            acknowledged.extend(laptop.records());
            // As a sync folder carries it, a record may travel without those before it.
            let alone = dice.below(4) == 0;
            post.push(if alone {
                laptop.bundle_of(&[laptop.desk.edition().unwrap()])
            } else {
                laptop.bundle()
            });
        }
        if let Some(newest) = post.len().checked_sub(1) {
            let (to, bytes) =
                (&laptops[dice.below(3)], &post[newest - dice.below(3) / 2 * dice.below(newest + 1)]);
            if dice.below(8) == 0 {
                let before = to.records();
                assert!(
                    to.take(&bytes[..dice.below(bytes.len())]).is_err(),
                    "seed {seed}: a cut bundle was taken"
                );
                assert_eq!(to.records(), before, "seed {seed}");
            } else {
                waited |= to.take(bytes).unwrap_or_else(|error| panic!("seed {seed}: {error}")).waiting > 0;
                conflicted |= !to.desk.unpriced(&id()).unwrap().sheet.conflicts().is_empty();
            }
        }
    }
    for (from, to) in [(1, 0), (2, 0), (0, 1), (0, 2)] {
        laptops[to].take(&laptops[from].bundle()).unwrap();
    }
    for laptop in &laptops {
        assert!(laptop.records().is_superset(&acknowledged), "seed {seed}: an action was lost");
        assert_eq!(laptop.records(), laptops[0].records(), "seed {seed}");
        assert_eq!(laptop.state(), laptops[0].state(), "seed {seed}");
    }
    let desk = &laptops[dice.below(3)].desk;
    let session = desk.unpriced(&id()).unwrap();
    for round in session.rounds().filter(|round| round.published().is_some()) {
        let people: BTreeSet<&Name> = round.signatures().map(|stamp| &stamp.author).collect();
        assert_eq!(people.len(), 3, "seed {seed}: published without three people");
    }
    let before = laptops[0].state();
    desk.rebuild_indexes(&Progress::default()).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    assert!(
        laptops.iter().all(|laptop| laptop.state() == before),
        "seed {seed}: the indexes differed from the records"
    );
    tally.published += usize::from(!session.publications().is_empty());
    tally.conflicted += usize::from(conflicted);
    tally.waited += usize::from(waited);
}

#[test]
fn three_desks_always_end_identical_with_nothing_lost() {
    let mut tally = Tally::default();
    for seed in seeds() {
        run(seed, &mut tally);
    }
    let Tally { published, conflicted, waited } = tally;
    println!(
        "Of the seeds, {published} published a price, {conflicted} met a \
             conflict, {waited} held a record back"
    );
    assert!(published > 0 && conflicted > 0 && waited > 0, "the runs are too tame to show anything");
}

/// What a changed program could send: a properly signed record that breaks the rules.
#[test]
fn a_bundle_with_an_action_its_author_was_not_allowed_changes_nothing() {
    let [editor, reporter, _] = three_laptops(0);
    add_deal(&reporter, 100).unwrap();
    reporter.desk.act(&reporter.signer, &id(), Request::Submit).unwrap();
    let submission = reporter.desk.unpriced(&id()).unwrap().round().unwrap().submitted().record;
    let own_approval =
        reporter.desk.record_of(&reporter.signer.key, Body::Session(id(), Action::Approve { submission }));
    let forged = own_approval.unwrap().sign(&reporter.signer.key).unwrap();
    let mut bundle = reporter
        .desk
        .bundle_of(&reporter.signer, &reporter.desk.lacked_by(None).unwrap(), &Progress::default())
        .unwrap();
    bundle.manifest.records.push(forged.id);
    bundle.records.push(forged);

    let before = editor.records();
    let refusal = editor.take(&reporter.desk.seal(&reporter.signer, &bundle).unwrap()).unwrap_err();
    assert!(refusal.cause().contains("an action by Rita that is not allowed"), "{refusal}");
    assert_eq!(editor.records(), before);
}

#[test]
fn a_bundle_from_an_unknown_key_is_refused() {
    let [editor, reporter, _] = three_laptops(0);
    let stranger = Signer { name: reporter.signer.name.clone(), key: SecretKey::generate().unwrap().into() };
    let mut bundle = reporter.desk.bundle_of(&reporter.signer, &[], &Progress::default()).unwrap();
    bundle.manifest.sender = stranger.key();
    let refusal = editor.take(&reporter.desk.seal(&stranger, &bundle).unwrap()).unwrap_err();
    assert!(refusal.cause().contains("has not been admitted"), "{refusal}");
}

#[test]
fn a_record_waits_for_the_one_before_it() {
    let [editor, reporter, _] = three_laptops(0);
    let bundles = [100, 101].map(|price| {
        add_deal(&reporter, price).unwrap();
        reporter.bundle_of(&[reporter.desk.edition().unwrap()])
    });
    let receipts = [1, 0].map(|index| editor.take(&bundles[index]).unwrap());
    let counts = receipts.map(|receipt| (receipt.new, receipt.waiting));
    assert_eq!(counts, [(0, 1), (2, 0)]);
    assert_eq!(editor.desk.unpriced(&id()).unwrap().sheet.entries.len(), 2);
}
