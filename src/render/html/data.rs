//! What the script replays; `templates/js/data.js` describes it from the other side.
//!
//! A run says the same things again and again, so each piece of a formula, each formula and each line
//! of text is stored once. The rest goes into columns, and the whole is deflated.

use base64::prelude::{BASE64_STANDARD, Engine};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use super::columns::Column;
use super::formula::{Formula, Run};
use super::view::View;
use crate::derivation::{Line, NodeId, Role, Status, Style};
use crate::view::{Frame, History, Replay};

/// A level of deflate that is quick, and within a few per cent of the best.
const COMPRESSION: u8 = 7;

/// Text of several lines, as indices into [`Data::texts`].
type Passage = Vec<usize>;

#[derive(Clone, Default, Serialize)]
pub(super) struct Data {
    #[serde(serialize_with = "as_markup")]
    runs: IndexSet<Run, FxBuildHasher>,
    lines: IndexSet<Vec<usize>, FxBuildHasher>,
    texts: IndexSet<String, FxBuildHasher>,
    /// The first is the one in the page.
    #[serde(serialize_with = "as_column")]
    pub views: Vec<Packed>,
}

#[derive(Clone, Default, Serialize)]
pub(super) struct Packed {
    pub evaluation: bool,
    pub solved: bool,
    /// Empty for the view that is in the page.
    pub markup: Passage,
    /// Markup for the rules that it uses.
    pub rules: Passage,
    pub latex: Option<Latex>,
    /// The step that the page opens at, counted from 0.
    opening: usize,
    steps: Vec<Step>,
    nodes: Vec<NodeHistory>,
    names: Vec<Name>,
}

#[derive(Clone, Serialize)]
pub(super) struct Latex {
    pub fragment: Passage,
    pub preamble: Passage,
    pub document: Passage,
}

#[derive(Clone, Serialize)]
struct Step {
    event: usize,
    node: usize,
    atoms: [usize; 2],
    narration: usize,
    solver: Option<Solver>,
}

#[derive(Clone, Serialize)]
struct Solver {
    constraints: Listed,
    substitution: Listed,
    taken: Option<Taken>,
}

#[derive(Clone, Serialize)]
struct Listed {
    lines: Vec<usize>,
    more: usize,
}

#[derive(Clone, Serialize)]
struct Taken {
    rule: &'static str,
    failed: bool,
    constraint: usize,
    result: usize,
    emitter: Option<usize>,
}

#[derive(Clone, Serialize)]
struct NodeHistory {
    id: usize,
    rule: Option<&'static str>,
    condition: bool,
    atoms: [usize; 2],
    closed: u32,
    sentence: Option<usize>,
    phases: Vec<Phase>,
}

#[derive(Clone, Serialize)]
struct Phase {
    from: usize,
    status: Status,
    judgment: usize,
    values: Vec<Metavariable>,
}

#[derive(Clone, Serialize)]
struct Metavariable {
    name: usize,
    value: usize,
}

#[derive(Clone, Serialize)]
struct Name {
    text: String,
    unknown: bool,
    from: usize,
    meaning: Option<usize>,
    origin: Option<usize>,
}

impl Data {
    /// The steps, nodes and names of `view`.
    pub fn pack(&mut self, view: &View<'_>, replay: &Replay) -> Packed {
        let names = replay.names.iter().map(|(&term, name)| {
            let meaning = name.meaning.as_ref().map(|line| self.line(line));
            let unknown = view.scene.recording.terms.role(term) == Role::Unknown;
            Name { text: name.text.clone(), unknown, from: name.from, meaning, origin: name.origin.map(NodeId::index) }
        });
        Packed {
            names: names.collect(),
            opening: replay.failure(view.scene).unwrap_or(replay.frames.len().saturating_sub(1)),
            steps: replay.frames.iter().map(|frame| self.step(view, frame)).collect(),
            nodes: replay.nodes.iter().map(|(&node, history)| self.node(view, node, history)).collect(),
            ..Packed::default()
        }
    }

    /// Base64, which can stand in a page whatever the program says.
    pub fn encode(&self) -> String {
        let json = serde_json::to_vec(self).unwrap_or_default();
        BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&json, COMPRESSION))
    }

    pub fn passage(&mut self, text: &str) -> Passage {
        text.split_inclusive('\n').map(|line| self.texts.insert_full(line.to_owned()).0).collect()
    }

    fn line(&mut self, line: &Line) -> usize {
        let runs = Formula::new(line).runs.into_iter().map(|run| self.runs.insert_full(run).0).collect();
        self.lines.insert_full(runs).0
    }

    fn list(&mut self, (lines, left_out): &(Vec<Line>, usize)) -> Listed {
        Listed { lines: lines.iter().map(|line| self.line(line)).collect(), more: *left_out }
    }

    fn step(&mut self, view: &View<'_>, frame: &Frame) -> Step {
        let solver = frame.solver.as_ref().map(|solver| Solver {
            constraints: self.list(&solver.constraints),
            substitution: self.list(&solver.substitution),
            taken: frame.row.as_ref().map(|(row, emitter)| Taken {
                rule: row.rule,
                failed: row.failed,
                constraint: self.line(&row.constraint),
                result: self.line(&row.result),
                emitter: emitter.map(NodeId::index),
            }),
        });
        let (atoms, narration) = (view.atoms.range(frame.span), self.line(&frame.narration));
        Step { event: frame.event, node: frame.node.index(), atoms, narration, solver }
    }

    fn node(&mut self, view: &View<'_>, node: NodeId, history: &History) -> NodeHistory {
        let (abridgement, shown) = (&view.scene.abridgement, view.scene.abridgement.node(node));
        // Only the rule card shows metavariables, and a figure has none.
        let has_card = view.placement.reference.is_none();
        let phases = history.phases.iter().map(|phase| Phase {
            from: phase.from,
            status: phase.status,
            judgment: self.line(&phase.judgment),
            values: (phase.metavariables.iter().filter(|_| has_card))
                .map(|(name, value)| Metavariable {
                    name: self.line(&Line::of(Style::Name, name)),
                    value: self.line(value),
                })
                .collect(),
        });
        NodeHistory {
            id: node.index(),
            phases: phases.collect(),
            rule: shown.rule.filter(|_| abridgement.is_drawn(node)),
            condition: abridgement.is_side_condition(node) || !abridgement.is_drawn(node),
            atoms: view.atoms.range(shown.span),
            closed: shown.closed,
            sentence: history.sentence.as_ref().map(|line| self.line(line)),
        }
    }
}

fn as_markup<S: serde::Serializer>(runs: &IndexSet<Run, FxBuildHasher>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(runs.iter().map(Run::to_string))
}

fn as_column<S: serde::Serializer>(views: &[Packed], serializer: S) -> Result<S::Ok, S::Error> {
    let views = views.iter().map(serde_json::to_value).collect::<Result<_, _>>().map_err(serde::ser::Error::custom)?;
    Column::of(views).serialize(serializer)
}
