//! Who is on the desk, in what role, and with which keys.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Register, removals};
use crate::ancestry::{Actor, Role, Stamp, Step, Steps};
use crate::error::{refuse, require};
use crate::keys::{KeyId, PublicKey};
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Instant, Name, words};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum PeopleChange {
    /// The first record of every desk; its hash is the desk's identity.
    Found(Founding),
    /// A new person, or a further key for a known one.
    Admit { name: Name, role: Role, key: PublicKey },
    /// On a deactivation, `last` are the last records accepted from the person's keys.
    Appoint { name: Name, role: Role, service: Service, last: Vec<Digest> },
    /// `last` are the last records accepted from the key.
    Revoke { key: KeyId, last: Vec<Digest> },
    /// The only thing the recovery key can sign: a new key for the founder, as an editor.
    Recover { key: PublicKey },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Founding {
    pub name: Name,
    pub founder: Name,
    pub key: PublicKey,
    pub recovery: PublicKey,
    /// Invented data, and no passphrases.
    pub demo: bool,
}

vocabulary! {
    pub enum Service {
        Active = "active", "Active";
        Deactivated = "deactivated", "Deactivated";
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Person {
    pub name: Name,
    pub role: Role,
    pub service: Service,
    pub joined: Instant,
    pub keys: Vec<HeldKey>,
    /// While they are deactivated, the last records accepted from them.
    pub(crate) deactivated_after: Vec<Digest>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct HeldKey {
    pub(crate) public: PublicKey,
    pub admitted: Instant,
    /// Once it is revoked, the last records accepted from it.
    pub(crate) revoked_after: Option<Vec<Digest>>,
    void: bool,
}

impl HeldKey {
    pub fn id(&self) -> KeyId {
        self.public.id
    }

    pub fn is_revoked(&self) -> bool {
        self.revoked_after.is_some()
    }

    /// It counts as revoked only because the editor who admitted it was being removed, and can be admitted again.
    pub fn is_void(&self) -> bool {
        self.void
    }
}

/// What a key is to the desk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Membership {
    Member,
    Removed,
    Stranger,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct People {
    pub(crate) founding: Option<(Digest, Founding)>,
    people: BTreeMap<Name, Person>,
    /// Every record that took, or might take, someone off the desk.
    removals: BTreeSet<Digest>,
}

impl People {
    pub fn all(&self) -> impl Iterator<Item = &Person> {
        self.people.values()
    }

    pub fn active(&self) -> impl Iterator<Item = &Person> {
        self.all().filter(|person| person.service == Service::Active)
    }

    /// The active people who can do more than read.
    pub fn working(&self) -> impl Iterator<Item = &Person> {
        self.active().filter(|person| person.role != Role::ReadOnly)
    }

    pub fn get(&self, name: &Name) -> Result<&Person> {
        self.people.get(name).ok_or_else(|| {
            let known = words::list(self.active().map(|person| &person.name));
            Error::new(format!("Nobody on this desk is called {name}."), format!("Its people are {known}."))
        })
    }

    /// `None` on a desk that has asked to join another and holds nothing yet.
    pub fn desk_name(&self) -> Option<&Name> {
        self.founding.as_ref().map(|(_, founding)| &founding.name)
    }

    /// The hash of the founding record.
    pub fn desk_id(&self) -> Option<Digest> {
        self.founding.as_ref().map(|&(id, _)| id)
    }

    pub fn is_demo(&self) -> bool {
        self.founding.as_ref().is_some_and(|(_, founding)| founding.demo)
    }

    pub(crate) fn holder(&self, key: KeyId) -> Option<(&Person, &HeldKey)> {
        self.all().find_map(|person| Some((person, person.keys.iter().find(|held| held.id() == key)?)))
    }

    pub(crate) fn membership(&self, key: KeyId) -> Membership {
        match self.holder(key) {
            None => Membership::Stranger,
            Some((person, held)) if held.is_revoked() || person.service != Service::Active => {
                Membership::Removed
            }
            Some(_) => Membership::Member,
        }
    }

    /// The same on two desks only if they know of the same removals. A shared key serves for one epoch.
    pub(crate) fn epoch(&self) -> Digest {
        Digest::of(&self.removals.iter().flat_map(|record| record.0).collect::<Vec<_>>())
    }

    /// The holder of a key that is in good standing.
    pub(crate) fn actor(&self, key: KeyId, at: Instant) -> Result<Actor> {
        let Some((person, held)) = self.holder(key) else {
            let key = key.fingerprint();
            refuse!(
                "The key {key} has not been admitted to this desk.",
                "An editor must admit it, and send a bundle."
            );
        };
        let name = &person.name;
        require!(
            !held.is_revoked(),
            "That key of {name} has been revoked.",
            "An editor must admit a new one."
        );
        require!(
            person.service == Service::Active,
            "{name} has been deactivated.",
            "An editor can restore them."
        );
        Ok(Actor { name: name.clone(), role: person.role, at })
    }

    /// The keys of active people that have not been revoked.
    pub(crate) fn keys_in_use(&self) -> impl Iterator<Item = (&Person, &PublicKey)> {
        self.active().flat_map(|person| {
            person.keys.iter().filter(|held| !held.is_revoked()).map(move |held| (person, &held.public))
        })
    }

    fn admit(&mut self, name: &Name, role: Role, key: &PublicKey, at: Instant) {
        let is_new = self.holder(key.id).is_none();
        let person = Person {
            name: name.clone(),
            role,
            service: Service::Active,
            joined: at,
            keys: Vec::new(),
            deactivated_after: Vec::new(),
        };
        let person = self.people.entry(name.clone()).or_insert(person);
        person.role = role;
        person.service = Service::Active;
        person.keys.extend(is_new.then(|| HeldKey {
            public: key.clone(),
            admitted: at,
            revoked_after: None,
            void: false,
        }));
        if let Some(held) = person.keys.iter_mut().find(|held| held.id() == key.id && held.void) {
            held.revoked_after = None;
            held.void = false;
        }
    }

    fn check_not_admitted(&self, key: KeyId) -> Result<()> {
        let Some((person, held)) = self.holder(key).filter(|(_, held)| !held.void) else { return Ok(()) };
        let name = &person.name;
        require!(
            !held.is_revoked(),
            "That key has already been admitted, and since revoked.",
            "{name} must join afresh, with a new key."
        );
        require!(
            person.service == Service::Active,
            "That key has already been admitted, and {name} since deactivated.",
            "To restore them, give them a role again."
        );
        refuse!("That key has already been admitted.", "Sync, or send {name} a bundle.")
    }

    fn held_mut(&mut self, key: KeyId) -> Option<&mut HeldKey> {
        self.people.values_mut().flat_map(|person| &mut person.keys).find(|held| held.id() == key)
    }

    /// A void admission leaves its key on record, revoked from the start, and changes nobody's standing.
    fn admit_in_vain(&mut self, name: &Name, role: Role, key: &PublicKey, stamp: &Stamp) {
        if self.holder(key.id).is_none() {
            let (role, service) = self
                .people
                .get(name)
                .map_or((role, Service::Deactivated), |person| (person.role, person.service));
            self.admit(name, role, key, stamp.at);
            if let Some(held) = self.held_mut(key.id) {
                held.revoked_after = Some(Vec::new());
                held.void = true;
            }
            self.apply(&PeopleChange::Appoint { name: name.clone(), role, service, last: Vec::new() }, stamp);
        }
    }
}

impl Register for People {
    type Change = PeopleChange;

    const GOES_STEP_BY_STEP: bool = false;

    fn empty() -> Result<Self> {
        Ok(Self::default())
    }

    fn of(steps: &Steps<PeopleChange>) -> Result<Self> {
        let mut people = Self::default();
        let void = removals::void_changes(steps);
        let stands = |step: &&Arc<Step<PeopleChange>>| !void.contains(&step.stamp.record);
        for step in steps {
            if matches!(step.action, PeopleChange::Appoint { .. } | PeopleChange::Revoke { .. }) {
                people.removals.insert(step.stamp.record);
            }
            match &step.action {
                change if stands(&step) => people.apply(change, &step.stamp),
                PeopleChange::Admit { name, role, key } => {
                    people.admit_in_vain(name, *role, key, &step.stamp)
                }
                _ => {}
            }
        }
        // A deactivation is lifted only by someone who had seen it.
        for step in steps.iter().filter(stands) {
            let PeopleChange::Appoint { name, service: Service::Deactivated, .. } = &step.action else {
                continue;
            };
            let restores = |later: &Arc<Step<PeopleChange>>| match &later.action {
                PeopleChange::Admit { name: who, .. } | PeopleChange::Appoint { name: who, .. } => {
                    who == name && later.follows(step)
                }
                PeopleChange::Recover { .. } => later.stamp.author == *name && !step.follows(later),
                _ => false,
            };
            if !steps.iter().filter(stands).any(restores) {
                people.apply(&step.action, &step.stamp);
            }
        }
        Ok(people)
    }

    fn check(&self, change: &PeopleChange, actor: &Actor) -> Result<()> {
        actor.as_editor("change the desk's people")?;
        match change {
            PeopleChange::Found(_) => require_unfounded(self)?,
            PeopleChange::Admit { key, .. } | PeopleChange::Recover { key } => {
                let recovery = self.founding.as_ref().map(|(_, founding)| founding.recovery.id);
                require!(recovery != Some(key.id), "That key has already been admitted.", "Use a new one.");
                self.check_not_admitted(key.id)?;
            }
            PeopleChange::Appoint { name, .. } => drop(self.get(name)?),
            PeopleChange::Revoke { key, .. } => {
                let in_force = self.holder(*key).is_some_and(|(_, held)| !held.is_revoked());
                require!(in_force, "That key is not in force.", "There is nothing to revoke.");
            }
        }
        let mut after = self.clone();
        after.apply(
            change,
            &Stamp { record: Digest::of(&[]), key: KeyId([0; 32]), author: actor.name.clone(), at: actor.at },
        );
        require!(
            after.keys_in_use().any(|(person, _)| person.role == Role::Editor),
            "That would leave the desk without an editor.",
            "Make someone else an editor first."
        );
        Ok(())
    }

    fn apply(&mut self, change: &PeopleChange, stamp: &Stamp) {
        match change {
            PeopleChange::Found(founding) => {
                self.admit(&founding.founder, Role::Editor, &founding.key, stamp.at);
                self.founding = Some((stamp.record, founding.clone()));
            }
            PeopleChange::Admit { name, role, key } => self.admit(name, *role, key, stamp.at),
            PeopleChange::Recover { key } => self.admit(&stamp.author, Role::Editor, key, stamp.at),
            PeopleChange::Appoint { name, role, service, last } => {
                if let Some(person) = self.people.get_mut(name) {
                    person.role = *role;
                    person.service = *service;
                    person.deactivated_after.extend(last);
                }
            }
            PeopleChange::Revoke { key, last } => {
                if let Some(held) = self.held_mut(*key) {
                    held.revoked_after.get_or_insert_default().extend(last);
                    held.void = false;
                }
            }
        }
    }

    fn narrate(&self, change: &PeopleChange) -> String {
        let as_a = |role: &Role| match role {
            Role::Editor => "an editor",
            Role::Reporter => "a reporter",
            Role::ReadOnly => "a read-only member",
        };
        match change {
            PeopleChange::Found(founding) => format!("founded the desk {}", founding.name),
            PeopleChange::Admit { name, role, key } => {
                format!("admitted {name} as {}, with the key {}", as_a(role), key.id.fingerprint())
            }
            PeopleChange::Appoint { name, service: Service::Deactivated, .. } => {
                format!("deactivated {name}")
            }
            PeopleChange::Appoint { name, role, .. } => format!("made {name} {}", as_a(role)),
            PeopleChange::Revoke { key, .. } => {
                let holder =
                    self.holder(*key).map(|(person, _)| format!(" of {}", person.name)).unwrap_or_default();
                format!("revoked the key {}{holder}", key.fingerprint())
            }
            PeopleChange::Recover { key } => {
                format!("used the recovery key to take the key {}", key.id.fingerprint())
            }
        }
    }
}

fn require_unfounded(people: &People) -> Result<()> {
    require!(people.founding.is_none(), "The desk has already been founded.", "Create a new desk instead.");
    Ok(())
}
