//! Handing prices over, drawing up call lists, and logging calls.

use std::sync::Arc;

use crate::Result;
use crate::ancestry::Role;
use crate::desk::Desk;
use crate::error::require;
use crate::keys::Signer;
use crate::log::Body;
use crate::register::{Call, Roster, RosterChange, Service};
use crate::values::Name;

impl Desk {
    pub fn roster(&self) -> Result<Arc<Roster>> {
        self.current(&())
    }

    pub fn change_roster(&self, signer: &Signer, mut change: RosterChange) -> Result<()> {
        self.at_once(|| {
            match &mut change {
                RosterChange::HandOver { prices, reporter, back_up, .. } => {
                    let methodologies = self.methodologies()?;
                    for price in prices {
                        methodologies.check_held(price)?;
                    }
                    for person in back_up.iter_mut().chain([reporter]) {
                        *person = self.serving(person)?;
                    }
                }
                RosterChange::CallList { market, firms } => {
                    *market = self.known_market(market, self.now().date_naive())?;
                    for firm in firms {
                        *firm = self.registered(firm)?;
                    }
                }
            }
            self.append(signer, Body::Roster(change)).map(drop)
        })
    }

    pub fn log_call(&self, signer: &Signer, call: Call) -> Result<()> {
        self.at_once(|| {
            let call = Call {
                market: self.known_market(&call.market, self.now().date_naive())?,
                firm: self.registered(&call.firm)?,
                ..call
            };
            self.append(signer, Body::Call(call)).map(drop)
        })
    }

    /// This and the one below give the name as the desk spells it.
    fn serving(&self, name: &Name) -> Result<Name> {
        let people = self.people()?;
        let person = people.get(name)?;
        require!(person.service == Service::Active, "{name} has been deactivated.", "Choose someone else.");
        require!(person.role != Role::ReadOnly, "{name} can only read.", "Choose someone else.");
        Ok(person.name.clone())
    }

    fn registered(&self, firm: &Name) -> Result<Name> {
        let sources = self.sources()?;
        require!(sources.firms.contains_key(firm), "{firm} is not a registered source.", "Add it first.");
        Ok(sources.firms[firm].name.clone())
    }
}
