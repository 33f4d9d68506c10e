//! Equalities by rewriting. egg grows all forms of both sides until they meet, and explains how they did.

use std::sync::LazyLock;
use std::time::Duration;

use egg::{
    Analysis, ConditionalApplier, DidMerge, EGraph, FlatTerm, Id, Language, Pattern, RecExpr, Rewrite, Runner,
    SimpleScheduler, Subst, Symbol, Var, define_language,
};
use indexmap::IndexSet;
use num_traits::ToPrimitive;

use super::Op;
use super::evaluate::operate;
use crate::derivation::{Term, Terms};

/// Rewriting is for equalities that a person can follow.
const LARGEST_SIDE: usize = 40;
const MOST_NODES: usize = 1500;
const MOST_ROUNDS: usize = 7;

/// An equation that holds for all integers, or for all where the variables of `natural` are not negative.
pub struct Law {
    pub name: &'static str,
    pub left: &'static str,
    pub right: &'static str,
    pub natural: &'static [&'static str],
}

const fn law(name: &'static str, left: &'static str, right: &'static str) -> Law {
    Law { name, left, right, natural: &[] }
}

pub const LAWS: &[Law] = &[
    law("commute +", "(+ ?a ?b)", "(+ ?b ?a)"),
    law("commute *", "(* ?a ?b)", "(* ?b ?a)"),
    law("regroup +", "(+ (+ ?a ?b) ?c)", "(+ ?a (+ ?b ?c))"),
    law("regroup *", "(* (* ?a ?b) ?c)", "(* ?a (* ?b ?c))"),
    law("regroup + -", "(- (+ ?a ?b) ?c)", "(+ ?a (- ?b ?c))"),
    law("regroup - +", "(+ (- ?a ?b) ?c)", "(- (+ ?a ?c) ?b)"),
    law("subtract a sum", "(- (- ?a ?b) ?c)", "(- ?a (+ ?b ?c))"),
    law("subtract a difference", "(- ?a (- ?b ?c))", "(+ (- ?a ?b) ?c)"),
    law("cancel", "(- ?a ?a)", "0"),
    law("take back", "(- (+ ?a ?b) ?b)", "?a"),
    law("give back", "(+ (- ?a ?b) ?b)", "?a"),
    law("add 0", "(+ ?a 0)", "?a"),
    law("subtract 0", "(- ?a 0)", "?a"),
    law("times 0", "(* ?a 0)", "0"),
    law("times 1", "(* ?a 1)", "?a"),
    law("negate", "(neg ?a)", "(- 0 ?a)"),
    law("double", "(+ ?a ?a)", "(* 2 ?a)"),
    law("one more", "(+ (* ?b ?a) ?a)", "(* (+ ?b 1) ?a)"),
    law("distribute", "(* ?a (+ ?b ?c))", "(+ (* ?a ?b) (* ?a ?c))"),
    law("distribute over -", "(* ?a (- ?b ?c))", "(- (* ?a ?b) (* ?a ?c))"),
    law("factor", "(+ (* ?a ?b) (* ?a ?c))", "(* ?a (+ ?b ?c))"),
    Law { natural: &["?a", "?b"], ..law("split the power", "(pow (+ ?a ?b))", "(* (pow ?a) (pow ?b))") },
];

define_language! {
    pub enum ENode {
        Number(i64),
        "+" = Add([Id; 2]),
        "-" = Subtract([Id; 2]),
        "*" = Multiply([Id; 2]),
        "neg" = Negate(Id),
        "pow" = Power(Id),
        // Any other term, by its index.
        Opaque(Symbol),
    }
}

impl ENode {
    pub fn op(&self) -> Option<Op> {
        match self {
            Self::Add(_) => Some(Op::Add),
            Self::Subtract(_) => Some(Op::Subtract),
            Self::Multiply(_) => Some(Op::Multiply),
            Self::Negate(_) => Some(Op::Negate),
            Self::Power(_) => Some(Op::Power),
            Self::Number(_) | Self::Opaque(_) => None,
        }
    }
}

/// Folds constants, and knows the expressions that were shown not to be negative.
#[derive(Default)]
struct Values {
    natural: Vec<Id>,
}

impl Analysis<ENode> for Values {
    type Data = Option<i64>;

    fn make(graph: &mut EGraph<ENode, Self>, node: &ENode, _: Id) -> Self::Data {
        if let ENode::Number(number) = node {
            return Some(*number);
        }
        let values: Option<Vec<_>> = node.children().iter().map(|&child| graph[child].data.map(Into::into)).collect();
        operate(node.op()?, &values?)?.to_i64()
    }

    fn merge(&mut self, known: &mut Self::Data, other: Self::Data) -> DidMerge {
        egg::merge_option(known, other, |_, _| DidMerge(false, false))
    }

    fn modify(graph: &mut EGraph<ENode, Self>, class: Id) {
        // The step must start from an operation on numbers, or the explanation would skip the reason.
        let on_numbers = graph[class].data.and_then(|value| {
            let known = |node: &&ENode| !node.is_leaf() && node.all(|child| graph[child].data.is_some());
            Some((graph[class].nodes.iter().find(known)?.clone(), value))
        });
        if let Some((node, value)) = on_numbers {
            let node = node.map_children(|child| graph.add_uncanonical(ENode::Number(graph[child].data.unwrap_or(0))));
            let (from, to) = (graph.add_uncanonical(node), graph.add_uncanonical(ENode::Number(value)));
            graph.union_trusted(from, to, "calculate");
        }
    }
}

static REWRITES: LazyLock<Vec<Rewrite<ENode, Values>>> = LazyLock::new(|| LAWS.iter().filter_map(rewrite).collect());

fn rewrite(law: &Law) -> Option<Rewrite<ENode, Values>> {
    let (left, applier): (Pattern<ENode>, Pattern<ENode>) = (law.left.parse().ok()?, law.right.parse().ok()?);
    let natural: Vec<Var> = law.natural.iter().map(|name| name.parse().ok()).collect::<Option<_>>()?;
    let condition = move |graph: &mut EGraph<ENode, Values>, _: Id, found: &Subst| {
        natural.iter().map(|&variable| graph.find(found[variable])).all(|class| {
            graph[class].data.is_some_and(|value| value >= 0)
                || graph.analysis.natural.iter().any(|&known| graph.find(known) == class)
        })
    };
    Rewrite::new(law.name, left, ConditionalApplier { condition, applier }).ok()
}

/// One step of a chain: the law, and the expression that it gives.
pub struct Rewritten {
    pub law: &'static str,
    pub result: Term,
}

impl Rewritten {
    pub fn has_side_condition(&self) -> bool {
        LAWS.iter().any(|law| law.name == self.law && !law.natural.is_empty())
    }
}

pub fn is_small(terms: &Terms, side: Term) -> bool {
    terms.size(side) <= LARGEST_SIDE
}

/// The steps from `left` to `right`, which must be [small](is_small). No term of `natural` is negative.
pub fn chain(terms: &mut Terms, left: Term, right: Term, natural: &[Term]) -> Option<Vec<Rewritten>> {
    let mut opaque = IndexSet::new();
    let mut expression = |term: Term| {
        let mut expression = RecExpr::default();
        encode(terms, term, &mut expression, &mut opaque);
        expression
    };
    let (left, right) = (expression(left), expression(right));
    let mut runner = Runner::<ENode, Values>::default()
        .with_explanations_enabled()
        .with_scheduler(SimpleScheduler)
        .with_iter_limit(MOST_ROUNDS)
        .with_node_limit(MOST_NODES)
        .with_time_limit(Duration::MAX)
        .with_expr(&left)
        .with_expr(&right)
        .with_hook(|runner| if have_met(runner) { Err(String::new()) } else { Ok(()) });
    runner.egraph.analysis.natural = natural.iter().map(|&term| runner.egraph.add_expr(&expression(term))).collect();
    let mut runner = runner.run(&*REWRITES);
    terms.charge(200 * runner.egraph.total_size() as u64);
    if !have_met(&runner) {
        return None;
    }
    let mut explanation = runner.explain_equivalence(&left, &right);
    let steps = explanation.make_flat_explanation().iter().skip(1);
    steps.map(|step| Some(Rewritten { law: law_of(step)?, result: decode(terms, step, &opaque)? })).collect()
}

fn have_met(runner: &Runner<ENode, Values>) -> bool {
    runner.egraph.find(runner.roots[0]) == runner.egraph.find(runner.roots[1])
}

fn encode(terms: &Terms, term: Term, expression: &mut RecExpr<ENode>, opaque: &mut IndexSet<Term>) -> Id {
    let mut part = |index: usize| encode(terms, terms.arguments(term)[index], expression, opaque);
    let node = match (Op::of(terms, term), terms.integer_of(term).and_then(ToPrimitive::to_i64)) {
        (_, Some(number)) => ENode::Number(number),
        (Some(Op::Add), _) => ENode::Add([part(0), part(1)]),
        (Some(Op::Subtract), _) => ENode::Subtract([part(0), part(1)]),
        (Some(Op::Multiply), _) => ENode::Multiply([part(0), part(1)]),
        (Some(Op::Negate), _) => ENode::Negate(part(0)),
        (Some(Op::Power), _) => ENode::Power(part(0)),
        _ => ENode::Opaque(OPAQUE[opaque.insert_full(term).0]),
    };
    expression.add(node)
}

/// egg orders symbols by age. Making them all at once keeps a proof independent of earlier ones.
static OPAQUE: LazyLock<Vec<Symbol>> =
    LazyLock::new(|| (0..2 * LARGEST_SIDE).map(|index| Symbol::from(format!("x{index}"))).collect());

fn decode(terms: &mut Terms, step: &FlatTerm<ENode>, opaque: &IndexSet<Term>) -> Option<Term> {
    let parts: Option<Vec<_>> = step.children.iter().map(|child| decode(terms, child, opaque)).collect();
    match &step.node {
        ENode::Number(number) => Some(terms.integer((*number).into())),
        ENode::Opaque(symbol) => opaque.get_index(OPAQUE.iter().position(|known| known == symbol)?).copied(),
        node => Some(terms.make(node.op()?.form(), &parts?)),
    }
}

fn law_of(step: &FlatTerm<ENode>) -> Option<&'static str> {
    let own = step.forward_rule.or(step.backward_rule).map(|name| name.as_str());
    own.or_else(|| step.children.iter().find_map(law_of))
}

#[cfg(test)]
mod tests {
    use egg::ENodeOrVar;
    use num_bigint::BigInt;

    use super::*;

    fn value(side: &str, values: &[(Var, i64)]) -> BigInt {
        let mut results: Vec<BigInt> = Vec::new();
        for node in side.parse::<Pattern<ENode>>().unwrap().ast.as_ref() {
            results.push(match node {
                ENodeOrVar::Var(variable) => values.iter().find(|known| known.0 == *variable).unwrap().1.into(),
                ENodeOrVar::ENode(ENode::Number(number)) => (*number).into(),
                ENodeOrVar::ENode(node) => {
                    let parts: Vec<_> = node.children().iter().map(|&id| results[usize::from(id)].clone()).collect();
                    operate(node.op().unwrap(), &parts).unwrap()
                }
            });
        }
        results.pop().unwrap()
    }

    /// Whether both sides agree on random integers, of which those in `natural` are not negative.
    fn agrees(law: &Law, natural: &[&str]) -> bool {
        let mut random = fastrand::Rng::with_seed(1);
        (0..2000).all(|round| {
            let reach = if round % 2 == 0 { 3 } else { 500 };
            let values = ["?a", "?b", "?c"].map(|name| {
                (name.parse().unwrap(), random.i64(if natural.contains(&name) { 0 } else { -reach }..=reach))
            });
            value(law.left, &values) == value(law.right, &values)
        })
    }

    #[test]
    fn every_law_holds_on_random_integers_and_needs_its_side_condition() {
        assert_eq!(REWRITES.len(), LAWS.len());
        for law in LAWS {
            assert!(agrees(law, law.natural), "{}", law.name);
            assert_eq!(agrees(law, &[]), law.natural.is_empty(), "{}", law.name);
        }
    }
}
