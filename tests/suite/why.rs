//! Chains for typical mistakes, and for the types of well-typed programs.

use serde_json::Value;

use crate::support::on;

/// Each program above what `check` says about it.
fn mistakes(language: &str, programs: &[&str]) -> String {
    let reports = programs.iter().map(|program| format!("{program}\n\n{}", on(language, "check", program, &[]).err));
    reports.collect::<Vec<_>>().join("\n────────\n")
}

#[test]
fn picoml_mistakes() {
    insta::assert_snapshot!(mistakes(
        "picoml",
        &[
            "let bit b = if b then 1 else 0;;\nlet unrelated = \"s\" ^ \"t\";;\nfun v -> bit v + v",
            "fun items -> (hd items + 1, not (hd items))",
            "let equal a b = a = b in equal 1 \"one\"",
            "fun show -> (show 1, show true)",
            "let rec total l = match l with [] -> 0 | n :: rest -> n + total n",
            "let rec add n = fun m -> add n",
            "let double n = 2 * n in double 1 2",
            "let length = 3 in lenght + 1",
        ]
    ));
}

#[test]
fn ocaml_mistakes() {
    insta::assert_snapshot!(mistakes(
        "ocaml",
        &[
            "let total l =\n  let add sum n = sum + n in\n  let start = [] in\n  List.fold_left add start l",
            "let rec last = function\n  | [x] -> x\n  | _ :: rest -> [last rest]",
            "let sign n =\n  if n < 0 then -1\n  else if n > 0 then 1",
            "let log = ref []\nlet () = log := [1]\nlet () = log := [\"two\"]",
            "let name (id : int) : string = id + 1",
            "let size l = match l with [] -> 0 | (a, b) -> 2",
        ]
    ));
}

fn first_error(language: &str, program: &str) -> Value {
    on(language, "check", program, &["--json"]).json()["diagnostics"][0].clone()
}

/// The text at a place of a program that has one line.
fn text<'p>(program: &'p str, place: &Value) -> &'p str {
    let [start, end] = ["column", "end_column"].map(|key| place[key].as_u64().unwrap() as usize - 1);
    &program[start..end]
}

fn links(error: &Value) -> impl Iterator<Item = &Value> {
    error["chain"].as_array().unwrap().iter()
}

#[test]
fn the_suspect_follows_the_principles() {
    for (language, program, suspect, words) in [
        // One change mends what would otherwise take three.
        ("ocaml", "fun n -> (n ^ \"!\", n + 1, n * 2, n - 3)", "n", "`n` has type `int`, but `string` would do"),
        ("ocaml", "[\"one\"; 2; 3]", "\"one\"", "has type `string`, but `int` would do"),
        // An earlier definition is trusted.
        ("ocaml", "let one = 1;; not one", "one", "`one` has type `int`, but `bool` would do"),
        // Where the value is made, and not where it is handed on or where the checker stopped.
        ("ocaml", "let start = \"\" in let from = (start, 2) in fst from + 1", "\"\"", "but `int` would do"),
        // A function is trusted, so it is the call that is wrong.
        ("ocaml", "List.length [1] [2]", "List.length [1] [2]", "In `List.length [1] [2]`, `List.length"),
        // A constant has less behind its type than a call.
        ("picoml", "fun l -> if true then [] else 1 + hd l", "[]", "`[]` has type `'a list`, but `int` would do"),
        ("v", "fn r => (r && true, r + 1, r * 2)", "r", "`r` has type `Int`, but `Bool` would do"),
        ("simplescala", "n => if (n) n + 1 else n * 2", "n", "`n` has type `Int`, but `Boolean` would do"),
    ] {
        let found = first_error(language, program)["suspect"].clone();
        assert_eq!(text(program, &found), suspect, "{program}");
        assert!(found["message"].as_str().unwrap().contains(words), "{program}: {found}");
    }
    assert_eq!(first_error("ocaml", "fun n -> (n ^ \"!\", n + 1, n * 2)")["suspect"]["column"], 11);
    assert_eq!(first_error("ocaml", "nothing")["suspect"], Value::Null);
}

#[test]
fn classic_slips_get_a_hint() {
    for (language, program, hint) in [
        ("ocaml", "let sum n = if n = 0 then 0 else n + sum (n - 1)", "needs `let rec`"),
        ("picoml", "let f = 1 in let g x = g x in f", "needs `let rec`"),
        ("ocaml", "let up = 1 let up n = if n > 9 then n else up (n + 1)", "needs `let rec`"),
        ("ocaml", "succ 1 2", "too many arguments: `succ` takes 1, but is given 2"),
        ("picoml", "let add a b = a + b in add 1 * 2", "too few arguments: `add` takes 2, but is given 1"),
        ("v", "let add = fn a => fn b => a + b in 2 * add 1", "too few arguments: `add` takes 2, but is given 1"),
        ("ocaml", "fun n -> if n > 0 then n", "needs an `else`"),
        ("ocaml", "1.5 + 2.5", "floats are added with `+.`"),
        ("ocaml", "fun x -> x *. 2", "did you mean `2.0`?"),
        ("ocaml", "[1] :: [2]", "two lists are joined with `@`"),
        ("ocaml", "1 @ [2]", "put before a list with `::`"),
        ("ocaml", "List.map succ [1, 2, 3]", "did you mean `[1; 2; 3]`?"),
        ("ocaml", "List.length List.rev [1]", "did you mean `List.length (List.rev [1])`?"),
        ("picoml", "let inc n = n + 1 in inc inc 1", "did you mean `inc (inc 1)`?"),
        ("ocaml", "fun n -> print_int n + 1", "did you mean `print_int (n + 1)`?"),
        ("ocaml", "abs -1", "did you mean `abs (-1)`?"),
        ("ocaml", "String.make (1 + 2, 'c')", "did you mean `String.make (1 + 2) 'c'`?"),
        ("ocaml", "let add (a, b) = a + b in add 1 2", "did you mean `add (1, 2)`?"),
        ("v", "if true then 1 else 2", "`match c with true -> a | false -> b`"),
        ("v", "False", "`true` and `false`"),
    ] {
        let notes = first_error(language, program)["notes"].to_string();
        assert!(notes.contains(hint), "{program}: {notes}");
    }
    // An edit that does not help is not suggested.
    for program in ["true + 1", "let f x = 1 in f (g 2)", "List.fold_left ( + ) succ [1]"] {
        let notes = first_error("ocaml", program)["notes"].to_string();
        assert!(!["did you mean", "`+.`", "let rec"].iter().any(|hint| notes.contains(hint)), "{program}: {notes}");
    }
}

#[test]
fn a_link_stands_at_its_own_expression_among_equal_ones() {
    for language in ["picoml", "ocaml"] {
        let error = first_error(language, "if true then true else 1");
        assert_eq!(links(&error).map(|link| link["column"].as_u64().unwrap()).min(), Some(14), "{error}");
        let error = first_error(language, "fun l -> match l with [] -> [] | h :: t -> 1");
        assert_eq!(links(&error).map(|link| link["column"].as_u64().unwrap()).min(), Some(29), "{error}");
        let why = on(language, "why", "fun x -> if true then true else x", &["--at", "1:33", "--json"]).json();
        assert_eq!(why["chain"][0]["column"], 23);
    }
}

#[test]
fn a_cycle_is_followed_into_the_definitions_that_it_uses() {
    for (language, program, inside) in [
        (
            "picoml",
            "let both g = (g 1, g (g 1));; let same a b = a = b;; let box n = [n];; fun x -> same x (box x)",
            ["a = b", "[n]"],
        ),
        ("ocaml", "let same a b = [a; b] let box n = Some n let f x = same x (box x)", ["[a; b]", "Some n"]),
        (
            "v",
            "let same = fn a => fn b => match 1 with 0 -> a | _ -> b in let box = fn n => (n, 1) in fn x => same x (box x)",
            ["-> a | _ -> b", "(n, 1)"],
        ),
    ] {
        let error = first_error(language, program);
        for part in inside {
            let start = program.find(part).unwrap() as u64 + 1;
            let is_inside =
                |link: &Value| (start..start + part.len() as u64).contains(&link["column"].as_u64().unwrap());
            assert!(links(&error).any(is_inside), "{part}: {error:#}");
        }
    }
}

#[test]
fn headline_and_chain_tell_of_one_failure_in_the_same_names() {
    // Equating the two sides would also close a cycle, but the solver meets the clash first.
    let error = first_error("picoml", "fun x -> if true then (1, x) else (true, [x])");
    assert!(!error.to_string().contains("itself"), "{error}");
    let error = first_error("picoml", "fun x -> if true then (x, 1) else ([x], true)");
    assert!(error["notes"][0].as_str().unwrap().starts_with("`'a` would have to equal `'a list`"), "{error}");
    assert!(
        links(&error).last().unwrap()["message"].as_str().unwrap().ends_with("`'a` would be `'a list`."),
        "{error}"
    );
    assert!(!error.to_string().contains('α'));
}

#[test]
fn a_chain_quotes_the_program_and_says_what_follows() {
    let chain = |program| first_error("picoml", program)["chain"].to_string();
    assert!(chain("fun id -> (id 1, id true)").contains("`id` is a parameter, and a parameter has one type"));
    assert!(chain("not [1; 2]").contains("`[1; 2]` is the operand"));
    assert!(!chain("[1; 2; true]").contains(":: []"));
}

#[test]
fn a_name_that_is_not_in_the_program_is_explained() {
    let hidden = "fun f [t] (x : t) -> t = { fun g [t] (y : t) -> t = x; x }; 0";
    on("flang", "check", hidden, &[]).assert_fails(1, "the inner one is shown as `t1`");
    on("picoml", "check", "type day = Mon;; let d = Mon;; type day = Sun;; [d; Sun]", &[])
        .assert_fails(1, "`day/2` is number 2 of those called `day`");
}

#[test]
fn problems_and_contexts_are_read_as_courses_print_them() {
    for (language, problem, solution) in [
        ("picoml", "{'a = int, 'b = 'a list}", "'b ↦ int list"),
        ("picoml", "'a = int\nbool = 'b\n", "'b ↦ bool"),
        ("picoml", "'a = int\n  list; 'b = 'a", "'b ↦ int list"),
        ("picoml", "{('x = pair(N, 'y)), ('y = N)}", "'x ↦ pair(N, N)"),
        ("picoml", "{('a = int)\u{a0}, ('b ≡ 'a)\u{a0}}", "'b ↦ int"),
        ("simplescala", "{(._1, Int), (._2, ._1)}", "._2"),
        ("picoml", "S = {(α, f(β)); (β, c)}", "α ↦ f(c)"),
        ("picoml", "Unify{α ≐ β → Nat, β ≐ Bool}", "α ↦ Bool → Nat"),
        ("picoml", "1. 'a =? List 'b\n2. List[Int] =? 'a", "'b ↦ Int"),
        ("ocaml", "['a * int = bool * 'b; 'c = ('a, 'b) map]", "'c ↦ (bool, int) map"),
        ("v", "{X = {a: Int, b: Y},\n Y = Bool}", "X ↦ {a: Int, b: Bool}"),
    ] {
        let solved = on(language, "explain", problem, &["--unify"]).ok();
        assert!(solved.contains(solution), "{problem}\n{solved}");
    }
    on("picoml", "explain", "x -> y = int -> x", &["--unify"]).assert_fails(1, "write `'x`");
    for (language, context, program, ty) in [
        ("picoml", "Γ = {n : int, f : ∀'a, 'b. 'a -> ('a * 'b) list}", "f n", "(int * 'a) list"),
        ("ocaml", "[n ↦ float; s ↦ char option]", "n, s", "float * char option"),
        ("picoml", "{}", "1", "int"),
        ("v", "{n : Int, r : {a: Int, b: Bool}}", "(n, get #b r)", "(Int, Bool)"),
        ("simplescala", "n : Int\nsame[A] : A => A", "same(n)", "Int"),
        ("flang", "{n : Integer, b : Bool}", "b", "Bool"),
    ] {
        assert_eq!(on(language, "check", program, &["--assume", context, "--json"]).json()["type"], ty, "{context}");
    }
}

#[test]
fn simplescala_mistakes() {
    insta::assert_snapshot!(mistakes(
        "simplescala",
        &[
            "n => if (n) n + 1 else 0",
            "{ val keep = x => x\n  (keep(5), keep(true)) }",
            "def size[](s: String): Int = 0\n{ val n = 1 size(n) }",
        ]
    ));
}

#[test]
fn v_mistakes() {
    insta::assert_snapshot!(mistakes(
        "v",
        &[
            "let area = fn r => get #w r * get #h r in area {w: 2, height: 3}",
            "fn r => (get #n r + 1, get #n r && true)",
            "fn node => #next node node",
        ]
    ));
}

#[test]
fn flang_mistakes() {
    insta::assert_snapshot!(mistakes("flang", &["fun half (n : Integer) -> Bool =\n  n / 2;\nhalf Tru"]));
}

#[test]
fn the_chain_is_in_the_json_and_a_long_one_is_shortened() {
    let links: String = (0..40).map(|n| format!("if true then v{n} else v{}, ", n + 1)).collect();
    let program = format!("fun {} -> (v0 + 1, {links}not v40)", (0..=40).map(|n| format!("v{n} ")).collect::<String>());
    let checked = on("picoml", "check", &program, &["--json"]).json();
    let chain = checked["diagnostics"][0]["chain"].as_array().unwrap();
    assert_eq!((chain.len(), &chain[0]["rule"], &chain[0]["line"]), (13, &"T-Binop".into(), &1.into()));
    assert_eq!(chain[6]["message"], "… and so on, for 30 more links …");
}

#[test]
fn why_an_expression_has_its_type() {
    let cases = [
        ("picoml", "let bit b = if b then 1 else 0 in fun v -> fun w -> bit v + w", "1:57"),
        ("picoml", "fun f -> fun x -> f (f x)", "1:19"),
        ("picoml", "fun x -> x", "1:10"),
        ("simplescala", "a => b => if (a) b else 'text'", "1:18"),
        ("v", "fn r => get #a r + 1", "1:16"),
        ("flang", "ignore [Bool] True", "1:8"),
    ];
    insta::assert_snapshot!(
        cases.map(|(language, program, at)| on(language, "why", program, &["--at", at]).ok()).join("\n────────\n")
    );
    assert_eq!(on("picoml", "why", "fun n -> n + 1", &["--at", "1:10", "--json"]).json()["type"], "int");
    on("picoml", "why", "1 + true", &["--at", "1:1"]).assert_fails(1, "why:");
    on("picoml", "why", "type t = A", &["--at", "1:1"]).assert_fails(2, "no expression at 1:1");
}
