//! Grading a derivation that a student wrote. Each step is judged alone, as an instance of its rule, with no search.
//!
//! ```text
//! text ─layout, parse→ submission ─instance→ marking ─feedback, score→ Grade
//!                                               └─record→ Recording
//! ```
//!
//! `sheet` puts the same questions for a derivation that is built in a page.

mod feedback;
mod goal;
mod instance;
mod layout;
mod marking;
mod marks;
mod outline;
mod record;
mod score;
pub mod sheet;
mod submission;

use std::sync::OnceLock;

use self::marking::Marking;
pub use self::marks::{Grade, Hints, Mark, Slip, Status, Verdict};
use super::RuleBook;
use super::phrase::Store;
use crate::derivation::{Recorder, Recording};
use crate::lang::{Check, Language};
use crate::source::limits::SEARCH;
use crate::source::{Source, underline_diagnostic};

/// For each built-in checker, the bundled book whose rules are most like its own.
const NEAREST_BOOKS: [(&str, &str); 6] = [
    ("picoml", "hm"),
    ("ocaml", "hm"),
    ("simplescala", "hm"),
    ("v", "subtyping"),
    ("flang", "systemf"),
    ("sail", "bidirectional"),
];

/// Grades any number of submissions by one book, from any thread.
pub struct Grader<'l> {
    language: &'l Language,
    book: &'l RuleBook,
    goal: Option<&'l str>,
    hints: Hints,
    /// The number of steps in the goal's own derivation.
    needed: OnceLock<Option<usize>>,
}

impl Language {
    /// The error is for a language that is no book, or a `goal` that cannot be read.
    pub fn grader<'l>(&'l self, goal: Option<&'l str>, hints: Hints) -> Result<Grader<'l>, String> {
        let Check::Book(book) = &self.check else {
            let nearest = NEAREST_BOOKS.iter().find(|pair| pair.0 == self.calculus.name).map_or("stlc", |pair| pair.1);
            return Err(format!(
                "{} is a built-in checker with no grammar of judgments, so its derivations cannot be written as text \
                 or graded; the nearest bundled book is `{nearest}`",
                self.calculus.title
            ));
        };
        if let Some((text, Err(error))) =
            goal.map(|it| (it, book.read_goal(&mut Store::new(&book.grammar, SEARCH), it)))
        {
            let shown = underline_diagnostic(&Source::new("the goal", text), &error, false);
            return Err(format!("the goal is no judgment of {}\n{shown}", self.calculus.title));
        }
        Ok(Grader { language: self, book, goal, hints, needed: OnceLock::new() })
    }
}

impl Grader<'_> {
    pub fn grade(&self, source: Source) -> Grade {
        match Marking::new(self.book, source.text(), self.goal) {
            Ok(mut marking) => {
                let marks = marking.marks(&source, self.hints);
                let score = marking.score(self.goal.map(|goal| *self.needed.get_or_init(|| self.needed_for(goal))));
                Grade { source, verdict: Verdict::of(&marks), score, marks, error: None }
            }
            Err(error) => Grade::refused(source, error),
        }
    }

    /// The student's tree. Its diagnostics are the wrong steps, and then the open goals.
    pub fn record(&self, source: Source) -> Recording {
        let (mut recorder, mut marks) = (Recorder::for_source(source.text().len()), Vec::new());
        let outcome = Marking::new(self.book, source.text(), self.goal).and_then(|mut marking| {
            marks = marking.marks(&source, self.hints);
            marking.record(&mut recorder, &marks)
        });
        let mut recording = recorder.finish(outcome, self.language.calculus.clone(), source);
        let open = marks.into_iter().filter(|mark| mark.status == Status::Open);
        recording.diagnostics.extend(open.filter_map(|mark| mark.remark).map(|remark| *remark));
        recording
    }

    fn needed_for(&self, goal: &str) -> Option<usize> {
        let mut store = Store::new(&self.book.grammar, SEARCH);
        let goal = self.book.read_goal(&mut store, goal).ok()?;
        Some(self.book.solve(&mut store, goal.judgment)?.steps)
    }
}
