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
        "Figure 2. The sum",
        "Warning Mind this.",
        "Solution It is int.",
        "By (2):",
        "https://example.org/a--b",
        "naïve",
    ]);
}

/// What the site's converter knows, and amsmath and amssymb do not.
const BEYOND_AMSMATH: &str = "\
    Alpha Angstrom Beta Chi Colon Dagger Epsilon Eta Iota Kappa Mu Nu Omicron RR Rho Tau VDash Yleft Yright Zeta \
    arceq argmax argmin ascnode astrosun awint backdprime backtrprime bcancel bigcupdot bigdoublevee \
    bigdoublewedge bigsqcap bigtimes bm botdoteq boxbox boxbslash boxslash cancel cirfnint coloneq coloneqq \
    dashcolon dblcolon dotsminusdots dprime earth eqcolon eqdef eqqcolon erf erfc euro fcmp fint gt intBar intbar \
    intclockwise jupiter kernelcontraction lAngle lBrace lightning llangle llbracket llparenthesis lt mars mathscr \
    measeq mercury neptune nequiv ngtrless ngtrsim nlessgt nlesssim nsubset nsupset odv oiiint oiint \
    ointctrclockwise omicron overbracket overparen qprime questeq rAngle rBrace rrangle rrbracket rrparenthesis \
    rupee saturn sgn slashed sout stareq sumint sun symbf trprime underbracket underparen uranus varointclockwise \
    veeeq venus wedgeq widecheck wideparen xcancel th \
    Bra Colonapprox Colondash Coloneq Coloneqq Colonsim Complex Darr Dashcolon Eqcolon Eqqcolon Harr Ket Larr Lrarr N \
    Overrightarrow R Rarr Reals Simcolon Uarr Z alef alefsym approxcolon approxcoloncolon arcctg arctg bra braket bull \
    ch clubs cnums colonapprox coloncolon coloncolonapprox coloncolonequals coloncolonminus coloncolonsim colondash \
    colonequals colonminus colonsim cosec cotg cramped ctg cth dArr darr degree diamonds equalscolon equalscoloncolon \
    exist hArr harr hearts image imageof infin isin ket lArr lang larr lrArr lrarr minuscolon minuscoloncolon minuso \
    natnums notni origof overgroup overleftharpoon overrightharpoon plim plusmn rArr rang rarr ratio real reals sect \
    sh simcolon simcoloncolon spades sub sube supe tg thetasym uArr uarr undergroup vcentcolon weierp xLeftarrow \
    xLeftrightarrow xRightarrow xhookleftarrow xhookrightarrow xleftharpoondown xleftharpoonup xleftrightarrow \
    xleftrightharpoons xlongequal xmapsto xrightharpoondown xrightharpoonup xrightleftharpoons xtofrom \
    xtwoheadleftarrow xtwoheadrightarrow";

#[test]
fn every_formula_that_the_site_takes_compiles() {
    let uses: String = BEYOND_AMSMATH.split(' ').map(|name| format!("$a \\{name}{{B}}{{c}}$\n\n")).collect();
    let others = r"$\cancel{struck}_{\xcancel y} \color{Apricot} shade$, $\begin{equation} x \tag{7} \end{equation}$";
    let folder = folder_with(&[("a.md", &format!("# $\\cancel{{x}}$\n\n{uses}{others}"))]);
    let document = whytype_in(folder.path(), &["latex", "a.md", "--as", "article"], b"").ok();
    compile(&document).assert_has(&["struck", "shade", "(7)", "sgn", "€"]);
}

#[test]
fn a_course_is_one_document_with_the_numbers_of_the_site() {
    let figure = |caption: &str| format!("```picoml explain caption={caption}\n1\n```\n\n");
    let equation = "\\begin{equation} x \\label{e} \\end{equation}\n\n";
    let first = format!("# Sums\n\n{}{}{equation}", figure("one"), figure("two"));
    let second = format!("{}{equation}See $\\eqref{{e}}$ and $\\ty{{int}}$.", figure("three"));
    let folder = folder_with(&[
        ("site.toml", "title = 'Types & more'\nmacros.ty = '\\mathsf{#1}'"),
        ("README.md", "Welcome."),
        ("2-sums.md", &first),
        ("10-more.md", &second),
    ]);
    let text = compile(&whytype_in(folder.path(), &["latex", "."], b"").ok()).text().replace(char::is_whitespace, "");
    let parts =
        "Types&more Welcome. Lesson1 Sums Figure1.one Figure2.two x(1) Lesson2 10-more Figure1.three x(1) See(1)andint";
    parts
        .split(' ')
        .fold(text.as_str(), |rest, part| rest.split_once(part).unwrap_or_else(|| panic!("no {part} in {text}")).1);
}
