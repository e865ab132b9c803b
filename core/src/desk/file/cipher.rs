//! The key of an encrypted desk. The file is SQLCipher 4 with its usual settings, so that its own shell opens it.

use std::num::NonZeroU32;
use std::path::Path;

use ring::pbkdf2;
use rusqlite::{Connection, ErrorCode, OpenFlags};
use zeroize::Zeroizing;

use crate::error::require;
use crate::keys::Passphrase;
use crate::values::random_bytes;
use crate::{Error, Result, files};

const ROUNDS: NonZeroU32 = NonZeroU32::MIN.saturating_add(256_000 - 1);
const SALT_BYTES: usize = 16;

/// The passphrase as SQLCipher would stretch it, with its salt. Stretching it once spares every later connection
/// the wait.
#[derive(Clone, PartialEq)]
pub(in crate::desk) struct FileKey {
    salt: [u8; SALT_BYTES],
    stretched: Zeroizing<[u8; 32]>,
}

impl FileKey {
    pub fn new(passphrase: &Passphrase) -> Result<Self> {
        passphrase.check_strength()?;
        Ok(Self::stretch(passphrase, random_bytes()?))
    }

    /// For a file that nobody will open again.
    pub fn random() -> Result<Self> {
        Ok(Self { salt: random_bytes()?, stretched: Zeroizing::new(random_bytes()?) })
    }

    fn stretch(passphrase: &Passphrase, salt: [u8; SALT_BYTES]) -> Self {
        let mut stretched = Zeroizing::new([0; 32]);
        pbkdf2::derive(pbkdf2::PBKDF2_HMAC_SHA512, ROUNDS, &salt, passphrase.as_bytes(), &mut *stretched);
        Self { salt, stretched }
    }

    /// The key of the file at `path`, if this is its passphrase.
    pub fn of(path: &Path, passphrase: &Passphrase) -> Result<Self> {
        // The salt is asked of SQLCipher, as closing a file opened here would drop this process's locks on it.
        let probe = connect(path, None)?;
        probe.pragma_update(None, "key", format!("x'{}'", hex::encode([0; 32])))?;
        probe.pragma_update(None, "cipher_log_level", "NONE")?;
        let written: String = probe.pragma_query_value(None, "cipher_salt", |row| row.get(0))?;
        let mut salt = [0; SALT_BYTES];
        let has_salt = hex::decode_to_slice(written, &mut salt).is_ok();
        let key = Self::stretch(passphrase, salt);
        let name = path.file_name().unwrap_or_default().display();
        require!(
            has_salt && !is_closed(&connect(path, Some(&key))?),
            "That passphrase does not open {name}.",
            "Type it again: it is the desk's own, which may not be yours. If it is right, the file is damaged."
        );
        Ok(key)
    }

    pub fn comes_from(&self, passphrase: &Passphrase) -> bool {
        *self == Self::stretch(passphrase, self.salt)
    }

    /// As `PRAGMA key` and `ATTACH` take it. No key is the empty one.
    pub fn spelt(key: Option<&Self>) -> Zeroizing<String> {
        let spell = |key: &Self| {
            format!("x'{}{}'", *Zeroizing::new(hex::encode(&key.stretched[..])), hex::encode(key.salt))
        };
        Zeroizing::new(key.map(spell).unwrap_or_default())
    }
}

pub(super) fn connect(path: &Path, key: Option<&FileKey>) -> Result<Connection> {
    connect_with(path, key, OpenFlags::SQLITE_OPEN_READ_WRITE)
}

pub(super) fn connect_with(path: &Path, key: Option<&FileKey>, access: OpenFlags) -> Result<Connection> {
    let path = files::unlimited(path).map_err(|error| Error::file("open", path, &error))?;
    let connection = Connection::open_with_flags(path, access | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(std::time::Duration::from_secs(10))?;
    if key.is_some() {
        connection.pragma_update(None, "key", &*FileKey::spelt(key))?;
        // It would print a wrong passphrase's failures on standard error.
        connection.pragma_update(None, "cipher_log_level", "NONE")?;
    }
    // Temporary files are not encrypted, so an encrypted desk has none.
    connection.pragma_update(None, "temp_store", if key.is_some() { "MEMORY" } else { "FILE" })?;
    Ok(connection)
}

fn is_closed(connection: &Connection) -> bool {
    let read = connection.query_row("SELECT count(*) FROM sqlite_schema", [], |_| Ok(()));
    read.is_err_and(|error| error.sqlite_error_code() == Some(ErrorCode::NotADatabase))
}

/// Whether the file needs a passphrase. An encrypted file has no mark, so this goes by its looks.
pub fn is_encrypted(path: &Path) -> bool {
    path.is_file()
        && connect(path, None).is_ok_and(|connection| is_closed(&connection))
        && (files::is_in_use(path) || files::looks_encrypted(path))
}
