//! A derivation that a reader builds in a page. The page sends all its choices each time, and gets back what to show.

mod hint;
mod rows;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use self::rows::Builder;
use super::{Grader, Hints, outline};
use crate::derivation::Line;
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::phrase::Store;
use crate::lang::rulebook::record::Names;
use crate::source::limits::SEARCH;

/// What was typed for each gap, by its name.
type Gaps = BTreeMap<String, String>;
/// The places among their premises of the steps that lead from the goal to a step.
type Path = Vec<usize>;

/// `templates/js/playground/work.js` keeps it.
#[derive(Deserialize)]
pub struct Question {
    pub hints: Hints,
    work: Work,
    /// The step at which a hint is wanted.
    hint: Option<Path>,
}

#[derive(Deserialize)]
struct Work {
    gaps: Gaps,
    root: Choice,
}

#[derive(Default, Deserialize)]
struct Choice {
    /// One of [`Exercise::rules`].
    rule: Option<String>,
    gaps: Gaps,
    premises: Vec<Choice>,
}

#[derive(Serialize)]
pub struct Sheet {
    /// Each before its premises.
    rows: Vec<Row>,
    unreadable: Vec<Unreadable>,
    outline: String,
    hint: Option<String>,
}

#[derive(Serialize)]
struct Row {
    path: Path,
    pieces: Vec<Piece>,
    status: Progress,
    message: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Piece {
    Text(String),
    Code(String),
    Gap(String),
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Progress {
    /// Its judgment has an empty gap.
    Waiting,
    /// It has no rule yet.
    Open,
    /// A premise is waiting.
    Unfinished,
    Right,
    Wrong,
}

/// A gap whose text is no phrase of its sort.
#[derive(Serialize)]
struct Unreadable {
    /// The step whose rule leaves it open. A gap in the goal has none.
    path: Option<Path>,
    gap: String,
    message: String,
}

/// What a page or a handout needs to pose the goal.
pub struct Exercise {
    /// With a `?` for each part that is sought.
    pub goal: Line,
    /// What there is to choose from. Rules that share a name are numbered.
    pub rules: Vec<String>,
    /// The number of steps on the longest branch of a derivation.
    pub height: usize,
}

impl Grader<'_> {
    pub fn exercise(&self) -> Result<Exercise, String> {
        let (book, mut store, mut names) = (self.book, Store::new(&self.book.grammar, SEARCH), Names::default());
        let goal = book.read_goal(&mut store, self.goal.unwrap_or_default()).map_err(|error| error.message)?;
        goal.holes.iter().for_each(|&hole| names.call(store.follow(hole), "?".to_owned()));
        let line = book.line(&store, &mut names, goal.judgment, true);
        let solution = book.solve(&mut store, goal.judgment);
        let solution =
            solution.ok_or("no derivation of this goal was found; `whytype explain` shows how far it gets")?;
        Ok(Exercise { goal: line, rules: book.choices(), height: solution.height })
    }

    pub fn sheet(&self, question: &Question) -> Result<Sheet, String> {
        let mut store = Store::new(&self.book.grammar, SEARCH);
        let goal = self.book.read_goal(&mut store, self.goal.unwrap_or_default()).map_err(|error| error.message)?;
        let mut builder = Builder::new(self.book, store, self.hints);
        builder.start(&goal, &question.work);

        let outline = outline::aligned(&builder.outline());
        if builder.store.is_exhausted() {
            return Err(crate::source::Limit::Work.message());
        }
        let hint = question.hint.as_ref().filter(|_| self.hints > Hints::Marks).map(|path| builder.hint(&goal, path));
        let rows = builder.steps.into_iter().map(|step| step.row).collect();
        Ok(Sheet { rows, unreadable: builder.unreadable, outline, hint })
    }
}

impl RuleBook {
    /// One for each rule.
    fn choices(&self) -> Vec<String> {
        let choice = |(index, rule): (usize, &crate::lang::rulebook::rules::Rule)| {
            let number = self.rules[..=index].iter().filter(|other| other.name == rule.name).count();
            if self.rules_named(rule.name).count() > 1 {
                format!("{} ({number})", rule.name)
            } else {
                rule.name.to_owned()
            }
        };
        self.rules.iter().enumerate().map(choice).collect()
    }
}
