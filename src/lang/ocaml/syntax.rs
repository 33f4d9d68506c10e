//! OCaml programs. The only sugar that is gone: a function has one parameter, and a field has its value.

use crate::lang::shared::GuardedArm;
use crate::lang::shared::ml::TypeExpr;
pub use crate::lang::shared::{Name, Phrase};

pub type Expr<'a> = Phrase<ExprKind<'a>>;
pub type Pattern<'a> = Phrase<PatternKind<'a>>;
pub type Arm<'a> = Phrase<ArmKind<'a>>;
pub type Statement<'a> = Phrase<StatementKind<'a>>;

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Constant,
    Variable,
    Construct(Name, Option<&'a Expr<'a>>),
    Monop(Name, &'a Expr<'a>),
    Binop(&'a Expr<'a>, Name, &'a Expr<'a>),
    If(&'a Expr<'a>, &'a Expr<'a>, Option<&'a Expr<'a>>),
    Sequence(&'a Expr<'a>, &'a Expr<'a>),
    Tuple(&'a [&'a Expr<'a>]),
    List(&'a [&'a Expr<'a>]),
    Fun(&'a Pattern<'a>, &'a Expr<'a>),
    Function(&'a [Arm<'a>]),
    Apply(&'a Expr<'a>, &'a Expr<'a>),
    Let(Definition<'a>, &'a Expr<'a>),
    Open(Name, &'a Expr<'a>),
    Match(&'a Expr<'a>, &'a [Arm<'a>]),
    Try(&'a Expr<'a>, &'a [Arm<'a>]),
    Assert(&'a Expr<'a>),
    Annotated(&'a Expr<'a>, &'a TypeExpr<'a>),
    /// The record that is copied, if any, and the fields.
    Record(Option<&'a Expr<'a>>, &'a [(Name, &'a Expr<'a>)]),
    Field(&'a Expr<'a>, Name),
    SetField(&'a Expr<'a>, Name, &'a Expr<'a>),
    /// A character of a string.
    Index(&'a Expr<'a>, &'a Expr<'a>),
}

/// What follows `let`.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub recursive: bool,
    pub bindings: &'a [Binding<'a>],
}

pub type Binding<'a> = (&'a Pattern<'a>, &'a Expr<'a>);

pub type ArmKind<'a> = GuardedArm<'a, PatternKind<'a>, ExprKind<'a>>;

#[derive(Clone, Copy)]
pub enum PatternKind<'a> {
    Wildcard,
    Variable,
    Constant,
    Construct(Name, Option<&'a Pattern<'a>>),
    Tuple(&'a [&'a Pattern<'a>]),
    List(&'a [&'a Pattern<'a>]),
    Cons(&'a Pattern<'a>, &'a Pattern<'a>),
    Record(&'a [(Name, &'a Pattern<'a>)]),
    Alias(&'a Pattern<'a>, Name),
    Or(&'a Pattern<'a>, &'a Pattern<'a>),
    Annotated(&'a Pattern<'a>, &'a TypeExpr<'a>),
    Exception(&'a Pattern<'a>),
}

#[derive(Clone, Copy)]
pub enum StatementKind<'a> {
    /// With the type variables of its annotations, as for a definition.
    Anonymous(&'a Expr<'a>, &'a [Name]),
    Let(Definition<'a>, &'a [Name]),
    Types(&'a [Declaration<'a>]),
    Exception(Constructor<'a>),
    Open(Name),
}

#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub parameters: &'a [Name],
    pub name: Name,
    pub shape: Shape<'a>,
}

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Abstract,
    Alias(&'a TypeExpr<'a>),
    Variant(&'a [Constructor<'a>]),
    Record(&'a [Field<'a>]),
}

#[derive(Clone, Copy)]
pub struct Constructor<'a> {
    pub name: Name,
    /// Several arguments are one product here.
    pub argument: Option<&'a TypeExpr<'a>>,
    pub arity: usize,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub name: Name,
    pub mutable: bool,
    pub ty: &'a TypeExpr<'a>,
}

impl<'a> Definition<'a> {
    /// The name and the body, if this is a plain `x = e`.
    pub fn plain(self) -> Option<(Name, &'a Expr<'a>)> {
        let [(pattern, body)] = *self.bindings else { return None };
        pattern.variable().filter(|_| !self.recursive).map(|x| (x, body))
    }
}

impl<'a> Pattern<'a> {
    /// The variable, if the pattern is nothing more.
    pub fn variable(&self) -> Option<Name> {
        matches!(self.kind, PatternKind::Variable).then_some(Name { kind: (), term: self.term, span: self.span })
    }

    /// The variables that it binds, those of an or-pattern twice.
    pub fn variables(&self) -> Vec<Name> {
        let (mut variables, mut waiting) = (Vec::new(), vec![self]);
        while let Some(pattern) = waiting.pop() {
            match pattern.kind {
                PatternKind::Wildcard | PatternKind::Constant => {}
                PatternKind::Variable => variables.extend(pattern.variable()),
                PatternKind::Construct(_, argument) => waiting.extend(argument),
                PatternKind::Tuple(parts) | PatternKind::List(parts) => waiting.extend(parts),
                PatternKind::Cons(left, right) | PatternKind::Or(left, right) => waiting.extend([left, right]),
                PatternKind::Record(fields) => waiting.extend(fields.iter().map(|field| field.1)),
                PatternKind::Annotated(inner, _) | PatternKind::Exception(inner) => waiting.push(inner),
                PatternKind::Alias(inner, name) => {
                    variables.push(name);
                    waiting.push(inner);
                }
            }
        }
        variables
    }

    /// Whether the pattern, or an alternative of it, catches an exception.
    pub fn catches(&self) -> bool {
        let mut pattern = self;
        while let PatternKind::Or(others, last) = pattern.kind {
            if matches!(last.kind, PatternKind::Exception(_)) {
                return true;
            }
            pattern = others;
        }
        matches!(pattern.kind, PatternKind::Exception(_))
    }
}

impl Expr<'_> {
    /// Whether the expression, written without parentheses, would take a following arm for its own.
    pub fn ends_in_arms(&self) -> bool {
        use ExprKind::*;
        let last = |e: &&Self| match e.kind {
            Fun(_, last) | Let(_, last) | Open(_, last) | Sequence(_, last) => Some(last),
            _ => None,
        };
        std::iter::successors(Some(self), last).any(|e| matches!(e.kind, Match(..) | Function(_) | Try(..)))
    }
}
