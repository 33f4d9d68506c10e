//! A Markdown lesson as the content of a page.

use std::collections::BTreeSet;

use percent_encoding::percent_decode_str;
use pulldown_cmark::{CodeBlockKind, CowStr, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::Fault;
use super::block::{Block, Embedded};
use super::course::{Course, resolve};
use super::pages::{Kind, address, is_generated, page_of, reference_of, root_of};
use crate::render::{fill, html};
use crate::source::{Source, visible};
use crate::view::Scene;

pub struct Lesson {
    pub path: String,
    /// The first top-level heading, or else the name of the file.
    pub title: String,
    pub markup: String,
    /// The pictures and other files that it links to.
    pub attachments: BTreeSet<String>,
}

impl Lesson {
    pub fn read(course: &Course, path: &str) -> Result<Self, Fault> {
        let source = Source::new(path, &course.text(path)?);
        let line_of = |offset: usize| source.position(offset as u32).line;
        let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_STRIKETHROUGH;
        let mut parser = Parser::new_ext(source.text(), options).into_offset_iter();
        let (mut events, mut attachments) = (Vec::new(), BTreeSet::new());
        while let Some((mut event, range)) = parser.next() {
            let place = || format!("{path}:{}", line_of(range.start));
            match &mut event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    let inside = parser
                        .by_ref()
                        .map_while(|(event, _)| if let Event::Text(text) = event { Some(text) } else { None });
                    let body: String = inside.map(CowStr::into_string).collect();
                    let markup = embed(course, path, line_of(range.start), info, &body);
                    match markup.map_err(|fault| fault.at(&place()))? {
                        Some(markup) => events.push(Event::Html((markup + "\n").into())),
                        None => events.extend([event, as_text(&body), Event::End(TagEnd::CodeBlock)]),
                    }
                    continue;
                }
                Event::Start(Tag::Link { dest_url, link_type, .. } | Tag::Image { dest_url, link_type, .. })
                    if *link_type != pulldown_cmark::LinkType::Email =>
                {
                    let linked = link(course, path, dest_url, &mut attachments);
                    *dest_url = linked.map_err(|why| Fault::from(why).at(&place()))?.into();
                }
                // An author who writes `List<int>` means those characters.
                Event::Html(text) | Event::InlineHtml(text) | Event::Text(text) => event = as_text(text),
                Event::Start(Tag::HtmlBlock) => event = Event::Start(Tag::Paragraph),
                Event::End(TagEnd::HtmlBlock) => event = Event::End(TagEnd::Paragraph),
                _ => {}
            }
            events.push(event);
        }
        let file_name =
            || path.rsplit('/').next().and_then(|name| name.rsplit_once('.')).map_or(path, |name| name.0).to_owned();
        let title = heading(&events).unwrap_or_else(file_name);
        let mut markup = String::new();
        pulldown_cmark::html::push_html(&mut markup, events.into_iter());
        Ok(Self { path: path.to_owned(), title, markup, attachments })
    }
}

/// The markup for the fenced block at `line` of `lesson`, or nothing if it is ordinary code.
fn embed(course: &Course, lesson: &str, line: usize, info: &str, body: &str) -> Result<Option<String>, Fault> {
    let load = |file: &str| {
        let path = resolve(lesson, file).ok_or_else(|| format!("{file} is outside the course"))?;
        Ok(Source::new(path.clone(), &course.text(&path)?))
    };
    Ok(match (Block { info, body, load: &load }).read()? {
        Embedded::Code => None,
        Embedded::Rule(rule) => Some(fill(&html::RuleCard::new(rule))),
        Embedded::Figure(recording, options) => {
            let rules = root_of(lesson) + &reference_of(recording.calculus);
            Some(fill(&html::Figure::new(&Scene::new(&recording, &options)?, rules, format!("line-{line}-"))?))
        }
    })
}

fn as_text(text: &str) -> Event<'static> {
    Event::Text(visible(text).into_owned().into())
}

fn heading(events: &[Event<'_>]) -> Option<String> {
    let start =
        events.iter().position(|event| matches!(event, Event::Start(Tag::Heading { level: HeadingLevel::H1, .. })))?;
    let inside = events[start..].iter().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
    let text =
        inside.filter_map(|event| if let Event::Text(text) | Event::Code(text) = event { Some(&**text) } else { None });
    Some(text.collect::<String>()).filter(|title| !title.is_empty())
}

/// Where a link in `lesson` leads in the site: a lesson or a program stands for its page.
fn link(course: &Course, lesson: &str, written: &str, attachments: &mut BTreeSet<String>) -> Result<String, String> {
    let (target, rest) = written.split_at(written.find(['#', '?']).unwrap_or(written.len()));
    let scheme = target
        .split_once(':')
        .map(|(scheme, _)| scheme.trim().to_ascii_lowercase())
        .filter(|scheme| !scheme.contains('/'));
    if scheme.as_deref().is_some_and(|scheme| scheme.ends_with("script")) {
        return Err(format!("the link `{written}` would run a script"));
    } else if target.is_empty() || target.starts_with("//") || scheme.is_some() {
        return Ok(written.to_owned());
    }
    let path = resolve(lesson, &percent_decode_str(target).decode_utf8_lossy())
        .filter(|path| course.has(path) || is_generated(course, path));
    let path = path.ok_or_else(|| format!("the link `{written}` leads to no file of the course"))?;
    let page = match Kind::of(&path) {
        Kind::Lesson | Kind::Program(_) => page_of(&path),
        Kind::Other => {
            attachments.extend(course.has(&path).then(|| path.clone()));
            path
        }
    };
    Ok(format!("{}{}{rest}", root_of(lesson), address(&page)))
}
