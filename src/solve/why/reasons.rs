//! The rule book's reason for one constraint, and the premises that it speaks of.

use crate::derivation::{Instance, Line, NodeId, Recording, Style, Term, subscript};

pub struct Reason {
    pub sentence: Line,
    /// The value of each hole of the sentence.
    pub values: Vec<(String, Term)>,
    /// The holes that are the expression of a premise, each with that premise, in the order of the premises.
    ///
    /// Equal expressions are one term, so a premise is found by its place in the schema.
    pub subjects: Vec<(String, NodeId)>,
}

impl Reason {
    /// The premise whose expression the sentence begins with, if it begins with one.
    pub fn first_subject(&self) -> Option<NodeId> {
        let first = self.sentence.pieces().next().filter(|piece| piece.style == Style::Name)?;
        self.subjects.iter().find(|(hole, _)| hole == first.text).map(|&(_, premise)| premise)
    }

    /// That of the constraint which `node` emits after `index` others. The last reason of a rule that repeats
    /// serves each round, with ₁ standing for the round.
    pub fn of(recording: &Recording, node: NodeId, index: usize) -> Option<Self> {
        let instance = Instance::of(recording, node)?;
        let last = instance.rule.reasons.len().checked_sub(1)?;
        let (sentence, round) = (&instance.rule.reasons[index.min(last)], index.saturating_sub(last) + 1);
        let premises = recording.derivation.premises(node);
        let (mut values, mut subjects) = (Vec::new(), Vec::new());
        for hole in holes(sentence) {
            let Some(value) = instance.value(&in_round(hole, round)) else { continue };
            let types_it = |premise: &NodeId| recording.typing(*premise).is_some_and(|(e, _)| e == value);
            let premise = places(&instance, hole, round).filter_map(|at| Some(premises.get(at)?.node)).find(types_it);
            subjects.extend(premise.map(|premise| (hole.to_owned(), premise)));
            values.push((hole.to_owned(), value));
        }
        subjects.sort_by_key(|&(_, node)| premises.iter().position(|premise| premise.node == node));
        subjects.dedup();
        Some(Self { sentence: sentence.clone(), values, subjects })
    }
}

fn holes(line: &Line) -> impl Iterator<Item = &str> {
    line.pieces().filter(|piece| piece.style == Style::Name).map(|piece| piece.text)
}

fn in_round(metavariable: &str, round: usize) -> String {
    metavariable.replace('₁', &subscript(round))
}

/// The indices of the premises whose formulas have `metavariable`, in this `round` if they repeat.
fn places(instance: &Instance<'_>, metavariable: &str, round: usize) -> impl Iterator<Item = usize> + use<> {
    let formulas: Vec<&Line> = instance.rule.schema.rows.iter().flatten().map(|formula| &formula.line).collect();
    let (mut places, mut before, mut rest) = (Vec::new(), 0, &formulas[..]);
    while let [formula, others @ ..] = rest {
        let repeats = others.first().is_some_and(|next| next.text() == "…");
        if holes(formula).any(|hole| hole == metavariable) {
            places.push(before + if repeats { round - 1 } else { 0 });
        }
        let counted = holes(formula).find(|hole| hole.contains('₁')).filter(|_| repeats);
        let has_round = |hole: &str, round: usize| instance.value(&in_round(hole, round)).is_some();
        before += counted.map_or(1, |hole| (1..).take_while(|&round| has_round(hole, round)).count());
        rest = others.get(if repeats { 2 } else { 0 }..).unwrap_or_default();
    }
    places.into_iter()
}
