//! What a table's titles and footers say of all its prices.

use super::grid::{Grid, Line};
use crate::intake::spelling::text::{is_spaced_letter, narrow};
use crate::intake::spelling::{Cursor, UnitWords};

pub(super) const MOST_MARGINS: usize = 100;
const LONGEST: usize = 500;
const NOT_FIRM: &str = "indicative|indications only|indication only|not firm|non-firm|non-binding|\
    unverbindlich|仅供参考|参考价|虚盘";
/// A currency alone is the prices' after one of these.
const BEFORE_A_CURRENCY: [&str; 7] = [" in", "prices", "currency", "unit", "(", "单位", "币种"];

/// A line of words above, below or amid the rows.
#[derive(Clone, Debug)]
pub(in crate::intake) struct Margin {
    pub text: String,
    /// It has rows on both sides, so it may speak of only some.
    pub is_amid: bool,
}

impl Margin {
    pub fn new(text: &str, is_amid: bool) -> Self {
        Self { text: narrow(&text[..text.floor_char_boundary(LONGEST)]).into_owned(), is_amid }
    }

    /// The lines that were set aside, and the rows that are only a remark.
    pub(super) fn all<'a>(grid: &'a Grid, skipped: impl Iterator<Item = &'a Line>) -> Vec<Self> {
        let is_remark = |line: &&Line| {
            let mut cells = grid.filled(line);
            cells.next().is_some_and(|lead| lead.ends_with([':', '：']) || cells.next().is_none())
        };
        let mut rows = grid.lines.iter().filter(|line| !is_remark(line)).map(|line| line.number);
        let first = rows.next().unwrap_or(0);
        let among = first..rows.next_back().unwrap_or(first);
        let margin = |line: &Line| {
            Self::new(&grid.filled(line).collect::<Vec<_>>().join(" "), among.contains(&line.number))
        };
        skipped.chain(grid.lines.iter().filter(is_remark)).take(MOST_MARGINS).map(margin).collect()
    }

    /// The text before each word, and the text from it on.
    fn words(&self) -> impl Iterator<Item = (&str, Cursor<'_>)> {
        let splits = self.text.char_indices().map(|(at, _)| self.text.split_at(at));
        splits
            .filter(|(before, rest)| !before.ends_with(is_spaced_letter) && !rest.starts_with(' '))
            .map(|(before, rest)| (before, Cursor(rest)))
    }

    /// Each unit of price that it names with no figure, as it is written.
    pub fn units(&self) -> Vec<(&str, UnitWords)> {
        let mut units = Vec::new();
        let mut read_to = 0;
        for (before, start) in self.words() {
            let mut after = start;
            let unit = UnitWords::take(&mut after);
            if unit.currency.is_none() || before.len() < read_to {
                continue;
            }
            read_to = self.text.len() - after.0.len();
            let lead = before.trim_end_matches([' ', ':']).to_lowercase();
            let is_introduced = BEFORE_A_CURRENCY.iter().any(|word| lead.ends_with(word))
                && !["pay", "invoic"].iter().any(|word| lead.contains(word));
            // A year may end a title: "Run of 8 December 2026 EUR/t".
            let figure = lead.rsplit(' ').next().unwrap_or_default();
            let is_year = figure.len() == 4 && figure.starts_with("20");
            let has_figure =
                !is_year && !figure.contains([':', '/', '-']) && figure.ends_with(char::is_numeric);
            let is_whole = unit.per.is_some() || (is_introduced && !after.sees("/") && !after.sees_digit());
            if is_whole && !has_figure && unit.times.is_none() && unit.of.is_none() {
                units.push((start.up_to(after), unit));
            }
        }
        units
    }

    /// It has words such as "except", so that what it says does not hold for every row.
    pub fn is_partial(&self) -> bool {
        self.is_amid
            || self.text.starts_with('*')
            || self.words().any(|(_, rest)| rest.sees("except|apart from|除"))
    }

    pub fn names(&self, name: &str) -> bool {
        self.words().any(|(_, rest)| rest.after(name).is_some())
    }

    pub fn says_not_firm(&self) -> bool {
        let is_firm_as_a_rule =
            self.text.starts_with('*') || self.words().any(|(_, rest)| rest.sees("firm unless"));
        !is_firm_as_a_rule && self.words().any(|(_, rest)| rest.sees(NOT_FIRM))
    }
}
