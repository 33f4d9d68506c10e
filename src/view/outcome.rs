//! What a view says of how the run ended. Under `--name`, that is only about the definition of the name.

use super::{Portion, Scene, message};
use crate::derivation::{Line, NodeId, Printer, Recording, Role, Status, Style, Term, Treatment};
use crate::solve::letter;
use crate::source::{Diagnostic, Span, Verdict};

impl<'r> Scene<'r> {
    /// The errors that concern this view.
    pub fn errors(&self) -> impl Iterator<Item = &'r Diagnostic> + use<'r> {
        let (recording, named) = (self.recording, self.named().is_some());
        let spans: Vec<Span> = self.tops.iter().filter(|_| named).map(|&top| recording.derivation[top].span).collect();
        let spans = Some(spans).filter(|spans| !spans.is_empty());
        let lies_within = |error: &Diagnostic, span: Span| span.start <= error.span.start && error.span.end <= span.end;
        let concerns = move |error: &&Diagnostic| {
            error.verdict == Verdict::Limit
                || spans.as_ref().is_none_or(|spans| spans.iter().any(|&span| lies_within(error, span)))
        };
        recording.diagnostics.iter().filter(concerns)
    }

    /// The name that `--name` asks for and its definition, if the run got there.
    fn named(&self) -> Option<(Term, NodeId)> {
        let (recording, wanted, top) = (self.recording, self.options.name.as_ref()?, *self.tops.first()?);
        let is_selected = |&&(name, node): &&(Term, NodeId)| {
            recording.terms.text_of(name) == wanted
                && (node == top || self.tops.len() == 1 && recording.derivation.parent(top) == Some(node))
        };
        recording.definitions.iter().find(is_selected).copied()
    }

    /// In one sentence: the value or type, or what went wrong.
    pub fn outcome(&self) -> Option<Line> {
        let (recording, answer) = (self.recording, &self.recording.answer);
        if let Some(error) = self.errors().next() {
            let others = match self.errors().count() {
                1 => String::new(),
                count => format!(" (the first of {count} errors)"),
            };
            let heading = format!("{}: ", self.heading(error));
            return Some(Line::of(Style::Prose, &heading).and(&message(&error.message)).then(Style::Prose, &others));
        } else if let Some((name, top)) = self.named() {
            return self.type_of(name, top).map(|ty| self.the_type_of(name).and(&ty));
        } else if recording.derivation.roots().is_empty() && answer.ty.is_none() && answer.value.is_none() {
            return Some(Line::of(Style::Prose, "The program is well-typed, and has nothing that needs a derivation."));
        } else if answer.is_judgment {
            let holds = Line::of(Style::Prose, "The judgment holds");
            return Some(match answer.ty.or(answer.value) {
                Some(found) => holds.then(Style::Prose, " for ").and(&self.reported(found)),
                None => holds.then(Style::Prose, "."),
            });
        } else if let Some(value) = answer.value {
            return Some(Line::of(Style::Prose, "The program's value: ").and(&self.reported(value)));
        }
        let ty = self.reported(answer.derived.filter(|_| !self.is_textbook()).or(answer.ty)?);
        Some(match answer.bindings.last().filter(|_| answer.ends_in_binding) {
            Some(&(name, _)) => self.the_type_of(name).and(&ty),
            None => Line::of(Style::Prose, "The program's type: ").and(&ty),
        })
    }

    /// "Type error at 3:14".
    pub fn heading(&self, error: &Diagnostic) -> String {
        let mut heading = error.verdict.heading().to_owned();
        heading[..1].make_ascii_uppercase();
        format!("{heading} at {}", self.recording.source.place(error.span.start))
    }

    /// The outcome, as far as it may be told. An error comes with its chain of reasons, and any further errors follow.
    pub fn verdict(&self) -> Vec<Line> {
        if !self.tells_outcome() {
            return vec![];
        }
        let place = |span: Span| self.recording.source.place(span.start);
        let say = |start: String, sentence: &str| Line::of(Style::Prose, &start).and(&message(sentence));
        let chain = self.errors().take(1).flat_map(|first| &first.chain).filter(|_| self.tells_reasons());
        let reasons = (1..).zip(chain).map(|(number, link)| {
            let line = say(format!("{number}. "), &link.sentence);
            let by = |line: Line, opening: &str, rule| {
                line.then(Style::Prose, opening).then_rule(rule).then(Style::Prose, ")")
            };
            match (link.span.map(place), link.rule) {
                (Some(place), Some(rule)) => by(line, &format!(" (at {place}, by "), rule),
                (Some(place), None) => line.then(Style::Prose, &format!(" (at {place})")),
                (None, Some(rule)) => by(line, " (by ", rule),
                (None, None) => line,
            }
        });
        let others = self.errors().skip(1).map(|other| say(format!("Also at {}: ", place(other.span)), &other.message));
        let warnings = self.recording.answer.warnings.iter().filter(|_| self.is_whole());
        let warnings = warnings.map(|warning| say(format!("Warning at {}: ", place(warning.span)), &warning.message));
        let letters = self.errors().take(1).filter_map(|error| self.letters(error));
        let suspect = self.errors().take(1).filter_map(|error| self.suspect(error)).map(|(_, sentence)| sentence);
        self.outcome().into_iter().chain(suspect).chain(reasons).chain(letters).chain(others).chain(warnings).collect()
    }

    /// The expression that is most likely the mistake behind `error`, and a sentence about it.
    pub fn suspect(&self, error: &Diagnostic) -> Option<(Span, Line)> {
        let suspect = error.suspect.as_ref().filter(|_| self.tells_reasons())?;
        let opening = format!("Look first at {}. ", self.recording.source.place(suspect.span.start));
        Some((suspect.span, Line::of(Style::Prose, &opening).and(&message(&suspect.sentence))))
    }

    /// An error calls unknowns `'a`, `'b` and so on, as the textbook tree does. This says which they are in the others.
    pub fn letters(&self, error: &Diagnostic) -> Option<Line> {
        let pair = |line: Line, (index, unknown): (usize, &String)| {
            let line = line.then(Style::Prose, ", ").then(Style::Code, &letter(index));
            line.then(Style::Prose, " is ").then(Style::Unknown, unknown)
        };
        let is_needed = !error.unknowns.is_empty() && !self.is_textbook() && !self.is_exercise();
        let opening = Line::of(Style::Prose, "In the derivation");
        is_needed.then(|| error.unknowns.iter().enumerate().fold(opening, pair).then(Style::Prose, "."))
    }

    /// What stands under the tree in place of a rule that only wraps the statement `top`, unless the outcome says it.
    pub(super) fn closing_sentence(&self, top: NodeId) -> Option<Line> {
        let derivation = &self.recording.derivation;
        let ends_program = derivation.roots().last() == Some(&derivation.root_of(top));
        let is_told =
            self.tops.last() == Some(&top) && (self.options.at.is_none() || ends_program) && self.outcome().is_some();
        let is_wanted = !is_told
            && derivation[top].status == Status::Holds
            && !self.is_exercise()
            && self.options.shows(Portion::Verdict);
        self.sentence(top).filter(|_| is_wanted && self.abridgement.treatment(top) == Treatment::Statement)
    }

    fn the_type_of(&self, name: Term) -> Line {
        Line::of(Style::Prose, "The type of ").and(&self.reported(name)).then(Style::Prose, ": ")
    }

    fn reported(&self, term: Term) -> Line {
        match self.tops.last().filter(|_| self.is_textbook() && self.recording.answer.value.is_none()) {
            Some(&top) => self.printer(top).term(term),
            None => Printer::new(&self.recording.terms).term(term),
        }
    }

    /// The type of `name`, which `top` defines: as `check` reports it, or as the context after the definition has it.
    fn type_of(&self, name: Term, top: NodeId) -> Option<Line> {
        let Recording { derivation, terms, answer, definitions, .. } = self.recording;
        if answer.value.is_some() || derivation[top].status != Status::Holds {
            return None;
        }
        let root = derivation.root_of(top);
        let is_last = definitions.iter().rfind(|&&(other, node)| other == name && derivation.root_of(node) == node);
        let reported = answer.bindings.iter().rfind(|binding| binding.0 == name);
        if let Some(&(_, ty)) = reported.filter(|_| is_last.is_some_and(|last| last.1 == top)) {
            return Some(self.reported(ty));
        }
        let later = derivation.parent(top).into_iter().flat_map(|parent| derivation.premises(parent));
        let later = later.map(|premise| premise.node).filter(|&node| node > top);
        let outputs = terms.arguments(derivation[top].conclusion).iter().copied();
        let outputs = outputs.filter(|&term| terms.inputs(derivation[top].conclusion).all(|input| input != term));
        let contexts = outputs.chain(later.flat_map(|node| terms.inputs(derivation[node].conclusion)));
        let added =
            contexts.filter(|&term| terms.role(term) == Role::Context).filter_map(|context| terms.pair(context));
        let mut entries =
            added.flat_map(|(_, entries)| terms.arguments(entries)).filter_map(|&entry| terms.pair(entry));
        let (_, ty) = entries.find(|entry| entry.0 == name)?;
        let solution = self.recording.solver_after(*self.recording.lifetime(root).end()).substitution;
        Some(if self.is_textbook() { self.printer(top).term(ty) } else { self.as_inferred().under(&solution).term(ty) })
    }
}
