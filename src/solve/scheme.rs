//! Type schemes: making one from a solved type, and a type from one.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Solution;
use crate::derivation::{Form, ITEMS, REQUIRES, Role, Style, Term, Terms, variable_name};
use crate::source::limits::{NESTING, TERM_SIZE};
use crate::source::{Checked, Limit, Span, deep};

/// `[variables, body]`. A scheme with no variables is just its body.
pub static FORALL: Form = Form::math("∀_. _").level(0, &[]).role(Role::Part);
/// `[type, requirements]`: a body whose variables require fields.
pub static WHERE: Form = Form::math("_ where _").level(0, &[]).role(Role::Part);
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

pub fn within_limits(terms: &Terms, ty: Term, span: Span) -> Checked<Term> {
    if terms.size(ty) > TERM_SIZE {
        Err(Limit::TypeSize.at(span))
    } else if terms.depth(ty) > NESTING + 1 {
        Err(Limit::Nesting.at(span))
    } else {
        Ok(ty)
    }
}

/// `generalize(σΓ, σ ty)`: quantifies the unknowns of `σ ty` that are not free in `σΓ`, along with
/// what they require. The variables are named from `first_name` onwards.
///
/// Γ is not scanned. `since` is when work on the definition began: an older unknown can have got
/// into its constraints only from Γ, so the free ones are those and whatever σ leads them to.
pub fn generalize(
    terms: &mut Terms,
    solution: &Solution,
    since: Term,
    ty: Term,
    span: Span,
    first_name: &str,
) -> Checked<Generalized> {
    generalize_but(terms, solution, (since, &FxHashSet::default()), ty, span, first_name)
}

/// As [`generalize`], but the unknowns in `weak` are not quantified either.
pub fn generalize_but(
    terms: &mut Terms,
    solution: &Solution,
    (since, weak): (Term, &FxHashSet<Term>),
    ty: Term,
    span: Span,
    first_name: &str,
) -> Checked<Generalized> {
    let substitution = &solution.substitution;
    let solved = |terms: &mut Terms, ty: Term| {
        let solved = substitution.apply(terms, ty);
        within_limits(terms, solved, span)
    };
    let ty = solved(terms, ty)?;
    if !terms.contains(ty, Role::Unknown) {
        return Ok(Generalized::new(terms, &[], ty));
    }
    let in_context = solution.tied_to_context(terms, since);
    let mut variables = IndexMap::<Term, Term, FxBuildHasher>::default();
    let quantify = |terms: &mut Terms, variables: &mut IndexMap<Term, Term, FxBuildHasher>, solved: Term| {
        terms.replace(solved, Role::Unknown, |terms, unknown| {
            let (is_free, index) = (unknown < since || in_context.contains(&unknown), variables.len());
            if is_free || weak.contains(&unknown) {
                unknown
            } else {
                *variables
                    .entry(unknown)
                    .or_insert_with(|| terms.variable_for(unknown, &QUANTIFIED, &variable_name(first_name, index)))
            }
        })
    };
    let mut body = quantify(terms, &mut variables, ty);
    let (mut requirements, mut done) = (Vec::new(), 0);
    while let Some((&unknown, &variable)) = variables.get_index(done) {
        if let Some(fields) = substitution.requirement(terms, unknown) {
            let fields = solved(terms, fields)?;
            let fields = quantify(terms, &mut variables, fields);
            requirements.push(terms.make(&REQUIRES, &[variable, fields]));
        }
        done += 1;
    }
    if !requirements.is_empty() {
        let requirements = terms.make(&ITEMS, &requirements);
        body = terms.make(&WHERE, &[body, requirements]);
        within_limits(terms, body, span)?;
    }
    Ok(Generalized::new(terms, &variables.into_values().collect::<Vec<_>>(), body))
}

/// The unknowns of `σ ty` that [`generalize`] would quantify.
pub fn generalizable(terms: &Terms, solution: &Solution, since: Term, ty: Term) -> FxHashSet<Term> {
    let mut unknowns = solution.substitution.free(terms, [ty]);
    unknowns.retain(|&unknown| unknown >= since);
    if unknowns.is_empty() { unknowns } else { &unknowns - &*solution.tied_to_context(terms, since) }
}

/// The body of `scheme`, with what `fresh` gives for each of its variables.
pub fn instantiate(terms: &mut Terms, scheme: Term, fresh: impl FnMut(&mut Terms, Term) -> Term) -> Term {
    match terms.split(scheme, &FORALL) {
        Some([_, body]) => terms.replace(body, Role::Quantified, fresh),
        None => scheme,
    }
}

/// As [`instantiate`], where variables may require fields. `fresh` is given a copy of those.
/// No variable may occur in its own requirements.
pub fn instantiate_requiring(
    terms: &mut Terms,
    scheme: Term,
    fresh: &mut dyn FnMut(&mut Terms, Term, Option<Term>) -> Term,
) -> Term {
    let Some([ty, requirements]) = terms.split(scheme, &FORALL).and_then(|[_, body]| terms.split(body, &WHERE)) else {
        return instantiate(terms, scheme, |terms, variable| fresh(terms, variable, None));
    };
    let required = terms.arguments(requirements).iter().filter_map(|&requirement| terms.pair(requirement)).collect();
    Copier { required, copies: FxHashMap::default(), fresh }.copy(terms, ty)
}

struct Copier<'f> {
    required: FxHashMap<Term, Term>,
    copies: FxHashMap<Term, Term>,
    fresh: &'f mut dyn FnMut(&mut Terms, Term, Option<Term>) -> Term,
}

impl Copier<'_> {
    fn copy(&mut self, terms: &mut Terms, ty: Term) -> Term {
        terms.replace(ty, Role::Quantified, |terms, variable| {
            if let Some(&copy) = self.copies.get(&variable) {
                return copy;
            }
            let fields = self.required.get(&variable).copied().map(|fields| deep(|| self.copy(terms, fields)));
            let copy = (self.fresh)(terms, variable, fields);
            self.copies.insert(variable, copy);
            copy
        })
    }
}
