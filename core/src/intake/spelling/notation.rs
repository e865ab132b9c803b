//! The conventions that differ from one file to the next.

use crate::values::vocabulary::vocabulary;

vocabulary! {
    pub enum DateOrder {
        DayFirst = "dmy", "Day first";
        MonthFirst = "mdy", "Month first";
    }
}

vocabulary! {
    #[derive(Default)]
    pub enum DecimalMark {
        #[default]
        Point = "point", "Decimal point";
        Comma = "comma", "Decimal comma";
    }
}

/// How one file writes its values. The default is how Pricedesk itself does.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::intake) struct Notation {
    /// Without one, a date that reads both ways is refused.
    pub dates: Option<DateOrder>,
    pub decimal: DecimalMark,
    /// Without one, a serial number is not a date.
    pub epoch: Option<Epoch>,
}

/// What one value tells about the notation of its file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) enum Clue<T> {
    Shows(T),
    /// It reads both ways; `usual` is the way to take when nothing else settles it.
    Either {
        usual: Option<T>,
    },
}

/// The year from which a spreadsheet counts its days.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::intake) enum Epoch {
    #[default]
    From1900,
    From1904,
}

impl DateOrder {
    /// "3 April", for the `03/04/2026` that a question quotes.
    pub fn reading_of(self, example: &str) -> Option<String> {
        let mut numbers =
            example.split(|letter: char| !letter.is_ascii_digit()).filter_map(|part| part.parse().ok());
        let first = numbers.next()?;
        let second = numbers.next()?;
        let (day, month) = if self == Self::DayFirst { (first, second) } else { (second, first) };
        Some(chrono::NaiveDate::from_ymd_opt(2000, month, day)?.format("%-d %B").to_string())
    }
}

impl DecimalMark {
    /// "1250" or "1.25", for the `1,250` that a question quotes.
    pub fn reading_of(self, example: &str) -> Option<String> {
        let figure = example
            .split(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter))
            .find(|run| run.contains(['.', ',']))?;
        let plain = if self == Self::Point {
            figure.replace(',', "")
        } else {
            figure.replace('.', "").replace(',', ".")
        };
        crate::values::amount::parse(&plain).ok().map(|value| value.to_string())
    }
}
