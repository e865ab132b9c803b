//! Choosing the rows to read by what their columns hold.

use std::collections::BTreeMap;

use super::doubt::Doubt;
use super::plan::Plan;
use super::report::Problem;
use crate::Result;
use crate::intake::spelling::text;
use crate::intake::table::{Stored, Table};
use crate::values::{Name, words};

/// The index of each row that passes the plan's filter, and the rows of which it cannot tell.
pub(super) fn apply(plan: &mut Plan) -> (Vec<usize>, Vec<Problem>) {
    let table = plan.table;
    let lines = plan.table.lines();
    let mut by_column = BTreeMap::<usize, Vec<Option<Name>>>::new();
    for &(column, value) in &plan.filter {
        by_column.entry(column).or_default().push(text::name(value));
    }
    let mut wanted = Vec::from_iter(0..lines.len());
    let mut problems = Vec::new();
    for (column, values) in by_column {
        let verdicts = judge(table, column, &values);
        wanted.retain(|&index| match &verdicts[index] {
            Ok(passes) => *passes,
            Err(error) => {
                problems.push(Problem::at(table, lines[index].number, Some(column), error.clone()));
                false
            }
        });
    }
    if let left_out @ 1.. = lines.len() - wanted.len() - problems.len() {
        plan.note(format!("The filter leaves out {}.", words::count(left_out, "row")));
    }
    (wanted, problems)
}

/// Whether each row has one of `values` in a column.
fn judge(table: &Table, column: usize, values: &[Option<Name>]) -> Vec<Result<bool>> {
    let names_groups = table.names_groups(column);
    let mut above = None;
    let mut verdicts = Vec::with_capacity(table.lines().len());
    for line in table.lines() {
        let cell = table.cell(line, column);
        let name = text::name(cell.text);
        verdicts.push(if values.contains(&name) {
            Ok(true)
        } else if name.is_none() && names_groups && values.contains(&above) {
            Err(Doubt::AsAbove.error("The blank may mean \"as above\".".into()))
        } else {
            cell.failure().filter(|_| cell.stored == Stored::Formula).map_or(Ok(false), Err)
        });
        above = name.or(above);
    }
    verdicts
}
