//! The derivation graph for Graphviz: conclusions below their premises, which are numbered in order.

use askama::Template;

use super::fill;
use crate::derivation::{Line, Status};
use crate::source::visible;
use crate::view::{Budget, END, Mentions, Refusal, Scene};

#[derive(Template)]
#[template(path = "derivation.dot", escape = "none")]
struct Graph {
    nodes: Vec<Vertex>,
    legend: Vec<String>,
}

struct Vertex {
    id: usize,
    /// There is none for a side condition.
    rule: Option<String>,
    judgment: String,
    status: Status,
    folded: bool,
    premises: Vec<usize>,
}

pub fn explanation(scene: &Scene<'_>) -> Result<String, Refusal> {
    let recording = scene.recording;
    let (mut graph, mut mentions) = (Graph { nodes: vec![], legend: vec![] }, Mentions::default());
    let mut budget = Budget::new(scene)?;
    for &top in &scene.tops {
        let mut drawn = rustc_hash::FxHashSet::from_iter([top]);
        for (node, folded) in scene.visible(top) {
            if !drawn.contains(&node) {
                continue;
            }
            let mut premises: Vec<_> =
                if folded { vec![] } else { scene.premises(node, END) }.iter().map(|p| p.node).collect();
            // A premise that was derived outside the selection has no node to point at.
            premises.retain(|&premise| premise > top);
            drawn.extend(&premises);
            let judgment = scene.judgment(node, folded, END);
            mentions.note(&judgment);
            scene.constraints(node, folded, END).into_iter().for_each(|constraint| mentions.note_term(constraint));
            let rule = recording.derivation[node].rule.unwrap_or("?");
            graph.nodes.push(Vertex {
                id: node.index(),
                rule: (!recording.is_condition(node)).then(|| rule.to_owned()),
                judgment: escape(&judgment),
                status: scene.status(node, END),
                folded,
                premises: premises.iter().map(|premise| premise.index()).collect(),
            });
        }
        graph.legend.extend(mentions.legend(scene, top).groups.iter().flatten().map(|entry| escape(&entry.equation())));
        budget.pay(scene)?;
    }
    Ok(fill(&graph) + "\n")
}

/// For a quoted label. Graphviz reads HTML entities there too.
fn escape(line: &Line) -> String {
    visible(line.text()).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
