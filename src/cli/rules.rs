//! `rules`. The doc comments here are the text of `--help`.

use clap::{Args, ValueEnum};

use super::flags::Destination;
use super::language::LanguageChoice;
use super::latex;
use super::output::Output;
use super::status::{Outcome, Status};
use crate::derivation::{Calculus, Reading};
use crate::lang::Language;
use crate::render::{html, text};
use crate::site;

#[derive(Args)]
pub struct Rules {
    /// A language's name or a rule book's path
    #[arg(value_name = "LANG", hide_possible_values = true)]
    language: LanguageChoice,
    /// One rule, in place of all
    rule: Option<String>,
    /// What to write; markdown gives a rule book's own text, to start yours from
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
    Markdown,
}

impl Rules {
    pub fn run(&self) -> Outcome {
        let output = Output::new(self.output.path.clone(), &[], Some(&self.language))?;
        let language = self.language.load()?;
        let reading = if self.solved { Reading::Textbook } else { Reading::Full };
        output.write(&match &self.rule {
            Some(name) => self.rule(&language.calculus, name, reading)?,
            None => self.book(&language, reading)?,
        })?;
        Ok(Status::Fine)
    }

    fn book(&self, language: &Language, reading: Reading) -> Result<String, String> {
        let (calculus, markdown) = (&language.calculus, &language.calculus.book().markdown);
        Ok(match self.format {
            Format::Html if markdown.is_some() => site::book_page(language),
            Format::Text => text::book(calculus, reading),
            Format::Html => html::book(calculus, reading),
            Format::Latex => self.page.book(calculus, reading),
            Format::Markdown => markdown
                .clone()
                .ok_or_else(|| format!("{} is built in, and has no rule book that runs", calculus.title))?,
        })
    }

    fn rule(&self, calculus: &Calculus, name: &str, reading: Reading) -> Result<String, String> {
        let name = &calculus.rule(name)?.name;
        let rules: Vec<_> = calculus.book().rules_named(name).map(|rule| rule.in_reading(reading)).collect();
        Ok(match self.format {
            Format::Text => rules.into_iter().map(text::rule).collect::<Vec<_>>().join("\n"),
            Format::Html => html::rule(name, &rules),
            Format::Latex => self.page.rule(name, &rules),
            Format::Markdown => return Err("`--format markdown` is for a whole book".to_owned()),
        })
    }
}
