//! PicoML's types: the built-in ones, those that a program declares, and the signatures of operators.

use rustc_hash::FxHashMap;

use super::notation::*;
use super::operators::{Binop, Monop};
use super::syntax::{Name, TypeExpr, TypeKind};
use crate::derivation::{Form, NUMBER, Role, Term, Terms};
use crate::lang::count;
use crate::source::{Checked, Diagnostic, Span, Verdict, deep};

#[derive(Clone, Copy)]
struct Declared {
    label: Term,
    arity: usize,
    /// 1 for the first type of this name, 2 for the one that hides it, and so on.
    generation: usize,
}

/// The names of types that are in scope.
pub struct Types {
    declared: FxHashMap<Term, Declared>,
    pub int: Term,
    pub bool: Term,
    string: Term,
    unit: Term,
    list: Term,
}

impl Types {
    pub fn new(terms: &mut Terms) -> Self {
        let mut declared = FxHashMap::default();
        let [int, bool, string, unit, list] =
            [("int", 0), ("bool", 0), ("string", 0), ("unit", 0), ("list", 1)].map(|(name, arity)| {
                let label = terms.text(&TYPE_NAME, name);
                declared.insert(terms.text(&NAME, name), Declared { label, arity, generation: 1 });
                if arity == 0 { named(terms, &[], label) } else { label }
            });
        Self { declared, int, bool, string, unit, list }
    }

    /// Makes a new type, and returns its label. A second type called `t` is shown as `t/2`.
    pub fn declare(&mut self, terms: &mut Terms, name: Term, arity: usize) -> Term {
        let generation = self.declared.get(&name).map_or(1, |hidden| hidden.generation + 1);
        let text = terms.text_of(name).to_owned();
        let label = terms.text(&TYPE_NAME, &if generation == 1 { text } else { format!("{text}/{generation}") });
        self.declared.insert(name, Declared { label, arity, generation });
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
            TypeKind::Variable => return Ok(as_leaf(terms, ty.term, variable)),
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
            None if text == "float" => {
                let message = "floats belong to another edition of PicoML, which whytype does not explain";
                Err(Diagnostic::new(Verdict::Unsupported, name.span, message))
            }
            None => Err(Diagnostic::type_error(name.span, format!("there is no type called `{text}`"))),
        }
    }

    pub fn list_of(&self, terms: &mut Terms, element: Term) -> Term {
        named(terms, &[element], self.list)
    }

    /// The type of a constant. `fresh` makes the unknown for `[]`.
    pub fn of_constant(&self, terms: &mut Terms, constant: Term, fresh: impl FnOnce(&mut Terms) -> Term) -> Term {
        let form = terms.form(constant);
        if form.is(&NIL) {
            let element = fresh(terms);
            return self.list_of(terms, element);
        }
        [(&NUMBER, self.int), (&STRING, self.string), (&UNIT, self.unit)]
            .into_iter()
            .find_map(|(literal, ty)| form.is(literal).then_some(ty))
            .unwrap_or(self.bool)
    }

    /// The signature of a unary operator, with an unknown from `fresh` for each of its variables.
    pub fn of_monop(&self, terms: &mut Terms, operator: Monop, mut fresh: impl FnMut(&mut Terms) -> Term) -> Term {
        let (operand, result) = match operator {
            Monop::Not => (self.bool, self.bool),
            Monop::Negate => (self.int, self.int),
            Monop::Print => (self.string, self.unit),
            Monop::Head | Monop::Tail => {
                let element = fresh(terms);
                let list = self.list_of(terms, element);
                (list, if operator == Monop::Head { element } else { list })
            }
            Monop::First | Monop::Second => {
                let (first, second) = (fresh(terms), fresh(terms));
                (terms.make(&PRODUCT, &[first, second]), if operator == Monop::First { first } else { second })
            }
        };
        arrow(terms, &[operand], result)
    }

    /// As [`Types::of_monop`], for a binary operator.
    pub fn of_binop(&self, terms: &mut Terms, operator: Binop, mut fresh: impl FnMut(&mut Terms) -> Term) -> Term {
        use Binop::*;
        let (left, right, result) = match operator {
            Add | Subtract | Multiply | Divide | Modulo => (self.int, self.int, self.int),
            Less | AtMost | Greater | AtLeast => (self.int, self.int, self.bool),
            And | Or => (self.bool, self.bool, self.bool),
            Concatenate => (self.string, self.string, self.string),
            Equal | Unequal => {
                let compared = fresh(terms);
                (compared, compared, self.bool)
            }
            Cons => {
                let element = fresh(terms);
                let list = self.list_of(terms, element);
                (element, list, list)
            }
            Pair => {
                let (first, second) = (fresh(terms), fresh(terms));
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
        [] => terms.make(&TYPE_0, &[label]),
        [only] => terms.make(&TYPE_1, &[*only, label]),
        _ => {
            let arguments = terms.make(&TYPE_ARGUMENTS, arguments);
            terms.make(&TYPE_N, &[arguments, label])
        }
    }
}

/// A leaf of `form` with the text of `name`.
pub fn as_leaf(terms: &mut Terms, name: Term, form: &'static Form) -> Term {
    let text = terms.text_of(name).to_owned();
    terms.text(form, &text)
}

/// `ty` as an answer: `t/2` is plain `t` unless another `t` stands beside it.
pub fn plainly_named(terms: &mut Terms, ty: Term) -> Term {
    let base = |terms: &Terms, label: Term| terms.text_of(label).split('/').next().unwrap_or_default().to_owned();
    let labels = terms.find(ty, Role::Label);
    if !labels.iter().any(|&label| terms.text_of(label).contains('/')) {
        return ty;
    }
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    for label in labels {
        *uses.entry(base(terms, label)).or_default() += 1;
    }
    terms.replace(ty, Role::Label, |terms, label| {
        let base = base(terms, label);
        if uses.get(&base) == Some(&1) { terms.text(&TYPE_NAME, &base) } else { label }
    })
}
