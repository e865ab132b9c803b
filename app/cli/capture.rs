//! `capture`: a chat, an email or a sheet, to the sessions of the prices that it names.

use std::collections::BTreeSet;

use pricedesk_core::intake::{Received, Speaker};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::Name;
use pricedesk_core::{Progress, Result};

use super::access::Access;
use super::args::Capture;
use super::print;

pub fn capture(access: &Access, command: &Capture) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let progress = Progress::default();
    let table = &command.table;
    let day = command.date.unwrap_or(desk.now().date_naive());
    let methodologies = desk.methodologies()?;
    let reader = desk.reader_of_capture(day, command.price.as_ref())?;
    let mut instructions = desk.instructions(&signer);
    instructions.options = table.options();
    instructions.remembered.speakers.extend(command.me.clone().map(|me| (me, Speaker::Reporter)));
    for (name, code) in &command.names {
        if let Some(code) = code {
            methodologies.on(code, day)?;
        }
        instructions.names.insert(name.clone(), code.clone());
    }
    let received = Received::open(&Received::load(&table.file)?, &table.opening(), &reader, &progress)?;
    let capture = desk.read_capture(&received, &reader, &instructions, &progress)?;
    capture.check(table.bad_rows())?;

    let is_early = |id: &SessionId| command.from.is_some_and(|from| id.date < from);
    let left_out: BTreeSet<_> =
        capture.found().filter_map(|(_, found)| SessionId::of(found)).filter(is_early).collect();
    let entered = desk.capture(&signer, &capture, &instructions, &left_out)?;
    print::notes(&capture.notes);
    print::notes(capture.asked().iter().map(|line| format!("Skipped. {line}")));
    print::notes(capture.unread().iter().map(|line| format!("No point. {line}")));
    let mut unknown: BTreeSet<_> = capture.strangers.iter().map(String::as_str).collect();
    unknown.extend(capture.unregistered(reader.firms()).into_iter().map(Name::as_str));
    print::notes(unknown.iter().map(|name| format!("{name} is not in the source register.")));
    let mut output = String::new();
    for (_, found) in capture.found().filter(|(_, found)| found.is_ready()) {
        if let Some(id) = SessionId::of(found).filter(|id| entered.added.contains_key(id)) {
            output += &format!("{id}: {}\n", found.read_back());
        }
    }
    Ok(format!("{output}{entered}\n{capture}"))
}
