//! The commands and their options.

pub mod board;
pub mod setup;
pub mod tables;

use std::path::PathBuf;

use chrono::NaiveDate;
use clap::{Args, Parser, Subcommand};
use pricedesk_core::intake::{self, DateOrder, DecimalMark};
use pricedesk_core::point::Verdict;
use pricedesk_core::session::{CorrectionGround, SessionId};
use pricedesk_core::values::{Month, Name, PriceCode, PriceRange, Unit, Vocabulary};
use pricedesk_core::{Error, Result, Role};

pub use super::options::{Span, Style};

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
    Board(board::Board),
    /// A market's round of calls
    Calls(board::Calls),
    /// Give prices a reporter and a back-up
    HandOver(board::HandOver),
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
        #[arg(long, value_name = "YYYY-MM", value_parser = super::delivery::month, conflicts_with_all = ["grade", "json"])]
        publish: Option<Month>,
        #[command(flatten)]
        style: Style,
    },
    /// Everything published for one day
    Report(super::report::Report),
    /// Show or change who the market report comes from
    Masthead(super::report::Masthead),
    /// How often prices were late, missed, corrected, rolled or set by hand, and each source's share and bias
    Oversight(super::report::Oversight),
    /// Every public event, as rows of one table
    Feed(super::delivery::Feed),
    /// Deliver the feed's events to a place that does not have them yet
    Outbox(super::delivery::Outbox),
    /// Public notices, and a market's commentary
    #[command(subcommand)]
    Notice(super::notices::Command),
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
    Price(setup::PriceCommand),
    /// Holiday calendars
    #[command(subcommand)]
    Calendars(setup::CalendarCommand),
    /// The freight, interest and other tables that prices share
    #[command(subcommand)]
    Tables(tables::TableCommand),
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

#[derive(Args, Clone, Copy)]
pub struct Encrypted {
    /// Encrypt the desk, under PRICEDESK_DESK_PASSPHRASE or else your own passphrase
    #[arg(long)]
    pub encrypt: bool,
}

#[derive(Args)]
pub struct Preview {
    #[command(flatten)]
    pub table: TableFile,
    /// A price's code, or a methodology file (FILE#CODE where it holds several)
    #[arg(long, value_name = "CODE")]
    pub price: String,
    /// The session's date [default: the one that most points fall in]
    #[arg(long, value_parser = intake::date)]
    pub date: Option<NaiveDate>,
    /// The previous price; may repeat, once for each grade
    #[arg(long, value_name = "[GRADE=]LOW..HIGH", allow_hyphen_values = true)]
    pub previous: Vec<String>,
    /// The previous session had no deals, and all its points lay outside the range
    #[arg(long)]
    pub previous_outside: bool,
    /// Leave out the points
    #[arg(long)]
    pub summary: bool,
    #[command(flatten)]
    pub style: Style,
}

/// A CSV, TSV, xlsx, xls or ods file, and how to read it.
#[derive(Args)]
pub struct TableFile {
    pub file: PathBuf,
    /// Read a field from this column; may repeat
    #[arg(long, value_name = "FIELD=COLUMN", value_parser = pair, help_heading = "Reading")]
    pub map: Vec<(String, String)>,
    /// Give every row this value; may repeat
    #[arg(long, value_name = "FIELD=VALUE", value_parser = pair, help_heading = "Reading")]
    pub set: Vec<(String, String)>,
    /// Keep only these rows; several on one column mean any of them
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = pair, help_heading = "Reading")]
    pub only: Vec<(String, String)>,
    /// The workbook's sheet
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub sheet: Option<String>,
    /// The line that holds the headings, as in 5, 5-7 or none
    #[arg(long, value_name = "LINES", help_heading = "Reading")]
    pub headings: Option<intake::HeadingLines>,
    /// The encoding of text that is not Unicode, such as GBK or Shift_JIS
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub encoding: Option<intake::TextEncoding>,
    /// Read a blank in this column as the cell above it; may repeat
    #[arg(long, value_name = "COLUMN", help_heading = "Reading")]
    pub fill_down: Vec<String>,
    /// Read 450-2 as 450 and two eighths
    #[arg(long, help_heading = "Reading")]
    pub eighths: bool,
    /// Read 26/11/02 as 2 November 2026
    #[arg(long, help_heading = "Reading")]
    pub year_first: bool,
    /// Take zeros, figures out of scale and rows that look like totals as they stand
    #[arg(long, help_heading = "Reading")]
    pub trust_figures: bool,
    /// The order of dates like 03/04/2026
    #[arg(long, value_name = "dmy|mdy", value_parser = DateOrder::from_word, help_heading = "Reading")]
    pub dates: Option<DateOrder>,
    /// The decimal mark
    #[arg(long, value_name = "point|comma", value_parser = DecimalMark::from_word, help_heading = "Reading")]
    pub decimal: Option<DecimalMark>,
    /// Read the good rows, and list the others
    #[arg(long, help_heading = "Reading")]
    pub skip_bad_rows: bool,
}

fn pair(text: &str) -> Result<(String, String)> {
    let pair = text.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned()));
    pair.ok_or_else(|| Error::new("It has no = sign.", "Write it as NAME=VALUE."))
}

#[derive(Args)]
pub struct Capture {
    /// The price for lines that name none
    #[arg(long, value_name = "CODE")]
    pub price: Option<PriceCode>,
    /// The day of stamps that give only a time; by default today
    #[arg(long, value_name = "DATE", value_parser = intake::date)]
    pub date: Option<NaiveDate>,
    /// Leave out the sessions before this day
    #[arg(long, value_name = "DATE", value_parser = intake::date)]
    pub from: Option<NaiveDate>,
    /// The price that the sender means by a name, or nothing to pass it over; remembered; may repeat
    #[arg(long = "name", value_name = "NAME=CODE", value_parser = name_of_a_price)]
    pub names: Vec<(Name, Option<PriceCode>)>,
    /// What you are called in the chat; remembered
    #[arg(long, value_name = "NAME")]
    pub me: Option<Name>,
    #[command(flatten)]
    pub table: TableFile,
}

fn name_of_a_price(text: &str) -> Result<(Name, Option<PriceCode>)> {
    let (name, code) =
        text.rsplit_once('=').ok_or_else(|| Error::new("It has no = sign.", "Write it as NAME=CODE."))?;
    Ok((name.parse()?, Some(code).filter(|code| !code.is_empty()).map(str::parse).transpose()?))
}

/// `[GRADE=]LOW..HIGH`.
pub fn graded_range(text: &str) -> Result<(Option<Name>, PriceRange)> {
    let (grade, range) = text.rsplit_once('=').unwrap_or(("", text));
    Ok((Name::new(grade), intake::price(range)?))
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

#[derive(Args)]
pub struct Which {
    code: PriceCode,
    #[arg(value_parser = intake::date)]
    date: NaiveDate,
}

impl Which {
    pub fn id(&self) -> SessionId {
        SessionId { code: self.code.clone(), date: self.date }
    }
}

#[derive(Args)]
pub struct Reasoned {
    #[command(flatten)]
    pub session: Which,
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub reason: String,
}

#[derive(Args)]
pub struct OnPoint {
    #[command(flatten)]
    pub why: Reasoned,
    #[arg(value_name = "REF")]
    pub reference: Name,
}

#[derive(Subcommand)]
pub enum Session {
    /// Add a file's points; the same rows twice add nothing
    Import {
        #[command(flatten)]
        session: Which,
        #[command(flatten)]
        table: TableFile,
        /// Put each point in the session it was received in
        #[arg(long)]
        by_time: bool,
    },
    /// Add one point from a line like "sold 500t ER at 58 Trader A 09:30"
    Add {
        #[command(flatten)]
        session: Which,
        line: String,
    },
    /// The price, its points and its state
    Show {
        #[command(flatten)]
        session: Which,
        #[command(flatten)]
        style: Style,
    },
    /// Count a point, with a rationale
    Retain(OnPoint),
    /// Leave a point out, with a rationale
    Exclude(OnPoint),
    /// Mark a deal as cancelled by its parties; the reason stays on the desk
    Cancel(OnPoint),
    /// Mark a point as entered in error, so that it is not published
    Strike(OnPoint),
    /// Move a point to another price's session for the point's time
    Move {
        #[command(flatten)]
        session: Which,
        #[arg(value_name = "REF")]
        reference: Name,
        #[arg(long, value_name = "CODE")]
        to: PriceCode,
    },
    /// End a conflict over a point
    Settle {
        #[command(flatten)]
        point: OnPoint,
        #[arg(value_name = "retain|exclude", value_parser = Verdict::from_word)]
        verdict: Verdict,
    },
    /// Set another price than the suggestion
    Set {
        #[command(flatten)]
        why: Reasoned,
        /// May repeat, once for each grade
        #[arg(long, required = true, value_name = "[GRADE=]LOW..HIGH", allow_hyphen_values = true)]
        range: Vec<String>,
    },
    /// Write the commentary that is published with the price
    Commentary {
        #[command(flatten)]
        session: Which,
        #[arg(allow_hyphen_values = true)]
        text: String,
    },
    /// Reverse your last action
    Undo(Which),
    /// Send for peer review
    Submit(Which),
    /// Approve as the reviewer
    Approve(Which),
    /// Sign off as an editor
    SignOff(Which),
    /// Review and sign off as one editor, where the rules allow that as an exception
    Exception(Reasoned),
    /// Give one session another cut-off; the reason is public
    Close(setup::Close),
    /// Give one session another date; the reason is public
    Reschedule(setup::Reschedule),
    /// Publish a signed-off price
    Publish(Which),
    /// Confirm a provisional price
    Confirm(Which),
    /// Send back to draft, voiding its approvals
    Return(Reasoned),
    /// Publish from this laptop a price that another editor signed off
    TakeOver(Reasoned),
    /// Publish no price; the reason is public
    Withhold(Reasoned),
    /// Give notice that the price will be late; the reason is public
    Delay(Reasoned),
    /// Open a new draft revision of a published session; the reason is its public notice
    Correct {
        #[command(flatten)]
        why: Reasoned,
        #[arg(long, default_value = "clerical", value_name = "clerical|technical|interpretation|objection")]
        #[arg(value_parser = CorrectionGround::from_word)]
        ground: CorrectionGround,
    },
    /// The public text and trade log
    Report {
        #[command(flatten)]
        session: Which,
        /// An earlier revision than the latest
        #[arg(long)]
        revision: Option<u32>,
        /// Write a .pdf, .xlsx, .csv, .json or .txt file
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

#[derive(Subcommand)]
pub enum Series {
    /// Read dates and prices; under a price's code, they are its past
    Import {
        name: Name,
        /// One of the price's grades, such as ER
        #[arg(long)]
        grade: Option<Name>,
        #[command(flatten)]
        table: TableFile,
    },
}

#[derive(Subcommand)]
pub enum Import {
    /// Read a table
    Import(TableFile),
}

#[derive(Subcommand)]
pub enum Methodology {
    /// The rules in plain words
    Show { code: String },
    /// Print the rules as a methodology file
    Export {
        code: String,
        /// Write a .toml file, or a .pdf or .txt for subscribers to read
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Create the prices in a methodology file on the desk
    Add { file: PathBuf },
    /// What this version has mended in the shipped rules that the desk holds
    Mends {
        /// Draft each as a new version, for another editor to approve
        #[arg(long)]
        draft: bool,
    },
}

#[derive(Subcommand)]
pub enum Audit {
    /// Who did what and when, newest first
    Trail {
        /// Only entries with all these words
        words: Vec<String>,
        #[arg(long, default_value_t = 100)]
        most: usize,
    },
    /// Write the records and evidence of a range of sessions
    Pack {
        file: PathBuf,
        #[command(flatten)]
        span: Span,
    },
    /// Verify an audit pack; no desk is needed
    Verify { file: PathBuf },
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
