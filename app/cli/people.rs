//! Creating a desk, and managing its people.

use std::path::Path;

use pricedesk_core::desk::{Desk, NewDesk};
use pricedesk_core::exchange::{BLIND_RECOVERY, JoinRequest, Place};
use pricedesk_core::register::Service;
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Error, Passphrase, Progress, Result, demo};

use super::access::{self, Access, NEW_PASSPHRASE, PASSPHRASE};
use super::args::{Encrypted, Person};
use super::{encryption, print};
use crate::system_clock;

pub fn init(access: &Access, encrypted: Encrypted) -> Result<String> {
    let path = access.new_path();
    if access.demo {
        access.open()?;
        return Ok(format!(
            "The demo desk is at {}. Its people, {}, need no passphrase.",
            path.display(),
            words::list(demo::PEOPLE)
        ));
    }
    let founder = access.newcomer()?;
    let passphrase = access::new_passphrase(PASSPHRASE, &founder)?;
    let name = path
        .file_stem()
        .and_then(|stem| Name::new(&stem.to_string_lossy()))
        .unwrap_or_else(|| founder.clone());
    let (desk, signer, recovery) =
        Desk::create(&path, system_clock(), &NewDesk { name, founder, passphrase: passphrase.clone() })?;
    let (desk, encryption) = encryption::apply(encrypted, desk, &passphrase)?;
    access.opened(&desk);
    Ok(format!(
        "Created {}, with {} as its editor.\n{encryption}Print this recovery key and keep it away from the laptop; it is not shown again:\n{recovery}",
        path.display(),
        signer.name
    ))
}

pub fn recover(access: &Access, place: Option<&Path>) -> Result<String> {
    let named = place.map(Place::named).transpose()?;
    let desk = access.open()?;
    let usual = desk.usual_place();
    let key = access::secret("PRICEDESK_RECOVERY_KEY", "The recovery key")?.parse()?;
    let passphrase = access::new_passphrase(NEW_PASSPHRASE, &"the founder".parse()?)?;
    let from = |place: &Place| {
        print::with_progress(|progress| desk.recover_from(place, &key, &passphrase, progress))
    };
    let informed = match named {
        Some(place) => Some(from(&place)?),
        None => usual.as_ref().and_then(|place| from(place).ok()),
    };
    let done = |name| format!("{name} has a new key, and their old ones are revoked.");
    let Some(recovered) = informed else {
        let signer = desk.recover(&key, &passphrase)?;
        print::notes(
            usual.map(|place| format!("This copy last synced with {place}, which could not be read.")),
        );
        print::note(format!(
            "{BLIND_RECOVERY} To avoid that, restore the backup again and add --sync PLACE."
        ));
        return Ok(done(signer.name));
    };
    print::notes(&recovered.cautions);
    Ok(format!(
        "Took in {} first. {}",
        words::count(recovered.received, "action"),
        done(recovered.signer.name)
    ))
}

pub fn person(access: &Access, command: Person) -> Result<String> {
    match command {
        Person::List => list(&access.open()?),
        Person::Passphrase => change_passphrase(access),
        Person::Add { name, role } => {
            let (desk, editor) = access.sign_in()?;
            let was_one_persons = desk.is_encrypted() && desk.only_holder()?.is_some();
            desk.add_person(&editor, &name, role.role, &new_passphrase(&desk, &name)?)?;
            if was_one_persons {
                print::note(format!(
                    "{name} needs the desk's passphrase to open it. If that is also yours, they could sign as you: \
                     `pricedesk encrypt` gives the desk one of its own."
                ));
            }
            Ok(format!("Added {name} as {}.", words::lower(role.role)))
        }
        Person::Admit { file, role } => {
            let (desk, editor) = access.sign_in()?;
            let request = JoinRequest::read(&file)?;
            desk.admit(&editor, &request, role.role)?;
            let key = request.key().fingerprint();
            let own = fingerprint(&desk)?;
            Ok(format!(
                "Admitted {}. Compare with them: their key is {key}, and this desk is {own}.\nNow sync, or send them a bundle.",
                request.name
            ))
        }
        Person::Role { name, role } => {
            let (desk, editor) = access.sign_in()?;
            desk.appoint(&editor, &name, role.role, Service::Active)?;
            Ok(format!("The role of {name} is now {}.", words::lower(role.role)))
        }
        Person::Deactivate { name } => {
            let (desk, editor) = access.sign_in()?;
            desk.appoint(&editor, &name, desk.people()?.get(&name)?.role, Service::Deactivated)?;
            Ok(format!("Deactivated {name}."))
        }
        Person::Revoke { name, key } => revoke(access, &name, &key.unwrap_or_default()),
    }
}

fn new_passphrase(desk: &Desk, name: &Name) -> Result<Passphrase> {
    if desk.people()?.is_demo() {
        return Ok(Passphrase::default());
    }
    access::new_passphrase(NEW_PASSPHRASE, name)
}

fn change_passphrase(access: &Access) -> Result<String> {
    let desk = access.open()?;
    let name = access.name_on(&desk)?;
    let old = access::passphrase_on(&desk, &name)?;
    let new = new_passphrase(&desk, &name)?;
    desk.change_passphrase(&name, &old, &new)?;
    if !desk.follows_passphrase(&old)? {
        return Ok(format!("The passphrase of {name} is changed."));
    }
    if let Err(error) = desk.close().encrypt(&new, &Progress::default()) {
        print::note(format!("{} `pricedesk encrypt` changes it later.", error.cause()));
        return Ok(format!("The passphrase of {name} is changed, but the desk keeps the old one."));
    }
    Ok(format!("The passphrase of {name} is changed, and the desk's with it."))
}

/// The keys whose fingerprints begin with `start`.
fn revoke(access: &Access, name: &Name, start: &str) -> Result<String> {
    let (desk, editor) = access.sign_in()?;
    let squeeze = |text: &str| text.replace(' ', "").to_uppercase();
    let people = desk.people()?;
    let keys = people.get(name)?.keys.iter().filter(|held| !held.is_revoked()).map(|held| held.id());
    let keys: Vec<_> = keys.filter(|key| squeeze(&key.fingerprint()).starts_with(&squeeze(start))).collect();
    if keys.is_empty() {
        let remedy = "`pricedesk person list` shows the keys.";
        return Err(Error::new(format!("{name} has no such key in force."), remedy));
    }
    desk.at_once(|| keys.iter().try_for_each(|&key| desk.revoke(&editor, key)))?;
    let revoked = words::count(keys.len(), "key");
    Ok(format!("Revoked {revoked} of {name}. Tell the other desks with a bundle or a sync."))
}

fn fingerprint(desk: &Desk) -> Result<String> {
    Ok(desk.people()?.desk_id().map_or("not joined yet".into(), |id| id.fingerprint()))
}

fn list(desk: &Desk) -> Result<String> {
    let people = desk.people()?;
    let heard = &desk.last_heard()?;
    let here = &desk.keyring()?;
    let rows = people.all().flat_map(|person| {
        person.keys.iter().map(move |key| {
            let standing = match (key.is_void(), key.is_revoked()) {
                (true, _) => "Void: admit again".into(),
                (_, true) => "Revoked".into(),
                _ => person.service.to_string(),
            };
            let synced = match heard.get(&person.name) {
                _ if key.is_revoked() => String::new(),
                _ if here.iter().any(|&(_, held)| held == key.id()) => "This laptop".into(),
                Some(at) => at.format("%F %R UTC").to_string(),
                None => "Not yet".into(),
            };
            [person.name.to_string(), person.role.to_string(), key.id().fingerprint(), standing, synced]
        })
    });
    Ok(format!(
        "Desk fingerprint: {}\n\n{}",
        fingerprint(desk)?,
        print::table(["Name", "Role", "Key", "Standing", "Last synced"], rows)
    ))
}
