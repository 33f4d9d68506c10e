//! What the checker knows besides Γ: the types, constructors and fields that are declared.

use std::rc::Rc;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::restriction::Variance;
use super::weak::Weak;
use crate::derivation::{Term, Terms};
use crate::lang::ocaml::notation::*;
use crate::lang::ocaml::syntax::StatementKind;
use crate::lang::ocaml::{library, parse};
use crate::lang::shared::Fresh;
use crate::lang::shared::ml::{BaseTypes, Types, list_of};
use crate::solve::instantiate;
use crate::source::Checked;

pub struct Scope {
    pub types: Types,
    /// The same before the program could hide any, for the library.
    pub built_in: Types,
    /// For each name, all that were declared under it, the latest last.
    pub constructors: FxHashMap<Term, Vec<Constructor>>,
    pub fields: FxHashMap<Term, Vec<Rc<Record>>>,
    /// For the label of each type, how it uses its parameters.
    pub variance: FxHashMap<Term, Vec<Variance>>,
    /// The schemes of the library's values that have been used.
    pub library: FxHashMap<Term, Term>,
    /// The unknowns for the type variables in the annotations of this statement.
    pub annotated: FxHashMap<Term, Term>,
    /// Whether two types have a constructor or field of one name, so that types must tell which is meant.
    pub ambiguous: bool,
    /// If so, the types that some expressions are known to need, by their spans.
    pub expected: FxHashMap<(u32, u32), Term>,
    /// The spans of the records that are given a mutable field, and so are no values.
    pub sets_mutable: FxHashSet<(u32, u32)>,
    pub weak: Weak,
}

#[derive(Clone, Copy)]
pub struct Constructor {
    /// That of its type.
    pub label: Term,
    pub scheme: Term,
    pub arity: usize,
}

impl Constructor {
    pub fn instance(self, terms: &mut Terms, fresh: Fresh<'_>) -> Term {
        instantiate(terms, self.scheme, |terms, _| fresh(terms, None))
    }
}

/// Its types have the parameters as quantified variables.
pub struct Record {
    pub label: Term,
    pub ty: Term,
    pub fields: indexmap::IndexMap<Term, Field>,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub ty: Term,
    pub mutable: bool,
}

impl Scope {
    /// What a program starts from.
    pub fn initial(terms: &mut Terms) -> Checked<Self> {
        let types = Types::new(terms, library::unexplained_type);
        let mut scope = Self {
            built_in: types.clone(),
            types,
            constructors: FxHashMap::default(),
            fields: FxHashMap::default(),
            variance: FxHashMap::from_iter([(terms.text(&TYPE_NAME, "list"), vec![Variance::COVARIANT])]),
            library: FxHashMap::default(),
            annotated: FxHashMap::default(),
            ambiguous: false,
            expected: FxHashMap::default(),
            sets_mutable: FxHashSet::default(),
            weak: Weak::default(),
        };
        for statement in parse::program(library::PRELUDE, &Bump::new(), terms)? {
            match statement.kind {
                StatementKind::Types(declarations) => {
                    scope.declare_types(terms, declarations)?;
                }
                StatementKind::Exception(constructor) => {
                    scope.declare_exception(terms, constructor)?;
                }
                _ => {}
            }
        }
        Ok(Self { built_in: scope.types.clone(), ..scope })
    }

    /// The type of a constant. `fresh` makes the unknown for `[]`.
    pub fn of_constant(&self, terms: &mut Terms, constant: Term, fresh: Fresh<'_>) -> Term {
        let (form, BaseTypes { int, bool, string, unit }) = (terms.form(constant), self.types.base);
        match form {
            _ if form.is(&INTEGER) || form.is(&NEGATIVE_INTEGER) => int,
            _ if form.is(&FLOAT) || form.is(&NEGATIVE_FLOAT) => base_type(terms, "float"),
            _ if form.is(&CHARACTER) || form.is(&RANGE) => base_type(terms, "char"),
            _ if form.is(&TEXT) => string,
            _ if form.is(&UNIT) => unit,
            _ if form.is(&NIL) => {
                let element = fresh(terms, None);
                list_of(terms, element)
            }
            _ => bool,
        }
    }
}
