//! Grades as people and scripts read them: feedback, a table, CSV and JSON.

use serde::Serialize;

use crate::lang::grade::{Grade, Slip, Status, Verdict};
use crate::source::{Diagnostic, columns, underline_diagnostic, visible};

/// A student mends the first few and hands in again.
const REMARKS_SHOWN: usize = 50;
/// The table lists no more lines than this for one file.
const LINES_LISTED: usize = 8;
/// Nor more characters of an error.
const ERROR_SHOWN: usize = 60;
const HEADINGS: [&str; 8] = ["file", "verdict", "score", "right", "total", "wrong lines", "open lines", "error"];

/// Each remark under the text that it is about, and then the [`summary`].
pub fn feedback(grade: &Grade, colour: bool) -> String {
    if let Some(error) = grade.error.as_ref().filter(|_| grade.verdict == Verdict::Unreadable) {
        return format!("error: {}\n{}\n", visible(&error.message), summary(grade));
    }
    let shown = grade.remarks().take(REMARKS_SHOWN);
    let mut text: String = shown.map(|remark| underline_diagnostic(&grade.source, remark, colour) + "\n\n").collect();
    if grade.remarks().count() > REMARKS_SHOWN {
        text += &format!("These are the first {REMARKS_SHOWN} of {} remarks.\n", grade.remarks().count());
    }
    text + &summary(grade) + "\n"
}

/// "a.txt: wrong; 2 of 3 steps are right; score 0.66".
pub fn summary(grade: &Grade) -> String {
    let (right, total) = (grade.with(Status::Right).count(), grade.marks.len());
    let steps = match (right, total) {
        (_, 0) => "no step was judged".to_owned(),
        (1, 1) => "its one step is right".to_owned(),
        (_, 1) => "its one step is not right".to_owned(),
        (1, _) => format!("1 of {total} steps is right"),
        _ => format!("{right} of {total} steps are right"),
    };
    format!("{}: {}; {steps}; score {}", name(grade), grade.verdict.name(), score(grade))
}

/// To four places. Only a correct derivation is shown with full marks.
fn score(grade: &Grade) -> f64 {
    if grade.verdict == Verdict::Correct { 1.0 } else { rounded(grade.score).min(0.9999) }
}

pub fn rounded(points: f64) -> f64 {
    (points * 1e4).round() / 1e4
}

pub fn name(grade: &Grade) -> String {
    on_one_line(grade.source.name())
}

fn on_one_line(text: &str) -> String {
    visible(text).replace(['\n', '\t'], " ")
}

/// The cells of one file in the table or the CSV.
pub struct Row([String; HEADINGS.len()]);

impl Row {
    pub fn new(grade: &Grade) -> Self {
        let lines = |status| grade.with(status).map(|mark| mark.line.to_string()).collect::<Vec<_>>().join(" ");
        let error = grade.error.as_ref().map(|error| match place(grade, error) {
            Some((line, column)) => format!("line {line}, column {column}: {}", error.message),
            None => error.message.clone(),
        });
        Self([
            name(grade),
            grade.verdict.name().to_owned(),
            format!("{:.4}", score(grade)),
            grade.with(Status::Right).count().to_string(),
            grade.marks.len().to_string(),
            lines(Status::Wrong),
            lines(Status::Open),
            on_one_line(&error.unwrap_or_default()),
        ])
    }

    /// For the table: the last three cells as one.
    fn notes(&self) -> String {
        let [.., wrong, open, error] = &self.0;
        let listed = |what: &str, lines: &str| match lines.match_indices(' ').nth(LINES_LISTED - 1) {
            _ if lines.is_empty() => String::new(),
            Some((cut, _)) => format!("{what}: {} …", &lines[..cut]),
            None => format!("{what}: {lines}"),
        };
        let error =
            error.char_indices().nth(ERROR_SHOWN).map_or(error.clone(), |(cut, _)| format!("{}…", &error[..cut]));
        let notes = [listed("wrong", wrong), listed("open", open), error];
        notes.into_iter().filter(|note| !note.is_empty()).collect::<Vec<_>>().join("; ")
    }
}

pub fn table(rows: &[Row]) -> String {
    let cells = |row: &Row| {
        let [file, verdict, score, right, total, ..] = row.0.clone();
        [file, verdict, score, format!("{right}/{total}"), row.notes()]
    };
    let head = ["file", "verdict", "score", "right", "lines"].map(str::to_owned);
    let lines: Vec<_> = std::iter::once(head).chain(rows.iter().map(cells)).collect();
    let widths: [usize; 5] = std::array::from_fn(|at| lines.iter().map(|line| columns(&line[at])).max().unwrap_or(0));
    let padded = |(cell, width): (&String, usize)| cell.clone() + &" ".repeat(width - columns(cell) + 2);
    lines
        .iter()
        .map(|line| line.iter().zip(widths).map(padded).collect::<String>().trim_end().to_owned() + "\n")
        .collect()
}

/// As RFC 4180 has it.
pub fn csv(rows: &[Row]) -> String {
    let lines = rows.iter().map(|row| row.0.each_ref().map(|text| cell(text)).join(","));
    std::iter::once(HEADINGS.join(",")).chain(lines).map(|line| line + "\r\n").collect()
}

/// Students choose the names of their files. A spreadsheet would run one that starts like a formula, and one that
/// splits cells at semicolons would run what follows a `;` too.
fn cell(text: &str) -> String {
    let defused = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    let text: String = text.split_inclusive(';').map(defused).collect();
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

fn place(grade: &Grade, remark: &Diagnostic) -> Option<(usize, usize)> {
    let position = grade.source.position(remark.span.start);
    (!grade.source.text().is_empty()).then_some((position.line, position.column))
}

#[derive(Serialize)]
struct Json<'g> {
    file: &'g str,
    verdict: &'static str,
    right: usize,
    total: usize,
    score: f64,
    steps: Vec<JsonStep<'g>>,
    error: Option<JsonError<'g>>,
}

#[derive(Serialize)]
struct JsonStep<'g> {
    line: usize,
    rule: Option<&'g str>,
    status: Status,
    message: Option<&'g str>,
    slip: Option<Slip>,
    notes: &'g [String],
    underline: Option<[[usize; 2]; 2]>,
}

#[derive(Serialize)]
struct JsonError<'g> {
    line: Option<usize>,
    column: Option<usize>,
    message: &'g str,
}

/// One line.
pub fn json(grade: &Grade) -> String {
    let position = |offset| grade.source.position(offset);
    let steps = grade.marks.iter().map(|mark| {
        let remark = mark.remark.as_deref();
        JsonStep {
            line: mark.line,
            rule: mark.rule.as_deref(),
            status: mark.status,
            message: remark.map(|remark| remark.message.as_str()),
            slip: mark.slip,
            notes: remark.map_or(&[], |remark| &remark.notes),
            underline: remark.map(|it| [it.span.start, it.span.end].map(position).map(|at| [at.line, at.column])),
        }
    });
    let error = grade.error.as_deref().map(|error| {
        let (line, column) = place(grade, error).unzip();
        JsonError { line, column, message: &error.message }
    });
    let (file, verdict, right) = (grade.source.name(), grade.verdict.name(), grade.with(Status::Right).count());
    let json =
        Json { file, verdict, right, total: grade.marks.len(), score: score(grade), steps: steps.collect(), error };
    serde_json::to_string(&json).unwrap_or_default() + "\n"
}
