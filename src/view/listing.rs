//! The source, line by line, in stretches that a format can colour.

use std::borrow::Cow;
use std::ops::Range;

use super::Scene;
use crate::derivation::Recording;
use crate::source::{Kind, Lexicon, Span, visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Plain,
    Keyword,
    /// A constructor or the name of a type.
    Capital,
    Literal,
    Comment,
}

pub struct Stretch<'r> {
    pub class: Class,
    /// Whether the first diagnostic points here.
    pub in_error: bool,
    /// Free of line breaks and control characters.
    pub text: Cow<'r, str>,
}

pub struct Listing<'r> {
    pub lines: Vec<Vec<Stretch<'r>>>,
    /// Each included file: the index of its first line, and its name.
    files: Vec<(usize, [Stretch<'r>; 1])>,
}

impl<'r> Listing<'r> {
    /// The lines to show before each section, counted from 0, or all if there are no sections. If the `whole` program
    /// is listed, every line is shown once, a comment with the statement that follows it.
    pub fn of_sections(&self, scene: &Scene<'_>, whole: bool) -> Vec<Range<usize>> {
        // The statements of several files are not in the order of the lines.
        let (count, whole) = (self.lines.len(), whole && self.files.is_empty());
        let own = self.files.first().map_or(count, |file| file.0.min(count));
        if scene.reduction().is_some() {
            return std::iter::once(0..own).collect();
        }
        let line = |offset: u32| scene.recording.source.row(offset).min(count);
        let mut done = 0;
        let ranges = scene.tops.iter().enumerate().map(|(index, &top)| {
            let span = scene.recording.derivation[top].span;
            let start = if whole { done } else { line(span.start).saturating_sub(1) };
            done = if whole && index + 1 == scene.tops.len() { count } else { line(span.end).max(start) };
            start..done
        });
        ranges.chain(scene.tops.is_empty().then_some(0..own)).collect()
    }

    /// The lines from the first that is not blank, each with its number in its file. An included file is named first.
    pub fn numbered(&self, lines: Range<usize>) -> impl Iterator<Item = (String, &[Stretch<'r>])> {
        let file = self.files[..self.files.partition_point(|file| file.0 <= lines.start)].last();
        let first = file.map_or(0, |file| file.0);
        let is_blank = |&index: &usize| self.lines[index].iter().all(|stretch| stretch.text.trim().is_empty());
        let numbered =
            lines.skip_while(is_blank).map(move |index| ((index - first + 1).to_string(), &self.lines[index][..]));
        file.map(|file| (String::new(), &file.1[..])).into_iter().chain(numbered)
    }

    pub fn new(recording: &'r Recording) -> Self {
        let error = recording.diagnostics.first().map_or_else(Span::default, |diagnostic| diagnostic.span);
        let name = |name: &'r str| [Stretch { class: Class::Comment, in_error: false, text: visible(name) }];
        let files = recording.source.files()[1..].iter().map(|file| (file.rows_before, name(&file.name))).collect();
        Self { files, ..Self::marked(recording.source.text(), Some(recording.calculus.lexicon), error) }
    }

    /// Code that is not checked. Without a `lexicon` it is all plain.
    pub fn of_code(text: &'r str, lexicon: Option<&'static Lexicon>) -> Self {
        Self::marked(text, lexicon, Span::default())
    }

    fn marked(text: &'r str, lexicon: Option<&'static Lexicon>, error: Span) -> Self {
        let (text, error) = (text.trim_end(), error.range());
        let mut lines = vec![Vec::new()];
        let mut add = |class: Class, start: usize, end: usize| {
            let cuts = [start, error.start.clamp(start, end), error.end.clamp(start, end), end];
            for (index, cut) in cuts.windows(2).enumerate() {
                for (number, stretch) in text[cut[0]..cut[1]].split('\n').enumerate() {
                    if number > 0 {
                        lines.push(Vec::new());
                    }
                    if let Some(line) = lines.last_mut().filter(|_| !stretch.is_empty()) {
                        line.push(Stretch { class, in_error: index == 1, text: visible(stretch) });
                    }
                }
            }
        };
        let mut done = 0;
        let tokens =
            lexicon.into_iter().flat_map(|lexicon| lexicon.tokens(text).0.into_iter().map(move |t| (lexicon, t)));
        for (lexicon, token) in tokens {
            let class = match token.kind {
                Kind::Fixed(word) if word != "_" && lexicon.keywords.contains(&word) => Class::Keyword,
                Kind::Upper => Class::Capital,
                Kind::Integer | Kind::Float | Kind::String => Class::Literal,
                Kind::Comment => Class::Comment,
                _ => continue,
            };
            add(Class::Plain, done, token.span.start as usize);
            done = token.span.end as usize;
            add(class, token.span.start as usize, done);
        }
        add(Class::Plain, done, text.len());
        Self { lines, files: vec![] }
    }
}
