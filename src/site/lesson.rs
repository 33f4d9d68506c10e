//! A lesson as a page. Its fenced blocks are set aside, so that those of all lessons can be filled in at once.

use pulldown_cmark::{Event, HeadingLevel, LinkType, Tag, TagEnd};

use super::anchors::{Anchors, has_anchor};
use super::element::Element;
use super::embed::Filled;
use super::links::{Reference, follow};
use super::paths::page_in;
use super::prose::first_sentence;
use crate::lesson::{Block, Document, Edition, Findings, Kind, Link, Node, Reporter, tone_name};
use crate::render::fill;
use crate::source::visible;

pub struct Lesson<'e> {
    pub path: &'e str,
    pub page: String,
    pub title: String,
    pub has_title: bool,
    pub is_draft: bool,
    /// The text under each heading. The first section has none, and is usually empty.
    pub sections: Vec<Section>,
    pub slots: Vec<Slot<'e>>,
    pub references: Vec<Reference>,
    events: Vec<Event<'static>>,
}

#[derive(Default)]
pub struct Section {
    pub level: Option<HeadingLevel>,
    pub heading: String,
    pub anchor: String,
    /// For the summary and the search. A paragraph is a line.
    pub text: String,
}

/// A block that waits for its markup.
pub struct Slot<'e> {
    pub block: &'e Block,
    pub line: usize,
    /// Markup.
    pub caption: String,
    /// For a quoted rule.
    pub anchor: String,
    /// The index of the event that it takes the place of.
    event: usize,
}

struct Writer<'e, 'f> {
    lesson: Lesson<'e>,
    edition: &'e Edition,
    anchors: Anchors,
    report: Reporter<'f>,
    /// Whether the text is kept from the section's. What is folded away may be a solution.
    is_quiet: bool,
}

impl<'e> Lesson<'e> {
    pub fn new(edition: &'e Edition, document: &'e Document, findings: &mut Findings) -> Self {
        let lesson = Self {
            path: &document.path,
            page: page_in(edition, &document.path),
            title: document.title(),
            has_title: document.heading().is_some(),
            is_draft: document.is_draft,
            sections: vec![Section::default()],
            slots: vec![],
            references: vec![],
            events: vec![],
        };
        let (anchors, report) = (Anchors::new(&document.nodes), findings.about(&document.path));
        let mut writer = Writer { lesson, edition, anchors, report, is_quiet: false };
        writer.all(&document.nodes);
        writer.lesson
    }

    pub fn summary(&self) -> String {
        let texts = self.sections.iter().flat_map(|section| section.text.lines());
        texts.map(first_sentence).find(|sentence| !sentence.is_empty()).unwrap_or_default()
    }

    pub fn subsections(&self) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(|section| section.level == Some(HeadingLevel::H2))
    }

    /// The lesson with its blocks in place. Half figures that follow each other share a row.
    pub fn markup(&self, filled: &[Filled]) -> String {
        let block_at = |event| self.slots.binary_search_by_key(&event, |slot| slot.event).ok().map(|at| &filled[at]);
        let (mut events, mut in_row) = (Vec::new(), false);
        for (index, event) in self.events.iter().enumerate() {
            let block = block_at(index);
            if block.is_some_and(|block| block.half) != in_row {
                in_row = !in_row;
                events.push(html(&if in_row { Element::Start("div", "abreast") } else { Element::End("div") }));
            }
            events.push(block.map_or_else(|| event.clone(), |block| Event::Html(format!("{}\n", block.markup).into())));
        }
        events.extend(in_row.then(|| html(&Element::End("div"))));
        markup(events)
    }
}

impl<'e> Writer<'e, '_> {
    fn all(&mut self, nodes: &'e [Node]) {
        nodes.iter().for_each(|node| self.node(node));
    }

    fn node(&mut self, node: &'e Node) {
        let (anchor, former) = if has_anchor(node) { self.anchors.next() } else { Default::default() };
        self.lesson.events.extend(former.map(|former| html(&Element::Anchor(&former))));
        match &node.kind {
            Kind::Text(text) => self.leaf(Event::Text(visible(text).into_owned().into()), node),
            Kind::Markdown(Event::Code(code)) => self.leaf(Event::Code(visible(code).into_owned().into()), node),
            Kind::Markdown(Event::Start(tag)) => self.tagged(tag.clone(), node),
            Kind::Markdown(event) => self.leaf(event.clone(), node),
            Kind::Formula(formula) if formula.is_displayed => {
                self.leaf(html(&Element::Displayed(&formula.mathml)), node)
            }
            Kind::Formula(formula) => self.leaf(Event::InlineHtml(formula.mathml.clone().into()), node),
            Kind::Heading(heading) => {
                let (level, id) = (heading.level, Some(anchor.clone().into()));
                let heading = visible(&node.plain()).into_owned();
                self.lesson.sections.push(Section { level: Some(level), heading, anchor, text: String::new() });
                self.quietly(|writer| writer.tagged(Tag::Heading { level, id, classes: vec![], attrs: vec![] }, node));
            }
            Kind::Link(link) => match self.address(link, node) {
                Some(address) => {
                    let (dest_url, title) = (address.into(), link.title.clone().into());
                    self.tagged(Tag::Link { link_type: LinkType::Inline, dest_url, title, id: "".into() }, node);
                }
                None => self.all(&node.children),
            },
            Kind::Picture(picture) => {
                let (description, address) = (node.plain(), self.address(&picture.link, node));
                let shown = address.map(|address| html(&Element::Picture(picture, &address, &visible(&description))));
                // Its description may have anchors, which must be passed in order.
                let inside = self.apart(&node.children);
                self.lesson.events.push(shown.unwrap_or(Event::InlineHtml(inside.into())));
            }
            Kind::Block(block) => {
                let (caption, event) = (self.apart(&node.children), self.lesson.events.len());
                self.lesson.slots.push(Slot { block, line: node.line, caption, anchor, event });
                self.lesson.events.push(Event::Rule);
            }
            Kind::Anchor(_) => {
                self.lesson.events.push(html(&Element::Anchor(&anchor)));
                self.all(&node.children);
            }
            Kind::Subscript => self.within("sub", "", &node.children),
            Kind::Superscript => self.within("sup", "", &node.children),
            Kind::Key => self.within("kbd", "", &node.children),
            Kind::Details { is_open } => self.quietly(|writer| {
                writer.lesson.events.push(html(&Element::DetailsStart(*is_open)));
                writer.titled(node, "summary", "");
                writer.lesson.events.push(html(&Element::End("details")));
            }),
            Kind::Callout(tone) => {
                self.lesson.events.push(html(&Element::Start("aside", &format!("callout is-{}", tone_name(*tone)))));
                self.titled(node, "p", "rubric");
                self.lesson.events.push(html(&Element::End("aside")));
            }
            Kind::Summary => self.within("strong", "", &node.children),
            Kind::Group => self.all(&node.children),
            Kind::Hidden => {}
        }
    }

    fn leaf(&mut self, event: Event<'static>, node: &Node) {
        self.say(&node.plain());
        self.lesson.events.push(event);
    }

    fn tagged(&mut self, tag: Tag<'static>, node: &'e Node) {
        let end = tag.to_end();
        self.lesson.events.extend((end == TagEnd::Table).then(|| html(&Element::TableStart)));
        self.lesson.events.push(Event::Start(tag));
        self.all(&node.children);
        self.lesson.events.push(Event::End(end));
        match end {
            TagEnd::Table => self.lesson.events.push(html(&Element::End("div"))),
            TagEnd::TableCell => self.say(" "),
            TagEnd::Paragraph | TagEnd::Item => self.say("\n"),
            _ => {}
        }
    }

    fn within(&mut self, name: &str, class: &str, nodes: &'e [Node]) {
        self.lesson.events.push(html(&Element::Start(name, class)));
        self.all(nodes);
        self.lesson.events.push(html(&Element::End(name)));
    }

    /// The summary of `node` as the element `name`, and then the rest.
    fn titled(&mut self, node: &'e Node, name: &str, class: &str) {
        if let Some((summary, rest)) = node.children.split_first() {
            self.quietly(|writer| writer.within(name, class, &summary.children));
            self.all(rest);
        }
    }

    /// The markup of `nodes`, which have no blocks among them.
    fn apart(&mut self, nodes: &'e [Node]) -> String {
        let start = self.lesson.events.len();
        self.quietly(|writer| writer.all(nodes));
        markup(self.lesson.events.split_off(start))
    }

    fn quietly(&mut self, write: impl FnOnce(&mut Self)) {
        let was_quiet = std::mem::replace(&mut self.is_quiet, true);
        write(self);
        self.is_quiet = was_quiet;
    }

    fn say(&mut self, words: &str) {
        if let Some(section) = self.lesson.sections.last_mut().filter(|_| !self.is_quiet) {
            section.text.push_str(words);
        }
    }

    /// Nothing if the link is to be only its text.
    fn address(&mut self, link: &Link, node: &Node) -> Option<String> {
        let (address, reference) = follow(self.edition, link, node, &mut self.report)?;
        self.lesson.references.extend(reference);
        Some(address)
    }
}

fn html(element: &Element<'_>) -> Event<'static> {
    Event::Html(fill(element).into())
}

fn markup(events: Vec<Event<'_>>) -> String {
    let mut markup = String::new();
    pulldown_cmark::html::push_html(&mut markup, events.into_iter());
    markup
}
