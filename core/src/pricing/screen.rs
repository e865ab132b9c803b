//! Step 1: test every point, and give it all the reasons that apply.

use foldhash::{HashMap, HashMapExt};

use rust_decimal::Decimal;

use super::normalise::{self, Obstacle, Scale};
use super::{Assessed, Inputs, Mark, Reason, Role, Significance, SourceFacts, Status, rank};
use crate::methodology::{Calculation, CarbonScope, LongTerm, Treatment};
use crate::point::{Answer, Channel, Confidence, Field, Flag, Kind, Passport, Point, Standing, Verdict};
use crate::values::{Name, Volume};

/// The register's sources, for a lookup at every point.
type Firms<'a> = HashMap<&'a Name, &'a SourceFacts>;

pub(super) fn screen(inputs: Inputs<'_>, scale: Scale) -> Vec<Assessed> {
    let firms: Firms<'_> = inputs.context.register.iter().flat_map(|register| &register.sources).collect();
    let mut points: Vec<_> =
        inputs.entries.iter().map(|entry| test(inputs, scale, &firms, &entry.point)).collect();
    count_each_trade_once(inputs, &mut points);
    for (entry, point) in inputs.entries.iter().zip(&mut points) {
        point.status = match &entry.decision {
            _ if is_ineligible(inputs, point) => Status::Ineligible,
            Some(decision) if decision.verdict == Verdict::Exclude => Status::Excluded,
            _ if point.reasons.is_empty() => Status::Retained,
            Some(decision) if decision.has_rationale() => Status::Retained,
            _ => Status::Held,
        };
        point.role = if point.status == Status::Retained { Role::Informs } else { Role::NotCounted };
        if inputs.context.window.zip(entry.entered).is_some_and(|(window, entered)| entered > window.cut_off)
        {
            point.marks.push(Mark::EnteredLate);
        }
    }
    if inputs.context.register.is_some() {
        mark_possible_duplicates(inputs, &mut points);
    }
    points
}

fn is_ineligible(inputs: Inputs<'_>, point: &Assessed) -> bool {
    point.reasons.iter().any(|reason| reason.treatment(&inputs.methodology.screen) == Treatment::Ineligible)
}

fn test(inputs: Inputs<'_>, scale: Scale, firms: &Firms<'_>, point: &Point) -> Assessed {
    let (methodology, context) = (inputs.methodology, inputs.context);
    let rules = &methodology.screen;
    let mut normalised = false;
    let value = normalise::normalise(inputs, scale.unit, point, |_| normalised = true);
    let lacks_rate = !matches!(value, Ok(_) | Err(Obstacle::NoDifferential));
    let volume = point.volume.and_then(|volume| volume.counted_in(scale.measure, methodology.density));
    let no_differential = methodology.differential && point.low_carbon.is_none();
    let flagged = |flag| point.flags.contains(&flag);
    let standing = point.source.as_ref().and_then(|name| firms.get(name)).map(|facts| facts.standing);
    let is_contract_price = methodology.calculation.is_contract();

    let mut reasons = Vec::new();
    test_timing(inputs, point, &mut reasons);
    let tests = [
        (Reason::TooSmall, volume.zip(rules.minimum_tonnes).is_some_and(|(volume, least)| volume < least)),
        (Reason::Delivery, delivers_too_late(inputs, point)),
        (Reason::Affiliate, flagged(Flag::Affiliate) || are_affiliates(firms, point)),
        (Reason::SideTerms, flagged(Flag::SideTerms)),
        (Reason::Grade, is_another_grade(inputs, point)),
        (Reason::Incomplete, missing(inputs, point).next().is_some()),
        (Reason::NoRate, lacks_rate || (point.volume.is_some() && volume.is_none())),
        (Reason::NoDifferential, no_differential),
        (Reason::Location, lacks_net_back(inputs, point)),
        (Reason::NotFirm, rules.firm_quotes_only && point.kind.is_quote() && !point.is_firm()),
        (Reason::Suspended, standing == Some(Standing::Suspended)),
        (Reason::LongTerm, rules.long_term != LongTerm::Counts && !is_contract_price && point.is_long_term()),
        (Reason::Sleeve, flagged(Flag::Sleeve)),
        (Reason::Spread, flagged(Flag::Spread)),
        (Reason::Probation, standing == Some(Standing::Probation)),
        (
            Reason::Unregistered,
            context.register.as_ref().is_some_and(|it| it.in_force)
                && point.source.is_some()
                && standing.is_none(),
        ),
        (Reason::CargoSize, point.volume.is_some_and(|volume| is_odd_cargo(inputs, volume))),
        (Reason::Unverified, is_executed(inputs, point) && point.verified == Some(Answer::No)),
    ];
    reasons.extend(tests.into_iter().filter_map(|(reason, applies)| applies.then_some(reason)));
    test_sustainability(inputs, point, &mut reasons);

    let by_channel =
        || point.channel.is_some_and(|channel| methodology.rank.verified_channels.contains(&channel));
    let assessed = Assessed {
        status: Status::Retained,
        reasons,
        marks: Vec::new(),
        value: value.ok(),
        volume,
        confidence: Confidence::Medium,
        significance: Significance::Deal,
        role: Role::Informs,
        verified: point.verified.map_or_else(by_channel, |answer| answer == Answer::Yes),
        kind: point.kind,
        grade: point.grade.clone(),
        has_trade_id: point.trade_id.is_some(),
        standing,
        normalised,
    };
    Assessed { confidence: rank::by_the_rules(inputs, point, &assessed), ..assessed }
}

fn test_timing(inputs: Inputs<'_>, point: &Point, reasons: &mut Vec<Reason>) {
    let (Some(window), Some(received), None) =
        (inputs.context.window, point.received_at(), point.carried_from)
    else {
        return;
    };
    let (rules, done) = (&inputs.methodology.screen, point.time.unwrap_or(received));
    if received > window.cut_off {
        reasons.push(Reason::Late);
    }
    if !window.opens_after(received.min(done)) {
        return;
    }
    let looks_back_from = window.look_back.filter(|_| window.holds(received));
    if rules.late_points_move_on {
        let still_standing =
            is_platform_quote(point) && point.until.is_some_and(|until| !window.opens_after(until));
        // The instant that opens the previous window belongs to the one before it.
        let moved_on = looks_back_from.is_some_and(|start| done > start);
        reasons.extend((!still_standing && !moved_on).then_some(Reason::BeforeWindow));
    } else if point.kind.is_deal() && looks_back_from.is_some_and(|start| done >= start) {
        reasons.push(Reason::EarlierDeal);
    } else {
        reasons.push(Reason::BeforeWindow);
    }
}

fn test_sustainability(inputs: Inputs<'_>, point: &Point, reasons: &mut Vec<Reason>) {
    let (rules, brand) = (&inputs.methodology.screen, inputs.context.brand(point));
    let empty_fails = point.kind != Kind::Indication;
    let fails = |passes: Option<bool>| passes.map_or(empty_fails, |passes| !passes);
    if rules.listed_brands_only {
        let listed = point.lme_listed.or_else(|| brand?.lme_listed).map(|it| it == Answer::Yes);
        let passport = point.passport.or_else(|| brand?.passport).map(|it| it == Passport::Producer);
        reasons.extend((fails(listed) || fails(passport)).then_some(Reason::Brand));
    }
    if let Some(most) = rules.carbon_at_most {
        reasons.extend(match (carbon(inputs, point), rules.carbon_unknown) {
            (None, Treatment::Held) => point.kind.is_deal().then_some(Reason::CarbonUnknown),
            (carbon, _) => fails(carbon.map(|carbon| carbon <= most)).then_some(Reason::Carbon),
        });
    }
    if let Some(least) = rules.assurance_at_least {
        let assurance = point.assurance.or_else(|| brand?.assurance_on(inputs.context.date));
        reasons.extend(fails(assurance.map(|it| it >= least)).then_some(Reason::Assurance));
    }
}

/// The point's own figure, or else its brand's in the methodology's scope.
pub(super) fn carbon(inputs: Inputs<'_>, point: &Point) -> Option<Decimal> {
    point.carbon.or_else(|| {
        let brand = inputs.context.brand(point)?;
        match inputs.methodology.screen.carbon_scope {
            CarbonScope::Scope1And2 => brand.carbon_scope_1_2,
            CarbonScope::CradleToGate => brand.carbon_cradle_to_gate,
        }
    })
}

/// The fields that the methodology or its calculation needs and the point leaves empty.
pub(super) fn missing<'a>(inputs: Inputs<'a>, point: &'a Point) -> impl Iterator<Item = Field> + 'a {
    let required = &inputs.methodology.screen.required;
    let for_calculation: &[Field] = match inputs.methodology.calculation {
        Calculation::Vwap if point.kind.is_deal() => &[Field::Volume],
        Calculation::Blend(_) if is_executed(inputs, point) => &[Field::Volume, Field::Buyer, Field::Seller],
        Calculation::Blend(_) if is_platform_quote(point) => &[Field::Volume],
        Calculation::Contract(_) if point.kind == Kind::Contract => &[Field::Buyer, Field::Seller],
        _ => &[],
    };
    let time = inputs.context.window.map(|_| Field::Time);
    let others = for_calculation.iter().copied().chain(time).filter(|field| !required.contains(field));
    required.iter().copied().chain(others).filter(|field| field.is_empty_in(point))
}

/// A blend's category 1.
pub(super) fn is_executed(inputs: Inputs<'_>, point: &Point) -> bool {
    matches!(inputs.methodology.calculation, Calculation::Blend(_))
        && point.kind.is_deal()
        && matches!(point.channel, Some(Channel::Platform | Channel::Bilateral))
}

/// A blend's category 2.
pub(super) fn is_platform_quote(point: &Point) -> bool {
    point.kind.is_quote() && point.channel == Some(Channel::Platform)
}

fn delivers_too_late(inputs: Inputs<'_>, point: &Point) -> bool {
    let limit = point.delivery.zip(inputs.methodology.screen.delivery_within);
    limit.is_some_and(|(delivery, within)| delivery > within.after(inputs.context.date))
}

fn is_another_grade(inputs: Inputs<'_>, point: &Point) -> bool {
    let grades = &inputs.methodology.grades;
    !grades.is_empty() && point.grade.as_ref().is_some_and(|grade| !grades.contains(grade))
}

fn are_affiliates(firms: &Firms<'_>, point: &Point) -> bool {
    let (Some(buyer), Some(seller)) = (&point.buyer, &point.seller) else { return false };
    let lists = |one, other| firms.get(one).is_some_and(|it| it.affiliates.contains(other));
    lists(buyer, seller) || lists(seller, buyer)
}

fn lacks_net_back(inputs: Inputs<'_>, point: &Point) -> bool {
    let methodology = inputs.methodology;
    let (Some(base), Some(place)) = (&methodology.screen.base_location, &point.location) else {
        return false;
    };
    place != base && point.adjustment.is_none() && !methodology.normalise.freight.contains_key(place)
}

fn is_odd_cargo(inputs: Inputs<'_>, volume: Volume) -> bool {
    let sizes = &inputs.methodology.screen.cargo_sizes;
    let fits = |size: &Volume| {
        volume.counted_in(size.unit, inputs.methodology.density).is_some_and(|it| size.amount.contains(it))
    };
    !sizes.is_empty() && !sizes.iter().any(fits)
}

/// Of the eligible copies of a trade, the platform's counts, then the earliest received, then the first row.
fn count_each_trade_once(inputs: Inputs<'_>, points: &mut [Assessed]) {
    let precedence = |index: usize| {
        let point = &inputs.entries[index].point;
        (point.channel != Some(Channel::Platform), point.received_at().is_none(), point.received_at(), index)
    };
    let mut counted: HashMap<&Name, usize> = HashMap::new();
    for (index, entry) in inputs.entries.iter().enumerate() {
        let counts = points[index].has_trade_id && !is_ineligible(inputs, &points[index]);
        let Some(id) = counts.then(|| entry.point.trade_id.as_ref()).flatten() else { continue };
        let best = counted.entry(id).or_insert(index);
        if *best != index {
            let copy =
                if precedence(index) < precedence(*best) { std::mem::replace(best, index) } else { index };
            points[copy].reasons.push(Reason::Duplicate);
        }
    }
}

fn mark_possible_duplicates(inputs: Inputs<'_>, points: &mut [Assessed]) {
    let mut first_seen = HashMap::with_capacity(points.iter().filter(|point| point.kind.is_deal()).count());
    for (index, entry) in inputs.entries.iter().enumerate() {
        let point = &*entry.point;
        if !points[index].kind.is_deal() || points[index].status == Status::Ineligible {
            continue;
        }
        // Where no party is named, the source is the only one known.
        let source = point.source.as_ref().filter(|_| point.buyer.is_none() && point.seller.is_none());
        let day = point.time.map(|time| inputs.methodology.schedule.zone.local(time).date());
        let likeness = (&point.buyer, &point.seller, source, &point.price, points[index].volume, day);
        let first = *first_seen.entry(likeness).or_insert(index);
        for alike in [first, index].into_iter().filter(|_| first != index) {
            if !points[alike].marks.contains(&Mark::PossibleDuplicate) {
                points[alike].marks.push(Mark::PossibleDuplicate);
            }
        }
    }
}
