//! The fenced blocks of a lesson that whytype fills in: `LANG explain OPTIONS` and `rule LANG NAME`.

use clap::Parser;

use super::Fault;
use crate::derivation::book::Rule;
use crate::derivation::{Calculus, Recording};
use crate::lang::Language;
use crate::request::Request;
use crate::source::{Source, Verdict, underline_diagnostic};

/// The words after `explain`: each is a flag of the command line without its dashes.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Options {
    /// The program is in this file, not in the block.
    #[arg(long)]
    file: Option<String>,
    /// The program is meant to fail.
    #[arg(long)]
    error: bool,
    /// The figure takes half the width, and stands beside its neighbours that do too.
    #[arg(long)]
    half: bool,
    #[command(flatten)]
    request: Request,
}

pub struct Block<'a> {
    pub info: &'a str,
    pub body: &'a str,
    /// Reads the program that `file=` names.
    pub load: &'a dyn Fn(&str) -> Result<Source, Fault>,
}

/// What a block stands for, in any format.
pub enum Embedded {
    Code,
    Rule(&'static Calculus, &'static Rule),
    Figure { recording: Box<Recording>, request: Request, half: bool },
}

/// Whether a block with this info string is a figure, or else a faulty attempt at one.
pub fn is_figure(info: &str) -> bool {
    info.split_whitespace().nth(1) == Some("explain")
}

impl Block<'_> {
    pub fn read(&self) -> Result<Embedded, Fault> {
        let words: Vec<&str> = self.info.split_whitespace().collect();
        match words[..] {
            [language, "explain", ..] => self.figure(Language::named(language)?),
            ["rule", language, name] => {
                let calculus = &Language::named(language)?.calculus;
                Ok(Embedded::Rule(calculus, calculus.rule(name)?))
            }
            ["rule", ..] => Err("a rule is quoted as `rule LANG NAME`".into()),
            [language, other, ..] if Language::named(language).is_ok() => {
                Err(format!("expected `explain` after `{language}`, found `{other}`").into())
            }
            _ => Ok(Embedded::Code),
        }
    }

    fn options(&self) -> Result<Options, String> {
        let straight = self.info.replace(['“', '”'], "\"").replace('\u{a0}', " ");
        let words = shlex::split(&straight).ok_or("a quote in the block's options is never closed")?;
        let flags = words.iter().skip(2).map(|word| format!("--{}", word.trim_start_matches("--")));
        Options::try_parse_from(flags).map_err(|error| without_dashes(&error))
    }

    fn figure(&self, language: &'static Language) -> Result<Embedded, Fault> {
        let Options { file, error: meant_to_fail, half, request } = self.options()?;
        let source = match file {
            Some(_) if !self.body.trim().is_empty() => {
                return Err("a block with `file=` must be empty".into());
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
        Ok(Embedded::Figure { recording: Box::new(recording), request, half })
    }
}

/// clap's complaint in one line, about options as a block spells them.
fn without_dashes(error: &clap::Error) -> String {
    let changes = [("--", ""), ("unexpected argument", "unknown option"), ("argument", "option"), ("' found", "'")];
    let text = changes.iter().fold(error.to_string(), |text, (from, to)| text.replace(from, to));
    let lines = text.trim_start_matches("error: ").lines().take_while(|line| !line.starts_with("Usage:"));
    lines.map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("; ")
}
