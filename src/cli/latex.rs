//! `latex`, and what `rules --format latex` shares with it. The doc comments here are the text of `--help`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::Destination;
use super::input::Input;
use super::language::{LanguageChoice, load};
use super::output::Output;
use super::status::{Abort, Outcome, Status, conclude_view};
use crate::derivation::book::Rule;
use crate::derivation::{Calculus, Reading};
use crate::render::latex::{self, Options, Package, Size, Wrapper};
use crate::request::Request;
use crate::view::Scene;

#[derive(Args)]
#[group(id = "latex")]
pub struct Arguments {
    /// The program, a lesson or a rule book in Markdown, or the folder of a course; - is standard input
    #[arg(required_unless_present_any = ["text", "preamble"])]
    file: Option<PathBuf>,
    /// The text of the program, in place of a file
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,
    /// A language's name or a rule book's path, if the file's extension does not tell it
    #[arg(short, long, hide_possible_values = true)]
    lang: Option<LanguageChoice>,
    #[command(flatten)]
    output: Destination,
    #[command(flatten)]
    page: Page,
    /// On slides, take one rule and one step of the solver at a time
    #[arg(long)]
    every_step: bool,
    /// Print only the preamble that a fragment needs
    #[arg(long)]
    preamble: bool,
    #[command(flatten)]
    request: Request,
}

#[derive(Args)]
#[command(next_help_heading = "LaTeX options")]
pub struct Page {
    /// The package that draws the trees
    #[arg(long, value_enum, default_value_t)]
    package: Package,
    /// What kind of file to write [default: fragment; article for a course]
    #[arg(long = "as", value_name = "KIND", value_enum)]
    wrapper: Option<Wrapper>,
    /// The width of a line, in pt, mm, cm or in [default: that of the class; 345pt for an article]
    #[arg(long, value_name = "LENGTH", value_parser = points)]
    width: Option<f64>,
    /// The height of the text on a page [default: that of the class; 550pt for an article]
    #[arg(long, value_name = "LENGTH", value_parser = points)]
    height: Option<f64>,
    /// The size of the document's type [default: 10pt; for frames 11pt, as in beamer]
    #[arg(long = "font-size", value_name = "SIZE", value_enum)]
    size: Option<Size>,
}

impl Page {
    pub fn options(&self) -> Options {
        let Self { package, wrapper, width, height, size } = *self;
        let size = size.unwrap_or(if wrapper == Some(Wrapper::Frames) { Size::Eleven } else { Size::Ten });
        Options { package, wrapper: wrapper.unwrap_or_default(), size, width, height, ..Options::default() }
    }

    pub fn book(&self, calculus: &Calculus, reading: Reading) -> String {
        latex::book(calculus, reading, &self.options())
    }

    pub fn rule(&self, name: &str, rules: &[&Rule]) -> String {
        latex::rule(name, rules, &self.options())
    }
}

pub fn execute(arguments: Arguments) -> Outcome {
    let Arguments { file, text, lang, output, page, every_step, preamble, request } = arguments;
    let options =
        Options { every_step, omit: request.view.omit.clone(), solution: request.view.solution, ..page.options() };
    if every_step && !options.is_slides() {
        return Err("`--every-step` is for slides; add `--as beamer` or `--as frames`".to_owned().into());
    }
    let input = file.map_or(Input::Text(text.unwrap_or_default()), Input::at);
    let output = Output::new(output.path, std::slice::from_ref(&input), lang.as_ref())?;
    match &input {
        _ if preamble => output.write(&latex::preamble(&options))?,
        Input::File(path) if lang.is_none() && is_lesson(path) => {
            output.write(&lesson(path, &output, &request, &options)?)?;
        }
        Input::File(path) if lang.is_none() && path.is_dir() => {
            let options = Options { wrapper: page.wrapper.unwrap_or(Wrapper::Article), ..options };
            output.write(&lesson(path, &output, &request, &options)?)?;
        }
        _ => {
            let recording = input.record(load(lang.as_ref())?.as_ref(), request.task(), &request.assume)?;
            let written = Scene::new(&recording, &request.view).and_then(|scene| latex::explanation(&scene, &options));
            let status = conclude_view(&recording, &request.view);
            output.write(&written?)?;
            return Ok(status);
        }
    }
    Ok(Status::Fine)
}

fn is_lesson(path: &Path) -> bool {
    path.extension().is_some_and(|ending| crate::lesson::is_lesson(&ending.to_string_lossy()))
}

fn lesson(path: &Path, output: &Output, request: &Request, options: &Options) -> Result<String, Abort> {
    let crate::view::Options { at, name, depth, solved, full, origins, blank, .. } = &request.view;
    let selects = at.is_some() || name.is_some() || depth.is_some() || !request.assume.is_empty();
    if selects || *solved || *full || *origins || blank.is_some() || request.eval || request.unify || request.derivation
    {
        return Err("a lesson takes no view options; write them after `explain` in its blocks".to_owned().into());
    } else if options.wrapper == Wrapper::Figure || options.is_slides() {
        return Err("a lesson becomes lecture notes; use `--as article` or `--as fragment`".to_owned().into());
    }
    super::site::notes(path, output, options)
}

/// A TeX length in points. A bare number is in points already.
pub fn points(length: &str) -> Result<f64, String> {
    let units = [("pt", 1.0), ("mm", 72.27 / 25.4), ("cm", 72.27 / 2.54), ("in", 72.27), ("", 1.0)];
    let parsed =
        units.iter().find_map(|(unit, size)| Some(length.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size));
    match parsed {
        Some(points) if (150.0..=10_000.0).contains(&points) => Ok((points * 100.0).round() / 100.0),
        Some(_) => Err("the length must be between 150pt and 10000pt".to_owned()),
        None => Err("expected a length such as 345pt, 12cm, 120mm or 4.5in".to_owned()),
    }
}
