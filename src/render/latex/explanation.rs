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
    pub fn sources(&self, marks: bool) -> impl Iterator<Item = Table> {
        let listing = self.scene.options.shows(Portion::Source).then(|| Listing::new(self.scene.recording));
        listing.into_iter().flat_map(move |listing| {
            let ranges = listing.of_sections(self.scene, self.lists_all).into_iter();
            ranges.map(move |lines| listing::source(&listing, lines, marks, &self.paper))
        })
    }

    pub fn sentence(&self, line: Line) -> Table {
        Table::sentence(Environment::Text, &line, &self.paper)
    }

    pub fn sequence(&self) -> Option<Table> {
        self.scene.sequence(&self.paper).map(|sequence| sequence::table(&sequence, &self.paper))
    }

    pub fn heading(&self, section: &Section) -> Option<Table> {
        section.heading.as_ref().map(|heading| Table::sentence(Environment::Caption, heading, &self.paper))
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

    /// Puts everything on the `pages`.
    pub fn set(&self, mut pages: Pages) -> Result<Pages, Refusal> {
        let (mut sources, mut sequence) = (self.sources(self.scene.marks()), self.sequence());
        for section in Sections::new(self.scene, &self.paper)? {
            let section = section?;
            if !pages.pages.is_empty() && self.scene.reduction().is_none() {
                pages.push(Block::divider());
            }
            pages = pages
                .with([sources.next(), sequence.take(), self.heading(&section)].into_iter().flatten().flat_map(whole));
            self.section(&section, &mut pages);
        }
        Ok(pages.with(sources.chain(self.verdict()).flat_map(whole)))
    }

    fn section(&self, section: &Section, pages: &mut Pages) {
        let paper = &self.paper;
        let add = |pages: &mut Pages, table: Table| whole(table).into_iter().for_each(|block| pages.push(block));
        add(pages, self.obligations(section));
        for figure in &section.figures {
            let (displays, key) = (Display::of(figure, paper), key::table(figure.key(), paper));
            for (index, display) in displays.iter().enumerate() {
                let stays = index + 1 == displays.len()
                    && !key.rows.is_empty()
                    && display.height + key.unbroken_height() <= paper.height;
                pages.push(display.block(stays, paper, &Whole));
            }
            add(pages, key);
        }
        add(pages, key::table(section.origins.iter().cloned(), paper));
        let solvings = section.solvings.iter().flat_map(|run| steps::tables(run, self.scene.marks(), paper));
        solvings.chain(self.closing(section)).for_each(|table| add(pages, table));
    }
}

fn whole(table: Table) -> Vec<Block> {
    table.blocks(TALLEST_TABLE)
}
