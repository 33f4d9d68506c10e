//! The legend: what each name in a view stands for, and where each unknown came from.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Scene;
use crate::derivation::{Line, NodeId, Role, Style, Subscripted, Term};

pub struct Definition {
    /// Empty if the meaning is a whole statement, such as which fields an unknown requires.
    pub name: Line,
    pub meaning: Line,
}

#[derive(Default)]
pub struct Legend {
    /// One group for each letter: the contexts, the constraints, and so on.
    pub groups: Vec<Vec<Definition>>,
    /// For each unknown, which rule made it for which expression.
    pub unknowns: Vec<Definition>,
}

/// Gathers the names that lines mention. A name is defined once, in the first legend that needs it.
#[derive(Default)]
pub struct Mentions {
    seen: FxHashSet<Term>,
    waiting: BTreeSet<Term>,
}

impl Mentions {
    pub fn note(&mut self, line: &Line) {
        line.pieces().filter_map(|piece| piece.term).for_each(|term| self.note_term(term));
        // An answer may need a name such as F₁. Its unknowns are the reader's to name.
        let answers = line.pieces().filter_map(|piece| piece.gap).flat_map(|gap| gap.answer.pieces());
        let names = answers.filter(|piece| piece.style == Style::Name);
        names.filter_map(|piece| piece.term).for_each(|term| self.note_term(term));
    }

    pub fn note_term(&mut self, term: Term) {
        if self.seen.insert(term) {
            self.waiting.insert(term);
        }
    }

    /// Defines what was noted since the last legend, and what those definitions mention in turn.
    /// Contexts are shown as the judgment of `top` shows them.
    pub fn legend(&mut self, scene: &Scene<'_>, top: NodeId) -> Legend {
        let terms = &scene.recording.terms;
        let (mut defined, mut unknowns) = (Vec::new(), Vec::new());
        while let Some(term) = self.waiting.pop_last() {
            let role = terms.role(term);
            let name = scene.as_inferred().term(term);
            if role == Role::Unknown {
                if let Some(requirement) =
                    scene.printer(top).requirement(term).or_else(|| scene.as_inferred().requirement(term))
                {
                    self.note(&requirement);
                    defined.push((
                        true,
                        String::new(),
                        term,
                        Definition { name: Line::default(), meaning: requirement },
                    ));
                }
                let provenance = scene.provenance(term).filter(|_| !scene.is_exercise());
                unknowns.extend(provenance.map(|meaning| (term, Definition { name, meaning })));
            } else if role != Role::Solution && scene.has_name(term) {
                // A solved constraint would only say that a type is itself.
                let printer = if role == Role::Constraint { scene.as_inferred() } else { scene.printer(top) };
                let meaning = match scene.options.blanks_types() {
                    true => scene.definition_with_gaps(printer, term),
                    false => printer.definition(term),
                };
                self.note(&meaning);
                defined.push((
                    role != Role::Context,
                    Subscripted::of(name.text()).base.to_owned(),
                    term,
                    Definition { name, meaning },
                ));
            }
        }
        defined.sort_by(|a, b| (a.0, &a.1, a.2).cmp(&(b.0, &b.1, b.2)));
        unknowns.sort_by_key(|&(term, _)| term);
        let mut groups = indexmap::IndexMap::<String, Vec<Definition>>::new();
        for (_, letter, _, definition) in defined {
            groups.entry(letter).or_default().push(definition);
        }
        Legend { groups: groups.into_values().collect(), unknowns: unknowns.into_iter().map(|pair| pair.1).collect() }
    }
}

impl Scene<'_> {
    /// "made by T-App for `f x`".
    pub fn provenance(&self, unknown: Term) -> Option<Line> {
        let (node, subject) = self.origin(unknown)?;
        let rule = self.recording.derivation[node].rule.unwrap_or("a rule");
        Some(
            Line::of(Style::Prose, &format!("made by {rule} for "))
                .and(&self.as_inferred().eliding(true).term(subject)),
        )
    }
}

impl Definition {
    /// `name = meaning`, or with a colon if the meaning is an equation itself.
    pub fn equation(&self) -> Line {
        let is_equation = self.meaning.pieces().any(|piece| piece.style == Style::Math && piece.text == "=")
            && self.meaning.text().contains(" = ");
        let sign = if self.name.is_empty() {
            ""
        } else if is_equation {
            ": "
        } else {
            " = "
        };
        self.name.clone().then(Style::Math, sign).and(&self.meaning)
    }
}
