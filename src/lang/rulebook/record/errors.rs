//! Why an attempt failed, in words: the rule and its premise, what that needed, and what was there.

use indexmap::IndexSet;

use super::{Names, Writer};
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::grammar::{Condition, Kind, SortId};
use crate::lang::rulebook::phrase::{Found, Phrase, Store};
use crate::lang::rulebook::rules::{PremiseKind, Rule};
use crate::lang::rulebook::search::{Applied, Attempt, Cut, Obstacle, Search};
use crate::source::limits::{FUEL, SEARCH};
use crate::source::{Diagnostic, Limit, Span, Verdict};

/// The work of finding out what a phrase does come to, if not to what was needed.
const SECOND_TRY: u64 = SEARCH / 100;

/// A need is followed down through this many rules.
const FOLLOWED: usize = 8;

const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];

/// A rule, and how many of its premises were started.
type Needer = (Applied, usize);

struct Teller<'t, 'g> {
    book: &'g RuleBook,
    names: &'t mut Names,
    verdict: Verdict,
    /// Where the error is, if no phrase says so.
    span: Span,
}

impl Writer<'_, '_> {
    /// `verdict` is for an attempt after which nothing was left to try.
    pub fn error(&mut self, search: &mut Search<'_, '_>, attempt: &Attempt, verdict: Verdict) -> Box<Diagnostic> {
        let book = self.book;
        let inwards = attempt.below.iter().rev();
        let span = inwards.fold(self.whole, |below, (applied, _)| book.span(search.store, applied.conclusion, below));
        let mut teller = Teller { book, names: &mut self.transcriber.names, verdict, span };
        let mut error = teller.obstacle(search, attempt);
        error.notes.extend(teller.purpose(search.store, &attempt.below));
        let (reason, limit) = match attempt.cut {
            None => return error,
            Some(Cut::Limit(limit)) => return limit.at(self.whole),
            Some(Cut::Undecided) => {
                ("the search was cut short by a side condition that could not be decided".to_owned(), None)
            }
            Some(Cut::Guesses(guesses)) => {
                let more = if guesses == 1 { "a guess".to_owned() } else { format!("{guesses} or more guesses") };
                let guessing =
                    book.rules.iter().filter(|rule| book.judgments[rule.judgment].needs_guesses && rule.is_bare());
                let names: IndexSet<&str> = guessing.filter(|rule| rule.recurs()).map(|rule| rule.name).collect();
                let such = names
                    .first()
                    .map_or(String::new(), |_| format!(", as with {}", Vec::from_iter(names.clone()).join(", ")));
                error.notes.push(format!("a guess is the use of a rule that could be used again and again{such}"));
                (format!("the search was cut short: if there is a derivation, it takes {more}"), Some(Limit::Search))
            }
        };
        error.notes.insert(0, format!("in the attempt that got furthest, {}", error.message));
        (error.verdict, error.message, error.limit) = (Verdict::Limit, reason, limit);
        error
    }
}

impl<'g> Teller<'_, 'g> {
    fn obstacle(&mut self, search: &mut Search<'_, '_>, attempt: &Attempt) -> Box<Diagnostic> {
        let (below, own) = (&attempt.below[..], attempt.below.first().copied());
        match (attempt.obstacle, own) {
            (Obstacle::Goal(goal), _) => {
                self.mismatch(search, goal, below).unwrap_or_else(|| self.no_rule(search.store, goal, own))
            }
            (Obstacle::Premise(_), Some(own)) => {
                self.mismatch(search, own.0.conclusion, &below[1..]).unwrap_or_else(|| self.refuted(search, own))
            }
            (Obstacle::Undecided(_), Some(own)) => {
                let condition = self.premise(search, own);
                let message = format!(
                    "{} waits for ever on {}, of which too little is known",
                    self.name(own),
                    self.quote(search.store, condition)
                );
                self.by(search.store, Some(own), Diagnostic::new(self.verdict, self.span, message))
            }
            (Obstacle::Binders(left, right), _) => {
                let [left, right] = [left, right].map(|side| self.quote(search.store, side));
                Diagnostic::new(self.verdict, self.span, format!("{left} and {right} could not be made equal"))
            }
            _ => Limit::Search.at(self.span),
        }
    }

    /// If the obstacle lies within another judgment, such as subtyping: the premise for which that is being derived.
    fn purpose(&mut self, store: &Store<'_>, below: &[Needer]) -> Option<String> {
        let judgment = |needer: &Needer| self.rule(needer.0).judgment;
        let border = below.windows(2).find(|pair| judgment(&pair[0]) != judgment(&pair[1]))?;
        Some(format!(
            "this is on the way to {}, which {} needs",
            self.goal(store, border[0].0.conclusion),
            self.name(border[1])
        ))
    }

    /// The error for a goal that has a derivation, but with other outputs than were needed.
    fn mismatch(&mut self, search: &mut Search<'_, '_>, goal: Phrase, below: &[Needer]) -> Option<Box<Diagnostic>> {
        let (needs, found, is_cyclic) = self.needed_and_found(search, goal, below.first().copied())?;
        let span = self.book.span(search.store, goal, self.span);
        let error = Diagnostic::new(self.verdict, span, format!("{needs}, but {found}")).label(found);
        let mut error = self.by(search.store, below.first().copied(), error);
        if is_cyclic {
            error = error.note("the one would have to be a part of the other, which the occurs check forbids");
        }
        // What was needed may have been handed up from a rule further down, around a phrase that is right in itself.
        let further = below
            .iter()
            .take(FOLLOWED)
            .enumerate()
            .map(|(at, (applied, _))| (applied.conclusion, below.get(at + 1).copied()));
        let handed =
            further.map_while(|(goal, needer)| Some((goal, self.needed_and_found(search, goal, needer)?))).last();
        if let Some((outer, (needs, found, _))) = handed {
            let place = self.book.span(search.store, outer, span);
            error.related.extend((place != span).then(|| (place, needs.clone())));
            error = error.note(format!("the need comes from further down the tree: {needs}, but {found}"));
        }
        Some(error)
    }

    /// Two halves of a sentence, and whether only the occurs check keeps them apart.
    fn needed_and_found(
        &mut self,
        search: &mut Search<'_, '_>,
        goal: Phrase,
        needer: Option<Needer>,
    ) -> Option<(String, String, bool)> {
        let (id, mark) = (search.store.production(goal)?, search.store.mark());
        let outputs: Vec<usize> =
            (0..search.store.operands(goal).len()).filter(|&at| self.book.judgments[id].is_output(at)).collect();
        outputs.iter().find(|&&at| !search.store.is_unknown(search.store.operand(goal, at)) || needer.is_some())?;
        search.store.allow(SECOND_TRY);
        let (who, typing) = (
            needer.map_or("the goal", |it| self.name(it)),
            self.book.notation.typing(id).filter(|it| outputs == [it.1]),
        );
        let book = self.book;
        let needs = match typing {
            Some((e, ty)) => format!(
                "{who} needs {} to have type {}",
                self.part(search.store, goal, e),
                self.part(search.store, goal, ty)
            ),
            None => {
                format!("{who} needs {}", self.with_unknowns_as(search.store, goal, |sort| book.grammar.letter(sort)))
            }
        };
        let open = search.with_open_outputs(goal);
        let is_derived = Search::new(search.book, search.store, FUEL).derive(open).is_ok();
        search.store.allow(SECOND_TRY);
        search.store.found_cycle = false;
        let found = (is_derived && !search.store.could_unify(goal, open)).then(|| match typing {
            Some((_, ty)) => format!("it has type {}", self.part(search.store, open, ty)),
            None => format!(
                "the rules give {}",
                outputs.iter().map(|&at| self.part(search.store, open, at)).collect::<Vec<_>>().join(" and ")
            ),
        });
        search.store.undo(mark);
        Some((needs, found?, search.store.found_cycle))
    }

    fn no_rule(&mut self, store: &mut Store<'_>, goal: Phrase, needer: Option<Needer>) -> Box<Diagnostic> {
        let (judgment, span) = (self.goal(store, goal), self.book.span(store, goal, self.span));
        let message = match needer {
            Some(needer) => format!("{} needs {judgment}, but no rule concludes that", self.name(needer)),
            None => format!("no rule concludes {judgment}"),
        };
        self.by(store, needer, Diagnostic::new(self.verdict, span, message).label("no rule applies"))
    }

    /// The error for a side condition that is false, or a substitution that gives something else than is needed.
    fn refuted(&mut self, search: &mut Search<'_, '_>, own: Needer) -> Box<Diagnostic> {
        let (rule, condition) = (self.name(own), self.premise(search, own));
        let store = &mut *search.store;
        store.allow(SECOND_TRY);
        let kind = store.production(condition).map(|id| self.book.grammar.productions[id].kind);
        let last = store.operands(condition).len() - 1;
        let sought = match kind {
            Some(Kind::Condition(Condition::Lookup(_))) => Some((0, 1)),
            Some(Kind::Condition(Condition::ValueOf(_))) => Some((1, 2)),
            Some(Kind::Condition(Condition::Entry(_) | Condition::InDomain(true))) => Some((last, 0)),
            _ => None,
        };
        let sought = sought.map(|(context, key)| (store.operand(condition, context), store.operand(condition, key)));
        let message = match sought.map(|(context, key)| (context, key, store.last_entry(context, key))) {
            Some((context, key, Found::Nothing)) => {
                let is_empty = store.parent(store.follow(context)).is_none();
                let lack = if is_empty {
                    "the context is empty".to_owned()
                } else {
                    format!("{} has none", self.quote(store, context))
                };
                format!("{rule} needs an entry for {}, but {lack}", self.quote(store, key))
            }
            _ if matches!(kind, Some(Kind::Condition(Condition::Compare(_) | Condition::Truth(_))))
                && store.divides_by_zero(condition) =>
            {
                format!("{rule} needs {}, which divides by zero", self.quote(store, condition))
            }
            _ if matches!(kind, Some(Kind::Condition(_))) => {
                format!("{rule} needs {}, which does not hold", self.goal(store, condition))
            }
            _ => format!(
                "{rule} gives {}, which is not what {} needs",
                self.quote(store, condition),
                self.goal(store, own.0.conclusion)
            ),
        };
        self.by(
            store,
            Some(own),
            Diagnostic::new(self.verdict, self.span, message).label(format!("{rule} does not apply")),
        )
    }

    /// Names the rule of `needer`, and quotes the premise that it has got to.
    fn by(&mut self, store: &mut Store<'_>, needer: Option<Needer>, mut error: Box<Diagnostic>) -> Box<Diagnostic> {
        let Some((rule, started)) = needer.map(|(applied, started)| (self.rule(applied), started)) else {
            return error;
        };
        let is_written = |kind: PremiseKind| !matches!(kind, PremiseKind::Computation(_));
        error.rule = Some(rule.name);
        let at = rule.premises[..started].iter().filter(|it| is_written(it.kind)).count().wrapping_sub(1);
        let Some(premise) =
            rule.written.0.iter().flatten().nth(at).filter(|_| is_written(rule.premises[started - 1].kind))
        else {
            return error;
        };
        let which = match ORDINALS.get(at) {
            _ if rule.written.0.iter().flatten().count() == 1 => "the premise".to_owned(),
            Some(ordinal) => format!("the {ordinal} premise"),
            None => format!("premise {}", at + 1),
        };
        let premise = rule.schematic(store, premise);
        error.note(format!("that is {which} of {}, {}", rule.name, self.quote(store, premise)))
    }

    fn premise(&self, search: &mut Search<'_, '_>, (applied, started): Needer) -> Phrase {
        let rule = self.rule(applied);
        search.store.fill(&rule.premises[started - 1].pattern, search.proof.values(applied, rule))
    }

    fn rule(&self, applied: Applied) -> &'g Rule {
        &self.book.rules[applied.rule as usize]
    }

    fn name(&self, (applied, _): Needer) -> &'static str {
        self.rule(applied).name
    }

    fn goal(&mut self, store: &Store<'_>, goal: Phrase) -> String {
        self.with_unknowns_as(store, goal, |_| "?")
    }

    /// Each operand of which nothing but the sort is known is written as `name` says.
    fn with_unknowns_as(&mut self, store: &Store<'_>, goal: Phrase, name: impl Fn(SortId) -> &'g str) -> String {
        let mut names = self.names.clone();
        for operand in store.operands(goal).iter().map(|&it| store.follow(it)).filter(|&it| store.is_unknown(it)) {
            names.call(operand, store.sort_of(operand).map_or("?", &name).to_owned());
        }
        format!("`{}`", self.book.line(store, &mut names, goal, false))
    }

    fn part(&mut self, store: &Store<'_>, judgment: Phrase, at: usize) -> String {
        self.quote(store, store.operand(judgment, at))
    }

    fn quote(&mut self, store: &Store<'_>, phrase: Phrase) -> String {
        format!("`{}`", self.book.line(store, self.names, phrase, false))
    }
}
