//! The types of PicoML's constants and operators.

use super::notation::*;
use super::operators::{Binop, Monop};
use super::parse::other_edition;
use crate::derivation::{NUMBER, Term, Terms};
use crate::lang::shared::Fresh;
use crate::lang::shared::ml::{BaseTypes, Types, arrow, list_of};

/// The built-in types.
pub fn types(terms: &mut Terms) -> Types {
    Types::new(terms, |name, span| (name == "float").then(|| other_edition("floats", span)))
}

/// The type of a constant. `fresh` makes the unknown for `[]`.
pub fn of_constant(terms: &mut Terms, types: &Types, constant: Term, fresh: Fresh<'_>) -> Term {
    let (form, BaseTypes { int, bool, string, unit }) = (terms.form(constant), types.base);
    if form.is(&NIL) {
        let element = fresh(terms, None);
        return list_of(terms, element);
    }
    [(&NUMBER, int), (&STRING, string), (&UNIT, unit)]
        .into_iter()
        .find_map(|(literal, ty)| form.is(literal).then_some(ty))
        .unwrap_or(bool)
}

/// The signature of a unary operator, with an unknown from `fresh` for each of its variables.
pub fn of_monop(terms: &mut Terms, types: &Types, operator: Monop, fresh: Fresh<'_>) -> Term {
    let BaseTypes { int, bool, string, unit } = types.base;
    let (operand, result) = match operator {
        Monop::Not => (bool, bool),
        Monop::Negate => (int, int),
        Monop::Print => (string, unit),
        Monop::Head | Monop::Tail => {
            let element = fresh(terms, None);
            let list = list_of(terms, element);
            (list, if operator == Monop::Head { element } else { list })
        }
        Monop::First | Monop::Second => {
            let (first, second) = (fresh(terms, None), fresh(terms, None));
            (terms.make(&PRODUCT, &[first, second]), if operator == Monop::First { first } else { second })
        }
    };
    arrow(terms, &[operand], result)
}

/// As [`of_monop`], for a binary operator.
pub fn of_binop(terms: &mut Terms, types: &Types, operator: Binop, fresh: Fresh<'_>) -> Term {
    use Binop::*;
    let BaseTypes { int, bool, string, .. } = types.base;
    let (left, right, result) = match operator {
        Add | Subtract | Multiply | Divide | Modulo => (int, int, int),
        Less | AtMost | Greater | AtLeast => (int, int, bool),
        And | Or => (bool, bool, bool),
        Concatenate => (string, string, string),
        Equal | Unequal => {
            let compared = fresh(terms, None);
            (compared, compared, bool)
        }
        Cons => {
            let element = fresh(terms, None);
            let list = list_of(terms, element);
            (element, list, list)
        }
        Pair => {
            let (first, second) = (fresh(terms, None), fresh(terms, None));
            (first, second, terms.make(&PRODUCT, &[first, second]))
        }
    };
    arrow(terms, &[left, right], result)
}
