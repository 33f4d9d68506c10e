//! `grade`. The doc comments here are the text of `--help`.

mod autograders;
mod files;
mod reports;
mod trees;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anstream::{AutoStream, ColorChoice};
use clap::{Args, ValueEnum};
use rayon::prelude::*;

use self::autograders::Test;
use self::reports::Row;
use super::flags::Destination;
use super::input::Input;
use super::language::LanguageChoice;
use super::latex::Page;
use super::messages::warn;
use super::output::Output;
use super::status::{Outcome, Status, conclude};
use crate::derivation::Recording;
use crate::lang::Language;
use crate::lang::grade::{Grade, Grader, Hints, Verdict};
use crate::request::Request;
use crate::view::Refusal;

#[derive(Args)]
#[group(id = "grade")]
pub struct Arguments {
    /// The derivations, or folders of them; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "text")]
    files: Vec<PathBuf>,
    /// The text of a derivation, in place of files
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// The rule book: a bundled one, or a path that ends in .md
    #[arg(short, long, value_name = "BOOK", hide_possible_values = true)]
    lang: LanguageChoice,
    /// The judgment to derive; a ? in it is for the student to find
    #[arg(long, value_name = "JUDGMENT", allow_hyphen_values = true)]
    goal: Option<String>,
    /// How much to say of a wrong step
    #[arg(long, value_enum, default_value_t, value_name = "LEVEL")]
    hints: Hints,
    /// What to write [default: text for one file, table for several]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Print one JSON object for each file, one a line
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// What each file is worth to an autograder
    #[arg(long, value_name = "N", default_value_t = 1.0, value_parser = points)]
    points: f64,
    #[command(flatten)]
    output: Destination,
    #[command(flatten)]
    page: Page,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// The feedback on each file
    Text,
    /// A row for each file
    Table,
    /// The same, for a spreadsheet
    Csv,
    /// As --json
    Json,
    /// Gradescope's results.json
    Gradescope,
    /// PrairieLearn's results.json
    Prairielearn,
    /// The marked tree as a page; for several files, -o names a folder
    Html,
    /// The marked tree as a picture
    Svg,
    /// The marked tree as LaTeX
    Latex,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let language = self.lang.load()?;
        let grader = language.grader(self.goal.as_deref(), self.hints)?;
        let is_class = self.files.len() > 1 || self.files.iter().any(|path| path.is_dir());
        let inputs = Input::several(files::within(&self.files, self.output.path.as_deref())?, self.text.clone());
        let usual = if is_class { Format::Table } else { Format::Text };
        let format = if self.json { Format::Json } else { self.format.unwrap_or(usual) };
        if matches!(format, Format::Html | Format::Svg | Format::Latex) {
            return trees::write(&self, &grader, &inputs, format, is_class);
        }
        let output = Output::new(self.output.path.clone(), &inputs, Some(&self.lang))?;
        let is_autograder = matches!(format, Format::Gradescope | Format::Prairielearn);
        let saved_in = self.output.path.as_ref().filter(|_| matches!(output, Output::File(_)) && !is_autograder);
        // A mistyped folder must not cost the marks of an earlier run.
        if let ([only], Some(_)) = (&self.files[..], saved_in)
            && only.as_os_str() != "-"
            && !only.exists()
        {
            return Err(format!("cannot read {}: there is no such file or folder", only.display()).into());
        }
        let is_terminal = matches!(output, Output::Standard) && io::stdout().is_terminal();
        let colour = is_terminal && AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let (text, status) = match format {
            Format::Table => grade_all(&grader, &inputs, Row::new, reports::table),
            Format::Csv => grade_all(&grader, &inputs, Row::new, reports::csv),
            Format::Json => grade_all(&grader, &inputs, reports::json, <[String]>::concat),
            Format::Gradescope => {
                grade_all(&grader, &inputs, Test::new, |all| autograders::gradescope(all, self.points))
            }
            Format::Prairielearn => {
                grade_all(&grader, &inputs, Test::new, |all| autograders::prairielearn(all, self.points))
            }
            _ => grade_all(&grader, &inputs, |grade| reports::feedback(grade, colour), |all| all.join("\n")),
        };
        output.write(&text)?;
        if let Some(path) = saved_in.filter(|_| status == Status::Usage) {
            warn(&format!("not every file could be read; {} says which, and why", path.display()));
        }
        // An autograder takes any other status for a fault of the script.
        Ok(if is_autograder { Status::Fine } else { status })
    }
}

/// `explain --format outline`. A program that has no derivation gets only its error.
pub fn outline(language: &Language, recording: &Recording, request: &Request, output: &Output) -> Outcome {
    let (grader, view) = (language.grader(None, Hints::Marks)?, &request.view);
    if view.at.is_some() || view.name.is_some() || view.depth.is_some() || view.blank.is_some() {
        return Err("an outline is a whole derivation; leave out `--at`, `--name`, `--depth` and `--blank`"
            .to_owned()
            .into());
    } else if recording.diagnostics.is_empty() && recording.derivation.roots().is_empty() {
        warn("the program takes no step, so its outline is empty");
    } else if recording.diagnostics.is_empty() || request.derivation {
        output.write(&grader.outline(recording).ok_or(Refusal::TooLarge)?)?;
    }
    Ok(conclude(recording, true))
}

/// Keeps only the `part` of each grade that the `whole` needs, so that a class does not have to fit in memory.
fn grade_all<T: Send>(
    grader: &Grader<'_>,
    inputs: &[Input],
    part: impl Fn(&Grade) -> T + Sync,
    whole: impl FnOnce(&[T]) -> String,
) -> (String, Status) {
    let grade = |input: &Input| {
        let grade = files::read(input).map_or_else(|refused| *refused, |source| grader.grade(source));
        (part(&grade), status(grade.verdict))
    };
    let (parts, statuses): (Vec<T>, Vec<Status>) = inputs.par_iter().map(grade).unzip();
    (whole(&parts), statuses.into_iter().max().unwrap_or(Status::Fine))
}

fn status(verdict: Verdict) -> Status {
    match verdict {
        Verdict::Correct => Status::Fine,
        Verdict::Wrong | Verdict::Incomplete | Verdict::SyntaxError => Status::ProgramError,
        Verdict::Limit => Status::Beyond,
        Verdict::Unreadable => Status::Usage,
    }
}

fn points(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|points| (0.0..=1e6).contains(points)).ok_or("expected a number from 0 to 1000000")
}
