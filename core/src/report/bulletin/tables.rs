//! Bulletins as tables to load: every row says which price and day it belongs to.

use chrono::{DateTime, FixedOffset};

use super::{Bulletin, Level, Release};
use crate::pricing::Change;
use crate::report::table::{Cell, Table};

/// A row for the headline, each grade and the conversion; a session without a price has one, with no figures.
pub(super) fn prices(bulletins: &[Bulletin]) -> Table {
    let mut rows = Vec::new();
    for bulletin in bulletins {
        let release = bulletin.release.as_ref();
        let row = |part: &str, level: Option<&Level>, [change_low, change_high]: [Cell; 2]| {
            let time = |at: Option<DateTime<FixedOffset>>| Cell::maybe(at.map(|at| at.to_rfc3339()));
            [
                ("Desk", Cell::text(&bulletin.desk)),
                ("Code", Cell::text(&bulletin.code)),
                ("Name", Cell::text(&bulletin.name)),
                ("Date", bulletin.date.into()),
                ("Part", Cell::text(part)),
                ("Grade", Cell::maybe(level.and_then(|level| level.grade.as_ref()))),
                ("Unit", Cell::maybe(level.and_then(|level| level.unit))),
                ("Low", level.map(|level| level.low).into()),
                ("High", level.map(|level| level.high).into()),
                ("Mid", level.map(|level| level.mid).into()),
                ("Change low", change_low),
                ("Change high", change_high),
                ("Status", Cell::text(bulletin.status)),
                ("Version id", Cell::maybe(bulletin.version_id())),
                ("Published", time(release.map(|release| release.published))),
                ("Window opens", time(bulletin.window_opens)),
                ("Cut-off", time(bulletin.cut_off)),
                ("Objections close", time(bulletin.objections_close)),
                ("Methodology version", Cell::number(bulletin.methodology_version)),
            ]
        };
        rows.push(row("Headline", release.map(|release| &release.headline), change(release)));
        for level in release.into_iter().flat_map(|release| release.levels().skip(1)) {
            rows.push(match level.grade {
                Some(_) => row("Grade", Some(level), Change::ends(level.change).map(Cell::Figure)),
                None => row("Converted", Some(level), change(None)),
            });
        }
    }
    Table::labelled("Prices", rows)
}

pub(super) fn change(release: Option<&Release>) -> [Cell; 2] {
    release.map(|release| Change::ends(release.change).map(Cell::Figure)).unwrap_or_default()
}

/// `notes` are about the whole issue.
pub(super) fn texts(bulletins: &[Bulletin], notes: &[String]) -> Table {
    let mut rows = Vec::new();
    for bulletin in bulletins {
        let mut add = |part: &str, text: &str| {
            if !text.is_empty() {
                rows.push([
                    Cell::text(&bulletin.code),
                    bulletin.date.into(),
                    Cell::text(part),
                    Cell::text(text),
                ]);
            }
        };
        for notice in &bulletin.notices {
            add("Notice", notice);
        }
        if let Some(release) = &bulletin.release {
            add("Commentary", &release.commentary);
            add("Explanation", &release.explanation);
            add("Note", &release.trade_log.omission().unwrap_or_default());
        }
    }
    rows.extend(notes.iter().map(|note| [Cell::Empty, Cell::Empty, Cell::text("Note"), Cell::text(note)]));
    Table::new("Text", ["Code", "Date", "Part", "Text"], rows)
}

pub(super) fn trades(bulletins: &[Bulletin]) -> Table {
    let released = bulletins.iter().filter_map(|bulletin| Some((bulletin, bulletin.release.as_ref()?)));
    let rows = released.flat_map(|(bulletin, release)| {
        release.trade_log.points.iter().map(|trade| {
            [
                Cell::text(&bulletin.code),
                bulletin.date.into(),
                trade.day.into(),
                Cell::text(trade.kind),
                Cell::maybe(trade.grade.as_ref()),
                Cell::maybe(release.headline.unit),
                trade.low.into(),
                trade.high.into(),
                trade.volume_band.clone().map_or(trade.volume.into(), Cell::Figure),
                Cell::maybe(trade.shown_volume().map(|_| release.trade_log.volume_unit)),
                Cell::text(trade.role),
                Cell::maybe(trade.reason),
            ]
        })
    });
    let heads = [
        "Code",
        "Date",
        "Day",
        "Kind",
        "Grade",
        "Unit",
        "Low",
        "High",
        "Volume",
        "Volume unit",
        "Use",
        "Reason",
    ];
    Table::new("Trade log", heads, rows)
}
