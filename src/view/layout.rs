//! The geometry of a proof tree, in whatever unit a format measures.
//!
//! A bar spans the wider of its conclusion and its premises' conclusions, and its label hangs outside.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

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

    /// What the name of a part takes beside its tree, in a format that sets it there. Small parts then share a line.
    fn beside_part(&self) -> Option<u32> {
        None
    }

    /// Between two definitions on one line.
    fn between_items(&self) -> u32 {
        self.measure().gap * 4 / 3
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
    /// The name of a part that is drawn by itself, perhaps over its judgment, or the names of several.
    Reference(usize),
    /// The number of a note under the tree.
    Note,
    /// Says that the judgment below it was derived earlier.
    Repeated,
    /// Dots for a derivation that is folded, or for premises that were not reached.
    Omission,
}

/// One line of text in a tree.
#[derive(Clone)]
pub struct Entry {
    pub kind: EntryKind,
    /// The node whose judgment this is.
    pub node: Option<NodeId>,
    pub status: Status,
    /// The event with which it joins the tree.
    pub since: u32,
    pub line: Line,
}

pub struct Bar {
    /// The rule's name. There is none if the run ended before a rule was chosen.
    pub label: Option<Cow<'static, str>>,
    /// In an exercise that asks for the rule. `label` then only holds the place of its name.
    pub gap: Option<Box<Gap>>,
    pub status: Status,
    pub span: Range<u32>,
}

/// A conclusion under a bar under premises, or just some lines of text. No tree is taller than
/// [`Measure::height`] and a little, so it is safe to recurse over one.
pub struct Tree {
    /// The premises. A derivation has one row of them at most, and a rule of the book the rows that it is printed in.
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

/// What a tree or a row of trees takes, and the stretch of it that the bar below must span.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub width: u32,
    pub start: u32,
    pub end: u32,
    pub height: u32,
}

impl Extent {
    pub fn of_text(width: u32, height: u32) -> Self {
        Self { width, start: 0, end: width, height }
    }

    /// This row with `next` at its end.
    pub fn and(self, next: Self, gap: u32) -> Self {
        if self.height == 0 {
            return next;
        }
        let offset = self.width + gap;
        Self {
            width: offset + next.width,
            start: self.start,
            end: offset + next.end,
            height: self.height.max(next.height),
        }
    }

    fn of_row(row: &[Tree], setting: &dyn Setting) -> Self {
        row.iter().fold(Self::default(), |row, tree| row.and(tree.extent(setting), setting.measure().gap))
    }

    fn middle(&self) -> u32 {
        (self.start + self.end) / 2
    }
}

/// The size of an inference, worked out before its premises are committed to it.
pub(super) struct Plan {
    /// The middle of the bar, from the left edge.
    axis: u32,
    bar: u32,
    conclusion: u32,
    width: u32,
    height: u32,
}

impl Plan {
    pub fn new(rows: &[Extent], conclusion: Extent, label: u32) -> Self {
        let bar = rows.iter().map(|row| row.end - row.start).fold(conclusion.width, u32::max);
        let axis = rows.iter().map(Extent::middle).fold(bar / 2, u32::max);
        let right = rows.iter().map(|row| row.width - row.middle()).fold(bar - bar / 2 + label, u32::max);
        let height = rows.iter().map(|row| row.height).sum::<u32>() + conclusion.height;
        Self { axis, bar, conclusion: conclusion.width, width: axis + right, height }
    }

    pub fn extent(&self, setting: &dyn Setting) -> Extent {
        let Range { start, end } = self.centred(if setting.has_wide_bars() { self.bar } else { self.conclusion });
        Extent { width: self.width, start, end, height: self.height }
    }

    fn centred(&self, width: u32) -> Range<u32> {
        self.axis - width / 2..self.axis - width / 2 + width
    }
}

impl Tree {
    /// Lines of text with no bar.
    pub(super) fn text(entries: Vec<Entry>, setting: &dyn Setting) -> Self {
        let width = entries.iter().map(|entry| setting.width_of(&entry.line)).max().unwrap_or(0);
        Self::text_within(entries, width)
    }

    pub(super) fn text_within(entries: Vec<Entry>, width: u32) -> Self {
        Self { rows: vec![], bar: None, span: 0..width, offset: 0, width, height: entries.len() as u32, entries }
    }

    pub(super) fn extent(&self, setting: &dyn Setting) -> Extent {
        let foot = self.bar.as_ref().filter(|_| setting.has_wide_bars()).map_or(&self.span, |bar| &bar.span);
        Extent { width: self.width, start: foot.start, end: foot.end, height: self.height }
    }

    /// `conclusion`, which is text, under a bar under `rows`.
    pub(super) fn inference(
        mut rows: Vec<Vec<Tree>>,
        label: Option<Cow<'static, str>>,
        status: Status,
        conclusion: Tree,
        setting: &dyn Setting,
    ) -> Self {
        let measure = setting.measure();
        let label_width = (measure.label)(label.as_deref().unwrap_or_default(), status);
        let extents: SmallVec<[_; 2]> = rows.iter().map(|row| Extent::of_row(row, setting)).collect();
        let plan = Plan::new(&extents, conclusion.extent(setting), label_width);
        for (row, extent) in rows.iter_mut().zip(extents) {
            let mut offset = plan.axis - extent.middle();
            for tree in row {
                tree.offset = offset;
                offset += tree.width + measure.gap;
            }
        }
        let (bar, span) =
            (Some(Bar { label, gap: None, status, span: plan.centred(plan.bar) }), plan.centred(conclusion.width));
        Self { rows, bar, span, entries: conclusion.entries, offset: 0, width: plan.width, height: plan.height }
    }

    /// A rule of the book, drawn like a node of a derivation.
    pub fn of_rule(rule: &Rule, setting: &dyn Setting) -> Self {
        let measure = setting.measure();
        let label = (measure.label)(&rule.name, Status::Holds);
        let text = |line: &Line| {
            let entry = |line| Entry { kind: EntryKind::Judgment, node: None, status: Status::Holds, since: 0, line };
            Self::text(setting.lines_of(line.clone(), label).into_iter().map(entry).collect(), setting)
        };
        let conclusion = text(&rule.schema.conclusion.line);
        if rule.kind == crate::derivation::book::RuleKind::Condition {
            return conclusion;
        }
        let rows = rule.schema.rows.iter().flat_map(|row| {
            fill(row.iter().map(|formula| text(&formula.line)), measure.width.saturating_sub(label), measure.gap)
        });
        Self::inference(rows.collect(), Some(rule.name.clone().into()), Status::Holds, conclusion, setting)
    }

    /// Calls `visit` on each entry, in reading order.
    pub fn visit<'t>(&'t self, visit: &mut impl FnMut(&'t Entry)) {
        self.rows.iter().flatten().for_each(|tree| tree.visit(visit));
        self.entries.iter().for_each(visit);
    }
}

/// `trees` in order, in rows that are each as full as `width` allows.
fn fill(trees: impl Iterator<Item = Tree>, width: u32, gap: u32) -> Vec<Vec<Tree>> {
    let (mut rows, mut used) = (Vec::<Vec<Tree>>::new(), 0);
    for tree in trees {
        used += gap + tree.width;
        match rows.last_mut() {
            Some(row) if used <= width => row.push(tree),
            _ => {
                used = tree.width;
                rows.push(vec![tree]);
            }
        }
    }
    rows
}
