//! Oversight: how a period's sessions went, by price, by reporter and by source. Each figure leads to its sessions.

mod charts;

use std::sync::Arc;

use chrono::{Months, NaiveDate};
use egui::{Frame, Margin, Panel, Ui};
use pricedesk_core::desk::{Incident, Oversight, Places};
use pricedesk_core::values::{PriceCode, Vocabulary, amount, words};

use crate::window::dialogs::export;
use crate::window::kit::task::{Lookup, Memo};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::table::{Cell, Column, Event, Row, Table};
use crate::window::kit::widgets::typed::{Control, Typed};
use crate::window::kit::widgets::{Widgets, day, form, is_narrow, shown};
use crate::window::seat::{Destination, Seat};

const PERIODS: [(u32, &str); 3] = [(1, "A month"), (3, "Three months"), (12, "A year")];
/// The columns before the first count of incidents.
const LEADING: usize = 2;

#[derive(Clone, Copy, Default, PartialEq)]
enum View {
    #[default]
    Prices,
    Reporters,
    Sources,
}

#[derive(Default)]
pub struct OversightPage {
    /// The first and the last day, as typed.
    dates: [String; 2],
    view: View,
    /// The row, and the incident if one of its counts was chosen.
    chosen: (usize, Option<Incident>),
    figures: Lookup<(NaiveDate, NaiveDate, i64), Oversight>,
    groups: Memo<(Arc<Oversight>, View), Vec<Group>>,
}

/// A row of the table.
struct Group {
    name: String,
    sessions: Places,
    cells: Vec<String>,
}

impl OversightPage {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        if self.dates.iter().all(String::is_empty) {
            self.look_back(3, seat);
        }
        let dates =
            NaiveDate::read(&self.dates[0]).and_then(|from| Ok((from, NaiveDate::read(&self.dates[1])?)));
        let figures = dates.map(|(from, to)| {
            let start = || seat.task(move |desk, _, progress| desk.oversight(from, to, progress));
            self.figures.get((from, to, seat.facts.edition), start)
        });
        let figures = figures.and_then(Option::transpose);
        self.controls(ui, seat, figures.as_ref().ok().and_then(Option::as_ref));
        let Some(Some(figures)) = ui.or_failure(figures) else { return };
        if figures.sessions.is_empty() {
            return ui.empty("No session fell due in this period", "Choose other dates.");
        }
        let groups = self.groups.get((figures.clone(), self.view), || Ok(groups(&figures, self.view, seat)));
        let Some(groups) = ui.or_failure(groups) else { return };
        let Some(group) = groups.get(self.chosen.0).or(groups.first()) else {
            return ui.empty("No point had a source", "Sources appear here once their points are published.");
        };
        let height = (ui.available_height() * 0.42).clamp(130.0, 300.0);
        let frame = Frame::NONE.inner_margin(Margin { top: 4, ..Margin::ZERO });
        Panel::bottom("behind").frame(frame).exact_size(height).show(ui, |ui| {
            ui.columns_const(|[left, right]| {
                match figures.sources.get(self.chosen.0).filter(|_| self.view == View::Sources) {
                    Some(chosen) => charts::shares(left, &figures, chosen),
                    None => charts::over_time(left, &figures, &group.name, &group.sessions, self.chosen.1),
                }
                sessions(right, seat, &figures, group, self.chosen.1);
            });
        });
        self.table(ui, &groups);
    }

    fn look_back(&mut self, months: u32, seat: &Seat) {
        let today = seat.facts.today();
        self.dates =
            [today.checked_sub_months(Months::new(months)).unwrap_or(today), today].map(|day| day.write());
    }

    fn controls(&mut self, ui: &mut Ui, seat: &mut Seat, figures: Option<&Arc<Oversight>>) {
        ui.horizontal_wrapped(|ui| {
            for (view, label) in
                [(View::Prices, "By price"), (View::Reporters, "By reporter"), (View::Sources, "By source")]
            {
                if ui.pill(label, Tone::Plain, self.view == view).clicked() {
                    self.view = view;
                    self.chosen = (0, None);
                }
            }
            ui.add_space(10.0);
            for (text, name) in self.dates.iter_mut().zip(["From", "To"]) {
                ui.note(name);
                ui.allocate_ui(egui::vec2(104.0, 26.0), |ui| {
                    form::input(ui, name, &Control::Line("YYYY-MM-DD"), text, false)
                });
            }
            for (months, label) in PERIODS.into_iter().skip(if is_narrow(ui) { 2 } else { 0 }) {
                if ui.link(label).clicked() {
                    self.look_back(months, seat);
                }
            }
            if let Some(figures) = figures
                && ui.action("Export…", &Ok(()))
            {
                seat.open(export::oversight(figures.clone(), seat));
            }
            self.figures.show_progress(ui);
        });
    }

    fn table(&mut self, ui: &mut Ui, groups: &[Group]) {
        let (name, heads) = match self.view {
            View::Sources => ("Source and price", vec!["Points", "Share", "Bias"]),
            view => (
                if view == View::Prices { "Price" } else { "Reporter" },
                Incident::ALL.iter().map(|&incident| heading(ui, incident)).collect(),
            ),
        };
        let mut columns = vec![Column::text(name, 150.0).grow(1.0), Column::number("Sessions", 70.0)];
        columns.extend(
            heads.iter().map(|head| Column::number(*head, (head.len() as f32 * 6.2 + 18.0).max(54.0))),
        );
        let event = Table::new("oversight", columns).ruled().show(ui, groups.len(), |at| {
            let group = &groups[at];
            let link =
                |figure: &str, head: &str| Cell::Link(figure.into(), format!("{head} of {}", group.name));
            let mut cells =
                vec![Cell::plain(&group.name), link(&group.sessions.len().to_string(), "Sessions")];
            cells.extend(group.cells.iter().zip(&heads).map(|(figure, head)| match figure.as_str() {
                "0" | "" => Cell::quiet(figure),
                _ => link(figure, head),
            }));
            Row::new(cells, at == self.chosen.0)
        });
        match event {
            Some(Event::Follow(row, column)) if self.view != View::Sources => {
                self.chosen =
                    (row, column.checked_sub(LEADING).and_then(|at| Incident::ALL.get(at).copied()));
            }
            Some(Event::Follow(row, _) | Event::Click(row, _)) => self.chosen = (row, None),
            _ => {}
        }
    }
}

fn heading(ui: &Ui, incident: Incident) -> &'static str {
    match incident {
        Incident::SetByHand if is_narrow(ui) => "By hand",
        Incident::OneSided if is_narrow(ui) => "One side",
        Incident::Exception if is_narrow(ui) => "Two people",
        _ => incident.label(),
    }
}

fn groups(figures: &Oversight, view: View, seat: &Seat) -> Vec<Group> {
    let counted = |name: String, sessions: Places| {
        let cells = Incident::ALL.iter().map(|&incident| figures.with(incident, &sessions).len().to_string());
        Group { name, cells: cells.collect(), sessions }
    };
    let name_of = |code: &PriceCode| {
        seat.facts
            .methodologies
            .nearest(code, figures.to)
            .map_or(code.to_string(), |rules| rules.name.clone())
    };
    let whole = || counted("The whole desk".into(), (0..figures.sessions.len()).collect());
    match view {
        View::Prices => {
            let prices = figures.by_price();
            let prices = prices.iter().map(|(code, sessions)| counted(name_of(code), sessions.clone()));
            std::iter::once(whole()).chain(prices).collect()
        }
        View::Reporters => {
            let people = figures.by_reporter().into_iter();
            let people = people.map(|(name, sessions)| {
                counted(name.map_or("Nobody".into(), |name| name.to_string()), sessions)
            });
            std::iter::once(whole()).chain(people).collect()
        }
        View::Sources => {
            let shares = figures.sources.iter().map(|share| Group {
                name: format!("{} in {}", share.source, name_of(&share.code)),
                sessions: share.sessions.clone(),
                cells: vec![
                    share.points.to_string(),
                    format!("{}%", share.share),
                    shown(share.bias.map(amount::show_signed)),
                ],
            });
            shares.collect()
        }
    }
}

/// The latest first. A click opens one.
fn sessions(ui: &mut Ui, seat: &mut Seat, figures: &Oversight, group: &Group, incident: Option<Incident>) {
    let places =
        incident.map_or_else(|| group.sessions.clone(), |incident| figures.with(incident, &group.sessions));
    let which = incident.map(|incident| format!(": {}", words::lower(incident))).unwrap_or_default();
    ui.caption(format!("{}{which}", words::count(places.len(), "session")));
    let session = |row: usize| &figures.sessions[places[places.len() - 1 - row]];
    let columns = [
        Column::text("Date", 138.0),
        Column::text("Price", 112.0).grow(0.4),
        Column::text("What happened", 120.0).grow(1.0),
    ];
    let event = Table::new("overseen", columns).show(ui, places.len(), |row| {
        let session = session(row);
        let what = match incident
            .and_then(|incident| session.incidents.get(&incident))
            .filter(|detail| !detail.is_empty())
        {
            Some(detail) => Cell::plain(detail),
            None => Cell::Chips(session.incidents.keys().map(ToString::to_string).collect(), Tone::Caution),
        };
        let name = format!("Open {}", session.id);
        Row::Cells(vec![Cell::Link(day(session.id.date), name), Cell::plain(&session.id.code), what])
    });
    if let Some(Event::Click(row, _) | Event::Follow(row, _)) = event {
        seat.go(Destination::Session(session(row).id.clone()));
    }
}
