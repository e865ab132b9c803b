//! `verify` and `audit`.

use pricedesk_core::desk::{TrailQuery, Verification};
use pricedesk_core::values::words;
use pricedesk_core::{Error, Progress, Result, report};

use super::access::Access;
use super::args::Audit;
use super::print;

pub fn verify(access: &Access, rebuild_indexes: bool) -> Result<String> {
    let desk = access.open()?;
    if rebuild_indexes {
        print::with_progress(|progress| desk.rebuild_indexes(progress))?;
    }
    verdict(&print::with_progress(|progress| desk.verify(progress))?)
}

fn verdict(found: &Verification) -> Result<String> {
    print::notes(&found.notes);
    let remedy = match found.rebuilding_mends {
        _ if found.faults.is_empty() => return Ok(found.to_string()),
        true => "The records are sound: `pricedesk verify --rebuild-indexes` mends the desk.",
        false => found.remedy(),
    };
    Err(Error::new(format!("{found}\n{}", found.faults.join("\n")), remedy))
}

pub fn audit(access: &Access, command: Audit) -> Result<String> {
    match command {
        Audit::Trail { words, most } => {
            let trail = access.open()?.trail(&TrailQuery { words: words.join(" "), session: None, most })?;
            let rows = trail.into_iter().map(|entry| {
                let session = entry.session.map(|id| format!("{} {}", id.code, id.date)).unwrap_or_default();
                [
                    entry.by.at.format("%F %T").to_string(),
                    session,
                    format!("{} {}", entry.by.author, entry.deed),
                ]
            });
            Ok(print::table(["Time (UTC)", "Session", "What happened"], rows))
        }
        Audit::Pack { file, span } => {
            let (desk, signer) = access.sign_in()?;
            let sessions =
                report::audit_pack(&desk, &signer, span.from, span.to, &file, &Progress::default())?;
            Ok(format!(
                "Wrote {} to {}. It names sources: keep it confidential.",
                words::count(sessions, "session"),
                file.display()
            ))
        }
        Audit::Verify { file } => {
            let pack = report::verify_pack(&file, crate::system_clock(), &Progress::default())?;
            let heading = format!(
                "{} ({}), {} to {}, packed by {}.",
                pack.desk, pack.fingerprint, pack.from, pack.to, pack.made_by
            );
            Ok(format!("{heading}\n{}", verdict(&pack.verification)?))
        }
    }
}
