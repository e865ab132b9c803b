//! Bulletins as a document to read.

use std::collections::BTreeSet;

use chrono::{DateTime, FixedOffset};

use super::trade_log::Trade;
use super::{Bulletin, Level, Release, tables};
use crate::pricing::Change;
use crate::report::document::{Block, DEMONSTRATION, Document, paragraphs};
use crate::report::table::{Cell, Table};
use crate::values::{PriceRange, amount, words};

pub(super) fn of(bulletins: &[Bulletin]) -> Document {
    let dates: BTreeSet<_> = bulletins.iter().map(|bulletin| bulletin.date).collect();
    let label = match (dates.first(), dates.last()) {
        (Some(&first), Some(&last)) if first < last => {
            format!("{} to {}", words::date(first), words::date(last))
        }
        (first, _) => first.copied().map(words::date).unwrap_or_default(),
    };
    let mut blocks = Vec::new();
    if bulletins.len() > 1 {
        let title = Block::Title { text: "Price assessments".into(), detail: label.clone() };
        blocks.extend([title, Block::Table(summary(bulletins))]);
    }
    let awaited = awaited(bulletins).map(Block::Notice);
    let sections = bulletins.iter().flat_map(section);
    match bulletins.len() {
        1 => blocks.extend(sections.chain(awaited)),
        _ => blocks.extend(awaited.chain(sections)),
    }
    blocks.extend(disclaimer(followed(bulletins)).map(Block::SmallPrint));
    let desk = bulletins.first().map(|first| first.desk.clone()).unwrap_or_default();
    // In the masthead it is on every page, so no page can pass for real prices.
    let masthead = demo_warning(bulletins).map_or(desk.clone(), |warning| format!("{desk} · {warning}"));
    Document { masthead, label, blocks }
}

/// What is said once, however many prices there are.
pub(super) fn notes(bulletins: &[Bulletin]) -> impl Iterator<Item = String> {
    demo_warning(bulletins).into_iter().chain(awaited(bulletins)).chain(disclaimer(followed(bulletins)))
}

fn awaited(bulletins: &[Bulletin]) -> impl Iterator<Item = String> {
    bulletins.iter().flat_map(|bulletin| bulletin.awaited.iter().chain(&bulletin.announced)).cloned()
}

fn demo_warning(bulletins: &[Bulletin]) -> Option<String> {
    bulletins.iter().any(|bulletin| bulletin.demo).then(|| DEMONSTRATION.into())
}

fn followed(bulletins: &[Bulletin]) -> impl Iterator<Item = &str> {
    bulletins.iter().filter_map(|bulletin| bulletin.follows.as_deref())
}

pub(in crate::report) fn disclaimer<'a>(families: impl Iterator<Item = &'a str>) -> Option<String> {
    let families: BTreeSet<_> = families.collect();
    let whose = match families.len() {
        0 => return None,
        1 => "methodology, whose publisher has",
        _ => "methodologies, whose publishers have",
    };
    Some(format!("This follows the {} {whose} not endorsed it.", words::list(families)))
}

fn summary(bulletins: &[Bulletin]) -> Table {
    let several_days = bulletins.windows(2).any(|pair| pair[0].date != pair[1].date);
    let row = |bulletin: &Bulletin| {
        let level = bulletin.release.as_ref().map(|release| &release.headline);
        [
            ("Code", Cell::text(&bulletin.code)),
            ("Price", Cell::text(&bulletin.name)),
            ("Date", several_days.then_some(bulletin.date).into()),
            ("Unit", Cell::maybe(level.and_then(|level| level.unit))),
            ("Low", level.map(|level| level.low).into()),
            ("High", level.map(|level| level.high).into()),
            ("Mid", level.map(|level| level.mid).into()),
            (
                "Change",
                bulletin
                    .release
                    .as_ref()
                    .map_or(Cell::Empty, |release| Cell::Figure(Change::brief(release.change))),
            ),
            ("Status", Cell::text(bulletin.status)),
        ]
    };
    Table::labelled("Summary", bulletins.iter().map(row)).without_empty_columns()
}

fn section(bulletin: &Bulletin) -> Vec<Block> {
    let detail = format!("{} · {} · {}", bulletin.code, words::date(bulletin.date), bulletin.status);
    let mut blocks = vec![Block::Title { text: bulletin.name.clone(), detail }];
    let notices = bulletin.notices.iter().cloned().map(Block::Notice);
    let Some(release) = &bulletin.release else {
        blocks.extend(notices.chain([facts(bulletin)]));
        return blocks;
    };
    blocks.push(headline(release));
    blocks.extend(notices);
    blocks.extend(release.levels().nth(1).map(|_| Block::Table(levels(release))));
    blocks.push(facts(bulletin));
    for (heading, text) in
        [("Commentary", &release.commentary), ("How the price was reached", &release.explanation)]
    {
        blocks.extend((!text.trim().is_empty()).then_some(Block::Heading(heading)));
        blocks.extend(paragraphs(text).into_iter().map(Block::Paragraph));
    }
    blocks.extend(trade_log(release));
    blocks
}

fn headline(release: &Release) -> Block {
    let (level, [low, high]) = (&release.headline, tables::change(Some(release)));
    let mid = (level.low != level.high).then(|| format!("Mid {} · ", amount::show(level.mid)));
    let change = if low == high { low.to_string() } else { format!("{low} low, {high} high") };
    Block::Headline {
        figure: release.spoken.clone(),
        detail: format!("{}Change {change}", mid.unwrap_or_default()),
    }
}

fn levels(release: &Release) -> Table {
    let row = |level: &Level| {
        let name = level.grade.as_ref().map_or("Headline", |grade| grade.as_str());
        let change = match level.grade {
            Some(_) => Cell::Figure(Change::brief(level.change)),
            None if level.unit == release.headline.unit && !release.grades.is_empty() => {
                Cell::Figure(Change::brief(release.change))
            }
            None => Cell::Empty,
        };
        [
            Cell::text(name),
            Cell::maybe(level.unit),
            level.low.into(),
            level.high.into(),
            level.mid.into(),
            change,
        ]
    };
    Table::new("Levels", ["Price", "Unit", "Low", "High", "Mid", "Change"], release.levels().map(row))
        .without_empty_columns()
}

fn facts(bulletin: &Bulletin) -> Block {
    let show = |at: DateTime<FixedOffset>| {
        format!("{}, {} {}", words::date(at.date_naive()), at.format("%H:%M"), bulletin.city)
    };
    let window = bulletin.window_opens.zip(bulletin.cut_off);
    let facts = [
        ("Published", bulletin.release.as_ref().map(|release| show(release.published))),
        ("Window", window.map(|(opens, cut_off)| format!("{} to {}", show(opens), show(cut_off)))),
        ("Version id", bulletin.version_id().map(str::to_owned)),
        ("Methodology", Some(format!("Version {}", bulletin.methodology_version))),
    ];
    Block::Facts(facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect())
}

fn trade_log(release: &Release) -> Vec<Block> {
    let log = &release.trade_log;
    let row = |trade: &Trade| {
        let price = trade.low.zip(trade.high).map(|(low, high)| PriceRange::new(low, high).to_string());
        let volume = trade.shown_volume().map(|volume| format!("{volume} {}", log.volume_unit));
        [
            ("Day", Cell::maybe(trade.day.map(|day| day.format("%-d %b")))),
            ("Kind", Cell::text(trade.kind)),
            ("Grade", Cell::maybe(trade.grade.as_ref())),
            ("Price", price.map_or(Cell::Empty, Cell::Figure)),
            ("Volume", volume.map_or(Cell::Empty, Cell::Figure)),
            ("Use", Cell::text(trade.role)),
            ("Reason", Cell::maybe(trade.reason)),
        ]
    };
    let mut blocks = Vec::new();
    if !log.points.is_empty() {
        let unit = release.headline.unit.map(|unit| format!(", in {unit}")).unwrap_or_default();
        blocks.push(Block::Heading("Trade log"));
        blocks.extend(log.omission().map(Block::SmallPrint));
        blocks.extend([
            Block::Table(Table::labelled("Trade log", log.points.iter().map(row)).without_empty_columns()),
            Block::SmallPrint(format!("Prices are normalised to standard terms{unit}.")),
        ]);
    } else {
        blocks.extend(log.omission().map(Block::SmallPrint));
    }
    blocks
}
