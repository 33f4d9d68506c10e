//! What `fuzz/` needs beyond the public API. It is compiled only under `cargo fuzz`.

use std::path::Path;

use crate::derivation::{Reading, Recording, audit};
use crate::lang::{Language, Registry, Task};
use crate::lesson::{Audience, Findings};
use crate::render::latex::{self, Options};
use crate::render::{html, json, svg, text};
use crate::request::Request;
use crate::source::{Source, underline_diagnostic};
use crate::view::Scene;
use crate::{handout, site};

/// Makes a site of the `course`, and notes of its `lesson`. Gives what either complains of.
pub fn publish(course: &Path, lesson: &Path) -> Vec<String> {
    let mut findings = Findings::default();
    site::make(Some(course), Audience::Site, None, &|_, _| (), &mut findings);
    handout::notes(lesson, None, &Options::default(), &mut findings);
    findings.errors.into_iter().map(|error| error.message).collect()
}

/// What came of an input.
#[derive(Default)]
pub struct Outcome {
    /// What the audit found.
    pub findings: Vec<String>,
    /// Messages and explanations, as they would be printed.
    pub outputs: Vec<String>,
}

/// Reads a rule book and sets its rules. If it has no fault, checks, runs and explains `program` by it.
pub fn book(markdown: &str, program: &str, fuel: u64) -> Outcome {
    let (source, mut outcome) = (Source::new("book.md", markdown), Outcome::default());
    let language = match Language::of_book("book", &source) {
        Ok(language) => language,
        Err(faults) => {
            outcome.outputs.extend(faults.iter().map(|fault| underline_diagnostic(&source, fault, false)));
            return outcome;
        }
    };
    let (calculus, reading) = (&language.calculus, Reading::Full);
    let latex = latex::book(calculus, reading, &Options::default());
    outcome.outputs.extend([text::book(calculus, reading), html::book(calculus, reading), latex]);
    for task in [Task::Check, Task::Evaluate { fuel }] {
        if let Ok(recording) = language.record(Source::new("program", program), task, &[]) {
            outcome.findings.extend(audit(&recording));
            outcome.explain(&recording);
        }
    }
    outcome
}

/// Grades a derivation by the bundled book of this `name`, and shows the marked tree.
pub fn grade(name: &str, derivation: &str) -> Outcome {
    let (mut outcome, source) = (Outcome::default(), Source::new("derivation", derivation));
    let language = Registry::standard().named(name);
    if let Ok(recording) = language.and_then(|it| it.record(source, Task::Grade(Default::default()), &[])) {
        outcome.explain(&recording);
    }
    outcome
}

impl Outcome {
    fn explain(&mut self, recording: &Recording) {
        let errors = recording.diagnostics.iter();
        self.outputs.extend(errors.map(|error| underline_diagnostic(&recording.source, error, false)));
        let request = Request::default();
        let Ok(scene) = Scene::new(recording, &request.view) else { return };
        let subject = html::Subject { recording, options: &request.view, evaluation: false, counterpart: None };
        // A page has the LaTeX too.
        let written = [text::explanation(&scene), svg::explanation(&scene, None), html::explanation(&subject)];
        let export = Scene::graph(recording, &request.view).and_then(|graph| json::explanation(&graph, true));
        self.outputs.extend(written.into_iter().chain([export]).flatten());
    }
}
