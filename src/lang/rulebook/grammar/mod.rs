//! The grammar that a book declares: its sorts, and the productions that build their phrases.
//!
//! Judgments and side conditions are productions too, of sorts that no book can name, so one parser reads them all.

mod build;
mod conditions;
mod declarations;
mod levels;
mod lookahead;
mod remarks;
mod subgrammars;
mod terminals;

use rustc_hash::FxHashMap;

pub use self::conditions::{Comparison, Condition, Operator};
pub use self::declarations::{Declarations, is_name_character, word_length};
pub use self::lookahead::Lookahead;
pub use self::remarks::REMARKS;
pub use self::terminals::Terminals;
use crate::source::Span;

/// Indices into [`Grammar::sorts`], [`Grammar::productions`] and [`Terminals`].
pub type SortId = usize;
pub type ProductionId = usize;
pub type Terminal = usize;

/// One bit for each sort that the book declares.
pub type Sorts = u64;

pub struct Grammar {
    pub sorts: Vec<Sort>,
    pub productions: Vec<Production>,
    pub terminals: Terminals,
    pub lookahead: Lookahead,
    /// The book's own sorts come first, and are this many.
    pub declared: usize,
    pub judgments: SortId,
    pub conditions: SortId,
    /// The sorts that have every integer, and those that have both truth values.
    pub integers: Sorts,
    pub booleans: Sorts,
    letters: FxHashMap<String, SortId>,
}

#[derive(Default)]
pub struct Sort {
    /// Its metavariables, without subscripts.
    pub letters: Vec<String>,
    pub span: Span,
    pub leaf: Option<Leaf>,
    /// The sorts that it names as alternatives.
    pub includes: Vec<SortId>,
    /// Those that the parser tries for it. A sub-grammar has none.
    pub productions: Vec<ProductionId>,
    /// The sort as which it is parsed: itself, unless it is a sub-grammar.
    pub host: SortId,
    /// The sorts that have all its phrases.
    pub within: Sorts,
    /// If it is a context: its empty alternative.
    pub empty: Option<ProductionId>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Leaf {
    /// `name`, `Name`, or either behind a sign.
    Name {
        sign: String,
        capital: bool,
    },
    Integer,
    Boolean,
}

#[derive(Clone)]
pub struct Production {
    pub sort: SortId,
    pub kind: Kind,
    pub items: Vec<Item>,
    pub operands: Vec<Operand>,
    /// The sorts that have it as an alternative, each with the sorts that it asks of the operands.
    pub alternatives: Vec<(SortId, Vec<SortId>)>,
    /// The operands that bind a name, each with one bit for each operand in its scope.
    pub binders: Vec<(usize, u16)>,
    /// Higher is tighter. Levels count through all sorts, so that an included sort is tighter than the including one.
    pub level: u8,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Plain,
    Judgment,
    /// A context and one more entry, whose items start at `entry`.
    Extension {
        entry: usize,
    },
    /// The positions of its operands.
    Substitution {
        body: usize,
        name: usize,
        replacement: usize,
    },
    /// `Γ[x ↦ v]`, for the entries of this extension.
    Update(ProductionId),
    Arithmetic(Operator),
    Condition(Condition),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Item {
    /// None for an operand.
    pub terminal: Option<Terminal>,
    pub after_space: bool,
}

#[derive(Clone)]
pub struct Operand {
    pub sort: SortId,
    /// The metavariable that the grammar writes for it.
    pub name: String,
    /// The loosest level that is read here without parentheses, and the loosest that is printed so.
    pub read_level: u8,
    pub print_level: u8,
}

impl Grammar {
    /// The sort of a metavariable such as `e_1'`, and its one spelling, `e₁′`.
    pub fn metavariable(&self, word: &str) -> Option<(SortId, String)> {
        declarations::metavariable(word, &self.letters)
    }

    pub fn letter(&self, sort: SortId) -> &str {
        self.sorts[sort].letters.first().map_or("", String::as_str)
    }

    pub fn is_name(&self, sort: SortId) -> bool {
        matches!(self.sorts[sort].leaf, Some(Leaf::Name { .. }))
    }

    pub fn is_context(&self, sort: SortId) -> bool {
        self.sorts[self.sorts[sort].host].empty.is_some()
    }

    /// Whether every phrase of `narrow` is one of `wide`.
    pub fn is_within(&self, narrow: SortId, wide: SortId) -> bool {
        narrow == wide || self.sorts[narrow].within & bit(wide) != 0
    }

    /// The sorts of names that `sort` has as phrases.
    pub fn names_in(&self, sort: SortId) -> impl Iterator<Item = SortId> {
        (0..self.declared).filter(move |&name| self.is_name(name) && self.is_within(name, sort))
    }

    /// The productions that can be at the top of a phrase of `sort`.
    pub fn productions_in(&self, sort: SortId) -> impl Iterator<Item = (ProductionId, &Production)> {
        let productions = self.productions.iter().enumerate();
        productions.filter(move |(_, it)| it.alternatives.iter().any(|&(own, _)| self.is_within(own, sort)))
    }

    /// The production `true` or `false` of a sort that has them as words, and not as a `boolean`.
    pub fn truth(&self, sort: SortId, value: bool) -> Option<ProductionId> {
        let word = self.terminals.find(if value { "true" } else { "false" })?;
        let is_word = |it: &Production| matches!(it.items[..], [Item { terminal, .. }] if terminal == Some(word));
        self.productions_in(sort).find(|(_, it)| is_word(it)).map(|(id, _)| id)
    }

    /// `items`, with each operand written by `operand`.
    pub fn spell(&self, items: &[Item], mut operand: impl FnMut() -> String) -> String {
        let mut text = String::new();
        for item in items {
            text.extend((item.after_space && !text.is_empty()).then_some(' '));
            text += &item.terminal.map_or_else(&mut operand, |terminal| self.terminals.shown(terminal).to_owned());
        }
        text
    }

    /// A production as the grammar writes it.
    pub fn written(&self, production: ProductionId) -> String {
        let Production { items, operands, .. } = &self.productions[production];
        let mut names = operands.iter().map(|operand| operand.name.clone());
        self.spell(items, || names.next().unwrap_or_default())
    }

    /// The alternatives of `sort`, written out.
    pub fn alternatives_of(&self, sort: SortId) -> Vec<String> {
        let is_own = |own: SortId| {
            own == sort || (self.is_within(own, sort) && self.sorts[own].host != own && self.sorts[sort].host != sort)
        };
        let named = self.sorts[sort].includes.iter().map(|&included| self.letter(included).to_owned());
        let forms = self.productions.iter().filter(|it| !it.is_computed()).flat_map(|production| {
            production.alternatives.iter().filter(|it| is_own(it.0)).map(|(_, sorts)| {
                let mut letters = sorts.iter().map(|&sort| self.letter(sort).to_owned());
                self.spell(&production.items, || letters.next().unwrap_or_default())
            })
        });
        named.chain(forms).map(|text| if text.is_empty() { "\"\"".to_owned() } else { text }).collect()
    }

    /// Whether `production` starts with an operand of its own sort, and so continues a phrase.
    pub fn is_operator(&self, production: &Production) -> bool {
        production.first_operand().is_some_and(|first| self.sorts[first.sort].host == production.sort)
    }
}

impl Production {
    /// Its first item, if that is an operand.
    pub fn first_operand(&self) -> Option<&Operand> {
        self.items.first().filter(|item| item.terminal.is_none()).and(self.operands.first())
    }

    pub fn last_operand(&self) -> Option<&Operand> {
        self.items.last().filter(|item| item.terminal.is_none()).and(self.operands.last())
    }

    /// Whether it stands for a result, and so occurs only in rules.
    pub fn is_computed(&self) -> bool {
        matches!(self.kind, Kind::Substitution { .. } | Kind::Update(_))
    }

    /// The operand that a substitution or an update changes.
    pub fn body(&self) -> usize {
        if let Kind::Substitution { body, .. } = self.kind { body } else { 0 }
    }

    pub fn is_binder(&self, operand: usize) -> bool {
        self.binders.iter().any(|&(binder, _)| binder == operand)
    }

    /// The binders that have `operand` in their scope.
    pub fn binders_over(&self, operand: usize) -> impl Iterator<Item = usize> {
        self.binders.iter().filter(move |(_, scope)| scope >> operand & 1 == 1).map(|&(binder, _)| binder)
    }
}

/// No bit, for a sort that the book did not declare.
pub fn bit(sort: SortId) -> Sorts {
    1u64.checked_shl(sort as u32).unwrap_or(0)
}
