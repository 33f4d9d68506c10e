//! The legend: what each name in a view stands for, and where each unknown came from.

use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Part, Scene, Setting};
use crate::derivation::{Line, NodeId, Printer, Role, Style, Subscripted, Term, Terms};

/// Of a selected part of a program, a context that adds more entries than this keeps only those that the part names.
const FEW_ENTRIES: usize = 6;

pub struct Definition {
    pub term: Term,
    /// Empty if the meaning is a whole statement, such as which fields an unknown requires.
    pub name: Line,
    pub meaning: Line,
}

#[derive(Default)]
pub struct Legend {
    /// One group for each letter: the contexts, the constraints, and so on.
    pub groups: Vec<Vec<Definition>>,
    /// For each unknown, which rule made it for which expression, if that is asked for.
    pub unknowns: Vec<Definition>,
}

/// One of several short items that share a line, or one line of a long item.
pub struct Cell {
    /// Which of the items it is.
    pub item: usize,
    pub line: Line,
    pub width: u32,
    /// Whether it goes on with the line above.
    pub continues: bool,
}

impl Legend {
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.groups.iter().flatten()
    }
}

/// `items` in order, as many to a line as fit. One that is too long gets lines of its own, all but the first of which
/// leave room to be indented by a gap.
pub fn flow(items: impl IntoIterator<Item = Line>, setting: &dyn Setting) -> Vec<Vec<Cell>> {
    let (measure, mut rows, mut room) = (setting.measure(), Vec::<Vec<Cell>>::new(), 0u32);
    for (item, line) in items.into_iter().enumerate() {
        let width = setting.width_of(&line);
        if width > measure.width {
            let lines = setting.lines_of(line, measure.gap).into_iter().enumerate();
            rows.extend(
                lines.map(|(index, line)| {
                    vec![Cell { item, width: setting.width_of(&line), line, continues: index > 0 }]
                }),
            );
            room = 0;
            continue;
        }
        let cell = Cell { item, line, width, continues: false };
        match (rows.last_mut(), room.checked_sub(setting.between_items() + width)) {
            (Some(row), Some(left)) => {
                row.push(cell);
                room = left;
            }
            _ => {
                rows.push(vec![cell]);
                room = measure.width - width;
            }
        }
    }
    rows
}

/// Gathers the names that lines mention. A name is defined once, in the first legend that needs it.
#[derive(Default)]
pub struct Mentions {
    noted: FixedBitSet,
    waiting: BinaryHeap<Term>,
}

impl Mentions {
    /// For a view in which these are `defined` before any legend.
    pub(super) fn without(defined: &[Term]) -> Self {
        Self { noted: defined.iter().map(|term| term.index()).collect(), ..Self::default() }
    }

    pub fn note(&mut self, line: &Line) {
        line.terms().for_each(|term| self.note_term(term));
        // An answer may need a name such as F₁. Its unknowns are the reader's to name.
        let answers = line.gaps().iter().flat_map(|gap| gap.answer.pieces());
        let names = answers.filter(|piece| piece.style == Style::Name);
        names.filter_map(|piece| piece.term).for_each(|term| self.note_term(term));
    }

    pub(super) fn note_parts(&mut self, parts: &[Part]) {
        for part in parts {
            part.tree.visit(&mut |entry| self.note(&entry.line));
            part.notes.iter().for_each(|note| self.note(&note.line));
        }
    }

    /// For a side condition that only cites constraints. Each is defined under the rule that emits it.
    pub(super) fn note_all_but_constraints(&mut self, scene: &Scene<'_>, line: &Line) {
        let is_constraint = |term: &Term| scene.recording.terms.role(*term) == Role::Constraint;
        if line.terms().any(|term| is_constraint(&term)) {
            line.terms().filter(|term| !is_constraint(term)).for_each(|term| self.note_term(term));
        } else {
            self.note(line);
        }
    }

    pub fn note_term(&mut self, term: Term) {
        if !self.noted.contains(term.index()) {
            self.noted.grow_and_insert(term.index());
            self.waiting.push(term);
        }
    }

    /// Defines what was noted since the last legend, and what those definitions mention in turn.
    /// Contexts are shown as the judgment of `top` shows them.
    pub fn legend(&mut self, scene: &Scene<'_>, top: NodeId) -> Legend {
        let (terms, inferred, shown) = (&scene.recording.terms, scene.as_inferred(), scene.printer(top));
        let tells_origins = scene.options.shows_origins() && !scene.is_textbook() && !scene.is_exercise();
        let (mut defined, mut unknowns) = (Vec::new(), Vec::new());
        while let Some(term) = self.waiting.pop() {
            let role = terms.role(term);
            if role == Role::Unknown {
                if let Some(requirement) = shown.requirement(term).or_else(|| inferred.requirement(term)) {
                    self.note(&requirement);
                    defined.push(Definition { term, name: Line::default(), meaning: requirement });
                }
                if tells_origins && let Some(meaning) = scene.provenance(term) {
                    unknowns.push(Definition { term, name: inferred.name_of(term), meaning });
                }
            } else if role != Role::Solution && scene.has_name(term) {
                // A solved constraint would only say that a type is itself.
                let printer = if role == Role::Constraint { inferred } else { shown };
                let meaning = if scene.options.blanks_types() {
                    scene.definition_with_gaps(printer, term)
                } else {
                    scene.definition_by(printer, term, |entry| printer.term(entry))
                };
                self.note(&meaning);
                defined.push(Definition { term, name: inferred.name_of(term), meaning });
            }
        }
        unknowns.sort_by_key(|unknown| unknown.term);
        Legend { groups: grouped(defined, terms), unknowns }
    }
}

/// By letter, the contexts first, and each letter by number.
fn grouped(definitions: Vec<Definition>, terms: &Terms) -> Vec<Vec<Definition>> {
    let mut groups: Vec<Vec<Definition>> = Vec::new();
    for definition in definitions.into_iter().rev() {
        let letter = definition.letter();
        match groups.iter().position(|group| group[0].letter() == letter) {
            Some(group) => groups[group].push(definition),
            None => groups.push(vec![definition]),
        }
    }
    groups.iter_mut().for_each(|group| group.sort_by(|a, b| a.rank().cmp(&b.rank())));
    let is_later = |group: &[Definition]| terms.role(group[0].term) != Role::Context;
    groups.sort_by(|a, b| (is_later(a), a[0].letter()).cmp(&(is_later(b), b[0].letter())));
    groups
}

impl Scene<'_> {
    /// What the name of `term` stands for, with each `entry` of a context written by the caller.
    pub(super) fn definition_by(&self, printer: Printer<'_>, term: Term, entry: impl Fn(Term) -> Line) -> Line {
        let Some((base, mut entries)) = printer.extension(term) else { return printer.definition(term) };
        let (Self { recording, tops, .. }, count) = (self, entries.len());
        if let ([top], true) =
            (&tops[..], count > FEW_ENTRIES && !self.is_whole() && self.abridgement.reading.abridges())
        {
            let text = recording.source.slice(recording.derivation[*top].span);
            let tokens = recording.calculus.lexicon.tokens(text).0;
            let words: FxHashSet<&str> = tokens.iter().map(|token| &text[token.span.range()]).collect();
            let name = |entry: Term| {
                recording.terms.pair(entry).map(|(name, _)| name).filter(|&name| recording.terms.is_code(name))
            };
            entries.retain(|&entry| name(entry).is_none_or(|name| words.contains(recording.terms.text_of(name))));
        }
        let dots = (entries.len() < count).then(|| Line::of(Style::Math, "…"));
        Line::joined(
            base.map(|base| printer.term(base)).into_iter().chain(dots).chain(entries.into_iter().map(entry)),
            ", ",
        )
    }

    /// "made by T-App for `f x`".
    pub fn provenance(&self, unknown: Term) -> Option<Line> {
        let (node, subject) = self.origin(unknown)?;
        let maker = match self.abridgement.node(node).rule {
            Some(rule) => Line::of(Style::Prose, "made by ").then_rule(rule),
            None => Line::of(Style::Prose, "made by a rule"),
        };
        Some(maker.then(Style::Prose, " for ").and(&self.as_inferred().eliding(true).term(subject)))
    }
}

impl Definition {
    fn letter(&self) -> &str {
        Subscripted::of(self.name.text()).base
    }

    /// Orders the names of one letter. A longer number is a later one.
    pub(super) fn rank(&self) -> (usize, &str, Term) {
        (self.name.text().len(), self.name.text(), self.term)
    }

    /// `name = meaning`, or with a colon if the meaning is an equation itself.
    pub fn equation(&self) -> Line {
        let is_equation = self.meaning.text().contains(" = ")
            && self.meaning.pieces().any(|piece| piece.style == Style::Math && piece.text == "=");
        let sign = if self.name.is_empty() {
            ""
        } else if is_equation {
            ": "
        } else {
            " = "
        };
        Line::written(|line| {
            line.extend(&self.name);
            line.add(Style::Math, sign);
            line.append(&self.meaning);
        })
    }
}
