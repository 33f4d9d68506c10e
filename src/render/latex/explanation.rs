//! A whole explanation in the order it is printed: for each statement its source, figures and unification.

use super::block::{Block, Environment, Table};
use super::display::Display;
use super::paper::Paper;
use super::tree::Whole;
use super::{Options, key, listing, sequence, steps};
use crate::derivation::{Line, Style};
use crate::view::{Definition, Listing, Portion, Refusal, Scene, Section, Sections, obligations};

/// TeX holds a table in its memory all at once, so a very long one is cut into several of this height.
const TALLEST_TABLE: u32 = 400_000;

pub struct Explanation<'a> {
    pub scene: &'a Scene<'a>,
    pub paper: Paper,
    /// Whether the whole source is listed, and not only the lines that were selected.
    pub lists_all: bool,
}

impl<'a> Explanation<'a> {
    pub fn new(scene: &'a Scene<'a>, options: &Options) -> Self {
        let paper = Paper::new(options);
        let paper = if scene.options.blanks_types() { paper.for_worksheet() } else { paper };
        Self { scene, paper, lists_all: scene.is_whole() }
    }

    /// The source of each section; or all of it, if there are no sections. With `marks`, the error is underlined.
    pub fn sources(&self, marks: bool) -> Vec<Table> {
        if !self.scene.options.shows(Portion::Source) {
            return vec![];
        }
        let listing = Listing::new(self.scene.recording);
        let ranges = listing.of_sections(self.scene, self.lists_all);
        ranges.into_iter().map(|lines| listing::source(&listing, lines, marks, &self.paper)).collect()
    }

    pub fn sentence(&self, line: Line) -> Table {
        Table::sentence(Environment::Text, line, &self.paper)
    }

    pub fn sequence(&self) -> Option<Table> {
        self.scene.sequence(&self.paper).map(|sequence| sequence::table(&sequence, &self.paper))
    }

    pub fn heading(&self, section: &Section) -> Option<Table> {
        section.heading.clone().map(|heading| Table::sentence(Environment::Caption, heading, &self.paper))
    }

    /// What had to be proved, under its heading.
    pub fn obligations(&self, section: &Section) -> Table {
        let heading =
            section.obligations.first().map(|_| Line::of(Style::Prose, &format!("{}:", obligations::HEADING)));
        let items = section.obligations.iter().map(|obligation| Line::of(Style::Math, "• ").and(&obligation.line()));
        key::table(heading.into_iter().chain(items), &self.paper)
    }

    /// What the statement of `section` comes to.
    pub fn closing(&self, section: &Section) -> Vec<Table> {
        let Some((sentence, legend)) = &section.closing else { return vec![] };
        vec![self.sentence(sentence.clone()), key::table(legend.definitions().map(Definition::equation), &self.paper)]
    }

    pub fn verdict(&self) -> Vec<Table> {
        self.scene.verdict().into_iter().map(|line| self.sentence(line)).collect()
    }

    pub fn blocks(&self) -> Result<Vec<Block>, Refusal> {
        let (paper, marks, whole) = (&self.paper, self.scene.marks(), |table: Table| table.blocks(TALLEST_TABLE));
        let (mut blocks, mut sources) = (Vec::new(), self.sources(marks).into_iter());
        let mut sequence = self.sequence();
        for section in Sections::new(self.scene, paper)? {
            let section = &section?;
            blocks.extend((!blocks.is_empty() && self.scene.reduction().is_none()).then(Block::divider));
            let opening = [sources.next(), sequence.take(), self.heading(section), Some(self.obligations(section))];
            blocks.extend(opening.into_iter().flatten().flat_map(whole));
            for figure in &section.figures {
                let (displays, key) = (Display::of(figure, paper), key::table(figure.key(), paper));
                for (index, display) in displays.iter().enumerate() {
                    let stays = index + 1 == displays.len()
                        && !key.rows.is_empty()
                        && display.height + key.unbroken_height() <= paper.height;
                    blocks.push(display.block(stays, paper, &Whole));
                }
                blocks.extend(whole(key));
            }
            blocks.extend(whole(key::table(section.origins.iter().cloned(), paper)));
            let solvings = section.solvings.iter().flat_map(|run| steps::tables(run, marks, paper));
            blocks.extend(solvings.chain(self.closing(section)).flat_map(whole));
        }
        blocks.extend(sources.chain(self.verdict()).flat_map(whole));
        Ok(blocks)
    }
}
