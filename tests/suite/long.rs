//! Long derivations: folded by `--depth`, or written in instalments on a second thread.

use crate::support::on;

fn nested_lists(levels: usize, innermost: &str) -> String {
    format!("{}{innermost}{}", "[".repeat(levels), "]".repeat(levels))
}

fn folded(program: &str) -> String {
    on("picoml", "explain", program, &["--depth", "3", "--omit", "source"]).out
}

#[test]
fn what_a_large_fold_shows_does_not_grow_with_it() {
    let [smaller, larger] = [400, 3000].map(|levels| folded(&nested_lists(levels, "1")).lines().count());
    assert!(larger < smaller + 40 && larger < 250, "{smaller} lines, then {larger}");
}

#[test]
fn a_large_fold_takes_its_constraints_and_their_steps() {
    let sum = format!("fun x -> {}x", "x + ".repeat(50));
    insta::assert_snapshot!(on("picoml", "explain", &sum, &["--depth", "2", "--omit", "source"]).ok());
}

#[test]
fn a_small_fold_keeps_its_constraints() {
    let text = folded(&nested_lists(10, "1"));
    assert!(text.contains("c₄ = ") && !text.contains("folded steps"), "{text}");
}

#[test]
fn a_conflict_within_a_fold_is_still_shown() {
    let text = folded(&format!("{}true{}", "1 + ".repeat(30), " + 1".repeat(30)));
    assert!(text.contains("c₁, …, c₂₉ in") && text.contains("c₃₀ = ") && text.contains("no solution"), "{text}");
}

#[test]
fn a_statement_in_instalments_has_each_part_once_and_in_order() {
    let program = format!("fun f -> 0{}", " + f 1".repeat(1500));
    let text = on("picoml", "explain", &program, &[]).ok();
    let raised = |digit: char| char::from_digit(digit as u32 - '₀' as u32, 10);
    let headings = text.lines().filter_map(|line| line.strip_prefix('𝒟')?.strip_suffix(':'));
    let numbers: Vec<String> = headings.map(|number| number.chars().filter_map(raised).collect()).collect();
    assert!(numbers.len() > 300, "{} parts", numbers.len());
    assert!(numbers.iter().zip(1..).all(|(number, expected)| *number == format!("{expected}")));
    assert_eq!((text.matches("1 │ fun").count(), text.matches('═').count()), (1, 0));

    let latex = on("picoml", "latex", &program, &[]).ok();
    assert_eq!(
        (latex.matches("\\wtKey{fun} f -> 0 + f 1 + f 1").count(), latex.matches("\\wtDivider").count()),
        (1, 0)
    );
    assert!(latex.contains("\\wtPart{300}") && latex.contains("The program's type"));
}
