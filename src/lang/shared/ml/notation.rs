//! How PicoML and OCaml write their types, and the judgments that they share.

use crate::derivation::{Form, Role, Style};
pub use crate::lang::shared::notation::*;

// Expressions.
pub static UNIT: Form = Form::code("()");
pub static NIL: Form = Form::code("[]");
pub static FUN: Form = Form::code("fun _ -> _").level(OPEN, &[]);
pub static LET: Form = Form::code("let _ = _ in _").level(OPEN, &[]);
pub static MATCH: Form = Form::code("match _ with _").level(OPEN, &[]);

// Statements.
pub static DEFINE: Form = Form::code("let _ = _");
pub static ALTERNATIVES: Form = Form::list(Style::Code, "", " | ", "").role(Role::Part);
pub static OF: Form = Form::code("_ of _");

// Levels of types.
const ARROW: u8 = 0;
const STAR: u8 = 1;
const SUFFIX: u8 = 2;

// Types as a program writes them. A type applied to arguments is written as `APPLY` and `TUPLE`.
pub static WRITTEN_FUNCTION: Form = Form::code("_ -> _").level(ARROW, &[STAR, ARROW]);
pub static WRITTEN_PRODUCT: Form = Form::list(Style::Code, "", " * ", "").level(STAR, &[SUFFIX]);

// Types as the checker has them.
pub static UNKNOWN: Form = Form::unknown("α");
pub static FUNCTION: Form = Form::math("_ → _").level(ARROW, &[STAR, ARROW]);
pub static PRODUCT: Form = Form::list(Style::Math, "", " * ", "").level(STAR, &[SUFFIX]);
pub static TYPE_1: Form = Form::math("_ _").level(SUFFIX, &[SUFFIX]);
pub static TYPE_N: Form = Form::math("_ _").level(SUFFIX, &[]);
/// `f(a, b)`, which only `--unify` has.
pub static PREFIX_TYPE: Form = Form::math("__");
pub static TYPE_ARGUMENTS: Form = Form::list(Style::Math, "(", ", ", ")").role(Role::Part);

/// What the unknowns in an operator's type are made for.
pub static SIGNATURE_OF: Form = Form::math("signature(_)");

// Judgments and side conditions.
pub static EQUATION: Form = Form::math("_ ~ _").role(Role::Constraint).named("c");
pub static SOLVE: Form = Form::condition("solve", "? = solve(_)");
pub static STATEMENT: Form = Form::judgment("_ ▷ _ → ?");
pub static LOOKUP: Form = Form::condition("instantiate", "? = instantiate(_(_))").routine();
pub static SIGNATURE: Form = Form::condition("signature", "? = instantiate(signature(_))").routine();
pub static GENERALIZE: Form =
    Form::condition("generalize", "? = generalize(_(_), _(_))").in_textbook(&GENERALIZED, &[0, 2, 4]);
pub static SUBSTITUTE: Form = Form::condition("substitute", "? = _(_)");
