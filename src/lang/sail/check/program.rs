//! A whole program: its library, its definitions in turn, and what is done when one of them fails.

use super::Checker;
use super::context::Env;
use super::errors::is_type_error;
use crate::lang::sail::library::{self, File};
use crate::lang::sail::parse;
use crate::lang::sail::syntax::{Definition, DefinitionKind, Expr, Function, MappingDefinition, Order, Program};
use crate::source::{Cause, Checked, Diagnostic, Span, Verdict};

impl<'a> Checker<'_, 'a> {
    /// Checks the `default Order` and `$include` lines that open a program, and gives what is left of it.
    /// An expression alone has the prelude.
    pub fn preamble<'p>(&mut self, program: &'p Program<'a>) -> Checked<(Env, &'p [Definition<'a>])> {
        let env = Env::new(self.terms_mut());
        self.include(&library::BUILT_IN, Span::default())?;
        self.declared.values.values_mut().for_each(|declared| declared.gives_way = true);
        let Program::Definitions(definitions) = program else {
            self.declared.order = Some(Order::Decreasing);
            return self.include(&library::PRELUDE, Span::default()).map(|()| (env, &[][..]));
        };
        let opens = |definition: &&Definition<'_>| {
            matches!(definition.kind, DefinitionKind::DefaultOrder(_) | DefinitionKind::Include(_))
        };
        let (opening, rest) = definitions.split_at(definitions.iter().take_while(opens).count());
        Ok((self.definitions(env, opening)?, rest))
    }

    pub fn lone_expression(&mut self, env: &Env, e: &'a Expr<'a>) -> Checked<()> {
        self.recorder.answer.ty = Some(self.infer(env, e)?);
        Ok(())
    }

    /// Reports the errors, and after them what was skipped.
    pub fn program(&mut self, env: Env, definitions: &[Definition<'a>]) {
        let mark = self.recorder.mark();
        if let Err(error) = self.definitions(env, definitions).and_then(|_| self.no_type_is_left_empty()) {
            self.recorder.recover(mark, *error);
        }
        std::mem::take(&mut self.skipped).into_iter().for_each(|skipped| self.recorder.report(skipped));
    }

    fn definitions(&mut self, assumed: Env, definitions: &[Definition<'a>]) -> Checked<Env> {
        let mut env = assumed.clone();
        for definition in definitions {
            (self.memo, self.constants, self.side) = Default::default();
            self.names.forget();
            self.recorder.answer.ty = None;
            match definition.kind {
                DefinitionKind::Include(file) => self.include(file, definition.span)?,
                DefinitionKind::Skipped(why) => self.skip(*Diagnostic::new(Verdict::Unsupported, definition.span, why)),
                _ => {
                    env.term = self.context_for(definition, &assumed, &env);
                    env = self.definition_or_failure(env, definition)?;
                }
            }
        }
        Ok(env)
    }

    /// The context after `definition`. It fails only if the rest of the program cannot be checked.
    fn definition_or_failure(&mut self, env: Env, definition: &Definition<'a>) -> Checked<Env> {
        let mark = self.recorder.mark();
        let error = match self.definition(&env, definition) {
            Err(error) if !self.declared.in_library => error,
            outcome => return outcome,
        };
        // Later definitions need only the signature, so they are checked even if a body is wrong.
        let has_signature = match definition.kind {
            DefinitionKind::Function(Function { name, .. })
            | DefinitionKind::Mapping(MappingDefinition { name, .. })
            | DefinitionKind::Measure(name, _) => self.value(name.term).is_some(),
            _ => false,
        };
        if error.verdict == Verdict::Unsupported || (error.cause == Cause::UnknownName && !self.skipped.is_empty()) {
            let message = format!("`{}` is not checked: {}", self.show(definition.term), error.message);
            let mut skipped = Diagnostic::new(Verdict::Unsupported, error.span, message);
            if error.cause == Cause::UnknownName {
                skipped = skipped.note("it may come from something that was skipped");
            }
            if has_signature {
                self.recorder.abandon(mark, (*skipped).clone())
            } else {
                drop(self.recorder.retract(mark))
            }
            self.skip(*skipped);
        } else if has_signature && is_type_error(&error) {
            self.recorder.recover(mark, *error);
        } else {
            return Err(error);
        }
        Ok(env)
    }

    fn skip(&mut self, mut why: Diagnostic) {
        why.label = "skipped".to_owned();
        self.skipped.push(why);
    }

    fn include(&mut self, file: &'static File, span: Span) -> Checked<()> {
        if !self.declared.included.insert(file.name) {
            return Ok(());
        } else if file.name == library::PRELUDE.name && self.declared.order.is_none() {
            let message = "the prelude needs a default order: put `default Order dec` before this line";
            return Err(Diagnostic::type_error(span, message));
        }
        let order = self.declared.order.unwrap_or(if file.name == "vector_inc.sail" {
            Order::Increasing
        } else {
            Order::Decreasing
        });
        let (mark, outer) = (self.recorder.mark(), std::mem::replace(&mut self.declared.in_library, true));
        if file.name.starts_with("vector_") {
            self.declared.order = Some(order);
        }
        let env = Env::new(self.terms_mut());
        let outcome = match parse::library(file, order, self.arena, self.terms_mut()) {
            Ok(Program::Definitions(definitions)) => self.definitions(env, &definitions).map(drop),
            other => other.map(drop),
        };
        self.recorder.retract(mark);
        self.declared.in_library = outer;
        let lead =
            |message| if outer { message } else { format!("`<{}>` cannot be included here: {message}", file.name) };
        outcome.map_err(|error| Diagnostic::new(error.verdict, span, lead(error.message)))
    }
}
