//! The command line: reads files, calls the library, writes results, and picks the exit status.

mod arguments;
mod input;
mod latex;
mod output;
mod serve;
mod site;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, BookFormat, Command, ExplainFormat, Program};
use self::input::Input;
use self::output::{Output, complain, report};
use crate::derivation::{Reading, Recording};
use crate::lang::{Language, Task};
use crate::render::{dot, html, json, svg, text};
use crate::request::Request;
use crate::solve::why::{expression_at, of_type};
use crate::source::{Position, Verdict, visible};
use crate::step::Stepper;
use crate::view::{Options, Refusal, Scene};

/// Of several statuses, the last in this order is the one reported.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine,
    ProgramError,
    Beyond,
    Usage,
}

/// Why a command could not do its work.
struct Failure {
    status: Status,
    message: String,
}

type Outcome = Result<Status, Failure>;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    ExitCode::from(match execute(Arguments::parse().command).unwrap_or_else(Failure::announce) {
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
            check(&inputs, lang.as_ref(), task, json, &assume, &Output::new(output.path, &inputs)?)
        }
        Command::Run { program, json, fuel, output } => {
            let (input, language) = program.input();
            let output = Output::new(output.path, std::slice::from_ref(&input))?;
            let recording = input.record(language.as_ref(), Task::Evaluate { fuel }, &[])?;
            output.write(&if json { json::summary(&recording, true) } else { text::value(&recording) })?;
            Ok(conclude(&recording, !json))
        }
        Command::Explain { program, format, width, request, output } => {
            explain(program, &request, format, width, output.path)
        }
        Command::Latex(arguments) => latex::execute(arguments),
        Command::Step { program, plain, request } => step(program, &request, plain),
        Command::Why { program, at, json, assume, output } => why(program, at, json, &assume, output.path),
        Command::Rules { language, rule, format, solved, page, output } => {
            Output::new(output.path, &[])?.write(&rules(&language, rule.as_deref(), format, solved, &page)?)?;
            Ok(Status::Fine)
        }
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

/// A file that cannot be read does not stop the others.
fn check(
    inputs: &[Input],
    language: Option<&Language>,
    task: Task,
    json: bool,
    assumptions: &[String],
    output: &Output,
) -> Outcome {
    let (mut status, mut results) = (Status::Fine, None);
    for input in inputs {
        let recording = match input.record(language, task, assumptions) {
            Ok(recording) => recording,
            Err(failure) => {
                status = status.max(failure.announce());
                continue;
            }
        };
        let heading = if inputs.len() > 1 { format!("{}:\n", visible(recording.source.name())) } else { String::new() };
        let result = if json { json::summary(&recording, false) } else { heading + &text::types(&recording) };
        match output {
            Output::Standard => output.write(&result)?,
            Output::File(_) => results.get_or_insert_with(String::new).push_str(&result),
        }
        status = status.max(conclude(&recording, !json));
    }
    results.map_or(Ok(()), |results| output.write(&results))?;
    Ok(status)
}

fn explain(
    program: Program,
    request: &Request,
    format: ExplainFormat,
    width: Option<f64>,
    path: Option<PathBuf>,
) -> Outcome {
    if width.is_some() && !matches!(format, ExplainFormat::Svg) {
        return Err("`--width` is for `--format svg`".to_owned().into());
    }
    let (input, language) = program.input();
    let output = Output::new(path, std::slice::from_ref(&input))?;
    let (language, recording) = input.record_with_language(language.as_ref(), request.task(), &request.assume)?;
    let (scene, graph) = (|| Scene::new(&recording, &request.view), || Scene::graph(&recording, &request.view));
    let rendered = match format {
        ExplainFormat::Text => scene().and_then(|scene| text::explanation(&scene)),
        ExplainFormat::Html => html::explanation(&request.subject(&language, &recording)),
        ExplainFormat::Svg => scene().and_then(|scene| svg::explanation(&scene, width)),
        ExplainFormat::Json => {
            request.view.refuse_gaps("JSON").and_then(|()| json::explanation(&graph()?, request.eval))
        }
        ExplainFormat::Dot => request.view.refuse_gaps("DOT").and_then(|()| dot::explanation(&graph()?)),
    };
    let written = rendered.map_err(Failure::from).and_then(|explanation| Ok(output.write(&explanation)?));
    let status = conclude_view(&recording, &request.view);
    written.map(|()| status)
}

fn step(program: Program, request: &Request, plain: bool) -> Outcome {
    request.view.refuse_gaps("the stepper")?;
    let (input, language) = program.input();
    let recording = input.record(language.as_ref(), request.task(), &request.assume)?;
    let Some(stepper) = Stepper::new(&recording, &request.view)? else {
        Output::Standard.write("There is nothing to step through: no rule was applied to this program.\n")?;
        return Ok(conclude(&recording, true));
    };
    let on_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    let can_draw = std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb");
    output::unless_closed(match on_terminal && can_draw && !plain {
        true => crate::step::screen::run(stepper),
        false => crate::step::plain::run(stepper, io::stdin().lock(), io::stdout().lock(), on_terminal),
    })?;
    Ok(conclude_view(&recording, &request.view))
}

/// An ill-typed program gets its diagnostic, which has the chain that matters.
fn why(program: Program, at: Position, json: bool, assumptions: &[String], path: Option<PathBuf>) -> Outcome {
    let (input, language) = program.input();
    let output = Output::new(path, std::slice::from_ref(&input))?;
    let recording = input.record(language.as_ref(), Task::Check, assumptions)?;
    if recording.verdict() != Verdict::Ok {
        json.then(|| output.write(&json::summary(&recording, false))).transpose()?;
        return Ok(conclude(&recording, !json));
    }
    let offset = recording.source.offset(at).ok_or_else(|| format!("the source has no character at {at}"))?;
    let found = expression_at(&recording, offset)
        .and_then(|node| of_type(&recording, node))
        .ok_or_else(|| format!("there is no expression at {at}"))?;
    let render = if json { json::why } else { text::why };
    output.write(&render(&recording, found.span, &found.expression, &found.ty, &found.links))?;
    Ok(Status::Fine)
}

fn rules(
    language: &Language,
    name: Option<&str>,
    format: BookFormat,
    solved: bool,
    page: &latex::Page,
) -> Result<String, String> {
    let (calculus, reading) = (&language.calculus, if solved { Reading::Textbook } else { Reading::Full });
    let Some(name) = name else {
        return Ok(match format {
            BookFormat::Text => text::book(calculus, reading),
            BookFormat::Html => html::book(calculus, reading),
            BookFormat::Latex => page.book(calculus, reading),
        });
    };
    let rule = calculus.rule(name)?.in_reading(reading);
    Ok(match format {
        BookFormat::Text => text::rule(rule),
        BookFormat::Html => html::rule(rule),
        BookFormat::Latex => page.rule(rule),
    })
}

/// The status for a recording, after showing its diagnostics if that is wanted.
fn conclude(recording: &Recording, show_diagnostics: bool) -> Status {
    if show_diagnostics {
        recording
            .answer
            .warnings
            .iter()
            .chain(&recording.diagnostics)
            .for_each(|diagnostic| report(&recording.source, diagnostic));
    }
    match recording.verdict() {
        Verdict::Ok => Status::Fine,
        Verdict::SyntaxError | Verdict::TypeError | Verdict::RunError => Status::ProgramError,
        Verdict::Unsupported | Verdict::Limit => Status::Beyond,
    }
}

/// As [`conclude`]. Under `--name`, the errors in other definitions are only counted. They still set the status.
fn conclude_view(recording: &Recording, options: &Options) -> Status {
    if options.name.is_none() || recording.diagnostics.is_empty() {
        return conclude(recording, true);
    }
    let Ok(scene) = Scene::new(recording, options) else { return conclude(recording, true) };
    scene.errors().for_each(|error| report(&recording.source, error));
    match recording.diagnostics.len() - scene.errors().count() {
        0 => {}
        1 => complain("the program has an error elsewhere, which `whytype check` shows"),
        count => complain(&format!("the program has {count} errors elsewhere, which `whytype check` shows")),
    }
    conclude(recording, false)
}

impl Failure {
    fn announce(self) -> Status {
        complain(&self.message);
        self.status
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self { status: Status::Usage, message }
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        let status = if matches!(refusal, Refusal::TooLarge) { Status::Beyond } else { Status::Usage };
        Self { status, message: refusal.to_string() }
    }
}

impl From<crate::lesson::Fault> for Failure {
    fn from(fault: crate::lesson::Fault) -> Self {
        let status = match fault.verdict {
            None => Status::Usage,
            Some(Verdict::Unsupported | Verdict::Limit) => Status::Beyond,
            Some(_) => Status::ProgramError,
        };
        Self { status, message: fault.message }
    }
}
