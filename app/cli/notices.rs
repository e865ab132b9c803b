//! Public notices, from the draft to an editor's sign-off.

use pricedesk_core::desk::{Announcement, Desk};
use pricedesk_core::register::{Confidentiality, Matter, Notice, Response};
use pricedesk_core::values::{Digest, PriceCode, Vocabulary};
use pricedesk_core::{Error, Result};
use serde_json::{Value, json};

use super::access::Access;
use super::args::{NoticeCommand, Style, Wording};
use super::print;

const LISTED: u32 = 200;

impl Wording {
    fn over(self, offered: Notice) -> Notice {
        match self.text {
            Some(text) => Notice::new(offered.matter, offered.prices, &offered.title, &text),
            None => offered,
        }
    }
}

pub fn notice(access: &Access, command: NoticeCommand) -> Result<String> {
    match command {
        NoticeCommand::List(style) => list(&access.open()?, style),
        NoticeCommand::Show { id } => {
            let desk = access.open()?;
            let found = find(&desk, &id)?;
            print::notes(desk.doubts_about_notice(&found.notice)?);
            Ok(in_full(&found))
        }
        NoticeCommand::Draft { title, text, prices } => {
            draft(access, |_| Ok(Notice::new(Matter::General, prices, &title, &text)))
        }
        NoticeCommand::Commentary { market, date, text } => {
            draft(access, |desk| Ok(Wording { text: Some(text) }.over(desk.word_commentary(&market, date)?)))
        }
        NoticeCommand::Change { code, comments_until: day, wording } => draft(access, |desk| {
            let mut notice = wording.over(desk.word_change(latest_change(desk, &code)?)?);
            if let (Matter::Proposal { comments_until, .. }, Some(day)) = (&mut notice.matter, day) {
                *comments_until = day;
            }
            Ok(notice)
        }),
        NoticeCommand::ChangeLog { code, wording } => {
            draft(access, |desk| Ok(wording.over(desk.word_change_log(&code)?)))
        }
        NoticeCommand::Holidays { span, wording } => {
            draft(access, |desk| Ok(wording.over(desk.word_holidays(span.from, span.to)?)))
        }
        NoticeCommand::Response { code, from, text, confidential } => {
            let (desk, signer) = access.sign_in()?;
            let confidentiality =
                if confidential { Confidentiality::Confidential } else { Confidentiality::Open };
            desk.log_response(
                &signer,
                Response::new(latest_change(&desk, &code)?, from, &text, confidentiality),
            )?;
            Ok("The comment is logged.".into())
        }
        NoticeCommand::Publish { id } => {
            let (desk, signer) = access.sign_in()?;
            let found = find(&desk, &id)?;
            print::notes(desk.doubts_about_notice(&found.notice)?);
            desk.publish_notice(&signer, found.drafted.record)?;
            Ok(format!("Published \"{}\".", found.notice.title))
        }
        NoticeCommand::Withdraw { id } => {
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
    print::notes(desk.doubts_about_notice(&notice)?);
    let drafted = desk.announcement(desk.draft_notice(&signer, notice)?)?;
    let next = format!("An editor other than you publishes it: pricedesk notice publish {}", id_of(&drafted));
    Ok(format!("{}\n\n{next}", in_full(&drafted)))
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
    let found = desk
        .announcements(u32::MAX)?
        .into_iter()
        .find(|notice| id_of(notice).eq_ignore_ascii_case(id.trim()));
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
