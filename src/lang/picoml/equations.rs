//! `--unify`: type equations that the user writes down, solved by the checker's solver.

use bumpalo::Bump;

use super::notation::CONSTRAINTS;
use super::parse;
use super::types::Types;
use crate::derivation::{Form, Recorder, Role, Style};
use crate::solve::{EQUATION, solve};
use crate::source::{Checked, Diagnostic, Span};

/// An unknown under the name that the user gave it.
static WRITTEN_UNKNOWN: Form = Form::text(Style::Unknown).role(Role::Unknown);

/// There are no declarations, so any name is a type, with the arity it is first used with.
pub fn unify(recorder: &mut Recorder, text: &str) -> Checked<()> {
    let (arena, terms) = (Bump::new(), &mut recorder.terms);
    let mut types = Types::new(terms);
    let (mut constraints, mut spans) = (Vec::new(), Vec::new());
    for [left, right] in parse::equations(text, &arena, terms)? {
        types.declare_used(terms, left);
        types.declare_used(terms, right);
        let sides = [types.resolve(terms, left, &WRITTEN_UNKNOWN)?, types.resolve(terms, right, &WRITTEN_UNKNOWN)?];
        constraints.push(terms.make(&EQUATION, &sides));
        spans.push(left.span.to(right.span));
    }
    let (set, all) =
        (terms.make(&CONSTRAINTS, &constraints), spans.iter().copied().reduce(Span::to).unwrap_or_default());
    solve(recorder, all, set)?.map(drop).map_err(|conflict| {
        let span = constraints.binary_search(&conflict.origin).map_or(all, |index| spans[index]);
        let message = format!("the equations have no solution: {}", conflict.reason(&recorder.terms));
        Diagnostic::type_error(span, message).label("the solver fails on this one")
    })
}
