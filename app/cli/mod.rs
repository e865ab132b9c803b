//! The command line. Each command returns what to print; notes and refusals go to standard error.

mod access;
mod args;
mod audit;
mod board;
mod capture;
mod delivery;
mod encryption;
mod exchange;
mod notices;
mod output;
mod people;
mod preview;
mod prices;
mod print;
mod reading;
mod report;
mod session;
mod setup;
mod tables;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use access::Access;
use args::{Arguments, Command, Import, Series};
use clap::Parser;
use pricedesk_core::{Error, Result};

use crate::Places;
use crate::window::{self, Start};

/// Exit status 0 is done, 1 is refused with nothing changed, and 2 is wrong usage.
pub fn run() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => execute(arguments),
        Err(usage) => match lone_file() {
            Some(file) => window::launch(Places::of_user(), Start::File(file)).map(|()| String::new()),
            None => Err(bad_value(&usage).unwrap_or_else(|| usage.exit())),
        },
    };
    match outcome.and_then(|output| print(&output)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            print::note(format!("{}\n{}", error.cause().trim_end(), error.remedy()));
            ExitCode::FAILURE
        }
    }
}

/// What a double click passes. It is no argument of clap's, so that a misspelt command is still wrong usage.
fn lone_file() -> Option<PathBuf> {
    let [_, argument] = std::env::args_os().collect::<Vec<_>>().try_into().ok()?;
    Some(PathBuf::from(argument)).filter(|path| path.is_file())
}

/// A date or a code that cannot be read is bad input; an option's unknown keyword is wrong usage.
fn bad_value(usage: &clap::Error) -> Option<Error> {
    let argument = usage.get(clap::error::ContextKind::InvalidArg)?.to_string();
    let is_data = ["<DATE>", "<CODE>"].iter().any(|name| argument.contains(name));
    std::error::Error::source(usage)?.downcast_ref().filter(|_| is_data).cloned()
}

fn print(output: &str) -> Result<()> {
    match writeln!(std::io::stdout().lock(), "{}", print::printable(output.trim_end())) {
        Err(error) if !reader_has_left(&error) => Err(Error::file("write", "the output".as_ref(), &error)),
        _ => Ok(()),
    }
}

/// As `head` does once it has its lines.
fn reader_has_left(error: &std::io::Error) -> bool {
    const PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == std::io::ErrorKind::BrokenPipe
        || (cfg!(windows) && error.raw_os_error() == Some(PIPE_NOT_CONNECTED))
}

fn execute(Arguments { desk, person, demo, command }: Arguments) -> Result<String> {
    let places = Places::of_user();
    let Some(command) = command else {
        let start = if demo { Start::Demo } else { desk.map_or(Start::LastDesk, Start::Desk) };
        return window::launch(places, start).map(|()| String::new());
    };
    let access = Access::new(places, desk, person, demo);
    let output = perform(&access, command)?;
    if let Some((desk, signer)) = access.delivering.take() {
        delivery::deliver(&desk, &signer);
    }
    Ok(output)
}

fn perform(access: &Access, command: Command) -> Result<String> {
    match command {
        Command::Prices(style) => prices::list(access, style),
        Command::Calendar { code, span, style } => prices::calendar(access, &code, &span, style),
        Command::Preview(preview) => preview::preview(&preview),
        Command::Init(encrypted) => people::init(access, encrypted),
        Command::Person(command) => people::person(access, command),
        Command::Recover { sync } => people::recover(access, sync.as_deref()),
        Command::Encrypt { backups } => encryption::encrypt(access, backups),
        Command::Decrypt => encryption::decrypt(access),
        Command::Session(command) => session::session(access, command),
        Command::Board(command) => board::board(access, command),
        Command::Calls(command) => board::calls(access, command),
        Command::HandOver(command) => board::hand_over(access, command),
        Command::Capture(command) => capture::capture(access, &command),
        Command::History { code, grade, unit, output, style } => {
            prices::history(access, &prices::series(access, code, grade)?, unit, output.as_deref(), style)
        }
        Command::Average { name, publish: Some(month), .. } => {
            delivery::publish_average(access, &name, month)
        }
        Command::Average { name, grade, style, .. } => {
            prices::average(access, &prices::series(access, name, grade)?, style)
        }
        Command::Report(command) => report::report(access, &command),
        Command::Masthead(command) => report::masthead(access, command),
        Command::Oversight(command) => report::oversight(access, &command),
        Command::Feed(command) => delivery::feed(access, &command),
        Command::Outbox(command) => delivery::outbox(access, command),
        Command::Notice(command) => notices::notice(access, command),
        Command::Price(command) => setup::price(access, command),
        Command::Calendars(command) => setup::calendars(access, command),
        Command::Tables(command) => tables::tables(access, command),
        Command::Methodology(command) => prices::methodology(access, command),
        Command::Series(Series::Import { name, grade, table }) => {
            reading::series(access, &prices::series(access, name, grade)?, &table)
        }
        Command::Rates(Import::Import(table)) => reading::rates(access, &table),
        Command::Sources(Import::Import(table)) => reading::sources(access, &table),
        Command::Brands(Import::Import(table)) => reading::brands(access, &table),
        Command::Verify { rebuild_indexes } => audit::verify(access, rebuild_indexes),
        Command::Audit(command) => audit::audit(access, command),
        Command::Backup { file } => exchange::backup(access, &file),
        Command::Restore { file } => exchange::restore(access, &file),
        Command::Join { file, encrypted } => exchange::join(access, &file, encrypted),
        Command::Bundle(command) => exchange::bundle(access, command),
        Command::Sync { place } => exchange::sync(access, &place),
    }
}
