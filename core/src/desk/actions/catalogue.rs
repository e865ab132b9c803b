//! Making prices, choosing which the desk covers, and what one editor may change alone.

use std::sync::Arc;

use crate::Result;
use crate::desk::Desk;
use crate::desk::queries::inputs_of;
use crate::desk::sql::Text;
use crate::error::{refuse, require};
use crate::keys::Signer;
use crate::log::Body;
use crate::methodology::{Methodology, Outline};
use crate::register::{CatalogueChange, MethodologyChange, TableChange};
use crate::session::SessionId;
use crate::values::{Name, PriceCode};

impl Desk {
    /// The rules that an outline comes to, with a code that neither the desk nor the prices made `beside` it have.
    pub fn rules_from(&self, outline: &Outline, beside: &[Methodology]) -> Result<Methodology> {
        let held = self.methodologies()?;
        let is_beside = |code: &PriceCode| beside.iter().any(|other| other.code == *code);
        let today = outline.city.zone.local(self.now()).date();
        let rules = outline.rules(today, |code| is_beside(code) || !held.versions(code).is_empty())?;
        let code = &rules.code;
        let is_free = !is_beside(code) && (held.versions(code).is_empty() || held.is_retired(code));
        require!(is_free, "Another price has the code {code}.", "Choose another, or leave it to be made up.");
        rules.timetable(&*self.calendars()?).check_calendar()?;
        Ok(rules)
    }

    /// Creates the prices and puts them on the board. One may take the code of a retired price.
    pub fn create_prices(&self, signer: &Signer, prices: Vec<Methodology>) -> Result<()> {
        require!(!prices.is_empty(), "There is no price to create.", "Give at least one.");
        self.at_once(|| {
            let held = self.methodologies()?;
            let codes: Vec<_> = prices.iter().map(|rules| rules.code.clone()).collect();
            let (again, new): (Vec<_>, Vec<_>) =
                prices.into_iter().partition(|rules| held.is_retired(&rules.code));
            for rules in again {
                self.amend_price(signer, &rules.code.clone(), rules)?;
            }
            if !new.is_empty() {
                self.change_methodologies(
                    signer,
                    MethodologyChange::Create(new.into_iter().map(Arc::new).collect()),
                )?;
            }
            self.cover_prices(signer, &codes)
        })
    }

    /// Puts prices on the board, bringing back any that were retired.
    pub fn cover_prices(&self, signer: &Signer, codes: &[PriceCode]) -> Result<()> {
        self.at_once(|| {
            // Covering a price again would wipe out the sessions that it has missed.
            let mut uncovered = Vec::new();
            for code in codes {
                if !self.covers(code)? {
                    uncovered.push(code.clone());
                }
            }
            if uncovered.is_empty() {
                return self.actor(signer)?.as_editor("choose the desk's prices");
            }
            self.change_catalogue(signer, CatalogueChange::Cover(uncovered))
        })
    }

    pub(super) fn covers(&self, code: &PriceCode) -> Result<bool> {
        let held = self.methodologies()?;
        let is_taken_up = held.covered_since(code).is_some()
            || self.roster()?.owners(code).is_some()
            || self.first_session(code)?.is_some();
        Ok(is_taken_up && !held.is_retired(code))
    }

    /// Takes prices that were never submitted out of every list. They can be brought back.
    pub fn retire_prices(&self, signer: &Signer, codes: &[PriceCode]) -> Result<()> {
        self.at_once(|| {
            let held = self.methodologies()?;
            let staying: Vec<_> =
                held.all_on(self.now().date_naive()).filter(|rules| !codes.contains(&rules.code)).collect();
            for code in codes {
                self.check_never_submitted(code)?;
                let takes_it = |rules: &Methodology| {
                    inputs_of(rules).contains(&Name::from(code)) || rules.splits_to.as_ref() == Some(code)
                };
                if let Some(other) = staying.iter().find(|rules| takes_it(rules)).map(|rules| &rules.code) {
                    refuse!("The rules of {other} rest on {code}.", "Retire or change {other} first.");
                }
            }
            self.change_catalogue(signer, CatalogueChange::Retire(codes.to_vec()))
        })
    }

    /// Replaces the rules of a price that was never submitted. They may give it another code, while it has no data.
    pub fn amend_price(&self, signer: &Signer, code: &PriceCode, rules: Methodology) -> Result<()> {
        self.at_once(|| {
            self.check_never_submitted(code)?;
            rules.timetable(&*self.calendars()?).check_calendar()?;
            if rules.code != *code {
                let has_data = self.first_session(code)?.is_some() || self.latest(&code.into())?.is_some();
                require!(!has_data, "{code} has points or a past under that code.", "Keep the code.");
                self.retire_prices(signer, std::slice::from_ref(code))?;
                return self.create_prices(signer, vec![rules]);
            }
            self.change_catalogue(signer, CatalogueChange::Amend(Arc::new(rules)))
        })
    }

    /// A submission counts even if it was returned: a colleague has seen a price made by these rules.
    pub fn check_never_submitted(&self, code: &PriceCode) -> Result<()> {
        let dates: Vec<Text<_>> =
            self.values("SELECT date FROM session WHERE code = ?1 ORDER BY date", [Text(code)])?;
        for Text(date) in dates {
            require!(
                self.unpriced(&SessionId { code: code.clone(), date })?.rounds().next().is_none(),
                "{code} has been submitted, so one editor cannot change or retire it alone.",
                "Draft a new version, or discontinue it with notice."
            );
        }
        Ok(())
    }

    pub fn change_table(&self, signer: &Signer, change: TableChange) -> Result<()> {
        self.change_catalogue(signer, CatalogueChange::Table(change))
    }

    fn change_catalogue(&self, signer: &Signer, change: CatalogueChange) -> Result<()> {
        self.at_once(|| self.append(signer, Body::Methodologies(change)).map(drop))
    }
}
