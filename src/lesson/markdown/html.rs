//! The few HTML tags that a lesson may use. Of their attributes only those named here are kept.
//! Any other tag is text: an author who writes `List<int>` means those characters.

use std::ops::Range;

use html5gum::{Token, Tokenizer};
use pulldown_cmark::Event;

use super::attributes::Attributes;
use crate::lesson::element::{Element, Form, Kind, Link, Picture};
use crate::lesson::paths::scheme;

const CONTAINERS: [&str; 6] = ["details", "summary", "sub", "sup", "kbd", "a"];

pub enum Html {
    Start(&'static str, Kind),
    End(&'static str),
    Leaf(Element),
    Comment,
    /// It stays text, though its author may expect more.
    Refused(String),
    Text,
}

impl Html {
    /// Whether it stands between paragraphs, and not in one.
    pub fn is_structure(&self) -> bool {
        matches!(self, Self::Comment | Self::Start("details" | "summary", _) | Self::End("details" | "summary"))
    }

    pub fn read(typed: &str, line: usize) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let container = |name: &[u8]| CONTAINERS.into_iter().find(|known| known.as_bytes() == name);
        let tag = match Tokenizer::new(typed).flatten().find(|token| !matches!(token, Token::Error(_))) {
            Some(Token::StartTag(tag)) => tag,
            Some(Token::EndTag(tag)) => return container(&tag.name).map_or(Self::Text, Self::End),
            _ => return if typed.starts_with("<!--") { Self::Comment } else { Self::Text },
        };
        let values = tag.attributes.iter().map(|(key, value)| (text(key), text(value))).collect();
        let attributes = Attributes { values, ..Attributes::default() };
        let value = |key| attributes.value(key).map(str::to_owned);
        let link = |address| Link { address, title: value("title").unwrap_or_default(), form: Form::Tag };
        let kind = match (&tag.name[..], value("src"), value("href"), value("name").or(value("id"))) {
            (b"br", ..) => return Self::Leaf(Element::new(Kind::Markdown(Event::HardBreak), line)),
            (b"img", Some(address), ..) if scheme(&address).is_some() => {
                return Self::Refused("only a picture in the course is shown; put a copy there".to_owned());
            }
            (b"img", Some(address), ..) => {
                let (width, height) = (attributes.length("width"), attributes.length("height"));
                let children = value("alt").map(|alt| Element::text(alt, line)).into_iter().collect();
                let kind = Kind::Picture(Picture { link: link(address), width, height });
                return Self::Leaf(Element { kind, line, children });
            }
            (b"a", _, Some(address), _) if scheme(&address).is_none_or(|scheme| is_for_reading(&scheme)) => {
                Kind::Link(link(address))
            }
            (b"a", _, None, Some(id)) => Kind::Anchor(id),
            (b"details", ..) => Kind::Details { is_open: value("open").is_some() },
            (b"summary", ..) => Kind::Summary,
            (b"sub", ..) => Kind::Subscript,
            (b"sup", ..) => Kind::Superscript,
            (b"kbd", ..) => Kind::Key,
            _ => return Self::Text,
        };
        match container(&tag.name) {
            Some(name) if !tag.self_closing => Self::Start(name, kind),
            _ => Self::Leaf(Element::new(kind, line)),
        }
    }
}

fn is_for_reading(scheme: &str) -> bool {
    ["", "http", "https", "mailto"].contains(&scheme)
}

/// The places in a block of HTML that may be tags.
pub fn tags(block: &str) -> impl Iterator<Item = Range<usize>> {
    let (mut start, mut quote, mut last) = (None, None, b' ');
    block.bytes().enumerate().filter_map(move |(at, byte)| {
        let follows_equals = last == b'=';
        last = if byte == b' ' { last } else { byte };
        match (byte, quote) {
            (_, Some(open)) => quote = (byte != open).then_some(open),
            (b'"' | b'\'', _) if start.is_some() && follows_equals => quote = Some(byte),
            (b'<', _) => start = Some(at),
            (b'>', _) => return Some(start.take()?..at + 1),
            _ => {}
        }
        None
    })
}
