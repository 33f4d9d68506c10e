//! `explain --format svg`. A browser test compares how it is drawn.

use crate::support::{examples, on, root, whytype};

fn width(picture: &str) -> f64 {
    picture.split_once(" width=\"").unwrap().1.split_once("pt").unwrap().0.parse().unwrap()
}

#[test]
fn a_picture_needs_no_font_and_no_other_file() {
    let picture = on("picoml", "explain", "\"<b>&é日\" ^ \"\"", &["--format", "svg"]).ok();
    assert!(!picture.contains("<text") && !picture.contains("font") && !picture.contains("<b>"), "{picture}");
    for target in picture.split("href=\"").skip(1).map(|rest| rest.split_once('"').unwrap().0) {
        assert!(picture.contains(&format!("<path id=\"{}\" d=\"M", &target[1..])), "{target}");
    }
    let description = picture.split_once("<desc>").unwrap().1.split_once("</desc>").unwrap().0;
    assert!(description.contains("T-Binop") && description.contains("é日"), "{description}");
}

#[test]
fn a_picture_is_cropped_and_keeps_to_its_width_at_full_size() {
    assert!(width(&on("picoml", "explain", "1", &["--format", "svg"]).ok()) < 200.0);
    for example in examples().iter().step_by(5) {
        let picture = whytype(&["explain", example, "--format", "svg", "--width", "400pt"]).out;
        let units: f64 = picture.split_once("viewBox=\"0 0 ").unwrap().1.split_once(' ').unwrap().0.parse().unwrap();
        assert!(width(&picture) <= 400.0 && width(&picture) / units > 0.118, "{example}: {units}");
    }
    on("picoml", "explain", "1", &["--width", "400pt"]).assert_fails(2, "`--format svg`");
}

#[test]
fn an_exercise_tells_nothing_in_its_description() {
    let sheet = on("picoml", "explain", "1 < 2", &["--format", "svg", "--blank", "all"]).ok();
    assert!(sheet.contains("[____") && !sheet.contains("bool") && !sheet.contains("T-"), "{sheet}");
}

#[test]
fn the_readme_shows_what_whytype_writes() {
    let read = |path: &str| std::fs::read_to_string(root().join(path)).unwrap();
    let command = ["explain", "-l", "picoml", "-e", "fun f -> fun x -> f (f x)", "--solved", "--format", "svg"];
    assert!(whytype(&command).ok() == read("docs/twice.svg"), "make docs/twice.svg again with {command:?}");
    let tree = on("rules/books/stlc.md", "explain", r"\x:int. x + 1", &["--omit", "source,verdict"]).ok();
    assert!(tree.contains("T-Abs") && read("README.md").contains(&tree), "{tree}");
}
