//! The site generator and the explanation page. What needs a browser is in `tests/browser`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::support::{Ran, files_under, folder_with, on, whytype_in};

pub fn build(folder: &Path) -> Ran {
    whytype_in(folder, &["site", "."], b"")
}

pub fn page(folder: &Path, path: &str) -> String {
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
        let links = text.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        for link in links.filter(|link| *link != "data:," && !link.contains("#step=")).collect::<BTreeSet<_>>() {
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
        "&#60;checked&#62;",
    ] {
        assert!(built.contains(part), "no {part} in {built}");
    }
    assert_eq!(page(folder.path(), "2/dot.svg"), "<svg/>");
}

#[test]
fn a_fault_names_its_line_and_leaves_the_previous_site() {
    let folder = folder_with(&[("a.md", "# First")]);
    build(folder.path()).ok();
    let blocks = [
        ("```picoml explain\n1 + true\n```", 1),
        ("```picoml explain error\n1\n```", 1),
        ("```picoml explain dept=2\n1\n```", 2),
        ("```picoml explain file=../x.pml\n```", 2),
        ("[gone](a.md#nowhere)", 2),
        ("[gone](rules/picoml.html#T-None)", 2),
        ("![far](https://example.org/a.png)", 2),
        ("$\\nonsense$", 2),
        ("[gone](b.md)", 2),
    ];
    let said = |(block, status)| {
        fs::write(folder.path().join("a.md"), format!("# Second\n\n{block}\n")).unwrap();
        let said = build(folder.path()).under(block, status);
        assert!(page(folder.path(), "a.html").contains("First"));
        said
    };
    insta::assert_snapshot!(blocks.map(said).concat());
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
fn a_course_from_a_word_processor_reads_as_it_looks() {
    let lesson = "#\u{a0}One\n\n-\u{a0}an\u{a0}item\n\n```picoml\u{a0}explain\n1\n```\u{a0}\n\nAfter.";
    for (settings, title) in [
        ("title\u{a0}= “Milner’s”", "Milner’s"),
        ("title = ‘Types’", "Types"),
        ("title = 'The “W” algorithm'", "The “W” algorithm"),
    ] {
        let folder = folder_with(&[("site.toml", settings), ("a.Markdown", lesson)]);
        build(folder.path()).ok();
        let built = page(folder.path(), "a.html");
        for part in [&format!("One · {title}</title>"), "<li>an\u{a0}item</li>", "id=\"figure-1\"", "<p>After.</p>"] {
            assert!(built.contains(part), "no {part} in {built}");
        }
        assert!(whytype_in(folder.path(), &["latex", "a.Markdown"], b"").ok().contains("\\section{One}"));
    }
}

#[test]
fn a_file_past_the_limit_of_size_is_named() {
    let huge = " ".repeat((8 << 20) + 1);
    for file in ["a.md", "a.pml", "site.toml"] {
        let folder = folder_with(&[(file, &huge), ("b.md", "```picoml explain file=a.pml\n```")]);
        let words = format!("{file}: the source is larger than the limit");
        build(folder.path()).assert_fails(3, &words);
        if let Some(lesson) = [("a.md", "a.md"), ("a.pml", "b.md")].iter().find(|reader| reader.0 == file) {
            whytype_in(folder.path(), &["latex", lesson.1], b"").assert_fails(3, &words);
        }
    }
}

#[test]
fn half_figures_that_follow_each_other_share_a_row() {
    let half = "```picoml explain half\n1\n```\n";
    let folder = folder_with(&[("a.md", &format!("{half}{half}\nBetween.\n\n{half}"))]);
    build(folder.path()).ok();
    let built = page(folder.path(), "a.html");
    let figures = built.split("class=\"abreast\"").skip(1).map(|row| row.matches("<figure").count());
    assert_eq!(figures.collect::<Vec<_>>(), [2, 1]);
    assert_eq!(built.matches("</figure>\n</div>").count(), 2, "each row is closed");
}

#[test]
fn init_writes_a_course_that_builds_and_replaces_nothing() {
    let folder = folder_with(&[("taken/index.md", "mine")]);
    whytype_in(folder.path(), &["init", "new course"], b"").ok();
    whytype_in(folder.path(), &["site", "new course"], b"").ok();
    assert!(page(folder.path(), "1-functions.html").contains("<math>"));
    whytype_in(folder.path(), &["init", "taken"], b"").assert_fails(2, "index.md exists already");
    assert_eq!(files_under(&folder.path().join("taken")).len(), 1);
}

#[test]
fn a_figure_its_page_and_its_rules_link_to_each_other() {
    let folder = folder_with(&[("a.md", "# Ifs\n\n```picoml explain\nif true then 1 else 2\n```"), ("b.pml", "1")]);
    build(folder.path()).ok();
    assert!(page(folder.path(), "a.html").contains("href=\"a/figure-1.html\""));
    assert!(page(folder.path(), "a/figure-1.html").contains("href=\"../a.html#figure-1\""));
    let reference = page(folder.path(), "rules/picoml.html");
    let uses = |rule: &str| {
        let card = reference.split(&format!("id=\"{rule}\"")).nth(1).unwrap().split("</article>").next().unwrap();
        ["../a/figure-1.html", "../b.pml.html"].map(|example| card.contains(example))
    };
    assert_eq!([uses("T-If"), uses("T-Const"), uses("T-Let")], [[true, false], [true, true], [false, false]]);
}

#[test]
fn a_formula_keeps_its_text_as_text_and_may_nest_deeply() {
    let deep = format!("{}x{}", "\\sqrt{".repeat(550), "}".repeat(550));
    let lesson = format!(
        "$\\text{{<b>}} \\leadsto \\mathrel{{<}} \\textsf{{a}} <b> \\operatorname{{<b>}}$ and $${deep}$$ cost $5 or $6"
    );
    let folder = folder_with(&[("a.md", &lesson)]);
    build(folder.path()).ok();
    let built = page(folder.path(), "a.html");
    assert!(!built.contains("<b>") && built.contains("cost $5 or $6"), "{built}");
    assert_eq!(built.matches("<msqrt>").count(), 550);
}

#[test]
fn a_long_build_shows_progress_and_names_its_first_fault() {
    let lesson = "```picoml explain\n1\n```\n".repeat(250);
    let folder = folder_with(&[("a.md", &lesson)]);
    assert!(build(folder.path()).err.contains("250 of 250"));
    fs::write(folder.path().join("a.md"), lesson.replace('1', "x").replacen("\nx", "\n1", 100)).unwrap();
    build(folder.path()).assert_fails(1, "a.md:301:");
}

#[test]
fn a_page_stands_alone_and_shows_markup_as_text() {
    let page = on("picoml", "explain", "(* <i> *) \"</script><b>\" + 1", &["--format", "html"]).out;
    assert!(!["<i>", "<b>", "http:", "https:", "stylesheet", " src="].iter().any(|markup| page.contains(markup)));
    assert!(["&#60;/script&#62;", "class=\"bar failed\"", "Clash", "id=\"T-Binop\""].iter().all(|p| page.contains(p)));
}

#[test]
fn a_page_of_ten_lines_is_small() {
    let program = "type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree;;
        let compose f g x = f (g x);;
        let rec map f l = match l with [] -> [] | h :: t -> f h :: map f t;;
        let rec fold f a l = match l with [] -> a | h :: t -> fold f (f a h) t;;
        let rec insert x t = match t with
          Leaf -> Node (Leaf, x, Leaf)
        | Node (l, y, r) -> if x < y then Node (insert x l, y, r) else Node (l, y, insert x r);;
        let sum = fold (fun a -> fun b -> a + b) 0;;
        let double n = 2 * n;;
        sum (map (compose double double) [1; 2; 3])";
    let page = on("picoml", "explain", program, &["--format", "html"]).ok();
    assert!(page.contains("value=\"solved\"") && page.len() < 250_000, "{} bytes", page.len());
}
