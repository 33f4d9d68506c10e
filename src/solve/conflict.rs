//! Why some constraints have no solution.

use super::Letters;
use crate::derivation::{Printer, Substitution, Term, Terms};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ConflictKind {
    /// The two types have different heads.
    Clash,
    /// The left type is an unknown that occurs in the right one, or in the fields that it requires.
    Occurs,
    /// The left type is an unknown that requires a field with this label, and the right one has none.
    Lacks(Term),
}

pub struct Conflict {
    pub kind: ConflictKind,
    /// The emitted constraint that the solver was working on.
    pub constraint: Term,
    /// The parts of it that cannot be made equal.
    pub left: Term,
    pub right: Term,
    /// What the solver had found until then.
    pub substitution: Substitution,
    pub letters: Letters,
}

impl Conflict {
    /// A type as far as it is known, in backticks. An unknown that requires fields is shown as those.
    pub fn show(&self, terms: &Terms, ty: Term) -> String {
        let fields = self.substitution.requirement(terms, self.substitution.head(terms, ty));
        self.letters.quote(terms, &Printer::new(terms).under(&self.substitution).term(fields.unwrap_or(ty)))
    }

    /// Why the two types cannot be made equal, in words.
    pub fn reason(&self, terms: &Terms) -> String {
        let [left, right] = [self.left, self.right].map(|ty| self.show(terms, ty));
        match self.kind {
            ConflictKind::Clash => format!("{left} and {right} cannot be made equal"),
            ConflictKind::Lacks(label) => format!("{right} has no field `{}`", terms.text_of(label)),
            ConflictKind::Occurs => {
                let unknown = self.letters.quote(terms, &Printer::new(terms).term(self.left));
                format!("{unknown} would have to equal {right}, and no type contains itself (the occurs check)")
            }
        }
    }
}
