//! What holds for the parser of every language.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::books::sources;
use crate::derivation::audit;
use crate::lang::{Language, Registry, Task};
use crate::render::{plain, text};
use crate::source::Source;
use crate::view::{Options, Scene};

/// Takes the text through everything, as a program, as equations and as an assumption.
fn survives(language: &Language, text: &str) -> Result<(), TestCaseError> {
    let _ = language.record(Source::new("test", "1"), Task::Check, &[text.to_owned()]);
    for task in [Task::Check, Task::Evaluate { fuel: 200 }, Task::Unify, Task::Elaborate] {
        let Ok(recording) = language.record(Source::new("test", text), task, &[]) else { continue };
        prop_assert_eq!(audit(&recording), Vec::<String>::new(), "{}", text);
        let explained = Scene::new(&recording, &Options::default()).and_then(|scene| text::explanation(&scene));
        prop_assert!(explained.is_ok_and(|explained| !explained.is_empty()));
        recording
            .diagnostics
            .iter()
            .for_each(|found| drop(crate::source::underline_diagnostic(&recording.source, found, false)));
    }
    Ok(())
}

#[derive(Clone, Debug)]
enum Type {
    Int,
    Variable,
    List(Box<Type>),
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
}

fn types() -> impl Strategy<Value = Type> {
    prop_oneof![Just(Type::Int), Just(Type::Variable)].prop_recursive(5, 24, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(|element| Type::List(Box::new(element))),
            prop::collection::vec(inner.clone(), 2..4).prop_map(Type::Tuple),
            (inner.clone(), inner).prop_map(|(from, to)| Type::Function(Box::new(from), Box::new(to))),
        ]
    })
}

impl Type {
    /// With the parentheses that a place of this level needs, or with all there can be.
    fn written(&self, language: &str, level: u8, redundant: bool) -> String {
        let part = |ty: &Type, level: u8| ty.written(language, level, redundant);
        let all = |parts: &[Type], level, separator| {
            parts.iter().map(|ty| part(ty, level)).collect::<Vec<_>>().join(separator)
        };
        let (own, text) = match (self, language) {
            (Type::Int, "picoml") => (2, "int".to_owned()),
            (Type::Int, "flang") => (2, "Integer".to_owned()),
            (Type::Int, _) => (2, "Int".to_owned()),
            (Type::Variable, "picoml") => (2, "'a".to_owned()),
            (Type::Variable, "flang") => (0, "[a] a".to_owned()),
            (Type::Variable, _) => (2, "X1".to_owned()),
            (Type::List(element), "picoml") => (2, format!("{} list", part(element, 2))),
            (Type::List(element), "v") => (2, format!("{{a: {}}}", part(element, 0))),
            (Type::List(element), _) => (2, format!("List[{}]", part(element, 0))),
            (Type::Tuple(parts), "picoml" | "flang") => (1, all(parts, 2, " * ")),
            (Type::Tuple(parts), _) => (2, format!("({})", all(parts, 0, ", "))),
            (Type::Function(from, to), "simplescala") => (0, format!("{} => {}", part(from, 1), part(to, 0))),
            (Type::Function(from, to), _) => (0, format!("{} -> {}", part(from, 1), part(to, 0))),
        };
        if own < level || redundant { format!("({text})") } else { text }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_printed_type_is_parsed_as_the_type_it_was(ty in types(), name in select(&["picoml", "simplescala", "v", "flang"][..])) {
        let program = if name == "simplescala" { "algebraic List[A] = Nil(Unit) x" } else { "x" };
        let type_of_x = |written: &str| {
            let assumed = [format!("x : {written}")];
            let recording = Registry::standard().named(name).unwrap().record(Source::new("test", program), Task::Check, &assumed).unwrap();
            plain(&recording, recording.answer.ty.unwrap())
        };
        let printed = type_of_x(&ty.written(name, 0, true));
        prop_assert_eq!(&printed, &ty.written(name, 0, false));
        prop_assert_eq!(type_of_x(&printed), printed);
    }

    #[test]
    fn no_text_causes_a_panic(language: Index, text in "\\PC{0,20}|[ -~\\n]{0,40}") {
        survives(language.get(&super::languages()), &text)?;
    }

    #[test]
    fn an_example_with_tokens_changed_is_explained_and_audited(language: Index, example: Index, changes: [(Index, Index, bool); 2]) {
        let language = &language.get(&super::languages()).clone();
        let sources = sources(language);
        let source = example.get(&sources);
        let tokens = language.calculus.lexicon.tokens(source.text()).0;
        let kinds: Vec<_> = tokens.iter().map(|token| std::mem::discriminant(&token.kind)).collect();
        let mut words: Vec<String> = tokens.iter().map(|token| source.slice(token.span).to_owned()).collect();
        // A name for a name often gets past the parser, and tries the checker.
        for (place, other, alike) in changes {
            let place = place.index(words.len());
            let others: Vec<usize> = (0..words.len()).filter(|&other| !alike || kinds[other] == kinds[place]).collect();
            words[place] = words[*other.get(&others)].clone();
        }
        survives(language, &words.join("\n"))?;
    }
}
