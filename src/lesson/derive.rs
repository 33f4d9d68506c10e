//! The `derive` block of a lesson: a goal that the reader derives.

use clap::Parser;

use crate::derivation::Recording;
use crate::lang::grade::Hints;
use crate::lang::grade::sheet::Exercise;
use crate::lang::{Language, Task};
use crate::source::Source;

/// The words after `derive`.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Options {
    #[arg(long, value_enum, default_value = "reason")]
    pub hints: Hints,
    /// In Markdown.
    #[arg(long)]
    caption: Option<String>,
}

pub struct Derive {
    pub language: Language,
    /// As the lesson has it.
    pub goal: String,
    pub options: Options,
    pub exercise: Exercise,
}

impl Derive {
    pub fn new(language: &Language, goal: &str, options: Options) -> Result<Self, String> {
        let goal = goal.trim();
        let exercise = language.grader(Some(goal), options.hints)?.exercise()?;
        Ok(Self { language: language.clone(), goal: goal.to_owned(), options, exercise })
    }

    pub fn solution(&self) -> Result<Recording, String> {
        self.language.record(Source::new("the goal", self.exercise.goal.text()), Task::Check, &[])
    }
}
