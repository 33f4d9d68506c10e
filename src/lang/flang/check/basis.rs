//! `E₀`: the predefined types, constructors and functions. Derivations do not list them.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::{Checker, Data};
use crate::derivation::{Context, MISSING, Recorder, Term};
use crate::lang::flang::notation::*;
use crate::lang::flang::parse;
use crate::lang::flang::types::{forall, named};
use crate::lang::shared::Labels;
use crate::source::Checked;

/// Each type with its parameter, if it has one, and its constructors.
const TYPES_OF_BASIS: [(&str, Option<&str>, &[&str]); 5] = [
    ("Bool", None, &["False", "True"]),
    ("Integer", None, &[]),
    ("List", Some("a"), &["Nil"]),
    ("String", None, &[]),
    ("Unit", None, &["Unit"]),
];

const FUNCTIONS: [&str; 9] = [
    "argc : Unit -> Integer",
    "arg : Integer -> String",
    "fail : [a] String -> a",
    "ignore : [a] a -> Unit",
    "neg : Integer -> Integer",
    "not : Bool -> Bool",
    "print : String -> Unit",
    "size : String -> Integer",
    "sub : String * Integer -> Integer",
];

impl<'r> Checker<'r> {
    pub fn with_basis(recorder: &'r mut Recorder, arena: &Bump) -> Checked<(Self, Context)> {
        let terms = &mut recorder.terms;
        let (mut labels, mut data, mut basis) = (Labels::default(), FxHashMap::default(), Context::new(terms, &BASIS));
        for (name, parameter, constructors) in TYPES_OF_BASIS {
            let name = terms.text(&TYPE_ID, name);
            let label = labels.declare(terms, name);
            let parameters = Vec::from_iter(parameter.map(|parameter| terms.variable(&VARIABLE, parameter, None)));
            let ty = named(terms, label, &parameters);
            basis.bind_unseen(name, ty);
            let mut constructors: Vec<Term> =
                constructors.iter().map(|name| terms.text(&CONSTRUCTOR_ID, name)).collect();
            constructors.iter().for_each(|&constructor| basis.bind_unseen(constructor, forall(terms, &parameters, ty)));
            // `::` has rules of its own, but counts as a constructor when cases are covered.
            constructors.extend(parameter.map(|_| terms.text(&CONSTRUCTOR_ID, "::")));
            data.insert(label, Data { constructors, declared: None });
        }
        let error_type = terms.make(&MISSING, &[]);
        let mut checker = Self {
            recorder,
            labels,
            data,
            meanings: FxHashMap::default(),
            renamed: FxHashMap::default(),
            basis: basis.clone(),
            error_type,
        };
        for declaration in FUNCTIONS {
            let (name, ty) = checker.declare(arena, declaration)?;
            basis.bind_unseen(name, ty);
        }
        Ok((checker, basis))
    }

    /// Reads `name : type` in the basis, and leaves no trace in the derivation.
    pub fn declare(&mut self, arena: &Bump, text: &str) -> Checked<(Term, Term)> {
        let ((name, written), mark) = (parse::assumption(text, arena, self.terms_mut())?, self.recorder.mark());
        let ty = self.well_formed(&self.basis.clone(), written)?;
        self.meanings.clear();
        self.recorder.retract(mark).map_or(Ok((name.term, ty)), Err)
    }
}
