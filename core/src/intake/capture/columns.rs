//! Which columns of a sheet name the product, and which hold a bid, an offer or a trade.

use std::collections::BTreeSet;

use crate::Result;
use crate::intake::quick::Envelope;
use crate::intake::spelling::text::is_blank;
use crate::intake::table::{Extra, Slot, is_date, is_figure};
use crate::intake::{ReadOptions, Reader, Table};
use crate::point::{Field, Kind};

/// The headings of each side's price, and of its volume.
const SIDES: [(Kind, &str, &str); 4] = [
    (
        Kind::Bid,
        "bid|bids|best bid|bid price|buy|buyer|buyers|geld|买价|买盘|买入价",
        "bid qty|bid size|bid volume|bid vol|bid quantity|买量",
    ),
    (
        Kind::Offer,
        "offer|offers|best offer|offer price|ask|ask price|sell|seller|sellers|brief|卖价|卖盘|卖出价|报价",
        "offer qty|offer size|offer volume|offer vol|offer quantity|ask qty|ask size|ask volume|卖量",
    ),
    (
        Kind::Deal,
        "last|last trade|last traded|last done|last price|trade|traded|done|deal|成交|最新价|最新成交",
        "last qty|last size|traded volume|trade size",
    ),
    (Kind::Indication, "indication|indicative|value|估价", ""),
];
const PRODUCTS: &str =
    "product|products|commodity|item|instrument|material|symbol|code|price code|品种|产品|品名";
const PERIODS: &str = "period|month|tenor|loading|laycan|delivery|delivery period|shipment|交货期";
const TRADE_DATES: &str = "last trade date|last traded date|last date|last deal date|last done date|last traded on|\
    date of last trade|date last traded|traded on|last trade time|last time|最新成交日期|最后成交日期|最近成交日期|最新成交时间";
/// The rows that are enough to judge a column by.
const JUDGED_ROWS: usize = 40;

/// What something pasted or dropped is, at a glance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Looks {
    /// A chat, an email or notes.
    Message,
    /// A row for each product, with its bid or offer.
    Quotes,
    /// A table with several products, or with bids and offers, which could also be a series.
    Products,
    Table,
}

/// A column of prices that are all of one kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Side {
    pub kind: Kind,
    pub price: usize,
    pub volume: Option<usize>,
}

pub(super) struct Columns {
    pub product: Option<usize>,
    /// Further words for the product: its place and its grade.
    pub terms: Vec<usize>,
    /// Delivery, where it is written as a month or a quarter.
    pub period: Option<usize>,
    /// Empty where one column holds every price and another its kind.
    pub sides: Vec<Side>,
    pub price: Option<usize>,
    pub is_timed: bool,
    /// When the last trade was.
    pub traded: Option<usize>,
}

fn headed(table: &Table, spellings: &str) -> Option<usize> {
    table.columns().iter().position(|column| !spellings.is_empty() && column.meaning.is(spellings))
}

fn column_for(table: &Table, slot: impl Into<Slot>) -> Option<usize> {
    let slot = slot.into();
    table.columns().iter().position(|column| slot.goes_by(&column.meaning))
}

fn filled(table: &Table, column: usize) -> impl Iterator<Item = &str> {
    table.texts_under(column).take(JUDGED_ROWS).filter(|text| !is_blank(text))
}

fn sides(table: &Table) -> Vec<Side> {
    let side = |&(kind, prices, volumes): &(Kind, &str, &str)| {
        // Under "Buyer" there may be names.
        let price = headed(table, prices).filter(|column| filled(table, *column).any(is_figure))?;
        Some(Side { kind, price, volume: headed(table, volumes) })
    };
    let has_kinds = column_for(table, Field::Kind).is_some() && column_for(table, Field::Price).is_some();
    SIDES.iter().filter(|_| !has_kinds).filter_map(side).collect()
}

pub(super) fn has_prices(table: &Table) -> bool {
    let has_a_price = column_for(table, Field::Price).or(column_for(table, Extra::Low)).is_some();
    table.headings().len() > 1 && !table.lines().is_empty() && (has_a_price || !sides(table).is_empty())
}

impl Columns {
    pub fn of(table: &Table, options: &ReadOptions, reader: &Reader) -> Result<Self> {
        let mapped = |key: &str| {
            let name = options.map.get(key).filter(|name| !name.trim().is_empty());
            name.map(|name| table.column(name, |_| true)).transpose()
        };
        let price = mapped("price")?;
        let mut sides = if price.is_some() { Vec::new() } else { sides(table) };
        for (key, kind) in [("bid", Kind::Bid), ("offer", Kind::Offer), ("last", Kind::Deal)] {
            if options.map.contains_key(key) {
                sides.retain(|side| side.kind != kind);
                sides.extend(mapped(key)?.map(|price| Side { kind, price, volume: None }));
            }
        }
        let names_products = |column: &usize| {
            let named = filled(table, *column)
                .filter(|text| reader.label(text, &Envelope::default()).mention.names_a_product());
            2 * named.count() >= filled(table, *column).count().max(1)
        };
        let free = |column: &usize| {
            [Field::Note, Field::Source, Field::Brand]
                .into_iter()
                .all(|field| column_for(table, field) != Some(*column))
        };
        let by_content = || (0..table.headings().len()).filter(free).find(names_products);
        // A sheet of bids and offers is laid out by product, whatever its first column is called.
        let by_place = || {
            let is_words =
                filled(table, 0).all(|text| !is_figure(text) && !is_date(text) && !text.contains(':'));
            let is_other = Slot::is_known(&table.columns().first()?.meaning)
                && column_for(table, Field::Grade) != Some(0);
            (is_words && !is_other && !sides.is_empty() && headed(table, PERIODS) != Some(0)).then_some(0)
        };
        let product =
            mapped("product")?.or_else(|| headed(table, PRODUCTS)).or_else(by_content).or_else(by_place);
        let terms = [Field::Location, Field::Grade].into_iter().filter_map(|field| column_for(table, field));
        let is_given = |key: &str| {
            options.set.contains_key(key) || options.map.get(key).is_some_and(|name| !name.is_empty())
        };
        Ok(Self {
            product,
            terms: terms.filter(|column| Some(*column) != product).collect(),
            period: headed(table, PERIODS).filter(|column| {
                !filled(table, *column)
                    .all(|text| crate::intake::date(text).is_ok() || text.contains(['/', '.']))
            }),
            price: price.or(column_for(table, Field::Price)),
            traded: headed(table, TRADE_DATES).or_else(|| {
                (0..table.headings().len()).find(|column| {
                    let is_of_the_last = table.headings()[*column].to_lowercase().contains("last");
                    is_of_the_last && filled(table, *column).any(|text| is_date(text) && !is_figure(text))
                })
            }),
            sides,
            is_timed: is_given("time")
                || is_given("date")
                || column_for(table, Field::Time).or(column_for(table, Extra::Date)).is_some(),
        })
    }

    pub fn looks(&self, table: &Table) -> Looks {
        let is_quoted = self.sides.iter().any(|side| side.kind.is_quote());
        let product = self.product.filter(|column| column_for(table, Field::Grade) != Some(*column));
        let is_of_several =
            product.is_some_and(|column| filled(table, column).collect::<BTreeSet<_>>().len() > 1);
        match (is_quoted, product) {
            (true, Some(_)) => Looks::Quotes,
            _ if is_quoted || (is_of_several && has_prices(table)) => Looks::Products,
            _ => Looks::Table,
        }
    }
}
