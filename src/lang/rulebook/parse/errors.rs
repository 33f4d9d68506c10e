//! Syntax errors. A text that cannot be read is read again, noting what could have come at the furthest token.

use std::ops::Range;

use indexmap::IndexSet;

use super::lexer::Class;
use super::{Parsed, Parser};
use crate::lang::rulebook::grammar::{Leaf, SortId, Terminal, Terminals};
use crate::lang::rulebook::phrase::{Phrase, Store};
use crate::source::{Diagnostic, Span};

/// Of what could come next, this many are named.
const NAMED: usize = 14;

#[derive(Default)]
pub(super) struct Progress {
    furthest: usize,
    leaves: IndexSet<SortId>,
    terminals: IndexSet<Terminal>,
    may_end: bool,
    /// The longest tokens that are a phrase of a sub-grammar's host, but not of the sub-grammar.
    misfit: Option<(SortId, Range<usize>)>,
}

impl Parser<'_, '_, '_> {
    pub(super) fn error(mut self, sort: SortId) -> Box<Diagnostic> {
        self.progress = Some(Progress::default());
        if let Err(limit) = self.whole(sort) {
            return limit;
        }
        let progress = self.progress.take().unwrap_or_default();
        let token = self.tokens[progress.furthest];
        if let Some((sort, tokens)) = progress.misfit.clone().filter(|it| it.1.end >= progress.furthest) {
            let span = self.tokens[tokens.start].span.to(self.tokens[tokens.end - 1].span);
            let (it, forms) = (self.grammar.letter(sort), self.grammar.alternatives_of(sort).join("`, `"));
            return Diagnostic::syntax_error(span, format!("expected a `{it}` here, which is one of `{forms}`"));
        }
        let (expected, label) = (self.expected(&progress), "not expected here");
        let is_reserved = token.class == Class::Fixed
            && token.text.starts_with(char::is_alphabetic)
            && progress.leaves.iter().any(|&sort| self.grammar.is_name(sort));
        let error = match token.class {
            Class::End => Diagnostic::syntax_error(token.span, format!("expected {expected}, but the text ends here")),
            _ => Diagnostic::syntax_error(token.span, format!("expected {expected}, but found `{}`", token.text))
                .label(label),
        };
        if is_reserved && token.text.chars().count() > 1 {
            return error.note(format!("`{}` is a word of the grammar, so it cannot be a name", token.text));
        } else if let Some((sort, _)) = self.grammar.metavariable(token.text).filter(|_| self.mode.is_in_book()) {
            let sort = self.grammar.letter(sort);
            return error.note(format!(
                "`{}` stands for any `{sort}`, and the grammar has no `{sort}` at this place",
                token.text
            ));
        }
        error
    }

    fn expected(&self, progress: &Progress) -> String {
        let grammar = self.grammar;
        let leaf = |&sort: &SortId| match &grammar.sorts[sort].leaf {
            _ if self.mode.is_in_book() => "a metavariable".to_owned(),
            Some(Leaf::Name { sign, capital }) if !sign.is_empty() => {
                format!("a name such as `{sign}{}`", if *capital { 'A' } else { 'a' })
            }
            Some(Leaf::Name { capital: true, .. }) => "a name with a capital".to_owned(),
            Some(Leaf::Name { .. }) => "a name".to_owned(),
            Some(Leaf::Integer) => "an integer".to_owned(),
            _ => "`true`, `false`".to_owned(),
        };
        // What closes a phrase says more than the operators that could go on with it, and is noted last.
        let mut terminals: Vec<Terminal> = progress.terminals.iter().copied().collect();
        terminals
            .sort_by_key(|&it| it == Terminals::OPEN || !grammar.lookahead.follow.iter().any(|set| set.contains(it)));
        let terminals = terminals.into_iter().map(|terminal| format!("`{}`", grammar.terminals.shown(terminal)));
        let end = progress.may_end.then(|| "the end".to_owned());
        let all: IndexSet<String> = end.into_iter().chain(progress.leaves.iter().map(leaf)).chain(terminals).collect();
        let mut named: Vec<String> = all.iter().take(NAMED).cloned().collect();
        let last = if all.len() > NAMED { Some("more".to_owned()) } else { named.pop() }.unwrap_or_default();
        if named.is_empty() { last } else { format!("{} or {last}", named.join(", ")) }
    }

    /// The notes for the token `at`, unless the parser has got further or takes none.
    fn notes(&mut self, at: usize) -> Option<&mut Progress> {
        let progress = self.progress.as_mut().filter(|progress| progress.furthest <= at)?;
        if progress.furthest < at {
            *progress = Progress { furthest: at, misfit: progress.misfit.take(), ..Progress::default() };
        }
        Some(progress)
    }

    pub(super) fn expect_terminal(&mut self, terminal: Terminal, at: usize) {
        self.notes(at).into_iter().for_each(|notes| notes.terminals.extend([terminal]));
    }

    pub(super) fn expect_leaf(&mut self, sort: SortId, at: usize) {
        self.notes(at).into_iter().for_each(|notes| notes.leaves.extend([sort]));
    }

    pub(super) fn expect_end(&mut self, at: usize) {
        self.notes(at).into_iter().for_each(|notes| notes.may_end = true);
    }

    pub(super) fn note_misfit(&mut self, sort: SortId, tokens: Range<usize>) {
        let is_further = |progress: &&mut Progress| progress.misfit.as_ref().is_none_or(|it| it.1.end < tokens.end);
        if let Some(progress) = self.progress.as_mut().filter(is_further).filter(|_| !tokens.is_empty()) {
            progress.misfit = Some((sort, tokens));
        }
    }
}

impl Parsed {
    /// The error for a phrase that can be read in two ways, with both.
    pub fn ambiguous(&self, store: &Store<'_>) -> Option<Box<Diagnostic>> {
        let readings = self.ambiguity?;
        let [one, other] = readings.map(|phrase| describe(store, phrase));
        let span = readings.iter().filter_map(|&phrase| store.span(phrase)).reduce(Span::to).unwrap_or_default();
        let message = format!("the grammar is ambiguous: this can be read as {one} or as {other}");
        Some(
            Diagnostic::syntax_error(span, message).note("make the two differ in a terminal, or keep only one of them"),
        )
    }
}

fn describe(store: &Store<'_>, phrase: Phrase) -> String {
    let grammar = store.grammar;
    match store.production(phrase).map(|id| (grammar.written(id), grammar.productions[id].sort)) {
        Some((form, sort)) if sort == grammar.judgments => format!("the judgment `{form}`"),
        Some((form, sort)) => format!("the form `{form}` of `{}`", grammar.letter(sort)),
        None => format!("a leaf `{}`", store.sort_of(phrase).map_or("", |sort| grammar.letter(sort))),
    }
}
