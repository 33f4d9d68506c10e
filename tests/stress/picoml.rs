//! Generated PicoML programs.

use proptest::prelude::*;
use whytype::Verdict;

use crate::support::picoml::program;

#[test]
fn generated_programs_pass_the_audit_and_get_stuck_only_as_documented() {
    let documented = ["the empty list", "division by zero", "functions cannot be compared", "no arm of this `match`"];
    let mut verdicts = Vec::new();
    for text in (0..4000).map(|seed| program(seed).picoml) {
        for report in [whytype::check("picoml", &text).unwrap(), whytype::run("picoml", &text, 500).unwrap()] {
            assert_eq!(report.audit(), Vec::<String>::new(), "{text}");
            let message = report.messages().next().unwrap_or_default();
            match report.verdict() {
                Verdict::RunError => {
                    assert!(documented.iter().any(|words| message.contains(words)), "{text}\n{message}")
                }
                Verdict::Limit => assert!(message.contains("rule applications"), "{text}\n{message}"),
                verdict => assert!(matches!(verdict, Verdict::Ok | Verdict::TypeError), "{text}\n{message}"),
            }
            verdicts.push(report.verdict());
        }
    }
    assert!([Verdict::Ok, Verdict::TypeError, Verdict::RunError].iter().all(|verdict| verdicts.contains(verdict)));
}

proptest! {
    #![proptest_config(crate::support::seeded(1500))]

    #[test]
    fn a_damaged_program_is_explained_too(seed: u64, at: prop::sample::Index, length in 0..12usize, noise in "[ -~→“é\\n]{0,3}") {
        let mut text: Vec<char> = program(seed).picoml.chars().collect();
        let start = at.index(text.len());
        text.splice(start..(start + length).min(text.len()), noise.chars());
        let report = whytype::run("picoml", &String::from_iter(text), 200).unwrap();
        prop_assert_eq!(report.audit(), Vec::<String>::new());
        prop_assert!(!report.explain().unwrap().is_empty());
    }
}
