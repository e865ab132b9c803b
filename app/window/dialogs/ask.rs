//! The smallest form.

use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::seat::Seat;

/// A form of one line of text.
pub fn ask(
    [title, verb, label, help]: [&str; 4],
    mut confirm: impl FnMut(String, &mut Seat) -> pricedesk_core::Result<Next<Seat>> + 'static,
) -> Dialog<Seat> {
    let help = help.to_owned();
    let show = move |text: &mut Input<String>, ui: &mut egui::Ui, _: &mut Seat| {
        text.show(ui);
        ui.note(&help);
    };
    Dialog::<Seat>::form(title, verb, Input::new(label), show, move |text, seat| confirm(text.value()?, seat))
        .width(560.0)
}
