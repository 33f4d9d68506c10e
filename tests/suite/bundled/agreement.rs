//! The declarative rules of `hm` and the PicoML checker share no code for typing, and must give the same answers.

use fastrand::Rng;
use whytype::Verdict;

use crate::support::canonical;

const PROGRAMS: u64 = 4000;

/// How tightly an expression binds.
const OPEN: u8 = 0;
const CALL: u8 = 7;
const ATOM: u8 = 8;

/// What the place of an expression asks of its outermost form. Nothing else about types is tracked, so the slips come
/// by themselves, mostly from variables.
#[derive(Clone, Copy, PartialEq)]
enum Want {
    Any,
    Int,
    Bool,
    List,
    Pair,
    Function,
}

struct Generator {
    rng: Rng,
    scope: Vec<String>,
}

impl Generator {
    /// With only the parentheses that a place of this `level` calls for.
    fn at(&mut self, level: u8, want: Want, depth: u32) -> String {
        let (own, text) = self.expression(want, depth);
        if own < level { format!("({text})") } else { text }
    }

    /// Few names, so that they often hide each other.
    fn names(&mut self, count: usize) -> Vec<String> {
        self.rng.choose_multiple(["a", "b", "e", "f", "n", "p", "s", "x"].map(String::from), count)
    }

    fn within(&mut self, names: &[String], want: Want, depth: u32) -> String {
        self.scope.extend_from_slice(names);
        let body = self.at(OPEN, want, depth);
        self.scope.truncate(self.scope.len() - names.len());
        body
    }

    fn expression(&mut self, want: Want, depth: u32) -> (u8, String) {
        let inner = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 4 } else { 15 }) {
            0..=2 if !self.scope.is_empty() => (ATOM, self.rng.choice(&self.scope).unwrap().clone()),
            4..7 => (OPEN, self.definition(want, inner)),
            7..10 => {
                (CALL, format!("{} {}", self.at(CALL, Want::Function, inner / 2), self.at(ATOM, Want::Any, inner)))
            }
            10 => {
                let [test, yes, no] =
                    [(Want::Bool, inner / 2), (want, inner), (want, 0)].map(|(w, d)| self.at(OPEN, w, d));
                (OPEN, format!("if {test} then {yes} else {no}"))
            }
            11 => {
                let (list, empty, names) = (self.at(OPEN, Want::List, 0), self.at(OPEN + 1, want, 0), self.names(2));
                let other = self.within(&names, want, inner);
                (OPEN, format!("match {list} with [] -> {empty} | {} -> {other}", names.join(" :: ")))
            }
            12 => {
                let (operator, operand) =
                    [("hd", Want::List), ("fst", Want::Pair), ("snd", Want::Pair)][self.rng.usize(..3)];
                (CALL, format!("{operator} {}", self.at(ATOM, operand, inner)))
            }
            _ => self.introduction(want, depth),
        }
    }

    fn definition(&mut self, want: Want, depth: u32) -> String {
        let count = self.rng.usize(1..4);
        let (names, is_recursive) = (self.names(count), count > 1 && self.rng.u32(..3) == 0);
        let body = self.within(&names[usize::from(!is_recursive)..], Want::Any, depth);
        let rest = self.within(&names[..1], want, depth);
        format!("let {}{} = {body} in {rest}", if is_recursive { "rec " } else { "" }, names.join(" "))
    }

    fn introduction(&mut self, want: Want, depth: u32) -> (u8, String) {
        let (inner, choice) = (depth.saturating_sub(1), if depth == 0 { 0 } else { self.rng.usize(..5) });
        let wants = [Want::Int, Want::Bool, Want::List, Want::Pair, Want::Pair, Want::Function, Want::Function];
        match (want, choice) {
            (Want::Any, 0) if self.rng.u32(..8) == 0 => (ATOM, "()".into()),
            (Want::Any, _) => {
                let want = self.rng.choice(wants).unwrap();
                self.introduction(want, depth)
            }
            (Want::Int, 0) => (ATOM, self.rng.u32(..10).to_string()),
            (Want::Int, _) => self.operation(&[("+", 5), ("-", 5), ("*", 6), ("/", 6), ("mod", 6)], Want::Int, inner),
            (Want::Bool, 0) => (ATOM, self.rng.bool().to_string()),
            (Want::Bool, 1) => (CALL, format!("not {}", self.at(ATOM, Want::Bool, inner))),
            (Want::Bool, 2) => self.operation(&[("||", 1), ("&&", 2)], Want::Bool, inner),
            (Want::Bool, 3) => self.operation(&[("<", 3), ("<=", 3), (">", 3), (">=", 3)], Want::Int, inner),
            (Want::Bool, _) => self.operation(&[("=", 3), ("<>", 3)], Want::Any, 0),
            (Want::List, 0) => (ATOM, "[]".into()),
            (Want::List, 1) => (CALL, format!("tl {}", self.at(ATOM, Want::List, inner))),
            (Want::List, 2) => {
                (4, format!("{} :: {}", self.at(5, Want::Any, inner), self.at(4, Want::List, inner / 2)))
            }
            (Want::List, 3) => (ATOM, format!("[{}]", self.at(OPEN, Want::Any, inner))),
            (Want::List, _) => {
                (ATOM, format!("[{}; {}]", self.at(OPEN, Want::Any, inner), self.at(OPEN, Want::Any, 0)))
            }
            (Want::Pair, _) if depth == 0 => {
                (ATOM, format!("({}, {})", self.at(OPEN, Want::Int, 0), self.at(OPEN, Want::List, 0)))
            }
            (Want::Pair, _) => {
                (ATOM, format!("({}, {})", self.at(OPEN, Want::Any, inner), self.at(OPEN, Want::Any, inner)))
            }
            (Want::Function, _) => {
                let names = self.names(1 + choice % 2);
                (OPEN, format!("fun {} -> {}", names.join(" "), self.within(&names, Want::Any, inner)))
            }
        }
    }

    fn operation(&mut self, operators: &[(&str, u8)], operands: Want, depth: u32) -> (u8, String) {
        let &(operator, level) = self.rng.choice(operators).unwrap();
        (level, format!("{} {operator} {}", self.at(level, operands, depth), self.at(level + 1, operands, depth / 2)))
    }
}

#[test]
fn hm_agrees_with_picoml_on_verdict_and_type() {
    let (mut well_typed, mut polymorphic) = (0, 0);
    for seed in 0..PROGRAMS {
        let program = Generator { rng: Rng::with_seed(seed), scope: vec![] }.definition(Want::Any, 1 + seed as u32 % 4);
        let [book, checker] = ["hm", "picoml"].map(|language| whytype::check(language, &program).unwrap());
        let case = format!("seed {seed}: {program}\n{:?}\n{:?}", book.messages().next(), checker.messages().next());
        assert!(matches!(checker.verdict(), Verdict::Ok | Verdict::TypeError), "{case}");
        assert_eq!(book.verdict(), checker.verdict(), "{case}");
        assert_eq!(book.audit(), [""; 0], "{case}");
        if checker.verdict() == Verdict::Ok {
            let [found, wanted] =
                [book, checker].map(|report| canonical(&report.type_text().unwrap().replace('→', "->")));
            assert_eq!(found, wanted, "{case}");
            well_typed += 1;
            polymorphic += usize::from(wanted.contains('?'));
        }
    }
    println!("{PROGRAMS} programs: {well_typed} well-typed, {polymorphic} of them polymorphic");
    assert!((PROGRAMS / 4..PROGRAMS * 3 / 4).contains(&well_typed) && polymorphic > 500);
}
