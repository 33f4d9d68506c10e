//! A derivation that a student wrote, read: its layout, and each judgment by the book's parser.

use super::layout::{Layout, Notation};
use crate::lang::rulebook::RuleBook;
use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::parse::{Abbreviations, Mode, parse};
use crate::lang::rulebook::phrase::{Phrase, Store};
use crate::lang::rulebook::rules::Rule;
use crate::source::{Checked, Diagnostic, Span};

pub struct Submission {
    pub layout: Layout,
    /// One for each step.
    pub judgments: Vec<Phrase>,
}

impl Submission {
    pub fn read(book: &RuleBook, store: &mut Store<'_>, text: &str) -> Checked<Self> {
        let layout = Layout::read(text, book)?;
        let excerpt = |span: Span| Excerpt::new(layout.slice(span), span.start as usize);
        let mut abbreviations = Abbreviations::default();
        for abbreviation in &layout.abbreviations {
            let name = layout.slice(abbreviation.name);
            if let Some(earlier) = abbreviations.insert(name, excerpt(abbreviation.term)) {
                let message = format!("`{name}` abbreviates something else already; choose another name");
                return Err(Diagnostic::syntax_error(abbreviation.name, message).related(earlier.span(), "this"));
            }
        }
        let judgments = layout.steps.iter().map(|step| {
            let parsed =
                parse(store, excerpt(step.judgment), book.grammar.judgments, Mode::Judgment, Some(&abbreviations));
            let parsed = parsed.map_err(|error| in_its_layout(error, &layout, &abbreviations))?;
            let Some(&hole) = parsed.holes.first() else { return Ok(parsed.phrase) };
            let message = "a `?` can leave a whole step open, in place of `by` and its rule, but no part of a judgment";
            Err(Diagnostic::syntax_error(store.span(hole).unwrap_or(step.judgment), message).label("write this out"))
        });
        Ok(Self { judgments: judgments.collect::<Checked<_>>()?, layout })
    }

    /// The name of the rule of a step, unless that is open.
    pub fn rule(&self, step: usize) -> Option<&str> {
        let step = &self.layout.steps[step];
        (!step.is_open).then(|| self.layout.slice(step.label))
    }

    /// A step, and then its premises.
    pub fn members(&self, step: usize) -> impl Iterator<Item = usize> {
        std::iter::once(step).chain(self.layout.steps[step].premises.iter().copied())
    }
}

/// Adds what the parser cannot know. It has an error within an abbreviation at the place of its use.
fn in_its_layout(error: Box<Diagnostic>, layout: &Layout, known: &Abbreviations<'_>) -> Box<Diagnostic> {
    let word = layout.text.get(error.span.range()).unwrap_or_default();
    match known.get(word) {
        Some(meaning) => error.related(meaning.span(), format!("`{word}` stands for this")),
        None if word.starts_with(char::is_uppercase) && word.chars().count() <= 3 => {
            error.note(format!("if `{word}` is an abbreviation, define it in a first line: `{word} = …`"))
        }
        None if word.is_empty() && error.span != Span::default() => error.label("the judgment ends here"),
        None if matches!(word, ";" | "}") => {
            error.note("if a premise ends here, it lacks `by` with its rule and braces, or a `?`")
        }
        None => error,
    }
}

impl RuleBook {
    /// A name may stand in brackets, as it may in a book.
    pub(super) fn rules_named<'g>(&'g self, written: &str) -> impl DoubleEndedIterator<Item = &'g Rule> {
        let within = |[open, close]: [char; 2]| written.strip_prefix(open)?.strip_suffix(close);
        let bare = within(['(', ')']).or_else(|| within(['[', ']']));
        self.rules.iter().filter(move |rule| rule.name == written || Some(rule.name) == bare)
    }
}

impl Notation for RuleBook {
    fn has_sign(&self, text: &str) -> bool {
        self.grammar.terminals.find(text).is_some() || (text == "(*" && self.grammar.has_prefix_star())
    }

    fn has_rule(&self, name: &str, premises: usize) -> bool {
        self.rules_named(name).any(|rule| rule.judgments().count() == premises)
    }
}
