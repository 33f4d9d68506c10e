//! The syntax tree. Each phrase carries the term that shows it. A written type is just that term.

use super::library::File;
use crate::derivation::Term;
use crate::lang::shared::GuardedArm;
pub use crate::lang::shared::{Name, Phrase};
use crate::source::Span;

/// A type, a numeric expression or a constraint as the program spells it. Only its kind tells which.
pub type Written = Phrase<()>;
pub type Expr<'a> = Phrase<ExprKind<'a>>;
pub type Pattern<'a> = Phrase<PatternKind<'a>>;
pub type Arm<'a> = Phrase<ArmKind<'a>>;
pub type MappingClause<'a> = Phrase<MappingClauseKind<'a>>;
/// One side of `<->`: a pattern, and perhaps a guard.
pub type Side<'a> = Phrase<(&'a Pattern<'a>, Option<&'a Expr<'a>>)>;
pub type Definition<'a> = Phrase<DefinitionKind<'a>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Literal {
    Unit,
    Number,
    Bool(bool),
    Real,
    Bit,
    /// A bit vector of this length.
    Bits(usize),
    String,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Literal(Literal),
    Undefined,
    Name,
    Ref(Name),
    Annotated(&'a Expr<'a>, Written),
    /// `sizeof(N)`, or a type variable used as a value.
    SizeOf(Written),
    Constraint(Written),
    /// `_prove(constraint(C))` if true, and otherwise `_not_prove(constraint(C))`.
    Prove(bool, Written),
    /// `_check(e)` if true, and otherwise `_not_check(e)`.
    Check(bool, &'a Expr<'a>),
    /// `_assume(constraint(C))`.
    Assume(Written),
    Call(Call<'a>),
    Tuple(&'a [&'a Expr<'a>]),
    List(&'a [&'a Expr<'a>]),
    Cons(&'a Expr<'a>, &'a Expr<'a>),
    Vector(&'a [&'a Expr<'a>]),
    /// The name of the struct, if it is given, and the fields.
    Struct(Option<Name>, &'a [(Name, &'a Expr<'a>)]),
    Update(&'a Expr<'a>, &'a [(Name, &'a Expr<'a>)]),
    Field(&'a Expr<'a>, Name),
    /// The first statement, and the others as one expression.
    Block(&'a Expr<'a>, Option<&'a Expr<'a>>),
    Let(&'a Pattern<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Assign(Assignment<'a>),
    Assert(&'a Expr<'a>, Option<&'a Expr<'a>>),
    If(&'a Expr<'a>, &'a Expr<'a>, Option<&'a Expr<'a>>),
    Match(&'a Expr<'a>, &'a [Arm<'a>]),
    Try(&'a Expr<'a>, &'a [Arm<'a>]),
    Foreach(&'a Foreach<'a>),
    While(&'a Expr<'a>, &'a Expr<'a>),
    Repeat(&'a Expr<'a>, &'a Expr<'a>),
    Return(&'a Expr<'a>),
    Throw(&'a Expr<'a>),
    Exit(&'a Expr<'a>),
}

/// Operators, indexing and slicing are calls too. `f()` has the one argument `()`.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub function: Name,
    pub arguments: &'a [&'a Expr<'a>],
    pub spelling: Spelling,
}

/// How a call is written, which matters on the left of an assignment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Named,
    Operator,
    Index,
    Slice,
    /// `[v with i = e]`.
    Update,
    Concatenation,
    Dereference,
}

#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    pub target: &'a Expr<'a>,
    pub value: &'a Expr<'a>,
    pub declares: Declares,
}

/// Whether an assignment introduces its variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declares {
    /// It starts with `var`.
    Must,
    /// It is a statement of a block.
    May,
    Never,
}

pub struct Foreach<'a> {
    pub counter: Name,
    pub from: &'a Expr<'a>,
    pub to: &'a Expr<'a>,
    pub step: &'a Expr<'a>,
    pub order: Order,
    pub body: &'a Expr<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Increasing,
    Decreasing,
}

/// An arm of a `match`, or a clause of a function.
pub type ArmKind<'a> = GuardedArm<'a, PatternKind<'a>, ExprKind<'a>>;

#[derive(Clone, Copy)]
pub enum PatternKind<'a> {
    Wildcard,
    Literal(Literal),
    /// A variable, or a member of an enumeration.
    Name,
    As(&'a Pattern<'a>, Name),
    /// `p as int('n)`. The pattern `'n` is `n as 'n`.
    AsType(&'a Pattern<'a>, Written),
    Typed(&'a Pattern<'a>, Written),
    Tuple(&'a [&'a Pattern<'a>]),
    /// Of a constructor, or of a mapping.
    Constructor(Name, &'a Pattern<'a>),
    List(&'a [&'a Pattern<'a>]),
    Cons(&'a Pattern<'a>, &'a Pattern<'a>),
    Vector(&'a [&'a Pattern<'a>]),
    Concatenation(&'a [&'a Pattern<'a>]),
    /// `p ^ q`, of strings.
    Append(&'a [&'a Pattern<'a>]),
    /// `x[7 .. 4]`: some bits of a variable, whose other bits are elsewhere in the pattern.
    Subrange(Name, u32, u32),
    /// The name of the struct if it is given, the fields, and whether a `_` stands for the others.
    Struct(Option<Name>, &'a [(Name, &'a Pattern<'a>)], bool),
    Not(&'a Pattern<'a>),
}

impl<'a> Pattern<'a> {
    pub fn parts(&self) -> Vec<&'a Pattern<'a>> {
        use PatternKind::*;
        match self.kind {
            Wildcard | Literal(_) | Name | Subrange(..) => vec![],
            As(part, _) | AsType(part, _) | Typed(part, _) | Constructor(_, part) | Not(part) => vec![part],
            Tuple(parts) | List(parts) | Vector(parts) | Concatenation(parts) | Append(parts) => parts.to_vec(),
            Cons(head, tail) => vec![head, tail],
            Struct(_, fields, _) => fields.iter().map(|field| field.1).collect(),
        }
    }
}

/// The variables after `forall`, or the parameters of a type, with their constraint.
#[derive(Clone, Copy, Default)]
pub struct Quantifiers<'a> {
    pub binders: &'a [Written],
    pub constraint: Option<Written>,
}

impl Quantifiers<'_> {
    /// The place to show for the facts that they bring.
    pub fn span(&self) -> Span {
        self.constraint.or(self.binders.first().copied()).map_or_else(Span::default, |written| written.span)
    }
}

#[derive(Clone, Copy)]
pub enum DefinitionKind<'a> {
    DefaultOrder(Order),
    Include(&'static File),
    Val(Name, Quantifiers<'a>, Written),
    Function(Function<'a>),
    Mapping(MappingDefinition<'a>),
    /// A termination measure, which takes the arguments of its function.
    Measure(Name, &'a Arm<'a>),
    Overload(Name, &'a [Name]),
    /// The parameters, the kind if it is given, and the body.
    Synonym(Name, Quantifiers<'a>, Option<Name>, Written),
    /// The members, and the names of the functions from and to their numbers.
    Enum(Name, &'a [Name], Option<[Term; 2]>),
    Union(Name, Quantifiers<'a>, &'a [(Name, Written)]),
    Struct(Name, Quantifiers<'a>, &'a [(Name, Written)]),
    /// `type xlen : Int`, with its kind.
    Abstract(Name, Name),
    Constraint(Written),
    Bitfield(Name, Written, &'a [BitField<'a>]),
    Scattered(Name, Scattered<'a>),
    UnionClause(UnionClause<'a>),
    EnumClause(Name, Name),
    End(Name),
    /// Functions that the library defines.
    Bodies(&'a [Name]),
    /// What whytype does not explain, with the sentence that says so.
    Skipped(&'a str),
    /// It follows the definition of the type that it is about.
    UndefinedGen(Name, Undefined),
    Register(Name, Written, Option<&'a Expr<'a>>),
    Let(&'a Pattern<'a>, &'a Expr<'a>),
}

#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub name: Name,
    pub quantifiers: Quantifiers<'a>,
    pub result: Option<Written>,
    /// There is at least one.
    pub clauses: &'a [Arm<'a>],
    /// Whether this is one `function clause` of several.
    pub is_scattered: bool,
}

#[derive(Clone, Copy)]
pub struct MappingDefinition<'a> {
    pub name: Name,
    pub quantifiers: Quantifiers<'a>,
    pub ty: Option<Written>,
    pub clauses: &'a [MappingClause<'a>],
    /// Whether this is one `mapping clause` of several.
    pub is_scattered: bool,
}

#[derive(Clone, Copy)]
pub enum MappingClauseKind<'a> {
    Forwards(Arm<'a>),
    Backwards(Arm<'a>),
    Both([Side<'a>; 2]),
}

/// A name, and the first and the last index of each piece.
pub type BitField<'a> = (Name, &'a [[Written; 2]]);

#[derive(Clone, Copy)]
pub enum Scattered<'a> {
    Union(Quantifiers<'a>),
    Enum,
    /// A function or a mapping.
    Value,
}

#[derive(Clone, Copy)]
pub struct UnionClause<'a> {
    pub union: Name,
    /// Those of the opening.
    pub parameters: Quantifiers<'a>,
    pub constructor: Name,
    pub payload: Written,
    /// The fields, if the constructor lists them. The payload is then a struct that was made for it.
    pub fields: &'a [(Name, Written)],
}

/// What `$option` has asked for.
#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Only `var` declares a mutable variable.
    pub strict_var: bool,
    pub abstract_types: bool,
    pub string_literal_type: bool,
}

/// What the attribute `undefined_gen` says of a type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Undefined {
    Allowed,
    Forbidden,
}

pub enum Program<'a> {
    Definitions(Vec<Definition<'a>>),
    /// One expression alone, as an exercise would give it.
    Expression(&'a Expr<'a>),
}

pub enum Assumption<'a> {
    /// `x : T`, or `f : forall …. T -> R`.
    Typed(Name, Quantifiers<'a>, Written),
    Constraint(Written),
}
