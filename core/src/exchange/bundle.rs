//! The format of bundles and parcels: one plain line, then signed frames, compressed and encrypted.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

use super::shared_key::Handover;
use crate::files::MEGABYTE;
use crate::keys::{KeyId, PublicKey, Purpose, SecretKey, SharedSecret, Signature};
use crate::log::Signed;
use crate::values::{Digest, Instant};
use crate::{Error, Result};

pub(super) const MAGIC: &str = "PRICEDESK BUNDLE ";
pub(super) const FORMAT: u32 = 2;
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

pub(super) struct Bundle {
    pub manifest: Manifest,
    pub records: Vec<Signed>,
    pub files: Vec<Vec<u8>>,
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
}

fn not_made(error: impl std::fmt::Display) -> Error {
    Error::new(format!("The bundle could not be made: {error}."), "Try again.")
}
