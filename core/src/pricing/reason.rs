//! Why a rule screens or holds a point, and how to say so.

use super::{Assessed, Status};
use super::{Inputs, duplicates, screen, sustainability};
use crate::methodology::{LongTerm, Screen, Treatment};
use crate::point::Point;
use crate::values::amount::show_short;
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, words};

vocabulary! {
    /// The labels name no firm or figure, so they can be published.
    pub enum Reason {
        Late = "late", "Received after the cut-off";
        BeforeWindow = "before-window", "Before the window";
        TooSmall = "too-small", "Under the minimum volume";
        Delivery = "delivery", "Delivery too late";
        Affiliate = "affiliate", "Between affiliates";
        SideTerms = "side-terms", "Side terms";
        Grade = "grade", "Another grade";
        Incomplete = "incomplete", "Incomplete";
        NoRate = "no-rate", "Cannot be converted";
        Duplicate = "duplicate", "Reported twice";
        Sleeve = "sleeve", "Sleeve";
        Spread = "spread", "Part of a spread";
        Probation = "probation", "Source on probation";
        Suspended = "suspended", "Source suspended";
        Unregistered = "unregistered", "Source not registered";
        LongTerm = "long-term", "Long-term deal";
        Location = "location", "Another location";
        EarlierDeal = "earlier-deal", "Earlier deal";
        Carbon = "carbon", "Carbon limit not met";
        CarbonUnknown = "carbon-unknown", "Carbon unknown";
        NoDifferential = "no-differential", "No low-carbon differential";
        NotFirm = "not-firm", "Not firm";
        CargoSize = "cargo-size", "Non-standard cargo size";
        Brand = "brand", "Brand not eligible";
        Assurance = "assurance", "Assurance not met";
        Unverified = "unverified", "Not verified";
        ContradictsRegister = "contradicts-register", "Contradicts the brand register";
        UnapprovedPlatform = "unapproved-platform", "Not from an approved platform";
        OtherHalfExcluded = "other-half-excluded", "The rest of the deal was excluded";
    }
}

impl Assessed {
    /// The first of its reasons that has kept it from counting.
    pub(crate) fn decisive_reason(&self, screen: &Screen) -> Option<Reason> {
        let treatment =
            if self.status == Status::Ineligible { Treatment::Ineligible } else { Treatment::Held };
        self.reasons.iter().copied().find(|reason| reason.treatment(screen) == treatment)
    }
}

impl Reason {
    pub(super) fn treatment(self, screen: &Screen) -> Treatment {
        use Reason::*;
        match self {
            Sleeve | Spread | Probation | Unregistered | EarlierDeal | CarbonUnknown | CargoSize
            | Unverified | ContradictsRegister | UnapprovedPlatform | OtherHalfExcluded => Treatment::Held,
            Delivery => screen.later_delivery,
            LongTerm if screen.long_term == self::LongTerm::Held => Treatment::Held,
            _ => Treatment::Ineligible,
        }
    }
}

impl Inputs<'_> {
    /// A reason with this point's own figures: "20 t is under the 25 t minimum".
    pub fn reason_in_words(self, reason: Reason, point: &Point) -> String {
        self.detail(reason, point).unwrap_or_else(|| reason.to_string())
    }

    fn detail(self, reason: Reason, point: &Point) -> Option<String> {
        let methodology = self.methodology;
        let rules = &self.methodology.screen;
        let clock = |instant| methodology.schedule.zone.local(instant).format("%-d %b %H:%M");
        Some(match reason {
            Reason::Late => {
                format!("Received after the {} cut-off", methodology.schedule.cut_off?.format("%H:%M"))
            }
            Reason::BeforeWindow => {
                format!("Before the window opened, {}", clock(self.context.window?.opens))
            }
            Reason::EarlierDeal => format!("Done {}, before the window", clock(point.time?)),
            Reason::TooSmall => {
                let measure = methodology.measure_of_bare_volume(None);
                format!(
                    "{} is under the {} {measure} minimum",
                    point.volume?,
                    show_short(rules.minimum_tonnes?)
                )
            }
            Reason::CargoSize => format!("{} is not a standard cargo", point.volume?),
            Reason::Delivery => {
                format!("Delivery after {}", rules.delivery_within?.after(self.context.date).format("%-d %B"))
            }
            Reason::Grade => format!("{} is not a grade of this price", point.grade.as_ref()?),
            Reason::Location if rules.base_location.is_none() => {
                format!("{} is outside this market", point.location.as_ref()?)
            }
            Reason::Location => format!("{}: needs a net-back", point.location.as_ref()?),
            Reason::Incomplete => {
                format!("Needs {}", words::list(screen::missing(self, point).map(words::lower)))
            }
            Reason::NoRate => words::upper(super::normalise::obstacle(self, point)?),
            Reason::Duplicate => match (point.trade_id.as_ref()?, duplicates::counted_before(self, point)) {
                (id, Some(session)) => format!("Trade {id} counted on {}", words::date(session)),
                (id, None) => format!("Trade {id} is counted once"),
            },
            Reason::ContradictsRegister => {
                format!("{} fails by the brand register, whatever this point says", point.brand.as_ref()?)
            }
            Reason::UnapprovedPlatform => format!("{} is not a registered platform", point.source.as_ref()?),
            Reason::OtherHalfExcluded => {
                let entry = self.entries.iter().find(|entry| std::ptr::eq(&*entry.point, point))?;
                let (price, ground) = self.context.excluded_halves.get(&entry.reference)?;
                format!("Excluded from {price}: {}", words::lower(ground))
            }
            Reason::Unregistered => {
                format!("{} is not in the register", point.source.as_ref().map(Name::as_str)?)
            }
            Reason::Carbon => match point.carbon.or_else(|| sustainability::registered_carbon(self, point)) {
                Some(carbon) => {
                    format!(
                        "{} tCO2e/t is over the limit of {}",
                        show_short(carbon),
                        show_short(rules.carbon_at_most?)
                    )
                }
                None => "No carbon figure".into(),
            },
            Reason::Brand => "Needs an LME-listed brand with a producer's passport".into(),
            _ => return None,
        })
    }
}
