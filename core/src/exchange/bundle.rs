//! The format of bundles and parcels: one plain line, then signed frames, compressed and encrypted.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

use super::shared_key::Handover;
use crate::error::require;
use crate::files::MEGABYTE;
use crate::keys::{KeyId, PublicKey, Purpose, SecretKey, SharedSecret, Signature};
use crate::log::Signed;
use crate::values::{Digest, Instant};
use crate::{Error, Result};

pub(super) const MAGIC: &str = "PRICEDESK BUNDLE ";
const FORMAT: u32 = 2;
pub(super) const MOST_MEGABYTES: u64 = 500;
pub(super) const MOST_UNPACKED_MEGABYTES: u64 = 2000;
/// What a parcel may come to, packed or not.
pub(super) const MOST_PARCEL_MEGABYTES: u64 = 8;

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
    /// Set where the files are shared keys, wrapped for one reader each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub handover: Option<Handover>,
    /// Set where the one file is a part of something too large for a parcel.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub piece: Option<Piece>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Piece {
    pub whole: Digest,
    /// A record has one, and a file has none.
    pub signature: Option<Signature>,
    pub part: u8,
    pub parts: u8,
}

/// How what follows the first line is closed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapping {
    /// A bundle, encrypted to each member.
    Members,
    /// A parcel of work, under this shared key.
    Shared(Digest),
    /// A parcel of shared keys, each of which is wrapped already.
    Keys,
}

/// A bundle or a parcel, read as far as its first line.
pub(super) struct Envelope<'a> {
    pub desk: Digest,
    pub wrapping: Wrapping,
    header: &'a [u8],
    body: &'a [u8],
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

pub(super) fn damaged() -> Error {
    Error::new("The bundle is damaged or incomplete.", "Copy it again, or ask for it to be sent again.")
}

pub(super) fn too_large() -> Error {
    let limit = format!("{MOST_MEGABYTES} MB, or {MOST_UNPACKED_MEGABYTES} MB unpacked");
    Error::new(
        format!("The work to send is over the limit for a bundle: {limit}."),
        "Sync through a folder or a hub, which sends it in parts.",
    )
}

impl Bundle {
    pub fn add_record(&mut self, record: Signed) {
        self.manifest.records.push(record.id);
        self.records.push(record);
    }

    pub fn add_file(&mut self, bytes: Vec<u8>) {
        self.manifest.files.push(Digest::of(&bytes));
        self.files.push(bytes);
    }

    pub fn seal(&self, key: &SecretKey, readers: &[&PublicKey]) -> Result<Vec<u8>> {
        let readers = readers.iter().map(|reader| &reader.address.0 as &dyn age::Recipient);
        let encryptor = age::Encryptor::with_recipients(readers).map_err(not_made)?;
        let encrypted = encryptor.wrap_output(self.header(Wrapping::Members)).map_err(not_made)?;
        let sealed = self.pack(key, encrypted)?.finish().map_err(not_made)?;
        if sealed.len() as u64 <= MOST_MEGABYTES * MEGABYTE { Ok(sealed) } else { Err(too_large()) }
    }

    pub fn seal_shared(&self, key: &SecretKey, shared_key: Digest, secret: &SharedSecret) -> Result<Vec<u8>> {
        secret.seal(&self.header(Wrapping::Shared(shared_key)), &self.pack(key, Vec::new())?)
    }

    pub fn seal_keys(&self, key: &SecretKey) -> Result<Vec<u8>> {
        self.pack(key, self.header(Wrapping::Keys))
    }

    fn header(&self, wrapping: Wrapping) -> Vec<u8> {
        let wrapping = match wrapping {
            Wrapping::Members => String::new(),
            Wrapping::Shared(key) => format!(" {key}"),
            Wrapping::Keys => " keys".into(),
        };
        format!("{MAGIC}{FORMAT} {}{wrapping}\n", self.manifest.desk).into_bytes()
    }

    fn pack<W: Write>(&self, key: &SecretKey, output: W) -> Result<W> {
        let manifest = serde_json::to_vec(&self.manifest)?;
        let signature = key.sign(Purpose::Bundle, Digest::of(&manifest));
        let records = self.records.iter().flat_map(|record| [&record.bytes[..], &record.signature.0]);
        let frames = [&manifest[..], &signature.0]
            .into_iter()
            .chain(records)
            .chain(self.files.iter().map(Vec::as_slice));
        let unpacked: u64 = frames.clone().map(|frame| frame.len() as u64 + 8).sum();
        if unpacked > MOST_UNPACKED_MEGABYTES * MEGABYTE {
            return Err(too_large());
        }
        let mut packed = GzEncoder::new(output, Compression::fast());
        for frame in frames {
            packed.write_all(&(frame.len() as u64).to_be_bytes()).map_err(not_made)?;
            packed.write_all(frame).map_err(not_made)?;
        }
        packed.finish().map_err(not_made)
    }

    /// Checks that it is whole and signed by the key it names; whether that key counts is the desk's question.
    /// `desk` is `None` on a copy that has not joined yet.
    pub fn open(bytes: &[u8], key: &SecretKey, desk: Option<Digest>) -> Result<Self, Unopened> {
        let envelope = Envelope::of(bytes, desk)?;
        if envelope.wrapping != Wrapping::Members {
            let remedy = "Sync with the folder that it came from, or ask for a bundle.";
            return Err(Error::new("That file is one parcel from a sync folder.", remedy).into());
        }
        envelope.open_as_member(key)
    }
}

fn not_made(error: impl std::fmt::Display) -> Error {
    Error::new(format!("The bundle could not be made: {error}."), "Try again.")
}

impl<'a> Envelope<'a> {
    pub fn of(bytes: &'a [u8], desk: Option<Digest>) -> Result<Self, Unopened> {
        let envelope = Self::read(bytes)?;
        if desk.is_none_or(|desk| desk == envelope.desk) { Ok(envelope) } else { Err(Unopened::AnotherDesk) }
    }

    fn read(bytes: &'a [u8]) -> Result<Self> {
        if MAGIC.as_bytes().starts_with(bytes) {
            return Err(damaged());
        }
        require!(
            bytes.starts_with(MAGIC.as_bytes()),
            "That file is not a bundle.",
            "Choose a .pdbundle file."
        );
        let end = bytes.iter().take(200).position(|&byte| byte == b'\n').ok_or_else(damaged)?;
        let (header, body) = bytes.split_at(end + 1);
        let mut words = str::from_utf8(&header[MAGIC.len()..end]).map_err(|_| damaged())?.splitn(3, ' ');
        let format: u32 = words.next().and_then(|word| word.parse().ok()).ok_or_else(damaged)?;
        require!(
            format <= FORMAT,
            "The bundle was made by a newer version of Pricedesk.",
            "Update Pricedesk."
        );
        let desk = words.next().and_then(|word| word.parse().ok()).ok_or_else(damaged)?;
        let wrapping = match words.next() {
            None => Wrapping::Members,
            Some("keys") => Wrapping::Keys,
            Some(key) => Wrapping::Shared(key.parse().map_err(|_| damaged())?),
        };
        Ok(Self { desk, wrapping, header, body })
    }

    pub fn open_as_member(&self, key: &SecretKey) -> Result<Bundle, Unopened> {
        let decrypted = age::Decryptor::new_buffered(self.body)
            .and_then(|decryptor| decryptor.decrypt(std::iter::once(&key.identity as &dyn age::Identity)))
            .map_err(|error| match error {
                age::DecryptError::NoMatchingKeys => Unopened::AnotherReader,
                _ => damaged().into(),
            })?;
        Ok(self.unpack(decrypted, MOST_UNPACKED_MEGABYTES)?)
    }

    pub fn open_shared(&self, secret: &SharedSecret) -> Result<Bundle> {
        let packed = secret.open(self.header, self.body).ok_or_else(damaged)?;
        self.unpack(&packed[..], MOST_PARCEL_MEGABYTES)
    }

    pub fn open_keys(&self) -> Result<Bundle> {
        self.unpack(self.body, MOST_PARCEL_MEGABYTES)
    }

    fn unpack(&self, packed: impl Read, megabytes: u64) -> Result<Bundle> {
        let mut frames = Frames { reader: GzDecoder::new(packed), megabytes, unpacked: 0 };
        let bundle = frames.bundle()?;
        // Reading to the end is what checks the last block's tag.
        let ends = frames.reader.read(&mut [0]).is_ok_and(|more| more == 0)
            && frames.reader.into_inner().read(&mut [0]).is_ok_and(|more| more == 0);
        if ends && bundle.manifest.desk == self.desk { Ok(bundle) } else { Err(damaged()) }
    }
}

struct Frames<R> {
    reader: R,
    /// How much may be unpacked.
    megabytes: u64,
    unpacked: u64,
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
        self.unpacked = self.unpacked.saturating_add(length).saturating_add(8);
        let most = self.megabytes;
        require!(
            self.unpacked <= most * MEGABYTE,
            "The bundle unpacks to more than {most} MB.",
            "Ask for a smaller one."
        );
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
