//! The outline: a step on each line, and its premises indented under it.

use super::blanks::has_no_width;
use super::{Notation, Step, each_by, lines, trimmed};
use crate::source::{Checked, Diagnostic, Span};

/// What a tab may have looked like in the student's editor. Of those that fit the rules best, the last is taken.
const TAB_WIDTHS: [usize; 3] = [2, 8, 4];

pub fn read(text: &str, start: usize, original: &str, notation: &dyn Notation) -> Checked<Vec<Step>> {
    let mut steps = lines(text, start).map(|line| step(text, line)).collect::<Checked<Vec<_>>>()?;
    let margins: Vec<&str> = steps.iter().map(|step| margin(original, step.judgment)).collect();
    let fitting = |parents: &Vec<Option<usize>>| {
        let mut counts = vec![0; parents.len()];
        parents.iter().flatten().for_each(|&parent| counts[parent] += 1);
        steps.iter().zip(counts).filter(|&(step, count)| notation.has_rule(&text[step.label.range()], count)).count()
    };
    let parents = if margins.iter().any(|margin| margin.contains('\t')) {
        TAB_WIDTHS.map(|tab| parents(&margins, tab)).into_iter().max_by_key(fitting).unwrap_or_default()
    } else {
        parents(&margins, 1)
    };
    for (index, parent) in parents.into_iter().enumerate() {
        if let Some(open) = parent.map(|parent| &steps[parent]).filter(|parent| parent.is_open) {
            let message = "an open goal has no premises; write `by` and the name of a rule in place of the `?`";
            return Err(Diagnostic::syntax_error(open.label, message).related(steps[index].judgment, "a premise"));
        }
        steps[index].parent = parent;
    }
    Ok(steps)
}

fn step(text: &str, line: Span) -> Checked<Step> {
    let (start, end) = (line.start as usize, line.end as usize);
    let Some(by) = each_by(text, line).next_back() else {
        if text[..end].ends_with('?') {
            return Step::new(trimmed(text, start, end - 1), Span::new(end - 1, end), true, None);
        }
        let message = "this line names no rule; end it with `by` and the name of a rule, or with `?` to leave it open";
        return Err(Diagnostic::syntax_error(Span::new(end, end), message).label("expected `by` or `?`"));
    };
    let name = trimmed(text, by + 2, end);
    if name.start == name.end {
        return Err(Diagnostic::syntax_error(Span::new(by, end), "the name of a rule must follow `by`"));
    } else if let Some(space) = text[name.range()].find(' ') {
        let rest = trimmed(text, name.start as usize + space, end);
        let message = "the name of a rule is one word, and ends its line; a comment starts with `//`";
        return Err(Diagnostic::syntax_error(rest, message).label("after the name"));
    }
    Step::new(trimmed(text, start, by), name, &text[name.range()] == "?", None)
}

/// The white space that the line of `judgment` starts with.
fn margin(original: &str, judgment: Span) -> &str {
    let before = &original[..judgment.start as usize];
    let line = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
    &line[..line.find(|c: char| !c.is_whitespace() && !has_no_width(c)).unwrap_or(line.len())]
}

/// For each line, the nearest one above it that is indented less.
fn parents(margins: &[&str], tab: usize) -> Vec<Option<usize>> {
    let advance = |column: usize, c: char| match c {
        '\t' => (column / tab + 1) * tab,
        '\u{3000}' => column + 2,
        _ => column + usize::from(!has_no_width(c)),
    };
    let mut above: Vec<(usize, usize)> = Vec::new();
    let parent = |(index, margin): (usize, &&str)| {
        let column = margin.chars().fold(0, advance);
        while above.pop_if(|line| line.1 >= column).is_some() {}
        let parent = above.last().map(|line| line.0);
        above.push((index, column));
        parent
    };
    margins.iter().enumerate().map(parent).collect()
}
