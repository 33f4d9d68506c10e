//! Rule books that run: a language that is given by nothing but its page of rules, in the format of `docs/books.md`.
//!
//! ```text
//! Markdown ─→ grammar, rules ─→ parse ─→ search ─→ record ─→ Recording
//!                    └─→ manual: the rule book that the views show
//! ```

mod excerpt;
pub mod grade;
mod grammar;
mod manual;
mod notation;
mod parse;
mod phrase;
mod question;
mod record;
mod rules;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::excerpt::Excerpt;
use self::grammar::{Declarations, Grammar};
use self::notation::Notation;
use self::phrase::Store;
use self::rules::{Goals, Judgment, Reader, Rule, Written};
use super::{Check, Language};
use crate::derivation::book::markdown::{Block, blocks, fence_kind};
use crate::source::limits::{BOOK_BYTES, BOOK_FAULTS, BOOK_RULES, SEARCH, grouped};
use crate::source::{Diagnostic, Source, Span};

pub struct RuleBook {
    grammar: Grammar,
    rules: Vec<Rule>,
    /// By production.
    judgments: Vec<Judgment>,
    goals: Goals,
    notation: Notation,
}

/// What is wrong with a book. Reading goes on after each, so that all are reported at once.
type Faults = Vec<Box<Diagnostic>>;

impl Language {
    /// The language that `book` defines, or else all its faults.
    pub fn of_book(name: &str, book: &Source) -> Result<Self, Vec<Diagnostic>> {
        let mut faults = Faults::new();
        let language = Self::read_book(name, book, &mut faults);
        faults.sort_by_key(|fault| fault.span.start);
        language
            .filter(|_| faults.is_empty())
            .ok_or_else(|| faults.into_iter().take(BOOK_FAULTS).map(|fault| *fault).collect())
    }

    fn read_book(name: &str, source: &Source, faults: &mut Faults) -> Option<Self> {
        if source.text().len() > BOOK_BYTES {
            faults
                .push(fault(Span::default(), format!("the book is larger than the limit of {} kB", BOOK_BYTES >> 10)));
            return None;
        }
        let blocks = blocks(source.text());
        let book = RuleBook::read(source.text(), &blocks, faults).filter(|_| faults.is_empty())?;
        let calculus = Arc::new(manual::calculus(name, source, &blocks, &book));
        Some(Self {
            calculus,
            extension: name.to_owned(),
            check: Check::Book(Arc::new(book)),
            evaluates: true,
            unify: None,
        })
    }
}

impl RuleBook {
    fn read(text: &str, blocks: &[Block], faults: &mut Faults) -> Option<Self> {
        let fences = |kind: &'static str| blocks.iter().filter_map(move |block| fence(text, block, kind));
        let [syntax, judgments, spellings, goals] = ["syntax", "judgment", "spelling", "goal"]
            .map(|kind| fences(kind).flatten().filter(|line| !line.text.is_empty()).collect::<Vec<_>>());
        let lines =
            syntax.iter().chain(&judgments).chain(&spellings).chain(&goals).copied().chain(fences("rule").flatten());
        if let Some(fence) = lines.filter(|line| line.text.starts_with("```")).min_by_key(|line| line.start) {
            faults.push(fault(
                fence.span(),
                "the block before this one is not closed; end it with a line of three backticks",
            ));
            return None;
        }
        let written: Vec<Written<'_>> = fences("rule").flat_map(|lines| Written::all(&lines, faults)).collect();
        let lacking = [(syntax.is_empty(), "syntax", "e ::= x | e e"), (judgments.is_empty(), "judgment", "Γ ⊢ e : τ")];
        for (_, kind, example) in lacking.into_iter().filter(|lack| lack.0) {
            let message = format!(
                "the book has no `{kind}` block; add a fenced block marked `{kind}`, with a line such as `{example}`"
            );
            faults.push(fault(Span::default(), message));
        }
        let grammar = Grammar::new(&Declarations::read([&syntax, &judgments, &spellings], faults), faults)?;
        if lacking.iter().any(|lack| lack.0) {
            return None;
        } else if let Some(surplus) = written.get(BOOK_RULES) {
            faults.push(fault(
                surplus.name.span(),
                format!("the book is past the limit of {} rules", grouped(BOOK_RULES as u64)),
            ));
            return None;
        } else if fences("rule").flatten().all(|line| line.text.is_empty()) {
            faults.push(fault(Span::default(), "the book has no rules; add a fenced block marked `rule`"));
        }
        let (mut store, text) = (Store::new(&grammar, SEARCH / 2), Excerpt::new(text, 0));
        rules::check_ambiguity(&mut store, faults);
        let mut rules = Vec::new();
        for written in written.iter() {
            rules.extend(Reader { store: &mut store, text, metavariables: Vec::new() }.rule(written, faults));
            if store.is_exhausted() {
                return None;
            }
        }
        let goals = Goals::read(&mut store, &goals, faults);
        let judgments = rules::judgments(&grammar, &rules, &goals);
        let notation = Notation::new(&grammar, &judgments, &goals);
        Some(Self { grammar, rules, judgments, goals, notation })
    }

    /// Whether `check` has a goal of its own. If not, it does what `run` does.
    pub(super) fn checks(&self) -> bool {
        self.goals.check.is_some() || self.goals.run.is_none()
    }
}

/// The lines of `block`, if it is a fence of this `kind`.
fn fence<'b>(text: &'b str, block: &Block, kind: &str) -> Option<Vec<Excerpt<'b>>> {
    let Block::Fence { info, places, .. } = block else { return None };
    let pieces = places.iter().filter_map(|place| Some(Excerpt::new(text.get(place.clone())?, place.start)));
    let lines = pieces.flat_map(|piece| piece.text.lines().map(move |line| piece.part(line).trim()));
    (fence_kind(info)? == kind).then(|| lines.collect())
}

fn fault(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::syntax_error(span, message)
}

fn ellipsis(span: Span) -> Box<Diagnostic> {
    let instead =
        "write a list as a context, `R ::= \"\" | R, l : τ   context`, with one rule for none and one for one more";
    fault(span, format!("ellipses are not in book format 1; {instead}"))
}
