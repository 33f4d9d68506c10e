//! A tree that grows at its end. Tags and divs open and close where their author put them, and Markdown's own
//! structure prevails over them.

use pulldown_cmark::HeadingLevel;

use super::div::tone_name;
use crate::lesson::element::{Element, Kind};

/// Deeper than this, no reader follows, and all is set at one level. So the tree is safe to recurse over.
pub const DEEPEST: usize = 100;

#[derive(Default)]
pub struct Tree {
    top: Vec<Element>,
    open: Vec<Open>,
    /// How many of Markdown's containers are open beyond the deepest level.
    beyond: usize,
    /// The first line at which there were any.
    pub too_deep: Option<usize>,
}

struct Open {
    element: Element,
    opener: Opener,
    /// Its end was met inside a paragraph or a list, which has to end first.
    is_ending: bool,
}

pub enum Opener {
    Markdown,
    /// With its name, and as it was typed.
    Tag(&'static str, String),
}

impl Tree {
    pub fn innermost(&mut self) -> Option<&mut Element> {
        self.open.last_mut().map(|open| &mut open.element)
    }

    pub fn add(&mut self, element: Element) {
        let siblings = self.open.last_mut().map_or(&mut self.top, |open| &mut open.element.children);
        match (siblings.last_mut().map(|last| &mut last.kind), &element.kind) {
            (Some(Kind::Text(text)), Kind::Text(more)) => text.push_str(more),
            _ => siblings.push(element),
        }
    }

    pub fn start(&mut self, element: Element, opener: Opener) {
        // What is hidden stays so at any depth.
        if self.open.len() < DEEPEST || (self.open.len() == DEEPEST && matches!(element.kind, Kind::Hidden)) {
            self.open.push(Open { element, opener, is_ending: false });
        } else if matches!(opener, Opener::Markdown) {
            self.beyond += 1;
            self.too_deep.get_or_insert(element.line);
        }
    }

    /// Ends the innermost of Markdown's containers.
    pub fn end(&mut self) {
        if self.beyond > 0 {
            self.beyond -= 1;
        } else if let Some(index) = self.open.iter().rposition(|open| matches!(open.opener, Opener::Markdown)) {
            self.end_at(index);
        }
    }

    /// Says whether such a tag was open.
    pub fn end_tag(&mut self, name: &str) -> bool {
        let is_it = |open: &Open| !open.is_ending && matches!(open.opener, Opener::Tag(own, _) if own == name);
        let Some(index) = self.open.iter().rposition(is_it) else { return false };
        self.open[index].is_ending = true;
        self.end_what_is_due();
        true
    }

    pub fn finish(mut self) -> Vec<Element> {
        while !self.open.is_empty() {
            self.pop();
        }
        self.top
    }

    fn end_what_is_due(&mut self) {
        let tags = self.open.iter().enumerate().rev().take_while(|(_, open)| matches!(open.opener, Opener::Tag(..)));
        if let Some((index, _)) = tags.filter(|(_, open)| open.is_ending).last() {
            self.end_at(index);
        }
    }

    fn end_at(&mut self, index: usize) {
        while self.open.len() > index {
            self.pop();
        }
        self.end_what_is_due();
    }

    fn pop(&mut self) {
        let Some(Open { mut element, opener, is_ending }) = self.open.pop() else { return };
        let in_paragraph = self.open.last().is_some_and(|parent| parent.element.is_paragraph());
        let needs_no_end = match element.kind {
            Kind::Anchor(_) | Kind::Group | Kind::Hidden | Kind::Callout(_) => true,
            Kind::Details { .. } => !in_paragraph,
            _ => false,
        };
        match opener {
            // As in "the <sub> relation".
            Opener::Tag(_, typed) if !is_ending && !needs_no_end => {
                self.add(Element::text(typed, element.line));
                element.children.into_iter().for_each(|child| self.add(child));
            }
            _ => {
                entitle(&mut element);
                self.add(element);
            }
        }
    }
}

/// Puts a summary first in what must have one.
fn entitle(element: &mut Element) {
    let mut title = match element.kind {
        Kind::Callout(tone) => tone_name(tone).to_owned(),
        Kind::Details { .. } => "details".to_owned(),
        _ => return,
    };
    title[..1].make_ascii_uppercase();
    let is_title = |child: &Element| matches!(&child.kind, Kind::Heading(heading) if heading.level > HeadingLevel::H1);
    if let Some(index) = element.children.iter().position(|child| matches!(child.kind, Kind::Summary)) {
        element.children[..=index].rotate_right(1);
    } else if let Some(heading) = element.children.first_mut().filter(|child| is_title(child)) {
        heading.kind = Kind::Summary;
    } else {
        let children = vec![Element::text(title, element.line)];
        element.children.insert(0, Element { kind: Kind::Summary, line: element.line, children });
    }
}
