//! An explanation as beamer frames, in the order in which things happen. The talk leaves a frame when the checker
//! enters a part that is on another or the solver runs, and comes back when that is done.

mod boards;
mod cues;
mod frame;
mod schedule;
mod solver;

use std::hash::BuildHasher;

use self::boards::{Board, Glossary};
pub use self::frame::{Frame, frames};
use self::frame::{Visit, tabled};
use self::schedule::Schedule;
use super::block::Table;
use super::explanation::{self, Explanation};
use super::key;
use crate::derivation::Line;
use crate::render::fill;
use crate::view::{Refusal, Section, Sections};

pub fn deck(explanation: &Explanation<'_>, every_step: bool) -> Result<Vec<Frame>, Refusal> {
    let (scene, height) = (explanation.scene, explanation.paper.height);
    let sections = Sections::new(scene, &explanation.paper)?.holding_all().collect::<Result<Vec<_>, Refusal>>()?;
    // The frames of several programs can be in one talk, so their labels must differ.
    let identity = (scene.recording.source.text(), format!("{:?}", scene.options), every_step);
    let stem = format!("wt{:x}-", rustc_hash::FxBuildHasher.hash_one(identity) as u32);
    let mut talk = Talk { explanation, every_step, stem, glossary: Glossary::default(), deck: Vec::new() };
    let (mut sources, mut verdict) = (explanation.sources(false), scene.verdict());
    let is_error = scene.errors().next().is_some();
    if let Some(sequence) = explanation.sequence() {
        // A line with a redex is a fifth taller than others.
        talk.deck.extend(tabled("The reduction", sources.next().into_iter().chain([sequence]), height * 5 / 6));
    }
    for (index, section) in sections.iter().enumerate() {
        let outcome = verdict.first().filter(|_| index + 1 == sections.len() && !is_error).cloned();
        if talk.section(section, sources.next().or_else(|| explanation::heading(section, &explanation.paper)), outcome)
        {
            verdict.clear();
        }
    }
    // Only now may the source show where the error is.
    let underlined =
        explanation.sources(scene.marks()).last().filter(|source| is_error && source.height() <= height / 3);
    talk.deck.extend(tabled("The program", sources.filter(|_| underlined.is_none()), height));
    let verdict = verdict.into_iter().map(|line| explanation.sentence(line));
    talk.deck.extend(tabled("The result", underlined.into_iter().chain(verdict), height));
    Ok(talk.deck)
}

struct Talk<'a> {
    explanation: &'a Explanation<'a>,
    every_step: bool,
    stem: String,
    glossary: Glossary<'a>,
    deck: Vec<Frame>,
}

impl<'a> Talk<'a> {
    /// Adds the frames for one statement. Gives whether they tell the `outcome` of the program too.
    fn section(&mut self, section: &'a Section, source: Option<Table>, outcome: Option<Line>) -> bool {
        let (explanation, paper) = (self.explanation, &self.explanation.paper);
        self.glossary.learn(section);
        let (boards, apart) = Board::pack(section, source.as_ref(), explanation);
        let is_heading = boards.first().is_some_and(Board::has_source);
        let opening = source.into_iter().filter(|_| !is_heading);
        let solver = section.solvings.iter().flat_map(|solving| solver::frames(explanation, solving, self.every_step));
        let (times, mut solver): (Vec<_>, Vec<_>) = solver.map(|(time, frame)| (time, Some(frame))).unzip();
        if boards.is_empty() {
            let (has_steps, mut opening) = (!solver.is_empty(), Vec::from_iter(opening.chain(apart)));
            opening.extend(explanation::closing(section, paper).into_iter().filter(|_| !has_steps));
            self.deck.extend(tabled("The program", opening, paper.height));
            self.deck.extend(solver.into_iter().flatten());
            self.deck.extend(tabled(
                "The result",
                explanation::closing(section, paper).into_iter().filter(|_| has_steps),
                paper.height,
            ));
            return false;
        }
        self.deck.extend(tabled("The program", opening, paper.height));
        self.deck.extend(tabled("The obligations", [explanation::obligations(section, paper)], paper.height));

        // The last word is said under the finished tree, if there is room for it.
        let closing =
            section.closing.as_ref().filter(|(_, legend)| legend.groups.is_empty()).map(|(line, _)| line.clone());
        let tells_outcome = section.closing.is_none() && outcome.is_some();
        let last_word = if tells_outcome { outcome } else { closing }.filter(|line| boards[0].can_say(line, paper));
        let contents: Vec<_> = boards.iter().map(Board::contents).collect();
        let schedule = Schedule::new(explanation.scene, &contents, &times, self.every_step, last_word.is_some());
        let first = self.deck.len();
        let mut bodies: Vec<_> = (boards.iter().enumerate())
            .map(|(index, board)| Some(board.body(explanation, &self.glossary, &schedule, index, last_word.as_ref())))
            .collect();
        for (index, slides) in schedule.visits() {
            let Some(board) = boards.get(index) else {
                self.deck.extend(solver[index - boards.len()].take());
                continue;
            };
            let visit =
                Visit { label: format!("{}{}", self.stem, first + index), first: *slides.start(), last: *slides.end() };
            self.deck.push(Frame {
                title: board.title(),
                body: bodies[index].take(),
                visit: Some(visit),
                at_top: false,
            });
        }
        let origins = key::table(section.origins.iter().cloned(), paper);
        self.deck.extend(tabled("What the names stand for", apart.into_iter().chain([origins]), paper.height));
        if last_word.is_none() {
            self.deck.extend(tabled("The result", explanation::closing(section, paper), paper.height));
        }
        tells_outcome && last_word.is_some()
    }
}

pub fn render(deck: &[Frame]) -> String {
    deck.iter().map(fill).collect::<Vec<_>>().join("\n\n")
}
