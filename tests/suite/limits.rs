//! Just below a limit a program works; above it, the exit status is 3 and the limit is named.

use crate::support::on;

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
    ] {
        let checked = |times| on(language, "check", &format!("{before}{}{after}", doubling.repeat(times)), &[]);
        checked(3).ok();
        checked(40).assert_fails(3, "1,000,000 nodes");
    }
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
fn source_size() {
    let padded = |size: usize| format!("1{}", " ".repeat(size - 1));
    assert_eq!(on("picoml", "check", &padded(8 << 20), &[]).ok(), "- : int\n");
    on("picoml", "check", &padded((8 << 20) + 1), &[]).assert_fails(3, "8 MB");
}
