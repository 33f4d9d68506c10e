//! From Markdown, in any of its dialects, to the tree of a lesson.
//!
//! The text loses its `front` matter and its `comments`, and what the parser would mangle is `lift`ed out of it.
//! The [`Reader`] grows a `tree` from the parser's events, and `polish` finishes that.

mod attributes;
mod comments;
mod div;
mod fence;
pub mod front;
mod html;
mod html_block;
mod lift;
mod passage;
mod polish;
mod tree;

use std::cell::RefCell;
use std::iter::repeat;
use std::sync::Arc;

use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

pub use self::attributes::Length;
pub use self::comments::EMPTY_COMMENT;
use self::comments::without_comments;
pub use self::div::tone_name;
pub use self::fence::Fence;
use self::html::Html;
pub use self::lift::is_wordy;
use self::lift::{Lifted, MARK, lift};
use self::passage::MARKDOWN;
pub use self::passage::Passage;
pub use self::polish::polish;
pub use self::tree::DEEPEST;
use self::tree::{Opener, Tree};
use crate::derivation::Calculus;
use crate::lang::Registry;
use crate::lesson::block::Block;
use crate::lesson::element::{Element, Form, Heading, Kind, Link, Picture};
use crate::lesson::findings::Reporter;
use crate::lesson::math::Formula;

/// A noncharacter. Put before a text, it makes all of that one paragraph.
const INLINE: char = '\u{fdd1}';

/// Whether quotes are curled and hyphens joined to dashes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Punctuation {
    AsTyped,
    ForPrint,
}

pub struct Reader<'a, 'r> {
    pub tree: Tree,
    lifted: Vec<Option<Lifted>>,
    punctuation: Punctuation,
    registry: &'a Registry,
    /// If the text is a rule book: what it defines.
    pub book: Option<&'a Arc<Calculus>>,
    report: &'a mut Reporter<'r>,
}

/// `text` without its front matter and its comments. What is left stays on its line.
pub fn public_text(text: &str, report: &mut Reporter<'_>) -> String {
    let start = front::read(text, report).length;
    let passage = Passage::new(text[start..].to_owned(), 1 + text[..start].matches('\n').count()..);
    let text = without_comments(passage, report).in_place();
    let is_left = |line: &&str| line.trim() != EMPTY_COMMENT;
    text.split('\n').map(|line| Some(line).filter(is_left).unwrap_or("")).collect::<Vec<_>>().join("\n")
}

impl<'a, 'r> Reader<'a, 'r> {
    pub fn new(punctuation: Punctuation, registry: &'a Registry, report: &'a mut Reporter<'r>) -> Self {
        Self { tree: Tree::default(), lifted: Vec::new(), punctuation, registry, book: None, report }
    }

    pub fn blocks(&mut self, passage: Passage) {
        let passage = without_comments(passage, self.report);
        self.markdown(&passage, false);
    }

    /// Adds an element whose children are `text`, which has no paragraphs, lists or headings.
    pub fn line(&mut self, kind: Kind, text: &str, line: usize) {
        self.tree.start(Element::new(kind, line), Opener::Markdown);
        self.inline(text, line);
        self.tree.end();
    }

    fn inline(&mut self, text: &str, line: usize) {
        let passage = Passage::new(format!("{INLINE}{}", text.trim().replace('\n', " ")), repeat(line));
        let passage = without_comments(passage, self.report);
        self.markdown(&passage, true);
    }

    fn markdown(&mut self, passage: &Passage, is_inline: bool) {
        let passage = &lift(passage, &mut self.lifted);
        let undefined = RefCell::new(Vec::new());
        let note = |link: BrokenLink<'_>| {
            // `[text]` alone is just text, and so is `a[i][j]`.
            let is_index = passage.before(link.span.start).ends_with(|c: char| c.is_alphanumeric() || c == ']');
            if link.link_type == LinkType::Reference && !is_index {
                undefined.borrow_mut().push((passage.line(link.span.start), link.reference.to_string()));
            }
            None
        };
        let is_for_print = self.punctuation == Punctuation::ForPrint;
        let options = if is_for_print { MARKDOWN | Options::ENABLE_SMART_PUNCTUATION } else { MARKDOWN };
        let mut events = Parser::new_with_broken_link_callback(&passage.text, options, Some(note)).into_offset_iter();
        while let Some((event, range)) = events.next() {
            let line = passage.line(range.start);
            let mut content = || -> String {
                let texts = events.by_ref().map_while(|(event, _)| match event {
                    Event::Text(text) | Event::Html(text) => Some(text.into_string()),
                    _ => None,
                });
                texts.collect()
            };
            match event {
                Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) if is_inline => {}
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => self.fence(&info, &content(), line),
                Event::Start(Tag::CodeBlock(_)) => self.fence("", &content(), line),
                Event::Start(Tag::HtmlBlock) => self.html(&Passage::new(content(), passage.lines_from(range.start))),
                Event::Text(text) if is_for_print && is_in_address(passage.before(range.start), &text) => {
                    self.text(&passage.text[range], line);
                }
                Event::Start(Tag::Heading { level, .. }) => {
                    let typed = self.as_typed(&passage.text[range]);
                    self.tree
                        .start(Element::new(Kind::Heading(Heading { level, id: None, typed }), line), Opener::Markdown);
                }
                event => self.event(event.into_static(), line),
            }
        }
        for (line, label) in undefined.take() {
            self.report.warn(line, format!("no link is defined as `[{label}]`, so it is shown as text"));
        }
    }

    fn event(&mut self, event: Event<'static>, line: usize) {
        let link = |kind, address: &str, title: &str| match kind {
            LinkType::Email => Link { address: format!("mailto:{address}"), title: String::new(), form: Form::Bare },
            LinkType::Autolink => Link { address: address.to_owned(), title: String::new(), form: Form::Bare },
            _ => Link { address: address.to_owned(), title: title.to_owned(), form: Form::Markdown },
        };
        let starts = matches!(event, Event::Start(_));
        let kind = match event {
            Event::End(_) => return self.tree.end(),
            Event::Text(text) => return self.text(&text, line),
            Event::InlineHtml(typed) => return self.tag(Html::read(&typed, line), &typed, line),
            Event::Code(code) => Kind::Markdown(Event::Code(self.restored(&code).into())),
            Event::InlineMath(latex) => Kind::Formula(Formula::new(&self.restored(&latex), false)),
            Event::DisplayMath(latex) => Kind::Formula(Formula::new(&self.restored(&latex), true)),
            Event::Start(Tag::BlockQuote(Some(tone))) => Kind::Callout(tone),
            Event::Start(Tag::Link { link_type, dest_url, title, .. }) => {
                Kind::Link(link(link_type, &dest_url, &title))
            }
            Event::Start(Tag::Image { link_type, dest_url, title, .. }) => {
                Kind::Picture(Picture { link: link(link_type, &dest_url, &title), width: None, height: None })
            }
            event => Kind::Markdown(event),
        };
        if starts {
            self.tree.start(Element::new(kind, line), Opener::Markdown)
        } else {
            self.tree.add(Element::new(kind, line))
        }
    }

    /// Puts back the formulas that were lifted from it.
    fn text(&mut self, text: &str, line: usize) {
        for (index, part) in text.trim_start_matches(INLINE).split(MARK).enumerate() {
            if index % 2 == 0 {
                self.tree.add(Element::text(part, line));
            } else if let Some(Lifted::Formula(formula)) = self.take(part) {
                self.tree.add(Element::new(Kind::Formula(formula), line));
            }
        }
    }

    fn take(&mut self, number: &str) -> Option<Lifted> {
        self.lifted.get_mut(number.parse::<usize>().ok()?)?.take()
    }

    /// `text` as it was before anything was lifted from it.
    fn restored(&self, text: &str) -> String {
        let typed = |number: &str| match self.lifted.get(number.parse::<usize>().ok()?)? {
            Some(Lifted::Formula(formula)) => formula.typed.as_deref(),
            _ => None,
        };
        let parts = text.split(MARK).enumerate();
        parts.map(|(index, part)| if index % 2 == 0 { part } else { typed(part).unwrap_or("") }).collect()
    }

    /// The characters of a heading, its tags and attributes among them, without what is between dollar signs.
    fn as_typed(&self, heading: &str) -> String {
        let texts = Parser::new_ext(heading, MARKDOWN).filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => Some(self.restored(&text)),
            Event::SoftBreak => Some(" ".to_owned()),
            _ => None,
        });
        texts.collect()
    }

    fn fence(&mut self, info: &str, body: &str, line: usize) {
        let fence = Fence::read(info, self.restored(body), self.registry);
        if fence.is_hidden {
            return;
        } else if fence.words.first().is_some_and(|word| word == "math") {
            let formula = Formula { typed: Some(fence.body.clone()), ..Formula::new(&fence.body, true) };
            let children = vec![Element::new(Kind::Formula(formula), line)];
            return self.tree.add(Element { kind: Kind::Markdown(Event::Start(Tag::Paragraph)), line, children });
        }
        fence.id.iter().for_each(|id| self.tree.add(Element::new(Kind::Anchor(id.clone()), line)));
        if let Some(blocks) = self.book.and_then(|book| Block::of_book(&fence, line, book)) {
            return blocks.into_iter().for_each(|(block, caption)| self.line(Kind::Block(block), caption, line));
        }
        let (block, caption) = Block::read(fence, line, self.registry, self.report);
        self.line(Kind::Block(block), &caption, line);
    }
}

/// Whether `text` is a dash or a quote that the parser made, within a web address.
fn is_in_address(before: &str, text: &str) -> bool {
    let word = || before[before.floor_char_boundary(before.len().saturating_sub(500))..].rsplit(' ').next();
    text.chars().all(|c| "–—…’".contains(c))
        && word().is_some_and(|word| (word.contains("://") || word.contains("www.")) && !word.contains(')'))
}
