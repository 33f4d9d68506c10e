//! Quantifiers, and the types of functions. Both are stored with unknowns, ready for a call to resolve.

use super::Checker;
use super::context::{Env, stem};
use super::kinds::{Kind, ORDER, Reach};
use crate::derivation::Term;
use crate::lang::sail::notation::*;
use crate::lang::sail::syntax::{Phrase, Quantifiers, Written};
use crate::lang::sail::types::{Mapping, substitute, vector_parts};
use crate::solve::arith::{Op, Outcome, decide, joined, operands};
use crate::source::{Checked, Diagnostic, Span};

#[derive(Clone, Copy)]
pub struct Quantifier {
    /// As the source writes it.
    pub name: Term,
    pub unknown: Term,
    pub kind: Kind,
    pub is_constant: bool,
}

#[derive(Clone)]
pub struct Generic {
    pub quantifiers: Vec<Quantifier>,
    pub constraint: Term,
}

impl Generic {
    /// What a use must resolve.
    pub fn unknowns(&self) -> impl Iterator<Item = Term> {
        self.quantifiers.iter().filter(|quantifier| quantifier.kind != Kind::Order).map(|quantifier| quantifier.unknown)
    }
}

/// `forall Q, C. (B₀, …, Bₙ) -> R`.
pub struct Signature {
    pub shown: Term,
    pub generic: Generic,
    /// What a call must prove: the constraint, and that lengths are not negative.
    pub precondition: Term,
    pub parameters: Vec<Term>,
    /// How many of the first parameters a call may leave out.
    pub implicits: usize,
    /// Whether several arguments are one tuple, as for a constructor.
    pub is_unary: bool,
    pub result: Term,
    /// Where the quantifiers are written.
    pub span: Span,
}

/// Which variables become natural numbers by being the length of a bit vector.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lengths {
    /// None: the constraint must say so.
    Declared,
    /// Those that are declared without a kind.
    Inferred,
    All,
}

/// The context under some quantifiers.
pub struct Scope {
    pub env: Env,
    pub generic: Generic,
    /// The unknown that each variable is stored as.
    pub variables: Mapping,
    pub constraint: Term,
    /// That the variables of kind `Nat` are not negative.
    pub naturals: Term,
}

impl Checker<'_, '_> {
    /// Brings `quantifiers` into scope. Their kinds come from the constraint and from `uses`.
    pub(super) fn quantify(
        &mut self,
        env: &Env,
        quantifiers: Quantifiers<'_>,
        uses: &[(Term, Kind)],
        lengths: Lengths,
    ) -> Checked<Scope> {
        let Quantifiers { binders, constraint: written } = quantifiers;
        let names: Vec<Term> = binders.iter().map(|binder| bound_name(self.terms(), binder.term)).collect();
        self.distinct("type variable", binders.iter().zip(&names).map(|(&binder, &term)| Phrase { term, ..binder }))?;
        let uses: Vec<_> = uses.iter().copied().chain(written.map(|it| (it.term, Kind::Bool))).collect();
        let mut declared = Vec::new();
        let [inferred, plainly] = [Reach::Far, Reach::Near].map(|reach| self.infer_kinds(&names, &uses, reach));
        for ((&binder, &name), (inferred, plainly)) in binders.iter().zip(&names).zip(inferred.into_iter().zip(plainly))
        {
            let given = self
                .terms()
                .pair(binder.term)
                .map(|(_, term)| self.kind_named(Phrase { term, ..binder }))
                .transpose()?;
            let kind = match (given, plainly, lengths) {
                (Some(Kind::Int), Kind::Nat, Lengths::All) => Kind::Nat,
                (None, _, Lengths::Declared) if inferred == Kind::Nat => Kind::Int,
                _ => given.unwrap_or(inferred),
            };
            let unknown = format!("?{}", &self.text(name)[1..]);
            let (unknown, is_constant) =
                (self.terms_mut().text(&UNKNOWN, &unknown), self.terms().is(binder.term, &CONSTANT));
            declared.push(Quantifier { name, unknown, kind, is_constant });
        }
        let span =
            binders.first().zip(binders.last()).map_or_else(Span::default, |(first, last)| first.span.to(last.span));
        let (env, variables, naturals) = self.introduce(env, &declared, span);
        let constraint = match written {
            Some(written) => self.resolve(&env, written.term, Kind::Bool, written.span)?,
            None => self.build(Op::True, &[]),
        };
        let env = self.assume(&env, constraint, (written.map_or(span, |it| it.span), "constraint"));
        let generic =
            Generic { quantifiers: declared, constraint: substitute(self.terms_mut(), constraint, &variables) };
        Ok(Scope { env, generic, variables, constraint, naturals })
    }

    /// A new variable for each quantifier: the context, the unknown of each variable, and what the kinds say.
    pub(super) fn introduce(&mut self, env: &Env, quantifiers: &[Quantifier], span: Span) -> (Env, Mapping, Term) {
        let (mut env, mut variables, mut naturals) = (env.clone(), Mapping::default(), Vec::new());
        for &Quantifier { name, unknown, kind, .. } in quantifiers {
            if kind == Kind::Order {
                env.type_names.insert_mut(name, self.make(&ORDER, &[]));
                continue;
            }
            let text = stem(self.text(name)).to_owned();
            let variable = self.fresh(kind.variable(), &text);
            env.type_names.insert_mut(name, variable);
            env.bound.insert_mut(variable);
            variables.insert(variable, unknown);
            if kind == Kind::Nat {
                naturals.push(self.is_natural(variable));
            }
        }
        let naturals = joined(self.terms_mut(), Op::And, naturals);
        (self.assume(&env, naturals, (span, "length")), variables, naturals)
    }

    /// The type after `val f :`.
    pub(super) fn declared_signature(
        &mut self,
        env: &Env,
        quantifiers: Quantifiers<'_>,
        ty: Written,
    ) -> Checked<Signature> {
        let Some([parameters, result]) = self.terms().split(ty.term, &WRITTEN_ARROW) else {
            return Err(Diagnostic::type_error(ty.span, "a `val` declares a function, so its type needs a `->`"));
        };
        let parameters =
            if self.terms().is(parameters, &TUPLE) { self.terms().arguments(parameters) } else { &[parameters] };
        let parameters: Vec<Written> = parameters.iter().map(|&term| Phrase { term, ..ty }).collect();
        self.written_signature(env, quantifiers, &parameters, Phrase { term: result, ..ty })
    }

    pub(super) fn written_signature(
        &mut self,
        env: &Env,
        quantifiers: Quantifiers<'_>,
        parameters: &[Written],
        result: Written,
    ) -> Checked<Signature> {
        let is_implicit = |written: &Written| {
            self.terms().split(written.term, &CALL).is_some_and(|[name, _]| self.text(name) == "implicit")
        };
        let implicits = parameters.iter().take_while(|written| is_implicit(written)).count();
        if let Some(late) = parameters[implicits..].iter().find(|written| is_implicit(written)) {
            return Err(Diagnostic::type_error(late.span, "implicit parameters must come before all others"));
        }
        let holds_variable = |written: &&Written| {
            let terms = self.terms();
            matches!(*terms.arguments(terms.arguments(written.term)[1]), [only] if terms.is(only, &TICKED))
        };
        if let Some(odd) = parameters[..implicits].iter().find(|written| !holds_variable(written)) {
            let message = format!("`{}` must hold one type variable, as in `implicit('n)`", self.show(odd.term));
            return Err(Diagnostic::type_error(odd.span, message));
        }
        let uses: Vec<_> = parameters.iter().chain([&result]).map(|written| (written.term, Kind::Type)).collect();
        let scope = self.quantify(env, quantifiers, &uses, Lengths::All)?;
        let mut resolve = |written: &Written| self.resolve_type(&scope.env, *written);
        let (resolved, result) = (parameters.iter().map(&mut resolve).collect::<Checked<Vec<_>>>()?, resolve(&result)?);
        Ok(Signature { span: quantifiers.span(), ..self.signature(&scope, &resolved, implicits, result) })
    }

    /// The signature of a function whose types were resolved in `scope`.
    pub(super) fn signature(
        &mut self,
        scope: &Scope,
        parameters: &[Term],
        implicits: usize,
        result: Term,
    ) -> Signature {
        let shown = self.shown_signature(scope, parameters, implicits, result);
        let precondition = self.precondition(scope, parameters);
        let mut stored = |ty: Term| substitute(self.terms_mut(), ty, &scope.variables);
        let [precondition, result] = [precondition, result].map(&mut stored);
        let parameters = parameters.iter().map(|&ty| stored(ty)).collect();
        Signature {
            shown,
            generic: scope.generic.clone(),
            precondition,
            parameters,
            implicits,
            is_unary: false,
            result,
            span: Span::default(),
        }
    }

    /// The constraint of `scope`, and that each variable of kind `Nat` is not negative. That needs no proof if it
    /// follows from the constraint and from the lengths of the arguments, which exist.
    fn precondition(&mut self, scope: &Scope, parameters: &[Term]) -> Term {
        let mut known = vec![scope.constraint];
        for &parameter in parameters {
            known.extend(vector_parts(self.terms_mut(), parameter).map(|[length, _]| self.is_natural(length)));
        }
        let mut naturals = operands(self.terms(), Op::And, scope.naturals);
        naturals.retain(|&goal| {
            !known.contains(&goal) && !matches!(decide(self.terms(), &known, goal), Outcome::Proved(_))
        });
        joined(self.terms_mut(), Op::And, [scope.constraint].into_iter().chain(naturals))
    }

    fn shown_signature(&mut self, scope: &Scope, parameters: &[Term], implicits: usize, result: Term) -> Term {
        let mut parameters = parameters.to_vec();
        for parameter in &mut parameters[..implicits] {
            *parameter =
                self.terms().split(*parameter, &INT_OF).map_or(*parameter, |[index]| self.make(&IMPLICIT, &[index]));
        }
        let left = match parameters[..] {
            [only] if !self.terms().is(only, &PRODUCT) => only,
            _ => self.make(&PRODUCT, &parameters),
        };
        let arrow = self.make(&ARROW, &[left, result]);
        self.quantified(scope, arrow)
    }

    /// `arrow` after the `forall` of `scope`, if that has variables.
    pub(super) fn quantified(&mut self, scope: &Scope, arrow: Term) -> Term {
        if scope.variables.is_empty() {
            return arrow;
        }
        let mut head = self.make(&VARIABLES, &Vec::from_iter(scope.variables.keys().copied()));
        if !self.terms().is(scope.constraint, Op::True.form()) {
            head = self.make(&CONSTRAINED, &[head, scope.constraint]);
        }
        self.make(&FORALL, &[head, arrow])
    }
}
