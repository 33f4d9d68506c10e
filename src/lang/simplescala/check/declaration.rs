//! Whole programs: declarations, which all see each other, and the main expression.

use rustc_hash::FxHashMap;

use super::written::Scope;
use super::{Checker, Signature, State};
use crate::derivation::{Context, Role, Term, Terms, variable_name};
use crate::lang::shared::{complaint, distinct};
use crate::lang::simplescala::notation::*;
use crate::lang::simplescala::parse::Assumption;
use crate::lang::simplescala::syntax::{Algebraic, Def, Expr, Name, Phrase, Program, TypeExpr, TypeKind};
use crate::solve::within_limits;
use crate::source::{Checked, Diagnostic};

impl<'a> Checker<'_, 'a> {
    /// With brackets, the assumption is the signature of a `def`. Without, it is the type of a variable.
    pub fn assume(&mut self, context: &Context, (name, variables, ty): Assumption<'a>) -> Checked<Context> {
        match (variables, ty.kind) {
            (None, _) => self.resolve(ty, Scope::Assumption).map(|ty| self.extend(context, &[(name.term, ty)])),
            (Some(variables), TypeKind::Function(parameter, result)) => {
                let signature = self.signature(variables, [parameter, result], false)?;
                self.functions.insert(name.term, signature);
                Ok(context.clone())
            }
            _ => Err(Diagnostic::type_error(
                ty.span,
                "a name with type variables is a `def`, so it needs a function type",
            )),
        }
    }

    pub fn program(&mut self, context: &Context, program: &Program<'a>) -> Checked<()> {
        let mut declared = FxHashMap::default();
        for algebraic in &program.types {
            self.algebraic(context, algebraic, &mut declared)?;
        }
        // A body may call a later `def`, so all signatures are needed first.
        let mut declared = FxHashMap::default();
        for def in &program.functions {
            let Def { name, variables, parameter, result, .. } = def.kind;
            let signature = once(&self.recorder.terms, &mut declared, "def", name)
                .and_then(|()| self.signature(variables, [parameter.1, result], false));
            match signature {
                Ok(signature) => {
                    self.functions.insert(name.term, signature);
                }
                Err(error) => return self.declaration("DEF", context, def, name).and(Err(error)),
            }
        }
        program.functions.iter().try_for_each(|def| self.def(context, def))?;
        self.main(context, program.main)
    }

    fn declaration<K>(&mut self, rule: &'static str, context: &Context, whole: &Phrase<K>, name: Name) -> Checked<()> {
        let node = self.recorder.enter(&DECLARATION, whole.span, &[context.term(), whole.term])?;
        self.recorder.rule(rule);
        self.recorder.define(name.term, node);
        self.state = State::new(self.terms_mut());
        Ok(())
    }

    /// `declared` has the constructors so far.
    fn algebraic(
        &mut self,
        context: &Context,
        whole: &Phrase<Algebraic<'a>>,
        declared: &mut FxHashMap<Term, Name>,
    ) -> Checked<()> {
        let Algebraic { name, variables, constructors } = whole.kind;
        self.declaration("ALGEBRAIC", context, whole, name)?;
        let first = self.types.get(&name.term).map(|first| first.name).filter(|first| first.span != name.span);
        distinct(self.terms(), first.into_iter().chain([name]), |name| format!("the type {name} is declared twice"))?;
        let (own, scope) = self.variables(variables)?;
        let result = self.user_type(name, &own);
        for &(constructor, held) in constructors {
            once(&self.recorder.terms, declared, "constructor", constructor)?;
            let parameter = self.well_formed(variables, &scope, held)?;
            self.constructors
                .insert(constructor.term, (whole.kind, Signature { variables: own.clone(), parameter, result }));
            self.terms().charge(own.len() as u64);
        }
        self.recorder.conclude(&[]);
        Ok(())
    }

    fn def(&mut self, context: &Context, whole: &Phrase<Def<'a>>) -> Checked<()> {
        let Def { name, variables, parameter: (x, written), result, body } = whole.kind;
        self.declaration("DEF", context, whole, name)?;
        let Signature { parameter, result, .. } = self.signature(variables, [written, result], true)?;
        let inner = self.extend(context, &[(x.term, parameter)]);
        let (ty, text) = (self.infer(&inner, body)?, self.terms().text_of(name.term).to_owned());
        self.unify_or(ty, result, body.span, |found, wanted| complaint::body(&text, found, wanted))?;
        self.recorder.conclude(&[]);
        let own = self.terms_mut().make(&FUNCTION, &[parameter, result]);
        self.recorder.answer.bindings.push((name.term, own));
        Ok(())
    }

    fn main(&mut self, context: &Context, e: &Expr<'a>) -> Checked<()> {
        self.recorder.enter(&MAIN, e.span, &[context.term(), e.term])?;
        self.recorder.rule("MAIN");
        self.state = State::new(self.terms_mut());
        let ty = self.infer(context, e)?;
        let resolved = self.state.store.apply(&mut self.recorder.terms, ty);
        within_limits(self.terms(), resolved, e.span)?;
        self.recorder.condition(&RESOLVE, &[resolved, self.state.term, ty]);
        self.recorder.conclude(&[resolved]);
        let mut numbers = 0..;
        let renumber = |terms: &mut Terms, placeholder| {
            terms.variable_for(placeholder, &NAMED_PLACEHOLDER, &variable_name("._0", numbers.next().unwrap_or(0)))
        };
        self.recorder.answer.ty = Some(self.terms_mut().replace(resolved, Role::Unknown, renumber));
        self.recorder.answer.derived = Some(resolved);
        Ok(())
    }

    /// `--unify`: one call of `unify` for each equation, with the state handed on.
    pub fn equations(&mut self, equations: &[[&TypeExpr<'a>; 2]]) -> Checked<()> {
        for [left, right] in equations {
            let sides = [self.resolve(left, Scope::Anything)?, self.resolve(right, Scope::Anything)?];
            self.unify(sides[0], sides[1], left.span.to(right.span))?;
        }
        Ok(())
    }
}

fn once(terms: &Terms, declared: &mut FxHashMap<Term, Name>, what: &str, name: Name) -> Checked<()> {
    let earlier = declared.insert(name.term, name);
    distinct(terms, earlier.into_iter().chain([name]), |name| format!("the {what} {name} is declared twice"))
}
