//! Rule books in a course: listed, named by blocks, and published.

use std::fs;
use std::path::Path;

use crate::book_commands::{BOOK, run};
use crate::support::{files_under, folder_with, root};

const SETTINGS: (&str, &str) = ("site.toml", "books = ['notes/tiny.md']");
const LESSON: (&str, &str) =
    ("lesson.md", "# L\n[rules](notes/tiny.md#Plus)\n```tiny explain\n1 + 2\n```\n```rule tiny Const\n```\n");

fn page(folder: &Path, path: &str) -> String {
    fs::read_to_string(folder.join("public").join(path)).unwrap()
}

fn has(folder: &Path, path: &str) -> bool {
    folder.join("public").join(path).exists()
}

#[test]
fn a_listed_book_is_a_language_and_a_page_but_no_lesson() {
    let more = "\n- an item with $x^2$\n- [back](../lesson.md)\n\n```tiny explain\nyes\n```\n";
    let folder = folder_with(&[SETTINGS, LESSON, ("notes/tiny.md", &(BOOK.to_owned() + more)), ("a.tiny", "1 + 1")]);
    let folder = folder.path();
    run(folder, "site .").ok();
    let (lesson, book) = (page(folder, "lesson.html"), page(folder, "rules/tiny.html"));
    assert!(lesson.contains(r#"href="rules/tiny.html#Plus""#));
    assert_eq!((lesson.matches(r#"class="rule""#).count(), lesson.matches(r#"id="Const""#).count()), (2, 1));
    let parts = ["<em>prose</em>", "τ ::= int | truth", r#"id="Const""#, r#"id="Const-1""#, "<li>an item with <math"];
    for part in parts.into_iter().chain([r#"href="../lesson.html""#, r#"href="../a.tiny.html""#, r#"id="figure-1""#]) {
        assert!(book.contains(part), "{part}");
    }
    assert_eq!(book.matches("Only numbers add up.").count(), 1);
    assert!(page(folder, "rules/index.html").contains("Tiny sums") && !has(folder, "notes/tiny.html"));
}

#[test]
fn handouts_know_the_books_of_their_course_and_a_book_is_one() {
    let folder = folder_with(&[SETTINGS, LESSON, ("notes/tiny.md", BOOK)]);
    for what in [".", "lesson.md", "notes/tiny.md"] {
        let notes = run(folder.path(), &format!("latex {what}")).ok();
        assert!(notes.contains("Plus") && notes.contains("truth"), "{what}");
    }
    assert_eq!(run(folder.path(), "latex notes/tiny.md").ok().matches("Only numbers add up.").count(), 1);
}

#[test]
fn the_text_of_a_book_stays_text_and_its_comments_are_published_nowhere() {
    let book = BOOK
        .replace("# Tiny sums", "---\nnote: secret\n---\n# Tiny `<script>x</script>`\n<!-- secret -->")
        .replace("Only numbers", "Only <!-- secret\n\nsecret --> \"><script>x</script> numbers")
        .replace(" Plus", " \"><script>");
    let folder = folder_with(&[SETTINGS, ("notes/tiny.md", &book), ("a.tiny", "1 + 1")]);
    let module = format!("\0asm whytype {} playground", env!("CARGO_PKG_VERSION"));
    fs::write(folder.path().join(".module"), module).unwrap();
    run(folder.path(), "site . --playground .module").ok();
    assert!(page(folder.path(), "playground.html").contains("τ ::= int | truth"));
    let pages =
        files_under(&folder.path().join("public")).into_iter().filter(|file| file.extension() == Some("html".as_ref()));
    let commands = ["rules notes/tiny.md --format html", "explain a.tiny --format html"];
    let alone = commands.map(|command| run(folder.path(), command).ok());
    for text in pages.map(|file| fs::read_to_string(file).unwrap()).chain(alone) {
        assert!(!text.contains("secret") && !text.contains("<script>x") && !text.contains("\"><script>"), "{text}");
    }
}

#[test]
fn a_course_has_only_the_bundled_books_that_it_uses() {
    let lesson = "[a](rules/hm.html) [b](b.imp)\n```stlc explain\n1\n```";
    let folder = folder_with(&[("l.md", lesson), ("solution.imp", "skip"), ("b.imp", "skip")]);
    run(folder.path(), "site .").ok();
    let files = ["rules/hm.html", "rules/stlc.html", "b.imp", "rules/imp.html", "solution.imp.html"];
    assert_eq!(files.map(|file| has(folder.path(), file)), [true, true, true, false, false]);
    assert!(!page(folder.path(), "rules/index.html").contains("imp.html"));
    fs::write(folder.path().join("site.toml"), "books = ['imp']").unwrap();
    run(folder.path(), "site .").ok();
    assert!(has(folder.path(), "rules/imp.html") && has(folder.path(), "solution.imp.html"));
}

#[test]
fn each_bundled_book_can_be_published_alone() {
    for book in files_under(&root().join("rules/books")) {
        let name = book.file_stem().unwrap().to_string_lossy();
        let folder = folder_with(&[("site.toml", &format!("books = ['{name}']"))]);
        assert_eq!(run(folder.path(), "site .").err, "", "{name}");
        assert!(page(folder.path(), &format!("rules/{name}.html")).contains(r#"class="rule""#));
    }
}

#[test]
fn a_book_of_the_course_takes_the_place_of_a_bundled_one() {
    let folder =
        folder_with(&[("site.toml", "books = ['stlc.md']"), ("stlc.md", BOOK), ("l.md", "```stlc explain\nyes\n```")]);
    run(folder.path(), "site .").ok();
    assert!(page(folder.path(), "rules/stlc.html").contains("Tiny sums"));
}

#[test]
fn what_is_wrong_with_the_list_of_books_is_named() {
    let broken = BOOK.replace("⊢ n : int", "⊢ n : real");
    let cases = [
        ("books = ['tinny.md']", "the course has no file tinny.md; did you mean tiny.md?"),
        ("books = ['tiny']", "neither a path that ends in `.md` nor the name of a bundled book"),
        ("books = ['../tiny.md']", "outside the course"),
        ("books = ['tiny.md', 'b/Tiny.md']", "taken by another book"),
        ("books = ['pml.md']", "taken by a built-in language"),
        ("books = ['my rules.md']", "only letters, digits"),
        ("books = ['index.md']", "has another meaning"),
        ("books = ['tiny.md']\nexclude = ['tiny.md']", "which site.toml excludes"),
        ("books = ['broken.md']", "broken.md:26:7"),
        ("", "only a rule book defines rules; if this is one, list it in site.toml"),
    ];
    for (settings, words) in cases {
        let files =
            [("site.toml", settings), ("tiny.md", BOOK), ("b/Tiny.md", BOOK), ("pml.md", BOOK), ("broken.md", &broken)];
        run(folder_with(&files).path(), "site .").assert_fails(2, words);
    }
}
