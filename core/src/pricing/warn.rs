//! Step 7: what a reviewer should look at. A warning never blocks.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use rust_decimal::Decimal;

use super::calculate::Evidence;
use super::{Assessment, Basis, Inputs, Role, commentary, outliers, stale};
use crate::methodology::Calculation;

use crate::values::amount::{self, show_short};
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, PriceRange, words};

vocabulary! {
    pub enum WarningKind {
        SingleSource = "single-source", "One source dominates";
        DominantVolume = "dominant-volume", "One firm dominates the volume";
        NoDeals = "no-deals", "No deal sets the price";
        Crossed = "crossed", "Crossed market";
        UnregisteredSource = "unregistered-source", "Unregistered source";
        UnlistedWarehouse = "unlisted-warehouse", "Unlisted warehouse";
        RolledGrade = "rolled-grade", "A rolled grade sets an end";
        UnverifiedDeal = "unverified-deal", "An unverified deal sets an end";
        WideQuote = "wide-quote", "A very wide quote sets an end";
        SinglePoint = "single-point", "The blend rests on one point";
        UnmatchedEnd = "unmatched-end", "An end matches no point";
        HeadlineWidened = "headline-widened", "The headline was widened";
        UnusualMove = "unusual-move", "Unusual move";
        UnusualWidth = "unusual-width", "Unusual width";
        SignChange = "sign-change", "The sign has changed";
        Commentary = "commentary", "The commentary contradicts the price";
        ReviewOverdue = "review-overdue", "The methodology is past its review date";
        CalendarEnded = "calendar-ended", "The calendar has run out";
        StaleReference = "stale-reference", "A reference or a rate is out of date";
        BeyondQuotes = "beyond-quotes", "The price is beyond the best firm quote";
        Indiscreet = "indiscreet", "A confidential point may be given away";
    }
}

/// Its text may name a source, so it stays on the desk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub kind: WarningKind,
    pub text: String,
}

pub(super) fn warn(inputs: Inputs<'_>, assessment: &mut Assessment) {
    use WarningKind::*;
    let retained = Evidence::retained(inputs, &assessment.points);
    let setting = retained.only(|item| assessment.points[item.index].role == Role::Sets);
    let ends = Ends::of(inputs, assessment);
    let check =
        Check { inputs, assessment, at_an_end: ends.set_by(inputs, &setting), ends, retained, setting };
    let review_due = inputs.methodology.review_due();
    let date = inputs.context.date;
    let found = [
        (UnusualMove, check.unusual_move()),
        (SignChange, check.sign_change()),
        (UnusualWidth, check.unusual_width()),
        (UnmatchedEnd, check.displaced_grade().or_else(|| check.unmatched_end())),
        (HeadlineWidened, check.headline_widened()),
        (Commentary, commentary::contradiction(inputs, assessment)),
        (Indiscreet, inputs.indiscretion(assessment)),
        (BeyondQuotes, check.beyond_quotes()),
        (StaleReference, stale::find(inputs, assessment.unit, &check.retained)),
        (SingleSource, check.single_source()),
        (DominantVolume, check.dominant_volume()),
        (NoDeals, check.no_deals()),
        (Crossed, check.crossed()),
        (RolledGrade, check.rolled_grade()),
        (UnverifiedDeal, check.unverified_deal()),
        (WideQuote, check.wide_quote()),
        (UnregisteredSource, check.unregistered()),
        (UnlistedWarehouse, check.unlisted_warehouse()),
        (
            ReviewOverdue,
            (date > review_due)
                .then(|| format!("The methodology was due for review by {}.", words::date(review_due))),
        ),
        (CalendarEnded, inputs.context.beyond_calendar.clone()),
    ];
    assessment
        .warnings
        .extend(found.into_iter().filter_map(|(kind, text)| Some(Warning { kind, text: text? })));
}

struct Check<'a> {
    inputs: Inputs<'a>,
    assessment: &'a Assessment,
    retained: Evidence<'a>,
    /// The points that set the suggestion.
    setting: Evidence<'a>,
    ends: Ends,
    /// Those of them that stand at an end of a range.
    at_an_end: Evidence<'a>,
}

/// The ends of the price, each with the levels near enough to round to it.
struct Ends {
    ends: Vec<(Decimal, PriceRange)>,
    places: u32,
}

impl Ends {
    fn of(inputs: Inputs<'_>, assessment: &Assessment) -> Self {
        let places = inputs.methodology.places;
        let step = Decimal::new(1, places);
        let ends = assessment.price.range().into_iter().flat_map(|range| [range.low(), range.high()]);
        Self { ends: ends.map(|end| (end, PriceRange::new(end - step, end + step))).collect(), places }
    }

    fn include(&self, level: Decimal) -> bool {
        // Rounding every point of a large session would be slow, and most are nowhere near.
        self.ends.iter().any(|(end, near)| near.contains(level) && amount::round(level, self.places) == *end)
    }

    fn touch(&self, value: PriceRange) -> bool {
        self.include(value.low()) || (!value.is_single() && self.include(value.high()))
    }

    fn set_by<'a>(&self, inputs: Inputs<'_>, setting: &Evidence<'a>) -> Evidence<'a> {
        let by_range = !inputs.methodology.calculation.is_single_number();
        setting.only(|item| {
            by_range
                && self.touch(if item.kind.is_quote() { PriceRange::at(item.level()) } else { item.value })
        })
    }
}

#[derive(Default)]
struct Shares<'a>(HashMap<&'a Name, Decimal>);

impl<'a> Shares<'a> {
    fn add(&mut self, name: &'a Name, share: Decimal) {
        *self.0.entry(name).or_default() += share;
    }

    /// The first in the alphabet on a tie.
    fn largest(self) -> Option<(&'a Name, Decimal)> {
        self.0.into_iter().max_by_key(|&(name, total)| (total, std::cmp::Reverse(name)))
    }
}

impl Check<'_> {
    fn single_source(&self) -> Option<String> {
        let mut shares = Shares::default();
        for name in self.retained.iter().flat_map(|item| &item.point.source) {
            shares.add(name, Decimal::ONE);
        }
        let all = self.retained.len();
        let mut large: Vec<_> =
            shares.0.into_iter().filter(|(_, given)| given * Decimal::TWO >= all.into()).collect();
        large.sort();
        let points = words::count(all, "retained point");
        match large[..] {
            [] => None,
            [(name, _)] if all == 1 => Some(format!("{name} gave the only retained point.")),
            [(name, given)] => Some(format!("{name} gave {given} of the {points}.")),
            [(one, _), (other, _), ..] => {
                Some(format!("Only two sources, {one} and {other}, gave the {points}: half each."))
            }
        }
    }

    fn dominant_volume(&self) -> Option<String> {
        let deals = Some(self.retained.deals()).filter(|deals| deals.len() >= 3)?;
        let total = self.assessment.deals.volume;
        let mut shares: [Shares<'_>; 3] = Default::default();
        for (point, volume) in deals.iter().filter_map(|item| Some((item.point, item.volume?))) {
            for (shares, name) in shares.iter_mut().zip([&point.source, &point.buyer, &point.seller]) {
                if let Some(name) = name {
                    shares.add(name, volume);
                }
            }
        }
        ["source", "buyer", "seller"].into_iter().zip(shares).find_map(|(role, shares)| {
            let (name, volume) = shares.largest()?;
            (volume * Decimal::TWO > total).then(|| {
                format!("{name} is the {role} of {}% of the deals' volume.", amount::percent(volume, total))
            })
        })
    }

    fn no_deals(&self) -> Option<String> {
        let methodology = self.inputs.methodology;
        let by_deals = !matches!(methodology.calculation, Calculation::Formula(_) | Calculation::Posted);
        if !by_deals || self.setting.iter().any(|item| item.is_deal()) {
            return None;
        }
        let deals = self.retained.deals();
        let why = match &methodology.calculation {
            _ if deals.is_empty() => return Some("No deal sets the price.".into()),
            _ if deals.at_least(methodology.rank.floor).is_empty() => {
                format!("the price needs {} confidence", words::lower(methodology.rank.floor))
            }
            Calculation::Ends(_) => "each end needs a verified deal or a quote".into(),
            Calculation::Blend(_) => "only platform and bilateral deals are executed deals".into(),
            _ => "not enough verified contracts agree".into(),
        };
        Some(format!(
            "No deal sets the price. {} went unused: {why}.",
            words::count(deals.len(), "retained deal")
        ))
    }

    fn crossed(&self) -> Option<String> {
        // A blend averages a month of quotes, which need not have stood together.
        if self.inputs.methodology.calculation.is_single_number() {
            return None;
        }
        let (bid, offer) = (self.setting.best_bid()?.level(), self.setting.best_offer()?.level());
        let already_said =
            self.assessment.warnings.iter().any(|warning| warning.kind == WarningKind::Crossed);
        (bid > offer && !already_said).then(|| {
            format!("The best bid, {}, is above the best offer, {}.", show_short(bid), show_short(offer))
        })
    }

    fn rolled_grade(&self) -> Option<String> {
        let price = &self.assessment.price;
        price.headline.filter(|figure| figure.basis != Basis::Rolled)?;
        let (grade, _) = price
            .grades
            .iter()
            .find(|(_, figure)| figure.basis == Basis::Rolled && self.ends.touch(figure.range))?;
        Some(format!("{grade} is rolled from the previous session, and sets an end of the headline."))
    }

    fn unverified_deal(&self) -> Option<String> {
        let deals = self.at_an_end.deals();
        let vouched: HashSet<_> = deals.iter().filter(|deal| deal.verified).map(|deal| deal.value).collect();
        let deal = deals.iter().find(|item| !vouched.contains(&item.value))?;
        Some(format!("The {} sets an end and is not verified.", deal.point.title()))
    }

    fn wide_quote(&self) -> Option<String> {
        let range = self.assessment.suggestion.range()?;
        let most = outliers::distance(self.inputs, range.midpoint())
            .saturating_mul(self.inputs.methodology.warn.wide_quote);
        let quote = self.at_an_end.iter().find(|item| {
            let from_the_middle = item.kind.is_quote() && (item.level() - range.midpoint()).abs() > most;
            !item.is_deal() && (item.value.width() > most || from_the_middle)
        })?;
        Some(format!("The {} is very wide and sets an end.", quote.point.title()))
    }

    fn unregistered(&self) -> Option<String> {
        self.inputs.context.register.as_ref()?;
        let strangers =
            self.retained.iter().filter(|item| self.assessment.points[item.index].standing.is_none());
        let unknown = few(strangers.filter_map(|item| item.point.source.as_ref()))?;
        Some(format!("Not in the source register: {unknown}."))
    }

    fn unlisted_warehouse(&self) -> Option<String> {
        let listed =
            Some(&self.inputs.methodology.governance.warehouses).filter(|listed| !listed.is_empty())?;
        let places = self.retained.iter().filter_map(|item| item.point.location.as_ref());
        Some(format!("Not a listed warehouse: {}.", few(places.filter(|place| !listed.contains(place)))?))
    }

    /// Another grade's point may match the end that it has been given.
    fn displaced_grade(&self) -> Option<String> {
        let set = self.inputs.judgements.price.as_ref()?;
        let rules = self.inputs.methodology;
        set.grades.iter().find_map(|(grade, &range)| {
            let own = self.assessment.suggestion.grade(grade).filter(|own| own.basis == Basis::Deals)?.range;
            let [range_shown, own_shown] = [range, own].map(|range| rules.show(range));
            (!own.overlaps(range))
                .then(|| format!("{grade} is set at {range_shown}, clear of its deals at {own_shown}."))
        })
    }

    fn unmatched_end(&self) -> Option<String> {
        let set = self.inputs.judgements.price.as_ref()?;
        let places = self.inputs.methodology.places;
        let matched = |end: &Decimal| {
            let mut values = self.retained.iter().map(|item| item.value.rounded(places));
            values.any(|value| value.low() == *end || value.high() == *end)
        };
        let ends: BTreeSet<_> = set.ranges().flat_map(|range| [range.low(), range.high()]).collect();
        let unmatched: Vec<_> = ends.into_iter().filter(|end| !matched(end)).map(show_short).collect();
        (!unmatched.is_empty()).then(|| format!("No retained point is at {}.", unmatched.join(" or ")))
    }

    fn beyond_quotes(&self) -> Option<String> {
        let methodology = self.inputs.methodology;
        let is_bound_by_quotes = matches!(methodology.calculation, Calculation::Liquidity(_));
        self.inputs.judgements.price.as_ref().filter(|_| is_bound_by_quotes)?;
        let range = self.assessment.price.range()?;
        let firm = self.retained.only(|item| item.point.is_firm());
        let bid = firm.best_bid().map(|bid| bid.level()).filter(|&bid| range.low() < bid);
        let offer = firm.best_offer().map(|offer| offer.level()).filter(|&offer| range.high() > offer);
        bid.map(|bid| format!("The typed price goes under the best firm bid, {}.", show_short(bid))).or_else(
            || {
                offer.map(|offer| {
                    format!("The typed price goes over the best firm offer, {}.", show_short(offer))
                })
            },
        )
    }

    fn headline_widened(&self) -> Option<String> {
        let typed = self.inputs.judgements.price.as_ref()?.headline?;
        let range = self.assessment.price.range()?;
        (typed != range).then(|| format!("The typed headline, {typed}, was widened to cover its grades."))
    }

    /// The price, and each figure it can be held against.
    fn yardsticks(&self) -> impl Iterator<Item = (PriceRange, PriceRange, &'static str)> {
        let suggested = self.assessment.suggestion.range().filter(|_| self.inputs.judgements.price.is_some());
        let price = self.assessment.price.range();
        [(self.inputs.previous(), "previous"), (suggested, "suggested")]
            .into_iter()
            .filter_map(move |(other, name)| Some((price?, other?, name)))
    }

    fn unusual_move(&self) -> Option<String> {
        let methodology = self.inputs.methodology;
        let usual = self.inputs.context.usual.map_or(Decimal::ZERO, |usual| usual.step);
        self.yardsticks().find_map(|(price, other, name)| {
            let moved = (price.low() - other.low()).abs().max((price.high() - other.high()).abs());
            let far_from_usual = usual.saturating_mul(methodology.warn.times_usual);
            let most = outliers::distance(self.inputs, other.midpoint()).max(far_from_usual);
            (moved > most).then(|| {
                let moved = show_short(moved);
                let other = methodology.show(other);
                format!(
                    "An end is {moved} from the {name} {other}, far more than \
                         usual. Check for a slipped digit."
                )
            })
        })
    }

    fn sign_change(&self) -> Option<String> {
        self.yardsticks().find_map(|(price, other, name)| {
            let mirrors =
                |a: Decimal, b: Decimal| (a + b).abs().saturating_mul(Decimal::from(3)) < (a - b).abs();
            let flipped = mirrors(price.midpoint(), other.midpoint())
                || mirrors(price.low(), other.low())
                || mirrors(price.high(), other.high());
            flipped.then(|| {
                format!(
                    "The sign differs from the {name} {}. Check for a lost sign.",
                    self.inputs.methodology.show(other)
                )
            })
        })
    }

    fn unusual_width(&self) -> Option<String> {
        let width = self.assessment.price.range()?.width();
        let usual = self
            .inputs
            .context
            .usual
            .map(|usual| usual.width)
            .or(self.inputs.previous().map(PriceRange::width))?;
        (!usual.is_zero() && width > usual.saturating_mul(self.inputs.methodology.warn.times_usual)).then(
            || {
                let width = show_short(width);
                let usual = show_short(amount::round(usual, self.inputs.methodology.places));
                format!("The range is {width} wide, against a usual {usual}. Check for a slipped digit.")
            },
        )
    }
}

/// The first few distinct names, in words; `None` if there are none.
fn few<'a>(names: impl Iterator<Item = &'a Name>) -> Option<String> {
    const SHOWN: usize = 4;
    let names: BTreeSet<_> = names.collect();
    let rest = names.len().checked_sub(SHOWN).filter(|rest| *rest > 0).map(|rest| format!("{rest} more"));
    (!names.is_empty()).then(|| words::list(names.iter().take(SHOWN).map(ToString::to_string).chain(rest)))
}
