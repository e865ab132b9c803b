//! Cells that can be read, but may not mean what they seem to.

use crate::Error;

/// Each makes a bad row until the user settles it in the table's [`Opening`](crate::intake::Opening).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Doubt {
    /// `450-2`.
    Eighths,
    /// A blank under a name that is given once for several rows.
    AsAbove,
    /// A zero, a figure out of scale, or a row that may be a total or cancelled.
    Figure,
    /// A whole table out of scale with what the desk holds.
    Scale,
    /// `26/11/02`.
    YearFirst,
}

impl Doubt {
    /// The doubt that an error raises, if it raises one.
    pub fn of(error: &Error) -> Option<Self> {
        let all = [Self::Eighths, Self::AsAbove, Self::Figure, Self::Scale, Self::YearFirst];
        all.into_iter().find(|doubt| doubt.remedy() == error.remedy())
    }

    pub(super) fn error(self, cause: String) -> Error {
        Error::new(cause, self.remedy())
    }

    fn remedy(self) -> &'static str {
        match self {
            Self::Eighths => "If it is, give --eighths; or write the range in full, the low first.",
            Self::YearFirst => "If it is, give --year-first; if the year is last, give --dates dmy or mdy.",
            Self::AsAbove => "If it does, give --fill-down COLUMN.",
            Self::Figure => "If it is right as it stands, give --trust-figures.",
            Self::Scale => {
                "Check the column, the unit and the name; if they are right, give --trust-figures."
            }
        }
    }
}
