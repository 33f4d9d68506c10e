//! The fenced blocks of a lesson that whytype fills in: `LANG explain OPTIONS` and `rule LANG NAME`.

use clap::Parser;

use super::Fault;
use crate::derivation::Recording;
use crate::derivation::book::Rule;
use crate::lang::Language;
use crate::request::Request;
use crate::source::{Source, Verdict, underline_diagnostic};
use crate::view::{self, Refusal};

/// The words after `explain`: each is a flag of the command line without its dashes.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub(super) struct Options {
    /// The program is in this file, not in the block.
    #[arg(long)]
    file: Option<String>,
    /// The program is meant to fail.
    #[arg(long)]
    error: bool,
    /// The figure takes half the width, and stands beside its neighbours that do too.
    #[arg(long)]
    pub half: bool,
    #[command(flatten)]
    pub request: Request,
}

pub struct Block<'a> {
    pub info: &'a str,
    pub body: &'a str,
    /// Reads the program that `file=` names.
    pub load: &'a dyn Fn(&str) -> Result<Source, String>,
}

/// What a block stands for, in any format.
pub enum Embedded {
    Code,
    Rule(&'static Rule),
    Figure(Box<Recording>, view::Options),
}

/// Whether a block with this info string is a figure, or else a faulty attempt at one.
pub(super) fn is_figure(info: &str) -> bool {
    info.split_whitespace().nth(1) == Some("explain")
}

impl Block<'_> {
    pub fn read(&self) -> Result<Embedded, Fault> {
        let words: Vec<&str> = self.info.split_whitespace().collect();
        match words[..] {
            [language, "explain", ..] => self.figure(Language::named(language)?),
            ["rule", language, name] => Ok(Embedded::Rule(Language::named(language)?.calculus.rule(name)?)),
            ["rule", ..] => Err("a rule is quoted as `rule LANG NAME`".to_owned().into()),
            [language, other, ..] if Language::named(language).is_ok() => {
                Err(format!("expected `explain` after `{language}`, found `{other}`").into())
            }
            _ => Ok(Embedded::Code),
        }
    }

    pub(super) fn options(&self) -> Result<Options, String> {
        let straight = self.info.replace(['“', '”'], "\"").replace('\u{a0}', " ");
        let words = shlex::split(&straight).ok_or("a quote in the block's options is never closed")?;
        Options::try_parse_from(words.iter().skip(2).map(|word| format!("--{}", word.trim_start_matches("--"))))
            .map_err(|error| {
                let text = error
                    .to_string()
                    .replace("--", "")
                    .replace("unexpected argument", "unknown option")
                    .replace("argument", "option");
                let lines = text.trim_start_matches("error: ").lines().take_while(|line| !line.starts_with("Usage:"));
                lines
                    .map(str::trim)
                    .filter(|line| !line.is_empty())
                    .collect::<Vec<_>>()
                    .join("; ")
                    .replace("' found", "'")
            })
    }

    fn figure(&self, language: &'static Language) -> Result<Embedded, Fault> {
        let Options { file, error: meant_to_fail, request, .. } = self.options()?;
        let source = match file {
            Some(_) if !self.body.trim().is_empty() => {
                return Err("a block with `file=` must be empty".to_owned().into());
            }
            Some(file) => (self.load)(&file)?,
            None => Source::new("the example", self.body),
        };
        let recording = language.record(source, request.task(), &request.assume)?;
        match recording.diagnostics.first() {
            Some(diagnostic) if !meant_to_fail => {
                let shown = underline_diagnostic(&recording.source, diagnostic, false);
                let message = format!("this example fails; if it is meant to, add `error` to its options\n{shown}");
                return Err(Fault { message, verdict: Some(diagnostic.verdict) });
            }
            None if meant_to_fail => {
                let message = "this example is marked `error`, but it does not fail".to_owned();
                return Err(Fault { message, verdict: Some(Verdict::Ok) });
            }
            _ => {}
        }
        Ok(Embedded::Figure(Box::new(recording), request.view))
    }
}

impl From<Refusal> for Fault {
    fn from(refusal: Refusal) -> Self {
        Self { verdict: matches!(refusal, Refusal::TooLarge).then_some(Verdict::Limit), message: refusal.to_string() }
    }
}
