//! `D ▷ Γ → Γ′`: the rules for statements.

use super::Checker;
use crate::derivation::{Context, FIRST_LETTER, Term};
use crate::lang::picoml::notation::{CONSTRUCTOR, QUANTIFY, STATEMENT, SUBSTITUTE};
use crate::lang::picoml::syntax::{Declaration, Definition, Expr, ExprKind, Name, Statement, StatementKind};
use crate::lang::shared::ml::{Assumption, arrow, named};
use crate::lang::shared::{distinct, plainly_named};
use crate::solve::{FORALL, Generalized, QUANTIFIED, generalize};
use crate::source::Checked;

impl<'a> Checker<'_> {
    /// `context` and the assumed names, each polymorphic in all its type variables.
    pub fn assume(&mut self, context: &Context, assumptions: &[Assumption<'_>]) -> Checked<Context> {
        let mut bindings = Vec::new();
        for (name, ty) in assumptions {
            bindings.push((name.term, self.types.scheme(&mut self.recorder.terms, ty)?));
        }
        Ok(self.extend(context, &bindings))
    }

    pub fn program(&mut self, mut context: Context, statements: &[Statement<'a>]) -> Checked<()> {
        for statement in statements {
            let node = self.recorder.enter(&STATEMENT, statement.span, &[statement.term, context.term()])?;
            self.recorder.answer.ty = None;
            self.recorder.answer.ends_in_binding = matches!(statement.kind, StatementKind::Let(..));
            self.forget_origins();
            context = match statement.kind {
                StatementKind::Anonymous(e) => self.s_anon(context, e)?,
                StatementKind::Let(definition, e) => {
                    self.recorder.define(definition.name.term, node);
                    self.s_let(&context, definition, e)?
                }
                StatementKind::Type(declaration) => {
                    self.recorder.define(declaration.name.term, node);
                    self.s_type(&context, declaration)?
                }
            };
            self.recorder.conclude(&[context.term()]);
        }
        Ok(())
    }

    fn s_anon(&mut self, context: Context, e: &'a Expr<'a>) -> Checked<Context> {
        self.recorder.rule("S-Anon");
        let since = self.terms().now();
        let typed = self.infer(&context, e)?;
        let solution = self.solve(typed.constraints)?;
        let answer = generalize(self.terms_mut(), &solution, since, typed.ty, e.span, FIRST_LETTER)?.body;
        let solved = solution.substitution.apply(self.terms_mut(), typed.ty);
        self.recorder.condition(&SUBSTITUTE, &[solved, solution.term, typed.ty]);
        self.recorder.answer.ty = Some(plainly_named(self.terms_mut(), answer));
        Ok(context)
    }

    /// S-Let and S-LetRec, which differ only in the `let … in name` that they type.
    fn s_let(&mut self, context: &Context, definition: &'a Definition<'a>, e: &'a Expr<'a>) -> Checked<Context> {
        self.recorder.rule(if definition.recursive.is_some() { "S-LetRec" } else { "S-Let" });
        let (name, mut made) = (definition.name, None);
        let ExprKind::Let(_, variable) = e.kind else { return Ok(context.clone()) };
        let typed =
            self.derive(context, e.term, e.span, |this| this.local(context, definition, variable, &mut made))?;
        let solution = self.solve(typed.constraints)?;
        // The context has no unknowns, so quantifying over an instance of the inner scheme gives that scheme again.
        let scheme = made.unwrap_or(typed.ty);
        let body = self.terms().split(scheme, &FORALL).map_or(scheme, |[_, body]| body);
        self.recorder.condition(&QUANTIFY, &[scheme, solution.term, typed.ty]);
        let answer = plainly_named(self.terms_mut(), body);
        self.recorder.answer.ty = Some(answer);
        self.recorder.answer.bindings.push((name.term, answer));
        Ok(self.extend(context, &[(name.term, scheme)]))
    }

    fn s_type(&mut self, context: &Context, declaration: &Declaration<'a>) -> Checked<Context> {
        self.recorder.rule("S-Type");
        let Declaration { parameters, name, head, constructors } = *declaration;
        self.declared_once("type variable", parameters.iter().copied())?;
        self.declared_once("constructor", constructors.iter().map(|constructor| constructor.kind.name))?;
        let terms = &mut self.recorder.terms;
        let label = self.types.declare(terms, name.term, parameters.len());
        let variables: Vec<Term> = parameters.iter().map(|p| terms.restyled(p.term, &QUANTIFIED)).collect();
        let ty = named(terms, &variables, label);
        let mut bindings = Vec::new();
        for constructor in constructors {
            self.recorder.enter(&CONSTRUCTOR, constructor.span, &[head, constructor.term])?;
            let terms = &mut self.recorder.terms;
            let argument = constructor.kind.argument.map(|ty| self.types.declared_with(terms, ty, parameters));
            let body = arrow(terms, argument.transpose()?.as_slice(), ty);
            let scheme = Generalized::new(self.terms_mut(), &variables, body).scheme;
            self.recorder.conclude(&[constructor.kind.name.term, scheme]);
            bindings.push((constructor.kind.name.term, scheme));
        }
        Ok(self.extend(context, &bindings))
    }

    fn declared_once(&self, what: &str, names: impl Iterator<Item = Name>) -> Checked<()> {
        distinct(self.terms(), names, |name| format!("this type declares the {what} {name} twice"))
    }
}
