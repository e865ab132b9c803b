//! One value typed into a box or on the command line.

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::figure::Figure;
use super::moment::Moment;
use super::notation::{DecimalMark, Notation};
use crate::Result;
use crate::values::PriceRange;

/// A typed number. A point marks decimals and commas group thousands, as Pricedesk shows them.
pub fn number(text: &str) -> Result<Decimal> {
    Figure::read(text, DecimalMark::Point)?.bare(text)?.single(text)
}

/// A typed price or range: `55`, `55-62`, `55..62`, `-10 to 170`.
pub fn price(text: &str) -> Result<PriceRange> {
    Ok(Figure::read(text, DecimalMark::Point)?.bare(text)?.range)
}

/// A typed date in any spelling that reads only one way.
pub fn date(text: &str) -> Result<NaiveDate> {
    Moment::read_date(text, Notation::default())
}
