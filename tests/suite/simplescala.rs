//! SimpleScala's rules, each accepted and rejected.

use crate::assert_transcript;
use crate::support::{Transcript, on};

#[test]
fn answers_and_errors() {
    assert_transcript!("simplescala", [expressions, declarations, the_usual_slips_get_a_hint]);
}

fn expressions(programs: &mut Transcript) {
    programs.types(&[
        ("('a\\', \"b\", true, -1, unit)", "(String, String, Boolean, Int, Unit)"),
        ("a => b => a * 2 <= 1 - -1 || b && b", "Int => Boolean => Boolean"),
        ("s => s ++ ‘t’", "String => String"),
        ("1 ++ \"s\"", "type-error"),
        ("1 < true", "type-error"),
        ("_ => _", "._0 => ._0"),
        ("f => g => x => f(g(x))", "(._0 => ._1) => (._2 => ._0) => ._2 => ._1"),
        ("y", "type-error"),
        ("1(2)", "type-error"),
        ("(n => n + 1)(unit)", "type-error"),
        ("f => f(f)", "type-error"),
        ("c => a => if (c) a else 0", "Boolean => Int => Int"),
        ("if (1) 2 else 3", "type-error"),
        ("if (true) (1, 2) else (1, 2, 3)", "type-error"),
        ("{ val a = 1 val a = a < 2 a }", "Boolean"),
        ("{ val f = x => x (f(1), f(true)) }", "type-error"),
        ("{ val a = a 1 }", "type-error"),
        ("t => t match { case (a, b, c) => c(a) }", "(._0, ._1, ._0 => ._2) => ._2"),
        ("1 match { case (a, b) => a }", "type-error"),
        ("(1, 2) match { case (a, a) => a }", "type-error"),
        ("(1, 2) match { case (a, b) => a case (c, d) => c }", "type-error"),
    ]);
}

fn declarations(programs: &mut Transcript) {
    programs.types_after(
        "algebraic E[A, B] = L(A) | R(W[B]) algebraic W[A] = W(A)\n",
        &[
            ("L(1)", "E[Int, ._0]"),
            ("R(1)", "type-error"),
            ("M(1)", "type-error"),
            ("e => e match { case R(w) => w case L(a) => W(a) }", "E[._0, ._0] => W[._0]"),
            ("e => e match { case R(w) => 1 }", "type-error"),
            ("e => e match { case W(a) => 1 case W(b) => 1 }", "type-error"),
            ("e => e match { case L(a) => 1 case W(b) => 1 }", "type-error"),
            ("W(1) match { case L(a) => 1 case R(b) => 1 }", "type-error"),
            ("L(1) match { case L(a) => a case R(b) => b }", "type-error"),
            ("def f[A, B](p: (A, B)): (B, A) = g(p) def g[B, A](p: (B, A)): (A, B) = f(p) f((1, unit))", "(Unit, Int)"),
            ("def f[A](a: A): W[A] = W(a) f(f(true))", "W[W[Boolean]]"),
            ("def f[](a: Int): Int = a f(true)", "type-error"),
            ("def f[](a: Int): Int = a f => f(true)", "(Boolean => ._0) => ._0"),
            ("def f[](a: Int): Int = a f", "type-error"),
            ("def f[A](a: A): Int = a 1", "type-error"),
            ("def f[A, A](a: A): A = a 1", "type-error"),
            ("def f[](a: Int): Int = g(a) def g[](a: B): Int = 1 1", "type-error"),
            ("def f[](a: Int): Int = a def f[](a: Int): Int = a 1", "type-error"),
            ("def f[](a: W[]): Int = 1 1", "type-error"),
            ("def f[](a: N[]): Int = 1 1", "type-error"),
            ("algebraic W[] = X(Int) 1", "type-error"),
            ("algebraic X[] = L(Int) 1", "type-error"),
            ("algebraic X[] = X(A) 1", "type-error"),
        ],
    );
}

fn the_usual_slips_get_a_hint(programs: &mut Transcript) {
    programs.types(&[
        ("(f => f(1, 2))", "syntax-error"),
        ("def f[](p: (Int, Int)): Int = 1\nf(1, 2)", "syntax-error"),
        ("def f(a: Int): Int = a 1", "syntax-error"),
        ("def f[](a: Int, b: Int): Int = a 1", "syntax-error"),
        ("{ val a = 1; a }", "syntax-error"),
        ("a -> a", "syntax-error"),
        ("algebraic T[] = A | B 1", "syntax-error"),
        ("if true 1 else 2", "syntax-error"),
    ]);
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
