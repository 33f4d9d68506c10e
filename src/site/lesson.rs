//! A lesson as a page. Reading it is quick and sets its fenced blocks aside, so that those of all
//! lessons can be filled in at once.

use pulldown_cmark::{CodeBlockKind, CowStr, Event, HeadingLevel, LinkType, Parser, Tag, TagEnd};
use rustc_hash::FxHashMap;

use super::course::Course;
use super::element::Element;
use super::embed::Filled;
use super::links::{Reference, follow};
use super::paths::file_name;
use super::prose::first_sentence;
use crate::lesson::{self, Fault, MARKDOWN, is_figure, mathml};
use crate::render::fill;
use crate::source::visible;

#[derive(Default)]
pub struct Lesson {
    pub path: String,
    /// The first top-level heading, or else the name of the file.
    pub title: String,
    pub has_title: bool,
    /// The text under each heading. The first section has none, and is usually empty.
    pub sections: Vec<Section>,
    pub fences: Vec<Fence>,
    pub references: Vec<Reference>,
    events: Vec<Event<'static>>,
    /// How often each anchor was asked for.
    anchors: FxHashMap<String, usize>,
}

#[derive(Default)]
pub struct Section {
    pub level: Option<HeadingLevel>,
    pub heading: String,
    pub anchor: String,
    pub text: String,
}

pub struct Fence {
    /// The lesson's file and line.
    pub place: String,
    pub info: String,
    pub body: String,
    /// The number of figures up to and including this block.
    pub figure: usize,
    /// For a quoted rule.
    pub anchor: String,
    /// The index of the event that it takes the place of.
    slot: usize,
}

impl Lesson {
    pub fn read(course: &Course, path: &str) -> Result<Self, Fault> {
        let source = lesson::source(path, &course.text(path)?);
        let mut lesson = Self { path: path.to_owned(), sections: vec![Section::default()], ..Self::default() };
        lesson.anchor("main");
        // `[text][label]` with no such label is a broken link, but `[text]` alone is just text.
        let undefined = |link: pulldown_cmark::BrokenLink<'_>| {
            (link.link_type == LinkType::Reference).then(|| ("".into(), link.reference.into_static()))
        };
        let parser = Parser::new_with_broken_link_callback(source.text(), MARKDOWN, Some(undefined));
        let (mut parser, mut heading) = (parser.into_offset_iter(), None);
        while let Some((event, range)) = parser.next() {
            let place = || format!("{path}:{}", source.position(range.start as u32).line);
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    let inside = parser.by_ref().map_while(|(event, _)| match event {
                        Event::Text(text) => Some(text.into_string()),
                        _ => None,
                    });
                    lesson.add_fence(place(), info.into_string(), inside.collect());
                }
                event => {
                    let added = lesson.add(course, event.into_static(), &place, &mut heading);
                    added.map_err(|why| Fault::from(why).at(&place()))?;
                }
            }
        }
        let titled = |section: &&Section| section.level == Some(HeadingLevel::H1) && !section.heading.is_empty();
        let title = lesson.sections.iter().find(titled).map(|section| section.heading.clone());
        lesson.has_title = title.is_some();
        let stem = file_name(path).rsplit_once('.').map_or(path, |name| name.0);
        lesson.title = title.unwrap_or_else(|| visible(stem).into_owned());
        Ok(lesson)
    }

    /// `heading` is the index of the event that opened the heading being read, if one is.
    fn add(
        &mut self,
        course: &Course,
        mut event: Event<'static>,
        place: &dyn Fn() -> String,
        heading: &mut Option<usize>,
    ) -> Result<(), String> {
        let is_picture = matches!(event, Event::Start(Tag::Image { .. }));
        match &mut event {
            Event::Start(
                Tag::Link { link_type, dest_url, title, .. } | Tag::Image { link_type, dest_url, title, .. },
            ) => {
                if *link_type == LinkType::ReferenceUnknown {
                    return Err(format!("no link is defined as `[{title}]`; for a plain bracket, write `\\[`"));
                } else if *link_type != LinkType::Email {
                    let (address, reference) = follow(course, &self.path, place(), dest_url, is_picture)?;
                    *dest_url = address.into();
                    self.references.extend(reference);
                }
            }
            // An author who writes `List<int>` means those characters.
            Event::Html(text) | Event::InlineHtml(text) | Event::Text(text) => event = Event::Text(as_text(text)),
            Event::Code(text) => *text = as_text(text),
            Event::Start(Tag::HtmlBlock) => event = Event::Start(Tag::Paragraph),
            Event::End(TagEnd::HtmlBlock) => event = Event::End(TagEnd::Paragraph),
            Event::InlineMath(latex) => event = Event::InlineHtml(mathml(latex, false)?.into()),
            Event::DisplayMath(latex) => {
                event = Event::InlineHtml(fill(&Element::Displayed(&mathml(latex, true)?)).into())
            }
            Event::Start(Tag::Heading { level, .. }) => {
                *heading = Some(self.events.len());
                self.sections.push(Section { level: Some(*level), ..Section::default() });
            }
            Event::End(TagEnd::Heading(_)) => heading.take().into_iter().for_each(|start| self.name_section(start)),
            Event::Start(Tag::Table(_)) => self.events.push(html(&Element::TableStart)),
            Event::End(TagEnd::Table) => self.events.push(std::mem::replace(&mut event, html(&Element::End))),
            _ => {}
        }
        if let Some(section) = self.sections.last_mut() {
            if heading.is_some() { &mut section.heading } else { &mut section.text }.push_str(words_of(&event));
        }
        self.events.push(event);
        Ok(())
    }

    /// Gives the heading that the event `start` opens the anchor that GitHub would.
    fn name_section(&mut self, start: usize) {
        let heading = self.sections.last().map_or(String::new(), |section| section.heading.to_lowercase());
        let kept = heading.replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "");
        let anchor = self.anchor(if kept.is_empty() { "section" } else { &kept });
        if let (Event::Start(Tag::Heading { id, .. }), Some(section)) =
            (&mut self.events[start], self.sections.last_mut())
        {
            (*id, section.anchor) = (Some(anchor.clone().into()), anchor);
        }
    }

    fn add_fence(&mut self, place: String, info: String, body: String) {
        let figure = self.fences.last().map_or(0, |last| last.figure) + usize::from(is_figure(&info));
        let anchor = match info.split_whitespace().collect::<Vec<_>>()[..] {
            ["rule", _, name] => self.anchor(name),
            _ => String::new(),
        };
        self.fences.push(Fence { place, info, body, figure, anchor, slot: self.events.len() });
        self.events.push(Event::Rule);
    }

    /// `wanted`, with a number if the page has it already or keeps it for a figure.
    fn anchor(&mut self, wanted: &str) -> String {
        let wanted = if wanted.starts_with("figure-") { format!("on-{wanted}") } else { wanted.to_owned() };
        let earlier = *self.anchors.entry(wanted.clone()).and_modify(|count| *count += 1).or_insert(0);
        if earlier == 0 { wanted } else { self.anchor(&format!("{wanted}-{earlier}")) }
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
        let block_at = |slot| self.fences.binary_search_by_key(&slot, |fence| fence.slot).ok().map(|at| &filled[at]);
        let (mut events, mut in_row) = (Vec::new(), false);
        for (slot, event) in self.events.iter().enumerate() {
            let block = block_at(slot);
            if block.is_some_and(|block| block.half) != in_row {
                in_row = !in_row;
                events.push(html(if in_row { &Element::RowStart } else { &Element::End }));
            }
            events.push(block.map_or_else(|| event.clone(), |block| Event::Html(format!("{}\n", block.markup).into())));
        }
        events.extend(in_row.then(|| html(&Element::End)));
        let mut markup = String::new();
        pulldown_cmark::html::push_html(&mut markup, events.into_iter());
        markup
    }
}

fn html(element: &Element<'_>) -> Event<'static> {
    Event::Html(fill(element).into())
}

fn as_text(text: &str) -> CowStr<'static> {
    visible(text).into_owned().into()
}

/// What an event adds to the plain text, in which a paragraph is a line.
fn words_of<'e>(event: &'e Event<'_>) -> &'e str {
    match event {
        Event::Text(text) | Event::Code(text) => text,
        Event::InlineHtml(_) => "…",
        Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::TableCell) => " ",
        Event::End(TagEnd::Paragraph | TagEnd::Item) => "\n",
        _ => "",
    }
}
