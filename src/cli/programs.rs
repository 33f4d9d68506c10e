//! The commands that take programs: `check`, `run`, `explain`, `step` and `why`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::ValueEnum;

use super::flags::Program;
use super::input::Input;
use super::language::load;
use super::output::{self, Output};
use super::status::{Abort, Outcome, Status, conclude, conclude_view};
use crate::lang::{Language, Task};
use crate::render::{dot, html, json, svg, text};
use crate::request::Request;
use crate::solve::why::{expression_at, of_type};
use crate::source::{Position, Verdict, visible};
use crate::step::Stepper;
use crate::view::Scene;

#[derive(Clone, Copy, ValueEnum)]
pub enum ExplainFormat {
    Text,
    Html,
    Svg,
    Json,
    Dot,
    Outline,
}

/// A file that cannot be read does not stop the others.
pub fn check(
    inputs: &[Input],
    language: Option<&Language>,
    task: Task,
    json: bool,
    assumptions: &[String],
    output: &Output,
) -> Outcome {
    let (mut status, mut results) = (Status::Fine, None);
    for input in inputs {
        let (language, recording) = match input.record_with_language(language, task, assumptions) {
            Ok(recorded) => recorded,
            Err(abort) => {
                status = status.max(abort.announce());
                continue;
            }
        };
        let heading = if inputs.len() > 1 { format!("{}:\n", visible(recording.source.name())) } else { String::new() };
        // A language without types has run the program.
        let answer = if language.checks() { text::types } else { text::value };
        let result = if json { json::summary(&recording, !language.checks()) } else { heading + &answer(&recording) };
        match output {
            Output::Standard => output.write(&result)?,
            Output::File(_) => results.get_or_insert_with(String::new).push_str(&result),
        }
        status = status.max(conclude(&recording, !json));
    }
    results.map_or(Ok(()), |results| output.write(&results))?;
    Ok(status)
}

pub fn run(program: Program, fuel: u64, json: bool, assumptions: &[String], path: Option<PathBuf>) -> Outcome {
    let (input, language) = program.input();
    let output = Output::new(path, std::slice::from_ref(&input), language.as_ref())?;
    let recording = input.record(load(language.as_ref())?.as_ref(), Task::Evaluate { fuel }, assumptions)?;
    output.write(&if json { json::summary(&recording, true) } else { text::value(&recording) })?;
    Ok(conclude(&recording, !json))
}

pub fn explain(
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
    let output = Output::new(path, std::slice::from_ref(&input), language.as_ref())?;
    let (language, recording) =
        input.record_with_language(load(language.as_ref())?.as_ref(), request.task(), &request.assume)?;
    let (scene, graph) = (|| Scene::new(&recording, &request.view), || Scene::graph(&recording, &request.view));
    let rendered = match format {
        ExplainFormat::Text => scene().and_then(|scene| text::explanation(&scene)),
        ExplainFormat::Html => html::explanation(&request.subject(&language, &recording)),
        ExplainFormat::Svg => scene().and_then(|scene| svg::explanation(&scene, width)),
        ExplainFormat::Json => {
            request.view.refuse_gaps("JSON").and_then(|()| json::explanation(&graph()?, request.eval))
        }
        ExplainFormat::Dot => request.view.refuse_gaps("DOT").and_then(|()| dot::explanation(&graph()?)),
        ExplainFormat::Outline => return super::grade::outline(&language, &recording, request, &output),
    };
    let written = rendered.map_err(Abort::from).and_then(|explanation| Ok(output.write(&explanation)?));
    let status = conclude_view(&recording, &request.view);
    written.map(|()| status)
}

pub fn step(program: Program, request: &Request, plain: bool) -> Outcome {
    request.view.refuse_gaps("the stepper")?;
    let (input, language) = program.input();
    let recording = input.record(load(language.as_ref())?.as_ref(), request.task(), &request.assume)?;
    let Some(stepper) = Stepper::new(&recording, &request.view)? else {
        Output::Standard.write("There is nothing to step through: no rule was applied to this program.\n")?;
        return Ok(conclude(&recording, true));
    };
    let on_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    let can_draw = std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb");
    output::unless_closed(if on_terminal && can_draw && !plain {
        crate::step::screen::run(stepper)
    } else {
        crate::step::plain::run(stepper, io::stdin().lock(), io::stdout().lock(), on_terminal)
    })?;
    Ok(conclude_view(&recording, &request.view))
}

/// An ill-typed program gets its diagnostic, which has the chain that matters.
pub fn why(program: Program, at: Position, json: bool, assumptions: &[String], path: Option<PathBuf>) -> Outcome {
    let (input, language) = program.input();
    let output = Output::new(path, std::slice::from_ref(&input), language.as_ref())?;
    let recording = input.record(load(language.as_ref())?.as_ref(), Task::Check, assumptions)?;
    if recording.verdict() != Verdict::Ok {
        if json {
            output.write(&json::summary(&recording, false))?;
        }
        return Ok(conclude(&recording, !json));
    }
    let offset = recording.source.offset(at).ok_or_else(|| format!("the source has no character at {at}"))?;
    let found = expression_at(&recording, offset)
        .and_then(|element| of_type(&recording, element))
        .ok_or_else(|| format!("there is no expression at {at}"))?;
    let render = if json { json::why } else { text::why };
    output.write(&render(&recording, found.span, &found.expression, &found.ty, &found.links))?;
    Ok(Status::Fine)
}
