//! The board's columns, and what each says of a session.

use chrono::{Local, TimeDelta};
use egui::Ui;
use pricedesk_core::desk::{Errand, Figures, Footing, Glance, Listing, Weight};
use pricedesk_core::methodology::Methodology;
use pricedesk_core::pricing::Change;
use pricedesk_core::session::{Duty, State};
use pricedesk_core::values::{Instant, Name, PriceRange, Unit, words};

use super::details::Details;
use super::lines::{Lines, Need};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::shown;
use crate::window::kit::widgets::table::{Cell, Column, Table};
use crate::window::parts::related::move_tone;
use crate::window::parts::standing::state_tone;
use crate::window::seat::Seat;

/// The figures that the columns must have room for.
#[derive(Default)]
pub struct Widest {
    price: String,
    change: String,
    points: usize,
}

impl Widest {
    pub fn of(lines: &Lines, details: &Details) -> Self {
        let mut widest = Self::default();
        for (listing, _) in lines.prices() {
            widest.points = widest.points.max(listing.summary.points);
            let Some(glance) = details.priced(&listing.id) else { continue };
            for figures in glance.grades.iter().map(|(_, figures)| figures).chain([&glance.headline]) {
                for range in [figures.previous, figures.price].into_iter().flatten() {
                    keep_the_wider(&mut widest.price, listing.methodology.show(range));
                }
                keep_the_wider(&mut widest.change, Change::brief(figures.change));
            }
        }
        widest
    }
}

pub fn table(ui: &Ui, Widest { price, change, points }: &Widest) -> Table {
    Table::new(
        "board",
        [
            Column::text("", 24.0),
            Column::text("Price", 170.0).grow(4.0).spilling(),
            Column::fitting("Previous", ui, &Cell::Small(price.clone(), Tone::Quiet)).spare(2),
            Column::fitting("Today", ui, &Cell::Strong(price.clone())),
            Column::fitting("Change", ui, &Cell::Small(change.clone(), Tone::Quiet)),
            Column::text("Trend", 46.0).grow(0.6).spare(3),
            Column::fitting("Points", ui, &Cell::plain(points)).spare(1),
            Column::text("Look at", 124.0).grow(1.0),
            Column::text("State", 102.0).grow(0.9),
            Column::number("Due", 59.0).help("The cut-off, by this computer's clock"),
        ],
    )
    .ruled()
}

/// Digits are all of one width, and about twice that of a comma or a space.
fn keep_the_wider(widest: &mut String, other: String) {
    let width =
        |text: &str| text.chars().map(|mark| if ",. /".contains(mark) { 1 } else { 2 }).sum::<usize>();
    if width(&other) > width(widest) {
        *widest = other;
    }
}

fn blank() -> Cell {
    Cell::plain("")
}

/// The heading at line `at`, with the market's round of calls: the day's own, or else the nearest to it.
pub fn market(title: &str, lines: &Lines, at: usize, details: &Details) -> String {
    let listings = (at + 1..).map_while(|at| lines.owner_of(at));
    let with_calls = listings.filter(|listing| listing.methodology.calculation.takes_points());
    let nearest = with_calls.min_by_key(|listing| (listing.id.date - lines.day).abs());
    let sheet = nearest.and_then(|listing| details.calls(listing));
    let Some(sheet) = sheet.filter(|sheet| !sheet.respondents.is_empty()) else { return title.into() };
    let firms = words::count(sheet.respondents.len(), "firm");
    let date = (sheet.date != lines.day).then(|| sheet.date.format(" for %-d %b"));
    format!("{title} · {} of {firms} heard{}", sheet.answered(), shown(date))
}

pub fn price(
    lines: &Lines,
    place: usize,
    own_unit: Option<Unit>,
    details: &Details,
    ticked: bool,
    seat: &Seat,
) -> Vec<Cell> {
    let listing = &lines.listings[place];
    let rules = &listing.methodology;
    let glance = details.priced(&listing.id);
    let name = name(listing, lines, own_unit);
    let mut cells = vec![Cell::Tick(ticked, format!("Select {}", rules.short_name())), name];
    cells.extend(figures(rules, glance.map(|glance| &glance.headline)));
    let takes_points = rules.calculation.takes_points() && listing.footing != Footing::Imported;
    cells.push(Cell::plain(shown(takes_points.then_some(listing.summary.points))));
    cells.push(match details.glance(&listing.id) {
        Some(Ok(glance)) => look_at(glance),
        Some(Err(error)) => Cell::Chip(error.cause().into(), Tone::Bad),
        None => blank(),
    });
    let (state, tone) = state(listing, lines.needs[place], glance, &seat.signer.name);
    cells.push(Cell::Small(state, tone));
    let (due, tone) = due(listing, seat.facts.now);
    cells.push(Cell::Small(due, tone));
    cells
}

pub fn grade(listing: &Listing, grade: &Name, details: &Details) -> Vec<Cell> {
    let mut grades = details.priced(&listing.id).into_iter().flat_map(|glance| &glance.grades);
    let own = grades.find(|(name, _)| name == grade).map(|(_, figures)| figures);
    let mut cells = vec![blank(), Cell::Nested(grade.to_string(), Tone::Quiet)];
    cells.extend(figures(&listing.methodology, own));
    cells
}

/// Another day's session says which day's it is, unless it is simply its price's next. So does a unit of its own.
fn name(listing: &Listing, lines: &Lines, own_unit: Option<Unit>) -> Cell {
    let name = listing.methodology.short_name().into();
    let name = if listing.parent.is_some() {
        Cell::Nested(name, Tone::Plain)
    } else {
        Cell::Text(name, Tone::Plain)
    };
    let id = &listing.id;
    let follows_another =
        || lines.listings.iter().any(|other| other.id.code == id.code && other.id.date < id.date);
    let is_dated = id.date < lines.day || (id.date > lines.day && follows_another());
    let date = is_dated.then(|| listing.id.date.format("%-d %b").to_string());
    let tags: Vec<_> = date.into_iter().chain(own_unit.map(|unit| unit.to_string())).collect();
    if tags.is_empty() { name } else { Cell::Tagged(Box::new(name), tags.join(" · ")) }
}

fn figures(rules: &Methodology, figures: Option<&Figures>) -> [Cell; 4] {
    let Some(figures) = figures else { return [(); 4].map(|()| blank()) };
    let show = |range: Option<PriceRange>| shown(range.map(|range| rules.show(range)));
    let has_both = figures.price.is_some() && figures.previous.is_some();
    [
        Cell::Small(show(figures.previous), Tone::Quiet),
        Cell::Strong(show(figures.price)),
        if has_both { change(figures.change) } else { blank() },
        Cell::Spark(figures.recent.clone()),
    ]
}

pub fn change(change: Option<Change>) -> Cell {
    Cell::Small(Change::brief(change), change.map_or(Tone::Quiet, |change| move_tone(change.mid)))
}

fn look_at(glance: &Glance) -> Cell {
    let Some(first) = glance.pointers.first() else { return blank() };
    let tone = match first.weight {
        Weight::Blocks => Tone::Bad,
        Weight::Warns => Tone::Caution,
        _ => Tone::Quiet,
    };
    Cell::Chips(glance.pointers.iter().map(|pointer| pointer.text.clone()).collect(), tone)
}

pub fn state(listing: &Listing, need: Option<Need>, glance: Option<&Glance>, me: &Name) -> (String, Tone) {
    let summary = &listing.summary;
    let state = listing.state();
    let reporter = listing.owners.as_ref().map(|owners| &owners.reporter).or(summary.holder.as_ref());
    let awaited = match glance.map(|glance| &glance.awaits[..]) {
        Some([only]) => Some(only),
        _ => None,
    };
    let (text, tone) = match (need, listing.footing) {
        (_, Footing::Missed) => ("Missed", Tone::Bad),
        (Some(Need::Errand(Errand::Rework)), _) => ("Returned to you", Tone::Caution),
        (Some(Need::Errand(Errand::Step(Duty::Confirm))), _) => ("To confirm", Tone::Caution),
        (Some(Need::Errand(Errand::Answer | Errand::Endorse(_))), _) => ("Objection: yours", Tone::Caution),
        (Some(Need::Errand(errand)), _) => return (format!("To {}", errand.deed()), Tone::Caution),
        _ if summary.returned => ("Returned", Tone::Caution),
        (_, Footing::Imported) => ("Imported", Tone::Quiet),
        _ if state == State::Draft && summary.revision > 1 => ("Correction", Tone::Caution),
        _ if state == State::Draft => match reporter.filter(|reporter| *reporter != me) {
            Some(reporter) => return (format!("Draft, {reporter}"), Tone::Quiet),
            None => ("Draft", Tone::Plain),
        },
        _ if awaited == Some(me) => return (state.to_string(), state_tone(state)),
        _ => return (awaited.map_or(state.to_string(), |name| format!("With {name}")), state_tone(state)),
    };
    (text.into(), tone)
}

/// A countdown on the day, and otherwise the day, by this computer's clock.
fn due(listing: &Listing, now: Instant) -> (String, Tone) {
    let Some(deadline) = listing.deadline else { return (String::new(), Tone::Quiet) };
    let left = deadline.closes - now;
    let closes = deadline.closes.with_timezone(&Local);
    let days = (closes.date_naive() - now.with_timezone(&Local).date_naive()).num_days();
    let when = match days {
        0 => closes.format("%H:%M").to_string(),
        1..7 => closes.format("%a").to_string(),
        _ => closes.format("%-d %b").to_string(),
    };
    match listing.footing {
        Footing::Missed => (when, Tone::Bad),
        _ if !listing.is_open() || listing.summary.revision > 1 => (when, Tone::Quiet),
        _ if deadline.late < now => ("Late".into(), Tone::Bad),
        _ if left <= TimeDelta::zero() => ("Closed".into(), Tone::Caution),
        _ if left < TimeDelta::hours(1) => (format!("{} min", left.num_minutes()), Tone::Caution),
        _ => (when, Tone::Quiet),
    }
}

/// The board for a spreadsheet: each end in a column of its own.
pub fn for_a_spreadsheet<'a>(
    listings: impl Iterator<Item = &'a Listing>,
    details: &Details,
) -> Vec<Vec<String>> {
    let headings = [
        "Code",
        "Price",
        "Grade",
        "Date",
        "Unit",
        "Previous low",
        "Previous high",
        "Low",
        "High",
        "Change low",
        "Change high",
        "Points",
        "State",
    ];
    let mut rows = vec![headings.map(String::from).into()];
    for listing in listings {
        let rules = &listing.methodology;
        let glance = details.priced(&listing.id).cloned().unwrap_or_default();
        let grades = glance.grades.iter().map(|(grade, figures)| (grade.as_str(), figures));
        for (grade, figures) in [("", &glance.headline)].into_iter().chain(grades) {
            let ends = |range: Option<PriceRange>| [range.map(PriceRange::low), range.map(PriceRange::high)];
            let moves = [figures.change.map(|change| change.low), figures.change.map(|change| change.high)];
            let mut row = vec![rules.code.to_string(), rules.name.clone(), grade.into()];
            row.extend([listing.id.date.to_string(), shown(rules.unit)]);
            row.extend([ends(figures.previous), ends(figures.price), moves].concat().into_iter().map(shown));
            row.extend([
                shown(grade.is_empty().then_some(listing.summary.points)),
                listing.state_key().into(),
            ]);
            rows.push(row);
        }
    }
    rows
}
