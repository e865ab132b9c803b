//! Public notices, from the draft to an editor's sign-off.

use chrono::NaiveDate;
use clap::{Args, Subcommand};
use pricedesk_core::desk::{Announcement, Desk};
use pricedesk_core::register::{Confidentiality, Matter, Notice, Response};
use pricedesk_core::values::{Digest, Name, PriceCode, Vocabulary};
use pricedesk_core::{Error, Result, intake};
use serde_json::{Value, json};

use super::access::Access;
use super::options::{Span, Style};
use super::print;

const LISTED: u32 = 200;

#[derive(Subcommand)]
pub enum Command {
    /// The latest notices, and where each stands
    List(Style),
    /// A notice in full
    Show { id: String },
    /// Draft a notice in your own words
    Draft {
        title: String,
        #[arg(allow_hyphen_values = true)]
        text: String,
        /// A price that it concerns; may repeat
        #[arg(long = "price", value_name = "CODE")]
        prices: Vec<PriceCode>,
    },
    /// Draft a market's commentary for a day's report
    Commentary {
        market: Name,
        #[arg(value_parser = intake::date)]
        date: NaiveDate,
        #[arg(allow_hyphen_values = true)]
        text: String,
    },
    /// Draft the notice of a price's drafted version or, once that is decided, of its outcome
    Change {
        code: PriceCode,
        /// The last day for comments [default: a week before it takes effect]
        #[arg(long, value_name = "DATE", value_parser = intake::date)]
        comments_until: Option<NaiveDate>,
        #[command(flatten)]
        wording: Wording,
    },
    /// Log a comment from the market on a price's drafted version
    Response {
        code: PriceCode,
        from: Name,
        #[arg(allow_hyphen_values = true)]
        text: String,
        /// Leave it out of the published outcome
        #[arg(long)]
        confidential: bool,
    },
    /// Draft the list of changes to a price's methodology
    ChangeLog {
        code: PriceCode,
        #[command(flatten)]
        wording: Wording,
    },
    /// Draft the schedule of holidays
    Holidays {
        #[command(flatten)]
        span: Span,
        #[command(flatten)]
        wording: Wording,
    },
    /// Sign a colleague's draft off as an editor, which publishes it
    Publish { id: String },
    /// Set a draft aside
    Withdraw { id: String },
}

#[derive(Args)]
pub struct Wording {
    /// In place of the wording that is offered
    #[arg(long, allow_hyphen_values = true)]
    text: Option<String>,
}

impl Wording {
    fn over(self, offered: Notice) -> Notice {
        match self.text {
            Some(text) => Notice::new(offered.matter, offered.prices, &offered.title, &text),
            None => offered,
        }
    }
}

pub fn notice(access: &Access, command: Command) -> Result<String> {
    match command {
        Command::List(style) => list(&access.open()?, style),
        Command::Show { id } => {
            let desk = access.open()?;
            let found = find(&desk, &id)?;
            note_doubts(&desk, &found.notice).map(|()| in_full(&found))
        }
        Command::Draft { title, text, prices } => {
            draft(access, |_| Ok(Notice::new(Matter::General, prices, &title, &text)))
        }
        Command::Commentary { market, date, text } => {
            draft(access, |desk| Ok(Wording { text: Some(text) }.over(desk.word_commentary(&market, date)?)))
        }
        Command::Change { code, comments_until: day, wording } => draft(access, |desk| {
            let mut notice = wording.over(desk.word_change(latest_change(desk, &code)?)?);
            if let (Matter::Proposal { comments_until, .. }, Some(day)) = (&mut notice.matter, day) {
                *comments_until = day;
            }
            Ok(notice)
        }),
        Command::ChangeLog { code, wording } => {
            draft(access, |desk| Ok(wording.over(desk.word_change_log(&code)?)))
        }
        Command::Holidays { span, wording } => {
            draft(access, |desk| Ok(wording.over(desk.word_holidays(span.from, span.to)?)))
        }
        Command::Response { code, from, text, confidential } => {
            let (desk, signer) = access.sign_in()?;
            let confidentiality =
                if confidential { Confidentiality::Confidential } else { Confidentiality::Open };
            desk.log_response(
                &signer,
                Response::new(latest_change(&desk, &code)?, from, &text, confidentiality),
            )?;
            Ok("The comment is logged.".into())
        }
        Command::Publish { id } => {
            let (desk, signer) = access.sign_in()?;
            let found = find(&desk, &id)?;
            note_doubts(&desk, &found.notice)?;
            desk.publish_notice(&signer, found.drafted.record)?;
            Ok(format!("Published \"{}\".", found.notice.title))
        }
        Command::Withdraw { id } => {
            let (desk, signer) = access.sign_in()?;
            let found = find(&desk, &id)?;
            desk.withdraw_notice(&signer, found.drafted.record)?;
            Ok(format!("Withdrew \"{}\".", found.notice.title))
        }
    }
}

fn draft(access: &Access, word: impl FnOnce(&Desk) -> Result<Notice>) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let notice = word(&desk)?;
    note_doubts(&desk, &notice)?;
    let drafted = desk.announcement(desk.draft_notice(&signer, notice)?)?;
    let next = format!("An editor other than you publishes it: pricedesk notice publish {}", id_of(&drafted));
    Ok(format!("{}\n\n{next}", in_full(&drafted)))
}

fn note_doubts(desk: &Desk, notice: &Notice) -> Result<()> {
    for doubt in desk.doubts_about_notice(notice)? {
        print::note(doubt);
    }
    Ok(())
}

fn latest_change(desk: &Desk, code: &PriceCode) -> Result<Digest> {
    let methodologies = desk.methodologies()?;
    let latest = methodologies.drafts.iter().rfind(|draft| draft.proposal.methodology.code == *code);
    latest.map(|draft| draft.drafted.record).ok_or_else(|| {
        Error::new(
            format!("No new version of {code} has been drafted."),
            "Draft one under Methodologies first.",
        )
    })
}

fn id_of(announcement: &Announcement) -> String {
    format!("{:.12}", announcement.drafted.record)
}

fn find(desk: &Desk, id: &str) -> Result<Announcement> {
    let found =
        desk.announcements(u32::MAX)?.into_iter().find(|it| id_of(it).eq_ignore_ascii_case(id.trim()));
    found.ok_or_else(|| {
        Error::new(format!("There is no notice {id}."), "`pricedesk notice list` gives their ids.")
    })
}

fn state(announcement: &Announcement) -> &'static str {
    match (&announcement.published, &announcement.withdrawn) {
        (Some(_), _) => "published",
        (None, Some(_)) => "withdrawn",
        (None, None) => "draft",
    }
}

fn in_full(announcement: &Announcement) -> String {
    let notice = &announcement.notice;
    format!("{} ({})\n\n{}", notice.title, state(announcement), notice.body())
}

fn list(desk: &Desk, style: Style) -> Result<String> {
    let all = desk.announcements(LISTED)?;
    if style.json {
        let object = |announcement: &Announcement| {
            let notice = &announcement.notice;
            json!({
                "id": id_of(announcement),
                "kind": notice.matter.kind().key(),
                "state": state(announcement),
                "prices": notice.prices,
                "title": notice.title,
                "text": notice.body(),
                "published": announcement.published.as_ref().map(|stamp| stamp.at),
            })
        };
        return Ok(all.iter().map(object).collect::<Value>().to_string());
    }
    let row = |announcement: &Announcement| {
        [
            id_of(announcement),
            announcement.drafted.at.date_naive().to_string(),
            announcement.notice.matter.kind().to_string(),
            state(announcement).into(),
            announcement.notice.title.clone(),
        ]
    };
    Ok(print::table(["Id", "Drafted", "Kind", "State", "Title"], all.iter().map(row)))
}
