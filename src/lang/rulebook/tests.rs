//! What holds for every book: its phrases are read back as they are printed, and what the search records is sound.

use std::path::Path;

use proptest::prelude::*;

use super::excerpt::Excerpt;
use super::grammar::{Kind, Leaf, SortId};
use super::parse::{Mode, parse};
use super::phrase::{Phrase, Store};
use super::record::Names;
use super::{Check, RuleBook};
use crate::derivation::audit;
use crate::lang::{Language, Task};
use crate::source::limits::SEARCH;
use crate::source::{Source, Span};

fn sources() -> Vec<Source> {
    let folders = ["rules/books", "tests/books", "tests/books/copl"];
    let files =
        folders.iter().flat_map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap());
    let mut paths: Vec<_> =
        files.map(|file| file.unwrap().path()).filter(|it| it.extension() == Some("md".as_ref())).collect();
    paths.sort();
    paths.iter().map(|path| Source::new(path.display().to_string(), &std::fs::read_to_string(path).unwrap())).collect()
}

fn languages() -> impl Iterator<Item = (Source, Language)> {
    sources().into_iter().map(|source| {
        let language =
            Language::of_book("book", &source).unwrap_or_else(|faults| panic!("{}: {faults:?}", source.name()));
        (source, language)
    })
}

fn book(language: &Language) -> &RuleBook {
    let Check::Book(book) = &language.check else { panic!("no book") };
    book
}

/// A phrase of `sort`, as deep as `depth` or not much deeper.
fn random(store: &mut Store<'_>, sort: SortId, depth: i32, dice: &mut fastrand::Rng) -> Phrase {
    let grammar = store.grammar;
    let leaves = (0..grammar.declared).filter(|&it| grammar.sorts[it].leaf.is_some() && grammar.is_within(it, sort));
    let forms =
        grammar.productions.iter().enumerate().filter(|(_, it)| !it.is_computed()).flat_map(|(id, production)| {
            let own = production.alternatives.iter().filter(|it| grammar.is_within(it.0, sort)).map(|it| it.1.clone());
            let is_judgment = production.kind == Kind::Judgment && sort == grammar.judgments;
            own.chain(is_judgment.then(|| production.operands.iter().map(|it| it.sort).collect()))
                .map(move |it| (id, it))
        });
    let mut choices: Vec<_> =
        leaves.map(|leaf| (Err(leaf), vec![])).chain(forms.map(|(id, sorts)| (Ok(id), sorts))).collect();
    let fewest = choices.iter().map(|choice| choice.1.len()).min().unwrap();
    choices.retain(|choice| depth > 0 || choice.1.len() == fewest);
    match &choices[dice.usize(..choices.len())] {
        (Ok(id), sorts) => {
            let operands: Vec<_> = sorts.iter().map(|&sort| random(store, sort, depth - 1, dice)).collect();
            store.form(*id, &operands)
        }
        (Err(leaf), _) => match grammar.sorts[*leaf].leaf.as_ref().unwrap() {
            Leaf::Integer => store.integer(dice.i32(-3..10).into(), Span::default()),
            Leaf::Boolean => store.boolean(dice.bool(), Span::default()),
            Leaf::Name { sign, capital } => {
                let text = format!("{sign}{}{}", if *capital { 'Q' } else { 'q' }, dice.u8(..2));
                store.name(Some(*leaf), &text, Span::default())
            }
        },
    }
}

fn printed(book: &RuleBook, store: &Store<'_>, phrase: Phrase) -> String {
    book.line(store, &mut Names::default(), phrase, true).to_string()
}

#[test]
fn what_is_printed_is_read_back() {
    for (source, language) in languages() {
        let (book, mut dice) = (book(&language), fastrand::Rng::with_seed(1));
        for sort in (0..book.grammar.declared).cycle().take(400) {
            let mut store = Store::new(&book.grammar, SEARCH);
            let phrase = random(&mut store, sort, dice.i32(1..5), &mut dice);
            let text = printed(book, &store, phrase);
            let read = parse(&mut store, Excerpt::new(&text, 0), sort, Mode::Program, None);
            let read = read.unwrap_or_else(|error| panic!("{}: `{text}`: {}", source.name(), error.message));
            assert!(read.ambiguity.is_none() && store.unify(read.phrase, phrase), "{}: `{text}`", source.name());
            assert_eq!(printed(book, &store, read.phrase), text);
        }
    }
}

#[test]
fn the_recordings_of_random_programs_pass_the_audit() {
    let mut verdicts = std::collections::BTreeSet::new();
    for (source, language) in languages() {
        let (book, mut dice) = (book(&language), fastrand::Rng::with_seed(2));
        // Where the search guesses, an ill-typed program takes all the work that is allowed.
        let Some(goal) = book.goals.all().next().filter(|_| book.judgments.iter().all(|it| !it.needs_guesses)) else {
            continue;
        };
        for round in 0..60 {
            let mut store = Store::new(&book.grammar, SEARCH);
            let program = random(&mut store, goal.program.1, round % 3 + 1, &mut dice);
            let text = printed(book, &store, program);
            let task = if book.goals.run.is_some() { Task::Evaluate { fuel: 300 } } else { Task::Check };
            let recording = language.record(Source::new("program", &text), task, &[]).unwrap();
            assert_eq!(audit(&recording), [""; 0], "{}: `{text}`", source.name());
            verdicts.insert(format!("{:?}", recording.verdict()));
        }
    }
    assert!(["Ok", "RunError", "TypeError"].iter().all(|&it| verdicts.contains(it)), "{verdicts:?}");
    assert!(!verdicts.contains("SyntaxError"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::with_cases(300) })]

    /// Either it has faults that lie in it, or it runs.
    #[test]
    fn a_damaged_book_causes_no_panic(which: prop::sample::Index, edits: [(prop::sample::Index, prop::sample::Index); 3]) {
        let sources = sources();
        let text = which.get(&sources).text();
        let mut words: Vec<&str> = text.split_inclusive([' ', '\n']).collect();
        for (from, to) in edits {
            let (from, to) = (from.index(words.len()), to.index(words.len()));
            words[to] = words[from];
        }
        let damaged = Source::new("book.md", &words.concat());
        match Language::of_book("book", &damaged) {
            Ok(language) => prop_assert!(language.calculus.book().rules().next().is_some()),
            Err(faults) => {
                prop_assert!(!faults.is_empty());
                prop_assert!(faults.iter().all(|fault| damaged.text().get(fault.span.range()).is_some()));
            }
        }
    }
}
