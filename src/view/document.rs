//! A whole explanation, fitted to a page: for each statement its trees, legend and unification.

use rustc_hash::FxHashMap;

use super::split::Splitter;
use super::{END, Legend, Mentions, Part, Refusal, Scene, Setting, Solving};
use crate::derivation::{Line, NodeId, Term};
use crate::source::Span;

pub struct Section {
    /// The source that this section explains.
    pub span: Span,
    /// Empty if there is nothing to derive, as under `--unify`.
    pub parts: Vec<Part>,
    pub legend: Legend,
    pub solvings: Vec<Solving>,
}

pub struct Document {
    pub sections: Vec<Section>,
}

impl Document {
    pub fn new(scene: &Scene<'_>, setting: &dyn Setting) -> Result<Self, Refusal> {
        let recording = scene.recording;
        let (mut splitter, mut mentions) = (Splitter::new(scene, setting, END), Mentions::default());
        let mut sections = Vec::new();
        for &top in &scene.tops {
            let mut parts = if recording.is_condition(top) { vec![] } else { splitter.split(top, scene.options.depth) };
            for part in &mut parts {
                part.tree.visit(&mut |entry| mentions.note(&entry.line));
            }
            let visible = scene.visible(top);
            for &(node, folded) in &visible {
                scene.constraints(node, folded, END).into_iter().for_each(|constraint| mentions.note_term(constraint));
            }
            let solvings = solvings(scene, visible.into_iter().map(|(node, _)| node), &mut mentions);
            let legend = mentions.legend(scene, top);
            sections.push(Section { span: recording.derivation[top].span, parts, legend, solvings });
        }
        scene.settle()?;
        Ok(Self { sections })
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
