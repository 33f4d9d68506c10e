//! One run of the solver as a table of steps.

use std::borrow::Cow;

use super::block::{Environment, Row, Table};
use super::formula::{add_name_or_gap, math, math_width, name_or_gap};
use super::paper::{Paper, break_up, wrap};
use super::text::Width;
use crate::derivation::{Line, Style};
use crate::view::{self, Solving, in_halves, map_in_halves};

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
        return vec![Table::sentence(Environment::Text, &solving.heading, paper)];
    }
    let solution = solving.solution.as_ref().map(|solution| Table::sentence(Environment::Text, solution, paper));
    let heading = Table::sentence(Environment::Caption, &solving.heading, paper);
    [heading, steps(solving, marks, paper)].into_iter().chain(solution).collect()
}

/// The formulas of a step, each with its width.
struct Step<'s> {
    row: &'s view::Row,
    rule_width: u32,
    name_width: u32,
    constraint: (&'s Line, u32),
    result: (Cow<'s, Line>, u32),
}

/// The lines of a step's constraint, and those of its result.
type Cells<'s> = [Cow<'s, [Line]>; 2];

/// Each step starts a row that does not continue the one above.
pub fn steps(solving: &Solving, marks: bool, paper: &Paper) -> Table {
    let steps = map_in_halves(&solving.rows, |row| Step::new(row, marks));
    let widest = |width: fn(&Step<'_>) -> u32| steps.iter().map(width).max().unwrap_or(0);
    let margin = DIGIT * steps.len().to_string().len() as u32
        + widest(|step| step.rule_width).max(RULE_HEADING)
        + widest(|step| step.name_width)
        + 3 * BETWEEN_COLUMNS;
    let wanted = (widest(|step| step.constraint.1).max(HEADING), widest(|step| step.result.1).max(HEADING));
    let room = paper.width().saturating_sub(margin + BETWEEN_COLUMNS);
    let left = wanted.0.min(room - wanted.1.min(room / 2));
    let right = wanted.1.min(room - left);
    let has_room = left >= wanted.0.min(NARROWEST) && right >= wanted.1.min(NARROWEST);
    let abreast = has_room.then(|| map_in_halves(&steps, |step| (step, step.abreast(left, right))));
    let height = abreast.as_ref().map(|steps| steps.iter().map(|(_, [a, b])| a.len().max(b.len())).sum::<usize>());
    // Formulas that are whole read so much better that they are worth a few more lines.
    let is_lower = |stacked: usize| height.is_some_and(|abreast| abreast * 5 < stacked * 4);
    let is_surely_abreast = is_lower(2 * steps.len());
    let stacked = if is_surely_abreast { vec![] } else { map_in_halves(&steps, |step| (step, step.stacked(room))) };
    let is_abreast = is_surely_abreast || is_lower(stacked.iter().map(|(_, [a, b])| a.len() + b.len()).sum());
    let Some(abreast) = abreast.filter(|_| is_abreast) else {
        let rows = rows(&stacked, |rows, (step, [above, below])| {
            step.add_rows(rows, above.iter().chain(below.iter()).map(|line| [Some(line)]));
        });
        let header = &["", "Rule", "", "Constraint", ""];
        return Table { environment: Environment::Steps, header, rows, width: paper.width() };
    };
    let rows = rows(&abreast, |rows, (step, [a, b])| {
        step.add_rows(rows, (0..a.len().max(b.len())).map(|index| [a.get(index), b.get(index)]));
    });
    let header = &["", "Rule", "", "Constraint", "Result"];
    Table { environment: Environment::Steps, header, rows, width: margin + left + BETWEEN_COLUMNS + right }
}

/// The rows that `add` makes for the `steps`.
fn rows<T: Sync>(steps: &[T], add: impl Fn(&mut Vec<Row>, &T) + Sync) -> Vec<Row> {
    let of_half = |half: &[T]| {
        let mut rows = Vec::with_capacity(half.len());
        half.iter().for_each(|step| add(&mut rows, step));
        rows
    };
    in_halves(steps, of_half).into_iter().flatten().collect()
}

impl<'s> Step<'s> {
    fn new(row: &'s view::Row, marks: bool) -> Self {
        let result = if row.failed && marks {
            Cow::Owned(row.result.clone().then(Style::Math, " ✗"))
        } else {
            Cow::Borrowed(&row.result)
        };
        let width = math_width(&result);
        Self {
            row,
            rule_width: Width::of(|set| add_name_or_gap(set, row.rule, row.gap.as_deref())),
            name_width: math_width(&row.name),
            constraint: (&row.constraint, math_width(&row.constraint)),
            result: (result, width),
        }
    }

    /// In columns of these widths.
    fn abreast(&self, left: u32, right: u32) -> Cells<'_> {
        [lines(self.constraint, left), lines((&self.result.0, self.result.1), right)]
    }

    /// With the result below the constraint.
    fn stacked(&self, room: u32) -> Cells<'_> {
        let result = self.row.number.map(|_| {
            let result = Line::written(|line| {
                line.add(Style::Math, "⇒ ");
                line.append(&self.result.0);
            });
            wrap(result, room)
        });
        [lines(self.constraint, room), result.unwrap_or_default().into()]
    }

    /// Each of the `lines` has the cells that follow the number, the rule and the name.
    fn add_rows<'l, const N: usize>(&self, rows: &mut Vec<Row>, lines: impl Iterator<Item = [Option<&'l Line>; N]>) {
        let view::Row { number, rule, gap, name, .. } = self.row;
        let number = number.map_or_else(String::new, |number| number.to_string());
        let mut start = [number, name_or_gap(rule, gap.as_deref()).latex, math(name).latex];
        for (index, line) in lines.enumerate() {
            let formulas = line.map(|cell| cell.map_or_else(String::new, |cell| math(cell).latex));
            rows.push(Row {
                cells: std::mem::take(&mut start).into_iter().chain(formulas).collect(),
                continues: index > 0,
            });
        }
    }
}

fn lines((line, width): (&Line, u32), room: u32) -> Cow<'_, [Line]> {
    if width <= room { std::slice::from_ref(line).into() } else { break_up(line, room).into() }
}
