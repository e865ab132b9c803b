//! Opening a bundle or a parcel, and checking that it is whole and its sender's.

use std::io::Read;

use flate2::read::GzDecoder;

use super::bundle::{
    Bundle, FORMAT, MAGIC, MOST_PARCEL_MEGABYTES, MOST_UNPACKED_MEGABYTES, Manifest, Wrapping, damaged,
};
use crate::error::require;
use crate::files::MEGABYTE;
use crate::keys::{Purpose, SecretKey, SharedSecret, Signature};
use crate::log::Signed;
use crate::values::Digest;
use crate::{Error, Result};

/// A bundle or a parcel, read as far as its first line.
pub(super) struct Envelope<'a> {
    pub desk: Digest,
    pub wrapping: Wrapping,
    header: &'a [u8],
    body: &'a [u8],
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

impl Bundle {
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
        let manifest_bytes = self.next()?;
        let signature = self.signature()?;
        let manifest: Manifest = serde_json::from_slice(&manifest_bytes).map_err(|_| damaged())?;
        let signed = manifest.sender.signed(Purpose::Bundle, Digest::of(&manifest_bytes), &signature);
        require!(signed, "The bundle's signature is not its sender's.", "Ask for it to be sent again.");
        let records = manifest.records.iter().map(|&id| self.record(id)).collect::<Result<_>>()?;
        let files = manifest.files.iter().map(|&digest| self.file(digest)).collect::<Result<_>>()?;
        Ok(Bundle { manifest, records, files })
    }

    fn record(&mut self, id: Digest) -> Result<Signed> {
        let record = Signed::new(self.next()?, self.signature()?);
        if record.id == id { Ok(record) } else { Err(damaged()) }
    }

    fn file(&mut self, digest: Digest) -> Result<Vec<u8>> {
        let bytes = self.next()?;
        if Digest::of(&bytes) == digest { Ok(bytes) } else { Err(damaged()) }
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
