//! Damaged examples: whatever a program has become, it gets a verdict, an explanation and a clean audit.
//!
//! `MUTANTS=100000 cargo test --test stress mutation` searches for longer.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;
use whytype::Verdict;

use crate::support::{files_under, root};

const ODD: [&str; 10] = ["\u{0}", "\u{1b}[2J", "é", "→", "\r", "\u{202e}", "\"", "'", "\\", "99999999999999999999999"];

/// Names and numbers are pieces, and so is each other character. An example's opening comment is left out.
fn pieces(program: &str) -> Vec<String> {
    let characters: Vec<char> = program.split_once('\n').map_or(program, |(_, rest)| rest).chars().collect();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    characters.chunk_by(|&a, &b| is_word(a) && is_word(b)).map(String::from_iter).collect()
}

fn mutant(programs: &[Vec<String>], rng: &mut Rng) -> String {
    let mut program = rng.choice(programs).unwrap().clone();
    for _ in 0..rng.usize(1..4) {
        let donor = if rng.bool() { program.clone() } else { rng.choice(programs).unwrap().clone() };
        let (at, from) = (rng.usize(..program.len()), rng.usize(..donor.len()));
        let is_word = |piece: &&String| piece.starts_with(char::is_alphanumeric);
        match rng.u8(..12) {
            0 => program[at] = rng.choice(ODD).unwrap().to_owned(),
            1 => program[at].clear(),
            2 => program.truncate(at + 1),
            3 | 4 => drop(program.splice(at..=at, donor[from..].iter().take(rng.usize(1..12)).cloned())),
            // A word for a word often parses, and so reaches the checker.
            _ => {
                let place = program[at..].iter_mut().find(|piece| is_word(&&**piece));
                if let Some((place, word)) = place.zip(donor[from..].iter().find(is_word)) {
                    place.clone_from(word);
                }
            }
        }
    }
    program.concat()
}

#[test]
fn damaged_examples_are_explained() {
    let mutants = std::env::var("MUTANTS").map_or(1000, |count| count.parse().unwrap());
    let mut languages = BTreeMap::<String, Vec<_>>::new();
    for path in files_under(&root().join("examples")) {
        let language = path.parent().unwrap().file_name().unwrap().to_string_lossy().into_owned();
        languages.entry(language).or_default().push(pieces(&fs::read_to_string(path).unwrap()));
    }
    let mut faults = Vec::new();
    for (language, programs) in languages {
        let mut rejected = 0;
        for seed in 0..mutants {
            let program = mutant(&programs, &mut Rng::with_seed(seed));
            let examined = std::panic::catch_unwind(|| {
                let report = whytype::run(&language, &program, 500).or_else(|_| whytype::check(&language, &program));
                let report = report.unwrap();
                assert_eq!(report.audit(), [""; 0]);
                assert_eq!(report.verdict() == Verdict::Ok, report.messages().next().is_none());
                assert!(!report.explain().unwrap_or_default().contains(['\u{0}', '\u{1b}', '\u{202e}']));
                report.verdict()
            });
            match examined {
                Ok(verdict) => rejected += u64::from(matches!(verdict, Verdict::TypeError | Verdict::RunError)),
                Err(_) => faults.push(format!("{language}, seed {seed}:\n{program}")),
            }
        }
        assert!(rejected > mutants / 20, "only {rejected} mutants of {language} reach its checker");
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
