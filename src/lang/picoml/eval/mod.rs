//! Big-step evaluation with closures: call by value, from left to right. One function a rule.

mod matching;
mod primitives;

use rustc_hash::FxHashMap;

use super::notation::*;
use super::operators::Binop;
use super::syntax::{Definition, Expr, ExprKind, Name, Statement, StatementKind};
use crate::derivation::{Context, Form, MAPS_TO, Printer, Recorder, Term};
use crate::lang::shared::look_up;
use crate::source::limits::TERM_SIZE;
use crate::source::{Checked, Limit, deep};

/// Evaluates a well-typed program.
pub fn run(recorder: &mut Recorder, program: &[Statement<'_>], fuel: u64) -> Checked<()> {
    recorder.start_evaluation(fuel);
    let mut environment = Context::new(&mut recorder.terms, &EMPTY);
    let mut evaluator = Evaluator { recorder, closures: FxHashMap::default() };
    let mut last = None;
    for statement in program {
        let value;
        (value, environment) = evaluator.statement(environment, statement)?;
        last = Some(value);
    }
    recorder.answer.value = last.map(|value| opaque(&mut recorder.terms, value));
    Ok(())
}

/// What a closure's term shows, in the form that evaluation needs.
#[derive(Clone)]
struct Closure<'a> {
    parameter: Term,
    body: &'a Expr<'a>,
    environment: Context,
}

struct Evaluator<'r, 'a> {
    recorder: &'r mut Recorder,
    closures: FxHashMap<Term, Closure<'a>>,
}

impl<'a> Evaluator<'_, 'a> {
    fn statement(&mut self, environment: Context, statement: &Statement<'a>) -> Checked<(Term, Context)> {
        let node = self.recorder.enter(&EXECUTION, statement.span, &[statement.term, environment.term()])?;
        let (value, environment) = match statement.kind {
            StatementKind::Anonymous(e) => {
                self.recorder.rule("ES-Anon");
                (self.evaluate(&environment, e)?, environment)
            }
            StatementKind::Let(definition, _) => {
                self.recorder.rule(if definition.recursive.is_some() { "ES-Letrec" } else { "ES-Let" });
                self.recorder.define(definition.name.term, node);
                self.define(&environment, definition)?
            }
            StatementKind::Type(declaration) => {
                self.recorder.rule("ES-Type");
                self.recorder.define(declaration.name.term, node);
                let values = declaration.constructors.iter().map(|constructor| {
                    let name = constructor.kind.name.term;
                    (name, if constructor.kind.argument.is_some() { self.make(&WAITING, &[name]) } else { name })
                });
                let values: Vec<_> = values.collect();
                (self.make(&UNIT, &[]), self.extend(&environment, &values))
            }
        };
        self.recorder.conclude(&[value, environment.term()]);
        Ok((value, environment))
    }

    fn evaluate(&mut self, environment: &Context, e: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.enter(&EVALUATION, e.span, &[e.term, environment.term()])?;
        let value = deep(|| match e.kind {
            ExprKind::Constant => self.e_const(e),
            ExprKind::Variable => self.e_var(environment, e),
            ExprKind::If(condition, yes, no) => self.e_if(environment, condition, yes, no),
            ExprKind::Monop(operator, operand) => {
                self.recorder.rule("E-Monop");
                let operand = self.evaluate(environment, operand)?;
                self.unary(operator, operand)
            }
            ExprKind::Binop(left, operator, right) => self.e_binop(environment, e, left, operator, right),
            ExprKind::Tuple(components) => self.e_tuple(environment, components),
            ExprKind::Fun(parameter, body) => self.e_fun(environment, parameter, body),
            ExprKind::Apply(function, argument) => self.e_app(environment, function, argument),
            ExprKind::Let(definition, scope) => self.e_let(environment, definition, scope),
            ExprKind::Match(scrutinee, arms) => {
                self.recorder.rule("E-Match");
                let value = self.evaluate(environment, scrutinee)?;
                self.select(environment, value, arms, e.span)
            }
        })?;
        if self.recorder.terms.size(value) > TERM_SIZE {
            return Err(Limit::ValueSize.at(e.span));
        }
        self.recorder.conclude(&[value]);
        Ok(value)
    }

    fn e_const(&mut self, e: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("E-Const");
        Ok(e.term)
    }

    fn e_var(&mut self, environment: &Context, x: &Expr<'a>) -> Checked<Term> {
        self.recorder.rule("E-Var");
        look_up(self.recorder, environment, x.term)
    }

    fn e_if(
        &mut self,
        environment: &Context,
        condition: &'a Expr<'a>,
        yes: &'a Expr<'a>,
        no: &'a Expr<'a>,
    ) -> Checked<Term> {
        let condition = self.evaluate(environment, condition)?;
        let (rule, branch) =
            if self.recorder.terms.is(condition, &TRUE) { ("E-IfTrue", yes) } else { ("E-IfFalse", no) };
        self.recorder.rule(rule);
        self.evaluate(environment, branch)
    }

    fn e_binop(
        &mut self,
        environment: &Context,
        e: &Expr<'a>,
        e1: &'a Expr<'a>,
        operator: Binop,
        e2: &'a Expr<'a>,
    ) -> Checked<Term> {
        let shortcut = match operator {
            Binop::And => Some(("E-AndFalse", &FALSE)),
            Binop::Or => Some(("E-OrTrue", &TRUE)),
            _ => None,
        };
        if shortcut.is_none() {
            self.recorder.rule("E-Binop");
        }
        let left = self.evaluate(environment, e1)?;
        if let Some((rule, _)) = shortcut.filter(|(_, decides)| self.recorder.terms.is(left, decides)) {
            self.recorder.rule(rule);
            return Ok(left);
        }
        self.recorder.rule("E-Binop");
        let right = self.evaluate(environment, e2)?;
        let symbol = self.recorder.terms.arguments(e.term)[1];
        self.binary(operator, symbol, left, right)
    }

    fn e_tuple(&mut self, environment: &Context, components: &[&'a Expr<'a>]) -> Checked<Term> {
        self.recorder.rule("E-Tuple");
        let values: Vec<Term> = components.iter().map(|e| self.evaluate(environment, e)).collect::<Checked<_>>()?;
        Ok(self.make(&TUPLE, &values))
    }

    fn e_fun(&mut self, environment: &Context, x: Name, body: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.rule("E-Fun");
        let closure = self.recorder.terms.unique(&CLOSURE, &[x.term, body.term, environment.term()]);
        self.closures.insert(closure, Closure { parameter: x.term, body, environment: environment.clone() });
        Ok(closure)
    }

    /// E-App and E-Construct.
    fn e_app(&mut self, environment: &Context, e1: &'a Expr<'a>, e2: &'a Expr<'a>) -> Checked<Term> {
        let function = self.evaluate(environment, e1)?;
        let closure = self.closures.get(&function).cloned();
        self.recorder.rule(if closure.is_some() { "E-App" } else { "E-Construct" });
        let argument = self.evaluate(environment, e2)?;
        let Some(Closure { parameter, body, environment }) = closure else {
            let constructor = self.recorder.terms.split(function, &WAITING).map_or(function, |[name]| name);
            return Ok(self.make(&APPLY, &[constructor, argument]));
        };
        let inner = self.extend(&environment, &[(parameter, argument)]);
        self.evaluate(&inner, body)
    }

    /// E-Let and E-Letrec.
    fn e_let(&mut self, environment: &Context, definition: &'a Definition<'a>, scope: &'a Expr<'a>) -> Checked<Term> {
        self.recorder.rule(if definition.recursive.is_some() { "E-Letrec" } else { "E-Let" });
        let node = self.recorder.next_node();
        let (_, inner) = self.define(environment, definition)?;
        self.recorder.define(definition.name.term, node);
        self.evaluate(&inner, scope)
    }

    /// The value of a definition, and the environment that has it.
    fn define(&mut self, environment: &Context, definition: &'a Definition<'a>) -> Checked<(Term, Context)> {
        let Definition { name, recursive, body } = *definition;
        let Some(x) = recursive else {
            let value = self.evaluate(environment, body)?;
            return Ok((value, self.extend(environment, &[(name.term, value)])));
        };
        let mut closure = name.term;
        let cyclic = environment.extend_recursively(&mut self.recorder.terms, &ENVIRONMENT, |terms, itself| {
            closure = terms.unique(&CLOSURE, &[x.term, body.term, itself]);
            bindings(terms, &MAPS_TO, &[(name.term, closure)])
        });
        self.closures.insert(closure, Closure { parameter: x.term, body, environment: cyclic.clone() });
        self.recorder.condition(&CYCLIC, &[closure, x.term, body.term, cyclic.term()]);
        Ok((closure, cyclic))
    }

    fn extend(&mut self, environment: &Context, values: &[(Term, Term)]) -> Context {
        let bindings = bindings(&mut self.recorder.terms, &MAPS_TO, values);
        environment.extend(&mut self.recorder.terms, &ENVIRONMENT, bindings)
    }

    fn make(&mut self, form: &'static Form, arguments: &[Term]) -> Term {
        self.recorder.terms.make(form, arguments)
    }

    /// A value for a message.
    fn show(&mut self, value: Term) -> String {
        let value = opaque(&mut self.recorder.terms, value);
        Printer::new(&self.recorder.terms).term(value).to_string()
    }
}
