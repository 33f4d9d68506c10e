//! What can be told of an expression without deriving it: its shape, the overloads that could fit it,
//! and whether it is plain arithmetic.

use super::Checker;
use super::call::Site;
use super::context::Env;
use super::memo::address;
use super::signature::Signature;
use crate::derivation::Term;
use crate::lang::count;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Call, Expr, ExprKind, Spelling};
use crate::lang::sail::types::{Shape, Variables, has_unknowns};
use crate::solve::arith::Op;
use crate::source::deep;

/// A reason quotes an argument of up to this many characters.
const SHORT: usize = 12;

/// A function that a name may mean, with the reason if it can be ruled out without deriving the arguments.
pub type Candidate = (Term, Option<Unfit>);

#[derive(Clone, Copy)]
pub enum Unfit {
    /// It takes this many arguments.
    Count(usize),
    /// The argument at this position should have this shape.
    Argument(usize, Shape),
}

impl<'a> Checker<'_, 'a> {
    /// None if the name is not overloaded.
    pub(super) fn candidates(&mut self, env: &Env, call: Call<'a>) -> Vec<Candidate> {
        let Some(functions) = self.declared.overloads.get(&call.function.term).cloned() else { return vec![] };
        self.among(env, call, &functions)
    }

    fn among(&mut self, env: &Env, call: Call<'a>, functions: &[Term]) -> Vec<Candidate> {
        let shapes: Vec<_> = call.arguments.iter().map(|argument| self.shape_of(env, argument)).collect();
        self.terms().charge((4 * functions.len() * shapes.len()) as u64);
        functions.iter().map(|&function| (function, self.unfit(function, call, &shapes))).collect()
    }

    fn unfit(&self, function: Term, call: Call<'a>, shapes: &[Option<Shape>]) -> Option<Unfit> {
        let signature = self.signature_of(function).filter(|it| !it.is_unary || call.arguments.len() == 1)?;
        let Some(parameters) = signature.given(call.arguments) else {
            return Some(Unfit::Count(signature.parameters.len() - signature.implicits));
        };
        parameters.iter().zip(shapes).enumerate().find_map(|(position, (&parameter, &found))| {
            let wanted = Shape::of(self.terms(), parameter)?;
            (!found?.may_be(wanted)).then_some(Unfit::Argument(position, wanted))
        })
    }

    pub(super) fn reason(&self, unfit: Unfit, site: Site<'_, 'a>) -> String {
        let (position, shape) = match unfit {
            Unfit::Count(number) => return format!("takes {}", count(number, "argument")),
            Unfit::Argument(position, shape) => (position, shape),
        };
        let noun = match shape {
            Shape::Number => "integer",
            Shape::Boolean => "bool",
            Shape::Bits | Shape::VectorOfBits => "bit vector",
            Shape::Vector => "plain vector",
            Shape::Tuple(_) => "such tuple",
            Shape::String => "string",
            Shape::List => "list",
            Shape::Register => "register",
            Shape::Named(name) => self.text(name),
        };
        let argument = site.arguments[position].term;
        match (self.terms().size(argument) <= SHORT).then(|| self.show(argument)) {
            Some(shown) if shown.len() <= SHORT => format!("{shown} is no {noun}"),
            _ => format!("argument {} is no {noun}", position + 1),
        }
    }

    /// The shape of the type of `e`, where it can be told at a glance.
    pub(super) fn shape_of(&mut self, env: &Env, e: &'a Expr<'a>) -> Option<Shape> {
        if let Some(&known) = self.memo.shapes.get(&address(e)) {
            return known;
        }
        let shape = deep(|| match e.kind {
            ExprKind::Literal(literal) => {
                let ty = self.literal_type(literal, e.term);
                Shape::of(self.terms(), ty)
            }
            ExprKind::Name => Shape::of(self.terms(), self.lookup(env, e.term)?),
            ExprKind::SizeOf(_) => Some(Shape::Number),
            ExprKind::Constraint(_) => Some(Shape::Boolean),
            ExprKind::Tuple(parts) => Some(Shape::Tuple(parts.len())),
            ExprKind::List(_) | ExprKind::Cons(..) => Some(Shape::List),
            ExprKind::Ref(_) => Some(Shape::Register),
            ExprKind::Field(record, field) => {
                let Shape::Named(name) = self.shape_of(env, record)? else { return None };
                self.settled_shape(*self.definition_of(name)?.structure()?.fields.get(&field.term)?)
            }
            ExprKind::Call(call) if self.is_on_bitfield(env, call) => {
                if call.spelling == Spelling::Update {
                    self.shape_of(env, call.arguments[0])
                } else {
                    Some(Shape::Bits)
                }
            }
            ExprKind::Call(call) => {
                let fitting = self.fitting(env, call).into_iter();
                let mut shapes = fitting.map(|function| self.settled_shape(self.signature_of(function)?.result));
                shapes.next()?.filter(|&first| shapes.all(|other| other == Some(first)))
            }
            _ => None,
        });
        self.memo.shapes.insert(address(e), shape);
        shape
    }

    /// If `e` is plain arithmetic, the function of its outermost operator. Such an operator takes any numbers or
    /// truths and says exactly what it gives. Its operands are names, literals, or plain arithmetic again.
    pub(super) fn arithmetic(&mut self, env: &Env, e: &'a Expr<'a>) -> Option<Term> {
        let ExprKind::Call(call @ Call { spelling: Spelling::Operator, .. }) = e.kind else { return None };
        if let Some(&known) = self.memo.arithmetic.get(&address(e)) {
            return known;
        }
        let is_plain = |&operand: &&'a Expr<'a>| match operand.kind {
            ExprKind::Name | ExprKind::Literal(_) | ExprKind::SizeOf(_) => self.shape_of(env, operand).is_some(),
            _ => deep(|| self.arithmetic(env, operand)).is_some(),
        };
        let function = if call.arguments.iter().all(is_plain) { self.exact_candidate(env, call) } else { None };
        self.memo.arithmetic.insert(address(e), function);
        function
    }

    /// The first candidate that fits, if it is exact and no later one could give what it cannot.
    fn exact_candidate(&mut self, env: &Env, call: Call<'a>) -> Option<Term> {
        let mut fitting = self.fitting(env, call).into_iter();
        let first = fitting.next()?;
        let signature = self.signature_of(first).filter(|signature| self.is_exact(signature))?;
        let widest = if self.terms().is(signature.result, &INT_OF) { &INT } else { &BOOL };
        let gives_widest = |other| self.signature_of(other).is_some_and(|it| self.terms().is(it.result, widest));
        fitting.all(gives_widest).then_some(first)
    }

    /// The functions that `call` may mean, in their order.
    fn fitting(&mut self, env: &Env, call: Call<'a>) -> Vec<Term> {
        let own = [call.function.term];
        let overloads = self.declared.overloads.get(&own[0]).cloned();
        let candidates = self.among(env, call, overloads.as_deref().map_or(&own, Vec::as_slice));
        candidates.into_iter().filter(|it| it.1.is_none()).map(|it| it.0).collect()
    }

    /// Whether a signature is like `forall 'n 'm. (int('n), int('m)) -> int('n + 'm)`.
    fn is_exact(&self, signature: &Signature) -> bool {
        let terms = self.terms();
        let index = |ty: Term| terms.split(ty, &INT_OF).or_else(|| terms.split(ty, &BOOL_OF)).map(|[index]| index);
        let unknowns: Variables =
            signature.parameters.iter().filter_map(|&ty| index(ty).filter(|&it| terms.is(it, &UNKNOWN))).collect();
        [signature.parameters.len(), signature.generic.quantifiers.len()] == [unknowns.len(); 2]
            && index(signature.result).is_some()
            && terms.is(signature.precondition, Op::True.form())
    }

    /// The shape of a type with unknowns, unless they could change it: a vector of `?a` may be one of bits.
    fn settled_shape(&self, ty: Term) -> Option<Shape> {
        let terms = self.terms();
        Shape::of(terms, ty).filter(|&shape| shape != Shape::Vector || !has_unknowns(terms, ty))
    }
}
