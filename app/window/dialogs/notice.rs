//! Writing a notice, from the wording that the desk offers.

use chrono::{Datelike, NaiveDate};
use egui::Ui;
use pricedesk_core::desk::Announcement;
use pricedesk_core::register::{Matter, Notice};
use pricedesk_core::values::{Digest, PriceCode};
use pricedesk_core::{Result, Role};

use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::seat::{Destination, Seat};

struct Form {
    offered: Notice,
    title: Input<String>,
    text: Input<String>,
    /// Only a general notice asks.
    price: Option<Input<Option<PriceCode>>>,
    comments_until: Option<Input<NaiveDate>>,
    /// The draft that it takes the place of.
    replaces: Option<Digest>,
}

impl Form {
    fn of(offered: Notice) -> Self {
        let comments_until = match &offered.matter {
            Matter::Proposal { comments_until, .. } => {
                Some(Input::with("Last day for comments", comments_until))
            }
            _ => None,
        };
        let label = if matches!(offered.matter, Matter::Emergency { .. }) {
            "Why it cannot wait, and what changes"
        } else {
            "Text"
        };
        Self {
            title: Input::with("Title", &offered.title),
            text: Input::with(label, &offered.text).control(Control::Paragraph),
            price: None,
            replaces: None,
            comments_until,
            offered,
        }
    }

    fn dialog(self) -> Dialog<Seat> {
        let title = match self.offered.matter {
            Matter::Commentary { .. } => format!("Commentary on {}", self.offered.title),
            _ => self.offered.matter.kind().to_string(),
        };
        Dialog::new(title, "Send for sign-off", self).width(660.0)
    }
}

impl Content<Seat> for Form {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        if !seat
            .facts
            .people
            .active()
            .any(|person| person.role == Role::Editor && person.name != seat.signer.name)
        {
            ui.banner(
                "No other editor could sign this off. Have a colleague draft it, or appoint one.",
                Tone::Caution,
            );
        }
        if !matches!(self.offered.matter, Matter::Commentary { .. }) {
            self.title.show(ui);
        }
        self.text.show(ui);
        if let Some(price) = &mut self.price {
            price.show(ui);
        }
        if let Some(day) = &mut self.comments_until {
            day.show(ui);
        }
        ui.note("Name no source. It is published when an editor other than you signs it off. Ctrl+Enter sends it.");
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let Notice { mut matter, mut prices, .. } = self.offered.clone();
        if let (Matter::Proposal { comments_until, .. }, Some(day)) = (&mut matter, &mut self.comments_until)
        {
            *comments_until = day.value()?;
        }
        if let Some(price) = &mut self.price {
            prices.extend(price.value()?);
        }
        let notice = Notice::new(matter, prices, &self.title.value()?, &self.text.value()?);
        let replaces = self.replaces;
        seat.work(
            move |desk, signer, _| {
                desk.at_once(|| {
                    replaces.map_or(Ok(()), |draft| desk.withdraw_notice(signer, draft))?;
                    desk.draft_notice(signer, notice)
                })
            },
            |draft, seat| {
                seat.say("Sent for sign-off.");
                seat.go(Destination::Notice(draft));
            },
        )
    }

    fn has_much_to_lose(&self) -> bool {
        self.text.text != self.offered.text
    }
}

pub fn write(offered: Notice) -> Dialog<Seat> {
    Form::of(offered).dialog()
}

/// Whoever rewords a notice is its author, and cannot sign it off.
pub fn reword(waiting: &Announcement) -> Dialog<Seat> {
    Form { replaces: Some(waiting.drafted.record), ..Form::of(waiting.notice.clone()) }.dialog()
}

pub fn general(seat: &Seat) -> Dialog<Seat> {
    let prices = seat.facts.methodologies.all_on(seat.facts.today());
    let prices = Control::Choice(prices.map(|rules| (rules.code.to_string(), rules.name.clone())).collect());
    let price = Input::new("About").control(prices.optional("The whole desk"));
    Form { price: Some(price), ..Form::of(Notice::new(Matter::General, Vec::new(), "", "")) }.dialog()
}

pub fn holidays(seat: &Seat) -> Dialog<Seat> {
    let today = seat.facts.today();
    // Late in the year, it is the next year's that subscribers ask for.
    let year = today.year() + i32::from(today.month() > 10);
    let end = NaiveDate::from_ymd_opt(year, 12, 31).unwrap_or(today);
    Dialog::<Seat>::form(
        "Holiday schedule",
        "Write it",
        (Input::with("From", &today), Input::with("To", &end)),
        |(from, to), ui, _| {
            from.show_beside(ui, to);
            ui.note("It is written from the calendars of the prices that this desk works on. You can then reword it.");
        },
        |(from, to), seat| {
            let from = from.value()?;
            let to = to.value()?;
            seat.work(move |desk, _, _| desk.word_holidays(from, to), |notice, seat| seat.open(write(notice)))
        },
    )
}
