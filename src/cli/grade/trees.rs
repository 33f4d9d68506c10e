//! Each student's tree with its marks, as a document to hand back.

use std::collections::HashSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use super::{Arguments, Format, files};
use crate::cli::input::Input;
use crate::cli::messages::complain;
use crate::cli::output::Output;
use crate::cli::status::{Abort, Outcome, Status, conclude};
use crate::lang::grade::Grader;
use crate::render::{html, latex, svg};
use crate::view::{Options, Scene};

pub fn write(arguments: &Arguments, grader: &Grader<'_>, inputs: &[Input], format: Format, is_class: bool) -> Outcome {
    let destinations = if is_class {
        let folder = arguments
            .output
            .path
            .as_ref()
            .ok_or("each file gets a document; name a folder for them with `-o`".to_owned())?;
        fs::create_dir_all(folder).map_err(|error| format!("cannot make the folder {}: {error}", folder.display()))?;
        names(inputs, format).into_iter().map(|name| Some(folder.join(name))).collect()
    } else {
        vec![arguments.output.path.clone()]
    };
    let write = |(input, path): (&Input, Option<PathBuf>)| {
        let output = Output::new(path, std::slice::from_ref(input), Some(&arguments.lang))?;
        document(arguments, grader, input, format, &output)
    };
    let statuses = inputs.iter().zip(destinations).map(|pair| write(pair).unwrap_or_else(Abort::announce));
    Ok(statuses.max().unwrap_or(Status::Fine))
}

fn document(arguments: &Arguments, grader: &Grader<'_>, input: &Input, format: Format, output: &Output) -> Outcome {
    let recording = match files::read(input) {
        Ok(source) => grader.record(source),
        Err(grade) => {
            grade.remarks().for_each(|why| complain(&format!("{}: {}", input.name(), why.message)));
            return Ok(super::status(grade.verdict));
        }
    };
    let options = &Options::default();
    let text = match format {
        Format::Html => {
            html::explanation(&html::Subject { recording: &recording, options, evaluation: false, counterpart: None })
        }
        Format::Svg => Scene::new(&recording, options).and_then(|scene| svg::explanation(&scene, None)),
        _ => Scene::new(&recording, options).and_then(|scene| latex::explanation(&scene, &arguments.page.options())),
    };
    output.write(&text?)?;
    Ok(conclude(&recording, false))
}

/// `class/ann/q1.txt` and `class/bo/q1.txt` give `ann-q1.html` and `bo-q1.html`. No two are alike.
fn names(inputs: &[Input], format: Format) -> Vec<String> {
    let words = |input: &Input| -> Vec<String> {
        let path = Path::new(&input.name()).with_extension("");
        let parts = path.components().filter(|part| matches!(part, Component::Normal(_)));
        parts.map(|part| part.as_os_str().to_string_lossy().replace(['<', '>'], "")).collect()
    };
    let paths: Vec<Vec<String>> = inputs.iter().map(words).collect();
    let is_shared = |at: &usize| paths.iter().all(|path| at + 1 < path.len() && path[*at] == paths[0][*at]);
    let shared = (0..paths[0].len()).take_while(is_shared).count();
    let extension = match format {
        Format::Html => "html",
        Format::Svg => "svg",
        _ => "tex",
    };
    let mut taken = HashSet::new();
    let name = |path: &Vec<String>| {
        let stem = path[shared..].join("-");
        let mut stems = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")));
        format!("{}.{extension}", stems.find(|stem| taken.insert(stem.to_lowercase())).unwrap_or_default())
    };
    paths.iter().map(name).collect()
}
