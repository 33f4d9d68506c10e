//! A lesson as a page. Its fenced blocks are set aside, so that those of all lessons can be filled in at once.

use pulldown_cmark::{Event, HeadingLevel, LinkType, Tag, TagEnd};

use super::anchors::{Anchors, has_anchor};
use super::example::Example;
use super::links::{Reference, follow};
use super::markup::Markup;
use super::paths::page_in;
use super::prose::first_sentence;
use crate::lesson::{Block, Document, Edition, Element, Finding, Findings, Kind, Link, Reporter, tone_name};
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

/// What a [`Slot`] is filled with.
#[derive(Default)]
pub struct Filled {
    pub markup: String,
    /// Whether it is a figure of half the width.
    pub half: bool,
    /// The full page of a figure.
    pub example: Option<Example>,
    pub error: Option<Finding>,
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
        let (anchors, report) = (Anchors::new(&document.elements), findings.about(&document.path));
        let mut writer = Writer { lesson, edition, anchors, report, is_quiet: false };
        writer.all(&document.elements);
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
                events.push(html(&if in_row { Markup::Start("div", "abreast") } else { Markup::End("div") }));
            }
            events.push(block.map_or_else(|| event.clone(), |block| Event::Html(format!("{}\n", block.markup).into())));
        }
        events.extend(in_row.then(|| html(&Markup::End("div"))));
        markup(events)
    }
}

impl<'e> Writer<'e, '_> {
    fn all(&mut self, elements: &'e [Element]) {
        elements.iter().for_each(|element| self.element(element));
    }

    fn element(&mut self, element: &'e Element) {
        let (anchor, former) = if has_anchor(element) { self.anchors.next() } else { Default::default() };
        self.lesson.events.extend(former.map(|former| html(&Markup::Anchor(&former))));
        match &element.kind {
            Kind::Text(text) => self.leaf(Event::Text(visible(text).into_owned().into()), element),
            Kind::Markdown(Event::Code(code)) => self.leaf(Event::Code(visible(code).into_owned().into()), element),
            Kind::Markdown(Event::Start(tag)) => self.tagged(tag.clone(), element),
            Kind::Markdown(event) => self.leaf(event.clone(), element),
            Kind::Formula(formula) if formula.is_displayed => {
                self.leaf(html(&Markup::Displayed(&formula.mathml)), element)
            }
            Kind::Formula(formula) => self.leaf(Event::InlineHtml(formula.mathml.clone().into()), element),
            Kind::Heading(heading) => {
                let (level, id) = (heading.level, Some(anchor.clone().into()));
                let heading = visible(&element.plain()).into_owned();
                self.lesson.sections.push(Section { level: Some(level), heading, anchor, text: String::new() });
                self.quietly(|writer| {
                    writer.tagged(Tag::Heading { level, id, classes: vec![], attrs: vec![] }, element)
                });
            }
            Kind::Link(link) => match self.address(link, element) {
                Some(address) => {
                    let (dest_url, title) = (address.into(), link.title.clone().into());
                    self.tagged(Tag::Link { link_type: LinkType::Inline, dest_url, title, id: "".into() }, element);
                }
                None => self.all(&element.children),
            },
            Kind::Picture(picture) => {
                let (description, address) = (element.plain(), self.address(&picture.link, element));
                let shown = address.map(|address| html(&Markup::Picture(picture, &address, &visible(&description))));
                // Its description may have anchors, which must be passed in order.
                let inside = self.apart(&element.children);
                self.lesson.events.push(shown.unwrap_or(Event::InlineHtml(inside.into())));
            }
            Kind::Block(block) => {
                let (caption, event) = (self.apart(&element.children), self.lesson.events.len());
                self.lesson.slots.push(Slot { block, line: element.line, caption, anchor, event });
                self.lesson.events.push(Event::Rule);
            }
            Kind::Anchor(_) => {
                self.lesson.events.push(html(&Markup::Anchor(&anchor)));
                self.all(&element.children);
            }
            Kind::Subscript => self.within("sub", "", &element.children),
            Kind::Superscript => self.within("sup", "", &element.children),
            Kind::Key => self.within("kbd", "", &element.children),
            Kind::Details { is_open } => self.quietly(|writer| {
                writer.lesson.events.push(html(&Markup::DetailsStart(*is_open)));
                writer.titled(element, "summary", "");
                writer.lesson.events.push(html(&Markup::End("details")));
            }),
            Kind::Callout(tone) => {
                self.lesson.events.push(html(&Markup::Start("aside", &format!("callout is-{}", tone_name(*tone)))));
                self.titled(element, "p", "rubric");
                self.lesson.events.push(html(&Markup::End("aside")));
            }
            Kind::Summary => self.within("strong", "", &element.children),
            Kind::Group => self.all(&element.children),
            Kind::Hidden => {}
        }
    }

    fn leaf(&mut self, event: Event<'static>, element: &Element) {
        self.say(&element.plain());
        self.lesson.events.push(event);
    }

    fn tagged(&mut self, tag: Tag<'static>, element: &'e Element) {
        let end = tag.to_end();
        self.lesson.events.extend((end == TagEnd::Table).then(|| html(&Markup::TableStart)));
        self.lesson.events.push(Event::Start(tag));
        self.all(&element.children);
        self.lesson.events.push(Event::End(end));
        match end {
            TagEnd::Table => self.lesson.events.push(html(&Markup::End("div"))),
            TagEnd::TableCell => self.say(" "),
            TagEnd::Paragraph | TagEnd::Item => self.say("\n"),
            _ => {}
        }
    }

    fn within(&mut self, name: &str, class: &str, elements: &'e [Element]) {
        self.lesson.events.push(html(&Markup::Start(name, class)));
        self.all(elements);
        self.lesson.events.push(html(&Markup::End(name)));
    }

    /// The summary of `element` as the element `name`, and then the rest.
    fn titled(&mut self, element: &'e Element, name: &str, class: &str) {
        if let Some((summary, rest)) = element.children.split_first() {
            self.quietly(|writer| writer.within(name, class, &summary.children));
            self.all(rest);
        }
    }

    /// The markup of `elements`, which have no blocks among them.
    fn apart(&mut self, elements: &'e [Element]) -> String {
        let start = self.lesson.events.len();
        self.quietly(|writer| writer.all(elements));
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
    fn address(&mut self, link: &Link, element: &Element) -> Option<String> {
        let (address, reference) = follow(self.edition, link, element, &mut self.report)?;
        self.lesson.references.extend(reference);
        Some(address)
    }
}

fn html(markup: &Markup<'_>) -> Event<'static> {
    Event::Html(fill(markup).into())
}

fn markup(events: Vec<Event<'_>>) -> String {
    let mut markup = String::new();
    pulldown_cmark::html::push_html(&mut markup, events.into_iter());
    markup
}
