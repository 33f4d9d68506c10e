//! A typed syntax tree as an indented outline, and as JSON. Either may be as deep as the program.

use super::plain;
use crate::derivation::outline::{Outline, read};
use crate::derivation::{Recording, Term};
use crate::source::{deep, visible};

/// Deeper levels are not indented further, which keeps the size of the text linear.
const DEEPEST_INDENT: usize = 60;

pub fn text(recording: &Recording, tree: Term) -> String {
    let (mut text, mut waiting) = (String::new(), vec![(0, String::new(), tree)]);
    while let Some((depth, label, term)) = waiting.pop() {
        let (heading, children): (String, Vec<_>) = match read(&recording.terms, term) {
            Outline::Leaf(leaf) => (plain(recording, leaf), vec![]),
            Outline::List([]) => ("none".to_owned(), vec![]),
            Outline::List(items) => (String::new(), items.iter().map(|&item| ("- ".to_owned(), item)).collect()),
            Outline::Node { kind, fields } => {
                (kind.to_owned(), fields.into_iter().map(|(name, value)| (format!("{name}: "), value)).collect())
            }
        };
        text += format!("{}{label}{heading}", "  ".repeat(DEEPEST_INDENT.min(depth))).trim_end();
        text.push('\n');
        waiting.extend(children.into_iter().rev().map(|(label, child)| (depth + 1, label, child)));
    }
    visible(&text).into_owned()
}

/// A node is an object with its `kind`, and a leaf is a string.
pub fn json(recording: &Recording, tree: Term) -> String {
    let mut json = String::new();
    write_json(recording, tree, &mut json);
    json
}

fn write_json(recording: &Recording, term: Term, json: &mut String) {
    let string = |text: &str| serde_json::Value::from(text).to_string();
    match read(&recording.terms, term) {
        Outline::Leaf(leaf) => json.push_str(&string(&plain(recording, leaf))),
        Outline::List(items) => {
            json.push('[');
            for (index, &item) in items.iter().enumerate() {
                json.push_str(if index > 0 { "," } else { "" });
                write_json(recording, item, json);
            }
            json.push(']');
        }
        Outline::Node { kind, fields } => {
            json.push_str(&format!("{{\"kind\":{}", string(kind)));
            for (name, value) in fields {
                json.push_str(&format!(",{}:", string(name)));
                deep(|| write_json(recording, value, json));
            }
            json.push('}');
        }
    }
}
