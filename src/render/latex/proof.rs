//! A laid-out tree in the shape that all three packages can draw: formulas under an optional bar under premises.

use crate::derivation::{Gap, NodeId, Status};
use crate::view::{Entry, Tree};

/// A rule of the book may have several rows of premises. They are the formulas of one proof with no bar.
pub struct Proof<'t> {
    pub premises: Vec<Proof<'t>>,
    pub bar: Option<Bar>,
    pub rows: Vec<Row<'t>>,
}

#[derive(Clone)]
pub struct Bar {
    pub node: Option<NodeId>,
    pub label: std::borrow::Cow<'static, str>,
    pub gap: Option<Box<Gap>>,
    pub status: Status,
    /// From the right end of the bar to that of the tree.
    pub overhang: u32,
}

/// Formulas side by side.
pub struct Row<'t> {
    pub formulas: Vec<Formula<'t>>,
    /// Whether it goes on with the formula of the row above.
    pub continues: bool,
}

/// Some lines of a judgment or of side conditions.
#[derive(Clone)]
pub struct Formula<'t> {
    /// All the lines, of which this is `part`.
    pub entries: &'t [Entry],
    pub part: std::ops::Range<usize>,
}

impl<'t> Proof<'t> {
    /// The tree as one proof. A single rule can be taller than `height` lines, though, if it has very
    /// long judgments. Then some of its lines go before and after it, where a page can break.
    pub fn slices(tree: &'t Tree, height: u32) -> Vec<Self> {
        let mut proof = Self::new(tree);
        if tree.height <= height {
            return vec![proof];
        }
        let mut conclusion = single_lines(std::mem::take(&mut proof.rows)).into_iter();
        proof.rows.extend(conclusion.by_ref().take(height as usize / 2));
        let mut slices = Vec::new();
        if let [above @ Self { bar: None, .. }] = &mut proof.premises[..] {
            let mut rows = single_lines(std::mem::take(&mut above.rows));
            let mut room = height - proof.rows.len() as u32;
            let fits = |row: &&Row<'_>| room.checked_sub(row.height()).map(|left| room = left).is_some();
            let kept = rows.iter().rev().take_while(fits).count().max(1);
            above.rows = rows.split_off(rows.len().saturating_sub(kept));
            slices.extend(Self::pages(rows, height));
        }
        slices.push(proof);
        slices.extend(Self::pages(conclusion.collect(), height));
        slices
    }

    fn new(tree: &'t Tree) -> Self {
        let row = |trees: &'t [Tree]| Row { formulas: trees.iter().map(Formula::of).collect(), continues: false };
        let rows = vec![row(std::slice::from_ref(tree))];
        let Some(bar) = &tree.bar else { return Self::text(rows) };
        let node = tree.entries.last().and_then(|entry| entry.node);
        let premises = match &tree.rows[..] {
            [] => vec![],
            [only] => only.iter().map(Self::new).collect(),
            several => vec![Self::text(several.iter().map(|trees| row(trees)).collect())],
        };
        let overhang = tree.width - bar.span.end;
        let bar = Bar {
            node,
            label: bar.label.clone().unwrap_or_default(),
            gap: bar.gap.clone(),
            status: bar.status,
            overhang,
        };
        Self { premises, bar: Some(bar), rows }
    }

    fn text(rows: Vec<Row<'t>>) -> Self {
        Self { premises: vec![], bar: None, rows }
    }

    fn pages(rows: Vec<Row<'t>>, height: u32) -> Vec<Self> {
        let (mut pages, mut used) = (Vec::<Self>::new(), 0);
        for row in rows {
            used += row.height();
            match pages.last_mut() {
                Some(page) if used <= height => page.rows.push(row),
                _ => {
                    used = row.height();
                    pages.push(Self::text(vec![row]));
                }
            }
        }
        pages
    }

    /// In lines.
    pub fn height(&self) -> u32 {
        self.premises.iter().map(Self::height).max().unwrap_or(0) + self.rows.iter().map(Row::height).sum::<u32>()
    }

    /// This proof and all above it.
    pub fn all(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.premises.iter().flat_map(Self::all)).collect()
    }
}

impl Row<'_> {
    fn height(&self) -> u32 {
        self.formulas.iter().map(|formula| formula.part.len() as u32).max().unwrap_or(0)
    }
}

impl<'t> Formula<'t> {
    /// Whether a line goes on with a judgment that was too long for the line above.
    pub fn continues(&self, index: usize) -> bool {
        let of = |index: usize| (self.entries[index].kind, self.entries[index].node);
        index > 0 && of(index) == of(index - 1) && self.entries[index].node.is_some()
    }

    fn of(tree: &'t Tree) -> Self {
        Self { entries: &tree.entries, part: 0..tree.entries.len() }
    }
}

/// A formula that has its row to itself becomes one row for each of its lines.
fn single_lines<'t>(rows: Vec<Row<'t>>) -> Vec<Row<'t>> {
    let lines = |row: Row<'t>| match &row.formulas[..] {
        [only] => {
            let line = |index: usize| Formula { part: index..index + 1, ..only.clone() };
            only.part.clone().map(|index| Row { formulas: vec![line(index)], continues: index > 0 }).collect()
        }
        _ => vec![row],
    };
    rows.into_iter().flat_map(lines).collect()
}
