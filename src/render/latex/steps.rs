//! One run of the solver as a table of steps.

use super::block::{Environment, Row, Table};
use super::formula::math;
use super::gap::name_or_gap;
use super::paper::{Paper, break_up};
use super::text::Typeset;
use crate::derivation::{Line, Style};
use crate::view::{self, Solving};

const DIGIT: u32 = 500;
const BETWEEN_COLUMNS: u32 = 800;
/// No column is narrower than its heading.
const RULE_HEADING: u32 = 1900;
const HEADING: u32 = 4400;
/// With less room than this for wrapped formulas, a result goes below its constraint and not beside it.
const NARROWEST: u32 = 9000;

/// The heading, the steps, and the solution if there is one.
pub fn tables(solving: &Solving, marks: bool, paper: &Paper) -> Vec<Table> {
    if solving.rows.is_empty() {
        return vec![Table::sentence(Environment::Text, solving.heading.clone(), paper)];
    }
    let solution = solving.solution.clone().map(|solution| Table::sentence(Environment::Text, solution, paper));
    let heading = Table::sentence(Environment::Caption, solving.heading.clone(), paper);
    [heading, steps(solving, marks, paper)].into_iter().chain(solution).collect()
}

/// Each step starts a row that does not continue the one above.
pub fn steps(solving: &Solving, marks: bool, paper: &Paper) -> Table {
    let result = |row: &view::Row| match row.failed && marks {
        true => row.result.clone().then(Style::Math, " ✗"),
        false => row.result.clone(),
    };
    let widest = |width: &dyn Fn(&view::Row) -> u32| solving.rows.iter().map(width).max().unwrap_or(0);
    let margin = DIGIT * solving.rows.len().to_string().len() as u32
        + widest(&|row| name_or_gap(row.rule, row.gap.as_ref()).width).max(RULE_HEADING)
        + widest(&|row| math(&row.name).width)
        + 3 * BETWEEN_COLUMNS;
    let whole: Vec<_> = solving.rows.iter().map(|row| (math(&row.constraint), math(&result(row)))).collect();
    let wanted = whole.iter().fold((HEADING, HEADING), |most, row| (most.0.max(row.0.width), most.1.max(row.1.width)));
    let room = paper.width().saturating_sub(margin + BETWEEN_COLUMNS);
    let left = wanted.0.min(room - wanted.1.min(room / 2));
    let right = wanted.1.min(room - left);
    let cells = |whole: &Typeset, line: &Line, room: u32| match whole.width <= room {
        true => vec![whole.latex.clone()],
        false => break_up(line.clone(), room).iter().map(|line| math(line).latex).collect(),
    };
    let side_by_side = |index: usize, row: &view::Row| {
        let columns = [cells(&whole[index].0, &row.constraint, left), cells(&whole[index].1, &result(row), right)];
        let line = |index| columns.iter().map(|cell| cell.get(index).cloned().unwrap_or_default()).collect();
        (0..columns[0].len().max(columns[1].len())).map(line).collect()
    };
    let one_below = |index: usize, row: &view::Row| {
        let result = Line::of(Style::Math, "⇒ ").and(&result(row));
        let result = if row.number.is_some() { cells(&math(&result), &result, room) } else { vec![] };
        let lines = [cells(&whole[index].0, &row.constraint, room), result];
        lines.into_iter().flatten().map(|cell| vec![cell]).collect()
    };
    // Formulas that are whole read so much better that they are worth a few more lines.
    let is_lower = |abreast: &[Row], stacked: usize| abreast.len() * 5 < stacked * 4;
    let has_room = left >= wanted.0.min(NARROWEST) && right >= wanted.1.min(NARROWEST);
    let (beside, rows) = match has_room.then(|| rows(solving, side_by_side)) {
        Some(abreast) if is_lower(&abreast, 2 * solving.rows.len()) => (true, abreast),
        abreast => {
            let stacked = rows(solving, one_below);
            abreast.filter(|rows| is_lower(rows, stacked.len())).map_or((false, stacked), |rows| (true, rows))
        }
    };
    let header = if beside { &["", "Rule", "", "Constraint", "Result"] } else { &["", "Rule", "", "Constraint", ""] };
    let width = if beside { margin + left + BETWEEN_COLUMNS + right } else { paper.width() };
    Table { environment: Environment::Steps, header, rows, width }
}

/// `lines` gives the cells that follow the number, the rule and the name, line by line.
fn rows(solving: &Solving, lines: impl Fn(usize, &view::Row) -> Vec<Vec<String>>) -> Vec<Row> {
    let mut rows = Vec::new();
    for (place, row) in solving.rows.iter().enumerate() {
        let number = row.number.map_or_else(String::new, |number| number.to_string());
        let mut start = [number, name_or_gap(row.rule, row.gap.as_ref()).latex, math(&row.name).latex];
        for (index, line) in lines(place, row).into_iter().enumerate() {
            let cells = std::mem::take(&mut start).into_iter().chain(line).collect();
            rows.push(Row { cells, continues: index > 0 });
        }
    }
    rows
}
