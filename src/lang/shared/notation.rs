//! Forms that look the same in several languages.

use crate::derivation::{ATOM, Form, Role, Style, Term, Terms};

/// The level of what reaches as far to the right as it can. Infix operators have the levels up to `CALL`.
pub const OPEN: u8 = 0;
pub const CALL: u8 = 20;

pub static NAME: Form = Form::text(Style::Code);
pub static OPERATOR: Form = Form::text(Style::Code);
pub static STRING: Form = Form::quoted();
pub static TRUE: Form = Form::code("true");
pub static FALSE: Form = Form::code("false");
pub static APPLY: Form = Form::code("_ _").level(CALL, &[CALL, ATOM]);
pub static TUPLE: Form = Form::list(Style::Code, "(", ", ", ")");
/// Any function, in the answer of `run`.
static OPAQUE: Form = Form::text(Style::Code);

/// `[left, operator, right]` for each level, grouping to the left and to the right.
static INFIX: [Form; 6] = [
    Form::code("_ _ _").level(1, &[1, 0, 2]),
    Form::code("_ _ _").level(2, &[2, 0, 3]),
    Form::code("_ _ _").level(3, &[3, 0, 4]),
    Form::code("_ _ _").level(4, &[4, 0, 5]),
    Form::code("_ _ _").level(5, &[5, 0, 6]),
    Form::code("_ _ _").level(6, &[6, 0, 7]),
];
static INFIX_RIGHT: [Form; 6] = [
    Form::code("_ _ _").level(1, &[2, 0, 1]),
    Form::code("_ _ _").level(2, &[3, 0, 2]),
    Form::code("_ _ _").level(3, &[4, 0, 3]),
    Form::code("_ _ _").level(4, &[5, 0, 4]),
    Form::code("_ _ _").level(5, &[6, 0, 5]),
    Form::code("_ _ _").level(6, &[7, 0, 6]),
];

pub static TYPE_NAME: Form = Form::text(Style::Type).role(Role::Label);
/// A type that is just its name.
pub static BASE_TYPE: Form = Form::math("_");

pub static EMPTY: Form = Form::set().role(Role::Context);
pub static CONTEXT: Form = Form::math("_ ∪ _").role(Role::Context).named("Γ");
pub static ENVIRONMENT: Form = Form::math("_ ∪ _").role(Role::Context).named("ρ");
pub static BINDINGS: Form = Form::set();
pub static HAS_TYPE: Form = Form::math("_ : _").role(Role::Binding);
pub static CLOSURE: Form = Form::math("⟨_, _, _⟩").role(Role::Function).always_named("F");
pub static CONSTRAINTS: Form = Form::set().role(Role::Constraints);
pub static UNION: Form = Form::list(Style::Math, "", " ∪ ", "").role(Role::Constraints);
/// What a context or an environment has for a name.
pub static VALUE_OF: Form = Form::condition("lookup", "? = _(_)").routine();
pub static TYPING: Form = Form::typing("_ ⊢ _ : ? | ?").in_textbook(&TYPED, &[0, 1, 2]);
/// The textbook's typing judgment, and its `generalize`, which has no substitution.
pub static TYPED: Form = Form::math("_ ⊢ _ : ?");
pub static GENERALIZED: Form = Form::math("? = generalize(_, _)");

pub fn infix_form(operator: &str, level: u8) -> &'static Form {
    &(if operator == "::" { &INFIX_RIGHT } else { &INFIX })[usize::from(level - 1)]
}

/// `{name : type, …}`, or the like with another `binding` form.
pub fn bindings(terms: &mut Terms, binding: &'static Form, pairs: &[(Term, Term)]) -> Term {
    let bindings: smallvec::SmallVec<[Term; 4]> =
        pairs.iter().map(|&(name, value)| terms.make(binding, &[name, value])).collect();
    terms.make(&BINDINGS, &bindings)
}

pub fn base_type(terms: &mut Terms, name: &str) -> Term {
    let label = terms.text(&TYPE_NAME, name);
    terms.make(&BASE_TYPE, &[label])
}

pub fn boolean(terms: &mut Terms, value: bool) -> Term {
    terms.make(if value { &TRUE } else { &FALSE }, &[])
}

/// `value` with `<fun>` for each function in it.
pub fn opaque(terms: &mut Terms, value: Term) -> Term {
    terms.replace(value, Role::Function, |terms, _| terms.text(&OPAQUE, "<fun>"))
}
