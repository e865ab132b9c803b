//! Saving what the desk holds as files.

use std::sync::Arc;

use pricedesk_core::desk::{Desk, Oversight, PriceHistory};
use pricedesk_core::methodology::Methodology;
use pricedesk_core::report::{self, Bulletin, Format};
use pricedesk_core::session::{Attachment, SessionId};
use pricedesk_core::values::{Name, Vocabulary};
use pricedesk_core::{Result, write_whole};

use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::widgets::Widgets;
use crate::window::seat::Seat;

fn save(
    path: &mut PathInput,
    seat: &Seat,
    render: impl FnOnce(&Desk) -> Result<Vec<u8>> + Send + 'static,
) -> Result<Next<Seat>> {
    let path = path.destination()?;
    let done = format!("Saved {}.", path.display());
    seat.work(move |desk, _, _| write_whole(&path, &render(desk)?), |(), seat| seat.say(done))
}

/// The file's ending says the format, and the buttons change the ending. Each choice is an ending and its label.
pub(super) fn choose_ending(ui: &mut egui::Ui, path: &mut PathInput, choices: &[(&str, &str)]) {
    ui.horizontal_wrapped(|ui| {
        let current = path.peek().unwrap_or_default();
        for &(ending, label) in choices {
            let is_chosen = current.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
            if ui.choice(label, is_chosen).clicked() {
                path.set(&current.with_extension(ending));
            }
        }
    });
    path.show(ui);
}

pub(super) fn endings<T: Vocabulary>(formats: &[T]) -> Vec<(&'static str, &'static str)> {
    formats.iter().map(|format| (format.key(), format.label())).collect()
}

pub(super) fn offered(seat: &Seat, stem: &str, format: Format) -> PathInput {
    let stem = stem.replace(|letter: char| !letter.is_alphanumeric(), "-");
    save_as(seat, &format!("{stem}.{}", format.key()))
}

/// Offers this name among the person's documents.
pub(super) fn save_as(seat: &Seat, name: &str) -> PathInput {
    PathInput::new("Save as", Purpose::Save).at(&seat.places.document(name))
}

fn in_a_format(
    title: String,
    path: PathInput,
    formats: &'static [Format],
    render: impl Fn(&Desk, Format) -> Result<Vec<u8>> + Clone + Send + 'static,
) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        title,
        "Export",
        path,
        move |path, ui, _| choose_ending(ui, path, &endings(formats)),
        move |path, seat| {
            let format = Format::of_path(&path.value()?)?;
            let render = render.clone();
            save(path, seat, move |desk| render(desk, format))
        },
    )
    .width(580.0)
}

pub fn session(id: SessionId, revision: Option<u32>, seat: &Seat) -> Dialog<Seat> {
    let title = format!("Export {id}");
    let path = offered(seat, &format!("{}-{}", id.code, id.date), Format::Pdf);
    in_a_format(title, path, Format::ALL, move |desk, format| {
        report::export(&[Bulletin::of(desk, &id, revision)?], format)
    })
}

pub fn history(name: &Name, history: PriceHistory, seat: &Seat) -> Dialog<Seat> {
    let path = offered(seat, &format!("{name}-history"), Format::Pdf);
    in_a_format(format!("Export the history of {name}"), path, Format::ALL, move |desk, format| {
        report::export_history(desk, &history, format)
    })
}

pub fn feed(seat: &Seat) -> Dialog<Seat> {
    let path = offered(seat, "feed", Format::Csv);
    in_a_format("Export the feed".into(), path, &[Format::Csv, Format::Json, Format::Xlsx], |desk, format| {
        report::export_feed(&report::feed(desk, None)?, format)
    })
}

pub fn oversight(oversight: Arc<Oversight>, seat: &Seat) -> Dialog<Seat> {
    let path = offered(seat, &format!("oversight-{}-{}", oversight.from, oversight.to), Format::Xlsx);
    in_a_format("Export oversight".into(), path, Format::ALL, move |_, format| {
        report::export_oversight(&oversight, format)
    })
}

/// As a document for subscribers, or as a file for another desk.
pub fn methodology(rules: Arc<Methodology>, seat: &Seat) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        "Export the rules",
        "Export",
        offered(seat, rules.code.as_str(), Format::Pdf),
        |path, ui, _| {
            choose_ending(ui, path, &[("pdf", "PDF"), ("txt", "Text"), ("toml", "Methodology file")])
        },
        move |path, seat| {
            let chosen = path.value()?;
            let rules = rules.clone();
            if chosen.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml")) {
                return save(path, seat, move |_| rules.to_file().map(String::into_bytes));
            }
            let format = Format::of_path(&chosen)?;
            save(path, seat, move |desk| report::export_methodology(&rules, Some(desk), format))
        },
    )
    .width(580.0)
}

pub fn attachment(file: Attachment, seat: &Seat) -> Dialog<Seat> {
    let path = save_as(seat, &file.safe_name());
    Dialog::<Seat>::form(
        "Save a copy of the file",
        "Save",
        path,
        |path, ui, _| path.show(ui),
        move |path, seat| {
            let file = file.clone();
            save(path, seat, move |desk| desk.file(&file))
        },
    )
    .width(580.0)
}
