//! Step 1: test every point, and give it all the reasons that apply.

use foldhash::HashMap;

use super::normalise::{self, Obstacle, Scale};
use super::tables::Tables;
use super::{
    Assessed, Inputs, Mark, Reason, Role, Significance, SourceFacts, Status, duplicates, place, rank,
    sustainability,
};
use crate::methodology::{Calculation, LongTerm, TableKind, Treatment};
use crate::point::{Answer, Channel, Confidence, Field, Flag, Kind, Point, Standing, Verdict};
use crate::values::{Name, Volume};

/// The register's sources, for a lookup at every point.
type Firms<'a> = HashMap<&'a Name, &'a SourceFacts>;

pub(super) fn screen(inputs: Inputs<'_>, scale: Scale) -> Vec<Assessed> {
    let firms: Firms<'_> = inputs.context.register.iter().flat_map(|register| &register.sources).collect();
    let mut points: Vec<_> =
        inputs.entries.iter().map(|entry| test(inputs, scale, &firms, &entry.point)).collect();
    duplicates::count_each_trade_once(inputs, &mut points);
    let excluded_halves = &inputs.context.excluded_halves;
    for (entry, point) in inputs.entries.iter().zip(&mut points) {
        if !excluded_halves.is_empty() && excluded_halves.contains_key(&entry.reference) {
            point.reasons.push(Reason::OtherHalfExcluded);
        }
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
        duplicates::mark_possible_duplicates(inputs, &mut points);
    }
    points
}

pub(super) fn is_ineligible(inputs: Inputs<'_>, point: &Assessed) -> bool {
    point.reasons.iter().any(|reason| reason.treatment(&inputs.methodology.screen) == Treatment::Ineligible)
}

fn test(inputs: Inputs<'_>, scale: Scale, firms: &Firms<'_>, point: &Point) -> Assessed {
    let methodology = inputs.methodology;
    let context = inputs.context;
    let rules = &methodology.screen;
    let mut normalised = false;
    let value = normalise::normalise(inputs, scale.unit, point, |_| normalised = true);
    let lacks_rate = !matches!(value, Ok(_) | Err(Obstacle::NoDifferential));
    let volume = point.volume.and_then(|volume| volume.counted_in(scale.measure, methodology.equivalents()));
    let no_differential = methodology.differential && point.low_carbon.is_none();
    let flagged = |flag| point.flags.contains(&flag);
    let standing = point.source.as_ref().and_then(|name| firms.get(name)).map(|facts| facts.standing);
    let has_freight = Tables::of(inputs).by_place(TableKind::Freight, inputs, point).is_some();
    let is_contract_price = methodology.calculation.is_contract();

    let mut reasons = Vec::new();
    test_timing(inputs, point, &mut reasons);
    let tests = [
        (Reason::TooSmall, volume.zip(rules.minimum_tonnes).is_some_and(|(volume, least)| volume < least)),
        (Reason::Delivery, delivers_too_late(inputs, point)),
        (Reason::Affiliate, flagged(Flag::Affiliate) || are_affiliates(inputs, firms, point)),
        (Reason::SideTerms, flagged(Flag::SideTerms)),
        (Reason::Grade, is_another_grade(inputs, point)),
        (Reason::Incomplete, missing(inputs, point).next().is_some()),
        (Reason::NoRate, lacks_rate || (point.volume.is_some() && volume.is_none())),
        (Reason::NoDifferential, no_differential),
        (Reason::Location, place::is_off_location(inputs, point, has_freight)),
        (Reason::Duplicate, duplicates::counted_before(inputs, point).is_some()),
        (Reason::NotFirm, rules.firm_quotes_only && point.kind.is_quote() && !point.is_firm()),
        (Reason::Suspended, standing == Some(Standing::Suspended)),
        (Reason::LongTerm, rules.long_term != LongTerm::Counts && !is_contract_price && point.is_long_term()),
        (Reason::Sleeve, flagged(Flag::Sleeve)),
        (Reason::Spread, flagged(Flag::Spread)),
        (Reason::Probation, standing == Some(Standing::Probation)),
        (
            Reason::Unregistered,
            context.register.as_ref().is_some_and(|register| register.in_force)
                && point.source.is_some()
                && standing.is_none(),
        ),
        (Reason::CargoSize, point.volume.is_some_and(|volume| is_odd_cargo(inputs, volume))),
        (Reason::Unverified, is_executed(inputs, point) && point.verified == Some(Answer::No)),
        (Reason::UnapprovedPlatform, is_from_unapproved_platform(inputs, point)),
    ];
    reasons.extend(tests.into_iter().filter_map(|(reason, applies)| applies.then_some(reason)));
    sustainability::test(inputs, point, &mut reasons);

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
    let rules = &inputs.methodology.screen;
    let done = point.time.unwrap_or(received);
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
    let methodology = inputs.methodology;
    let grades = &inputs.methodology.grades;
    let Some(grade) = point.grade.as_ref().filter(|grade| !grades.is_empty() && !grades.contains(grade))
    else {
        return false;
    };
    // A differential lists products, and a deal in one of them often gives its alloy too, or instead.
    let names_a_product = || grades.iter().any(|product| grade.folded().contains(&product.folded()));
    inputs.is_version_1() || !methodology.differential || !(is_alloy(grade) || names_a_product())
}

/// An aluminium alloy's designation: 6063, AA6060, EN AW-6082, A356.2, AlSi7Mg. P1020 is unalloyed.
fn is_alloy(grade: &Name) -> bool {
    let designation = grade.folded().replace([' ', '-'], "");
    let (prefix, number) =
        designation.split_at(designation.find(|letter: char| letter.is_ascii_digit()).unwrap_or(0));
    let digits = number.bytes().take_while(u8::is_ascii_digit).count();
    match prefix {
        "" | "a" | "aa" | "aw" | "ac" | "enaw" | "enac" | "alloy" => digits >= 3,
        _ => ["alsi", "almg", "alcu", "alzn", "almn"].iter().any(|start| prefix.starts_with(start)),
    }
}

fn are_affiliates(inputs: Inputs<'_>, firms: &Firms<'_>, point: &Point) -> bool {
    let (Some(buyer), Some(seller)) = (&point.buyer, &point.seller) else { return false };
    let lists = |one, other| firms.get(one).is_some_and(|firm| firm.affiliates.contains(other));
    let links = |firm| inputs.context.register.as_ref()?.links.get(firm);
    let share_a_third = links(buyer).zip(links(seller)).is_some_and(|(one, other)| !one.is_disjoint(other));
    lists(buyer, seller) || lists(seller, buyer) || share_a_third
}

fn is_from_unapproved_platform(inputs: Inputs<'_>, point: &Point) -> bool {
    let Some(register) = &inputs.context.register else { return false };
    point.channel == Some(Channel::Platform)
        && matches!(inputs.methodology.calculation, Calculation::Blend(_))
        && !register.platforms.is_empty()
        && !point.source.as_ref().is_some_and(|source| register.platforms.contains(source))
}

fn is_odd_cargo(inputs: Inputs<'_>, volume: Volume) -> bool {
    let sizes = &inputs.methodology.screen.cargo_sizes;
    let fits = |size: &Volume| {
        volume
            .counted_in(size.unit, inputs.methodology.equivalents())
            .is_some_and(|amount| size.amount.contains(amount))
    };
    !sizes.is_empty() && !sizes.iter().any(fits)
}
