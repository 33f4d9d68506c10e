//! TeX compiles what `latex` and `rules` write, at full size, and nothing sticks out of the page.

mod books;
mod fit;
mod hosts;
mod lessons;
mod slides;
mod text;
mod worksheets;

use std::fs;
use std::process::Command;

use crate::support::{folder_with, on, root, run, whytype};

const PACKAGES: [&str; 3] = ["ebproof", "bussproofs", "mathpartir"];

struct Pdf {
    folder: tempfile::TempDir,
    log: String,
}

/// A word and where it is, in PostScript points from the top left corner.
#[derive(Clone, Debug)]
struct Word {
    text: String,
    left: f64,
    right: f64,
    bottom: f64,
}

/// A PDF rounds positions to a thousandth of a point.
impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && (self.left - other.left).abs() < 0.02 && (self.bottom - other.bottom).abs() < 0.02
    }
}

#[track_caller]
fn compile(document: &str) -> Pdf {
    compile_in(folder_with(&[]), "pdflatex", document)
}

/// Fails on an error, an overfull box or a missing glyph.
#[track_caller]
fn compile_in(folder: tempfile::TempDir, engine: &str, document: &str) -> Pdf {
    let body = document.split_once("\\begin{document}").unwrap().1;
    assert!(!["resizebox", "scalebox", "adjustbox", "\\tiny", "shrink"].iter().any(|way| body.contains(way)));
    fs::write(folder.path().join("a.tex"), document).unwrap();
    let mut command = Command::new(engine);
    command.args(["-halt-on-error", "-interaction=batchmode", "a.tex"]).current_dir(&folder);
    // Pictures are named from the top of the repository.
    let ran = run(command.env("TEXINPUTS", format!(".:{}:", root().display())), b"");
    let log = String::from_utf8_lossy(&fs::read(folder.path().join("a.log")).unwrap()).into_owned();
    let is_complaint = |line: &str| ["!", "Overfull", "Missing character"].iter().any(|start| line.starts_with(start));
    let lines: Vec<&str> = log.lines().collect();
    if let Some(at) = lines.iter().position(|line| is_complaint(line)) {
        let excerpt = lines[at..lines.len().min(at + 12)].join("\n");
        panic!("{excerpt}\nThe files are kept in {}", folder.keep().display());
    }
    assert_eq!(ran.status, 0, "{log}");
    Pdf { folder, log }
}

/// Fragments in a document of the user's own, which has the preamble that `--preamble` prints.
fn notes(class_options: &str, package: &str, fragments: &str) -> String {
    let preamble = whytype(&["latex", "--preamble", "--package", package]).ok();
    format!(
        "\\documentclass[{class_options}]{{article}}\n{preamble}\\begin{{document}}\n{fragments}\n\\end{{document}}\n"
    )
}

/// The LaTeX for a PicoML program, which may be ill-typed.
#[track_caller]
fn latex(program: &str, options: &[&str]) -> String {
    let ran = on("picoml", "latex", program, options);
    assert!(ran.status <= 1 && !ran.out.is_empty(), "{}", ran.err);
    ran.out
}

impl Pdf {
    fn poppler(&self, program: &str, arguments: &[&str]) -> String {
        run(Command::new(program).args(arguments).current_dir(&self.folder), b"").ok()
    }

    fn text(&self) -> String {
        self.poppler("pdftotext", &["-raw", "a.pdf", "-"])
    }

    #[track_caller]
    fn assert_has(&self, phrases: &[&str]) {
        // Where a space falls is pdftotext's guess.
        let (text, squeezed) = (self.text(), |text: &str| text.replace(char::is_whitespace, ""));
        for phrase in phrases {
            assert!(squeezed(&text).contains(&squeezed(phrase)), "no `{phrase}` in: {text}");
        }
    }

    /// The words of each page.
    fn pages(&self) -> Vec<Vec<Word>> {
        let word = |line: &str| {
            let number = |key: &str| line.split_once(key)?.1.split('"').nth(1)?.parse().ok();
            let text = line.split_once('>')?.1.strip_suffix("</word>")?.to_owned();
            Some(Word { text, left: number("xMin")?, right: number("xMax")?, bottom: number("yMax")? })
        };
        let boxes = self.poppler("pdftotext", &["-bbox", "a.pdf", "-"]);
        boxes.split("<page ").skip(1).map(|page| page.lines().filter_map(word).collect()).collect()
    }

    /// Each page as its width and its grey pixels.
    fn images(&self, resolution: u32) -> Vec<(usize, Vec<u8>)> {
        self.poppler("pdftoppm", &["-gray", "-r", &resolution.to_string(), "a.pdf", "page"]);
        let files = crate::support::files_under(self.folder.path());
        let image = |path| {
            let bytes = fs::read(path).unwrap();
            let mut parts = bytes.splitn(5, u8::is_ascii_whitespace);
            let width = String::from_utf8_lossy(parts.nth(1).unwrap()).parse().unwrap();
            (width, parts.nth(2).unwrap().to_vec())
        };
        files.iter().filter(|path| path.extension().is_some_and(|ending| ending == "pgm")).map(image).collect()
    }
}
