//! The state at one step of the trace. It is rebuilt from the trace each time, so it does not
//! matter from which side a step is reached.

use std::borrow::Borrow;

use super::solving::binding;
use super::split::Splitter;
use super::{Legend, List, Measure, Mentions, Part, Refusal, Scene, message};
use crate::derivation::book::{Effect, RuleKind};
use crate::derivation::{Change, Line, Node, Recording, Role, SolverState, Step, Style};
use crate::source::Span;

/// A finished tree with more events than this is not drawn whole at the last step.
const LARGEST_TREE: usize = 5_000;
/// Of a long list of constraints or bindings, this many are shown.
pub(super) const LISTED: usize = 8;

pub struct Moment {
    /// What happens in this step, in one sentence.
    pub narration: Line,
    pub span: Span,
    /// The innermost rules that are being applied, outermost first, and how many more lie below them.
    pub path: (Vec<&'static str>, usize),
    /// The current rule with its premises so far.
    pub parts: Vec<Part>,
    pub legend: Legend,
    pub state: Vec<List>,
}

/// The solver after a step. Each list comes with the number of items left out of it.
pub struct Solver {
    pub constraints: (Vec<Line>, usize),
    pub substitution: (Vec<Line>, usize),
}

impl Scene<'_> {
    /// The state after the event `now`. At the `last` step, the tree is whole.
    pub fn moment(&self, now: usize, last: bool, measure: &Measure) -> Result<Moment, Refusal> {
        let (recording, top) = (self.recording, self.top_at(now));
        let narration = self.narration(now, || recording.solver_after(now - 1));
        let is_whole = last && recording.lifetime(top).count() <= LARGEST_TREE;
        let (feet, depth) = if is_whole {
            (self.abridgement.feet(top), self.options.depth)
        } else {
            (Vec::from_iter(self.focus(now)), self.options.depth.or(Some(1)))
        };
        let mut splitter = Splitter::new(self, measure, now);
        let parts: Vec<_> = feet.into_iter().flat_map(|foot| splitter.split(foot, depth)).collect();
        let mut mentions = Mentions::default();
        mentions.note(&narration);
        mentions.note_parts(&parts);
        let legend = mentions.legend(self, top);
        let mut rules = std::iter::successors(self.focus(now), |&node| self.abridgement.parent(node));
        let mut path: Vec<_> =
            rules.by_ref().take(6).map(|node| self.abridgement.node(node).rule.unwrap_or("?")).collect();
        path.reverse();
        self.settle()?;
        let (span, state) = (self.span_at(now), self.state(now, LISTED));
        Ok(Moment { narration, span, path: (path, rules.count()), parts, legend, state })
    }

    /// While the solver works on a constraint, the place is that of the rule that emitted it.
    pub fn span_at(&self, now: usize) -> Span {
        let Recording { derivation, events, steps, failures, .. } = self.recording;
        let own = derivation[events[now].node].span;
        match events[now].change {
            Change::Fail(failure) => failures[failure as usize].span,
            Change::Unify(_) => {
                let taken = events[..=now].iter().rev().map_while(|event| match event.change {
                    Change::Unify(step) => Some(steps[step as usize].taken),
                    _ => None,
                });
                taken.filter_map(|constraint| self.emitter(constraint)).next().map_or(own, |node| derivation[node].span)
            }
            _ => own,
        }
    }

    /// With at most `listed` items in each list.
    pub fn solver(&self, state: &SolverState, listed: usize) -> Solver {
        let printer = self.as_inferred().under(&state.substitution);
        let constraints = state.left().take(listed).map(|constraint| {
            let name = self.has_name(constraint).then(|| printer.term(constraint).then(Style::Math, ": "));
            name.map_or_else(|| printer.definition(constraint), |name| name.and(&printer.definition(constraint)))
        });
        let earlier = state.substitution.domain().len().saturating_sub(listed);
        let bindings =
            state.substitution.domain().skip(earlier).map(|unknown| binding(self.as_inferred(), state, unknown));
        Solver {
            constraints: (constraints.collect(), state.left().len().saturating_sub(listed)),
            substitution: (bindings.collect(), earlier),
        }
    }

    /// What happens in the event `now`. A step of the solver needs the state `before` it.
    pub fn narration<S: Borrow<SolverState>>(&self, now: usize, before: impl FnOnce() -> S) -> Line {
        let (recording, printer) = (self.recording, self.as_inferred());
        let node = recording.events[now].node;
        let Node { rule, closed, .. } = self.abridgement.node(node);
        let say = |text: &str| Line::of(Style::Prose, text);
        let the_rule = || rule.map_or_else(|| say("The rule"), |rule| Line::default().then_rule(rule));
        let goal = || self.judgment(node, false, now.min((closed as usize).saturating_sub(1)));
        match recording.events[now].change {
            Change::Enter if self.abridgement.is_side_condition(node) => {
                say("Next comes the side condition ").and(&goal()).then(Style::Prose, ".")
            }
            Change::Enter => {
                let line = say("The goal is ").and(&goal());
                let line = rule
                    .into_iter()
                    .fold(line, |line, rule| line.then(Style::Prose, ", and the rule for it is ").then_rule(rule));
                line.then(Style::Prose, ".")
            }
            Change::Reuse(premise) => say("This premise is already derived: ")
                .and(&self.judgment(premise, false, now))
                .then(Style::Prose, "."),
            Change::Fresh { unknown, subject } => {
                let line = the_rule().then(Style::Prose, " makes the new unknown ").and(&printer.term(unknown));
                line.then(Style::Prose, " for ").and(&printer.term(subject)).then(Style::Prose, ".")
            }
            Change::Emit(constraint) => {
                let line = the_rule().then(Style::Prose, " demands ").and(&printer.definition(constraint));
                if self.has_name(constraint) {
                    line.then(Style::Prose, ", which we call ").and(&printer.term(constraint)).then(Style::Prose, ".")
                } else {
                    line.then(Style::Prose, ".")
                }
            }
            Change::Solve(set) => match recording.terms.constraints(set).len() {
                0 => say("The solver has no constraints to solve."),
                1 => say("The solver starts with one constraint."),
                count => say(&format!("The solver starts with {count} constraints, in the order they were emitted.")),
            },
            Change::Bind(binding) => say("The store gains ").and(&printer.term(binding)).then(Style::Prose, "."),
            Change::Unify(step) => self.step_sentence(before().borrow(), &recording.steps[step as usize]),
            Change::Condition | Change::Conclude => {
                self.sentence(node).unwrap_or_else(|| say("The checker goes on, to look for further errors."))
            }
            Change::Fail(failure) => {
                let stops = now + 1 == recording.events.len();
                say(if stops { "Here it stops: " } else { "This fails: " })
                    .and(&message(&recording.failures[failure as usize].message))
                    .then(Style::Prose, ".")
            }
        }
    }

    fn step_sentence(&self, before: &SolverState, step: &Step) -> Line {
        let printer = self.as_inferred().under(&before.substitution);
        let (terms, rule) = (&self.recording.terms, self.recording.calculus.book().rule(step.rule));
        let is_unknown = |side| terms.role(before.substitution.head(terms, side)) == Role::Unknown;
        let swaps = rule.is_some_and(|rule| rule.kind == RuleKind::Step(Effect::Swap));
        let sides = terms.pair(step.taken).map(|(left, right)| {
            if !swaps && !is_unknown(left) && is_unknown(right) { (right, left) } else { (left, right) }
        });
        let side =
            |hole: &str| sides.map(|(first, second)| printer.term(if hole.ends_with('′') { second } else { first }));
        let sentence = rule.map(|rule| rule.narrate(side));
        Line::default().then_rule(step.rule).then(Style::Prose, ": ").and(&sentence.unwrap_or_default())
    }
}
