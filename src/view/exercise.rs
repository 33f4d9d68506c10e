//! A view as an exercise: what is left out, and the hint for each gap.
//!
//! A type is left out wherever it stands, or the legend and the solver would answer for the tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::solving::braced;
use super::{Options, Portion, Refusal, Row, Scene};
use crate::derivation::book::{Rule, RuleKind};
use crate::derivation::{
    Argument, Gap, Line, NodeId, Pattern, Printer, Recording, Role, SolverState, Step, Style, Term,
};

/// Stands for a rule's name in the layout. It is cut to the length that the exercise needs.
const NO_NAME: &str = "________________________________________";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Blank {
    /// The names of the rules
    Rules,
    /// The types, or in an evaluation the values
    Types,
    /// Both
    All,
}

#[derive(Default)]
pub(super) struct Exercise {
    /// All that some rule computes or checks against, and its parts, such as the body of a quantified type.
    results: FxHashSet<Term>,
    /// For each context, the node whose rule made it.
    makers: FxHashMap<Term, NodeId>,
    /// The words of the program. A variable with such a name cannot be renamed.
    words: FxHashSet<String>,
    /// The length of the longest name of a rule. All gaps for names are alike, or their widths would tell.
    longest_name: usize,
}

impl Options {
    pub fn blanks_rules(&self) -> bool {
        matches!(self.blank, Some(Blank::Rules | Blank::All))
    }

    pub fn blanks_types(&self) -> bool {
        matches!(self.blank, Some(Blank::Types | Blank::All))
    }

    /// For the outputs that cannot help giving the answers away.
    pub fn refuse_gaps(&self, output: &str) -> Result<(), Refusal> {
        let why = || format!("{output} has no gaps; `--blank` is for text, HTML and LaTeX");
        self.blank.map_or(Ok(()), |_| Err(Refusal::Selection(why())))
    }
}

impl Exercise {
    pub fn new(recording: &Recording, tops: &[NodeId], options: &Options) -> Result<Self, String> {
        let mut exercise = Self::default();
        if options.blank.is_none() {
            return if options.solution { Err("`--solution` needs `--blank`".to_owned()) } else { Ok(exercise) };
        } else if options.full && options.blanks_types() {
            return Err("`--full` writes the types into every context; it goes only with `--blank rules`".to_owned());
        }
        let Recording { derivation, terms, source, .. } = recording;
        let printer = Printer::new(terms);
        for node in tops.iter().flat_map(|&top| derivation.subtree(top)) {
            for Argument { term, is_output, follows_code } in printer.arguments(derivation[node].conclusion) {
                if is_output || (follows_code && !recording.is_condition(node)) {
                    exercise.results.extend(terms.arguments(term).iter().chain([&term]));
                }
                if terms.role(term) == Role::Context {
                    let maker = derivation.parent(node).filter(|_| !is_output).unwrap_or(node);
                    exercise.makers.entry(term).or_insert(maker);
                }
            }
            let steps = recording.solving(node).into_iter().flat_map(|(_, steps)| steps).map(|step| step.rule);
            let names = steps.chain(derivation[node].rule.filter(|_| !recording.is_condition(node)));
            exercise.longest_name = names.map(str::len).fold(exercise.longest_name, usize::max);
        }
        let tokens = recording.calculus.lexicon.tokens(source.text()).0;
        exercise.words = tokens.iter().map(|token| source.slice(token.span).to_owned()).collect();
        Ok(exercise)
    }
}

impl Scene<'_> {
    pub fn is_exercise(&self) -> bool {
        self.options.blank.is_some()
    }

    /// Whether the program's type, value or error may be told.
    pub fn tells_outcome(&self) -> bool {
        (!self.options.blanks_types() || self.options.solution) && self.options.shows(Portion::Verdict)
    }

    /// The reasons for an error name rules and types alike.
    pub fn tells_reasons(&self) -> bool {
        !self.is_exercise() || self.options.solution
    }

    /// Whether the reader gets to name some unknowns.
    pub fn asks_for_unknowns(&self) -> bool {
        let has_unknown = |&term: &Term| self.recording.terms.contains(term, Role::Unknown);
        self.options.blanks_types() && !self.is_equations() && self.exercise.results.iter().any(has_unknown)
    }

    /// Equations with no derivation are the question, and name their own unknowns.
    fn is_equations(&self) -> bool {
        self.tops.iter().all(|&top| self.recording.is_condition(top))
    }

    /// What stands for the name of a rule in a layout, and the gap if that is not the name itself.
    pub(super) fn label(&self, name: &'static str) -> (&'static str, Option<Box<Gap>>) {
        if !self.options.blanks_rules() {
            return (name, None);
        }
        let room = self.exercise.longest_name.clamp(6, NO_NAME.len() - 2);
        let gap = self.gap(Line::of(Style::Prose, name), Pattern::Rule(name, room), self.hint(Some(name)));
        (&NO_NAME[..room + 2], Some(Box::new(gap)))
    }

    /// The gap for an argument of the conclusion of `node`. What a rule is given is left out only
    /// if it would give away what another one computes.
    pub(super) fn gap_in_judgment(&self, node: NodeId, argument: Argument) -> Option<Gap> {
        let (printer, Argument { term, is_output, .. }) = (self.printer(node), argument);
        let terms = &self.recording.terms;
        let items = if terms.role(term) == Role::Part { terms.arguments(term) } else { &[] };
        let tells = items.iter().chain([&term]).any(|term| self.exercise.results.contains(term))
            || terms.contains(term, Role::Unknown);
        let is_asked = is_output || (tells && !terms.is_code(term));
        if is_asked { self.gap_for(printer, term, Some(node)) } else { None }
    }

    /// What the name of `term` stands for, with gaps for the types in it.
    pub(super) fn definition_with_gaps(&self, printer: Printer<'_>, term: Term) -> Line {
        let terms = &self.recording.terms;
        let maker = self.emitter(term).or_else(|| self.exercise.makers.get(&term).copied());
        let blank = |argument: Argument| {
            let is_name = !argument.follows_code && terms.is_code(argument.term);
            if is_name { None } else { self.gap_for(printer, argument.term, maker) }
        };
        match terms.role(term) {
            _ if self.is_equations() => printer.definition(term),
            Role::Constraint => printer.with_gaps(term, &blank),
            // A table, such as that of the constructors which a match has yet to cover.
            Role::Plain if terms.arguments(term).iter().all(|&entry| terms.role(entry) == Role::Binding) => {
                braced(terms.arguments(term).iter().map(|&entry| printer.with_gaps(entry, &blank)))
            }
            // A context may hold facts too, which are no types.
            _ => self.definition_by(printer, term, |entry| {
                let has_types = terms.role(entry) == Role::Binding || terms.contains(entry, Role::Unknown);
                if has_types { printer.with_gaps(entry, &blank) } else { printer.term(entry) }
            }),
        }
    }

    /// `row` of the solver's table as the exercise has it.
    pub(super) fn row_with_gaps(&self, mut row: Row, state: &SolverState, step: &Step) -> Row {
        (row.rule, row.gap) = self.label(step.rule);
        if !self.options.blanks_types() {
            return row;
        }
        let printer = self.as_inferred().under(&state.substitution);
        let pattern = |&term: &Term| self.pattern(printer, term);
        let hint = "Take the first constraint that is left, and replace the unknowns that are solved by now.";
        let taken = printer.definition(step.taken);
        row.constraint = self.whole_gap(taken, || pattern(&step.taken), Line::of(Style::Prose, hint));
        let results = step.results(&self.recording.terms);
        if !results.is_empty() {
            let patterns = || Pattern::Set(results.iter().map(pattern).collect());
            row.result = self.whole_gap(row.result, patterns, self.hint(Some(step.rule)));
        }
        row
    }

    /// The `bindings` that the solver has found for `unknowns`, as one gap: their order is the reader's choice.
    pub(super) fn solution_gap(&self, bindings: Line, unknowns: &[Term], state: &SolverState) -> Line {
        let printer = self.as_inferred();
        let binding = |&unknown: &Term| {
            let to = self.pattern(printer.under(&state.substitution), unknown);
            Pattern::Sequence(vec![self.pattern(printer, unknown), Pattern::Text("↦".to_owned()), to])
        };
        let hint = "List the bindings of all steps, with commas between them. Put the later ones into the earlier.";
        self.whole_gap(bindings, || Pattern::Set(unknowns.iter().map(binding).collect()), Line::of(Style::Prose, hint))
    }

    fn whole_gap(&self, answer: Line, pattern: impl FnOnce() -> Pattern, hint: Line) -> Line {
        if can_be_asked(&answer) { Line::of_gap(self.gap(answer, pattern(), hint)) } else { answer }
    }

    fn gap_for(&self, printer: Printer<'_>, term: Term, node: Option<NodeId>) -> Option<Gap> {
        let is_bookkeeping =
            matches!(self.recording.terms.role(term), Role::Context | Role::Constraints | Role::Solution);
        let answer = (!is_bookkeeping && !self.has_name(term)).then(|| printer.term(term)).filter(can_be_asked)?;
        let hint = self.hint(node.and_then(|node| self.abridgement.node(node).rule));
        Some(self.gap(answer, self.pattern(printer, term), hint))
    }

    fn gap(&self, answer: Line, pattern: Pattern, hint: Line) -> Gap {
        self.allowance.spend(hint.text().len());
        Gap { answer, pattern, hint: self.write(|| hint), is_filled: self.options.solution, width: None }
    }

    fn pattern(&self, printer: Printer<'_>, term: Term) -> Pattern {
        let given = |variable: Term| {
            let may_be_written = self.is_equations() || self.recording.terms.role(variable) == Role::Quantified;
            may_be_written && self.exercise.words.contains(self.as_inferred().term(variable).text())
        };
        printer.pattern(term, &given)
    }

    /// The rule as the book has it, in its own letters, and nameless if names are asked for.
    fn hint(&self, rule: Option<&str>) -> Line {
        let Some(rule) = rule.and_then(|name| self.recording.calculus.book().rule(name)) else {
            return Line::of(Style::Prose, "Look at the rule that first needs this.");
        };
        let rule = rule.in_reading(self.abridgement.reading);
        let subject = if self.options.blanks_rules() { "The rule" } else { &rule.name };
        schema_in_words(rule, subject).then(Style::Prose, ". In words: ").and(&rule.sentence)
    }
}

fn schema_in_words(rule: &Rule, subject: &str) -> Line {
    let conclusion = &rule.schema.conclusion.line;
    let premises = rule.schema.rows.iter().flatten().map(|premise| premise.line.clone());
    let (premises, say) = (Line::joined(premises, ";  "), |text: &str| Line::of(Style::Prose, text));
    match rule.kind {
        RuleKind::Condition => say("This side condition has the form ").and(conclusion),
        _ if premises.is_empty() => say(subject).then(Style::Prose, " concludes ").and(conclusion),
        _ => say(subject).then(Style::Prose, " concludes ").and(conclusion).and(&say(" from ")).and(&premises),
    }
}

/// Nobody can guess where a long term is elided, or how a remark is worded. A mere sign is not worth asking for.
fn can_be_asked(answer: &Line) -> bool {
    answer.text().contains(char::is_alphanumeric)
        && answer.pieces().all(|piece| !matches!(piece.text, "…" | "?") && !piece.style.is_prose())
}
