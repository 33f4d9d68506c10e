//! The geometry of a proof tree, in whatever unit a format measures.
//!
//! A bar spans the wider of its conclusion and its premises' conclusions, and its label hangs outside.

use std::ops::Range;

use crate::derivation::book::Rule;
use crate::derivation::{Gap, Line, NodeId, Piece, Status};

/// How a format measures, and how much room it has.
#[derive(Clone, Copy)]
pub struct Measure {
    pub width: u32,
    /// The tallest tree, in lines of text. A bar is not counted.
    pub height: u32,
    /// Between two premises, and between two columns of a table.
    pub gap: u32,
    pub piece: fn(Piece<'_>) -> u32,
    /// The width of a rule's name beside a bar, with the space before it.
    pub label: fn(&str, Status) -> u32,
}

impl Measure {
    pub fn line(&self, line: &Line) -> u32 {
        line.pieces().map(self.piece).fold(0, u32::saturating_add)
    }

    /// `line` broken so as to leave `reserved` of the width free.
    pub fn wrap(&self, line: Line, reserved: u32) -> Vec<Line> {
        line.wrap(self.width.saturating_sub(reserved), self.piece)
    }
}

/// How a format sets a tree. A plain [`Measure`] will do, unless the width of a piece depends on its neighbours.
pub trait Setting {
    fn measure(&self) -> &Measure;

    fn width_of(&self, line: &Line) -> u32 {
        self.measure().line(line)
    }

    /// `line` broken so as to leave `reserved` of the width free.
    fn lines_of(&self, line: Line, reserved: u32) -> Vec<Line> {
        self.measure().wrap(line, reserved)
    }

    /// Whether a bar spans the bars of its premises, like a fraction, and not just their conclusions.
    fn has_wide_bars(&self) -> bool {
        false
    }

    /// Whether an entailment `Γ ⊨ C` has its proof above it, or stands like a side condition.
    fn shows_proofs(&self) -> bool {
        true
    }
}

impl Setting for Measure {
    fn measure(&self) -> &Measure {
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Judgment,
    Condition,
    /// The name of the part that derives the judgment below it.
    Reference(usize),
    /// Dots for a derivation that is folded or drawn elsewhere, or for premises that were not reached.
    Omission,
}

/// One line of text in a tree.
pub struct Entry {
    pub kind: EntryKind,
    pub node: Option<NodeId>,
    pub status: Status,
    pub line: Line,
}

pub struct Bar {
    /// The rule's name. There is none if the run ended before a rule was chosen.
    pub label: Option<&'static str>,
    /// In an exercise that asks for the rule. `label` then only holds the place of its name.
    pub gap: Option<Gap>,
    pub status: Status,
    pub span: Range<u32>,
}

/// A conclusion under a bar under premises, or just some lines of text. No tree is taller than
/// [`Measure::height`] and a little, so it is safe to recurse over one.
pub struct Tree {
    /// The premises, read row by row. Only the first row has trees with bars.
    pub rows: Vec<Vec<Tree>>,
    pub bar: Option<Bar>,
    /// Centred one above the other in `span`.
    pub entries: Vec<Entry>,
    pub span: Range<u32>,
    /// From the left edge of the parent.
    pub offset: u32,
    pub width: u32,
    pub height: u32,
}

/// What a row of premises takes, and the stretch of it that the bar below must span.
struct Extent {
    width: u32,
    span: Range<u32>,
    height: u32,
}

impl Extent {
    fn of(row: &[Tree], setting: &dyn Setting) -> Self {
        let gap = setting.measure().gap;
        let foot = |tree: &Tree| match &tree.bar {
            Some(bar) if setting.has_wide_bars() => bar.span.clone(),
            _ => tree.span.clone(),
        };
        let width = row.iter().map(|tree| tree.width + gap).sum::<u32>().saturating_sub(gap);
        let (start, after) =
            (row.first().map_or(0, |tree| foot(tree).start), row.last().map_or(0, |tree| tree.width - foot(tree).end));
        Self { width, span: start..width - after, height: row.iter().map(|tree| tree.height).max().unwrap_or(0) }
    }

    fn middle(&self) -> u32 {
        (self.span.start + self.span.end) / 2
    }
}

/// The size of an inference, worked out before its premises are committed to it.
pub(super) struct Plan {
    /// The middle of the bar, from the left edge.
    axis: u32,
    bar: u32,
    pub width: u32,
    pub height: u32,
}

impl Plan {
    pub fn new<'t>(
        rows: impl Iterator<Item = &'t [Tree]>,
        conclusion: &Tree,
        label: u32,
        setting: &dyn Setting,
    ) -> Self {
        let rows: Vec<Extent> = rows.map(|row| Extent::of(row, setting)).collect();
        let bar = rows.iter().map(|row| row.span.end - row.span.start).fold(conclusion.width, u32::max);
        let axis = rows.iter().map(Extent::middle).fold(bar / 2, u32::max);
        let right = rows.iter().map(|row| row.width - row.middle()).fold(bar - bar / 2 + label, u32::max);
        Self {
            axis,
            bar,
            width: axis + right,
            height: rows.iter().map(|row| row.height).sum::<u32>() + conclusion.height,
        }
    }
}

impl Tree {
    /// Lines of text with no bar.
    pub(super) fn text(entries: Vec<Entry>, setting: &dyn Setting) -> Self {
        let width = entries.iter().map(|entry| setting.width_of(&entry.line)).max().unwrap_or(0);
        Self { rows: vec![], bar: None, span: 0..width, offset: 0, width, height: entries.len() as u32, entries }
    }

    /// `conclusion`, which is text, under a bar under `rows`.
    pub(super) fn inference(
        mut rows: Vec<Vec<Tree>>,
        label: Option<&'static str>,
        status: Status,
        conclusion: Tree,
        setting: &dyn Setting,
    ) -> Self {
        let measure = setting.measure();
        let label_width = (measure.label)(label.unwrap_or_default(), status);
        let Plan { axis, bar, width, height } =
            Plan::new(rows.iter().map(Vec::as_slice), &conclusion, label_width, setting);
        for row in &mut rows {
            let mut offset = axis - Extent::of(row, setting).middle();
            for tree in row {
                tree.offset = offset;
                offset += tree.width + measure.gap;
            }
        }
        let centred = |width: u32| axis - width / 2..axis - width / 2 + width;
        let bar = Some(Bar { label, gap: None, status, span: centred(bar) });
        Self { rows, bar, span: centred(conclusion.width), entries: conclusion.entries, offset: 0, width, height }
    }

    /// A rule of the book, drawn like a node of a derivation.
    pub fn of_rule(rule: &'static Rule, setting: &dyn Setting) -> Self {
        let measure = setting.measure();
        let label = (measure.label)(&rule.name, Status::Holds);
        let text = |line: &Line| {
            let entry = |line| Entry { kind: EntryKind::Judgment, node: None, status: Status::Holds, line };
            Self::text(setting.lines_of(line.clone(), label).into_iter().map(entry).collect(), setting)
        };
        let conclusion = text(&rule.schema.conclusion.line);
        if rule.kind == crate::derivation::book::RuleKind::Condition {
            return conclusion;
        }
        let rows = rule.schema.rows.iter().flat_map(|row| {
            let row: Vec<Tree> = row.iter().map(|formula| text(&formula.line)).collect();
            let lengths = fill(&row, measure.width.saturating_sub(label), measure.gap);
            into_rows(row, &lengths)
        });
        Self::inference(rows.collect(), Some(&rule.name), Status::Holds, conclusion, setting)
    }

    /// Calls `visit` on each entry, in reading order.
    pub(super) fn visit(&mut self, visit: &mut impl FnMut(&mut Entry)) {
        self.rows.iter_mut().flatten().for_each(|tree| tree.visit(visit));
        self.entries.iter_mut().for_each(visit);
    }
}

/// The lengths of rows that hold `trees` in order, each as full as `width` allows.
pub(super) fn fill(trees: &[Tree], width: u32, gap: u32) -> Vec<usize> {
    let (mut lengths, mut used) = (Vec::new(), 0);
    for tree in trees {
        match lengths.last_mut() {
            Some(length) if used + gap + tree.width <= width => {
                (*length, used) = (*length + 1, used + gap + tree.width)
            }
            _ => {
                lengths.push(1);
                used = tree.width;
            }
        }
    }
    lengths
}

pub(super) fn into_rows(trees: Vec<Tree>, lengths: &[usize]) -> Vec<Vec<Tree>> {
    let mut trees = trees.into_iter();
    lengths.iter().map(|&length| trees.by_ref().take(length).collect()).collect()
}
