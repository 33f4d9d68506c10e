//! The nodes that `--at` and `--name` select.

use super::{Options, steps};
use crate::derivation::{NodeId, Recording, Role};
use crate::source::{Position, Verdict};

/// After a limit, a derivation up to this size is still worth showing: it shows how a loop begins.
const LARGEST_CUT_SHORT: usize = 5_000;

/// The nodes to explain.
pub(super) fn select(recording: &Recording, options: &Options) -> Result<Vec<NodeId>, String> {
    let derivation = &recording.derivation;
    if let Some(steps) = steps::asked_for(recording, options) {
        return steps;
    }
    if recording.verdict() == Verdict::Limit && derivation.nodes().len() > LARGEST_CUT_SHORT {
        return Ok(vec![]);
    }
    let chosen = match (&options.name, options.at) {
        (Some(name), _) if !parts(recording, name).is_empty() => return Ok(parts(recording, name)),
        (Some(name), _) => named(recording, name),
        (None, Some(position)) => {
            let is_expression = |node| recording.typing(node).is_some();
            let any = innermost(recording, position, |node| !recording.is_condition(node));
            // A helper such as `unify` has the span of the expression it works for, and yields to it.
            let typed = innermost(recording, position, is_expression).ok();
            any.map(|any| typed.filter(|&typed| derivation[typed].span == derivation[any].span).unwrap_or(any))
        }
        (None, None) => return Ok(derivation.roots().to_vec()),
    };
    match chosen {
        Ok(node) => Ok(vec![node]),
        // The run may have stopped before it got there, and then the error is what needs explaining.
        Err(why) if recording.verdict() == Verdict::Unsupported && !derivation.roots().is_empty() => {
            Err(why + ", and some of it was skipped")
        }
        Err(_) if recording.verdict() != Verdict::Ok => Ok(derivation.roots().last().copied().into_iter().collect()),
        Err(why) => Err(why),
    }
}

/// The clauses that are called `name`, which belong together wherever they stand.
fn parts(recording: &Recording, name: &str) -> Vec<NodeId> {
    let terms = &recording.terms;
    let is_wanted = |&&(part, _): &&(_, NodeId)| terms.role(part) == Role::Part && terms.text_of(part) == name;
    recording.definitions.iter().filter(is_wanted).map(|&(_, node)| node).collect()
}

/// The last top-level definition of `name`, or else the first local one.
fn named(recording: &Recording, name: &str) -> Result<NodeId, String> {
    let text = |&(name, _): &(_, NodeId)| recording.terms.text_of(name);
    let mut nodes = recording.definitions.iter().filter(|definition| text(definition) == name).map(|d| d.1);
    let top_level = nodes.clone().rfind(|&node| recording.derivation.root_of(node) == node);
    top_level.or_else(|| nodes.next()).ok_or_else(|| {
        let names: indexmap::IndexSet<_> = recording.definitions.iter().map(text).collect();
        let listed = names.iter().take(20).map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
        match names.len() {
            0 => format!("there is no definition of `{name}`; the program defines no names"),
            1..=20 => format!("there is no definition of `{name}`; the program defines {listed}"),
            _ => format!("there is no definition of `{name}`; the program defines {listed} and more"),
        }
    })
}

/// The first of the `wanted` nodes with the shortest span around `position`.
fn innermost(recording: &Recording, position: Position, wanted: impl Fn(NodeId) -> bool) -> Result<NodeId, String> {
    let derivation = &recording.derivation;
    let offset =
        recording.source.offset(position).ok_or_else(|| format!("the source has no character at {position}"))?;
    let around = derivation.nodes().filter(|&node| {
        let span = derivation[node].span;
        span.start <= offset && offset < span.end && wanted(node)
    });
    // A statement that is just an expression has the expression's span, and yields to it.
    let rank = |&node: &NodeId| (derivation[node].span.range().len(), derivation.root_of(node) == node);
    around.min_by_key(rank).ok_or_else(|| format!("no rule was applied to the text at {position}"))
}
