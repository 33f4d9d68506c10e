//! Kinds, and inferring those of type variables that are declared without one.

use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::derivation::{Form, Term, Terms};
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::Name;
use crate::lang::sail::types::{is_constraint, is_index};
use crate::solve::arith::Op;
use crate::source::{Checked, Diagnostic, deep};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Type,
    Int,
    /// An integer that is not negative, as the length of a bit vector must be.
    Nat,
    Bool,
    /// `inc` or `dec`. Types may mention an order, but it is the default order that counts.
    Order,
}

/// What every order resolves to.
pub static ORDER: Form = Form::math("order");

impl Kind {
    /// The kind of a resolved term.
    pub fn of(terms: &Terms, term: Term) -> Self {
        match term {
            _ if is_constraint(terms, term) => Self::Bool,
            _ if is_index(terms, term) => Self::Int,
            _ if terms.is(term, &ORDER) => Self::Order,
            _ => Self::Type,
        }
    }

    pub fn admits(self, found: Self) -> bool {
        self == found || (self, found) == (Self::Nat, Self::Int)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Type => "a type",
            Self::Int | Self::Nat => "a number",
            Self::Bool => "a constraint",
            Self::Order => "an order",
        }
    }

    /// The form of a variable of this kind.
    pub fn variable(self) -> &'static Form {
        match self {
            Self::Int | Self::Nat => Op::Integer.form(),
            Self::Bool => Op::Boolean.form(),
            Self::Type | Self::Order => &TYPE_VARIABLE,
        }
    }
}

/// The kinds of the arguments of a built-in type or operator that is given `count` of them.
pub fn built_in_parameters(name: &str, count: usize) -> Option<&'static [Kind]> {
    use Kind::*;
    Some(match name {
        "int" | "bool" if count == 0 => &[],
        "nat" | "unit" | "bit" | "real" | "string" | "string_literal" | "true" | "false" | "inc" | "dec" => &[],
        "int" | "atom" | "implicit" | "abs" => &[Int],
        "bool" | "atom_bool" | "not" => &[Bool],
        "list" | "register" => &[Type],
        "bitvector" if count == 2 => &[Nat, Order],
        "bitvector" => &[Nat],
        "vector" if count == 3 => &[Int, Order, Type],
        "vector" => &[Int, Type],
        "range" | "div" | "mod" => &[Int, Int],
        _ => return None,
    })
}

/// Which places make a variable a natural number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Being the length of a bit vector.
    Near,
    /// Also being that of a vector, or a branch or a positive multiple of a length.
    Far,
}

/// The kind that each variable's uses give it. A variable without such a use has nothing.
type Uses = FxHashMap<Term, Option<Kind>>;

impl Checker<'_, '_> {
    pub(super) fn kind_named(&self, name: Name) -> Checked<Kind> {
        Ok(match self.text(name.term) {
            "Type" => Kind::Type,
            "Int" => Kind::Int,
            "Nat" => Kind::Nat,
            "Bool" => Kind::Bool,
            "Order" => Kind::Order,
            other => {
                let message =
                    format!("`{other}` is not a kind; the kinds are `Type`, `Int`, `Nat`, `Bool` and `Order`");
                return Err(Diagnostic::syntax_error(name.span, message));
            }
        })
    }

    /// The kind of each of `variables`, from the places where it stands in `written`. `Int` if none tells.
    pub(super) fn infer_kinds(&self, variables: &[Term], written: &[(Term, Kind)], reach: Reach) -> Vec<Kind> {
        let mut uses: Uses = variables.iter().map(|&variable| (variable, None)).collect();
        written.iter().for_each(|&(term, kind)| self.note_uses(term, Some(kind), reach, &mut uses));
        variables.iter().map(|variable| uses[variable].unwrap_or(Kind::Int)).collect()
    }

    fn note_uses(&self, term: Term, kind: Option<Kind>, reach: Reach, uses: &mut Uses) {
        let terms = self.terms();
        terms.charge(4);
        if uses.is_empty() {
            return;
        } else if let Some(known) = uses.get_mut(&term) {
            *known = if (*known, kind) == (Some(Kind::Int), Some(Kind::Nat)) { kind } else { known.or(kind) };
            return;
        }
        let is_length = kind == Some(Kind::Nat) && reach == Reach::Far;
        let is_positive = |factor: Term| terms.integer_of(factor).is_some_and(Signed::is_positive);
        let (parts, kinds): (Vec<Term>, Vec<Kind>) = if let Some([name, arguments]) = terms.split(term, &CALL) {
            let arguments = terms.arguments(arguments);
            let mut kinds = self.parameter_kinds(self.text(name), arguments.len()).unwrap_or_default();
            if reach == Reach::Far && self.text(name) == "vector" {
                kinds[0] = Kind::Nat;
            }
            (arguments.to_vec(), kinds)
        } else if let Some([left, operator, right]) = infix_parts(terms, term) {
            let kinds = self.parameter_kinds(&format!("operator {}", self.text(operator)), 2);
            (
                vec![left, right],
                kinds.unwrap_or_else(|| match self.text(operator) {
                    "&" | "|" => vec![Kind::Bool; 2],
                    "==" | "!=" => vec![],
                    "*" if is_length && (is_positive(left) || is_positive(right)) => vec![Kind::Nat; 2],
                    _ => vec![Kind::Int; 2],
                }),
            )
        } else if let Some([binders, constraint, body]) = terms.split(term, &WRITTEN_EXISTS) {
            let inner = terms.arguments(binders).iter().map(|&binder| bound_name(terms, binder));
            let hidden: Vec<_> = inner.filter_map(|name| uses.remove_entry(&name)).collect();
            deep(|| {
                [(constraint, Kind::Bool), (body, Kind::Type)]
                    .map(|(part, kind)| self.note_uses(part, Some(kind), reach, uses))
            });
            return uses.extend(hidden);
        } else if terms.is(term, &IF) {
            (
                terms.arguments(term).to_vec(),
                if is_length { vec![Kind::Bool, Kind::Nat, Kind::Nat] } else { vec![Kind::Bool] },
            )
        } else {
            let parts = terms.arguments(term);
            (parts.to_vec(), vec![if terms.is(term, &PREFIX) { Kind::Int } else { Kind::Type }; parts.len()])
        };
        deep(|| {
            parts
                .iter()
                .enumerate()
                .for_each(|(index, &part)| self.note_uses(part, kinds.get(index).copied(), reach, uses))
        });
    }

    fn parameter_kinds(&self, name: &str, count: usize) -> Option<Vec<Kind>> {
        let declared = self.declared.types.get(name).map(|it| it.generic.quantifiers.iter().map(|q| q.kind).collect());
        declared.or_else(|| built_in_parameters(name, count).map(<[_]>::to_vec))
    }
}
