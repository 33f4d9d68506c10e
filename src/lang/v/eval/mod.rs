//! `ρ ⊢ e ⇓ v`: big-step evaluation. Whatever goes wrong gives the value `raise`.

mod matching;

use rustc_hash::FxHashMap;

use super::notation::*;
use super::syntax::{Expr, ExprKind, Name, Pattern};
use crate::derivation::{Context, Form, Recorder, Term};
use crate::lang::shared::arithmetic::calculate;
use crate::lang::shared::look_up;
use crate::source::limits::TERM_SIZE;
use crate::source::{Checked, Diagnostic, Limit, deep};

/// Evaluates a well-typed program.
pub fn run(recorder: &mut Recorder, program: &Expr<'_>, fuel: u64) -> Checked<()> {
    recorder.start_evaluation(fuel);
    let (environment, raise) = (Context::new(&mut recorder.terms, &EMPTY), recorder.terms.make(&RAISE, &[]));
    let value = Evaluator { recorder, closures: FxHashMap::default(), raise }.evaluate(&environment, program)?;
    recorder.answer.value = Some(opaque(&mut recorder.terms, value));
    Ok(())
}

/// What a closure's term shows, in the form that evaluation needs.
#[derive(Clone)]
struct Closure<'a> {
    parameter: &'a Pattern<'a>,
    body: &'a Expr<'a>,
    environment: Context,
}

struct Evaluator<'r, 'a> {
    recorder: &'r mut Recorder,
    closures: FxHashMap<Term, Closure<'a>>,
    raise: Term,
}

impl<'a> Evaluator<'_, 'a> {
    fn evaluate(&mut self, environment: &Context, e: &Expr<'a>) -> Checked<Term> {
        self.recorder.enter(&EVALUATION, e.span, &[environment.term(), e.term])?;
        let value = deep(|| match e.kind {
            ExprKind::Number => self.by("BS-Num", e.term),
            ExprKind::Boolean => self.by("BS-Bool", e.term),
            ExprKind::Accessor(_) => self.by("BS-Access", e.term),
            ExprKind::Get => self.by("BS-Get", e.term),
            ExprKind::Raise => self.by("BS-Raise", e.term),
            ExprKind::Variable => self.bs_ident(environment, e),
            ExprKind::Tuple(components) => self.bs_tuple(environment, components),
            ExprKind::Record(fields) => self.bs_record(environment, fields),
            ExprKind::Fn(parameter, body) => self.bs_fn(environment, parameter, body),
            ExprKind::Apply(function, argument) => self.application(environment, function, argument),
            ExprKind::Let(pattern, bound, scope) => self.bs_let(environment, pattern, bound, scope),
            ExprKind::Match(scrutinee, arms) => self.bs_match(environment, scrutinee, arms),
            ExprKind::Operator(left, operator, right) => self.bs_op(environment, left, operator, right),
        })?;
        if self.recorder.terms.size(value) > TERM_SIZE {
            return Err(Limit::ValueSize.at(e.span));
        }
        self.recorder.conclude(&[value]);
        Ok(value)
    }

    fn by(&mut self, rule: &'static str, value: Term) -> Checked<Term> {
        self.recorder.rule(rule);
        Ok(value)
    }

    fn make(&mut self, form: &'static Form, arguments: &[Term]) -> Term {
        self.recorder.terms.make(form, arguments)
    }

    /// The checker rules this out. It is reported rather than assumed, so that the tests can see it.
    fn stuck(&self) -> Box<Diagnostic> {
        Diagnostic::run_error(self.recorder.span(), "no rule applies: a value has the wrong type")
    }

    fn bs_ident(&mut self, environment: &Context, x: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("BS-Ident");
        look_up(self.recorder, environment, x.term)
    }

    fn bs_tuple(&mut self, environment: &Context, components: &[&'a Expr<'a>]) -> Checked<Term> {
        self.recorder.rule("BS-Tuple");
        let values: Vec<Term> = components.iter().map(|e| self.evaluate(environment, e)).collect::<Checked<_>>()?;
        Ok(self.make(&TUPLE, &values))
    }

    fn bs_record(&mut self, environment: &Context, fields: &[(Name, &'a Expr<'a>)]) -> Checked<Term> {
        self.recorder.rule("BS-Record");
        let field = |&(label, e): &(Name, _)| {
            self.evaluate(environment, e).map(|value| self.make(&FIELD, &[label.term, value]))
        };
        let fields: Vec<Term> = fields.iter().map(field).collect::<Checked<_>>()?;
        Ok(self.make(&RECORD, &fields))
    }

    fn bs_fn(&mut self, environment: &Context, parameter: &'a Pattern<'a>, body: &'a Expr<'a>) -> Checked<Term> {
        let closure = self.recorder.terms.unique(&CLOSURE, &[parameter.term, body.term, environment.term()]);
        self.closures.insert(closure, Closure { parameter, body, environment: environment.clone() });
        self.by("BS-Fn", closure)
    }

    /// The value of the function decides which rule applies.
    fn application(&mut self, environment: &Context, e1: &'a Expr<'a>, e2: &'a Expr<'a>) -> Checked<Term> {
        let function = self.evaluate(environment, e1)?;
        let terms = &self.recorder.terms;
        let label_of = |accessor: Term| terms.split(accessor, &ACCESSOR).map(|[label]| label);
        match (self.closures.get(&function).cloned(), terms.split(function, &WAITING)) {
            (Some(closure), _) => self.bs_app_fn(environment, &closure, e2),
            (_, Some([first, given])) => match (label_of(first), label_of(given)) {
                (Some(label), _) => self.bs_app_access2(environment, label, given, e2),
                (None, Some(label)) => self.bs_app_get2(environment, label, e2),
                _ if self.closures.contains_key(&given) => self.by("BS-AppGetRaise", self.raise),
                _ => self.by("BS-AppGetOther", self.raise),
            },
            _ if function == self.raise => self.by("BS-AppRaise", self.raise),
            _ if terms.is(function, &GET) || terms.is(function, &ACCESSOR) => {
                self.recorder.rule(if terms.is(function, &GET) { "BS-AppGet" } else { "BS-AppAccess" });
                let argument = self.evaluate(environment, e2)?;
                Ok(self.make(&WAITING, &[function, argument]))
            }
            _ => Err(self.stuck()),
        }
    }

    /// BS-AppFn and BS-AppFn2.
    fn bs_app_fn(&mut self, environment: &Context, closure: &Closure<'a>, e2: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.rule("BS-AppFn");
        let argument = self.evaluate(environment, e2)?;
        match self.bind(&closure.environment, closure.parameter, argument)? {
            Some(inner) => self.evaluate(&inner, closure.body),
            None => self.by("BS-AppFn2", self.raise),
        }
    }

    /// BS-AppAccess2 and BS-AppAccessRaise.
    fn bs_app_access2(&mut self, environment: &Context, label: Term, new: Term, e2: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.rule("BS-AppAccess2");
        let record = self.evaluate(environment, e2)?;
        if record == self.raise {
            return self.by("BS-AppAccessRaise", self.raise);
        }
        let old = self.field(record, label)?;
        let (replaced, terms) = (self.make(&FIELD, &[label, new]), &self.recorder.terms);
        let fields: Vec<Term> = terms
            .arguments(record)
            .iter()
            .map(|&f| if terms.arguments(f)[0] == label { replaced } else { f })
            .collect();
        terms.charge(4 * fields.len() as u64);
        let updated = self.make(&RECORD, &fields);
        self.recorder.condition(&UPDATED, &[updated, record, label, new]);
        Ok(self.make(&TUPLE, &[old, updated]))
    }

    /// BS-AppGet2 and BS-AppGet2Raise.
    fn bs_app_get2(&mut self, environment: &Context, label: Term, e2: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.rule("BS-AppGet2");
        let record = self.evaluate(environment, e2)?;
        if record == self.raise { self.by("BS-AppGet2Raise", self.raise) } else { self.field(record, label) }
    }

    /// The side condition `v = field(record, label)`.
    fn field(&mut self, record: Term, label: Term) -> Checked<Term> {
        let terms = &self.recorder.terms;
        let field = if terms.is(record, &RECORD) { terms.field(record, label) } else { None };
        let value = field.ok_or_else(|| self.stuck())?;
        self.recorder.condition(&FIELD_OF, &[value, record, label]);
        Ok(value)
    }

    /// BS-Let and BS-Let2.
    fn bs_let(
        &mut self,
        environment: &Context,
        p: &'a Pattern<'a>,
        e1: &'a Expr<'a>,
        e2: &'a Expr<'a>,
    ) -> Checked<Term> {
        self.recorder.rule("BS-Let");
        let node = self.recorder.next_node();
        let value = self.evaluate(environment, e1)?;
        p.variables().into_iter().for_each(|x| self.recorder.define(x.term, node));
        match self.bind(environment, p, value)? {
            Some(inner) => self.evaluate(&inner, e2),
            None => self.by("BS-Let2", self.raise),
        }
    }

    fn bs_op(&mut self, environment: &Context, e1: &'a Expr<'a>, operator: Term, e2: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.rule("BS-Op");
        let (left, right) = (self.evaluate(environment, e1)?, self.evaluate(environment, e2)?);
        let (span, terms) = (self.recorder.span(), &mut self.recorder.terms);
        let value = match terms.text_of(operator).to_owned().as_str() {
            _ if left == self.raise || right == self.raise => self.raise,
            "&&" => boolean(terms, terms.is(left, &TRUE) && terms.is(right, &TRUE)),
            "||" => boolean(terms, terms.is(left, &TRUE) || terms.is(right, &TRUE)),
            _ if terms.integer_of(left).and(terms.integer_of(right)).is_none() => return Err(self.stuck()),
            spelling => calculate(terms, spelling, left, right, span)?.unwrap_or(self.raise),
        };
        self.recorder.condition(&COMPUTED, &[value, operator, left, right]);
        Ok(value)
    }
}
