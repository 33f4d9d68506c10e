//! Slides reveal a tree in the checker's order, and nothing on them moves.

use super::{PACKAGES, Word, compile, latex};
use crate::support::{examples, whytype};

const ONLY_TREES: &str = "source,legend,unification,verdict";

#[test]
fn rules_appear_in_the_order_the_checker_enters_them_and_stay_in_place() {
    for package in PACKAGES {
        let options = ["--as", "beamer", "--every-step", "--package", package, "--omit", ONLY_TREES, "--at", "1:1"];
        let pdf = compile(&latex("fun f -> f 1 + 2", &options));
        let is_label = |word: &Word| word.text.starts_with("T-");
        let pages: Vec<Vec<Word>> =
            pdf.pages().into_iter().map(|page| page.into_iter().filter(is_label).collect()).collect();
        let mut seen: Vec<Word> = Vec::new();
        for page in &pages {
            assert!(seen.iter().all(|word| page.contains(word)), "{package}: {seen:?} became {page:?}");
            let new: Vec<Word> = page.iter().filter(|word| !seen.contains(word)).cloned().collect();
            assert!(new.len() <= 1, "{package}: {new:?}");
            seen.extend(new);
        }
        let order: Vec<&str> = seen.iter().map(|word| word.text.as_str()).collect();
        assert_eq!(order, ["T-Fun", "T-Binop", "T-App", "T-Var", "T-Const", "T-Const"], "{package}");
        // One slide for each rule, and one more for each that has to wait for its premises.
        assert_eq!(pages.len(), 9, "{package}");
        let bars: Vec<usize> = pdf.images(200).iter().map(|(width, pixels)| bars(*width, pixels)).collect();
        assert_eq!(bars, [1, 2, 3, 4, 5, 5, 6, 6, 6], "{package}");
    }
}

/// The horizontal strokes that are longer than any in a letter or arrow.
fn bars(width: usize, pixels: &[u8]) -> usize {
    let mut ends = Vec::new();
    for (y, row) in pixels.chunks(width).enumerate() {
        let mut x = 0;
        for run in row.chunk_by(|a, b| (*a < 200) == (*b < 200)) {
            x += run.len();
            if run[0] < 200
                && run.len() > 60
                && !ends.iter().any(|&(a, b): &(usize, usize)| a.abs_diff(x) < 3 && y - b < 4)
            {
                ends.push((x, y));
            }
        }
    }
    ends.len()
}

#[test]
fn the_talk_visits_a_part_that_was_cut_out_and_comes_back() {
    let program = "(fun first -> fun second -> first second) (fun third -> third + third * third)";
    let pdf = compile(&latex(program, &["--as", "beamer", "--height", "150pt", "--omit", ONLY_TREES]));
    let text = pdf.text();
    let mut titles: Vec<String> =
        text.split('\u{c}').filter_map(|page| Some(page.lines().next()?.replace(' ', ""))).collect();
    titles.dedup();
    assert!(titles.len() >= 3 && titles[1].contains("D1"), "{titles:?}");
    assert_eq!([&titles[0], &titles[titles.len() - 1]], ["Derivation"; 2]);
}

fn slides(program: &str, options: &[&str]) -> Vec<String> {
    let text = compile(&latex(program, &[&["--as", "beamer"], options].concat())).text();
    text.split_terminator('\u{c}').map(|page| page.replace(' ', "")).collect()
}

#[test]
fn a_scheme_comes_after_the_unification_that_finds_it() {
    let slides = slides("let next = fun n -> n + 1 in next", &[]);
    let first = |words: &str| slides.iter().position(|slide| slide.contains(words)).unwrap();
    let solved = slides.iter().rposition(|slide| slide.starts_with("Unification")).unwrap();
    assert!(solved < first("generalize") && solved < first("next:int"), "{slides:#?}");
    assert!(slides[solved].contains("Constraintsleft") && slides[solved].contains("Substitutionsofar"));
}

#[test]
fn nothing_is_marked_before_the_failure() {
    let program = "let bad = 1 + true in bad";
    let deck = latex(program, &["--as", "beamer"]);
    let before_result = deck.split_once("\\begin{document}").unwrap().1.split_once("{The result}").unwrap().0;
    assert!(!before_result.contains("wtFault") && !before_result.contains("dashed"), "{before_result}");
    let slides = slides(program, &[]);
    let first = |words: &str| slides.iter().position(|slide| slide.contains(words)).unwrap();
    assert_eq!(first("×"), first("Clash"), "{slides:#?}");
}

#[test]
fn a_recursive_function_on_lists_takes_few_slides() {
    assert!(slides(super::fit::EACH, &[]).len() <= 30);
}

#[test]
fn larger_type_fits_its_slides() {
    for size in ["14pt", "17pt"] {
        slides(super::fit::EACH, &["--font-size", size]);
    }
}

#[test]
fn frames_of_several_programs_go_into_one_talk() {
    let preamble = whytype(&["latex", "--preamble", "--as", "frames"]).ok();
    let frames = [super::fit::EACH, "if 0 then 1 else 2"].map(|program| latex(program, &["--as", "frames"])).concat();
    let talk = format!("\\documentclass{{beamer}}\n{preamble}\\begin{{document}}\n{frames}\\end{{document}}");
    compile(&talk).assert_has(&["T-Rec", "Type error"]);
}

/// Slides are slow to compile, so this takes every fourth example, in the packages by turns.
#[test]
fn examples_fit_their_slides() {
    for (start, package) in PACKAGES.into_iter().enumerate() {
        let (mut preamble, mut frames) = (String::new(), String::new());
        for example in examples().iter().skip(4 * start).step_by(12) {
            let deck = whytype(&["latex", example, "--as", "beamer", "--package", package]).out;
            let (head, body) = deck.split_once("\\begin{document}").unwrap();
            frames += &body.replace("\\end{document}", "");
            preamble = head.to_owned();
        }
        compile(&format!("{preamble}\\begin{{document}}{frames}\\end{{document}}"));
    }
}

#[test]
fn a_fragment_can_be_pasted_into_a_frame_of_another_talk() {
    for package in PACKAGES {
        let preamble = whytype(&["latex", "--preamble", "--package", package]).ok();
        let fragment = latex(
            "fun f -> f \"50% #1\"",
            &["--package", package, "--width", "307pt", "--font-size", "11pt", "--omit", "legend,unification"],
        );
        let talk = format!(
            "\\documentclass{{beamer}}\\usefonttheme{{professionalfonts}}\n{preamble}\
             \\begin{{document}}\\begin{{frame}}{{Mine}}\n{fragment}\\end{{frame}}\\end{{document}}"
        );
        compile(&talk).assert_has(&["50% #1", "T-App"]);
    }
}
