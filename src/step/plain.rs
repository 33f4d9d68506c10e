//! The stepper for screen readers and scripts: one command a line, each step under a heading.

use std::io::{self, BufRead, Write};

use super::machine::{Command, Stepper};
use crate::render::text;
use crate::source::{Link, list_chain, visible};

const HELP: &str = "\
Enter or n  next step            over    past the rule that starts here
b           previous step        out     to the end of the current rule
start, end  first, last step     g N     to step N
u           next unification     r NAME  next use of a rule
f           the failure          s       the inference or the textbook tree
why         the reasons          q       quit
";

/// Prints the first step, then one for each command, until `q` or the end of the input.
/// `prompt` is for a person at a terminal.
pub fn run(mut stepper: Stepper<'_>, input: impl BufRead, mut output: impl Write, prompt: bool) -> io::Result<()> {
    if prompt {
        writeln!(output, "{HELP}")?;
    }
    writeln!(output, "{}", step(&stepper))?;
    let mut lines = input.split(b'\n');
    loop {
        if prompt {
            write!(output, "(? for help) > ")?;
        }
        output.flush()?;
        let Some(line) = lines.next().transpose()? else { return Ok(()) };
        let line = String::from_utf8_lossy(&line);
        let answer = match line.trim().to_lowercase().as_str() {
            "q" | "quit" => return Ok(()),
            "?" | "h" | "help" => Ok(HELP.to_owned()),
            "w" | "why" => why(&stepper),
            _ => command(line.trim()).and_then(|command| stepper.go(&command)).map(|()| step(&stepper)),
        };
        writeln!(output, "{}", visible(&answer.unwrap_or_else(|refusal| refusal + "\n")))?;
    }
}

fn command(line: &str) -> Result<Command, String> {
    let (word, rest) = line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
    Ok(match (word.to_lowercase().as_str(), rest.trim()) {
        ("" | "n" | "next", "") => Command::Next,
        ("b" | "back", "") => Command::Back,
        ("over", "") => Command::Over,
        ("out", "") => Command::Out,
        ("start", "") => Command::Start,
        ("end", "") => Command::End,
        ("u", "") => Command::Unification,
        ("f", "") => Command::Failure,
        ("s", "") => Command::Toggle,
        ("g", number) if let Ok(number) = number.parse() => Command::Go(number),
        ("r", name) if !name.is_empty() => Command::Rule(name.to_owned()),
        _ => return Err(format!("`{line}` is not a command; `?` lists them.")),
    })
}

/// A step that fails comes with its chain.
fn step(stepper: &Stepper<'_>) -> String {
    let heading = stepper.heading();
    let step = text::moment(stepper.scene(), stepper.event(), stepper.is_last(), &heading)
        .unwrap_or_else(|refusal| format!("{heading}\n{refusal}\n"));
    let why = if stepper.is_at_failure() { stepper.why().ok() } else { None };
    match why.filter(|why| !why.links.is_empty()) {
        Some(why) => format!("{step}\nwhy:\n{}", chain(stepper, &why.links)),
        None => step,
    }
}

fn why(stepper: &Stepper<'_>) -> Result<String, String> {
    let why = stepper.why()?;
    Ok(format!("{}\n{}", why.heading, chain(stepper, &why.links)))
}

fn chain(stepper: &Stepper<'_>, links: &[Link]) -> String {
    let lines = list_chain(&stepper.scene().recording.source, links, text::MEASURE.width as usize).concat();
    lines.into_iter().map(|line| line + "\n").collect()
}
