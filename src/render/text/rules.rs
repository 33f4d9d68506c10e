//! The rule book as text.

use unicode_width::UnicodeWidthStr;

use super::{MEASURE, Page, padded, paragraph, tree};
use crate::derivation::book::Rule;
use crate::derivation::book::markdown::{Block, blocks, declaration_heading};
use crate::derivation::{Calculus, Line, Reading, Style};
use crate::view::Tree;

/// The rules in the forms that `reading` uses.
pub fn book(calculus: &Calculus, reading: Reading) -> String {
    let (book, mut page) = (calculus.book(), Page::default());
    page.block(underlined(&calculus.title, "═"));
    book.introduction.iter().for_each(|line| page.block(paragraph(line.clone(), 0)));
    match &book.markdown {
        Some(markdown) => write_declarations(&mut page, markdown),
        None => page.block(book.metavariables.iter().flat_map(|row| {
            let mut lines = paragraph(Line::of(Style::Prose, &row.meaning), 12);
            lines[0].replace_range(..12, &padded(&format!("  {} ", row.letters.join(", ")), 12));
            lines
        })),
    }
    for (section, rules) in book.sections_in(reading) {
        page.block(underlined(&section.title, "═"));
        section.introduction.iter().for_each(|line| page.block(paragraph(line.clone(), 0)));
        rules.into_iter().for_each(|rule| write(&mut page, rule));
    }
    page.text
}

pub fn rule(rule: &Rule) -> String {
    let mut page = Page::default();
    write(&mut page, rule);
    page.text
}

/// The grammar, the judgments and the like of a book that runs, as its author laid them out.
fn write_declarations(page: &mut Page, markdown: &str) {
    for block in blocks(markdown) {
        if let Block::Fence { info, text, .. } = block
            && let Some(heading) = declaration_heading(&info)
        {
            page.block([heading.to_owned()]);
            page.block(text.lines().map(|line| format!("  {line}")));
        }
    }
}

fn write(page: &mut Page, rule: &Rule) {
    page.block([rule.name.clone()]);
    let indented = crate::view::Measure { width: MEASURE.width - 2, ..MEASURE };
    page.block(tree::draw(&Tree::of_rule(rule, &indented)).into_iter().map(|line| format!("  {line}")));
    rule.explanation.iter().for_each(|line| page.block(paragraph(line.clone(), 2)));
    if let Some(departure) = &rule.departure {
        page.block(paragraph(Line::of(Style::Prose, &format!("{}: ", departure.heading)).and(&departure.reason), 2));
    }
}

fn underlined(title: &str, stroke: &str) -> [String; 2] {
    [title.to_owned(), stroke.repeat(title.width())]
}
