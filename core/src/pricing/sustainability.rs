//! The tests of a metal's brand, carbon and assurance.

use rust_decimal::Decimal;

use super::{Inputs, Reason};
use crate::methodology::{CarbonScope, Treatment};
use crate::point::{Answer, Kind, Passport, Point};

/// Whether one fact passes its test, by the point's own word and by its brand's entry in the register.
#[derive(Clone, Copy)]
struct Finding {
    claimed: Option<bool>,
    registered: Option<bool>,
}

impl Finding {
    fn of<T>(claimed: Option<T>, registered: Option<T>, passes: impl Fn(T) -> bool) -> Self {
        Self { claimed: claimed.map(&passes), registered: registered.map(&passes) }
    }

    fn passes(self) -> Option<bool> {
        self.claimed.or(self.registered)
    }

    fn is_contradicted(self) -> bool {
        self.claimed == Some(true) && self.registered == Some(false)
    }
}

pub(super) fn test(inputs: Inputs<'_>, point: &Point, reasons: &mut Vec<Reason>) {
    let rules = &inputs.methodology.screen;
    let brand = inputs.context.brand(point);
    let empty_fails = point.kind != Kind::Indication;
    let mut contradicted = false;
    let mut fails = |finding: Finding| {
        contradicted |= finding.is_contradicted();
        finding.passes().map_or(empty_fails, |passes| !passes)
    };
    if rules.listed_brands_only {
        let listed = brand.and_then(|brand| brand.lme_listed);
        let unlisted = fails(Finding::of(point.lme_listed, listed, |answer| answer == Answer::Yes));
        let passport = brand.and_then(|brand| brand.passport);
        let no_passport = fails(Finding::of(point.passport, passport, |by| by == Passport::Producer));
        reasons.extend((unlisted || no_passport).then_some(Reason::Brand));
    }
    if let Some(most) = rules.carbon_at_most {
        let carbon = Finding::of(point.carbon, registered_carbon(inputs, point), |carbon| carbon <= most);
        reasons.extend(match (carbon.passes(), rules.carbon_unknown) {
            (None, Treatment::Held) => point.kind.is_deal().then_some(Reason::CarbonUnknown),
            _ => fails(carbon).then_some(Reason::Carbon),
        });
    }
    if let Some(least) = rules.assurance_at_least {
        let registered = brand.and_then(|brand| brand.assurance_on(inputs.context.date));
        let assurance = Finding::of(point.assurance, registered, |assurance| assurance >= least);
        reasons.extend(fails(assurance).then_some(Reason::Assurance));
    }
    reasons.extend((contradicted && !inputs.is_version_1()).then_some(Reason::ContradictsRegister));
}

/// Its brand's figure, in the methodology's scope.
pub(super) fn registered_carbon(inputs: Inputs<'_>, point: &Point) -> Option<Decimal> {
    let brand = inputs.context.brand(point)?;
    match inputs.methodology.screen.carbon_scope {
        CarbonScope::Scope1And2 => brand.carbon_scope_1_2,
        CarbonScope::CradleToGate => brand.carbon_cradle_to_gate,
    }
}
