//! Lessons compile as lecture notes.

use std::fs;

use super::{PACKAGES, compile, compile_in, notes};
use crate::support::{files_under, folder_with, root, whytype, whytype_in};

#[test]
fn every_bundled_lesson_compiles() {
    let mut lessons = files_under(&root().join("site"));
    lessons.retain(|path| path.extension().is_some_and(|ending| ending == "md"));
    assert!(lessons.len() > 3);
    for (package, class, width) in [(PACKAGES[0], "", "345pt"), (PACKAGES[2], "twocolumn", "229.5pt")] {
        let fragment = |path: &std::path::PathBuf| {
            whytype(&["latex", path.to_str().unwrap(), "--package", package, "--width", width]).ok()
        };
        compile(&notes(class, package, &lessons.iter().map(fragment).collect::<String>()));
    }
}

#[test]
fn all_that_markdown_has_compiles() {
    let lesson = include_str!("lesson.md");
    let folder = folder_with(&[("week/lesson.md", lesson), ("programs/one.pml", "1 + 2"), ("week/plan.svg", "<svg/>")]);
    let picture = compile(&super::latex("fun picture -> 1", &["--as", "figure"]));
    fs::copy(picture.folder.path().join("a.pdf"), folder.path().join("week/a tree.pdf")).unwrap();
    let document = whytype_in(folder.path(), &["latex", "week/lesson.md", "--as", "article"], b"").ok();
    compile_in(folder, "pdflatex", &document).assert_has(&[
        "100% of #1 & more_",
        "List<int>",
        "{secret}",
        "https://example.org/a_b?c=1%20#d",
        "The note itself.",
        "twice2",
        "fun picture -> 1",
        "[Picture: the plan]",
        "T-Binop",
        "7. Seventh",
        "fifth level",
    ]);
}
