//! The feed and the outbox.

use pricedesk_core::desk::Desk;
use pricedesk_core::report::{self, FeedRow};
use pricedesk_core::values::{Month, Name, PriceRange, Vocabulary, words};
use pricedesk_core::{Error, Progress, Result, Signer};

use super::access::Access;
use super::args::{Feed, Outbox};
use super::{output, print};

pub fn feed(access: &Access, command: &Feed) -> Result<String> {
    let rows = report::feed(&access.open()?, command.after.as_deref())?;
    if let Some(path) = &command.output {
        return output::save(path, |format| report::export_feed(&rows, format));
    }
    if command.style.json {
        return Ok(serde_json::to_string(&rows)?);
    }
    Ok(print::table(["Cursor", "Date", "Code", "Grade", "Status", "Price>", "About"], rows.iter().map(line)))
}

fn line(row: &FeedRow) -> [String; 7] {
    let range = row.low.zip(row.high).map(|(low, high)| PriceRange::new(low, high));
    [
        row.cursor.clone().unwrap_or_default(),
        row.date.to_string(),
        print::shown(row.code.as_ref()),
        print::shown(row.grade.as_ref()),
        row.status.key().into(),
        print::shown(range),
        row.title.clone().unwrap_or_default(),
    ]
}

pub fn outbox(access: &Access, command: Outbox) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    if command.stop {
        desk.choose_outbox(&signer, None)?;
        return Ok("This copy of the desk no longer delivers by itself.".into());
    }
    let kept = desk.outbox()?.map(|outbox| outbox.place);
    let place = command.place.or(kept).ok_or_else(|| {
        Error::new("No outbox has been chosen.", "Name a place, and add --keep to go on delivering there.")
    })?;
    if command.keep {
        desk.choose_outbox(&signer, Some(&place))?;
        print::note("From now on this copy of the desk delivers there by itself.");
    }
    desk.deliver_to(&signer, &place, &Progress::default()).map(|delivered| delivered.to_string())
}

/// After any command that may have made something public. That is done, so a place that is away is only noted.
pub fn deliver(desk: &Desk, signer: &Signer) {
    match desk.deliver(signer, &Progress::default()) {
        Ok(delivered) => print::notes(delivered.filter(|delivered| delivered.events > 0)),
        Err(error) => {
            if let Ok(Some(outbox)) = desk.outbox() {
                let count = words::count(outbox.waiting, "event");
                print::note(format!("{count} not delivered: {}.", outbox.in_words()));
            }
            print::note(error);
        }
    }
}

pub fn publish_average(access: &Access, code: &Name, month: Month) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    desk.publish_average(&signer, &code.as_str().parse()?, month)?;
    Ok(format!("Published the {} average of {code}.", month.in_words()))
}
