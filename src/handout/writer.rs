//! From the tree of a lesson to LaTeX.

use pulldown_cmark::{Alignment, Event, Tag};
use rustc_hash::FxHashMap;

use super::element::{Kind, element};
use super::files::Files;
use super::words::{WIDEST_WORD, breakable};
use super::{mathematics, table};
use crate::derivation::book::Rule;
use crate::lesson::paths::scheme;
use crate::lesson::{
    self, Block, DEEPEST, Document, Element, Example, Finding, Findings, Form, Length, Link, Picture, Reporter,
    descendants,
};
use crate::render::latex::{self, Font, Options, em, prose};
use crate::view::Scene;

/// LaTeX nests lists no deeper. Beyond that, items are set at the level above.
const DEEPEST_LIST: usize = 4;
/// What a list takes from the line, and a quotation on each side, in points for each point of type size.
const INDENT: f64 = 2.5;
/// People use `sub` and `sup` for small print too, which must break into lines. In bytes.
const LONGEST_SCRIPT: usize = 24;
const NARROWEST: f64 = 100.0;

/// Where in the lesson's structure a part stands.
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
    lesson: &'a Document,
    files: &'a Files<'a>,
    options: &'a Options,
    report: Reporter<'a>,
    /// The footnotes by name: the text of each until it is set, and how often it is referred to.
    notes: FxHashMap<String, (Option<&'a [Element]>, usize)>,
}

impl<'a> Writer<'a> {
    pub fn new(lesson: &'a Document, files: &'a Files<'a>, options: &'a Options, findings: &'a mut Findings) -> Self {
        let mut notes = FxHashMap::<_, (_, usize)>::default();
        for part in descendants(&lesson.elements) {
            match &part.kind {
                lesson::Kind::Markdown(Event::Start(Tag::FootnoteDefinition(name))) => {
                    notes.entry(name.to_lowercase()).or_default().0 = Some(&part.children[..]);
                }
                lesson::Kind::Markdown(Event::FootnoteReference(name)) => {
                    notes.entry(name.to_lowercase()).or_default().1 += 1
                }
                _ => {}
            }
        }
        Self { lesson, files, options, report: findings.about(&lesson.path), notes }
    }

    pub fn lesson(mut self, is_in_course: bool) -> String {
        if let Some(line) = self.lesson.too_deep {
            self.report.error(line, format!("the lesson nests more than {DEEPEST} levels deep"));
        }
        let place = Place {
            width: self.options.line_width(),
            lists: 0,
            numbered_lists: 0,
            widest_word: WIDEST_WORD,
            is_boxed: false,
            is_in_note: false,
            is_struck: false,
        };
        let refers =
            |part: &Element| matches!(&part.kind, lesson::Kind::Formula(it) if it.references().next().is_some());
        let has_own_numbers = is_in_course || descendants(&self.lesson.elements).any(refers);
        element(Kind::Lesson(has_own_numbers), self.all(&self.lesson.elements, place))
    }

    fn all(&mut self, parts: &'a [Element], place: Place) -> String {
        parts.iter().map(|part| self.part(part, place)).collect()
    }

    fn part(&mut self, part: &'a Element, place: Place) -> String {
        use lesson::Kind as Is;
        let boxed = Place { is_boxed: true, ..place };
        let (kind, inside) = match &part.kind {
            Is::Text(text) => return words(text, Font::Roman, place),
            Is::Markdown(Event::Start(tag)) => return self.tagged(part, tag, place),
            Is::Markdown(event) => return self.leaf(event, place),
            Is::Formula(formula) if !formula.is_displayed || place.is_boxed => {
                return element(Kind::Formula, mathematics::inner(formula));
            }
            Is::Formula(formula) if formula.is_environment() => return mathematics::whole(formula),
            Is::Formula(formula) => return element(Kind::Display, mathematics::inner(formula)),
            Is::Link(link) => return self.link(part, link, place),
            Is::Picture(picture) => return self.picture(part, picture, place),
            Is::Block(block) => return self.block(part, block, place),
            Is::Details { .. } | Is::Callout(_) => return self.titled(part, place),
            Is::Anchor(_) | Is::Group => return self.all(&part.children, place),
            Is::Hidden => return String::new(),
            Is::Heading(heading) => (Kind::Heading(heading.level as usize), boxed),
            Is::Subscript | Is::Superscript if part.plain().len() > LONGEST_SCRIPT => (Kind::SmallPrint, place),
            Is::Subscript => (Kind::Subscript, boxed),
            Is::Superscript => (Kind::Superscript, boxed),
            Is::Key => (Kind::Key, boxed),
            Is::Summary => (Kind::Strong, boxed),
        };
        let body = self.all(&part.children, inside);
        // LaTeX takes no break of a line in these.
        element(kind, body.replace(&element(Kind::LineBreak, String::new()), " "))
    }

    fn leaf(&mut self, event: &Event<'_>, place: Place) -> String {
        match event {
            Event::Code(code) => element(Kind::Code, words(code, Font::Typewriter, place)),
            Event::FootnoteReference(name) => self.footnote(name, place),
            Event::SoftBreak => "\n".to_owned(),
            Event::HardBreak => element(Kind::LineBreak, String::new()),
            Event::Rule => element(Kind::Divider, String::new()),
            _ => String::new(),
        }
    }

    /// Within a list, or with that many `sides` within a quotation.
    fn indented(&self, place: Place, sides: f64) -> Place {
        let width = (place.width - sides * INDENT * self.options.size.points()).max(NARROWEST);
        Place { width, lists: place.lists + 1, ..place }
    }

    fn tagged(&mut self, part: &'a Element, tag: &Tag<'_>, place: Place) -> String {
        let (kind, inside) = match tag {
            Tag::Table(alignments) => return self.table(&part.children, alignments, place),
            Tag::FootnoteDefinition(_) => return String::new(),
            Tag::BlockQuote(_) if place.lists < DEEPEST_LIST => (Kind::Quotation, self.indented(place, 2.0)),
            Tag::List(first) if place.lists < DEEPEST_LIST => {
                let numbered_lists = place.numbered_lists + usize::from(first.is_some());
                (Kind::List(*first, place.numbered_lists), Place { numbered_lists, ..self.indented(place, 1.0) })
            }
            Tag::Item => (Kind::Item(task(part)), place),
            Tag::Emphasis => (Kind::Emphasis, place),
            Tag::Strong => (Kind::Strong, place),
            Tag::Strikethrough => return self.all(&part.children, Place { is_struck: true, ..place }),
            _ => (Kind::Paragraph, place),
        };
        element(kind, self.all(&part.children, inside))
    }

    /// Paper folds nothing away.
    fn titled(&mut self, part: &'a Element, place: Place) -> String {
        let Some((summary, rest)) = part.children.split_first() else { return String::new() };
        let title = self.part(summary, place);
        if place.lists >= DEEPEST_LIST || place.is_boxed {
            return format!("{title} {}", self.all(rest, place));
        }
        element(Kind::Titled(title), self.all(rest, self.indented(place, 1.0)))
    }

    fn block(&mut self, part: &'a Element, block: &Block, place: Place) -> String {
        let options = Options { width: Some(place.width), ..self.options.clone() };
        let caption = self.all(&part.children, Place { is_boxed: true, ..place });
        let captioned = |number: Option<usize>, body: String| {
            let is_headed = number.is_some() || !caption.is_empty();
            if is_headed { element(Kind::Caption(number), caption.clone()) + &body } else { body }
        };
        let figure = match block {
            Block::Code(code) => captioned(None, latex::verbatim(&code.listing(), &options)),
            Block::Rule(quotation) => {
                let explained = |rule| if quotation.is_definition() { vec![] } else { explanation(rule) };
                let drawn = |rule| element(Kind::Rule(explained(rule)), latex::embedded_rule(rule, &options));
                captioned(None, quotation.rules().map(drawn).collect::<Vec<_>>().join("\n"))
            }
            Block::Derive(derive) => {
                let drawn = super::derive::latex(derive, &options).map_err(|why| self.report.error(part.line, why));
                element(Kind::Example, captioned(None, drawn.unwrap_or_default()))
            }
            Block::Figure { number, example } => {
                let drawn = example.as_ref().map(|example| self.example(example, &options)).transpose();
                let drawn = drawn.map_err(|error| self.report.error(part.line, error)).ok().flatten();
                element(Kind::Example, captioned(Some(*number), drawn.unwrap_or_default()))
            }
        };
        // A list's item must have begun before a table can stand in it.
        element(if place.lists > 0 { Kind::Figure } else { Kind::Paragraph }, figure)
    }

    fn example(&self, example: &Example, options: &Options) -> Result<String, Finding> {
        let recording = example.record(&|file| self.files.program(file))?;
        let mut view = example.options.request.view.clone();
        view.omit.extend(&options.omit);
        view.solution |= options.solution && view.blank.is_some();
        Ok(latex::embedded(&Scene::new(&recording, &view)?, options)?)
    }

    fn table(&mut self, rows: &'a [Element], alignments: &[Alignment], place: Place) -> String {
        let line = place.width * 1000.0 / self.options.size.points();
        let widths = table::widths(rows, alignments.len(), line as u32);
        let mut cells = Vec::new();
        for row in rows {
            let written = row.children.iter().zip(&widths).map(|(cell, &width)| {
                self.all(
                    &cell.children,
                    Place { widest_word: (width * 6 / 7).min(WIDEST_WORD), is_boxed: true, ..place },
                )
            });
            cells.push(written.collect());
        }
        let whole = em(table::total(&widths));
        let columns = widths.into_iter().map(em).zip(alignments.iter().copied()).collect();
        let table = element(Kind::Table(whole, columns, cells), String::new());
        element(if place.lists > 0 { Kind::Figure } else { Kind::Paragraph }, table)
    }

    /// On paper, a link to the web gives its address, and one within the course only its text.
    fn link(&mut self, part: &'a Element, link: &Link, place: Place) -> String {
        let printed =
            |address: &str| element(Kind::Code, words(address, Font::Typewriter, Place { is_struck: false, ..place }));
        if link.form == Form::Bare {
            return printed(&part.plain());
        }
        let note = element(if place.is_boxed { Kind::Aside } else { Kind::Footnote(None) }, printed(&link.address));
        self.all(&part.children, place) + if scheme(&link.address).is_some() { &note } else { "" }
    }

    fn picture(&mut self, part: &'a Element, picture: &Picture, place: Place) -> String {
        let Picture { link, width, height } = picture;
        match self.files.picture(&link.address).map_err(|why| self.report.broken_link(part.line, link.form, why)) {
            Ok(Some(path)) => {
                let (width, height) =
                    (width.map(|it| length(it, "linewidth")), height.map(|it| length(it, "textheight")));
                element(Kind::Picture(width, height), path)
            }
            _ if part.children.is_empty() => element(Kind::NoPicture, words(&link.address, Font::Roman, place)),
            _ => element(Kind::NoPicture, self.all(&part.children, place)),
        }
    }

    fn footnote(&mut self, name: &str, place: Place) -> String {
        let name = name.to_lowercase();
        let label = format!("{}:{name}", self.lesson.path).replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        let Some((text, uses)) = self.notes.get_mut(&name).filter(|_| !place.is_in_note) else { return String::new() };
        let label = (*uses > 1).then_some(label);
        // An aside has no number to refer to, so the text is kept for a later reference.
        let Some(text) = (if place.is_boxed { *text } else { text.take() }) else {
            return element(Kind::FootnoteAgain, label.unwrap_or_default());
        };
        if place.is_boxed {
            let plain = text.iter().map(Element::plain).collect::<Vec<_>>().join(" ");
            return element(Kind::Aside, words(&plain, Font::Roman, place));
        }
        element(
            Kind::Footnote(label),
            self.all(text, Place { is_boxed: true, is_in_note: true, is_struck: false, ..place }),
        )
    }
}

/// Whether the `item` is done, if it is a task.
fn task(item: &Element) -> Option<bool> {
    let first = descendants(&item.children).find(|part| !part.is_paragraph())?;
    if let lesson::Kind::Markdown(Event::TaskListMarker(done)) = first.kind { Some(done) } else { None }
}

/// For TeX. A percentage is of the length `whole`, and a pixel is what it is to a browser.
fn length(Length { amount, unit }: Length, whole: &str) -> String {
    match unit {
        "%" => format!("{:.3}\\{whole}", amount.min(100.0) / 100.0),
        "px" => format!("{:.2}bp", amount * 0.75),
        _ => format!("{:.2}{unit}", amount.min(if unit == "pt" { 2000.0 } else { 200.0 })),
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
