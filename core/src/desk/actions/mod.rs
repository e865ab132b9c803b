//! What a person can do, with the checks that need more of the desk than one record cites.

mod as_shown;
mod averages;
mod batch;
mod capture;
mod catalogue;
mod entry;
mod evidence;
mod families;
mod firm_names;
mod linked;
mod look_back;
mod moving;
mod notices;
mod people;
mod plan;
mod registers;
mod request;
mod roster;
mod scale;
mod series;
mod shared_secrets;
mod sources;
mod take_over;
mod timetables;
mod two_people;

pub use batch::{BatchItem, BatchStep};
pub use capture::Foresight;
pub use entry::{Entered, Spread};
pub use families::{Family, Readiness};
pub use people::NewDesk;
pub use request::Request;
pub use series::SeriesSummary;
pub(crate) use shared_secrets::SharedSecrets;
pub use sources::Contribution;
