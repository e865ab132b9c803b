//! What a desk keeps besides its sessions. Each register is one stream of records.
//!
//! Where two desks change one entry at once, every desk picks the same winner by depth and hash, and both
//! changes stay in the trail.

mod calendars;
mod calls;
mod cases;
mod catalogue;
mod change_log;
mod masthead;
mod mends;
mod methodologies;
mod notices;
mod people;
mod removals;
mod roster;
mod series;
mod sources;
mod tables;
mod telltales;

pub use calendars::CalendarChange;
pub(crate) use calendars::TimetableChange;
pub use calls::{Call, Reply};
pub use cases::{Case, CaseChange, CaseKind, Cases, NewCase};
pub(crate) use catalogue::CatalogueChange;
pub use masthead::Masthead;
pub use mends::Mend;
pub(crate) use methodologies::no_such_price;
pub use methodologies::{Draft, Materiality, Methodologies, MethodologyChange, Proposal, Version};
pub use notices::{Confidentiality, Matter, Notice, NoticeKind, Response};
pub(crate) use notices::{Mean, MonthlyAverage, NoticeChange};
pub(crate) use people::{Founding, Membership, PeopleChange};
pub use people::{HeldKey, People, Person, Service};
pub use roster::{Owners, Roster, RosterChange};
pub(crate) use series::SeriesChange;
pub use sources::{SourceChange, Sources};
pub use tables::{SharedTables, TableChange};
pub(crate) use telltales::name_openings;

use crate::Result;
use crate::ancestry::{Actor, Stamp, Steps};

pub(crate) trait Register: Sized {
    type Change;

    /// False where [`Self::of`] lets a later step alter what an earlier one did.
    const GOES_STEP_BY_STEP: bool = true;

    /// The register before any record.
    fn empty() -> Result<Self>;

    /// Whether `actor` may make the change to the register as they saw it.
    fn check(&self, change: &Self::Change, actor: &Actor) -> Result<()>;

    /// Cannot fail: a change that a concurrent one has made moot does nothing.
    fn apply(&mut self, change: &Self::Change, stamp: &Stamp);

    /// The change in plain words, to follow its author's name.
    fn narrate(&self, change: &Self::Change) -> String;

    fn of(steps: &Steps<Self::Change>) -> Result<Self> {
        let mut register = Self::empty()?;
        for step in steps {
            register.apply(&step.action, &step.stamp);
        }
        Ok(register)
    }
}
