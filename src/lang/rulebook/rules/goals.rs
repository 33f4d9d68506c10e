//! The lines of a `goal` block: what `check` and `run` ask about a program.

use super::Reader;
use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::grammar::{Grammar, SortId};
use crate::lang::rulebook::parse::Mode;
use crate::lang::rulebook::phrase::{Pattern, Store};
use crate::lang::rulebook::{Faults, fault};
use crate::source::Checked;

/// The places of the operands that lead from a phrase to one of its parts.
pub type Path = Vec<usize>;

#[derive(Default)]
pub struct Goals {
    pub check: Option<Goal>,
    pub run: Option<Goal>,
}

pub struct Goal {
    pub pattern: Pattern,
    /// How many places the pattern has for values.
    pub metavariables: usize,
    /// The place and sort of the metavariable that is the program, and where it stands.
    pub program: (usize, SortId, Path),
    /// Where each `?` stands.
    pub answers: Vec<Path>,
    /// Where its first context stands, and the sort of that.
    pub context: Option<(Path, SortId)>,
    pub until: Option<Until>,
}

pub struct Until {
    pub pattern: Pattern,
    pub metavariables: usize,
    /// For each answer, the earlier part whose place it takes in the next step.
    pub parts: Vec<Path>,
}

impl Goals {
    pub fn read(store: &mut Store<'_>, lines: &[Excerpt<'_>], faults: &mut Faults) -> Self {
        let mut goals = Self::default();
        for &line in lines {
            let command = line.words().next().unwrap_or(line);
            let goal = match command.text {
                "check" => &mut goals.check,
                "run" => &mut goals.run,
                _ => {
                    faults
                        .push(fault(command.span(), "a goal starts with `check` or `run`, as in `check   ∅ ⊢ e : ?`"));
                    continue;
                }
            };
            match Goal::read(store, line.slice(command.text.len()..line.text.len()).trim()) {
                Ok(_) if goal.is_some() => {
                    faults.push(fault(command.span(), format!("this is a second `{}` goal; keep one", command.text)));
                }
                Ok(read) => *goal = Some(read),
                Err(error) => faults.push(error),
            }
        }
        goals
    }

    pub fn all(&self) -> impl Iterator<Item = &Goal> {
        self.check.iter().chain(&self.run)
    }
}

impl Goal {
    /// The sort of the `?` at `path`.
    pub fn sort_at(&self, path: &Path) -> SortId {
        match self.pattern.part(path) {
            Some(Pattern::Metavariable { sort, .. }) => *sort,
            _ => 0,
        }
    }

    fn read(store: &mut Store<'_>, text: Excerpt<'_>) -> Checked<Self> {
        // The language may have an `until` of its own, before the last `?`.
        let is_keyword = |word: &Excerpt<'_>| word.text == "until" && !text.since(*word).text.contains('?');
        let until = text.words().find(is_keyword);
        let (grammar, judgment) = (store.grammar, until.map_or(text, |until| text.until(until).trim()));
        let mut reader = Reader { store, text, metavariables: Vec::new() };
        let pattern = reader.judgment(judgment, Mode::Goal)?;
        let parts = parts(grammar, &pattern, grammar.judgments);
        let leaves = parts.iter().filter_map(|(path, part, _)| Some((part.metavariable()?, path.clone())));
        let (answers, programs): (Vec<_>, Vec<_>) =
            leaves.partition(|&(place, _)| reader.metavariables[place].name == "?");
        let is_computed = |part: &Pattern| part.production().is_some_and(|id| grammar.productions[id].is_computed());
        let ([(place, path)], false) = (&programs[..], pattern.parts().any(is_computed)) else {
            let how = "write one metavariable for the program and `?` for each answer, as in `∅ ⊢ e : ?`";
            return Err(fault(judgment.span(), format!("this goal does not say where the program goes; {how}")));
        };
        let (program, metavariables) =
            ((*place, reader.metavariables[*place].sort, path.clone()), reader.metavariables.len());
        let answers: Vec<Path> = answers.into_iter().map(|(_, path)| path).collect();
        let until = until.map(|word| {
            let stop = text.since(word).slice(word.text.len()..text.since(word).text.len()).trim();
            Until::read(reader, stop, &parts, &answers)
        });
        let until = until.transpose()?;
        let is_given = |path: &Path| !answers.contains(path);
        let context = parts.iter().find(|part| grammar.is_context(part.2) && is_given(&part.0));
        let context = context.map(|(path, _, sort)| (path.clone(), *sort));
        Ok(Self { pattern, metavariables, program, answers, context, until })
    }
}

impl Until {
    fn read(mut reader: Reader<'_, '_>, text: Excerpt<'_>, all: &[Part<'_>], answers: &[Path]) -> Checked<Self> {
        let (grammar, mut parts) = (reader.store.grammar, Vec::<Path>::new());
        let sort = |path: &Path| all.iter().find(|part| part.0 == *path).map_or(0, |part| part.2);
        let overlaps = |one: &Path, other: &Path| one.starts_with(other) || other.starts_with(one);
        for answer in answers {
            let is_free =
                |path: &Path| path < answer && !parts.iter().chain(answers).any(|taken| overlaps(taken, path));
            let is_alike =
                |other: SortId| grammar.is_within(sort(answer), other) || grammar.is_within(other, sort(answer));
            let part = all.iter().find(|part| is_free(&part.0) && is_alike(part.2)).ok_or_else(|| {
                let it = grammar.letter(sort(answer));
                fault(text.span(), format!("`until` feeds each answer back, but the goal has no `{it}` before its `?`"))
            })?;
            parts.push(part.0.clone());
        }
        let (first, answer) =
            parts.first().zip(answers.first()).ok_or_else(|| fault(text.span(), "`until` needs a goal with a `?`"))?;
        let wider = if grammar.is_within(sort(first), sort(answer)) { sort(answer) } else { sort(first) };
        reader.metavariables.clear();
        let pattern = reader.formula(text, wider, Mode::Rule)?;
        Ok(Self { pattern, metavariables: reader.metavariables.len(), parts })
    }
}

/// A part of a pattern, and the sort of its place.
type Part<'p> = (Path, &'p Pattern, SortId);

/// Outermost first, and from left to right.
fn parts<'p>(grammar: &Grammar, pattern: &'p Pattern, sort: SortId) -> Vec<Part<'p>> {
    let places = pattern.production().into_iter().flat_map(|id| &grammar.productions[id].operands);
    let inner = pattern.operands().iter().zip(places).enumerate().flat_map(|(at, (operand, place))| {
        parts(grammar, operand, place.sort)
            .into_iter()
            .map(move |(path, part, sort)| ([vec![at], path].concat(), part, sort))
    });
    [(vec![], pattern, sort)].into_iter().chain(inner).collect()
}
