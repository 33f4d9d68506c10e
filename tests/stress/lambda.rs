//! PicoML, SimpleScala and V have different checkers, but must agree on the terms that they share.

use fastrand::Rng;

use crate::support::canonical;
use crate::support::lambda::term;

#[test]
fn the_three_checkers_agree() {
    let mut well_typed = 0;
    for seed in 0..3000 {
        let programs = term(&mut Rng::with_seed(seed), 0, 5);
        let [picoml, simplescala, v] = [("picoml", 0), ("simplescala", 1), ("v", 2)].map(|(language, index)| {
            let report = whytype::check(language, &programs[index]).unwrap();
            assert_eq!(report.audit(), Vec::<String>::new(), "{}", programs[index]);
            assert!(
                matches!(report.verdict(), whytype::Verdict::Ok | whytype::Verdict::TypeError),
                "{}",
                programs[index]
            );
            report.type_text()
        });
        assert_eq!(
            simplescala.as_deref().map(|ty| canonical(&ty.replace("=>", "->"))),
            v.as_deref().map(canonical),
            "{}",
            programs[0]
        );
        assert_eq!(picoml.as_deref().map(as_in_v), v.as_deref().map(canonical), "{}", programs[0]);
        well_typed += usize::from(v.is_some());
    }
    assert!((1000..2500).contains(&well_typed), "{well_typed}");
}

/// A PicoML type as V would write it, in canonical form.
fn as_in_v(ty: &str) -> String {
    /// Gives the text, and whether it is a function type.
    fn function<'t>(words: &mut std::iter::Peekable<impl Iterator<Item = &'t str>>) -> (String, bool) {
        let mut factors = Vec::new();
        while factors.is_empty() || words.next_if_eq(&"*").is_some() {
            factors.push(match words.next().unwrap() {
                "(" => (function(words), words.next()).0,
                word => (word.replace("int", "Int"), false),
            });
        }
        let (text, is_function) = match &factors[..] {
            [only] => only.clone(),
            _ => {
                (format!("({})", factors.iter().map(|factor| factor.0.as_str()).collect::<Vec<_>>().join(", ")), false)
            }
        };
        match words.next_if_eq(&"->") {
            Some(_) if is_function => (format!("({text}) -> {}", function(words).0), true),
            Some(_) => (format!("{text} -> {}", function(words).0), true),
            None => (text, is_function),
        }
    }
    canonical(&function(&mut ty.replace('(', "( ").replace(')', " )").split_whitespace().peekable()).0)
}
