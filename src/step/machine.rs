//! Where the stepper is, and where each command takes it. All that it shows is rebuilt from that
//! place, so it does not matter how the place was reached.

use crate::derivation::{Change, Event, Recording};
use crate::solve::why;
use crate::source::{Diagnostic, Link};
use crate::view::{Options, Refusal, Scene, Steps};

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
    /// From the inference to the textbook tree, and back.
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
    /// The events that each of those has as steps.
    steps: [Vec<usize>; 2],
    solved: bool,
    /// An event that is a step of one of them. The other shows its last step up to there.
    place: usize,
}

impl<'r> Stepper<'r> {
    /// Nothing if there is no step to show.
    pub fn new(recording: &'r Recording, options: &Options) -> Result<Option<Self>, Refusal> {
        let is_whole = options.at.is_none() && options.name.is_none();
        let is_sequence = is_whole && recording.answer.reduction.is_some() && !recording.derivation.roots().is_empty();
        // A screen shows one step at a time, so no reduction sequence is too long for it.
        let step = options.step.or(Some(Steps::ALL).filter(|_| is_sequence));
        let scene = |solved| Scene::new(recording, &Options { solved, step, ..options.clone() });
        let scenes = [scene(false)?, scene(true)?];
        let steps = scenes.each_ref().map(|scene| scene.steps().collect::<Vec<_>>());
        let first =
            steps[usize::from(options.solved)].first().copied().filter(|_| steps.iter().all(|steps| !steps.is_empty()));
        Ok(first.map(|place| Self { scenes, steps, solved: options.solved, place }))
    }

    pub fn scene(&self) -> &Scene<'r> {
        &self.scenes[usize::from(self.solved)]
    }

    pub fn is_solved(&self) -> bool {
        self.solved
    }

    fn steps(&self) -> &[usize] {
        &self.steps[usize::from(self.solved)]
    }

    /// Counted from 0.
    pub fn index(&self) -> usize {
        self.steps().partition_point(|&event| event <= self.place).saturating_sub(1)
    }

    /// The index of the current event in the trace.
    pub fn event(&self) -> usize {
        self.steps()[self.index()]
    }

    pub fn is_last(&self) -> bool {
        self.index() + 1 == self.steps().len()
    }

    /// "step 3/40".
    pub fn heading(&self) -> String {
        format!("step {}/{}", self.index() + 1, self.steps().len())
    }

    /// A step past either end stays at that end. The error says why there is nowhere to go.
    pub fn go(&mut self, command: &Command) -> Result<(), String> {
        let (scene, now, index, count) = (self.scene(), self.event(), self.index(), self.steps().len());
        let (recording, abridgement) = (scene.recording, &scene.abridgement);
        let event = recording.events[now];
        let end_of = |node| abridgement.node(node).closed as usize;
        let step_at = |event: usize| self.steps().partition_point(|&step| step < event);
        let target = match *command {
            Command::Over if matches!(event.change, Change::Enter) => step_at(end_of(event.node)),
            Command::Next | Command::Over => index + 1,
            Command::Back => index.saturating_sub(1),
            Command::Out => {
                abridgement.downwards(event.node).map(end_of).find(|&end| end > now).map_or(index + 1, step_at)
            }
            Command::Start => 0,
            Command::End => count,
            Command::Go(number) if (1..=count).contains(&number) => number - 1,
            Command::Go(number) => return Err(format!("There is no step {number}; they go from 1 to {count}.")),
            Command::Unification if scene.is_textbook() => {
                return Err("The textbook tree has no unification; s shows the inference.".to_owned());
            }
            Command::Unification => {
                let unifies = |now: usize| matches!(recording.events[now].change, Change::Unify(_) | Change::Bind(_));
                self.next(unifies).filter(|&found| found > index).ok_or("No unification step comes after this one.")?
            }
            Command::Failure => {
                let fails = |now: usize| {
                    self.error_at(now).is_some() && (scene.is_textbook() || !self.is_dead_end(now.wrapping_sub(1)))
                };
                self.next(fails).ok_or("Nothing fails here.")?
            }
            Command::Rule(ref name) => {
                let rule = &recording.calculus.rule(name)?.name;
                self.next(|now| self.rule_begun(now) == Some(rule))
                    .ok_or_else(|| format!("{rule} is not used here."))?
            }
            Command::Toggle => {
                self.solved = !self.solved;
                return Ok(());
            }
        };
        self.place = self.steps()[target.min(count - 1)];
        Ok(())
    }

    /// The next step whose event is `wanted`, going round after the last.
    fn next(&self, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        (self.index() + 1..self.steps().len()).chain(0..=self.index()).find(|&index| wanted(self.steps()[index]))
    }

    /// Whether the event `now` is a step of the solver that finds no solution. The error is the next event.
    fn is_dead_end(&self, now: usize) -> bool {
        let Recording { events, steps, terms, .. } = self.scene().recording;
        matches!(events.get(now), Some(&Event { change: Change::Unify(step), .. }) if steps[step as usize].failed(terms))
    }

    fn error_at(&self, now: usize) -> Option<&'r Diagnostic> {
        self.scene().recording.error_at(now + usize::from(self.is_dead_end(now)))
    }

    pub fn is_at_failure(&self) -> bool {
        self.error_at(self.event()).is_some()
    }

    /// The rule whose use begins with the event `now`.
    fn rule_begun(&self, now: usize) -> Option<&'static str> {
        let (recording, event) = (self.scene().recording, self.scene().recording.events[now]);
        match event.change {
            Change::Enter | Change::Condition => self.scene().abridgement.node(event.node).rule,
            Change::Unify(step) => Some(recording.steps[step as usize].rule),
            _ => None,
        }
    }

    /// At or after a step that has no solution this is about the error, and otherwise about the innermost expression.
    pub fn why(&self) -> Result<Why, String> {
        let recording = self.scene().recording;
        let node = recording.events[self.event()].node;
        let ending = Some(recording.events.len() - 1).filter(|&last| recording.events[last].node == node);
        if let Some(error) = self.error_at(self.event()).or_else(|| self.error_at(ending?)) {
            let suspect = error.suspect.iter().map(|suspect| Link {
                span: Some(suspect.span),
                rule: None,
                sentence: format!("Look here first. {}", suspect.sentence),
            });
            let links = suspect.chain(error.chain.iter().cloned()).collect();
            return Ok(Why { heading: format!("Why it fails: {}.", error.message), links });
        }
        let mut downwards = std::iter::successors(Some(node), |&node| recording.derivation.parent(node));
        let found = downwards
            .find_map(|node| why::of_type(recording, node))
            .or_else(|| why::of_type(recording, self.scene().focus(self.event())?))
            .ok_or("No expression is being typed in this step.")?;
        Ok(Why {
            heading: format!("Why `{}` has type `{}` in the end:", found.expression, found.ty),
            links: found.links,
        })
    }
}
