//! A whole explanation, fitted to a page: for each statement its trees, legend and unification.

use rustc_hash::FxHashMap;

use super::split::Splitter;
use super::{Budget, END, Legend, Mentions, Part, Refusal, Scene, Setting, Solving};
use crate::derivation::{Line, NodeId, Term};
use crate::source::Span;

pub struct Section {
    pub top: NodeId,
    /// The source that this section explains.
    pub span: Span,
    /// Empty if there is nothing to derive, as under `--unify`.
    pub parts: Vec<Part>,
    pub legend: Legend,
    pub solvings: Vec<Solving>,
}

/// Makes one section at a time, so that a format can write it and let it go.
pub struct Sections<'s, 'r> {
    scene: &'s Scene<'r>,
    tops: std::slice::Iter<'s, NodeId>,
    splitter: Splitter<'s, 'r>,
    mentions: Mentions,
    budget: Budget,
}

impl<'s, 'r> Sections<'s, 'r> {
    pub fn new(scene: &'s Scene<'r>, setting: &'s dyn Setting) -> Result<Self, Refusal> {
        let (splitter, budget) = (Splitter::new(scene, setting, END), Budget::new(scene)?);
        Ok(Self { scene, tops: scene.tops.iter(), splitter, mentions: Mentions::default(), budget })
    }

    /// For a format that keeps every section.
    pub fn holding_all(self) -> Self {
        Self { budget: self.budget.holding_all(), ..self }
    }

    fn section(&mut self, top: NodeId) -> Section {
        let Self { scene, splitter, mentions, .. } = self;
        let mut parts =
            if scene.recording.is_condition(top) { vec![] } else { splitter.split(top, scene.options.depth) };
        for part in &mut parts {
            part.tree.visit(&mut |entry| mentions.note(&entry.line));
        }
        let visible = scene.visible(top);
        for &(node, folded) in &visible {
            scene.constraints(node, folded, END).into_iter().for_each(|constraint| mentions.note_term(constraint));
        }
        let solvings = solvings(scene, visible.into_iter().map(|(node, _)| node), mentions);
        let legend = mentions.legend(scene, top);
        Section { top, span: scene.recording.derivation[top].span, parts, legend, solvings }
    }
}

impl Iterator for Sections<'_, '_> {
    type Item = Result<Section, Refusal>;

    fn next(&mut self) -> Option<Self::Item> {
        let section = self.tops.next().copied().map(|top| self.section(top))?;
        Some(self.budget.pay(self.scene).map(|()| section))
    }
}

/// The solver's runs among `nodes`. Solving the same constraints again takes the same steps, so they
/// are shown once. Solving none takes no steps, and is not shown.
fn solvings(scene: &Scene<'_>, nodes: impl Iterator<Item = NodeId>, mentions: &mut Mentions) -> Vec<Solving> {
    let mut solved: FxHashMap<Vec<Term>, Line> = FxHashMap::default();
    let mut solvings = Vec::new();
    for node in nodes {
        let constraints = scene.recording.solving(node).map(|(set, _)| scene.recording.terms.constraints(set));
        let Some(constraints) = constraints.filter(|constraints| !constraints.is_empty()) else { continue };
        let Some(solving) = scene.solving(node, solved.get(&constraints).cloned()) else { continue };
        constraints.iter().for_each(|&constraint| mentions.note_term(constraint));
        solving.rows.iter().for_each(|row| mentions.note(&row.constraint));
        if let Some(name) = &solving.name {
            solved.entry(constraints).or_insert_with(|| name.clone());
        }
        solvings.push(solving);
    }
    solvings
}
