//! What the playground asks of the library. The WebAssembly module and `whytype serve` both call [`answer`].

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::derivation::Recording;
use crate::lang::grade::sheet::{self, Sheet};
use crate::lang::{Language, Registry};
use crate::render::html::Explanation;
use crate::render::{fill, json};
use crate::request::Request;
use crate::source::{Diagnostic, Limit, Source};
use crate::view::{Options, Refusal};

/// In every answer, and so among the bytes of a module, where `site` looks for it: the markup of
/// one release does not fit the script of another.
pub(crate) const ENGINE: &str = concat!("whytype ", env!("CARGO_PKG_VERSION"), " playground");
/// A program has to fit in an address.
pub(crate) const PROGRAM_BYTES: usize = 64 << 10;
/// Rule applications of one evaluation. Each may lie within the last, on the browser's stack.
const FUEL: u64 = 1_000;

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Mode {
    #[default]
    Check,
    Eval,
    Unify,
}

#[derive(Deserialize)]
struct Question {
    lang: String,
    /// A rule book, which then defines the language `lang`.
    rules: Option<String>,
    code: String,
    #[serde(default)]
    mode: Mode,
    #[serde(default)]
    assume: Vec<String>,
    #[serde(default)]
    full: bool,
    /// The work in a `derive` block, whose goal is the `code`.
    derive: Option<sheet::Question>,
}

#[derive(Default, Serialize)]
struct Answer {
    engine: &'static str,
    /// As `check --json` or `run --json` prints it.
    summary: Option<Box<RawValue>>,
    markup: Option<String>,
    /// Why there is no markup.
    error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    book_errors: Vec<BookError>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<Sheet>,
}

/// The end is the position just after the last character.
#[derive(Serialize)]
struct BookError {
    message: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    notes: Vec<String>,
}

impl Answer {
    /// For a `book` that defines no language.
    fn to_book(book: &Source, errors: Vec<Diagnostic>) -> Self {
        let error =
            Some(format!("the rule book has {} error{}", errors.len(), if errors.len() == 1 { "" } else { "s" }));
        let placed = |Diagnostic { message, span, notes, .. }| {
            let (start, end) = (book.position(span.start), book.position(span.end));
            BookError {
                message,
                line: start.line,
                column: start.column,
                end_line: end.line,
                end_column: end.column,
                notes,
            }
        };
        Self { error, book_errors: errors.into_iter().map(placed).collect(), ..Self::default() }
    }
}

/// Answers a question in JSON with the content of an explanation page, also in JSON.
/// `docs/playground.md` lists the fields of both. A question that makes no sense gets an `error`.
///
/// ```
/// let answer = whytype::playground::answer(r#"{"lang": "picoml", "code": "1 + 2"}"#);
/// assert!(answer.contains(r#""type":"int""#));
/// ```
pub fn answer(question: &str) -> String {
    let answer = explain(question).unwrap_or_else(|error| Answer { error: Some(error), ..Answer::default() });
    serde_json::to_string(&Answer { engine: ENGINE, ..answer }).unwrap_or_default()
}

fn explain(question: &str) -> Result<Answer, String> {
    let Question { lang, rules, code, mode, assume, full, derive } =
        serde_json::from_str(question).map_err(|error| format!("cannot read the question: {error}"))?;
    if code.len() + assume.iter().map(String::len).sum::<usize>() > PROGRAM_BYTES {
        return Err(format!("the program is larger than the playground's limit of {} kB", PROGRAM_BYTES >> 10));
    }
    let language = &match rules.map(|rules| Source::new(format!("{lang}.md"), &rules)) {
        None => Registry::standard().named(&lang)?.clone(),
        Some(book) => match Language::of_book(&lang, &book) {
            Ok(language) => language,
            Err(errors) => return Ok(Answer::to_book(&book, errors)),
        },
    };
    if let Some(work) = derive {
        return Ok(Answer {
            sheet: Some(language.grader(Some(&code), work.hints)?.sheet(&work)?),
            ..Answer::default()
        });
    }
    let mut request = Request { assume, view: Options { full, ..Options::default() }, ..Request::default() };
    (request.eval, request.unify, request.fuel) = (mode == Mode::Eval, mode == Mode::Unify, Some(FUEL));
    let source = Source::new(format!("program.{}", language.extension), &code);
    let mut recording = language.record(source, request.task(), &request.assume)?;
    reword_fuel(&mut recording);

    let summary = RawValue::from_string(json::summary(&recording, request.eval).trim_end().to_owned()).ok();
    let (markup, error) = match Explanation::new(&request.subject(language, &recording)) {
        Ok(explanation) => (Some(fill(&explanation)), None),
        Err(Refusal::TooLarge) => (None, Some("the explanation is past the playground's limit of size".to_owned())),
        Err(refusal) => (None, Some(refusal.to_string())),
    };
    Ok(Answer { summary, markup, error, ..Answer::default() })
}

/// The usual message points to a flag, and the playground has none.
fn reword_fuel(recording: &mut Recording) {
    // The step at which the run stops narrates its own copy of the diagnostic.
    let all = recording.diagnostics.iter_mut().chain(&mut recording.failures);
    for diagnostic in all.filter(|diagnostic| matches!(diagnostic.limit, Some(Limit::Fuel(_)))) {
        diagnostic.message =
            format!("evaluation did not end within the limit of {FUEL} rule applications; `whytype run` allows more");
    }
}
