//! A hub's `postgresql://` address. Its password is kept apart, so that nothing can print it.

use std::fmt;
use std::net::IpAddr;
use std::path::PathBuf;
use std::str::FromStr;

use percent_encoding::percent_decode_str;
use postgres::Config;
use postgres::config::Host;
use zeroize::Zeroizing;

use crate::error::{refuse, require};
use crate::{Error, Result};

#[derive(Clone, PartialEq, Eq)]
pub struct HubAddress {
    /// As it was given, less the password.
    shown: String,
    /// That, less the options that are acted on here.
    for_driver: String,
    password: Option<Zeroizing<Vec<u8>>>,
    pub(super) security: Security,
    pub(super) root_certificate: Option<PathBuf>,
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
        Self { password: Some(Zeroizing::new(password.to_vec())), ..self }
    }

    pub(crate) fn password(&self) -> Option<&[u8]> {
        self.password.as_deref().map(Vec::as_slice)
    }

    pub(super) fn config(&self) -> Result<Config> {
        self.for_driver.parse().map_err(|_| unreadable())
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
        let (before, after) = (&text[..at], &text[at + 1..]);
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

        let (mut mode, mut root_certificate) = ("prefer", None);
        let (mut shown, mut for_driver) = (Vec::new(), Vec::new());
        for option in options.split('&').filter(|option| !option.is_empty()) {
            match option.split_once('=').ok_or_else(unreadable)? {
                ("password", value) => {
                    password = value;
                    continue;
                }
                ("sslmode", value) => mode = value,
                ("sslrootcert", value) => {
                    root_certificate = Some(percent_decode_str(value).decode_utf8_lossy().as_ref().into());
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
        let security = match (mode, is_on_this_machine(&config) && root_certificate.is_none()) {
            ("disable", true) => Security::Plain,
            ("allow" | "prefer", true) => Security::IfOffered,
            ("require", true) => Security::Unverified,
            ("allow" | "prefer" | "require" | "verify-ca" | "verify-full", _) => Security::Verified,
            ("disable", false) => {
                refuse!("A hub on another machine is reached only over TLS.", "Leave out sslmode=disable.")
            }
            _ => refuse!("That sslmode is not known.", "Leave it out, or use verify-full."),
        };
        Ok(Self {
            shown: written(&shown),
            for_driver: written(&for_driver),
            password: (!password.is_empty()).then(|| Zeroizing::new(percent_decode_str(password).collect())),
            security,
            root_certificate,
        })
    }
}

impl fmt::Display for HubAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

impl fmt::Debug for HubAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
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
    fn only_this_machine_is_reached_without_verified_tls() {
        let security =
            |rest: &str| format!("postgresql://{rest}").parse::<HubAddress>().map(|hub| hub.security);
        for own in ["localhost/a", "127.0.0.1:6000/a", "[::1]/a"] {
            assert_eq!(security(own), Ok(Security::IfOffered));
        }
        for other in [
            "hub.example/a",
            "hub.example/a?sslmode=require",
            "localhost,hub.example/a",
            "localhost/a?hostaddr=192.0.2.1",
            "localhost/a?sslmode=verify-full",
        ] {
            assert_eq!(security(other), Ok(Security::Verified), "{other}");
        }
        assert!(security("hub.example/a?sslmode=disable").is_err());
    }
}
