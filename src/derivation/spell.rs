//! One level of a term, spelled out as text and holes. Printing and matching both start here.

use std::borrow::Cow;

use num_bigint::Sign;
use smallvec::SmallVec;

use super::form::{List, Shape};
use super::line::subscripted;
use super::{ATOM, Form, MISSING, Role, Style, Term, Terms};
use crate::source::quote;

#[derive(Clone, Copy)]
pub(super) enum Part {
    /// Fixed text of the form.
    Text(Style, &'static str),
    /// An argument, which needs parentheses if its own level is below `level`.
    Hole { term: Term, level: u8, output: bool },
}

pub(super) type Parts = SmallVec<[Part; 8]>;

impl Terms {
    /// The text of a term that has no arguments and no template.
    pub(super) fn leaf(&self, term: Term) -> Option<Cow<'_, str>> {
        match self.form(term).shape {
            Shape::Template(_) if self.is(term, &MISSING) => Some("?".into()),
            Shape::Template(_) | Shape::List(_) => None,
            Shape::Text => Some(self.text_of(term).into()),
            Shape::Quoted => Some(quote(self.text_of(term)).into()),
            Shape::Integer => self.integer_of(term).map(|value| value.to_string().into()),
            Shape::Numbered(prefix) if prefix.is_ascii() => Some(format!("{prefix}{}", self.payload(term)).into()),
            Shape::Numbered(prefix) => Some(subscripted(prefix, self.payload(term) as usize).into()),
        }
    }

    /// Whether `term` needs parentheses in a hole of this level.
    #[inline]
    pub(super) fn is_looser(&self, term: Term, level: u8) -> bool {
        let negative = self.integer_of(term).is_some_and(|value| value.sign() == Sign::Minus);
        (if negative { ATOM - 1 } else { self.form(term).level }) < level
    }

    /// The parts of a term that is not a leaf.
    pub(super) fn parts(&self, term: Term) -> Parts {
        let (form, arguments) = (self.form(term), self.arguments(term));
        let is_empty = |term: Term| matches!(self.form(term).shape, Shape::List(_)) && self.arguments(term).is_empty();
        match form.shape {
            Shape::Template(_) if form.is_extension && is_empty(arguments[0]) => {
                Parts::from_slice(&[Part::Hole { term: arguments[1], level: 0, output: false }])
            }
            Shape::Template(template) => template_parts(form, template, arguments).collect(),
            _ => list_parts(form, arguments),
        }
    }

    /// The parts of a judgment or side condition, in the notation of the `textbook` tree or of the specification.
    pub(super) fn judgment_parts(&self, judgment: Term, textbook: bool) -> Parts {
        match self.form(judgment).textbook.filter(|_| textbook) {
            Some((form @ Form { shape: Shape::Template(template), .. }, kept)) => {
                let arguments = kept.iter().filter_map(|&index| self.arguments(judgment).get(index).copied());
                template_parts(form, template, &arguments.collect::<SmallVec<[Term; 8]>>()).collect()
            }
            _ => self.with_blanks_mended(judgment),
        }
    }

    /// A context that is written as nothing takes no space in `⊢ 1 : int`, and is `∅` in a side condition.
    fn with_blanks_mended(&self, judgment: Term) -> Parts {
        let mut parts = self.parts(judgment);
        let is_blank = |part: &Part| matches!(*part, Part::Hole { term, .. } if matches!(self.form(term).shape, Shape::List(List { empty: Some(""), .. })));
        if self.role(judgment) == Role::Condition {
            parts.iter_mut().filter(|part| is_blank(part)).for_each(|part| *part = Part::Text(Style::Math, "∅"));
        } else if let [first, Part::Text(_, text), ..] = &mut parts[..]
            && is_blank(first)
        {
            *text = text.trim_start();
        }
        parts
    }

    /// Whether `term` is program text, or a value that is written like it.
    pub fn is_code(&self, term: Term) -> bool {
        self.form(term).style.is_code()
    }

    /// A quantifier starts with a list of variables. So does `('a, 'b) pair`, but that ends in a name.
    pub(super) fn binders(&self, term: Term) -> &[Term] {
        let [first, .., last] = *self.arguments(term) else { return &[] };
        let binds = self.role(first) == Role::Part
            && self.role(last) != Role::Label
            && self.arguments(first).iter().all(|&variable| self.role(variable) == Role::Quantified);
        if binds { self.arguments(first) } else { &[] }
    }
}

#[inline]
pub(super) fn template_parts(
    form: &Form,
    mut template: &'static str,
    arguments: &[Term],
) -> impl Iterator<Item = Part> {
    let (mut arguments, [input, output]) = (arguments.iter().enumerate(), form.marks);
    std::iter::from_fn(move || {
        let is_hole = |byte: u8| byte == input || byte == output;
        let first = template.bytes().next()?;
        let length = if is_hole(first) { 1 } else { template.bytes().position(is_hole).unwrap_or(template.len()) };
        let text;
        (text, template) = template.split_at(length);
        if !is_hole(first) {
            return Some(Part::Text(form.style, text));
        }
        let hole = |(index, &term)| Part::Hole { term, level: form.hole_level(index), output: first == output };
        Some(arguments.next().map_or(Part::Text(form.style, ""), hole))
    })
}

/// The parts of a list form with these items.
pub(super) fn list_parts(form: &Form, items: &[Term]) -> Parts {
    let Shape::List(List { open, separator, close, empty }) = form.shape else { return Parts::new() };
    let text = |text| Part::Text(form.style, text);
    if let (Some(empty), []) = (empty, items) {
        return Parts::from_slice(&[text(empty)]);
    }
    let mut parts = Parts::from_slice(&[text(open)]);
    for (index, &term) in items.iter().enumerate() {
        if index > 0 {
            parts.push(text(separator));
        }
        parts.push(Part::Hole { term, level: form.hole_level(index), output: false });
    }
    parts.push(text(close));
    parts
}

/// Splits text into words, single spaces and single symbols.
#[inline]
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let length = if is_word_character(first) {
            text.find(|c| !is_word_character(c)).unwrap_or(text.len())
        } else {
            first.len_utf8()
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
}

#[inline]
pub(super) fn is_word_character(c: char) -> bool {
    // Looking a character up in Unicode's tables is slow, and most here are signs or Greek.
    match c {
        '_' | '′' | '″' | '₋' | 'Α'..='Ρ' | 'α'..='ω' | '₀'..='₉' => true,
        '←'..='⋿' => false,
        _ => c.is_alphanumeric(),
    }
}
