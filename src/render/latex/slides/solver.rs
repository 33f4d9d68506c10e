//! A run of the solver as frames: the latest steps, and under them what is left and the substitution so far.

use std::ops::Range;

use super::frame::{Frame, tabled};
use crate::derivation::{Line, SolverState, Style};
use crate::render::latex::block::{Environment, Row, Table, paginate};
use crate::render::latex::explanation::Explanation;
use crate::render::latex::formula::math;
use crate::render::latex::paper::{Paper, TEXT_LINE};
use crate::render::latex::{key, steps};
use crate::view::Solving;

const TITLE: &str = "Unification";

/// Each frame with the event of its first step. A frame takes one constraint, unless it is to be `every_step`.
pub fn frames(explanation: &Explanation<'_>, solving: &Solving, every_step: bool) -> Vec<(usize, Frame)> {
    let (scene, paper) = (explanation.scene, &explanation.paper);
    let (start, end) = scene.recording.lifetime(solving.node).into_inner();
    let table = steps::steps(solving, scene.marks(), paper);
    // The rows of the table for each step.
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (index, row) in table.rows.iter().enumerate() {
        match spans.last_mut().filter(|_| row.continues) {
            Some(span) => span.end += 1,
            None => spans.push(index..index + 1),
        }
    }
    let most = ((paper.height * 9 / 20).saturating_sub(table.height_of(0)) / TEXT_LINE).max(2) as usize;
    let is_too_tall = spans.iter().any(|span| table.height_of(span.len()) > paper.height);
    // In an exercise, the state would answer for the steps.
    if solving.rows.is_empty() || scene.is_exercise() || is_too_tall {
        let frames = tabled(TITLE, steps::tables(solving, scene.marks(), paper), paper.height);
        return frames.into_iter().map(|frame| (start + 1, frame)).collect();
    }
    let (mut frames, mut state, mut replayed, mut first) = (Vec::new(), SolverState::default(), start, 0);
    while first < spans.len() {
        let goes_on = |next: usize| {
            let is_part = solving.rows[next].name.is_empty() && solving.rows[next].number.is_some() && !every_step;
            (is_part || solving.rows[next - 1].number.is_none()) && spans[next].end - spans[first].start <= most
        };
        let after = (first + 1..spans.len()).find(|&next| !goes_on(next)).unwrap_or(spans.len());
        let until = solving.rows.get(after).map_or(end + 1, |row| row.event);
        scene.recording.events[replayed..until].iter().for_each(|event| scene.recording.replay(&mut state, event));
        replayed = until;

        let oldest = (0..first)
            .rev()
            .take_while(|&step| spans[after - 1].end - spans[step].start <= most)
            .last()
            .unwrap_or(first);
        let mut rows = table.rows[spans[oldest].start..spans[after - 1].end].to_vec();
        for row in &mut rows[spans[first].start - spans[oldest].start..] {
            row.cells[0] = format!("\\wtNow{{{}}}", row.cells[0]);
        }
        let steps = Table { rows, ..table };
        let lists = lists(explanation, &state, paper.height.saturating_sub(steps.height()));
        let blocks = [steps].into_iter().chain(lists).flat_map(|table| table.blocks(u32::MAX)).collect();
        let body = paginate(blocks, u32::MAX).pop().map(|page| page.latex);
        frames.push((solving.rows[first].event, Frame { title: TITLE.to_owned(), body, visit: None, at_top: true }));
        first = after;
    }
    frames
}

/// The constraints left beside the substitution, as much of each as fits `height`.
fn lists(explanation: &Explanation<'_>, state: &SolverState, height: u32) -> Option<Table> {
    let (paper, header) = (&explanation.paper, &["Constraints left", "Substitution so far"]);
    let mut table = Table { environment: Environment::Columns, header, rows: vec![], width: paper.width() };
    let room = (height.checked_sub(table.height())? / TEXT_LINE) as usize;
    let solver = explanation.scene.solver(state, 2 * room);
    let [left, bound] =
        [solver.constraints, solver.substitution].map(|(items, others)| column(&items, others, room, &paper.half()));
    let cell = |column: &[String], index: usize| column.get(index).cloned().unwrap_or_default();
    let row = |index| Row { cells: vec![cell(&left, index), cell(&bound, index)], continues: false };
    table.rows = (0..left.len().max(bound.len())).map(row).collect();
    (room > 0).then_some(table)
}

/// At most `room` lines: an item to each, or several if that takes too many. The last line counts the `items` that do
/// not fit, and the `others`.
fn column(items: &[Line], others: usize, room: usize, paper: &Paper) -> Vec<String> {
    let note = |text: &str| math(&Line::of(Style::Prose, text)).latex;
    let lines = |items: &[Line]| key::table(items.iter().cloned(), paper).rows.into_iter().flat_map(|row| row.cells);
    let apart: Vec<_> = items.chunks(1).flat_map(lines).collect();
    if items.is_empty() {
        return vec![note("none")];
    } else if others == 0 && apart.len() <= room {
        return apart;
    }
    let column = |count: usize| {
        let more =
            Some(items.len() - count + others).filter(|&more| more > 0).map(|more| note(&format!("and {more} more")));
        lines(&items[..count]).chain(more).collect::<Vec<_>>()
    };
    let counts: Vec<usize> = (1..=items.len()).collect();
    column(counts.partition_point(|&count| column(count).len() <= room))
}
