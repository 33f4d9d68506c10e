//! A board is a frame with trees: as many as fit, under the source, over their definitions and a line of narration.

use askama::Template;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::cues::Cues;
use super::schedule::{Contents, Schedule};
use crate::derivation::{Line, NodeId, Term};
use crate::render::fill;
use crate::render::latex::block::{Block, Environment, Table, paginate};
use crate::render::latex::display::Display;
use crate::render::latex::explanation::Explanation;
use crate::render::latex::formula::math;
use crate::render::latex::key;
use crate::render::latex::paper::{Paper, TEXT_LINE};
use crate::render::latex::proof::{Formula, Proof};
use crate::render::latex::tree::{Whole, from};
use crate::view::{Definition, END, Entry, EntryKind, Portion, Section, part_name};

const NARRATION: u32 = 2800;
/// A source of more lines than this has a frame of its own.
const HEADING_LINES: usize = 3;

#[derive(Template)]
#[template(path = "latex/narration.tex", syntax = "latex", escape = "none")]
struct Narration {
    /// Each with its slide.
    sentences: Vec<(usize, String)>,
}

/// The definitions so far, by the term that each is about.
#[derive(Default)]
pub struct Glossary<'t>(IndexMap<Term, &'t Definition>);

pub struct Board<'t> {
    source: Option<Block>,
    displays: Vec<Display<'t>>,
    notes: Vec<&'t Entry>,
    /// Of the names that it is the first to use.
    definitions: Vec<&'t Definition>,
    narrates: bool,
    /// The height that is left for notes and definitions.
    room: u32,
}

impl<'t> Glossary<'t> {
    pub fn learn(&mut self, section: &'t Section) {
        let definitions = section.figures.iter().flat_map(|figure| figure.legend.definitions());
        self.0.extend(definitions.map(|definition| (definition.term, definition)));
    }
}

impl<'t> Board<'t> {
    /// The boards for `section`, and the definitions that have no room on theirs.
    pub fn pack(
        section: &'t Section,
        source: Option<&Table>,
        explanation: &Explanation<'_>,
    ) -> (Vec<Self>, Vec<Table>) {
        let (scene, paper) = (explanation.scene, &explanation.paper);
        let narrates = !scene.is_exercise() && scene.options.shows(Portion::Verdict);
        let source = source.filter(|source| source.rows.len() <= HEADING_LINES);
        let (mut boards, mut apart, mut keys) = (Vec::<Self>::new(), Vec::new(), 0);
        for figure in &section.figures {
            let (displays, key) = (Display::of(figure, paper), key::table(figure.key(), paper));
            let (count, lines) = (displays.len(), key.rows.len() as u32 * TEXT_LINE);
            for (index, display) in displays.into_iter().enumerate() {
                let wanted = if index + 1 == count { lines } else { 0 };
                match boards.last_mut().filter(|board| display.height + key.height_of(0) + keys + wanted <= board.room)
                {
                    Some(board) => {
                        board.room -= display.height;
                        board.displays.push(display);
                    }
                    None => {
                        keys = 0;
                        boards.push(Self::new(display, key.height_of(0) + wanted, source, narrates, paper));
                    }
                }
            }
            match boards.last_mut().filter(|board| count > 0 && key.height() + keys <= board.room) {
                Some(board) => {
                    keys += lines;
                    board.notes.extend(figure.notes());
                    board.definitions.extend(figure.legend.definitions());
                }
                None => apart.push(key),
            }
        }
        (boards, apart)
    }

    /// With the narration and the source, if they leave the room that is `wanted` for definitions.
    fn new(display: Display<'t>, wanted: u32, source: Option<&Table>, narrates: bool, paper: &Paper) -> Self {
        let mut room = paper.height.saturating_sub(display.height);
        let mut take = |height: u32| {
            let fits = height + wanted <= room;
            room -= if fits { height } else { 0 };
            fits
        };
        let narrates = narrates && take(NARRATION);
        let source = source.filter(|source| take(source.height())).and_then(|source| source.blocks(u32::MAX).pop());
        Self { source, displays: vec![display], notes: vec![], definitions: vec![], narrates, room }
    }

    pub fn has_source(&self) -> bool {
        self.source.is_some()
    }

    pub fn can_say(&self, sentence: &Line, paper: &Paper) -> bool {
        self.narrates && Table::sentence(Environment::Text, sentence, paper).rows.len() <= 2
    }

    pub fn title(&self) -> String {
        let numbers: Vec<_> = self.displays.iter().flat_map(|display| &display.proofs).map(|proof| proof.0).collect();
        let name = |number: usize| math(&part_name(number)).latex;
        match numbers[..] {
            [Some(only)] => format!("Derivation ${}$", name(only)),
            [Some(first), .., Some(last)] => format!("Derivations ${}$ to ${}$", name(first), name(last)),
            _ => "Derivation".to_owned(),
        }
    }

    fn feet(&self) -> impl Iterator<Item = &Proof<'t>> {
        self.displays.iter().flat_map(|display| &display.proofs).map(|(_, proof)| proof)
    }

    /// The nodes that have a bar, each with whether it is the foot of a tree.
    fn rules(&self) -> impl Iterator<Item = (NodeId, bool)> {
        let proofs = self.feet().flat_map(|foot| foot.all().into_iter().enumerate());
        proofs.filter_map(|(index, proof)| Some((proof.bar.as_ref()?.node?, index == 0)))
    }

    fn formulas(&self) -> impl Iterator<Item = &Formula<'t>> {
        self.feet().flat_map(Proof::all).flat_map(|proof| &proof.rows).flat_map(|row| &row.formulas)
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.formulas().flat_map(|formula| &formula.entries[formula.part.clone()]).chain(self.notes.iter().copied())
    }

    pub fn contents(&self) -> Contents<'_> {
        Contents { rules: self.rules().collect(), entries: self.entries().collect() }
    }

    /// The LaTeX of the board, which is the `frame` of the `schedule`.
    pub fn body(
        &self,
        explanation: &Explanation<'_>,
        glossary: &Glossary<'t>,
        schedule: &Schedule,
        frame: usize,
        last_word: Option<&Line>,
    ) -> String {
        let (scene, paper) = (explanation.scene, &explanation.paper);
        let (cues, is_staged) = (Cues { scene, schedule, frame }, self.rules().next().is_some());
        let trees =
            self.displays.iter().map(|display| display.block(false, paper, if is_staged { &cues } else { &Whole }));
        let mut blocks: Vec<Block> = self.source.iter().cloned().chain(trees).collect();
        blocks.extend(self.key(&cues, glossary, is_staged, paper).blocks(u32::MAX));
        let mut body = paginate(blocks, u32::MAX).pop().map(|page| page.latex).unwrap_or_default();
        if self.narrates && is_staged {
            let sentence = |event: usize| match event {
                END => last_word.cloned(),
                _ => Some(scene.narration(event, || scene.recording.solver_after(event - 1))),
            };
            let said = (1..).zip(schedule.narrated(frame)).filter_map(|(slide, event)| {
                let sentence = sentence(event).filter(|sentence| self.can_say(sentence, paper))?;
                let rows = Table::sentence(Environment::Text, &sentence, paper).rows;
                Some((slide, rows.into_iter().flat_map(|row| row.cells).collect::<Vec<_>>().join(" ")))
            });
            body.extend(["\n", &fill(&Narration { sentences: said.collect() })]);
        }
        body
    }

    /// The notes and definitions, each appearing with its name. Those of earlier boards are repeated if there is room.
    fn key(&self, cues: &Cues<'_>, glossary: &Glossary<'t>, is_staged: bool, paper: &Paper) -> Table {
        let notes = self.notes.iter().map(|note| (std::slice::from_ref(*note), 0));
        let lines = self.formulas().flat_map(|formula| formula.part.clone().map(|index| (formula.entries, index)));
        let mut mentioned = FxHashMap::<Term, usize>::default();
        let mention = |mentioned: &mut FxHashMap<Term, usize>, term: Term, slide: usize| {
            mentioned.entry(term).and_modify(|first| *first = slide.min(*first)).or_insert(slide);
        };
        for (entries, index) in lines.chain(notes) {
            let cue = cues.cue(entries, index);
            for (place, term) in
                entries[index].line.pieces().enumerate().filter_map(|(place, piece)| Some((place, piece.term?)))
            {
                mention(&mut mentioned, term, cue.of_piece(place));
            }
        }
        let mut earlier: Vec<_> = mentioned.keys().filter_map(|term| glossary.0.get_full(term)).collect();
        earlier.retain(|(_, _, known)| !self.definitions.iter().any(|own| own.term == known.term));
        earlier.sort_unstable_by_key(|&(place, ..)| place);
        // A definition mentions only terms that are older than its own.
        let mut newest_first = self.definitions.clone();
        newest_first.sort_unstable_by_key(|definition| std::cmp::Reverse(definition.term));
        let last = cues.schedule.narrated(cues.frame).count();
        for definition in newest_first {
            let slide = *mentioned.entry(definition.term).or_insert(last);
            definition
                .meaning
                .pieces()
                .filter_map(|piece| piece.term)
                .for_each(|term| mention(&mut mentioned, term, slide));
        }
        let table = |definitions: &[&Definition]| {
            let items =
                self.notes.iter().map(|note| note.line.clone()).chain(definitions.iter().map(|known| known.equation()));
            key::staged(items, paper, |cell| match self.notes.get(cell.item) {
                _ if !is_staged => math(&cell.line).latex,
                Some(&note) => {
                    let part = Entry { line: cell.line.clone(), kind: EntryKind::Condition, ..note.clone() };
                    cues.cue(&[part], 0).write(&cell.line.pieces().collect::<Vec<_>>())
                }
                None => from(
                    mentioned.get(&definitions[cell.item - self.notes.len()].term).copied(),
                    &math(&cell.line).latex,
                )
                .into_owned(),
            })
        };
        let all: Vec<_> =
            earlier.into_iter().map(|(_, _, known)| *known).chain(self.definitions.iter().copied()).collect();
        Some(table(&all)).filter(|table| table.height() <= self.room).unwrap_or_else(|| table(&self.definitions))
    }
}
