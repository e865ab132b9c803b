//! Which of the shipped families of prices a desk covers, and how far its setting up has come.

use crate::Result;
use crate::desk::Desk;
use crate::keys::Signer;
use crate::methodology::{self, TwoPeople};
use crate::values::PriceCode;

/// The shipped prices that follow one published methodology.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Family {
    pub name: String,
    pub codes: Vec<PriceCode>,
    /// One of its prices is on the board.
    pub is_covered: bool,
    /// None of its prices has been submitted.
    pub can_be_left_out: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Readiness {
    /// Those on the board.
    pub prices: usize,
    pub prices_with_a_past: usize,
    pub people: usize,
    /// Two, if the rules of all its prices allow that, and else three.
    pub people_needed: usize,
    pub sources: usize,
}

impl Readiness {
    pub fn is_complete(self) -> bool {
        self.prices_with_a_past > 0 && self.people >= self.people_needed && self.sources > 0
    }
}

impl Desk {
    pub fn families(&self) -> Result<Vec<Family>> {
        let held = self.methodologies()?;
        let shipped = methodology::shipped()?;
        let mut families = Vec::new();
        for prices in shipped.chunk_by(|one, other| one.family == other.family) {
            let mut family = Family {
                name: prices[0].family.clone(),
                codes: Vec::new(),
                is_covered: false,
                can_be_left_out: true,
            };
            for code in prices.iter().map(|rules| &rules.code) {
                // A desk's own price may have taken the code of one that it left out.
                if held.versions(code).last().is_some_and(|version| version.methodology.family == family.name)
                {
                    family.codes.push(code.clone());
                    family.is_covered |= self.covers(code)?;
                    family.can_be_left_out &= self.check_never_submitted(code).is_ok();
                }
            }
            families.push(family);
        }
        Ok(families)
    }

    /// Puts the families that are named on the board, and takes the others out of every list.
    pub fn choose_families(&self, signer: &Signer, chosen: &[String]) -> Result<()> {
        self.at_once(|| {
            let held = self.methodologies()?;
            let mut taken = Vec::new();
            let mut left = Vec::new();
            for family in self.families()? {
                match chosen.contains(&family.name) {
                    true if family.is_covered => {}
                    true => taken.extend(family.codes),
                    false => left.extend(family.codes.into_iter().filter(|code| !held.is_retired(code))),
                }
            }
            if !taken.is_empty() {
                self.cover_prices(signer, &taken)?;
            }
            if left.is_empty() { Ok(()) } else { self.retire_prices(signer, &left) }
        })
    }

    pub fn readiness(&self) -> Result<Readiness> {
        let held = self.methodologies()?;
        let mut covered = Vec::new();
        let mut prices_with_a_past = 0;
        for rules in held.all_on(self.now().date_naive()) {
            if self.covers(&rules.code)? {
                covered.push(rules.particulars.two_people);
                prices_with_a_past += usize::from(self.latest(&(&rules.code).into())?.is_some());
            }
        }
        let takes_three = covered.is_empty() || covered.contains(&TwoPeople::Never);
        Ok(Readiness {
            prices: covered.len(),
            prices_with_a_past,
            people: self.people()?.working().count(),
            people_needed: if takes_three { 3 } else { 2 },
            sources: self.sources()?.firms.len(),
        })
    }
}
