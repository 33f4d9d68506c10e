//! The commands that make and build a course. The doc comments here are the text of `--help`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::output::Output;
use super::{Failure, Outcome, Status};
use crate::render::latex::Options;
use crate::site;
use crate::source::visible;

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
        let built = site::build(self.course.as_deref(), engine.as_ref(), &self.output, &|done, total| {
            bar.set_length(total as u64);
            bar.inc(1);
            if bar.is_hidden() && done.is_multiple_of(EXAMPLES_A_LINE) {
                // A log that cannot be written is no reason to stop the build.
                let _ = writeln!(io::stderr(), "Explained {done} of {total} examples.");
            }
        });
        bar.finish_and_clear();
        say(&format!("Wrote {} pages. Open {} in a browser.", built?, self.output.join("index.html").display()))?;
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
        let quoted = shlex::try_quote(&folder).unwrap_or_else(|_| folder.clone());
        say(&format!("Wrote a course of {files} files. Build it with: whytype site {quoted}"))
    }
}

/// The lecture notes for a lesson, or for the folder of a course.
pub(super) fn notes(path: &Path, output: &Output, options: &Options) -> Result<String, Failure> {
    let file = if let Output::File(file) = output { Some(file.as_path()) } else { None };
    Ok(crate::handout::notes(path, file, options)?)
}

fn say(sentence: &str) -> Outcome {
    Output::Standard.write(&format!("{}\n", visible(sentence)))?;
    Ok(Status::Fine)
}
