//! The flags that several commands have. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::Args;

use super::input::Input;
use super::language::LanguageChoice;

#[derive(Args)]
pub struct Program {
    /// The program; - is standard input
    #[arg(required_unless_present = "text")]
    file: Option<PathBuf>,
    /// The text of the program, in place of a file
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,
    /// A language's name or a rule book's path, if the file's extension does not tell it
    #[arg(short, long, hide_possible_values = true)]
    lang: Option<LanguageChoice>,
}

impl Program {
    pub fn input(self) -> (Input, Option<LanguageChoice>) {
        (self.file.map_or(Input::Text(self.text.unwrap_or_default()), Input::at), self.lang)
    }
}

#[derive(Args)]
pub struct Destination {
    /// Write to this file, not to standard output
    #[arg(short = 'o', long = "output", value_name = "PATH")]
    pub path: Option<PathBuf>,
}
