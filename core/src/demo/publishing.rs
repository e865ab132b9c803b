//! What the demo's subscribers read besides its prices: a masthead, commentary and a holiday schedule.

use std::cmp::Ordering;

use chrono::{NaiveDate, TimeDelta};

use super::Troupe;
use crate::Result;
use crate::register::{Masthead, Notice};
use crate::values::{Instant, Name, plus_days};

const DAYS_WITH_COMMENTARY: i32 = 7;
const DAYS_SCHEDULED: i32 = 45;

/// For each market: its subject, why it rose, why it fell, and what comes next.
const STORIES: [(&str, [&str; 4]); 5] = [
    (
        "Aluminium premiums",
        [
            "European premiums",
            "restocking by extruders met thin prompt supply in the ports",
            "holders offered stock more freely and consumers bought only what they needed",
            "Talks on next quarter's billet have begun, with the two sides still well apart.",
        ],
    ),
    (
        "Copper premiums",
        [
            "Shanghai cathode premiums",
            "the import window opened briefly and buyers competed for cargoes due to arrive soon",
            "the import window stayed shut and more cargoes were offered for prompt arrival",
            "Attention is turning to the next round of term contracts.",
        ],
    ),
    (
        "Shanghai copper",
        [
            "Spot premiums",
            "warehouse stocks were drawn down and rod mills returned to the market",
            "imported metal reached the warehouses and rod mills held back",
            "Most expect trade to slow ahead of the front month's delivery.",
        ],
    ),
    (
        "European biodiesel",
        [
            "Prices",
            "gasoil gained and demand for winter grades stayed firm",
            "feedstock costs eased and buying for mandates slowed",
            "Barge loading was normal, and interest is moving to next month.",
        ],
    ),
    (
        "Asian biodiesel",
        [
            "Export prices",
            "palm oil gained and plants favoured their home markets",
            "palm oil eased and the arbitrage to Europe stayed shut",
            "Few cargoes are expected to load before next month.",
        ],
    ),
];

impl Troupe<'_> {
    pub(super) fn write_to_subscribers(&self) -> Result<()> {
        let today = self.now.date_naive();
        if self.desk.masthead()? == Masthead::default() {
            self.time.set(self.now - TimeDelta::days(5));
            self.put_up_the_masthead()?;
            self.announce(self.desk.word_holidays(today, plus_days(today, DAYS_SCHEDULED))?)?;
        }
        for back in (1..=DAYS_WITH_COMMENTARY).rev() {
            for (market, story) in STORIES {
                self.comment(&market.parse()?, plus_days(today, -back), story)?;
            }
        }
        Ok(())
    }

    fn put_up_the_masthead(&self) -> Result<()> {
        let masthead = Masthead {
            agency: Name::new("Example Price Agency"),
            contact: "1 Example Street, London · +44 20 7946 0000".into(),
            email: "prices@example.com".into(),
            small_print: "For subscribers only. Example Price Agency is invented, as are its prices.".into(),
            ..Masthead::default()
        };
        self.desk.set_masthead(
            &self.editor,
            masthead,
            Some(include_bytes!("../../../assets/pricedesk.png").into()),
        )
    }

    fn comment(&self, market: &Name, date: NaiveDate, [subject, rose, fell, next]: [&str; 4]) -> Result<()> {
        let Some((direction, released)) = self.move_in(market, date)? else { return Ok(()) };
        let mut notice = self.desk.word_commentary(market, date)?;
        if !notice.text.is_empty() {
            return Ok(());
        }
        notice.text = match direction {
            Ordering::Greater => format!("{subject} rose as {rose}. {next}"),
            Ordering::Less => format!("{subject} fell as {fell}. {next}"),
            Ordering::Equal => {
                format!("{subject} were little changed, with neither side pressed to deal. {next}")
            }
        };
        self.time.set(released);
        self.announce(notice)
    }

    /// Which way most of a market's prices went on a day, and when the last came out.
    fn move_in(&self, market: &Name, date: NaiveDate) -> Result<Option<(Ordering, Instant)>> {
        let mut balance = 0;
        let mut last = None;
        for rules in self.desk.methodologies()?.all_on(date).filter(|rules| rules.market() == market.as_str())
        {
            let latest = self.desk.published_before(&rules.code, date.succ_opt(), 1)?.pop();
            let Some(day) = latest.filter(|day| day.date == date) else { continue };
            balance += day.change.map_or(0, |change| change.mid.cmp(&0.into()) as i32);
            last = last.max(day.released);
        }
        Ok(last.map(|last| (balance.cmp(&0), last)))
    }

    fn announce(&self, notice: Notice) -> Result<()> {
        let draft = self.desk.draft_notice(&self.reporter, notice)?;
        self.desk.publish_notice(&self.editor, draft)
    }
}
