//! `rules`. The doc comments here are the text of `--help`.

use clap::{Args, ValueEnum};

use super::flags::Destination;
use super::language::LanguageChoice;
use super::latex;
use super::output::Output;
use super::status::{Outcome, Status};
use crate::derivation::{Calculus, Reading};
use crate::render::{html, text};

#[derive(Args)]
pub struct Rules {
    /// The language
    #[arg(value_name = "LANG")]
    language: LanguageChoice,
    /// One rule, in place of all
    rule: Option<String>,
    /// What to write
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Give the rules as the textbook tree of `explain --solved` uses them
    #[arg(long)]
    solved: bool,
    #[command(flatten)]
    output: Destination,
    #[command(flatten)]
    page: latex::Page,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Html,
    Latex,
}

impl Rules {
    pub fn run(&self) -> Outcome {
        let output = Output::new(self.output.path.clone(), &[], Some(&self.language))?;
        let calculus = self.language.load()?.calculus;
        let reading = if self.solved { Reading::Textbook } else { Reading::Full };
        output.write(&match &self.rule {
            Some(name) => self.rule(&calculus, name, reading)?,
            None => self.book(&calculus, reading),
        })?;
        Ok(Status::Fine)
    }

    fn book(&self, calculus: &Calculus, reading: Reading) -> String {
        match self.format {
            Format::Text => text::book(calculus, reading),
            Format::Html => html::book(calculus, reading),
            Format::Latex => self.page.book(calculus, reading),
        }
    }

    fn rule(&self, calculus: &Calculus, name: &str, reading: Reading) -> Result<String, String> {
        let name = &calculus.rule(name)?.name;
        let named = calculus.book().rules().filter(|rule| rule.name == *name);
        let rules: Vec<_> = named.map(|rule| rule.in_reading(reading)).collect();
        Ok(match self.format {
            Format::Text => rules.into_iter().map(text::rule).collect::<Vec<_>>().join("\n"),
            Format::Html => html::rule(name, &rules),
            Format::Latex => self.page.rule(name, &rules),
        })
    }
}
