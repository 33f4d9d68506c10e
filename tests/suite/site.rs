//! The site generator.

use std::fs;
use std::path::Path;

use crate::support::{Ran, files_under, folder_with, whytype_in};

fn build(folder: &Path) -> Ran {
    whytype_in(folder, &["site", "."], b"")
}

fn page(folder: &Path, path: &str) -> String {
    fs::read_to_string(folder.join("public").join(path)).unwrap()
}

#[test]
fn the_bundled_course_builds_anywhere_and_has_no_broken_link() {
    let folder = folder_with(&[]);
    whytype_in(folder.path(), &["site"], b"").ok();
    let example = page(folder.path(), "examples/picoml/twice.pml.html");
    assert!(["class=\"source\"", "class=\"bar\"", "Decompose"].iter().all(|part| example.contains(part)));
    for path in
        files_under(&folder.path().join("public")).iter().filter(|path| path.extension().is_some_and(|e| e == "html"))
    {
        let text = fs::read_to_string(path).unwrap();
        for link in
            text.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).filter(|link| *link != "data:,")
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { Ok(text.clone()) } else { fs::read_to_string(path.with_file_name(file)) };
            assert!(
                target.is_ok_and(|target| anchor.is_empty() || target.contains(&format!("id=\"{anchor}\""))),
                "{link} in {path:?}"
            );
        }
    }
}

#[test]
fn a_lesson_takes_options_files_rules_links_and_pictures() {
    let lesson = "# A <b>\n\n[next](../10%20b.md) ![dot](dot.svg)\n\n```picoml explain solved assume=\"g : 'a -> 'a\"\ng 1\n```\n\n\
        ```picoml explain error file=../bad.pml\n```\n\n```rule picoml T-If\n```\n\n```picoml\nnot <checked>\n```\n";
    let files = [
        ("site.toml", "title = 'Types'"),
        ("2/a.md", lesson),
        ("2/dot.svg", "<svg/>"),
        ("10 b.md", "# B"),
        ("bad.pml", "1 2"),
    ];
    let folder = folder_with(&files);
    build(folder.path()).ok();
    let built = page(folder.path(), "2/a.html");
    for part in [
        "A &lt;b&gt;",
        "· Types</title>",
        "href=\"../10%20b.html\"",
        "rel=\"next\"",
        "bar failed",
        "id=\"T-If\"",
        "not &lt;checked&gt;",
    ] {
        assert!(built.contains(part), "no {part} in {built}");
    }
    assert_eq!(page(folder.path(), "2/dot.svg"), "<svg/>");
}

#[test]
fn a_fault_names_its_line_and_leaves_the_previous_site() {
    let folder = folder_with(&[("a.md", "# First")]);
    build(folder.path()).ok();
    for (block, status, words) in [
        ("```picoml explain\n1 + true\n```", 1, "a.md:3: this example fails"),
        ("```picoml explain error\n1\n```", 1, "a.md:3: this example is marked `error`"),
        ("```picoml explain dept=2\n1\n```", 2, "a.md:3: unknown option 'dept'"),
        ("```picoml explian\n1\n```", 2, "a.md:3: expected `explain`"),
        ("```picoml explain file=../x.pml\n```", 2, "outside the course"),
        ("[gone](b.md)", 2, "a.md:3: the link `b.md` leads to no file"),
    ] {
        fs::write(folder.path().join("a.md"), format!("# Second\n\n{block}\n")).unwrap();
        build(folder.path()).assert_fails(status, words);
        assert!(page(folder.path(), "a.html").contains("First"));
    }
}

#[test]
fn only_its_own_files_are_replaced_or_removed() {
    let folder = folder_with(&[("old/a.pml", "1"), ("b.pml", "2"), ("public/CNAME", "mine")]);
    build(folder.path()).ok();
    assert!(page(folder.path(), "index.html").contains("old/a.pml.html"));
    fs::remove_dir_all(folder.path().join("old")).unwrap();
    build(folder.path()).ok();
    assert!(!folder.path().join("public/old").exists());
    assert_eq!(page(folder.path(), "CNAME"), "mine");

    let folder = folder_with(&[("a.pml", "1"), ("public/index.html", "mine")]);
    build(folder.path()).assert_fails(2, "index.html is in the way");
    assert_eq!(files_under(&folder.path().join("public")).len(), 1);
}

#[test]
fn settings_are_checked() {
    for (settings, words) in [("titel = 'x'", "unknown field `titel`"), ("format = 99\nnew = 1", "is in format 99")] {
        build(folder_with(&[("site.toml", settings), ("a.md", "")]).path()).assert_fails(2, words);
    }
}
