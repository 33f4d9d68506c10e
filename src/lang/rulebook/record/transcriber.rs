//! From the phrases of a search to the terms of a recording, with names for what is left unknown.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::derivation::{Form, ITEMS, Line, Printer, Role, Showing, Term, Terms, intern, subscript};
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::grammar::{Condition, Kind, Leaf, SortId};
use crate::lang::rulebook::notation::{CONSTRAINED, METAVARIABLE, NAME, NUMBER, TRUTH, VARIABLE};
use crate::lang::rulebook::phrase::{Head, Name, Pattern, Phrase, Store};
use crate::lang::rulebook::rules::Rule;
use crate::lang::shared::ml::notation::EQUATION;
use crate::source::{Span, deep};

/// Not λ and μ, which are signs, nor the letters that usually stand for types and stores.
const GREEK: &str = "αβγδεζηθικ";

/// An unknown, or a fresh name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Nameless {
    Unknown(Phrase),
    Fresh(Name),
}

/// Gives each unknown and fresh name a text when it is first shown, and the same one from then on.
#[derive(Clone, Default)]
pub struct Names {
    given: FxHashMap<Nameless, String>,
    /// How many have been tried, for each first name.
    tried: FxHashMap<String, usize>,
}

impl Names {
    /// Lets `unknown` be shown as `text`.
    pub fn call(&mut self, unknown: Phrase, text: String) {
        self.given.insert(Nameless::Unknown(unknown), text);
    }

    /// A name of the sort `names`, or else a Greek letter, that the program and the book do not have.
    pub fn next(&mut self, book: &RuleBook, store: &Store<'_>, names: Option<SortId>) -> String {
        let count = self.tried.entry(nth_name(book, names, 0)).or_default();
        loop {
            let name = nth_name(book, names, *count);
            *count += 1;
            if !store.has_text(&name) && book.grammar.terminals.find(&name).is_none() {
                return name;
            }
        }
    }
}

pub fn nth_name(book: &RuleBook, names: Option<SortId>, index: usize) -> String {
    let from = |letters: &str, number: fn(usize) -> String| {
        let count = letters.chars().count();
        letters.chars().nth(index % count).into_iter().collect::<String>()
            + &if index < count { String::new() } else { number(index / count) }
    };
    let Some((sort, Some(Leaf::Name { sign, capital }))) = names.map(|sort| (sort, &book.grammar.sorts[sort].leaf))
    else {
        return from(GREEK, subscript);
    };
    let letter = book.grammar.letter(sort);
    let name = match (book.are_variables(sort), capital) {
        (true, true) => from("XYZ", |number| number.to_string()),
        (true, false) if sign.is_empty() && !letter.is_ascii() => from(GREEK, subscript),
        (true, false) => from("abcdefghijklmnopqrstuvwxyz", |number| number.to_string()),
        (false, true) => format!("{}{}", letter.to_uppercase(), index + 1),
        (false, false) => format!("{}{}", letter.to_lowercase(), index + 1),
    };
    format!("{sign}{name}")
}

pub struct Transcriber<'g> {
    book: &'g RuleBook,
    done: FxHashMap<Phrase, Term>,
    pub names: Names,
    /// If constraints will be solved: the sort of their sides, whose unknowns and fresh names are the solver's.
    pub solved: Option<SortId>,
    unknowns: FxHashMap<Nameless, Term>,
    /// The solver's unknowns that were made since this was last emptied.
    pub made: Vec<Term>,
}

impl<'g> Transcriber<'g> {
    pub fn new(book: &'g RuleBook, names: Names) -> Self {
        Self { book, done: FxHashMap::default(), names, solved: None, unknowns: FxHashMap::default(), made: Vec::new() }
    }

    /// No unknown of `phrase` may be bound or unbound while the transcriber is in use.
    pub fn term(&mut self, store: &Store<'_>, terms: &mut Terms, phrase: Phrase) -> Term {
        let phrase = store.follow(phrase);
        if let Some(&term) = self.done.get(&phrase) {
            return term;
        }
        let term = match store.head(phrase) {
            Head::Form(id) => {
                let operands = store.operands(phrase).iter();
                let operands: SmallVec<[Term; 4]> = deep(|| operands.map(|&it| self.term(store, terms, it)).collect());
                self.compound(terms, id as usize, &operands)
            }
            Head::Integer(_) => {
                let digits = store.integer_of(phrase).map(ToString::to_string).unwrap_or_default();
                terms.text(if digits.starts_with('-') { self.book.notation.negative } else { &NUMBER }, &digits)
            }
            Head::Boolean(value) => terms.text(&TRUTH, if value { "true" } else { "false" }),
            Head::Metavariable(_) => terms.text(&METAVARIABLE, store.text_of(phrase).unwrap_or_default()),
            Head::Name(name) => match (store.text_of(phrase), name.sort.map(usize::from)) {
                (Some(text), sort) => terms.text(self.form_of_names(sort), text),
                (None, sort) => self.nameless(store, terms, Nameless::Fresh(name), sort),
            },
            Head::Unknown(_) => self.nameless(store, terms, Nameless::Unknown(phrase), store.sort_of(phrase)),
        };
        self.done.insert(phrase, term);
        term
    }

    fn compound(&self, terms: &mut Terms, id: usize, operands: &[Term]) -> Term {
        match self.book.grammar.productions[id].kind {
            Kind::Extension { entry } => {
                let entry = terms.make(self.book.entry_form(id, entry), &operands[1..]);
                let entries = terms.make(&ITEMS, &[entry]);
                terms.make(self.book.form(id), &[operands[0], entries])
            }
            Kind::Condition(Condition::Constraint) => {
                let equation = terms.make(&EQUATION, operands);
                terms.make(&CONSTRAINED, &[equation])
            }
            _ => terms.make(self.book.form(id), operands),
        }
    }

    fn nameless(&mut self, store: &Store<'_>, terms: &mut Terms, it: Nameless, sort: Option<SortId>) -> Term {
        let (book, grammar) = (self.book, &self.book.grammar);
        let names = sort.and_then(|sort| book.variables_of(sort));
        if sort.zip(self.solved).is_some_and(|(sort, solved)| grammar.is_within(sort, solved)) {
            let number = self.unknowns.len() as u32 + 1;
            return *self.unknowns.entry(it).or_insert_with(|| {
                self.made.push(terms.unknown(book.unknown_form(names), number, None));
                self.made[self.made.len() - 1]
            });
        }
        if !self.names.given.contains_key(&it) {
            // No name can stand for a number, so an unknown one keeps its metavariable.
            let literal = sort.filter(|&sort| grammar.sorts[sort].leaf.is_some() && names.is_none());
            let text =
                literal.map_or_else(|| self.names.next(book, store, names), |sort| grammar.letter(sort).to_owned());
            self.names.given.insert(it, text);
        }
        terms.text(self.form_of_names(names), &self.names.given[&it])
    }

    fn form_of_names(&self, names: Option<SortId>) -> &'static Form {
        if names.is_none_or(|sort| self.book.are_variables(sort)) { &VARIABLE } else { &NAME }
    }
}

impl RuleBook {
    /// The sort of the names that can stand for a phrase of `sort`.
    pub(in crate::lang::rulebook) fn variables_of(&self, sort: SortId) -> Option<SortId> {
        self.grammar
            .names_in(sort)
            .max_by_key(|&names| (names == sort, self.are_variables(names), std::cmp::Reverse(names)))
    }

    /// The solver's unknowns are numbered after the book's own letter for them.
    pub(in crate::lang::rulebook) fn unknown_form(&self, names: Option<SortId>) -> &'static Form {
        let letter = names.map(|sort| self.grammar.letter(sort)).filter(|letter| !letter.is_ascii());
        intern(Form::unknown(intern(letter.unwrap_or("α").to_owned())))
    }

    /// `phrase` as a formula. Long parts are left out unless it is wanted `whole`.
    pub(in crate::lang::rulebook) fn line(
        &self,
        store: &Store<'_>,
        names: &mut Names,
        phrase: Phrase,
        whole: bool,
    ) -> Line {
        let (mut transcriber, mut terms) = (Transcriber::new(self, std::mem::take(names)), Terms::default());
        let term = transcriber.term(store, &mut terms, phrase);
        *names = transcriber.names;
        let printer = Printer::new(&terms).eliding(!whole);
        if terms.role(term) == Role::Judgment { printer.judgment(term, Showing::default()) } else { printer.term(term) }
    }
}

impl Rule {
    /// One of its patterns, with its metavariables as they are written.
    pub fn schematic(&self, store: &mut Store<'_>, pattern: &Pattern) -> Phrase {
        let values = self.metavariables.iter().map(|it| Some(store.metavariable(it.sort, &it.name, Span::default())));
        let mut values: Vec<_> = values.collect();
        store.fill(pattern, &mut values)
    }
}
