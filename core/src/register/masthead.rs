//! Who a report comes from.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::require;
use crate::session::Attachment;
use crate::values::{Currency, Name};

const LONGEST_LINE: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub struct Masthead {
    /// Without one, the desk's name.
    pub agency: Option<Name>,
    /// An address, a telephone number or a web site, on one line.
    pub contact: String,
    /// Where subscribers write to, and whom a mail is from.
    pub email: String,
    /// A PNG or JPEG picture.
    pub logo: Option<Attachment>,
    /// What prices are also shown in; without one, the euro.
    pub currency: Option<Currency>,
    /// Terms of use, at the foot of every report.
    pub small_print: String,
}

impl Masthead {
    pub(crate) fn check(&self) -> Result<()> {
        let agency = self.agency.as_ref().map_or("", Name::as_str);
        for (what, line) in [("name", agency), ("contact", &self.contact), ("email address", &self.email)] {
            require!(
                line.chars().count() <= LONGEST_LINE && !line.contains(char::is_control),
                "The {what} is not one line of at most {LONGEST_LINE} characters.",
                "Shorten it."
            );
        }
        let email = &self.email;
        require!(
            email.is_empty() || is_address(email),
            "\"{email}\" is not an email address.",
            "Give one address, like prices@example.com."
        );
        Ok(())
    }
}

/// Strict enough that it can stand in a mail's header as it is.
fn is_address(text: &str) -> bool {
    let is_plain = |part: &str| {
        !part.is_empty()
            && part.chars().all(|letter| letter.is_ascii_alphanumeric() || ".-_+'".contains(letter))
    };
    text.split_once('@').is_some_and(|(mailbox, domain)| is_plain(mailbox) && is_plain(domain))
}
