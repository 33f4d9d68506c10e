//! OCaml judges the two languages that are parts of it.

mod dialect;
mod picoml;

use std::process::Command;

use crate::support::run;

/// What the toplevel answers to `script`.
fn toplevel(script: &str) -> String {
    let flags = ["-noprompt", "-no-version", "-noinit", "-w", "-a", "-color", "never"];
    let script = format!("#print_depth 1000;; #print_length 100000;;\n{script}");
    run(Command::new("ocaml").args(flags), script.as_bytes()).ok()
}
