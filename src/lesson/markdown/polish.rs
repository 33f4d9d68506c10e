//! What is only found once the text is in whole runs: attributes in braces, bare links, and what is not to be shown.

use linkify::{LinkFinder, LinkKind};
use pulldown_cmark::Event;

use super::attributes::Attributes;
use crate::lesson::block::Block;
use crate::lesson::element::{Element, Form, Kind, Link};

/// Also gives the figures their numbers, after the count of `figures` so far.
pub fn polish(elements: &mut Vec<Element>, in_link: bool, figures: &mut usize) {
    let mut rest =
        std::mem::take(elements).into_iter().filter(|element| !matches!(element.kind, Kind::Hidden)).peekable();
    while let Some(mut element) = rest.next() {
        let is_link = matches!(element.kind, Kind::Link(_) | Kind::Picture(_));
        let attributes = rest.peek_mut().filter(|_| is_link).and_then(leading_attributes).unwrap_or_default();
        elements.extend(attributes.id.clone().map(|id| Element::new(Kind::Anchor(id), element.line)));
        match &mut element.kind {
            Kind::Text(text) if text.is_empty() => continue,
            Kind::Text(text) if !in_link => {
                elements.extend(with_links(text, element.line));
                continue;
            }
            Kind::Heading(heading) => heading.id = element.children.last_mut().and_then(trailing_id),
            Kind::Picture(picture) => {
                picture.width = attributes.length("width").or(picture.width);
                picture.height = attributes.length("height").or(picture.height);
            }
            Kind::Block(Block::Figure { number, .. }) => {
                *figures += 1;
                *number = *figures;
            }
            _ => {}
        }
        polish(&mut element.children, in_link || is_link, figures);
        if !(element.is_paragraph() && element.children.iter().all(is_blank)) {
            elements.push(element);
        }
    }
}

fn is_blank(element: &Element) -> bool {
    match &element.kind {
        Kind::Text(text) => text.trim_matches(' ').is_empty(),
        kind => matches!(kind, Kind::Markdown(Event::SoftBreak)),
    }
}

/// Takes them off the text.
fn leading_attributes(element: &mut Element) -> Option<Attributes> {
    let Kind::Text(text) = &mut element.kind else { return None };
    let end = text.find('}')? + 1;
    Attributes::read(&text[..end]).inspect(|_| text.replace_range(..end, ""))
}

/// Takes the attributes off the end of a heading. A record such as `{x=1}` is none.
fn trailing_id(element: &mut Element) -> Option<String> {
    let Kind::Text(text) = &mut element.kind else { return None };
    let start = text.rfind('{')?;
    let attributes =
        Attributes::read(&text[start..]).filter(|found| found.id.is_some() || !found.classes.is_empty())?;
    text.truncate(text[..start].trim_end().len());
    attributes.id
}

/// As on GitHub, an address starts with `http://`, `https://` or `www.`, or is one for mail.
fn with_links(text: &str, line: usize) -> Vec<Element> {
    let (mut elements, mut done) = (Vec::new(), 0);
    for found in LinkFinder::new().url_must_have_scheme(!text.contains("www.")).links(text) {
        let typed = found.as_str();
        let ends_in_word = || typed.rsplit('.').next().is_some_and(|last| last.chars().all(char::is_alphabetic));
        let scheme = match found.kind() {
            LinkKind::Email if ends_in_word() => "mailto:",
            LinkKind::Url if typed.starts_with("www.") => "http://",
            LinkKind::Url if typed.starts_with("http://") || typed.starts_with("https://") => "",
            _ => continue,
        };
        let kind = Kind::Link(Link { address: [scheme, typed].concat(), title: String::new(), form: Form::Bare });
        elements.push(Element::text(&text[done..found.start()], line));
        elements.push(Element { kind, line, children: vec![Element::text(typed, line)] });
        done = found.end();
    }
    elements.push(Element::text(&text[done..], line));
    elements
}
