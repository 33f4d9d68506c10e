//! Trees and tables fit their page, and are split no more than that takes.

use super::{PACKAGES, compile, latex, notes};
use crate::support::picoml::program;
use crate::support::{examples, files_under, root, whytype};

/// The line of a two-column `article`.
const COLUMN: &str = "229.5pt";

pub const EACH: &str = "let rec each fs v = match fs with [] -> [] | g :: gs -> g v :: each gs v";

/// Every example of every language. One that cannot be shown in this way, as under `--eval`, adds nothing.
fn all_examples(options: &[&str]) -> String {
    let fragment = |example: &String| {
        let ran = whytype(&[&["latex", example], options].concat());
        assert!(!ran.out.is_empty() || options.contains(&"--eval"), "{example}: {}", ran.err);
        ran.out
    };
    examples().iter().map(fragment).collect()
}

fn all_rules(options: &[&str]) -> Vec<String> {
    let books = files_under(&root().join("rules"));
    let languages = books.iter().map(|book| book.file_stem().unwrap().to_str().unwrap());
    languages.map(|language| whytype(&[&["rules", language, "--format", "latex"], options].concat()).ok()).collect()
}

fn tuple(size: usize) -> String {
    format!("({})", (1..=size).map(|n| format!("{n} + 1")).collect::<Vec<_>>().join(", "))
}

#[test]
fn every_example_and_rule_fits_in_every_package() {
    for package in PACKAGES {
        let options = ["--package", package];
        compile(&notes("", package, &(all_examples(&options) + &all_rules(&options).concat())));
    }
}

#[test]
fn every_example_and_rule_fits_a_column() {
    for package in PACKAGES {
        let options = ["--package", package, "--width", COLUMN];
        compile(&notes("twocolumn", package, &(all_examples(&options) + &all_rules(&options).concat())));
    }
}

#[test]
fn every_view_fits() {
    let views = [&["--eval", "--fuel", "300"][..], &["--solved"], &["--full"], &["--depth", "2"]];
    for (view, package) in views.into_iter().zip(PACKAGES.into_iter().cycle()) {
        compile(&notes("", package, &all_examples(&[view, &["--package", package]].concat())));
    }
}

#[test]
fn larger_type_fits() {
    for size in ["11pt", "12pt"] {
        compile(&notes(size, "ebproof", &all_examples(&["--font-size", size])));
    }
}

#[test]
fn the_largest_type_fits() {
    for (size, form) in [("14pt", "article"), ("17pt", "article"), ("17pt", "figure")] {
        compile(&latex(EACH, &["--font-size", size, "--as", form]));
    }
}

#[test]
fn a_recursive_function_on_lists_takes_one_page_or_two() {
    let pages = |view: &[&str]| compile(&latex(EACH, &[&["--as", "article"], view].concat())).pages().len();
    assert_eq!([pages(&["--solved"]), pages(&[])], [1, 2]);
}

#[test]
fn a_table_repeats_its_header_on_each_page() {
    let options = ["--as", "article", "--height", "200pt", "--omit", "trees,legend"];
    let text = compile(&latex(&tuple(6), &options)).text();
    let pages: Vec<&str> = text.split('\u{c}').filter(|page| page.contains("Eliminate")).collect();
    assert!(pages.len() > 2 && pages.iter().all(|page| page.matches("Constraint").count() == 1), "{text}");
}

#[test]
fn large_trees_fit_in_every_package() {
    let balanced = (0..8).fold("1".to_owned(), |half, _| format!("({half} + {half})"));
    let programs = [
        balanced,
        format!("1{}", " + 1".repeat(200)),
        format!("{}1", "~ ".repeat(200)),
        format!("{}1", "fun x -> ".repeat(60)),
        tuple(12),
    ];
    assert!(latex(&programs[0], &[]).matches("\\infer{").count() > 500);
    for package in PACKAGES {
        let fragments: String = programs.iter().map(|program| latex(program, &["--package", package])).collect();
        compile(&notes("", package, &fragments));
    }
}

#[test]
fn generated_programs_fit_any_line() {
    for (first, package) in (0..).zip(PACKAGES) {
        let fragment = |seed: u64| {
            let width = format!("{}pt", 150 + seed * 37 % 350);
            let view = [&[][..], &["--full"], &["--solved"], &[]][seed as usize % 4];
            let fragment = latex(&program(seed).picoml, &[&["--package", package, "--width", &width], view].concat());
            format!("{{\\hsize={width} \\linewidth=\\hsize\n{fragment}\\par}}\n")
        };
        compile(&notes("", package, &(first..45).step_by(3).map(fragment).collect::<String>()));
    }
}

#[test]
fn a_huge_figure_takes_several_pages() {
    assert!(compile(&latex(&format!("1{}", " + 1".repeat(100)), &["--as", "figure"])).pages().len() > 1);
}

/// A rule with this many premises.
fn constructor(arguments: usize) -> String {
    format!("type t = C of {};; C ({})", vec!["int"; arguments].join(" * "), vec!["1"; arguments].join(", "))
}

#[test]
fn a_rule_has_any_number_of_premises() {
    for package in PACKAGES {
        let wide = latex(&constructor(12), &["--package", package, "--width", "2000pt", "--as", "article"]);
        assert!(!wide.contains("\\wtPart{"), "{wide}");
        let pdf = compile(&wide);
        let labels: Vec<_> = pdf.pages().concat().into_iter().filter(|word| word.text == "T-Const").collect();
        assert_eq!(labels.iter().filter(|label| label.bottom == labels[0].bottom).count(), 12, "{package}");
        // These are taller than a page, although they are one rule.
        let tall = latex(&constructor(150), &["--package", package]);
        let long = latex(&format!("\"{}\"", "word ".repeat(900)), &["--package", package, "--full"]);
        compile(&notes("", package, &(tall + &long)));
    }
}

#[test]
fn long_words_fit_the_narrowest_line() {
    let name = "a_very_long_name_".repeat(3);
    let program = format!("type {name} = A | B;; let {name} = \"{name}\" in if {name} then A else ({name}, 1)");
    for package in PACKAGES {
        compile(&latex(&program, &["--package", package, "--width", "150pt", "--height", "200pt", "--as", "article"]));
    }
}

/// The estimate is held against pdflatex from both sides.
#[test]
fn a_tree_is_split_only_if_it_is_too_wide() {
    let programs = ["fun f -> fun x -> f (f x)", "if true then [1] else 2 :: []", "fun pair -> fst pair < snd pair"];
    for package in PACKAGES {
        let tree = |program: &str, width: f64| {
            let omitted = "source,legend,unification,verdict";
            latex(program, &["--package", package, "--at", "1:1", "--omit", omitted, "--width", &format!("{width}")])
        };
        let body = |fragment: String| fragment.split_once("\n\n").unwrap().1.to_owned();
        let report =
            "\\makeatletter\\let\\oldend\\endwtDisplay\\def\\endwtDisplay{\\oldend\\typeout{WIDTH=\\the\\wd\\wt@tree}}";
        let whole = programs.map(|program| body(tree(program, 5000.0)));
        let log =
            compile(&notes("", package, &format!("{report}\\hsize=5000pt\\linewidth\\hsize\n{}", whole.concat()))).log;
        let widths =
            log.lines().filter_map(|line| line.strip_prefix("WIDTH=")?.strip_suffix("pt")?.parse::<f64>().ok());
        let widths: Vec<f64> = widths.collect();
        assert_eq!(widths.len(), programs.len());
        for ((program, whole), width) in programs.iter().zip(whole).zip(widths) {
            assert_eq!(body(tree(program, width * 1.025)), whole, "{package}: {width}pt");
            assert_ne!(body(tree(program, width - 0.1)), whole, "{package}: {width}pt");
        }
    }
}

#[test]
fn a_figure_is_cropped_to_its_content() {
    for package in PACKAGES {
        let pdf = compile(&latex("fun x -> x", &["--package", package, "--as", "figure", "--at", "1:1"]));
        let [(width, _)] = pdf.images(72)[..] else { panic!("not one page") };
        let words = pdf.pages().concat();
        let left = words.iter().map(|word| word.left).fold(f64::MAX, f64::min);
        let right = words.iter().map(|word| word.right).fold(0.0, f64::max);
        assert!(width < 250 && left < 12.0 && right > width as f64 - 25.0, "{left} to {right} of {width}");
    }
}

#[test]
fn the_rules_compile_in_every_form() {
    for (form, package) in ["article", "figure", "beamer"].into_iter().zip(PACKAGES) {
        for document in all_rules(&["--as", form, "--package", package]) {
            compile(&document);
        }
    }
}

#[test]
fn a_fragment_stands_in_a_float_a_list_and_a_minipage() {
    let fragment = latex("fun f -> f 1", &["--width", "300pt"]);
    let places = [("figure}[h]", "figure"), ("itemize}\\item Here:", "itemize"), ("minipage}{300pt}", "minipage")];
    let placed = places.map(|(begin, end)| format!("\\begin{{{begin}\n{fragment}\\end{{{end}}}\n\n"));
    assert_eq!(compile(&notes("", "ebproof", &placed.concat())).text().matches("Eliminate").count(), 3);
}
