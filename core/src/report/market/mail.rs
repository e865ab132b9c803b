//! The report as a message that a mail program opens for its user to address and send.

use mail_builder::MessageBuilder;
use mail_builder::headers::raw::Raw;

use super::{MarketReport, Medium, page};
use crate::values::Digest;
use crate::{Error, Result};

pub(super) fn draft(report: &MarketReport) -> Result<Vec<u8>> {
    let html = page::render("mail.html", report)?;
    let text = page::render("mail.txt", report)?;
    let subject =
        format!("{}{}", if report.warning.is_some() { "[Demonstration] " } else { "" }, report.full_title());
    let domain = report.email.split_once('@').map_or("pricedesk.invalid", |(_, domain)| domain);
    let mut message = MessageBuilder::new()
        // Marks it as a draft, where it would otherwise open as a mail that was received.
        .header("X-Unsent", Raw::new("1"))
        .subject(one_line(&subject))
        .date(report.made.timestamp())
        .message_id(format!("{}.{:.16}@{domain}", report.made.timestamp(), Digest::of(html.as_bytes())))
        .text_body(text)
        .html_body(html)
        .attachment("application/pdf", format!("{}.pdf", report.file_stem), report.write(Medium::Pdf)?);
    if !report.email.is_empty() {
        message = message.from((one_line(&report.agency), report.email.clone()));
    }
    if let Some(logo) = &report.logo {
        message = message.inline(logo.media_type, "logo", &logo.bytes[..]);
    }
    message.write_to_vec().map_err(|error| {
        Error::new(format!("The email could not be made: {error}."), "Save it as a PDF instead.")
    })
}

/// A line break in a header would begin another.
fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
