//! Moving points that were entered under the wrong price.

use pricedesk_core::Signer;
use pricedesk_core::desk::Desk;
use pricedesk_core::session::PointId;

use super::Scene;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::widgets::Widgets;
use crate::window::parts::price_picker::PricePicker;
use crate::window::seat::Seat;

pub fn dialog(scene: &Scene, points: Vec<PointId>) -> Dialog<Seat> {
    let from = scene.subject.id.clone();
    let here = scene.subject.id.code.clone();
    let what = scene.title_of(&points);
    Dialog::<Seat>::form(
        format!("Move {what} to another price"),
        "Move",
        PricePicker::default(),
        move |picker, ui, seat| {
            picker.search_box(ui);
            picker.matches(ui, &seat.facts, |rules| rules.code != here && rules.calculation.takes_points());
            ui.note(
                "It goes to that price's session for its own time, with its evidence. Ctrl+Z brings it back.",
            );
        },
        move |picker, seat| {
            let session = from.clone();
            let points = points.clone();
            let to = picker.chosen()?.clone();
            let rules = seat.facts.methodologies.nearest(&to, from.date);
            let done = format!("Moved {what} to {}.", rules.map_or(to.as_str(), |rules| rules.short_name()));
            let work = move |desk: &Desk, signer: &Signer| desk.move_points(signer, &session, &points, &to);
            seat.change(&from, work, move |entered, seat| seat.say(format!("{done} {entered:#}")))
        },
    )
    .width(620.0)
}
