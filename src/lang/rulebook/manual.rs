//! The book as the views show it: its rules set as formulas, each with the prose that follows it.

use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use pulldown_cmark::HeadingLevel;

use super::RuleBook;
use super::excerpt::Excerpt;
use super::grammar::{Condition, Kind, Leaf, ProductionId, SortId};
use super::parse::{Mode, parse};
use super::phrase::{Pattern, Phrase, Store};
use super::record::{Names, SOLVER, Transcriber, nth_name};
use super::rules::{PremiseKind, Rule};
use crate::derivation::book::markdown::{Block, Inline};
use crate::derivation::book::{self, Book, Formula, Metavariables, RuleKind, Schema, Section};
use crate::derivation::{Calculus, Line, Style, Terms, intern};
use crate::source::limits::{BOOK_FORMULA, SEARCH};
use crate::source::{self, BlockComment, Lexicon, Source, Span};

pub fn calculus(name: &str, source: &Source, blocks: &[Block], book: &RuleBook) -> Calculus {
    let title = blocks.iter().find_map(|block| match block {
        Block::Heading(HeadingLevel::H1, title) if !title.trim().is_empty() => Some(title.as_str()),
        _ => None,
    });
    let manual = Editor { book, store: Store::new(&book.grammar, SEARCH / 10), source }.manual(blocks);
    Calculus::of_book(name, title.unwrap_or(name), lexicon(book), manual)
}

struct Editor<'e> {
    book: &'e RuleBook,
    store: Store<'e>,
    source: &'e Source,
}

impl Editor<'_> {
    fn manual(mut self, blocks: &[Block]) -> Book {
        let (book, mut manual, mut sections) = (self.book, Book::default(), Vec::<Section>::new());
        // The rules that the prose which comes next is about.
        let (mut rules, mut explained) = (book.rules.iter().peekable(), 0);
        let mut seen_title = false;
        for block in blocks {
            let latest = sections.last_mut().map_or(&mut [][..], |section| {
                let count = section.rules.len();
                &mut section.rules[count - explained..]
            });
            match block {
                Block::Heading(HeadingLevel::H1, _) if !seen_title => seen_title = true,
                Block::Heading(_, title) if book.rules.iter().any(|rule| rule.name == title) => explained = 0,
                Block::Heading(_, title) => {
                    sections.push(Section { title: title.clone(), introduction: vec![], rules: vec![] });
                    explained = 0;
                }
                Block::Fence { places, .. } => {
                    let end = places.last().map_or(0, |place| place.end as u32);
                    let own: Vec<_> = std::iter::from_fn(|| rules.next_if(|rule| rule.span.start < end))
                        .map(|it| self.rule(it))
                        .collect();
                    if sections.is_empty() && !own.is_empty() {
                        sections.push(Section { title: "Rules".to_owned(), introduction: vec![], rules: vec![] });
                    }
                    explained = own.len();
                    if let Some(section) = sections.last_mut() {
                        section.rules.extend(own);
                    }
                }
                Block::Quotation(inlines) if explained > 0 => {
                    let sentence = self.prose(inlines);
                    latest.iter_mut().for_each(|rule| rule.sentence = sentence.clone());
                }
                Block::Item(inlines) if latest.last().is_some_and(|rule| !rule.reasons.is_empty()) => {
                    self.give_reason(latest, inlines);
                }
                Block::Paragraph(inlines) | Block::Quotation(inlines) | Block::Item(inlines) => {
                    let line = self.prose(inlines);
                    match (latest.last_mut(), explained) {
                        (Some(rule), _) => rule.explanation.push(line),
                        (None, _) => {
                            sections.last_mut().map_or(&mut manual.introduction, |it| &mut it.introduction).push(line)
                        }
                    }
                }
                Block::Row(_) | Block::Declaration(_) => {}
            }
        }
        sections.extend(self.conditions());
        if let Some(sort) = book.constrained_sort() {
            sections.extend(Book::read(SOLVER).sections);
            manual.first_variable = Some(nth_name(book, book.variables_of(sort), 0));
        }
        sections.into_iter().for_each(|section| manual.add(section));
        manual.metavariables = (0..book.grammar.declared).map(|sort| self.metavariables(sort)).collect();
        manual.markdown = Some(self.source.text().to_owned());
        manual
    }

    fn rule(&mut self, rule: &Rule) -> book::Rule {
        let mut formula = |pattern: &Pattern| {
            let phrase = rule.schematic(&mut self.store, pattern);
            self.formula(phrase)
        };
        let rows = rule.written.0.iter().map(|row| row.iter().map(&mut formula).collect()).collect();
        let schema = Schema { rows, conclusion: formula(&rule.written.1) };
        let sentence = match rule.written.0.iter().flatten().count() {
            0 => "The rule has no premise, so it applies at once.",
            1 => "Its premise holds, so the rule applies.",
            _ => "Its premises hold, so the rule applies.",
        };
        let mut entry = book::Rule::new(rule.name, RuleKind::Inference, schema, Line::of(Style::Prose, sentence));
        let constraints = rule.premises.iter().filter(|it| it.kind == PremiseKind::Condition(Condition::Constraint));
        entry.reasons = constraints.map(|constraint| self.reason(rule, &constraint.pattern)).collect();
        entry.line = Some(self.source.position(rule.span.start).line);
        entry
    }

    /// Why `rule` emits `constraint`, in terms of the expressions whose types that has.
    fn reason(&self, rule: &Rule, constraint: &Pattern) -> Line {
        let typed = rule.judgments().filter_map(|premise| {
            let (e, ty) = self.book.notation.typing(premise.production()?)?;
            premise.operands()[ty].metavariables().find(|place| constraint.metavariables().any(|it| it == *place))?;
            Some(Line::of(Style::Name, &rule.metavariables[premise.operands()[e].metavariable()?].name))
        });
        let (prose, typed): (_, Vec<Line>) = (|text: &str| Line::of(Style::Prose, text), typed.collect());
        match typed.split_last() {
            None => prose(&format!("{} has a constraint", rule.name)),
            Some((only, [])) => prose(&format!("{} constrains the type of ", rule.name)).and(only),
            Some((last, others)) => {
                let others = Line::joined(others.iter().cloned(), ", ");
                prose(&format!("{} links the types of ", rule.name)).and(&others).then(Style::Prose, " and ").and(last)
            }
        }
    }

    /// A list after a rule with `~` words its constraints, in their order. Each item pushes out one default.
    fn give_reason(&mut self, rules: &mut [book::Rule], inlines: &[Inline]) {
        let reason = self.prose(inlines);
        if let Some(rule) = rules.last_mut() {
            rule.reasons.remove(0);
            rule.reasons.push(reason);
        }
    }

    /// An entry for each form of side condition that a rule has.
    fn conditions(&mut self) -> Option<Section> {
        let premises = self.book.rules.iter().flat_map(|rule| &rule.premises);
        let used: IndexSet<ProductionId> = premises.filter_map(|premise| premise.pattern.production()).collect();
        let rules: Vec<_> = used.into_iter().filter_map(|id| self.condition(id)).collect();
        (!rules.is_empty()).then(|| Section { title: "Side conditions".to_owned(), introduction: vec![], rules })
    }

    fn condition(&mut self, id: ProductionId) -> Option<book::Rule> {
        let production = &self.book.grammar.productions[id];
        let Kind::Condition(condition) = production.kind else { return None };
        let operands = production.operands.iter().map(|it| self.store.metavariable(it.sort, &it.name, Span::default()));
        let operands: Vec<Phrase> = operands.collect();
        let phrase = self.store.form(id, &operands);
        let (explanation, sentence) = words(condition);
        let sentence = sentence.split(['{', '}']).enumerate().fold(Line::default(), |line, (at, piece)| {
            let operand = if piece == "last" {
                production.operands.last()
            } else {
                piece.parse().ok().and_then(|at: usize| production.operands.get(at))
            };
            operand
                .filter(|_| at % 2 == 1)
                .map_or_else(|| line.clone().then(Style::Prose, piece), |it| line.clone().then(Style::Name, &it.name))
        });
        let schema = Schema { rows: vec![], conclusion: self.formula(phrase) };
        let mut entry = book::Rule::new(condition.entry(), RuleKind::Condition, schema, sentence);
        entry.explanation.push(Line::of(Style::Prose, explanation));
        let is_bookkeeping =
            matches!(condition, Condition::Constraint | Condition::Fresh) && self.book.constrained_sort().is_some();
        Some(if is_bookkeeping { entry.omitted_in_textbook() } else { entry })
    }

    fn metavariables(&self, sort: SortId) -> Metavariables {
        let (grammar, it) = (&self.book.grammar, &self.book.grammar.sorts[sort]);
        let meaning = match &it.leaf {
            Some(Leaf::Name { .. }) => format!("a name, such as {}", nth_name(self.book, Some(sort), 0)),
            Some(Leaf::Integer) => "an integer".to_owned(),
            Some(Leaf::Boolean) => "true or false".to_owned(),
            None => grammar.alternatives_of(sort).join("  |  "),
        };
        Metavariables { letters: it.letters.clone(), meaning }
    }

    fn formula(&self, phrase: Phrase) -> Formula {
        let mut terms = Terms::default();
        let term = Transcriber::new(self.book, Names::default()).term(&self.store, &mut terms, phrase);
        Formula::of_term(&terms, term)
    }

    fn prose(&mut self, inlines: &[Inline]) -> Line {
        inlines.iter().fold(Line::default(), |line, inline| match inline {
            Inline::Text(text) | Inline::Strong(text) => line.then(Style::Prose, text),
            Inline::Code(code) => line.and(&self.code_span(code)),
        })
    }

    /// A code span is set as a formula if it is one, and has a metavariable or a sign of mathematics.
    fn code_span(&mut self, code: &str) -> Line {
        let grammar = &self.book.grammar;
        let sorts =
            (0..grammar.declared).chain([grammar.judgments, grammar.conditions]).filter(|_| code.len() < BOOK_FORMULA);
        let mut readings =
            sorts.filter_map(|sort| parse(&mut self.store, Excerpt::new(code, 0), sort, Mode::Rule, None).ok());
        let formula = readings.next().filter(|_| !code.is_ascii() || grammar.metavariable(code).is_some());
        formula.map_or_else(
            || Line::of(Style::Code, code),
            |it| self.book.line(&self.store, &mut Names::default(), it.phrase, true),
        )
    }
}

/// What a side condition means, and a sentence for one that holds. `{0}` is its first operand.
fn words(condition: Condition) -> (&'static str, &'static str) {
    let lookup = "The last entry with this key has this value. It hides the earlier ones.";
    match condition {
        Condition::Lookup(_) => (lookup, "In {0}, {1} has {2}."),
        Condition::ValueOf(_) => (lookup, "In {1}, {2} has {0}."),
        Condition::Entry(_) => (
            "The context has this entry. Of those for one name, only the last counts.",
            "{last} has this entry for {0}.",
        ),
        Condition::InDomain(true) => ("Some entry has this key.", "{1} has an entry for {0}."),
        Condition::InDomain(false) => ("No entry has this key.", "{1} has no entry for {0}."),
        Condition::Free(true) => ("The name occurs outside every binder for it.", "{0} is free in {1}."),
        Condition::Free(false) => ("The name occurs only under a binder for it, if at all.", "{0} is not free in {1}."),
        Condition::Fresh => ("The name is a new one: the context does not mention it.", "{0} is new."),
        Condition::Instantiate => (
            "The scheme loses its leading binders, and anything may take the place of each of their variables.",
            "{0} is an instance of {1}.",
        ),
        Condition::Generalize => {
            ("The variables that the context does not mention are bound.", "Generalising {2} gives {0}.")
        }
        Condition::Compare(_) | Condition::Truth(_) => (
            "Arithmetic on integers of any size. Division rounds towards zero, and fails for 0.",
            "The arithmetic is right.",
        ),
        Condition::Equal(true) => ("The two are the same, up to bound names.", "Both sides are {0}."),
        Condition::Equal(false) => ("The two differ in more than bound names.", "{0} and {1} differ."),
        Condition::Constraint => (
            "The two must be made equal. That is noted now, and solved when the tree is complete.",
            "It is noted that {0} must equal {1}.",
        ),
    }
}

/// A lexicon that is known by its keywords, since all else in it follows from those.
struct Highlighting(Lexicon);

impl PartialEq for Highlighting {
    fn eq(&self, other: &Self) -> bool {
        (self.0.keywords, self.0.line_comment) == (other.0.keywords, other.0.line_comment)
    }
}

impl Eq for Highlighting {}

impl Hash for Highlighting {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.keywords.hash(state);
    }
}

/// For colouring the source. The book's own lexer does the reading.
fn lexicon(book: &RuleBook) -> &'static Lexicon {
    let terminals = &book.grammar.terminals;
    let words = terminals.spellings().filter(|typed| typed.chars().all(|c| c.is_ascii_alphabetic() || c == '_'));
    let truths = ["true", "false"].into_iter().filter(|_| book.grammar.booleans != 0);
    let mut keywords: Vec<&'static str> = words.chain(truths).map(|word| intern(word.to_owned()).as_str()).collect();
    keywords.sort_unstable();
    let any_sign = |text: &str| {
        let first = text.chars().next().filter(|&c| !c.is_ascii_alphanumeric())?;
        (!text.starts_with("//") && !text.starts_with("(*")).then(|| (source::Kind::Special(0), first.len_utf8()))
    };
    let highlighting = Highlighting(Lexicon {
        keywords: intern(keywords),
        symbols: &["//"],
        line_comment: terminals.find("//").is_none().then_some("//"),
        block_comment: Some(BlockComment { open: "(*", close: "*)", nests: true }),
        strings: None,
        primes: true,
        special: any_sign,
    });
    &intern(highlighting).0
}
