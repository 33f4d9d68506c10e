//! Unknowns as a message names them: `'a`, where the derivation has `α₄`.

use std::cell::RefCell;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::derivation::{FIRST_LETTER, Line, Piece, Printer, Role, Style, Substitution, Terms, variable_name};

/// What a message calls the unknown that it mentions after `index` others.
pub fn letter(index: usize) -> String {
    variable_name(FIRST_LETTER, index)
}

/// Hands out letters in the order in which unknowns are shown. It knows an unknown by its name in the derivation,
/// which is the same in every run on one program.
#[derive(Default)]
pub struct Letters {
    named: RefCell<IndexSet<String>>,
    /// For an unknown that is bound to another, that other.
    same: FxHashMap<String, String>,
}

impl Letters {
    /// Goes on from the unknowns that were `named` before. Those that `solution` makes equal get one name.
    pub fn after(named: &[String], terms: &Terms, solution: &Substitution) -> Self {
        let name = |unknown| Printer::new(terms).term(unknown).ascii();
        let heads = solution.domain().map(|unknown| (unknown, solution.head(terms, unknown)));
        let same =
            heads.filter(|&(_, head)| terms.role(head) == Role::Unknown).map(|(own, head)| (name(own), name(head)));
        Self { named: RefCell::new(named.iter().cloned().collect()), same: same.collect() }
    }

    pub fn named(&self) -> Vec<String> {
        self.named.borrow().iter().cloned().collect()
    }

    /// A formula as plain text, in backticks.
    pub fn quote(&self, terms: &Terms, formula: &Line) -> String {
        format!("`{}`", self.spell(terms, formula))
    }

    pub fn spell(&self, terms: &Terms, formula: &Line) -> String {
        formula.pieces().map(|piece| self.piece(terms, piece)).collect()
    }

    /// A name in ASCII, such as V's `X1`, is what the language itself would write, and stays. So does the user's own.
    pub fn piece(&self, terms: &Terms, piece: Piece<'_>) -> String {
        let is_made = piece.style == Style::Unknown && piece.term.is_some_and(|term| terms.text_of(term).is_empty());
        if !is_made {
            return piece.ascii().into_owned();
        }
        let name = self.same.get(piece.text).map_or(piece.text, String::as_str).to_owned();
        if name.is_ascii() { name } else { letter(self.named.borrow_mut().insert_full(name).0) }
    }
}
