//! OCaml: programs and their types. `tests/judges/ocaml` puts the same tables to OCaml itself.

use crate::assert_transcript;
use crate::support::ocaml::tables::{CHECKED, LEFT_OUT};
use crate::support::{Transcript, on};

#[test]
fn answers_and_errors() {
    assert_transcript!(
        "ocaml",
        [
            programs_have_the_verdicts_and_types_that_ocaml_gives,
            what_is_left_out_is_refused_by_name,
            syntax_errors_say_what_was_probably_meant
        ]
    );
}

fn programs_have_the_verdicts_and_types_that_ocaml_gives(programs: &mut Transcript) {
    CHECKED.iter().for_each(|table| programs.types(table));
}

fn what_is_left_out_is_refused_by_name(programs: &mut Transcript) {
    LEFT_OUT.iter().for_each(|program| programs.types(&[(program, "unsupported")]));
}

#[test]
fn aliases_are_written_out_and_weak_unknowns_keep_their_numbers() {
    let program = "type point = int * int\nlet origin : point = (0, 0)\nlet a = ref []\nlet b = ref None\nlet c = a;;\n\
                   a := [1];;\nlet d = (a, b)";
    let expected = "origin : int * int\na : '_weak1 list ref\nb : '_weak2 option ref\nc : '_weak1 list ref\n\
                    d : int list ref * '_weak2 option ref\n";
    assert_eq!(on("ocaml", "check", program, &[]).ok(), expected);
}

#[test]
fn a_match_is_one_rule_application_and_a_list_is_shown_as_written() {
    let export = on("ocaml", "explain", "match 1 with 0 -> [1; 2] | 1 -> [] | _ -> []", &["--format", "json"]).json();
    let of_rule =
        |rule: &str| export["nodes"].as_array().unwrap().iter().filter(|node| node["rule"] == rule).collect::<Vec<_>>();
    assert_eq!((of_rule("T-Match").len(), of_rule("A-Arm").len()), (1, 3));
    assert!(of_rule("T-List")[0]["conclusion"].as_str().unwrap().contains("⊢ [1; 2] :"));
}

fn syntax_errors_say_what_was_probably_meant(programs: &mut Transcript) {
    programs.types(&[
        ("List.map fun x -> x", "syntax-error"),
        ("Some succ 1", "syntax-error"),
        ("type t = Pair of int * int let f = function Pair a b -> a", "syntax-error"),
        ("if true then print_int 1; print_int 2 else ()", "syntax-error"),
        ("let a = 1\nlet b = 2 in b", "syntax-error"),
        ("let f x = print_int x;\nlet g = 1", "syntax-error"),
        ("let new = 1", "syntax-error"),
        ("let r = ref 0 in r <- 1", "syntax-error"),
        ("λx. x", "syntax-error"),
        ("List.lenght", "type-error"),
        ("fold_left", "type-error"),
    ]);
}

#[test]
fn a_file_of_comments_is_a_program() {
    assert_eq!(on("ocaml", "check", "(* Your answer goes here. *)", &[]).ok(), "");
}

#[test]
fn it_has_no_evaluation() {
    on("ocaml", "run", "1", &[]).assert_fails(2, "no evaluation");
}

#[test]
fn deep_and_long_programs_end_with_an_answer() {
    let deep = |open: &str, close: &str, times: usize| open.repeat(times) + "1" + &close.repeat(times);
    for program in
        [deep("(", ")", 15_000), deep("ignore 1; ", "", 15_000), deep("- ", "", 15_000), deep("1 + ", "", 15_000)]
    {
        assert_eq!(on("ocaml", "check", &program, &[]).ok(), "- : int\n", "{}", &program[..20]);
    }
    for program in [
        deep("[", "]", 30_000),
        deep("Some (", ")", 30_000),
        deep("fun x -> ", "", 30_000),
        format!("fun {} -> 1", deep("(", ")", 30_000)),
    ] {
        on("ocaml", "check", &program, &[]).assert_fails(3, "20,000 levels");
    }
    let doubling: String = (0..40).map(|n| format!("type t{} = t{n} * t{n}\n", n + 1)).collect();
    on("ocaml", "check", &format!("type t0 = int\n{doubling}"), &[]).assert_fails(3, "1,000,000 nodes");
}
