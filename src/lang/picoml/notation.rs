//! How PicoML's programs, types, values and judgments are written.

use crate::derivation::{ATOM, Form, Role, Style};
pub use crate::lang::shared::notation::*;

// Levels of expressions. The infix operators lie between `OPEN` and `CALL`.
pub const OR: u8 = 1;
pub const AND: u8 = 2;
pub const COMPARE: u8 = 3;
pub const CONS: u8 = 4;
pub const ADD: u8 = 5;
pub const MULTIPLY: u8 = 6;

// Expressions. Constants are their own values.
pub static OPERATOR_WORD: Form = Form::text(Style::Keyword);
pub static UNIT: Form = Form::code("()");
pub static NIL: Form = Form::code("[]");
pub static IF: Form = Form::code("if _ then _ else _").level(OPEN, &[]);
pub static FUN: Form = Form::code("fun _ -> _").level(OPEN, &[]);
pub static LET: Form = Form::code("let _ = _ in _").level(OPEN, &[]);
pub static LET_REC: Form = Form::code("let rec _ _ = _ in _").level(OPEN, &[]);
pub static MATCH: Form = Form::code("match _ with _").level(OPEN, &[]);
pub static PREFIX: Form = Form::code("_ _").level(CALL, &[ATOM]);
/// `[left, comma, right]`: to the rules, a pair is an operator like any other.
pub static PAIR: Form = Form::code("__ _").enclosed();

// Arms and patterns.
pub static LAST_ARM: Form = Form::code("_ -> _").role(Role::Part);
pub static ARM: Form = Form::code("_ -> _ | _").role(Role::Part);
/// An arm whose body ends in a `match`, which would take the later arms for its own.
pub static ENCLOSED_ARM: Form = Form::code("_ -> _ | _").level(ATOM, &[0, ATOM, 0]).role(Role::Part);
pub static CONS_PATTERN: Form = Form::code("_ :: _");

// Statements.
pub static DEFINE: Form = Form::code("let _ = _");
pub static DEFINE_REC: Form = Form::code("let rec _ _ = _");
pub static DECLARE: Form = Form::code("type _ = _");
pub static ALTERNATIVES: Form = Form::list(Style::Code, "", " | ", "").role(Role::Part);
pub static OF: Form = Form::code("_ of _");

// Levels of types.
const ARROW: u8 = 0;
const STAR: u8 = 1;
const SUFFIX: u8 = 2;

// Types as a declaration writes them. A type applied to arguments is written as `APPLY` and `TUPLE`.
pub static WRITTEN_FUNCTION: Form = Form::code("_ -> _").level(ARROW, &[STAR, ARROW]);
pub static WRITTEN_PRODUCT: Form = Form::list(Style::Code, "", " * ", "").level(STAR, &[SUFFIX]);

// Types as the checker has them.
pub static UNKNOWN: Form = Form::unknown("α");
pub static FUNCTION: Form = Form::math("_ → _").level(ARROW, &[STAR, ARROW]);
pub static PRODUCT: Form = Form::list(Style::Math, "", " * ", "").level(STAR, &[SUFFIX]);
pub static TYPE_1: Form = Form::math("_ _").level(SUFFIX, &[SUFFIX]);
pub static TYPE_N: Form = Form::math("_ _").level(SUFFIX, &[]);
pub static TYPE_ARGUMENTS: Form = Form::list(Style::Math, "(", ", ", ")").role(Role::Part);

/// What the unknowns in an operator's type are made for.
pub static SIGNATURE_OF: Form = Form::math("signature(_)");

// Typing judgments and their side conditions.
pub static EQUATION: Form = Form::math("_ ~ _").role(Role::Constraint).named("c");
pub static SOLVE: Form = Form::condition("solve", "? = solve(_)");
pub static PATTERN_TYPING: Form = Form::typing("_ ⊩ _ : ?, ?");
pub static STATEMENT: Form = Form::judgment("_ ▷ _ → ?");
pub static LOOKUP: Form = Form::condition("instantiate", "? = instantiate(_(_))").routine();
pub static SIGNATURE: Form = Form::condition("signature", "? = instantiate(signature(_))").routine();
pub static GENERALIZE: Form = Form::condition("generalize", "? = generalize(_(_), _(_))");
pub static QUANTIFY: Form = Form::condition("quantify", "? = quantify(_(_))");
pub static SUBSTITUTE: Form = Form::condition("substitute", "? = _(_)");
pub static CONSTRUCTOR: Form = Form::condition("constructor", "? : ? = constructor(_, _)").routine();

// Values. A constructor with its argument is written as `APPLY`, and any tuple as `TUPLE`.
static LIST: Form = Form::list(Style::Code, "[", "; ", "]");
pub static CELL: Form = Form::code("_ :: _").chain(&LIST);
/// A constructor that still waits for its argument.
pub static WAITING: Form = Form::math("⟨_⟩").role(Role::Function);

// Evaluation judgments and their side conditions.
pub static EVALUATION: Form = Form::judgment("⟨_, _⟩ ⇓ ?");
pub static SELECTION: Form = Form::judgment("⟨_, _, _⟩ ⇓ ?");
pub static EXECUTION: Form = Form::judgment("⟨_;;, _⟩ ⇓ (?, ?)");
pub static UNARY: Form = Form::condition("unary", "? = apply(_, _)").routine();
pub static BINARY: Form = Form::condition("binary", "? = apply(_, _, _)").routine();
pub static MATCHES: Form = Form::condition("match", "match(_, _) = ?");
pub static DIFFERS: Form = Form::condition("mismatch", "match(_, _) fails");
pub static CYCLIC: Form = Form::condition("closure", "? = ⟨_, _, _⟩");
