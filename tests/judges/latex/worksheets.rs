//! A worksheet fits its page, tells no answer, and has the layout of its key.

use super::{PACKAGES, Pdf, compile, latex, notes};
use crate::support::{examples, whytype};

const PROGRAM: &str = "let f x = x in (f 1, [])";

#[track_caller]
fn assert_tells_nothing(sheet: &Pdf) {
    let text = sheet.text().replace("Constraint", "");
    assert!(!["int", "α", "Decompose", "T-"].iter().any(|answer| text.contains(answer)), "{text}");
}

#[test]
fn every_word_of_a_sheet_is_in_the_same_place_in_its_key() {
    for package in PACKAGES {
        let options = ["--blank", "all", "--as", "article", "--package", package];
        let (sheet, key) =
            (compile(&latex(PROGRAM, &options)), compile(&latex(PROGRAM, &[&options[..], &["--solution"]].concat())));
        key.assert_has(&["int", "Decompose"]);
        assert_tells_nothing(&sheet);
        assert_eq!(sheet.pages().len(), key.pages().len());
        for (open, filled) in sheet.pages().iter().zip(key.pages()) {
            // An answer may touch a bracket, and become one word with it.
            for word in open.iter().filter(|word| word.text.chars().all(char::is_alphanumeric)) {
                assert!(filled.contains(word), "{word:?} moves with {package}");
            }
        }
    }
}

#[test]
fn the_key_to_each_example_fits() {
    let key = |example: &String| whytype(&["latex", example, "--blank", "all", "--solution"]).out;
    compile(&notes("10pt", "ebproof", &examples().iter().map(key).collect::<String>()));
}

#[test]
fn slides_and_figures_have_gaps_too() {
    for wrapper in ["beamer", "figure"] {
        let sheet = compile(&latex("fun f -> f 1", &["--blank", "all", "--as", wrapper]));
        sheet.assert_has(&["solve"]);
        assert_tells_nothing(&sheet);
    }
}
