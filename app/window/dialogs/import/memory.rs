//! How the last table of each layout was read.

use pricedesk_core::Result;
use pricedesk_core::desk::Desk;
use pricedesk_core::intake::{ReadOptions, Table};

use super::Target;

/// The names of two preferences.
pub struct Memory {
    of_layout: String,
    /// One layout can hold many prices, each in its own column or rows.
    of_price: Option<String>,
}

impl Memory {
    pub fn of(target: &Target, table: &Table) -> Self {
        let (kind, price) = match target {
            Target::Points(id) => ("points", Some(id.code.to_string())),
            Target::Series(name) => {
                ("series", Some(name.as_ref().map(|name| name.as_str().to_lowercase()).unwrap_or_default()))
            }
            Target::Pasts => ("pasts", None),
            Target::Rates => ("rates", None),
            Target::Sources => ("sources", None),
            Target::Brands => ("brands", None),
        };
        let of_layout = format!("mapping of {kind} from {}", table.layout());
        Self { of_price: price.map(|price| format!("{of_layout} for {price}")), of_layout }
    }

    pub fn recall(&self, desk: &Desk) -> Option<ReadOptions> {
        let last = desk.preference::<ReadOptions>(&self.of_layout);
        match &self.of_price {
            Some(of_price) => desk.preference(of_price).or(last.map(ReadOptions::for_another_price)),
            None => last,
        }
    }

    pub fn keep(&self, desk: &Desk, options: ReadOptions) -> Result<()> {
        let options = options.for_next_file();
        self.of_price.iter().chain([&self.of_layout]).try_for_each(|name| desk.set_preference(name, &options))
    }
}
