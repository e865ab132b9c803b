//! What Windows asks of names and paths, and of a file that another program has open. The rules are plain
//! functions, so that they are tested on every system.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::Result;
use crate::error::{refuse, require};

const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];
const NUMBERED_DEVICES: [&str; 2] = ["COM", "LPT"];
/// Windows stops at 260. The rest is for the names of a draft and of SQLite's journal.
const LONGEST_PLAIN_PATH: usize = 200;
const TRIES: u32 = 20;
const BETWEEN_TRIES: Duration = Duration::from_millis(100);

/// Refuses a name that Windows would alter, or take for a device or for a hidden stream of another file.
pub(super) fn check_name(name: &str) -> Result<()> {
    if let Some(letter) = name.chars().find(|letter| r#"<>:"|?*"#.contains(*letter)) {
        refuse!("Windows allows no {letter} in a file's name, as in {name}.", "Choose another name.");
    }
    require!(
        !name.ends_with(['.', ' ']),
        "Windows allows no dot or space at the end of a file's name, as in \"{name}\".",
        "Choose another name."
    );
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_numbered = stem
        .strip_suffix(|last: char| last.is_ascii_digit() || "¹²³".contains(last))
        .is_some_and(|device| NUMBERED_DEVICES.contains(&device));
    require!(
        !is_numbered && !DEVICES.contains(&stem.as_str()),
        "Windows keeps the name {stem} for a device, so a file cannot be called {name}.",
        "Choose another name."
    );
    Ok(())
}

/// The whole path, in a form that has no limit on its length. Rust's own file functions see to that themselves,
/// but SQLite and the moving of a draft do not.
pub(crate) fn unlimited(path: &Path) -> io::Result<PathBuf> {
    let whole = std::path::absolute(path)?;
    let verbatim = whole.to_str().filter(|_| cfg!(windows)).and_then(verbatim_if_long);
    Ok(verbatim.map_or(whole, PathBuf::from))
}

fn verbatim_if_long(whole: &str) -> Option<String> {
    let is_special = whole.starts_with(r"\\?\") || whole.starts_with(r"\\.\");
    if is_special || whole.len() <= LONGEST_PLAIN_PATH {
        return None;
    }
    Some(match whole.strip_prefix(r"\\") {
        Some(share) => format!(r"\\?\UNC\{share}"),
        None => format!(r"\\?\{whole}"),
    })
}

/// Virus scanners, the search indexer and OneDrive open each new file for a moment, so a move is tried again.
pub(super) fn patiently<T, E>(
    first: Result<T, E>,
    is_held: impl Fn(&E) -> bool,
    mut again: impl FnMut(E) -> Result<T, E>,
) -> Result<T, E> {
    let mut outcome = first;
    for _ in 1..TRIES {
        match outcome {
            Err(failure) if is_held(&failure) => {
                std::thread::sleep(BETWEEN_TRIES);
                outcome = again(failure);
            }
            settled => return settled,
        }
    }
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_windows_would_not_keep_are_refused() {
        for (name, cause) in [
            ("con", "name CON for a device"),
            ("Aux.prices.csv", "name AUX for a device"),
            ("nul .pdf", "name NUL for a device"),
            ("COM1.pdf", "name COM1 for a device"),
            ("lpt².txt", "name LPT² for a device"),
            ("report 10:30.pdf", "no : in"),
            ("why?.csv", "no ? in"),
            ("desk.pricedesk.", "no dot or space"),
            ("desk ", "no dot or space"),
        ] {
            assert!(check_name(name).unwrap_err().cause().contains(cause), "{name}");
        }
        for name in ["CON-2026-03-10.pdf", "console.txt", "COM10.pdf", "com.csv", ".outbox", "铜 价.xlsx"] {
            assert_eq!(check_name(name), Ok(()));
        }
    }

    #[test]
    fn a_long_path_is_made_verbatim_once_and_a_short_one_is_left() {
        let deep = "folder\\".repeat(40);
        assert_eq!(verbatim_if_long(&format!(r"C:\{deep}a")), Some(format!(r"\\?\C:\{deep}a")));
        assert_eq!(verbatim_if_long(&format!(r"\\host\{deep}a")), Some(format!(r"\\?\UNC\host\{deep}a")));
        assert_eq!(verbatim_if_long(&format!(r"\\?\C:\{deep}a")), None);
        assert_eq!(verbatim_if_long(r"\\host\share\a"), None);
    }

    #[test]
    fn a_held_file_is_tried_again_and_another_failure_is_not() {
        let freed_at_the_third = |tries| if tries == 2 { Ok(3) } else { Err(tries + 1) };
        assert_eq!(patiently(Err(1), |_| true, freed_at_the_third), Ok(3));
        assert_eq!(patiently(Err(1), |_| false, freed_at_the_third), Err(1));
        assert_eq!(patiently(Err::<(), _>(1), |_| true, |tries| Err(tries + 1)), Err(TRIES));
    }
}
