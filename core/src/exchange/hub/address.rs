//! A hub's `postgresql://` address. Its password is kept apart, so that nothing can print it.

use std::fmt;
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use postgres::Config;
use postgres::config::Host;
use zeroize::Zeroizing;

use super::libpq::SYSTEM_ROOTS;
use crate::error::{refuse, require};
use crate::{Error, Result};

/// What would be misread in an option's value.
const RESERVED: &AsciiSet = &CONTROLS.add(b'%').add(b'&').add(b'?').add(b'@');

#[derive(Clone, PartialEq, Eq)]
pub struct HubAddress {
    /// As it was given, less the password and the root certificate.
    bare: String,
    /// That, less `sslmode`: all that says who reaches which database.
    database: String,
    pub(super) password: Option<Password>,
    /// What it would be with no root certificate.
    security: Security,
    root_certificate: Option<PathBuf>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Password {
    Given(Zeroizing<Vec<u8>>),
    /// From an earlier day, so the hub's may have changed since.
    Kept(Zeroizing<Vec<u8>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Security {
    /// TLS, with the server's certificate and name checked. Any other machine gets nothing less.
    Verified,
    Unverified,
    IfOffered,
    Plain,
}

impl HubAddress {
    /// Whether the text is an attempt at an address, and so must not be echoed as a path.
    pub(crate) fn is_meant_by(text: &str) -> bool {
        let text = text.trim().to_lowercase();
        text.starts_with("postgres:")
            || text.starts_with("postgresql:")
            // A single letter is a drive.
            || text.split_once("://").is_some_and(|(scheme, _)| scheme.len() != 1)
            || text.contains("password=")
    }

    pub fn with_password(self, password: &[u8]) -> Self {
        Self { password: Some(Password::Given(Zeroizing::new(password.to_vec()))), ..self }
    }

    pub(crate) fn with_kept_password(self, password: &[u8]) -> Self {
        Self { password: Some(Password::Kept(Zeroizing::new(password.to_vec()))), ..self }
    }

    pub(crate) fn password(&self) -> Option<&[u8]> {
        let (Password::Given(password) | Password::Kept(password)) = self.password.as_ref()?;
        Some(password)
    }

    /// The path is made whole, as the address is remembered and used from other folders.
    pub fn with_root_certificate(self, file: Option<&Path>) -> Self {
        Self { root_certificate: file.map(whole_path), ..self }
    }

    pub fn root_certificate(&self) -> Option<&Path> {
        self.root_certificate.as_deref()
    }

    /// The same however its TLS is set.
    pub(crate) fn database(&self) -> &str {
        &self.database
    }

    pub(super) fn security(&self) -> Security {
        if self.root_certificate.is_some() { Security::Verified } else { self.security }
    }

    pub(super) fn config(&self) -> Result<Config> {
        self.database.parse().map_err(|_| unreadable())
    }
}

/// No shell expands a `~` in the middle of an address.
fn whole_path(file: &Path) -> PathBuf {
    match file.strip_prefix("~").ok().zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None if file == Path::new(SYSTEM_ROOTS) => file.to_owned(),
        None => std::path::absolute(file).unwrap_or_else(|_| file.to_owned()),
    }
}

fn unreadable() -> Error {
    Error::new("That is not a hub's address.", "Write it like postgresql://name@hub.example.com/pricedesk.")
}

fn is_on_this_machine(config: &Config) -> bool {
    let is_own = |host: &Host| match host {
        Host::Tcp(name) => {
            name.eq_ignore_ascii_case("localhost")
                || name.parse().is_ok_and(|address: IpAddr| address.is_loopback())
        }
        #[cfg(unix)]
        Host::Unix(_) => true,
    };
    config.get_hosts().iter().all(is_own) && config.get_hostaddrs().iter().all(IpAddr::is_loopback)
}

/// A password may hold a `?` too, so the options begin only where one is followed by a name and `=`.
fn split_options(text: &str) -> (&str, &str) {
    let begins_options = |&(at, _): &(usize, &str)| {
        let before = &text[..at];
        let after = &text[at + 1..];
        let is_name = |name: &str| name.chars().all(|letter| letter.is_ascii_lowercase() || letter == '_');
        let is_in_password = before.contains(':') && !before.contains(['@', '/']) && after.contains('@');
        after.split_once('=').is_some_and(|(name, _)| is_name(name)) && !is_in_password
    };
    text.match_indices('?').find(begins_options).map_or((text, ""), |(at, _)| (&text[..at], &text[at + 1..]))
}

impl FromStr for HubAddress {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (scheme, rest) = text.trim().split_once("://").ok_or_else(unreadable)?;
        if !["postgresql", "postgres"].iter().any(|known| scheme.eq_ignore_ascii_case(known)) {
            return Err(unreadable());
        }
        let (rest, options) = split_options(rest);
        let (credentials, server) = rest.rsplit_once('@').unwrap_or(("", rest));
        let (user, mut password) = credentials.split_once(':').unwrap_or((credentials, ""));
        let user = if user.is_empty() { String::new() } else { format!("{}@", user.replace('@', "%40")) };

        let mut mode = "prefer";
        let mut root_certificate = None;
        let mut shown = Vec::new();
        let mut for_driver = Vec::new();
        for option in options.split('&').filter(|option| !option.is_empty()) {
            match option.split_once('=').ok_or_else(unreadable)? {
                ("password", value) => {
                    password = value;
                    continue;
                }
                ("sslmode", value) => mode = value,
                ("sslrootcert", value) => {
                    let file = percent_decode_str(value).decode_utf8_lossy();
                    root_certificate = Some(whole_path(Path::new(file.as_ref())));
                    continue;
                }
                _ => for_driver.push(option),
            }
            shown.push(option);
        }
        let written = |options: &[&str]| {
            let mark = if options.is_empty() { "" } else { "?" };
            format!("postgresql://{user}{server}{mark}{}", options.join("&"))
        };
        let config: Config = written(&for_driver).parse().map_err(|_| unreadable())?;
        require!(
            !config.get_hosts().is_empty(),
            "The hub's address names no server.",
            "Write it like postgresql://name@hub.example.com/pricedesk."
        );
        let security = match (mode, is_on_this_machine(&config)) {
            ("disable", true) => Security::Plain,
            ("allow" | "prefer", true) => Security::IfOffered,
            ("require", true) => Security::Unverified,
            ("allow" | "prefer" | "require" | "verify-ca" | "verify-full", _) => Security::Verified,
            ("disable", false) => {
                refuse!("A hub on another machine is reached only over TLS.", "Leave out sslmode=disable.")
            }
            _ => refuse!("That sslmode is not known.", "Leave it out, or use verify-full."),
        };
        let password: Zeroizing<Vec<u8>> = Zeroizing::new(percent_decode_str(password).collect());
        Ok(Self {
            bare: written(&shown),
            database: written(&for_driver),
            password: (!password.is_empty()).then_some(Password::Given(password)),
            security,
            root_certificate,
        })
    }
}

impl fmt::Display for HubAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.bare)?;
        let Some(file) = &self.root_certificate else { return Ok(()) };
        let mark = if self.bare.contains('?') { '&' } else { '?' };
        write!(f, "{mark}sslrootcert={}", utf8_percent_encode(&file.to_string_lossy(), RESERVED))
    }
}

impl fmt::Debug for HubAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_is_never_part_of_what_is_shown() {
        for (text, password) in [
            ("postgresql://desk:s3cret@hub.example/prices", "s3cret"),
            ("postgres://desk:s3%40cret@hub.example/prices", "s3@cret"),
            ("postgresql://desk:s3@c/r?e:t@hub.example/prices", "s3@c/r?e:t"),
            ("postgresql://desk:s3?c=ret@hub.example/prices", "s3?c=ret"),
            ("postgresql://desk@hub.example/prices?password=s3@cret", "s3@cret"),
        ] {
            let address: HubAddress = text.parse().unwrap();
            assert_eq!(
                format!("{address} {address:?}"),
                ["postgresql://desk@hub.example/prices"; 2].join(" ")
            );
            assert_eq!(address.password(), Some(password.as_bytes()));
        }
        for text in ["postgresql:/desk:s3cret@hub", "postgresql://desk:s3cret", "host=hub password=s3cret"] {
            assert!(HubAddress::is_meant_by(text));
            assert!(!text.parse::<HubAddress>().unwrap_err().to_string().contains("s3cret"));
        }
    }

    #[test]
    fn a_windows_path_is_not_taken_for_an_address() {
        for path in [r"C:\Shared\prices", "C://Shared/prices", r"\\host\share", "//host/share"] {
            assert!(!HubAddress::is_meant_by(path), "{path}");
        }
        assert!(HubAddress::is_meant_by("mysql://hub.example/prices"));
    }

    #[test]
    fn a_root_certificate_is_found_again_from_any_folder() {
        let read = |rest: &str| format!("postgresql://hub.example/a?{rest}").parse::<HubAddress>().unwrap();
        let here = std::env::current_dir().unwrap();
        for (written, file) in [
            ("hub.crt", here.join("hub.crt")),
            ("R%26D 100%25.crt", here.join("R&D 100%.crt")),
            ("~/hub.crt", std::env::home_dir().unwrap().join("hub.crt")),
            ("system", "system".into()),
        ] {
            let address = read(&format!("sslrootcert={written}&sslmode=verify-full"));
            assert_eq!(address.root_certificate(), Some(file.as_path()));
            assert_eq!(address.to_string().parse(), Ok(address.clone()));
            assert_eq!(address.database(), "postgresql://hub.example/a");
        }
    }

    #[test]
    fn only_this_machine_is_reached_without_verified_tls() {
        let security =
            |rest: &str| format!("postgresql://{rest}").parse::<HubAddress>().map(|hub| hub.security());
        for own in ["localhost/a", "127.0.0.1:6000/a", "[::1]/a"] {
            assert_eq!(security(own), Ok(Security::IfOffered));
        }
        for other in [
            "hub.example/a",
            "hub.example/a?sslmode=require",
            "localhost,hub.example/a",
            "localhost/a?hostaddr=192.0.2.1",
            "localhost/a?sslmode=verify-full",
            "localhost/a?sslrootcert=hub.crt",
        ] {
            assert_eq!(security(other), Ok(Security::Verified), "{other}");
        }
        assert!(security("hub.example/a?sslmode=disable").is_err());
    }
}
