//! A whole explanation in the order it is printed: for each statement its source, trees, legend and unification.

use super::block::{Block, Environment, Table};
use super::legend::{self, Group};
use super::paper::Paper;
use super::proof::Proof;
use super::tree::Whole;
use super::{Options, Portion, listing, steps};
use crate::derivation::{Line, Style};
use crate::render::outcome;
use crate::source::Span;
use crate::view::{Definition, Listing, Part, Refusal, Scene, Section, Sections, Setting, message};

/// TeX holds a table in its memory all at once, so a very long one is cut into several of this height.
const TALLEST_TABLE: u32 = 400_000;

pub struct Explanation<'a> {
    pub scene: &'a Scene<'a>,
    pub paper: Paper,
    /// Whether the whole source is listed, and not only the lines that were selected.
    pub lists_all: bool,
    options: &'a Options,
}

impl<'a> Explanation<'a> {
    pub fn new(scene: &'a Scene<'a>, options: &'a Options) -> Self {
        let paper = Paper::new(options);
        let paper = if scene.options.blanks_types() { paper.for_worksheet() } else { paper };
        Self { scene, paper, lists_all: scene.tops == scene.recording.derivation.roots(), options }
    }

    /// `section` with only the portions that were asked for.
    pub fn chosen(&self, mut section: Section) -> Section {
        let shows = |portion| self.options.shows(portion);
        section.parts.retain(|_| shows(Portion::Trees));
        section.legend.groups.retain(|_| shows(Portion::Legend));
        section.legend.unknowns.retain(|_| shows(Portion::Legend) && shows(Portion::Unknowns));
        section.solvings.retain(|_| shows(Portion::Unification));
        section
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
        let mut ranges = listing::lines_of_sections(self.scene, listing.lines.len(), self.lists_all);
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

    /// How the run ended. An error comes with its chain of reasons, and any further errors follow.
    pub fn verdict(&self) -> Vec<Table> {
        let recording = self.scene.recording;
        let place = |span: Span| recording.source.position(span.start);
        let say = |start: String, sentence: &str| Line::of(Style::Prose, &start).and(&message(sentence));
        let (first, others) = recording.diagnostics.split_at(recording.diagnostics.len().min(1));
        let chain = first.iter().flat_map(|first| &first.chain).filter(|_| self.scene.tells_reasons());
        let reasons = (1..).zip(chain).map(|(number, link)| {
            let at = link.span.map(|span| format!("at {}", place(span)));
            let source: Vec<String> = at.into_iter().chain(link.rule.map(|rule| format!("by {rule}"))).collect();
            let source = if source.is_empty() { String::new() } else { format!(" ({})", source.join(", ")) };
            say(format!("{number}. "), &link.sentence).then(Style::Prose, &source)
        });
        let others = others.iter().map(|other| say(format!("Also at {}: ", place(other.span)), &other.message));
        let lines = outcome(recording).into_iter().chain(reasons).chain(others);
        let shown = lines.filter(|_| self.options.shows(Portion::Verdict) && self.scene.tells_outcome());
        shown.map(|line| Table::sentence(Environment::Text, line, &self.paper)).collect()
    }

    pub fn blocks(&self) -> Result<Vec<Block>, Refusal> {
        let whole = |table: Table| table.blocks(TALLEST_TABLE, false);
        let (mut blocks, mut sources) = (Vec::new(), self.sources().into_iter());
        for section in Sections::new(self.scene, &self.paper)? {
            let section = &self.chosen(section?);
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
        Ok(blocks)
    }
}
