//! Closed sets of words, each with a stable key for files and a label for people.

use crate::{Error, Result};

pub trait Vocabulary: Copy + PartialEq + 'static {
    const ALL: &'static [Self];

    /// The spelling in files, records and JSON. It never changes.
    fn key(self) -> &'static str;

    fn label(self) -> &'static str;

    /// Reads a key or a label, in any case.
    fn from_word(word: &str) -> Result<Self> {
        let word = word.trim();
        let spelt =
            |term: &Self| word.eq_ignore_ascii_case(term.key()) || word.eq_ignore_ascii_case(term.label());
        Self::ALL.iter().copied().find(spelt).ok_or_else(|| {
            let keys: Vec<_> = Self::ALL.iter().map(|term| term.key()).collect();
            Error::new(format!("\"{word}\" is not known here."), format!("Use one of: {}.", keys.join(", ")))
        })
    }
}

/// Declares an enum and its [`Vocabulary`]; it is stored as its key and displayed as its label.
macro_rules! vocabulary {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident {
        $($(#[$variant_meta:meta])* $variant:ident = $key:literal, $label:literal;)+
    }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        $(#[$meta])*
        $visibility enum $name {
            $($(#[$variant_meta])* #[serde(rename = $key)] $variant,)+
        }

        impl $crate::values::Vocabulary for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn key(self) -> &'static str {
                match self { $(Self::$variant => $key,)+ }
            }

            fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::values::Vocabulary::label(*self))
            }
        }
    };
}

/// Stores a type as its `Display` text and reads it back through `FromStr`, which keeps its invariants.
macro_rules! stored_as_text {
    ($name:ty) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        $crate::values::vocabulary::read_from_text!($name);
    };
}

macro_rules! read_from_text {
    ($name:ty) => {
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(reader: D) -> std::result::Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(reader)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

pub(crate) use {read_from_text, stored_as_text, vocabulary};
