//! The boxes for a new passphrase.

use egui::Ui;
use pricedesk_core::{Passphrase, Result};

use crate::window::kit::widgets::form::Input;

/// Typed twice.
pub struct NewPassphrase {
    first: Input<Passphrase>,
    again: Input<Passphrase>,
}

impl Default for NewPassphrase {
    fn default() -> Self {
        Self {
            first: Input::new("New passphrase, 8 characters or more"),
            again: Input::new("The same again"),
        }
    }
}

impl NewPassphrase {
    pub fn show(&mut self, ui: &mut Ui) {
        self.first.show_beside(ui, &mut self.again);
    }

    pub fn value(&mut self) -> Result<Passphrase> {
        self.first.confirmed_by(&mut self.again)
    }
}
