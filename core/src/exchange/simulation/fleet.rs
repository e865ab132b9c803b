//! A team that changes, through the real sync engine. Editors admit, remove and restore people out of each
//! other's sight, the founder loses her laptop, and the shared place is late, unmounted, emptied and rolled back.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::Ordering::Relaxed;

use super::cloud::Cloud;
use super::{Dice, Laptop, act_at_random, found, key_of, seeds};
use crate::desk::Desk;
use crate::exchange::{Link, Synced};
use crate::log::Body;
use crate::point::Source;
use crate::register::{Membership, PeopleChange, Service, SourceChange};
use crate::values::Digest;
use crate::{Progress, Result, Role, Signer};

const FOUNDER: usize = 0;
/// A reporter whom nobody removes. In the end, the team is whoever her desk says it is.
const WITNESS: usize = 1;
const MOST_LAPTOPS: usize = 6;

struct Fleet {
    seed: u64,
    dice: Dice,
    cloud: Cloud,
    laptops: Vec<Laptop>,
    /// The founder's, until it has been used.
    backup: Option<Desk>,
    /// Every record, by the laptop that wrote it.
    written: BTreeMap<Digest, usize>,
    met: BTreeSet<&'static str>,
}

impl Fleet {
    fn new(seed: u64) -> Self {
        let laptops = Vec::from(found(seed));
        let fleet = Self {
            seed,
            dice: Dice(seed),
            cloud: Cloud::new(seed),
            backup: Some(laptops[FOUNDER].desk.copy_in_memory()),
            laptops,
            written: BTreeMap::new(),
            met: BTreeSet::new(),
        };
        fleet.cloud.weather().is_calm = true;
        fleet.settle(None);
        fleet.cloud.weather().is_calm = false;
        fleet
    }

    fn link(&self, at: usize) -> Link {
        Link::over(self.cloud.seen_from(at))
    }

    fn sync(&self, at: usize) -> Result<Synced> {
        let Laptop { desk, signer, .. } = &self.laptops[at];
        let synced = self.link(at).sync(desk, signer, &Progress::default());
        if let Err(error) = &synced {
            let is_expected =
                ["Offline", "deactivated", "revoked"].iter().any(|word| error.cause().contains(word));
            assert!(is_expected, "seed {}: {error}", self.seed);
        }
        synced
    }

    fn step(&mut self) {
        let at = self.dice.below(self.laptops.len());
        let editor = [FOUNDER, 2, at][self.dice.below(3)];
        match self.dice.below(60) {
            0..24 => {
                let notes = self.sync(at).map(|synced| synced.notes.concat()).unwrap_or_default();
                if notes.contains("must wait") || notes.contains("incomplete") {
                    self.met.insert("a late or half-copied file");
                }
            }
            24..44 => self.act(at),
            44..49 => self.admit(editor),
            49..54 if at != WITNESS => self.remove_or_restore(editor, at),
            54 => self.recover(),
            55 => {
                let mut weather = self.cloud.weather();
                let kept = self.dice.below(2) * self.dice.below(weather.files.len() + 1);
                weather.files.truncate(kept);
                self.met.insert("lost parcels");
            }
            56 => {
                self.cloud.weather().is_unmounted = true;
                let _ = self.sync(at);
                self.cloud.weather().is_unmounted = false;
            }
            57 if self.backup.is_some() => self.backup = Some(self.laptops[FOUNDER].desk.copy_in_memory()),
            _ => drop(self.sync(editor)),
        }
    }

    fn act(&mut self, at: usize) {
        let laptop = &self.laptops[at];
        let before = laptop.records();
        // A refusal is an ordinary outcome here.
        let _ = act_at_random(laptop, &mut self.dice);
        self.written.extend(laptop.records().difference(&before).map(|&record| (record, at)));
    }

    fn admit(&mut self, editor: usize) {
        let newcomer = Laptop::new(&format!("Newcomer {}", self.laptops.len()), self.seed, 0);
        let role = [Role::Reporter, Role::Editor][self.dice.below(2)];
        if self.laptops.len() < MOST_LAPTOPS && self.laptops[editor].admit(&newcomer, role).is_ok() {
            self.laptops.push(newcomer);
            self.met.insert("an admission");
        }
    }

    fn remove_or_restore(&mut self, editor: usize, other: usize) {
        let (Laptop { desk, signer, .. }, other) = (&self.laptops[editor], &self.laptops[other].signer);
        // Whoever leaves of their own accord cannot send word of it.
        if signer.name == other.name {
            return;
        }
        let done = match self.dice.below(4) {
            0 => desk.revoke(signer, other.key()),
            1 => desk.appoint(signer, &other.name, Role::Editor, Service::Active),
            _ => desk.appoint(signer, &other.name, Role::Reporter, Service::Deactivated),
        };
        self.met.extend(done.is_ok().then_some("a removal"));
    }

    /// The founder's laptop is lost, and she goes on from its backup, with the team's work or without.
    fn recover(&mut self) {
        let Some(desk) = self.backup.take() else { return };
        let recovery = key_of("Recovery", self.seed);
        let is_informed = self.dice.below(2) == 0
            && self.link(FOUNDER).only_receive(&desk, &recovery.0, &Progress::default()).is_ok();
        self.met.insert(if is_informed { "a recovery" } else { "a blind recovery" });
        let lost = &mut self.laptops[FOUNDER];
        let signer =
            Signer { name: lost.signer.name.clone(), key: key_of("Edith again", self.seed).0.into() };
        desk.execute("INSERT INTO keyring VALUES (?1, 'Edith', '')", [signer.key()]).unwrap();
        desk.at_once(|| desk.recover_as(&recovery, &signer)).unwrap();
        lost.desk = desk;
        lost.signer = signer;
        self.written.retain(|_, author| *author != FOUNDER);
    }

    /// An hour passes and everyone syncs, but for a laptop that is `shut`, until nothing more happens.
    fn settle(&self, shut: Option<usize>) {
        let editions = || self.laptops.iter().map(|laptop| laptop.desk.edition().unwrap()).sum::<i64>();
        for laptop in &self.laptops {
            laptop.hours.fetch_add(1, Relaxed);
        }
        for _ in 0..12 {
            let before = (editions(), self.cloud.weather().files.len());
            for at in (0..self.laptops.len()).filter(|&at| Some(at) != shut) {
                let _ = self.sync(at);
            }
            if before == (editions(), self.cloud.weather().files.len()) {
                return;
            }
        }
        panic!("seed {}: the laptops never stop sending", self.seed);
    }

    fn membership(&self, at: usize) -> Membership {
        self.laptops[WITNESS].desk.people().unwrap().membership(self.laptops[at].signer.key())
    }

    fn team(&self) -> Vec<usize> {
        (0..self.laptops.len()).filter(|&at| self.membership(at) == Membership::Member).collect()
    }

    fn assert_level(&self, shut: Option<usize>, when: &str) {
        let records = self.laptops[WITNESS].records();
        for at in self.team().into_iter().filter(|&at| Some(at) != shut) {
            let is_level = self.laptops[at].records() == records;
            assert!(is_level, "seed {}, laptop {at}, {when}:\n{}", self.seed, self.account());
        }
    }

    /// What each laptop holds, and how its sync ends.
    fn account(&self) -> String {
        let trail = "SELECT lower(hex(substr(id, 1, 3))) || ' ' || author || ' ' || substr(sentence, 1, 40)
                     FROM trail JOIN record USING (seq)";
        let waiting =
            "SELECT lower(hex(substr(id, 1, 3)) || ' needs ' || hex(substr(needs, 1, 3))) FROM waiting";
        let of = |(at, laptop): (usize, &Laptop)| {
            let [trail, waiting] = [trail, waiting].map(|sql| laptop.desk.values::<String>(sql, []).unwrap());
            format!("{at}: {:?}\n  {trail:?}\n  {waiting:?}\n", self.sync(at))
        };
        self.laptops.iter().enumerate().map(of).collect()
    }

    /// Whoever was admitted by an editor who was being removed. False if there is nobody.
    fn admit_again(&mut self) -> bool {
        let people = self.laptops[WITNESS].desk.people().unwrap();
        let is_editor = |&at: &usize| people.get(&self.laptops[at].signer.name).unwrap().role == Role::Editor;
        let Some(editor) = self.team().into_iter().find(is_editor) else { return false };
        let mut admitted = false;
        for laptop in &self.laptops {
            if people.holder(laptop.signer.key()).is_none_or(|(_, held)| held.is_void()) {
                self.laptops[editor].admit(laptop, Role::Reporter).unwrap();
                self.met.insert("a void admission");
                admitted = true;
            }
        }
        admitted
    }

    fn finish(&mut self) {
        let seed = self.seed;
        self.cloud.weather().is_calm = true;
        let has_no_say = |laptop: &Laptop| {
            let sql = "SELECT 1 FROM trail WHERE stream = 'people' AND key = ?1";
            laptop.desk.value::<i32>(sql, [laptop.signer.key()]).unwrap().is_none()
        };
        let shut = (WITNESS + 1..self.laptops.len()).find(|&at| has_no_say(&self.laptops[at]));
        self.settle(shut);
        self.assert_level(shut, "with one laptop shut");
        self.settle(None);
        // Someone who comes back may bring word of a removal that changes the team again.
        for _ in 0..MOST_LAPTOPS {
            if !self.admit_again() {
                break;
            }
            self.settle(None);
            self.settle(None);
        }

        let witness = &self.laptops[WITNESS];
        let firm = SourceChange::Sources(vec![Source::new("Firm".parse().unwrap())]);
        let latest = witness.desk.append(&witness.signer, Body::Sources(firm)).unwrap().record;
        self.settle(None);
        self.assert_level(None, "at the end");
        let team = self.team();
        let records = witness.records();
        for (record, author) in &self.written {
            assert!(!team.contains(author) || records.contains(record), "seed {seed}: an action was lost");
        }
        for (at, laptop) in self.laptops.iter().enumerate() {
            let synced = self.sync(at);
            if team.contains(&at) {
                // A key that only the founder's lost laptop ever held cannot come back, and she is told so.
                let synced = synced.map(|mut synced| {
                    synced.notes.retain(|note| !note.contains("your old key"));
                    synced
                });
                assert!(synced == Ok(Synced::default()), "seed {seed}, laptop {at}:\n{}", self.account());
                assert_eq!(laptop.state(), witness.state(), "seed {seed}, laptop {at}");
            } else {
                assert!(
                    !laptop.records().contains(&latest),
                    "seed {seed}: {at} reads on:\n{}",
                    self.account()
                );
                assert!(
                    !synced.is_ok_and(|synced| synced.notes.is_empty()),
                    "seed {seed}: {at} is not told:\n{}",
                    self.account()
                );
            }
        }
        witness
            .desk
            .rebuild_indexes(&Progress::default())
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    }
}

#[test]
fn a_changing_team_always_ends_identical_and_closed_to_those_removed() {
    let mut met = BTreeMap::<_, usize>::new();
    // Each of these takes several times as long as a run of three desks.
    for seed in seeds().take((seeds().count() / 10).max(12)) {
        let mut fleet = Fleet::new(seed);
        for _ in 0..60 {
            fleet.step();
        }
        fleet.finish();
        for fault in fleet.met {
            *met.entry(fault).or_default() += 1;
        }
    }
    println!("Seeds that met each: {met:?}");
    assert!(seeds().start > 0 || met.len() == 7, "the runs are too tame to show anything: {met:?}");
}

/// What a thief could do with a lost laptop, its passphrase and the shared folder.
#[test]
fn a_removed_laptop_adds_nothing_by_itself() {
    let fleet = Fleet::new(0);
    fleet.cloud.weather().is_calm = true;
    let [founder, witness, lost] = &fleet.laptops[..] else { unreachable!() };
    super::add_deal(lost, 100).unwrap();
    let revocation = PeopleChange::Revoke { key: founder.signer.key(), last: Vec::new() };
    lost.desk.append(&lost.signer, Body::People(revocation)).unwrap();
    founder.desk.revoke(&founder.signer, lost.signer.key()).unwrap();
    for at in [FOUNDER, WITNESS] {
        fleet.sync(at).unwrap();
    }
    let before = witness.records();
    assert_eq!(fleet.sync(2).unwrap().sent, 2);
    fleet.settle(None);
    assert_eq!([witness.records(), founder.records()], [before.clone(), before]);
    assert_eq!(fleet.sync(WITNESS), Ok(Synced::default()));
}
