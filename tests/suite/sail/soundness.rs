//! Programs that would go wrong if they were accepted, each beside a near one that is sound.

use super::{OK, with_prelude};
use crate::support::on;

#[test]
fn undefined_proves_nothing() {
    let of = |ty: &str| {
        format!(
            "enum e = {{A}} union u = {{ C : unit }} struct s = {{ r : range(3, 2) }} struct box('a) = {{ it : 'a }}
             $[undefined_gen skip] struct t = {{ c : u }} $[undefined_gen forbid] enum never = {{N}}
             val f : forall 'n ('a : Type). int('n) -> unit function f(_) = {{ let _ : {ty} = undefined; () }}"
        )
    };
    for ty in ["bool", "nat", "string", "e", "t", "range('n, 'n + 1)", "(bit, vector(2, bits(4)))"] {
        with_prelude(&[(&of(ty), OK)]);
    }
    for ty in
        ["{'m, 'm == 'n & 'n > 0. int('m)}", "int(3)", "{1, 2}", "unit", "'a", "u", "box(int)", "list(int)", "never"]
    {
        with_prelude(&[(&of(ty), "type-error: makes up no value")]);
    }
    with_prelude(&[
        (&of("range(0, 'n)"), "type-error: fails for 'n = -1"),
        (&of("vector('n - 1, int)"), "type-error: fails for 'n = 0"),
        (&of("(int, vector(2, s))"), "type-error: needs 3 <= 2"),
        ("register r : {8, 16}", "type-error: needs an initial value"),
        ("register r : range(1, 0)", "type-error: needs 1 <= 0"),
        ("register r : option({8, 16})", OK),
    ]);
}

#[test]
fn what_a_register_holds_cannot_be_widened() {
    let widened = |declarations: &str| format!("{declarations} function f(x : t(nat, nat)) -> t(int, nat) = x");
    with_prelude(&[
        (&widened("struct t('a, 'b) = { a : 'a, b : register('b) }"), OK),
        (&widened("struct t('a, 'b) = { a : register('a), b : 'b }"), "type-error: does not fit"),
        (&widened("union t('a, 'b) = { A : list((int, register(option('a)))), B : 'b }"), "type-error: does not fit"),
        (&widened("type r('c) = register('c) union t('a, 'b) = { A : r('a), B : 'b }"), "type-error: does not fit"),
        (
            &widened(
                "struct s('c) = { c : register('c) } union t('a, 'b) = { A : {'n, 'n > 0. (bits('n), s('a))}, B : 'b }",
            ),
            "type-error: does not fit",
        ),
    ]);
}

#[test]
fn a_function_keeps_the_type_that_its_body_was_checked_with() {
    with_prelude(&[
        ("val f : int -> int function f(x) = x val f : int -> nat let y : nat = f(-1)", "type-error: does not fit"),
        ("val f : int -> int val f : int -> int let y = f(-1)", "int"),
        ("function add_int(x : nat, y : nat) -> nat = x", "type-error: the `val` says"),
        ("enum e = {A} val num_of_e : e -> bit let y = num_of_e(A)", "bit"),
    ]);
    let repeated = on("sail", "check", "$include <arith.sail>\nval lt_int : (int, int) -> int", &[]).ok();
    assert!(repeated.starts_with("lt_int : ") && repeated.contains("-> bool"), "{repeated}");
}

#[test]
fn only_a_branch_that_always_leaves_teaches_the_rest() {
    let after = |statement: &str| format!("function f(x : int, b : bool) -> nat = {{ {statement}; x }}");
    with_prelude(&[
        (&after("if x < 0 then { let y = 1; print(\"no\"); { return y } }"), OK),
        (&after("if x < 0 then return 0 else print(\"yes\")"), OK),
        (&after("if x < 0 then { if b then return 0 }"), "type-error: fails for 'x = -1"),
        (&after("if x < 0 then while b do return 0"), "type-error: fails for 'x = -1"),
        (&after("if x < 0 & b then return 0"), "type-error: 'x = -1"),
        (&after("{ if x < 0 then return 0; () }"), "type-error: fails for 'x = -1"),
    ]);
}

#[test]
fn a_loop_that_may_run_backwards_does_not_keep_its_counter_in_bounds() {
    let by = |step: &str| {
        format!("function f(v : bits(8), k : {step}) -> unit = foreach (i from 0 to 7 by k) {{ let _ = v[i] }}")
    };
    with_prelude(&[(&by("nat"), OK), (&by("int"), "type-error: fails for 'i = -1")]);
}

#[test]
fn an_index_teaches_the_assigned_value_nothing() {
    let assigned = "val never : unit -> range(1, 0) register v : vector(2, nat) function f() -> unit = v[never()] = -1";
    with_prelude(&[(assigned, "type-error: needs -1 >= 0")]);
}

#[test]
fn lengths_are_natural_and_calls_prove_it() {
    let call =
        |ty: &str| format!("val g : forall 'n. int('n) -> {ty} function f(k : int) -> unit = {{ let _ = g(k); () }}");
    with_prelude(&[
        (&call("bits(8 * 'n)"), "type-error: breaks the constraint of `g`"),
        (&call("bits(if 'n > 4 then 4 else 'n * 2)"), "type-error: breaks the constraint of `g`"),
        (&call("vector('n, int)"), "type-error: breaks the constraint of `g`"),
        (&call("bits('n + 1)"), "type-error: is not a type here"),
        (&call("bits(-8 * 'n)"), "type-error: is not a type here"),
        ("val g : forall 'n. bits(8 * 'n) -> int('n) let x = g(0xABCD)", "int(2)"),
        ("val g : forall 'n. implicit('n + 1) -> unit", "type-error: must hold one type variable"),
        ("let x : {'k. string} = \"a\"", "type-error: says what `'k` should be"),
        ("type t = {'a. ({'b. int('b)}, int('a))}", "type-error: inside another"),
    ]);
}
