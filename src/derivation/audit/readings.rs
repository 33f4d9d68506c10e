//! A reading leaves much out, but what it draws must be a derivation too, by the rules that its cards show.

use crate::derivation::{Abridgement, Instance, NodeId, Reading, Recording, Status, Style, Textbook, Treatment};

/// Each node that is no instance of the form of its rule, with the reason.
pub(super) fn check(recording: &Recording) -> Vec<(NodeId, String)> {
    let mut findings = Vec::new();
    for (reading, name) in [(Reading::Inference, "the inference"), (Reading::Textbook, "the textbook tree")] {
        let abridgement = Abridgement::new(recording, reading);
        let roots = if reading == Reading::Textbook { recording.derivation.roots() } else { &[] };
        let textbook = Textbook::new(&abridgement, roots);
        let holds = |node: NodeId| abridgement.node(node).status == Status::Holds && !textbook.is_unsolved(node);
        for node in recording.derivation.nodes().filter(|&node| abridgement.treatment(node) == Treatment::Drawn) {
            let Some(instance) = Instance::drawn(&abridgement, &textbook, node, usize::MAX).filter(|_| holds(node))
            else {
                continue;
            };
            let mut holes = instance.rule.sentence.pieces().filter(|piece| piece.style == Style::Name);
            let unfilled = holes.find(|hole| instance.value(hole.text).is_none() && recording.diagnostics.is_empty());
            let finding = unfilled.map(|hole| format!("nothing fills the hole `{}` of its sentence", hole.text));
            findings
                .extend(instance.mismatch.clone().or(finding).map(|finding| (node, format!("in {name}, {finding}"))));
        }
    }
    findings
}
