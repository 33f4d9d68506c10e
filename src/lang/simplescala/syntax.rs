//! SimpleScala programs.

use crate::derivation::Term;
pub use crate::lang::shared::{Name, Phrase};

pub type Expr<'a> = Phrase<ExprKind<'a>>;
pub type TypeExpr<'a> = Phrase<TypeKind<'a>>;
/// Names in brackets or parentheses.
pub type Names<'a> = Phrase<&'a [Name]>;
pub type Val<'a> = Phrase<(Name, &'a Expr<'a>)>;
pub type Case<'a> = Phrase<(Pattern<'a>, &'a Expr<'a>)>;

pub struct Program<'a> {
    pub types: Vec<Phrase<Algebraic<'a>>>,
    pub functions: Vec<Phrase<Def<'a>>>,
    pub main: &'a Expr<'a>,
}

#[derive(Clone, Copy)]
pub struct Algebraic<'a> {
    pub name: Name,
    pub variables: Names<'a>,
    pub constructors: &'a [(Name, &'a TypeExpr<'a>)],
}

#[derive(Clone, Copy)]
pub struct Def<'a> {
    pub name: Name,
    pub variables: Names<'a>,
    pub parameter: (Name, &'a TypeExpr<'a>),
    pub result: &'a TypeExpr<'a>,
    pub body: &'a Expr<'a>,
}

#[derive(Clone, Copy)]
pub enum TypeKind<'a> {
    /// `Int`, `Boolean`, `String` or `Unit`.
    Base,
    Variable,
    /// `._0`, which only `--unify` has.
    Placeholder,
    Function(&'a TypeExpr<'a>, &'a TypeExpr<'a>),
    Tuple(&'a [&'a TypeExpr<'a>]),
    User(Name, &'a [&'a TypeExpr<'a>]),
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Variable,
    String,
    Boolean,
    Integer,
    Unit,
    Binop(&'a Expr<'a>, Term, &'a Expr<'a>),
    Lambda(Name, &'a Expr<'a>),
    /// Of a `def` or of a value: only the checker can tell.
    Call(&'a Expr<'a>, &'a Expr<'a>),
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Block(Phrase<&'a [Val<'a>]>, &'a Expr<'a>),
    Tuple(&'a [&'a Expr<'a>]),
    Constructor(Name, &'a Expr<'a>),
    Match(&'a Expr<'a>, Phrase<&'a [Case<'a>]>),
}

#[derive(Clone, Copy)]
pub enum Pattern<'a> {
    Constructor(Name, Name),
    Tuple(Names<'a>),
}
