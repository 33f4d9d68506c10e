//! What checkers that first collect constraints and then solve them have in common.

use std::cell::RefCell;

use smallvec::SmallVec;

use super::complaint;
use super::labels::namesakes;
use super::notation::{CONSTRAINTS, CONTEXT, HAS_TYPE, TYPING, UNION, bindings};
use crate::derivation::{Context, Form, NodeId, Recorder, Term, Terms};
use crate::solve::{Conflict, ConflictKind, Eager, Solution, Theory, Trial, Unifier};
use crate::source::{Checked, Diagnostic, Span, deep};

/// For the origin of a constraint: why a rule emitted it.
pub trait ExplainConflict: Copy {
    /// The error in terms of the construct that emitted the constraint.
    fn explain(self, terms: &Terms, conflict: &Conflict) -> Option<Box<Diagnostic>>;
}

/// Each language adds its rules in an `impl` for its own origins of constraints `O` and its own table of types `T`.
pub struct Collector<'r, O, T> {
    pub recorder: &'r mut Recorder,
    pub types: T,
    unifier: Unifier,
    unknowns: u32,
    emitted: Vec<(Term, O)>,
    /// Has the first so many of `emitted`, for the rare rule that looks at what they say.
    so_far: (Eager, usize),
    trial: Option<&'r RefCell<Trial>>,
    /// The empty set of constraints.
    pub nothing: Term,
}

/// Makes a new unknown, which requires these fields if there are any.
pub type Fresh<'f> = &'f mut dyn FnMut(&mut Terms, Option<Term>) -> Term;

/// The two outputs of a rule, such as the type and the constraints.
pub type Concluded = Checked<(Term, Term)>;

/// What `Γ ⊢ e : τ | φ` computes, and the node that derives it.
#[derive(Clone, Copy)]
pub struct Typed {
    pub ty: Term,
    pub constraints: Term,
    pub node: NodeId,
}

impl<'r, O: ExplainConflict, T> Collector<'r, O, T> {
    pub fn new(recorder: &'r mut Recorder, theory: &'static Theory, types: impl FnOnce(&mut Terms) -> T) -> Self {
        let (types, nothing) = (types(&mut recorder.terms), recorder.terms.make(&CONSTRAINTS, &[]));
        let (unifier, so_far) = (Unifier::new(theory), Default::default());
        Self { recorder, types, unifier, unknowns: 0, emitted: Vec::new(), so_far, trial: None, nothing }
    }

    /// With a trial, its solver takes each constraint as it is emitted, and no conflict ends the run.
    pub fn on_trial(self, trial: Option<&'r RefCell<Trial>>) -> Self {
        let Theory { unknown, arrow, .. } = *self.unifier.theory;
        trial.inspect(|trial| trial.borrow_mut().begin(&mut self.recorder.terms, unknown, arrow));
        Self { trial, ..self }
    }

    pub fn terms(&self) -> &Terms {
        &self.recorder.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.recorder.terms
    }

    /// Records the judgment for the expression `term` around the `rule` that derives it.
    pub fn derive(
        &mut self,
        context: &Context,
        term: Term,
        span: Span,
        rule: impl FnOnce(&mut Self) -> Concluded,
    ) -> Checked<Typed> {
        let node = self.recorder.enter(&TYPING, span, &[context.term(), term])?;
        let (ty, constraints) = deep(|| rule(self))?;
        let ty = self.type_on_trial(term, span, ty);
        self.recorder.conclude(&[ty, constraints]);
        Ok(Typed { ty, constraints, node })
    }

    /// The type that the rules get for a phrase of type `ty`: that one, unless a trial excuses the phrase.
    pub fn type_on_trial(&self, phrase: Term, span: Span, ty: Term) -> Term {
        self.trial.map_or(ty, |trial| trial.borrow_mut().typed(&self.recorder.terms, phrase, span, ty))
    }

    /// A new unknown for the type of `subject`.
    pub fn fresh(&mut self, subject: Term) -> Term {
        self.with_unknowns(subject, |terms, _, fresh| fresh(terms, None))
    }

    /// Builds a type with as many new unknowns as it needs, all made for `subject`.
    pub fn with_unknowns(&mut self, subject: Term, build: impl FnOnce(&mut Terms, &T, Fresh<'_>) -> Term) -> Term {
        let mut made = SmallVec::<[Term; 4]>::new();
        let ty = build(&mut self.recorder.terms, &self.types, &mut |terms, fields| {
            self.unknowns += 1;
            made.push(terms.unknown(self.unifier.theory.unknown, self.unknowns, fields));
            made[made.len() - 1]
        });
        made.into_iter().for_each(|unknown| self.recorder.fresh(unknown, subject));
        ty
    }

    /// Emits `{left ~ right, …}`.
    pub fn constrain(&mut self, equations: impl IntoIterator<Item = (Term, Term, O)>) -> Term {
        let constraints: SmallVec<[Term; 2]> = equations.into_iter().map(|equation| self.emit(equation)).collect();
        self.set(&constraints)
    }

    /// Emits `left ~ right`, for a rule that has more premises to derive before its set is complete.
    pub fn emit(&mut self, (left, right, origin): (Term, Term, O)) -> Term {
        let constraint = self.recorder.terms.make(self.unifier.theory.equation, &[left, right]);
        self.recorder.emit(constraint);
        self.emitted.push((constraint, origin));
        self.trial.inspect(|trial| trial.borrow_mut().solver.take(&mut self.recorder.terms, constraint));
        constraint
    }

    pub fn set(&mut self, constraints: &[Term]) -> Term {
        self.terms_mut().make(&CONSTRAINTS, constraints)
    }

    /// What the constraints that the statement has emitted so far say. Nothing is recorded.
    pub fn so_far(&mut self) -> Solution {
        let ((solver, taken), terms) = (&mut self.so_far, &mut self.recorder.terms);
        if let Some(trial) = self.trial {
            return trial.borrow().solver.solution(terms);
        }
        self.emitted[*taken..].iter().for_each(|&(constraint, _)| solver.take(terms, constraint));
        *taken = self.emitted.len();
        solver.solution(terms)
    }

    /// Drops the origins of constraints that will not fail any more.
    pub fn forget_origins(&mut self) {
        self.emitted.clear();
        if self.so_far.1 > 0 {
            self.so_far = Default::default();
        }
    }

    pub fn union(&mut self, sets: &[Term]) -> Term {
        self.terms_mut().make(&UNION, sets)
    }

    /// `{name : type, …}`.
    pub fn bindings(&mut self, pairs: &[(Term, Term)]) -> Term {
        bindings(self.terms_mut(), &HAS_TYPE, pairs)
    }

    /// `Γ ∪ {name : type, …}`.
    pub fn extend(&mut self, context: &Context, pairs: &[(Term, Term)]) -> Context {
        let bindings = self.bindings(pairs);
        context.extend(self.terms_mut(), &CONTEXT, bindings)
    }

    /// The side condition `σ = solve(constraints)`.
    pub fn solve(&mut self, constraints: Term) -> Checked<Solution> {
        if self.trial.is_some() {
            return Ok(self.so_far());
        }
        let span = self.recorder.span();
        self.unifier.solve(self.recorder, span, constraints)?.map_err(|conflict| {
            let terms = &self.recorder.terms;
            let origin = self.emitted.iter().rfind(|(constraint, _)| *constraint == conflict.constraint);
            let mut error = match origin.and_then(|(_, origin)| origin.explain(terms, &conflict)) {
                Some(error) => error.note(conflict.reason(terms)),
                None => Diagnostic::type_error(span, conflict.reason(terms)),
            };
            error.notes.extend(namesakes(terms, &conflict));
            error.unknowns = conflict.letters.named();
            error.rule = self.recorder.blame(conflict.constraint);
            error
        })
    }
}

/// `--unify`: solves equations that the user wrote in `text`, each with its span.
pub fn solve_equations(
    recorder: &mut Recorder,
    theory: &'static Theory,
    text: &str,
    equations: &[([Term; 2], Span)],
) -> Checked<()> {
    let constraints: Vec<Term> =
        equations.iter().map(|(sides, _)| recorder.terms.make(theory.equation, sides)).collect();
    // Brackets that were blanked out belong to the problem too.
    let end = text.trim_end_matches('\n').len();
    let all = Span::new(end - text[..end].trim_start_matches('\n').len(), end);
    let set = recorder.terms.make(&CONSTRAINTS, &constraints);
    Unifier::new(theory).solve(recorder, all, set)?.map(drop).map_err(|conflict| {
        let span = constraints.binary_search(&conflict.constraint).map_or(all, |index| equations[index].1);
        let message = format!("the equations have no solution: {}", conflict.reason(&recorder.terms));
        Diagnostic::type_error(span, message).label("the solver fails on this one")
    })
}

/// The error for an application whose constraint `function ~ argument → result` has no solution.
/// `arrow` is the form of function types.
pub fn misapplied(
    terms: &Terms,
    conflict: &Conflict,
    arrow: &Form,
    function: Span,
    argument: Span,
) -> Option<Box<Diagnostic>> {
    let show = |ty: Term| conflict.show(terms, ty);
    let has_type = |ty: Term| format!("this has type {}", show(ty));
    let (applied, used_as) = terms.pair(conflict.constraint)?;
    let (applied, [given, _]) = (conflict.substitution.head(terms, applied), terms.split(used_as, arrow)?);
    Some(match terms.split(applied, arrow) {
        Some([wanted, _]) => {
            let (wanted, found) = (show(wanted), show(given));
            let message = complaint::argument(&found, &wanted);
            Diagnostic::type_error(argument, message).label(has_type(given)).related(function, has_type(applied))
        }
        None if conflict.kind == ConflictKind::Occurs => {
            let message = "this function would need an infinite type: its argument's type contains its own";
            Diagnostic::type_error(function, message).label(has_type(applied)).related(argument, has_type(given))
        }
        None => {
            let message = complaint::not_a_function(&show(applied));
            Diagnostic::type_error(function, message)
                .label(has_type(applied))
                .related(argument, "but it is given this argument")
        }
    })
}
