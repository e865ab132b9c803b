//! The trade's other words for each closed set of terms.

use super::cursor::{Lexicon, look_up};
use super::text::alike;
use crate::Result;
use crate::point::{
    Answer, Assurance, Channel, Flag, Kind, Office, Passport, Quotation, Side, Standing, Verdict,
};
use crate::values::Vocabulary;

const YES: &str = "yes|y|true|1|ja|oui|si|wahr|是|有";
const NO: &str = "no|n|false|0|none|nein|non|falsch|否|无";

pub(in crate::intake) trait Term: Vocabulary {
    const SPELLINGS: Lexicon<Self>;

    fn find(text: &str) -> Option<Self> {
        let all = || Self::ALL.iter().copied();
        all()
            .find(|term| term.key().eq_ignore_ascii_case(text))
            .or_else(|| look_up(Self::SPELLINGS, text))
            .or_else(|| all().find(|term| alike(term.key(), text) || alike(term.label(), text)))
    }

    fn read(text: &str) -> Result<Self> {
        Self::find(text).map_or_else(|| Self::from_word(text), Ok)
    }
}

impl Term for Kind {
    const SPELLINGS: Lexicon<Self> = &[
        (Self::Deal, "deal|deals|trade|trades|traded|done|dealt|transaction|transacted|booked|concluded"),
        (Self::Deal, "lifted|abschluss|成交|已成交|交易"),
        (Self::Deal, "sold|sell|sells|sale|卖出|售出"),
        (Self::Deal, "bought|buy|buys|purchase|purchased|paid|买入|采购"),
        (Self::Heard, "heard|hearing|heard deal|deal heard|second-hand|听闻|据闻|听说"),
        (Self::Bid, "bid|bids|bidding|buying|gebot|买价|买盘|出价|递盘"),
        (Self::Offer, "offer|offers|offered|offering|ask|asked|asking|selling|angebot|卖价|卖盘|报盘|报价"),
        (Self::Indication, "indication|indications|indicated|indicates|indicative|indic|assessment"),
        (Self::Indication, "assessed|estimate|估价|参考价"),
        (Self::Tender, "tender|tendered|招标"),
        (Self::Contract, "contract|contracted|合同|长单"),
    ];
}

impl Term for Channel {
    const SPELLINGS: Lexicon<Self> = &[
        (Self::Phone, "phone|telephone|tel|call|phone call|电话"),
        (Self::Email, "email|e-mail|mail|邮件"),
        (Self::Message, "im|chat|message|whatsapp|wechat|sms|微信"),
        (Self::Meeting, "meeting|in person|face to face|面谈"),
        (Self::Broker, "broker|brokered|经纪"),
        (Self::Platform, "platform|screen|平台"),
        (Self::Bilateral, "bilateral|双边"),
    ];
}

impl Term for Flag {
    const SPELLINGS: Lexicon<Self> = &[
        (Self::Affiliate, "affiliate|affiliates|affiliated|intra-group|related party|关联"),
        (Self::SideTerms, "side-terms"),
        (Self::Sleeve, "sleeve|sleeved"),
        (Self::Spread, "spread"),
        (Self::Rumour, "rumour|rumor|rumoured|rumored|传闻"),
        (Self::LongTerm, "long-term|长期"),
    ];
}

impl Term for Answer {
    const SPELLINGS: Lexicon<Self> = &[
        (Self::Yes, YES),
        (Self::Yes, "verified|confirmed|firm|listed"),
        (Self::No, NO),
        (Self::No, "unverified|unconfirmed|indicative|not firm|unlisted"),
    ];
}

impl Term for Quotation {
    const SPELLINGS: Lexicon<Self> = &[
        (Self::Outright, "outright|flat price|fixed price|all-in|absolute|绝对价|一口价"),
        (Self::Premium, "premium|prem|differential|升水|升贴水"),
    ];
}

impl Term for Assurance {
    const SPELLINGS: Lexicon<Self> =
        &[(Self::Yes, YES), (Self::No, NO), (Self::Commitment, "committed|letter")];
}

impl Term for Passport {
    const SPELLINGS: Lexicon<Self> = &[(Self::No, NO), (Self::ThirdParty, "3rd party")];
}

impl Term for Verdict {
    const SPELLINGS: Lexicon<Self> = &[
        (Self::Retain, "retained|keep|kept|include|included|保留"),
        (Self::Exclude, "excluded|discard|discarded|reject|rejected|剔除|排除"),
    ];
}

impl Term for Side {
    const SPELLINGS: Lexicon<Self> = &[
        (Self::Producer, "smelter|miner|mine|refiner|refinery|冶炼厂|生产商"),
        (
            Self::Producer,
            "seller|sell side|supplier|farmer|grower|co-op|cooperative|yard|scrapyard|scrap yard|卖方",
        ),
        (
            Self::Consumer,
            "buyer|buy side|mill|miller|steel mill|flour mill|steelmaker|foundry|utility|blender|买方",
        ),
        (Self::Consumer, "fabricator|end user|加工厂|下游"),
        (Self::Trader, "merchant|dealer|distributor|exporter|importer|elevator|trading house|贸易商"),
        (Self::Platform, "venue|exchange|平台"),
    ];
}

impl Term for Standing {
    const SPELLINGS: Lexicon<Self> = &[(Self::Approved, "active"), (Self::Warned, "warning")];
}

impl Term for Office {
    const SPELLINGS: Lexicon<Self> = &[(Self::Front, "fo|前台"), (Self::Back, "bo|后台")];
}
