//! How PicoML's programs, types, values and judgments are written.

use crate::derivation::{ATOM, Form, Role, Style};
pub use crate::lang::shared::ml::notation::*;

// Levels of expressions. The infix operators lie between `OPEN` and `CALL`.
pub const OR: u8 = 1;
pub const AND: u8 = 2;
pub const COMPARE: u8 = 3;
pub const CONS: u8 = 4;
pub const ADD: u8 = 5;
pub const MULTIPLY: u8 = 6;

// Expressions. Constants are their own values.
pub static OPERATOR_WORD: Form = Form::text(Style::Keyword);
pub static IF: Form = Form::code("if _ then _ else _").level(OPEN, &[]);
pub static LET_REC: Form = Form::code("let rec _ _ = _ in _").level(OPEN, &[]);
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
pub static DEFINE_REC: Form = Form::code("let rec _ _ = _");
pub static DECLARE: Form = Form::code("type _ = _");

// Typing judgments and their side conditions.
pub static PATTERN_TYPING: Form = Form::typing("_ ⊩ _ : ?, ?");
pub static QUANTIFY: Form = Form::condition("quantify", "? = quantify(_(_))");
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
