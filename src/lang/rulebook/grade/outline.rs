//! Writing a derivation in the outline form, which the grader reads back.

use rustc_hash::FxHashMap;

use super::Grader;
use crate::derivation::{Line, Printer, Recording, Role, Showing, Style};
use crate::lang::rulebook::record::nth_name;
use crate::source::columns;
use crate::source::limits::SOURCE_BYTES;

/// The names of the rules stand in one column, unless that would be further right than this.
const LAST_COLUMN: usize = 88;

/// The lines of an outline: each indented judgment, and the name of its rule unless it is open.
pub fn aligned(lines: &[(String, Option<&str>)]) -> String {
    let column = lines.iter().map(|line| columns(&line.0)).filter(|&width| width <= LAST_COLUMN).max().unwrap_or(0);
    let line = |(judgment, rule): &(String, Option<&str>)| {
        let space = " ".repeat(column.saturating_sub(columns(judgment)) + 4);
        rule.map_or_else(|| format!("{judgment}{space}?\n"), |rule| format!("{judgment}{space}by {rule}\n"))
    };
    lines.iter().map(line).collect()
}

impl Grader<'_> {
    /// Nothing if the grader could not read so much.
    pub fn outline(&self, recording: &Recording) -> Option<String> {
        let Recording { derivation, terms, .. } = recording;
        let (printer, mut unknowns) = (Printer::new(terms).eliding(false), FxHashMap::default());
        let mut waiting: Vec<_> = derivation.roots().iter().rev().map(|&root| (root, 0)).collect();
        let (mut lines, mut bytes) = (Vec::new(), 0);
        while let Some((node, mut depth)) = waiting.pop() {
            let (conclusion, rule) = (derivation[node].conclusion, derivation[node].rule);
            // The solver has nodes too, which no student writes.
            if terms.role(conclusion) == Role::Judgment
                && rule.is_none_or(|rule| self.book.rules_named(rule).next().is_some())
            {
                let judgment = printer.judgment(conclusion, Showing::default());
                let line = "  ".repeat(depth) + self.typed(&judgment, recording, &mut unknowns).trim();
                bytes += line.len() + LAST_COLUMN;
                lines.push(Some((line, rule)).filter(|_| bytes <= SOURCE_BYTES)?);
                depth += 1;
            }
            waiting.extend(derivation.premises(node).iter().rev().map(|premise| (premise.node, depth)));
        }
        Some(aligned(&lines))
    }

    /// The solver's unknowns are no phrases of the book, so each gets the name of a variable that the program lacks.
    fn typed(
        &self,
        judgment: &Line,
        recording: &Recording,
        unknowns: &mut FxHashMap<String, (usize, String)>,
    ) -> String {
        let mut text = String::new();
        for piece in judgment.pieces() {
            if piece.style == Style::Unknown && !unknowns.contains_key(piece.text) {
                let variables = self.book.constrained_sort().and_then(|sort| self.book.variables_of(sort));
                let first = unknowns.values().map(|known| known.0 + 1).max().unwrap_or(0);
                let mut names = (first..).map(|index| (index, nth_name(self.book, variables, index)));
                let unused = names.find(|(_, name)| !recording.source.text().contains(name.as_str()));
                unknowns.extend(unused.map(|name| (piece.text.to_owned(), name)));
            }
            text +=
                unknowns.get(piece.text).filter(|_| piece.style == Style::Unknown).map_or(piece.text, |known| &known.1);
        }
        text
    }
}
