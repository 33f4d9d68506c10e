//! Side conditions that do not hold, and substitutions that give something else.

use super::contexts::entries;
use super::difference::{Difference, try_unify};
use super::{Critic, Remark};
use crate::lang::rulebook::grade::instance::{Instance, Task};
use crate::lang::rulebook::grade::{Hints, Slip};
use crate::lang::rulebook::grammar::{Comparison, Condition, Kind, SortId};
use crate::lang::rulebook::phrase::{Decision, Found, Operands, Pattern, Phrase, Store};
use crate::lang::rulebook::rules::{PremiseKind, Rule};
use crate::source::deep;

/// The operands of a condition that looks a key up.
#[derive(Clone, Copy)]
struct Lookup {
    context: usize,
    key: usize,
    value: Option<usize>,
}

impl Lookup {
    fn of(rule: &Rule, at: usize) -> Option<Self> {
        let PremiseKind::Condition(condition) = rule.premises[at].kind else { return None };
        let last = rule.premises[at].pattern.operands().len() - 1;
        match condition {
            Condition::Lookup(_) => Some(Self { context: 0, key: 1, value: Some(2) }),
            Condition::ValueOf(_) => Some(Self { context: 1, key: 2, value: Some(0) }),
            Condition::Entry(_) => Some(Self { context: last, key: 0, value: (last > 1).then(|| last - 1) }),
            Condition::InDomain(true) => Some(Self { context: 1, key: 0, value: None }),
            _ => None,
        }
    }
}

/// A part that a condition gives, where the student wrote something else.
struct Correction<'g> {
    /// With the right value in it.
    instance: Instance<'g>,
    position: usize,
    difference: Difference<'g>,
}

impl<'g> Critic<'_, 'g> {
    /// The premise at this index fails in `instance`.
    pub(super) fn refuted(&mut self, mut instance: Instance<'g>, at: usize) -> Remark {
        let (rule, operands) = (instance.rule, instance.operands(self.store, at));
        self.use_letters(&instance);
        let named = self.shadowed(rule).or_else(|| match rule.premises[at].kind {
            PremiseKind::Computation(result) => self.miscomputed(&instance, at, result),
            PremiseKind::Condition(Condition::Compare(_) | Condition::Truth(_)) => {
                Some(self.arithmetic(&mut instance, at))
            }
            PremiseKind::Condition(Condition::Instantiate) => Some(self.no_instance_of_scheme(rule, at, &operands)),
            PremiseKind::Condition(Condition::Generalize) => Some(self.overgeneralized(&instance, at, &operands)),
            PremiseKind::Condition(Condition::Fresh | Condition::InDomain(false) | Condition::Free(false)) => {
                Some(self.not_fresh(rule, at, &operands))
            }
            PremiseKind::Condition(Condition::Equal(false)) => self.passed_over(rule, &operands),
            _ => self.looked_up(&instance, at, &operands),
        });
        named.unwrap_or_else(|| self.does_not_hold(&mut instance, at, Slip::SideCondition))
    }

    pub(super) fn undecided(&mut self, rule: &Rule, at: usize) -> Remark {
        let condition = self.quote_pattern(rule, &rule.premises[at].pattern);
        let message = format!("{} needs {condition}, which the judgments of this step do not determine", rule.name);
        Remark::new(Slip::SideCondition, self.label, message, "cannot be checked")
    }

    fn does_not_hold(&mut self, instance: &mut Instance<'g>, at: usize, slip: Slip) -> Remark {
        let (rule, pattern) = (instance.rule, &instance.rule.premises[at].pattern);
        let condition = instance.fill(self.store, pattern);
        let (general, here) = (self.quote_pattern(rule, pattern), self.quote(condition));
        let message = format!("{} needs {general}, but here that is {here}, which does not hold", rule.name);
        Remark::new(slip, self.label, message, "its side condition fails").note(self.candidates(Some(rule)))
    }

    /// For a rule that looks a name up by passing over the newest entry, which `y ≠ x` allows only for another name.
    fn passed_over(&mut self, rule: &Rule, operands: &[Phrase]) -> Option<Remark> {
        let context =
            self.store.first_context(self.judgments[0].phrase).filter(|&it| self.store.parent(it).is_some())?;
        let key = Some(self.store.operand(context, 1)).filter(|key| operands.contains(key))?;
        let (entry, name) = (self.quote_entry(context), self.quote(key));
        let message =
            format!("{} cannot pass over {entry}: every older binding of {name} is shadowed by it", rule.name);
        let span = self.entry_span(context).unwrap_or(self.label);
        Some(Remark::new(Slip::ShadowedBinding, span, message, "this one counts").note(self.candidates(Some(rule))))
    }

    /// Decides the premise at this index again, with no value for the metavariable at `place`.
    fn correct(&mut self, instance: &Instance<'g>, at: usize, place: usize) -> Option<Correction<'g>> {
        let (mut instance, rule) = (instance.clone(), instance.rule);
        let written = instance.values[place].take().map(|it| self.store.resolve(it))?;
        let position = rule.positions_of(place).next()?;
        let pattern = rule.patterns().nth(position)?.parts().find(|part| part.metavariable() == Some(place))?;
        let holds = instance.decide(self.store, Task::Premise(at), self.judgments[0].phrase) == Decision::Holds;
        let needed = instance.values[place].filter(|_| holds).map(|it| self.store.resolve(it))?;
        let difference = Difference::new(pattern, needed, written, self.place(written, position));
        Some(Correction { instance, position, difference })
    }

    fn correct_operand(&mut self, instance: &Instance<'g>, at: usize, operand: usize) -> Option<Correction<'g>> {
        self.correct(instance, at, instance.rule.premises[at].pattern.operands()[operand].metavariable()?)
    }

    /// `remark` with the judgment that `correction` gives, if that may be told.
    fn with_answer(&mut self, remark: Remark, correction: Option<Correction<'g>>) -> Remark {
        let correction = correction.filter(|_| self.hints == Hints::Answer);
        remark.note(correction.and_then(|mut it| self.right_judgment(&mut it.instance, it.position)))
    }

    fn arithmetic(&mut self, instance: &mut Instance<'g>, at: usize) -> Remark {
        let (premise, operands) = (&instance.rule.premises[at], instance.operands(self.store, at));
        let (result, sum) = match premise.kind {
            PremiseKind::Condition(Condition::Compare(Comparison::Equal)) => {
                let result = usize::from(premise.pattern.operands()[0].metavariable().is_none());
                (result, Some(operands[1 - result]))
            }
            PremiseKind::Condition(Condition::Truth(comparison)) => {
                let compares = Kind::Condition(Condition::Compare(comparison));
                let form = self.store.grammar.productions.iter().position(|production| production.kind == compares);
                (0, form.map(|form| self.store.form(form, &operands[1..])))
            }
            _ => (0, None),
        };
        let Some((sum, correction)) = sum.and_then(|sum| Some((sum, self.correct_operand(instance, at, result)?)))
        else {
            return self.does_not_hold(instance, at, Slip::Arithmetic);
        };
        let Difference { needed, written, span, .. } = correction.difference;
        let [sum, needed, written] = [sum, needed, written].map(|phrase| self.quote(phrase));
        let message = self.either(format!("{sum} is not {written}"), format!("{sum} is {needed}, not {written}"));
        let label = self.either("work this out again".to_owned(), format!("expected {needed}"));
        let remark = Remark::new(Slip::Arithmetic, span, format!("the arithmetic is off: {message}"), label);
        self.with_answer(remark, Some(correction))
    }

    fn looked_up(&mut self, instance: &Instance<'g>, at: usize, operands: &[Phrase]) -> Option<Remark> {
        let (rule, lookup) = (instance.rule.name, Lookup::of(instance.rule, at)?);
        let (context, key) = (operands[lookup.context], operands[lookup.key]);
        let name = self.quote(key);
        let Found::Entry(entry) = self.store.last_entry(context, key) else {
            let message = format!("a binding is missing: {rule} looks up {name}, but the context has none for it");
            let remark = Remark::new(Slip::MissingBinding, self.place(key, 0), message, "not in the context");
            return Some(remark.related(self.store.span(context), "the context"));
        };
        let (value, correction) = (operands[lookup.value?], self.correct_operand(instance, at, lookup.value?));
        let needed = self.store.operand(entry, self.store.operands(entry).len() - 1);
        let line = self.judgments[correction.as_ref().map_or(0, |it| it.position)].line;
        let part = correction.as_ref().and_then(|it| it.difference.narrow(self.store));
        let (span, needed, written) =
            (part.map_or(self.place(value, 0), |part| part.span), self.quote(needed), self.quote(value));
        let needs =
            self.either(format!("what the context gives {name}"), format!("{needed}, which the context gives {name}"));
        let message = format!("{rule} needs {needs}, but line {line} has {written}");
        let remark =
            Remark::new(Slip::Mismatch, span, message, "this differs").related(self.entry_span(entry), "its binding");
        Some(self.with_answer(remark, correction))
    }

    /// If the step would be right with an older binding of the name that it looks up.
    fn shadowed(&mut self, rule: &'g Rule) -> Option<Remark> {
        let (at, lookup) = (0..rule.premises.len()).find_map(|at| Some((at, Lookup::of(rule, at)?)))?;
        let (mut instance, phrases) = (Instance::new(rule), self.phrases());
        instance.fit(self.store, phrases.iter().copied().map(Some));
        let operands = instance.operands(self.store, at);
        let (key, value) = (self.store.known(operands[lookup.key])?, operands[lookup.value?]);
        let mut bindings = entries(self.store, operands[lookup.context])?;
        bindings.retain(|&entry| self.store.could_unify(key, self.store.operand(entry, 1)));
        let newest = bindings.pop()?;
        let hidden = bindings.into_iter().rfind(|&entry| {
            let (mut older, mark) = (instance.clone(), self.store.mark());
            older.waive(Task::Premise(at));
            let bound = self.store.operand(entry, self.store.operands(entry).len() - 1);
            let holds = try_unify(self.store, value, bound) && older.settle(self.store, phrases[0]).is_ok();
            self.store.undo(mark);
            holds
        })?;
        let (old, new) = (self.quote_entry(hidden), self.quote_entry(newest));
        let message =
            format!("the binding {old} is shadowed: {} must use the last one for {}", rule.name, self.quote(key));
        let message = self.either(message.clone(), format!("{message}, {new}"));
        let span = self.entry_span(hidden).unwrap_or(self.judgments[0].span);
        let remark =
            Remark::new(Slip::ShadowedBinding, span, message, "shadowed").related(self.entry_span(newest), "by this");
        let correction = self.correct_operand(&instance, at, lookup.value?);
        Some(self.with_answer(remark, correction))
    }

    fn no_instance_of_scheme(&mut self, rule: &Rule, at: usize, operands: &[Phrase]) -> Remark {
        let opened = self.open_scheme(&rule.premises[at].pattern.operands()[1], operands[1]);
        let advice = if opened.is_some_and(|(bound, ..)| bound.is_empty()) {
            "that binds no variable, so it is its only instance; was it meant to be generalised where it joined the context?"
        } else {
            "an instance has one type for each bound variable throughout, and all the rest as it is"
        };
        let [ty, scheme] = [operands[0], operands[1]].map(|phrase| self.quote(phrase));
        let message = format!("{} needs an instance of {scheme}, but {ty} is none", rule.name);
        Remark::new(Slip::Instance, self.place(operands[0], 0), message, "no instance")
            .related(self.store.span(self.store.follow(operands[1])), "of this")
            .note(advice.to_owned())
    }

    fn overgeneralized(&mut self, instance: &Instance<'g>, at: usize, operands: &[Phrase]) -> Remark {
        let (rule, (scheme, context, ty)) = (instance.rule, (operands[0], operands[1], operands[2]));
        let span = self.place(scheme, 0);
        let remark = match self.bound_but_free(&rule.premises[at].pattern, [scheme, context, ty]) {
            Some(variable) => {
                let (name, entries) = (self.quote(variable), entries(self.store, context).unwrap_or_default());
                let entry = entries.into_iter().find(|&entry| self.store.is_free(variable, entry));
                let message = format!("{name} is free in the context, so {} cannot generalise it", rule.name);
                Remark::new(Slip::Generalization, span, message, format!("this generalises {name}"))
                    .related(entry.and_then(|entry| self.entry_span(entry)), "it is free here")
            }
            None => {
                let message = format!(
                    "{} needs {} with some of its variables bound, but {} is not that",
                    rule.name,
                    self.quote(ty),
                    self.quote(scheme)
                );
                Remark::new(Slip::Generalization, span, message, "no generalisation")
                    .related(self.store.span(self.store.follow(ty)), "of this")
            }
        };
        let correction = self.correct_operand(instance, at, 0);
        self.with_answer(remark, correction)
    }

    /// A variable of `ty` that `scheme` binds, though it is free in `context`.
    fn bound_but_free(&mut self, condition: &Pattern, [scheme, context, ty]: [Phrase; 3]) -> Option<Phrase> {
        let (bound, body, schemes) = self.open_scheme(&condition.operands()[0], scheme)?;
        let (instance, unknowns) = self.store.instantiate(&bound, body, schemes);
        try_unify(self.store, instance, ty).then_some(())?;
        let variables: Vec<Phrase> = unknowns.into_iter().map(|unknown| self.store.follow(unknown)).collect();
        variables.into_iter().find(|&it| self.store.name_of(it).is_some() && self.store.is_free(it, context))
    }

    /// The bound names, the body and the sort of the `scheme` that stands for `pattern`.
    fn open_scheme(&self, pattern: &Pattern, scheme: Phrase) -> Option<(Vec<Phrase>, Phrase, SortId)> {
        let sort = if let Pattern::Metavariable { sort, .. } = *pattern { sort } else { self.store.sort_of(scheme)? };
        self.store.open_scheme(scheme, sort).map(|(bound, body)| (bound, body, sort))
    }

    fn not_fresh(&mut self, rule: &Rule, at: usize, operands: &[Phrase]) -> Remark {
        let within = operands.get(1).copied().or_else(|| self.store.first_context(self.judgments[0].phrase));
        let (name, condition) = (self.quote(operands[0]), self.quote_pattern(rule, &rule.premises[at].pattern));
        let place = within.map_or_else(String::new, |within| format!(" in {}", self.quote(within)));
        let message = format!("{} needs {condition}, but {name} is in use already{place}", rule.name);
        Remark::new(Slip::NotFresh, self.place(operands[0], 0), message, "choose another name")
    }

    fn miscomputed(&mut self, instance: &Instance<'g>, at: usize, result: usize) -> Option<Remark> {
        let mut correction = self.correct(instance, at, result)?;
        let (pattern, whole) = (&instance.rule.premises[at].pattern, correction.difference);
        let (operands, asked) =
            (correction.instance.operands(self.store, at), correction.instance.fill(self.store, pattern));
        if let Kind::Substitution { body, name, replacement } =
            self.store.grammar.productions[pattern.production()?].kind
        {
            let mut captors = Vec::new();
            let careless = substitute_carelessly(
                self.store,
                [operands[body], operands[name], operands[replacement]],
                &mut captors,
            );
            if let Some(&captor) = captors.first().filter(|_| self.store.could_unify(careless, whole.written)) {
                let (captor, replacement) = (self.quote(captor), self.quote(operands[replacement]));
                let message = format!(
                    "a name was captured: {captor} is free in {replacement}, so its binder must be renamed before that is put under it"
                );
                return Some(
                    self.with_answer(
                        Remark::new(Slip::Capture, whole.span, message, "captured here"),
                        Some(correction),
                    ),
                );
            }
        }
        let difference = whole.narrow(self.store)?;
        let remark = self.differs(&correction.instance, correction.position, difference);
        // `x ↦ 1[x ↦ 2]` would be hard to read.
        let asked = if self.store.parent(whole.needed).is_some() {
            self.quote_pattern(instance.rule, pattern)
        } else {
            self.quote(asked)
        };
        let remark = remark.note(format!("{} has the result of {asked} there", instance.rule.name));
        Some(self.with_answer(remark, Some(correction)))
    }
}

/// Substitution as a student does it who renames nothing. `captors` gets each bound name that captures.
fn substitute_carelessly(
    store: &mut Store<'_>,
    [phrase, name, replacement]: [Phrase; 3],
    captors: &mut Vec<Phrase>,
) -> Phrase {
    let (phrase, name) = (store.follow(phrase), store.follow(name));
    if !store.is_free(name, phrase) {
        return phrase;
    }
    let Some(id) = store.production(phrase) else { return replacement };
    let (production, mut operands) = (&store.grammar.productions[id], Operands::from_slice(store.operands(phrase)));
    for at in (0..operands.len()).filter(|&at| !production.is_binder(at)) {
        let bound: Vec<Phrase> = production.binders_over(at).map(|binder| store.follow(operands[binder])).collect();
        if store.is_free(name, operands[at]) && bound.iter().all(|&it| store.head(it) != store.head(name)) {
            captors.extend(bound.into_iter().filter(|&it| store.is_free(it, replacement)));
            operands[at] = deep(|| substitute_carelessly(store, [operands[at], name, replacement], captors));
        }
    }
    store.form(id, &operands)
}
