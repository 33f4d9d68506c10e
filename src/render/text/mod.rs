//! Plain text, 80 columns wide.

mod moment;
mod rules;
mod tree;

pub use self::moment::moment;
pub use self::rules::{book, rule};
pub use self::tree::draw;
use super::{outcome, plain};
use crate::derivation::{Gap, Line, Recording, Style};
use crate::source::{Link, Span, columns, list_chain, underline, visible};
use crate::view::{Definition, Legend, Measure, Part, Refusal, Scene, Section, Sections, Solving, message, part_name};

pub const MEASURE: Measure = Measure {
    width: 80,
    height: 14,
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
        if index > 0 {
            page.block(["═".repeat(MEASURE.width as usize)]);
        }
        page.section(scene.recording, &section?);
    }
    if let Some(outcome) = outcome(scene.recording).filter(|_| scene.tells_outcome()) {
        page.block(if scene.recording.diagnostics.is_empty() { hanging(outcome, 4) } else { paragraph(outcome, 0) });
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

    fn section(&mut self, recording: &Recording, section: &Section) {
        self.block(quotation(recording, section.span));
        self.parts(&section.parts);
        self.legend(&section.legend);
        self.block(in_columns(
            section.legend.unknowns.iter().map(|u| u.name.clone().then(Style::Prose, " ").and(&u.meaning)),
        ));
        section.solvings.iter().for_each(|solving| self.solving(solving));
    }

    fn parts(&mut self, parts: &[Part]) {
        for part in parts {
            let heading = part.number.map(|number| format!("{}:", part_name(number)));
            self.block(heading.into_iter().chain(tree::draw(&part.tree)));
        }
    }

    /// The groups side by side if they fit, and otherwise one under the other.
    fn legend(&mut self, legend: &Legend) {
        let column = |group: &Vec<Definition>| -> Vec<String> {
            group.iter().flat_map(|definition| hanging(definition.equation(), definition.name.columns() + 3)).collect()
        };
        let groups: Vec<Vec<String>> = legend.groups.iter().map(column).collect();
        let widths: Vec<usize> =
            groups.iter().map(|lines| lines.iter().map(|line| columns(line)).max().unwrap_or(0) + 6).collect();
        if widths.iter().sum::<usize>() > MEASURE.width as usize + 6 {
            return groups.into_iter().for_each(|lines| self.block(lines));
        }
        let cell = |row: usize| {
            groups
                .iter()
                .zip(&widths)
                .map(move |(lines, &width)| padded(lines.get(row).map_or("", String::as_str), width))
        };
        self.block((0..groups.iter().map(Vec::len).max().unwrap_or(0)).map(|row| cell(row).collect()));
    }

    fn solving(&mut self, solving: &Solving) {
        if let Some(earlier) = &solving.same_as {
            let line = solving.heading.clone().then(Style::Prose, " takes the same steps as ").and(earlier);
            return self.block(hanging(line.then(Style::Prose, "."), 4));
        }
        self.block(hanging(solving.heading.clone().then(Style::Prose, ":"), 4));
        let widest = |cell: &dyn Fn(&crate::view::Row) -> usize| solving.rows.iter().map(cell).max().unwrap_or(0);
        let (digits, rule_width) = (solving.rows.len().to_string().len(), widest(&|row| row.rule.len()));
        let name_width =
            Some(widest(&|row| row.name.columns())).filter(|&width| width > 0).map_or(0, |width| width + 2);
        let margin = 2 + digits + 2 + rule_width + 2 + name_width;
        let (left, right) = solving.columns(&MEASURE, margin as u32 + 2);
        self.block((1..).zip(&solving.rows).flat_map(|(number, row)| {
            let first = format!(
                "  {number:>digits$}. {}{}",
                padded(&row.gap.as_ref().map_or_else(|| row.rule.to_owned(), Gap::text), rule_width + 2),
                padded(row.name.text(), name_width)
            );
            let sign = if row.failed { "  ✗" } else { "  ⇒" };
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
    let mut lines: Vec<String> = quoted.by_ref().take(QUOTED_LINES).collect();
    lines.extend(quoted.next().map(|_| format!("{:digits$} │ …", "")));
    lines
}

/// Short lines in as many columns as fit, read downwards.
fn in_columns(lines: impl Iterator<Item = Line>) -> Vec<String> {
    let lines: Vec<String> = lines.flat_map(|line| hanging(line, 4)).collect();
    let width = lines.iter().map(|line| columns(line)).max().unwrap_or(0) + 4;
    let height = lines.len().div_ceil(((MEASURE.width as usize + 4) / width).max(1));
    (0..height).map(|row| lines.iter().skip(row).step_by(height).map(|line| padded(line, width)).collect()).collect()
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
