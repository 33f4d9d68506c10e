//! A whole explanation, fitted to a page: for each statement its trees with their legends, its unification, and what
//! it comes to.

use rustc_hash::FxHashSet;

use super::obligations::Obligation;
use super::split::Splitter;
use super::threads::pipe;
use super::{
    Budget, Definition, END, Entry, EntryKind, Legend, Mentions, Part, Portion, Refusal, Scene, Setting, Solving,
};
use crate::derivation::{Line, NodeId, Style, Term};
use crate::source::Span;

/// With more events than this, a second thread is worth its start.
const LONG: usize = 20_000;
/// The figures in one instalment of a long section.
const INSTALMENT: usize = 16;

#[derive(Default)]
pub struct Section {
    /// Whether it is a later instalment of the section before it. See [`Sections::write_with`].
    pub continues: bool,
    pub top: NodeId,
    /// The source that this section explains.
    pub span: Span,
    /// What stands over its trees, if they derive a step of a reduction sequence.
    pub heading: Option<Line>,
    pub obligations: Vec<Obligation>,
    pub figures: Vec<Figure>,
    /// For each unknown, where it came from, if that is asked for.
    pub origins: Vec<Line>,
    pub solvings: Vec<Solving>,
    /// What the statement comes to, if its rule is not drawn, and the names that only this sentence has.
    pub closing: Option<(Line, Legend)>,
}

/// Trees side by side, and under them what the names stand for that they are the first to use. Equations that are
/// only solved have a figure with no trees.
pub struct Figure {
    pub parts: Vec<Part>,
    pub legend: Legend,
}

impl Figure {
    pub fn notes(&self) -> impl Iterator<Item = &Entry> {
        self.parts.iter().flat_map(|part| &part.notes)
    }

    /// What stands under the trees: the notes, then the definitions.
    pub fn key(&self) -> impl Iterator<Item = Line> {
        self.notes().map(|note| note.line.clone()).chain(self.legend.definitions().map(Definition::equation))
    }
}

/// Makes one section at a time, so that a format can write it and let it go.
pub struct Sections<'s, 'r> {
    scene: &'s Scene<'r>,
    setting: &'s dyn Setting,
    tops: std::slice::Iter<'s, NodeId>,
    splitter: Splitter<'s, 'r>,
    glossary: Glossary<'s, 'r>,
    budget: Budget,
}

impl<'s, 'r> Sections<'s, 'r> {
    pub fn new(scene: &'s Scene<'r>, setting: &'s dyn Setting) -> Result<Self, Refusal> {
        let (splitter, budget) = (Splitter::new(scene, setting, END), Budget::new(scene)?);
        let glossary = Glossary { scene, mentions: Mentions::without(&scene.abbreviations()), origins: Vec::new() };
        Ok(Self { scene, setting, tops: scene.tops.iter(), splitter, glossary, budget })
    }

    /// For a format that keeps every section.
    pub fn holding_all(self) -> Self {
        Self { budget: self.budget.holding_all(), ..self }
    }

    /// Gives each section to `write`. Of a long explanation, that happens on a second thread while the next sections
    /// are made, and a long section comes in instalments.
    pub fn write_with(mut self, mut write: impl FnMut(&Section) + Send) -> Result<(), Refusal> {
        if cfg!(target_family = "wasm") || self.scene.timeline().len() < LONG {
            return self.try_for_each(|section| section.map(|section| write(&section)));
        }
        let produce = |send: &mut dyn FnMut(Section, usize)| {
            while let Some(&top) = self.tops.next() {
                let rest = self.section(top, INSTALMENT, &mut |instalment| send(instalment, 0));
                send(rest, self.budget.pay(self.scene)?);
            }
            Ok(())
        };
        pipe(produce, write)
    }

    /// Whenever the section has so many `figures`, they are handed over as an instalment, and it is the rest.
    fn section(&mut self, top: NodeId, figures: usize, hand_over: &mut dyn FnMut(Section)) -> Section {
        let Self { scene, setting, ref mut splitter, ref mut glossary, .. } = *self;
        let (visible, proofs) = (scene.visible(top), scene.proofs(top));
        let folded: FxHashSet<NodeId> = visible.iter().filter_map(|&(node, folded)| folded.then_some(node)).collect();
        let empty =
            |continues| Section { continues, top, span: scene.recording.derivation[top].span, ..Section::default() };
        let mut section = Section { heading: scene.step_heading(top), ..empty(false) };
        let mut add_figure = |parts: Vec<Part>| {
            // The obligations come first, and say in which figures their proofs are.
            if section.figures.len() >= figures && proofs.is_empty() {
                hand_over(std::mem::replace(&mut section, empty(true)));
            }
            section.figures.push(glossary.figure(parts, &folded, top));
        };
        let mut row = Row::default();
        for foot in scene.abridgement.feet(top).into_iter().filter(|_| scene.options.shows(Portion::Trees)) {
            splitter.each_part(foot, scene.options.depth, &mut |part| row.add(part, setting, &mut add_figure));
        }
        row.finish(&mut add_figure);
        // What no tree shows is defined before the solver takes it.
        for &(node, folded) in &visible {
            glossary.note_constraints(&scene.constraints(node, folded, END));
        }
        let solves = |node: &NodeId| scene.shows_solver(*node) && scene.options.shows(Portion::Unification);
        let runs = visible.iter().map(|&(node, _)| node).filter(solves);
        section.solvings =
            runs.filter_map(|node| scene.solving(node)).inspect(|run| glossary.note_solving(run)).collect();
        let legend = glossary.legend(top);
        section.figures.extend((!legend.groups.is_empty()).then_some(Figure { parts: vec![], legend }));
        section.closing = scene.closing_sentence(top).map(|sentence| {
            glossary.mentions.note(&sentence);
            (sentence, glossary.legend(top))
        });
        Section {
            heading: section.heading.filter(|_| !section.figures.is_empty()),
            obligations: scene.obligations(proofs, &section.figures),
            origins: glossary.take_origins(),
            ..section
        }
    }
}

/// Defines each name under the first figure that has it.
struct Glossary<'s, 'r> {
    scene: &'s Scene<'r>,
    mentions: Mentions,
    /// Where the unknowns of the section so far came from.
    origins: Vec<Definition>,
}

impl Glossary<'_, '_> {
    fn figure(&mut self, parts: Vec<Part>, folded: &FxHashSet<NodeId>, top: NodeId) -> Figure {
        let mut note = |entry: &Entry| self.note(entry, entry.node.is_some_and(|node| folded.contains(&node)));
        parts.iter().for_each(|part| part.tree.visit(&mut note));
        parts.iter().flat_map(|part| &part.notes).for_each(note);
        Figure { parts, legend: self.legend(top) }
    }

    fn note_solving(&mut self, solving: &Solving) {
        self.note_constraints(&solving.constraints);
        solving.rows.iter().flat_map(|row| [&row.name, &row.constraint]).for_each(|line| self.mentions.note(line));
    }

    fn note(&mut self, entry: &Entry, folded: bool) {
        if entry.kind == EntryKind::Condition {
            return self.mentions.note_all_but_constraints(self.scene, &entry.line);
        }
        self.mentions.note(&entry.line);
        if let Some(node) = entry.node {
            self.note_constraints(&self.scene.constraints(node, folded, END));
        }
    }

    fn note_constraints(&mut self, constraints: &[Term]) {
        let unfolded = constraints.iter().filter(|&&constraint| !self.scene.skips.is_folded(constraint));
        unfolded.for_each(|&constraint| self.mentions.note_term(constraint));
    }

    /// Defines what was mentioned since the last legend. Where its unknowns came from joins the `origins`.
    fn legend(&mut self, top: NodeId) -> Legend {
        let (mut legend, options) = (self.mentions.legend(self.scene, top), &self.scene.options);
        self.origins.append(&mut legend.unknowns);
        legend.groups.retain(|_| options.shows(Portion::Legend));
        legend
    }

    fn take_origins(&mut self) -> Vec<Line> {
        self.origins.sort_by(|a, b| a.rank().cmp(&b.rank()));
        self.origins.drain(..).map(|origin| origin.name.then(Style::Prose, " ").and(&origin.meaning)).collect()
    }
}

impl Iterator for Sections<'_, '_> {
    type Item = Result<Section, Refusal>;

    fn next(&mut self) -> Option<Self::Item> {
        let section = self.tops.next().copied().map(|top| self.section(top, usize::MAX, &mut drop))?;
        Some(self.budget.pay(self.scene).map(|_| section))
    }
}

/// Parts side by side: as many named ones as the format has room for on a line.
#[derive(Default)]
struct Row {
    parts: Vec<Part>,
    room: u32,
}

impl Row {
    /// If `part` does not fit, the row is finished first.
    fn add(&mut self, part: Part, setting: &dyn Setting, take: &mut impl FnMut(Vec<Part>)) {
        let width = setting.beside_part().filter(|_| part.number.is_some()).map(|name| name + part.tree.width);
        if let Some(left) = width.and_then(|width| self.room.checked_sub(setting.between_items() + width)) {
            self.parts.push(part);
            self.room = left;
        } else {
            let room = width.map_or(0, |width| setting.measure().width.saturating_sub(width));
            std::mem::replace(self, Self { parts: vec![part], room }).finish(take);
        }
    }

    fn finish(self, take: &mut impl FnMut(Vec<Part>)) {
        if !self.parts.is_empty() {
            take(self.parts);
        }
    }
}
