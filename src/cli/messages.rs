//! What is said on standard error.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};

use crate::source::{Diagnostic, Source, underline_diagnostic, visible};

/// Shows a diagnostic on standard error, in colour if that is a terminal that wants it.
pub fn report(source: &Source, diagnostic: &Diagnostic) {
    let colour = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    // If standard error is closed too, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{}", underline_diagnostic(source, diagnostic, colour));
}

pub fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "error: {}", visible(message));
}

pub fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "warning: {}", visible(message));
}
