//! How OCaml's programs and judgments are written. Its types are those of [`crate::lang::shared::ml`].

use crate::derivation::{ATOM, Form, Role, Style};
pub use crate::lang::shared::ml::notation::*;

// Levels of expressions. The infix operators lie between `ASSIGN` and `NEGATION`.
const CONDITIONAL: u8 = 1;
pub const ASSIGN: u8 = 2;
pub const OR: u8 = 3;
pub const AND: u8 = 4;
pub const COMPARE: u8 = 5;
pub const APPEND: u8 = 6;
pub const CONS: u8 = 7;
pub const ADD: u8 = 8;
pub const MULTIPLY: u8 = 9;
pub const POWER: u8 = 10;
const NEGATION: u8 = 11;
const SELECTION: u8 = ATOM - 1;

/// `[left, operator, right]` for each level from `ASSIGN` on.
static INFIX: [Form; 9] = [
    Form::code("_ _ _").level(ASSIGN, &[OR, OPEN, ASSIGN]),
    Form::code("_ _ _").level(OR, &[AND, OPEN, OR]),
    Form::code("_ _ _").level(AND, &[COMPARE, OPEN, AND]),
    Form::code("_ _ _").level(COMPARE, &[COMPARE, OPEN, APPEND]),
    Form::code("_ _ _").level(APPEND, &[CONS, OPEN, APPEND]),
    Form::code("_ _ _").level(CONS, &[ADD, OPEN, CONS]),
    Form::code("_ _ _").level(ADD, &[ADD, OPEN, MULTIPLY]),
    Form::code("_ _ _").level(MULTIPLY, &[MULTIPLY, OPEN, POWER]),
    Form::code("_ _ _").level(POWER, &[NEGATION, OPEN, POWER]),
];

pub fn infix(level: u8) -> &'static Form {
    &INFIX[usize::from(level - ASSIGN)]
}

// Constants, as they are written.
pub static INTEGER: Form = Form::text(Style::Literal);
pub static FLOAT: Form = Form::text(Style::Literal);
pub static NEGATIVE_INTEGER: Form = Form::text(Style::Literal).level(NEGATION, &[]);
pub static NEGATIVE_FLOAT: Form = Form::text(Style::Literal).level(NEGATION, &[]);
pub static CHARACTER: Form = Form::text(Style::Literal);
pub static TEXT: Form = Form::text(Style::Literal);
pub static RANGE: Form = Form::code("_ .. _");

// Expressions. Patterns that look like them have the same forms.
pub static IF: Form = Form::code("if _ then _ else _").level(CONDITIONAL, &[OPEN, ASSIGN, CONDITIONAL]);
pub static IF_THEN: Form = Form::code("if _ then _").level(CONDITIONAL, &[OPEN, CONDITIONAL]);
pub static SEQUENCE: Form = Form::code("_; _").level(OPEN, &[CONDITIONAL, OPEN]);
pub static LAMBDA: Form = Form::code("fun _ -> _").level(OPEN, &[ATOM, OPEN]);
pub static CASES: Form = Form::code("function _").level(OPEN, &[]);
pub static TRY: Form = Form::code("try _ with _").level(OPEN, &[]);
pub static LET_PATTERNS: Form = Form::code("let _ in _").level(OPEN, &[]);
pub static LET_REC: Form = Form::code("let rec _ in _").level(OPEN, &[]);
pub static LET_OPEN: Form = Form::code("let open _ in _").level(OPEN, &[]);
pub static NEGATE: Form = Form::code("__").level(NEGATION, &[OPEN, CALL]);
pub static PREFIX: Form = Form::code("__").level(ATOM, &[OPEN, ATOM]);
pub static CALL_OF: Form = Form::code("_ _").level(CALL, &[CALL, SELECTION]);
pub static CONSTRUCT: Form = Form::code("_ _").level(CALL - 1, &[OPEN, SELECTION]);
pub static ASSERT: Form = Form::code("assert _").level(CALL - 1, &[SELECTION]);
pub static COMPONENTS: Form = Form::list(Style::Code, "(", ", ", ")").level(ATOM, &[OR]);
pub static LIST: Form = Form::list(Style::Code, "[", "; ", "]").level(ATOM, &[CONDITIONAL]);
pub static ANNOTATED: Form = Form::code("(_ : _)");
pub static RECORD: Form = Form::code("{_}");
pub static UPDATE: Form = Form::code("{_ with _}").level(ATOM, &[SELECTION, OPEN]);
pub static FIELDS: Form = Form::list(Style::Code, "", "; ", "").role(Role::Part);
pub static FIELD: Form = Form::code("_ = _").level(ATOM, &[CONDITIONAL]).role(Role::Part);
pub static SELECT: Form = Form::code("_._").level(SELECTION, &[SELECTION]);
pub static SET_FIELD: Form = Form::code("_._ <- _").level(ASSIGN, &[SELECTION, OPEN, ASSIGN]);
pub static INDEX: Form = Form::code("_.[_]").level(SELECTION, &[SELECTION, OPEN]);

// Bindings and arms.
pub static BINDING: Form = Form::code("_ = _").role(Role::Part);
pub static GROUP: Form = Form::list(Style::Code, "", " and ", "").role(Role::Part);
pub static ARM: Form = Form::code("_ -> _").role(Role::Part);
pub static GUARDED: Form = Form::code("_ when _ -> _").role(Role::Part);
/// Arms whose body ends in arms of its own, which would take the later ones too.
pub static ENCLOSED_ARM: Form = Form::code("_ -> _").level(ATOM, &[OPEN, ATOM]).role(Role::Part);
pub static ENCLOSED_GUARDED: Form = Form::code("_ when _ -> _").level(ATOM, &[OPEN, OPEN, ATOM]).role(Role::Part);

// Patterns.
pub static ALIAS: Form = Form::code("_ as _").level(OPEN, &[]);
pub static EITHER: Form = Form::code("_ | _").level(CONDITIONAL, &[CONDITIONAL, ASSIGN]);
pub static RAISED: Form = Form::code("exception _").level(CALL - 1, &[CALL - 1]);

// Statements.
pub static DEFINE_PATTERNS: Form = Form::code("let _");
pub static DEFINE_REC: Form = Form::code("let rec _");
pub static DECLARE: Form = Form::code("type _");
pub static EXCEPTION: Form = Form::code("exception _");
pub static OPEN_MODULE: Form = Form::code("open _");
pub static DECLARED_FIELD: Form = Form::code("_ : _").role(Role::Part);
pub static MUTABLE_FIELD: Form = Form::code("mutable _ : _").role(Role::Part);

// Judgments and their side conditions.
pub static PATTERN_TYPING: Form = Form::typing("⊩ _ : ?, ? | ?").in_textbook(&PATTERN_TYPED, &[0, 1, 2]);
pub static ARM_TYPING: Form = Form::judgment("_ ⊢ _ : _ ⇒ _ | ?").in_textbook(&ARM_TYPED, &[0, 1, 2, 3]);
pub static BODY_TYPING: Form = Form::judgment("_ ⊢ _ ⇒ _ | ?").in_textbook(&BODY_TYPED, &[0, 1, 2]);
pub static RECURSION: Form = Form::judgment("_ ⊢ _ : _ | ?").in_textbook(&TYPED, &[0, 1, 2]);
/// As `GENERALIZE`, where the value restriction holds an unknown back.
pub static RESTRICT: Form =
    Form::condition("restrict", "? = generalize(_(_), _(_))").in_textbook(&GENERALIZED, &[0, 2, 4]);
pub static JOIN: Form = Form::condition("join", "? = _").routine();
pub static JOINED: Form = Form::list(Style::Math, "", " ∪ ", "").role(Role::Part);
pub static REORDER: Form = Form::condition("reorder", "? = reorder(_)").routine();
pub static REBUILD: Form = Form::condition("rebuild", "? = rebuild(_, _)").routine();
pub static WRITTEN: Form = Form::condition("annotation", "? = annotation(_)").routine();
pub static HAS_FIELDS: Form = Form::condition("fields", "? has _");
pub static KEEPS: Form = Form::condition("keep", "? = keep(_)").routine();
pub static DECLARED: Form = Form::condition("declare", "signature(_) = ?");

// The judgments without their constraints, for the textbook tree.
static PATTERN_TYPED: Form = Form::math("⊩ _ : ?, ?");
static ARM_TYPED: Form = Form::math("_ ⊢ _ : _ ⇒ _");
static BODY_TYPED: Form = Form::math("_ ⊢ _ ⇒ _");
