//! What `check` and `run` do with a book: put the program into a goal, or take the input as a judgment, and derive it.

use super::RuleBook;
use super::excerpt::Excerpt;
use super::grammar::SortId;
use super::parse::{Mode, Parsed, parse};
use super::phrase::{Phrase, Store};
use super::record::Writer;
use super::rules::{Goal, Path};
use super::search::Search;
use crate::derivation::Recorder;
use crate::lang::{CheckError, Job};
use crate::source::limits::{FUEL, SEARCH, TERM_SIZE};
use crate::source::{Checked, Diagnostic, Limit, Span, Verdict};

struct Question<'g> {
    judgment: Phrase,
    answers: Vec<Phrase>,
    /// None for a judgment that the user wrote.
    goal: Option<&'g Goal>,
    context: Option<(Path, SortId)>,
    /// Whether it is asked by `run`, so that its answer is a value.
    is_run: bool,
    span: Span,
}

impl RuleBook {
    pub(in crate::lang) fn check(&self, recorder: &mut Recorder, job: Job<'_>) -> Result<(), CheckError> {
        // The trials that look for a suspect are for checkers that collect constraints as they go.
        if job.trial.is_some() {
            return Ok(());
        }
        let mut store = Store::new(&self.grammar, SEARCH);
        let mut questions = self.questions(&mut store, job)?;
        assume(&mut store, &mut questions, job.assumptions)?;
        for question in &questions {
            let fuel = job.fuel.unwrap_or(FUEL);
            if question.is_run {
                recorder.start_evaluation(fuel);
            }
            store.allow(SEARCH * fuel.div_ceil(FUEL).clamp(1, 100));
            // Typing takes no fuel. It ends at the limit of work.
            let fuel = if question.is_run { fuel } else { u64::MAX }.min(u64::from(u32::MAX / 2));
            self.answer(&mut Search::new(self, &mut store, fuel), recorder, question)?;
            if recorder.errors() > 0 {
                break;
            }
        }
        Ok(())
    }

    /// Whether `run` has something to do with `text`. Without a goal of its own it takes only judgments.
    pub(in crate::lang) fn runs(&self, text: &str) -> bool {
        let (store, judgments) = (&mut Store::new(&self.grammar, SEARCH), self.grammar.judgments);
        self.goals.run.is_some()
            || self.goals.check.is_none()
            || parse(store, Excerpt::new(text, 0), judgments, Mode::Judgment, None).is_ok()
    }

    fn questions(&self, store: &mut Store<'_>, job: Job<'_>) -> Result<Vec<Question<'_>>, CheckError> {
        let (text, is_run) = (Excerpt::new(job.text, 0), job.fuel.is_some());
        let run = self.goals.run.iter().filter(|_| is_run || !self.checks());
        let goals = self.goals.check.iter().map(|goal| (goal, false)).chain(run.map(|goal| (goal, true)));
        let (mut questions, mut read) = (Vec::new(), None::<(SortId, Phrase)>);
        let as_program = goals.into_iter().try_for_each(|(goal, is_run)| {
            let program = match read.filter(|&(sort, _)| self.grammar.is_within(sort, goal.program.1)) {
                Some((_, program)) => program,
                None => unambiguous(store, text, goal.program.1, Mode::Program)?.phrase,
            };
            read = Some((goal.program.1, program));
            questions.push(Question::about(store, goal, program, is_run));
            Checked::Ok(())
        });
        let first = match as_program {
            Ok(()) if !questions.is_empty() && (!is_run || self.goals.run.is_some()) => return Ok(questions),
            Err(limit) if limit.verdict == Verdict::Limit => return Err(limit.into()),
            outcome => outcome.err(),
        };
        match parse(store, text, self.grammar.judgments, Mode::Judgment, None) {
            Ok(parsed) => Ok(vec![Question::of(store, parsed, is_run)]),
            Err(second) => {
                let has_hole = job.text.contains('?') && self.grammar.terminals.find("?").is_none();
                Err(first.filter(|first| first.span.start >= second.span.start && !has_hole).unwrap_or(second).into())
            }
        }
    }

    fn answer(&self, search: &mut Search<'_, '_>, recorder: &mut Recorder, question: &Question<'_>) -> Checked<()> {
        let Question { judgment, ref answers, is_run, span, .. } = *question;
        let verdict = if is_run { Verdict::RunError } else { Verdict::TypeError };
        recorder.answer.is_judgment = question.goal.is_none();
        let mut writer = Writer::new(self, recorder, span);
        let is_impure = search.store.production(judgment).is_some_and(|id| self.judgments[id].is_impure);
        let answer = match question.goal.and_then(|goal| Some((goal, goal.until.as_ref()?))) {
            Some(goal) => {
                let Some(answers) = writer.reduction(search, goal, judgment, verdict)? else { return Ok(()) };
                within_limits(search.store, &answers, question)?;
                writer.answer(search.store, &answers)
            }
            None => match (search.derive(judgment), self.constrained_sort().filter(|_| is_impure)) {
                (Err(attempt), _) => {
                    let error = writer.error(search, &attempt, verdict);
                    return writer.attempt(search, &attempt, error);
                }
                (Ok(uses), Some(sort)) => {
                    writer.transcriber.solved = Some(sort);
                    writer.solved(search, uses, judgment, answers, verdict)?
                }
                (Ok(uses), None) => {
                    within_limits(search.store, answers, question)?;
                    // The answer comes first, so that it gets the first names for what is left unknown.
                    let answer = writer.answer(search.store, answers);
                    writer.derivation(search, uses)?;
                    answer
                }
            },
        };
        let slot = if is_run { &mut recorder.answer.value } else { &mut recorder.answer.ty };
        *slot = Some(answer).filter(|_| !answers.is_empty());
        Ok(())
    }
}

impl<'g> Question<'g> {
    fn about(store: &mut Store<'_>, goal: &'g Goal, program: Phrase, is_run: bool) -> Self {
        let mut values = vec![None; goal.metavariables];
        values[goal.program.0] = Some(program);
        let judgment = store.fill(&goal.pattern, &mut values);
        let answers = goal.answers.iter().map(|path| store.part(judgment, path)).collect();
        let span = store.span(program).unwrap_or_default();
        Self { judgment, answers, goal: Some(goal), context: goal.context.clone(), is_run, span }
    }

    fn of(store: &Store<'_>, Parsed { phrase, holes, .. }: Parsed, is_run: bool) -> Self {
        let operands = store.production(phrase).into_iter().flat_map(|id| &store.grammar.productions[id].operands);
        let context = operands.enumerate().find(|(_, it)| store.grammar.is_context(it.sort));
        let (context, span) = (context.map(|(at, it)| (vec![at], it.sort)), store.span(phrase).unwrap_or_default());
        Self { judgment: phrase, answers: holes, goal: None, context, is_run, span }
    }
}

/// Each assumption joins the first context of every question that can read it.
fn assume(store: &mut Store<'_>, questions: &mut [Question<'_>], assumptions: &[String]) -> Result<(), CheckError> {
    for (index, text) in assumptions.iter().enumerate() {
        let mut refusal = Some(Diagnostic::syntax_error(Span::default(), "the goal has no context"));
        for (question, (path, sort)) in
            questions.iter_mut().filter_map(|it| it.context.clone().map(|context| (it, context)))
        {
            let (first, mut read) =
                (store.next(), |text| unambiguous(store, Excerpt::new(text, 0), sort, Mode::Judgment));
            let unbraced = text.trim().strip_prefix('{').and_then(|text| text.strip_suffix('}'));
            match read(text).or_else(|error| unbraced.map_or(Err(error), read)) {
                Ok(entries) => {
                    store.relocate(first, |_| Span::default());
                    let context = store.joined(store.part(question.judgment, &path), entries.phrase);
                    (question.judgment, refusal) = (store.with_part(question.judgment, &path, context), None);
                }
                Err(error) => refusal = refusal.and(Some(error)),
            }
        }
        if let Some(error) = refusal {
            return Err(CheckError::Assumption(index, error));
        }
    }
    Ok(())
}

fn unambiguous(store: &mut Store<'_>, text: Excerpt<'_>, sort: SortId, mode: Mode) -> Checked<Parsed> {
    let parsed = parse(store, text, sort, mode, None)?;
    parsed.ambiguous(store).map_or(Ok(parsed), Err)
}

fn within_limits(store: &mut Store<'_>, answers: &[Phrase], question: &Question<'_>) -> Checked<()> {
    store.allow(SEARCH / 10);
    let resolved: Vec<Phrase> = answers.iter().map(|&answer| store.resolve(answer)).collect();
    if store.is_exhausted() || resolved.iter().any(|&answer| store.size(answer) > TERM_SIZE) {
        return Err(if question.is_run { Limit::ValueSize } else { Limit::TypeSize }.at(question.span));
    }
    Ok(())
}
