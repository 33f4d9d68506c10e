//! PicoML programs without their sugar: one parameter to a function, and lists as `::` and `[]`.

use super::operators::{Binop, Monop};
use crate::derivation::Term;
pub use crate::lang::shared::ml::TypeExpr;
pub use crate::lang::shared::{Name, Phrase};

pub type Expr<'a> = Phrase<ExprKind<'a>>;
pub type Arms<'a> = Phrase<Arm<'a>>;
pub type Pattern<'a> = Phrase<PatternKind<'a>>;
pub type Statement<'a> = Phrase<StatementKind<'a>>;

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Constant,
    /// A variable or a constructor.
    Variable,
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Monop(Phrase<Monop>, &'a Expr<'a>),
    Binop(&'a Expr<'a>, Binop, &'a Expr<'a>),
    /// Three or more components. A pair is a [`Binop`].
    Tuple(&'a [&'a Expr<'a>]),
    Fun(Name, &'a Expr<'a>),
    Apply(&'a Expr<'a>, &'a Expr<'a>),
    Let(&'a Definition<'a>, &'a Expr<'a>),
    Match(&'a Expr<'a>, &'a Arms<'a>),
}

/// `let name = body`, or with a parameter `let rec name parameter = body`.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub name: Name,
    pub recursive: Option<Name>,
    pub body: &'a Expr<'a>,
}

/// The first arm of a match, and the others.
#[derive(Clone, Copy)]
pub struct Arm<'a> {
    pub pattern: Pattern<'a>,
    pub body: &'a Expr<'a>,
    pub rest: Option<&'a Arms<'a>>,
}

#[derive(Clone, Copy)]
pub enum PatternKind<'a> {
    Variable,
    /// A constructor alone, or `[]`, `true` or `false`.
    Nullary(&'a Expr<'a>),
    Flat(Name, Name),
    Tuple(Name, &'a [Name]),
    Cons(Name, Name),
}

#[derive(Clone, Copy)]
pub enum StatementKind<'a> {
    Anonymous(&'a Expr<'a>),
    /// The definition, and `let … in name`, by which the rules type it.
    Let(&'a Definition<'a>, &'a Expr<'a>),
    Type(&'a Declaration<'a>),
}

pub struct Declaration<'a> {
    pub parameters: &'a [Name],
    pub name: Name,
    /// The parameters and the name together.
    pub head: Term,
    pub constructors: &'a [Phrase<Constructor<'a>>],
}

#[derive(Clone, Copy)]
pub struct Constructor<'a> {
    pub name: Name,
    pub argument: Option<&'a TypeExpr<'a>>,
}

impl<'a> Arms<'a> {
    pub fn last(&'a self) -> &'a Arm<'a> {
        &std::iter::successors(Some(self), |arms| arms.kind.rest).last().unwrap_or(self).kind
    }
}

impl Expr<'_> {
    /// Whether the expression, written without parentheses, would take a following arm for its own.
    pub fn ends_in_match(&self) -> bool {
        let last = |expr: &&Self| match expr.kind {
            ExprKind::If(_, _, last) | ExprKind::Fun(_, last) | ExprKind::Let(_, last) => Some(last),
            _ => None,
        };
        std::iter::successors(Some(self), last).any(|expr| matches!(expr.kind, ExprKind::Match(..)))
    }
}
