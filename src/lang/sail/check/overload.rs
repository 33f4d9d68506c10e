//! Which function a call means. The candidates of an overloaded name are tried in their order.

use std::rc::Rc;

use super::call::Site;
use super::context::Env;
use super::declaration::Value;
use super::errors::{is_needs_type, is_type_error};
use super::memory::address;
use super::signature::Signature;
use super::{Checker, Expected};
use crate::derivation::Term;
use crate::lang::count;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Call, Expr, ExprKind, Phrase};
use crate::lang::sail::types::{Shape, has_unknowns};
use crate::source::{Checked, Diagnostic, deep};

/// An error lists this many candidates at most.
const LISTED: usize = 20;
/// A reason quotes an argument of up to this many characters.
const SHORT: usize = 12;

/// A function that a name may mean, with the reason if it can be ruled out without deriving the arguments.
type Candidate = (Term, Option<Unfit>);

#[derive(Clone, Copy)]
enum Unfit {
    /// It takes this many arguments.
    Count(usize),
    /// The argument at this position should have this shape.
    Argument(usize, Shape),
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn call(&mut self, env: &Env, e: &'a Expr<'a>, call: Call<'a>, expected: Expected) -> Checked<Term> {
        let Call { function, arguments, .. } = call;
        let site = Site { e, function: function.term, arguments, expected };
        let candidates = self.candidates(env, call);
        match candidates[..] {
            [] => self.call_of(env, site),
            // Nothing is to be chosen if the first candidate is the only one that could fit.
            [(function, None), ref others @ ..] if others.iter().all(|other| other.1.is_some()) => {
                self.call_of(env, Site { function, ..site })
            }
            _ => self.overload(env, site, &candidates),
        }
    }

    /// InferFun and CheckFun.
    fn call_of(&mut self, env: &Env, site: Site<'_, 'a>) -> Checked<Term> {
        self.recorder.rule(if site.expected.is_some() { "CheckFun" } else { "InferFun" });
        let visible = self.signature_of(site.function).filter(|_| !env.variables.contains_key(&site.function));
        let (signature, is_constructor) = visible.ok_or_else(|| self.not_a_function(env, site))?;
        self.record_signature(site.function, &signature);
        if !is_constructor || site.arguments.len() == 1 {
            return self.apply(env, site, &signature);
        }
        // A constructor takes one value. Several arguments are the parts of a tuple.
        let payload = signature.parameters[0];
        if self.seen().is(payload, &PRODUCT) {
            let (parameters, generic) = (self.seen().arguments(payload).to_vec(), signature.generic.clone());
            return self.apply(env, site, &Signature { parameters, generic, ..*signature });
        }
        let term = self.make(&TUPLE, &Vec::from_iter(site.arguments.iter().map(|argument| argument.term)));
        let (kind, span) = (ExprKind::Tuple(self.arena.alloc_slice_copy(site.arguments)), site.e.span);
        self.apply(env, Site { arguments: &[&*self.arena.alloc(Phrase { kind, term, span })], ..site }, &signature)
    }

    /// The signature of a function or a constructor, and whether it is the latter.
    fn signature_of(&self, name: Term) -> Option<(Rc<Signature>, bool)> {
        match self.value(name)? {
            Value::Function(signature) => Some((signature.clone(), false)),
            Value::Constructor(signature) => Some((signature.clone(), true)),
            Value::Member(_) | Value::Register(_) => None,
        }
    }

    fn not_a_function(&self, env: &Env, site: Site<'_, 'a>) -> Box<Diagnostic> {
        let span = if let ExprKind::Call(call) = site.e.kind { call.function.span } else { site.e.span };
        match env.variables.get(&site.function).map(|_| "a variable").or(self.value(site.function).map(Value::noun)) {
            Some(noun) => Diagnostic::type_error(
                span,
                format!("`{}` is {noun} here, and not a function", self.text(site.function)),
            ),
            None => {
                let known =
                    self.declared.values.keys().chain(self.declared.overloads.keys()).map(|&known| self.text(known));
                let named = known.filter(|known| !known.starts_with("operator "));
                self.suggesting(self.undefined("function", site.function, span), site.function, named)
            }
        }
    }

    fn overload(&mut self, env: &Env, site: Site<'_, 'a>, candidates: &[Candidate]) -> Checked<Term> {
        self.recorder.rule("Overload");
        let fitting = candidates.iter().filter(|candidate| candidate.1.is_none()).count();
        let (is_choice, mut errors, mut reasons) = (fitting > 1, Vec::new(), Vec::new());
        for &(function, unfit) in candidates {
            let mark = self.recorder.mark();
            let reason = if let Some(unfit) = unfit {
                self.reason(unfit, site)
            } else {
                self.memory.attempts += usize::from(is_choice);
                let outcome = self.attempt(env, Site { function, ..site });
                self.memory.attempts -= usize::from(is_choice);
                match outcome {
                    Err(error) if is_choice && is_type_error(&error) && !self.is_fault_of_argument(site, &error) => {
                        self.recorder.abandon(mark, (*error).clone());
                        let reason =
                            if error.label.is_empty() { error.message.clone() } else { error.label.replace('`', "") };
                        errors.push(error);
                        reason
                    }
                    outcome => return outcome,
                }
            };
            reasons.push(format!("`{}`: {reason}", self.text(function)));
            let (mark, words) = (self.recorder.mark(), self.words(&reason));
            self.recorder.enter(&REJECTED, site.e.span, &[function, words])?;
            self.recorder.abandon(mark, *Diagnostic::type_error(site.e.span, reasons[reasons.len() - 1].clone()));
        }
        let best = errors.iter().position(|error| is_needs_type(error)).unwrap_or(0);
        let error = errors.into_iter().nth(best).unwrap_or_else(|| {
            let name = self.text(site.function).trim_start_matches("operator ");
            Diagnostic::type_error(
                site.e.span,
                format!("no overload of `{name}` takes the arguments of `{}`", self.show(site.e.term)),
            )
        });
        Err(with_reasons(error, &reasons))
    }

    /// Derives the call with the name of one candidate in it.
    fn attempt(&mut self, env: &Env, site: Site<'_, 'a>) -> Checked<Term> {
        let is_empty =
            |argument: &Expr<'_>| self.seen().split::<0>(argument.term, &TUPLE).is_some() && site.arguments.len() == 1;
        let shown: Vec<Term> =
            site.arguments.iter().filter(|argument| !is_empty(argument)).map(|argument| argument.term).collect();
        let listed = self.make(&COMMAS, &shown);
        let call = self.make(&CALL, &[site.function, listed]);
        self.enter_directed(&EXPRESSION, site.e.span, &[env.term, call], site.expected)?;
        let ty = self.call_of(env, site)?;
        self.recorder.conclude(&[ty]);
        Ok(ty)
    }

    /// Whether an argument is wrong in itself, so that no other candidate can help.
    fn is_fault_of_argument(&self, site: Site<'_, 'a>, error: &Diagnostic) -> bool {
        let mut faults = site.arguments.iter().filter_map(|argument| self.memory.not_inferred.get(&address(argument)));
        !is_needs_type(error) && faults.any(|fault| fault.span == error.span && fault.message == error.message)
    }

    /// None if the name is not overloaded.
    fn candidates(&mut self, env: &Env, call: Call<'a>) -> Vec<Candidate> {
        let Some(functions) = self.declared.overloads.get(&call.function.term).cloned() else { return vec![] };
        let shapes: Vec<_> = call.arguments.iter().map(|argument| self.shape_of(env, argument)).collect();
        self.seen().charge((4 * functions.len() * shapes.len()) as u64);
        functions.iter().map(|&function| (function, self.unfit(function, call, &shapes))).collect()
    }

    fn unfit(&self, function: Term, call: Call<'a>, shapes: &[Option<Shape>]) -> Option<Unfit> {
        let (signature, _) = self.signature_of(function).filter(|(_, is_constructor)| !is_constructor)?;
        let Some(parameters) = signature.given(call.arguments) else {
            return Some(Unfit::Count(signature.parameters.len() - signature.implicits));
        };
        parameters.iter().zip(shapes).enumerate().find_map(|(position, (&parameter, &found))| {
            let wanted = Shape::of(self.seen(), parameter)?;
            (!found?.may_be(wanted)).then_some(Unfit::Argument(position, wanted))
        })
    }

    fn reason(&self, unfit: Unfit, site: Site<'_, 'a>) -> String {
        let (position, shape) = match unfit {
            Unfit::Count(number) => return format!("takes {}", count(number, "argument")),
            Unfit::Argument(position, shape) => (position, shape),
        };
        let noun = match shape {
            Shape::Number => "number",
            Shape::Boolean => "bool",
            Shape::Bits | Shape::VectorOfBits => "bit vector",
            Shape::Vector => "plain vector",
            Shape::Tuple(_) => "such tuple",
            Shape::List => "list",
            Shape::Register => "register",
            Shape::Named(name) => self.text(name),
        };
        let argument = site.arguments[position].term;
        match (self.seen().size(argument) <= SHORT).then(|| self.show(argument)) {
            Some(shown) if shown.len() <= SHORT => format!("{shown} is no {noun}"),
            _ => format!("argument {} is no {noun}", position + 1),
        }
    }

    /// The shape of the type of `e`, where it can be told at a glance.
    fn shape_of(&mut self, env: &Env, e: &'a Expr<'a>) -> Option<Shape> {
        if let Some(&known) = self.memory.shapes.get(&address(e)) {
            return known;
        }
        let shape = deep(|| match e.kind {
            ExprKind::Literal(literal) => {
                let ty = self.literal_type(literal, e.term);
                Shape::of(self.seen(), ty)
            }
            ExprKind::Name => Shape::of(self.seen(), self.lookup(env, e.term)?),
            ExprKind::SizeOf(_) => Some(Shape::Number),
            ExprKind::Constraint(_) => Some(Shape::Boolean),
            ExprKind::Tuple(parts) => Some(Shape::Tuple(parts.len())),
            ExprKind::List(_) | ExprKind::Cons(..) => Some(Shape::List),
            ExprKind::Ref(_) => Some(Shape::Register),
            ExprKind::Field(record, field) => {
                let Shape::Named(name) = self.shape_of(env, record)? else { return None };
                self.settled_shape(*self.definition_of(name)?.structure()?.fields.get(&field.term)?)
            }
            ExprKind::Call(call) => {
                let candidates = Some(self.candidates(env, call))
                    .filter(|all| !all.is_empty())
                    .unwrap_or(vec![(call.function.term, None)]);
                let fitting = candidates.into_iter().filter(|candidate| candidate.1.is_none());
                let mut shapes = fitting.map(|(function, _)| self.settled_shape(self.signature_of(function)?.0.result));
                shapes.next()?.filter(|&first| shapes.all(|other| other == Some(first)))
            }
            _ => None,
        });
        self.memory.shapes.insert(address(e), shape);
        shape
    }

    /// The shape of a type with unknowns, unless they could change it: a vector of `?a` may be one of bits.
    fn settled_shape(&self, ty: Term) -> Option<Shape> {
        let terms = self.seen();
        Shape::of(terms, ty).filter(|&shape| shape != Shape::Vector || !has_unknowns(terms, ty))
    }
}

/// Notes why each candidate failed, unless `error` is that of an inner overload and has its own list.
fn with_reasons(mut error: Box<Diagnostic>, reasons: &[String]) -> Box<Diagnostic> {
    if !error.notes.iter().any(|note| note.starts_with("tried ")) {
        error.notes.extend(reasons.iter().take(LISTED).map(|reason| format!("tried {reason}")));
        error.notes.extend((reasons.len() > LISTED).then(|| format!("tried {} more", reasons.len() - LISTED)));
    }
    error
}
