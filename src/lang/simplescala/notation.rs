//! How SimpleScala's programs, types, states and judgments are written.

use crate::derivation::{Form, Role, Style};
pub use crate::lang::shared::notation::*;

// Expressions.
pub static UNIT: Form = Form::code("unit");
pub static LAMBDA: Form = Form::code("_ => _").level(OPEN, &[]);
pub static CALL_OF: Form = Form::code("_(_)").level(CALL, &[CALL, OPEN]);
pub static IF: Form = Form::code("if (_) _ else _").level(OPEN, &[]);
pub static BLOCK: Form = Form::code("{ _ _ }");
pub static VAL: Form = Form::code("val _ = _").role(Role::Part);
pub static MATCH: Form = Form::code("_ match { _ }").level(CALL, &[CALL, OPEN]);
pub static CASE: Form = Form::code("case _ => _").role(Role::Part);
/// The `val`s of a block, or the cases of a match.
pub static SEQUENCE: Form = Form::list(Style::Code, "", " ", "").role(Role::Part);

// Declarations, and types as they are written there.
pub static ALGEBRAIC: Form = Form::code("algebraic __ = _");
pub static ALTERNATIVES: Form = Form::list(Style::Code, "", " | ", "").role(Role::Part);
pub static DEF: Form = Form::code("def __(_: _): _ = _").role(Role::Part);
pub static BRACKETS: Form = Form::list(Style::Code, "[", ", ", "]").role(Role::Part);
pub static WRITTEN_NAMED: Form = Form::code("__");
pub static WRITTEN_FUNCTION: Form = Form::code("_ => _").level(0, &[1, 0]);

// Types as the checker has them.
pub static PLACEHOLDER: Form = Form::unknown("._");
/// A placeholder under the name that the user gave it, or that it has in an answer.
pub static NAMED_PLACEHOLDER: Form = Form::text(Style::Unknown).role(Role::Unknown);
pub static FUNCTION: Form = Form::math("_ ⇒ _").level(0, &[1, 0]);
pub static TUPLE_TYPE: Form = Form::list(Style::Math, "(", ", ", ")");
pub static USER_TYPE: Form = Form::math("__");
pub static TYPE_ARGUMENTS: Form = Form::list(Style::Math, "[", ", ", "]").role(Role::Part);

// The threaded state. The chain of states is the store, so they keep their names under `--full`.
pub static INITIAL_STATE: Form = Form::math("ς₀").threaded();
pub static STATE: Form = Form::math("_ ∪ _").threaded().always_named("ς");
pub static NEW: Form = Form::math("new _");
/// What each constructor of a matched type holds.
pub static CONSTRUCTOR_MAP: Form = Form::set().named("m");
/// What a rule hands to `unify`.
pub static EQUATION: Form = Form::math("_ = _").role(Role::Constraint);

// Judgments.
pub static TYPE_OF: Form = Form::typing("_ · _ ⊢ _ : ? · ?").in_textbook(&TYPED, &[1, 2, 3]);
pub static UNIFY: Form = Form::judgment("unify(_, _, _) = ?").in_textbook(&EQUATION, &[1, 2]);
pub static TYPE_OF_SEQ: Form = Form::judgment("typeofSeq(_, _, _) = ? · ?");
pub static TYPE_OF_BLOCK: Form = Form::judgment("typeofBlock(_, _, _, _) = ? · ?");
pub static TYPE_OF_VAL: Form = Form::judgment("_ · _ ⊢ _ ⇒ ? · ?").in_textbook(&EXTENDS, &[1, 2, 3]);
pub static TYPE_OF_CASES: Form = Form::judgment("typeofCases(_, _, _, _, _) = ?");
pub static TYPE_OF_CASE: Form = Form::judgment("_ · _ · _ ⊢ _ : _ · ?").in_textbook(&CASE_TYPED, &[1, 2, 3, 4]);
pub static DECLARATION: Form = Form::judgment("_ ⊢ _ ok");
pub static MAIN: Form = Form::judgment("_ ⊢ _ ▷ ?");

// Helpers that are side conditions.
pub static BINOP_TYPES: Form = Form::condition("binopTypes", "binopTypes(_) = ? · ? · ?");
pub static FRESH_PLACEHOLDER: Form = Form::condition("freshPlaceholder", "? · ? = freshPlaceholder(_)");
pub static FRESHEN_FN: Form =
    Form::condition("freshenFn", "? · ? · ? = freshenFn(_, _)").in_textbook(&SIGNATURE, &[4, 0, 1]);
pub static FRESHEN_CN: Form =
    Form::condition("freshenCn", "? · ? · ? = freshenCn(_, _)").in_textbook(&SIGNATURE, &[4, 1, 0]);
pub static TUPLE_TEMPLATE: Form = Form::condition("tupleTemplate", "? · ? = tupleTemplate(_, _)");
pub static USER_TYPE_TEMPLATE: Form =
    Form::condition("userTypeTemplate", "? · ? · ? = userTypeTemplate(_, _)").in_textbook(&CONSTRUCTORS_OF, &[1, 0]);
pub static MULTI_ADD_ENV: Form = Form::condition("multiAddEnv", "? = multiAddEnv(_, _, _)");
pub static LOOKUP: Form = Form::condition("lookupTypeSingleLevel", "? = lookup(_, _)");
/// A lookup that finds the type it was given.
pub static IDLE_LOOKUP: Form = Form::condition("lookupTypeSingleLevel", "? = lookup(_, _)").routine();
pub static UNIFY_PLACEHOLDER: Form = Form::condition("unifyPlaceholderType", "? = unifyPlaceholderType(_, _, _)");
pub static WELL_FORMED: Form = Form::condition("wellFormed", "? = wellFormed(_, _)").routine();
pub static RESOLVE: Form = Form::condition("resolve", "? = resolve(_, _)");

// The same without the states, for the textbook tree.
static EXTENDS: Form = Form::math("_ ⊢ _ ⇒ ?");
static CASE_TYPED: Form = Form::math("_ · _ ⊢ _ : _");
static SIGNATURE: Form = Form::math("_ : ? ⇒ ?").level(0, &[0, 1, 0]);
static CONSTRUCTORS_OF: Form = Form::math("? = constructors(?)");
