//! The options of `init`, `join`, `person` and `bundle`.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use pricedesk_core::Role;
use pricedesk_core::values::{Name, Vocabulary};

#[derive(Args, Clone, Copy)]
pub struct Encrypted {
    /// Encrypt the desk, under PRICEDESK_DESK_PASSPHRASE or else your own passphrase
    #[arg(long)]
    pub encrypt: bool,
}

#[derive(Subcommand)]
pub enum Person {
    /// Add someone who will work at this copy of the desk
    Add {
        name: Name,
        #[command(flatten)]
        role: RoleOption,
    },
    /// Admit a join request from another laptop
    Admit {
        file: PathBuf,
        #[command(flatten)]
        role: RoleOption,
    },
    /// List people, with their keys' fingerprints
    List,
    /// Change someone's role, or restore them
    Role {
        name: Name,
        #[command(flatten)]
        role: RoleOption,
    },
    /// Stop someone from acting
    Deactivate { name: Name },
    /// Revoke someone's keys, after a lost laptop
    Revoke {
        name: Name,
        /// Only the key whose fingerprint begins so
        #[arg(long, value_name = "FINGERPRINT")]
        key: Option<String>,
    },
    /// Change the passphrase of --as
    Passphrase,
}

#[derive(Args)]
pub struct RoleOption {
    #[arg(long, value_name = "reporter|editor|read-only", value_parser = Role::from_word)]
    pub role: Role,
}

#[derive(Subcommand)]
pub enum Bundle {
    /// Write what the other desks are not known to have
    Export {
        file: PathBuf,
        /// Only what this person lacks
        #[arg(long, value_name = "NAME")]
        to: Option<Name>,
    },
    /// Show what a bundle holds, without taking it in
    Inspect { file: PathBuf },
    /// Take in a bundle
    Import { file: PathBuf },
}
