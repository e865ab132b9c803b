//! Notices: what the desk tells its subscribers, and what waits for an editor before it is told.

use egui::Ui;
use pricedesk_core::desk::{Announcement, Desk};
use pricedesk_core::register::NoticeKind;
use pricedesk_core::values::{Digest, Name, words};
use pricedesk_core::{Result, Signer};

use crate::window::dialogs::notice;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::task::{Lookup, Memo};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, day_of, shown, when};
use crate::window::seat::command::{Command, Screen};
use crate::window::seat::{Moment, Seat};

const LISTED: u32 = 100;

#[derive(Default)]
pub struct Notices {
    chosen: Option<Digest>,
    latest: Memo<i64, Vec<Announcement>>,
    review: Lookup<(Moment, Name, Digest), Review>,
}

/// What its signer should know of a draft.
struct Review {
    draft: Digest,
    doubts: Vec<String>,
    allowed: Result<()>,
}

impl Review {
    fn of(desk: &Desk, signer: &Signer, waiting: &Announcement) -> Result<Self> {
        Ok(Self {
            draft: waiting.drafted.record,
            doubts: desk.doubts_about_notice(&waiting.notice)?,
            allowed: desk.may_publish_notice(signer, waiting),
        })
    }
}

impl Notices {
    pub fn open(&mut self, draft: Digest) -> Screen {
        self.chosen = Some(draft);
        Screen::Notices
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let facts = seat.facts.clone();
        let latest = match self.latest.get(facts.edition, || seat.desk.announcements(LISTED)) {
            Ok(latest) => latest,
            Err(error) => return ui.page(|ui| ui.failure(&error)),
        };
        let published = latest.iter().filter(|notice| notice.published.is_some());
        let listed: Vec<_> = facts.unsigned.iter().chain(published).collect();
        let chosen = listed
            .iter()
            .find(|notice| Some(notice.drafted.record) == self.chosen)
            .or(listed.first())
            .copied();
        self.chosen = chosen.map(|chosen| chosen.drafted.record);
        ui.headed_sidebar("Notices", |ui| {
            seat.button(ui, "Draft a notice…", Command::NewNotice);
            seat.button(ui, "Holiday schedule…", Command::HolidayNotice);
            ui.list(|ui| self.list(ui, &listed));
        });
        ui.page(|ui| {
            let actions = |ui: &mut Ui| {
                seat.button(ui, "Outbox…", Command::Outbox);
                seat.button(ui, "Masthead…", Command::Masthead);
                seat.button(ui, "Export the feed…", Command::ExportFeed);
            };
            let kind = shown(chosen.map(|chosen| chosen.notice.matter.kind()));
            ui.split_row(actions, |ui| ui.caption(kind));
            match chosen {
                Some(chosen) => ui.scrolling("notice", |ui| self.page(ui, seat, chosen)),
                None => ui.empty(
                    "No notices yet",
                    "Draft one here. A change of rules is announced from Methodologies, and a market's commentary \
                     is written from its lines on the board.",
                ),
            }
        });
    }

    fn list(&mut self, ui: &mut Ui, listed: &[&Announcement]) {
        for group in listed.chunk_by(|one, next| heading(one) == heading(next)) {
            ui.caption(heading(group[0]));
            for announcement in group {
                let (notice, record) = (&announcement.notice, announcement.drafted.record);
                let stamp = announcement.published.as_ref().unwrap_or(&announcement.drafted);
                let detail = format!("{} · {}", notice.matter.kind(), day_of(stamp.at));
                if ui.item(&notice.title, (&detail, Tone::Quiet), self.chosen == Some(record)) {
                    self.chosen = Some(record);
                }
            }
        }
    }

    fn page(&mut self, ui: &mut Ui, seat: &mut Seat, announcement: &Announcement) {
        let (notice, drafted) = (&announcement.notice, &announcement.drafted);
        ui.set_max_width(ui.available_width().min(820.0));
        ui.title(&notice.title, &words::list(&notice.prices), |_| ());
        ui.card(|ui| {
            for paragraph in notice.body().lines().filter(|line| !line.trim().is_empty()) {
                ui.plain(paragraph);
            }
        });
        ui.note(format!("Drafted by {}, {}.", drafted.author, when(drafted.at)));
        match &announcement.published {
            Some(signed) => ui.banner(
                format!("Signed off and published by {}, {}.", signed.author, when(signed.at)),
                Tone::Good,
            ),
            None => self.sign_off(ui, seat, announcement),
        }
    }

    fn sign_off(&mut self, ui: &mut Ui, seat: &mut Seat, waiting: &Announcement) {
        let draft = waiting.drafted.record;
        let review = self.review.get((seat.facts.moment(), seat.signer.name.clone(), draft), || {
            let waiting = waiting.clone();
            seat.task(move |desk, signer, _| Review::of(desk, signer, &waiting))
        });
        let review = review.and_then(|review| ui.or_failure(review)).filter(|review| review.draft == draft);
        let Some(review) = review else {
            return self.review.show_progress(ui);
        };
        for doubt in &review.doubts {
            ui.banner(doubt, Tone::Caution);
        }
        let may_withdraw = seat.facts.actor.clone().and_then(|actor| waiting.may_withdraw(&actor));
        ui.horizontal_wrapped(|ui| {
            if ui.primary("Sign off and publish…", &review.allowed) {
                seat.open(publish(draft));
            }
            if ui.action("Reword…", &may_withdraw) {
                seat.open(notice::reword(waiting));
            }
            if ui.action("Withdraw", &may_withdraw) {
                seat.report(seat.desk.withdraw_notice(&seat.signer, draft), "The notice is withdrawn.");
            }
        });
        if let Err(why) = &review.allowed {
            ui.note(why);
        }
    }
}

fn heading(announcement: &Announcement) -> &'static str {
    match announcement.notice.matter.kind() {
        _ if announcement.is_open() => "Waiting for sign-off",
        NoticeKind::Commentary => "Published commentary",
        _ => "Published notices",
    }
}

fn publish(draft: Digest) -> Dialog<Seat> {
    let text = "It goes to subscribers in the feed and the report, and cannot be taken back.";
    Dialog::<Seat>::asking("Publish this notice?", "Publish", text, move |seat| {
        seat.work(
            move |desk, signer, _| desk.publish_notice(signer, draft),
            |(), seat| seat.say("The notice is published."),
        )
    })
}
