//! Which two currencies a rate is between, and for how many units, as banks and terminals write it.

use rust_decimal::Decimal;

use crate::intake::spelling::text::{narrow, quoted};
use crate::intake::table::Column;
use crate::values::Currency;
use crate::{Error, Result};

/// The lots in which currencies of little value are quoted.
pub(super) const LOTS: [&str; 4] = ["10", "100", "1000", "10000"];

/// Only those that China's banks quote in yuan. They quote others the opposite way round.
const CHINESE_NAMES: [(&str, &str); 10] = [
    ("USD", "美元"),
    ("EUR", "欧元"),
    ("JPY", "日元"),
    ("HKD", "港元|港币"),
    ("GBP", "英镑"),
    ("AUD", "澳元|澳大利亚元"),
    ("NZD", "新西兰元"),
    ("SGD", "新加坡元"),
    ("CHF", "瑞士法郎"),
    ("CAD", "加元|加拿大元"),
];

/// A rate is what `per` units of `base` buy of `quote`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pair {
    pub base: Currency,
    pub quote: Currency,
    pub per: Option<Decimal>,
}

impl Pair {
    /// `EUR/USD`, `EURUSD`, `100JPY/CNY`, Yahoo's `EURUSD=X` or Bloomberg's `EURUSD Curncy`.
    pub fn read(text: &str) -> Result<Self> {
        let whole = narrow(text);
        let codes = whole.trim_end_matches("=X").trim_end_matches(" Curncy");
        let halves = codes
            .split_once(['/', '-'])
            .or_else(|| codes.rsplit_once(' '))
            .or_else(|| codes.split_at_checked(3));
        let pair = halves.and_then(|(base, quote)| {
            let (base, per) = lot_of(base).ok()?;
            Some(Self { base, quote: quote.parse().ok()?, per })
        });
        pair.ok_or_else(|| {
            Error::new(format!("{} is not a pair of currencies.", quoted(text)), "Write it like EUR/USD.")
        })
    }

    /// The pair that a column's headings name, if they name one.
    pub fn heading(column: &Column) -> Option<Self> {
        let is_marked = |name: &str| name.contains('/') || name.ends_with("=X") || name.ends_with(" Curncy");
        let is_code = |name: &&String| {
            let codes = name.trim_end_matches(" Curncy");
            codes == codes.to_uppercase() && (column.names.len() == 1 || is_marked(name))
        };
        let named = column.names.iter().filter(is_code).find_map(|name| Self::read(name).ok());
        named.or_else(|| Self::of_federal_reserve(&column.names))
    }

    /// The Federal Reserve names the other currency, and its series' code says which way round the rate is.
    fn of_federal_reserve(names: &[String]) -> Option<Self> {
        let series = names.iter().find(|name| name.starts_with("RXI"))?;
        let codes =
            names.iter().map(|name| name.trim_start_matches("Currency:_Per_")).filter(|name| is_code(name));
        let other = codes.filter_map(|code| code.parse().ok()).find(|code| *code != Currency::USD)?;
        let (base, quote) =
            if series.starts_with("RXI$US") { (other, Currency::USD) } else { (Currency::USD, other) };
        Some(Self { base, quote, per: None })
    }
}

pub(super) fn is_code(text: &str) -> bool {
    text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// The code of a currency that is named in Chinese.
pub(super) fn code_of(name: &str) -> Option<&'static str> {
    CHINESE_NAMES.iter().find(|(_, names)| names.split('|').any(|known| known == name)).map(|(code, _)| *code)
}

/// A currency, with the hundred of `100 JPY` or `JPY (100)`.
pub(super) fn lot_of(text: &str) -> Result<(Currency, Option<Decimal>)> {
    let lot = lot_in(text).or(text.starts_with("1 ").then_some(Decimal::ONE));
    let code = text.trim_matches(|edge: char| lot.is_some() && !edge.is_alphabetic());
    Ok((code_of(code).unwrap_or(code).parse()?, lot))
}

/// The hundred in a text such as `Rate per 100`.
pub(super) fn lot_in(text: &str) -> Option<Decimal> {
    let text = text.replace(',', "");
    let mut numbers = text.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
    numbers.find(|number| LOTS.contains(number))?.parse().ok()
}
