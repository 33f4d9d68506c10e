//! Plain text, 80 columns wide.

mod moment;
mod page;
mod rules;
mod sequence;
mod solving;
mod tree;

pub use self::moment::moment;
pub use self::page::MEASURE;
use self::page::{Columns, Page, hanging, padded, paragraph};
pub use self::rules::{book, rule};
pub use self::sequence::margins;
pub use self::tree::{Mark, draw, place};
use super::plain;
use crate::derivation::{Line, Recording, Style};
use crate::source::{Link, Source, Span, list_chain, underline, visible};
use crate::view::{Definition, Portion, Refusal, Scene, Section, Sections, message, obligations};

/// A statement's source is quoted up to this many lines.
const QUOTED_LINES: usize = 12;

/// What `check` prints: each definition's type, then that of a final expression. If the typed
/// syntax tree was asked for, it prints that.
pub fn types(recording: &Recording) -> String {
    let answer = &recording.answer;
    if let Some(tree) = answer.syntax {
        return super::syntax::text(recording, tree);
    }
    let line = |name: &str, ty| format!("{name} : {}\n", plain(recording, ty));
    let mut text: String = answer.bindings.iter().map(|&(name, ty)| line(recording.terms.text_of(name), ty)).collect();
    if let Some(ty) = answer.ty.filter(|_| !answer.ends_in_binding) {
        text += &line("-", ty);
    } else if answer.value.is_some() || answer.is_judgment {
        // A book without typing rules was run instead.
        return value(recording);
    }
    visible(&text).into_owned()
}

/// What `run` prints: the program's output, then its value on a line of its own.
pub fn value(recording: &Recording) -> String {
    let mut text = recording.answer.output.clone();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    if let Some(value) = recording.answer.value {
        text += &(plain(recording, value) + "\n");
    } else if recording.answer.is_judgment && recording.diagnostics.is_empty() {
        text += "the judgment holds\n";
    }
    visible(&text).into_owned()
}

/// What `why` prints: the expression at `span`, its type, and the reasons for that.
pub fn why(recording: &Recording, span: Span, expression: &str, ty: &str, chain: &[Link]) -> String {
    let (mut page, width) = (Page::default(), MEASURE.width as usize);
    page.block(underline(&recording.source, span, width).lines().map(str::to_owned));
    page.block(paragraph(message(&format!("`{expression}` has type `{ty}`:")), 0));
    page.block(list_chain(&recording.source, chain, width).concat());
    page.text
}

pub fn explanation(scene: &Scene<'_>) -> Result<String, Refusal> {
    let (mut page, source) = (Page::default(), &scene.recording.source);
    let (quotes, marks, is_reduction) =
        (scene.options.shows(Portion::Source), scene.marks(), scene.reduction().is_some());
    let sections = Sections::new(scene, &Columns)?;
    let (mut sequence, mut is_first) = (scene.sequence(&MEASURE), true);
    sections.write_with(|section| {
        // The steps of a reduction all stand under one source.
        if is_first || !(is_reduction || section.continues) {
            page.block((!is_first).then(|| "═".repeat(MEASURE.width as usize)));
            if quotes {
                page.block(quotation(source, section.span));
            }
            page.block(sequence.take().iter().flat_map(sequence::lines));
        }
        page.section(section, marks);
        is_first = false;
    })?;
    if let Some(outcome) = scene.outcome().filter(|_| scene.tells_outcome()) {
        page.block(if scene.errors().next().is_none() { hanging(outcome, 4) } else { paragraph(outcome, 0) });
        page.block(scene.errors().take(1).filter_map(|error| scene.letters(error)).flat_map(|line| paragraph(line, 0)));
    }
    Ok(page.text)
}

impl Page {
    fn section(&mut self, section: &Section, marks: bool) {
        self.block(section.heading.iter().map(Line::to_string));
        if !section.obligations.is_empty() {
            let items = section.obligations.iter().flat_map(|obligation| {
                let lines = paragraph(obligation.line(), 2).into_iter().enumerate();
                lines.map(|(index, line)| if index == 0 { line.replacen(' ', "•", 1) } else { line })
            });
            self.block(std::iter::once(format!("{}:", obligations::HEADING)).chain(items));
        }
        for figure in &section.figures {
            self.parts(&figure.parts);
            self.key(figure.key());
        }
        self.key(section.origins.iter().cloned());
        section.solvings.iter().for_each(|solving| self.solving(solving, marks));
        if let Some((sentence, legend)) = &section.closing {
            self.block(paragraph(sentence.clone(), 0));
            self.key(legend.definitions().map(Definition::equation));
        }
    }
}

/// The source of `span`, each line after its number.
fn quotation(source: &Source, span: Span) -> Vec<String> {
    let start = source.position(span.start);
    let text = source.slice(span);
    let digits = source.position(span.end).line.to_string().len();
    let room = MEASURE.width as usize - digits - 3;
    let mut quoted = (start.line..).zip(text.lines()).flat_map(|(number, line)| {
        let lines = Line::of(Style::Code, &line.replace('\t', "    ")).wrap(room as u32, MEASURE.piece);
        let margin = move |index: usize| if index == 0 { number.to_string() } else { String::new() };
        lines.into_iter().enumerate().map(move |(index, line)| format!("{:>digits$} │ {line}", margin(index)))
    });
    let file = source.included_name(span.start).map(|name| format!("{name}:"));
    let mut lines: Vec<String> = file.into_iter().chain(quoted.by_ref().take(QUOTED_LINES)).collect();
    lines.extend(quoted.next().map(|_| format!("{:digits$} │ …", "")));
    lines
}
