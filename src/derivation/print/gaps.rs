//! Printing for exercises: formulas with gaps in them, and the patterns of their answers.

use super::{Printer, TYPE_ROOM};
use crate::derivation::form::Shape;
use crate::derivation::line::subscripted;
use crate::derivation::spell::Part;
use crate::derivation::{Gap, Line, Pattern, Role, Term};

/// An argument of a formula.
#[derive(Clone, Copy)]
pub struct Argument {
    pub term: Term,
    /// Whether the rule computes it.
    pub is_output: bool,
    /// Whether it comes after program text, as a type comes after its expression.
    pub follows_code: bool,
}

/// Decides which arguments are left out.
pub type Blanking<'a> = &'a dyn Fn(Argument) -> Option<Gap>;

impl Printer<'_> {
    pub fn arguments(&self, formula: Term) -> Vec<Argument> {
        let parts = self.terms.parts(formula);
        (0..parts.len()).filter_map(|index| self.argument(&parts, index)).collect()
    }

    fn argument(&self, parts: &[Part], index: usize) -> Option<Argument> {
        let Part::Hole { term, output, .. } = parts[index] else { return None };
        let follows_code =
            parts[..index].iter().any(|part| matches!(*part, Part::Hole { term, .. } if self.terms.is_code(term)));
        Some(Argument { term, is_output: output, follows_code })
    }

    pub(super) fn write_or_blank(&self, line: &mut Line, parts: &[Part], index: usize, blanking: Option<Blanking<'_>>) {
        match blanking.and_then(|blank| blank(self.argument(parts, index)?)) {
            Some(gap) => line.push_gap(gap),
            None => self.write_part(line, parts[index], None, 0),
        }
    }

    /// A constraint, or an entry of a context, with gaps for its arguments.
    pub fn with_gaps(&self, formula: Term, blanking: Blanking<'_>) -> Line {
        if self.terms.arguments(formula).is_empty() {
            return self.term(formula);
        }
        let (mut line, parts) = (Line::default(), self.terms.parts(formula));
        (0..parts.len()).for_each(|index| self.write_or_blank(&mut line, &parts, index, Some(blanking)));
        line
    }

    /// The pattern of a term that is short enough to be shown whole. A variable that is `given` keeps its name.
    pub fn pattern(&self, term: Term, given: &dyn Fn(Term) -> bool) -> Pattern {
        self.bare_pattern(self.resolve(term), given, &[])
    }

    fn pattern_at(&self, term: Term, level: u8, given: &dyn Fn(Term) -> bool, bound: &[Term]) -> Pattern {
        let term = self.resolve(term);
        if let Some((letter, number)) = self.name(term).filter(|_| !self.terms.is_code(term)) {
            return Pattern::Text(subscripted(letter, number as usize));
        }
        let (text, pattern) = (|text: &str| Pattern::Text(text.to_owned()), self.bare_pattern(term, given, bound));
        if !self.parenthesised(term, level) {
            return pattern;
        }
        Pattern::Term(Box::new(Pattern::Sequence(vec![text("("), pattern, text(")")])))
    }

    fn bare_pattern(&self, term: Term, given: &dyn Fn(Term) -> bool, bound: &[Term]) -> Pattern {
        let form = self.terms.form(term);
        let pattern = match (self.leaf(term).map(String::from), form.role) {
            (Some(name), Role::Quantified) if bound.contains(&term) => Pattern::Bound(name),
            (Some(name), Role::Unknown | Role::Quantified) if !given(term) => Pattern::Unknown(name),
            (Some(text), _) => Pattern::Text(text),
            (None, _) => self.pattern_of_parts(term, given, &[bound, self.terms.binders(term)].concat()),
        };
        if matches!(form.role, Role::Part | Role::Label) { pattern } else { Pattern::Term(Box::new(pattern)) }
    }

    fn pattern_of_parts(&self, term: Term, given: &dyn Fn(Term) -> bool, bound: &[Term]) -> Pattern {
        let of_part = |part: &Part| match *part {
            Part::Text(_, text) => Pattern::Text(text.to_owned()),
            Part::Hole { term, level, .. } => self.pattern_at(term, level, given, bound),
        };
        let is_unordered = matches!(self.terms.form(term).shape, Shape::List(list) if list.open == "{");
        Pattern::Sequence(match &self.parts(term, TYPE_ROOM).1[..] {
            [open, items @ .., close] if is_unordered => {
                vec![of_part(open), Pattern::Set(items.iter().step_by(2).map(of_part).collect()), of_part(close)]
            }
            parts => parts.iter().map(of_part).collect(),
        })
    }
}
