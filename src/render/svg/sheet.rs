//! The sections of an explanation, set one below the other.

use super::canvas::{Canvas, ERROR, FAINT, INK, KEYWORD, LITERAL, Rectangle};
use super::fonts::{self, Font};
use crate::derivation::{Line, Status, Style};
use crate::view::{Class, Definition, Figure, Measure, Row, Section, Setting, Solving, Stretch, Tree, flow, part_name};

/// A line of text, one of a tree with its bar, and the space between blocks.
const LINE: u32 = 135;
const TREE_LINE: u32 = 160;
const SKIP: u32 = 70;
/// From the top of a line to its baseline.
const ASCENT: u32 = 105;
pub const STROKE: u32 = 5;
/// The size of a rule's name, in per cent, and the space before it.
pub const LABEL_SIZE: u32 = 80;
const LABEL_GAP: u32 = 40;
const COLUMN_GAP: u32 = 90;

pub struct Sheet {
    pub canvas: Canvas,
    /// How far down it is filled.
    pub bottom: u32,
    pub measure: Measure,
}

fn label(name: &str, status: Status) -> String {
    if status == Status::Failed { format!("{name} ×") } else { name.to_owned() }
}

fn label_width(name: &str, status: Status) -> u32 {
    if name.starts_with('_') {
        return LABEL_GAP + fonts::GAP_LETTER * name.len() as u32;
    }
    LABEL_GAP + fonts::advance(&fonts::glyphs(&label(name, status), Font::Roman)) * LABEL_SIZE / 100
}

impl Sheet {
    /// With lines of at most this `width`.
    pub fn new(width: u32) -> Self {
        let measure = Measure { width, height: 24, gap: 160, piece: fonts::width, label: label_width };
        Self { canvas: Canvas::default(), bottom: 0, measure }
    }

    pub fn section(&mut self, section: &Section, marks: bool) {
        section.heading.iter().for_each(|heading| self.sentence(heading.clone()));
        if !section.obligations.is_empty() {
            self.sentence(Line::of(Style::Prose, &format!("{}:", crate::view::obligations::HEADING)));
            section.obligations.iter().for_each(|obligation| self.sentence(obligation.line()));
        }
        section.figures.iter().for_each(|figure| self.figure(figure));
        self.key(section.origins.iter().cloned());
        section.solvings.iter().for_each(|solving| self.solving(solving, marks));
        if let Some((sentence, legend)) = &section.closing {
            self.sentence(sentence.clone());
            self.key(legend.definitions().map(Definition::equation));
        }
    }

    /// Each line with its number. One that is too long goes on below.
    pub fn source<'s>(&mut self, lines: impl Iterator<Item = (String, &'s [Stretch<'s>])>, marks: bool) {
        const MARGIN: u32 = 180;
        self.skip();
        for (number, stretches) in lines {
            let (mut x, mut y) = (MARGIN, self.next_line());
            self.canvas.text(&number, Font::Roman, (0, y), 70, FAINT);
            for stretch in stretches {
                let colour = match stretch.class {
                    _ if stretch.in_error && marks => ERROR,
                    Class::Keyword => KEYWORD,
                    Class::Literal => LITERAL,
                    Class::Comment => FAINT,
                    Class::Plain | Class::Capital => INK,
                };
                for word in stretch.text.replace('\t', "    ").split_inclusive(' ') {
                    let width = fonts::advance(&fonts::glyphs(word, Font::Code));
                    if x.saturating_add(width) > self.measure.width && x > 2 * MARGIN {
                        (x, y) = (2 * MARGIN, self.next_line());
                    }
                    self.canvas.text(word, Font::Code, (x, y), 100, colour);
                    x = x.saturating_add(width);
                }
            }
        }
    }

    pub fn sentence(&mut self, line: Line) {
        self.skip();
        for (index, line) in self.measure.wrap(line, self.measure.gap).iter().enumerate() {
            let y = self.next_line();
            self.canvas.line(line, if index > 0 { self.measure.gap } else { 0 }, y, None);
        }
    }

    fn figure(&mut self, figure: &Figure) {
        for part in &figure.parts {
            self.bottom += 2 * SKIP;
            let name = part.number.map(|number| part_name(number).then(Style::Math, " =  ")).unwrap_or_default();
            let (mut left, height) = (self.measure.line(&name), part.tree.height * TREE_LINE);
            if left + part.tree.width > self.measure.width && !name.is_empty() {
                let y = self.next_line();
                self.canvas.line(&name, 0, y, None);
                left = 0;
            } else {
                self.canvas.line(&name, 0, self.bottom + height / 2 + 30, None);
            }
            self.bottom += height;
            self.tree(&part.tree, left, self.bottom);
        }
        self.key(figure.key());
    }

    /// With its lower left corner at `left` and `bottom`.
    fn tree(&mut self, tree: &Tree, left: u32, mut bottom: u32) {
        for entry in tree.entries.iter().rev() {
            bottom -= TREE_LINE;
            let spare = (tree.span.len() as u32).saturating_sub(self.measure.line(&entry.line));
            let colour = (entry.status == Status::Failed && tree.bar.is_none()).then_some(ERROR);
            self.canvas.line(&entry.line, left + tree.span.start + spare / 2, bottom + ASCENT + 8, colour);
        }
        if let Some(bar) = &tree.bar {
            let (start, end) = (left + bar.span.start, left + bar.span.end);
            let colour = if bar.status == Status::Failed { ERROR } else { INK };
            let (dash, period) =
                if bar.status == Status::NotReached { (22, 44) } else { (end - start, end - start + 1) };
            for x in (start..end).step_by(period as usize) {
                self.canvas.rectangle(Rectangle { x, y: bottom, width: dash.min(end - x), height: STROKE, colour });
            }
            let name = bar.label.as_deref().unwrap_or_default();
            match &bar.gap {
                Some(gap) => {
                    self.canvas.gap(gap, end + LABEL_GAP, bottom + 30, label_width(name, bar.status) - LABEL_GAP)
                }
                None => self.canvas.text(
                    &label(name, bar.status),
                    Font::Roman,
                    (end + LABEL_GAP, bottom + 26),
                    LABEL_SIZE,
                    colour,
                ),
            }
        }
        for premise in tree.rows.iter().flatten() {
            self.tree(premise, left + premise.offset, bottom);
        }
    }

    fn key(&mut self, items: impl Iterator<Item = Line>) {
        for (index, cells) in flow(items, &self.measure).into_iter().enumerate() {
            self.bottom += if index == 0 { SKIP / 2 } else { 0 };
            let (mut x, y) = (if cells[0].continues { self.measure.gap } else { 0 }, self.next_line());
            for cell in cells {
                self.canvas.line(&cell.line, x, y, None);
                x += cell.width + self.measure.between_items();
            }
        }
    }

    fn solving(&mut self, solving: &Solving, marks: bool) {
        self.sentence(solving.heading.clone());
        let measure = self.measure;
        let start = |row: &Row| {
            let number = row.number.map_or_else(String::new, |number| number.to_string());
            let rule = row.gap.as_deref().cloned().map_or_else(|| Line::of(Style::Prose, row.rule), Line::of_gap);
            [Line::of(Style::Prose, &number), rule, row.name.clone()]
        };
        let widest = |cell: usize| {
            solving.rows.iter().map(|row| measure.line(&start(row)[cell])).max().unwrap_or(0) + COLUMN_GAP
        };
        let columns = [0, widest(0), widest(0) + widest(1), widest(0) + widest(1) + widest(2)];
        let (left, right) = solving.columns(&measure, columns[3] + COLUMN_GAP);
        for row in &solving.rows {
            let colour = (row.failed && marks).then_some(ERROR);
            for (index, (constraint, result)) in row.wrapped(left, right, &measure).into_iter().enumerate() {
                let y = self.next_line();
                if index == 0 {
                    start(row).iter().zip(columns).for_each(|(cell, x)| self.canvas.line(cell, x, y, colour));
                    let sign = if row.number.is_some() { "⇒" } else { "" };
                    self.canvas.text(sign, Font::Signs, (columns[3] + left + COLUMN_GAP * 2 / 3, y), 100, FAINT);
                }
                self.canvas.line(&constraint, columns[3], y, colour);
                self.canvas.line(&result, columns[3] + left + measure.gap + COLUMN_GAP, y, colour);
            }
        }
        if let Some(solution) = &solving.solution {
            self.sentence(solution.clone());
        }
    }

    pub fn skip(&mut self) {
        self.bottom += SKIP;
    }

    /// Takes one more line, and gives its baseline.
    pub fn next_line(&mut self) -> u32 {
        self.bottom += LINE;
        self.bottom - LINE + ASCENT
    }
}
