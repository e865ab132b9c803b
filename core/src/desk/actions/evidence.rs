//! Files kept on the desk: attachments, and the originals of imports.

use std::path::Path;

use chrono::NaiveDate;

use crate::desk::{Desk, Request};
use crate::keys::Signer;
use crate::log::Body;
use crate::session::{Action, Attachment, Edit, Evidence, PointId, SessionId};
use crate::values::{Digest, Name};
use crate::{Error, Result, files};

const ATTACHMENT_MEGABYTES: u64 = 25;

impl Desk {
    pub fn attach(&self, signer: &Signer, id: &SessionId, point: PointId, path: &Path) -> Result<()> {
        self.at_once(|| {
            let evidence = Evidence::File(self.keep_attachment(path)?);
            self.act(signer, id, Request::Edit(vec![Edit::Attach { id: point, evidence }]))
        })
    }

    /// Logs a written objection to a provisional price, with the file that came as its evidence.
    pub fn object(
        &self,
        signer: &Signer,
        id: &SessionId,
        (from, received): (Name, NaiveDate),
        text: &str,
        evidence: &Path,
    ) -> Result<()> {
        self.at_once(|| {
            let evidence = vec![Evidence::File(self.keep_attachment(evidence)?)];
            let action = Action::Object { from, received, text: text.trim().to_owned(), evidence };
            self.append(signer, Body::Session(id.clone(), action)).map(drop)
        })
    }

    /// The file as it was given.
    pub fn file(&self, attachment: &Attachment) -> Result<Vec<u8>> {
        let bytes: Option<Vec<u8>> =
            self.value("SELECT bytes FROM file WHERE digest = ?1", [attachment.digest])?;
        bytes.filter(|bytes| Digest::of(bytes) == attachment.digest).ok_or_else(|| {
            Error::new(
                format!("The stored file {} is missing or has been changed.", attachment.name),
                "Restore a backup.",
            )
        })
    }

    fn keep_attachment(&self, path: &Path) -> Result<Attachment> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.keep_file(&name, &files::read_within(path, ATTACHMENT_MEGABYTES)?)
    }

    pub(crate) fn keep_file(&self, name: &str, bytes: &[u8]) -> Result<Attachment> {
        let digest = Digest::of(bytes);
        self.execute("INSERT INTO file VALUES (?1, ?2) ON CONFLICT DO NOTHING", (digest, bytes))?;
        Ok(Attachment { name: name.to_owned(), digest })
    }

    pub(crate) fn has_file(&self, digest: Digest) -> Result<bool> {
        Ok(self.value::<i32>("SELECT 1 FROM file WHERE digest = ?1", [digest])?.is_some())
    }
}
