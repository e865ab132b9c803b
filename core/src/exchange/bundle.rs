//! The bundle format: one plain line, then signed frames, compressed and encrypted to the desk's members.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

use crate::error::require;
use crate::files::MEGABYTE;
use crate::keys::{KeyId, PublicKey, Purpose, SecretKey, Signature};
use crate::log::Signed;
use crate::values::{Digest, Instant};
use crate::{Error, Result};

pub(super) const MAGIC: &str = "PRICEDESK BUNDLE ";
const FORMAT: u32 = 2;
pub(super) const MOST_MEGABYTES: u64 = 500;
pub(super) const MOST_UNPACKED_MEGABYTES: u64 = 2000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Manifest {
    pub desk: Digest,
    pub sender: KeyId,
    pub made: Instant,
    /// The keys held by the sending copy of the desk.
    pub keyring: Vec<KeyId>,
    /// The keys that can open the bundle.
    pub readers: Vec<KeyId>,
    /// The last record of each key that the sender held.
    pub tips: Vec<Digest>,
    pub records: Vec<Digest>,
    pub files: Vec<Digest>,
}

pub(super) struct Bundle {
    pub manifest: Manifest,
    pub records: Vec<Signed>,
    pub files: Vec<Vec<u8>>,
}

/// Why a file could not be opened as a bundle.
pub(super) enum Unopened {
    AnotherDesk,
    AnotherReader,
    Refused(Error),
}

impl From<Error> for Unopened {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<Unopened> for Error {
    fn from(why: Unopened) -> Self {
        match why {
            Unopened::AnotherDesk => {
                Self::new("The bundle is from another desk.", "Open the desk that it belongs to.")
            }
            Unopened::AnotherReader => Self::new(
                "The bundle was not encrypted to your key: it is for another desk, \
                     or was made before you were admitted.",
                "Ask for a new one.",
            ),
            Unopened::Refused(error) => error,
        }
    }
}

fn damaged() -> Error {
    Error::new("The bundle is damaged or incomplete.", "Copy it again, or ask for it to be sent again.")
}

pub(super) fn too_large() -> Error {
    let limit = format!("{MOST_MEGABYTES} MB, or {MOST_UNPACKED_MEGABYTES} MB unpacked");
    Error::new(
        format!("The work to send is over the limit for a bundle: {limit}."),
        "Use folder sync, which sends files in parts.",
    )
}

impl Bundle {
    pub fn seal(&self, key: &SecretKey, readers: &[&PublicKey]) -> Result<Vec<u8>> {
        let manifest = serde_json::to_vec(&self.manifest)?;
        let signature = key.sign(Purpose::Bundle, Digest::of(&manifest));
        let records = self.records.iter().flat_map(|record| [&record.bytes[..], &record.signature.0]);
        let frames = [&manifest[..], &signature.0]
            .into_iter()
            .chain(records)
            .chain(self.files.iter().map(Vec::as_slice));
        let unpacked: u64 = frames.clone().map(|frame| frame.len() as u64 + 8).sum();
        let write = || -> std::io::Result<Vec<u8>> {
            let header = format!("{MAGIC}{FORMAT} {}\n", self.manifest.desk).into_bytes();
            let readers = readers.iter().map(|reader| &reader.address.0 as &dyn age::Recipient);
            let encrypted = age::Encryptor::with_recipients(readers)
                .map_err(std::io::Error::other)?
                .wrap_output(header)?;
            let mut packed = GzEncoder::new(encrypted, Compression::fast());
            for frame in frames {
                packed.write_all(&(frame.len() as u64).to_be_bytes())?;
                packed.write_all(frame)?;
            }
            packed.finish()?.finish()
        };
        let sealed = write()
            .map_err(|error| Error::new(format!("The bundle could not be made: {error}."), "Try again."))?;
        let fits = sealed.len() as u64 <= MOST_MEGABYTES * MEGABYTE
            && unpacked <= MOST_UNPACKED_MEGABYTES * MEGABYTE;
        if fits { Ok(sealed) } else { Err(too_large()) }
    }

    /// Checks that it is whole and signed by the key it names; whether that key counts is the desk's question.
    /// `desk` is `None` on a copy that has not joined yet.
    pub fn open(bytes: &[u8], key: &SecretKey, desk: Option<Digest>) -> Result<Self, Unopened> {
        let (from, encrypted) = header(bytes)?;
        if desk.is_some_and(|desk| desk != from) {
            return Err(Unopened::AnotherDesk);
        }
        let decrypted = age::Decryptor::new_buffered(encrypted)
            .and_then(|decryptor| decryptor.decrypt(std::iter::once(&key.identity as &dyn age::Identity)))
            .map_err(|error| match error {
                age::DecryptError::NoMatchingKeys => Unopened::AnotherReader,
                _ => damaged().into(),
            })?;
        let mut frames =
            Frames { reader: GzDecoder::new(decrypted), budget: MOST_UNPACKED_MEGABYTES * MEGABYTE };
        let bundle = frames.bundle()?;
        // Reading to the end is what checks the last block's tag.
        let ends = frames.reader.read(&mut [0]).is_ok_and(|more| more == 0)
            && frames.reader.into_inner().read(&mut [0]).is_ok_and(|more| more == 0);
        if ends && bundle.manifest.desk == from { Ok(bundle) } else { Err(damaged().into()) }
    }
}

/// The desk that the first line names, and the rest of the file.
fn header(bytes: &[u8]) -> Result<(Digest, &[u8])> {
    let Some(rest) = bytes.strip_prefix(MAGIC.as_bytes()) else {
        let cut_short = MAGIC.as_bytes().starts_with(bytes);
        return Err(if cut_short {
            damaged()
        } else {
            Error::new("That file is not a bundle.", "Choose a .pdbundle file.")
        });
    };
    let end = rest.iter().take(200).position(|&byte| byte == b'\n').ok_or_else(damaged)?;
    let (format, desk) =
        str::from_utf8(&rest[..end]).ok().and_then(|line| line.split_once(' ')).ok_or_else(damaged)?;
    let format: u32 = format.parse().map_err(|_| damaged())?;
    require!(format <= FORMAT, "The bundle was made by a newer version of Pricedesk.", "Update Pricedesk.");
    Ok((desk.parse().map_err(|_| damaged())?, &rest[end + 1..]))
}

struct Frames<R> {
    reader: R,
    /// How many more bytes may be unpacked.
    budget: u64,
}

impl<R: Read> Frames<R> {
    fn bundle(&mut self) -> Result<Bundle> {
        let (manifest_bytes, signature) = (self.next()?, self.signature()?);
        let manifest: Manifest = serde_json::from_slice(&manifest_bytes).map_err(|_| damaged())?;
        let signed = manifest.sender.signed(Purpose::Bundle, Digest::of(&manifest_bytes), &signature);
        require!(signed, "The bundle's signature is not its sender's.", "Ask for it to be sent again.");
        let record = |&id| {
            Some(Signed::new(self.next()?, self.signature()?)).filter(|it| it.id == id).ok_or_else(damaged)
        };
        let records = manifest.records.iter().map(record).collect::<Result<_>>()?;
        let file =
            |&digest| Some(self.next()?).filter(|bytes| Digest::of(bytes) == digest).ok_or_else(damaged);
        let files = manifest.files.iter().map(file).collect::<Result<_>>()?;
        Ok(Bundle { manifest, records, files })
    }

    fn next(&mut self) -> Result<Vec<u8>> {
        let mut length = [0; 8];
        self.reader.read_exact(&mut length).map_err(|_| damaged())?;
        let length = u64::from_be_bytes(length);
        self.budget = self.budget.checked_sub(length.saturating_add(8)).ok_or_else(|| {
            Error::new(
                format!("The bundle unpacks to more than {MOST_UNPACKED_MEGABYTES} MB."),
                "Ask for a smaller one.",
            )
        })?;
        let mut frame = Vec::new();
        match self.reader.by_ref().take(length).read_to_end(&mut frame) {
            Ok(read) if read as u64 == length => Ok(frame),
            _ => Err(damaged()),
        }
    }

    fn signature(&mut self) -> Result<Signature> {
        self.next()?.try_into().map(Signature).map_err(|_| damaged())
    }
}
