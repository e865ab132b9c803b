//! Saving what the desk holds as files.

use chrono::NaiveDate;
use pricedesk_core::desk::{Desk, PriceHistory};
use pricedesk_core::report::{self, Bulletin, Format};
use pricedesk_core::session::{Attachment, SessionId};
use pricedesk_core::values::{Name, Vocabulary};
use pricedesk_core::{Result, write_whole};

use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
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

/// The file's ending says the format, and the buttons change the ending.
fn choose_format(ui: &mut egui::Ui, path: &mut PathInput) {
    ui.horizontal_wrapped(|ui| {
        let current = path.peek().unwrap_or_default();
        for &format in Format::ALL
            .iter()
            .filter(|&&it| ui.choice(it.label(), Format::of_path(&current) == Ok(it)).clicked())
        {
            path.set(&current.with_extension(format.key()));
        }
    });
    path.show(ui);
}

fn offered(seat: &Seat, stem: &str) -> PathInput {
    let stem = stem.replace(|letter: char| !letter.is_alphanumeric(), "-");
    PathInput::new("Save as", Purpose::Save).at(&seat.places.document(&format!("{stem}.pdf")))
}

fn in_a_format(
    title: String,
    path: PathInput,
    render: impl Fn(&Desk, Format) -> Result<Vec<u8>> + Clone + Send + 'static,
) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        title,
        "Export",
        path,
        |path, ui, _| choose_format(ui, path),
        move |path, seat| {
            let (format, render) = (Format::of_path(&path.value()?)?, render.clone());
            save(path, seat, move |desk| render(desk, format))
        },
    )
    .width(580.0)
}

pub fn session(id: SessionId, revision: Option<u32>, seat: &Seat) -> Dialog<Seat> {
    let (title, path) = (format!("Export {id}"), offered(seat, &format!("{}-{}", id.code, id.date)));
    in_a_format(title, path, move |desk, format| {
        report::export(&[Bulletin::of(desk, &id, revision)?], format)
    })
}

pub fn history(name: &Name, history: PriceHistory, seat: &Seat) -> Dialog<Seat> {
    let path = offered(seat, &format!("{name}-history"));
    in_a_format(format!("Export the history of {name}"), path, move |desk, format| {
        report::export_history(desk, &history, format)
    })
}

pub fn day(date: NaiveDate, seat: &Seat) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        "Export a day's prices",
        "Export",
        (Input::with("Day", &date), offered(seat, &format!("prices-{date}"))),
        |(date, path), ui, _| {
            date.show(ui);
            choose_format(ui, path);
        },
        |(date, path), seat| {
            let (date, format) = (date.value()?, Format::of_path(&path.value()?)?);
            save(path, seat, move |desk| report::export(&Bulletin::of_day(desk, date)?, format))
        },
    )
    .width(580.0)
}

pub fn attachment(file: Attachment, seat: &Seat) -> Dialog<Seat> {
    let path = PathInput::new("Save as", Purpose::Save).at(&seat.places.document(&file.safe_name()));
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
