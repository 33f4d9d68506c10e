//! Flang programs, after the abstract syntax of the specification.

use crate::derivation::Term;
pub use crate::lang::shared::{Name, Phrase};

/// Items in square brackets. There are none if the brackets are left out.
pub type Brackets<'a, T> = Phrase<&'a [T]>;
pub type TypeExpr<'a> = Phrase<TypeKind<'a>>;
pub type Expr<'a> = Phrase<ExprKind<'a>>;
pub type Signature<'a> = Phrase<SignatureKind<'a>>;
pub type Pattern<'a> = Phrase<PatternKind<'a>>;
pub type Definition<'a> = Phrase<DefinitionKind<'a>>;
pub type Rule<'a> = Phrase<(Pattern<'a>, &'a Scope<'a>)>;
pub type Constructor<'a> = Phrase<(Name, Option<&'a TypeExpr<'a>>)>;
/// A program, or a scope, whose definitions are all value bindings.
pub type Scope<'a> = Phrase<ScopeKind<'a>>;

#[derive(Clone, Copy)]
pub enum ScopeKind<'a> {
    Define(&'a Definition<'a>, &'a Scope<'a>),
    Last(&'a Expr<'a>),
}

#[derive(Clone, Copy)]
pub enum DefinitionKind<'a> {
    Type(Name, Brackets<'a, Name>, &'a TypeExpr<'a>),
    Data(Name, Brackets<'a, Name>, &'a [Constructor<'a>]),
    Fun(Name, &'a Signature<'a>, &'a Expr<'a>),
    /// The name may be `_`.
    Let(Name, Option<&'a TypeExpr<'a>>, &'a Expr<'a>),
    Statement(&'a Expr<'a>),
}

#[derive(Clone, Copy)]
pub enum SignatureKind<'a> {
    Types(Brackets<'a, Name>, &'a Signature<'a>),
    Value(Name, &'a TypeExpr<'a>, &'a Signature<'a>),
    Result(&'a TypeExpr<'a>),
}

#[derive(Clone, Copy)]
pub enum TypeKind<'a> {
    Forall(Brackets<'a, Name>, &'a TypeExpr<'a>),
    Function(&'a TypeExpr<'a>, &'a TypeExpr<'a>),
    Product(&'a [&'a TypeExpr<'a>]),
    Named(Name, &'a [&'a TypeExpr<'a>]),
    Variable,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    /// `::` too.
    Operator(&'a Expr<'a>, Term, &'a Expr<'a>),
    Apply(&'a Expr<'a>, &'a Expr<'a>),
    Instantiate(&'a Expr<'a>, Brackets<'a, &'a TypeExpr<'a>>),
    Tuple(&'a [&'a Expr<'a>]),
    Scope(&'a Scope<'a>),
    Case(&'a Expr<'a>, &'a [Rule<'a>]),
    Variable,
    Constructor,
    Literal,
}

/// Its simple patterns are names, which may be `_`.
#[derive(Clone, Copy)]
pub enum PatternKind<'a> {
    Constructor(Name, Option<Name>),
    Cons(Name, Name),
    Tuple(&'a [Name]),
    Simple(Name),
}

impl<'a> Signature<'a> {
    /// The signature itself and each that is left after a parameter, down to the result.
    pub fn tails(&'a self) -> impl Iterator<Item = &'a Signature<'a>> {
        std::iter::successors(Some(self), |signature| match signature.kind {
            SignatureKind::Types(_, rest) | SignatureKind::Value(_, _, rest) => Some(rest),
            SignatureKind::Result(_) => None,
        })
    }
}
