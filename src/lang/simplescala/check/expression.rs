//! `ς · Γ ⊢ e : τ · ς′`: the rules for expressions, but for those of `match`.

use super::{Checker, Signature};
use crate::derivation::{Context, Form, Term};
use crate::lang::shared::{complaint, undefined};
use crate::lang::simplescala::notation::*;
use crate::lang::simplescala::syntax::{Expr, ExprKind, Name, Phrase, Val};
use crate::solve::within_limits;
use crate::source::{Checked, Diagnostic, deep};

impl<'a> Checker<'_, 'a> {
    pub(super) fn infer(&mut self, context: &Context, e: &Expr<'a>) -> Checked<Term> {
        self.recorder.enter(&TYPE_OF, e.span, &[self.state.term, context.term(), e.term])?;
        let ty = deep(|| match e.kind {
            ExprKind::Variable => self.var(context, e),
            ExprKind::String => self.constant("STRING", "String"),
            ExprKind::Boolean => self.constant("BOOLEAN", "Boolean"),
            ExprKind::Integer => self.constant("Z", "Int"),
            ExprKind::Unit => self.constant("UNIT", "Unit"),
            ExprKind::Binop(left, operator, right) => self.binop(context, left, operator, right),
            ExprKind::Lambda(parameter, body) => self.anon_fun(context, parameter, body),
            ExprKind::Call(function, argument) => match self.functions.get(&function.term) {
                Some(signature) if context.get(function.term).is_none() => {
                    self.named_call(context, function.term, signature.clone(), argument)
                }
                _ => self.anon_call(context, e, function, argument),
            },
            ExprKind::If(condition, yes, no) => self.conditional(context, condition, yes, no),
            ExprKind::Block(vals, result) => self.block(context, vals, result),
            ExprKind::Tuple(components) => self.tuple(context, e, components),
            ExprKind::Constructor(name, argument) => self.constructor(context, name, argument),
            ExprKind::Match(scrutinee, cases) => self.matching(context, e, scrutinee, cases),
        })?;
        let ty = self.trial.map_or(ty, |trial| trial.borrow_mut().typed(&self.recorder.terms, e.term, e.span, ty));
        self.recorder.conclude(&[ty, self.state.term]);
        Ok(ty)
    }

    fn var(&mut self, context: &Context, x: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("VAR");
        let Some(ty) = context.get(x.term) else {
            return self.recorder.refute(&VALUE_OF, &[context.term(), x.term], self.not_a_variable(context, x));
        };
        self.recorder.condition(&VALUE_OF, &[ty, context.term(), x.term]);
        Ok(ty)
    }

    fn not_a_variable(&self, context: &Context, x: &Expr<'a>) -> Box<Diagnostic> {
        if !self.functions.contains_key(&x.term) {
            let known = context.names().chain(self.functions.keys().copied());
            return undefined(self.terms(), "variable", x.term, x.span, known);
        }
        let name = self.terms().text_of(x.term);
        Diagnostic::type_error(x.span, format!("`{name}` is a `def`, which can be called but is not a value"))
            .note(format!("as a value it is `x => {name}(x)`; to pass it a tuple, write `{name}((1, 2))`"))
    }

    fn constant(&mut self, rule: &'static str, ty: &str) -> Checked<Term> {
        self.recorder.rule(rule);
        Ok(self.base(ty))
    }

    fn binop(&mut self, context: &Context, e1: &Expr<'a>, operator: Term, e2: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("BINOP");
        let spelling = self.terms().text_of(operator).to_owned();
        let [operand, result] = match spelling.as_str() {
            "&&" | "||" => ["Boolean", "Boolean"],
            "<" | "<=" => ["Int", "Boolean"],
            "++" => ["String", "String"],
            _ => ["Int", "Int"],
        }
        .map(|name| self.base(name));
        self.recorder.condition(&BINOP_TYPES, &[operator, operand, operand, result]);
        for (side, e) in [("left operand", e1), ("right operand", e2)] {
            let ty = self.infer(context, e)?;
            self.unify_or(operand, ty, e.span, |wanted, found| complaint::operand(&spelling, side, found, wanted))?;
        }
        Ok(result)
    }

    fn anon_fun(&mut self, context: &Context, x: Name, e: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("ANONFUN");
        let parameter = self.fresh_placeholder(x.term);
        let inner = self.extend(context, &[(x.term, parameter)]);
        let result = self.infer(&inner, e)?;
        Ok(self.terms_mut().make(&FUNCTION, &[parameter, result]))
    }

    fn anon_call(&mut self, context: &Context, e: &Expr<'a>, e1: &Expr<'a>, e2: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("ANONCALL");
        let parameter = self.fresh_placeholder(e2.term);
        let result = self.fresh_placeholder(e.term);
        let function = self.infer(context, e1)?;
        let used_as = self.terms_mut().make(&FUNCTION, &[parameter, result]);
        self.unify_or(function, used_as, e1.span, |found, _| {
            format!("this has type {found}, so it is not a function and cannot be called")
        })?;
        let argument = self.infer(context, e2)?;
        self.unify_or(argument, parameter, e2.span, complaint::argument)?;
        Ok(result)
    }

    fn named_call(&mut self, context: &Context, name: Term, signature: Signature, e: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("NAMEDCALL");
        let [parameter, result] = self.freshen_signature(&FRESHEN_FN, name, &signature);
        let (argument, name) = (self.infer(context, e)?, self.terms().text_of(name).to_owned());
        self.unify_or(argument, parameter, e.span, |found, wanted| {
            format!("`{name}` expects {wanted}, but its argument has type {found}")
        })?;
        Ok(result)
    }

    fn constructor(&mut self, context: &Context, name: Name, e: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("CONSTRUCTOR");
        let signature = match self.owner(name) {
            Ok((_, signature)) => signature.clone(),
            Err(error) => return self.recorder.refute(&FRESHEN_CN, &[self.state.term, name.term], error),
        };
        let [parameter, result] = self.freshen_signature(&FRESHEN_CN, name.term, &signature);
        let (argument, name) = (self.infer(context, e)?, self.terms().text_of(name.term).to_owned());
        self.unify_or(parameter, argument, e.span, |wanted, found| {
            format!("`{name}` holds {wanted}, but its argument has type {found}")
        })?;
        Ok(result)
    }

    /// `freshenFn` and `freshenCn`, which give the same two types in opposite orders.
    fn freshen_signature(&mut self, helper: &'static Form, name: Term, signature: &Signature) -> [Term; 2] {
        let before = self.state.term;
        let fresh = self.freshen(&signature.variables, &[signature.parameter, signature.result], name);
        let [first, second] = if helper.is(&FRESHEN_CN) { [fresh[1], fresh[0]] } else { [fresh[0], fresh[1]] };
        self.recorder.condition(helper, &[first, second, self.state.term, before, name]);
        [fresh[0], fresh[1]]
    }

    fn conditional(&mut self, context: &Context, e1: &Expr<'a>, e2: &Expr<'a>, e3: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("IF");
        let (condition, boolean) = (self.infer(context, e1)?, self.base("Boolean"));
        self.unify_or(condition, boolean, e1.span, complaint::condition)?;
        let yes = self.infer(context, e2)?;
        let no = self.infer(context, e3)?;
        self.unify_or(yes, no, e3.span, complaint::branches)?;
        Ok(yes)
    }

    fn block(&mut self, context: &Context, vals: Phrase<&[Val<'a>]>, e: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("BLOCK");
        self.recorder.enter(
            &TYPE_OF_BLOCK,
            vals.span.to(e.span),
            &[self.state.term, context.term(), vals.term, e.term],
        )?;
        self.recorder.rule("typeofBlock");
        let inner = vals.kind.iter().try_fold(context.clone(), |context, val| self.val(&context, val))?;
        let ty = self.infer(&inner, e)?;
        self.recorder.conclude(&[ty, self.state.term]);
        Ok(ty)
    }

    fn val(&mut self, context: &Context, val: &Val<'a>) -> Checked<Context> {
        let (name, e) = val.kind;
        let node = self.recorder.enter(&TYPE_OF_VAL, val.span, &[self.state.term, context.term(), val.term])?;
        self.recorder.rule("typeofVal");
        self.recorder.define(name.term, node);
        let ty = self.infer(context, e)?;
        within_limits(self.terms(), ty, e.span)?;
        let inner = self.extend(context, &[(name.term, ty)]);
        self.recorder.conclude(&[inner.term(), self.state.term]);
        Ok(inner)
    }

    fn tuple(&mut self, context: &Context, e: &Expr<'a>, components: &[&Expr<'a>]) -> Checked<Term> {
        self.recorder.rule("TUPLE");
        self.recorder.enter(&TYPE_OF_SEQ, e.span, &[self.state.term, context.term(), e.term])?;
        self.recorder.rule("typeofSeq");
        let types: Vec<Term> = components.iter().map(|e| self.infer(context, e)).collect::<Checked<_>>()?;
        let ty = self.terms_mut().make(&TUPLE_TYPE, &types);
        self.recorder.conclude(&[ty, self.state.term]);
        Ok(ty)
    }
}
