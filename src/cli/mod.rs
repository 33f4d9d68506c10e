//! The command line: reads files, calls the library, writes results, and picks the exit status.

mod arguments;
mod flags;
mod grade;
mod input;
mod language;
mod latex;
mod messages;
mod output;
mod programs;
mod rules;
mod serve;
mod site;
mod status;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::input::Input;
use self::output::Output;
use self::programs::{check, explain, run, step, why};
use self::status::{Abort, Outcome, Status};
use crate::lang::Task;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    ExitCode::from(match execute(Arguments::parse().command).unwrap_or_else(Abort::announce) {
        Status::Fine => 0,
        Status::ProgramError => 1,
        Status::Usage => 2,
        Status::Beyond => 3,
    })
}

fn execute(command: Command) -> Outcome {
    match command {
        Command::Check { files, text, lang, json, ast, assume, output } => {
            let inputs = Input::several(files, text);
            let task = if ast { Task::Elaborate } else { Task::Check };
            let output = Output::new(output.path, &inputs, lang.as_ref())?;
            check(&inputs, language::load(lang.as_ref())?.as_ref(), task, json, &assume, &output)
        }
        Command::Run { program, json, fuel, assume, output } => run(program, fuel, json, &assume, output.path),
        Command::Explain { program, format, width, request, output } => {
            explain(program, &request, format, width, output.path)
        }
        Command::Latex(arguments) => latex::execute(arguments),
        Command::Step { program, plain, request } => step(program, &request, plain),
        Command::Why { program, at, json, assume, output } => why(program, at, json, &assume, output.path),
        Command::Grade(grade) => grade.run(),
        Command::Rules(rules) => rules.run(),
        Command::Site(site) => site.run(),
        Command::Init(init) => init.run(),
        Command::Serve(serve) => serve.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "whytype", &mut script);
            Output::Standard.write(&String::from_utf8_lossy(&script))?;
            Ok(Status::Fine)
        }
    }
}
