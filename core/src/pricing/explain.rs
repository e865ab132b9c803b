//! Step 8: the published text, generated from the same decisions as the number. It names nobody, and gives
//! reasons from the pick lists only.

use std::collections::BTreeMap;

use super::calculate::Evidence;
use super::{Assessment, Basis, Change, Inputs, Reason, Role, Status};
use crate::methodology::{Calculation, Treatment};
use crate::point::Verdict;
use crate::values::amount::{self, show_short};
use crate::values::{PriceRange, words};

impl Inputs<'_> {
    pub fn explain(self, assessment: &Assessment) -> String {
        let text = Text { inputs: self, assessment, retained: Evidence::retained(self, &assessment.points) };
        let paragraphs = [text.price(), text.evidence(), text.judgements()];
        let filled = paragraphs.into_iter().filter(|sentences| !sentences.is_empty());
        filled.map(|sentences| sentences.join(" ")).collect::<Vec<_>>().join("\n\n")
    }
}

struct Text<'a> {
    inputs: Inputs<'a>,
    assessment: &'a Assessment,
    retained: Evidence<'a>,
}

impl Text<'_> {
    fn price(&self) -> Vec<String> {
        let (methodology, price) = (self.inputs.methodology, &self.assessment.price);
        let Some(range) = price.range() else { return vec!["There is nothing to base a price on.".into()] };
        let unit = self.assessment.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        let mid = if range.is_single() {
            String::new()
        } else {
            format!(" (mid {})", amount::show(methodology.mid(range)))
        };
        let (name, date) = (&methodology.name, words::date(self.inputs.context.date));
        let mut said =
            vec![format!("{name} was assessed at {}{unit}{mid} for {date}.", methodology.show(range))];
        let [low, high] = Change::ends(self.assessment.change);
        said.extend(self.assessment.change.map(|change| match change {
            _ if change.low.is_zero() && change.high.is_zero() => "It is unchanged.".into(),
            _ if change.low == change.high => format!("The change is {low}."),
            _ if change.low.is_zero() => {
                format!("The low end is unchanged, and the high end moves by {high}.")
            }
            _ if change.high.is_zero() => {
                format!("The low end moves by {low}, and the high end is unchanged.")
            }
            _ => format!("The change is {low} at the low end and {high} at the high end."),
        }));
        let grades = price.grades.iter().map(|(grade, it)| {
            format!("{grade} {} (from {})", methodology.show(it.range), words::lower(it.basis))
        });
        said.extend((!price.grades.is_empty()).then(|| format!("By grade: {}.", words::list(grades))));
        said.extend(self.method());
        said.extend(self.inputs.judgements.price.as_ref().map(|set| {
            let suggested =
                self.assessment.suggestion.range().map_or("no price".into(), |it| methodology.show(it));
            format!(
                "The method gave {suggested}; the price was set by judgement: {}.",
                words::lower(set.ground)
            )
        }));
        said
    }

    fn method(&self) -> Option<String> {
        let calculation = &self.inputs.methodology.calculation;
        let mut setting =
            self.retained.iter().filter(|it| self.assessment.points[it.index].role == Role::Sets);
        let working = || {
            let lines = self
                .assessment
                .working
                .iter()
                .filter(|line| line.label.starts_with("Category") || line.passed.is_some());
            lines
                .map(|line| format!("{}: {}", words::lower(&line.label), line.value))
                .collect::<Vec<_>>()
                .join("; ")
        };
        let basis = self.assessment.suggestion.headline?.basis;
        let how = match (basis, calculation) {
            (Basis::Deals | Basis::DealsAndQuotes | Basis::Quotes, Calculation::Ends(_)) => {
                "each end from its grade's verified deals, or else from its best quote".into()
            }
            (Basis::Deals, Calculation::SpotClose) => "the last deal".into(),
            (Basis::DealsAndQuotes, Calculation::SpotClose) => {
                "the last deal, moved to a better quote made since".into()
            }
            (Basis::Deals, _) => "the lowest to the highest deal".into(),
            (Basis::DealsAndQuotes, _) => "the few deals together with the best bid and offer".into(),
            (Basis::Quotes, _) => "the best bid and offer, as a fallback for want of deals".into(),
            (Basis::Heard | Basis::Indications, _) => {
                format!("{}, as a fallback for want of deals", words::lower(basis))
            }
            (Basis::Related, _) => "the move in a related price, as a fallback for want of evidence".into(),
            (Basis::Rolled, _) => "the previous price, carried over as a fallback".into(),
            (Basis::Vwap, _) => "the volume-weighted average of the deals".into(),
            (Basis::Category1, _) => format!("executed deals, which were sufficient ({})", working()),
            (Basis::Blend, _) => format!("a blend, as executed deals were insufficient ({})", working()),
            (Basis::Formula, _) => format!("its formula ({})", working()),
            (Basis::Contract | Basis::Posted | Basis::Judgement, _) => words::lower(basis),
        };
        let bound = matches!(
            (basis, calculation),
            (Basis::Related | Basis::Indications | Basis::Rolled, Calculation::Liquidity(_))
        ) && setting.any(|it| it.kind.is_quote());
        Some(format!(
            "The method takes {how}{}.",
            if bound { ", slid to respect the best firm quote" } else { "" }
        ))
    }

    fn evidence(&self) -> Vec<String> {
        if !self.inputs.methodology.calculation.takes_points() {
            return Vec::new();
        }
        let (deals, measure) = (self.retained.deals(), self.assessment.measure);
        let places = self.inputs.methodology.mid_places();
        let show = |value| amount::show(amount::round(value, places));
        let volumes = || deals.iter().filter_map(|it| it.volume);
        let mut said = vec![match deals.len() {
            0 => "No deal was retained.".into(),
            count if volumes().next().is_none() => format!("{} retained.", were(count, "deal")),
            count => {
                format!(
                    "{} retained, for {} {measure}.",
                    were(count, "deal"),
                    show_short(self.assessment.deals.volume)
                )
            }
        }];
        if let Some((span, mean)) = PriceRange::span(volumes().map(PriceRange::at))
            .zip(amount::mean(volumes()))
            .filter(|_| deals.len() > 1)
        {
            let (span, mean) = (span.rounded(4).trimmed(), show_short(amount::round(mean, 2)));
            said.push(format!("Volumes were {span} {measure}, with a mean of {mean} {measure}."));
        }
        if let Some((span, mean)) = deals.span().zip(deals.mean()) {
            let vwap = self
                .assessment
                .deals
                .vwap
                .map(|vwap| format!(" and a VWAP of {}", show(vwap)))
                .unwrap_or_default();
            said.push(format!("Prices were {}, with a mean of {}{vwap}.", span.rounded(places), show(mean)));
        }
        let all = self.retained.len();
        let shares = tally(self.retained.iter().map(|it| it.kind)).into_iter();
        let shares =
            shares.map(|(kind, count)| format!("{} {}%", words::lower(kind), amount::percent(count, all)));
        said.extend(
            (all > 0)
                .then(|| format!("Of {}: {}.", words::count(all, "retained input"), words::list(shares))),
        );
        said
    }

    fn judgements(&self) -> Vec<String> {
        let (inputs, methodology) = (self.inputs, self.inputs.methodology);
        let points = || inputs.entries.iter().zip(&self.assessment.points);
        let with_status = |status| points().filter(move |(_, point)| point.status == status);
        let first_reasons = |status, treatment| {
            let is_decisive = move |reason: &Reason| reason.treatment(&methodology.screen) == treatment;
            tally(with_status(status).filter_map(|(_, it)| it.reasons.iter().copied().find(is_decisive)))
        };
        let excluded =
            with_status(Status::Excluded).filter_map(|(entry, _)| Some(entry.decision.as_ref()?.ground));
        let kept = with_status(Status::Retained)
            .filter(|(_, point)| point.is_outlier() || !point.reasons.is_empty())
            .filter_map(|(entry, _)| entry.decision.as_ref().filter(|it| it.verdict == Verdict::Retain))
            .map(|decision| decision.ground);
        let normalised = with_status(Status::Retained).filter(|(_, point)| point.normalised);
        let steps = normalised.flat_map(|(entry, _)| inputs.steps_to(self.assessment.unit, &entry.point));
        let steps = tally(steps.map(|step| step.kind));
        let counted =
            |count: usize, what: &str| (count > 0).then(|| format!("{} {what}.", were(count, "point")));
        let sentences = [
            causes("screened out by the rules", first_reasons(Status::Ineligible, Treatment::Ineligible)),
            causes("held and not counted", first_reasons(Status::Held, Treatment::Held)),
            causes("excluded by judgement", tally(excluded)),
            causes("queried and retained", tally(kept)),
            (!steps.is_empty()).then(|| format!("Points were normalised for {}.", itemised(steps))),
            counted(
                points().filter(|(entry, _)| entry.confidence.is_some()).count(),
                "given another confidence level",
            ),
            counted(
                self.retained.iter().filter(|it| it.point.carried_from.is_some()).count(),
                "brought in from the previous session",
            ),
            inputs
                .judgements
                .outlier_percent
                .map(|share| format!("The outlier test was set at {}%.", show_short(share))),
            inputs.judgements.non_market.map(|by| {
                format!(
                    "A non-market adjustment of {} was made, and is left out of the change.",
                    amount::show_signed(by)
                )
            }),
        ];
        sentences.into_iter().flatten().collect()
    }
}

fn tally<T: Ord>(items: impl Iterator<Item = T>) -> BTreeMap<T, usize> {
    items.fold(BTreeMap::new(), |mut counts, item| {
        *counts.entry(item).or_default() += 1;
        counts
    })
}

/// "1 deal was", "4 deals were".
fn were(count: usize, noun: &str) -> String {
    format!("{} {}", words::count(count, noun), if count == 1 { "was" } else { "were" })
}

fn itemised(counts: BTreeMap<impl std::fmt::Display, usize>) -> String {
    let item =
        |(cause, count): (_, usize)| format!("{} ({})", words::lower(cause), amount::show(count.into()));
    words::list(counts.into_iter().map(item))
}

fn causes(what: &str, counts: BTreeMap<impl std::fmt::Display, usize>) -> Option<String> {
    let total: usize = counts.values().sum();
    (total > 0).then(|| format!("{} {what}: {}.", were(total, "point"), itemised(counts)))
}
