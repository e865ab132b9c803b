//! The one error type: what happened and what to do about it, both in words for the user.

use std::path::Path;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause} {remedy}")]
pub struct Error {
    cause: String,
    remedy: String,
    /// The disk, a lock or a cancellation was in the way; the same request may succeed later.
    passing: bool,
}

impl Error {
    /// Both parts are whole sentences.
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { cause: cause.into(), remedy: remedy.into(), passing: false }
    }

    pub(crate) fn passing(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { passing: true, ..Self::new(cause, remedy) }
    }

    /// Whether the same request may succeed later, with nothing changed on the desk.
    pub fn is_passing(&self) -> bool {
        self.passing
    }

    /// SQLite's and the file system's are both worded so.
    pub(crate) fn is_full_disk(&self) -> bool {
        self.cause.contains("disk is full")
    }

    /// Puts a sentence before the cause.
    pub(crate) fn explained(self, context: &str) -> Self {
        Self { cause: format!("{context} {}", self.cause), ..self }
    }

    /// A failure to `verb` ("read", "write") the file at `path`.
    pub fn file(verb: &str, path: &Path, error: &std::io::Error) -> Self {
        use std::io::ErrorKind;
        let (why, remedy) = match error.kind() {
            ErrorKind::NotFound => ("there is no such file or folder".into(), "Check the path."),
            ErrorKind::IsADirectory => ("it is a folder".into(), "Give the path of a file."),
            ErrorKind::AlreadyExists => ("it already exists".into(), "Choose another name."),
            ErrorKind::StorageFull => ("the disk is full".into(), "Free some space and try again."),
            _ if may_be_held(error) => (
                "it is open in another program, or permission was denied".into(),
                "Close it there, or choose another place.",
            ),
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                ("permission was denied".into(), "Change its permissions or choose another place.")
            }
            _ => (error.to_string(), "Check the path and the disk, then try again."),
        };
        Self::new(format!("Could not {verb} {}: {why}.", path.display()), remedy)
    }

    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub fn remedy(&self) -> &str {
        &self.remedy
    }
}

/// Whether the cause may be that another program has the file open, which stops Windows moving or removing it.
pub(crate) fn may_be_held(error: &std::io::Error) -> bool {
    // Access denied, a sharing violation and a lock violation.
    const CODES: [i32; 3] = [5, 32, 33];
    cfg!(windows) && error.raw_os_error().is_some_and(|code| CODES.contains(&code))
}

/// Returns early with an [`Error`]; both parts are format strings.
macro_rules! refuse {
    ($cause:literal, $remedy:literal $(,)?) => {
        return Err($crate::Error::new(format!($cause), format!($remedy)))
    };
}

/// [`refuse!`]s unless the condition holds.
macro_rules! require {
    ($condition:expr, $cause:literal, $remedy:literal $(,)?) => {{
        let holds: bool = $condition;
        if !holds {
            $crate::error::refuse!($cause, $remedy);
        }
    }};
}

pub(crate) use {refuse, require};
