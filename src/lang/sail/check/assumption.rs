//! What `--assume` adds to the context.

use std::rc::Rc;

use super::Checker;
use super::context::Env;
use super::declaration::Value;
use super::kinds::Kind;
use super::signature::{Lengths, Signature};
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::*;
use crate::source::{Checked, Diagnostic, Span};

impl Checker<'_, '_> {
    /// `env` and one `--assume`. Its spans are not in the program, so none is kept.
    pub fn assumption(&mut self, env: &Env, assumption: &Assumption<'_>) -> Checked<Env> {
        let mark = self.recorder.mark();
        let outside = |written: Written| Phrase { span: Span::default(), ..written };
        let outcome = match *assumption {
            Assumption::Typed(name, quantifiers, ty) if self.terms().is(ty.term, &WRITTEN_ARROW) => {
                let signature = Signature { span: Span::default(), ..self.declared_signature(env, quantifiers, ty)? };
                self.names.forget();
                self.declare(env, outside(name), Value::Function(Rc::new(signature))).map(|()| env.clone())
            }
            Assumption::Typed(name, quantifiers, _) if !quantifiers.binders.is_empty() => {
                Err(Diagnostic::type_error(name.span, "only the type of a function can have a `forall`"))
            }
            Assumption::Typed(name, _, ty) => {
                let (env, ty) = self.with_free_variables(env, ty.term, Kind::Type)?;
                self.bind_pattern(
                    &env,
                    self.arena.alloc(Phrase { kind: PatternKind::Name, term: name.term, span: Span::default() }),
                    ty,
                )
            }
            Assumption::Constraint(constraint) => {
                let (env, fact) = self.with_free_variables(env, constraint.term, Kind::Bool)?;
                Ok(self.assume(&env, fact, (Span::default(), "assumed")))
            }
        };
        self.names.keep();
        self.recorder.retract(mark);
        outcome
    }

    /// Resolves `written`, after declaring the type variables that it is the first to mention.
    fn with_free_variables(&mut self, env: &Env, written: Term, kind: Kind) -> Checked<(Env, Term)> {
        let new = self.ticked_in(written).into_iter().filter(|name| !env.type_names.contains_key(name));
        let binders: Vec<Written> = new.map(|term| Phrase { kind: (), term, span: Span::default() }).collect();
        let scope =
            self.quantify(env, Quantifiers { binders: &binders, constraint: None }, &[(written, kind)], Lengths::All)?;
        let resolved = self.resolve(&scope.env, written, kind, Span::default())?;
        Ok((scope.env, resolved))
    }
}
