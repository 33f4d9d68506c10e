//! How Sail's programs, types and judgments are written. Numeric expressions and constraints are the prover's.

use crate::derivation::{ATOM, Form, Role, Style, Term, Terms};

// Levels of expressions. The operators of precedence 0 to 9 have the levels 1 to 10.
const OPEN: u8 = 0;
const UNARY: u8 = 11;

const fn open(template: &'static str) -> Form {
    Form::code(template).level(OPEN, &[])
}

const fn part(template: &'static str) -> Form {
    Form::code(template).role(Role::Part)
}

const fn parts(separator: &'static str) -> Form {
    Form::list(Style::Code, "", separator, "").role(Role::Part)
}

macro_rules! infix_forms {
    ($($level:literal)*) => {
        [$([
            Form::code("_ _ _").level($level, &[$level, 0, $level + 1]),
            Form::code("_ _ _").level($level, &[$level + 1, 0, $level]),
        ]),*]
    };
}

// What expressions, patterns and written types share.
pub static NAME: Form = Form::text(Style::Code);
pub static KEYWORD: Form = Form::text(Style::Keyword);
pub static LITERAL: Form = Form::text(Style::Literal);
pub static STRING: Form = Form::quoted();
pub static TICKED: Form = Form::text(Style::Code);
pub static COMMAS: Form = parts(", ");
pub static CALL: Form = Form::code("_(_)");
pub static TUPLE: Form = Form::list(Style::Code, "(", ", ", ")");
pub static LIST: Form = Form::list(Style::Code, "[|", ", ", "|]");
pub static VECTOR: Form = Form::list(Style::Code, "[", ", ", "]");
pub static STRUCT: Form = Form::code("struct { _ }");
pub static ANNOTATED: Form = Form::code("_ : _").level(UNARY, &[ATOM - 1, 0]);
pub static PREFIX: Form = Form::code("__").level(UNARY, &[0, UNARY]);
pub static IF: Form = open("if _ then _ else _");
pub static IF_THEN: Form = open("if _ then _");
pub static INDEX: Form = Form::code("_[_]").level(ATOM, &[ATOM, 0]);
pub static SPAN: Form = part("_ .. _");
pub static EQUALS: Form = part("_ = _");
/// `[left, operator, right]`, by precedence, and then grouping to the left or to the right.
pub static INFIX: [[Form; 2]; 10] = infix_forms!(1 2 3 4 5 6 7 8 9 10);

// Expressions.
pub static REF: Form = Form::code("ref _").level(UNARY, &[]);
pub static FIELD: Form = Form::code("_._").level(ATOM, &[ATOM]);
pub static METHOD: Form = Form::code("___(_)").level(ATOM, &[ATOM, 0]);
pub static STRUCT_UPDATE: Form = Form::code("{ _ with _ }");
pub static VECTOR_UPDATE: Form = Form::code("[_ with _]");
pub static BLOCK: Form = Form::code("{ _ }");
pub static SEQUENCE: Form = part("{ _; _ }");
pub static LET: Form = open("let _ = _ in _");
/// The same as a statement of a block, which adds no depth.
pub static LET_STATEMENT: Form = open("let _ = _ in _").role(Role::Part);
pub static ASSIGN: Form = open("_ = _");
pub static VAR: Form = open("var _ = _");
pub static MATCH: Form = open("match _ { _ }");
pub static TRY: Form = open("try _ catch { _ }");
pub static ARM: Form = part("_ => _");
pub static GUARDED_ARM: Form = part("_ if _ => _");
pub static FOREACH: Form = open("foreach (_ from _ _ _ by _) _");
pub static WHILE: Form = open("while _ do _");
pub static REPEAT: Form = open("repeat _ until _");
pub static JUMP: Form = open("_ _");

// Patterns.
pub static AS: Form = open("_ as _");
pub static CONCATENATION: Form = Form::list(Style::Code, "", " @ ", "").level(6, &[7]);
pub static APPENDED: Form = Form::list(Style::Code, "", " ^ ", "").level(6, &[7]);
pub static GUARDED: Form = part("_ if _");

// Written types.
pub static BRACED: Form = Form::list(Style::Code, "{", ", ", "}");
pub static WRITTEN_EXISTS: Form = Form::code("{_, _. _}");
pub static BINDERS: Form = parts(" ");
pub static KINDED: Form = Form::code("(_ : _)");
pub static CONSTANT: Form = Form::code("(constant _ : _)");
/// A tuple in parentheses of its own is one parameter.
pub static PARENTHESISED: Form = Form::code("(_)");
pub static WRITTEN_ARROW: Form = open("_ -> _");
/// The type of a mapping, and a clause of one.
pub static BOTH_WAYS: Form = open("_ <-> _");

// Definitions.
pub static DECLARATION: Form = Form::code("_ _");
/// The name of a definition that has several parts, all of which `--name` selects.
pub static PART_NAME: Form = Form::text(Style::Code).role(Role::Part);
pub static GLOBAL: Form = Form::code("let _ = _");

// Types as the checker has them.
pub static NAMED: Form = Form::text(Style::Type);
pub static APPLIED: Form = Form::math("_(_)");
pub static TYPE_VARIABLE: Form = Form::text(Style::Quantified).role(Role::Quantified);
/// A quantifier that a call has yet to resolve.
pub static UNKNOWN: Form = Form::text(Style::Unknown).role(Role::Unknown);
pub static INT: Form = Form::math("int");
pub static NAT: Form = Form::math("nat");
pub static BOOL: Form = Form::math("bool");
pub static INT_OF: Form = Form::math("int(_)");
pub static BOOL_OF: Form = Form::math("bool(_)");
pub static RANGE: Form = Form::math("range(_, _)");
pub static ONE_OF: Form = Form::list(Style::Math, "{", ", ", "}");
pub static BITS: Form = Form::math("bits(_)");
pub static VECTOR_OF: Form = Form::math("vector(_, _)");
pub static LIST_OF: Form = Form::math("list(_)");
pub static REGISTER_OF: Form = Form::math("register(_)");
pub static IMPLICIT: Form = Form::math("implicit(_)");
pub static PRODUCT: Form = Form::list(Style::Math, "(", ", ", ")");
/// `[variables, constraint, type]`.
pub static EXISTS: Form = Form::math("{_, _. _}");
pub static VARIABLES: Form = Form::list(Style::Math, "", " ", "").role(Role::Part);
pub static ARROW: Form = Form::math("_ → _");
pub static DOUBLE_ARROW: Form = Form::math("_ ↔ _");
pub static FORALL: Form = Form::math("forall _. _");
pub static CONSTRAINED: Form = Form::math("_, _").role(Role::Part);
/// A function's type, which a derivation shows once, in its legend.
pub static SIGNATURE: Form = Form::math("_").named("σ");

// Contexts.
pub static EMPTY: Form = Form::set().role(Role::Context);
pub static CONTEXT: Form = Form::math("_, _").role(Role::Context).named("Γ");
pub static HAS_TYPE: Form = Form::math("_ : _").role(Role::Binding);
pub static MUTABLE: Form = Form::math("_ : var _").role(Role::Binding);
pub static FACT: Form = Form::math("_");

// Judgments. One rule often serves both directions, so the arrow is an argument.
pub static CHECKS: Form = Form::math("⇐");
pub static INFERS: Form = Form::math("⇒");
pub static EXPRESSION: [Form; 2] = [Form::judgment("_ ⊢ _ _ _").types(1, 3), Form::judgment("_ ⊢ _ _ ?").types(1, 3)];
/// For a name or a literal whose type the next step shows anyway, and for code that cannot run.
pub static OBVIOUS: [Form; 2] =
    [Form::judgment("_ ⊢ _ _ _").types(1, 3).routine(), Form::judgment("_ ⊢ _ _ ?").types(1, 3).routine()];
pub static CASE: [Form; 2] = [Form::judgment("_; _ ⊢ _ _ _"), Form::judgment("_; _ ⊢ _ _ ?")];
pub static MAPS: Form = Form::judgment("_; _; _ ⊢ _");
pub static PATTERN: [Form; 2] = [Form::judgment("_ ⊩ _ _ _ ⊣ ?"), Form::judgment("_ ⊩ _ _ ? ⊣ ?")];
pub static ASSIGNMENT: Form = Form::judgment("_ ⊩ _ ⊣ ?");
pub static PLACE: Form = Form::judgment("_ ⊩ _ : ?");
pub static DEFINITION: Form = Form::judgment("_ ⊢ _ ⊣ ?");
pub static ARGUMENT: Form = Form::judgment("_ ⊢ _ : _ ▷ ?");
pub static SUBTYPE: Form = Form::judgment("_ ⊢ _ ⊆ _");
pub static PLAIN_SUBTYPE: Form = Form::judgment("_ ⊢ _ ⊆ _").routine();
pub static JOINED: Form = Form::judgment("join(_) = ?");
pub static PLAINLY_JOINED: Form = Form::judgment("join(_) = ?").routine();
pub static WELL_FORMED: Form = Form::judgment("_ ⊢ _ ≡ ?").routine();
pub static ENTAILS: Form = Form::judgment("_ ⊨ _").entailment();
pub static PLAINLY_ENTAILS: Form = Form::judgment("_ ⊨ _").routine();
pub static DOES_NOT_ENTAIL: Form = Form::judgment("_ ⊭ _");

// Side conditions, and what they are made of.
pub static WORDS: Form = Form::text(Style::Prose);
pub static RESOLVED: Form = Form::math("_ := _");
pub static LOOKUP: Form = Form::condition("lookup", "? = lookup(_, _)").routine();
pub static FIELD_TYPE: Form = Form::condition("field", "? = field(_, _)").routine();
pub static FLOW_THEN: Form = Form::condition("FlowThen", "? = FlowThen(_, _)").routine();
pub static FLOW_ELSE: Form = Form::condition("FlowElse", "? = FlowElse(_, _)").routine();
pub static OPENED: Form = Form::condition("open", "_ ◁ _ = (?, ?)");
pub static OPENED_QUIETLY: Form = Form::condition("open", "_ ◁ _ = (?, ?)").routine();
pub static DECLARED: Form = Form::condition("signature", "_ : ?");
pub static NOTHING: Form = Form::math("∅");
pub static COMPARED: Form = Form::math("_ ≈ _").role(Role::Part);
pub static UNIFIED: Form = Form::condition("Unify", "_ ▷ ?");
pub static UNIFIED_IN_VAIN: Form = Form::condition("Unify", "_ ▷ ?").routine();
pub static SOLVED: Form = Form::condition("equation", "_ ▷ ?");
pub static WITNESS: Form = Form::condition("witness", "choose ?");
pub static SIMPLIFIED: Form = Form::condition("SimplifyExist", "SimplifyExist(_) = ?");
pub static SIMPLE_ALREADY: Form = Form::condition("SimplifyExist", "SimplifyExist(_) = ?").routine();
pub static REJECTED: Form = Form::condition("rejected", "_: _");
pub static ASSUMED: Form = Form::condition("known", "_ (_)").entailment();
pub static MEANING: Form = Form::condition("properties", "properties of _");
pub static REWRITTEN: Form = Form::condition("rewrite", "= _ (_)");
pub static COUNTEREXAMPLE: Form = Form::condition("counterexample", "fails for _");
pub static VALUE: Form = Form::math("_ = _");

/// The left operand, the operator and the right operand.
pub fn infix_parts(terms: &Terms, term: Term) -> Option<[Term; 3]> {
    INFIX.iter().flatten().find_map(|form| terms.split(term, form))
}

/// The `'n` of `'n` and of `('n : Int)`.
pub fn bound_name(terms: &Terms, binder: Term) -> Term {
    terms.arguments(binder).first().copied().unwrap_or(binder)
}
