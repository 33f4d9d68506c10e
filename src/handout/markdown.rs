//! Markdown as a tree.

use pulldown_cmark::{Event, Options, Parser};

use crate::lesson::MARKDOWN;

/// Deeper than this, no reader follows; and the tree stays safe to recurse over.
pub const DEEPEST: usize = 100;

/// A leaf, or a start tag with all up to its end.
pub struct Node<'a> {
    pub event: Event<'a>,
    /// Where it starts in the lesson.
    pub offset: usize,
    pub children: Vec<Node<'a>>,
}

/// The error is the place where the lesson nests too deeply.
pub fn parse(lesson: &str) -> Result<Vec<Node<'_>>, usize> {
    // Print has curly quotes and proper dashes.
    let options = MARKDOWN | Options::ENABLE_SMART_PUNCTUATION | Options::ENABLE_TASKLISTS;
    let (mut top, mut open) = (Vec::new(), Vec::<Node<'_>>::new());
    for (event, range) in Parser::new_ext(lesson, options).into_offset_iter() {
        let node = Node { event, offset: range.start, children: Vec::new() };
        let finished = match node.event {
            Event::Start(_) if open.len() == DEEPEST => return Err(range.start),
            Event::Start(_) => {
                open.push(node);
                continue;
            }
            Event::End(_) => open.pop(),
            _ => Some(node),
        };
        open.last_mut().map_or(&mut top, |parent| &mut parent.children).extend(finished);
    }
    Ok(top)
}

impl Node<'_> {
    /// Its characters, without any markup.
    pub fn text(&self) -> String {
        match &self.event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => text.to_string(),
            Event::InlineMath(text) | Event::DisplayMath(text) => text.to_string(),
            Event::SoftBreak | Event::HardBreak => " ".to_owned(),
            _ => self.children.iter().map(Node::text).collect(),
        }
    }
}
