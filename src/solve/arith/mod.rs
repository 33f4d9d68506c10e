//! Arithmetic proofs over the unbounded integers: does a goal follow from some facts?
//!
//! The goal is negated and [lowered](lower) to linear claims, which [`cases`] splits and [`omega`] solves.
//! No solution is a proof. A solution is a counterexample only once evaluating the facts and the goal
//! confirms it; otherwise [`atoms`] learns from it. Equalities are proved by [`rewrite`] where that can.

mod atoms;
mod cases;
mod collect;
mod evaluate;
mod formula;
mod lower;
mod omega;
mod rewrite;
mod smt;
mod sum;

use indexmap::IndexSet;
use num_bigint::BigInt;
use num_traits::Zero;

pub use self::collect::collected;
use self::evaluate::Evaluation;
pub use self::evaluate::{constant, evaluate};
pub use self::formula::{Op, SET, joined, operands};
use self::lower::Lowering;
pub use self::rewrite::Rewritten;
pub use self::smt::script;
use crate::derivation::{Term, Terms};

/// The steps that one proof may take. A step is about one operation on one coefficient.
pub const STEPS: u64 = 2_000_000;
/// The work that even the shortest proof counts as.
const SETTING_UP: u64 = 100;
/// A longer chain of rewrites explains less than the word "arithmetic".
const LONGEST_CHAIN: usize = 8;

pub enum Outcome {
    Proved(Proof),
    /// Values of the variables that make every fact true and the goal false. True is 1 and false is 0.
    /// Nothing is specified about a division by 0, so one of those may get a value too.
    Refuted(Vec<(Term, BigInt)>),
    Undecided,
}

#[derive(Default)]
pub struct Proof {
    /// The indices of the facts that it uses.
    pub facts: Vec<usize>,
    /// The products, powers, quotients and the like whose properties it uses.
    pub atoms: Vec<Term>,
    /// For a proof by rewriting, the steps from the left side to the right.
    pub chain: Vec<Rewritten>,
    /// Whether the facts contradict each other, so that the goal played no part.
    pub is_absurd: bool,
}

/// Why a linear claim is made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    Fact(usize),
    Goal,
    /// It holds by the meaning of this term.
    Meaning(Term),
    /// The search is in one case of a split at this depth.
    Case(u32),
}

/// The steps taken so far.
#[derive(Default)]
struct Budget(u64);

/// The prover is out of steps, or out of ideas.
struct Exhausted;

type Budgeted<T> = Result<T, Exhausted>;

impl Budget {
    fn spend(&mut self, steps: u64) -> Budgeted<()> {
        self.0 = self.0.saturating_add(steps);
        if self.0 > STEPS { Err(Exhausted) } else { Ok(()) }
    }
}

/// As [`decide`], but an equality is proved by rewriting if it can be.
pub fn prove(terms: &mut Terms, facts: &[Term], goal: Term) -> Outcome {
    let outcome = decide(terms, facts, goal);
    let sides = terms.split(goal, Op::Equal.form()).filter(|sides| sides.iter().all(|&s| rewrite::is_small(terms, s)));
    let Some([left, right]) = sides.filter(|[left, right]| left != right) else { return outcome };
    let longest = match &outcome {
        Outcome::Undecided => usize::MAX,
        Outcome::Proved(proof) if proof.facts.is_empty() || !proof.atoms.is_empty() => LONGEST_CHAIN,
        // The equality is false, or true just because of the facts.
        _ => return outcome,
    };
    by_rewriting(terms, facts, left, right)
        .filter(|proof| proof.chain.len() <= longest)
        .map_or(outcome, Outcome::Proved)
}

/// Decides by linear reasoning.
pub fn decide(terms: &Terms, facts: &[Term], goal: Term) -> Outcome {
    if constant(terms, goal).is_some_and(|truth| !truth.is_zero()) {
        return Outcome::Proved(Proof::default());
    }
    let mut lowering = Lowering::new(terms);
    let outcome = search(terms, &mut lowering, facts, goal);
    terms.charge(SETTING_UP + 8 * lowering.budget.0.min(STEPS));
    outcome.unwrap_or(Outcome::Undecided)
}

/// The value of `expression`, if the facts leave it just one.
pub fn only_value(terms: &mut Terms, facts: &[Term], expression: Term) -> Result<Option<Term>, Undecided> {
    let absurd = Op::False.build(terms, &[]);
    let values = match decide(terms, facts, absurd) {
        Outcome::Refuted(values) => values,
        Outcome::Proved(_) => vec![],
        Outcome::Undecided => return Err(Undecided),
    };
    let value = terms.integer(evaluate(terms, expression, &values).ok_or(Undecided)?);
    let goal = Op::Equal.build(terms, &[expression, value]);
    match decide(terms, facts, goal) {
        Outcome::Proved(_) => Ok(Some(value)),
        Outcome::Refuted(_) => Ok(None),
        Outcome::Undecided => Err(Undecided),
    }
}

pub struct Undecided;

fn search(terms: &Terms, lowering: &mut Lowering<'_>, facts: &[Term], goal: Term) -> Budgeted<Outcome> {
    let wanted = facts.iter().enumerate().map(|(index, &fact)| (fact, true, Reason::Fact(index)));
    let wanted: Vec<_> = [(goal, false, Reason::Goal)].into_iter().chain(wanted).collect();
    for &(formula, truth, reason) in &wanted {
        let claim = lowering.claim(formula, truth)?;
        lowering.problem.assert_any(reason, &[claim]);
    }
    loop {
        let model = match lowering.problem.solve(&mut lowering.budget)? {
            Ok(model) => model,
            Err(reasons) => return Ok(Outcome::Proved(proof(reasons))),
        };
        let refutes = |values: &[(Term, BigInt)]| {
            let mut evaluation = Evaluation::under(terms, values);
            wanted.iter().all(|&(formula, truth, _)| evaluation.value(formula).is_some_and(|v| v.is_zero() != truth))
        };
        let mut values = lowering.values(&model);
        if refutes(&values) {
            return Ok(Outcome::Refuted(values));
        } else if !lowering.atoms.refine(&model, &mut lowering.problem) {
            // Every atom has a value that it can have, so the solution must lean on a division by 0.
            values.extend(lowering.divisions_by_zero(&model));
            return if refutes(&values) { Ok(Outcome::Refuted(values)) } else { Err(Exhausted) };
        }
    }
}

fn proof(reasons: omega::Reasons) -> Proof {
    let mut proof = Proof { is_absurd: true, ..Proof::default() };
    for reason in reasons {
        match reason {
            Reason::Fact(index) => proof.facts.push(index),
            Reason::Meaning(term) => proof.atoms.push(term),
            Reason::Goal => proof.is_absurd = false,
            Reason::Case(_) => {}
        }
    }
    proof.is_absurd &= !proof.facts.is_empty();
    proof
}

fn by_rewriting(terms: &mut Terms, facts: &[Term], left: Term, right: Term) -> Option<Proof> {
    // The law of powers needs to know which parts of exponents are not negative.
    let (mut parts, mut waiting) = (IndexSet::new(), vec![(left, false), (right, false)]);
    while let Some((term, in_exponent)) = waiting.pop() {
        let op = Op::of(terms, term);
        if in_exponent && op.is_some() {
            parts.insert(term);
        }
        if matches!(op, Some(Op::Add | Op::Subtract | Op::Multiply | Op::Negate | Op::Power)) {
            waiting.extend(terms.arguments(term).iter().map(|&part| (part, in_exponent || op == Some(Op::Power))));
        }
    }
    let (mut natural, mut used, zero) = (Vec::new(), Vec::new(), terms.integer(BigInt::ZERO));
    for part in parts {
        let goal = Op::AtLeast.build(terms, &[part, zero]);
        if let Outcome::Proved(proof) = decide(terms, facts, goal) {
            natural.push(part);
            used.extend(proof.facts);
        }
    }
    let chain = rewrite::chain(terms, left, right, &natural)?;
    used.retain(|_| chain.iter().any(Rewritten::has_side_condition));
    used.sort_unstable();
    used.dedup();
    Some(Proof { facts: used, chain, ..Proof::default() })
}
