//! The two ways to lay out a derivation as text, read down to the place of each judgment.
//!
//! Nothing here reads a judgment. That is left to the book's parser.

mod blanks;
mod braces;
mod outline;

use crate::source::limits::GRADED_STEPS;
use crate::source::{Checked, Diagnostic, Limit, Span};

/// What the layouts need to know of a book.
pub trait Notation {
    fn has_sign(&self, text: &str) -> bool;
    /// Whether a rule of this name has so many premises.
    fn has_rule(&self, name: &str, premises: usize) -> bool;
}

pub struct Layout {
    /// The text with plain spaces in place of comments and of odd spaces. Offsets are as in the original.
    pub text: String,
    pub abbreviations: Vec<Abbreviation>,
    /// In the order of the text, so each stands before its premises.
    pub steps: Vec<Step>,
}

/// `NAME = term`.
pub struct Abbreviation {
    pub name: Span,
    pub term: Span,
}

pub struct Step {
    pub judgment: Span,
    /// The name of the rule, or the `?`.
    pub label: Span,
    pub is_open: bool,
    /// The step that this one is a premise of.
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
}

impl Layout {
    pub fn read(original: &str, notation: &dyn Notation) -> Checked<Self> {
        let text = blanks::blanked(original, notation)?;
        let abbreviations: Vec<_> = lines(&text, 0).map_while(|line| abbreviation(&text, line)).collect();
        let start = abbreviations.last().map_or(0, |last| last.term.end as usize);
        let mut steps = if braces::is_used(&text, start) {
            braces::read(&text, start)?
        } else {
            outline::read(&text, start, original, notation)?
        };
        if steps.is_empty() {
            let message = "there is no derivation here; a step is a judgment, then `by` and the name of a rule";
            return Err(Diagnostic::syntax_error(Span::new(start, start), message));
        } else if let Some(step) = steps.get(GRADED_STEPS) {
            return Err(Limit::Steps.at(step.label));
        }
        for index in 0..steps.len() {
            if let Some(parent) = steps[index].parent {
                steps[parent].premises.push(index);
            }
        }
        Ok(Self { text, abbreviations, steps })
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}

impl Step {
    fn new(judgment: Span, label: Span, is_open: bool, parent: Option<usize>) -> Checked<Self> {
        if judgment.start == judgment.end {
            let message = "this step has no judgment".to_owned();
            return Err(Diagnostic::syntax_error(label, message).label("write the judgment before this"));
        }
        Ok(Self { judgment, label, is_open, parent, premises: Vec::new() })
    }
}

/// The lines from `start` on that are not empty, without the spaces around them.
fn lines(text: &str, start: usize) -> impl Iterator<Item = Span> {
    let spans = text[start..].split_inclusive('\n').scan(start, |at, line| {
        *at += line.len();
        Some(trimmed(text, *at - line.len(), *at))
    });
    spans.filter(|line| line.start < line.end)
}

fn trimmed(text: &str, start: usize, end: usize) -> Span {
    let end = start + text[start..end].trim_end().len();
    Span::new(end - text[start..end].trim_start().len(), end)
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || "_'′".contains(c)
}

/// Where the word `by` stands within `span`.
fn each_by(text: &str, span: Span) -> impl DoubleEndedIterator<Item = usize> {
    let places = text[span.range()].match_indices('b').map(move |(at, _)| span.start as usize + at);
    places.filter(|&at| is_by(text, at))
}

fn is_by(text: &str, at: usize) -> bool {
    text[at..].strip_prefix("by").is_some_and(|rest| !rest.starts_with(is_in_word)) && !text[..at].ends_with(is_in_word)
}

fn abbreviation(text: &str, line: Span) -> Option<Abbreviation> {
    let (start, written) = (line.start as usize, &text[line.range()]);
    let equals = start + written.find('=')?;
    let name = trimmed(text, start, equals);
    let is_name = written.starts_with(char::is_uppercase) && text[name.range()].chars().all(is_in_word);
    let is_step = each_by(text, line).next().is_some() || written.ends_with('?');
    // `Z ==> Z` starts a judgment.
    let is_longer_sign = text[equals + 1..].starts_with(['=', '>']);
    let end = line.end as usize;
    let term = if equals + 1 == end { Span::new(end, end) } else { trimmed(text, equals + 1, end) };
    (is_name && !is_step && !is_longer_sign).then_some(Abbreviation { name, term })
}

#[cfg(test)]
mod tests;
