//! Seeded runs of several desks, with random actions and wrong clocks, through the faults that really happen.
//!
//! `PRICEDESK_SEEDS` sets how many seeds are run, and `PRICEDESK_FIRST_SEED` where they start.

mod bundles;
mod cloud;
mod fleet;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use chrono::TimeDelta;

use crate::desk::{Desk, Request};
use crate::log::Body;
use crate::point::{Decision, Kind, Point, Verdict};
use crate::register::{Founding, MethodologyChange, PeopleChange};
use crate::session::{Correction, Duty, Edit, SessionId};
use crate::values::{Clock, Digest, Instant, PriceRange};
use crate::{Progress, RecoveryKey, Result, Role, Signer};

fn seeds() -> std::ops::Range<u64> {
    let setting = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let first = setting("PRICEDESK_FIRST_SEED", 0);
    first..first + setting("PRICEDESK_SEEDS", 30)
}

/// SplitMix64.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}

/// Keys come from the seed too, so that a failing run repeats.
fn key_of(name: &str, seed: u64) -> RecoveryKey {
    Digest::of(format!("{name} {seed}").as_bytes()).to_string().parse().unwrap()
}

struct Laptop {
    desk: Desk,
    signer: Signer,
    /// How many hours its clock is ahead.
    hours: Arc<AtomicI64>,
}

impl Laptop {
    fn new(name: &str, seed: u64, hours_wrong: i64) -> Self {
        let start: Instant = "2026-03-10T17:00:00Z".parse().unwrap();
        let hours = Arc::new(AtomicI64::new(hours_wrong));
        let ahead = hours.clone();
        let signer = Signer { name: name.parse().unwrap(), key: key_of(name, seed).0.into() };
        let desk = Desk::in_memory(Clock::new(move || start + TimeDelta::hours(ahead.load(Relaxed))));
        desk.execute("INSERT INTO keyring VALUES (?1, ?2, '')", (signer.key(), name)).unwrap();
        Self { desk, signer, hours }
    }

    fn admit(&self, other: &Self, role: Role) -> Result<()> {
        let name = other.signer.name.clone();
        let key = other.signer.key.public();
        let admission = Body::People(PeopleChange::Admit { name, role, key });
        self.desk.at_once(|| self.desk.append(&self.signer, admission).map(drop))
    }

    fn records(&self) -> BTreeSet<Digest> {
        self.desk.values("SELECT id FROM record", []).unwrap().into_iter().collect()
    }

    /// Everything that a person could see of the desk.
    fn state(&self) -> String {
        let tables = [
            "SELECT summary FROM session",
            "SELECT price FROM publication",
            "SELECT sentence FROM trail ORDER BY 1",
        ];
        let session = self.desk.session(&id()).unwrap();
        let sheet = &session.session.sheet;
        let seen = (&sheet.entries, &sheet.judgements, sheet.conflicts(), &session.assessment);
        format!("{:?} {seen:?}", tables.map(|sql| self.desk.values::<String>(sql, []).unwrap()))
    }
}

fn id() -> SessionId {
    SessionId { code: "GENERIC-RANGE".parse().unwrap(), date: "2026-03-10".parse().unwrap() }
}

/// An editor, a reporter and a second editor, each on their own laptop. Only the first holds anything yet.
fn found(seed: u64) -> [Laptop; 3] {
    static RULES: std::sync::LazyLock<crate::methodology::Methodology> = std::sync::LazyLock::new(|| {
        crate::methodology::shipped().unwrap().into_iter().find(|rules| rules.code == id().code).unwrap()
    });
    let laptops =
        [("Edith", 0), ("Rita", -30), ("Victor", 200)].map(|(name, wrong)| Laptop::new(name, seed, wrong));
    let [founder @ Laptop { desk, signer, .. }, others @ ..] = &laptops;
    let name = signer.name.clone();
    let key = signer.key.public();
    let recovery = key_of("Recovery", seed).0.public();
    let founding = Founding { name: name.clone(), founder: name, key, recovery, demo: false };
    desk.append(signer, Body::People(PeopleChange::Found(founding))).unwrap();
    desk.change_methodologies(signer, MethodologyChange::Create(vec![RULES.clone().into()])).unwrap();
    for (other, role) in others.iter().zip([Role::Reporter, Role::Editor]) {
        founder.admit(other, role).unwrap();
    }
    laptops
}

fn add_deal(laptop: &Laptop, price: usize) -> Result<()> {
    let rows = vec![Point::new(Kind::Deal, PriceRange::at(price.into())).into()];
    let file = crate::intake::Original::pasted(&price.to_string());
    let spread = crate::desk::Spread::OneSession;
    laptop.desk.import_points(&laptop.signer, &id(), rows, spread, &file, &Progress::default()).map(drop)
}

/// Mostly the next sensible step, so that sessions get somewhere; sometimes anything at all.
fn act_at_random(laptop: &Laptop, dice: &mut Dice) -> Result<()> {
    let session = laptop.desk.unpriced(&id())?;
    let sheet = &session.sheet;
    let point = sheet.provenance.get(dice.below(sheet.provenance.len().max(1))).map(|point| point.id);
    let decision = Decision::from_text([Verdict::Retain, Verdict::Exclude][dice.below(2)], "Checked");
    let is_reporter = laptop.desk.actor(&laptop.signer)?.role == Role::Reporter;
    let request =
        match (dice.below(if is_reporter { 12 } else { 30 }), session.next_duty(), sheet.conflicts().pop()) {
            (0 | 1, ..) => return add_deal(laptop, 100 + dice.below(4)),
            (2 | 3, ..) => Request::decide(point, Some(&decision)),
            (4, ..) => [Request::Undo, Request::Return("Look again".into())][dice.below(2)].clone(),
            (5, ..) => Request::Correct(Correction { ground: Default::default(), notice: "Mistyped".into() }),
            (6, ..) => Request::Edit(vec![Edit::Commentary(["Quiet.", "Busy."][dice.below(2)].into())]),
            (7, ..) => Request::Perform {
                duty: [Duty::Approve, Duty::SignOff, Duty::Publish][dice.below(3)],
                seen: None,
            },
            (12, ..) if dice.below(8) == 0 => Request::Withhold("No evidence".into()),
            (_, Some(duty), _) => Request::Perform { duty, seen: None },
            (_, None, Some(conflict)) => {
                Request::Settle { edit: conflict.sides[0].edit.clone(), reason: "Agreed".into() }
            }
            (roll, ..) if roll < 12 => Request::Submit,
            _ => return Ok(()),
        };
    laptop.desk.act(&laptop.signer, &id(), request)
}
