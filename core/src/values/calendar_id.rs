//! The name of a calendar: one that ships, or one that a desk has made.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};

use super::vocabulary::read_from_text;
use super::{Name, Vocabulary};
use crate::error::require;
use crate::{Error, Result};

const LONGEST_NAME: usize = 60;

/// Declares the shipped calendars. Each one's file is named after its key.
macro_rules! shipped {
    ($($variant:ident = $key:literal, $label:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum CalendarId {
            $($variant,)+
            Own(&'static Name),
        }

        pub(super) const FILES: &[(CalendarId, &str)] =
            &[$((CalendarId::$variant, include_str!(concat!("../../../assets/calendars/", $key, ".toml")))),+];

        impl Vocabulary for CalendarId {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn key(self) -> &'static str {
                match self {
                    $(Self::$variant => $key,)+
                    Self::Own(name) => name.as_str(),
                }
            }

            fn label(self) -> &'static str {
                match self {
                    $(Self::$variant => $label,)+
                    Self::Own(name) => name.as_str(),
                }
            }
        }
    };
}

shipped! {
    EnglandAndWales = "england-and-wales", "England and Wales";
    ShanghaiExchange = "shanghai-exchange", "Shanghai Futures Exchange";
    UnitedStates = "united-states", "United States";
    NewYorkExchange = "new-york-exchange", "New York Stock Exchange";
    Target = "target", "Euro area (TARGET)";
    Germany = "germany", "Germany";
    Netherlands = "netherlands", "Netherlands";
    Switzerland = "switzerland", "Switzerland";
    Singapore = "singapore", "Singapore";
    Japan = "japan", "Japan";
    Australia = "australia", "Australia";
}

/// An id is `Copy`, so each of a desk's few names is kept once, for the life of the program.
fn kept(name: Name) -> &'static Name {
    static NAMES: Mutex<BTreeMap<String, &'static Name>> = Mutex::new(BTreeMap::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.entry(name.to_string()).or_insert_with(|| Box::leak(Box::new(name)))
}

impl FromStr for CalendarId {
    type Err = Error;

    /// Any name that is not a shipped calendar's is a desk's own.
    fn from_str(text: &str) -> Result<Self> {
        require!(
            text.chars().count() <= LONGEST_NAME && !text.trim().contains(char::is_control),
            "That is too long for the name of a calendar.",
            "Keep it to one line of {LONGEST_NAME} characters."
        );
        Self::from_word(text).or_else(|_| Ok(Self::Own(kept(text.parse()?))))
    }
}

impl fmt::Display for CalendarId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.label())
    }
}

impl serde::Serialize for CalendarId {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}

read_from_text!(CalendarId);
