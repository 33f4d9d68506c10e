//! Everything that one run leaves behind.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use super::book::{Book, Rule};
use super::{Change, Derivation, Event, NodeId, Reduction, Role, SolverState, Step, Term, Terms};
use crate::source::{Diagnostic, Lexicon, ReadFile, Source, Verdict};

/// What a view may know about a language: its names, its tokens and its rule book.
pub struct Calculus {
    /// As given to `--lang`.
    pub name: String,
    /// As written in prose.
    pub title: String,
    pub lexicon: &'static Lexicon,
    /// A further field for a node in the JSON export, by its key.
    pub annotate: fn(&Recording, NodeId) -> Option<(&'static str, String)>,
    /// Adds to a source the files that it includes. A front end that has files calls it before checking.
    pub gather: fn(&mut Source, ReadFile<'_>),
    /// Whether programs have `->` where formulas have `→`, so that answers are written in ASCII too.
    pub answers_in_ascii: bool,
    markdown: &'static str,
    book: OnceLock<Book>,
}

impl Calculus {
    pub fn new(name: &str, title: &str, lexicon: &'static Lexicon, book: &'static str) -> Self {
        let (name, title) = (name.to_owned(), title.to_owned());
        Self {
            name,
            title,
            lexicon,
            annotate: |_, _| None,
            gather: |_, _| (),
            answers_in_ascii: true,
            markdown: book,
            book: OnceLock::new(),
        }
    }

    /// For a rule book that has been read already.
    pub fn of_book(name: &str, title: &str, lexicon: &'static Lexicon, book: Book) -> Self {
        Self { book: book.into(), answers_in_ascii: false, ..Self::new(name, title, lexicon, "") }
    }

    pub fn annotating(mut self, annotate: fn(&Recording, NodeId) -> Option<(&'static str, String)>) -> Self {
        self.annotate = annotate;
        self
    }

    pub fn gathering(mut self, gather: fn(&mut Source, ReadFile<'_>)) -> Self {
        self.gather = gather;
        self
    }

    /// The rule book, read when it is first needed. Checking a program does not need it.
    pub fn book(&self) -> &Book {
        self.book.get_or_init(|| Book::read(self.markdown))
    }

    /// The rule that a person means by `name`: letter case matters only if it must.
    pub fn rule(&self, name: &str) -> Result<&Rule, String> {
        let book = self.book();
        book.rule(name).or_else(|| book.rules().find(|rule| rule.name.eq_ignore_ascii_case(name))).ok_or_else(|| {
            let names: Vec<_> = book.rules().map(|rule| rule.name.as_str()).collect();
            format!("{} has no rule `{name}`; its rules are {}", self.title, names.join(", "))
        })
    }
}

/// What the user asked for, as terms in the language's own syntax.
#[derive(Default)]
pub struct Answer {
    /// The top-level names and their types, in order.
    pub bindings: Vec<(Term, Term)>,
    /// The type of the last statement or the main expression.
    pub ty: Option<Term>,
    /// `ty` as the derivation has it, if the variables of `ty` could be taken for the derivation's unknowns.
    pub derived: Option<Term>,
    /// The typed syntax tree, if it was asked for. See [`super::outline`].
    pub syntax: Option<Term>,
    /// Whether `ty` is that of the last of the `bindings`.
    pub ends_in_binding: bool,
    pub value: Option<Term>,
    /// Whether the input is a judgment, and no program. `ty` or `value` is then what its `?` stand for, if it has any.
    pub is_judgment: bool,
    /// The states on the way to `value`, if the program runs in small steps.
    pub reduction: Option<Reduction>,
    /// What the program printed.
    pub output: String,
    /// What is no error in the program, but may not be what its author meant.
    pub warnings: Vec<Diagnostic>,
}

/// See [`super::Recorder::restate`].
#[derive(Clone, Copy)]
pub struct Restatement {
    pub node: NodeId,
    pub rule: &'static str,
    pub judgment: Term,
}

pub struct Recording {
    pub calculus: Arc<Calculus>,
    pub source: Source,
    pub terms: Terms,
    pub derivation: Derivation,
    pub events: Vec<Event>,
    pub steps: Vec<Step>,
    /// The names that the program defines, each with the node that derives its definition.
    pub definitions: Vec<(Term, NodeId)>,
    pub restatements: Vec<Restatement>,
    /// What is wrong with the program.
    pub diagnostics: Vec<Diagnostic>,
    /// For each of the `diagnostics`, its index among the `failures`.
    pub(super) reported: Vec<u32>,
    /// The reason for each failure in the trace, also of an attempt that was merely given up.
    pub failures: Vec<Diagnostic>,
    pub answer: Answer,
}

impl Recording {
    pub fn verdict(&self) -> Verdict {
        self.diagnostics.first().map_or(Verdict::Ok, |diagnostic| diagnostic.verdict)
    }

    pub fn is_condition(&self, node: NodeId) -> bool {
        self.terms.role(self.derivation[node].conclusion) == Role::Condition
    }

    /// Why the rule of `node` does not apply. Nothing for a node that is only blamed for a constraint.
    pub fn failure(&self, node: NodeId) -> Option<&Diagnostic> {
        match self.events[self.derivation[node].failed?.get() as usize] {
            Event { node: failed, change: Change::Fail(failure) } if failed == node => {
                self.failures.get(failure as usize)
            }
            _ => None,
        }
    }

    /// Whether the checker got to the end of `node`. The solver may still have blamed it afterwards.
    pub fn is_concluded(&self, node: NodeId) -> bool {
        let last = self.events[self.derivation[node].closed as usize];
        last.node == node && matches!(last.change, Change::Conclude | Change::Condition)
    }

    /// The error in the program that comes to light in the event `now`. An attempt that is given up is none.
    pub fn error_at(&self, now: usize) -> Option<&Diagnostic> {
        let Change::Fail(failure) = self.events.get(now)?.change else { return None };
        self.diagnostics.get(self.reported.binary_search(&failure).ok()?)
    }

    /// The indices of the events of `node` and its subtree.
    pub fn lifetime(&self, node: NodeId) -> RangeInclusive<usize> {
        let node = &self.derivation[node];
        node.entered as usize..=node.closed as usize
    }

    /// If the solver ran for `node`: the constraints it was given, and its steps.
    pub fn solving(&self, node: NodeId) -> Option<(Term, impl Iterator<Item = &Step>)> {
        let (first, rest) = self.events[self.lifetime(node)].get(1..)?.split_first()?;
        let Change::Solve(constraints) = first.change else { return None };
        let steps = rest.iter().filter_map(|event| match event.change {
            Change::Unify(step) => Some(&self.steps[step as usize]),
            _ => None,
        });
        Some((constraints, steps))
    }

    /// The solver's state after the event `last`. Each root starts afresh, and so does each solve.
    pub fn solver_after(&self, last: usize) -> SolverState {
        let root = self.derivation.root_of(self.events[last].node);
        let events = &self.events[*self.lifetime(root).start()..=last];
        let start = events.iter().rposition(|event| matches!(event.change, Change::Solve(_)));
        let mut state = SolverState::default();
        events[start.unwrap_or(0)..].iter().for_each(|event| self.replay(&mut state, event));
        state
    }

    /// Takes the solver's state past one event.
    pub fn replay(&self, state: &mut SolverState, event: &Event) {
        match event.change {
            Change::Solve(constraints) => *state = SolverState::start(&self.terms, constraints),
            Change::Unify(step) => state.take(&self.terms, &self.steps[step as usize]),
            Change::Bind(binding) => {
                self.terms.pair(binding).into_iter().for_each(|(unknown, to)| state.substitution.bind(unknown, to));
            }
            _ => {}
        }
    }

    /// If `node` gives an expression its type: the expression and the type.
    pub fn typing(&self, node: NodeId) -> Option<(Term, Term)> {
        let conclusion = self.derivation[node].conclusion;
        let form = Some(self.terms.form(conclusion)).filter(|form| form.typing)?;
        let [e, ty] =
            form.typed_at.or_else(|| form.outputs().position(|is_output| is_output).map(|at| [at - 1, at]))?;
        let arguments = self.terms.arguments(conclusion);
        Some((arguments[e], arguments[ty]))
    }
}
