//! The style sheets, scripts and fonts, which are embedded in the binary.

use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};

use crate::render::fill;

macro_rules! texts {
    ($folder:literal: $($file:literal),+) => {
        &[$(include_str!(concat!("../../../templates/", $folder, "/", $file))),+]
    };
}

macro_rules! font {
    ($file:literal, $family:literal, $style:literal, $weight:literal) => {
        Font {
            file: concat!("fonts/", $file, ".woff2"),
            bytes: include_bytes!(concat!("../../../templates/fonts/", $file, ".woff2")),
            family: $family,
            style: $style,
            weight: $weight,
        }
    };
}

const STYLES: &[&str] = texts!("css": "page.css", "formula.css", "source.css", "tree.css", "outline.css", "explanation.css",
    "sequence.css", "dialog.css", "stepper.css", "print.css");
const SITE_STYLES: &[&str] = texts!("css": "masthead.css", "lesson.css", "mathml.css", "lists.css", "derive.css");

/// Each after those that it imports.
const MODULES: &[&str] = texts!("js": "dom.js", "columns.js", "data.js", "typeset.js", "folding.js", "panning.js", "card.js", "unknowns.js",
    "solver.js", "sequence.js", "stepper.js", "linking.js", "address.js", "latex.js", "explanation.js", "main.js");
const SITE_MODULES: &[&str] = texts!("js": "theme.js", "search.js");

/// A page that stands alone has these only if it is an exercise.
const EXERCISE_STYLES: &[&str] = texts!("css": "exercise.css");
const EXERCISE_MODULES: &[&str] = texts!("js": "answers.js", "exercise.js");

pub struct Font {
    pub file: &'static str,
    pub bytes: &'static [u8],
    family: &'static str,
    style: &'static str,
    weight: u16,
}

/// Every page needs these. Small Greek letters are always slanted, as in TeX.
const PAGE_FONTS: &[Font] = &[
    font!("roman", "whytype text", "normal", 400),
    font!("italic", "whytype text", "italic", 400),
    font!("signs", "whytype signs", "normal", 400),
    font!("greek", "whytype greek", "normal", 400),
];
/// What else a rule book may use. It is declared first, so a browser turns to it last.
const RARE_SIGNS: &Font = &font!("rare-signs", "whytype signs", "normal", 400);
/// Accents, bold and MathML, which a browser fetches for a lesson that has them.
const LESSON_FONTS: &[Font] = &[
    font!("text-roman", "whytype accents", "normal", 400),
    font!("text-italic", "whytype accents", "italic", 400),
    font!("text-bold", "whytype text", "normal", 600),
    font!("math", "whytype math", "normal", 400),
];
pub const FONT_LICENCE: &str = include_str!("../../../templates/fonts/LICENSE");

#[derive(Template)]
#[template(path = "html/fonts.css", escape = "none")]
struct Faces {
    fonts: Vec<&'static Font>,
    inline: bool,
}

impl Font {
    fn base64(&self) -> String {
        BASE64_STANDARD.encode(self.bytes)
    }
}

#[derive(Template)]
#[template(path = "html/script.js", escape = "none")]
struct Script {
    modules: String,
}

/// The style of a page that stands alone.
pub fn style(is_exercise: bool) -> String {
    let extra = if is_exercise { EXERCISE_STYLES } else { &[] };
    fill(&Faces { fonts: PAGE_FONTS.iter().collect(), inline: true }) + &join(STYLES) + &join(extra)
}

/// What goes before the [`style`] of a page that has rare signs.
pub fn rare_signs() -> String {
    fill(&Faces { fonts: vec![RARE_SIGNS], inline: true })
}

pub fn site_fonts() -> impl Iterator<Item = &'static Font> {
    [RARE_SIGNS].into_iter().chain(PAGE_FONTS).chain(LESSON_FONTS)
}

pub fn site_style() -> String {
    fill(&Faces { fonts: site_fonts().collect(), inline: false })
        + &join(STYLES)
        + &join(EXERCISE_STYLES)
        + &join(SITE_STYLES)
}

/// The script of a page that stands alone.
pub fn script(is_exercise: bool) -> String {
    let extra = if is_exercise { EXERCISE_MODULES } else { &[] };
    fill(&Script { modules: join(MODULES) + &join(extra) })
}

pub fn site_script() -> String {
    fill(&Script { modules: join(MODULES) + &join(EXERCISE_MODULES) + &join(SITE_MODULES) })
}

/// Files as one, without indentation and comments. Browsers refuse to import modules from `file://`,
/// so these come to share one scope: an import takes one line, and no two modules define one name.
fn join(files: &[&str]) -> String {
    let (mut joined, mut in_comment) = (String::new(), false);
    for mut line in files.iter().flat_map(|file| file.lines()).map(str::trim) {
        // Code may follow a comment on its last line.
        while let Some(comment) = if in_comment { Some(line) } else { line.strip_prefix("/*") } {
            let end = comment.split_once("*/");
            (line, in_comment) = (end.map_or("", |(_, rest)| rest.trim_start()), end.is_none());
            if in_comment {
                break;
            }
        }
        if !(line.is_empty() || line.starts_with("//") || line.starts_with("import ")) {
            joined.extend([line.trim_start_matches("export "), "\n"]);
        }
    }
    joined
}

#[cfg(test)]
mod tests {
    use super::join;

    #[test]
    fn code_after_a_comment_is_kept() {
        let first = "import { b } from './b.js';\n/** @type {A} */ (a).go();\n  /* one\n two */ /* three */ next();";
        assert_eq!(join(&[first, "/**\n * Four.\n */\nexport const b = 1;"]), "(a).go();\nnext();\nconst b = 1;\n");
    }
}
