//! Programs that would go wrong if they were accepted, each beside a near one that is sound.

use super::{OK, PRELUDE};
use crate::assert_transcript;
use crate::support::{Transcript, on};

#[test]
fn answers_and_errors() {
    assert_transcript!(
        "sail",
        [
            undefined_proves_nothing,
            what_a_register_holds_cannot_be_widened,
            a_function_keeps_the_type_that_its_body_was_checked_with,
            only_a_branch_that_always_leaves_teaches_the_rest,
            a_loop_that_may_run_backwards_does_not_keep_its_counter_in_bounds,
            an_index_teaches_the_assigned_value_nothing,
            lengths_are_natural_and_calls_prove_it
        ]
    );
}

fn undefined_proves_nothing(programs: &mut Transcript) {
    let of = |ty: &str| {
        format!(
            "enum e = {{A}} union u = {{ C : unit }} struct s = {{ r : range(3, 2) }} struct box('a) = {{ it : 'a }}
             $[undefined_gen skip] struct t = {{ c : u }} $[undefined_gen forbid] enum never = {{N}}
             val f : forall 'n ('a : Type). int('n) -> unit function f(_) = {{ let _ : {ty} = undefined; () }}"
        )
    };
    for ty in ["bool", "nat", "string", "e", "t", "range('n, 'n + 1)", "(bit, vector(2, bits(4)))"] {
        programs.types_after(PRELUDE, &[(&of(ty), OK)]);
    }
    for ty in
        ["{'m, 'm == 'n & 'n > 0. int('m)}", "int(3)", "{1, 2}", "unit", "'a", "u", "box(int)", "list(int)", "never"]
    {
        programs.types_after(PRELUDE, &[(&of(ty), "type-error")]);
    }
    programs.types_after(
        PRELUDE,
        &[
            (&of("range(0, 'n)"), "type-error"),
            (&of("vector('n - 1, int)"), "type-error"),
            (&of("(int, vector(2, s))"), "type-error"),
            ("register r : {8, 16}", "type-error"),
            ("register r : range(1, 0)", "type-error"),
            ("register r : option({8, 16})", OK),
        ],
    );
}

fn what_a_register_holds_cannot_be_widened(programs: &mut Transcript) {
    let widened = |declarations: &str| format!("{declarations} function f(x : t(nat, nat)) -> t(int, nat) = x");
    programs.types_after(PRELUDE, &[
        (&widened("struct t('a, 'b) = { a : 'a, b : register('b) }"), OK),
        (&widened("struct t('a, 'b) = { a : register('a), b : 'b }"), "type-error"),
        (&widened("union t('a, 'b) = { A : list((int, register(option('a)))), B : 'b }"), "type-error"),
        (&widened("type r('c) = register('c) union t('a, 'b) = { A : r('a), B : 'b }"), "type-error"),
        (
            &widened(
                "struct s('c) = { c : register('c) } union t('a, 'b) = { A : {'n, 'n > 0. (bits('n), s('a))}, B : 'b }",
            ),
            "type-error",
        ),
    ]);
}

fn a_function_keeps_the_type_that_its_body_was_checked_with(programs: &mut Transcript) {
    programs.types_after(
        PRELUDE,
        &[
            ("val f : int -> int function f(x) = x val f : int -> nat let y : nat = f(-1)", "type-error"),
            ("val f : int -> int val f : int -> int let y = f(-1)", "int"),
            ("function add_int(x : nat, y : nat) -> nat = x", "type-error"),
            ("enum e = {A} val num_of_e : e -> bit let y = num_of_e(A)", "bit"),
        ],
    );
    let repeated = on("sail", "check", "$include <arith.sail>\nval lt_int : (int, int) -> int", &[]).ok();
    assert!(repeated.starts_with("lt_int : ") && repeated.contains("-> bool"), "{repeated}");
}

fn only_a_branch_that_always_leaves_teaches_the_rest(programs: &mut Transcript) {
    let after = |statement: &str| format!("function f(x : int, b : bool) -> nat = {{ {statement}; x }}");
    programs.types_after(
        PRELUDE,
        &[
            (&after("if x < 0 then { let y = 1; print(\"no\"); { return y } }"), OK),
            (&after("if x < 0 then return 0 else print(\"yes\")"), OK),
            (&after("if x < 0 then { if b then return 0 }"), "type-error"),
            (&after("if x < 0 then while b do return 0"), "type-error"),
            (&after("if x < 0 & b then return 0"), "type-error"),
            (&after("{ if x < 0 then return 0; () }"), "type-error"),
        ],
    );
}

fn a_loop_that_may_run_backwards_does_not_keep_its_counter_in_bounds(programs: &mut Transcript) {
    let by = |step: &str| {
        format!("function f(v : bits(8), k : {step}) -> unit = foreach (i from 0 to 7 by k) {{ let _ = v[i] }}")
    };
    programs.types_after(PRELUDE, &[(&by("nat"), OK), (&by("int"), "type-error")]);
}

fn an_index_teaches_the_assigned_value_nothing(programs: &mut Transcript) {
    let assigned = "val never : unit -> range(1, 0) register v : vector(2, nat) function f() -> unit = v[never()] = -1";
    programs.types_after(PRELUDE, &[(assigned, "type-error")]);
}

fn lengths_are_natural_and_calls_prove_it(programs: &mut Transcript) {
    let call =
        |ty: &str| format!("val g : forall 'n. int('n) -> {ty} function f(k : int) -> unit = {{ let _ = g(k); () }}");
    programs.types_after(
        PRELUDE,
        &[
            (&call("bits(8 * 'n)"), "type-error"),
            (&call("bits(if 'n > 4 then 4 else 'n * 2)"), "type-error"),
            (&call("vector('n, int)"), "type-error"),
            (&call("bits('n + 1)"), "type-error"),
            (&call("bits(-8 * 'n)"), "type-error"),
            ("val g : forall 'n. bits(8 * 'n) -> int('n) let x = g(0xABCD)", "int(2)"),
            ("val g : forall 'n. implicit('n + 1) -> unit", "type-error"),
            ("let x : {'k. string} = \"a\"", "type-error"),
            ("type t = {'a. ({'b. int('b)}, int('a))}", "type-error"),
        ],
    );
}
