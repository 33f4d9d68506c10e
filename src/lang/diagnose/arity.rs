//! Too many or too few arguments, as the two types of a suspect show.

use super::Outcome;
use crate::derivation::{NodeId, Recording, Role, Term};
use crate::solve::why::{excerpt, spine};

/// The hint, if the expression at `node` would do with other arguments than it has. `outcome` is of its excuse.
pub fn miscount(recording: &Recording, node: NodeId, outcome: &Outcome) -> Option<String> {
    let (terms, solution, arrow) = (&outcome.terms, outcome.trial.solver.substitution(), outcome.trial.arrow?);
    // How many arguments a type takes, and what it gives after them.
    let unfolded = |ty: Term| {
        let result = |&ty: &Term| terms.split(ty, arrow).map(|[_, result]| solution.head(terms, result));
        std::iter::successors(Some(solution.head(terms, ty)), result).enumerate().last()
    };
    let ((takes, gives), (needed, wanted)) = (unfolded(outcome.trial.own?)?, unfolded(outcome.trial.wanted?)?);
    let calls = spine(recording, node);
    let is_name =
        |&&head: &&NodeId| recording.typing(head).is_some_and(|(e, _)| !recording.terms.text_of(e).is_empty());
    let (function, given) = (excerpt(recording, *calls.first().filter(is_name)?), calls.len() - 1);
    let takes_in_all = calls.iter().position(|&call| call == node)? + takes;
    let is_open = |ty: Term| terms.role(ty) == Role::Unknown;
    if takes_in_all < given && !is_open(gives) && takes_in_all > 0 {
        return Some(format!("too many arguments: {function} takes {takes_in_all}, but is given {given}"));
    }
    let would_fit = is_open(gives) || terms.decompose(gives, wanted).is_some();
    (needed == 0 && !is_open(wanted) && takes_in_all > given && would_fit)
        .then(|| format!("too few arguments: {function} takes {takes_in_all}, but is given {given}"))
}
