//! Where the stepper is, and where each command takes it. All that it shows is rebuilt from that
//! place, so it does not matter how the place was reached.

use std::ops::Range;

use crate::derivation::{Change, Event, Recording};
use crate::solve::why;
use crate::source::{Diagnostic, Link};
use crate::view::{Options, Refusal, Scene};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Next,
    Back,
    /// To the end of the node that is entered here, or else to the next step.
    Over,
    /// To the end of the node that is being worked on.
    Out,
    Start,
    End,
    /// Counted from 1.
    Go(usize),
    /// To the next step of a solver, or the next binding in a store.
    Unification,
    /// To the next error, starting over after the last.
    Failure,
    /// To the next use of the rule with this name, starting over after the last.
    Rule(String),
    /// From types as inferred to types as solved, and back.
    Toggle,
}

/// Why the current expression has its type, or the current failure came about.
pub struct Why {
    pub heading: String,
    pub links: Vec<Link>,
}

pub struct Stepper<'r> {
    /// As inferred, and solved.
    scenes: [Scene<'r>; 2],
    solved: bool,
    events: Range<usize>,
    now: usize,
}

impl<'r> Stepper<'r> {
    /// Nothing if there is no step to show.
    pub fn new(recording: &'r Recording, options: &Options) -> Result<Option<Self>, Refusal> {
        let scene = |solved| Scene::new(recording, &Options { solved, ..options.clone() });
        let scenes = [scene(false)?, scene(true)?];
        let events = scenes[0].timeline();
        Ok((!events.is_empty()).then_some(Self { scenes, solved: options.solved, now: events.start, events }))
    }

    pub fn scene(&self) -> &Scene<'r> {
        &self.scenes[usize::from(self.solved)]
    }

    pub fn is_solved(&self) -> bool {
        self.solved
    }

    /// The index of the current event in the trace.
    pub fn event(&self) -> usize {
        self.now
    }

    /// "step 3/40".
    pub fn heading(&self) -> String {
        format!("step {}/{}", self.now - self.events.start + 1, self.events.len())
    }

    /// A step past either end stays at that end. The error says why there is nowhere to go.
    pub fn go(&mut self, command: &Command) -> Result<(), String> {
        let recording = self.scene().recording;
        let event = recording.events[self.now];
        let end_of = |node| *recording.lifetime(node).end();
        let target = match *command {
            Command::Over if matches!(event.change, Change::Enter) => end_of(event.node),
            Command::Next | Command::Over => self.now + 1,
            Command::Back => self.now.saturating_sub(1),
            Command::Out if self.now < end_of(event.node) => end_of(event.node),
            Command::Out => recording.derivation.parent(event.node).map_or(self.now + 1, end_of),
            Command::Start => self.events.start,
            Command::End => self.events.end,
            Command::Go(number) if (1..=self.events.len()).contains(&number) => self.events.start + number - 1,
            Command::Go(number) => {
                return Err(format!("There is no step {number}; they go from 1 to {}.", self.events.len()));
            }
            Command::Unification => {
                let unifies = |event: &Event| matches!(event.change, Change::Unify(_) | Change::Bind(_));
                self.next(unifies)
                    .filter(|&found| found > self.now)
                    .ok_or("No unification step comes after this one.")?
            }
            Command::Failure => self.next(|event| self.error_at(event).is_some()).ok_or("Nothing fails here.")?,
            Command::Rule(ref name) => {
                let rule = &recording.calculus.rule(name)?.name;
                self.next(|event| rule_begun(recording, event) == Some(rule))
                    .ok_or_else(|| format!("{rule} is not used here."))?
            }
            Command::Toggle => {
                self.solved = !self.solved;
                self.now
            }
        };
        self.now = target.clamp(self.events.start, self.events.end - 1);
        Ok(())
    }

    /// The next event that is `wanted`, going round after the last.
    fn next(&self, wanted: impl Fn(&Event) -> bool) -> Option<usize> {
        (self.now + 1..self.events.end)
            .chain(self.events.start..=self.now)
            .find(|&index| wanted(&self.scene().recording.events[index]))
    }

    /// The error in the program that comes to light in `event`. An attempt that is given up is none.
    fn error_at(&self, event: &Event) -> Option<&'r Diagnostic> {
        let (recording, Change::Fail(fault)) = (self.scene().recording, event.change) else { return None };
        let fault = &recording.faults[fault as usize];
        recording.diagnostics.iter().find(|error| error.span == fault.span && error.message == fault.message)
    }

    pub fn is_at_failure(&self) -> bool {
        self.error_at(&self.scene().recording.events[self.now]).is_some()
    }

    /// At or after a step that has no solution this is about the error, and otherwise about the innermost expression.
    pub fn why(&self) -> Result<Why, String> {
        let recording = self.scene().recording;
        let node = recording.events[self.now].node;
        let ending = recording.events.last().filter(|last| last.node == node);
        if let Some(error) = self.error_at(&recording.events[self.now]).or_else(|| self.error_at(ending?)) {
            return Ok(Why { heading: format!("Why it fails: {}.", error.message), links: error.chain.clone() });
        }
        let mut downwards = std::iter::successors(Some(node), |&node| recording.derivation.parent(node));
        let found = downwards
            .find_map(|node| why::of_type(recording, node))
            .ok_or("No expression is being typed in this step.")?;
        Ok(Why {
            heading: format!("Why `{}` has type `{}` in the end:", found.expression, found.ty),
            links: found.links,
        })
    }
}

/// The rule whose use begins with `event`.
fn rule_begun(recording: &Recording, event: &Event) -> Option<&'static str> {
    match event.change {
        Change::Enter | Change::Condition => recording.derivation[event.node].rule,
        Change::Unify(step) => Some(recording.steps[step as usize].rule),
        _ => None,
    }
}
