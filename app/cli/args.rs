//! The commands. Their options are in a file for each job.

mod audit;
mod board;
mod common;
mod notices;
mod publishing;
mod reading;
mod session;
mod setup;
mod tables;
mod team;

use std::path::PathBuf;

pub use audit::{Audit, Oversight};
pub use board::{Board, Calls, HandOver};
use clap::{Parser, Subcommand};
pub use common::{Span, Style, graded_range};
pub use notices::{NoticeCommand, Wording};
use pricedesk_core::values::{Month, Name, Unit};
pub use publishing::{Feed, Masthead, Outbox, Report};
pub use reading::{Capture, Import, Preview, Series, TableFile};
pub use session::{OnPoint, Session, Which};
pub use setup::{CalendarCommand, Codes, Methodology, PriceCommand};
pub use tables::{TableCommand, Terms};
pub use team::{Bundle, Encrypted, Person};

/// A workstation for commodity price reporters. With no command it opens the window, and with only a file (a
/// desk, a bundle or a join request) it opens the window on that.
#[derive(Parser)]
#[command(name = "pricedesk", version, after_help = PASSPHRASES)]
pub struct Arguments {
    /// The desk file [default: the last one opened]
    #[arg(long, global = true, value_name = "FILE")]
    pub desk: Option<PathBuf>,
    /// Who is acting
    #[arg(long = "as", global = true, value_name = "NAME")]
    pub person: Option<Name>,
    /// Use the demo desk, whose data is invented
    #[arg(long, global = true)]
    pub demo: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

const PASSPHRASES: &str = "A passphrase is asked for, or read from PRICEDESK_PASSPHRASE; a new one from PRICEDESK_NEW_PASSPHRASE; \
     an encrypted desk's from PRICEDESK_DESK_PASSPHRASE.";

#[derive(Subcommand)]
pub enum Command {
    /// List the shipped prices, or with --desk, that desk's
    Prices(Style),
    /// List a price's session dates
    Calendar {
        code: String,
        #[command(flatten)]
        span: Span,
        #[command(flatten)]
        style: Style,
    },
    /// Price a file, without a desk
    Preview(Preview),
    /// Create a desk with the shipped prices; --as becomes its first editor
    Init(Encrypted),
    /// Add and manage people
    #[command(subcommand)]
    Person(Person),
    /// Work on one pricing session
    #[command(subcommand)]
    Session(Session),
    /// The day's prices at a glance, or one step for several of them
    Board(Board),
    /// A market's round of calls
    Calls(Calls),
    /// Give prices a reporter and a back-up
    HandOver(HandOver),
    /// Add the points in a chat, an email or a broker's sheet to the prices that they name
    Capture(Capture),
    /// A price's published history, oldest first
    History {
        code: Name,
        /// One of the price's grades, such as ER
        #[arg(long)]
        grade: Option<Name>,
        /// Convert to this unit, such as EUR/t
        #[arg(long)]
        unit: Option<Unit>,
        /// Write a .pdf, .xlsx, .csv, .json or .txt file
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        style: Style,
    },
    /// Monthly averages of a price or a series
    Average {
        name: Name,
        /// One of the price's grades, such as ER
        #[arg(long)]
        grade: Option<Name>,
        /// Publish this past month's average now, without waiting for the next price
        #[arg(long, value_name = "YYYY-MM", value_parser = publishing::month, conflicts_with_all = ["grade", "json"])]
        publish: Option<Month>,
        #[command(flatten)]
        style: Style,
    },
    /// Everything published for one day
    Report(Report),
    /// Show or change who the market report comes from
    Masthead(Masthead),
    /// How often prices were late, missed, corrected, rolled or set by hand, and each source's share and bias
    Oversight(Oversight),
    /// Every public event, as rows of one table
    Feed(Feed),
    /// Deliver the feed's events to a place that does not have them yet
    Outbox(Outbox),
    /// Public notices, and a market's commentary
    #[command(subcommand)]
    Notice(NoticeCommand),
    /// Reference series, and a price's past
    #[command(subcommand)]
    Series(Series),
    /// Exchange rates
    #[command(subcommand)]
    Rates(Import),
    /// The source register
    #[command(subcommand)]
    Sources(Import),
    /// The brand register
    #[command(subcommand)]
    Brands(Import),
    /// Make, change, retire or discontinue the desk's prices
    #[command(subcommand)]
    Price(PriceCommand),
    /// Holiday calendars
    #[command(subcommand)]
    Calendars(CalendarCommand),
    /// The freight, interest and other tables that prices share
    #[command(subcommand)]
    Tables(TableCommand),
    /// A price's rules
    #[command(subcommand)]
    Methodology(Methodology),
    /// Check hashes, signatures, permissions and indexes, and work out every published price again
    Verify {
        /// Build the indexes again from the records first
        #[arg(long)]
        rebuild_indexes: bool,
    },
    /// The trail, and audit packs
    #[command(subcommand)]
    Audit(Audit),
    /// Write a checked copy of the desk
    Backup { file: PathBuf },
    /// Make a new desk at --desk from a backup
    Restore { file: PathBuf },
    /// Give the founder a new key, by the recovery key (asked for, or read from PRICEDESK_RECOVERY_KEY)
    Recover {
        /// First take in the team's work from this folder, postgresql:// address or bundle
        #[arg(long, value_name = "PLACE")]
        sync: Option<PathBuf>,
    },
    /// Encrypt the desk under a passphrase, or change that passphrase
    Encrypt {
        /// Encrypt the plain backups beside it too
        #[arg(long)]
        backups: bool,
    },
    /// Make an encrypted desk plain again
    Decrypt,
    /// Create an empty desk and a key for --as, and write a request to join another
    Join {
        file: PathBuf,
        #[command(flatten)]
        encrypted: Encrypted,
    },
    /// Pass work between desks as a file
    #[command(subcommand)]
    Bundle(Bundle),
    /// Exchange work both ways through a shared folder, or a hub at a postgresql:// address
    Sync { place: PathBuf },
}
