//! The side condition that the patterns of a case are exhaustive and irredundant.

use indexmap::IndexSet;

use super::Checker;
use crate::derivation::Term;
use crate::lang::flang::notation::*;
use crate::lang::flang::syntax::{PatternKind, Rule};
use crate::source::{Checked, Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn covers(&mut self, ty: Term, rules: &[Rule<'_>]) -> Checked<()> {
        let (whole, terms) = (self.recorder.span(), &mut self.recorder.terms);
        let patterns = terms.make(&COMMAS, &rules.iter().map(|rule| rule.kind.0.term).collect::<Vec<_>>());
        let (cons, anything) = (terms.text(&CONSTRUCTOR_ID, "::"), terms.text(&NAME, "_"));
        // A type without constructors has one kind of value, which only a variable, `_` or a tuple takes.
        let constructors =
            terms.split(ty, &NAMED).and_then(|[label, _]| self.data.get(&label)).map(|data| &data.constructors[..]);
        let all = constructors.filter(|all| !all.is_empty()).map_or_else(|| vec![anything], <[Term]>::to_vec);
        terms.charge(4 * all.len() as u64);
        let mut left: IndexSet<Term> = all.iter().copied().collect();
        let mut redundant: Vec<Span> = Vec::new();
        for (pattern, _) in rules.iter().map(|rule| rule.kind) {
            let takes_some = match pattern.kind {
                PatternKind::Constructor(constructor, _) => left.swap_remove(&constructor.term),
                PatternKind::Cons(..) => left.swap_remove(&cons),
                PatternKind::Tuple(_) | PatternKind::Simple(_) => left.drain(..).count() > 0,
            };
            if !takes_some {
                redundant.push(pattern.span);
            }
        }
        let missing: Vec<String> =
            all.iter().filter(|&c| left.contains(c)).map(|&c| format!("`{}`", self.text(c))).collect();
        if missing.is_empty() && redundant.is_empty() {
            self.recorder.condition(&COVERS, &[patterns, ty]);
            return Ok(());
        }
        self.derive(&COVERS, whole, &[patterns, ty], |this| {
            if !missing.is_empty() {
                this.error(Diagnostic::type_error(
                    whole,
                    format!("this `case` is not exhaustive: it has no rule for {}", missing.join(", ")),
                ))?;
            }
            let message = "this rule is redundant: the rules before it take every value that it matches";
            for &span in &redundant {
                this.error(Diagnostic::type_error(span, message))?;
            }
            Ok([])
        })
        .map(drop)
    }
}
