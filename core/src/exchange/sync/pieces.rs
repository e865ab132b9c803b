//! A record or a file that is too large for one parcel travels in several.

use crate::Result;
use crate::desk::Desk;
use crate::exchange::bundle::{Bundle, Piece, damaged};
use crate::keys::Signature;
use crate::log::Signed;
use crate::values::Digest;

/// How much is put in one parcel. SQLite holds no value over a gigabyte, so nothing has more than 250 parts.
pub(super) const PARCEL_BYTES: usize = 4_000_000;

pub(super) fn cut(
    whole: Digest,
    bytes: &[u8],
    signature: Option<Signature>,
) -> impl Iterator<Item = (Piece, &[u8])> {
    let parts = u8::try_from(bytes.len().div_ceil(PARCEL_BYTES)).unwrap_or(u8::MAX);
    (0..parts).map(move |part| Piece { whole, signature, part, parts }).zip(bytes.chunks(PARCEL_BYTES))
}

impl Desk {
    /// Keeps the piece that a parcel holds. With the last piece, the parcel comes back holding the whole.
    pub(super) fn assemble(&self, mut parcel: Bundle) -> Result<Bundle> {
        let Some(Piece { whole, signature, part, parts }) = parcel.manifest.piece.take() else {
            return Ok(parcel);
        };
        let bytes = parcel.files.pop().filter(|_| part < parts).ok_or_else(damaged)?;
        parcel.manifest.files.pop();
        if self.holds(whole)? {
            return Ok(parcel);
        }
        self.execute("INSERT OR REPLACE INTO piece VALUES (?1, ?2, ?3)", (whole, part, bytes))?;
        let Some(bytes) = self.join_pieces(whole, parts)? else { return Ok(parcel) };
        self.drop_pieces(whole)?;
        match signature {
            Some(signature) => parcel.add_record(Signed { id: whole, bytes, signature }),
            None => parcel.add_file(bytes),
        }
        Ok(parcel)
    }

    /// `None` while any is still to come.
    fn join_pieces(&self, whole: Digest, parts: u8) -> Result<Option<Vec<u8>>> {
        let sql =
            "SELECT count(*), coalesce(sum(length(bytes)), 0) FROM piece WHERE whole = ?1 AND part < ?2";
        let (held, size): (u8, usize) = self.row(sql, (whole, parts))?.unwrap_or_default();
        if held < parts {
            return Ok(None);
        }
        let mut bytes = Vec::with_capacity(size);
        for part in 0..parts {
            let sql = "SELECT bytes FROM piece WHERE (whole, part) = (?1, ?2)";
            bytes.extend(self.value::<Vec<u8>>(sql, (whole, part))?.unwrap_or_default());
        }
        if Digest::of(&bytes) == whole { Ok(Some(bytes)) } else { Err(damaged()) }
    }

    fn drop_pieces(&self, whole: Digest) -> Result<()> {
        self.execute("DELETE FROM piece WHERE whole = ?1", [whole]).map(drop)
    }

    /// The whole may have come another way meanwhile.
    pub(super) fn drop_needless_pieces(&self) -> Result<()> {
        for whole in self.values("SELECT DISTINCT whole FROM piece", [])? {
            if self.holds(whole)? {
                self.drop_pieces(whole)?;
            }
        }
        Ok(())
    }

    fn holds(&self, whole: Digest) -> Result<bool> {
        Ok(self.has_file(whole)? || self.place_of(whole)?.is_some())
    }
}
