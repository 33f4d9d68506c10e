//! JSON: the one-line summary of `check` and `run`, and the export of a whole view.
//! `docs/json.md` describes both.

mod sequence;

use std::cell::RefCell;
use std::io::{self, Write};

use serde::ser::{Error, SerializeSeq};
use serde::{Serialize, Serializer};

use super::plain;
use crate::derivation::{Change, Line, NodeId, Recording, SolverState, Status, Term};
use crate::source::{Link, Span, Verdict, is_hidden};
use crate::view::{Budget, Definition, END, Mentions, Refusal, Scene};

/// Raised when a change to the export would break a reader.
const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Summary<'r> {
    file: &'r str,
    language: &'r str,
    verdict: Verdict,
    #[serde(rename = "type")]
    ty: Option<String>,
    bindings: Vec<Binding<'r>>,
    #[serde(flatten)]
    run: Option<Run<'r>>,
    diagnostics: Vec<Message<'r>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Remark<'r>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ast: Option<Box<serde_json::value::RawValue>>,
}

#[derive(Serialize)]
struct Binding<'r> {
    name: &'r str,
    #[serde(rename = "type")]
    ty: String,
}

#[derive(Serialize)]
struct Run<'r> {
    value: Option<String>,
    output: &'r str,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<usize>,
}

#[derive(Serialize)]
struct Message<'r> {
    message: &'r str,
    #[serde(flatten)]
    place: Place,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'static str>,
    notes: &'r [String],
    chain: Vec<Reason<'r>>,
    suspect: Option<Remark<'r>>,
}

/// A sentence about a place.
#[derive(Serialize)]
struct Remark<'r> {
    message: &'r str,
    #[serde(flatten)]
    place: Place,
}

#[derive(Serialize)]
struct Reason<'r> {
    message: &'r str,
    rule: Option<&'static str>,
    #[serde(flatten)]
    place: Option<Place>,
}

#[derive(Serialize)]
struct Why<'r> {
    expression: &'r str,
    #[serde(rename = "type")]
    ty: &'r str,
    #[serde(flatten)]
    place: Place,
    chain: Vec<Reason<'r>>,
}

/// The end is the position just after the last character.
#[derive(Serialize)]
struct Place {
    /// Only for a place in an included file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Serialize)]
struct Export<'r> {
    format: u32,
    #[serde(flatten)]
    summary: Summary<'r>,
    source: &'r str,
    roots: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reduction: Option<sequence::Reduction>,
    nodes: Items<'r, Application>,
    /// Filled while the nodes are written.
    legend: &'r RefCell<Vec<Named>>,
    trace: Items<'r, Event>,
}

/// A list that is made tree by tree while it is written, as JSON takes a fraction of the memory of its formulas.
struct Items<'r, T> {
    scene: &'r Scene<'r>,
    budget: &'r RefCell<Budget>,
    of_tree: &'r dyn Fn(NodeId, Sink<'_, T>),
}

type Sink<'s, T> = &'s mut dyn FnMut(T);

impl<T: Serialize> Serialize for Items<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut list, mut failure) = (serializer.serialize_seq(None)?, None);
        for &top in &self.scene.tops {
            (self.of_tree)(top, &mut |item| failure = failure.take().or(list.serialize_element(&item).err()));
            self.budget.borrow_mut().pay(self.scene).map_err(S::Error::custom)?;
        }
        failure.map_or_else(|| list.end(), Err)
    }
}

#[derive(Serialize)]
struct Application {
    id: usize,
    kind: &'static str,
    rule: Option<&'static str>,
    status: Status,
    conclusion: Line,
    premises: Vec<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    folded: bool,
    metavariables: indexmap::IndexMap<String, Line>,
    #[serde(flatten)]
    annotations: std::collections::BTreeMap<&'static str, String>,
    #[serde(flatten)]
    place: Place,
}

#[derive(Serialize)]
struct Named {
    name: String,
    meaning: String,
}

#[derive(Serialize)]
struct Event {
    node: usize,
    #[serde(flatten)]
    change: Happening,
}

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
enum Happening {
    Enter,
    Condition { rule: Option<&'static str> },
    Reuse { premise: usize },
    Fresh { unknown: Line, subject: Line },
    Emit { name: Option<Line>, constraint: Line },
    Solve { constraints: Line },
    Unify { rule: &'static str, name: Option<Line>, constraint: Line, results: Option<Vec<Line>> },
    Bind { binding: Line },
    Conclude,
    Fail { message: String },
}

/// One line. `ran` adds the value and the output.
pub fn summary(recording: &Recording, ran: bool) -> String {
    to_line(&Summary::new(recording, ran)).unwrap_or_default()
}

/// One line: the expression at `span`, its type, and the reasons for that.
pub fn why(recording: &Recording, span: Span, expression: &str, ty: &str, chain: &[Link]) -> String {
    to_line(&Why { expression, ty, place: Place::new(recording, span), chain: reasons(recording, chain) })
        .unwrap_or_default()
}

fn reasons<'r>(recording: &Recording, chain: &'r [Link]) -> Vec<Reason<'r>> {
    let place = |link: &Link| link.span.map(|span| Place::new(recording, span));
    chain.iter().map(|link| Reason { message: &link.sentence, rule: link.rule, place: place(link) }).collect()
}

pub fn explanation(scene: &Scene<'_>, ran: bool) -> Result<String, Refusal> {
    let recording = scene.recording;
    let (mentions, legend) = (RefCell::new(Mentions::default()), &RefCell::new(Vec::new()));
    let nodes = |top: NodeId, write: Sink<'_, Application>| {
        let mentions = &mut *mentions.borrow_mut();
        scene
            .visible(top)
            .into_iter()
            .for_each(|(node, folded)| write(Application::new(scene, node, folded, mentions)));
        let definitions = mentions.legend(scene, top).groups.into_iter().flatten();
        let named = |known: Definition| Named { name: known.name.to_string(), meaning: known.meaning.to_string() };
        legend.borrow_mut().extend(definitions.map(named));
    };
    let trace = |top: NodeId, write: Sink<'_, Event>| {
        let mut state = SolverState::default();
        for event in scene.visible_events(top) {
            write(Event { node: event.node.index(), change: happening(scene, event, &mut state) });
        }
    };
    let budget = &RefCell::new(Budget::new(scene)?);
    let export = Export {
        format: FORMAT,
        summary: Summary::new(recording, ran),
        source: recording.source.text(),
        roots: scene.tops.iter().map(|top| top.index()).collect(),
        reduction: sequence::Reduction::of(scene),
        nodes: Items { scene, budget, of_tree: &nodes },
        legend,
        trace: Items { scene, budget, of_tree: &trace },
    };
    to_line(&export).ok_or(Refusal::TooLarge)
}

fn happening(scene: &Scene<'_>, event: crate::derivation::Event, state: &mut SolverState) -> Happening {
    let (recording, printer) = (scene.recording, scene.as_inferred());
    let name = |constraint: Term| scene.has_name(constraint).then(|| printer.term(constraint));
    match event.change {
        Change::Enter => Happening::Enter,
        Change::Condition => Happening::Condition { rule: recording.derivation[event.node].rule },
        Change::Reuse(premise) => Happening::Reuse { premise: premise.index() },
        Change::Fresh { unknown, subject } => {
            Happening::Fresh { unknown: printer.term(unknown), subject: printer.term(subject) }
        }
        Change::Emit(constraint) => {
            Happening::Emit { name: name(constraint), constraint: printer.definition(constraint) }
        }
        Change::Solve(set) => {
            *state = SolverState::start(&recording.terms, set);
            Happening::Solve { constraints: printer.term(set) }
        }
        Change::Unify(step) => {
            let (terms, step) = (&recording.terms, &recording.steps[step as usize]);
            let as_solved = |&term: &Term| printer.under(&state.substitution).definition(term);
            let results = (!step.failed(terms)).then(|| step.results(terms).iter().map(as_solved).collect());
            let happening = Happening::Unify {
                rule: step.rule,
                name: name(step.taken),
                constraint: as_solved(&step.taken),
                results,
            };
            state.take(terms, step);
            happening
        }
        Change::Bind(binding) => Happening::Bind { binding: printer.term(binding) },
        Change::Conclude => Happening::Conclude,
        Change::Fail(failure) => Happening::Fail { message: recording.failures[failure as usize].message.clone() },
    }
}

impl<'r> Summary<'r> {
    fn new(recording: &'r Recording, ran: bool) -> Self {
        let answer = &recording.answer;
        let binding =
            |&(name, ty): &(Term, Term)| Binding { name: recording.terms.text_of(name), ty: plain(recording, ty) };
        let remark = |message: &'r str, span: Span| Remark { message, place: Place::new(recording, span) };
        let messages = recording.diagnostics.iter().map(|diagnostic| Message {
            message: &diagnostic.message,
            place: Place::new(recording, diagnostic.span),
            rule: diagnostic.rule,
            notes: &diagnostic.notes,
            chain: reasons(recording, &diagnostic.chain),
            suspect: diagnostic.suspect.as_ref().map(|suspect| remark(&suspect.sentence, suspect.span)),
        });
        Self {
            file: recording.source.name(),
            language: &recording.calculus.name,
            verdict: recording.verdict(),
            ty: answer.ty.map(|ty| plain(recording, ty)),
            bindings: answer.bindings.iter().map(binding).collect(),
            run: ran.then(|| Run {
                value: answer.value.map(|value| plain(recording, value)),
                output: &answer.output,
                steps: answer.reduction.as_ref().map(|it| it.steps()),
            }),
            diagnostics: messages.collect(),
            warnings: answer.warnings.iter().map(|warning| remark(&warning.message, warning.span)).collect(),
            ast: answer
                .syntax
                .and_then(|tree| serde_json::value::RawValue::from_string(super::syntax::json(recording, tree)).ok()),
        }
    }
}

impl Application {
    fn new(scene: &Scene<'_>, node: NodeId, folded: bool, mentions: &mut Mentions) -> Self {
        let (recording, shown) = (scene.recording, &scene.recording.derivation[node]);
        let premises = if folded { vec![] } else { recording.derivation.premises(node) };
        let (conclusion, metavariables) = (scene.judgment(node, folded, END), scene.metavariables(node, END));
        metavariables.iter().map(|(_, value)| value).chain([&conclusion]).for_each(|line| mentions.note(line));
        let solved = recording.solving(node).into_iter().flat_map(|(set, _)| recording.terms.constraints(set));
        let constraints = scene.constraints(node, folded, END).into_iter().chain(solved);
        constraints.for_each(|constraint| mentions.note_term(constraint));
        Self {
            id: node.index(),
            kind: if recording.is_condition(node) { "condition" } else { "rule" },
            rule: shown.rule,
            status: shown.status,
            conclusion,
            premises: premises.iter().map(|premise| premise.node.index()).collect(),
            folded,
            metavariables: metavariables.into_iter().collect(),
            annotations: scene.annotation(node).into_iter().collect(),
            place: Place::new(recording, shown.span),
        }
    }
}

impl Place {
    fn new(recording: &Recording, span: Span) -> Self {
        let (start, end) = (recording.source.position(span.start), recording.source.position(span.end));
        let file = recording.source.included_name(span.start).map(str::to_owned);
        Self { file, line: start.line, column: start.column, end_line: end.line, end_column: end.column }
    }
}

/// Nothing if the value declines to be written.
fn to_line(value: &impl Serialize) -> Option<String> {
    let mut line = Vec::new();
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut line, Escaping)).ok()?;
    line.push(b'\n');
    String::from_utf8(line).ok()
}

/// JSON escapes only the first 32 control characters. The others would reach a terminal as they are.
struct Escaping;

impl serde_json::ser::Formatter for Escaping {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, writer: &mut W, mut text: &str) -> io::Result<()> {
        while let Some((at, hidden)) = text.char_indices().find(|&(_, c)| is_hidden(c)) {
            write!(writer, "{}\\u{:04x}", &text[..at], hidden as u32)?;
            text = &text[at + hidden.len_utf8()..];
        }
        writer.write_all(text.as_bytes())
    }

    fn write_raw_fragment<W: ?Sized + Write>(&mut self, writer: &mut W, text: &str) -> io::Result<()> {
        self.write_string_fragment(writer, text)
    }
}
