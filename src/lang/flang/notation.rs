//! How Flang's programs, types, environments and judgments are written.

use crate::derivation::{ATOM, Form, Role, Style};
pub use crate::lang::shared::notation::*;

// Each kind of identifier has its own form, so that one environment can keep the four apart.
// Variables are `NAME`s.
pub static TYPE_ID: Form = Form::text(Style::Code);
pub static TYPE_VARIABLE_ID: Form = Form::text(Style::Code);
pub static CONSTRUCTOR_ID: Form = Form::text(Style::Code);
/// The key under which an environment notes that a type variable of this name is in scope.
pub static IN_SCOPE: Form = Form::text(Style::Code);

// Programs, definitions and scopes.
pub static THEN: Form = Form::code("_; _").role(Role::Part);
pub static TYPE: Form = Form::code("type __ = _");
pub static DATA: Form = Form::code("data __ with _");
pub static CON: Form = Form::code("con _");
pub static CON_OF: Form = Form::code("con _ of _");
pub static FUN: Form = Form::code("fun _ _ = _").role(Role::Part);
pub static LET: Form = Form::code("let _ = _").role(Role::Part);
pub static LET_TYPED: Form = Form::code("let _ : _ = _").role(Role::Part);
pub static VALUE_PARAMETER: Form = Form::code("(_ : _) _");
pub static RESULT: Form = Form::code("-> _");
pub static BRACKETS: Form = Form::list(Style::Code, "[", ", ", "]").or_empty("").role(Role::Part);
pub static SEQUENCE: Form = Form::list(Style::Code, "", " ", "").role(Role::Part);

// Expressions and patterns.
pub static IF: Form = Form::code("if _ then _ else _").level(OPEN, &[]);
pub static BRACES: Form = Form::code("{ _ }");
pub static CASE: Form = Form::code("case _ of __ end");
/// The rules after the first, which must agree with it.
pub static LATER_RULES: Form = Form::list(Style::Code, " ", " ", "").or_empty("").role(Role::Part);
pub static RULE: Form = Form::code("{ _ => _ }").role(Role::Part);
pub static CONS_PATTERN: Form = Form::code("_ :: _");

// Types as they are written. Type parameters before a signature are written as `WRITTEN_FORALL` too.
pub static WRITTEN_FORALL: Form = Form::code("_ _").level(0, &[]);
pub static WRITTEN_FUNCTION: Form = Form::code("_ -> _").level(0, &[1, 0]);
pub static WRITTEN_PRODUCT: Form = Form::list(Style::Code, "", " * ", "").level(1, &[ATOM]);
pub static WRITTEN_NAMED: Form = Form::code("__");

// Types as the checker has them.
pub static VARIABLE: Form = Form::text(Style::Quantified).role(Role::Quantified);
pub static FORALL: Form = Form::math("_ _").level(0, &[]);
pub static FUNCTION: Form = Form::math("_ → _").level(0, &[1, 0]);
pub static PRODUCT: Form = Form::list(Style::Math, "", " * ", "").level(1, &[ATOM]);
pub static NAMED: Form = Form::math("__");
pub static TYPES: Form = Form::list(Style::Math, "[", ", ", "]").or_empty("").role(Role::Part);

// Environments, and what they have for the name of a type: the type over its parameters, or an alias.
pub static BASIS: Form = Form::math("E₀").role(Role::Context);
pub static EXTENDED: Form = Form::math("_ ± _").role(Role::Context).named("E");
pub static ALIAS: Form = Form::math("Λ_: _");
pub static DISJOINT: Form = Form::list(Style::Math, "", " ⊎ ", "");

// The eleven judgments.
pub static PROGRAM: Form = Form::judgment("_ ⊢ _ ▸ Ok");
pub static DEFINITION: Form = Form::judgment("_ ⊢ _ ▸ ?");
pub static WELL_FORMED: Form = Form::judgment("_ ⊢ _ ▸ ?");
pub static CONSTRUCTOR: Form = Form::judgment("_, _ ⊢ _ ▸ ?");
pub static BINDING: Form = Form::judgment("_ ⊢ _ ▸ ?");
pub static SIGNATURE: Form = Form::judgment("_ ⊢ _ ▸ ?, ?, ?");
pub static EXPRESSION: Form = Form::typing("_ ⊢ _ ▸ ?");
pub static MATCH_RULE: Form = Form::judgment("_, _ ⊢ _ ▸ ?");
pub static PATTERN: Form = Form::judgment("_, _ ⊢ _ ▸ ?");
pub static SIMPLE_PATTERN: Form = Form::judgment("_ ⊢ _ ▸ ?");
pub static SCOPE: Form = Form::judgment("_ ⊢ _ ▸ ?");

// Side conditions.
pub static EQUAL: Form = Form::condition("equal", "_ ≡ _");
pub static SUBSTITUTE: Form = Form::condition("substitute", "? = _[_/_]").level(ATOM, &[0, ATOM, 0]);
pub static EXPAND: Form = Form::condition("expand", "? = expand(_, _)");
pub static INSTANCE: Form = Form::condition("instance", "? = instance(_, _)");
pub static ABSTRACT: Form = Form::condition("abstract", "? = abstract(_, _)").routine();
pub static JOINED: Form = Form::condition("join", "? = _").routine();
pub static TYPE_OF: Form = Form::condition("TypeOf", "? = TypeOf(_)").routine();
pub static COVERS: Form = Form::condition("covers", "_ covers _");
/// The patterns of a case, or the variables of a substitution.
pub static COMMAS: Form = Form::list(Style::Math, "", ", ", "").role(Role::Part);
