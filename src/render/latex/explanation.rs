//! A whole explanation in the order it is printed: for each statement its source, figures and unification.

use super::block::{Block, Environment, Pages, Table};
use super::display::Display;
use super::options::Options;
use super::paper::Paper;
use super::tree::Whole;
use super::{key, listing, sequence, steps};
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
    pub fn sources(&self, marks: bool) -> impl Iterator<Item = Table> + Send {
        let listing = self.scene.options.shows(Portion::Source).then(|| Listing::new(self.scene.recording));
        let ranges = listing.as_ref().map(|listing| listing.of_sections(self.scene, self.lists_all));
        let paper = &self.paper;
        ranges
            .into_iter()
            .flatten()
            .filter_map(move |lines| Some(listing::source(listing.as_ref()?, lines, marks, paper)))
    }

    pub fn sentence(&self, line: Line) -> Table {
        Table::sentence(Environment::Text, &line, &self.paper)
    }

    pub fn sequence(&self) -> Option<Table> {
        self.scene.sequence(&self.paper).map(|sequence| sequence::table(&sequence, &self.paper))
    }

    pub fn verdict(&self) -> Vec<Table> {
        self.scene.verdict().into_iter().map(|line| self.sentence(line)).collect()
    }

    /// Puts everything on the `pages`.
    pub fn set(&self, mut pages: Pages) -> Result<Pages, Refusal> {
        let (paper, marks, is_reduction) = (&self.paper, self.scene.marks(), self.scene.reduction().is_some());
        let (mut sources, mut sequence) = (self.sources(marks), self.sequence());
        Sections::new(self.scene, paper)?.write_with(|section| {
            if !section.continues {
                if !pages.pages.is_empty() && !is_reduction {
                    pages.push(Block::divider());
                }
                [sources.next(), sequence.take()].into_iter().flatten().for_each(|table| add(table, &mut pages));
            }
            add_section(section, marks, paper, &mut pages);
        })?;
        sources.chain(self.verdict()).for_each(|table| add(table, &mut pages));
        Ok(pages)
    }
}

pub fn heading(section: &Section, paper: &Paper) -> Option<Table> {
    section.heading.as_ref().map(|heading| Table::sentence(Environment::Caption, heading, paper))
}

/// What had to be proved, under its heading.
pub fn obligations(section: &Section, paper: &Paper) -> Table {
    let heading = section.obligations.first().map(|_| Line::of(Style::Prose, &format!("{}:", obligations::HEADING)));
    let items = section.obligations.iter().map(|obligation| Line::of(Style::Math, "• ").and(&obligation.line()));
    key::table(heading.into_iter().chain(items), paper)
}

/// What the statement of `section` comes to.
pub fn closing(section: &Section, paper: &Paper) -> Vec<Table> {
    let Some((sentence, legend)) = &section.closing else { return vec![] };
    vec![
        Table::sentence(Environment::Text, sentence, paper),
        key::table(legend.definitions().map(Definition::equation), paper),
    ]
}

fn add_section(section: &Section, marks: bool, paper: &Paper, pages: &mut Pages) {
    heading(section, paper).into_iter().chain([obligations(section, paper)]).for_each(|table| add(table, pages));
    for figure in &section.figures {
        let (displays, key) = (Display::of(figure, paper), key::table(figure.key(), paper));
        for (index, display) in displays.iter().enumerate() {
            let stays = index + 1 == displays.len()
                && !key.rows.is_empty()
                && display.height + key.unbroken_height() <= paper.height;
            pages.push(display.block(stays, paper, &Whole));
        }
        add(key, pages);
    }
    add(key::table(section.origins.iter().cloned(), paper), pages);
    let solvings = section.solvings.iter().flat_map(|run| steps::tables(run, marks, paper));
    solvings.chain(closing(section, paper)).for_each(|table| add(table, pages));
}

fn add(table: Table, pages: &mut Pages) {
    table.blocks(TALLEST_TABLE).into_iter().for_each(|block| pages.push(block));
}
