//! The fields that a column can feed, and the headings that each goes by.

use super::heading::Heading;
use crate::point::Field;
use crate::values::Vocabulary;
use crate::values::vocabulary::vocabulary;

vocabulary! {
    /// The fields of an import that are not fields of a point.
    pub(in crate::intake) enum Extra {
        Date = "date", "Date";
        Low = "low", "Low";
        High = "high", "High";
        Pair = "pair", "Currency pair";
        Base = "base", "Base currency";
        Quote = "quote", "Quote currency";
        Rate = "rate", "Rate";
        Per = "per", "Units of the base currency";
        Name = "name", "Name";
        Side = "side", "Side of the market";
        Standing = "standing", "Standing";
        Since = "since", "Standing since";
        Agreement = "agreement", "Agreement signed";
        PolicySent = "policy_sent", "Policy sent";
        Affiliates = "affiliates", "Affiliates";
        Contact = "contact", "Contact";
        Office = "office", "Office";
        Phone = "phone", "Phone";
        Email = "email", "Email";
        YearlyTonnes = "yearly_tonnes", "Tonnes a year";
        TradingSince = "trading_since", "Trading since";
        Producer = "producer", "Producer";
        Scope1And2 = "carbon_scope_1_2", "Carbon, Scope 1 and 2";
        CradleToGate = "carbon_cradle_to_gate", "Carbon, cradle to gate";
        Committed = "committed", "Letter of commitment";
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::intake) enum Slot {
    Point(Field),
    Extra(Extra),
}

/// The sorts of value whose spelling depends on the file.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::intake) enum Holds {
    Figures,
    Dates,
    Words,
}

impl Slot {
    /// Its own bit, for a set of slots.
    pub fn bit(self) -> u128 {
        match self {
            Self::Point(field) => 1 << field as u32,
            Self::Extra(extra) => 1 << (Field::ALL.len() + extra as usize),
        }
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Point(field) => field.key(),
            Self::Extra(extra) => extra.key(),
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Point(field) => field.label(),
            Self::Extra(extra) => extra.label(),
        }
    }

    pub fn holds(self) -> Holds {
        use {Extra::*, Field::*};
        match self {
            Self::Point(Price | Volume | Carbon | LowCarbon | Adjustment)
            | Self::Extra(Low | High | Rate | Per | YearlyTonnes | Scope1And2 | CradleToGate) => {
                Holds::Figures
            }
            Self::Point(Time | Received | Until | Delivery)
            | Self::Extra(Date | Since | Agreement | PolicySent | TradingSince | Committed) => Holds::Dates,
            _ => Holds::Words,
        }
    }

    /// Whether some import would take a column with this heading.
    pub fn is_known(heading: &Heading) -> bool {
        let points = Field::ALL.iter().copied().map(Self::Point);
        points.chain(Extra::ALL.iter().copied().map(Self::Extra)).any(|slot| slot.goes_by(heading))
    }

    /// Whether a column with this heading says when its rows were.
    pub fn is_when(heading: &Heading) -> bool {
        Self::Extra(Extra::Date).goes_by(heading)
            || Self::Point(Field::Time).goes_by(heading)
            || heading.is("month|period|monat|mois|月份|年月")
    }

    pub fn goes_by(self, heading: &Heading) -> bool {
        heading.is(self.key())
            || heading.is(self.label())
            || heading.is(self.other_headings())
            || (self == Self::Point(Field::Price) && heading.says_premium)
    }

    /// Only words that could hardly mean anything else: `Broker`, `Status` and `Asking price` are not here.
    fn other_headings(self) -> &'static str {
        use {Extra::*, Field::*};
        match self {
            Self::Point(Ref) => "reference|编号",
            Self::Point(Kind) => "type|data type|point type|deal type|quote type|art|typ|类型|类别",
            Self::Point(Time) => {
                "date time|date and time|timestamp|trade time|deal time|time of day|zeit|uhrzeit|heure|hora|\
                 时间|成交时间|日期时间"
            }
            Self::Point(Received) => "received at|time received|reported at|接收时间",
            Self::Point(Until) => "valid until|withdrawn",
            Self::Point(Price) => {
                "deal price|trade price|unit price|price range|close|closing price|close price|settle|\
                 settlement|settlement price|wtd avg price|px last|close/last|close close price adjusted for splits|\
                 preis|prix|precio|цена|\
                 价格|成交价|成交价格|单价|收盘价|價格|收盤價|価格|終値|가격|종가"
            }
            Self::Point(Unit) => "price unit|currency|ccy|währung|单位|价格单位|币种",
            Self::Point(Basis) => "price basis",
            Self::Point(Volume) => {
                "vol|qty|quantity|tonnage|tonnes|tons|mt|size|weight|menge|quantité|cantidad|\
                 数量|成交量|吨数|重量|數量|수량"
            }
            Self::Point(VolumeUnit) => "qty unit|quantity unit|uom|数量单位",
            Self::Point(Source) => {
                "company|submitter|contributor|reported by|quelle|firma|来源|信息来源|公司"
            }
            Self::Point(Buyer) => "käufer|买方|买家",
            Self::Point(Seller) => "verkäufer|卖方|卖家",
            Self::Point(TradeId) => "deal id|transaction id|成交编号",
            Self::Point(Channel) => "渠道",
            Self::Point(Verified) => "confirmed|已核实",
            Self::Point(Flags) => "flag",
            Self::Point(Grade) => "quality|品级|等级",
            Self::Point(Brand) => "marke|品牌",
            Self::Point(Location) => "port|warehouse|delivery location|ort|地点|仓库|交货地",
            Self::Point(Delivery) => "delivery date|lieferung|交货日期|交货期",
            Self::Point(Payment) => "payment terms|付款方式|付款条件",
            Self::Point(Carbon) => "carbon footprint|co2|co2e|tco2e|碳排放",
            Self::Point(LowCarbon) => "low carbon differential|low carbon premium|低碳溢价",
            Self::Point(Rationale) => "reason|理由",
            Self::Point(Note) => "notes|comment|comments|remark|remarks|bemerkung|备注",
            Self::Extra(Date) => {
                "dates|trade date|deal date|trading day|observation date|time period|day|datum|datum von|fecha|\
                 дата|日期|成交日期|交易日期|交易日|日付|날짜|일자"
            }
            Self::Extra(Low) => "low price|price low|min price|最低价|最低",
            Self::Extra(High) => "high price|price high|max price|最高价|最高",
            Self::Extra(Base) => "from currency",
            Self::Extra(Quote) => "to currency",
            Self::Extra(Rate) => "exchange rate|fx rate|kurs|汇率",
            Self::Extra(Name) => "名称",
            Self::Extra(Contact) => "contact name|联系人",
            Self::Extra(Phone) => "telephone|tel|mobile|reach|电话",
            Self::Extra(Email) => "邮箱",
            Self::Extra(Scope1And2) => "scope 1 2|scope 1 and 2",
            Self::Extra(CradleToGate) => "cradle to gate",
            _ => "",
        }
    }
}

impl From<Field> for Slot {
    fn from(field: Field) -> Self {
        Self::Point(field)
    }
}

impl From<Extra> for Slot {
    fn from(extra: Extra) -> Self {
        Self::Extra(extra)
    }
}
