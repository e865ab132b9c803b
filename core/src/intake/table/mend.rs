//! Writing out what a table leaves to be understood.

use super::data::Table;
use super::opening::Opening;
use crate::Result;
use crate::intake::spelling::cell::split_eighths;
use crate::intake::spelling::text::quoted;
use crate::intake::spelling::year_first;

/// What exchanges and auctions name once, on the first of its rows.
const GROUPS: &str = "contract|contract code|product|commodity|instrument|symbol|ticker|\
                      合约|合约代码|合约名称|品种|品种名称|商品|商品名称";
/// A column that names groups of rows is among the first few.
const GROUP_COLUMNS: usize = 3;

impl Table {
    pub(super) fn mend(&mut self, opening: &Opening) -> Result<()> {
        for name in &opening.fill_down {
            self.fill_down(self.column(name, |_| false)?);
        }
        for column in 0..self.columns().len().min(GROUP_COLUMNS) {
            if self.columns()[column].meaning.is(GROUPS) && self.names_groups(column) {
                self.fill_down(column);
            }
        }
        if opening.eighths {
            self.rewrite(|text| {
                split_eighths(text, '-').map(|(whole, eighths)| format!("{whole}'{eighths}"))
            });
        }
        if opening.year_first {
            self.rewrite(|text| year_first(text).map(|(date, time)| format!("{date}{time}")));
        }
        self.is_vouched_for = opening.trust_figures;
        Ok(())
    }

    /// Whether a column looks as if it gave each name once, above the blanks that it stands for.
    pub(in crate::intake) fn names_groups(&self, column: usize) -> bool {
        let texts = || self.texts_under(column);
        let names = || texts().filter(|text| !text.is_empty());
        column < GROUP_COLUMNS
            && texts().next().is_some_and(|first| !first.is_empty())
            && names().zip(names().skip(1)).all(|(name, next)| name != next)
            && texts().any(str::is_empty)
    }

    fn fill_down(&mut self, column: usize) {
        for index in 1..self.lines().len() {
            if self.cell(&self.lines()[index], column).text.is_empty() {
                self.grid.copy_down(index, column);
            }
        }
        let heading = quoted(&self.headings()[column]);
        self.notes.push(format!("A blank under {heading} is read as the cell above it."));
    }

    fn rewrite(&mut self, written_out: impl Fn(&str) -> Option<String>) {
        for index in 0..self.lines().len() {
            let line = &self.lines()[index];
            let cells = self.grid.texts(line).enumerate();
            let changes: Vec<_> =
                cells.filter_map(|(column, text)| Some((column, written_out(text)?))).collect();
            for (column, text) in changes {
                self.grid.overwrite(index, column, &text);
            }
        }
    }
}
