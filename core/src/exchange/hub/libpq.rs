//! The places where PostgreSQL's own programs look for a password and a root certificate.

use std::env;
use std::path::{Path, PathBuf};

use postgres::Config;
use postgres::config::Host;
use zeroize::Zeroizing;

/// Named in place of a file of root certificates.
pub(super) const SYSTEM_ROOTS: &str = "system";

pub(super) fn user() -> Option<String> {
    ["PGUSER", "USER", "USERNAME"].into_iter().find_map(|name| env::var(name).ok())
}

pub(super) fn root_certificate() -> Option<PathBuf> {
    let usual = || own_file(".postgresql/root.crt", "root.crt").filter(|path| path.is_file());
    env::var_os("PGSSLROOTCERT").map(PathBuf::from).or_else(usual)
}

pub(super) fn password(config: &Config) -> Option<Zeroizing<String>> {
    if let Ok(password) = env::var("PGPASSWORD") {
        return Some(Zeroizing::new(password));
    }
    let path = env::var_os("PGPASSFILE").map(PathBuf::from).or_else(|| own_file(".pgpass", "pgpass.conf"))?;
    let file = Zeroizing::new(is_private(&path).then(|| std::fs::read_to_string(&path).ok())??);
    let host = match config.get_hosts().first()? {
        Host::Tcp(name) => name,
        #[cfg(unix)]
        Host::Unix(_) => "localhost",
    };
    let port = config.get_ports().first().unwrap_or(&5432).to_string();
    let user = config.get_user()?;
    password_in(&file, [host, &port, config.get_dbname().unwrap_or(user), user])
}

fn own_file(on_unix: &str, on_windows: &str) -> Option<PathBuf> {
    if cfg!(windows) {
        return Some(PathBuf::from(env::var_os("APPDATA")?).join("postgresql").join(on_windows));
    }
    Some(env::home_dir()?.join(on_unix))
}

/// As `psql` does, a password file that others can read is passed over.
fn is_private(path: &Path) -> bool {
    #[cfg(unix)]
    return path.metadata().is_ok_and(|about| std::os::unix::fs::MetadataExt::mode(&about) & 0o077 == 0);
    #[cfg(not(unix))]
    return path.is_file();
}

/// Each line is `host:port:database:user:password`, where `*` is anything and `\` escapes. The first match counts.
fn password_in(file: &str, wanted: [&str; 4]) -> Option<Zeroizing<String>> {
    file.lines().filter(|line| !line.starts_with('#')).find_map(|line| {
        let mut fields = fields_of(line);
        fields.truncate(wanted.len() + 1);
        let password = fields.pop().filter(|_| fields.len() == wanted.len())?;
        let matches = fields.iter().zip(wanted).all(|(field, wanted)| **field == "*" || **field == wanted);
        matches.then_some(password)
    })
}

fn fields_of(line: &str) -> Vec<Zeroizing<String>> {
    let mut fields = Vec::new();
    let mut field = Zeroizing::new(String::new());
    let mut letters = line.chars();
    while let Some(letter) = letters.next() {
        match letter {
            ':' => fields.push(std::mem::take(&mut field)),
            '\\' => field.extend(letters.next()),
            _ => field.push(letter),
        }
    }
    fields.push(field);
    fields
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_line_that_matches_gives_the_password() {
        let file = "# a:comment:*:*:no\nshort:line\nhub:5433:*:desk:other\nhub:*:prices:desk:a\\:b\\\\c\n*:*:*:*:any\n";
        let password = |wanted| password_in(file, wanted).unwrap().to_string();
        assert_eq!(password(["hub", "5432", "prices", "desk"]), r"a:b\c");
        assert_eq!(password(["elsewhere", "5432", "prices", "desk"]), "any");
    }
}
