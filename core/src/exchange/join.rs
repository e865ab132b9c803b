//! Joining a desk: a request made on the new laptop, and its admission by an editor.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::ancestry::Role;
use crate::desk::Desk;
use crate::error::require;
use crate::keys::{KeyId, Passphrase, PublicKey, Purpose, Signature, Signer};
use crate::log::Body;
use crate::register::PeopleChange;
use crate::values::{Clock, Digest, Name};
use crate::{Error, Result, files};

pub(super) const MAGIC: &str = "PRICEDESK JOIN REQUEST 1";

/// A name and a public key, signed by that key. It holds no secret.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct JoinRequest {
    pub name: Name,
    key: PublicKey,
    signature: Signature,
}

impl JoinRequest {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = files::read_within(path, 1)?;
        let text = String::from_utf8_lossy(&bytes);
        let body = text.trim_start_matches('\u{feff}').strip_prefix(MAGIC);
        let request = body.and_then(|body| serde_json::from_str::<Self>(body).ok());
        request.filter(Self::is_signed).ok_or_else(|| {
            let cause = format!("{} is not a join request, or is damaged.", path.display());
            Error::new(cause, "Ask for it to be sent again.")
        })
    }

    fn is_signed(&self) -> bool {
        self.key.id.signed(Purpose::JoinRequest, digest(&self.name, &self.key), &self.signature)
    }

    pub fn write(signer: &Signer, path: &Path) -> Result<()> {
        let name = signer.name.clone();
        let key = signer.key.public();
        let request =
            Self { signature: signer.key.sign(Purpose::JoinRequest, digest(&name, &key)), name, key };
        files::write_whole(path, format!("{MAGIC}\n{}\n", serde_json::to_string_pretty(&request)?).as_bytes())
    }

    pub fn key(&self) -> KeyId {
        self.key.id
    }
}

fn digest(name: &Name, key: &PublicKey) -> Digest {
    Digest::of(format!("{name}\n{}", key.address).as_bytes())
}

impl Desk {
    /// A new, empty desk with a key for `name`, and at `request` the file to send to an editor.
    pub fn join(
        path: &Path,
        clock: Clock,
        name: &Name,
        passphrase: &Passphrase,
        request: &Path,
    ) -> Result<(Self, Signer)> {
        passphrase.check_strength()?;
        let shown = request.display();
        let whole = |path: &Path| std::path::absolute(path).ok();
        let mut taken = files::logs_of(path).chain([path.to_owned()]);
        require!(
            taken.all(|taken| whole(&taken) != whole(request)),
            "{shown} is to be the desk itself, or its log.",
            "Choose another name for the request."
        );
        Self::build(path, clock, |desk| {
            let signer = desk.new_key(name, passphrase)?;
            JoinRequest::write(&signer, request).map(|()| signer)
        })
    }

    /// For a name already on the desk, this is a further key of that same person.
    pub fn admit(&self, editor: &Signer, request: &JoinRequest, role: Role) -> Result<()> {
        let change = PeopleChange::Admit { name: request.name.clone(), role, key: request.key.clone() };
        self.at_once(|| self.append(editor, Body::People(change)).map(drop))
    }
}
