//! What a reviewer has to check that no rule can.

use super::SessionView;
use crate::intake::Form;
use crate::methodology::Methodology;
use crate::point::Point;
use crate::pricing::{Mark, Status};
use crate::session::PointId;
use crate::values::{amount, words};

impl SessionView {
    /// Every place where the reporter, not a rule, decided something.
    pub fn judgements(&self) -> Vec<(String, Option<PointId>)> {
        let sheet = &self.session.sheet;
        let rules = &self.methodology;
        let assessment = &self.assessment;
        let overall = [
            sheet.judgements.price.as_ref().map(|set| {
                let [price, suggested] = [&assessment.price, &assessment.suggestion]
                    .map(|figure| figure.range().map_or("no price".into(), |range| rules.show(range)));
                format!(
                    "Price set to {price}, where the rules gave {suggested}: {}",
                    set.ground.with_note(&set.note)
                )
            }),
            sheet
                .judgements
                .outlier_percent
                .map(|share| format!("Outlier test set to {}%", amount::show_short(share))),
            sheet.judgements.change_not_applicable.then(|| "The change is shown as n/a".into()),
        ];
        let mut all: Vec<_> = overall.into_iter().flatten().map(|text| (text, None)).collect();
        for ((entry, provenance), assessed) in
            sheet.entries.iter().zip(&sheet.provenance).zip(&assessment.points)
        {
            let point = &entry.point;
            let judged = [
                entry.decision.as_ref().map(|decision| {
                    format!("{}{}", if assessed.is_outlier() { "outlier. " } else { "" }, decision)
                }),
                point.adjustment.map(|by| {
                    format!(
                        "adjusted by {} ({})",
                        amount::show_signed(by),
                        point.note.as_deref().unwrap_or("no reason given")
                    )
                }),
                entry
                    .confidence
                    .as_ref()
                    .map(|set| format!("{} confidence ({})", words::lower(set.level), set.reason)),
                provenance
                    .as_entered()
                    .filter(|was| **was != **point)
                    .map(|was| amendment(was, point, rules)),
                point.carried_from.map(|date| format!("brought in from {}", words::date(date))),
                assessed.marks.contains(&Mark::PossibleDuplicate).then(|| "possible duplicate".into()),
            ];
            let judged: Vec<_> = judged.into_iter().flatten().map(words::upper).collect();
            let bears_on_the_price = assessed.status != Status::Ineligible || provenance.is_amended(point);
            if !judged.is_empty() && bears_on_the_price {
                let from = point.source.as_ref().map(|name| format!(", {name}")).unwrap_or_default();
                all.push((
                    format!("{}{from} · {}", words::upper(point.title()), judged.join(" · ")),
                    Some(provenance.id),
                ));
            }
        }
        let late = assessment
            .points
            .iter()
            .filter(|assessed| {
                assessed.status == Status::Retained && assessed.marks.contains(&Mark::EnteredLate)
            })
            .count();
        all.extend(
            (late > 0).then(|| {
                (format!("{} entered after the cut-off", words::count(late, "retained point")), None)
            }),
        );
        all
    }
}

/// "amended after entry: price from 58 to 85".
fn amendment(was: &Point, now: &Point, rules: &Methodology) -> String {
    let (Form(was), Form(now)) = (Form::of(was, rules), Form::of(now, rules));
    let fields: std::collections::BTreeSet<_> = was.keys().chain(now.keys()).collect();
    let changes = fields.into_iter().filter(|field| was.get(field) != now.get(field)).map(|field| {
        let [was, now] = [&was, &now].map(|form| form.get(field).map_or("empty", String::as_str));
        format!("{} from {was} to {now}", words::lower(field))
    });
    format!("amended after entry: {}", words::list(changes))
}
