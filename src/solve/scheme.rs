//! Type schemes: making one from a solved type, and a type from one.

use super::Solution;
use crate::derivation::{Form, Role, Style, Term, Terms};
use crate::source::limits::{NESTING, TERM_SIZE};
use crate::source::{Checked, Limit, Span};

/// `[variables, body]`. A scheme with no variables is just its body.
pub static FORALL: Form = Form::math("∀_. _").level(0, &[]).role(Role::Part);
static VARIABLES: Form = Form::list(Style::Math, "", " ", "").role(Role::Part);
pub static QUANTIFIED: Form = Form::text(Style::Quantified).role(Role::Quantified);

pub struct Generalized {
    pub scheme: Term,
    /// The scheme without its `∀`.
    pub body: Term,
}

impl Generalized {
    pub fn new(terms: &mut Terms, variables: &[Term], body: Term) -> Self {
        if variables.is_empty() {
            return Self { scheme: body, body };
        }
        let variables = terms.make(&VARIABLES, variables);
        Self { scheme: terms.make(&FORALL, &[variables, body]), body }
    }
}

/// `generalize(σΓ, σ ty)`: quantifies the unknowns of `σ ty` that are not free in `σΓ`.
///
/// Γ is not scanned. `since` is when work on the definition began: an older unknown can have got
/// into its constraints only from Γ, so the free ones are those and whatever σ binds them to.
pub fn generalize(terms: &mut Terms, solution: &Solution, since: Term, ty: Term, span: Span) -> Checked<Generalized> {
    let substitution = &solution.substitution;
    let solved = substitution.apply(terms, ty);
    if terms.size(solved) > TERM_SIZE {
        return Err(Limit::TypeSize.at(span));
    } else if terms.depth(solved) > NESTING + 1 {
        return Err(Limit::Nesting.at(span));
    }
    let in_context = substitution.free(terms, substitution.domain().filter(|&unknown| unknown < since));
    let mut variables = Vec::new();
    let body = terms.replace(solved, Role::Unknown, |terms, unknown| {
        if unknown < since || in_context.contains(&unknown) {
            return unknown;
        }
        let variable = terms.text(&QUANTIFIED, &variable_name(variables.len()));
        variables.push(variable);
        variable
    });
    Ok(Generalized::new(terms, &variables, body))
}

/// The body of `scheme`, with what `fresh` gives for each of its variables.
pub fn instantiate(terms: &mut Terms, scheme: Term, fresh: impl FnMut(&mut Terms, Term) -> Term) -> Term {
    match terms.split(scheme, &FORALL) {
        Some([_, body]) => terms.replace(body, Role::Quantified, fresh),
        None => scheme,
    }
}

/// `'a` to `'z`, then `'a1`, as OCaml counts.
fn variable_name(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) }
}
