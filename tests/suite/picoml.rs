//! PicoML's types, values and errors.

use crate::assert_transcript;
use crate::support::{Transcript, on};

#[test]
fn answers_and_errors() {
    assert_transcript!(
        "picoml",
        [
            principal_types,
            generalisation,
            declared_types,
            type_errors_say_what_was_expected,
            syntax,
            values,
            what_only_ocaml_has_is_named_at_its_place,
            let_rec_takes_a_fun
        ]
    );
}

fn principal_types(programs: &mut Transcript) {
    programs.types(&[
        ("\"s\"", "string"),
        ("fun _ y -> y", "'a -> 'b -> 'b"),
        ("fun a b c -> a c (b c)", "('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c"),
        ("fun p -> (snd p, fst p)", "'a * 'b -> 'b * 'a"),
        ("((1, true), (2, 3, 4))", "(int * bool) * (int * int * int)"),
        ("fun y -> [(1, y)]", "'a -> (int * 'a) list"),
        ("[fun n -> ~n;]", "(int -> int) list"),
        ("fun a b -> a <> b", "'a -> 'a -> bool"),
        ("fun s -> print_string (s ^ s)", "string -> unit"),
        ("fun v -> match v with whole -> whole", "'a -> 'a"),
        ("fun v -> match v with true -> 1", "bool -> int"),
        ("type t = A", "none"),
    ]);
}

fn generalisation(programs: &mut Transcript) {
    programs.types(&[
        ("let i = (fun a -> a) (fun a -> a) in (i 1, i \"\")", "int * string"),
        ("fun p -> let a = fst p in let b = a in b", "'a * 'b -> 'a"),
        ("fun k -> let f a = k a in (f, f)", "('a -> 'b) -> ('a -> 'b) * ('a -> 'b)"),
        ("fun k -> let f a = (k, a) in (f 1, f true)", "'a -> ('a * int) * ('a * bool)"),
        ("fun v -> let rec r a = if a then v else r a in r", "'a -> bool -> 'a"),
        ("let rec f f = f + 1", "int -> int"),
        ("let rec f a = (f 1, f true)", "type-error"),
        ("match [] with e -> (1 :: e, true :: e)", "type-error"),
    ]);
}

fn declared_types(programs: &mut Transcript) {
    programs.types(&[
        ("type 'a box = | Box of 'a;; Box", "'a -> 'a box"),
        ("type 'a box = Box of 'a;; fun b -> match b with Box (l, r) -> l + r", "(int * int) box -> int"),
        ("type t = P of int * bool;; fun v -> match v with P whole -> whole", "t -> int * bool"),
        ("type t = P of int * int;; fun v -> match v with P (_, _) -> 0", "t -> int"),
        ("type ('a, 'b) f = F of ('a -> 'b) list;; F [fun a -> a > 0]", "(int, bool) f"),
        ("type 'a nest = N | C of ('a * 'a) nest;; C", "('a * 'a) nest -> 'a nest"),
        ("type t = A;; type t = B;; B", "t"),
        ("type t = A;; type t = B;; (A, B)", "t * t/2"),
        ("type int = I;; I + 1", "type-error"),
        ("type t = A | A", "type-error"),
        ("type ('a, 'a) t = A", "type-error"),
        ("type 'a t = A of 'b", "type-error"),
        ("type t = A of tree", "type-error"),
        ("type 'a t = A of t", "type-error"),
        ("type t = A of int;; fun v -> match v with A -> 0", "type-error"),
        ("type t = A;; fun v -> match v with A x -> 0", "type-error"),
        ("type t = A of int;; fun v -> match v with A (x, y) -> 0", "type-error"),
        ("fun v -> match v with x :: x -> 0", "type-error"),
        ("Just 1", "type-error"),
    ]);
}

fn type_errors_say_what_was_expected(programs: &mut Transcript) {
    programs.types(&[
        ("if \"y\" then 1 else 2", "type-error"),
        ("1 + true", "type-error"),
        ("[1; true]", "type-error"),
        ("fst (1, 2, 3)", "type-error"),
        ("(1, 2, 3) = (1, (2, 3))", "type-error"),
        ("3 4", "type-error"),
        ("fun a -> a a", "type-error"),
        ("match 1 with [] -> 0", "type-error"),
        ("match true with true -> 1 | false -> ()", "type-error"),
        ("let rec f a = if f a then 1 else 2", "type-error"),
    ]);
}

fn syntax(programs: &mut Transcript) {
    programs.types(&[
        ("(* a (* nested *) one *) 1 // and one more", "int"),
        ("fun f l -> f hd l", "('a -> 'b) -> 'a list -> 'b"),
        ("fun l -> hd l 1", "(int -> 'a) list -> 'a"),
        ("fun l -> hd tl l", "'a list -> 'a"),
        ("fun f -> f fun a -> a + 1", "((int -> int) -> 'a) -> 'a"),
        ("not if true then false else true", "bool"),
        ("fun\u{a0}a → a × 2 ≤ 3 − 1", "int -> bool"),
        ("type ’a t = A of ’a;; A “quoted”", "string t"),
        ("", "syntax-error"),
        ("1;;;;", "syntax-error"),
        ("-1", "syntax-error"),
        ("1, 2", "syntax-error"),
        ("let rec x = 1", "syntax-error"),
        ("fun _ -> _", "syntax-error"),
        ("fun a ⇒ a", "syntax-error"),
        ("if true then 1", "syntax-error"),
        ("hd", "syntax-error"),
        ("match [] with a :: b :: c -> 0", "syntax-error"),
        ("\"\\q\"", "syntax-error"),
        ("\"\\256\"", "syntax-error"),
        ("\"open", "syntax-error"),
        ("(* (* *) 1", "syntax-error"),
        ("1 — 2", "syntax-error"),
        ("2.5", "unsupported"),
        ("1 +. 2", "unsupported"),
        ("type t = A of float", "unsupported"),
        ("try 1 with 0 -> 2", "unsupported"),
        ("1 + raise 3", "unsupported"),
    ]);
}

fn values(programs: &mut Transcript) {
    programs.values(&[
        ("10 - 3 - 2 + 2 * 7 mod 4", "7"),
        ("(~7 / 2, ~7 mod 2, 7 mod ~2)", "(-3, -1, 1)"),
        ("let sq a = a * a in sq (sq 4294967296)", "340282366920938463463374607431768211456"),
        ("1 + 1 :: 3 :: [] = [2; 3] && 2 >= 2 || hd []", "true"),
        ("false && hd []", "false"),
        (r#""\065\t\"\\" ^ "\001é""#, r#""A\t\"\\\001é""#),
        ("let n = 1 in let f u = n in let n = 2 in f ()", "1"),
        ("let rec f f = f in f 4", "4"),
        ("type 'a o = N | S of 'a;; (S (S ~1), S [N], S (1, 2), S)", "(S (S (-1)), S [N], S (1, 2), <fun>)"),
        ("type t = A of int;; let make = A in make 1 = A 1", "true"),
        ("match [1] with _ -> 0 | a :: _ -> a", "0"),
        ("match true with true -> match false with true -> 1 | false -> 2", "2"),
        ("(1, fun a -> a) = (2, fun a -> a)", "false"),
        ("type t = A", "()"),
        ("tl []", "run-error"),
        ("1 mod 0", "run-error"),
        ("let f a = a in [f] = [f]", "run-error"),
        ("match [1] with [] -> 0", "run-error"),
        ("let rec f a = f a in f 0", "limit"),
    ]);
}

#[test]
fn evaluation_goes_from_left_to_right_and_keeps_the_output_of_a_stuck_program() {
    let ran = on("picoml", "run", r#"(print "a", (fun _ -> print "c") (print "b"), 1 / 0, print "d")"#, &["--json"]);
    assert_eq!((ran.status, ran.json()["output"].as_str()), (1, Some("abc")));
}

fn what_only_ocaml_has_is_named_at_its_place(programs: &mut Transcript) {
    programs.types(&[
        ("String.length \"\"", "syntax-error"),
        ("fun (a, b) -> a", "syntax-error"),
        ("let [a] = [1] in a", "syntax-error"),
        ("let f (n : int) = n", "syntax-error"),
        ("[] @ []", "syntax-error"),
        ("( * ) 2", "syntax-error"),
        ("let a = 1 let b = 2", "syntax-error"),
        ("match 1 with 0 -> 1 | n -> n", "syntax-error"),
        ("if true then ()", "syntax-error"),
        ("fun hd -> 1", "syntax-error"),
        ("'c'", "syntax-error"),
        ("begin 1 end", "type-error"),
        ("Some 1", "type-error"),
        ("1.5", "unsupported"),
        // Nor has OCaml this, so it is not suggested.
        ("(1 + )", "syntax-error"),
    ]);
}

#[test]
fn a_separator_that_ocaml_reads_otherwise_gets_a_warning() {
    for (program, ty, warnings) in [
        ("(fun x -> x, 1)", "('a -> 'a) * int", 1),
        ("(if true then 1 else 2, 3)", "int * int", 1),
        ("[let x = 1 in x; 2]", "int list", 1),
        ("[if true then 1 else let x = 2 in x; 3]", "int list", 1),
        ("((fun x -> x), fun y -> 1 + y)", "('a -> 'a) * (int -> int)", 0),
        ("[if true then 1 else 2; let x = 1 in x;]", "int list", 0),
    ] {
        let checked = on("picoml", "check", program, &["--json"]).json();
        assert_eq!(
            (&checked["type"], checked["warnings"].as_array().map_or(0, Vec::len)),
            (&ty.into(), warnings),
            "{program}"
        );
    }
    assert!(on("picoml", "check", "(fun x -> x, 1)", &[]).err.starts_with("warning: OCaml reads this otherwise"));
}

fn let_rec_takes_a_fun(programs: &mut Transcript) {
    programs.values(&[("let rec pow = fun b n -> if n = 0 then 1 else b * pow b (n - 1) in pow 2 5", "32")]);
}

#[test]
fn a_definition_makes_one_context_for_its_own_use_and_for_later_statements() {
    let export = on("picoml", "explain", "let same x = x;; same", &["--format", "json"]).json();
    let with_scheme = |entry: &&serde_json::Value| entry["meaning"].as_str().unwrap().contains('∀');
    assert_eq!(export["legend"].as_array().unwrap().iter().filter(with_scheme).count(), 1, "{}", export["legend"]);
}
