//! What can be said about a type without a context: its shape, its variables, and substitution.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::notation::*;
use crate::derivation::{ITEMS, Role, Term, Terms};
use crate::solve::arith::{Op, collected};
use crate::source::deep;

/// What to put in the place of some variables or unknowns.
pub type Mapping = IndexMap<Term, Term, FxBuildHasher>;
pub type Variables = IndexSet<Term, FxBuildHasher>;

/// What a type is, if its numbers and constraints are ignored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Number,
    Boolean,
    Bits,
    /// `vector('n, bit)`, which was the type of bit vectors before they had their own. It serves as both.
    VectorOfBits,
    Vector,
    /// `string` or `string_literal`.
    String,
    Tuple(usize),
    List,
    Register,
    /// A declared or built-in name, or a type variable.
    Named(Term),
}

impl Shape {
    /// Nothing for an unknown, which may be anything.
    pub fn of(terms: &Terms, mut ty: Term) -> Option<Self> {
        while let Some([_, _, body]) = terms.split(ty, &EXISTS) {
            ty = body;
        }
        let (form, arguments) = (terms.form(ty), terms.arguments(ty));
        Some(match form {
            _ if [&INT, &NAT, &INT_OF, &RANGE, &ONE_OF].iter().any(|known| form.is(known)) => Self::Number,
            _ if form.is(&BOOL) || form.is(&BOOL_OF) => Self::Boolean,
            _ if form.is(&BITS) => Self::Bits,
            _ if form.is(&VECTOR_OF) && terms.text_of(arguments[1]) == "bit" => Self::VectorOfBits,
            _ if form.is(&VECTOR_OF) => Self::Vector,
            _ if form.is(&PRODUCT) => Self::Tuple(arguments.len()),
            _ if form.is(&LIST_OF) => Self::List,
            _ if form.is(&REGISTER_OF) => Self::Register,
            _ if form.is(&APPLIED) => Self::Named(arguments[0]),
            _ if form.is(&UNKNOWN) => return None,
            _ if matches!(terms.text_of(ty), "string" | "string_literal") => Self::String,
            _ => Self::Named(ty),
        })
    }

    /// Whether a value of this shape might serve as `wanted`.
    pub fn may_be(self, wanted: Self) -> bool {
        use Shape::*;
        self == wanted || matches!((self, wanted), (Bits, VectorOfBits) | (VectorOfBits, Bits | Vector))
    }
}

/// Whether no numbers could make `found` a subtype of `wanted`.
pub fn clash(terms: &Terms, found: Term, wanted: Term) -> bool {
    matches!((Shape::of(terms, found), Shape::of(terms, wanted)), (Some(found), Some(wanted)) if !found.may_be(wanted))
}

/// `int`, `nat`, `bool`, ranges and sets are existential types too.
pub fn is_existential(terms: &Terms, ty: Term) -> bool {
    [&INT, &NAT, &BOOL, &RANGE, &ONE_OF, &EXISTS].iter().any(|form| terms.is(ty, form))
}

/// Whether an argument of a type is a numeric expression or a constraint, and not a type.
pub fn is_index(terms: &Terms, term: Term) -> bool {
    terms.integer_of(term).is_some() || Op::of(terms, term).is_some()
}

pub fn is_constraint(terms: &Terms, term: Term) -> bool {
    Op::of(terms, term).is_some_and(Op::is_formula)
}

/// `a == b`, of two numbers or two constraints.
pub fn equation(terms: &mut Terms, a: Term, b: Term) -> Term {
    match (Op::of(terms, a), Op::of(terms, b)) {
        (_, Some(Op::True)) => a,
        (Some(Op::True), _) => b,
        (_, Some(Op::False)) => Op::Not.build(terms, &[a]),
        _ => {
            if is_constraint(terms, a) || is_constraint(terms, b) { Op::Same } else { Op::Equal }.build(terms, &[a, b])
        }
    }
}

pub fn has_unknowns(terms: &Terms, term: Term) -> bool {
    terms.contains(term, Role::Unknown)
}

/// A vector of bits is `bits(length)`.
pub fn vector(terms: &mut Terms, length: Term, element: Term) -> Term {
    if element == terms.text(&NAMED, "bit") {
        terms.make(&BITS, &[length])
    } else {
        terms.make(&VECTOR_OF, &[length, element])
    }
}

/// `ty` with the like terms of its length collected, if it is a vector.
pub fn with_plain_length(terms: &mut Terms, ty: Term) -> Term {
    let Some([length, _]) = vector_parts(terms, ty) else { return ty };
    let mut parts = terms.arguments(ty).to_vec();
    parts[0] = collected(terms, length);
    with_arguments(terms, ty, &parts)
}

/// The length and the type of the elements.
pub fn vector_parts(terms: &mut Terms, ty: Term) -> Option<[Term; 2]> {
    terms.split(ty, &BITS).map(|[length]| [length, terms.text(&NAMED, "bit")]).or_else(|| terms.split(ty, &VECTOR_OF))
}

/// The arguments of a type that is not existential.
pub fn arguments(terms: &Terms, ty: Term) -> &[Term] {
    terms.arguments(terms.split(ty, &APPLIED).map_or(ty, |[_, arguments]| arguments))
}

/// `ty` with other arguments.
pub fn with_arguments(terms: &mut Terms, ty: Term, arguments: &[Term]) -> Term {
    let Some([name, _]) = terms.split(ty, &APPLIED) else { return rebuilt(terms, ty, arguments) };
    let arguments = terms.make(&ITEMS, arguments);
    terms.make(&APPLIED, &[name, arguments])
}

/// The corresponding arguments of two types that are built alike and are not existential.
pub fn paired(terms: &mut Terms, a: Term, b: Term) -> Option<Vec<(Term, Term)>> {
    if is_existential(terms, a) || is_existential(terms, b) || (clash(terms, a, b) && clash(terms, b, a)) {
        None
    } else if Shape::of(terms, a) == Some(Shape::String) {
        (a == b).then(Vec::new)
    } else if Shape::of(terms, a) == Shape::of(terms, b) {
        Some(arguments(terms, a).iter().copied().zip(arguments(terms, b).iter().copied()).collect())
    } else {
        Some(vector_parts(terms, a)?.into_iter().zip(vector_parts(terms, b)?).collect())
    }
}

/// The variables of `term` that no existential in it binds, from left to right.
pub fn free_variables(terms: &Terms, term: Term) -> Variables {
    let (mut found, mut seen, mut waiting) = (Variables::default(), FxHashSet::default(), vec![term]);
    while let Some(term) = waiting.pop() {
        if !terms.contains(term, Role::Quantified) || !seen.insert(term) {
            continue;
        }
        terms.charge(2);
        if terms.role(term) == Role::Quantified {
            found.insert(term);
        } else if let Some([bound, constraint, body]) = terms.split(term, &EXISTS) {
            let bound: Variables = terms.arguments(bound).iter().copied().collect();
            for part in [body, constraint] {
                found.extend(deep(|| free_variables(terms, part)).difference(&bound));
            }
        } else {
            waiting.extend(terms.arguments(term).iter().rev());
        }
    }
    found
}

/// `term` with the keys of `mapping` replaced. These are all variables, or all unknowns.
pub fn substitute(terms: &mut Terms, term: Term, mapping: &Mapping) -> Term {
    let Some(role) = mapping.first().map(|(&key, _)| terms.role(key)) else { return term };
    Substitution { mapping, role, done: FxHashMap::default() }.apply(terms, term)
}

struct Substitution<'m> {
    mapping: &'m Mapping,
    role: Role,
    done: FxHashMap<Term, Term>,
}

impl Substitution<'_> {
    fn apply(&mut self, terms: &mut Terms, term: Term) -> Term {
        if !terms.contains(term, self.role) {
            return term;
        } else if let Some(&known) = self.mapping.get(&term).or_else(|| self.done.get(&term)) {
            return known;
        }
        terms.charge(16);
        let result = deep(|| match terms.arguments(term).to_vec() {
            parts if parts.is_empty() => term,
            parts if terms.is(term, &EXISTS) => self.under_binders(terms, parts[0], [parts[1], parts[2]]),
            parts => {
                let parts: Vec<_> = parts.into_iter().map(|part| self.apply(terms, part)).collect();
                rebuilt(terms, term, &parts)
            }
        });
        self.done.insert(term, result);
        result
    }

    /// A bound variable hides a key of the same name, and gets a prime if a value mentions it.
    fn under_binders(&self, terms: &mut Terms, binders: Term, scope: [Term; 2]) -> Term {
        let (mut bound, mut mapping, mut renamed) =
            (terms.arguments(binders).to_vec(), self.mapping.clone(), Mapping::default());
        mapping.retain(|key, _| !bound.contains(key));
        let incoming: Variables = mapping.values().flat_map(|&value| free_variables(terms, value)).collect();
        for variable in bound.iter_mut().filter(|variable| incoming.contains(&**variable)) {
            let (old, present) = (*variable, scope.map(|part| terms.find(part, Role::Quantified)).concat());
            while incoming.contains(&*variable)
                || present.contains(variable)
                || renamed.values().any(|new| new == variable)
            {
                *variable = terms.text(terms.form(old), &format!("{}′", terms.text_of(*variable)));
            }
            renamed.insert(old, *variable);
        }
        let [constraint, body] = scope.map(|part| {
            let part = substitute(terms, part, &renamed);
            substitute(terms, part, &mapping)
        });
        exists(terms, &bound, constraint, body)
    }
}

pub fn exists(terms: &mut Terms, variables: &[Term], constraint: Term, body: Term) -> Term {
    let variables = terms.make(&VARIABLES, variables);
    terms.make(&EXISTS, &[variables, constraint, body])
}

/// A term with the head of `model`, in its simplest form.
fn rebuilt(terms: &mut Terms, model: Term, arguments: &[Term]) -> Term {
    match Op::of(terms, model) {
        Some(op) => op.build(terms, arguments),
        None if arguments.is_empty() => model,
        None => terms.make(terms.form(model), arguments),
    }
}
