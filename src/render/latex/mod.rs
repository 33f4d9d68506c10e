//! LaTeX, with ebproof for the trees. The output is plain ASCII and Latin letters, for pdflatex.

mod formula;
mod tree;

use askama::Template;

use self::formula::{code, math, measure, prose};
use super::{fill, outcome};
use crate::derivation::book::Rule;
use crate::derivation::{Calculus, Line, Recording, Style};
use crate::view::{Document, Measure, Refusal, Scene, Solving, Tree, part_name};

/// The width of an `article`'s line at 10pt.
pub const ARTICLE_WIDTH: f64 = 345.0;

/// A table is cut into pieces of this many lines, between which a page can break.
const ROWS_TOGETHER: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Wrapper {
    /// To \input into your own document
    Fragment,
    /// A document that compiles alone
    Article,
}

#[derive(Template)]
#[template(path = "latex/document.tex", syntax = "latex", escape = "none")]
struct File<'a> {
    wrapper: Wrapper,
    /// In points, if it is not the article's own.
    width: Option<f64>,
    body: &'a str,
}

#[derive(Template)]
#[template(path = "latex/explanation.tex", syntax = "latex", escape = "none")]
struct Explanation<'a> {
    recording: &'a Recording,
    document: Document,
    measure: Measure,
}

#[derive(Template)]
#[template(path = "latex/rules.tex", syntax = "latex", escape = "none")]
struct Rules {
    /// Each with its heading, if it needs one.
    sections: Vec<(Option<&'static str>, Vec<Tree>)>,
}

/// One solver run, in columns that fit the line.
struct Table {
    /// In points: the number, the rule, the constraint's name, the constraint, the result.
    widths: [u32; 5],
    rows: Vec<TableRow>,
}

/// One line of the table. A step whose formulas are wrapped takes several.
struct TableRow {
    /// The number, the rule, the constraint's name and whether the step failed, on a step's first line.
    step: Option<(usize, &'static str, Line, bool)>,
    constraint: Line,
    result: Line,
}

/// `width` is in points.
pub fn explanation(scene: &Scene<'_>, wrapper: Wrapper, width: f64) -> Result<String, Refusal> {
    let measure = measure(width);
    let body = fill(&Explanation { recording: scene.recording, document: Document::new(scene, &measure)?, measure });
    Ok(wrap(&body, wrapper, width))
}

pub fn book(calculus: &'static Calculus, wrapper: Wrapper) -> String {
    let trees =
        |rules: &'static [Rule]| rules.iter().map(|rule| Tree::of_rule(rule, &measure(ARTICLE_WIDTH))).collect();
    let sections = calculus.book().sections.iter().map(|section| (Some(section.title.as_str()), trees(&section.rules)));
    wrap(&fill(&Rules { sections: sections.collect() }), wrapper, ARTICLE_WIDTH)
}

pub fn rule(rule: &'static Rule, wrapper: Wrapper) -> String {
    let sections = vec![(None, vec![Tree::of_rule(rule, &measure(ARTICLE_WIDTH))])];
    wrap(&fill(&Rules { sections }), wrapper, ARTICLE_WIDTH)
}

fn wrap(body: &str, wrapper: Wrapper, width: f64) -> String {
    fill(&File { wrapper, width: (width != ARTICLE_WIDTH).then_some(width), body: body.trim() }).trim_end().to_owned()
        + "\n"
}

impl Explanation<'_> {
    /// The source, each line with its number unless it continues the one before.
    fn listing(&self) -> Vec<(String, String)> {
        let text = self.recording.source.text().trim_end();
        let lines = (1..).zip(text.lines()).flat_map(|(number, line): (usize, &str)| {
            let wrapped = self.measure.wrap(Line::of(Style::Code, &line.trim_end().replace('\t', "    ")), 2500);
            wrapped.into_iter().enumerate().map(move |(index, line)| {
                (if index == 0 { number.to_string() } else { String::new() }, code(line.text()))
            })
        });
        lines.collect()
    }

    /// A formula in as many lines as it needs, leaving room to indent them.
    fn lines(&self, line: Line) -> Vec<String> {
        self.measure.wrap(line, 2000).iter().map(math).collect()
    }

    fn table(&self, solving: &Solving) -> Table {
        let widest = |cell: &dyn Fn(&crate::view::Row) -> u32| solving.rows.iter().map(cell).max().unwrap_or(0);
        let number = 500 * solving.rows.len().to_string().len() as u32 + 300;
        let rule = widest(&|row| self.measure.line(&Line::of(Style::Word, row.rule)) * 11 / 10);
        let name = widest(&|row| self.measure.line(&row.name));
        // Three gaps of half an em, and the arrow between the last two columns beyond the usual gap.
        let (left, right) = solving.columns(&self.measure, number + rule + name + 1500 + 900);
        let rows = (1..).zip(&solving.rows).flat_map(|(number, row)| {
            let lines = row.wrapped(left, right, &self.measure).into_iter().enumerate();
            lines.map(move |(index, (constraint, result))| TableRow {
                step: (index == 0).then(|| (number, row.rule, row.name.clone(), row.failed)),
                constraint,
                result,
            })
        });
        Table { widths: [number, rule, name, left, right].map(|width| width.div_ceil(100)), rows: rows.collect() }
    }
}
