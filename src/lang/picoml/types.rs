//! PicoML's types: the built-in ones, those that a program declares, and the signatures of operators.

use rustc_hash::FxHashMap;

use super::notation::*;
use super::operators::{Binop, Monop};
use super::parse::other_edition;
use super::syntax::{Name, TypeExpr, TypeKind};
use crate::derivation::{Form, NUMBER, Term, Terms};
use crate::lang::count;
use crate::lang::shared::{Fresh, Labels};
use crate::source::{Checked, Diagnostic, Span, deep};

#[derive(Clone, Copy)]
struct Declared {
    label: Term,
    arity: usize,
}

/// The names of types that are in scope.
pub struct Types {
    declared: FxHashMap<Term, Declared>,
    labels: Labels,
    int: Term,
    pub bool: Term,
    string: Term,
    unit: Term,
    list: Term,
}

impl Types {
    pub fn new(terms: &mut Terms) -> Self {
        let (mut declared, mut labels) = (FxHashMap::default(), Labels::default());
        let [int, bool, string, unit, list] =
            [("int", 0), ("bool", 0), ("string", 0), ("unit", 0), ("list", 1)].map(|(name, arity)| {
                let name = terms.text(&NAME, name);
                let label = labels.declare(terms, name);
                declared.insert(name, Declared { label, arity });
                if arity == 0 { named(terms, &[], label) } else { label }
            });
        Self { declared, labels, int, bool, string, unit, list }
    }

    /// Makes a new type, and returns its label.
    pub fn declare(&mut self, terms: &mut Terms, name: Term, arity: usize) -> Term {
        let label = self.labels.declare(terms, name);
        self.declared.insert(name, Declared { label, arity });
        label
    }

    /// Declares each name in `ty` that is not yet a type, with the arity it is first used with.
    pub fn declare_used(&mut self, terms: &mut Terms, ty: &TypeExpr<'_>) {
        deep(|| match ty.kind {
            TypeKind::Variable => {}
            TypeKind::Named(arguments, name) => {
                arguments.iter().for_each(|argument| self.declare_used(terms, argument));
                if !self.declared.contains_key(&name.term) {
                    self.declare(terms, name.term, arguments.len());
                }
            }
            TypeKind::Product(factors) => factors.iter().for_each(|factor| self.declare_used(terms, factor)),
            TypeKind::Function(parameter, result) => {
                [parameter, result].iter().for_each(|side| self.declare_used(terms, side))
            }
        });
    }

    /// The type that `ty` stands for, with each type variable as a leaf of the form `variable`.
    pub fn resolve(&self, terms: &mut Terms, ty: &TypeExpr<'_>, variable: &'static Form) -> Checked<Term> {
        let all = |terms: &mut Terms, types: &[&TypeExpr<'_>]| -> Checked<Vec<Term>> {
            types.iter().map(|ty| deep(|| self.resolve(terms, ty, variable))).collect()
        };
        let (form, parts) = match ty.kind {
            TypeKind::Variable => return Ok(terms.restyled(ty.term, variable)),
            TypeKind::Product(factors) => (&PRODUCT, all(terms, factors)?),
            TypeKind::Function(parameter, result) => (&FUNCTION, all(terms, &[parameter, result])?),
            TypeKind::Named(arguments, name) => {
                let arguments = all(terms, arguments)?;
                let label = self.label(terms, name, arguments.len(), ty.span)?;
                return Ok(named(terms, &arguments, label));
            }
        };
        Ok(terms.make(form, &parts))
    }

    fn label(&self, terms: &Terms, name: Name, arity: usize, span: Span) -> Checked<Term> {
        let text = terms.text_of(name.term);
        match self.declared.get(&name.term) {
            Some(declared) if declared.arity == arity => Ok(declared.label),
            Some(declared) => {
                let wanted = count(declared.arity, "argument");
                Err(Diagnostic::type_error(span, format!("the type `{text}` takes {wanted}, but has {arity} here")))
            }
            None if text == "float" => Err(other_edition("floats", name.span)),
            None => Err(Diagnostic::type_error(name.span, format!("there is no type called `{text}`"))),
        }
    }

    pub fn list_of(&self, terms: &mut Terms, element: Term) -> Term {
        named(terms, &[element], self.list)
    }

    /// The type of a constant. `fresh` makes the unknown for `[]`.
    pub fn of_constant(&self, terms: &mut Terms, constant: Term, fresh: Fresh<'_>) -> Term {
        let form = terms.form(constant);
        if form.is(&NIL) {
            let element = fresh(terms, None);
            return self.list_of(terms, element);
        }
        [(&NUMBER, self.int), (&STRING, self.string), (&UNIT, self.unit)]
            .into_iter()
            .find_map(|(literal, ty)| form.is(literal).then_some(ty))
            .unwrap_or(self.bool)
    }

    /// The signature of a unary operator, with an unknown from `fresh` for each of its variables.
    pub fn of_monop(&self, terms: &mut Terms, operator: Monop, fresh: Fresh<'_>) -> Term {
        let (operand, result) = match operator {
            Monop::Not => (self.bool, self.bool),
            Monop::Negate => (self.int, self.int),
            Monop::Print => (self.string, self.unit),
            Monop::Head | Monop::Tail => {
                let element = fresh(terms, None);
                let list = self.list_of(terms, element);
                (list, if operator == Monop::Head { element } else { list })
            }
            Monop::First | Monop::Second => {
                let (first, second) = (fresh(terms, None), fresh(terms, None));
                (terms.make(&PRODUCT, &[first, second]), if operator == Monop::First { first } else { second })
            }
        };
        arrow(terms, &[operand], result)
    }

    /// As [`Types::of_monop`], for a binary operator.
    pub fn of_binop(&self, terms: &mut Terms, operator: Binop, fresh: Fresh<'_>) -> Term {
        use Binop::*;
        let (left, right, result) = match operator {
            Add | Subtract | Multiply | Divide | Modulo => (self.int, self.int, self.int),
            Less | AtMost | Greater | AtLeast => (self.int, self.int, self.bool),
            And | Or => (self.bool, self.bool, self.bool),
            Concatenate => (self.string, self.string, self.string),
            Equal | Unequal => {
                let compared = fresh(terms, None);
                (compared, compared, self.bool)
            }
            Cons => {
                let element = fresh(terms, None);
                let list = self.list_of(terms, element);
                (element, list, list)
            }
            Pair => {
                let (first, second) = (fresh(terms, None), fresh(terms, None));
                (first, second, terms.make(&PRODUCT, &[first, second]))
            }
        };
        arrow(terms, &[left, right], result)
    }
}

/// `p₁ → … → pₙ → result`.
pub fn arrow(terms: &mut Terms, parameters: &[Term], result: Term) -> Term {
    parameters.iter().rev().fold(result, |result, &parameter| terms.make(&FUNCTION, &[parameter, result]))
}

/// The declared type `label`, applied to `arguments`.
pub fn named(terms: &mut Terms, arguments: &[Term], label: Term) -> Term {
    match arguments {
        [] => terms.make(&BASE_TYPE, &[label]),
        [only] => terms.make(&TYPE_1, &[*only, label]),
        _ => {
            let arguments = terms.make(&TYPE_ARGUMENTS, arguments);
            terms.make(&TYPE_N, &[arguments, label])
        }
    }
}
