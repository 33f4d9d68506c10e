//! `--unify`: type equations that the user writes down, solved by the checker's solver.

use bumpalo::Bump;

use super::check::THEORY;
use super::parse;
use super::types::Types;
use crate::derivation::{Form, Recorder, Role, Style};
use crate::lang::shared::solve_equations;
use crate::source::Checked;

/// An unknown under the name that the user gave it.
static WRITTEN_UNKNOWN: Form = Form::text(Style::Unknown).role(Role::Unknown);

/// There are no declarations, so any name is a type, with the arity it is first used with.
pub fn unify(recorder: &mut Recorder, text: &str) -> Checked<()> {
    let (arena, terms) = (Bump::new(), &mut recorder.terms);
    let mut types = Types::new(terms);
    let mut equations = Vec::new();
    for [left, right] in parse::equations(text, &arena, terms)? {
        types.declare_used(terms, left);
        types.declare_used(terms, right);
        let sides = [types.resolve(terms, left, &WRITTEN_UNKNOWN)?, types.resolve(terms, right, &WRITTEN_UNKNOWN)?];
        equations.push((sides, left.span.to(right.span)));
    }
    solve_equations(recorder, &THEORY, &equations)
}
