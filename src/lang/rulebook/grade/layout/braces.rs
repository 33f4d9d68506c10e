//! CoPL's layout: `JUDGMENT by RULE { STEP; STEP }`, in which line breaks mean nothing.

use super::{Step, each_by, is_by, trimmed};
use crate::source::{Checked, Diagnostic, Span};

/// Whether a `{` follows the name of some rule. That holds even if the final `}` was forgotten.
pub fn is_used(text: &str, start: usize) -> bool {
    let has_brace = |by: usize| {
        let rest = &text[name_after(text, by).end as usize..];
        // In an outline, the next line may start with a record.
        rest.trim_start_matches(' ').starts_with('{') || rest.trim_start().starts_with('{') && ends_in_brace(text)
    };
    each_by(text, Span::new(start, text.len())).any(has_brace)
}

fn ends_in_brace(text: &str) -> bool {
    text.rfind('}').is_some_and(|last| text[last + 1..].trim_start().is_empty())
}

fn name_after(text: &str, by: usize) -> Span {
    let name = text[by + 2..].trim_start();
    let start = text.len() - name.len();
    Span::new(start, start + name.find([' ', '\n', '{', '}', ';']).unwrap_or(name.len()))
}

pub fn read(text: &str, start: usize) -> Checked<Vec<Step>> {
    let mut reader = Reader { text, at: start, steps: Vec::new(), unclosed: Vec::new() };
    loop {
        reader.step()?;
        reader.closings()?;
        if reader.unclosed.is_empty() {
            return reader.end();
        }
    }
}

struct Reader<'t> {
    text: &'t str,
    /// The end of what has been read.
    at: usize,
    steps: Vec<Step>,
    /// The steps whose premises are being read, each with its `{`.
    unclosed: Vec<(usize, Span)>,
}

impl Reader<'_> {
    /// A judgment with its `?`, or with its rule and the `{`.
    fn step(&mut self) -> Checked<()> {
        let (text, start, parent) = (self.text, self.at, self.unclosed.last().map(|open| open.0));
        let mut places = text[start..].match_indices(['b', '?']).map(|(at, _)| start + at);
        let Some(end) = places.find(|&at| is_by(text, at) || self.leaves_open(at)) else {
            let first_line = super::lines(text, start).next().unwrap_or(self.here());
            let message = "this step names no rule; write `by RULE { … }` after its judgment, or `?` to leave it open";
            return Err(Diagnostic::syntax_error(first_line, message));
        };
        let judgment = trimmed(text, start, end);
        if !is_by(text, end) {
            self.steps.push(Step::new(judgment, Span::new(end, end + 1), true, parent)?);
            self.at = end + 1;
            return Ok(());
        }
        let name = name_after(text, end);
        if name.start == name.end {
            return Err(Diagnostic::syntax_error(Span::new(end, end + 2), "the name of a rule must follow `by`"));
        }
        self.at = name.end as usize;
        if !self.take('{') {
            let message = "the premises must follow the name of the rule, in braces; write `{}` if there are none";
            return Err(Diagnostic::syntax_error(self.here(), message).label("expected `{`"));
        }
        self.unclosed.push((self.steps.len(), Span::new(self.at - 1, self.at)));
        self.steps.push(Step::new(judgment, name, false, parent)?);
        Ok(())
    }

    /// Any other `?` may be a sign of the book.
    fn leaves_open(&self, at: usize) -> bool {
        let rest = self.text[at..].strip_prefix('?').map(|rest| rest.trim_start_matches(' '));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([';', '}', '\n']))
    }

    /// All that stands between one step and the judgment of the next.
    fn closings(&mut self) -> Checked<()> {
        while let Some(&(step, brace)) = self.unclosed.last() {
            let is_first = step + 1 == self.steps.len();
            let is_separated = is_first || self.take(';');
            if self.take('}') {
                self.unclosed.pop();
            } else if self.text[self.at..].trim_start().is_empty() {
                let error = Diagnostic::syntax_error(self.here(), "the derivation ends with a `{` still open");
                return Err(error.label("expected `}`").related(brace, "this one"));
            } else if is_separated {
                break;
            } else {
                let message = "a premise must be followed by `;` and the next premise, or by `}`";
                return Err(Diagnostic::syntax_error(self.here(), message).label("expected `;` or `}`"));
            }
        }
        Ok(())
    }

    fn end(self) -> Checked<Vec<Step>> {
        let Some(rest) = super::lines(self.text, self.at).next() else { return Ok(self.steps) };
        let message = match &self.text[rest.range()] {
            ";" => "a `;` stands between premises, and not after the whole derivation",
            _ => "the derivation has ended before this; is there one `}` too many?",
        };
        Err(Diagnostic::syntax_error(rest, message).related(Span::new(self.at - 1, self.at), "it ends here"))
    }

    fn take(&mut self, sign: char) -> bool {
        let rest = self.text[self.at..].trim_start().strip_prefix(sign);
        self.at = rest.map_or(self.at, |rest| self.text.len() - rest.len());
        rest.is_some()
    }

    fn here(&self) -> Span {
        Span::new(self.at, self.at)
    }
}
