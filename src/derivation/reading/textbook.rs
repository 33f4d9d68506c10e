//! What turns the inference into the textbook tree: the final substitution, and names for what it leaves unknown.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Abridgement;
use super::variables::name_variables;
use crate::derivation::{Case, Change, NodeId, Recording, Role, Status, Substitution, Term, Terms};

/// After an error, this many of the constraints that the solver did not get to are still taken into account.
const LATE_CONSTRAINTS: usize = 1_000;

#[derive(Default)]
pub struct Textbook {
    /// By root.
    solutions: FxHashMap<NodeId, Substitution>,
    /// The nodes that were concluded on condition of a constraint that is not met.
    unsolved: FxHashSet<NodeId>,
    /// The names of the unknowns that are left, and of the variables that stand for them.
    pub(in crate::derivation) variables: FxHashMap<Term, String>,
}

impl Textbook {
    /// For these roots, none of which may be repeated. A reading that does not abridge gets only the substitutions.
    pub fn new(abridgement: &Abridgement<'_>, roots: &[NodeId]) -> Self {
        let (recording, mut textbook) = (abridgement.recording, Self::default());
        for &root in roots {
            let mut solution = recording.solver_after(*recording.lifetime(root).end()).substitution;
            if abridgement.reading.abridges() && recording.derivation[root].status != Status::Holds {
                textbook.settle(recording, root, &mut solution);
            }
            textbook.solutions.insert(root, solution);
        }
        if abridgement.reading.abridges() {
            textbook.variables =
                name_variables(abridgement, roots.iter().map(|root| (*root, &textbook.solutions[root])));
        }
        textbook
    }

    /// The final substitution of the statement that has `node`.
    pub fn solution(&self, recording: &Recording, node: NodeId) -> Option<&Substitution> {
        self.solutions.get(&recording.derivation.root_of(node))
    }

    pub fn is_unsolved(&self, node: NodeId) -> bool {
        self.unsolved.contains(&node)
    }

    /// The solver of an ill-typed statement stopped early, or never ran. What is beside the error has a type all
    /// the same, so the other constraints are met where they can be. A node with one that cannot is unsolved.
    fn settle(&mut self, recording: &Recording, root: NodeId, solution: &mut Substitution) {
        let (terms, mut late) = (&recording.terms, 0);
        for event in &recording.events[recording.lifetime(root)] {
            let Change::Emit(constraint) = event.change else { continue };
            let Some((left, right)) = terms.pair(constraint).filter(|&(l, r)| !solution.equal(terms, l, r)) else {
                continue;
            };
            late += 1;
            let may_hold = recording.derivation[event.node].status == Status::Holds && late <= LATE_CONSTRAINTS;
            if !(may_hold && equate(terms, solution, left, right)) {
                let mut node = Some(event.node);
                while let Some(newly) = node.filter(|&node| self.unsolved.insert(node)) {
                    node = recording.derivation.parent(newly);
                }
            }
        }
    }
}

/// Extends `solution` so that the two types are equal, if that takes only binding unknowns that require nothing.
/// The solver cannot serve here: it makes terms for its steps, and a reading leaves the recording as it is.
fn equate(terms: &Terms, solution: &mut Substitution, left: Term, right: Term) -> bool {
    let (mut waiting, mut met) = (vec![(left, right)], FxHashSet::default());
    while let Some((left, right)) = waiting.pop() {
        let (left, right) = (solution.head(terms, left), solution.head(terms, right));
        if left == right || !met.insert((left, right)) {
            continue;
        }
        let is_open = |ty: Term| terms.role(ty) == Role::Unknown && solution.requirement(terms, ty).is_none();
        // The newer unknown gives way, since the error may name the older one.
        let (newer, older) = (left.max(right), left.min(right));
        let (first, second) = if is_open(newer) { (newer, older) } else { (older, newer) };
        match Case::of(terms, first, second) {
            Case::LeftUnknown if is_open(first) && !solution.free(terms, [second]).contains(&first) => {
                solution.bind(first, second);
            }
            Case::Alike(parts) => waiting.extend(parts),
            _ => return false,
        }
    }
    true
}
