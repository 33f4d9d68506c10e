//! What a Markdown parser would mangle is lifted out of the text, and leaves a mark with its number:
//! mathematics between other delimiters than it knows, definitions of macros, and the fences of divs.

use pulldown_cmark::{Event, Tag};

use super::passage::Passage;
use crate::lesson::math::definition_length;
use crate::lesson::math::{DISPLAYS, Formula, LONGEST, TREES};

/// A noncharacter, which no lesson has. A mark is a number between two of these.
pub const MARK: char = '\u{fdd0}';

pub enum Lifted {
    Formula(Formula),
    /// With what follows its colons.
    DivStart(String),
    DivEnd,
}

/// The marks are indices into `lifted`. That of a div is inside a comment, and so a block of its own.
pub fn lift(passage: &Passage, lifted: &mut Vec<Option<Lifted>>) -> Passage {
    let mut known = passage.ranges(|event| {
        let is_block = matches!(event, Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock));
        is_block
            || matches!(event, Event::Code(_) | Event::InlineHtml(_) | Event::InlineMath(_) | Event::DisplayMath(_))
    });
    // Whatever is escaped starts a text of its own, unless it is in the address of a link.
    let prose = passage.ranges(|event| matches!(event, Event::Text(_)));
    let (text, mut edits, mut at, mut open_divs) = (&passage.text, Vec::new(), 0, 0);
    while let Some(&byte) = text.as_bytes().get(at) {
        if let Some(end) = known.remove(&at) {
            at = end;
            continue;
        }
        let found = match byte {
            b':' => div(passage, at, &mut open_divs),
            b'$' => dollars(passage, at),
            b'\\' if prose.contains_key(&(at + 1)) => brackets(passage, at),
            b'\\' => environment(passage, at).or_else(|| definition(passage, at)),
            _ => None,
        };
        let Some((end, item)) = found else {
            at += if byte == b'\\' { 2 } else { 1 };
            continue;
        };
        let mark = format!("{MARK}{}{MARK}", lifted.len());
        edits.push((at..end, if matches!(item, Lifted::Formula(_)) { mark } else { format!("<!--{mark}-->") }));
        lifted.push(Some(item));
        at = end;
    }
    passage.edited(&edits)
}

fn div(passage: &Passage, at: usize, open: &mut usize) -> Option<(usize, Lifted)> {
    let row = Some(passage.after(at)).filter(|row| row.starts_with(":::") && passage.starts_row(at))?;
    let attributes = row.trim_matches(|c: char| c == ':' || c.is_whitespace());
    let item = if attributes.is_empty() {
        *open = open.checked_sub(1)?;
        Lifted::DivEnd
    } else if attributes.starts_with(|c: char| c == '{' || c.is_alphabetic()) {
        *open += 1;
        Lifted::DivStart(attributes.to_owned())
    } else {
        return None;
    };
    Some((at + row.len(), item))
}

/// A display that has a line such as `=` or `- b`, which Markdown takes for a heading or a list.
fn dollars(passage: &Passage, at: usize) -> Option<(usize, Lifted)> {
    if !passage.text[at..].starts_with("$$") || !(passage.starts_row(at) || passage.ends_row(at + 2)) {
        return None;
    }
    let (end, latex) = between(passage, at, "$$", "$$")?;
    let stands_alone = passage.ends_row(at + 2) && passage.starts_row(end - 2) && !latex.contains(['`', '$']);
    (stands_alone || !has_empty_line(&latex)).then(|| formula(passage, at, end, latex, true))
}

/// `\(…\)` and `\[…\]`, or mdBook's `\\(…\\)` and `\\[…\\]`. They are also how Markdown escapes a bracket.
fn brackets(passage: &Passage, at: usize) -> Option<(usize, Lifted)> {
    let pairs = [(r"\(", r"\)"), (r"\[", r"\]"), (r"\\(", r"\\)"), (r"\\[", r"\\]")];
    let (open, close) = pairs.into_iter().find(|pair| passage.text[at..].starts_with(pair.0))?;
    let (end, mut latex) = between(passage, at, open, close).filter(|found| !has_empty_line(&found.1))?;
    if open.len() == 3 {
        latex = latex.replace(r"\\", "\\").replace(r"\_", "_").replace(r"\*", "*");
    }
    let precedes = |c: char| latex.split(c).skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()));
    let has_script = latex.match_indices(['_', '^']).any(|(index, _)| {
        !latex[..index].ends_with('\\') && latex[index + 1..].chars().take_while(|c| c.is_alphabetic()).count() < 2
    });
    let is_tex = precedes('\\') || has_script;
    let is_displayed = open.ends_with('[');
    let is_formula = if is_displayed {
        let is_attached = passage.before(at).ends_with(char::is_alphanumeric)
            || passage.after(end).starts_with(|c: char| c.is_alphanumeric() || c == '(');
        let is_padded = latex.starts_with(char::is_whitespace) && latex.ends_with(char::is_whitespace);
        let is_equation = latex.contains('=') && !latex.contains(":=");
        is_tex || (!is_attached && (is_padded || is_equation) && !is_wordy(&latex))
    } else {
        // Pandoc escapes the `(a)` or `(1)` that starts a paragraph.
        let starts_sentence =
            passage.after(end).strip_prefix(' ').is_some_and(|rest| rest.starts_with(char::is_uppercase));
        let is_label = passage.starts_row(at) && starts_sentence && latex.chars().all(|c| c.is_ascii_alphanumeric());
        is_tex || !(is_wordy(&latex) || is_label)
    };
    (is_formula && !latex.trim().is_empty()).then(|| formula(passage, at, end, latex, is_displayed))
}

/// Whether `text` is words, with no sign of a formula among them.
pub fn is_wordy(text: &str) -> bool {
    let has_word = text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 3);
    has_word && !text.contains(['=', '<', '>', '+', '\\', '{', '^'])
}

fn environment(passage: &Passage, at: usize) -> Option<(usize, Lifted)> {
    let rest = passage.text[at..].strip_prefix("\\begin{").filter(|_| passage.starts_row(at))?;
    let name = passage.after(at + 7).split_once('}').map_or(rest, |(name, _)| name);
    let mut known = DISPLAYS.iter().chain(&TREES).chain(&["alignat", "eqnarray", "flalign"]);
    known.find(|known| **known == name.trim_end_matches('*'))?;
    let (open, close) = (format!("\\begin{{{name}}}"), format!("\\end{{{name}}}"));
    let (end, inside) = between(passage, at, &open, &close)?;
    Some(formula(passage, at, end, open + &inside + &close, true))
}

fn definition(passage: &Passage, at: usize) -> Option<(usize, Lifted)> {
    let follows_another = passage.before(at).trim_end().ends_with('}');
    let rest = (passage.starts_row(at) || follows_another).then(|| window(&passage.text[at..]))?;
    let length = definition_length(rest)?;
    Some(formula(passage, at, at + length, rest[..length].to_owned(), false))
}

/// Where the text from `open` to `close` ends, and what is between the two without the marks of a quotation.
fn between(passage: &Passage, at: usize, open: &str, close: &str) -> Option<(usize, String)> {
    let rest = window(&passage.text[at + open.len()..]);
    let (mut index, first) = (0, char::from(close.as_bytes()[0]));
    loop {
        index += rest.get(index..)?.find(first)?;
        if rest[index..].starts_with(close) {
            break;
        } else if rest[index..].starts_with(open) {
            return None;
        }
        index += if rest[index..].starts_with(r"\\") { 2 } else { 1 };
    }
    let quotations = passage.before(at).chars().take_while(|c| " \t>".contains(*c)).filter(|&c| c == '>').count();
    let unquoted = rest[..index].split('\n').enumerate().map(|(row, text)| {
        let marks = if row == 0 { 0 } else { quotations };
        (0..marks).fold(text, |text, _| text.trim_start().strip_prefix('>').unwrap_or(text))
    });
    Some((at + open.len() + index + close.len(), unquoted.collect::<Vec<_>>().join("\n")))
}

/// As much of `text` as a formula can take, and enough more to tell that one is too long.
fn window(text: &str) -> &str {
    &text[..text.floor_char_boundary(2 * LONGEST)]
}

fn has_empty_line(text: &str) -> bool {
    let rows: Vec<&str> = text.split('\n').collect();
    rows.len() > 2 && rows[1..rows.len() - 1].iter().any(|row| row.trim().is_empty())
}

fn formula(passage: &Passage, start: usize, end: usize, latex: String, is_displayed: bool) -> (usize, Lifted) {
    let typed = Some(passage.text[start..end].to_owned());
    (end, Lifted::Formula(Formula { typed, ..Formula::new(&latex, is_displayed) }))
}
