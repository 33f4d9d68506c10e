//! A whole explanation in the order it is printed: for each statement its source, trees, legend and unification.

use super::block::{Block, Environment, Table};
use super::legend::{self, Group};
use super::paper::Paper;
use super::proof::Proof;
use super::tree::Whole;
use super::{Options, Portion, listing, steps};
use crate::render::outcome;
use crate::view::{Definition, Document, Listing, Part, Refusal, Scene, Section, Setting};

/// TeX holds a table in its memory all at once, so a very long one is cut into several of this height.
const TALLEST_TABLE: u32 = 400_000;

/// The portions that were asked for. One that is left out is empty.
pub struct Explanation<'a> {
    pub scene: &'a Scene<'a>,
    pub paper: Paper,
    pub sections: Vec<Section>,
    options: &'a Options,
}

impl<'a> Explanation<'a> {
    pub fn new(scene: &'a Scene<'a>, options: &'a Options) -> Result<Self, Refusal> {
        let paper = Paper::new(options);
        let mut sections = Document::new(scene, &paper)?.sections;
        for section in &mut sections {
            section.parts.retain(|_| options.shows(Portion::Trees));
            section.legend.groups.retain(|_| options.shows(Portion::Legend));
            section.legend.unknowns.retain(|_| options.shows(Portion::Legend) && options.shows(Portion::Unknowns));
            section.solvings.retain(|_| options.shows(Portion::Unification));
        }
        Ok(Self { scene, paper, sections, options })
    }

    pub fn marks(&self) -> bool {
        self.options.shows(Portion::Marks)
    }

    /// The source of each section; or all of it, if there are no sections.
    pub fn sources(&self) -> Vec<Table> {
        if !self.options.shows(Portion::Source) {
            return vec![];
        }
        let listing = Listing::new(self.scene.recording);
        let mut ranges = listing::lines_of_sections(self.scene, &self.sections, listing.lines.len());
        ranges.extend(ranges.is_empty().then_some(0..listing.lines.len()));
        ranges.into_iter().map(|lines| listing::source(&listing, lines, self.marks(), &self.paper)).collect()
    }

    pub fn slices<'t>(&self, part: &'t Part) -> Vec<Proof<'t>> {
        Proof::slices(&part.tree, self.paper.measure().height)
    }

    pub fn legend(&self, section: &Section) -> Vec<Table> {
        let group = |definitions: &[Definition], are_equations: bool| {
            Group::new(definitions.iter().map(|definition| (definition, None)), are_equations, &self.paper)
        };
        let groups: Vec<Group> = section.legend.groups.iter().map(|definitions| group(definitions, true)).collect();
        let mut tables = legend::tables(&groups, &self.paper);
        tables.extend(legend::tables(&[group(&section.legend.unknowns, false)], &self.paper));
        tables
    }

    pub fn verdict(&self) -> Option<Table> {
        let line = outcome(self.scene.recording).filter(|_| self.options.shows(Portion::Verdict))?;
        Some(Table::sentence(Environment::Text, line, &self.paper))
    }

    pub fn blocks(&self) -> Vec<Block> {
        let whole = |table: Table| table.blocks(TALLEST_TABLE, false);
        let (mut blocks, mut sources) = (Vec::new(), self.sources().into_iter());
        for section in &self.sections {
            blocks.extend((!blocks.is_empty()).then(Block::divider));
            blocks.extend(sources.next().into_iter().flat_map(whole));
            for part in &section.parts {
                for (index, proof) in self.slices(part).iter().enumerate() {
                    let (number, staging) = (part.number.filter(|_| index == 0), Whole { marks: self.marks() });
                    blocks.push(Block::tree(proof, number, part.tree.width, &self.paper, &staging));
                }
            }
            let solvings = section.solvings.iter().flat_map(|run| steps::tables(run, self.marks(), &self.paper));
            blocks.extend(self.legend(section).into_iter().chain(solvings).flat_map(whole));
        }
        blocks.extend(sources.chain(self.verdict()).flat_map(whole));
        blocks
    }
}
