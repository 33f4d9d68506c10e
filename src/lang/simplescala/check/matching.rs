//! The two rules for `match`, and their helpers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, Signature};
use crate::derivation::{Context, MAPS_TO, Term};
use crate::lang::shared::{complaint, distinct, terms_of, undefined};
use crate::lang::simplescala::notation::*;
use crate::lang::simplescala::syntax::{Algebraic, Case, Expr, Name, Names, Pattern, Phrase};
use crate::source::{Checked, Diagnostic};

type Cases<'a> = Phrase<&'a [Case<'a>]>;
/// `m`, as a term and as a table.
type Map<'m> = (Term, &'m FxHashMap<Term, Term>);

impl<'a> Checker<'_, 'a> {
    pub(super) fn matching(
        &mut self,
        context: &Context,
        whole: &Expr<'a>,
        e: &Expr<'a>,
        cases: Cases<'a>,
    ) -> Checked<Term> {
        match cases.kind {
            [Phrase { kind: (Pattern::Tuple(names), body), .. }] => self.match_tuple(context, e, *names, body),
            _ => self.match_constructors(context, whole, e, cases),
        }
    }

    fn match_tuple(&mut self, context: &Context, e1: &Expr<'a>, names: Names<'a>, e2: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("MATCH-TUP");
        let scrutinee = self.infer(context, e1)?;
        let (before, length) = (self.state.term, self.terms_mut().integer(names.kind.len().into()));
        let components = self.placeholders(terms_of(names.kind));
        let template = self.terms_mut().make(&TUPLE_TYPE, &components);
        self.recorder.condition(&TUPLE_TEMPLATE, &[template, self.state.term, before, length]);
        let count = components.len();
        self.unify_or(scrutinee, template, e1.span, |found, _| {
            format!("the case matches tuples of {count} components, but the value has type {found}")
        })?;
        self.recorder.enter(&MULTI_ADD_ENV, names.span, &[context.term(), names.term, template])?;
        distinct(self.terms(), names.kind.iter().copied(), complaint::bound_twice)?;
        let inner = self.extend(context, &terms_of(names.kind).into_iter().zip(components).collect::<Vec<_>>());
        self.recorder.conclude(&[inner.term()]);
        self.infer(&inner, e2)
    }

    fn match_constructors(
        &mut self,
        context: &Context,
        whole: &Expr<'a>,
        e: &Expr<'a>,
        cases: Cases<'a>,
    ) -> Checked<Term> {
        self.recorder.rule("MATCH-CONSTRUCTORS");
        let (template, map) = self.user_type_template(e, cases)?;
        let scrutinee = self.infer(context, e)?;
        self.unify_or(template, scrutinee, e.span, |wanted, found| {
            format!("the cases match values of type {wanted}, but the value has type {found}")
        })?;
        let result = self.fresh_placeholder(whole.term);
        self.recorder.enter(&TYPE_OF_CASES, cases.span, &[self.state.term, context.term(), cases.term, map, result])?;
        self.recorder.rule("typeofCases");
        let terms = &self.recorder.terms;
        let held: FxHashMap<Term, Term> = terms.arguments(map).iter().filter_map(|&entry| terms.pair(entry)).collect();
        cases.kind.iter().try_for_each(|case| self.case(context, (map, &held), case, result))?;
        self.recorder.conclude(&[self.state.term]);
        Ok(result)
    }

    /// `covered` has made sure that the case is for a constructor, and that `map` has it.
    fn case(&mut self, context: &Context, (map, held): Map<'_>, case: &Case<'a>, result: Term) -> Checked<()> {
        let (Pattern::Constructor(constructor, x), e) = case.kind else { return Ok(()) };
        self.recorder.enter(&TYPE_OF_CASE, case.span, &[self.state.term, context.term(), map, case.term, result])?;
        self.recorder.rule("typeofCase");
        let held = held[&constructor.term];
        self.recorder.condition(&VALUE_OF, &[held, map, constructor.term]);
        let inner = self.extend(context, &[(x.term, held)]);
        let ty = self.infer(&inner, e)?;
        self.unify_or(ty, result, e.span, |own, earlier| {
            format!(
                "the cases of a `match` must have the same type, but this one has {own} and an earlier one {earlier}"
            )
        })?;
        self.recorder.conclude(&[self.state.term]);
        Ok(())
    }

    /// The matched type with new placeholders, and the map `m` to what each constructor holds.
    fn user_type_template(&mut self, scrutinee: &Expr<'a>, cases: Cases<'a>) -> Checked<(Term, Term)> {
        let before = self.state.term;
        let owner = match self.covered(cases) {
            Ok(owner) => owner,
            Err(error) => return self.recorder.refute(&USER_TYPE_TEMPLATE, &[before, cases.term], error),
        };
        let signatures: Vec<&Signature> =
            owner.constructors.iter().filter_map(|(name, _)| Some(&self.constructors.get(&name.term)?.1)).collect();
        let variables = signatures[0].variables.clone();
        let types: Vec<Term> =
            [signatures[0].result].into_iter().chain(signatures.iter().map(|signature| signature.parameter)).collect();
        let fresh = self.freshen(&variables, &types, scrutinee.term);
        let entries = owner.constructors.iter().zip(&fresh[1..]);
        let entries: Vec<Term> =
            entries.map(|((name, _), &held)| self.terms_mut().make(&MAPS_TO, &[name.term, held])).collect();
        let map = self.terms_mut().make(&CONSTRUCTOR_MAP, &entries);
        self.recorder.condition(&USER_TYPE_TEMPLATE, &[fresh[0], map, self.state.term, before, cases.term]);
        Ok((fresh[0], map))
    }

    /// The type whose constructors the cases name, each exactly once.
    fn covered(&self, cases: Cases<'a>) -> Checked<Algebraic<'a>> {
        let text = |name: Name| self.terms().text_of(name.term);
        let named = cases.kind.iter().map(|case| match case.kind.0 {
            Pattern::Constructor(constructor, _) => Ok(constructor),
            Pattern::Tuple(names) => {
                Err(Diagnostic::type_error(names.span, "a tuple case must be the only case of its `match`"))
            }
        });
        let named: Vec<Name> = named.collect::<Checked<_>>()?;
        let owner = self.owner(named[0])?.0;
        for &constructor in &named {
            let other = self.owner(constructor)?.0.name;
            if other.term != owner.name.term {
                let message = format!(
                    "`{}` is a constructor of `{}`, but the first case is for `{}`",
                    text(constructor),
                    text(other),
                    text(owner.name)
                );
                return Err(Diagnostic::type_error(constructor.span, message).related(named[0].span, "the first case"));
            }
        }
        distinct(self.terms(), named.iter().copied(), |name| format!("this `match` has two cases for {name}"))?;
        let present: FxHashSet<Term> = terms_of(&named).into_iter().collect();
        let missing = owner.constructors.iter().filter(|(name, _)| !present.contains(&name.term));
        let missing: Vec<String> = missing.map(|&(name, _)| format!("`{}`", text(name))).collect();
        if missing.is_empty() {
            return Ok(owner);
        }
        Err(Diagnostic::type_error(
            self.recorder.span(),
            format!("this `match` has no case for {}", missing.join(", ")),
        ))
    }

    /// The type that declares `constructor`, and the constructor's signature.
    pub(super) fn owner(&self, constructor: Name) -> Checked<&(Algebraic<'a>, Signature)> {
        self.constructors.get(&constructor.term).ok_or_else(|| {
            undefined(
                self.terms(),
                "constructor",
                constructor.term,
                constructor.span,
                self.constructors.keys().copied(),
            )
        })
    }
}
