//! The rule book: `rules/LANG.md`, the one place where a rule is written down.
//!
//! `docs/architecture.md` describes the format. A slip in a book is not an error at run time;
//! it is listed in [`Book::problems`], which the tests require to be empty.

pub mod markdown;
mod read;
mod schema;

pub use schema::{Formula, Schema};
pub(super) use schema::{Item, Slot};

use rustc_hash::FxHashMap;

use super::{Line, Reading, Role, Style, Treatment};

#[derive(Default)]
pub struct Book {
    /// The whole of a book that runs, which is published as its author wrote it.
    pub markdown: Option<String>,
    pub introduction: Vec<Line>,
    pub metavariables: Vec<Metavariables>,
    pub sections: Vec<Section>,
    pub problems: Vec<String>,
    /// Those by which a judgment is told from a side condition.
    signs: Vec<String>,
    /// The name of the first unknown that is left in a textbook tree, if no type gives it one.
    pub first_variable: Option<String>,
    /// For each name, the section and the place in it of each entry that has it.
    places: FxHashMap<String, Vec<(usize, usize)>>,
}

/// Letters that stand for one kind of thing.
pub struct Metavariables {
    pub letters: Vec<String>,
    pub meaning: String,
}

pub struct Section {
    pub title: String,
    pub introduction: Vec<Line>,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub name: String,
    pub kind: RuleKind,
    /// In [`Book::markdown`], the line of its bar. An entry that whytype adds has none.
    pub line: Option<usize>,
    pub schema: Schema,
    pub explanation: Vec<Line>,
    /// How and why this differs from the published rule.
    pub departure: Option<Departure>,
    /// Narrates one application. Its metavariables are the holes.
    pub sentence: Line,
    /// For each constraint that the rule emits, a sentence with holes that says why.
    pub reasons: Vec<Line>,
    /// The rule as the textbook tree uses it, if that differs.
    pub textbook: Option<Box<Rule>>,
    /// What the inference, and what the textbook tree does with a use of it.
    pub(super) treatments: [Treatment; 2],
    /// Whether it types a definition as `let x = e in x`.
    pub(super) types_as_let: bool,
}

pub struct Departure {
    /// "Our addition" or "Departure".
    pub heading: String,
    pub reason: Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Inference,
    /// A side condition: its schema is one formula with no bar.
    Condition,
    /// A rule of the solver. In its sentence, a letter and the same letter with a prime are the two sides
    /// of the constraint. A lone unknown comes first, unless the rule is the one that swaps it.
    Step(Effect),
}

/// What a rule of the solver does to the first constraint. The audit holds the solver to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Both sides are the same: drop it.
    Drop,
    /// Only the right side is an unknown: swap the sides.
    Swap,
    /// Both sides have the same head: equate their parts.
    Split,
    /// One side is an unknown: bind it.
    Bind,
    /// An unknown that requires fields meets a record that has them: bind it, and equate the fields.
    Fit,
    /// An unknown that requires fields meets another unknown: bind it, and pass the requirements on.
    Merge,
    /// Fail, because an unknown requires a field that the other side lacks.
    Lack,
    /// Fail, because the heads differ.
    Clash,
    /// Fail, because the unknown occurs in the other side.
    Cycle,
}

impl Book {
    pub(super) fn is_judgment(&self, formula: &[Item]) -> bool {
        formula.iter().any(|item| match item {
            Item::Token(token) => self.signs.contains(token),
            Item::Parsed(form, ..) => form.role == Role::Judgment,
            _ => false,
        })
    }

    pub fn add(&mut self, section: Section) {
        for (place, rule) in section.rules.iter().enumerate() {
            self.places.entry(rule.name.clone()).or_default().push((self.sections.len(), place));
        }
        self.sections.push(section);
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.sections.iter().flat_map(|section| &section.rules)
    }

    /// Each section with its rules as `reading` has them, unless it leaves them all out.
    pub fn sections_in(&self, reading: Reading) -> impl Iterator<Item = (&Section, Vec<&Rule>)> {
        let sections = self.sections.iter().map(move |section| (section, section.rules_in(reading)));
        sections.filter(|(section, rules)| section.rules.is_empty() || !rules.is_empty())
    }

    pub fn rule(&self, name: &str) -> Option<&Rule> {
        self.rules_named(name).next()
    }

    /// In a book that runs, several rules may share a name.
    pub fn rules_named(&self, name: &str) -> impl ExactSizeIterator<Item = &Rule> + use<'_> {
        let places = self.places.get(name).map_or(&[][..], Vec::as_slice);
        places.iter().map(|&(section, place)| &self.sections[section].rules[place])
    }
}

impl Section {
    /// Its rules in the forms that `reading` uses. The textbook has no use for those that are only bookkeeping.
    fn rules_in(&self, reading: Reading) -> Vec<&Rule> {
        let is_in_textbook = |rule: &Rule| {
            rule.textbook.is_some()
                || (rule.treatments[1] == Treatment::Drawn && !matches!(rule.kind, RuleKind::Step(_)))
        };
        let rules = self.rules.iter().filter(|rule| reading != Reading::Textbook || is_in_textbook(rule));
        rules.map(|rule| rule.in_reading(reading)).collect()
    }
}

impl Rule {
    /// An entry that is drawn in every reading, and has no prose but its sentence.
    pub fn new(name: &str, kind: RuleKind, schema: Schema, sentence: Line) -> Self {
        let (name, treatments) = (name.to_owned(), [Treatment::Drawn; 2]);
        let (line, explanation, departure, reasons, textbook, types_as_let) = Default::default();
        Self { name, kind, line, schema, explanation, departure, sentence, reasons, textbook, treatments, types_as_let }
    }

    /// The textbook tree leaves it out where it holds.
    pub fn omitted_in_textbook(self) -> Self {
        Self { treatments: [self.treatments[0], Treatment::Routine], ..self }
    }

    /// The rule in the form that `reading` uses.
    pub fn in_reading(&self, reading: Reading) -> &Rule {
        self.textbook.as_deref().filter(|_| reading == Reading::Textbook).unwrap_or(self)
    }

    /// The sentence with each hole filled by `value`. A hole without a value keeps its letter.
    pub fn narrate(&self, value: impl Fn(&str) -> Option<Line>) -> Line {
        Self::fill(&self.sentence, value)
    }

    pub fn fill(sentence: &Line, value: impl Fn(&str) -> Option<Line>) -> Line {
        let mut line = Line::default();
        for piece in sentence.pieces() {
            let filling = if piece.style == Style::Name { value(piece.text) } else { None };
            match filling {
                Some(value) => line.append(&value),
                None if piece.is_space() => line = line.then(piece.style, " "),
                None => line.push(piece.style, piece.text, None),
            }
        }
        line
    }
}
