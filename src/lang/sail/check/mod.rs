//! The checker. Each rule of `rules/sail.md` is one function, with its premises in the same order.
//! This file holds what the rules share.

mod argument;
mod assignment;
mod assumption;
mod bitfield;
mod block;
mod call;
mod context;
mod control;
mod counterexample;
mod data;
mod data_pattern;
mod declaration;
mod definition;
mod errors;
mod existential;
mod expression;
mod function;
mod glance;
mod global;
mod index;
mod join;
mod kinds;
mod mapping;
mod mapping_pattern;
mod memo;
mod overload;
mod pattern;
mod place;
mod program;
mod prove;
mod resolve;
mod scattered;
mod signature;
mod simplify;
mod size;
mod subrange;
mod subtype;
mod type_definition;
mod type_pattern;
mod undefined;
mod vector_pattern;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use self::context::FreshNames;
use self::declaration::Declarations;
use self::mapping::SideState;
use self::memo::Memo;
use super::notation::{CHECKS, INFERS, NAMED, WORDS};
use super::syntax::Options;
use crate::derivation::{Form, NodeId, Printer, Recorder, Term, Terms};
use crate::solve::arith::Op;
use crate::solve::within_limits;
use crate::source::limits::WORK;
use crate::source::{Checked, Diagnostic, Limit, Source, Span};

pub struct Checker<'r, 'a> {
    recorder: &'r mut Recorder,
    arena: &'a Bump,
    source: &'r Source,
    options: Options,
    declared: Declarations,
    names: FreshNames,
    memo: Memo,
    /// The `constant` quantifiers of the function that is being checked.
    constants: FxHashSet<Term>,
    /// The width of each variable that the current pattern binds piece by piece.
    subranges: FxHashMap<Term, u64>,
    /// While one side of `<->` is being bound.
    side: Option<SideState>,
    /// What could not be checked. It is reported last, so that a type error decides the verdict.
    skipped: Vec<Diagnostic>,
    /// The contexts whose facts are known not to contradict each other.
    consistent: FxHashSet<Term>,
    /// How many proofs have been recorded.
    proofs: usize,
    /// How many of them rest on facts that contradict each other.
    absurdities: usize,
}

/// The type to check against (⇐), or nothing if the type is to be inferred (⇒).
type Expected = Option<Term>;

impl<'r, 'a> Checker<'r, 'a> {
    pub fn new(recorder: &'r mut Recorder, arena: &'a Bump, source: &'r Source, options: Options) -> Self {
        let (declared, names, memo, constants, subranges, side, skipped, consistent, proofs, absurdities) =
            Default::default();
        Self {
            recorder,
            arena,
            source,
            options,
            side,
            skipped,
            declared,
            names,
            memo,
            constants,
            subranges,
            consistent,
            proofs,
            absurdities,
        }
    }

    fn terms(&self) -> &Terms {
        &self.recorder.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.recorder.terms
    }

    fn make(&mut self, form: &'static Form, arguments: &[Term]) -> Term {
        self.terms_mut().make(form, arguments)
    }

    fn build(&mut self, op: Op, arguments: &[Term]) -> Term {
        op.build(self.terms_mut(), arguments)
    }

    fn number(&mut self, value: impl Into<num_bigint::BigInt>) -> Term {
        self.terms_mut().integer(value.into())
    }

    /// The type with this name and no arguments, such as `unit`.
    fn named(&mut self, name: &str) -> Term {
        self.terms_mut().text(&NAMED, name)
    }

    fn words(&mut self, words: &str) -> Term {
        self.terms_mut().text(&WORDS, words)
    }

    fn text(&self, leaf: Term) -> &str {
        self.terms().text_of(leaf)
    }

    /// A term for a message, with its middle left out if it is long.
    fn show(&self, term: Term) -> String {
        let shown = Printer::new(self.terms()).term(term).ascii();
        // An attempt that is taken back leaves no event, but its message was made.
        self.terms().charge(100 + 4 * shown.len() as u64);
        shown
    }

    /// Starts on a judgment that has a form for checking and one for inferring.
    fn enter_directed(
        &mut self,
        forms: &'static [Form; 2],
        span: Span,
        inputs: &[Term],
        expected: Expected,
    ) -> Checked<NodeId> {
        let arrow = self.make(if expected.is_some() { &CHECKS } else { &INFERS }, &[]);
        let inputs: smallvec::SmallVec<[Term; 6]> = inputs.iter().copied().chain([arrow]).chain(expected).collect();
        self.recorder.enter(&forms[usize::from(expected.is_none())], span, &inputs)
    }

    /// Each `let` can double a type, so every new one is measured. So is the work so far: the recorder
    /// looks at that only between nodes, and a large type is built within one.
    fn bounded(&self, ty: Term, span: Span) -> Checked<Term> {
        if self.terms().work() > WORK {
            return Err(Limit::Work.at(span));
        }
        within_limits(self.terms(), ty, span)
    }
}
