//! Today: what is due, with its state, its holder and a countdown.

use chrono::{NaiveDate, TimeDelta};
use egui::Ui;
use pricedesk_core::desk::{Appointment, Due, Topic};
use pricedesk_core::session::{SessionId, State};
use pricedesk_core::values::{Instant, PriceCode, words};

use crate::window::command::Command;
use crate::window::dialog::{Dialog, Next};
use crate::window::seat::{Destination, Seat};
use crate::window::shell;
use crate::window::task::Lookup;
use crate::window::theme::Tone;
use crate::window::widgets::Widgets;
use crate::window::widgets::form::{self, Input};
use crate::window::widgets::table::{Cell, Column, Event, Row, Table};
use crate::window::widgets::typed::Control;
use crate::window::workbench::state_tone;

const DUE_SHOWN: usize = 12;

#[derive(Default)]
pub struct Today {
    due: Lookup<(i64, NaiveDate), Vec<Due>>,
}

impl Today {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, chosen: Option<&SessionId>) {
        let facts = seat.facts.clone();
        ui.headed_sidebar("Sessions", |ui| {
            shell::button(ui, seat, "Open a session…", Command::OpenSession);
            ui.list(|ui| {
                for group in facts.agenda.chunk_by(|a, b| a.timing == b.timing) {
                    ui.caption(group[0].timing);
                    for appointment in group {
                        let (detail, tone) = standing(appointment, facts.now);
                        if ui.item(
                            &appointment.methodology.name,
                            (&detail, tone),
                            chosen == Some(&appointment.id),
                        ) {
                            seat.go(Destination::Session(appointment.id.clone()));
                        }
                    }
                }
                self.falling_due(ui, seat);
            });
        });
        if chosen.is_none() {
            ui.page(|ui| {
                ui.empty(
                    "No sessions yet",
                    "Open a session of any price to begin. From then on, that price's \
                     sessions appear here as they fall due.",
                );
                ui.vertical_centered(|ui| {
                    shell::button(ui, seat, "Open your first session…", Command::OpenSession);
                    if facts.people.active().count() < 3 {
                        ui.add_space(12.0);
                        ui.text(
                            "Publishing takes three people: a reporter, a reviewer and an editor.",
                            Tone::Quiet,
                        );
                        shell::button(ui, seat, "Add a person…", Command::AddPerson);
                    }
                });
            });
        }
    }

    fn falling_due(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let today = seat.facts.today();
        let due = self.due.get((seat.facts.edition, today), || seat.study_agenda(|desk, _| desk.due()));
        let Some(due) = due.and_then(|due| ui.or_failure(due)).filter(|due| !due.is_empty()) else { return };
        ui.caption("Falling due");
        for item in due.iter().take(DUE_SHOWN) {
            let (lead, tone) = if item.by < today { ("Was due", Tone::Caution) } else { ("By", Tone::Quiet) };
            if ui.item(&item.what, (&format!("{lead} {}", words::date(item.by)), tone), false) {
                seat.go(match item.topic.clone() {
                    Topic::Session(id) => Destination::Session(id),
                    Topic::Source(name) => Destination::Source(name),
                    Topic::Brands => Destination::Brands,
                    Topic::Methodology(code) => Destination::Methodology(code),
                    Topic::Calendars => Destination::Calendars,
                    Topic::Cases => Destination::Cases,
                });
            }
        }
        if due.len() > DUE_SHOWN {
            ui.note(format!("And {} more after these.", due.len() - DUE_SHOWN));
        }
    }
}

/// "10 Mar · Draft · 4 points", and under it "With Rita · closes in 5 h 48 min".
pub fn standing(appointment: &Appointment, now: Instant) -> (String, Tone) {
    let summary = &appointment.summary;
    let is_draft = summary.state == State::Draft;
    let left =
        appointment.cut_off.map(|cut_off| cut_off - now).filter(|left| is_draft && *left > TimeDelta::zero());
    let countdown = left.map(|left| match (left.num_hours(), left.num_minutes() % 60) {
        (0, minutes) => format!("closes in {minutes} min"),
        (hours @ ..10, minutes) => format!("closes in {hours} h {minutes} min"),
        (hours @ ..48, _) => format!("closes in {hours} h"),
        _ => format!("closes in {} days", left.num_days()),
    });
    let parts = [
        Some(appointment.id.date.format("%-d %b").to_string()),
        Some(match summary.state {
            _ if summary.returned => "Returned".into(),
            State::Draft if summary.revision > 1 => "Correction".into(),
            state => state.to_string(),
        }),
        (summary.conflicts > 0).then(|| words::count(summary.conflicts, "conflict")),
        summary
            .range
            .map(|range| appointment.methodology.show(range))
            .or((summary.points > 0).then(|| words::count(summary.points, "point"))),
    ];
    let holder = match summary.state {
        State::InReview => Some("needs a reviewer".into()),
        State::Approved => Some("needs an editor".into()),
        State::Draft if summary.points == 0 => None,
        State::Draft | State::SignedOff => summary.holder.as_ref().map(|name| format!("with {name}")),
        State::Provisional | State::Published | State::Withheld => None,
    };
    let line = |parts: &[Option<String>]| {
        words::upper(parts.iter().flatten().cloned().collect::<Vec<_>>().join(" · "))
    };
    let tone = match left {
        _ if summary.conflicts > 0 => Tone::Bad,
        _ if summary.returned => Tone::Caution,
        Some(left) if left.num_minutes() < 60 => Tone::Caution,
        _ => state_tone(summary.state),
    };
    (format!("{}\n{}", line(&parts), line(&[holder, countdown])).trim_end().into(), tone)
}

struct Opening {
    search: String,
    code: Option<PriceCode>,
    date: Input<Option<NaiveDate>>,
}

pub fn open_session(on_show: Option<&SessionId>) -> Dialog<Seat> {
    let opening = Opening {
        search: String::new(),
        code: on_show.map(|id| id.code.clone()),
        date: Input::new("Date; leave it empty for the current session"),
    };
    Dialog::<Seat>::form("Open a session", "Open", opening, choose_price, |opening, seat| {
        let facts = &seat.facts;
        let rules = opening.code.as_ref().and_then(|code| facts.methodologies.nearest(code, facts.today()));
        let rules = rules.ok_or_else(|| {
            pricedesk_core::Error::new("No price is chosen.", "Search for one by its name or code.")
        })?;
        let date = opening
            .date
            .value()?
            .or_else(|| rules.timetable(&facts.calendars).session_at(facts.now))
            .unwrap_or(facts.today());
        let id = SessionId { code: rules.code.clone(), date };
        // A session that has records can be opened, whatever its date has since become.
        if seat.desk.summary(&id)?.is_none() {
            seat.desk.session(&id).map_err(|error| opening.date.mark(error))?;
        }
        seat.go(Destination::Session(id));
        Ok(Next::Close)
    })
    .width(620.0)
}

fn choose_price(opening: &mut Opening, ui: &mut Ui, seat: &mut Seat) {
    let hint = Control::Line("copper, RME, MB-AL-0381");
    ui.columns_const(|[left, right]| {
        form::field(left, "Price", &hint, &mut opening.search, None);
        opening.date.show(right);
    });
    let search = opening.search.to_lowercase();
    let found: Vec<_> = (seat.facts.methodologies.all_on(seat.facts.today()))
        .filter(|rules| {
            let text = format!("{} {} {}", rules.code, rules.name, rules.family).to_lowercase();
            search.split_whitespace().all(|word| text.contains(word))
        })
        .collect();
    let at = found.iter().position(|rules| Some(&rules.code) == opening.code.as_ref());
    let step = [(egui::Key::ArrowUp, -1), (egui::Key::ArrowDown, 1)]
        .into_iter()
        .find(|&(key, _)| ui.input(|input| input.key_pressed(key)));
    let moved =
        step.map(|(_, by)| at.unwrap_or(0).saturating_add_signed(by).min(found.len().saturating_sub(1)));
    let mut chosen = moved.or(at).unwrap_or(0);

    let table =
        Table::new("prices", [Column::text("Code", 170.0), Column::text("Name", 200.0).grow(1.0)]).at_most(9);
    let table = table.reveal(moved.or(Some(chosen).filter(|_| ui.is_sizing_pass() || at.is_none())));
    let row = |row: usize| {
        Row::new(vec![Cell::quiet(&found[row].code), Cell::plain(&found[row].name)], row == chosen)
    };
    if let Some(Event::Click(row, _) | Event::Open(row)) = table.show(ui, found.len(), row) {
        chosen = row;
    }
    opening.code = found.get(chosen).map(|rules| rules.code.clone());
    ui.note(found.get(chosen).map_or("No price matches.".into(), |rules| format!("Chosen: {}", rules.name)));
}
