//! Names for sub-expressions. An expression that is too long for its judgment keeps its outermost construct, which is
//! what the rule is about, and its longest parts get names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Names;
use crate::derivation::print::CODE_ROOM;
use crate::derivation::{Printer, Role, Term, Terms};

/// A name would hardly shorten an expression of fewer characters.
const SHORTEST: usize = 11;
/// Of a long list, only the first items are shown, so only this many parts are looked at.
const LOOKED_AT: usize = 40;

/// What a judgment is about: its only input that is program text.
pub fn subject(terms: &Terms, judgment: Term) -> Option<Term> {
    let mut code = terms.inputs(judgment).filter(|&input| terms.is_code(input));
    code.next().filter(|_| code.next().is_none() && terms.role(judgment) == Role::Judgment)
}

impl Names {
    /// Names parts of the `subjects`, and numbers them in the order of those. Only a subject gets a name, so that a
    /// reader finds what it stands for in a judgment too.
    pub fn name_expressions(&mut self, terms: &Terms, subjects: &[Term]) {
        let nameable: FxHashSet<Term> = subjects.iter().copied().filter(|&e| !terms.arguments(e).is_empty()).collect();
        let mut inner_first = Vec::from_iter(nameable.iter().copied());
        inner_first.sort_unstable();
        let mut named = FxHashSet::default();
        for whole in inner_first {
            while let Some(part) = self.longest_part(terms, whole, &nameable) {
                self.numbers.insert(part, 1);
                named.insert(part);
            }
        }
        let in_order = subjects.iter().copied().filter(|subject| named.remove(subject));
        self.numbers.extend(in_order.zip(1..).collect::<FxHashMap<_, _>>());
    }

    /// The part of `whole` to name next, if it is still too long.
    fn longest_part(&self, terms: &Terms, whole: Term, nameable: &FxHashSet<Term>) -> Option<Term> {
        let width = |e: Term| Printer::new(terms).naming(self).width_written_out(e, 0, CODE_ROOM);
        if width(whole) <= CODE_ROOM {
            return None;
        }
        let (mut parts, mut waiting) = (Vec::new(), vec![whole]);
        for _ in 0..LOOKED_AT {
            let Some(term) = waiting.pop() else { break };
            // An arm is no expression, so its body is named. The rest of a block is named itself.
            let is_expression =
                terms.role(term) != Role::Part || terms.role(whole) == Role::Part && terms.is(term, terms.form(whole));
            if term != whole && is_expression && nameable.contains(&term) {
                parts.push(term);
            } else if term == whole || !self.has(term) {
                waiting.extend(terms.arguments(term).iter().take(LOOKED_AT).rev());
            }
        }
        let unnamed = parts.into_iter().filter(|&part| !self.has(part)).map(|part| (width(part), part));
        unnamed.filter(|&(width, _)| width >= SHORTEST).max().map(|(_, part)| part)
    }
}
