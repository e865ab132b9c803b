//! A file as plain text, for what is not a table.

use super::archive::{self, Archive, Holding};
use super::opening::Opening;
use super::{decode, workbook};
use crate::Result;
use crate::intake::original::Original;

/// Nothing for a workbook, a web page or a packed table. `notes` gains any guess at the encoding.
pub(in crate::intake) fn text_of(
    original: &Original,
    opening: &Opening,
    notes: &mut Vec<String>,
) -> Result<Option<String>> {
    let bytes = original.bytes.as_slice();
    let chat = if bytes.starts_with(archive::ZIP) { zipped_chat(bytes)? } else { None };
    let bytes = chat.as_deref().unwrap_or(bytes);
    if [workbook::COMPOUND_FILE, archive::GZIP, archive::ZIP].iter().any(|mark| bytes.starts_with(mark)) {
        return Ok(None);
    }
    let decoded = decode::decode(bytes, opening.encoding)?;
    if decoded.text.trim_start().starts_with('<') {
        return Ok(None);
    }
    notes.extend(decoded.note);
    Ok(Some(decoded.text.into_owned()))
}

/// WhatsApp exports `_chat.txt` or `WhatsApp Chat with….txt`, in a zip with its pictures.
fn zipped_chat(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    let mut archive = Archive::open(bytes)?;
    let Holding::Files(names) = archive.holding()? else { return Ok(None) };
    let is_a_chat = |name: &&String| {
        let name = name.to_lowercase();
        name.ends_with(".txt") && (name.contains("chat") || name.contains("whatsapp"))
    };
    names.iter().find(is_a_chat).map(|name| archive.file(name)).transpose()
}
