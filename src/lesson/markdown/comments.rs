//! Comments are taken out before anything else sees them, also where CommonMark would end one at an empty line.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use super::passage::{Edit, Passage};
use crate::lesson::findings::Reporter;

/// Stays in place of a comment that has its rows to itself, as it may keep two lists apart.
pub const EMPTY_COMMENT: &str = "<!---->";
/// How often the text is parsed again, because a comment made what follows it look like code.
const ROUNDS: usize = 20;

pub fn without_comments(mut passage: Passage, report: &mut Reporter<'_>) -> Passage {
    for round in 1..=ROUNDS {
        if !passage.text.contains("<!--") {
            break;
        }
        let (edits, is_done) = find(&passage, round < ROUNDS, report);
        passage = passage.edited(&edits);
        if is_done {
            break;
        }
    }
    passage
}

/// Also says whether it got to the end.
fn find(passage: &Passage, may_stop: bool, report: &mut Reporter<'_>) -> (Vec<Edit>, bool) {
    let code = passage.ranges(|event| matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_))));
    let blocks = passage.ranges(|event| matches!(event, Event::Start(Tag::HtmlBlock)));
    let (text, mut edits, mut at) = (&passage.text, Vec::<Edit>::new(), 0);
    let last_end = text.rfind("-->");
    while let Some(rest) = text.as_bytes().get(at..).filter(|rest| !rest.is_empty()) {
        if let Some(&end) = code.get(&at) {
            at = end;
        } else if !rest.starts_with(b"<!--") {
            at += if rest.starts_with(b"\\<") || rest.starts_with(b"\\\\") { 2 } else { 1 };
        } else if let Some(length) = last_end.filter(|&end| end >= at + 2).and_then(|_| text[at + 2..].find("-->")) {
            let comment = at..at + length + 5;
            let is_whole_block = blocks.get(&at).is_some_and(|&end| end >= comment.end);
            let misleads = !is_whole_block && text[comment.clone()].contains(['`', '~']);
            let (range, left) = removal(passage, comment);
            at = range.end;
            edits.push((range.start.max(edits.last().map_or(0, |last| last.0.end))..range.end, left.to_owned()));
            if misleads && may_stop {
                return (edits, false);
            }
        } else if passage.starts_row(at) {
            report.warn(passage.line(at), "this comment has no `-->`, so it hides the rest of the lesson");
            edits.push((at..text.len(), String::new()));
            break;
        } else {
            report.warn(passage.line(at), "this `<!--` has no `-->`, so what follows it is published");
            at += 1;
        }
    }
    (edits, true)
}

/// What goes with the comment, and what is left in its place.
fn removal(passage: &Passage, Range { start, end }: Range<usize>) -> (Range<usize>, &'static str) {
    let (before, after) = (passage.before(start), passage.after(end));
    match (passage.starts_row(start), passage.ends_row(end)) {
        (true, true) => {
            let (row, next) = (start - before.len(), end + after.len() + 1);
            let in_table = row > 0 && passage.before(row - 1).starts_with('|');
            if in_table && next < passage.text.len() && passage.after(next).starts_with('|') {
                (row - 1..next - 1, "")
            } else {
                (start..end, EMPTY_COMMENT)
            }
        }
        (true, false) => (start..end + after.len() - after.trim_start().len(), ""),
        (false, true) => (start - (before.len() - before.trim_end().len())..end, ""),
        (false, false) => (start..end, ""),
    }
}
