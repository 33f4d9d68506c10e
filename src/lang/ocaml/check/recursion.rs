//! What `let rec` may define: nothing whose evaluation needs a value that is not built yet.
//! After Reynaud, Scherer and Yallop, whose check OCaml has used since 4.06.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::{Term, Terms};
use crate::lang::ocaml::syntax::{Arm, Expr, ExprKind, Pattern, PatternKind};
use crate::source::{Checked, Diagnostic, deep};

/// How evaluating an expression uses a variable, from the most harmless.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    /// Inside a function, which does not run yet.
    Delayed,
    /// As a part of new data.
    Stored,
    Returned,
    Inspected,
}

impl Use {
    /// How a variable is used that has the use `inner` in a part that has this use.
    fn then(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Inspected | Self::Delayed, _) | (Self::Stored, Self::Returned) => self,
            _ => inner,
        }
    }
}

/// The worst use of each free variable.
#[derive(Default)]
struct Uses(FxHashMap<Term, Use>);

pub fn allowed(terms: &Terms, names: &FxHashSet<Term>, e: &Expr<'_>) -> Checked<()> {
    if matches!(e.kind, ExprKind::Fun(..) | ExprKind::Function(_)) {
        return Ok(());
    }
    let mut uses = Uses::default();
    uses.add(terms, e, Use::Returned);
    let is_built = has_known_size(terms, e);
    let too_early = |name: &&Term| uses.0.get(name).is_some_and(|&found| !is_built || found > Use::Stored);
    let Some(&name) = names.iter().filter(too_early).min() else { return Ok(()) };
    let message = format!("this needs the value of `{}` before `let rec` has defined it", terms.text_of(name));
    Err(Diagnostic::type_error(e.span, message)
        .note("a recursive definition is usually a function: give it a parameter"))
}

/// Whether room can be made for the value before it is computed.
fn has_known_size(terms: &Terms, mut e: &Expr<'_>) -> bool {
    use ExprKind::*;
    let mut local = FxHashMap::default();
    loop {
        e = match e.kind {
            Let(definition, scope) => {
                local.extend(definition.bindings.iter().map(|&(p, b)| (p.term, b)));
                scope
            }
            Variable if let Some(bound) = local.remove(&e.term) => bound,
            Sequence(_, last) | Open(_, last) | Annotated(last, _) => last,
            Constant | Construct(..) | Tuple(_) | List(_) | Record(..) | Fun(..) | Function(_) | SetField(..) => {
                return true;
            }
            Binop(_, operator, _) => return terms.text_of(operator.term) == "::",
            Apply(function, _) => return terms.text_of(function.term) == "ref",
            _ => return false,
        };
    }
}

impl Uses {
    /// Adds the uses in `e`, which is itself used as `mode`.
    fn add(&mut self, terms: &Terms, e: &Expr<'_>, mode: Use) {
        use ExprKind::*;
        let (delayed, stored, inspected) = (mode.then(Use::Delayed), mode.then(Use::Stored), mode.then(Use::Inspected));
        let mut all = |parts: &[&Expr<'_>], mode| parts.iter().for_each(|part| deep(|| self.add(terms, part, mode)));
        match e.kind {
            Constant => {}
            Variable => self.note(e.term, mode),
            Construct(_, argument) => all(argument.as_slice(), stored),
            Tuple(parts) | List(parts) => all(parts, stored),
            Binop(head, operator, tail) if terms.text_of(operator.term) == "::" => all(&[head, tail], stored),
            Apply(function, argument) if terms.text_of(function.term) == "ref" => all(&[argument], stored),
            Binop(left, _, right) | Apply(left, right) | SetField(left, _, right) | Index(left, right) => {
                all(&[left, right], inspected);
            }
            Monop(_, inner) | Assert(inner) | Field(inner, _) => all(&[inner], inspected),
            Open(_, inner) | Annotated(inner, _) => all(&[inner], mode),
            Record(copied, fields) => {
                all(copied.as_slice(), inspected);
                fields.iter().for_each(|&(_, value)| all(&[value], stored));
            }
            If(condition, yes, no) => {
                all(&[condition], inspected);
                no.into_iter().chain([yes]).for_each(|branch| all(&[branch], mode));
            }
            Sequence(first, second) => {
                all(&[first], stored);
                all(&[second], mode);
            }
            Fun(parameter, body) => {
                self.under(terms, &[parameter], |inner| inner.add(terms, body, delayed), mode);
            }
            Function(arms) => {
                self.arms(terms, arms, delayed);
            }
            Try(body, arms) => {
                all(&[body], mode);
                self.arms(terms, arms, mode);
            }
            Match(scrutinee, arms) => {
                let matched = self.arms(terms, arms, mode);
                deep(|| self.add(terms, scrutinee, matched));
            }
            Let(definition, scope) => {
                let patterns: Vec<_> = definition.bindings.iter().map(|binding| binding.0).collect();
                let modes = self.under(terms, &patterns, |inner| inner.add(terms, scope, mode), mode);
                let bodies = |inner: &mut Self| {
                    definition.bindings.iter().zip(modes).for_each(|(&(_, b), mode)| inner.add(terms, b, mode));
                };
                self.under(terms, if definition.recursive { &patterns } else { &[] }, bodies, mode);
            }
        }
    }

    fn note(&mut self, variable: Term, mode: Use) {
        self.0.entry(variable).and_modify(|worst| *worst = mode.max(*worst)).or_insert(mode);
    }

    /// How the arms use the value that they match.
    fn arms(&mut self, terms: &Terms, arms: &[Arm<'_>], mode: Use) -> Use {
        let modes = arms.iter().flat_map(|arm| {
            let within = |inner: &mut Self| {
                arm.kind.guard.inspect(|guard| inner.add(terms, guard, mode.then(Use::Inspected)));
                inner.add(terms, arm.kind.body, mode);
            };
            self.under(terms, &[arm.kind.pattern], within, mode)
        });
        modes.max().unwrap_or(mode)
    }

    /// Adds what `scope` adds, but for the variables of `patterns`. Gives how each pattern uses its value.
    fn under(
        &mut self,
        terms: &Terms,
        patterns: &[&Pattern<'_>],
        scope: impl FnOnce(&mut Self),
        mode: Use,
    ) -> Vec<Use> {
        let variables: Vec<_> = patterns.iter().map(|p| p.variables()).collect();
        let hidden: Vec<_> = variables.iter().flatten().filter_map(|x| self.0.remove_entry(&x.term)).collect();
        terms.charge(4);
        deep(|| scope(self));
        let modes = patterns.iter().zip(&variables).map(|(p, variables)| {
            let is_opened = !matches!(p.kind, PatternKind::Variable | PatternKind::Wildcard);
            let own = mode.then(if is_opened { Use::Inspected } else { Use::Stored });
            variables.iter().filter_map(|x| self.0.remove(&x.term)).fold(own, Use::max)
        });
        let modes = modes.collect();
        self.0.extend(hidden);
        modes
    }
}
