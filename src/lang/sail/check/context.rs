//! Γ: the variables, the type variables and the facts in scope.

use rpds::{List, RedBlackTreeMap, RedBlackTreeSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::derivation::{Form, ITEMS, Role, Term, Terms, subscript};
use crate::lang::sail::notation::{CONTEXT, EMPTY, FACT, HAS_TYPE, MUTABLE};
use crate::lang::sail::syntax::Name;
use crate::solve::arith::{Op, operands};
use crate::source::Span;

/// Cheap to clone and to extend. The recording keeps only the term.
#[derive(Clone)]
pub struct Env {
    pub term: Term,
    pub(super) variables: RedBlackTreeMap<Term, Variable>,
    /// What each `'n` of the source stands for.
    pub(super) type_names: RedBlackTreeMap<Term, Term>,
    /// The type variables in scope, also those that the source cannot name.
    pub(super) bound: RedBlackTreeSet<Term>,
    /// The newest first.
    pub(super) facts: List<Fact>,
    /// The facts that mention each type variable.
    about: RedBlackTreeMap<Term, List<Fact>>,
    /// The conditions that lead here, the latest first.
    pub(super) tests: List<Span>,
    /// `Return(Γ)`.
    pub(super) returns: Option<Term>,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub ty: Term,
    pub is_mutable: bool,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Fact {
    pub formula: Term,
    pub origin: Origin,
    /// How many facts came before it.
    pub age: usize,
    /// The context that it was the last to join.
    pub context: Term,
}

/// Where a fact arose, and in a word how: "if", "assert", "type".
pub type Origin = (Span, &'static str);

impl Env {
    pub fn new(terms: &mut Terms) -> Self {
        let (variables, type_names, bound, facts, about, tests) = Default::default();
        Self { term: terms.make(&EMPTY, &[]), variables, type_names, bound, facts, about, tests, returns: None }
    }

    /// Whether `formula` is a fact just as it stands.
    pub(super) fn states(&self, terms: &Terms, formula: Term) -> bool {
        let facts = terms.find(formula, Role::Quantified).first().and_then(|variable| self.about.get(variable));
        terms.charge(facts.map_or(0, List::len) as u64);
        facts.is_some_and(|facts| facts.iter().any(|fact| fact.formula == formula))
    }

    /// The facts that shared variables connect to `term`, the oldest first.
    pub(super) fn facts_about(&self, terms: &Terms, term: Term) -> Vec<Fact> {
        let (mut found, mut seen, mut waiting) = (FxHashMap::default(), FxHashSet::default(), vec![term]);
        while let Some(term) = waiting.pop() {
            for variable in terms.find(term, Role::Quantified).into_iter().filter(|&variable| seen.insert(variable)) {
                let facts = self.about.get(&variable).into_iter().flatten();
                waiting.extend(facts.filter(|&&fact| found.insert(fact.age, fact).is_none()).map(|fact| fact.formula));
            }
        }
        let mut found: Vec<Fact> = found.into_values().collect();
        found.sort_unstable_by_key(|fact| fact.age);
        found
    }
}

/// Makes type variables whose names differ from all others of the definition, and from the global ones.
#[derive(Default)]
pub struct FreshNames {
    global: FxHashMap<String, usize>,
    local: FxHashMap<String, usize>,
}

impl FreshNames {
    /// `'n`, then `'n₁`, and so on.
    pub fn variable(&mut self, terms: &mut Terms, form: &'static Form, name: &str) -> Term {
        let stem = stem(name);
        let uses = self.local.entry(stem.to_owned()).or_insert_with(|| self.global.get(stem).copied().unwrap_or(0));
        let name = format!("'{stem}{}", if *uses == 0 { String::new() } else { subscript(*uses) });
        *uses += 1;
        terms.text(form, &name)
    }

    /// The variables made so far stay in scope to the end of the program.
    pub fn keep(&mut self) {
        self.global.extend(std::mem::take(&mut self.local));
    }

    /// What [`FreshNames::restore`] needs to make it as if no variable had been made since.
    pub fn clone_local(&self) -> FxHashMap<String, usize> {
        self.local.clone()
    }

    pub fn restore(&mut self, local: FxHashMap<String, usize>) {
        self.local = local;
    }

    pub fn forget(&mut self) {
        self.local = FxHashMap::default();
    }
}

/// A name without its tick, its number and its primes.
pub fn stem(name: &str) -> &str {
    name.trim_start_matches('\'').trim_end_matches(|c| ('₀'..='₉').contains(&c) || c == '′')
}

impl Checker<'_, '_> {
    pub(super) fn fresh(&mut self, form: &'static Form, name: &str) -> Term {
        self.names.variable(&mut self.recorder.terms, form, name)
    }

    /// A new variable with the kind of `model`, named after it.
    pub(super) fn fresh_like(&mut self, model: Term) -> Term {
        let name = self.text(model).to_owned();
        self.fresh(self.terms().form(model), &name)
    }

    /// `Γ, name : ty`.
    pub(super) fn bind_variable(&mut self, env: &Env, name: Name, ty: Term, is_mutable: bool) -> Env {
        let entry = self.make(if is_mutable { &MUTABLE } else { &HAS_TYPE }, &[name.term, ty]);
        let mut env = self.extended(env, entry);
        env.variables.insert_mut(name.term, Variable { ty, is_mutable, span: name.span });
        env
    }

    /// `Γ, formula`. Each conjunct is a fact of its own, so that a proof can name just those it needs.
    pub(super) fn assume(&mut self, env: &Env, formula: Term, origin: Origin) -> Env {
        if self.terms().is(formula, Op::True.form()) {
            return env.clone();
        }
        let entry = self.make(&FACT, &[formula]);
        let mut env = self.extended(env, entry);
        for formula in operands(self.terms(), Op::And, formula) {
            let fact = Fact { formula, origin, age: env.facts.len(), context: env.term };
            env.facts.push_front_mut(fact);
            for variable in self.terms().find(formula, Role::Quantified) {
                self.terms().charge(16);
                let facts = env.about.get(&variable).cloned().unwrap_or_default();
                env.about.insert_mut(variable, facts.push_front(fact));
            }
        }
        env
    }

    fn extended(&mut self, env: &Env, entry: Term) -> Env {
        let entries = self.make(&ITEMS, &[entry]);
        Env { term: self.make(&CONTEXT, &[env.term, entries]), ..env.clone() }
    }
}
