//! The terminals of a book, and the ways to type each.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Terminal, is_name_character};

/// A sign and its ASCII. A book that has one of the two takes the other for it.
const USUAL: [(&str, &str); 22] = [
    ("⊢", "|-"),
    ("→", "->"),
    ("⟶", "-->"),
    ("⇒", "=>"),
    ("⇐", "<="),
    ("⇓", "==>"),
    ("↦", "|->"),
    ("λ", "\\"),
    ("Λ", "/\\"),
    ("∀", "forall"),
    ("×", "*"),
    ("∅", "{}"),
    ("⟨", "<"),
    ("⟩", ">"),
    ("≠", "!="),
    ("∈", "in"),
    ("∉", "notin"),
    ("≤", "<="),
    ("≥", ">="),
    ("−", "-"),
    ("∧", "/\\"),
    ("∨", "\\/"),
];

/// For each first character, the spellings that start with it, the longest first.
type Spellings = FxHashMap<char, Vec<(String, Terminal)>>;

#[derive(Default)]
pub struct Terminals {
    /// Each as the book writes it, and whether it belongs to the side conditions, which reserve nothing.
    all: IndexSet<(String, bool), FxBuildHasher>,
    own: Spellings,
    of_conditions: Spellings,
}

impl Terminals {
    pub const OPEN: Terminal = 0;
    pub const CLOSE: Terminal = 1;

    pub(super) fn new() -> Self {
        let mut terminals = Self::default();
        terminals.add("(");
        terminals.add(")");
        terminals
    }

    pub(super) fn add(&mut self, text: &str) -> Terminal {
        let terminal = self.all.insert_full((text.to_owned(), false)).0;
        self.spell(terminal, text);
        terminal
    }

    /// A sign or word of the side conditions. It can be typed in ASCII, whatever that means in the book.
    pub(super) fn add_for_conditions(&mut self, text: &str) -> Terminal {
        let terminal = self.all.insert_full((text.to_owned(), true)).0;
        let ascii = USUAL.iter().filter(|usual| usual.0 == text).map(|usual| usual.1);
        ascii.chain([text]).for_each(|typed| insert(&mut self.of_conditions, typed, terminal));
        terminal
    }

    /// Lets `typed` stand for `terminal`, unless it stands for one already.
    pub(super) fn spell(&mut self, terminal: Terminal, typed: &str) {
        insert(&mut self.own, typed, terminal);
    }

    pub(super) fn add_usual_spellings(&mut self) {
        let has_braces = self.find("{").is_some();
        let written: Vec<_> = USUAL.iter().map(|usual| (self.written(usual.0), self.written(usual.1))).collect();
        for (&(sign, ascii), written) in USUAL.iter().zip(written) {
            match written {
                (Some(_), _) if ascii == "{}" && has_braces => {}
                (Some(terminal), _) => self.spell(terminal, ascii),
                (None, Some(terminal)) if !matches!(sign, "∈" | "⇐") => self.spell(terminal, sign),
                (None, _) => {}
            }
        }
    }

    fn written(&self, text: &str) -> Option<Terminal> {
        self.all.get_index_of(&(text.to_owned(), false))
    }

    /// The book's terminal that can be typed as `text`.
    pub fn find(&self, text: &str) -> Option<Terminal> {
        self.longest(text).filter(|&(_, length)| length == text.len()).map(|(terminal, _)| terminal)
    }

    /// The longest of the book's terminals that `text` starts with, and its length there.
    pub fn longest(&self, text: &str) -> Option<(Terminal, usize)> {
        longest(&self.own, text)
    }

    pub fn longest_of_conditions(&self, text: &str) -> Option<(Terminal, usize)> {
        longest(&self.of_conditions, text)
    }

    pub fn shown(&self, terminal: Terminal) -> &str {
        match self.all[terminal].0.as_str() {
            "|-" if self.written("⊢").is_none() => "⊢",
            text => text,
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Every way to type one of the book's terminals.
    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.own.values().flatten().map(|(typed, _)| typed.as_str())
    }
}

fn insert(spellings: &mut Spellings, typed: &str, terminal: Terminal) {
    let Some(first) = typed.chars().next() else { return };
    let alike = spellings.entry(first).or_default();
    if alike.iter().all(|(known, _)| known != typed) {
        alike.insert(alike.partition_point(|(known, _)| known.len() >= typed.len()), (typed.to_owned(), terminal));
    }
}

/// A terminal that ends in a letter or digit is not the start of a longer word.
fn longest(spellings: &Spellings, text: &str) -> Option<(Terminal, usize)> {
    let is_letter = |c: char| c.is_alphanumeric() && !matches!(c, 'λ' | 'Λ' | 'μ');
    let goes_on = |c: char| is_letter(c) || (is_name_character(c) && !c.is_alphabetic());
    let fits = |typed: &str| {
        text.strip_prefix(typed).is_some_and(|rest| !(typed.ends_with(is_letter) && rest.starts_with(goes_on)))
    };
    let mut alike = spellings.get(&text.chars().next()?)?.iter();
    alike.find(|(typed, _)| fits(typed)).map(|(typed, terminal)| (*terminal, typed.len()))
}
