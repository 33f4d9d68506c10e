//! What had to be proved: the proofs of arithmetic in a statement, as a list to read before its trees.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Figure, Portion, Scene, part_name};
use crate::derivation::{Line, Node, NodeId, Premise, Recording, Status, Style, Term};
use crate::source::{Span, visible};

pub const HEADING: &str = "What had to be proved";
/// The characters of the source that are quoted, and the facts that are listed.
const QUOTED: usize = 44;
const LISTED: usize = 8;

pub struct Obligation {
    pub node: NodeId,
    /// The code that asks for it.
    pub span: Span,
    /// Its place, that code, what is proved, and the facts that the proof uses.
    pub claim: Line,
    pub proof: Option<Drawn>,
}

/// The tree that a proof is drawn in.
#[derive(Clone, Copy)]
pub enum Drawn {
    AtFoot,
    InPart(usize),
}

impl Obligation {
    /// For a format that has no links.
    pub fn line(&self) -> Line {
        let Some(Drawn::InPart(number)) = self.proof else { return self.claim.clone() };
        self.claim.clone().then(Style::Prose, ", in ").and(&part_name(number))
    }
}

impl Scene<'_> {
    /// The proofs of `top` that are listed, in the order of the source. An exercise would give away answers.
    pub(super) fn proofs(&self, top: NodeId) -> Vec<NodeId> {
        if self.is_exercise() || !self.options.shows(Portion::Obligations) {
            vec![]
        } else {
            proofs_for(self.recording, top)
        }
    }

    /// `figures` are the trees of the statement that has the `proofs`.
    pub(super) fn obligations(&self, proofs: Vec<NodeId>, figures: &[Figure]) -> Vec<Obligation> {
        let mut drawn = FxHashMap::default();
        for part in figures.iter().flat_map(|figure| &figure.parts).filter(|_| !proofs.is_empty()) {
            // A part comes after the one that refers to it, so it has the last word.
            let place = part.number.map_or(Drawn::AtFoot, Drawn::InPart);
            part.tree.visit(&mut |entry| drawn.extend(entry.node.map(|node| (node, place))));
            drawn.extend(part.notes.iter().filter_map(|note| Some((note.node?, place))));
        }
        let obligation = |node: NodeId| {
            let (span, proof) = (self.recording.derivation[node].span, drawn.get(&node).copied());
            Obligation { node, span, claim: self.write(|| self.claim(node)), proof }
        };
        proofs.into_iter().map(obligation).collect()
    }

    fn claim(&self, node: NodeId) -> Line {
        let (Recording { derivation, terms, source, .. }, printer) = (self.recording, self.printer(node));
        let (Node { span, status, conclusion, .. }, facts) = (derivation[node].clone(), facts_of(self.recording, node));
        let place = Line::of(Style::Prose, &format!("{} ", source.position(span.start)));
        let line = place.then(Style::Code, &shortened(source.slice(span)));
        let goal = terms.arguments(conclusion).last().copied().unwrap_or(conclusion);
        let needs = |line: Line| line.then(Style::Prose, " needs ").and(&printer.term(goal));
        let (line, lead) = match self.sentence(node) {
            // A bare `false` says less than the sentence of the rule that proves it.
            Some(sentence) if terms.arguments(goal).is_empty() => {
                (line.then(Style::Prose, ": ").and(&sentence), " Known: ")
            }
            _ if status == Status::Holds => (needs(line), ", from "),
            _ if self.marks() => (needs(line).then(Style::Prose, ", which is not proved"), " from "),
            _ => (needs(line), ", given "),
        };
        let leads = std::iter::once(lead).chain(std::iter::repeat(" and ")).take(LISTED);
        let line =
            leads.zip(&facts).fold(line, |line, (lead, &fact)| line.then(Style::Prose, lead).and(&printer.term(fact)));
        if facts.len() > LISTED {
            line.then(Style::Prose, &format!(" and {} more", facts.len() - LISTED))
        } else {
            line
        }
    }
}

/// The outermost proofs above `top`, but for those that are routine or belong to an attempt that was given up.
fn proofs_for(recording: &Recording, top: NodeId) -> Vec<NodeId> {
    let Recording { derivation, terms, .. } = recording;
    let (mut proofs, mut visited, mut waiting) = (Vec::new(), FxHashSet::default(), vec![top]);
    while let Some(node) = waiting.pop() {
        let (form, holds) = (terms.form(derivation[node].conclusion), derivation[node].status == Status::Holds);
        if recording.is_condition(node) || (holds && form.is_routine()) {
            continue;
        } else if form.is_entailment() {
            proofs.push(node);
            continue;
        }
        let premises = derivation.premises(node);
        // Where a later attempt was made, an earlier failure was not the cause of this one.
        let counts = |&(index, premise): &(usize, &Premise)| {
            recording.is_concluded(premise.node) || (!holds && index + 1 == premises.len())
        };
        let own = premises.iter().enumerate().filter(counts).map(|(_, premise)| premise.node);
        waiting.extend(own.rev().filter(|&premise| visited.insert(premise)));
    }
    proofs.sort_by_key(|&proof| derivation[proof].span.start);
    proofs
}

/// The side conditions that cite a fact, each once. Those of the cases of a proof are among them.
fn facts_of(recording: &Recording, proof: NodeId) -> Vec<Term> {
    let Recording { derivation, terms, .. } = recording;
    let cited = derivation.subtree(proof).filter(|&node| recording.is_condition(node));
    let mut visited = FxHashSet::default();
    let conclusions = cited.map(|node| derivation[node].conclusion);
    conclusions.filter(|&fact| terms.form(fact).is_entailment() && visited.insert(terms.arguments(fact))).collect()
}

/// `code` on one line, without its end if it is long.
fn shortened(code: &str) -> String {
    let mut characters = code.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let start: String = characters.by_ref().take(QUOTED).collect();
    format!("{}{}", visible(start.trim_end()), if characters.next().is_some() { "…" } else { "" })
}
