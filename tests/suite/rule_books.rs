//! The format of rule books and the search, on books in several notations. The bundled ones are tested elsewhere.

use crate::support::{whytype, whytype_in};

/// A command, its input, and the answer or else the verdict.
type Table<'t> = &'t [(&'t str, &'t str, &'t str)];

/// Checks the answers, and gives the errors as they are printed.
fn ask(book: &str, table: Table<'_>) -> String {
    let book = format!("tests/books/{book}.md");
    let mut errors = String::new();
    for &(command, input, expected) in table {
        let arguments: Vec<&str> = command.split(' ').chain(["-l", &book, "-e", input]).collect();
        let json = whytype(&[&arguments[..], &["--json"]].concat()).json();
        let answer = json[if command.starts_with("run") { "value" } else { "type" }].as_str();
        assert_eq!(answer.or(json["verdict"].as_str()), Some(expected), "{input}: {json}");
        if json["verdict"] != "ok" {
            errors += &format!("{}\n", whytype(&arguments).err);
        }
    }
    errors
}

#[test]
fn a_book_in_ascii_with_a_store() {
    let errors = ask(
        "references",
        &[
            ("check", r"\f:Nat -> Nat. \r:Ref Nat. r := f !r", "(Nat -> Nat) -> Ref Nat -> Unit"),
            ("check", "λr:Ref (Nat → Nat). !r 1", "Ref (Nat -> Nat) -> Nat"),
            ("check --assume r:Nat --assume r:Unit", "r", "Unit"),
            ("check", "x:Nat, x:Unit ⊢ ref x : ?", "Ref Unit"),
            ("check", "|- 1 : Nat", "ok"),
            ("run", "let r = ref 1 in (r := 2; !r) // two", "2 ; @l1 = 2"),
            ("run", "let a = ref 1 in let b = ref a in (a := 3; b)", "@l2 ; @l1 = 3, @l2 = @l1"),
            ("run", r"(\x:Nat. \y:Nat. x y) (\z:Nat. y) | {} --> ? | ?", r"\y':Nat. (\z:Nat. y) y' ; {}"),
            ("check", "!1", "type-error"),
            ("check", r"(\x:Nat. x) 1; unit", "type-error"),
            ("check", r"\x:Nat. y", "type-error"),
            ("check", "@a", "type-error"),
            ("check", "|- unit : Nat", "type-error"),
            ("run", "let r = ref 1 in !(ref r)", "run-error"),
            ("check", "1 := 2 := 3", "syntax-error"),
            ("check", "let ref = 1 in 2", "syntax-error"),
            ("check", "let x = 1 ) in x", "syntax-error"),
            ("check", "1 $ 2", "syntax-error"),
            ("check", "[x |-> 1]x", "syntax-error"),
        ],
    );
    insta::assert_snapshot!(errors);
}

#[test]
fn levels_and_what_they_leave_open() {
    let same = |input, printed| ask("machine", &[("check", &format!("{input} reads as ?"), printed)]);
    same("a - b - c", "a - b - c");
    same("a - (b - c)", "a - (b - c)");
    same("f - 1", "f - 1");
    same("f -1", "f - 1");
    same("f (-1) (- a)", "f (-1) (- a)");
    same("f λx y. x y", "f (λx. λy. x y)");
    same("a - if b then c - d", "a - (if b then c - d)");
    same("if a then if b then c else d", "if a then if b then c else d");
    same("if a then (if b then c) else d", "if a then (if b then c) else d");
    ask("machine", &[("run", "(λx. λy. x) 1", "ret(clo(λy. x, [x ↦ 1]), halt)")]);
}

#[test]
fn side_conditions() {
    let errors = ask(
        "conditions",
        &[
            ("check", "-7 over 2 is ? and ?", "-3 ; -1"),
            ("check", "100000000000000000000 over 3 is ? and 1", "33333333333333333333"),
            ("check", "1 below 2 is ?", "true"),
            ("check", "8 early ?", "13"),
            ("check", "all x. x differs from all y. x", "ok"),
            ("check", "x hides in all x. x.x", "ok"),
            ("check", "all y. x + y with y + ? for x is ?", "all y'. y + ? + y'"),
            ("check", "a.b.c with 1 for a is ?", "1.b.c"),
            ("check", "0 = 1, 4 = 1 grows to ?", "0 = 1, 4 = 1, 5 = 0"),
            ("check", "1 over 0 is ? and ?", "type-error"),
            ("check", "7 over 2 is 4 and 1", "type-error"),
            ("check", "all x. x differs from all y. y", "type-error"),
            ("check", "x hides in all y. x", "type-error"),
            ("check", "1 stays open", "limit"),
            ("run", "when 1 then 2 else 3", "run-error"),
            ("run --fuel 500", "1 + 1", "limit"),
        ],
    );
    insta::assert_snapshot!(errors);
}

/// Each condition is false, so each is first tried for being true.
#[test]
fn a_premise_is_not_derived_again_for_the_next_rule() {
    let nested = (0..200).fold("false".to_owned(), |inner, _| format!("when {inner} then true else false"));
    ask("conditions", &[("run", &nested, "false")]);
}

#[test]
fn long_contexts_are_looked_into_as_short_ones_are() {
    let lets: String =
        (0..100).map(|n| format!("let x{} = {} in ", n % 70, if n == 72 { "unit" } else { "1" })).collect();
    ask(
        "references",
        &[("check", &format!("{lets} x40; x2"), "type-error"), ("check", &format!("{lets} x2; x31"), "Nat")],
    );
    let hm = |program: String| whytype::check("hm", &program).unwrap().type_text();
    assert_eq!(hm(format!("fun y -> {} let g = y in (g 1, g true)", lets.replace("unit", "()"))), None);
    assert_eq!(
        hm(format!("fun y -> {} let g = fun z -> z in (g 1, g y)", lets.replace("unit", "y"))).unwrap(),
        "'a → int * 'a"
    );
}

#[test]
fn rules_that_conclude_anything_do_not_loop() {
    let table = [
        ("check", "|- p & q -> q & p", "ok"),
        ("check", "|- (p -> q) -> (q -> r) -> p -> r", "ok"),
        ("check", r"p \/ q |- q \/ p", "ok"),
        ("check", "p |- q", "limit"),
    ];
    insta::assert_snapshot!(ask("deduction", &table));
}

#[test]
fn constraints_go_to_the_solver() {
    let table = [
        ("check", "fn f x. f (f x)", "(X ⇒ X) ⇒ X ⇒ X"),
        ("check --assume g:X", "fn x. g", "Y ⇒ X"),
        ("check", "fn f. f 1 - f", "type-error"),
        ("check", "fn x. x x", "type-error"),
    ];
    let explained = whytype(&["explain", "-l", "tests/books/equations.md", "-e", "fn f. f 1 - 2"]).ok();
    insta::assert_snapshot!(ask("equations", &table) + &explained);
}

#[test]
fn a_failed_attempt_shows_what_was_needed() {
    let ran = whytype(&["explain", "-l", "tests/books/references.md", "-e", r"(\x:Nat. x) 1; unit"]);
    insta::assert_snapshot!(ran.out);
}

#[test]
fn a_part_of_a_rule_is_narrated_with_its_parentheses() {
    let program = r"\f:(Nat -> Nat) -> Nat. f (\x:Nat. x)";
    let told = whytype(&["why", "-l", "tests/books/references.md", "-e", program, "--at", "1:26", "--json"]).json();
    let last = told["chain"].as_array().unwrap().last().unwrap();
    assert_eq!(last["message"], "`f` has type `(Nat -> Nat) -> Nat`, so the call has type `Nat`.");
}

fn faults(book: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("book.md"), book.replace("'''", "```")).unwrap();
    let ran = whytype_in(folder.path(), &["check", "-l", "book.md", "-e", "x"], b"");
    assert_eq!(ran.status, 2, "{}", ran.err);
    ran.err
}

#[test]
fn all_the_faults_of_a_book_are_reported_at_once() {
    let told = faults(
        "# Faults
'''syntax
x : name
l : name
k : nam
e ::= x | l | e + e   left
    | e - e | e - e
    | f(e₁, …, eₙ)
    | λx. e   binds y in e
    | let x = e in e   binds x in e
    | 🦀 e
    | e * e right
E ::= □ | E + e
hello there
'''
'''judgment
e ⇓ e
'''
'''goal
eval e ⇓ ?
run e ⇓ e′
'''
'''rule
e ⇓ v    e ⇓ e  e ⇓ e
--- A
e * e ⇓ e

e ⇓ e

e ⇓ e′
--- Hole
E[e] ⇓ E[e′]

-----
e ⇓ e

--- B
e ⇓ e ⊢ e
'''",
    );
    insta::assert_snapshot!(told);
}

#[test]
fn grammars_that_cannot_be_used() {
    let rest = "'''judgment\ne ok\n'''\n'''rule\n--- A\ne ok\n'''";
    let grammars = ["e ::= v | 0\nv ::= e", "e ::= \"\" | 0", "e ::= 0\ne ::= 1", "e ::= 0\nΓ ::= e, Γ   context"];
    let told = grammars.map(|grammar| faults(&format!("'''syntax\n{grammar}\n'''\n{rest}")));
    insta::assert_snapshot!(told.join("\n") + "\n" + &faults("# Only prose"));
}
