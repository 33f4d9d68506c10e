//! The fenced blocks of a lesson: `LANG explain OPTIONS`, `BOOK derive OPTIONS`, `rule LANG NAME`, and plain code.

use std::sync::Arc;

use clap::Parser;

use super::derive::Derive;
use super::findings::{Finding, Reporter};
use super::highlight;
use super::markdown::Fence;
use super::settings::SETTINGS;
use crate::derivation::book::Rule;
use crate::derivation::book::markdown::declaration_heading;
use crate::derivation::{Calculus, Reading, Recording};
use crate::lang::{Language, Registry};
use crate::request::Request;
use crate::source::{Lexicon, Source, Unreadable, Verdict, underline_diagnostic};
use crate::view::Listing;

/// The words after `explain`: each is a flag of the command line without its dashes.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Options {
    /// The program is in this file, not in the block.
    #[arg(long)]
    pub file: Option<String>,
    /// The program is meant to fail.
    #[arg(long)]
    error: bool,
    /// The figure takes half the width, and stands beside its neighbours that do too.
    #[arg(long)]
    pub half: bool,
    /// In Markdown.
    #[arg(long, alias = "fig-cap")]
    caption: Option<String>,
    #[command(flatten)]
    pub request: Request,
}

pub enum Block {
    Code(Code),
    Rule(Quotation),
    Derive(Box<Derive>),
    /// Figures are counted from 1 in each lesson. One with an error in its options has a number, and no example.
    Figure {
        number: usize,
        example: Option<Box<Example>>,
    },
}

/// A rule that a lesson quotes, or that a rule book defines.
pub struct Quotation {
    pub calculus: Arc<Calculus>,
    /// As the rule book spells it.
    pub name: String,
    reading: Reading,
    /// In the book itself: which of its rules is defined here.
    place: Option<usize>,
}

pub struct Code {
    text: String,
    lexicon: Option<&'static Lexicon>,
}

pub struct Example {
    pub language: Language,
    program: String,
    /// Whether it is shown as it ends, be that well or not.
    may_fail: bool,
    pub options: Options,
}

/// Gives the name and the text of a file, by its path as a lesson writes it.
pub type Load<'a> = &'a dyn Fn(&str) -> Result<(String, String), Finding>;

impl Block {
    /// With its caption.
    pub fn read(fence: Fence, line: usize, registry: &Registry, report: &mut Reporter<'_>) -> (Self, String) {
        let words: Vec<&str> = fence.words.iter().map(String::as_str).collect();
        match words[..] {
            [_, "explain", ..] => {
                let example = Example::read(&fence, registry).map_err(|why| report.error(line, why)).ok();
                let caption = example.as_ref().and_then(|example| example.options.caption.clone());
                return (Self::Figure { number: 0, example: example.map(Box::new) }, caption.unwrap_or_default());
            }
            [name, "derive", ..] => {
                match registry.named(name).and_then(|it| it.grader(None, <_>::default()).map(|_| it)) {
                    Ok(book) => match options(&fence).and_then(|options| Derive::new(book, &fence.body, options)) {
                        Ok(derive) => return (Self::Derive(Box::new(derive)), caption(&words)),
                        Err(why) => report.error(line, why),
                    },
                    // Before there were books, such a block was code.
                    Err(why) => report.warn(line, format!("`{name} derive` is shown as plain code: {why}")),
                }
            }
            ["rule", language, name, ..]
                if words[3..].iter().all(|word| word.starts_with("caption=") || *word == "solved") =>
            {
                let reading = if words[3..].contains(&"solved") { Reading::Textbook } else { Reading::Full };
                match language_named(registry, language)
                    .and_then(|language| Quotation::new(&language.calculus, name, reading))
                {
                    Ok(quotation) => return (Self::Rule(quotation), caption(&words)),
                    Err(why) => report.error(line, why),
                }
            }
            ["rule"] if fence.body.contains("---") || fence.body.contains('─') => report.error(
                line,
                format!("only a rule book defines rules; if this is one, list it in {SETTINGS}, under `books`"),
            ),
            ["rule", ..] => {
                report.error(line, "a rule is quoted as `rule LANG NAME`, perhaps with `solved` or `caption=`")
            }
            [name, other, ..] if registry.named(name).is_ok() && is_attempt(other) => {
                report.warn(
                    line,
                    format!("`{name} {other}` is shown as plain code; for a figure, write `{name} explain`"),
                );
            }
            _ => {}
        }
        let (caption, lexicon) = (caption(&words), words.first().and_then(|name| highlight::lexicon(name, registry)));
        (Self::Code(Code { text: fence.body, lexicon }), caption)
    }

    /// For a fence that is part of the definition of `book`, and starts on `line`: its blocks with their captions.
    pub fn of_book(fence: &Fence, line: usize, book: &Arc<Calculus>) -> Option<Vec<(Self, &'static str)>> {
        let word = fence.words.first()?;
        if let Some(caption) = declaration_heading(word) {
            return Some(vec![(Self::Code(Code { text: fence.body.clone(), lexicon: None }), caption)]);
        }
        let lines = line..=line + fence.body.lines().count();
        let here =
            book.book().rules().enumerate().filter(|(_, rule)| rule.line.is_some_and(|bar| lines.contains(&bar)));
        let define = |(place, rule): (usize, &Rule)| {
            let (calculus, name) = (book.clone(), rule.name.clone());
            (Self::Rule(Quotation { calculus, name, reading: Reading::Full, place: Some(place) }), "")
        };
        Some(here.map(define).collect::<Vec<_>>()).filter(|rules| !rules.is_empty())
    }

    /// The language whose rules it shows.
    pub fn calculus(&self) -> Option<&Calculus> {
        match self {
            Self::Code(_) => None,
            Self::Rule(quotation) => Some(&quotation.calculus),
            Self::Derive(derive) => Some(&derive.language.calculus),
            Self::Figure { example, .. } => Some(&example.as_ref()?.language.calculus),
        }
    }
}

fn language_named<'r>(registry: &'r Registry, name: &str) -> Result<&'r Language, String> {
    registry.named(name).map_err(|why| format!("{why}; a rule book of your own is listed in {SETTINGS}, under `books`"))
}

fn options<O: Parser>(fence: &Fence) -> Result<O, String> {
    if fence.has_open_quote {
        return Err("a quote in the block's options is never closed".to_owned());
    }
    let flags = fence.words.iter().skip(2).map(|word| format!("--{}", word.trim_start_matches("--")));
    O::try_parse_from(flags).map_err(|error| without_dashes(&error))
}

fn caption(words: &[&str]) -> String {
    words.iter().find_map(|word| word.strip_prefix("caption=")).unwrap_or_default().to_owned()
}

pub fn is_option(word: &str) -> bool {
    Options::try_parse_from([format!("--{word}")]).is_ok()
}

/// Whether `word` is `explain` with a slip, or an option that only a figure has.
fn is_attempt(word: &str) -> bool {
    (is_option(word) && !word.starts_with("caption="))
        || strsim::damerau_levenshtein(&word.to_lowercase(), "explain") <= 3
}

impl Quotation {
    fn new(calculus: &Arc<Calculus>, name: &str, reading: Reading) -> Result<Self, String> {
        Ok(Self { name: calculus.rule(name)?.name.clone(), calculus: calculus.clone(), reading, place: None })
    }

    pub fn is_definition(&self) -> bool {
        self.place.is_some()
    }

    /// A lesson quotes all that have the name.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        let rules = self.calculus.book().rules().enumerate();
        let named = rules.filter(|(place, rule)| rule.name == self.name && self.place.is_none_or(|own| own == *place));
        named.map(|(_, rule)| rule.in_reading(self.reading))
    }
}

impl Code {
    pub fn listing(&self) -> Listing<'_> {
        Listing::of_code(&self.text, self.lexicon)
    }
}

impl Example {
    fn read(fence: &Fence, registry: &Registry) -> Result<Self, String> {
        let language = language_named(registry, &fence.words[0])?.clone();
        let options: Options = options(fence)?;
        if options.file.is_some() && !fence.body.trim().is_empty() {
            return Err("a block with `file=` must be empty".to_owned());
        }
        Ok(Self { language, program: fence.body.clone(), may_fail: fence.is_cell, options })
    }

    /// Whether it has gaps that are not filled in.
    pub fn is_exercise(&self) -> bool {
        let view = &self.options.request.view;
        view.blank.is_some() && !view.solution
    }

    pub fn record(&self, load: Load<'_>) -> Result<Recording, Finding> {
        let Options { file, error: meant_to_fail, request, .. } = &self.options;
        let source = match file {
            Some(file) => program(&self.language, file, load)?,
            None => gathered(&self.language, Source::new("the example", &self.program), "", load),
        };
        let recording = self.language.record(source, request.task(), &request.assume)?;
        match recording.diagnostics.first() {
            Some(diagnostic) if !meant_to_fail && !self.may_fail => {
                let shown = underline_diagnostic(&recording.source, diagnostic, false);
                let message = format!("this example fails; if it is meant to, add `error` to its options\n{shown}");
                Err(Finding::new(message, Some(diagnostic.verdict)))
            }
            None if *meant_to_fail => {
                Err(Finding::new("this example is marked `error`, but it does not fail".to_owned(), Some(Verdict::Ok)))
            }
            _ => Ok(recording),
        }
    }
}

/// The program in `file`, with the files that it includes.
pub fn program(language: &Language, file: &str, load: Load<'_>) -> Result<Source, Finding> {
    let (name, text) = load(file)?;
    let folder = &file[..file.rfind(['/', '\\']).map_or(0, |slash| slash + 1)];
    Ok(gathered(language, Source::new(name, &text), folder, load))
}

fn gathered(language: &Language, mut source: Source, folder: &str, load: Load<'_>) -> Source {
    let read = |path: &str| match load(&format!("{folder}{path}")) {
        Ok((_, text)) => Ok(text),
        Err(Finding { verdict: Some(Verdict::Limit), .. }) => Err(Unreadable::TooLarge),
        Err(finding) => Err(Unreadable::Because(finding.message)),
    };
    (language.calculus.gather)(&mut source, &read);
    source
}

/// clap's complaint in one line, about options as a block spells them.
fn without_dashes(error: &clap::Error) -> String {
    let changes = [("--", ""), ("unexpected argument", "unknown option"), ("argument", "option"), ("' found", "'")];
    let text = changes.iter().fold(error.to_string(), |text, (from, to)| text.replace(from, to));
    let lines = text.trim_start_matches("error: ").lines().take_while(|line| !line.starts_with("Usage:"));
    lines.map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("; ")
}
