//! A whole explanation, fitted to a page: for each statement its trees with their legends, its unification, and what
//! it comes to.

use rustc_hash::FxHashSet;

use super::obligations::Obligation;
use super::split::Splitter;
use super::{
    Budget, Definition, END, Entry, EntryKind, Legend, Mentions, Part, Portion, Refusal, Scene, Setting, Solving,
};
use crate::derivation::{Line, NodeId, Style, Term};
use crate::source::Span;

pub struct Section {
    pub top: NodeId,
    /// The source that this section explains.
    pub span: Span,
    /// What stands over its trees, if they derive a step of a reduction sequence.
    pub heading: Option<Line>,
    pub obligations: Vec<Obligation>,
    pub figures: Vec<Figure>,
    /// For each unknown, where it came from, if that is asked for.
    pub origins: Vec<Line>,
    pub solvings: Vec<Solving>,
    /// What the statement comes to, if its rule is not drawn, and the names that only this sentence has.
    pub closing: Option<(Line, Legend)>,
}

/// Trees side by side, and under them what the names stand for that they are the first to use. Equations that are
/// only solved have a figure with no trees.
pub struct Figure {
    pub parts: Vec<Part>,
    pub legend: Legend,
}

impl Figure {
    pub fn notes(&self) -> impl Iterator<Item = &Entry> {
        self.parts.iter().flat_map(|part| &part.notes)
    }

    /// What stands under the trees: the notes, then the definitions.
    pub fn key(&self) -> impl Iterator<Item = Line> {
        self.notes().map(|note| note.line.clone()).chain(self.legend.definitions().map(Definition::equation))
    }
}

/// Makes one section at a time, so that a format can write it and let it go.
pub struct Sections<'s, 'r> {
    scene: &'s Scene<'r>,
    setting: &'s dyn Setting,
    tops: std::slice::Iter<'s, NodeId>,
    splitter: Splitter<'s, 'r>,
    mentions: Mentions,
    budget: Budget,
}

impl<'s, 'r> Sections<'s, 'r> {
    pub fn new(scene: &'s Scene<'r>, setting: &'s dyn Setting) -> Result<Self, Refusal> {
        let (splitter, budget) = (Splitter::new(scene, setting, END), Budget::new(scene)?);
        let mentions = Mentions::without(&scene.abbreviations());
        Ok(Self { scene, setting, tops: scene.tops.iter(), splitter, mentions, budget })
    }

    /// For a format that keeps every section.
    pub fn holding_all(self) -> Self {
        Self { budget: self.budget.holding_all(), ..self }
    }

    fn section(&mut self, top: NodeId) -> Section {
        let (scene, mut origins) = (self.scene, Vec::new());
        let visible = scene.visible(top);
        let folded: FxHashSet<NodeId> = visible.iter().filter_map(|&(node, folded)| folded.then_some(node)).collect();
        let feet = if scene.options.shows(Portion::Trees) { scene.abridgement.feet(top) } else { vec![] };
        let parts = feet.into_iter().flat_map(|foot| self.splitter.split(foot, scene.options.depth)).collect();
        let mut figures = Vec::new();
        for parts in side_by_side(parts, self.setting) {
            let mut note = |entry: &Entry| self.note(entry, entry.node.is_some_and(|node| folded.contains(&node)));
            parts.iter().for_each(|part| part.tree.visit(&mut note));
            parts.iter().flat_map(|part| &part.notes).for_each(note);
            figures.push(Figure { parts, legend: self.legend(top, &mut origins) });
        }
        // What no tree shows is defined before the solver takes it.
        for &(node, folded) in &visible {
            self.note_constraints(&scene.constraints(node, folded, END));
        }
        let solves = |node: &NodeId| scene.shows_solver(*node) && scene.options.shows(Portion::Unification);
        let runs = visible.iter().map(|&(node, _)| node).filter(solves);
        let solvings: Vec<_> = runs.filter_map(|node| scene.solving(node)).collect();
        for solving in &solvings {
            self.note_constraints(&solving.constraints);
            solving.rows.iter().flat_map(|row| [&row.name, &row.constraint]).for_each(|line| self.mentions.note(line));
        }
        let legend = self.legend(top, &mut origins);
        figures.extend((!legend.groups.is_empty()).then_some(Figure { parts: vec![], legend }));
        let closing = scene.closing_sentence(top).map(|sentence| {
            self.mentions.note(&sentence);
            (sentence, self.legend(top, &mut origins))
        });
        origins.sort_by(|a, b| a.rank().cmp(&b.rank()));
        let origins =
            origins.into_iter().map(|origin| origin.name.then(Style::Prose, " ").and(&origin.meaning)).collect();
        Section {
            top,
            span: scene.recording.derivation[top].span,
            heading: scene.step_heading(top).filter(|_| !figures.is_empty()),
            obligations: scene.obligations(top, &figures),
            figures,
            origins,
            solvings,
            closing,
        }
    }

    fn note(&mut self, entry: &Entry, folded: bool) {
        if entry.kind == EntryKind::Condition {
            return self.mentions.note_all_but_constraints(self.scene, &entry.line);
        }
        self.mentions.note(&entry.line);
        if let Some(node) = entry.node {
            self.note_constraints(&self.scene.constraints(node, folded, END));
        }
    }

    fn note_constraints(&mut self, constraints: &[Term]) {
        let unfolded = constraints.iter().filter(|&&constraint| !self.scene.skips.is_folded(constraint));
        unfolded.for_each(|&constraint| self.mentions.note_term(constraint));
    }

    /// Defines what was mentioned since the last legend. Where its unknowns came from joins the `origins`.
    fn legend(&mut self, top: NodeId, origins: &mut Vec<Definition>) -> Legend {
        let (mut legend, options) = (self.mentions.legend(self.scene, top), &self.scene.options);
        origins.append(&mut legend.unknowns);
        legend.groups.retain(|_| options.shows(Portion::Legend));
        legend
    }
}

impl Iterator for Sections<'_, '_> {
    type Item = Result<Section, Refusal>;

    fn next(&mut self) -> Option<Self::Item> {
        let section = self.tops.next().copied().map(|top| self.section(top))?;
        Some(self.budget.pay(self.scene).map(|()| section))
    }
}

/// The parts in order, with as many named ones together as the format has room for on a line.
fn side_by_side(parts: Vec<Part>, setting: &dyn Setting) -> Vec<Vec<Part>> {
    let (mut rows, mut room) = (Vec::<Vec<Part>>::new(), 0u32);
    for part in parts {
        let width = setting.beside_part().filter(|_| part.number.is_some()).map(|name| name + part.tree.width);
        match (rows.last_mut(), width.and_then(|width| room.checked_sub(setting.between_items() + width))) {
            (Some(row), Some(left)) => {
                row.push(part);
                room = left;
            }
            _ => {
                rows.push(vec![part]);
                room = width.map_or(0, |width| setting.measure().width.saturating_sub(width));
            }
        }
    }
    rows
}
