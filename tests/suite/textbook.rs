//! `--solved`. That each of its nodes is an instance of its card is part of the audit.

use crate::support::picoml::program;
use crate::support::{examples, on, whytype};

fn solved(language: &str, program: &str) -> String {
    on(language, "explain", program, &["--solved"]).out
}

#[test]
fn picoml() {
    insta::assert_snapshot!(solved("picoml", "let rec last l = match l with _ :: rest -> last rest"));
}

#[test]
fn simplescala() {
    insta::assert_snapshot!(solved("simplescala", "def same[A](x: A): A = x\n{ val f = n => same(n) f }"));
}

#[test]
fn v() {
    insta::assert_snapshot!(solved("v", "fn r => match r with {a: n, ...} -> n"));
}

#[test]
fn flang() {
    insta::assert_snapshot!(solved("flang", "type N = Integer;\nfun next (n : N) -> N = { let m = n; m + 1 };\nnext"));
}

#[test]
fn an_ill_typed_program_keeps_its_failure_and_its_reasons() {
    let ran = on("picoml", "explain", "fun n -> (1 + 2, if n then n + 1 else 0)", &["--solved"]);
    assert!(ran.status == 1 && ran.err.contains("why:"), "{}", ran.err);
    insta::assert_snapshot!(ran.out);
    assert!(solved("simplescala", "1 + true").contains("Int = Boolean ✗"));
    assert!(solved("flang", "1 + True").contains("Bool ≡ Integer ✗"));
    assert!(!solved("flang", "let x : Nope = 1; x").contains("The program has type"));
    let records = solved("v", "let f = fn r => get #a r in f {b: true}");
    let field = records.split_once("expects `{a: ").unwrap().1.split_once(',').unwrap().0;
    assert!(records.split_once("Type error").unwrap().0.contains(&format!("{{a: {field}, ...}}")), "{records}");
    // The solver never runs here.
    assert!(solved("picoml", "1 + 2 + nothing").contains("⊢ 1 + 2 : int"));
}

#[test]
fn no_example_shows_the_checker_at_work() {
    // Sail and the rule books have some of these letters in their own notation.
    let is_checked =
        |example: &&String| [".pml", ".ml", ".simplescala", ".v", ".fl"].iter().any(|it| example.ends_with(it));
    for example in examples().iter().filter(is_checked) {
        let text = whytype(&["explain", example, "--solved"]).out;
        let tree: String = text.lines().filter(|line| !line.contains('│')).collect();
        let mut signs = vec!["α", "ς", "σ", "| c", "c₁", "unify", "solve(", "Ty-Con", "Scope-Exp", "Prog-"];
        // A statement is drawn if it is what fails.
        signs.extend(["▷", "─ S-"].iter().filter(|_| !example.contains("error_")));
        assert!(!signs.iter().any(|sign| tree.contains(sign)), "{example}:\n{text}");
        assert_eq!(text.contains('✗'), example.contains("error_"), "{example}:\n{text}");
    }
}

#[test]
fn the_foot_has_the_reported_type() {
    let mut compared = 0;
    for text in (0..120).map(|seed| program(seed).picoml) {
        let Some(ty) = whytype::check("picoml", &text).unwrap().type_text() else { continue };
        let options = ["--solved", "--depth", "0", "--omit", "source,legend,verdict"];
        let feet = on("picoml", "explain", &text, &options).ok().replace('→', "->").replace(char::is_whitespace, "");
        assert!(feet.ends_with(&format!(":{}", ty.replace(' ', ""))) || feet.contains("/2"), "{ty} in {feet}");
        compared += 1;
    }
    assert!(compared > 30, "{compared}");
}

#[test]
fn a_scheme_captures_no_variable_of_the_reported_type() {
    let text = solved("picoml", "fun y -> let k = fun x -> y in k 1");
    assert!(text.contains("k : ∀'b. 'b → 'a") && text.contains("x : 'b") && text.ends_with(": 'a → 'a\n"), "{text}");
    // The two schemes are written alike, but the inner one may not quantify over the outer one's variable.
    let nested = solved("picoml", "let f = fun x -> let g = fun y -> y in x in 0");
    assert!(nested.contains("g : ∀'a. 'a → 'a") && nested.contains("x : 'b"), "{nested}");
    assert!(solved("picoml", "fun x -> fst (x, [])").contains("⊢ [] : 'b list"));
}

#[test]
fn cards_and_rules_have_the_form_of_the_tree() {
    let page = on("picoml", "explain", "fun f -> f 1", &["--solved", "--format", "html"]).ok();
    let cards = page.split_once("class=\"rules\"").unwrap().1.split_once("</section>").unwrap().0;
    assert!(cards.contains("id=\"T-App\"") && !cards.contains('φ') && !cards.contains("unknown"), "{cards}");
    let rules = whytype(&["rules", "picoml", "--solved"]).ok();
    assert!(rules.contains("Γ ⊢ e₁ : τ₁ → τ₂   Γ ⊢ e₂ : τ₁") && !rules.contains("─ Eliminate"), "{rules}");
}

#[test]
fn json_dot_and_full_keep_every_node() {
    let show = |options: &[&str]| on("picoml", "explain", "let f x = x", &[&["--solved"], options].concat()).ok();
    for text in [show(&["--format", "json"]), show(&["--format", "dot"]), show(&["--full"])] {
        assert!(["S-Let", "T-Let", "solve(", "in f"].iter().all(|part| text.contains(part)), "{text}");
    }
}

#[test]
fn what_is_asked_for_by_itself_is_shown() {
    assert!(on("picoml", "explain", "'a = int", &["--unify", "--solved"]).ok().contains("Eliminate"));
    assert!(on("simplescala", "explain", "Int = Int", &["--unify"]).ok().contains("unifyCS-Same"));
    assert!(on("flang", "explain", "let n : Integer = 1; n", &["--solved", "--at", "1:10"]).ok().contains("Ty-Con"));
}
