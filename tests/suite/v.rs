//! V's types, traits and values.

use crate::assert_transcript;
use crate::support::{Transcript, on};

#[test]
fn answers_and_errors() {
    assert_transcript!("v", [types, let_and_the_occurs_check_look_through_traits, values]);
}

fn types(programs: &mut Transcript) {
    programs.types(&[
        ("{z: -1, a: (true, raise)}", "{a: (Bool, X1), z: Int}"),
        ("#k", "X1 -> X2 -> (X1, X2) where X2: {k: X1, ...}"),
        ("fn r => get #b (get #a r)", "X1 -> X2 where X1: {a: X3, ...}, X3: {b: X2, ...}"),
        ("fn r => (get #b r + 1, get #a r, get #b r)", "X1 -> (Int, X2, Int) where X1: {a: X2, b: Int, ...}"),
        ("fn {b: true, a: x} => x", "{a: X1, b: Bool} -> X1"),
        ("fn (0, {a: _, ...}) => 1", "(Int, X1) -> Int where X1: {a: X2, ...}"),
        ("fn a => fn b => a / 2 != 3 || b", "Int -> Bool -> Bool"),
        ("fn g => match 1 with n when g n -> n, _ -> 0", "(Int -> Bool) -> Int"),
        ("(match 1 with 1 -> 2, 3)", "(Int, Int)"),
        ("{a: match 1 with 1 -> 2, b: 3}", "{a: Int, b: Int}"),
        ("y", "type-error"),
        ("1 1", "type-error"),
        ("true = true", "type-error"),
        ("get #a {b: 1}", "type-error"),
        ("#a true {a: 1}", "type-error"),
        ("{a: 1, b: 2, a: 3}", "type-error"),
        ("fn {a: x, a: y} => 1", "type-error"),
        ("fn (x, {a: x}) => 1", "type-error"),
        ("match true with 1 -> 1", "type-error"),
        ("match 1 with true -> 1", "type-error"),
        ("match (1, 2) with (a, b, c) -> 1", "type-error"),
        ("match {a: 1} with {b: x, ...} -> 1", "type-error"),
        ("match 1 with x when 1 -> 1", "type-error"),
        ("match 1 with 1 -> 1 | _ -> true", "type-error"),
        ("fn x -> x", "syntax-error"),
        ("{}", "syntax-error"),
        ("fn {...} => 1", "syntax-error"),
    ]);
}

fn let_and_the_occurs_check_look_through_traits(programs: &mut Transcript) {
    programs.types(&[
        ("let f = fn r => get #b (get #a r) in (f {a: {b: 1}}, f {a: {b: true, c: 1}})", "(Int, Bool)"),
        ("let f = get #a in f {b: 1}", "type-error"),
        (
            "fn r => let f = fn y => (get #a r, get #b r, y) in (f 1, f true)",
            "X1 -> ((X2, X3, Int), (X2, X3, Bool)) where X1: {a: X2, b: X3, ...}",
        ),
        ("fn r => let f = fn y => (#a y r, y) in (f 1, f true)", "type-error"),
        ("fn {a: x, ...} => let y = x in (y + 1, y && true)", "type-error"),
        ("let (f, _) = (fn x => x, 1) in (f 1, f true)", "type-error"),
        ("fn r => get #a r r", "type-error"),
        ("fn r => match 0 with 0 -> r | _ -> get #a r", "type-error"),
        ("fn r => match 0 with 0 -> get #a r | _ -> r", "type-error"),
        ("fn r => fn s => (#a s r, #b r s)", "type-error"),
    ]);
}

fn values(programs: &mut Transcript) {
    programs.values(&[
        ("(7 / -2, 1 / 0, raise + 1, 2 * 3 >= 6 && true, false && raise)", "(-3, raise, raise, true, raise)"),
        ("#b 5 {b: 1, a: 2}", "(1, {a: 2, b: 5})"),
        ("#a raise {a: 1}", "(1, {a: raise})"),
        ("(#a, get, get #a, #a 1, fn x => x)", "(<fun>, <fun>, <fun>, <fun>, <fun>)"),
        ("let x = 1 in (fn x => x) 2", "2"),
        ("let x = 1 in match (2, 3) with (x, 3) when x = 2 -> x", "2"),
        ("match raise with (a, b) -> 1 | x -> 2", "2"),
        ("match 1 with x when raise -> 1 | _ -> 2", "raise"),
        ("match {a: -1, b: 2} with {a: 1, ...} -> 1 | {b: n, a: -1} -> n", "2"),
    ]);
}

#[test]
fn a_derivation_shows_its_traits() {
    insta::assert_snapshot!(on("v", "explain", "fn {a: x, ...} => x", &[]).ok());
}

#[test]
fn assumptions_and_equations() {
    let assumed = ["--assume", "f : X1 -> X2 where X1: {a: X2, ...}"];
    assert_eq!(on("v", "check", "(f {a: 1}, f {a: true, b: 2})", &assumed).ok(), "- : (Int, Bool)\n");
    on("v", "check", "f {b: 1}", &assumed).assert_fails(1, "has no field `a`");
    on("v", "check", "1", &["--assume", "f : A where A: {a: B, ...}, B: {b: A, ...}"])
        .assert_fails(2, "contains itself");
    insta::assert_snapshot!(
        on("v", "explain", "X1 = X2 where X1: {a: X3, ...}, X2: {b: Int, ...}; X2 = {a: Bool, b: X4}", &["--unify"])
            .ok()
    );
}
