//! `D ▷ Γ → Γ′`: the rules for statements.

use super::Checker;
use super::binding::Bound;
use super::declaration::Signature;
use crate::derivation::{Context, NodeId, Term};
use crate::lang::ocaml::notation::{DECLARED, STATEMENT, SUBSTITUTE};
use crate::lang::ocaml::syntax::{Constructor, Declaration, Definition, Expr, Name, Statement, StatementKind};
use crate::lang::shared::ml::Assumption;
use crate::source::{Checked, Diagnostic};

impl Checker<'_> {
    /// `context` and the assumed names, each polymorphic in all its type variables.
    pub fn assume(&mut self, context: &Context, assumptions: &[Assumption<'_>]) -> Checked<Context> {
        let mut bindings = Vec::new();
        for (name, ty) in assumptions {
            if self.terms().text_of(name.term).starts_with(char::is_uppercase) {
                return Err(Diagnostic::syntax_error(name.span, "a constructor is declared by `type`, in the program"));
            }
            bindings.push((name.term, self.types.types.scheme(&mut self.recorder.terms, ty)?));
        }
        Ok(self.extend(context, &bindings))
    }

    pub fn program(&mut self, mut context: Context, statements: &[Statement<'_>]) -> Checked<()> {
        for statement in statements {
            let node = self.recorder.enter(&STATEMENT, statement.span, &[statement.term, context.term()])?;
            (self.recorder.answer.ty, self.recorder.answer.ends_in_binding) = (None, false);
            self.forget_origins();
            match statement.kind {
                StatementKind::Anonymous(e, variables) => self.s_anon(&context, e, variables)?,
                StatementKind::Let(definition, variables) => {
                    context = self.s_let(&context, definition, variables, node)?
                }
                StatementKind::Types(group) => self.s_type(group, node)?,
                StatementKind::Exception(constructor) => self.s_exception(constructor, node)?,
                StatementKind::Open(module) => context = self.s_open(&context, module)?,
            }
            self.recorder.conclude(&[context.term()]);
        }
        Ok(())
    }

    /// Gives each type variable of the statement's annotations its unknown. No inner `let` can generalise those.
    /// Returns when the statement began.
    fn begin(&mut self, variables: &[Name]) -> Term {
        let since = self.terms().now();
        self.types.annotated = Default::default();
        for variable in variables {
            if self.terms().text_of(variable.term) != "_" && !self.types.annotated.contains_key(&variable.term) {
                let unknown = self.fresh(variable.term);
                self.types.annotated.insert(variable.term, unknown);
            }
        }
        since
    }

    fn s_anon(&mut self, context: &Context, e: &Expr<'_>, variables: &[Name]) -> Checked<()> {
        self.recorder.rule("S-Anon");
        let since = self.begin(variables);
        let typed = self.infer(context, e)?;
        let solution = self.solve_statement(typed.constraints, since)?;
        let weak = self.restricted(context, &solution, &[(e, typed.ty)]);
        let scheme = self.scheme(&solution, since, &weak, typed.ty, e.span)?;
        let solved = solution.substitution.apply(self.terms_mut(), typed.ty);
        self.recorder.condition(&SUBSTITUTE, &[solved, solution.term, typed.ty]);
        self.recorder.answer.ty = Some(self.answer(None, scheme, &solution, e.span)?);
        Ok(())
    }

    /// S-Let, S-LetPat and S-LetRec, at the `root`.
    fn s_let(
        &mut self,
        context: &Context,
        definition: Definition<'_>,
        variables: &[Name],
        root: NodeId,
    ) -> Checked<Context> {
        let (since, span) = (self.begin(variables), self.recorder.span());
        definition.bindings.iter().flat_map(|(p, _)| p.variables()).for_each(|x| self.recorder.define(x.term, root));
        let bound = if let Some((x, b)) = definition.plain() {
            self.recorder.rule("S-Let");
            let typed = self.infer(context, b)?;
            self.recorder.define(x.term, typed.node);
            Bound::plain(x, b, typed)
        } else {
            self.recorder.rule(if definition.recursive { "S-LetRec" } else { "S-LetPat" });
            self.definition(context, definition)?
        };
        let solution = self.solve_statement(bound.constraints, since)?;
        let schemes = self.schemes(context, &solution, since, &bound)?;
        for &(x, scheme) in &schemes {
            let ty = self.answer(Some(x), scheme, &solution, span)?;
            self.recorder.answer.bindings.push((x, ty));
            (self.recorder.answer.ty, self.recorder.answer.ends_in_binding) = (Some(ty), true);
        }
        // `let _ = e` and `let () = e` answer as `e` alone would.
        if let ([], [(_, ty)]) = (&schemes[..], &bound.bodies[..]) {
            let weak = self.restricted(context, &solution, &bound.bodies);
            let scheme = self.scheme(&solution, since, &weak, *ty, span)?;
            self.recorder.answer.ty = Some(self.answer(None, scheme, &solution, span)?);
        }
        Ok(self.extend(context, &schemes))
    }

    fn s_type(&mut self, group: &[Declaration<'_>], root: NodeId) -> Checked<()> {
        self.recorder.rule("S-Type");
        group.iter().for_each(|declaration| self.recorder.define(declaration.name.term, root));
        let signatures = self.types.declare_types(&mut self.recorder.terms, group)?;
        self.declared(&signatures);
        Ok(())
    }

    fn s_exception(&mut self, constructor: Constructor<'_>, root: NodeId) -> Checked<()> {
        self.recorder.rule("S-Exception");
        self.recorder.define(constructor.name.term, root);
        let signature = self.types.declare_exception(&mut self.recorder.terms, constructor)?;
        self.declared(&[signature]);
        Ok(())
    }

    fn s_open(&mut self, context: &Context, module: Name) -> Checked<Context> {
        self.recorder.rule("S-Open");
        self.opened(context, module)
    }

    /// The side conditions `signature(C) = S`.
    fn declared(&mut self, signatures: &[Signature]) {
        signatures.iter().for_each(|&(name, scheme)| self.recorder.condition(&DECLARED, &[name, scheme]));
    }
}
