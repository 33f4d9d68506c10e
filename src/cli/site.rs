//! The commands that make and build a course. The doc comments here are the text of `--help`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::messages::{complain, warn};
use super::output::Output;
use super::status::{Abort, Outcome, Status};
use crate::lesson::{Audience, Finding, Findings, messages};
use crate::render::latex::Options;
use crate::source::visible;
use crate::{handout, site};

/// Where there is no terminal for a bar, a line is written after every so many examples.
const EXAMPLES_A_LINE: usize = 250;

#[derive(Args)]
pub struct Site {
    /// The folder of the course; without it, the bundled course
    #[arg(value_name = "DIR")]
    course: Option<PathBuf>,
    /// The folder to write the site to
    #[arg(short, long, value_name = "OUT", default_value = "public")]
    output: PathBuf,
    /// Add a playground that runs this WebAssembly module
    #[arg(long, value_name = "MODULE")]
    playground: Option<PathBuf>,
}

#[derive(Args)]
pub struct Init {
    /// The folder for the course; it is made if need be, and no file in it is replaced
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Site {
    pub(super) fn run(&self) -> Outcome {
        let engine = self.playground.as_deref().map(site::Engine::read).transpose()?;
        let style = ProgressStyle::with_template("Explaining {bar:30} {pos}/{len}");
        let bar = ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let progress = |done: usize, total: usize| {
            bar.set_length(total as u64);
            bar.inc(1);
            if bar.is_hidden() && done.is_multiple_of(EXAMPLES_A_LINE) {
                // A log that cannot be written is no reason to stop the build.
                let _ = writeln!(io::stderr(), "Explained {done} of {total} examples.");
            }
        };
        let mut findings = Findings::default();
        let built = site::make(self.course.as_deref(), Audience::Site, engine.as_ref(), &progress, &mut findings);
        bar.finish_and_clear();
        let site::Site { files, left_out } = settle(built, findings)?;
        site::publish(&files, &self.output)?;
        let front = self.output.join("index.html");
        say(&format!("Wrote {} pages. Open {} in a browser.", site::pages_in(&files), front.display()))?;
        left_out.iter().try_for_each(|sentence| say(sentence).map(drop))?;
        say(if engine.is_some() {
            "The playground starts once the site is on a web server."
        } else {
            "To add the playground, run scripts/build-playground in whytype's source and pass `--playground target/whytype.wasm`."
        })
    }
}

impl Init {
    pub(super) fn run(&self) -> Outcome {
        let (files, folder) = (site::init(&self.folder)?, self.folder.to_string_lossy());
        let quoted = quoted(&folder);
        say(&format!("Wrote a course of {files} files. Build it with: whytype site {quoted}"))
    }
}

/// `word` for the shells of this platform. Those of Windows know only double quotes, and no backslash as an escape.
fn quoted(word: &str) -> String {
    match (cfg!(windows), word.contains([' ', '&', '(', ')', ';', '\''])) {
        (true, true) => format!("\"{word}\""),
        (true, false) => word.to_owned(),
        (false, _) => shlex::try_quote(word).map_or(word.to_owned(), Into::into),
    }
}

/// The lecture notes for a lesson, or for the folder of a course.
pub(super) fn notes(path: &Path, output: &Output, options: &Options) -> Result<String, Abort> {
    let file = if let Output::File(file) = output { Some(file.as_path()) } else { None };
    let mut findings = Findings::default();
    let notes = handout::notes(path, file, options, &mut findings);
    let handout::Notes { latex, left_out } = settle(notes, findings)?;
    // Standard output may have the notes.
    left_out.iter().for_each(|sentence| drop(writeln!(io::stderr(), "{}", visible(sentence))));
    Ok(latex)
}

/// Announces the `findings`, and gives what was `built` if no error is among them. The first error sets the status.
fn settle<T>(built: Option<T>, findings: Findings) -> Result<T, Abort> {
    messages(&findings.warnings).into_iter().for_each(warn);
    let mut errors = messages(&findings.errors);
    let Some(last) = errors.pop().map(str::to_owned) else { return built.ok_or_else(|| String::new().into()) };
    errors.into_iter().for_each(complain);
    Err(Finding::new(last, findings.errors[0].verdict).into())
}

fn say(sentence: &str) -> Outcome {
    Output::Standard.write(&format!("{}\n", visible(sentence)))?;
    Ok(Status::Fine)
}
