//! Flang's rules and restrictions, each accepted and rejected.

use fastrand::Rng;
use whytype::Verdict;

use crate::support::flang::Type;
use crate::support::{assert_types, on};

#[test]
fn expressions_and_bindings() {
    assert_types(
        "flang",
        &[
            ("(1 % 2 == 0, \"a\\v\" @ \"\\065\", Unit)", "Bool * String * Unit"),
            (
                "(argc, arg, fail, not, sub)",
                "(Unit -> Integer) * (Integer -> String) * ([a] String -> a) * (Bool -> Bool) * (String * Integer -> Integer)",
            ),
            ("1 + \"2\"", "type-error: `+` expects `Integer`, but its right operand"),
            ("if 1 then 2 else 3", "type-error: the condition"),
            ("if True then 2 else Unit", "type-error: the branches"),
            ("Nil [Bool] :: Nil [List[Bool]]", "List[List[Bool]]"),
            ("1 :: Nil [Bool]", "type-error: must have type `List[Integer]`"),
            ("1 2", "type-error: not a function"),
            ("fail \"no\"", "type-error: needs its type arguments"),
            ("neg [Integer]", "type-error: takes 0 type arguments, but is given 1"),
            ("fun f [a] [b] (x : a) -> a = x; f [Bool, Bool]", "type-error: takes 1 type argument, but is given 2"),
            (
                "fun f [a, b] (x : a * b) -> a * b = x; fun g [a, b] (y : b * a) -> b * a = f [b, a] y; g",
                "[a, b] b * a -> b * a",
            ),
            ("fun f (g : [a] [b] a -> b) -> [a, b] a -> b = g; 0", "type-error: `f` must give"),
            ("fun f (g : [a, b] a -> b) -> [b, a] a -> b = g; 0", "type-error: `f` must give"),
            (
                "fun f [a] (x : a) -> a = { fun g [a] (y : a) -> a = x; x }; 0",
                "type-error: must give `a1`, but its body has type `a`",
            ),
            ("fun f [a] (x : a) -> a = { fun g [a] (y : a) -> a = y; g [a] x }; f", "[a] a -> a"),
            ("fun f [a] (x : a) [b] (y : b) -> a = { ignore [b] (f [b] y [a] x); x }; 0", "Integer"),
            ("type K [a] = [b] a -> b; fun f [b] (k : K[b]) -> Unit = Unit; f", "[b] ([b1] b -> b1) -> Unit"),
            ("fun f [a] (k : [a] a) -> a = k [a]; f", "[a] ([a] a) -> a"),
            ("let x : Bool = 1; x", "type-error: declared to have type `Bool`"),
            ("let _ = 1; { let y = 2; y } + y", "type-error: `y` is not defined"),
            ("let x : a = 1; x", "type-error: type variable `a` is not defined"),
            ("let x : Tree = 1; x", "type-error: type `Tree` is not defined"),
            ("type P [a] = a; let x : P = 1; x", "type-error: takes 1 argument, but has 0"),
            ("data Bool with con Yes; if Yes then 1 else 2", "type-error: has type `Bool/2`"),
            ("data Unit with con U; U; 1", "type-error: before `;`"),
            ("data List with con E; case 1 :: Nil [Integer] of { _ :: _ => E } { Nil => E } end", "List"),
        ],
    );
}

#[test]
fn patterns_and_coverage() {
    let table = [
        ("case A [Bool] True of { B => False } { A x => x } end", "Bool"),
        ("case B [Bool] of { B => 1 } { rest => 2 } end", "Integer"),
        ("case (1, True) of { (_, b) => b } end", "Bool"),
        ("case Unit of { Unit => 1 } end", "Integer"),
        ("case 1 of { (n) => n } end", "Integer"),
        ("case B [Bool] of { B => 1 } end", "type-error: no rule for `A`"),
        ("case Nil [Bool] of { Nil => 1 } end", "type-error: no rule for `::`"),
        ("case B [Bool] of { _ => 1 } { B => 2 } end", "type-error: redundant"),
        ("case Unit of { Unit => 1 } { _ => 2 } end", "type-error: redundant"),
        ("case (1, 2) of { (a, b) => 1 } { c => 2 } end", "type-error: redundant"),
        ("case B [Bool] of { A => 1 } { B => 2 } end", "type-error: takes an argument"),
        ("case B [Bool] of { A x => 1 } { B y => 2 } end", "type-error: takes no argument"),
        ("case 1 of { B => 1 } end", "type-error: `B` is a constructor of `T[a]`"),
        ("case 1 of { C => 1 } end", "type-error: `C` is not defined"),
        ("case B [Bool] of { x :: y => 1 } end", "type-error: matches lists"),
        ("case (1, 2) of { (a, b, c) => 1 } end", "type-error: tuples of 3"),
        ("case True of { True => 1 } { False => Unit } end", "type-error: the rules of a `case`"),
    ]
    .map(|(program, expected)| (format!("data T [a] with con A of a con B; {program}"), expected));
    assert_types("flang", &table.each_ref().map(|(program, expected)| (program.as_str(), *expected)));
}

#[test]
fn restrictions() {
    assert_types(
        "flang",
        &[
            ("type T [a, a] = a; 0", "type-error: `a` is listed twice"),
            ("data T [a, a] with con C; 0", "type-error: `a` is listed twice"),
            ("fun f (g : [a, a] a) -> Unit = Unit; 0", "type-error: `a` is listed twice"),
            ("fun f (g : [a] [a] a) -> Unit = Unit; 0", "Integer"),
            ("data T with con C con C of Unit; 0", "type-error: constructor `C` twice"),
            ("data T with con C; data U with con C; C", "U"),
            ("fun f (x : Unit) (x : Unit) -> Unit = x; 0", "type-error: two parameters called `x`"),
            ("fun f (x : Unit) (f : Unit) -> Unit = x; 0", "type-error: with its own name"),
            ("fun f [a] (x : a) [b, a] -> Unit = Unit; 0", "type-error: `a` is listed twice"),
            ("fun f [x] (x : x) [f] -> x = x; 0", "Integer"),
            ("fun f [a] -> Unit = Unit; 0", "type-error: needs a value parameter"),
            ("case (1, 2) of { (x, x) => x } end", "type-error: binds `x` twice"),
            ("case (1, 2) of { (_, _) => 0 } end", "Integer"),
        ],
    );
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

#[test]
fn messages_point_to_the_cause() {
    for (program, words) in [
        ("data T with con A;\ndata T with con B;\nlet x : T = A; 0", "`T/2` is the type that is declared here"),
        ("1 :: Nil", "as in `Nil [Integer]`"),
        ("case True of { _ => 1 } + 2", "this `case` needs its `end`"),
        ("1;", "after the last `;`"),
        ("neg if True then 1 else 2", "needs parentheses"),
        ("\"two\nlines\"", "never closed"),
    ] {
        on("flang", "check", program, &[]).assert_fails(1, words);
    }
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

#[test]
fn a_rule_with_a_premise_that_an_earlier_error_leaves_open_does_not_hold() {
    for (rule, body) in [("Exp-Case", "case lost of { (first, _) => 1 } end"), ("Exp-TyApp", "lost [Bool]")] {
        let program = format!("let lost = nothing; {body}");
        let export = on("flang", "explain", &program, &["--format", "json"]).json();
        let node = export["nodes"].as_array().unwrap().iter().find(|node| node["rule"] == rule).unwrap();
        assert_eq!(node["status"], "not-reached");
        assert_types("flang", &[(&program, "type-error: `nothing` is not defined")]);
    }
}
