//! What a price is a price of, and the words that the trade uses for it.

use serde::{Deserialize, Serialize};

use super::Methodology;
use crate::values::Name;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub struct Product {
    /// The group of prices that it is listed with, such as "European biodiesel".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub market: Option<Name>,
    /// Its name under its market's heading.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub short_name: Option<Name>,
    /// What sources call it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_names: Vec<Name>,
    /// Like products that it is not.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sisters: Vec<Name>,
    /// The names of its base location.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<Name>,
    /// Places known to lie outside its market, for a price that otherwise takes any location.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub elsewhere: Vec<Name>,
    #[serde(skip_serializing_if = "Specification::is_empty")]
    pub specification: Specification,
}

/// The standard terms, in the words that a subscriber reads. The tests that a point must pass are the screen's.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Specification {
    pub quality: String,
    pub quantity: String,
    pub location: String,
    pub timing: String,
    pub payment: String,
}

impl Specification {
    /// Each heading that has something under it.
    pub fn terms(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let all = [
            ("Quality", &self.quality),
            ("Quantity", &self.quantity),
            ("Location", &self.location),
            ("Timing", &self.timing),
            ("Payment", &self.payment),
        ];
        all.into_iter().map(|(heading, text)| (heading, text.trim())).filter(|(_, text)| !text.is_empty())
    }

    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Methodology {
    /// Its family's name, unless it has a market of its own.
    pub fn market(&self) -> &str {
        self.product.market.as_ref().map_or(&self.family, Name::as_str)
    }

    pub(crate) fn is_in(&self, market: &Name) -> bool {
        market.is_spelt(self.market())
    }

    pub fn short_name(&self) -> &str {
        self.product.short_name.as_ref().map_or(&self.name, Name::as_str)
    }
}
