//! What a desk knows about the firms and brands that its points name.

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Answer, Assurance, Passport};
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, Period};

vocabulary! {
    #[derive(Default)]
    pub enum Standing {
        #[default]
        Approved = "approved", "Approved";
        Probation = "probation", "On probation";
        Warned = "warned", "Warned";
        Suspended = "suspended", "Suspended";
    }
}

vocabulary! {
    pub enum Side {
        Producer = "producer", "Producer";
        Consumer = "consumer", "Consumer";
        Trader = "trader", "Trader";
        Broker = "broker", "Broker";
        Platform = "platform", "Platform";
    }
}

vocabulary! {
    #[derive(Default)]
    pub enum Office {
        #[default]
        Front = "front", "Front office";
        Back = "back", "Back office";
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contact {
    pub name: String,
    pub office: Office,
    /// Phone, email or handle.
    pub reach: String,
}

/// A firm that gives the desk data.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub name: Name,
    pub side: Option<Side>,
    pub standing: Standing,
    /// When it took that standing.
    pub since: Option<NaiveDate>,
    /// When it signed a data submitter agreement; its points then stay out of the trade log.
    pub agreement: Option<NaiveDate>,
    /// When it was last sent the submitter policy.
    pub policy_sent: Option<NaiveDate>,
    pub affiliates: Vec<Name>,
    pub contacts: Vec<Contact>,
    /// Tonnes it produces, uses or trades in a year.
    pub yearly_tonnes: Option<Decimal>,
    pub trading_since: Option<NaiveDate>,
    pub note: String,
}

impl Source {
    pub fn new(name: Name) -> Self {
        Self {
            name,
            side: None,
            standing: Standing::Approved,
            since: None,
            agreement: None,
            policy_sent: None,
            affiliates: Vec::new(),
            contacts: Vec::new(),
            yearly_tonnes: None,
            trading_since: None,
            note: String::new(),
        }
    }
}

/// A producer's brand of metal. Its facts fill the empty fields of a point that names it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Brand {
    pub name: Name,
    pub producer: Option<Name>,
    /// tCO2e a tonne, Scope 1 and 2.
    pub carbon_scope_1_2: Option<Decimal>,
    /// tCO2e a tonne, cradle to gate.
    pub carbon_cradle_to_gate: Option<Decimal>,
    pub assurance: Option<Assurance>,
    /// The date of its letter of commitment.
    pub committed: Option<NaiveDate>,
    pub lme_listed: Option<Answer>,
    pub passport: Option<Passport>,
}

impl Brand {
    pub fn new(name: Name) -> Self {
        Self {
            name,
            producer: None,
            carbon_scope_1_2: None,
            carbon_cradle_to_gate: None,
            assurance: None,
            committed: None,
            lme_listed: None,
            passport: None,
        }
    }

    /// The last day on which its letter of commitment holds.
    pub(crate) fn commitment_ends(&self) -> Option<NaiveDate> {
        self.committed
            .filter(|_| self.assurance == Some(Assurance::Commitment))
            .map(|day| Period::YEAR.after(day))
    }

    pub(crate) fn assurance_on(&self, date: NaiveDate) -> Option<Assurance> {
        if self.commitment_ends().is_some_and(|end| end < date) {
            Some(Assurance::No)
        } else {
            self.assurance
        }
    }
}
