//! A rule book as the blocks of its Markdown.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

/// A stretch of running text.
pub enum Inline {
    Text(String),
    Code(String),
    Strong(String),
}

/// The parts of a book, before any has been given a meaning.
pub enum Block {
    Heading(HeadingLevel, String),
    Paragraph(Vec<Inline>),
    Quotation(Vec<Inline>),
    Item(Vec<Inline>),
    Fence {
        info: String,
        text: String,
        /// Where the pieces of `text` are in the Markdown. Indentation and the signs of a quotation lie between them.
        places: Vec<Range<usize>>,
    },
    /// The text of each cell.
    Row(Vec<String>),
    /// `<!-- key: word word … -->`, with the colon in its key.
    Declaration(Vec<String>),
}

pub fn blocks(markdown: &str) -> Vec<Block> {
    let (mut blocks, mut inlines, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    let (mut info, mut places, mut quoted) = (String::new(), Vec::new(), false);
    let options = Options::ENABLE_TABLES | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    for (event, place) in Parser::new_ext(markdown, options).into_offset_iter() {
        match event {
            Event::Text(text) => {
                inlines.push(Inline::Text(text.into_string()));
                places.push(place);
            }
            Event::Code(code) => inlines.push(Inline::Code(code.into_string())),
            Event::Html(comment) => {
                let words = comment.split_whitespace().filter(|word| !matches!(*word, "<!--" | "-->"));
                blocks.push(Block::Declaration(words.map(str::to_owned).collect()));
            }
            Event::SoftBreak | Event::HardBreak => inlines.push(Inline::Text(" ".to_owned())),
            Event::Start(Tag::BlockQuote(_)) => quoted = true,
            Event::End(TagEnd::BlockQuote(_)) => quoted = false,
            Event::Start(Tag::CodeBlock(kind)) => {
                // The text of an item may run straight into a fence.
                blocks.extend((!inlines.is_empty()).then(|| Block::Item(std::mem::take(&mut inlines))));
                info = if let CodeBlockKind::Fenced(words) = kind { words.into_string() } else { String::new() };
                places.clear();
            }
            Event::End(TagEnd::MetadataBlock(_)) => inlines.clear(),
            Event::End(TagEnd::Strong) => {
                if let Some(Inline::Text(text)) = inlines.pop() {
                    inlines.push(Inline::Strong(text));
                }
            }
            Event::End(TagEnd::Heading(level)) => blocks.push(Block::Heading(level, text(&mut inlines))),
            Event::End(TagEnd::CodeBlock) => {
                let (info, places) = (std::mem::take(&mut info), std::mem::take(&mut places));
                blocks.push(Block::Fence { info, text: text(&mut inlines), places });
            }
            Event::End(TagEnd::Paragraph) if quoted => blocks.push(Block::Quotation(std::mem::take(&mut inlines))),
            Event::End(TagEnd::Paragraph) => blocks.push(Block::Paragraph(std::mem::take(&mut inlines))),
            Event::End(TagEnd::Item) => blocks.push(Block::Item(std::mem::take(&mut inlines))),
            Event::End(TagEnd::TableCell) => cells.push(text(&mut inlines)),
            Event::End(TagEnd::TableRow) => blocks.push(Block::Row(std::mem::take(&mut cells))),
            Event::End(TagEnd::TableHead) => cells.clear(),
            _ => {}
        }
    }
    blocks
}

fn text(inlines: &mut Vec<Inline>) -> String {
    inlines.drain(..).map(|(Inline::Text(text) | Inline::Code(text) | Inline::Strong(text))| text).collect()
}

/// The kind of a fenced block with this `info`, in the singular: `rule` for `rules` and for `{.rule}`.
pub fn fence_kind(info: &str) -> Option<&str> {
    let word = info.split_whitespace().next()?.trim_matches(['{', '}', '.']).trim_end_matches('s');
    Some(if word == "judgement" { "judgment" } else { word })
}

/// For a fenced block of a book that runs, if it is a part of the definition other than a rule.
pub fn declaration_heading(info: &str) -> Option<&'static str> {
    match fence_kind(info)? {
        "syntax" => Some("Syntax"),
        "judgment" if info.contains("judgement") => Some("Judgements"),
        "judgment" => Some("Judgments"),
        "goal" => Some("Goals"),
        "spelling" => Some("Ways to type a sign"),
        _ => None,
    }
}
