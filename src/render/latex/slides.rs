//! An explanation as beamer frames: the trees in the checker's order, then the unification.

use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::FxHashMap;

use super::block::{Block, Environment, Table, paginate};
use super::cues::{Cues, Script, Time};
use super::explanation::Explanation;
use super::formula::math;
use super::legend::{self, Group};
use super::proof::Proof;
use super::steps;
use crate::derivation::Change;
use crate::render::fill;
use crate::view::{Definition, Refusal, Section, Sections, Solving, part_name};

#[derive(Template)]
#[template(path = "latex/frame.tex", syntax = "latex", escape = "none")]
pub struct Frame {
    title: String,
    /// There is none if an earlier frame is taken up again.
    body: Option<String>,
    /// For a frame that is shown in several visits: its number, and the first and last slide of this visit.
    visit: Option<(usize, usize, usize)>,
}

/// Each definition so far by its name, with the letter of its group and its place in all.
type Definitions<'a> = FxHashMap<&'a str, (&'a str, usize, &'a Definition)>;

/// A formula that takes up its room from the start, and shows from `slide` on.
pub fn from(slide: Option<usize>, latex: &str) -> String {
    match slide {
        Some(slide) if !latex.is_empty() => format!("\\wtFrom{{{slide}}}{{{latex}}}"),
        _ => latex.to_owned(),
    }
}

/// As many frames as the blocks need.
pub fn frames(title: &str, blocks: Vec<Block>, height: u32) -> Vec<Frame> {
    let frame = |page: Block| Frame { title: title.to_owned(), body: Some(page.latex), visit: None };
    paginate(blocks, height).into_iter().map(frame).collect()
}

pub fn deck(explanation: &Explanation<'_>) -> Result<Vec<Frame>, Refusal> {
    let sections = Sections::new(explanation.scene, &explanation.paper)?.holding_all();
    let sections = sections.map(|section| Ok(explanation.chosen(section?))).collect::<Result<Vec<_>, Refusal>>()?;
    let height = explanation.paper.height;
    let tabled = |title: &str, tables: Vec<Table>| {
        frames(title, tables.iter().flat_map(|table| table.blocks(height, false)).collect(), height)
    };
    let (mut deck, mut definitions, mut sources) =
        (Vec::new(), Definitions::default(), explanation.sources().into_iter());
    for section in &sections {
        for definition in section.legend.groups.iter().flatten() {
            let name = definition.name.text();
            let letter = crate::derivation::Subscripted::of(name).base;
            definitions.insert(name, (letter, definitions.len(), definition));
        }
        deck.extend(tabled("The program", sources.next().into_iter().collect()));
        deck.extend(derivation(explanation, section, &definitions, deck.len()));
        deck.extend(tabled("What the names stand for", explanation.legend(section)));
        deck.extend(section.solvings.iter().flat_map(|solving| unification(explanation, solving)));
    }
    deck.extend(tabled("The program", sources.collect()));
    deck.extend(tabled("The result", explanation.verdict()));
    Ok(deck)
}

/// One frame for each tree. The talk leaves a frame when the checker enters a part that was cut out, and comes
/// back when that is done. The frames are numbered on from `first`.
fn derivation(
    explanation: &Explanation<'_>,
    section: &Section,
    definitions: &Definitions<'_>,
    first: usize,
) -> Vec<Frame> {
    let (scene, paper) = (explanation.scene, &explanation.paper);
    let script = Script::new(scene, explanation.marks());
    let (mut trees, mut slides) = (Vec::new(), Vec::<(Time, isize, usize, usize)>::new());
    for part in &section.parts {
        for proof in explanation.slices(part) {
            let cues = Cues::new(&script, &proof);
            let tree = Block::tree(&proof, None, part.tree.width, paper, &cues);
            let legend = key(explanation, &proof, &cues, definitions, paper.height.saturating_sub(tree.height));
            let name = part.number.map(|number| format!(" ${}$", math(&part_name(number)).latex));
            let body = paginate(std::iter::once(tree).chain(legend).collect(), u32::MAX).pop().map(|page| page.latex);
            // At one event, a goal shows first in the lower tree, and a result first in the upper one.
            for (slide, &time) in (1..).zip(&cues.times) {
                let enters = matches!(scene.recording.events[time as usize].change, Change::Enter);
                slides.push((time, trees.len() as isize * if enters { 1 } else { -1 }, trees.len(), slide));
            }
            trees.push((format!("Derivation{}", name.unwrap_or_default()), body));
        }
    }
    slides.sort_unstable();
    let visits = slides.chunk_by(|a, b| a.2 == b.2).map(|visit| {
        let (_, _, tree, start) = visit[0];
        let visit = (trees.len() > 1).then_some((first + tree, start, start + visit.len() - 1));
        Frame { title: trees[tree].0.clone(), body: trees[tree].1.take(), visit }
    });
    visits.collect()
}

/// The definitions of the names in a tree, each appearing with its name: all of them if they fit `height`, or none.
fn key(
    explanation: &Explanation<'_>,
    proof: &Proof<'_>,
    cues: &Cues<'_>,
    definitions: &Definitions<'_>,
    height: u32,
) -> Vec<Block> {
    let mut needed = BTreeMap::new();
    for (name, slide) in cues.mentions(proof) {
        if let Some(&(letter, place, definition)) = definitions.get(name) {
            let (_, earliest) = needed.entry((letter.is_ascii(), letter, place)).or_insert((definition, slide));
            *earliest = slide.min(*earliest);
        }
    }
    let needed: Vec<_> = needed.into_iter().collect();
    let groups = needed.chunk_by(|a, b| a.0.1 == b.0.1).map(|group| {
        Group::new(group.iter().map(|&(_, (definition, slide))| (definition, Some(slide))), true, &explanation.paper)
    });
    let tables = legend::tables(&groups.collect::<Vec<_>>(), &explanation.paper);
    let fits = tables.iter().map(Table::height).fold(0, u32::saturating_add) <= height;
    tables.iter().filter(|_| fits).flat_map(|table| table.blocks(height, false)).collect()
}

/// A step a slide. The solution follows on a frame of its own, so that it gives nothing away.
fn unification(explanation: &Explanation<'_>, solving: &Solving) -> Vec<Frame> {
    let height = explanation.paper.height;
    let (mut steps, mut after, mut room) = (Vec::new(), Vec::new(), height);
    for table in steps::tables(solving, explanation.marks(), &explanation.paper) {
        match table.environment {
            Environment::Caption => {
                room = height.saturating_sub(table.height()).max(height / 2);
                steps.extend(table.blocks(height, false));
            }
            Environment::Steps => steps.extend(table.blocks(room, true)),
            _ => after.extend(table.blocks(height, false)),
        }
    }
    let mut deck = frames("Unification", steps, height);
    deck.extend(frames("The solution", after, height));
    deck
}

pub fn render(deck: &[Frame]) -> String {
    deck.iter().map(fill).collect::<Vec<_>>().join("\n\n")
}
