//! The command that previews a course. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::Args;

use super::messages::{complain, warn};
use super::output::Output;
use super::status::{Outcome, Status};
use crate::lesson::messages;
use crate::serve::{Event, serve};

#[derive(Args)]
pub struct Serve {
    /// The folder of the course; without it, the bundled course
    #[arg(value_name = "DIR")]
    course: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8000)]
    port: u16,
}

impl Serve {
    pub(super) fn run(&self) -> Outcome {
        serve(self.course.as_deref(), self.port, &|event| {
            let line = match event {
                Event::Listening(address) => format!("Serving at http://{address}/ until Ctrl-C.\n"),
                Event::Built { pages } => format!("Built {pages} pages.\n"),
                Event::Found(findings) => {
                    messages(&findings.warnings).into_iter().for_each(warn);
                    return messages(&findings.errors).into_iter().for_each(complain);
                }
            };
            // A log that cannot be written is no reason to stop serving.
            Output::Standard.write(&line).ok();
        })?;
        Ok(Status::Fine)
    }
}
