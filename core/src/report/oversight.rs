//! Oversight's figures as a file. It is for those who oversee the desk, never for subscribers.

use chrono::NaiveDate;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::document::{Block, Document};
use super::format::{Format, Subject};
use super::table::{Cell, Table};
use crate::Result;
use crate::desk::{Incident, Oversight, Places, SourceShare};
use crate::values::{Vocabulary, words};

const CAUTION: &str = "Internal: this names staff and sources.";
const AGREEMENT: &str = "The bias of a source under a data submitter agreement is left out, as it would tell of \
                         its prices.";

pub fn export_oversight(oversight: &Oversight, format: Format) -> Result<Vec<u8>> {
    let by_price = oversight.by_price();
    let by_reporter = oversight.by_reporter();
    format.write(&Figures {
        oversight,
        from: oversight.from,
        to: oversight.to,
        prices: by_price
            .iter()
            .map(|(code, places)| counts(oversight, "code", json!(code), places))
            .collect(),
        reporters: by_reporter
            .iter()
            .map(|(name, places)| counts(oversight, "reporter", json!(name), places))
            .collect(),
        sources: oversight.sources.iter().map(source).collect(),
        sessions: sessions(oversight),
    })
}

#[derive(Serialize)]
struct Figures<'a> {
    #[serde(skip)]
    oversight: &'a Oversight,
    from: NaiveDate,
    to: NaiveDate,
    prices: Vec<Value>,
    reporters: Vec<Value>,
    sources: Vec<Value>,
    sessions: Vec<Value>,
}

fn counts(oversight: &Oversight, key: &str, name: Value, places: &Places) -> Value {
    let mut object = Map::from_iter([(key.into(), name), ("sessions".into(), places.len().into())]);
    for &incident in Incident::ALL {
        object.insert(incident.key().replace('-', "_"), oversight.with(incident, places).len().into());
    }
    object.into()
}

fn source(share: &SourceShare) -> Value {
    json!({
        "source": share.source,
        "code": share.code,
        "sessions": share.sessions.len(),
        "points": share.points,
        "share": share.share,
        "bias": share.bias.filter(|_| !share.is_under_agreement),
        "under_agreement": share.is_under_agreement,
    })
}

fn sessions(oversight: &Oversight) -> Vec<Value> {
    let each = oversight.sessions.iter().map(|session| {
        json!({
            "code": session.id.code,
            "date": session.id.date,
            "reporter": session.reporter,
            "incidents": session.incidents,
        })
    });
    each.collect()
}

impl Figures<'_> {
    fn tally(
        &self,
        name: &'static str,
        head: &'static str,
        groups: impl Iterator<Item = (String, Places)>,
    ) -> Table {
        let row = |(name, places): (String, Places)| {
            let count = |incident: Incident| {
                (incident.label(), Cell::number(self.oversight.with(incident, &places).len()))
            };
            [
                (head, Cell::text(name)),
                ("Sessions", Cell::number(places.len())),
                count(Incident::Late),
                count(Incident::Missed),
                count(Incident::Withheld),
                count(Incident::Corrected),
                count(Incident::Rolled),
                count(Incident::SetByHand),
                count(Incident::OneSided),
                count(Incident::Exception),
            ]
        };
        Table::labelled(name, groups.map(row))
    }

    fn sources(&self) -> Table {
        let row = |share: &SourceShare| {
            [
                Cell::text(&share.code),
                Cell::text(&share.source),
                Cell::number(share.sessions.len()),
                Cell::number(share.points),
                share.share.into(),
                share.bias.filter(|_| !share.is_under_agreement).into(),
            ]
        };
        let heads = ["Code", "Source", "Sessions", "Points", "Share %", "Bias"];
        Table::new("Sources", heads, self.oversight.sources.iter().map(row))
    }

    fn incidents(&self) -> Table {
        let mut rows = Vec::new();
        for session in &self.oversight.sessions {
            rows.extend(session.incidents.iter().map(|(incident, detail)| {
                let reporter = Cell::maybe(session.reporter.as_ref());
                [
                    session.id.date.into(),
                    Cell::text(&session.id.code),
                    reporter,
                    Cell::text(incident),
                    Cell::text(detail),
                ]
            }));
        }
        Table::new("Incidents", ["Date", "Code", "Reporter", "Incident", "Detail"], rows)
    }
}

impl Subject for Figures<'_> {
    fn document(&self) -> Document {
        let label = format!("{} to {}", words::date(self.from), words::date(self.to));
        let mut blocks = vec![Block::Title { text: "Oversight".into(), detail: label.clone() }];
        for table in self.tables().into_iter().filter(|table| !table.rows().is_empty()) {
            blocks.extend([Block::Heading(table.name), Block::Table(table)]);
        }
        if self.oversight.sessions.is_empty() {
            blocks.push(Block::Paragraph("No session fell due in this period.".into()));
        }
        if self.oversight.sources.iter().any(|share| share.is_under_agreement) {
            blocks.push(Block::SmallPrint(AGREEMENT.into()));
        }
        Document { masthead: CAUTION.into(), label, blocks }
    }

    fn tables(&self) -> Vec<Table> {
        let prices = self.oversight.by_price().into_iter().map(|(code, places)| (code.to_string(), places));
        let reporters = self.oversight.by_reporter().into_iter();
        let reporters =
            reporters.map(|(name, places)| (name.map_or("Nobody".into(), |name| name.to_string()), places));
        vec![
            self.tally("By price", "Code", prices),
            self.tally("By reporter", "Reporter", reporters),
            self.sources(),
            self.incidents(),
        ]
    }
}
