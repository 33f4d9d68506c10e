//! Lists as courses print them: contexts for `--assume`, and problems for `--unify`. Braces, commas and line breaks
//! are the same in every language, so they are dealt with here, and each language reads only the items.

use std::ops::Range;

/// The signs that courses put between the sides of an equation, the longest first. The lexer knows `≐` and its like.
const EQUALS: [&str; 6] = ["=^?", "=?=", "=?", "?=", "=.", "=="];
const SIGNS: [char; 6] = ['=', '~', '∼', '≐', '≟', '≡'];

/// The assumptions in a context such as `Γ = {x : int, f : int -> int}`.
pub fn assumptions(context: &str) -> Vec<String> {
    let context = context.replace('↦', ":");
    let inside = unwrapped(&context, &[':']);
    if matches!(context[inside.clone()].trim(), "" | "∅") && !context.trim().is_empty() {
        return vec![];
    }
    let starts_one = |item: &str| {
        let (item, is_name) = (item.trim_start(), |c: char| c.is_alphanumeric() || "_'".contains(c));
        item.starts_with(|c: char| c.is_lowercase() || c == '_')
            && item.trim_start_matches(is_name).trim_start().starts_with([':', '['])
            && item.contains(':')
    };
    items(&context, inside, |_, next| starts_one(next))
        .into_iter()
        .map(|item| context[item].trim().to_owned())
        .collect()
}

/// `problem` as `s = t; …`, with every type in its place.
pub fn equations(problem: &str) -> String {
    let mut text = problem.to_owned();
    for sign in EQUALS {
        text = text.replace(sign, &format!("{:1$}", "=", sign.len()));
    }
    let inside = unwrapped(&text, &SIGNS);
    let is_whole = |item: &str| has_sign(item) || pair(item).is_some();
    let found = items(&text, inside.clone(), |so_far, next| is_whole(so_far) && is_whole(next));
    let mut plain = " ".repeat(text.len());
    for (index, item) in found.iter().enumerate() {
        let written = text[item.clone()].trim_end_matches(|c: char| c.is_whitespace() || ",;".contains(c));
        plain.replace_range(item.start..item.start + written.len(), &equation(written));
        if index > 0 {
            plain.replace_range(item.start - 1..item.start, ";");
        }
    }
    plain
}

/// One equation without its number and its parentheses, and with `=` if it is a pair.
fn equation(written: &str) -> String {
    let unnumbered = written.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
    let is_numbered = unnumbered.len() < written.trim_start().len();
    let rest = unnumbered.strip_prefix(['.', ')', ':']).filter(|_| is_numbered).unwrap_or(written).trim_start();
    let mut plain = " ".repeat(written.len() - rest.len()) + rest;
    if let Some(inside) =
        enclosed(rest, &['(']).map(|inside| written.len() - rest.len() + inside.start..written.len() - 1)
    {
        if let Some(comma) = pair(&plain) {
            plain.replace_range(comma..=comma, "=");
        }
        plain.replace_range(inside.start - 1..inside.start, " ");
        plain.replace_range(inside.end.., " ");
    }
    plain
}

fn has_sign(item: &str) -> bool {
    item.replace("=>", "").contains(SIGNS)
}

/// The offset of the comma, if `item` is `(s, t)`.
fn pair(item: &str) -> Option<usize> {
    let inside = enclosed(item, &['(']).filter(|_| !has_sign(item))?;
    outermost(&item[inside.clone()]).find(|&(_, c)| c == ',').map(|(at, _)| inside.start + at)
}

/// The characters that no bracket encloses. The outermost brackets are among them.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    text.char_indices().filter(move |&(_, c)| {
        let before = depth;
        depth = (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        before == 0 || depth == 0
    })
}

/// What is inside the brackets, if `text` is nothing but one pair of them.
fn enclosed(text: &str, openers: &[char]) -> Option<Range<usize>> {
    let mut marks = outermost(text).filter(|(_, c)| !c.is_whitespace());
    let ((open, opener), (close, closer)) = (marks.next()?, marks.next()?);
    (openers.contains(&opener) && ")]}".contains(closer) && marks.next().is_none()).then_some(open + 1..close)
}

/// What is inside `{…}` or `[…]`, if that holds one of the `signs` or a pair. A name may come first, as in `S = {…}` or `Unify {…}`.
fn unwrapped(text: &str, signs: &[char]) -> Range<usize> {
    let after_name = text.trim_start().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let rest = after_name.trim_start().trim_start_matches('=');
    let start = text.len() - rest.len();
    let inside = enclosed(rest.trim_end().trim_end_matches('.'), &['{', '['])
        .map(|inside| start + inside.start..start + inside.end);
    let is_list = |inside: &Range<usize>| {
        let content = text[inside.clone()].trim();
        content.is_empty() || content.starts_with('(') || content.contains(signs)
    };
    inside.filter(is_list).unwrap_or(0..text.len())
}

/// The parts of `text[list]` between commas, semicolons and line breaks, where the two sides are `apart`.
fn items(text: &str, list: Range<usize>, apart: impl Fn(&str, &str) -> bool) -> Vec<Range<usize>> {
    let cuts = outermost(&text[list.clone()]).filter(|(_, c)| ",;\n".contains(*c)).map(|(at, _)| list.start + at);
    let (mut items, mut start) = (Vec::<Range<usize>>::new(), list.start);
    for end in cuts.chain([list.end]) {
        let (piece, before) = (start..end, items.last().map(|last| &text[last.clone()]));
        start = end + 1;
        if text[piece.clone()].trim().is_empty() {
            continue;
        }
        // No equation or assumption is that long, and looking at it again and again would take quadratic time.
        let is_new = before.is_none_or(|before| before.len() > 10_000 || apart(before, &text[piece.clone()]));
        match items.last_mut().filter(|_| !is_new) {
            Some(last) => last.end = end,
            None => items.push(piece),
        }
    }
    if items.is_empty() { vec![list] } else { items }
}
