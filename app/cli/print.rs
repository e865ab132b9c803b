//! Tables for people and JSON for scripts.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pricedesk_core::Progress;
use pricedesk_core::pricing::{Assessment, Change, Inputs};
use pricedesk_core::session::State;
use pricedesk_core::values::{PriceRange, Vocabulary, amount, words};
use serde_json::{Value, json};

/// To standard error, so that standard output stays one value.
pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{}", printable(&text.to_string()));
}

pub fn notes(texts: impl IntoIterator<Item = impl Display>) {
    for text in texts {
        note(text);
    }
}

/// On a terminal, long work shows how far it has got.
pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !std::io::stderr().is_terminal() {
        return work(progress);
    }
    let (working, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(Duration::from_millis(500)) == Err(RecvTimeoutError::Timeout) {
                if let Some(fraction) = progress.fraction() {
                    let _ = write!(std::io::stderr(), "{:3.0}%\r", fraction * 100.0);
                }
            }
        });
        let _until_done = working;
        work(progress)
    })
}

/// Text from a file must not be able to steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), " ")
}

/// Empty for `None`.
pub fn shown(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// A heading that ends in `>` is aligned right.
pub fn table<const N: usize>(headings: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let titles = headings.map(|heading| heading.trim_end_matches('>').to_owned());
    let rows: Vec<_> = std::iter::once(titles)
        .chain(rows.into_iter().map(|row| row.map(|cell| cell.replace('\n', " "))))
        .collect();
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count().min(60)).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).zip(headings).map(|((cell, width), heading)| {
            if heading.ends_with('>') { format!("{cell:>width$}") } else { format!("{cell:width$}") }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// A priced session, from a file or from a desk.
pub struct Priced<'a> {
    pub inputs: Inputs<'a>,
    pub assessment: &'a Assessment,
    pub explanation: String,
    pub state: Option<State>,
    pub with_points: bool,
}

fn keys<T: Vocabulary>(items: &[T]) -> Vec<&'static str> {
    items.iter().map(|item| item.key()).collect()
}

impl Priced<'_> {
    pub fn show(&self, style: super::args::Style) -> String {
        if style.json { self.json().to_string() } else { self.text() }
    }

    fn json(&self) -> Value {
        let (methodology, assessment) = (self.inputs.methodology, self.assessment);
        let range = assessment.price.range();
        let grades = assessment.price.grades.iter().map(|(grade, figure)| {
            let (low, high) = (figure.range.low(), figure.range.high());
            (grade.to_string(), json!({"low": low, "high": high, "basis": figure.basis}))
        });
        let candidates = (assessment.candidates.iter())
            .map(|(name, range)| json!({"name": name, "low": range.low(), "high": range.high()}));
        let mut all = json!({
            "price": methodology.code,
            "date": self.inputs.context.date,
            "unit": assessment.unit,
            "basis": assessment.price.headline.map_or("none", |figure| figure.basis.key()),
            "low": range.map(PriceRange::low),
            "high": range.map(PriceRange::high),
            "mid": range.map(|range| methodology.mid(range)),
            "vwap": assessment.deals.vwap,
            "change": assessment.change,
            "grades": grades.collect::<serde_json::Map<_, _>>(),
            "warnings": assessment.warnings.iter().map(|warning| warning.kind).collect::<Vec<_>>(),
            "candidates": candidates.collect::<Value>(),
            "explanation": self.explanation,
        });
        if let Some(state) = self.state {
            all["state"] = state.key().into();
        }
        if self.with_points {
            let points = self.inputs.entries.iter().zip(&assessment.points).map(|(entry, point)| {
                let value = point.value.map(|value| value.rounded(10).trimmed());
                json!({
                    "ref": entry.reference,
                    "kind": entry.point.kind,
                    "volume": point.volume.map(|volume| amount::round(volume, 10).normalize()),
                    "source": self.inputs.source_of(&entry.point),
                    "verified": point.is_verified(),
                    "status": point.status,
                    "reasons": keys(&point.reasons),
                    "flags": keys(&point.marks),
                    "low": value.map(PriceRange::low),
                    "high": value.map(PriceRange::high),
                    "confidence": point.confidence,
                    "significance": point.significance,
                })
            });
            all["points"] = points.collect();
        }
        all
    }

    fn text(&self) -> String {
        let (methodology, assessment) = (self.inputs.methodology, self.assessment);
        let state = self.state.map(|state| format!(" ({})", words::lower(state))).unwrap_or_default();
        let price = assessment.price.range().map_or("no price".into(), |range| {
            format!("{}, change {}", methodology.show_with_unit(range), Change::brief(assessment.change))
        });
        let mut parts = vec![format!("{} {}{state}: {price}", methodology.code, self.inputs.context.date)];
        if self.with_points && !assessment.points.is_empty() {
            parts.push(self.points());
        }
        parts.push(self.explanation.clone());
        parts
            .push(assessment.warnings.iter().map(|warning| format!("Warning: {}\n", warning.text)).collect());
        parts.iter().map(|part| part.trim_end()).collect::<Vec<_>>().join("\n\n")
    }

    fn points(&self) -> String {
        let inputs = self.inputs;
        let rows = self.assessment.hierarchy(inputs.methodology.rank.quotes).into_iter().map(|at| {
            let (entry, point) = (&inputs.entries[at], &self.assessment.points[at]);
            let reasons = point.reasons.iter().map(|&reason| inputs.reason_in_words(reason, &entry.point));
            let notes = (point.needs_decision(entry).then(|| "Needs a decision".to_owned()).into_iter())
                .chain(point.is_outlier().then(|| "Outlier".to_owned()))
                .chain(reasons)
                .chain(entry.decision.iter().map(ToString::to_string));
            [
                entry.reference.to_string(),
                entry.point.kind.to_string(),
                shown(point.value.map(|value| value.rounded(inputs.methodology.mid_places()))),
                point.volume.map(amount::show_short).unwrap_or_default(),
                shown(entry.point.source.as_ref()),
                point.confidence.to_string(),
                point.status.to_string(),
                notes.collect::<Vec<_>>().join("; "),
            ]
        });
        table(["Ref", "Kind", "Price>", "Volume>", "Source", "Confidence", "Status", "Notes"], rows)
    }
}
