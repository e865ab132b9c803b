//! Writing the file that `--output` names.

use std::path::Path;

use pricedesk_core::report::{self, Bulletin, Format};
use pricedesk_core::{Result, write_whole};

/// The bulletins as text, or saved in the format that the file's name asks for.
pub fn publish(bulletins: &[Bulletin], output: Option<&Path>) -> Result<String> {
    match output {
        Some(path) => save(path, |format| report::export(bulletins, format)),
        None => Ok(bulletins.iter().map(Bulletin::text).collect::<Vec<_>>().join("\n\n")),
    }
}

pub fn save(path: &Path, render: impl FnOnce(Format) -> Result<Vec<u8>>) -> Result<String> {
    write(path, &render(Format::of_path(path)?)?)
}

pub fn write(path: &Path, contents: &[u8]) -> Result<String> {
    write_whole(path, contents)?;
    Ok(format!("Wrote {}.", path.display()))
}
