//! A table's rows as points, series, rates, sources or brands.

mod amounts;
mod cautions;
mod dating;
mod doubt;
mod filter;
mod holidays;
mod notation;
mod options;
mod pairs;
mod pass;
mod pasts;
mod plan;
mod point_reader;
mod points;
mod rate_columns;
mod rates;
mod register;
mod report;
mod row;
mod scale;
mod series;

pub use amounts::amounts;
pub use doubt::Doubt;
pub use holidays::holidays;
pub use options::ReadOptions;
pub use pasts::pasts;
pub(super) use point_reader::{PointReader, UnitRule};
pub use points::points;
pub(crate) use points::points_beside;
pub use rates::rates;
pub use register::{brands, sources};
pub use report::{BadRows, Problem, Question, Reading, Report};
pub(super) use row::{Given, Row};
pub(crate) use scale::doubt_of_scale;
pub use series::{Observation, series};
