//! What the points came to, and what was decided about them.

use std::collections::BTreeMap;
use std::fmt::Display;

use rust_decimal::Decimal;

use crate::methodology::Disclosure;
use crate::point::{Ground, Verdict};
use crate::pricing::calculate::Evidence;
use crate::pricing::{Disclosed, Status, band};
use crate::values::amount::{self, show_short};
use crate::values::{PriceRange, words};

pub(super) fn totals(disclosed: &Disclosed<'_>) -> Vec<String> {
    let inputs = disclosed.inputs();
    if !inputs.methodology.calculation.takes_points() {
        return Vec::new();
    }
    let retained = Evidence::retained(inputs, &disclosed.assessment.points);
    let mut said = Vec::new();
    if disclosed.confidential > 0 {
        said.push(format!(
            "{} given under a data submitter agreement, and weighed like any other in reaching the price. \
             What follows covers the other points only.",
            were(disclosed.confidential, "point")
        ));
    }
    let deals = retained.deals();
    said.extend(volumes(disclosed, &deals));
    said.extend(prices(disclosed, &deals));
    if !retained.is_empty() {
        let kinds = tally(retained.iter().map(|item| item.kind));
        let shares = amount::shares(&Vec::from_iter(kinds.values().copied()));
        let shares = kinds.keys().zip(shares).map(|(kind, share)| format!("{} {share}%", words::lower(kind)));
        said.push(format!("Of {}: {}.", words::count(retained.len(), "retained input"), words::list(shares)));
    }
    said
}

fn is_banded(disclosed: &Disclosed<'_>) -> bool {
    disclosed.inputs().methodology.particulars.disclose == Disclosure::Banded
}

fn volumes(disclosed: &Disclosed<'_>, deals: &Evidence<'_>) -> Vec<String> {
    if deals.is_empty() {
        let other = if disclosed.confidential > 0 { "other " } else { "" };
        return vec![format!("No {other}deal was retained.")];
    }
    let retained = were(deals.len(), "deal");
    let measure = disclosed.assessment.measure;
    let volumes: Vec<_> = deals.iter().filter_map(|deal| deal.volume).collect();
    let span = PriceRange::span(volumes.iter().copied().map(PriceRange::at));
    let Some((span, mean)) = span.zip(amount::mean(volumes.iter().copied())) else {
        return vec![format!("{retained} retained.")];
    };
    let total =
        if is_banded(disclosed) { band(deals.volume()).to_string() } else { show_short(deals.volume()) };
    let mut said = vec![format!("{retained} retained, for {total} {measure}.")];
    let without = deals.len() - volumes.len();
    if without > 0 && !disclosed.inputs().is_version_1() {
        said.push(format!("{without} of them gave no volume."));
    }
    if is_banded(disclosed) {
        return said;
    }
    let span = span.rounded(4).trimmed();
    if !span.is_single() {
        let mean = show_short(amount::round(mean, 2));
        said.push(format!("Volumes were {span} {measure}, with a mean of {mean} {measure}."));
    } else if volumes.len() > 1 && volumes.len() == deals.len() {
        said.push(format!("Each was for {span} {measure}."));
    }
    said
}

fn prices(disclosed: &Disclosed<'_>, deals: &Evidence<'_>) -> Option<String> {
    let places = disclosed.inputs().methodology.mid_places();
    let show = |value: Decimal| amount::show(amount::round(value, places));
    let span = deals.span()?.rounded(places);
    Some(match deals.len() {
        1 => format!("Its price was {span}."),
        _ if span.is_single() => format!("All were at {span}."),
        _ => {
            // With the prices known, a VWAP gives the volumes away.
            let vwap = disclosed.assessment.deals.vwap.filter(|_| !is_banded(disclosed));
            let vwap = vwap.map(|vwap| format!(" and a VWAP of {}", show(vwap))).unwrap_or_default();
            format!("Prices were {span}, with a mean of {}{vwap}.", show(deals.mean()?))
        }
    })
}

pub(super) fn decisions(disclosed: &Disclosed<'_>) -> Vec<String> {
    let inputs = disclosed.inputs();
    let points = || inputs.entries.iter().zip(&disclosed.assessment.points);
    let with_status = |status| {
        points().filter(move |(entry, point)| {
            point.status == status && entry.excluded_on() != Some(Ground::Cancelled)
        })
    };
    let screen = &inputs.methodology.screen;
    let first_reasons =
        |status| tally(with_status(status).filter_map(|(_, point)| point.decisive_reason(screen)));
    let excluded = with_status(Status::Excluded).filter_map(|(entry, _)| entry.excluded_on());
    // Whether a point was an outlier turns on the confidential ones too, so with those the decision alone tells.
    let kept = with_status(Status::Retained)
        .filter(|(_, point)| disclosed.confidential > 0 || point.is_outlier() || !point.reasons.is_empty())
        .filter_map(|(entry, _)| entry.decision.as_ref())
        .filter(|decision| decision.verdict == Verdict::Retain && decision.has_rationale())
        .map(|decision| decision.ground);
    let normalised = with_status(Status::Retained).filter(|(_, point)| point.normalised);
    let steps = normalised.flat_map(|(entry, _)| inputs.steps_to(disclosed.assessment.unit, &entry.point));
    let steps = tally(steps.map(|step| step.kind));
    let counted = |count: usize, what: &str| (count > 0).then(|| format!("{} {what}.", were(count, "point")));
    let cancelled = points().filter(|(entry, _)| entry.excluded_on() == Some(Ground::Cancelled));
    let rated = points().filter(|(entry, _)| entry.confidence.is_some());
    let carried = with_status(Status::Retained).filter(|(entry, _)| entry.point.carried_from.is_some());
    let sentences = [
        causes("screened out by the rules", first_reasons(Status::Ineligible)),
        causes("held and not counted", first_reasons(Status::Held)),
        counted(cancelled.count(), "cancelled by the parties"),
        grounds("excluded", "excluded by judgement", tally(excluded)),
        grounds("queried and retained", "queried and retained", tally(kept)),
        (!steps.is_empty()).then(|| format!("Points were normalised for {}.", itemised(steps))),
        counted(rated.count(), "given another confidence level"),
        counted(carried.count(), "brought in from the previous session"),
    ];
    sentences.into_iter().flatten().collect()
}

fn tally<T: Ord>(items: impl Iterator<Item = T>) -> BTreeMap<T, usize> {
    let mut counts = BTreeMap::new();
    for item in items {
        *counts.entry(item).or_default() += 1;
    }
    counts
}

/// "1 deal was", "4 deals were".
fn were(count: usize, noun: &str) -> String {
    format!("{} {}", words::count(count, noun), if count == 1 { "was" } else { "were" })
}

fn itemised(counts: BTreeMap<impl Display, usize>) -> String {
    let item =
        |(cause, count): (_, usize)| format!("{} ({})", words::lower(cause), amount::show(count.into()));
    words::list(counts.into_iter().map(item))
}

fn causes(what: &str, counts: BTreeMap<impl Display, usize>) -> Option<String> {
    let total: usize = counts.values().sum();
    (total > 0).then(|| format!("{} {what}: {}.", were(total, "point"), itemised(counts)))
}

/// Where no listed reason was given, there is no list to follow.
fn grounds(deed: &str, before_a_list: &str, counts: BTreeMap<Ground, usize>) -> Option<String> {
    match counts.get(&Ground::Other) {
        Some(&count) if counts.len() == 1 => {
            Some(format!("{} {deed} by editorial judgement.", were(count, "point")))
        }
        _ => causes(before_a_list, counts),
    }
}
