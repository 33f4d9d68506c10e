//! Z3 confirms what the built-in prover proves and refutes.

use std::process::Command;

use fastrand::Rng;
use whytype::Verdict;

use crate::support::{examples, run, whytype};

/// Z3's answer to each script. It may spend a fixed amount of work on each, so that no clock decides.
fn answers(scripts: &[String]) -> Vec<String> {
    // Starting afresh is slow, but only that makes Z3 forget a recursive definition.
    let alone = |script: &String| match script.contains("define-fun-rec") {
        true => format!("(reset)\n(set-option :rlimit 100000)\n{script}(reset)\n"),
        false => format!("(set-option :rlimit 100000)\n(push)\n{script}(pop)\n"),
    };
    let input: String = scripts.iter().map(alone).collect();
    let ran = run(Command::new("z3").arg("-in"), input.as_bytes());
    let answers: Vec<String> = ran.out.lines().map(str::to_owned).collect();
    assert_eq!(answers.len(), scripts.len(), "{:?}", answers.iter().find(|line| line.contains("error")));
    answers
}

#[test]
fn z3_confirms_every_obligation_of_the_examples() {
    let (mut scripts, mut expected) = (Vec::new(), Vec::new());
    for example in examples().iter().filter(|path| path.ends_with(".sail")) {
        let export = whytype(&["explain", example, "--format", "json", "--full"]).json();
        for node in export["nodes"].as_array().unwrap() {
            let is_proof = node["conclusion"].as_str().unwrap().contains(['⊨', '⊭']);
            assert_eq!(node["smt"].is_string(), is_proof, "{example}: {node}");
            if is_proof {
                scripts.push(node["smt"].as_str().unwrap().to_owned());
                expected.push(if node["status"] == "holds" && node["rule"] != "Unprovable" { "unsat" } else { "sat" });
            }
        }
    }
    assert!(expected.contains(&"sat") && expected.contains(&"unsat"));
    for ((script, expected), answer) in scripts.iter().zip(expected).zip(answers(&scripts)) {
        assert_eq!(answer, expected, "{script}");
    }
}

/// One term in Sail's notation and in SMT-LIB, so that this test does not rely on whytype's export.
struct Both(String, String);

fn apply(sail: &str, smt: &str, parts: &[Both]) -> Both {
    let fill = |template: &str, text: fn(&Both) -> &String| {
        parts
            .iter()
            .enumerate()
            .fold(template.to_owned(), |filled, (at, part)| filled.replace(&format!("${at}"), text(part)))
    };
    Both(fill(sail, |part| &part.0), fill(smt, |part| &part.1))
}

struct Generator {
    random: Rng,
    is_linear: bool,
}

impl Generator {
    fn number(&mut self, range: std::ops::RangeInclusive<i32>) -> Both {
        match self.random.i32(range) {
            negative @ ..0 => Both(format!("({negative})"), format!("(- {})", -negative)),
            number => Both(number.to_string(), number.to_string()),
        }
    }

    fn variable(&mut self, names: &[&str]) -> Both {
        let name = names[self.random.usize(..names.len())];
        Both(format!("'{name}"), name.to_owned())
    }

    fn term(&mut self, depth: u32) -> Both {
        let next = depth.saturating_sub(1);
        match self.random.u32(
            ..if depth == 0 {
                3
            } else if self.is_linear {
                12
            } else {
                18
            },
        ) {
            0 => self.number(-9..=40),
            1 | 2 => self.variable(&["a", "b", "c", "d"]),
            3 | 4 => apply("($0 + $1)", "(+ $0 $1)", &[self.term(next), self.term(next)]),
            5 => apply("($0 - $1)", "(- $0 $1)", &[self.term(next), self.term(next)]),
            6 | 7 => apply("($0 * $1)", "(* $0 $1)", &[self.number(-7..=9), self.term(next)]),
            8 => apply("div($0, $1)", "(div $0 $1)", &[self.term(next), self.number(2..=8)]),
            9 => apply("mod($0, $1)", "(mod $0 $1)", &[self.term(next), self.number(2..=8)]),
            10 => apply("abs($0)", "(abs $0)", &[self.term(next)]),
            11 => apply(
                "(if $0 then $1 else $2)",
                "(ite $0 $1 $2)",
                &[self.comparison(0), self.term(next), self.term(next)],
            ),
            12..=14 => apply("($0 * $1)", "(* $0 $1)", &[self.term(next), self.term(next)]),
            15 => apply("div($0, $1)", "(div $0 $1)", &[self.term(next), self.term(0)]),
            16 => apply("mod($0, $1)", "(mod $0 $1)", &[self.term(next), self.term(0)]),
            _ => apply("(2 ^ $0)", "(pow2 $0)", &[self.term(0)]),
        }
    }

    fn comparison(&mut self, depth: u32) -> Both {
        let (sail, smt) = [("<", "<"), ("<=", "<="), (">", ">"), (">=", ">="), ("==", "="), ("!=", "distinct")]
            [self.random.usize(..6)];
        apply(&format!("($0 {sail} $1)"), &format!("({smt} $0 $1)"), &[self.term(depth), self.term(depth)])
    }

    fn formula(&mut self, depth: u32) -> Both {
        let next = depth.saturating_sub(1);
        match self.random.u32(..if depth == 0 { 8 } else { 13 }) {
            0..=3 => self.comparison(2),
            4 | 5 => apply(
                "($0 <= $1 < $2)",
                "(and (<= $0 $1) (< $1 $2))",
                &[self.number(-3..=3), self.term(0), self.number(2..=12)],
            ),
            6 => apply(
                "($0 in {$1, $2})",
                "(or (= $0 $1) (= $0 $2))",
                &[self.term(1), self.number(0..=8), self.number(4..=32)],
            ),
            7 => self.variable(&["p", "q"]),
            8 => apply("($0 & $1)", "(and $0 $1)", &[self.formula(next), self.formula(next)]),
            9 | 10 => apply("($0 | $1)", "(or $0 $1)", &[self.formula(next), self.formula(next)]),
            11 => apply("not($0)", "(not $0)", &[self.formula(next)]),
            _ => apply("($0 == $1)", "(= $0 $1)", &[self.formula(next), self.formula(next)]),
        }
    }

    /// A program whose one proof is a random obligation, and the same as a script.
    fn obligation(&mut self) -> Both {
        let mut facts = self.formula(1);
        for _ in 0..self.random.u32(..5) {
            facts = apply("$0 & $1", "(and $0 $1)", &[facts, self.formula(1)]);
        }
        let program =
            "val f : forall 'a 'b 'c 'd ('p 'q : Bool), $0. unit -> unit\nfunction f() = _prove(constraint($1))";
        let script = "(declare-const a Int) (declare-const b Int) (declare-const c Int) (declare-const d Int)
            (declare-const p Bool) (declare-const q Bool) (assert $0) (assert (not $1)) (check-sat)\n";
        let power = "(define-fun-rec pow2 ((n Int)) Int (ite (< n 0) 0 (ite (= n 0) 1 (* 2 (pow2 (- n 1))))))";
        let Both(program, script) = apply(program, script, &[facts, self.formula(2)]);
        Both(program, if script.contains("pow2") { format!("{power}{script}") } else { script })
    }
}

/// How many random obligations were proved, refuted, left undecided, and decided but not confirmed by Z3.
fn compare(is_linear: bool, count: usize) -> [usize; 4] {
    let mut generator = Generator { random: Rng::with_seed(4), is_linear };
    let (programs, scripts): (Vec<_>, Vec<_>) =
        (0..count).map(|_| generator.obligation()).map(|both| (both.0, both.1)).unzip();
    let mut counts = [0; 4];
    for (program, answer) in programs.iter().zip(answers(&scripts)) {
        let report = whytype::check("sail", program).unwrap();
        assert_eq!(report.audit(), Vec::<String>::new(), "{program}");
        let is_refuted = report.messages().any(|message| message.starts_with("`_prove` fails: needs"));
        counts[match (report.verdict(), answer.as_str()) {
            (Verdict::Ok, "unsat") => 0,
            (Verdict::TypeError, "sat") if is_refuted => 1,
            (Verdict::Limit, _) => 2,
            (Verdict::Ok | Verdict::TypeError, "unknown") => 3,
            (verdict, _) => panic!("{program}\nis {verdict:?}, but Z3 says {answer}"),
        }] += 1;
    }
    println!("linear: {is_linear}; proved, refuted, undecided, unconfirmed: {counts:?}");
    counts
}

#[test]
fn z3_confirms_random_linear_obligations_and_few_stay_undecided() {
    let [proved, refuted, undecided, unconfirmed] = compare(true, 3000);
    assert!(proved >= 500 && refuted >= 500 && undecided <= 30 && unconfirmed == 0);
}

#[test]
fn z3_contradicts_no_answer_about_products_powers_and_quotients() {
    let [proved, refuted, undecided, unconfirmed] = compare(false, 500);
    assert!(proved >= 75 && refuted >= 75 && undecided <= 25 && unconfirmed <= 50);
}
