//! The rules that build and take apart values of declared types: constructors and records.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::scope::Record;
use crate::derivation::{Context, Role, Term};
use crate::lang::count;
use crate::lang::ocaml::notation::{FUNCTION, HAS_FIELDS, KEEPS};
use crate::lang::ocaml::syntax::{Expr, ExprKind, Name};
use crate::lang::shared::ml::Origin;
use crate::lang::shared::{Concluded, distinct};
use crate::source::{Checked, Diagnostic};

/// A record type with an unknown for each parameter, and the types of some of its fields.
pub(super) struct Fields {
    pub ty: Term,
    pub types: Vec<Term>,
    unknowns: FxHashMap<Term, Term>,
}

impl Checker<'_> {
    /// The side condition `τ = instantiate(signature(C))`, as the type of the argument if there is one, and of the
    /// result. `given` counts the arguments, where a tuple may be one or several. It is none for `_`.
    pub(super) fn construction(
        &mut self,
        name: Name,
        given: Option<usize>,
        expected: Option<Term>,
    ) -> Checked<(Option<Term>, Term)> {
        let constructor = self.constructor(name, expected)?;
        if let Some(given) = given.filter(|&given| given != constructor.arity && (constructor.arity != 1 || given == 0))
        {
            let (text, wanted) = (self.terms().text_of(name.term), count(constructor.arity, "argument"));
            let message = format!("the constructor `{text}` takes {wanted}, but is given {given} here");
            let error = Diagnostic::type_error(self.recorder.span(), message);
            return Err(match (constructor.arity, given) {
                (1.., 0) => error.note(format!("a constructor is not a function; as one, it is `fun x -> {text} x`")),
                (2.., 1) => {
                    error.note(format!("its arguments are written out where it is used, as in `{text} (a, b)`"))
                }
                _ => error,
            });
        }
        let ty = self.signature(name.term, |terms, _, fresh| constructor.instance(terms, fresh));
        Ok(self.terms().split(ty, &FUNCTION).map_or((None, ty), |[argument, result]| (Some(argument), result)))
    }

    /// T-Nullary and T-Con.
    pub(super) fn t_con(&mut self, context: &Context, name: Name, e: Option<&Expr<'_>>) -> Concluded {
        self.recorder.rule(if e.is_some() { "T-Con" } else { "T-Nullary" });
        let given = e.map_or(0, |e| if let ExprKind::Tuple(parts) = e.kind { parts.len() } else { 1 });
        let (argument, ty) = self.construction(name, Some(given), self.anticipated())?;
        let Some((e, argument)) = e.zip(argument) else { return Ok((ty, self.nothing)) };
        let premise = self.fit(context, e, argument, Origin::Place("an argument of", Some(name.term), e.span))?;
        Ok((ty, self.fitted(&[premise])))
    }

    /// The side condition `τ has {l₁ : τ₁, …, lₙ : τₙ}`.
    pub(super) fn fields(&mut self, subject: Term, record: &Record, names: &[Name]) -> Checked<Fields> {
        distinct(self.terms(), names.iter().copied(), |name| format!("this names the field {name} twice"))?;
        let mut unknowns = FxHashMap::default();
        let ty = self.with_unknowns(subject, |terms, _, fresh| {
            terms.replace(record.ty, Role::Quantified, |terms, variable| {
                *unknowns.entry(variable).or_insert_with(|| fresh(terms, None))
            })
        });
        let declared = names.iter().filter_map(|name| record.fields.get(&name.term));
        let types: Vec<Term> = declared
            .map(|field| self.terms_mut().replace(field.ty, Role::Quantified, |_, own| unknowns[&own]))
            .collect();
        let pairs: Vec<_> = names.iter().map(|name| name.term).zip(types.iter().copied()).collect();
        let listed = self.bindings(&pairs);
        self.recorder.condition(&HAS_FIELDS, &[ty, listed]);
        Ok(Fields { ty, types, unknowns })
    }

    /// The premises for the fields that a record is given.
    fn values(
        &mut self,
        context: &Context,
        record: &Record,
        given: &[(Name, &Expr<'_>)],
        types: &[Term],
    ) -> Checked<Term> {
        if given.iter().any(|(name, _)| record.fields.get(&name.term).is_some_and(|field| field.mutable)) {
            let span = self.recorder.span();
            self.types.sets_mutable.insert((span.start, span.end));
        }
        let premises = given.iter().zip(types).map(|(&(name, e), &ty)| {
            self.fit(context, e, ty, Origin::Place("a value of the field", Some(name.term), e.span))
        });
        let premises = premises.collect::<Checked<Vec<_>>>()?;
        Ok(self.all_fitted(&premises))
    }

    pub(super) fn t_record(&mut self, context: &Context, whole: Term, given: &[(Name, &Expr<'_>)]) -> Concluded {
        self.recorder.rule("T-Record");
        let names: Vec<Name> = given.iter().map(|field| field.0).collect();
        let record = self.record(&names, true, self.anticipated())?;
        let named: FxHashSet<Term> = names.iter().map(|name| name.term).collect();
        if let Some(&missing) = record.fields.keys().find(|name| !named.contains(name)) {
            let [field, ty] = [missing, record.label].map(|name| self.terms().text_of(name));
            let message = format!("this record lacks the field `{field}` of its type `{ty}`");
            return Err(Diagnostic::type_error(self.recorder.span(), message));
        }
        let fields = self.fields(whole, &record, &names)?;
        Ok((fields.ty, self.values(context, &record, given, &fields.types)?))
    }

    pub(super) fn t_with(
        &mut self,
        context: &Context,
        whole: Term,
        e: &Expr<'_>,
        given: &[(Name, &Expr<'_>)],
    ) -> Concluded {
        self.recorder.rule("T-With");
        let copied = self.infer(context, e)?;
        let names: Vec<Name> = given.iter().map(|field| field.0).collect();
        let record = self.record(&names, false, self.anticipated().or(Some(copied.ty)))?;
        let fields = self.fields(whole, &record, &names)?;
        let original = self.keep(e.term, &record, &names, &fields);
        let added = self.constrain([(
            original,
            copied.ty,
            Origin::Place("a record with the field", Some(names[0].term), e.span),
        )]);
        let values = self.values(context, &record, given, &fields.types)?;
        Ok((fields.ty, self.union(&[copied.constraints, added, values])))
    }

    /// The side condition `τ′ = keep(τ)`: a parameter may change if only the `replaced` fields mention it.
    fn keep(&mut self, subject: Term, record: &Record, replaced: &[Name], fields: &Fields) -> Term {
        let replaced: FxHashSet<Term> = replaced.iter().map(|name| name.term).collect();
        let kept = record.fields.iter().filter(|(name, _)| !replaced.contains(name));
        let fixed: FxHashSet<Term> =
            kept.flat_map(|(_, field)| self.terms().find(field.ty, Role::Quantified)).collect();
        let original = self.with_unknowns(subject, |terms, _, fresh| {
            terms.replace(record.ty, Role::Quantified, |terms, variable| {
                if fixed.contains(&variable) { fields.unknowns[&variable] } else { fresh(terms, None) }
            })
        });
        self.recorder.condition(&KEEPS, &[original, fields.ty]);
        original
    }

    pub(super) fn t_field(&mut self, context: &Context, e: &Expr<'_>, name: Name) -> Concluded {
        self.recorder.rule("T-Field");
        let (ty, _, premise) = self.selection(context, e, name)?;
        Ok((ty, self.fitted(&[premise])))
    }

    pub(super) fn t_set_field(&mut self, context: &Context, e1: &Expr<'_>, name: Name, e2: &Expr<'_>) -> Concluded {
        self.recorder.rule("T-SetField");
        let (ty, mutable, record) = self.selection(context, e1, name)?;
        if !mutable {
            let message = format!("the field `{}` is not mutable", self.terms().text_of(name.term));
            let note = "declare it `mutable`, or make a changed copy with `{r with …}`";
            return Err(Diagnostic::type_error(self.recorder.span(), message).note(note));
        }
        let value = self.fit(context, e2, ty, Origin::Place("a value of the field", Some(name.term), e2.span))?;
        Ok((self.base().unit, self.fitted(&[record, value])))
    }

    /// The first two premises of T-Field and T-SetField: the field's type, whether it is mutable, and their constraints.
    fn selection(&mut self, context: &Context, e: &Expr<'_>, name: Name) -> Checked<(Term, bool, (Term, Term))> {
        let selected = self.infer(context, e)?;
        let record = self.record(&[name], false, Some(selected.ty))?;
        let fields = self.fields(e.term, &record, &[name])?;
        let fits =
            self.emit((fields.ty, selected.ty, Origin::Place("a record with the field", Some(name.term), e.span)));
        Ok((fields.types[0], record.fields[&name.term].mutable, (selected.constraints, fits)))
    }
}
