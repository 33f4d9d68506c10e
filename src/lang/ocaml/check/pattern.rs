//! `⊩ p : τ, Δ | φ`: the rules for patterns.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::derivation::{Context, Role, Term};
use crate::lang::ocaml::notation::*;
use crate::lang::ocaml::syntax::{Name, Pattern, PatternKind};
use crate::lang::shared::ml::{Origin, TypeExpr, list_of, named, parameters_of};
use crate::lang::shared::{complaint, distinct, join};
use crate::solve::FORALL;
use crate::source::{Checked, Diagnostic, deep};

/// What the judgment computes.
#[derive(Clone, Copy)]
pub(super) struct Matched {
    pub ty: Term,
    pub bindings: Term,
    pub constraints: Term,
}

impl Checker<'_> {
    /// What is `expected` only tells which of two namesakes is meant.
    pub(super) fn pattern(&mut self, p: &Pattern<'_>, expected: Option<Term>) -> Checked<Matched> {
        self.recorder.enter(&PATTERN_TYPING, p.span, &[p.term])?;
        let matched = deep(|| match p.kind {
            PatternKind::Wildcard => Ok(self.p_any(p.term)),
            PatternKind::Variable => Ok(self.p_var(p.term)),
            PatternKind::Constant => Ok(self.p_const(p.term)),
            PatternKind::Construct(constructor, argument) => self.p_con(p, constructor, argument, expected),
            PatternKind::Tuple(components) => self.p_tuple(components, expected),
            PatternKind::List(elements) => self.p_list(elements),
            PatternKind::Cons(head, tail) => self.p_cons(head, tail, expected),
            PatternKind::Record(fields) => self.p_record(p.term, fields, expected),
            PatternKind::Alias(inner, x) => self.p_as(p, inner, x, expected),
            PatternKind::Or(left, right) => self.p_or(left, right, expected),
            PatternKind::Annotated(inner, ty) => self.p_annot(inner, ty),
            PatternKind::Exception(raised) => self.p_exception(p.term, raised),
        })?;
        let matched = Matched { ty: self.type_on_trial(p.term, p.span, matched.ty), ..matched };
        self.recorder.conclude(&[matched.ty, matched.bindings, matched.constraints]);
        Ok(matched)
    }

    /// `Γ ∪ Δ`.
    pub(super) fn with_bindings(&mut self, context: &Context, bindings: Term) -> Context {
        context.extend(self.terms_mut(), &CONTEXT, bindings)
    }

    /// The names and types of `Δ`.
    pub(super) fn listed(&self, bindings: Term) -> Vec<(Term, Term)> {
        let terms = &self.recorder.terms;
        terms.arguments(bindings).iter().filter_map(|&binding| terms.pair(binding)).collect()
    }

    /// The side condition `Δ = Δ₁ ∪ … ∪ Δₙ`, for the bindings that these `patterns` make.
    fn disjoint(&mut self, patterns: &[&Pattern<'_>], parts: &[Term]) -> Checked<Term> {
        self.disjoint_or(patterns, parts, complaint::bound_twice)
    }

    /// The same, with another `complaint` about a name that is bound twice.
    pub(super) fn disjoint_or(
        &mut self,
        patterns: &[&Pattern<'_>],
        parts: &[Term],
        complaint: fn(&str) -> String,
    ) -> Checked<Term> {
        let mut seen = FxHashSet::default();
        let mut names = parts.iter().flat_map(|&part| self.listed(part)).map(|(name, _)| name);
        if let Some(twice) = names.find(|&name| !seen.insert(name)) {
            let mut places: Vec<Name> =
                patterns.iter().flat_map(|p| p.variables()).filter(|x| x.term == twice).collect();
            places.sort_by_key(|x| x.span.start);
            distinct(self.terms(), places, complaint)?;
        }
        Ok(join(self.recorder, &JOIN, &JOINED, parts))
    }

    fn binding_nothing(&mut self, ty: Term) -> Matched {
        Matched { ty, bindings: self.bindings(&[]), constraints: self.nothing }
    }

    /// Premises for patterns whose places want the given types: their bindings together, and their constraints.
    fn parts(&mut self, ty: Term, places: &[(&Pattern<'_>, Term, Origin)]) -> Checked<Matched> {
        let (mut parts, mut premises) = (Vec::new(), Vec::new());
        for &(p, wanted, place) in places {
            let part = self.pattern(p, Some(wanted))?;
            premises.push((part.constraints, self.emit((wanted, part.ty, place))));
            parts.push(part.bindings);
        }
        let bindings = self.disjoint(&places.iter().map(|place| place.0).collect::<Vec<_>>(), &parts)?;
        Ok(Matched { ty, bindings, constraints: self.all_fitted(&premises) })
    }

    /// As [`Checker::parts`], for one.
    fn part(&mut self, ty: Term, p: &Pattern<'_>, wanted: Term, place: Origin) -> Checked<Matched> {
        let part = self.pattern(p, Some(wanted))?;
        let fits = self.emit((wanted, part.ty, place));
        Ok(Matched { ty, constraints: self.fitted(&[(part.constraints, fits)]), ..part })
    }

    fn p_any(&mut self, wildcard: Term) -> Matched {
        self.recorder.rule("P-Any");
        let ty = self.fresh(wildcard);
        self.binding_nothing(ty)
    }

    fn p_var(&mut self, x: Term) -> Matched {
        self.recorder.rule("P-Var");
        let ty = self.fresh(x);
        Matched { ty, bindings: self.bindings(&[(x, ty)]), constraints: self.nothing }
    }

    fn p_const(&mut self, constant: Term) -> Matched {
        self.recorder.rule("P-Const");
        let ty = self.signature(constant, |terms, scope, fresh| scope.of_constant(terms, constant, fresh));
        self.binding_nothing(ty)
    }

    /// P-Nullary and P-Con. `C _` fits any number of arguments, even none.
    fn p_con(
        &mut self,
        whole: &Pattern<'_>,
        name: Name,
        p: Option<&Pattern<'_>>,
        expected: Option<Term>,
    ) -> Checked<Matched> {
        self.recorder.rule(if p.is_some() { "P-Con" } else { "P-Nullary" });
        let given = match p.map(|p| p.kind) {
            None => Some(0),
            Some(PatternKind::Wildcard) => None,
            Some(PatternKind::Tuple(components)) => Some(components.len()),
            Some(_) => Some(1),
        };
        let constructor = self.constructor(name, expected)?;
        if constructor.arity == 0 && given.is_none() {
            self.recorder.rule("P-Nullary");
            let ty = self.signature(whole.term, |terms, _, fresh| constructor.instance(terms, fresh));
            return Ok(self.binding_nothing(ty));
        }
        let (argument, ty) = self.construction(name, given, expected)?;
        let Some((p, argument)) = p.zip(argument) else { return Ok(self.binding_nothing(ty)) };
        self.part(ty, p, argument, Origin::Place("an argument of", Some(name.term), p.span))
    }

    fn p_tuple(&mut self, components: &[&Pattern<'_>], expected: Option<Term>) -> Checked<Matched> {
        self.recorder.rule("P-Tuple");
        let (mut types, mut parts, mut sets) = (Vec::new(), Vec::new(), Vec::new());
        for (index, p) in components.iter().enumerate() {
            let expected = self.known_part(expected, index);
            let part = self.pattern(p, expected)?;
            types.push(part.ty);
            parts.push(part.bindings);
            sets.push(part.constraints);
        }
        let bindings = self.disjoint(components, &parts)?;
        Ok(Matched { ty: self.terms_mut().make(&PRODUCT, &types), bindings, constraints: self.union(&sets) })
    }

    fn p_list(&mut self, elements: &[&Pattern<'_>]) -> Checked<Matched> {
        self.recorder.rule("P-List");
        let element = self.fresh(elements[0].term);
        let alike = |p: &Pattern<'_>| Origin::Alike("the elements of a list", elements[0].span, p.span);
        let (ty, places) = (list_of(self.terms_mut(), element), elements.iter().map(|&p| (p, element, alike(p))));
        self.parts(ty, &places.collect::<Vec<_>>())
    }

    fn p_cons(&mut self, p1: &Pattern<'_>, p2: &Pattern<'_>, expected: Option<Term>) -> Checked<Matched> {
        self.recorder.rule("P-Cons");
        let element = self.known_part(expected, 0);
        let head = self.pattern(p1, element)?;
        let ty = list_of(self.terms_mut(), head.ty);
        let tail = self.pattern(p2, expected)?;
        let added = self.constrain([(ty, tail.ty, Origin::Place("the rest of this list", None, p2.span))]);
        let bindings = self.disjoint(&[p1, p2], &[head.bindings, tail.bindings])?;
        Ok(Matched { ty, bindings, constraints: self.union(&[head.constraints, tail.constraints, added]) })
    }

    fn p_record(&mut self, whole: Term, given: &[(Name, &Pattern<'_>)], expected: Option<Term>) -> Checked<Matched> {
        self.recorder.rule("P-Record");
        let names: Vec<Name> = given.iter().map(|field| field.0).collect();
        let record = self.record(&names, false, expected)?;
        let fields = self.fields(whole, &record, &names)?;
        let places = given.iter().zip(&fields.types);
        let places =
            places.map(|(&(name, p), &ty)| (p, ty, Origin::Place("a value of the field", Some(name.term), p.span)));
        self.parts(fields.ty, &places.collect::<Vec<_>>())
    }

    fn p_as(&mut self, whole: &Pattern<'_>, p: &Pattern<'_>, x: Name, expected: Option<Term>) -> Checked<Matched> {
        self.recorder.rule("P-As");
        let inner = self.pattern(p, expected)?;
        let ty = self.rebuild(&[p], inner.ty);
        self.recorder.condition(&REBUILD, &[ty, p.term, inner.ty]);
        let own = self.bindings(&[(x.term, ty)]);
        Ok(Matched { bindings: self.disjoint(&[whole], &[inner.bindings, own])?, ..inner })
    }

    /// `ty` with a new unknown for each parameter that no value of the `alternatives` can hold anything of.
    fn rebuild(&mut self, alternatives: &[&Pattern<'_>], ty: Term) -> Term {
        let (mut waiting, mut held, mut tuples) = (alternatives.to_vec(), FxHashSet::default(), Vec::new());
        let declared = parameters_of(&self.recorder.terms, ty);
        while let Some(p) = waiting.pop() {
            self.terms().charge(1);
            match p.kind {
                PatternKind::Or(left, right) => waiting.extend([left, right]),
                PatternKind::Alias(inner, _) => waiting.push(inner),
                PatternKind::Tuple(components) => tuples.push(components),
                PatternKind::Constant => {}
                PatternKind::Construct(name, _) => {
                    let mut namesakes = self.types.constructors.get(&name.term).into_iter().flatten();
                    let own = namesakes.rfind(|c| declared.as_ref().is_some_and(|(_, label)| *label == c.label));
                    let terms = &self.recorder.terms;
                    let Some([variables, body]) = own.and_then(|c| terms.split(c.scheme, &FORALL)) else { return ty };
                    let used = terms.split(body, &FUNCTION).map(|[argument, _]| terms.find(argument, Role::Quantified));
                    let is_used =
                        |(_, variable): &(usize, &Term)| used.iter().flatten().any(|other| other == *variable);
                    held.extend(terms.arguments(variables).iter().enumerate().filter(is_used).map(|(at, _)| at));
                }
                _ => return ty,
            }
        }
        let Some((arguments, label)) = declared else {
            let types = self.terms().arguments(ty).to_vec();
            let column =
                |at: usize| tuples.iter().filter_map(|components| components.get(at).copied()).collect::<Vec<_>>();
            let rebuilt: Vec<Term> =
                types.iter().zip(0..).map(|(&ty, at)| deep(|| self.rebuild(&column(at), ty))).collect();
            return if self.terms().is(ty, &PRODUCT) { self.terms_mut().make(&PRODUCT, &rebuilt) } else { ty };
        };
        let subject = alternatives.first().map_or(ty, |p| p.term);
        let arguments =
            arguments.into_iter().zip(0..).map(|(own, at)| if held.contains(&at) { own } else { self.fresh(subject) });
        let arguments: Vec<Term> = arguments.collect();
        named(self.terms_mut(), &arguments, label)
    }

    fn p_or(&mut self, p1: &Pattern<'_>, p2: &Pattern<'_>, expected: Option<Term>) -> Checked<Matched> {
        self.recorder.rule("P-Or");
        let left = self.pattern(p1, expected)?;
        let right = self.pattern(p2, expected.or(Some(left.ty)))?;
        let (ours, theirs) = (self.listed(left.bindings), self.listed(right.bindings));
        let [in_ours, in_theirs] = [&ours, &theirs].map(|side| side.iter().copied().collect::<FxHashMap<_, _>>());
        self.terms().charge(8 * ours.len() as u64);
        if let Some(&(x, _)) =
            ours.iter().chain(&theirs).find(|(x, _)| !in_ours.contains_key(x) || !in_theirs.contains_key(x))
        {
            let message = format!("`{}` must be bound on both sides of this `|`", self.terms().text_of(x));
            return Err(Diagnostic::type_error(self.recorder.span(), message));
        }
        let reordered: Vec<_> = ours.iter().map(|&(x, _)| (x, in_theirs[&x])).collect();
        let listed = self.bindings(&reordered);
        self.recorder.condition(&REORDER, &[listed, right.bindings]);
        let sides = self.constrain([(left.ty, right.ty, Origin::Alike("the sides of a `|`", p1.span, p2.span))]);
        let same = Origin::Alike("the variables of one name on the sides of a `|`", p1.span, p2.span);
        let variables = self.constrain(ours.iter().map(|&(x, ty)| (ty, in_theirs[&x], same)));
        Ok(Matched { constraints: self.union(&[left.constraints, right.constraints, sides, variables]), ..left })
    }

    fn p_annot(&mut self, p: &Pattern<'_>, written: &TypeExpr<'_>) -> Checked<Matched> {
        self.recorder.rule("P-Annot");
        let ty = self.annotation(written)?;
        self.part(ty, p, ty, Origin::Annotation(written.span, p.span))
    }

    fn p_exception(&mut self, whole: Term, p: &Pattern<'_>) -> Checked<Matched> {
        self.recorder.rule("P-Exception");
        let (ty, exn) = (self.fresh(whole), base_type(self.terms_mut(), "exn"));
        self.part(ty, p, exn, Origin::Place("a pattern after `exception`", None, p.span))
    }
}
