//! From the reader's choices to judgments: each rule is applied to its goal, and the gaps give what it leaves open.

use super::{Choice, Gaps, Path, Piece, Progress, Row, Unreadable, Work};
use crate::derivation::{Style, subscript};
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::grade::Hints;
use crate::lang::rulebook::grade::feedback::{Critic, Standing, Written};
use crate::lang::rulebook::grade::goal::Goal;
use crate::lang::rulebook::grammar::SortId;
use crate::lang::rulebook::parse::{Mode, parse};
use crate::lang::rulebook::phrase::{Phrase, Store};
use crate::lang::rulebook::record::Names;
use crate::lang::rulebook::rules::{PremiseKind, Rule};
use crate::source::Span;

pub struct Builder<'g> {
    pub book: &'g RuleBook,
    pub store: Store<'g>,
    pub hints: Hints,
    choices: Vec<String>,
    pub steps: Vec<Step<'g>>,
    pub unreadable: Vec<Unreadable>,
}

pub struct Step<'g> {
    pub row: Row,
    pub parent: Option<usize>,
    /// Nothing while it has an empty gap.
    pub judgment: Option<Phrase>,
    pub rule: Option<&'g Rule>,
    /// The places of the metavariables that its rule leaves open, each with what the reader gave.
    pub gaps: Vec<(usize, Option<Phrase>)>,
}

/// A judgment with a metavariable for each gap, and with the gaps filled if all are.
type Posed = (Phrase, Option<Phrase>);

impl<'g> Builder<'g> {
    pub fn new(book: &'g RuleBook, store: Store<'g>, hints: Hints) -> Self {
        Self { book, store, hints, choices: book.choices(), steps: Vec::new(), unreadable: Vec::new() }
    }

    pub fn start(&mut self, goal: &Goal, work: &Work) {
        let (mut shown, mut given) = (Vec::new(), Vec::new());
        for (index, &hole) in goal.holes.iter().enumerate() {
            let (name, sort) = (hole_name(goal, index), self.store.sort_of(hole).unwrap_or_default());
            shown.push(Some(self.store.metavariable(sort, &name, Span::default())));
            given.push(self.read_gap(&work.gaps, &name, sort, None));
        }
        let [shown, filled] = [shown, given].map(|values| {
            let mark = self.store.mark();
            goal.holes.iter().zip(values).for_each(|(&hole, value)| _ = value.map(|it| self.store.unify(hole, it)));
            let judgment = self.store.resolve(goal.judgment);
            self.store.undo(mark);
            judgment
        });
        self.step((shown, Some(filled).filter(|&it| self.store.is_ground(it))), &work.root, None, Path::new());
    }

    fn step(&mut self, (shown, judgment): Posed, choice: &Choice, parent: Option<usize>, path: Path) {
        let rule =
            self.choices.iter().position(|name| Some(name) == choice.rule.as_ref()).map(|at| &self.book.rules[at]);
        let status = if judgment.is_some() { Progress::Open } else { Progress::Waiting };
        let message =
            rule.filter(|_| judgment.is_none()).map(|rule| format!("fill in its gaps, and {} is applied.", rule.name));
        let (index, row) = (self.steps.len(), Row { path: path.clone(), pieces: self.pieces(shown), status, message });
        self.steps.push(Step { row, parent, judgment, rule, gaps: Vec::new() });
        let Some((judgment, rule)) = judgment.zip(rule) else { return };
        let mut members = vec![index];
        for (place, premise) in self.premises(index, rule, judgment, &choice.gaps).into_iter().enumerate() {
            members.push(self.steps.len());
            let (untouched, path) = (Choice::default(), [&path[..], &[place]].concat());
            self.step(premise, choice.premises.get(place).unwrap_or(&untouched), Some(index), path);
        }
        (self.steps[index].row.status, self.steps[index].row.message) = self.mark(rule, &members);
    }

    /// None, if `rule` cannot conclude `judgment`.
    fn premises(&mut self, step: usize, rule: &'g Rule, judgment: Phrase, gaps: &Gaps) -> Vec<Posed> {
        let mut values = vec![None; rule.metavariables.len()];
        if rule.fit(&mut self.store, judgment, &mut values).is_none() {
            return Vec::new();
        }
        self.store.postponed.clear();
        values.iter_mut().for_each(|value| *value = value.and_then(|it| self.store.known(it)));
        let mut shown = values.clone();
        for (place, metavariable) in rule.metavariables.iter().enumerate().filter(|(_, it)| !it.name.is_empty()) {
            if values[place].is_none() && is_in_premises(rule, place) {
                let owner = Some(self.steps[step].row.path.clone());
                values[place] = self.read_gap(gaps, &metavariable.name, metavariable.sort, owner);
                shown[place] = Some(self.store.metavariable(metavariable.sort, &metavariable.name, Span::default()));
                self.steps[step].gaps.push((place, values[place]));
            }
        }
        // A substitution is shown as its result once its parts are known.
        for premise in &rule.premises {
            if let PremiseKind::Computation(result) = premise.kind
                && values[result].is_none()
            {
                values[result] = self.store.compute(&premise.pattern, &mut values).and_then(|it| self.store.known(it));
                shown[result] = Some(values[result].unwrap_or_else(|| self.store.fill(&premise.pattern, &mut shown)));
            }
        }
        let posed = |pattern| {
            let filled = self.store.fill(pattern, &mut values);
            (self.store.fill(pattern, &mut shown), self.store.known(filled))
        };
        rule.judgments().map(posed).collect()
    }

    fn read_gap(&mut self, gaps: &Gaps, name: &str, sort: SortId, path: Option<Path>) -> Option<Phrase> {
        let text = gaps.get(name).filter(|text| !text.trim().is_empty())?;
        let message = match parse(&mut self.store, Excerpt::new(text, 0), sort, Mode::Judgment, None) {
            Ok(parsed) if parsed.holes.is_empty() => return Some(parsed.phrase),
            Ok(_) => "write it out, with no `?`".to_owned(),
            Err(error) => error.message,
        };
        self.unreadable.push(Unreadable { path, gap: name.to_owned(), message });
        None
    }

    /// `members` are a step and its premises.
    fn mark(&mut self, rule: &'g Rule, members: &[usize]) -> (Progress, Option<String>) {
        let judgments: Option<Vec<Phrase>> = members.iter().map(|&member| self.steps[member].judgment).collect();
        let Some(phrases) = judgments else { return (Progress::Unfinished, None) };
        if self.book.judge(&mut self.store, rule.name, &phrases).is_some() {
            return (Progress::Right, None);
        } else if self.hints == Hints::Marks {
            return (Progress::Wrong, None);
        }
        let (span, standing) = (Span::default(), Standing::Plain);
        let written = |(&phrase, member): (&Phrase, &usize)| Written { phrase, span, line: member + 1, standing };
        let judgments = &phrases.iter().zip(members).map(written).collect::<Vec<_>>();
        let (book, store, hints, names) = (self.book, &mut self.store, self.hints, Names::default());
        let mut critic = Critic { book, store, hints, name: rule.name, label: span, judgments, names };
        let remark = critic.remark().diagnostic;
        (Progress::Wrong, Some([vec![remark.message], remark.notes].concat().join("; ") + "."))
    }

    fn pieces(&self, shown: Phrase) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for piece in self.book.line(&self.store, &mut Names::default(), shown, true).pieces() {
            let is_code = matches!(piece.style, Style::Code | Style::Keyword | Style::Literal);
            match pieces.last_mut() {
                _ if piece.style == Style::Name => pieces.push(Piece::Gap(piece.text.to_owned())),
                Some(Piece::Code(text)) if is_code => text.push_str(piece.text),
                Some(Piece::Text(text)) if !is_code => text.push_str(piece.text),
                _ if is_code => pieces.push(Piece::Code(piece.text.to_owned())),
                _ => pieces.push(Piece::Text(piece.text.to_owned())),
            }
        }
        pieces
    }

    /// A step with an empty gap in a premise is left open. The work above it is kept, as comments.
    pub fn outline(&self) -> Vec<(String, Option<&'g str>)> {
        let mut is_comment = Vec::new();
        let line = |step: &Step<'g>| {
            let is_cut_off =
                |parent: usize| is_comment[parent] || self.steps[parent].row.status == Progress::Unfinished;
            let is_hidden = step.parent.is_some_and(is_cut_off);
            is_comment.push(is_hidden);
            let with_gaps = || {
                step.row
                    .pieces
                    .iter()
                    .map(|(Piece::Text(text) | Piece::Code(text) | Piece::Gap(text))| text.as_str())
                    .collect()
            };
            let whole = |judgment| self.book.line(&self.store, &mut Names::default(), judgment, true).to_string();
            let (margin, text) = ("  ".repeat(step.row.path.len()), step.judgment.map_or_else(with_gaps, whole));
            let rule = step.rule.filter(|_| matches!(step.row.status, Progress::Right | Progress::Wrong));
            (format!("{margin}{}{}", if is_hidden { "// " } else { "" }, text.trim()), rule.map(|rule| rule.name))
        };
        self.steps.iter().map(line).collect()
    }
}

pub fn hole_name(goal: &Goal, index: usize) -> String {
    if goal.holes.len() == 1 { "?".to_owned() } else { format!("?{}", subscript(index + 1)) }
}

/// Whether the metavariable at `place` is in a premise that needs a derivation, if only within a substitution.
fn is_in_premises(rule: &Rule, place: usize) -> bool {
    let mut having = rule.premises.iter().filter(|premise| premise.pattern.metavariables().any(|it| it == place));
    having.any(|premise| match premise.kind {
        PremiseKind::Judgment => true,
        PremiseKind::Computation(result) => is_in_premises(rule, result),
        PremiseKind::Condition(_) => false,
    })
}
