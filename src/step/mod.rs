//! The stepper: walks through a trace, one command a line, forwards and back.

mod position;

use std::io::{self, BufRead, Write};

use self::position::{Command, Position};
use crate::render::text;
use crate::source::visible;
use crate::view::Scene;

const HELP: &str = "\
Enter or n  next step          over  past the rule that starts here
b           previous step      out   to the end of the current rule
g N         go to step N       end   last step
q           quit               ?     this list
";

/// Prints the first step, then one for each command, until `q` or the end of the input.
/// `prompt` is for a person at a terminal.
pub fn run(scene: &Scene<'_>, input: impl BufRead, mut output: impl Write, prompt: bool) -> io::Result<()> {
    let Some(mut position) = Position::first(scene) else { return Ok(()) };
    if prompt {
        writeln!(output, "{HELP}")?;
    }
    show(scene, &position, &mut output)?;
    let mut lines = input.split(b'\n');
    loop {
        if prompt {
            write!(output, "(? for help) > ")?;
        }
        output.flush()?;
        let Some(line) = lines.next().transpose()? else { return Ok(()) };
        let line = String::from_utf8_lossy(&line).trim().to_lowercase();
        match line.as_str() {
            "q" | "quit" => return Ok(()),
            "?" | "h" | "help" => writeln!(output, "{HELP}")?,
            _ => match line.parse::<Command>().and_then(|command| position.go(command)) {
                Ok(()) => show(scene, &position, &mut output)?,
                Err(why) => writeln!(output, "{}\n", visible(&why))?,
            },
        }
    }
}

fn show(scene: &Scene<'_>, position: &Position<'_, '_>, output: &mut impl Write) -> io::Result<()> {
    let heading = format!("step {}/{}", position.number(), position.count());
    let step =
        text::moment(scene, position.event(), &heading).unwrap_or_else(|refusal| format!("{heading}\n{refusal}\n"));
    writeln!(output, "{step}")
}
