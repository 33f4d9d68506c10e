//! Flang's rules and restrictions, each accepted and rejected.

use fastrand::Rng;
use whytype::Verdict;

use crate::assert_transcript;
use crate::support::flang::Type;
use crate::support::{Transcript, on};

#[test]
fn answers_and_errors() {
    assert_transcript!(
        "flang",
        [
            expressions_and_bindings,
            patterns_and_coverage,
            restrictions,
            messages_point_to_the_cause,
            a_rule_with_a_premise_that_an_earlier_error_leaves_open_does_not_hold
        ]
    );
}

fn expressions_and_bindings(programs: &mut Transcript) {
    programs.types(&[
            ("(1 % 2 == 0, \"a\\v\" @ \"\\065\", Unit)", "Bool * String * Unit"),
            (
                "(argc, arg, fail, not, sub)",
                "(Unit -> Integer) * (Integer -> String) * ([a] String -> a) * (Bool -> Bool) * (String * Integer -> Integer)",
            ),
            ("1 + \"2\"", "type-error"),
            ("if 1 then 2 else 3", "type-error"),
            ("if True then 2 else Unit", "type-error"),
            ("Nil [Bool] :: Nil [List[Bool]]", "List[List[Bool]]"),
            ("1 :: Nil [Bool]", "type-error"),
            ("1 2", "type-error"),
            ("fail \"no\"", "type-error"),
            ("neg [Integer]", "type-error"),
            ("fun f [a] [b] (x : a) -> a = x; f [Bool, Bool]", "type-error"),
            (
                "fun f [a, b] (x : a * b) -> a * b = x; fun g [a, b] (y : b * a) -> b * a = f [b, a] y; g",
                "[a, b] b * a -> b * a",
            ),
            ("fun f (g : [a] [b] a -> b) -> [a, b] a -> b = g; 0", "type-error"),
            ("fun f (g : [a, b] a -> b) -> [b, a] a -> b = g; 0", "type-error"),
            (
                "fun f [a] (x : a) -> a = { fun g [a] (y : a) -> a = x; x }; 0",
                "type-error",
            ),
            ("fun f [a] (x : a) -> a = { fun g [a] (y : a) -> a = y; g [a] x }; f", "[a] a -> a"),
            ("fun f [a] (x : a) [b] (y : b) -> a = { ignore [b] (f [b] y [a] x); x }; 0", "Integer"),
            ("type K [a] = [b] a -> b; fun f [b] (k : K[b]) -> Unit = Unit; f", "[b] ([b1] b -> b1) -> Unit"),
            ("fun f [a] (k : [a] a) -> a = k [a]; f", "[a] ([a] a) -> a"),
            ("let x : Bool = 1; x", "type-error"),
            ("let _ = 1; { let y = 2; y } + y", "type-error"),
            ("let x : a = 1; x", "type-error"),
            ("let x : Tree = 1; x", "type-error"),
            ("type P [a] = a; let x : P = 1; x", "type-error"),
            ("data Bool with con Yes; if Yes then 1 else 2", "type-error"),
            ("data Unit with con U; U; 1", "type-error"),
            ("data List with con E; case 1 :: Nil [Integer] of { _ :: _ => E } { Nil => E } end", "List"),
        ],
    );
}

fn patterns_and_coverage(programs: &mut Transcript) {
    programs.types_after(
        "data T [a] with con A of a con B;\n",
        &[
            ("case A [Bool] True of { B => False } { A x => x } end", "Bool"),
            ("case B [Bool] of { B => 1 } { rest => 2 } end", "Integer"),
            ("case (1, True) of { (_, b) => b } end", "Bool"),
            ("case Unit of { Unit => 1 } end", "Integer"),
            ("case 1 of { (n) => n } end", "Integer"),
            ("case B [Bool] of { B => 1 } end", "type-error"),
            ("case Nil [Bool] of { Nil => 1 } end", "type-error"),
            ("case B [Bool] of { _ => 1 } { B => 2 } end", "type-error"),
            ("case Unit of { Unit => 1 } { _ => 2 } end", "type-error"),
            ("case (1, 2) of { (a, b) => 1 } { c => 2 } end", "type-error"),
            ("case B [Bool] of { A => 1 } { B => 2 } end", "type-error"),
            ("case B [Bool] of { A x => 1 } { B y => 2 } end", "type-error"),
            ("case 1 of { B => 1 } end", "type-error"),
            ("case 1 of { C => 1 } end", "type-error"),
            ("case B [Bool] of { x :: y => 1 } end", "type-error"),
            ("case (1, 2) of { (a, b, c) => 1 } end", "type-error"),
            ("case True of { True => 1 } { False => Unit } end", "type-error"),
        ],
    );
}

fn restrictions(programs: &mut Transcript) {
    programs.types(&[
        ("type T [a, a] = a; 0", "type-error"),
        ("data T [a, a] with con C; 0", "type-error"),
        ("fun f (g : [a, a] a) -> Unit = Unit; 0", "type-error"),
        ("fun f (g : [a] [a] a) -> Unit = Unit; 0", "Integer"),
        ("data T with con C con C of Unit; 0", "type-error"),
        ("data T with con C; data U with con C; C", "U"),
        ("fun f (x : Unit) (x : Unit) -> Unit = x; 0", "type-error"),
        ("fun f (x : Unit) (f : Unit) -> Unit = x; 0", "type-error"),
        ("fun f [a] (x : a) [b, a] -> Unit = Unit; 0", "type-error"),
        ("fun f [x] (x : x) [f] -> x = x; 0", "Integer"),
        ("fun f [a] -> Unit = Unit; 0", "type-error"),
        ("case (1, 2) of { (x, x) => x } end", "type-error"),
        ("case (1, 2) of { (_, _) => 0 } end", "Integer"),
    ]);
}

#[test]
fn each_independent_error_is_reported_once() {
    let program = "type T = Nope;
        fun f (x : T) -> Integer = x + True;
        let y = f 1 2;
        let z : Bool = y y;
        case y of { (a, b) => a b } end + { if z then 1 else \"s\" } + Nil";
    let checked = on("flang", "check", program, &["--json"]).json();
    let diagnostics = checked["diagnostics"].as_array().unwrap();
    let found: Vec<_> =
        diagnostics.iter().map(|found| format!("{} {}", found["line"], found["rule"].as_str().unwrap())).collect();
    assert_eq!(found, ["1 Ty-Con", "2 Exp-Op", "3 Exp-App", "5 Exp-If", "5 Exp-Op"]);
    assert_eq!(
        on("flang", "check", &format!("{}0", "x;".repeat(500)), &["--json"]).json()["diagnostics"]
            .as_array()
            .unwrap()
            .len(),
        100
    );
}

fn messages_point_to_the_cause(programs: &mut Transcript) {
    programs.types(&[
        ("data T with con A;\ndata T with con B;\nlet x : T = A; 0", "type-error"),
        ("1 :: Nil", "type-error"),
        ("case True of { _ => 1 } + 2", "syntax-error"),
        ("1;", "syntax-error"),
        ("neg if True then 1 else 2", "syntax-error"),
        ("\"two\nlines\"", "syntax-error"),
    ]);
}

#[test]
fn a_derivation_shows_substitution_and_equality() {
    insta::assert_snapshot!(on("flang", "explain", "f [Bool] True", &["--assume", "f : [a] a -> a"]).ok());
    on("flang", "explain", "a = b", &["--unify"]).assert_fails(2, "no unification");
    on("flang", "run", "1", &[]).assert_fails(2, "no evaluation rules");
}

#[test]
fn the_typed_syntax_tree() {
    let program = "type I = Integer; data B [a] with con B of a;
        fun get [a] (b : B[a]) -> a = case b of { B b => b } end;
        print \"\"; let _ : I = 1; get [I] (B [I] 2)";
    insta::assert_snapshot!(on("flang", "check", program, &["--ast"]).ok());
    let tree = on("flang", "check", program, &["--ast", "--json"]).json()["ast"].clone();
    let rule = &tree["definitions"][1]["body"]["rules"][0];
    assert_eq!(rule["pattern"]["types"], tree["definitions"][1]["parameters"][0]["variables"]);
    assert_eq!(rule["pattern"]["variables"][0]["name"], rule["body"]["variable"]);
    assert_ne!(rule["body"]["variable"], tree["definitions"][1]["body"]["value"]["variable"]);
    on("picoml", "check", "1", &["--ast"]).assert_fails(2, "no typed syntax tree");
}

#[test]
fn the_names_of_type_variables_change_no_verdict() {
    let mut accepted = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (body, argument) = (Type::random(rng, 3, 3), Type::random(rng, 2, 1));
        let instance = body.map(0, &|number, passed| match number {
            0 => argument.map(0, &|number, inner| Type::Variable(number + inner + passed)),
            _ => Type::Variable(number - 1 + passed),
        });
        let slipped =
            instance.map(0, &|number, passed| Type::Variable(passed + if seed % 4 == 1 { 1 - number } else { 0 }));
        let declared = if seed % 2 == 0 { instance.clone() } else { slipped };
        let polymorphic = Type::Forall(Box::new(body));
        for names in [["a", "b"], ["b", "a"], ["a1", "a"], ["p", "q"]] {
            let [given, result, argument] = [&polymorphic, &declared, &argument].map(|ty| ty.written(rng, &names));
            let function = format!("fun f [{}] (g : {given}) -> {result} = g [{argument}]", names.join(", "));
            // The outer function's variables are in scope too, but unused.
            let program = format!("fun outer [a, b1] (u : Unit) -> Unit = {{ {function}; u }}; 0");
            let report = whytype::check("flang", &program).unwrap();
            assert_eq!(
                report.verdict(),
                if declared == instance { Verdict::Ok } else { Verdict::TypeError },
                "{program}"
            );
            assert_eq!(report.audit(), Vec::<String>::new(), "{program}");
        }
        accepted += usize::from(declared == instance);
    }
    assert!((750..1300).contains(&accepted), "{accepted}");
}

fn a_rule_with_a_premise_that_an_earlier_error_leaves_open_does_not_hold(programs: &mut Transcript) {
    for (rule, body) in [("Exp-Case", "case lost of { (first, _) => 1 } end"), ("Exp-TyApp", "lost [Bool]")] {
        let program = format!("let lost = nothing; {body}");
        let export = on("flang", "explain", &program, &["--format", "json"]).json();
        let node = export["nodes"].as_array().unwrap().iter().find(|node| node["rule"] == rule).unwrap();
        assert_eq!(node["status"], "not-reached");
        programs.types(&[(&program, "type-error")]);
    }
}
