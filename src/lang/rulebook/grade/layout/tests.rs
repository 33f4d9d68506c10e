use super::*;
use crate::source::Source;

/// Rules are named by their number of premises.
struct Numbered;

impl Notation for Numbered {
    fn has_sign(&self, _: &str) -> bool {
        false
    }

    fn has_rule(&self, name: &str, premises: usize) -> bool {
        name == premises.to_string()
    }
}

/// The tree as `judgment/rule(premises)`, or else the place of the error.
fn read(text: &str) -> String {
    fn show(layout: &Layout, step: &Step) -> String {
        let premises: Vec<_> = step.premises.iter().map(|&premise| show(layout, &layout.steps[premise])).collect();
        let judgment: Vec<_> = layout.slice(step.judgment).split_whitespace().collect();
        format!("{}/{}({})", judgment.join(" "), layout.slice(step.label), premises.join(" "))
    }
    match Layout::read(text, &Numbered) {
        Ok(layout) => show(&layout, &layout.steps[0]),
        Err(error) => Source::new("", text).place(error.span.start),
    }
}

#[test]
fn one_tree_in_many_layouts() {
    for text in [
        "a by 2\n  b by 1\n    c by 0\n  d ?",
        "\n  a  by 2 // by 3\n\n      b\tby 1\n       c by 0 (* (* {\n *) *)\n    d?\n",
        "a by 2\n\tb by 1\n\t\tc by 0\n    d ?",
        "a by 2\n    b by 1\n\tc by 0\n    d ?",
        "a\u{a0}by\u{2009}2\n\u{3000}b by 1\n\u{a0}\u{a0}\u{a0}c by 0\u{200b}\n  d ?",
        "G = x\nΓ₁=G, y\nE =\na by 2\n b by 1\n  c by 0\n d ?",
        "a by 2 { b by 1 { c by 0 {} }; d ? }",
        "a\nby\n2\n{b by 1{c by 0{ };};d?;}// end",
    ] {
        assert_eq!(read(text), "a/2(b/1(c/0()) d/?())", "{text}");
    }
}

#[test]
fn a_judgment_may_hold_the_signs_of_a_layout() {
    assert_eq!(read("x = {a; baby} by 1 { {} ? b by 0 {} }"), "x = {a; baby}/1({} ? b/0())");
    assert_eq!(read("a by 1\n  {b} by 0"), "a/1({b}/0())");
    assert_eq!(read("Z ==>\n Z by 0 {}"), "Z ==> Z/0()");
}

#[test]
fn an_error_is_at_its_place() {
    for (text, place) in [
        ("// nothing", "1:1"),
        ("a by 1\n  b\n", "2:4"),
        ("a by", "1:3"),
        ("a by 0 is all", "1:8"),
        ("a ?\n  b by 0", "1:3"),
        ("by 0", "1:4"),
        ("a by 0 (* (* *)", "1:8"),
        ("a by 2 { b by 0 {}\n c by 0 {} }", "1:19"),
        ("a by 1 { b by 0 }", "1:16"),
        ("a by 1 { b by 0 {}\n", "1:19"),
        ("a by 1 { b }", "1:10"),
        ("a by 0 {};", "1:10"),
        ("a by 0 {} }", "1:11"),
    ] {
        assert_eq!(read(text), place, "{text}");
    }
}
