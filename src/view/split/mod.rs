//! The splitter: fits a derivation to a page without shrinking it.
//!
//! A bar has one row of premises. A derivation that does not fit there becomes a named part, and a side condition a
//! numbered note. From the leaves down, [`fit`] finds the cuts that take the least paper and are easiest to follow.
//! From the foot up, [`parts`] then makes the trees.

mod fit;
mod parts;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use self::fit::{Choice, LINE, Layout, Offer};
use super::layout::{Extent, Plan};
use super::{Entry, EntryKind, Measure, Portion, Scene, Setting, Tree};
use crate::derivation::{Gap, Line, NodeId, Premise, Role, Status, Style};
use crate::source::deep;

/// What a part costs besides its lines: the space around it, and the reader's search for it.
const PART: u32 = 22;
/// What it costs more for a part that is no definition, arm or other scope, and for one that is a single axiom.
const ODD_PLACE: u32 = 9;
const SCRAP: u32 = 20;
/// A name without its judgment saves a line, but hides the premise from the rule that needs it.
const BARE_NAME: u32 = 16;
const NOTE: u32 = 12;
/// A judgment that is broken although it would fit a line.
const BROKEN: u32 = 22;

/// A tree that fits. The part at the foot of a derivation has no number; the others are referred to by theirs.
pub struct Part {
    pub number: Option<usize>,
    pub tree: Tree,
    /// The side conditions that the tree refers to, each after its number.
    pub notes: Vec<Entry>,
}

pub fn part_name(number: usize) -> Line {
    Line::written(|line| line.push_subscripted(Style::Name, "𝒟", number as u32, None))
}

fn note_name(number: usize) -> Line {
    Line::of(Style::Math, &format!("({number})"))
}

/// A premise that is measured, but not yet placed.
enum Item {
    Inference(Inference),
    /// It has no bar.
    Text(Tree, Note),
}

/// What stands under the tree in place of a text that does not fit above the bar.
enum Note {
    Never,
    /// The one line of the text.
    Same,
    Other(Box<Entry>),
}

struct Inference {
    node: NodeId,
    rule: Option<&'static str>,
    gap: Option<Box<Gap>>,
    status: Status,
    /// The ways to set it: on as few lines as can be, and perhaps on one more.
    conclusions: SmallVec<[Tree; 1]>,
    /// Indices of items.
    premises: SmallVec<[usize; 3]>,
    /// If even the names of the premises do not fit a row, the one layout has no choices, and names them as a range.
    layouts: Vec<Layout>,
}

pub(super) struct Splitter<'s, 'r> {
    scene: &'s Scene<'r>,
    setting: &'s dyn Setting,
    measure: &'s Measure,
    /// The event after which the derivation is drawn.
    now: usize,
    definitions: FxHashSet<NodeId>,
    items: Vec<Option<Item>>,
    /// The parts and the notes so far.
    numbered: (usize, usize),
    /// The widths that are kept for a part's name and a note's number, which are not known yet.
    reserved: (u32, u32),
    /// No part or note gets a higher number than this.
    highest: usize,
}

impl<'s, 'r> Splitter<'s, 'r> {
    pub fn new(scene: &'s Scene<'r>, setting: &'s dyn Setting, now: usize) -> Self {
        let definitions = scene.recording.definitions.iter().map(|&(_, node)| node).collect();
        let measure = setting.measure();
        Self {
            scene,
            setting,
            measure,
            now,
            definitions,
            items: vec![],
            numbered: (0, 0),
            reserved: (0, 0),
            highest: 0,
        }
    }

    /// The derivation of `foot`, folded at `depth` if that is given. Parts are numbered on from earlier calls.
    pub fn split(&mut self, foot: NodeId, depth: Option<usize>) -> Vec<Part> {
        let mut parts = Vec::new();
        self.each_part(foot, depth, &mut |part| parts.push(part));
        parts
    }

    /// As [`Splitter::split`], but it hands each part over as soon as that is made.
    pub fn each_part(&mut self, foot: NodeId, depth: Option<usize>, take: &mut dyn FnMut(Part)) {
        let nodes = self.scene.recording.derivation.subtree_indices(foot).len();
        self.highest = self.numbered.0.max(self.numbered.1) + nodes;
        self.reserved =
            (self.setting.width_of(&part_name(self.highest)), self.setting.width_of(&note_name(self.highest)));
        let since = self.scene.recording.derivation[foot].entered;
        let item = self.item(Premise { node: foot, since, reused: false }, depth, 0);
        self.parts(item, take);
        self.items.clear();
    }

    /// Measures `premise`, with `depth` more rules above it at most. `below` is the width of the label under it.
    fn item(&mut self, Premise { node, since, reused }: Premise, depth: Option<usize>, below: u32) -> usize {
        let (scene, drawn) = (self.scene, self.scene.abridgement.node(node));
        let premises = scene.premises(node, self.now);
        let is_proof = scene.recording.terms.form(drawn.conclusion).is_entailment();
        let item = if reused {
            self.text(Some(sign(EntryKind::Repeated, since, Line::of(Style::Prose, "(as before)"))), node, false, below)
        } else if scene.abridgement.is_side_condition(node) || (is_proof && !scene.options.shows(Portion::Proofs)) {
            self.text(None, node, false, below)
        } else if depth == Some(0) && !premises.is_empty() {
            self.text(Some(sign(EntryKind::Omission, since, Line::of(Style::Math, "⋮"))), node, true, below)
        } else {
            Item::Inference(self.inference(node, premises, depth.map(|depth| depth.saturating_sub(1))))
        };
        self.add(item)
    }

    fn add(&mut self, item: Item) -> usize {
        self.items.push(Some(item));
        self.items.len() - 1
    }

    fn inference(&mut self, node: NodeId, premises: Vec<Premise>, depth: Option<usize>) -> Inference {
        let (scene, drawn) = (self.scene, self.scene.abridgement.node(node));
        let (rule, gap) = drawn.rule.map(|name| scene.label(name)).unzip();
        let status = if scene.marks() { scene.status(node, self.now) } else { Status::Holds };
        let label = (self.measure.label)(rule.unwrap_or_default(), status);
        let mut premises: SmallVec<_> =
            premises.into_iter().map(|premise| deep(|| self.item(premise, depth, label))).collect();
        if self.lacks_premises(node) {
            let dots = sign(EntryKind::Omission, drawn.closed, Line::of(Style::Math, "⋯"));
            premises.push(self.add(Item::Text(Tree::text(vec![dots], self.setting), Note::Never)));
        }
        let conclusions = self.conclusions(node, drawn.entered, label);
        let ways = conclusions.iter().zip([0, BROKEN]).map(|(tree, cost)| (tree.extent(self.setting), cost));
        let ways: SmallVec<[_; 2]> = ways.collect();
        let mut layouts =
            fit::layouts(premises.iter().map(|&item| self.offers(item, node)), &ways, label, self.setting);
        if layouts.is_empty() {
            let row = self.range(&premises, (self.highest, self.highest), label).extent(self.setting);
            layouts
                .push(Layout { extent: Plan::new(&[row], ways[0].0, label).extent(self.setting), ..Layout::default() });
        }
        Inference { node, rule, gap: gap.flatten(), status, conclusions, premises, layouts }
    }

    fn conclusions(&self, node: NodeId, since: u32, label: u32) -> SmallVec<[Tree; 1]> {
        let judgment = self.scene.judgment(node, false, self.now);
        let mut ways: SmallVec<[Tree; 1]> = smallvec![self.set(self.entry(node, since, judgment), label)];
        if let Tree { entries, width, height: 1, .. } = &ways[0]
            && *width > self.measure.width / 2
        {
            let lines = self.entries(entries[0].clone(), self.measure.width.saturating_sub(width * 7 / 10));
            if lines.len() == 2 {
                ways.push(Tree::text(lines, self.setting));
            }
        }
        ways
    }

    /// `entry` by itself, wrapped so as to leave `reserved` of the width free.
    fn set(&self, entry: Entry, reserved: u32) -> Tree {
        let width = self.setting.width_of(&entry.line);
        if width <= self.measure.width.saturating_sub(reserved) {
            Tree::text_within(vec![entry], width)
        } else {
            Tree::text(self.entries(entry, reserved), self.setting)
        }
    }

    /// Premises that are not drawn are not missed either.
    fn lacks_premises(&self, node: NodeId) -> bool {
        let drawn = self.scene.abridgement.node(node);
        let is_whole = drawn.closed as usize <= self.now
            && (drawn.status == Status::Holds || self.scene.recording.is_concluded(node));
        !is_whole && self.scene.instance(node, self.now).is_none_or(|instance| instance.lacks_judgments)
    }

    /// The ways in which `item` can stand above the bar of `below`.
    fn offers(&self, item: usize, below: NodeId) -> SmallVec<[Offer; 10]> {
        let whole = |index: usize, extent, cost| Offer { choice: Choice::Whole(index as u8), extent, cost };
        let inference = match &self.items[item] {
            Some(Item::Inference(inference)) => inference,
            Some(Item::Text(tree, note)) => {
                let is_long = tree.height > 1 && tree.entries[0].kind == EntryKind::Condition;
                let (extent, cost) = (Extent::of_text(self.reserved.1, 1), NOTE * tree.height);
                let noted = (!matches!(note, Note::Never)).then_some(Offer { choice: Choice::Noted, extent, cost });
                return (!is_long).then(|| whole(0, tree.extent(self.setting), 0)).into_iter().chain(noted).collect();
            }
            None => return smallvec![],
        };
        let layouts = inference.layouts.iter().enumerate();
        let mut offers: SmallVec<[_; 10]> =
            layouts.map(|(index, layout)| whole(index, layout.extent, layout.cost)).collect();
        let place = if self.opens_scope(inference.node, below) { 0 } else { ODD_PLACE };
        let cost = self.best(inference).1 + PART + place + if inference.premises.is_empty() { SCRAP } else { 0 };
        offers.push(Offer {
            choice: Choice::Bare,
            extent: Extent::of_text(self.reserved.0, 1),
            cost: cost + BARE_NAME,
        });
        if inference.conclusions[0].height == 1 {
            offers.push(Offer { choice: Choice::Named, extent: Extent::of_text(self.cited_width(inference), 2), cost });
        }
        offers
    }

    /// The layout that `inference` has as a part of its own, and its cost. A name that has no room beside it takes a line.
    fn best(&self, inference: &Inference) -> (usize, u32) {
        let is_crowded = |layout: &Layout| {
            self.setting.beside_part().is_some_and(|name| name + layout.extent.width > self.measure.width)
        };
        let costs = inference.layouts.iter().map(|layout| layout.total() + if is_crowded(layout) { LINE } else { 0 });
        costs.enumerate().min_by_key(|&(_, cost)| cost).unwrap_or_default()
    }

    /// Whether `node` is a definition, or has another context than the rule `below` it, as an arm or a body has.
    fn opens_scope(&self, node: NodeId, below: NodeId) -> bool {
        let terms = &self.scene.recording.terms;
        let context = |node: NodeId| {
            let mut arguments = terms.arguments(self.scene.recording.derivation[node].conclusion).iter();
            arguments.find(|&&term| terms.role(term) == Role::Context && !terms.form(term).is_threaded())
        };
        self.definitions.contains(&node) || context(node) != context(below)
    }

    /// The judgment of `inference` as it stands under the name of its part.
    fn cited(&self, inference: &Inference) -> Entry {
        self.marked(inference.conclusions[0].entries[0].clone())
    }

    /// The width of that judgment and that name.
    fn cited_width(&self, inference: &Inference) -> u32 {
        let conclusion = &inference.conclusions[0];
        let is_marked = conclusion.entries[0].status == Status::Failed;
        let width = if is_marked { self.setting.width_of(&self.cited(inference).line) } else { conclusion.width };
        width.max(self.reserved.0)
    }

    /// The judgment of `node` without a bar, perhaps under a `heading`.
    fn text(&self, heading: Option<Entry>, node: NodeId, folded: bool, label: u32) -> Item {
        let since = heading.as_ref().map_or(self.scene.recording.derivation[node].entered, |heading| heading.since);
        let entry = self.marked(self.entry(node, since, self.scene.judgment(node, folded, self.now)));
        let width = self.setting.width_of(&entry.line);
        if heading.is_none() && width <= self.measure.width.saturating_sub(label) {
            return Item::Text(Tree::text_within(vec![entry], width), Note::Same);
        }
        let mut note = entry.clone();
        if let Some(heading) = heading.as_ref().filter(|heading| heading.kind == EntryKind::Repeated) {
            note.line = note.line.then(Style::Math, " ").and(&heading.line);
        }
        Item::Text(
            Tree::text(heading.into_iter().chain(self.entries(entry, label)).collect(), self.setting),
            Note::Other(Box::new(note)),
        )
    }

    fn entry(&self, node: NodeId, since: u32, line: Line) -> Entry {
        let kind =
            if self.scene.abridgement.is_side_condition(node) { EntryKind::Condition } else { EntryKind::Judgment };
        let status = if self.scene.marks() { self.scene.status(node, self.now) } else { Status::Holds };
        Entry { kind, node: Some(node), status, since, line }
    }

    /// With no bar to carry it, the mark of a failure follows the text.
    fn marked(&self, entry: Entry) -> Entry {
        if entry.status == Status::Failed {
            Entry { line: entry.line.then(Style::Math, " ✗"), ..entry }
        } else {
            entry
        }
    }

    /// `entry`, wrapped so as to leave `reserved` of the width free.
    fn entries(&self, entry: Entry, reserved: u32) -> Vec<Entry> {
        let Entry { kind, node, status, since, line } = entry;
        self.setting
            .lines_of(line, reserved)
            .into_iter()
            .map(|line| Entry { kind, node, status, since, line })
            .collect()
    }
}

/// An entry that is no judgment.
fn sign(kind: EntryKind, since: u32, line: Line) -> Entry {
    Entry { kind, node: None, status: Status::Holds, since, line }
}
