//! How V's programs, types, values and judgments are written.

use crate::derivation::{ATOM, Form, Role, Style};
pub use crate::lang::shared::notation::*;

// Expressions and patterns. Constants, `#l` and `get` are their own values, and tuples and records
// of values are written as those of expressions.
pub static LABEL: Form = Form::text(Style::Code).role(Role::Label);
pub static FIELD: Form = Form::code("_: _").role(Role::Part);
pub static RECORD: Form = Form::list(Style::Code, "{", ", ", "}");
pub static PARTIAL: Form = Form::list(Style::Code, "{", ", ", ", ...}");
pub static ACCESSOR: Form = Form::code("#_").role(Role::Function);
pub static GET: Form = Form::code("get").role(Role::Function);
pub static RAISE: Form = Form::code("raise");
pub static FN: Form = Form::code("fn _ => _").level(OPEN, &[]);
pub static LET: Form = Form::code("let _ = _ in _").level(OPEN, &[]);
pub static MATCH: Form = Form::code("match _ with _").level(OPEN, &[]);
pub static ARMS: Form = Form::list(Style::Code, "", " | ", "").role(Role::Part);
pub static ARM: Form = Form::code("_ -> _").level(ATOM, &[0, 1]).role(Role::Part);
pub static GUARDED_ARM: Form = Form::code("_ when _ -> _").level(ATOM, &[0, 1]).role(Role::Part);

// Types.
pub static UNKNOWN: Form = Form::unknown("X");
pub static FUNCTION: Form = Form::math("_ → _").level(0, &[1, 0]);
pub static TUPLE_TYPE: Form = Form::list(Style::Math, "(", ", ", ")");
pub static FIELD_TYPE: Form = Form::math("_: _").role(Role::Part);
pub static RECORD_TYPE: Form = Form::list(Style::Math, "{", ", ", "}").role(Role::Record);
/// The fields that an unknown requires.
pub static TRAITS: Form = Form::list(Style::Math, "{", ", ", ", ...}").role(Role::Part);

// Typing judgments and their side conditions.
pub static EQUATION: Form = Form::math("_ = _").role(Role::Constraint).named("c");
pub static PROGRAM: Form = Form::judgment("_ ⊢ _ ▷ ?");
pub static PATTERN_TYPING: Form = Form::judgment("match(_, _) = ? | ?").in_textbook(&PATTERN_TYPED, &[0, 1, 2]);
pub static ARM_TYPING: Form = Form::judgment("multiMatch(_, _, _, _) = ?").in_textbook(&ARM_TYPED, &[2, 3, 0, 1]);
pub static UNIFY: Form = Form::condition("unify", "? = unify(_)");
pub static APPLY_SOLUTION: Form = Form::condition("apply", "? = apply(_, _)");
pub static GENERALIZE: Form =
    Form::condition("generalize", "? = generalize(_(_), _(_))").in_textbook(&GENERALIZED, &[0, 2, 4]);
pub static LOOKUP: Form = Form::condition("instantiate", "? = instantiate(_(_))").routine();
pub static SIGNATURE: Form = Form::condition("signature", "? = signature(_)").routine();
pub static HAS_TRAITS: Form = Form::condition("traits", "_ is new and has _").in_textbook(&HAS, &[0, 1]);
pub static JOINED: Form = Form::condition("join", "? = _").routine();
pub static JOIN: Form = Form::list(Style::Math, "", " ∪ ", "").or_empty("∅");

// The same without the constraints, for the textbook tree.
static PATTERN_TYPED: Form = Form::math("match(_, _) = ?");
static ARM_TYPED: Form = Form::math("_ ⊢ _ : _ ⇒ _").level(0, &[0, 0, 1]);
static HAS: Form = Form::math("_ has _");

// Values that only evaluation makes: `[#l v]` and `[get v]`.
pub static WAITING: Form = Form::code("[_ _]").level(ATOM, &[ATOM]).role(Role::Function);

// Evaluation judgments and their side conditions.
pub static EVALUATION: Form = Form::judgment("_ ⊢ _ ⇓ ?");
pub static MATCHING: Form = Form::judgment("match(_, _) = ?, ?");
pub static ARM_MATCHING: Form = Form::judgment("multiMatch(_, _, _) = ?, ?");
pub static FIELD_OF: Form = Form::condition("field", "? = field(_, _)").routine();
pub static UPDATED: Form = Form::condition("update", "? = update(_, _, _)").routine();
pub static COMPUTED: Form = Form::condition("compute", "? = compute(_, _, _)").routine();
