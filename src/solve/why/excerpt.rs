//! An expression as a message quotes it: in the program's own words, on one line.

use crate::derivation::{Line, NodeId, Premise, Printer, Recording, Style};
use crate::source::Kind;

/// An excerpt is cut short after about this many characters.
const ROOM: usize = 40;
/// No more of the source than this is read for one.
const READ: usize = 2_000;
/// A call is followed through this many arguments at most.
const LONGEST_CALL: usize = 100;

/// The expression that `node` gives a type, in backticks.
pub fn excerpt(recording: &Recording, node: NodeId) -> String {
    let written = quotation(recording, recording.source.slice(recording.derivation[node].span), ROOM);
    format!(
        "`{}`",
        if is_implied(recording, node) || written.is_empty() { long_form(recording, node).ascii() } else { written }
    )
}

fn long_form(recording: &Recording, node: NodeId) -> Line {
    recording.typing(node).map(|(e, _)| Printer::new(&recording.terms).term(e)).unwrap_or_default()
}

/// Sugar makes expressions that have no text of their own: the `fun` of a parameter, or an annotation for a result.
fn is_implied(recording: &Recording, node: NodeId) -> bool {
    let (derivation, span, long_form) =
        (&recording.derivation, recording.derivation[node].span, long_form(recording, node));
    let keyword = long_form.pieces().next().filter(|first| first.style == Style::Keyword);
    let text = recording.source.slice(span).trim_start_matches(|c: char| "([".contains(c) || c.is_whitespace());
    let wraps = |inner: &Premise| derivation[inner.node].span == span && recording.typing(inner.node).is_some();
    keyword.is_some_and(|keyword| !text.starts_with(keyword.text)) || derivation.premises(node).iter().any(wraps)
}

/// Whether the program has this expression as such, and not only by way of sugar, as it has the rest of a list.
pub fn is_written(recording: &Recording, node: NodeId) -> bool {
    let text = recording.source.slice(recording.derivation[node].span);
    !is_implied(recording, node) && (text.starts_with('[') || !quotation(recording, text, 1).starts_with('['))
}

/// If `node` is an application or the function in one: the function, then each longer part of the whole call.
/// Otherwise just `node`.
pub fn spine(recording: &Recording, node: NodeId) -> Vec<NodeId> {
    let derivation = &recording.derivation;
    let function = |&node: &NodeId| (derivation[node].rule == Some("T-App")).then(|| NodeId::new(node.index() + 1));
    let caller = |&node: &NodeId| derivation.parent(node).filter(|outer| function(outer) == Some(node));
    let whole = std::iter::successors(Some(node), caller).take(LONGEST_CALL).last().unwrap_or(node);
    let mut spine: Vec<NodeId> = std::iter::successors(Some(whole), function).take(2 * LONGEST_CALL).collect();
    spine.reverse();
    spine
}

/// As many tokens of `whole` as have `room`, without comments and line breaks. The rest of a list gets its `[` back.
pub fn quotation(recording: &Recording, whole: &str, room: usize) -> String {
    let text = &whole[..whole.floor_char_boundary(READ)];
    let tokens = recording.calculus.lexicon.tokens(text).0;
    let count = |bracket| tokens.iter().filter(|token| token.kind == Kind::Fixed(bracket)).count();
    let (mut quoted, mut end) = (if count("]") > count("[") && text == whole { "[" } else { "" }.to_owned(), 0);
    for token in tokens.iter().filter(|token| !matches!(token.kind, Kind::Comment | Kind::End)) {
        let word = &text[token.span.range()];
        if token.kind == Kind::Invalid || word.contains('\n') || quoted.chars().count() + word.chars().count() > room {
            return if quoted.is_empty() { quoted } else { quoted + " …" };
        }
        quoted.extend([if token.span.start > end { " " } else { "" }, word]);
        end = token.span.end;
    }
    quoted
}
