//! SimpleScala's rules, each accepted and rejected.

use crate::support::{assert_types, on};

#[test]
fn expressions() {
    assert_types(
        "simplescala",
        &[
            ("('a\\', \"b\", true, -1, unit)", "(String, String, Boolean, Int, Unit)"),
            ("a => b => a * 2 <= 1 - -1 || b && b", "Int => Boolean => Boolean"),
            ("s => s ++ ‘t’", "String => String"),
            ("1 ++ \"s\"", "type-error: `++` expects `String`, but its left operand has type `Int`"),
            ("1 < true", "type-error: its right operand has type `Boolean`"),
            ("_ => _", "._0 => ._0"),
            ("f => g => x => f(g(x))", "(._0 => ._1) => (._2 => ._0) => ._2 => ._1"),
            ("y", "type-error: `y` is not defined"),
            ("1(2)", "type-error: not a function"),
            ("(n => n + 1)(unit)", "type-error: expects `Int`, but its argument has type `Unit`"),
            ("f => f(f)", "type-error: the function expects"),
            ("c => a => if (c) a else 0", "Boolean => Int => Int"),
            ("if (1) 2 else 3", "type-error: the condition"),
            ("if (true) (1, 2) else (1, 2, 3)", "type-error: the branches"),
            ("{ val a = 1 val a = a < 2 a }", "Boolean"),
            ("{ val f = x => x (f(1), f(true)) }", "type-error: expects `Int`"),
            ("{ val a = a 1 }", "type-error: `a` is not defined"),
            ("t => t match { case (a, b, c) => c(a) }", "(._0, ._1, ._0 => ._2) => ._2"),
            ("1 match { case (a, b) => a }", "type-error: tuples of 2"),
            ("(1, 2) match { case (a, a) => a }", "type-error: binds `a` twice"),
            ("(1, 2) match { case (a, b) => a case (c, d) => c }", "type-error: the only case"),
        ],
    );
}

#[test]
fn declarations() {
    let with_types = |program: &str| format!("algebraic E[A, B] = L(A) | R(W[B]) algebraic W[A] = W(A) {program}");
    let table = [
        ("L(1)", "E[Int, ._0]"),
        ("R(1)", "type-error: `R` holds `W[._1]`, but its argument has type `Int`"),
        ("M(1)", "type-error: constructor `M` is not defined"),
        ("e => e match { case R(w) => w case L(a) => W(a) }", "E[._0, ._0] => W[._0]"),
        ("e => e match { case R(w) => 1 }", "type-error: no case for `L`"),
        ("e => e match { case W(a) => 1 case W(b) => 1 }", "type-error: two cases for `W`"),
        ("e => e match { case L(a) => 1 case W(b) => 1 }", "type-error: `W` is a constructor of `W`"),
        ("W(1) match { case L(a) => 1 case R(b) => 1 }", "type-error: the value has type `W[Int]`"),
        ("L(1) match { case L(a) => a case R(b) => b }", "type-error: the cases of a `match`"),
        ("def f[A, B](p: (A, B)): (B, A) = g(p) def g[B, A](p: (B, A)): (A, B) = f(p) f((1, unit))", "(Unit, Int)"),
        ("def f[A](a: A): W[A] = W(a) f(f(true))", "W[W[Boolean]]"),
        ("def f[](a: Int): Int = a f(true)", "type-error: `f` expects `Int`"),
        ("def f[](a: Int): Int = a f => f(true)", "(Boolean => ._0) => ._0"),
        ("def f[](a: Int): Int = a f", "type-error: is not a value"),
        ("def f[A](a: A): Int = a 1", "type-error: `f` must give `Int`, but its body has type `A`"),
        ("def f[A, A](a: A): A = a 1", "type-error: `A` is listed twice"),
        ("def f[](a: Int): Int = g(a) def g[](a: B): Int = 1 1", "type-error: `B` is not listed"),
        ("def f[](a: Int): Int = a def f[](a: Int): Int = a 1", "type-error: def `f` is declared twice"),
        ("def f[](a: W[]): Int = 1 1", "type-error: takes 1 argument, but has 0"),
        ("def f[](a: N[]): Int = 1 1", "type-error: no type called `N`"),
        ("algebraic W[] = X(Int) 1", "type-error: type `W` is declared twice"),
        ("algebraic X[] = L(Int) 1", "type-error: constructor `L` is declared twice"),
        ("algebraic X[] = X(A) 1", "type-error: `A` is not listed"),
    ]
    .map(|(program, expected)| (with_types(program), expected));
    assert_types("simplescala", &table.each_ref().map(|(program, expected)| (program.as_str(), *expected)));
}

#[test]
fn the_usual_slips_get_a_hint() {
    for (program, hint) in [
        ("(f => f(1, 2))", "write `f((1, 2))`"),
        ("def f[](p: (Int, Int)): Int = 1\nf(1, 2)", "write `f((1, 2))`"),
        ("def f(a: Int): Int = a 1", "even if they are empty"),
        ("def f[](a: Int, b: Int): Int = a 1", "exactly one parameter"),
        ("{ val a = 1; a }", "no semicolons"),
        ("a -> a", "`=>`"),
        ("algebraic T[] = A | B 1", "exactly one type"),
        ("if true 1 else 2", "in parentheses"),
    ] {
        on("simplescala", "check", program, &[]).assert_fails(1, hint);
    }
}

/// By hand: ANONFUN makes 0 for `f` and 1 for `x`. The outer call makes 2 and 3, the inner one 4 and 5.
#[test]
fn placeholders_have_the_published_numbers() {
    let export = on("simplescala", "explain", "f => x => f(f(x))", &["--format", "json"]).json();
    let bindings: Vec<_> =
        export["trace"].as_array().unwrap().iter().filter_map(|event| event["binding"].as_str()).collect();
    assert_eq!(bindings, ["._0 ↦ ._2 ⇒ ._3", "._2 ↦ ._4", "._3 ↦ ._5", "._1 ↦ ._4", "._5 ↦ ._4"]);
}

#[test]
fn a_derivation_shows_its_states() {
    insta::assert_snapshot!(on("simplescala", "explain", "n => n + 1", &[]).ok());
}

#[test]
fn assumptions_and_equations() {
    let assumed = ["--assume", "n : Int", "--assume", "pair[A] : A => (A, A)"];
    assert_eq!(on("simplescala", "check", "pair(pair(n))", &assumed).ok(), "- : ((Int, Int), (Int, Int))\n");
    let solved = on("simplescala", "explain", "List[._0] = List[Int]; ._1 = ._0 => ._0", &["--unify"]).ok();
    assert!(solved.contains("._0 ↦ Int") && solved.contains("unifyCS-User"), "{solved}");
    on("simplescala", "explain", "._0 = Int; ._0 = A", &["--unify"])
        .assert_fails(1, "`Int` and `A` cannot be made equal");
    on("simplescala", "run", "1", &[]).assert_fails(2, "no evaluation rules");
    on("simplescala", "explain", "1", &["--eval"]).assert_fails(2, "no evaluation rules");
}
