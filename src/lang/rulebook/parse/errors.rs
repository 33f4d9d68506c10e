//! Syntax errors. A text that cannot be read is read again, noting what could have come at the furthest token.

use std::ops::Range;

use indexmap::IndexSet;

use super::lexer::Class;
use super::{Parsed, Parser};
use crate::lang::rulebook::grammar::{Grammar, Kind, Leaf, Production, REMARKS, SortId, Terminal};
use crate::lang::rulebook::phrase::{Phrase, Store};
use crate::source::{Diagnostic, Span};

/// Of what could come next, this many are named.
const NAMED: usize = 16;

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
        let (grammar, text) = (self.grammar, token.text);
        let is_infix = |terminal: &Terminal| {
            let mut operators =
                grammar.productions.iter().filter(|it| it.kind == Kind::Plain && grammar.is_operator(it));
            operators.any(|it| it.items[1].terminal == Some(*terminal))
        };
        let mut remarks =
            progress.terminals.iter().map(|&it| grammar.terminals.shown(it)).filter(|it| REMARKS.contains(it));
        if let Some(remark) = remarks.next() {
            error.note(format!("the grammar has `{remark}` as a terminal; a remark needs three spaces before it"))
        } else if is_reserved && text.chars().count() > 1 && !progress.may_end {
            error.note(format!("`{text}` is a word of the grammar, so it cannot be a name"))
        } else if token.terminal.as_ref().is_some_and(is_infix)
            && (progress.may_end || progress.terminals.iter().any(is_infix))
        {
            error.note(format!("by the levels of the grammar, `{text}` cannot follow here; add parentheses, or mark its line `left` or `right`"))
        } else if let Some((sort, _)) =
            grammar.metavariable(text).filter(|_| self.mode.is_in_book() && !progress.leaves.is_empty())
        {
            let it = grammar.letter(sort);
            let mut error =
                error.note(format!("`{text}` stands for any `{it}`, and the grammar has no `{it}` at this place"));
            let advice = |form| {
                format!(
                    "if `{it}` is meant as a sub-grammar, its form `{form}` must be written as the wider sort has it"
                )
            };
            error.notes.extend(form_of_its_own(grammar, sort).map(advice));
            error
        } else {
            error
        }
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
        // What closes a phrase says more than all that could go on with it.
        let goes_on = |terminal: &Terminal| {
            let operators = grammar.productions.iter().zip(&grammar.lookahead.continuation);
            let continuations =
                operators.filter(|(it, _)| it.kind == Kind::Plain && grammar.is_operator(it)).map(|it| it.1);
            continuations.chain(&grammar.lookahead.first[..grammar.declared]).any(|set| set.contains(*terminal))
        };
        let (others, closers): (Vec<Terminal>, Vec<Terminal>) = progress.terminals.iter().partition(|it| goes_on(it));
        let quoted = |terminal: Terminal| format!("`{}`", grammar.terminals.shown(terminal));
        let closers = progress.may_end.then(|| "the end".to_owned()).into_iter().chain(closers.into_iter().map(quoted));
        let all: IndexSet<String> =
            closers.chain(progress.leaves.iter().map(leaf)).chain(others.into_iter().map(quoted)).collect();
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

/// If `sort` has a leaf or a form like one of another sort's: a form that keeps it from being a sub-grammar.
fn form_of_its_own(grammar: &Grammar, sort: SortId) -> Option<String> {
    let shape = |it: &Production| it.items.iter().map(|item| item.terminal).collect::<Vec<_>>();
    let others = || grammar.productions.iter().filter(|it| it.sort != sort && it.kind == Kind::Plain);
    let is_shared = |&&id: &&usize| others().any(|other| shape(other) == shape(&grammar.productions[id]));
    let (shared, own): (Vec<usize>, Vec<usize>) = grammar.sorts[sort].productions.iter().partition(is_shared);
    let shares_leaf = grammar.sorts[sort].includes.iter().any(|&leaf| grammar.sorts[leaf].within.count_ones() > 2);
    own.first().filter(|_| shares_leaf || !shared.is_empty()).map(|&id| grammar.written(id))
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
