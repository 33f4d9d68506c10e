//! The splitter: fits a derivation to a page without shrinking it.
//!
//! It works from the leaves down. When the premises of a rule do not fit side by side, it first
//! moves trailing side conditions to a row of their own, then cuts premises out as named parts,
//! definitions first, and only then stacks what is left in rows.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::layout::{Plan, fill, into_rows};
use super::{Entry, EntryKind, Measure, Scene, Setting, Tree};
use crate::derivation::{Instance, Line, NodeId, Premise, Status, Style, subscript};
use crate::source::deep;

/// If more premises than this do not fit, all of them are cut out, which keeps them alike.
const FEW: usize = 8;

/// A tree that fits. The first part of a derivation has no number; the others are referred to by theirs.
pub struct Part {
    pub number: Option<usize>,
    pub tree: Tree,
}

pub fn part_name(number: usize) -> Line {
    Line::of(Style::Name, &format!("𝒟{}", subscript(number)))
}

pub(super) struct Splitter<'s, 'r> {
    scene: &'s Scene<'r>,
    setting: &'s dyn Setting,
    measure: &'s Measure,
    /// The event after which the derivation is drawn.
    now: usize,
    definitions: FxHashSet<NodeId>,
    /// The trees that were cut out, until they are given their numbers.
    cut: Vec<Option<Tree>>,
    numbered: usize,
}

impl<'s, 'r> Splitter<'s, 'r> {
    pub fn new(scene: &'s Scene<'r>, setting: &'s dyn Setting, now: usize) -> Self {
        let definitions = scene.recording.definitions.iter().map(|&(_, node)| node).collect();
        Self { scene, setting, measure: setting.measure(), now, definitions, cut: Vec::new(), numbered: 0 }
    }

    /// The derivation of `top`, folded at `depth` if that is given. Parts are numbered on from earlier calls.
    pub fn split(&mut self, top: NodeId, depth: Option<usize>) -> Vec<Part> {
        let mut waiting = VecDeque::from([Part { number: None, tree: self.tree(top, depth, 0) }]);
        let mut parts = Vec::new();
        while let Some(mut part) = waiting.pop_front() {
            part.tree.visit(&mut |entry| {
                if let EntryKind::Reference(index) = entry.kind {
                    self.numbered += 1;
                    (entry.kind, entry.line) = (EntryKind::Reference(self.numbered), part_name(self.numbered));
                    waiting.extend(self.cut[index].take().map(|tree| Part { number: Some(self.numbered), tree }));
                }
            });
            parts.push(part);
        }
        self.cut.clear();
        parts
    }

    /// A tree for `node` that fits, with `depth` more rules above it at most. `below` is the width of
    /// the label of the rule that it is a premise of.
    fn tree(&mut self, node: NodeId, depth: Option<usize>, below: u32) -> Tree {
        let recording = self.scene.recording;
        let premises = self.scene.premises(node, self.now);
        let is_proof = recording.terms.form(recording.derivation[node].conclusion).is_entailment();
        if recording.is_condition(node) || (is_proof && !self.setting.shows_proofs()) {
            return self.text(None, node, false, below);
        } else if depth == Some(0) && !premises.is_empty() {
            return self.text(Some(omission(Style::Math, "⋮")), node, true, below);
        }
        let (rule, gap) = recording.derivation[node].rule.map(|name| self.scene.label(name)).unzip();
        let status = self.scene.status(node, self.now);
        let label = (self.measure.label)(rule.unwrap_or_default(), status);
        let mut trees = Vec::new();
        for Premise { node, reused, .. } in premises {
            let tree = match reused {
                true => self.text(Some(omission(Style::Prose, "(as before)")), node, false, label),
                false => deep(|| self.tree(node, depth.map(|depth| depth.saturating_sub(1)), label)),
            };
            self.push(&mut trees, tree);
        }
        if status != Status::Holds && self.lacks_premises(node) {
            trees.push(Tree::text(vec![omission(Style::Math, "⋯")], self.setting));
        }
        let conclusion =
            Tree::text(self.entries(node, self.scene.judgment(node, false, self.now), label), self.setting);
        let lengths = self.arrange(&mut trees, &conclusion, label);
        let mut tree = Tree::inference(into_rows(trees, &lengths), rule, status, conclusion, self.setting);
        if let Some(bar) = &mut tree.bar {
            bar.gap = gap.flatten();
        }
        tree
    }

    /// Routine side conditions are not drawn, so neither is their absence.
    fn lacks_premises(&self, node: NodeId) -> bool {
        Instance::after(self.scene.recording, node, self.now).is_none_or(|instance| instance.lacks_judgments)
    }

    /// Side conditions that follow each other share a column.
    fn push(&self, trees: &mut Vec<Tree>, tree: Tree) {
        match trees.pop_if(|last| is_condition(&tree) && last.height < 4 && is_condition(last)) {
            Some(last) => trees.push(Tree::text(last.entries.into_iter().chain(tree.entries).collect(), self.setting)),
            None => trees.push(tree),
        }
    }

    /// Cuts out as few of `trees` as it can, and returns how many go in each row.
    fn arrange(&mut self, trees: &mut [Tree], conclusion: &Tree, label: u32) -> Vec<usize> {
        if let Some(lengths) = self.rows_that_fit(trees, conclusion, label, is_condition) {
            return lengths;
        }
        // Take out all that can be cut, find rows for what is left, and put back what there is room for.
        let mut taken = Vec::new();
        for (index, tree) in trees.iter_mut().enumerate().filter(|(_, tree)| !tree.rows.is_empty()) {
            let stand_in = self.reference(tree, 0, label);
            taken.push((index, std::mem::replace(tree, stand_in)));
        }
        let side_by_side = self.rows_that_fit(trees, conclusion, label, is_condition).is_some();
        let movable = if side_by_side { is_condition } else { |tree: &Tree| tree.bar.is_none() };
        for index in (0..trees.len()).rev() {
            if trees.len() <= FEW && self.rows_that_fit(trees, conclusion, label, movable).is_some() {
                break;
            } else if trees[index].bar.is_some() {
                trees[index] = self.axiom_in_line(&trees[index], label);
            }
        }
        let is_definition = |tree: &Tree| node_of(tree).is_some_and(|node| self.definitions.contains(&node));
        taken.sort_by_key(|(_, tree)| (is_definition(tree), tree.width.saturating_mul(tree.height)));
        for (index, whole) in taken {
            trees[index] = whole;
            if trees.len() > FEW || self.rows_that_fit(trees, conclusion, label, movable).is_none() {
                self.cut_out(&mut trees[index], label);
            }
        }
        let lengths = self.rows_that_fit(trees, conclusion, label, movable);
        lengths.unwrap_or_else(|| fill(trees, self.measure.width.saturating_sub(label), self.measure.gap))
    }

    /// All in one row, or else with the trailing ones that are `movable` in further rows.
    fn rows_that_fit(
        &self,
        trees: &[Tree],
        conclusion: &Tree,
        label: u32,
        movable: fn(&Tree) -> bool,
    ) -> Option<Vec<usize>> {
        let Measure { width, height, gap, .. } = *self.measure;
        let fits = |lengths: &Vec<usize>| {
            let rows = lengths.iter().scan(trees, |rest, &length| rest.split_off(..length));
            let plan = Plan::new(rows, conclusion, label, self.setting);
            // A conclusion that cannot be broken is too wide whatever stands above it.
            plan.width <= width.max(conclusion.width + label)
                && (plan.height <= height || trees.iter().all(|tree| tree.rows.is_empty()))
        };
        let first_row = trees.iter().rposition(|tree| !movable(tree)).map_or(0, |last| last + 1);
        let in_rows = || {
            let later = fill(&trees[first_row..], width.saturating_sub(label), gap);
            [first_row].into_iter().filter(|&length| length > 0).chain(later).collect()
        };
        let in_one_row = if trees.is_empty() { vec![] } else { vec![trees.len()] };
        Some(in_one_row).filter(fits).or_else(|| Some(in_rows()).filter(fits))
    }

    fn cut_out(&mut self, tree: &mut Tree, label: u32) {
        let reference = self.reference(tree, self.cut.len(), label);
        self.cut.push(Some(std::mem::replace(tree, reference)));
    }

    /// What stands in the place of `tree`: its conclusion under a name. The name is not known yet,
    /// so room is kept for a long one.
    fn reference(&self, tree: &Tree, index: usize, label: u32) -> Tree {
        let name = Entry { kind: EntryKind::Reference(index), line: part_name(10_000), ..omission(Style::Math, "") };
        node_of(tree).map_or_else(|| Tree::text(vec![], self.setting), |node| self.text(Some(name), node, false, label))
    }

    /// An axiom without its bar, which in a lower row would seem to belong to the row above.
    fn axiom_in_line(&self, tree: &Tree, label: u32) -> Tree {
        let entries = node_of(tree).map(|node| {
            let rule = self.scene.recording.derivation[node].rule.unwrap_or_default();
            let line = self.scene.judgment(node, false, self.now);
            let line = match self.scene.label(rule).1 {
                Some(gap) => line.then(Style::Prose, " (by ").and(&Line::of_gap(gap)).then(Style::Prose, ")"),
                None => line.then(Style::Prose, &format!(" (by {rule})")),
            };
            self.entries(node, self.marked(node, line), label)
        });
        Tree::text(entries.unwrap_or_default(), self.setting)
    }

    /// The judgment of `node` without a bar, perhaps under a `heading`.
    fn text(&self, heading: Option<Entry>, node: NodeId, folded: bool, label: u32) -> Tree {
        let entries = self.entries(node, self.marked(node, self.scene.judgment(node, folded, self.now)), label);
        Tree::text(heading.into_iter().chain(entries).collect(), self.setting)
    }

    /// With no bar to carry it, the mark of a failure follows the text.
    fn marked(&self, node: NodeId, line: Line) -> Line {
        if self.scene.status(node, self.now) == Status::Failed { line.then(Style::Math, " ✗") } else { line }
    }

    /// `line`, wrapped so as to leave room for a label.
    fn entries(&self, node: NodeId, line: Line, label: u32) -> Vec<Entry> {
        let kind = if self.scene.recording.is_condition(node) { EntryKind::Condition } else { EntryKind::Judgment };
        let status = self.scene.status(node, self.now);
        self.setting
            .lines_of(line, label)
            .into_iter()
            .map(|line| Entry { kind, node: Some(node), status, line })
            .collect()
    }
}

fn omission(style: Style, text: &str) -> Entry {
    Entry { kind: EntryKind::Omission, node: None, status: Status::Holds, line: Line::of(style, text) }
}

fn is_condition(tree: &Tree) -> bool {
    tree.entries.iter().all(|entry| entry.kind == EntryKind::Condition)
}

fn node_of(tree: &Tree) -> Option<NodeId> {
    tree.entries.last()?.node
}
