//! Why a step is wrong. The usual slips are tried in turn, the most telling first.

mod conditions;
mod contexts;
mod difference;
mod goal;
mod mismatch;
mod premises;

use super::instance::{Clash, Instance, Task};
use super::{Hints, Slip};
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::phrase::{Pattern, Phrase, Store};
use crate::lang::rulebook::record::Names;
use crate::lang::rulebook::rules::Rule;
use crate::source::{Diagnostic, Span, Verdict};

/// A phrase of more nodes than this is quoted with parts left out.
const QUOTED_WHOLE: usize = 300;
/// The characters of a phrase that is quoted under an underline.
const LONGEST_LABEL: usize = 40;
const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];

/// One judgment of a step.
#[derive(Clone, Copy)]
pub struct Written {
    pub phrase: Phrase,
    pub span: Span,
    pub line: usize,
    pub standing: Standing,
}

/// What the other step that a judgment takes part in says of it. Where two judgments clash, this chooses the culprit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// It is the goal that was set.
    Given,
    Plain,
    /// That step is wrong too.
    Suspect,
}

pub struct Remark {
    pub slip: Slip,
    pub diagnostic: Box<Diagnostic>,
}

pub struct Critic<'c, 'g> {
    pub book: &'g RuleBook,
    pub store: &'c mut Store<'g>,
    pub hints: Hints,
    /// The name of the rule as written, and where.
    pub name: &'c str,
    pub label: Span,
    /// The conclusion, and then the premises. A *position* is an index into these.
    pub judgments: &'c [Written],
    pub names: Names,
}

impl<'g> Critic<'_, 'g> {
    /// For a step that is no instance of a rule of its name.
    pub fn remark(&mut self) -> Remark {
        let (book, phrases) = (self.book, self.phrases());
        let fitting = book.rules.iter().find(|rule| Instance::of(self.store, rule, &phrases).is_some());
        let Some(rule) = self.likeliest_rule() else { return self.unknown_rule(fitting) };
        let own = self.fault(rule);
        let Some(other) = fitting.filter(|_| own.slip != Slip::SwappedPremises) else { return own };
        let message = self.either(
            format!("this step is no use of {}, but another rule would fit", rule.name),
            format!("this step is no use of {}, but {} would fit", rule.name, other.name),
        );
        let label = self.either("not this rule".to_owned(), format!("write {}", other.name));
        let mut remark = Remark::new(Slip::OtherRule, self.label, message, label);
        remark.diagnostic.notes.push(own.diagnostic.message);
        remark
    }

    /// Of the rules with the step's name, the one that most of its judgments fit.
    pub fn likeliest_rule(&mut self) -> Option<&'g Rule> {
        let (book, phrases) = (self.book, self.phrases());
        let likeness = |rule: &&Rule| {
            let fits_all = Instance::new(rule).fit(self.store, phrases.iter().copied().map(Some));
            let pairs = || rule.patterns().zip(&phrases);
            let alike = pairs().filter(|&(pattern, &phrase)| pattern.production() == self.store.production(phrase));
            let fitting = pairs().filter(|&(pattern, &phrase)| self.store.might_fit(pattern, phrase));
            (fits_all, alike.count(), fitting.count())
        };
        book.rules_named(self.name).rev().max_by_key(likeness)
    }

    fn fault(&mut self, rule: &'g Rule) -> Remark {
        let (phrases, mut alone) = (self.phrases(), Instance::new(rule));
        let is_concluded = alone.fit(self.store, [Some(phrases[0])]) && alone.settle_binders(self.store);
        if !is_concluded {
            return self.other_conclusion(rule);
        } else if let Some(remark) = self.miscounted(rule).or_else(|| self.swapped(rule)) {
            return remark;
        }
        let mut instance = Instance::new(rule);
        match instance.check(self.store, &phrases) {
            Err(Clash::Fails(Task::Premise(at))) => self.refuted(instance, at),
            Err(Clash::Undecided(Task::Premise(at))) => self.undecided(rule, at),
            Err(Clash::Fails(Task::Equate(left, right))) => {
                self.captured(left, right).unwrap_or_else(|| self.mismatch(rule))
            }
            _ => self.mismatch(rule),
        }
    }

    fn unknown_rule(&mut self, fitting: Option<&Rule>) -> Remark {
        let (name, lowered) = (self.name, self.name.to_lowercase());
        let distance = |rule: &&Rule| strsim::damerau_levenshtein(&rule.name.to_lowercase(), &lowered);
        let is_near = |rule: &&Rule| name.len() < 100 && distance(rule) <= name.len() / 4;
        let nearest = || self.book.rules.iter().filter(is_near).min_by_key(distance);
        let advice = match fitting.filter(|rule| self.hints == Hints::Answer || is_near(rule)) {
            Some(rule) => format!("; {} would fit", rule.name),
            None => nearest().map(|rule| format!("; did you mean {}?", rule.name)).unwrap_or_default(),
        };
        let message = format!("there is no rule `{}`{advice}", name.chars().take(60).collect::<String>());
        let mut remark = Remark::new(Slip::UnknownRule, self.label, message, "no such rule");
        remark.diagnostic.notes.extend(if fitting.is_none() { self.candidates(None) } else { None });
        remark
    }

    /// The note that names the rules, but for the one `tried`, which conclude something about the same phrases.
    fn candidates(&mut self, tried: Option<&Rule>) -> Option<String> {
        let (book, mut conclusion) = (self.book, self.judgments[0].phrase);
        let id = self.store.production(conclusion).filter(|_| self.hints == Hints::Answer)?;
        for (at, operand) in book.grammar.productions[id].operands.iter().enumerate() {
            if book.judgments[id].is_output(at) {
                let unknown = self.store.unknown(operand.sort);
                conclusion = self.store.with_part(conclusion, &[at], unknown);
            }
        }
        let fits = |rule: &&Rule| {
            let mark = self.store.mark();
            let fits = Instance::new(rule).fit(self.store, [Some(conclusion)]);
            self.store.undo(mark);
            fits && tried.is_none_or(|tried| tried.name != rule.name)
        };
        let names: indexmap::IndexSet<&str> = book.rules.iter().filter(fits).map(|rule| rule.name).collect();
        match &Vec::from_iter(names)[..] {
            [] => None,
            [name] => Some(format!("{name} is a rule for judgments of this form")),
            [names @ .., last] => Some(format!("{} and {last} are rules for judgments of this form", names.join(", "))),
        }
    }

    fn phrases(&self) -> Vec<Phrase> {
        self.judgments.iter().map(|judgment| judgment.phrase).collect()
    }

    /// What may be said: the `reason`, or the `answer` that gives the mending away.
    fn either(&self, reason: String, answer: String) -> String {
        if self.hints == Hints::Answer { answer } else { reason }
    }

    fn quote(&mut self, phrase: Phrase) -> String {
        let phrase = self.store.resolve(phrase);
        let line = self.book.line(self.store, &mut self.names, phrase, self.store.size(phrase) <= QUOTED_WHOLE);
        if line.text().trim().is_empty() { "nothing".to_owned() } else { format!("`{}`", line.text().trim()) }
    }

    /// As the book has it.
    fn quote_pattern(&mut self, rule: &Rule, pattern: &Pattern) -> String {
        let schematic = rule.schematic(self.store, pattern);
        self.quote(schematic)
    }

    /// From here on, what `instance` leaves open is quoted as the rule's letter for it.
    fn use_letters(&mut self, instance: &Instance<'_>) {
        for (value, metavariable) in instance.values.iter().zip(&instance.rule.metavariables) {
            if let Some(unknown) = value.map(|value| self.store.follow(value)).filter(|&it| self.store.is_unknown(it)) {
                let name = if metavariable.name.is_empty() { "…" } else { &metavariable.name };
                self.names.call(unknown, name.to_owned());
            }
        }
    }

    /// The note that gives the judgment at `position` as `instance` has it, or else as the book does.
    fn right_judgment(&mut self, instance: &mut Instance<'g>, position: usize) -> Option<String> {
        let (rule, line) = (instance.rule, self.judgments[position].line);
        if self.hints < Hints::Answer {
            let pattern = rule.written_patterns(self.store.grammar).nth(position)?;
            return Some(format!(
                "{} has {} as {}",
                rule.name,
                self.quote_pattern(rule, pattern),
                role(rule, position)
            ));
        }
        let judgment = instance.fill(self.store, rule.patterns().nth(position)?);
        self.use_letters(instance);
        Some(format!("for this step to be right, line {line} should be {}", self.quote(judgment)))
    }

    /// Where `phrase` is written, or else the judgment at `position`.
    fn place(&self, phrase: Phrase, position: usize) -> Span {
        self.store.span(self.store.follow(phrase)).unwrap_or(self.judgments[position].span)
    }
}

impl Remark {
    pub fn new(slip: Slip, span: Span, message: String, label: impl Into<String>) -> Self {
        Self { slip, diagnostic: Diagnostic::new(Verdict::Wrong, span, message).label(label) }
    }

    fn note(mut self, note: impl Into<Option<String>>) -> Self {
        self.diagnostic.notes.extend(note.into());
        self
    }

    /// Also points at `span`, unless the main underline is in the way.
    fn related(mut self, span: Option<Span>, label: impl Into<String>) -> Self {
        let own = self.diagnostic.span;
        let apart = span.filter(|span| span.end <= own.start || own.end <= span.start);
        self.diagnostic.related.extend(apart.map(|span| (span, label.into())));
        self
    }
}

impl Rule {
    /// As [`Rule::patterns`], with their substitutions.
    fn written_patterns<'r>(
        &'r self,
        grammar: &'r crate::lang::rulebook::grammar::Grammar,
    ) -> impl Iterator<Item = &'r Pattern> {
        let is_judgment =
            |it: &&Pattern| it.production().is_some_and(|id| grammar.productions[id].sort == grammar.judgments);
        std::iter::once(&self.written.1).chain(self.written.0.iter().flatten().filter(is_judgment))
    }

    /// The positions of the judgments that have the metavariable at `place`.
    pub(super) fn positions_of(&self, place: usize) -> impl Iterator<Item = usize> {
        let has_it = move |(_, pattern): &(usize, &Pattern)| pattern.metavariables().any(|other| other == place);
        self.patterns().enumerate().filter(has_it).map(|(position, _)| position)
    }
}

/// "its conclusion", "its second premise".
fn role(rule: &Rule, position: usize) -> String {
    match position.checked_sub(1).map(|premise| ORDINALS.get(premise)) {
        None => "its conclusion".to_owned(),
        Some(_) if rule.judgments().count() == 1 => "its premise".to_owned(),
        Some(Some(ordinal)) => format!("its {ordinal} premise"),
        Some(None) => format!("its premise number {position}"),
    }
}
