//! From the tree of a lesson to LaTeX.

use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Tag};
use rustc_hash::FxHashMap;

use super::element::{Kind, element};
use super::files::Files;
use super::markdown::{self, DEEPEST, Node};
use super::words::{WIDEST_WORD, breakable};
use super::{mathematics, table};
use crate::derivation::book::Rule;
use crate::lesson::{Block, Embedded, Fault, scheme};
use crate::render::latex::{self, Font, Options, em, prose};
use crate::source::Source;
use crate::view::Scene;

/// LaTeX nests lists no deeper. Beyond that, items are set at the level above.
const DEEPEST_LIST: usize = 4;
/// What a list takes from the line, and a quotation on each side, in points for each point of type size.
const INDENT: f64 = 2.5;
const NARROWEST: f64 = 100.0;

/// Where in the lesson's structure a node stands.
#[derive(Clone, Copy)]
struct Place {
    /// In points.
    width: f64,
    lists: usize,
    numbered_lists: usize,
    widest_word: u32,
    /// In a heading, a cell or a footnote.
    is_boxed: bool,
    is_in_note: bool,
    is_struck: bool,
}

pub struct Writer<'a> {
    lesson: &'a Source,
    files: &'a Files,
    options: &'a Options,
}

/// The footnotes by name: the text of each until it is set, and how often it is referred to.
type Notes<'n> = FxHashMap<String, (Option<&'n [Node<'n>]>, usize)>;

impl<'a> Writer<'a> {
    pub fn new(lesson: &'a Source, files: &'a Files, options: &'a Options) -> Self {
        Self { lesson, files, options }
    }

    pub fn lesson(&self) -> Result<String, Fault> {
        let too_deep = |offset| self.at(offset, format!("the lesson nests more than {DEEPEST} levels deep"));
        let nodes = markdown::parse(self.lesson.text()).map_err(too_deep)?;
        let mut notes = Notes::default();
        find_notes(&nodes, &mut notes);
        let place = Place {
            width: self.options.line_width(),
            lists: 0,
            numbered_lists: 0,
            widest_word: WIDEST_WORD,
            is_boxed: false,
            is_in_note: false,
            is_struck: false,
        };
        Ok(element(Kind::Lesson, self.all(&nodes, place, &mut notes)?))
    }

    fn at(&self, offset: usize, fault: impl Into<Fault>) -> Fault {
        fault.into().at(&format!("{}:{}", self.lesson.name(), self.lesson.position(offset as u32).line))
    }

    fn all<'n>(&self, nodes: &'n [Node<'n>], place: Place, notes: &mut Notes<'n>) -> Result<String, Fault> {
        nodes.iter().map(|node| self.node(node, place, notes)).collect()
    }

    fn node<'n>(&self, node: &'n Node<'n>, place: Place, notes: &mut Notes<'n>) -> Result<String, Fault> {
        let formula = |source: &str| mathematics::formula(source).map_err(|why| self.at(node.offset, why));
        Ok(match &node.event {
            Event::Start(tag) => self.tagged(node, tag, place, notes)?,
            // An author who writes `List<int>` means those characters.
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => words(text, Font::Roman, place),
            Event::Code(code) => element(Kind::Code, words(code, Font::Typewriter, place)),
            Event::DisplayMath(source) if !place.is_boxed && mathematics::is_display(source) => {
                mathematics::checked(source).map_err(|why| self.at(node.offset, why))?
            }
            Event::DisplayMath(source) if !place.is_boxed => element(Kind::Display, formula(source)?),
            Event::InlineMath(source) | Event::DisplayMath(source) => element(Kind::Formula, formula(source)?),
            Event::FootnoteReference(name) => self.footnote(name, place, notes)?,
            Event::SoftBreak => "\n".to_owned(),
            Event::HardBreak => element(Kind::LineBreak, String::new()),
            Event::Rule => element(Kind::Divider, String::new()),
            Event::TaskListMarker(done) => element(Kind::Task(*done), String::new()),
            Event::End(_) => String::new(),
        })
    }

    fn tagged<'n>(
        &self,
        node: &'n Node<'n>,
        tag: &Tag<'_>,
        place: Place,
        notes: &mut Notes<'n>,
    ) -> Result<String, Fault> {
        let indented = |sides: f64| Place {
            width: (place.width - sides * INDENT * self.options.size.points()).max(NARROWEST),
            lists: place.lists + 1,
            ..place
        };
        let (kind, inside) = match tag {
            Tag::CodeBlock(kind) => return self.block(node, kind, place).map_err(|fault| self.at(node.offset, fault)),
            Tag::Table(alignments) => return self.table(&node.children, alignments, place, notes),
            Tag::Link { link_type, dest_url, .. } => return self.link(node, *link_type, dest_url, place, notes),
            Tag::Image { dest_url, .. } => {
                return Ok(match self.files.picture(dest_url).map_err(|why| self.at(node.offset, why))? {
                    Some(path) => element(Kind::Picture, path),
                    None if node.children.is_empty() => element(Kind::NoPicture, words(dest_url, Font::Roman, place)),
                    None => element(Kind::NoPicture, self.all(&node.children, place, notes)?),
                });
            }
            Tag::FootnoteDefinition(_) | Tag::MetadataBlock(_) => return Ok(String::new()),
            Tag::Heading { level, .. } => (Kind::Heading(*level as usize), Place { is_boxed: true, ..place }),
            Tag::BlockQuote(_) if place.lists < DEEPEST_LIST => (Kind::Quotation, indented(2.0)),
            Tag::List(first) if place.lists < DEEPEST_LIST => {
                let numbered_lists = place.numbered_lists + usize::from(first.is_some());
                (Kind::List(*first, place.numbered_lists), Place { numbered_lists, ..indented(1.0) })
            }
            Tag::Item => (Kind::Item, place),
            Tag::Emphasis => (Kind::Emphasis, place),
            Tag::Strong => (Kind::Strong, place),
            Tag::Strikethrough => return self.all(&node.children, Place { is_struck: true, ..place }, notes),
            _ => (Kind::Paragraph, place),
        };
        Ok(element(kind, self.all(&node.children, inside, notes)?))
    }

    fn block(&self, node: &Node<'_>, kind: &CodeBlockKind<'_>, place: Place) -> Result<String, Fault> {
        let (body, options) = (node.text(), Options { width: Some(place.width), ..self.options.clone() });
        let info = if let CodeBlockKind::Fenced(info) = kind { info } else { "" };
        let load = |file: &str| self.files.program(file);
        let figure = match (Block { info, body: &body, load: &load }).read()? {
            Embedded::Code => latex::verbatim(&crate::view::Listing::of_code(&body, None), &options),
            Embedded::Rule(_, rule) => element(Kind::Rule(explanation(rule)), latex::embedded_rule(rule, &options)),
            Embedded::Figure { recording, request, .. } => {
                let mut view = request.view;
                view.solution |= options.solution && view.blank.is_some();
                element(Kind::Example, latex::embedded(&Scene::new(&recording, &view)?, &options)?)
            }
        };
        // A list's item must have begun before a table can stand in it.
        Ok(element(if place.lists > 0 { Kind::Figure } else { Kind::Paragraph }, figure))
    }

    fn table<'n>(
        &self,
        rows: &'n [Node<'n>],
        alignments: &[Alignment],
        place: Place,
        notes: &mut Notes<'n>,
    ) -> Result<String, Fault> {
        let line = place.width * 1000.0 / self.options.size.points();
        let widths = table::widths(rows, alignments.len(), line as u32);
        let mut cells = Vec::new();
        for row in rows {
            let written = row.children.iter().zip(&widths).map(|(cell, &width)| {
                self.all(
                    &cell.children,
                    Place { widest_word: (width * 6 / 7).min(WIDEST_WORD), is_boxed: true, ..place },
                    notes,
                )
            });
            cells.push(written.collect::<Result<_, _>>()?);
        }
        let whole = em(table::total(&widths));
        let columns = widths.into_iter().map(em).zip(alignments.iter().copied()).collect();
        let table = element(Kind::Table(whole, columns, cells), String::new());
        Ok(element(if place.lists > 0 { Kind::Figure } else { Kind::Paragraph }, table))
    }

    /// On paper, a link to the web gives its address, and one within the course only its text.
    fn link<'n>(
        &self,
        node: &'n Node<'n>,
        kind: LinkType,
        address: &str,
        place: Place,
        notes: &mut Notes<'n>,
    ) -> Result<String, Fault> {
        let printed = element(Kind::Code, words(address, Font::Typewriter, place));
        if matches!(kind, LinkType::Autolink | LinkType::Email) {
            return Ok(printed);
        }
        let note = element(if place.is_boxed { Kind::Aside } else { Kind::Footnote(None) }, printed);
        Ok(self.all(&node.children, place, notes)? + if scheme(address).is_some() { &note } else { "" })
    }

    fn footnote<'n>(&self, name: &str, place: Place, notes: &mut Notes<'n>) -> Result<String, Fault> {
        let name = name.to_lowercase();
        let label = format!("{}:{name}", self.lesson.name()).replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        let Some((text, uses)) = notes.get_mut(&name).filter(|_| !place.is_in_note) else { return Ok(String::new()) };
        let label = (*uses > 1).then_some(label);
        // An aside has no number to refer to, so the text is kept for a later reference.
        let Some(text) = (if place.is_boxed { *text } else { text.take() }) else {
            return Ok(element(Kind::FootnoteAgain, label.unwrap_or_default()));
        };
        let inside = Place { is_boxed: true, is_in_note: true, is_struck: false, ..place };
        Ok(match place.is_boxed {
            true => element(
                Kind::Aside,
                words(&text.iter().map(Node::text).collect::<Vec<_>>().join(" "), Font::Roman, place),
            ),
            false => element(Kind::Footnote(label), self.all(text, inside, notes)?),
        })
    }
}

/// Struck text is struck word by word, so that it still breaks into lines.
fn words(text: &str, font: Font, place: Place) -> String {
    let set = |text: &str| breakable(text, font, place.widest_word);
    if !place.is_struck {
        return set(text);
    }
    text.split(' ').map(|word| element(Kind::Struck, set(word))).collect::<Vec<_>>().join(" ")
}

fn explanation(rule: &Rule) -> Vec<String> {
    let departure = rule.departure.iter().map(|departure| {
        element(Kind::Emphasis, latex::text(&departure.heading, Font::Roman).latex + ".")
            + " "
            + &prose(&departure.reason)
    });
    rule.explanation.iter().map(prose).chain(departure).collect()
}

fn find_notes<'n>(nodes: &'n [Node<'n>], notes: &mut Notes<'n>) {
    for node in nodes {
        match &node.event {
            Event::Start(Tag::FootnoteDefinition(name)) => {
                notes.entry(name.to_lowercase()).or_default().0 = Some(&node.children);
            }
            Event::FootnoteReference(name) => notes.entry(name.to_lowercase()).or_default().1 += 1,
            _ => {}
        }
        find_notes(&node.children, notes);
    }
}
