//! Two books that were written from `docs/books.md` alone, and the slips that an author makes in one of them.

use crate::support::{Ran, folder_with, on, whytype_in};

const CELLS: &str = "tests/books/cells.md";
const LJ: &str = "tests/books/lj.md";

fn cells(command: &str, program: &str) -> Ran {
    on(CELLS, command, program, &[])
}

#[test]
fn references_share_a_heap() {
    let aliased = "let a = ref 1 in let b = a in b := !a + 1; !a";
    assert_eq!(cells("check", aliased).ok(), "- : Int\n");
    let ran = cells("run", aliased).ok();
    assert!(ran.starts_with("@l1 ↦ 2 ") && ran.ends_with(" 2\n"), "{ran}");
    assert!(cells("run", "!!(ref (ref 7))").ok().starts_with("@l1 ↦ 7, @l2 ↦ @l1 "));
    assert_eq!(cells("check", "ref 1 := ()").status, 1);
}

#[test]
fn a_recursive_type_unrolls_once() {
    let list = "roll[μL. Int + Ref L] (inl[Int + Ref (μM. Int + Ref M)] 5)";
    assert_eq!(cells("check", &format!("unroll ({list})")).ok(), "- : Int + Ref (μL. Int + Ref L)\n");
    assert!(cells("run", &format!("case unroll ({list}) of inl n => n + 1 | inr r => 0")).ok().ends_with(" 6\n"));
}

#[test]
fn a_sequent_calculus_proves_only_theorems() {
    for theorem in ["p ∧ q ⊃ q ∧ p", "not not (p \\/ not p)", "p, p ⊃ q ⟹ q"] {
        on(LJ, "check", theorem, &[]).ok();
    }
    assert_eq!(on(LJ, "check", "p ∨ ¬p", &[]).status, 1);
}

/// What goes wrong, the text of the book, and what is written in its place.
const SLIPS: &[(&str, &str, &str)] = &[
    ("two spaces between premises", "Γ ⊢ M : Int    Γ ⊢ N", "Γ ⊢ M : Int  Γ ⊢ N"),
    ("a binder that is not on the line", "binds x in N\n", "binds y in N\n"),
    ("a metavariable that is not declared", "Γ ⊢ !M : A", "Γ ⊢ !E : A"),
    ("the wrong subscript", "H / !M ⇓ H₁ / V", "H / !M ⇓ H₂ / V"),
    ("a rule without a name", " (get)", ""),
    ("a name of two words", "(get)", "(ref get)"),
    ("a bar of other signs", "------------- (get)", "============= (get)"),
    ("no empty line between rules", "Γ ⊢ !M : A\n\n", "Γ ⊢ !M : A\n"),
    ("a rule that is left out", "Γ ⊢ M : Ref A\n------------- (get)\nΓ ⊢ !M : A\n", ""),
    ("the wrong word on a fence", "```syntax", "```grammar"),
    ("an ellipsis", "| Ref A", "| Ref A | (A1, ..., An)"),
    ("arithmetic in a conclusion", "H₂ / k\n", "H₂ / k₁ + k₂\n"),
    ("a goal without an answer", "· ⊢ M : ?", "· ⊢ M : A"),
    ("a goal for no command", "check   ·", "type   ·"),
];

#[test]
fn slips_in_a_book() {
    let book = include_str!("../books/cells.md");
    let told = SLIPS.iter().map(|(slip, right, wrong)| {
        assert!(book.contains(right), "{slip}");
        let folder = folder_with(&[("cells.md", &book.replacen(right, wrong, 1))]);
        let ran = whytype_in(folder.path(), &["run", "-l", "cells.md", "-e", "let r = ref 1 in r := !r + 1; !r"], b"");
        format!("════ {slip}: status {} ════\n\n{}\n", ran.status, ran.err)
    });
    insta::assert_snapshot!(told.collect::<String>());
}
