//! The fenced blocks of a lesson: `LANG explain OPTIONS`, `rule LANG NAME`, and plain code.

use std::sync::Arc;

use clap::Parser;

use super::findings::{Finding, Reporter};
use super::highlight;
use super::markdown::Fence;
use crate::derivation::book::Rule;
use crate::derivation::{Calculus, Reading, Recording};
use crate::lang::{Language, Registry};
use crate::request::Request;
use crate::source::{Lexicon, Source, Verdict, underline_diagnostic};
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
    /// Figures are counted from 1 in each lesson. One with an error in its options has a number, and no example.
    Figure {
        number: usize,
        example: Option<Box<Example>>,
    },
}

/// A rule that a lesson quotes.
pub struct Quotation {
    pub calculus: Arc<Calculus>,
    /// As the rule book spells it.
    pub name: String,
    reading: Reading,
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
            ["rule", language, name, ..]
                if words[3..].iter().all(|word| word.starts_with("caption=") || *word == "solved") =>
            {
                let reading = if words[3..].contains(&"solved") { Reading::Textbook } else { Reading::Full };
                match registry.named(language).and_then(|language| Quotation::new(&language.calculus, name, reading)) {
                    Ok(quotation) => return (Self::Rule(quotation), caption(&words)),
                    Err(why) => report.error(line, why),
                }
            }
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
        Ok(Self { name: calculus.rule(name)?.name.clone(), calculus: calculus.clone(), reading })
    }

    /// All that have the name.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        let named = self.calculus.book().rules().filter(|rule| rule.name == self.name);
        named.map(|rule| rule.in_reading(self.reading))
    }
}

impl Code {
    pub fn listing(&self) -> Listing<'_> {
        Listing::of_code(&self.text, self.lexicon)
    }
}

impl Example {
    fn read(fence: &Fence, registry: &Registry) -> Result<Self, String> {
        let language = registry.named(&fence.words[0])?.clone();
        if fence.has_open_quote {
            return Err("a quote in the block's options is never closed".to_owned());
        }
        let flags = fence.words.iter().skip(2).map(|word| format!("--{}", word.trim_start_matches("--")));
        let options = Options::try_parse_from(flags).map_err(|error| without_dashes(&error))?;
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
    let read = |path: &str| load(&format!("{folder}{path}")).map(|file| file.1).map_err(|error| error.message);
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
