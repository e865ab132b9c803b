//! A connection that reads the desk and writes elsewhere: to a temporary file, which is encrypted if the desk is.

use rusqlite::Connection;

use super::cipher::FileKey;
use super::open::plan_statements_once;
use crate::desk::Desk;
use crate::desk::sql::Schema;
use crate::{Error, Result, files};

impl Desk {
    /// A table's name is looked for in [`Schema::BUILT`], which is empty, and then in [`Schema::STORED`].
    pub(in crate::desk) fn with_scratch(&self) -> Result<Self> {
        let (built, stored) = (Schema::BUILT, Schema::STORED);
        let path = files::unlimited(&self.path).map_err(|error| Error::file("open", &self.path, &error))?;
        let own_key = self.key.as_ref().map(|_| FileKey::random()).transpose()?;
        let connection = Connection::open_in_memory()?;
        plan_statements_once(&connection)?;
        connection.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA temp_store = FILE")?;
        // With no name, SQLite makes a file that goes when it is closed, however the program ends.
        connection
            .execute(&format!("ATTACH '' AS {built} KEY ?1"), [FileKey::spelt(own_key.as_ref()).as_str()])?;
        if self.is_encrypted() {
            connection.pragma_update(None, "temp_store", "MEMORY")?;
        }
        let key = FileKey::spelt(self.key.as_ref());
        connection.execute(
            &format!("ATTACH ?1 AS {stored} KEY ?2"),
            (path.as_os_str().as_encoded_bytes(), key.as_str()),
        )?;
        connection.execute_batch(&format!(
            "PRAGMA {built}.cache_size = -16000; PRAGMA {built}.journal_mode = OFF; PRAGMA {built}.secure_delete = OFF;
             PRAGMA {stored}.cache_size = -2000"
        ))?;
        Ok(Self {
            connection,
            path: self.path.clone(),
            clock: self.clock(),
            key: self.key.clone(),
            cache: Default::default(),
        })
    }
}

#[cfg(test)]
#[cfg(target_os = "linux")]
mod tests {
    use super::*;
    use crate::Passphrase;
    use crate::values::Clock;

    /// The scratch file has no name, so it is found among the process's open files.
    fn lies_in_an_open_file(text: &str) -> bool {
        let open = std::fs::read_dir("/proc/self/fd").unwrap().flatten().map(|entry| entry.path());
        let is_scratch = |path: &std::path::PathBuf| {
            std::fs::read_link(path).is_ok_and(|file| file.to_string_lossy().ends_with("(deleted)"))
        };
        open.filter(is_scratch)
            .any(|path| String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).contains(text))
    }

    #[test]
    fn what_spills_from_memory_is_readable_only_if_the_desk_is() {
        let folder = tempfile::tempdir().unwrap();
        let clock = Clock::new(|| "2026-03-10T12:00:00Z".parse().unwrap());
        let spills = |desk: &Desk, text: &str| {
            let scratch = desk.with_scratch().unwrap();
            scratch
                .connection
                .execute_batch("PRAGMA built.cache_size = 10; CREATE TABLE built.note (text)")
                .unwrap();
            scratch.execute("INSERT INTO note VALUES (?1)", [text.repeat(50_000)]).unwrap();
            lies_in_an_open_file(text)
        };
        let (plain, ()) = Desk::build(&folder.path().join("desk"), clock, |_| Ok(())).unwrap();
        assert!(spills(&plain, "Trader A bid"));
        let encrypted = plain.encrypt_new(&Passphrase::new("long enough")).unwrap();
        assert!(!spills(&encrypted, "Trader B bid"));
    }
}
