//! Rule books on the command line: by path, by name, and by the extension of a program.

use std::fs;
use std::path::Path;

use crate::support::{Ran, folder_with, whytype, whytype_in};

pub const BOOK: &str = "# Tiny sums

Some *prose* first.

```syntax
n : integer
τ ::= int | truth
e ::= n | yes
    | e + e     left
```

```judgment
⊢ e : τ
e ⇓ n
```

```goal
check   ⊢ e : ?
run     e ⇓ ?
```

## Types

```rule
───────── Const
⊢ n : int

───────────── Const
⊢ yes : truth
```

```rule
⊢ e₁ : int    ⊢ e₂ : int
──────────────────────── Plus
⊢ e₁ + e₂ : int
```

Only numbers add up.

## Values

```rule
───── Num
n ⇓ n

e₁ ⇓ n₁    e₂ ⇓ n₂    n = n₁ + n₂
───────────────────────────────── Add
e₁ + e₂ ⇓ n
```
";

pub fn run(folder: &Path, line: &str) -> Ran {
    whytype_in(folder, &line.split(' ').collect::<Vec<_>>(), b"")
}

fn type_of(folder: &Path, file: &str) -> serde_json::Value {
    run(folder, &format!("check --json {file}")).json()["type"].clone()
}

#[test]
fn every_command_takes_the_path_of_a_book() {
    let folder = folder_with(&[("a/Tiny.MD", BOOK)]);
    let commands = [
        ("check", "int"),
        ("run", "3"),
        ("explain", "Plus"),
        ("explain --format html", "Tiny sums"),
        ("explain --format json", r#""language":"Tiny""#),
        ("explain --eval --format dot", "Add"),
        ("latex", "Plus"),
        ("step --plain", "step 1/"),
        ("why --at 1:1", "int"),
    ];
    for (command, expected) in commands {
        let out = run(folder.path(), &format!("{command} -l a/Tiny.MD -e 1+2")).ok();
        assert!(out.contains(expected), "{command}: {out}");
    }
}

#[test]
fn a_book_is_read_in_the_usual_encodings() {
    let folder = folder_with(&[]);
    let windows = format!("\u{feff}{}", BOOK.replace('\n', "\r\n"));
    for bytes in [windows.clone().into_bytes(), windows.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        fs::write(folder.path().join("tiny.md"), bytes).unwrap();
        assert_eq!(type_of(folder.path(), "-l tiny.md -e yes"), "truth");
    }
}

#[test]
fn all_errors_of_a_book_are_shown_under_their_lines() {
    let broken = BOOK.replace("⊢ n : int", "⊢ n : real").replace("n ⇓ n\n", "n ⇓ m\n");
    let folder = folder_with(&[("tiny.md", &format!("---\ntitle: T\n---\n<!-- one\n\ntwo -->\n{broken}"))]);
    let ran = run(folder.path(), "check -l tiny.md -e 1 --json");
    assert_eq!(ran.out, "");
    for words in ["tiny.md:32:7", "⊢ n : real", "tiny.md:50:5", "n ⇓ m", "tiny.md: the rule book has 2 errors"] {
        ran.assert_fails(2, words);
    }
    run(folder.path(), "check -l other.md -e 1")
        .assert_fails(2, "cannot read the rule book other.md: there is no such");
    run(folder.path(), "check -l tiny -e 1").assert_fails(2, "by its path, as in `tiny.md`");
}

#[test]
fn an_extension_names_a_book_beside_the_program_or_of_its_course_or_a_bundled_one() {
    let folder = folder_with(&[
        ("beside/stlc.md", BOOK),
        ("beside/a.stlc", "yes"),
        ("course/site.toml", "books = ['books/tiny.md']"),
        ("course/books/tiny.md", BOOK),
        ("course/week/a.tiny", "yes"),
        ("bundled/stlc.md", "# A lesson on it"),
        ("bundled/a.stlc", "true"),
    ]);
    for (file, ty) in [("beside/a.stlc", "truth"), ("course/week/a.tiny", "truth"), ("bundled/a.stlc", "bool")] {
        assert_eq!(type_of(folder.path(), file), ty, "{file}");
    }
}

#[test]
fn the_output_never_replaces_the_book() {
    let lesson = "```tiny explain\n1\n```";
    let folder =
        folder_with(&[("tiny.md", BOOK), ("a.tiny", "1"), ("site.toml", "books = ['tiny.md']"), ("l.md", lesson)]);
    let commands =
        ["explain a.tiny", "check -l tiny.md -e 1", "rules tiny.md", "latex tiny.md", "latex l.md", "latex ."];
    for command in commands {
        run(folder.path(), &format!("{command} -o ./tiny.md")).assert_fails(2, "would destroy");
    }
    assert_eq!(fs::read_to_string(folder.path().join("tiny.md")).unwrap(), BOOK);
}

#[test]
fn rules_prints_the_grammar_and_all_the_rules_of_a_name() {
    let folder = folder_with(&[("tiny.md", BOOK)]);
    insta::assert_snapshot!(run(folder.path(), "rules tiny.md").ok());
    for format in ["text", "html", "latex"] {
        let out = run(folder.path(), &format!("rules tiny.md const --format {format}")).ok();
        assert!(out.contains("truth") && out.contains("int") && !out.contains("Plus"), "{format}");
    }
    let page = run(folder.path(), "rules tiny.md --format html").ok();
    assert!(page.contains("<em>prose</em>") && page.contains("τ ::= int | truth") && page.contains(r#"id="Plus""#));
}

#[test]
fn a_language_without_types_is_run_when_it_is_checked() {
    assert_eq!(whytype(&["check", "-l", "imp", "-e", "x := 2"]).ok(), "x ↦ 2\n");
    assert_eq!(whytype(&["run", "-l", "imp", "-e", "x := y", "--assume", "y |-> 2"]).ok(), "y ↦ 2, x ↦ 2\n");
}

#[test]
fn a_bundled_book_can_be_copied_to_start_from() {
    let folder = folder_with(&[]);
    run(folder.path(), "rules stlc --format markdown -o mine.md").ok();
    assert_eq!(type_of(folder.path(), "-l mine.md -e 1<2"), "bool");
    whytype(&["rules", "picoml", "--format", "markdown"]).assert_fails(2, "PicoML is built in");
}
