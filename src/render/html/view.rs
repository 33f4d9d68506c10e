//! One view of a program, as inferred or solved, of its typing or its evaluation: the source, the
//! verdict, the trees with their legends and tables, and the controls that step through them.

use askama::Template;
use rustc_hash::FxHashSet;

use super::formula::{Formula, MEASURE};
use super::placement::Placement;
use super::section::Statement;
use super::source::Atoms;
use super::units::ems;
use crate::derivation::book::Rule;
use crate::derivation::{Line, Printer, Style};
use crate::render::fill;
use crate::source::{Diagnostic, Link, Span};
use crate::view::{Measure, Portion, Refusal, Replay, Scene, Sections, Sequence, message};

/// Of a program's errors and of its definitions, this many are listed.
const LISTED: usize = 20;
/// With more trees than this, a browser is told to set only those in sight.
const MANY_PARTS: usize = 40;
/// A phone fits a tree this wide. Wider ones start as an outline there.
const PHONE_WIDTH: u32 = 2600;

#[derive(Template)]
#[template(path = "html/view.html")]
pub(super) struct View<'a> {
    pub scene: &'a Scene<'a>,
    pub placement: &'a Placement,
    pub atoms: Atoms,
    pub replay: Option<Replay>,
    pub rules: Vec<&'a Rule>,
    pub sequence: Option<Sequence>,
    /// Whether some tree is too wide for a phone.
    pub is_wide: bool,
    /// Markup.
    sections: String,
    parts: usize,
    /// That of the widest tree. All are set at the size at which it fits.
    width: u32,
}

impl<'a> View<'a> {
    pub fn new(scene: &'a Scene<'a>, placement: &'a Placement) -> Result<Self, Refusal> {
        let recording = scene.recording;
        let width = if placement.narrow { MEASURE.width * 5 / 9 } else { MEASURE.width };
        let measure = Measure { width, ..MEASURE };
        let sections = Sections::new(scene, &measure)?;
        // The steps of a run narrate every answer.
        let replay = if scene.is_exercise() { None } else { Replay::new(scene) };
        let spans = replay.iter().flat_map(|replay| {
            let nodes = replay.nodes.keys().map(|&node| recording.derivation[node].span);
            nodes.chain(replay.frames.iter().map(|frame| frame.span))
        });
        let suspects = scene.errors().take(LISTED).filter_map(|error| Some(scene.suspect(error)?.0));
        let errors = || scene.errors().take(LISTED).filter(|_| scene.marks());
        let wrong: Vec<_> = errors().map(|error| error.span).collect();
        let marked: Vec<_> = errors().flat_map(|error| reasons(scene, error)).map(|reason| reason.span).collect();
        let tops = scene.tops.iter().map(|&top| recording.derivation[top].span);
        let atoms = Atoms::new(scene, spans.chain(suspects).chain(tops), &wrong, &marked);
        let rules = rules_used(scene);
        let mut view = Self {
            scene,
            placement,
            atoms,
            replay,
            rules,
            sequence: scene.sequence(&measure),
            is_wide: false,
            sections: String::new(),
            parts: 0,
            width: 100,
        };
        for section in sections {
            let section = section?;
            for part in section.figures.iter().flat_map(|figure| &figure.parts) {
                (view.parts, view.width) = (view.parts + 1, view.width.max(part.tree.width));
            }
            view.is_wide = view.width > PHONE_WIDTH;
            let markup = fill(&Statement {
                scene,
                placement,
                atoms: &view.atoms,
                sequence: view.sequence.as_ref(),
                section: &section,
            });
            view.sections.extend(["\n", &markup]);
        }
        Ok(view)
    }

    fn steps(&self) -> usize {
        self.replay.as_ref().map_or(0, |replay| replay.frames.len())
    }

    /// Each with its reasons, and the number of the first of those.
    fn errors(&self) -> impl Iterator<Item = (&Diagnostic, Vec<Link>, usize)> {
        self.scene.errors().take(LISTED).scan(1, |number, error| {
            let reasons = reasons(self.scene, error);
            *number += reasons.len();
            let first = *number - reasons.len();
            Some((error, reasons, first))
        })
    }

    /// The types of the program's definitions, then its own type or value.
    fn answers(&self) -> Vec<Line> {
        let recording = self.scene.recording;
        let (answer, printer) = (&recording.answer, Printer::new(&recording.terms));
        if self.scene.errors().next().is_some() {
            return vec![];
        } else if self.scene.options.name.is_some() {
            return Vec::from_iter(self.scene.outcome());
        }
        let bindings = if answer.value.is_some() { &[] } else { &answer.bindings[..] };
        let typed = |&(name, ty): &_| printer.term(name).then(Style::Math, " : ").and(&printer.term(ty));
        let earlier = bindings.len().saturating_sub(LISTED);
        let gap = (earlier > 0).then(|| Line::of(Style::Math, "⋮"));
        let last = self.scene.outcome().filter(|_| bindings.is_empty() || !answer.ends_in_binding);
        gap.into_iter().chain(bindings[earlier..].iter().map(typed)).chain(last).collect()
    }
}

/// A diagnostic's words as a sentence, with a capital and a full stop.
fn sentence(words: &str) -> Formula {
    let mut text = words.to_owned() + if words.ends_with(['.', '?']) { "" } else { "." };
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    Formula::new(&message(&text))
}

/// The why chain, or else the other places that take part in the error.
fn reasons(scene: &Scene<'_>, error: &Diagnostic) -> Vec<Link> {
    if !scene.tells_reasons() {
        return vec![];
    }
    let related = |(span, label): &(Span, String)| Link { span: Some(*span), rule: None, sentence: label.clone() };
    if error.chain.is_empty() { error.related.iter().map(related).collect() } else { error.chain.clone() }
}

/// The rules that are drawn or that the solver takes, in the order of the book.
fn rules_used<'r>(scene: &Scene<'r>) -> Vec<&'r Rule> {
    let (recording, mut used) = (scene.recording, FxHashSet::default());
    for (node, _) in scene.tops.iter().flat_map(|&top| scene.visible(top)) {
        used.extend(scene.abridgement.node(node).rule.filter(|_| scene.abridgement.is_drawn(node)));
        let steps = recording.solving(node).into_iter().flat_map(|(_, steps)| steps).filter(|_| !scene.is_textbook());
        used.extend(steps.map(|step| step.rule));
    }
    let is_used = |rule: &Rule| used.contains(rule.name.as_str());
    // To choose among rules, a reader needs the others of their sections too.
    let reading = scene.abridgement.reading;
    if scene.options.blanks_rules() {
        let sections = recording.calculus.book().sections_in(reading).map(|(_, rules)| rules);
        return sections.filter(|rules| rules.iter().any(|rule| is_used(rule))).flatten().collect();
    }
    recording.calculus.book().rules().filter(|rule| is_used(rule)).map(|rule| rule.in_reading(reading)).collect()
}
