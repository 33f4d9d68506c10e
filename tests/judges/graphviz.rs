//! Graphviz reads the DOT output.

use std::process::Command;

use crate::support::{examples, on, run, whytype};

fn svg(dot: &str) -> String {
    let drawn = run(Command::new("dot").arg("-Tsvg"), dot.as_bytes());
    assert!(!drawn.err.contains("syntax"), "{}", drawn.err);
    drawn.ok()
}

#[test]
fn every_example_is_a_graph() {
    for example in examples() {
        assert!(svg(&whytype(&["explain", &example, "--format", "dot"]).out).contains("class=\"node\""), "{example}");
    }
}

#[test]
fn a_string_stays_text() {
    let drawn = svg(&on("picoml", "explain", r#""\\N \"]; &lt;""#, &["--format", "dot"]).ok());
    assert!(drawn.contains(r"&quot;\\N \&quot;]; &amp;lt;&quot;"), "{drawn}");
}
