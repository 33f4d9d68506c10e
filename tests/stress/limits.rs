//! Just below a limit a program works; above it, the exit status is 3 and the limit is named.

use crate::support::{on, root, whytype_in};

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

fn deep_programs(depth: usize) -> Vec<String> {
    vec![
        nested("(", "1", ")", depth),
        nested("", "1", " + 1", depth),
        nested("1 :: ", "[]", "", depth),
        nested("[", "", "]", depth),
        nested("not ", "true", "", depth),
        nested("fun a -> ", "a", "", depth),
        nested("let a = 1 in ", "a", "", depth),
        nested("let a = ", "1", " in a", depth),
        nested("match 1 with a -> ", "a", "", depth),
        format!("[{}]", "1;".repeat(depth)),
        format!("type t = A of {}", nested("int -> ", "int", "", depth)),
    ]
}

#[test]
fn nesting() {
    for program in deep_programs(19_990) {
        assert_eq!(on("picoml", "run", &program, &["--json"]).json()["verdict"], "ok", "{}", &program[..30]);
    }
    for program in deep_programs(20_010) {
        on("picoml", "check", &program, &[]).assert_fails(3, "20,000 levels");
    }
}

#[test]
fn nesting_in_the_other_languages() {
    let shapes = [
        ("simplescala", "", "(", "1", ")", ""),
        ("simplescala", "", "", "1", " + 1", ""),
        ("simplescala", "", "a => ", "a", "", ""),
        ("simplescala", "", "{ val a = ", "1", " a }", ""),
        ("simplescala", "def f[](a: ", "Int => ", "Int", "", "): Int = 1 1"),
        ("v", "", "(", "1", ")", ""),
        ("v", "", "", "1", " + 1", ""),
        ("v", "", "let a = 1 in ", "a", "", ""),
        ("v", "", "{a: ", "1", "}", ""),
        ("v", "fn ", "(_, ", "a", ")", " => a"),
        ("flang", "", "(", "1", ")", ""),
        ("flang", "", "1 :: ", "Nil [Integer]", "", ""),
        ("flang", "", "{ let a = 1; ", "a", " }", ""),
        ("flang", "type T = ", "[a] ", "a", "", "; 1"),
        ("flang", "type T = ", "List[", "Bool", "]", "; 1"),
        ("sail", "", "(", "1", ")", ""),
        ("sail", "", "1 + ", "1", "", ""),
        ("sail", "let x : int = ", "if true then 1 else ", "1", "", ""),
        ("sail", "", "let y = 1 in ", "y", "", ""),
        ("sail", "", "{", "1", "}", ""),
        ("sail", "", "Some(", "1", ")", ""),
        ("sail", "{ var n : range(0, 3) = 0; ", "n + ", "n", "", " }"),
        ("sail", "match 1 { ", "~(", "1", ")", " => 1 }"),
        ("sail", "type t = ", "list(", "int", ")", ""),
        ("sail", "val f : forall 'n, 0 < ", "'n + ", "1", "", ". int('n) -> unit"),
    ];
    for (language, before, open, inner, close, after) in shapes {
        let checked =
            |depth| on(language, "check", &format!("{before}{}{after}", nested(open, inner, close, depth)), &[]);
        assert_eq!(checked(19_990).status, 0, "{language}: {open}{inner}{close}");
        checked(20_010).assert_fails(3, "20,000 levels");
    }
}

#[test]
fn a_deep_derivation_is_shown_in_every_format() {
    let program = nested("not ", "true", "", 19_990);
    for format in ["text", "html", "json", "dot"] {
        assert!(on("picoml", "explain", &program, &["--format", format]).ok().matches("T-Monop").count() >= 19_990);
    }
    assert!(on("picoml", "latex", &program, &[]).ok().matches("T-Monop").count() >= 19_990);
}

#[test]
fn types_that_double() {
    let doubling = |times: usize| format!("let a = 1 in {}0", "let a = (a, a) in ".repeat(times));
    assert_eq!(on("picoml", "check", &doubling(18), &[]).ok(), "- : int\n");
    on("picoml", "check", &doubling(19), &[]).assert_fails(3, "1,000,000 nodes");
    let squaring = format!("let f a = (a, a) in {}0", "let f a = f (f a) in ".repeat(30));
    on("picoml", "explain", &squaring, &[]).assert_fails(3, "1,000,000 nodes");
}

#[test]
fn types_and_aliases_that_double_in_the_other_languages() {
    for (language, before, doubling, after) in [
        ("simplescala", "{ val a = 1 ", "val a = (a, a) ", "0 }"),
        ("v", "let a = 1 in ", "let a = {left: a, right: a} in ", "0"),
        ("v", "let f = fn a => (a, a) in ", "let f = fn a => f (f a) in ", "0"),
        ("flang", "let a = 1;", "let a = (a, a);", "0"),
        ("flang", "type T = Bool;", "type T = T * T;", "0"),
        ("flang", "type T [a] = a * a;", "type T [a] = T[T[a]];", "0"),
        ("sail", "{ let x = 1; ", "let x = (x, x); ", "0 }"),
        ("sail", "{ let x = 3; ", "let x = x * x; ", "0 }"),
    ] {
        let checked = |times| on(language, "check", &format!("{before}{}{after}", doubling.repeat(times)), &[]);
        checked(3).ok();
        checked(40).assert_fails(3, "1,000,000 nodes");
    }
}

#[test]
fn sail_aliases_that_double() {
    let checked = |first: &str, times: usize| {
        let doubling = |n: usize| format!("type t{}('a) = t{n}(t{n}('a)) ", n + 1);
        on("sail", "check", &format!("type t0('a) = {first} {}", (0..times).map(doubling).collect::<String>()), &[])
    };
    for (first, limit) in [("('a, 'a)", "1,000,000 nodes"), ("'a * 'a", "1,000,000 nodes"), ("list('a)", "20,000")] {
        checked(first, 4).ok();
        checked(first, 40).assert_fails(3, limit);
    }
}

#[test]
fn a_long_sail_block_is_not_a_deep_one() {
    let program = format!("function f() -> unit = {{ var x : int = 0; {} }}", "x = 1; let y = x; ".repeat(15_000));
    assert_eq!(on("sail", "check", &program, &[]).ok(), "f : unit -> unit\n");
}

/// Asking again at each level, or for each function, would pass the limit on work.
#[test]
fn sail_does_not_repeat_its_work() {
    let pieces = format!("match 0b{} {{ {} => () }}", "1".repeat(15_001), nested("(0b1 @ ", "0b1", ")", 15_000));
    assert_eq!(on("sail", "check", &pieces, &[]).ok(), "- : unit\n");
    let each = |n: usize| format!("let x{n} : nat = 1 function f{n}() -> unit = _not_prove(constraint(false)) ");
    on("sail", "check", &(0..3000).map(each).collect::<String>(), &[]).ok();
}

#[test]
fn sail_proofs_and_searches_that_are_too_long() {
    let listed =
        |count: usize, item: fn(usize) -> String, between: &str| Vec::from_iter((0..count).map(item)).join(between);
    let parity = |count: usize| {
        let (variables, sum) = (listed(count, |n| format!("'a{n}"), " "), listed(count, |n| format!("'a{n}"), " + "));
        let even = listed(count, |n| format!("'a{n} in {{0, 2}}"), " & ");
        format!("function f forall {variables}, {even}. () -> unit = _prove(constraint({sum} != {}))", count + 1)
    };
    on("sail", "check", &parity(6), &[]).ok();
    on("sail", "check", &parity(40), &[]).assert_fails(3, "2,000,000 steps");
    let tower = |height: usize| format!("({}) : nat", nested("2 ^ ", "2", "", height));
    on("sail", "check", &tower(7), &[]).ok();
    on("sail", "check", &tower(19_990), &[]).assert_fails(3, "undecided");
    let choice = |level: usize| format!("type t{} = {{'n, 'n in {{1, 2, 3}}. t{level}}} ", level + 1);
    let choices =
        |count| format!("type t0 = int(5) {} let x : t{count} = 4", (0..count).map(choice).collect::<String>());
    on("sail", "check", &choices(3), &[]).assert_fails(1, "does not fit");
    on("sail", "check", &choices(30), &[]).assert_fails(3, "200,000,000 operations");
}

#[test]
fn huge_types_that_are_only_compared_take_no_time() {
    let huge = nested("d (", "1", ")", 200);
    assert_eq!(on("picoml", "check", &format!("let d a = (a, a) in {huge} = {huge}"), &[]).ok(), "- : bool\n");
}

#[test]
fn evaluation_without_end() {
    on("picoml", "run", "let rec f a = 1 + f a in f 0", &[]).assert_fails(3, "1,000,000 rule applications");
    on("picoml", "explain", "let rec f a = f a in f 0", &["--eval"]).assert_fails(3, "1,000,000 rule applications");
    let twice = "let t = fn f => fn a => f (f a) in t t t t";
    on("v", "run", &format!("{twice} t (fn n => n + 1) 0"), &[]).assert_fails(3, "1,000,000 rule applications");
    on("v", "run", &format!("{twice} (fn n => n * n) 2"), &[]).assert_fails(3, "size of this value");
    on("picoml", "run", "let rec f s = f (s ^ s) in f \"a\"", &[]).assert_fails(3, "size of this value");
    on("picoml", "run", "let rec f n = f (n * n) in f 2", &[]).assert_fails(3, "size of this value");
    on("picoml", "run", "type t = L | N of t * t;; let rec f a = f (N (a, a)) in f L", &[])
        .assert_fails(3, "size of this value");
}

#[test]
fn names_that_a_checker_would_copy_at_each_level() {
    let name = |length: usize| "a".repeat(length);
    let deep = |length| on("sail", "check", &nested("Some(", &name(length), ")", 19_990), &[]);
    deep(1_000).assert_fails(1, "is not defined");
    deep(1_001).assert_fails(3, "1,000 bytes");
    on("flang", "check", &format!("let {} = 1; 0", name(1_000)), &[]).ok();
    on("flang", "check", &format!("let {} = 1; 0", name(1_001)), &[]).assert_fails(3, "1,000 bytes");
}

#[test]
fn types_that_are_short_to_make_and_long_to_write() {
    let repeated = |times| format!("let a = 1;; {}{}", "let a = (a, a);;".repeat(15), "let b = a;;".repeat(times));
    assert_eq!(on("picoml", "check", &repeated(2), &[]).ok().lines().count(), 18);
    on("picoml", "check", &repeated(200), &[]).assert_fails(3, "types together");
    let long =
        |letters| format!("type {} = A;; let a = A in {}0", "t".repeat(letters), "let a = (a, a) in ".repeat(12));
    on("picoml", "check", &long(100), &[]).ok();
    on("picoml", "check", &long(100_000), &[]).assert_fails(3, "1,000,000 nodes");
}

#[test]
fn explanations_that_are_too_large() {
    let many = "1;;".repeat(170_000);
    for format in ["text", "html", "json", "dot"] {
        on("picoml", "explain", &many, &["--format", format]).assert_fails(3, "1,500,000 steps");
    }
    assert!(on("picoml", "explain", &many, &["--at", "1:1"]).ok().contains("T-Const"));

    // Each context is written out under `--full`, and is part of each proof's script in the JSON.
    let wide = format!("fun {} -> 0", (0..3000).map(|n| format!("a{n} ")).collect::<String>());
    on("picoml", "explain", &wide, &[]).ok();
    on("picoml", "latex", &wide, &["--full"]).assert_fails(3, "16 under `--full`");
    let facts = format!("function f(x : range(0, 1)) -> unit = {{ {} }}", "let x : range(0, 9) = x; ".repeat(5000));
    on("sail", "explain", &facts, &["--format", "json"]).assert_fails(3, "60 for one statement");
}

#[test]
fn the_stepper_refuses_a_formula_of_no_end() {
    let doubling = format!("def d[A](a: A): (A, A) = (a, a)\n{{ val b = {} 1 }}", nested("d(", "1", ")", 60));
    let stepped =
        whytype_in(root(), &["step", "--full", "-l", "simplescala", "-e", &doubling], b"end\nb\nb\nb\nb\nb\nb\n");
    assert!(stepped.ok().contains("past the limit"));
}

#[test]
fn source_size() {
    let padded = |size: usize| format!("1{}", " ".repeat(size - 1));
    assert_eq!(on("picoml", "check", &padded(8 << 20), &[]).ok(), "- : int\n");
    on("picoml", "check", &padded((8 << 20) + 1), &[]).assert_fails(3, "8 MB");
}
