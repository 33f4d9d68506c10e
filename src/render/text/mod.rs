//! Plain text, 80 columns wide.

mod moment;
mod rules;
mod sequence;
mod tree;

pub use self::moment::moment;
pub use self::rules::{book, rule};
pub use self::sequence::margins;
pub use self::tree::{Mark, draw, place};
use super::plain;
use crate::derivation::{Gap, Line, Recording, Style};
use crate::source::{Link, Span, columns, list_chain, underline, visible};
use crate::view::{
    Definition, Measure, Part, Portion, Refusal, Row, Scene, Section, Sections, Solving, flow, message, obligations,
    part_name,
};

pub const MEASURE: Measure = Measure {
    width: 80,
    height: 20,
    gap: 3,
    piece: |piece| columns(piece.text) as u32,
    label: |name, status| columns(&tree::label(name, status)) as u32,
};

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
    let mut page = Page::default();
    for (index, section) in Sections::new(scene, &MEASURE)?.enumerate() {
        let section = section?;
        if index == 0 || scene.reduction().is_none() {
            page.block((index > 0).then(|| "═".repeat(MEASURE.width as usize)));
            if scene.options.shows(Portion::Source) {
                page.block(quotation(scene.recording, section.span));
            }
            page.block(scene.sequence(&MEASURE).iter().flat_map(sequence::lines));
        }
        page.section(scene, &section);
    }
    if let Some(outcome) = scene.outcome().filter(|_| scene.tells_outcome()) {
        page.block(if scene.errors().next().is_none() { hanging(outcome, 4) } else { paragraph(outcome, 0) });
        page.block(scene.errors().take(1).filter_map(|error| scene.letters(error)).flat_map(|line| paragraph(line, 0)));
    }
    Ok(page.text)
}

/// Blocks of lines, with an empty line between them.
#[derive(Default)]
struct Page {
    text: String,
}

impl Page {
    fn block(&mut self, lines: impl IntoIterator<Item = String>) {
        for (index, line) in lines.into_iter().enumerate() {
            if index == 0 && !self.text.is_empty() {
                self.text.push('\n');
            }
            self.text.push_str(&visible(line.trim_end()));
            self.text.push('\n');
        }
    }

    fn section(&mut self, scene: &Scene<'_>, section: &Section) {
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
        section.solvings.iter().for_each(|solving| self.solving(solving, scene.marks()));
        if let Some((sentence, legend)) = &section.closing {
            self.block(paragraph(sentence.clone(), 0));
            self.key(legend.definitions().map(Definition::equation));
        }
    }

    fn parts(&mut self, parts: &[Part]) {
        for part in parts {
            let heading = part.number.map(|number| format!("{}:", part_name(number)));
            self.block(heading.into_iter().chain(tree::draw(&part.tree)));
        }
    }

    fn key(&mut self, items: impl Iterator<Item = Line>) {
        self.block(flow(items, &MEASURE).into_iter().map(|row| {
            let indent = if row[0].continues { "   " } else { "" };
            indent.to_owned() + &row.iter().map(|cell| cell.line.text()).collect::<Vec<_>>().join("    ")
        }));
    }

    fn solving(&mut self, solving: &Solving, marks: bool) {
        self.block(hanging(solving.heading.clone(), 4));
        let widest = |cell: &dyn Fn(&Row) -> usize| solving.rows.iter().map(cell).max().unwrap_or(0);
        let (digits, rule_width) = (solving.rows.len().to_string().len() + 2, widest(&|row| row.rule.len()));
        let name_width =
            Some(widest(&|row| row.name.columns())).filter(|&width| width > 0).map_or(0, |width| width + 2);
        let margin = digits + 2 + rule_width + 2 + name_width;
        let (left, right) = solving.columns(&MEASURE, margin as u32 + 2);
        self.block(solving.rows.iter().flat_map(|row| {
            let number = row.number.map_or_else(String::new, |number| format!("{number}."));
            let first = format!(
                " {number:>digits$} {}{}",
                padded(&row.gap.as_ref().map_or_else(|| row.rule.to_owned(), Gap::text), rule_width + 2),
                padded(row.name.text(), name_width)
            );
            let sign = match row.number {
                None => "",
                Some(_) if row.failed && marks => "  ✗",
                Some(_) => "  ⇒",
            };
            row.wrapped(left, right, &MEASURE).into_iter().enumerate().map(move |(index, (constraint, result))| {
                let (start, sign) = if index == 0 { (first.as_str(), sign) } else { ("", "") };
                format!(
                    "{}{}{}{result}",
                    padded(start, margin),
                    padded(constraint.text(), left as usize),
                    padded(sign, 5)
                )
            })
        }));
        if let Some(solution) = &solving.solution {
            self.block(hanging(solution.clone(), 6));
        }
    }
}

/// The source of `span`, each line after its number.
fn quotation(recording: &Recording, span: Span) -> Vec<String> {
    let start = recording.source.position(span.start);
    let text = recording.source.slice(span);
    let digits = recording.source.position(span.end).line.to_string().len();
    let room = MEASURE.width as usize - digits - 3;
    let mut quoted = (start.line..).zip(text.lines()).flat_map(|(number, line)| {
        let lines = Line::of(Style::Code, &line.replace('\t', "    ")).wrap(room as u32, MEASURE.piece);
        let margin = move |index: usize| if index == 0 { number.to_string() } else { String::new() };
        lines.into_iter().enumerate().map(move |(index, line)| format!("{:>digits$} │ {line}", margin(index)))
    });
    let file = recording.source.included_name(span.start).map(|name| format!("{name}:"));
    let mut lines: Vec<String> = file.into_iter().chain(quoted.by_ref().take(QUOTED_LINES)).collect();
    lines.extend(quoted.next().map(|_| format!("{:digits$} │ …", "")));
    lines
}

fn padded(text: &str, width: usize) -> String {
    let mut padded = String::with_capacity(text.len() + width);
    padded.push_str(text);
    padded.extend(std::iter::repeat_n(' ', width.saturating_sub(columns(text))));
    padded
}

/// `line` wrapped, with all but its first line indented.
fn hanging(line: Line, indent: usize) -> Vec<String> {
    if line.columns() <= MEASURE.width as usize {
        return vec![line.to_string()];
    }
    let lines = MEASURE.wrap(line, indent as u32).into_iter().enumerate();
    lines.map(|(index, line)| format!("{:indent$}{line}", "", indent = if index == 0 { 0 } else { indent })).collect()
}

/// A sentence wrapped and indented. Its formulas and code get backticks, as prose has no other way to show them.
fn paragraph(line: Line, indent: usize) -> Vec<String> {
    let lines = Line::of(Style::Prose, &ticked(&line)).wrap(MEASURE.width - indent as u32, MEASURE.piece);
    lines.into_iter().map(|line| format!("{:indent$}{line}", "")).collect()
}

/// Only program text needs the backticks: mathematics stands out by itself.
fn ticked(line: &Line) -> String {
    let pieces: Vec<_> = line.pieces().collect();
    let runs = pieces.chunk_by(|a, b| (a.style == Style::Prose) == (b.style == Style::Prose));
    let is_code = |style| matches!(style, Style::Code | Style::Keyword | Style::Literal);
    runs.map(|run| {
        let text: String = run.iter().map(|piece| piece.text).collect();
        if run.iter().all(|piece| is_code(piece.style)) { format!("`{text}`") } else { text }
    })
    .collect()
}
