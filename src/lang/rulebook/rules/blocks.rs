//! How a `rule` block is laid out: its rules, and the bar, premises and conclusion of each.

use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::{Faults, fault};
use crate::source::{Checked, Span};

/// A rule whose formulas are still text.
pub struct Written<'b> {
    pub name: Excerpt<'b>,
    pub rows: Vec<Vec<Excerpt<'b>>>,
    pub conclusion: Vec<Excerpt<'b>>,
}

impl<'b> Written<'b> {
    /// The rules of a block, which has empty lines between them.
    pub fn all(lines: &[Excerpt<'b>], faults: &mut Faults) -> Vec<Self> {
        let rules = lines.split(|line| line.text.is_empty()).filter(|lines| !lines.is_empty());
        rules.filter_map(|lines| Self::of(lines).map_err(|fault| faults.push(fault)).ok()).collect()
    }

    fn of(lines: &[Excerpt<'b>]) -> Checked<Self> {
        let mut bars = lines.iter().enumerate().filter_map(|(at, &line)| Some((at, label(line)?)));
        let Some((at, name)) = bars.next() else {
            let all = lines.iter().map(|line| line.span()).reduce(Span::to).unwrap_or_default();
            let how = "above the conclusion write three or more `-` and a one-word name, as in `--- T-Var`";
            return Err(fault(all, format!("this rule has no bar; {how}, with no empty line inside the rule")));
        };
        let (above, bar, below) = (&lines[..at], lines[at].span(), &lines[at + 1..]);
        if let Some((second, _)) = bars.next() {
            Err(fault(lines[second].span(), "this is a second bar; leave an empty line between two rules"))
        } else if name.text.is_empty() {
            Err(fault(bar, "this rule has no name; write one word after the bar, as in `--- T-Var`"))
        } else if name.text.contains(char::is_whitespace) {
            Err(fault(
                name.span(),
                "a rule's name is one word, as in `T-Var`; a side condition goes above the bar, like a premise",
            ))
        } else if below.is_empty() {
            Err(fault(bar, format!("{} has no conclusion; write it on the line under the bar", name.text)))
        } else {
            let rows = above.iter().map(|line| line.columns().collect()).collect();
            Ok(Self { name, rows, conclusion: below.to_vec() })
        }
    }
}

/// If `line` is a bar: what else it has, without brackets. An arrow such as `--->` is none.
fn label(line: Excerpt<'_>) -> Option<Excerpt<'_>> {
    let is_stroke = |c: char| matches!(c, '─' | '-' | '━' | '—' | '―');
    let (after, before) = (line.text.trim_start_matches(is_stroke), line.text.trim_end_matches(is_stroke));
    let is_bar = |rest: &str| line.text.chars().count() - rest.chars().count() >= 3;
    let name =
        [after, before].into_iter().find(|rest| is_bar(rest)).filter(|rest| !rest.starts_with(['>', '*']))?.trim();
    let bare = [('(', ')'), ('[', ']')].iter().find_map(|&(open, close)| name.strip_prefix(open)?.strip_suffix(close));
    Some(line.part(bare.unwrap_or(name)).trim())
}
