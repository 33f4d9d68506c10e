//! The search and the grader judge each other: what is found is correct, and a change is caught where it is made.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;

use crate::support::{examples, on, root, seeded, whytype};

const BUNDLED: [&str; 6] = ["stlc", "hm", "systemf", "subtyping", "bidirectional", "imp"];

const GAMES: [(&str, &str); 12] = [
    ("Nat", "S(S(Z)) times S(S(S(Z))) is ?"),
    ("CompareNat1", "S(Z) is less than S(S(S(S(Z))))"),
    ("EvalNatExp", "S(Z) * (Z + S(S(Z))) + S(Z) evalto ?"),
    ("ReduceNatExp", "(Z + S(Z)) * S(Z) -*-> S(Z)"),
    ("EvalML1", "if 7 < -2 * 3 then 1 else 10 - 4 - 1 evalto ?"),
    ("EvalML1Err", "if 1 < 2 then 5 * (true + 1) else 0 evalto error"),
    ("EvalML2", "a = 2, b = 7 |- let a = a * b in a - b evalto ?"),
    ("EvalML3", "|- let k = 2 in let rec pow = fun n -> if n < 1 then 1 else k * pow (n - 1) in pow 1 evalto ?"),
    ("EvalML4", "|- match (fun z -> z :: []) 3 with [] -> 0 | h :: t -> h + 1 evalto ?"),
    ("TypingML4", "|- let rec last = fun l -> match l with [] -> 0 | h :: t -> last t in last (1 :: []) : int"),
    ("PolyTypingML4", "|- let one = fun z -> z :: [] in one (one true) : ?"),
    ("While", "while (!(n <= 0) && true) do p := p * 3; n := n - 1 changes n = 1, p = 2 to ?"),
];

/// Each book, with the outline of a derivation that its search finds.
static FOUND: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let mut found = Vec::new();
    for (book, path) in BUNDLED.iter().flat_map(|book| examples().into_iter().map(move |path| (book, path))) {
        if path.ends_with(&format!(".{book}")) {
            for options in [&[][..], &["--eval"]] {
                let ran = whytype(&[&["explain", &path, "--format", "outline"], options].concat());
                found.extend((ran.status == 0 && !ran.out.is_empty()).then(|| (book.to_string(), ran.out)));
            }
        }
    }
    for (game, goal) in GAMES {
        let book = root().join(format!("tests/books/copl/{game}.md")).display().to_string();
        found.push((book.clone(), on(&book, "explain", goal, &["--format", "outline"]).ok()));
    }
    found
});

/// The lines of the steps that are not right.
fn faults(book: &str, outline: &str) -> BTreeSet<usize> {
    let result = on(book, "grade", outline, &["--json"]).json();
    assert_eq!(result["error"], Value::Null, "{outline}");
    let steps = result["steps"].as_array().unwrap().iter().filter(|step| step["status"] != "right");
    steps.map(|step| step["line"].as_u64().unwrap() as usize - 1).collect()
}

#[test]
fn a_found_derivation_is_correct() {
    for book in BUNDLED {
        assert!(FOUND.iter().filter(|found| found.0 == book).count() >= 3, "{book}");
    }
    for (book, outline) in FOUND.iter() {
        assert_eq!(faults(book, outline), BTreeSet::new(), "{outline}");
    }
}

struct Outline(Vec<String>);

impl Outline {
    fn depth(&self, line: usize) -> usize {
        self.0[line].len() - self.0[line].trim_start().len()
    }

    fn parent(&self, line: usize) -> Option<usize> {
        (0..line).rfind(|&other| self.depth(other) < self.depth(line))
    }

    /// The lines of a step and of all above it.
    fn extent(&self, line: usize) -> std::ops::Range<usize> {
        line..(line + 1..self.0.len()).find(|&other| self.depth(other) <= self.depth(line)).unwrap_or(self.0.len())
    }

    fn judgment(&self, line: usize) -> &str {
        self.0[line].rsplit_once(" by ").unwrap().0.trim()
    }
}

/// `judgment` with one of its numbers or constants changed, if it has any.
fn altered(judgment: &str, which: Index) -> Option<String> {
    let characters: Vec<char> = judgment.chars().collect();
    let words = characters.chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric());
    let mut words: Vec<String> = words.map(String::from_iter).collect();
    let other = |word: &str| match word {
        "int" | "bool" => Some("(int -> int)".to_owned()),
        "true" => Some("false".to_owned()),
        "false" => Some("true".to_owned()),
        "Z" => Some("S(Z)".to_owned()),
        _ => word.parse::<u64>().ok().map(|number| (number + 1000).to_string()),
    };
    let places: Vec<usize> = (0..words.len()).filter(|&at| other(&words[at]).is_some()).collect();
    let at = *places.get(which.index(places.len().max(1)))?;
    words[at] = other(&words[at])?;
    Some(words.concat())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_change_is_caught_where_it_is_made(found: Index, line: Index, part: Index, change in 0..8) {
        let (book, text) = found.get(&FOUND);
        let mut outline = Outline(text.lines().map(str::to_owned).collect());
        let line = line.index(outline.0.len());
        let parent = outline.parent(line);
        prop_assume!(parent.is_some());
        let (parent, extent, margin) = (parent.unwrap(), outline.extent(line), " ".repeat(outline.depth(line)));
        let judgment = outline.judgment(line).to_owned();
        // Those that may be wrong now. At least one must be.
        let touched = match change {
            0 => {
                outline.0[line].push('x');
                vec![line]
            }
            1 => {
                outline.0.splice(extent, [format!("{margin}{judgment} ?")]);
                vec![line]
            }
            2 => {
                outline.0.drain(extent);
                vec![parent]
            }
            3 => {
                outline.0.splice(line..line, outline.0[extent].to_vec());
                vec![parent]
            }
            4 => {
                let next = extent.end;
                prop_assume!(next < outline.0.len() && outline.parent(next) == Some(parent));
                prop_assume!(outline.judgment(next) != judgment);
                let both = line..outline.extent(next).end;
                outline.0[both].rotate_left(extent.len());
                vec![parent]
            }
            _ => {
                let other = altered(&judgment, part);
                prop_assume!(other.is_some());
                outline.0[line] = outline.0[line].replacen(&judgment, &other.unwrap(), 1);
                vec![parent, line]
            }
        };
        let changed = outline.0.join("\n");
        let faults = faults(book, &changed);
        prop_assert!(!faults.is_empty() && faults.iter().all(|fault| touched.contains(fault)), "{faults:?} in\n{changed}");
    }
}
