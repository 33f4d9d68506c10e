//! Where to look first. Each expression on the way between the two types is excused in turn: the rest of the program
//! may take it to have any type. Those whose excuse removes a conflict are ranked, as `docs/ocaml.md` explains.

use std::cmp::Reverse;

use indexmap::IndexSet;

use super::slips::{self, Slip};
use super::{Bench, Outcome, arity};
use crate::derivation::{NodeId, Printer, Recording, Role};
use crate::lang::shared::notation::NAME;
use crate::solve::Trial;
use crate::solve::why::{Chain, excerpt, is_written, spine};
use crate::source::Span;

/// The rules whose expression has its type, or each part of it, from an expression inside it.
#[rustfmt::skip]
const HANDING_ON: &[&str] = &[
    "T-Let", "T-LetPat", "T-LetRec", "T-Letrec", "T-Open", "T-Seq", "T-If", "T-Match", "T-MatchOne", "T-MatchMany",
    "T-MatchPoly", "T-Try", "T-Tuple", "T-Record", "T-Fun", "T-FunPat", "T-Function", "IF", "BLOCK", "TUPLE", "ANONFUN",
];

/// Of a longer way, only the expressions nearest to where the checker stopped are tried.
const CANDIDATES: usize = 60;

pub struct Finding {
    pub span: Span,
    pub sentence: String,
    /// If it looks like a classic slip.
    pub hint: Option<String>,
}

pub fn find(bench: &Bench<'_>, chain: &Chain) -> Option<Finding> {
    let (recording, stopped) = (bench.recording, bench.recording.diagnostics.last()?.span);
    let mut nodes: Vec<NodeId> = chain.passed.iter().copied().filter(|&node| is_written(recording, node)).collect();
    nodes.sort_by_key(|&node| span(recording, node).start.abs_diff(stopped.start));
    nodes.truncate(CANDIDATES);
    nodes.first()?;
    let before = bench.run(recording.source.text(), Trial::default())?;
    let helps = |(_, outcome): &(NodeId, Outcome)| outcome.trial.solver.conflicts < before.trial.solver.conflicts;
    let tried = nodes.iter().map_while(|&node| Some((node, excuse(bench, node)?))).filter(helps);
    let mut candidates: Vec<(NodeId, Outcome)> = tried.filter(|(_, outcome)| outcome.trial.own.is_some()).collect();
    let conflicts: Vec<_> = candidates.iter().map(|(node, outcome)| (*node, outcome.trial.solver.conflicts)).collect();
    candidates.sort_by_cached_key(|(node, outcome)| {
        rank(recording, chain, (*node, outcome.trial.solver.conflicts), &conflicts)
    });

    // A slip that does as much good as any excuse says which expression is wrong, and the best one inside it says how.
    let best = candidates.first()?;
    let slip = best_slip(bench, &before, &nodes).filter(|&(_, left)| left <= best.1.trial.solver.conflicts);
    let inside = slip.as_ref().and_then(|(slip, _)| {
        Some((
            slip.node,
            candidates.iter().find(|(node, _)| encloses(span(recording, slip.node), span(recording, *node)))?,
        ))
    });
    let (place, (node, outcome)) = inside.unwrap_or_else(|| (whole_call(recording, best.0), best));
    let is_call = |other: NodeId| spine(recording, other).len() > 1 && is_in_failing_statement(recording, other);
    let as_good = candidates.iter().filter(|other| {
        other.0 == *node || is_call(other.0) && other.1.trial.solver.conflicts <= outcome.trial.solver.conflicts
    });
    let miscount = || as_good.into_iter().find_map(|(node, outcome)| arity::miscount(recording, *node, outcome));
    let hint = slip.map(|(slip, _)| slip.hint).or_else(miscount);
    Some(Finding { span: span(recording, place), sentence: sentence(recording, chain, [place, *node], outcome)?, hint })
}

fn span(recording: &Recording, node: NodeId) -> Span {
    recording.derivation[node].span
}

fn encloses(outer: Span, inner: Span) -> bool {
    outer.to(inner) == outer
}

fn whole_call(recording: &Recording, node: NodeId) -> NodeId {
    spine(recording, node).last().copied().unwrap_or(node)
}

fn excuse(bench: &Bench<'_>, node: NodeId) -> Option<Outcome> {
    let (recording, (e, _)) = (bench.recording, bench.recording.typing(node)?);
    bench.run(recording.source.text(), Trial::excusing(span(recording, node), recording.terms.size(e)))
}

fn is_in_failing_statement(recording: &Recording, node: NodeId) -> bool {
    recording.derivation.roots().last() == Some(&recording.derivation.root_of(node))
}

/// The principles, the weightiest first. `false` comes before `true`.
fn rank(
    recording: &Recording,
    chain: &Chain,
    (node, conflicts): (NodeId, usize),
    all: &[(NodeId, usize)],
) -> impl Ord + use<> {
    let (terms, own) = (&recording.terms, &recording.derivation[node]);
    let is_earlier = !is_in_failing_statement(recording, node);
    let is_pattern = own.rule.is_some_and(|rule| rule.starts_with("P-"));
    let is_called = whole_call(recording, node) != node;
    let does_as_well = |&(inner, left): &(NodeId, usize)| {
        inner > node
            && left <= conflicts
            && encloses(own.span, span(recording, inner))
            && whole_call(recording, inner) == inner
    };
    let hands_on = chain.defined.contains(&node)
        || own.rule.is_some_and(|rule| HANDING_ON.contains(&rule)) && all.iter().any(does_as_well);
    let has_evidence =
        recording.typing(node).is_some_and(|(e, ty)| terms.is(e, &NAME) || terms.role(ty) == Role::Unknown);
    (is_earlier, is_pattern, is_called, hands_on, conflicts, has_evidence, Reverse(own.span.start))
}

/// The slip in or around one of `nodes` that leaves the fewest conflicts, if that is fewer than `before`.
fn best_slip(bench: &Bench<'_>, before: &Outcome, nodes: &[NodeId]) -> Option<(Slip, usize)> {
    let (recording, arrow) = (bench.recording, before.trial.arrow?);
    let nodes = || nodes.iter().copied().filter(|&node| is_in_failing_statement(recording, node));
    let around = |node: NodeId| {
        let outer =
            recording.derivation.parent(whole_call(recording, node)).filter(|&outer| recording.typing(outer).is_some());
        [node].into_iter().chain(outer).map(|node| whole_call(recording, node))
    };
    let places: IndexSet<NodeId> = nodes().flat_map(around).collect();
    let recursive = nodes()
        .filter(|&node| slips::parts(recording, node).is_empty())
        .filter_map(|node| slips::recursive_use(recording, node));
    let slips = recursive.chain(places.into_iter().flat_map(|node| slips::in_expression(recording, node, arrow)));
    let tried = slips.filter_map(|slip| slip.conflicts(bench, before).map(|left| (slip, left)));
    tried.filter(|&(_, left)| left < before.trial.solver.conflicts).min_by_key(|&(_, left)| left)
}

/// What is wrong with `node`, which is the suspect at `place` or a part of it.
fn sentence(recording: &Recording, chain: &Chain, [place, node]: [NodeId; 2], outcome: &Outcome) -> Option<String> {
    let (terms, solution) = (&outcome.terms, outcome.trial.solver.substitution());
    let printer = Printer::new(terms).under(solution);
    let show = |ty| {
        let fields = solution.requirement(terms, solution.head(terms, ty));
        chain.letters.quote(terms, &printer.term(fields.unwrap_or(ty)))
    };
    let (own, wanted) = (show(outcome.trial.own?), show(outcome.trial.wanted?));
    let within = if place == node { String::new() } else { format!("In {}, ", excerpt(recording, place)) };
    let node = excerpt(recording, node);
    if own == wanted {
        return Some(format!("{within}{node} has type {own}, which is only one of the types that are needed here."));
    }
    Some(format!("{within}{node} has type {own}, but {wanted} would do here."))
}
