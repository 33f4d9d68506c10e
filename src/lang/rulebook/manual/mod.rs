//! The book as the views show it: its rules set as formulas, each with the prose that follows it.

mod conditions;
mod highlighting;

use pulldown_cmark::HeadingLevel;

use super::RuleBook;
use super::excerpt::Excerpt;
use super::grammar::{Condition, Leaf, SortId};
use super::parse::{Mode, parse};
use super::phrase::{Pattern, Phrase, Store};
use super::record::{Names, SOLVER, Transcriber, nth_name};
use super::rules::{PremiseKind, Rule};
use crate::derivation::book::markdown::{Block, Inline, declaration_heading};
use crate::derivation::book::{self, Book, Formula, Metavariables, RuleKind, Schema, Section};
use crate::derivation::{Calculus, Line, Style, Terms};
use crate::source::Source;
use crate::source::limits::{BOOK_FORMULA, SEARCH};

pub fn calculus(name: &str, source: &Source, blocks: &[Block], book: &RuleBook) -> Calculus {
    let title = blocks.iter().find_map(|block| match block {
        Block::Heading(HeadingLevel::H1, title) if !title.trim().is_empty() => Some(title.as_str()),
        _ => None,
    });
    let manual = Editor { book, store: Store::new(&book.grammar, SEARCH / 10), source }.manual(blocks);
    Calculus::of_book(name, title.unwrap_or(name), highlighting::lexicon(book), manual)
}

struct Editor<'e> {
    book: &'e RuleBook,
    store: Store<'e>,
    source: &'e Source,
}

impl Editor<'_> {
    fn manual(mut self, blocks: &[Block]) -> Book {
        let (book, mut manual, mut sections) = (self.book, Book::default(), self.sections(blocks));
        let opening = sections.remove(0);
        manual.introduction = opening.introduction;
        if !opening.rules.is_empty() {
            manual.add(Section { title: "Rules".to_owned(), introduction: vec![], rules: opening.rules });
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

    /// What stands under the title, and then one for each heading that is no rule's name.
    fn sections(&mut self, blocks: &[Block]) -> Vec<Section> {
        let (book, titled) =
            (self.book, |title: &str| Section { title: title.to_owned(), introduction: vec![], rules: vec![] });
        let (mut sections, mut section, mut rules) = (Vec::new(), titled(""), book.rules.iter().peekable());
        let title = blocks.iter().position(|block| matches!(block, Block::Heading(HeadingLevel::H1, _)));
        // Whether the prose that comes next is about the last rule.
        let mut is_explaining = false;
        for (index, block) in blocks.iter().enumerate() {
            match (block, section.rules.last_mut().filter(|_| is_explaining)) {
                (Block::Heading(_, heading), _) => {
                    if title != Some(index) && book.rules.iter().all(|rule| rule.name != heading) {
                        sections.push(std::mem::replace(&mut section, titled(heading)));
                    }
                    is_explaining = false;
                }
                (Block::Fence { info, places, .. }, _) => {
                    let (end, before) = (places.last().map_or(0, |place| place.end as u32), section.rules.len());
                    while let Some(rule) = rules.next_if(|rule| rule.span.start < end) {
                        section.rules.push(self.rule(rule));
                    }
                    is_explaining =
                        section.rules.len() > before || (is_explaining && declaration_heading(info).is_none());
                }
                (Block::Quotation(inlines), Some(rule)) => rule.sentence = self.prose(inlines, Some(&rule.schema)),
                // A list after a rule with `~` words its constraints in their order. Each item pushes out one default.
                (Block::Item(inlines), Some(rule)) if !rule.reasons.is_empty() => {
                    rule.reasons.push(self.prose(inlines, None));
                    rule.reasons.remove(0);
                }
                (Block::Paragraph(inlines) | Block::Quotation(inlines) | Block::Item(inlines), rule) => {
                    rule.map_or(&mut section.introduction, |rule| &mut rule.explanation)
                        .push(self.prose(inlines, None));
                }
                (Block::Row(_) | Block::Declaration(_), _) => {}
            }
        }
        sections.push(section);
        sections
    }

    fn rule(&mut self, rule: &Rule) -> book::Rule {
        let mut formula = |pattern: &Pattern| {
            let phrase = rule.schematic(&mut self.store, pattern);
            self.formula(phrase)
        };
        let rows = rule.written.0.iter().map(|row| row.iter().map(&mut formula).collect()).collect();
        let schema = Schema { rows, conclusion: formula(&rule.written.1) };
        let mut entry = book::Rule::new(rule.name, RuleKind::Inference, schema, self.sentence(rule));
        let constraints = rule.premises.iter().filter(|it| it.kind == PremiseKind::Condition(Condition::Constraint));
        entry.reasons = constraints.map(|constraint| self.reason(rule, &constraint.pattern)).collect();
        entry.line = Some(self.source.position(rule.span.start).line);
        entry
    }

    /// For a rule that has no quotation to narrate it.
    fn sentence(&mut self, rule: &Rule) -> Line {
        let (book, conclusion) = (self.book, &rule.written.1);
        let mut hole = |pattern: &Pattern| {
            let phrase = rule.schematic(&mut self.store, pattern);
            hole(&book.line(&self.store, &mut Names::default(), phrase, true))
        };
        let start =
            Line::of(Style::Prose, if rule.premises.is_empty() { "By the rule alone, " } else { "It follows that " });
        match book.notation.typing(rule.judgment).map(|(e, ty)| [e, ty].map(|at| hole(&conclusion.operands()[at]))) {
            Some([e, ty]) => start.and(&e).then(Style::Prose, " has type ").and(&ty),
            None => start.and(&hole(conclusion)),
        }
        .then(Style::Prose, ".")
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

    fn metavariables(&self, sort: SortId) -> Metavariables {
        let (grammar, it) = (&self.book.grammar, &self.book.grammar.sorts[sort]);
        let meaning = match &it.leaf {
            Some(Leaf::Name { sign, capital: false }) if sign.is_empty() => "a name".to_owned(),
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

    /// In a sentence that narrates a rule, a code span that is a part of its `schema` is a hole.
    fn prose(&mut self, inlines: &[Inline], schema: Option<&Schema>) -> Line {
        inlines.iter().fold(Line::default(), |line, inline| match inline {
            Inline::Text(text) | Inline::Strong(text) => line.then(Style::Prose, text),
            Inline::Code(code) => match self.code_span(code) {
                Some(part) if schema.is_some_and(|schema| schema.has_part(part.text())) => line.and(&hole(&part)),
                Some(formula) if schema.is_some_and(|schema| has_strange_hole(&formula, schema)) => {
                    line.then(Style::Code, code)
                }
                Some(formula) if !code.is_ascii() || self.book.grammar.metavariable(code).is_some() => {
                    line.and(&formula)
                }
                _ => line.then(Style::Code, code),
            },
        })
    }

    /// Nothing unless `code` can be read as a part of a rule.
    fn code_span(&mut self, code: &str) -> Option<Line> {
        let (grammar, text) = (&self.book.grammar, Some(Excerpt::new(code, 0)).filter(|_| code.len() < BOOK_FORMULA)?);
        let mut sorts = (0..grammar.declared).chain([grammar.judgments, grammar.conditions]);
        let phrase = sorts.find_map(|sort| parse(&mut self.store, text, sort, Mode::Rule, None).ok())?.phrase;
        Some(self.book.line(&self.store, &mut Names::default(), phrase, true))
    }
}

/// `part` as one piece, which a sentence replaces by what the part is in an application of the rule.
fn hole(part: &Line) -> Line {
    let mut hole = Line::default();
    hole.push(Style::Name, part.text().trim(), None);
    hole
}

/// Whether `formula` has a metavariable that `schema` lacks, and that so nothing would fill.
fn has_strange_hole(formula: &Line, schema: &Schema) -> bool {
    let own = || schema.rows.iter().flatten().chain([&schema.conclusion]).flat_map(|formula| formula.line.pieces());
    formula.pieces().any(|piece| piece.style == Style::Name && own().all(|known| known.text != piece.text))
}
