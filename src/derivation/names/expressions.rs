//! Names for sub-expressions. An expression that is too long for its judgment keeps its outermost construct, which is
//! what the rule is about, and its longest parts get names.

use fixedbitset::FixedBitSet;
use smallvec::{SmallVec, smallvec};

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
    /// reader finds what it stands for in a judgment too. The `abbreviations` have the first names.
    pub fn name_expressions(&mut self, terms: &Terms, abbreviations: &[Term], subjects: &[Term]) {
        abbreviations.iter().zip(1..).for_each(|(expression, number)| self.numbers[expression.index()] = number);
        let mut inner_first: Vec<Term> = subjects.iter().copied().filter(|&e| !terms.arguments(e).is_empty()).collect();
        inner_first.sort_unstable();
        inner_first.dedup();
        let nameable: FixedBitSet = inner_first.iter().map(|e| e.index()).collect();
        let mut unnumbered = FixedBitSet::with_capacity(terms.count());
        for whole in inner_first {
            while let Some(part) = self.longest_part(terms, whole, &nameable) {
                self.numbers[part.index()] = 1;
                unnumbered.insert(part.index());
            }
        }
        let mut count = abbreviations.len() as u32;
        for subject in subjects.iter().map(|subject| subject.index()) {
            if unnumbered[subject] {
                unnumbered.remove(subject);
                count += 1;
                self.numbers[subject] = count;
            }
        }
    }

    /// The part of `whole` to name next, if it is still too long.
    fn longest_part(&self, terms: &Terms, whole: Term, nameable: &FixedBitSet) -> Option<Term> {
        let width = |e: Term| Printer::new(terms).naming(self).width_written_out(e, 0, CODE_ROOM);
        if width(whole) <= CODE_ROOM {
            return None;
        }
        let mut parts = SmallVec::<[Term; 8]>::new();
        let mut waiting: SmallVec<[Term; 16]> = smallvec![whole];
        for _ in 0..LOOKED_AT {
            let Some(term) = waiting.pop() else { break };
            // An arm is no expression, so its body is named. The rest of a block is named itself.
            let is_expression =
                terms.role(term) != Role::Part || terms.role(whole) == Role::Part && terms.is(term, terms.form(whole));
            if term != whole && is_expression && nameable.contains(term.index()) {
                parts.push(term);
            } else if term == whole || !self.has(term) {
                waiting.extend(terms.arguments(term).iter().take(LOOKED_AT).rev().copied());
            }
        }
        let unnamed = parts.into_iter().filter(|&part| !self.has(part)).map(|part| (width(part), part));
        unnamed.filter(|&(width, _)| width >= SHORTEST).max().map(|(_, part)| part)
    }
}
