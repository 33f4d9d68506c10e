//! A rule's schema, as the book prints it: formulas over metavariables.
//!
//! A built-in book has no grammar of schemas. A formula is a row of tokens, and a term matches it if the
//! term, written out, is that row with its metavariables filled in. A book that runs has its formulas parsed.

use std::sync::Arc;

use crate::derivation::spell::{is_word_character, tokens};
use crate::derivation::{Form, Line, Printer, Showing, Style, Subscripted, Term, Terms};

/// The subscripts that can end a repetition `τ₁ * … * τₙ`.
const COUNTERS: [char; 3] = ['ₙ', 'ₖ', 'ₘ'];

#[derive(Clone)]
pub struct Schema {
    /// The premises and side conditions, in the rows that the book gives them.
    pub rows: Vec<Vec<Formula>>,
    pub conclusion: Formula,
}

#[derive(Clone)]
pub struct Formula {
    pub line: Line,
    pub(in crate::derivation) items: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::derivation) enum Item {
    Token(String),
    Metavariable(String),
    /// `body` for each element of a list, with the subscript ₁ counting up.
    Repeat {
        body: Vec<Item>,
        separator: String,
        counter: char,
    },
    /// A term of this form, with one item for each argument. A sentence calls it by its text.
    Parsed(&'static Form, Vec<Item>, Arc<str>),
}

impl Formula {
    /// A judgment or side condition whose metavariables are leaves in [`Style::Name`].
    pub fn of_term(terms: &Terms, formula: Term) -> Self {
        let line = Printer::new(terms).eliding(false).judgment(formula, Showing::default());
        Self { line, items: vec![Item::of_term(terms, formula)] }
    }
}

impl Item {
    fn of_term(terms: &Terms, term: Term) -> Self {
        let (form, arguments) = (terms.form(term), terms.arguments(term).iter());
        match terms.leaf(term) {
            Some(name) if form.style == Style::Name => Self::Metavariable(name.into_owned()),
            Some(text) => Self::Token(text.into_owned()),
            None => {
                let text = Printer::new(terms).eliding(false).term(term);
                Self::Parsed(
                    form,
                    arguments.map(|&argument| Self::of_term(terms, argument)).collect(),
                    text.text().trim().into(),
                )
            }
        }
    }

    fn has_part(&self, wanted: &str) -> bool {
        let Self::Parsed(form, items, text) = self else { return false };
        **text == *wanted || (!form.is_computed && items.iter().any(|item| item.has_part(wanted)))
    }
}

/// What a schema asks for among a node's premises.
pub(in crate::derivation) enum Slot<'s> {
    One(&'s [Item]),
    /// `first  …  last`: any number of premises, with the subscript ₁ counting up.
    Many(&'s [Item], char),
}

/// What a book says about its own formulas.
pub(super) struct Vocabulary {
    /// Its metavariables.
    pub letters: Vec<String>,
    /// Words that are English, and no keywords of the language.
    pub words: Vec<String>,
}

impl Schema {
    /// `name` is what the bar must say. A side condition has no bar.
    pub(super) fn read(text: &str, name: Option<&str>, vocabulary: &Vocabulary) -> Result<Self, String> {
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        let bar = lines.iter().position(|line| line.starts_with('─'));
        let label = bar.map(|bar| lines[bar].trim_start_matches(['─', ' ']));
        if label != name {
            return Err(format!("has a bar that says {label:?}"));
        }
        let (above, below) = bar.map_or((&[][..], &lines[..]), |bar| (&lines[..bar], &lines[bar + 1..]));
        let row = |line: &&str| {
            let formulas = line.split("   ").map(str::trim).filter(|formula| !formula.is_empty());
            formulas.map(|formula| vocabulary.formula(formula)).collect()
        };
        Ok(Self { rows: above.iter().map(row).collect(), conclusion: vocabulary.formula(&below.join(" ")) })
    }

    /// Whether a part of a parsed formula is written so, and is more than a metavariable.
    pub fn has_part(&self, text: &str) -> bool {
        let formulas = self.rows.iter().flatten().chain([&self.conclusion]);
        formulas.flat_map(|formula| &formula.items).any(|item| item.has_part(text))
    }

    pub(in crate::derivation) fn slots(&self) -> Vec<Slot<'_>> {
        let formulas: Vec<&[Item]> = self.rows.iter().flatten().map(|formula| &formula.items[..]).collect();
        let (mut slots, mut rest) = (Vec::new(), &formulas[..]);
        while let [first, others @ ..] = rest {
            let counter = match others {
                [[dots], last, ..] if is_dots(dots) => counter_between(first, last),
                _ => None,
            };
            slots.push(counter.map_or(Slot::One(first), |counter| Slot::Many(first, counter)));
            rest = &others[if counter.is_some() { 2 } else { 0 }..];
        }
        slots
    }
}

impl Vocabulary {
    fn is_metavariable(&self, token: &str) -> bool {
        let base = Subscripted::of(token).base;
        self.letters.iter().any(|letter| letter == base)
    }

    fn formula(&self, text: &str) -> Formula {
        let item = |token: &str| {
            if self.is_metavariable(token) {
                Item::Metavariable(token.to_owned())
            } else {
                Item::Token(token.to_owned())
            }
        };
        let items = tokens(text).filter(|&token| token != " ").map(item).collect();
        Formula { line: self.typeset(text), items: fold_repetitions(items) }
    }

    /// A code span in prose is a formula if it is one metavariable or holds a mathematical character.
    pub(super) fn code_span(&self, text: &str) -> Line {
        if self.is_metavariable(text) || !text.is_ascii() { self.typeset(text) } else { Line::of(Style::Code, text) }
    }

    fn typeset(&self, text: &str) -> Line {
        let tokens: Vec<&str> = tokens(text).collect();
        let style_of = |index: usize| {
            let (token, next) = (tokens[index], tokens.get(index + 1).copied());
            let previous = index.checked_sub(1).map(|previous| tokens[previous]);
            let is_operator = |token: Option<&str>| token.is_some_and(|token| "-=<>:&|;#".contains(token));
            match token {
                _ if self.is_metavariable(token) => Style::Name,
                _ if token.starts_with(is_word_character) && matches!(next, Some("(" | "{")) => Style::Word,
                _ if token.starts_with(is_word_character) && !token.is_ascii() => Style::Name,
                _ if self.words.iter().any(|word| word == token) => Style::Word,
                _ if token.starts_with(is_word_character) => Style::Keyword,
                // Operators of several characters, such as `->`, belong to the program.
                _ if is_operator(Some(token)) && (is_operator(previous) || is_operator(next)) => Style::Code,
                _ => Style::Math,
            }
        };
        let mut line = Line::default();
        let mut depth = 0u8;
        for (index, &token) in tokens.iter().enumerate() {
            match token {
                "(" | "{" | "[" | "⟨" => depth = depth.saturating_add(1),
                ")" | "}" | "]" | "⟩" => depth = depth.saturating_sub(1),
                _ => {}
            }
            line.words(style_of(index), token, depth);
        }
        line
    }
}

fn is_dots(item: &Item) -> bool {
    matches!(item, Item::Token(token) if token == "…")
}

/// The counter `ₙ` for which `last` is `first` with every ₁ replaced by ₙ, and every ₀ by ₙ₋₁.
fn counter_between(first: &[Item], last: &[Item]) -> Option<char> {
    let renamed = |item: &Item, counter: char| match item {
        Item::Metavariable(name) => {
            Item::Metavariable(name.replace('₁', &counter.to_string()).replace('₀', &format!("{counter}₋₁")))
        }
        _ => item.clone(),
    };
    let fits = |&counter: &char| first.iter().map(|item| renamed(item, counter)).eq(last.iter().cloned());
    COUNTERS.into_iter().find(fits).filter(|_| first != last)
}

/// Turns each `A₁ sep … sep Aₙ`, and each `A₁ … Aₙ`, into one item.
fn fold_repetitions(mut items: Vec<Item>) -> Vec<Item> {
    let mut from = 0;
    while let Some(dots) = items[from..].iter().position(is_dots).map(|found| from + found) {
        from = dots + 1;
        let separator = match (items[..dots].last(), items.get(dots + 1)) {
            (Some(Item::Token(before)), Some(Item::Token(after))) if before == after => before.clone(),
            _ => String::new(),
        };
        let skipped = usize::from(!separator.is_empty());
        let (before, after) = (&items[..dots - skipped], &items[dots + 1 + skipped..]);
        let longest = (1..=before.len().min(after.len())).rev().find_map(|length| {
            counter_between(&before[before.len() - length..], &after[..length]).map(|counter| (length, counter))
        });
        if let Some((length, counter)) = longest {
            let start = before.len() - length;
            let repeat = Item::Repeat { body: before[start..].to_vec(), separator, counter };
            items.splice(start..dots + 1 + skipped + length, [repeat]);
            from = start + 1;
        }
    }
    items
}
