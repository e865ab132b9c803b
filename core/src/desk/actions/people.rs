//! Founding a desk, its people, and the keys that this copy holds.

use std::path::Path;
use std::sync::Arc;

use crate::ancestry::{Actor, Role};
use crate::desk::Desk;
use crate::desk::sql::{Json, Text};
use crate::error::{refuse, require};
use crate::keys::{KeyId, Passphrase, RecoveryKey, Sealed, SecretKey, Signer};
use crate::log::Body;
use crate::register::{Founding, MethodologyChange, People, PeopleChange, Service};
use crate::values::{Clock, Name};
use crate::{Result, methodology};

pub struct NewDesk {
    pub name: Name,
    /// Its first editor.
    pub founder: Name,
    pub passphrase: Passphrase,
}

impl Desk {
    /// A new desk with the shipped prices.
    pub fn create(path: &Path, clock: Clock, new: &NewDesk) -> Result<(Self, Signer, RecoveryKey)> {
        new.passphrase.check_strength()?;
        let (desk, (signer, recovery)) = Self::build(path, clock, |desk| desk.found(new, false))?;
        Ok((desk, signer, recovery))
    }

    pub(crate) fn found(&self, new: &NewDesk, demo: bool) -> Result<(Signer, RecoveryKey)> {
        let signer = self.new_key(&new.founder, &new.passphrase)?;
        let recovery = SecretKey::generate()?;
        let name = new.name.clone();
        let founder = new.founder.clone();
        let founding =
            Founding { name, founder, key: signer.key.public(), recovery: recovery.public(), demo };
        self.append(&signer, Body::People(PeopleChange::Found(founding)))?;
        let prices = methodology::shipped()?.into_iter().map(Arc::new).collect();
        self.change_methodologies(&signer, MethodologyChange::Create(prices))?;
        Ok((signer, RecoveryKey(recovery)))
    }

    pub fn people(&self) -> Result<Arc<People>> {
        self.current(&())
    }

    /// The signer as the desk's rules see them now.
    pub fn actor(&self, signer: &Signer) -> Result<Actor> {
        self.people()?.actor(signer.key(), self.now())
    }

    /// Whose keys this copy of the desk holds, the oldest first.
    pub fn keyring(&self) -> Result<Vec<(Name, KeyId)>> {
        let rows: Vec<(Text<Name>, KeyId)> = self.rows("SELECT name, key FROM keyring ORDER BY rowid", [])?;
        Ok(rows.into_iter().map(|(Text(name), key)| (name, key)).collect())
    }

    /// A key that has not been admitted yet can sign in, so as to open the bundle that admits it.
    pub fn sign_in(&self, name: &Name, passphrase: &Passphrase) -> Result<Signer> {
        let people = self.people()?;
        let passphrase = if people.is_demo() { &Passphrase::default() } else { passphrase };
        let keys: Vec<_> = self.keyring()?.into_iter().rev().filter(|(holder, _)| holder == name).collect();
        if keys.is_empty() {
            if people.desk_id().is_some() {
                people.get(name)?;
            }
            refuse!(
                "This copy of the desk holds no key for {name}.",
                "Sign in on their own laptop, or check the name."
            );
        }
        for (name, id) in keys {
            let sealed: Option<Json<Sealed>> =
                self.value("SELECT sealed FROM keyring WHERE key = ?1", [id])?;
            if let Some(key) = sealed.and_then(|Json(sealed)| sealed.open(passphrase)) {
                if people.holder(id).is_some() {
                    people.actor(id, self.now())?;
                }
                return Ok(Signer { name, key: Arc::new(key) });
            }
        }
        refuse!(
            "That is not the passphrase of {name}.",
            "Type it again. If it is lost, an editor can admit a new key."
        )
    }

    /// Someone who will work at this copy of the desk. They type their own passphrase.
    pub fn add_person(
        &self,
        editor: &Signer,
        name: &Name,
        role: Role,
        passphrase: &Passphrase,
    ) -> Result<()> {
        self.at_once(|| {
            require!(
                self.people()?.get(name).is_err(),
                "{name} is already on this desk.",
                "Choose another name."
            );
            self.admit_here(editor, name, role, passphrase)
        })
    }

    /// After a lost passphrase: a new key on this copy, and the person's old ones here revoked.
    pub fn replace_key(&self, editor: &Signer, name: &Name, passphrase: &Passphrase) -> Result<()> {
        self.at_once(|| {
            let people = self.people()?;
            let here = self.keyring()?;
            let person = people.get(name)?;
            require!(
                *name != editor.name,
                "You are signed in with your own key.",
                "Change your passphrase instead."
            );
            self.admit_here(editor, name, person.role, passphrase)?;
            let old = person
                .keys
                .iter()
                .filter(|held| !held.is_revoked() && here.iter().any(|&(_, key)| key == held.id()));
            for held in old {
                self.revoke(editor, held.id())?;
            }
            Ok(())
        })
    }

    fn admit_here(&self, editor: &Signer, name: &Name, role: Role, passphrase: &Passphrase) -> Result<()> {
        let key = self.new_key(name, self.usable(passphrase)?.as_ref())?.key.public();
        self.pass_on_secrets(&editor.key, &key)?;
        self.append(editor, Body::People(PeopleChange::Admit { name: name.clone(), role, key })).map(drop)
    }

    pub fn appoint(&self, editor: &Signer, name: &Name, role: Role, service: Service) -> Result<()> {
        self.at_once(|| {
            let people = self.people()?;
            let mut last = Vec::new();
            let person = people.get(name)?;
            for held in person
                .keys
                .iter()
                .filter(|_| (person.service, service) == (Service::Active, Service::Deactivated))
            {
                last.extend(self.tips_of(held.id())?);
            }
            self.append(
                editor,
                Body::People(PeopleChange::Appoint { name: name.clone(), role, service, last }),
            )
            .map(drop)
        })
    }

    /// Makes good an admission that is void, as its editor was being removed at the same time.
    pub fn admit_again(&self, editor: &Signer, key: KeyId) -> Result<()> {
        self.at_once(|| {
            let people = self.people()?;
            let Some((person, held)) = people.holder(key) else {
                refuse!("That key was never admitted.", "Admit its join request.");
            };
            let change = PeopleChange::Admit {
                name: person.name.clone(),
                role: person.role,
                key: held.public.clone(),
            };
            self.append(editor, Body::People(change)).map(drop)
        })
    }

    /// What this desk already holds from the key stays accepted; nothing later is.
    pub fn revoke(&self, editor: &Signer, key: KeyId) -> Result<()> {
        require!(key != editor.key(), "You are signed in with that key.", "Revoke it from another key.");
        self.at_once(|| {
            self.append(editor, Body::People(PeopleChange::Revoke { key, last: self.tips_of(key)? }))
                .map(drop)
        })
    }

    pub fn change_passphrase(&self, name: &Name, old: &Passphrase, new: &Passphrase) -> Result<()> {
        self.keep_key(&self.sign_in(name, old)?, self.usable(new)?.as_ref())
    }

    /// Gives the founder a new key as an editor, and revokes their old ones.
    pub fn recover(&self, recovery: &RecoveryKey, passphrase: &Passphrase) -> Result<Signer> {
        self.at_once(|| {
            let people = self.people()?;
            let Some((_, founding)) = &people.founding else {
                refuse!(
                    "This desk holds nothing to recover.",
                    "Open a backup, or a colleague's copy of the desk."
                );
            };
            let signer = self.new_key(&founding.founder, self.usable(passphrase)?.as_ref())?;
            self.recover_as(recovery, &signer).map(|()| signer)
        })
    }

    pub(crate) fn recover_as(&self, recovery: &RecoveryKey, founder: &Signer) -> Result<()> {
        let people = self.people()?;
        let key = founder.key.public();
        self.pass_on_secrets(&recovery.0, &key)?;
        self.append_with(&recovery.0, Body::People(PeopleChange::Recover { key }))?;
        for held in people.get(&founder.name)?.keys.iter().filter(|held| !held.is_revoked()) {
            self.revoke(founder, held.id())?;
        }
        Ok(())
    }

    /// The demo desk has no passphrases; any other needs a long enough one.
    fn usable<'a>(&self, passphrase: &'a Passphrase) -> Result<std::borrow::Cow<'a, Passphrase>> {
        if self.people()?.is_demo() {
            return Ok(std::borrow::Cow::Owned(Passphrase::default()));
        }
        passphrase.check_strength().map(|()| std::borrow::Cow::Borrowed(passphrase))
    }

    pub(crate) fn new_key(&self, name: &Name, passphrase: &Passphrase) -> Result<Signer> {
        let signer = Signer { name: name.clone(), key: Arc::new(SecretKey::generate()?) };
        self.keep_key(&signer, passphrase).map(|()| signer)
    }

    fn keep_key(&self, signer: &Signer, passphrase: &Passphrase) -> Result<()> {
        let row = (signer.key(), Text(&signer.name), Json(Sealed::new(&signer.key, passphrase)?));
        // The seed as the old passphrase sealed it must not linger in a freed page.
        self.value::<i32>("PRAGMA secure_delete = FAST", [])?;
        self.execute(
            "INSERT INTO keyring VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET sealed = excluded.sealed",
            row,
        )
        .map(drop)
    }
}
