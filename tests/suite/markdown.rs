//! Markdown as people write it, alike on the site and in the notes.

use std::fs;

use crate::site::{build, page};
use crate::support::{files_under, folder_with, whytype_in};

/// A lesson, what its page has, and what its notes have.
type Row<'a> = (&'a str, &'a [&'a str], &'a [&'a str]);

/// Builds the lessons as one course, and gives the warnings. The word SECRET must get into no file.
#[track_caller]
fn assert_shown(table: &[Row<'_>]) -> String {
    let folder = folder_with(&[("pic.png", ""), ("site.toml", "[macros]\nours = '\\mathrm{our#1}'")]);
    (0..).zip(table).for_each(|(index, row)| fs::write(folder.path().join(format!("{index}.md")), row.0).unwrap());
    let built = build(folder.path());
    assert_eq!(built.status, 0, "{}", built.err);
    for (index, (lesson, on_page, in_notes)) in table.iter().enumerate() {
        let page = page(folder.path(), &format!("{index}.html"));
        let page = page.split_once("<div class=\"text lesson\">").unwrap().1;
        let notes = whytype_in(folder.path(), &["latex", &format!("{index}.md")], b"").ok();
        on_page.iter().for_each(|part| assert!(page.contains(part), "no {part} for {lesson:?} in {page:.3000}"));
        in_notes.iter().for_each(|part| assert!(notes.contains(part), "no {part} for {lesson:?} in {notes}"));
        assert!(!notes.contains("SECRET"), "{notes}");
    }
    for file in files_under(&folder.path().join("public")) {
        assert!(!String::from_utf8_lossy(&fs::read(&file).unwrap()).to_uppercase().contains("SECRET"), "{file:?}");
    }
    built.err
}

#[test]
fn a_comment_is_in_no_output_and_nothing_in_it_is_run() {
    let warnings = assert_shown(&[
        (
            "<!-- SECRET -->\n\n# One <!-- SECRET -->\n\na<!-- SECRET -->b",
            &["\"one\">One</h1>", "<p>ab</p>"],
            &["{One}"],
        ),
        ("<!--\n```picoml explain\nSECRET + true\n```\n-->\nAfter.", &["<p>After.</p>"], &["After."]),
        ("a <!-- SECRET\n\nSECRET\n```\n--> b <!-- SECRET\n\n--> c", &["<p>a  b  c</p>"], &["a  b  c"]),
        ("- a\n  <!-- x\n\nSECRET -->\n- b", &["<li>b</li>"], &["\\item b"]),
        ("<!-- SECRET --> *a* [b]\n\n[b]: 0.md", &["<em>a</em> <a href=\"0.html\">"], &["\\emph{a} b"]),
        ("<div>\n<!-- SECRET\n\nSECRET -->\n</div>", &["&lt;/div&gt;"], &["</div>"]),
        ("| a |\n|---|\n<!-- | SECRET | -->\n| b |", &["<td>b</td>"], &["{b}"]),
        ("$$\nx % SECRET\n<!-- SECRET -->\n$$", &["<mi>x</mi></math>"], &["\\[ x \\]"]),
        ("::: {.content-hidden}\nSECRET\n:::\n```{picoml}\n#| include: false\nSECRET\n```\nz", &["<p>z"], &["z"]),
        (
            "`<!-- a -->` \\<!-- b -->\n```\n<!-- c -->\n```",
            &["&lt;!-- a --", "&lt;!-- b --", "!-- c --"],
            &[" a ", " c "],
        ),
        ("a\n\n<!-- SECRET\n\nSECRET", &["<p>a</p>"], &[]),
    ]);
    assert_eq!(warnings, "warning: 10.md:3: this comment has no `-->`, so it hides the rest of the lesson\n");
}

#[test]
fn front_matter_gives_the_title_and_is_not_shown() {
    let warnings = assert_shown(&[
        ("---\ntitle: \"A: b\"\nnotes:\n  title: SECRET\n---\nText.", &[">A: b</h1>\n<p>Text."], &["\\section{A: b}"]),
        (
            "---\ntitle: Same\ndraft: false\n...\n# Same",
            &["</p>\n<h1 id=\"same\">Same</h1>\n\n"],
            &["Lesson}\n\n\\section{Same}\n\n\\end"],
        ),
        ("+++\ntitle = \"Toml\"\nnote = 'SECRET'\n+++\n# Part", &[">Toml</h1>", ">Part</h1>"], &["{Toml}", "{Part}"]),
        ("---\ntitle: Types: why\nnote: SECRET\n---\n", &[">Types: why</h1>"], &["{Types: why}"]),
        ("---\n\nBetween rules.\n\n---\n", &["<hr />\n<p>Between rules."], &["Between rules."]),
    ]);
    assert!(warnings.starts_with("warning: 3.md:1: the front matter is read line by line"), "{warnings}");
}

#[test]
fn a_few_tags_work_and_all_others_stay_text() {
    assert_shown(&[
        (
            "<details open>\n    <summary>1. `f`</summary>\n    *So*\n\n- a\n</details>\n\nb",
            &["<details open><summary>1. <code>f</code></summary>\n<p><em>So</em>", "</ul>\n</details>\n<p>b"],
            &["\\begin{wtTitled}{\\textbf{1. \\wtCode{f}}}", "\\end{wtTitled}\n\nb"],
        ),
        ("<details>\n\nSaid.</details>\n\nb", &["<summary>Details</summary>", "Said.</p>\n</details>"], &["{Details}"]),
        (
            "a<br>b<BR/>t<sub>1</sub><sup>2</sup> <kbd class=x onclick=y>Tab</kbd>",
            &["a<br />\nb<br />", "t<sub>1</sub><sup>2</sup> <kbd>Tab</kbd>"],
            &["\\newline", "t\\textsubscript{1}\\textsuperscript{2} \\wtKeycap{Tab}"],
        ),
        (
            "<img src=\"pic.png\" width=\"200\" alt='a > \"b' onerror=\"x\">",
            &["<img src=\"pic.png\" alt=\"a &#62; &#34;b\" width=\"200\" style=\"width:200px;\">"],
            &["width=150.00bp}{pic.png}"],
        ),
        (
            "<a name=\"x\"></a>\n\n[go](#x) <a href=\"0.md\">on</a>",
            &["id=\"x\"", "href=\"#x\"", "\"0.html\">on</a>"],
            &["go on"],
        ),
        (
            "List<a>, <b>c</b>, the <sub> relation</kbd>",
            &["List&lt;a&gt;, &lt;b&gt;c&lt;/b&gt;, the &lt;sub&gt; relation&lt;/kbd"],
            &["List<a>"],
        ),
        ("<script>\n*a*\n</script>", &["&lt;script&gt;\n*a*"], &["<script> *a*"]),
        (
            "<a href=\"javascript:x\">a</a> <img src=\"//example.org/a.png\">",
            &["&lt;a href", "&lt;img src"],
            &["<img src"],
        ),
    ]);
}

#[test]
fn the_extensions_of_github_pandoc_and_quarto_are_read() {
    let warnings = assert_shown(&[
        ("> [!TIP]\n> Try.", &["is-tip\"><p class=\"rubric\">Tip</p>\n<p>Try."], &["{\\textbf{Tip}}\nTry."]),
        (
            "::: {.callout-note}\n## Own\n:::: other\na\n::::\n:::\n\n:::",
            &[">Own</p>\n<p>a</p>\n</aside>\n<p>:::"],
            &["{Own}}\na"],
        ),
        ("::: {.callout-tip collapse=\"true\" title=\"Hint\"}\na\n:::", &["<details><summary>Hint"], &["{Hint}}\na"]),
        (
            "- [ ] a\n- [x] b",
            &["type=\"checkbox\"/>\na", "checked=\"\"/>\nb"],
            &["\\item[$\\square$] a", "[$\\boxtimes$] b"],
        ),
        (
            "At https://example.org/a_b--c. (www.example.org) f.x xs@ys",
            &["href=\"https://example.org/a_b--c\"", "href=\"http://www.example.org\"", "</a>) f.x xs@ys"],
            &["b-\\null-c}."],
        ),
        (
            "## Steps {#own .unnumbered}\n## Records {x=1}\n[go](#own)",
            &["id=\"own\">Steps<", "Records {x=1}<"],
            &["{Steps}"],
        ),
        (
            "![A](pic.png){width=50%} {a}",
            &["alt=\"A\" style=\"width:50%;\"> {a}"],
            &["width=0.500\\linewidth}{pic.png} \\{a"],
        ),
        ("[@milner78, p. 3], a[i][j], [b][c]", &["[@milner78, p. 3], a[i][j], [b][c]"], &["a[i][j], [b][c]"]),
    ]);
    assert_eq!(warnings, "warning: 7.md:1: no link is defined as `[c]`, so it is shown as text\n");
}

#[test]
fn a_fence_is_read_in_every_spelling() {
    let (figure, drawn): (&[&str], &[&str]) = (&["id=\"figure-1\""], &["Figure 1", "T-Const"]);
    let warnings = assert_shown(&[
        ("```picoml,explain,assume=\"p : int * int\",solved\n(p, 1)\n```", figure, drawn),
        ("```{.picoml .explain #own depth=9}\n1\n```\n[a](#own)", figure, drawn),
        ("```picoml {.explain}\n1\n```", figure, drawn),
        ("```{picoml}\n#| fig-cap: Bad\n1 + true\n```", &["caption\">Bad<", "bar failed"], &["Figure 1.} Bad"]),
        ("```picoml explain caption=\"A, *b*\"\n1\n```", &["caption\">A, <em>b</em><"], &["Figure 1.} A, \\emph{b}"]),
        ("```picoml,ignore\nlet x\n```", &["<pre><code><span class=\"keyword\">let</span> x"], &["\\wtKey{let} x"]),
        ("```{r}\nlet x\n```", &["<pre><code>let x"], &["& let x"]),
        (
            "```haskell\nf' = ∀ 0xF \"\\\"--\" where -- c\n```",
            &["--&#34;</span> <span class=\"keyword\">where", "comment\">-- c"],
            &["\\wtKey{where}"],
        ),
        ("```picoml explian\nlet x\n```", &["\"keyword\">let<"], &["\\wtKey{let}"]),
    ]);
    assert_eq!(
        warnings,
        "warning: 8.md:1: `picoml explian` is shown as plain code; for a figure, write `picoml explain`\n"
    );
}

#[test]
fn a_block_leaves_out_parts_and_quotes_a_rule_in_either_form() {
    let shown = |info: &str, options: &[&str]| {
        let folder = folder_with(&[(
            "a.md",
            &format!("```{info}\n{}```", if info.starts_with("rule") { "" } else { "fun f -> f (f 1)\n" }),
        )]);
        build(folder.path()).ok();
        [page(folder.path(), "a.html"), whytype_in(folder.path(), &[&["latex", "a.md"], options].concat(), b"").ok()]
    };
    let has = |outputs: &[String; 2], parts: [&str; 2]| [0, 1].map(|index| outputs[index].contains(parts[index]));
    let (steps, source) = (["Eliminate"; 2], ["class=\"program\"", "wtSource"]);
    let whole = shown("picoml explain", &[]);
    assert_eq!([has(&whole, steps), has(&whole, source)], [[true; 2]; 2]);
    let without = shown("picoml,explain,omit=unification,source,depth=9", &[]);
    assert_eq!(
        [has(&without, steps), has(&without, source), has(&without, ["T-App"; 2])],
        [[false; 2], [false; 2], [true; 2]]
    );
    let mixed = shown("picoml explain omit=source", &["--omit", "unification"]);
    assert_eq!([has(&mixed, steps), has(&mixed, source)], [[true, false], [false; 2]]);
    let constraints = ["φ", "\\varphi"];
    assert_eq!(has(&shown("rule picoml T-Fun", &[]), constraints), [true; 2]);
    assert_eq!(has(&shown("rule picoml T-Fun solved", &[]), constraints), [false; 2]);
}

#[test]
fn mathematics_is_read_between_all_usual_delimiters() {
    let warnings = assert_shown(&[
        (r"\(a_1 * b_1 *\) \[ x \]", &["<math><msub>", "\"block\"><mi>x</mi>"], &[r"\(a_1 * b_1 *\) \[ x \]"]),
        (r"\\( a\_1 \\) $`b`$", &["<math><msub>", "<math><mi>b</mi></math>"], &[r"\( a_1 \) \(b\)"]),
        (
            r"\[1\] a\[i\] \[x := v\]e \[a\_b\] \(see above\) `\(x\)`",
            &[r"[1] a[i] [x := v]e [a_b] (see above) <code>\(x\)"],
            &["[1] a[i]"],
        ),
        (r"\(a\) First, \(b\) Second", &["(a) First, <math><mi>b"], &[r"(a) First, \(b\)"]),
        ("```math\n\\tau\n```", &["\"block\"><mi>τ</mi>"], &["\\[ \\tau \\]"]),
        (
            "$$\na\n=\nb\n$$\n$$\nc\n- d\n$$",
            &["<mo>=</mo><mi>b</mi></math>", "<mo>−</mo><mi>d</mi>"],
            &["\\[ a = b \\]", "c - d"],
        ),
        ("> $$\n> a\n> + b\n> $$", &["<mi>a</mi><mo>+</mo><mi>b</mi></math>"], &["a  + b"]),
        (
            "$\\eqref{e}$\n\\begin{align}\na &= b \\\\\nc &= d \\label{e}\n\\end{align}",
            &["href=\"#e\">(2)", "id=\"e\""],
            &["\\text{(2)}", "b \\\\ c"],
        ),
        ("\\begin{prooftree}\n\\AxiomC{A}\n\\end{prooftree}", &["<code>\\begin{prooftree}"], &["xiomC"]),
    ]);
    assert!(
        warnings.contains("8.md:1: cannot read the formula") && warnings.contains("`rule LANG NAME`"),
        "{warnings}"
    );
}

#[test]
fn macros_and_the_commands_of_notes_on_types_work() {
    assert_shown(&[
        (
            "$$\\newcommand{\\ty}[1]{\\mathsf{#1}}$$\n\n$\\ty{a}$",
            &["</h1>\n<p><math><mi>𝖺"],
            &["Lesson}\n\n\\(\\mathsf{a}\\)"],
        ),
        (
            "\\newcommand\\p[2][x]{#1#2}\n\\def\\g{\\Gamma}\n\\DeclareMathOperator{\\ftv}{ftv}\n\n$\\p y\\p[\\g]z\\ftv$",
            &["</h1>\n<p><math><mi>x</mi><mi>y</mi>", ">ftv</mo>"],
            &["\\(xy\\Gamma z\\operatorname{ftv}\\)"],
        ),
        (
            "$\\ours{s}$ $\\renewcommand{\\ours}{q}\\ours$",
            &["<mi>ours</mi>", "<mi>q</mi>"],
            &["\\(\\mathrm{ours}\\) \\(q\\)"],
        ),
        (
            "$\\boxed{a} \\textsf{let rec} \\textrm{b} \\textcolor{red}{c} \\phantom{d} \\cancel{e} \\leadsto \\mathbin{:}$",
            &["class=\"boxed\"", "let\u{a0}rec", "color:#FF0000", "<mphantom>", "<menclose"],
            &["\\boxed{a} \\textsf{let rec}", "\\textcolor[HTML]{FF0000}{c}"],
        ),
        (
            "$$\\begin{array}{c} a \\\\ \\hline b \\end{array} \\text{if $x$}$$",
            &["border-top", "<mi>x</mi>"],
            &["\\hline b"],
        ),
        (
            "$x^\\dprime \\operatorname{\\triangleright} \\RR \\widetilde y$",
            &["″", "▷", "ℝ", "<mover"],
            &["\\mathbb{R}"],
        ),
        ("nai\u{308}ve $\\text{e\u{301}}$", &["é"], &["naïve \\(\\text{\\ensuremath{\\wtWord{é}}}"]),
    ]);
}

#[test]
fn a_heading_has_githubs_anchor_and_keeps_its_former_one() {
    let table = [
        ("The $\\lambda$ rule", "the-lambda-rule", "the--rule"),
        ("τ₁ and τ₂", "τ-and-τ", "τ₁-and-τ₂"),
        ("Figure of speech", "figure-of-speech", "on-figure-of-speech"),
        ("Main", "main", "main-1"),
        ("`a_b`, again?", "a_b-again", "a_b-again"),
        ("A_b again", "a_b-again-1", "a_b-again-1"),
        ("Figure 1", "figure-1-1", "on-figure-1"),
    ];
    let headings: String = table.iter().map(|row| format!("## {}\n\n[then](#{})\n\n", row.0, row.2)).collect();
    let folder = folder_with(&[("a.md", &(headings + "```picoml explain\n1\n```"))]);
    build(folder.path()).ok();
    let built = page(folder.path(), "a.html");
    for (_, anchor, _) in table {
        assert!(built.contains(&format!("<h2 id=\"{anchor}\"")), "no {anchor} in {built:.3000}");
        assert_eq!(built.matches(&format!(" id=\"{anchor}\"")).count(), 1, "{anchor}");
    }
}

#[test]
fn all_faults_are_reported_at_once_and_each_has_a_hint_that_fits() {
    let first = "---\ntitle: A\n---\n<!--\n\n-->\n$\\nonsense$\n\n$$\na\n=\n$$\n\n[b](B.md) [f](#figure-1)\n\n```picoml explain\n1 2\n```";
    let second = "$5 & more$\n\n$x^$\n\n$$\\infer{a}{b}$$\n\n$\\def\\a{\\a\\a}\\a$\n\n[a](a.md#figrue-1)";
    let folder = folder_with(&[("a.md", first), ("b.md", second)]);
    let faults = |said: &str| -> Vec<String> {
        said.lines().filter_map(|line| line.strip_prefix("error: ")).map(str::to_owned).collect()
    };
    let built = build(folder.path());
    assert_eq!(built.status, 2);
    insta::assert_snapshot!(faults(&built.err).join("\n"));
    let but_links: Vec<_> = faults(&built.err).into_iter().filter(|fault| !fault.contains("the link")).collect();
    assert_eq!(faults(&whytype_in(folder.path(), &["latex", "."], b"").err), but_links);
}

#[test]
fn any_mixture_of_marks_is_read_without_a_panic() {
    let marks = "<!--|-->|<details>|</details>|<summary>|</summary>|<sub>|</sub>|<a name=a>|<img src=|::: note|:::|$$|$|\\(|\\)|\\[|\\]|\
        \\\\(|\\|```|`|> |- |# |{#a}|![a](a.md)|[^a]|[^a]: |\\begin{align}|\\end{align}|\\def\\a{|\\a|{|}|---|τ| |    |\n|\n|\n\n|\\boxed|%";
    let (marks, mut random): (Vec<&str>, _) = (marks.split('|').collect(), fastrand::Rng::with_seed(0));
    let folder = folder_with(&[]);
    for index in 0..1500 {
        let lesson: String = (0..random.usize(1..25)).map(|_| marks[random.usize(..marks.len())]).collect();
        fs::write(folder.path().join(format!("{index}.md")), lesson).unwrap();
    }
    for command in ["site", "latex"] {
        whytype_in(folder.path(), &[command, "."], b"").assert_fails(2, "cannot read the formula");
    }
}
