//! `--unify`: type equations that the user writes down, solved by the checker's solver.

use bumpalo::Bump;

use super::{Grammar, THEORY, TypeExpr, TypeKind, Types};
use crate::derivation::{Form, Recorder, Role, Style};
use crate::lang::shared::{Parser, solve_equations};
use crate::source::{Checked, Lexicon, Parse};

/// An unknown under the name that the user gave it.
static WRITTEN_UNKNOWN: Form = Form::text(Style::Unknown).role(Role::Unknown);

/// There are no declarations, so any name is a type, with the arity it is first used with.
pub fn unify(recorder: &mut Recorder, text: &str, lexicon: &'static Lexicon) -> Checked<()> {
    let (arena, terms) = (Bump::new(), &mut recorder.terms);
    let mut parser = Parser::<Grammar<()>>::new(text, lexicon, &arena, terms);
    parser.grammar.terms = true;
    let written = parser.terminated(";", |parser| parser.equation(|parser| parser.ty()))?;
    let all: Vec<&TypeExpr<'_>> = written.iter().flatten().flat_map(|side| side.all()).collect();

    let (mut types, mut letter) = (Types::new(terms, |_, _| None), None);
    for ty in &all {
        let (TypeKind::Named(arguments, name) | TypeKind::Prefix(name, arguments)) = ty.kind else { continue };
        if !types.has(name.term) {
            types.declare(terms, name.term, arguments.len());
            let text = terms.text_of(name.term);
            if arguments.is_empty() && text.chars().skip(1).all(|c| !c.is_alphabetic()) {
                letter.get_or_insert(text.to_owned());
            }
        }
    }
    let mut equations = Vec::new();
    for [left, right] in written {
        let mut side = |ty| types.resolve(terms, ty, &mut |terms, x| Ok(terms.restyled(x.term, &WRITTEN_UNKNOWN)));
        equations.push(([side(left)?, side(right)?], left.span.to(right.span)));
    }
    let has_unknowns = all.iter().any(|ty| matches!(ty.kind, TypeKind::Variable));
    solve_equations(recorder, &THEORY, text, &equations).map_err(|error| match letter.filter(|_| !has_unknowns) {
        Some(letter) => error.note(format!("`{letter}` is read as a fixed type; for an unknown, write `'{letter}`")),
        None => error,
    })
}
