//! The phrases that the parser, the search and the grader work on.
//!
//! They are not the recording's terms. A phrase has a sort and a place in the source, and may hold unknowns that are
//! bound and, when the search turns back, unbound again.

mod binding;
mod build;
mod conditions;
mod contexts;
mod pattern;
mod schemes;
mod unify;

use hashbrown::HashTable;
use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

pub use self::binding::Phrases;
pub use self::conditions::Decision;
pub use self::contexts::Found;
pub use self::pattern::{Pattern, Values};
use super::grammar::{Grammar, ProductionId, SortId, Sorts, bit};
use crate::source::{Span, deep};

/// A phrase of a [`Store`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Phrase(u32);

pub type Operands = SmallVec<[Phrase; 4]>;

/// What is at the top of a phrase.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Form(u32),
    Name(Name),
    Integer(u32),
    Boolean(bool),
    /// With what it is bound to.
    Unknown(Option<Phrase>),
    /// Only in what was read from a rule, by the text of its name.
    Metavariable(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name {
    /// None for a leftover `α`, in a sort that has no variables.
    pub sort: Option<u8>,
    /// Whether it was made to be used nowhere else. It then has no text until it is shown.
    pub is_fresh: bool,
    number: u32,
}

#[derive(Clone, Copy)]
struct Cell {
    head: Head,
    /// The operands end where those of the next cell start.
    first_operand: u32,
    /// The sorts that it is known to be of. For an unknown, those that it must be of.
    sorts: Sorts,
    span: Span,
    /// A bit for each name in it. Names share bits, so only a clear bit says anything.
    names: u32,
    size: u32,
    /// See [`Store::fingerprint`].
    fingerprint: u32,
    /// Whether it has no unknown, bound or not.
    is_ground: bool,
}

pub struct Store<'g> {
    pub grammar: &'g Grammar,
    cells: Vec<Cell>,
    operands: Vec<Phrase>,
    /// The ground phrases that rules have built. Building one again gives the same phrase.
    built: HashTable<(Phrase, u32)>,
    texts: IndexSet<Box<str>, FxBuildHasher>,
    integers: IndexSet<BigInt, FxBuildHasher>,
    fresh_names: u32,
    /// Each unknown that was bound, with what it was bound to before.
    trail: Vec<(Phrase, Option<Phrase>)>,
    /// Equations between binders that cannot be decided until more is known. See [`Store::unify`].
    pub postponed: Vec<(Phrase, Phrase)>,
    /// Set to postpone every equation between binders.
    pub postpones_binders: bool,
    /// Whether the last unification that failed would have made a phrase contain itself.
    pub found_cycle: bool,
    indices: FxHashMap<Phrase, contexts::Index>,
    /// The visits to phrases that are still allowed. Without any, nothing unifies.
    work_left: u64,
}

/// How far the binding of unknowns had got.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl<'g> Store<'g> {
    pub fn new(grammar: &'g Grammar, work: u64) -> Self {
        Self {
            grammar,
            cells: Vec::new(),
            operands: Vec::new(),
            built: HashTable::new(),
            texts: IndexSet::default(),
            integers: IndexSet::default(),
            fresh_names: 0,
            trail: Vec::new(),
            postponed: Vec::new(),
            postpones_binders: false,
            found_cycle: false,
            indices: FxHashMap::default(),
            work_left: work,
        }
    }

    /// Takes `work` from what is allowed, and says whether any is left.
    pub fn spend(&mut self, work: u64) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        self.work_left > 0
    }

    pub fn allow(&mut self, work: u64) {
        self.work_left = work;
    }

    pub fn work_left(&self) -> u64 {
        self.work_left
    }

    pub fn is_exhausted(&self) -> bool {
        self.work_left == 0
    }

    pub fn head(&self, phrase: Phrase) -> Head {
        self.cell(phrase).head
    }

    pub fn production(&self, phrase: Phrase) -> Option<ProductionId> {
        if let Head::Form(production) = self.head(phrase) { Some(production as ProductionId) } else { None }
    }

    pub fn name_of(&self, phrase: Phrase) -> Option<Name> {
        if let Head::Name(name) = self.head(phrase) { Some(name) } else { None }
    }

    pub fn integer_of(&self, phrase: Phrase) -> Option<&BigInt> {
        if let Head::Integer(index) = self.head(phrase) { self.integers.get_index(index as usize) } else { None }
    }

    /// The text of a metavariable, or of a name that is not fresh.
    pub fn text_of(&self, phrase: Phrase) -> Option<&str> {
        match self.head(phrase) {
            Head::Name(Name { is_fresh: false, number, .. }) | Head::Metavariable(number) => {
                self.texts.get_index(number as usize).map(|text| &**text)
            }
            _ => None,
        }
    }

    /// Whether any name is written so.
    pub fn has_text(&self, text: &str) -> bool {
        self.texts.contains(text)
    }

    pub fn operands(&self, phrase: Phrase) -> &[Phrase] {
        let next = self.cells.get(phrase.0 as usize + 1);
        let end = next.map_or(self.operands.len(), |next| next.first_operand as usize);
        &self.operands[self.cell(phrase).first_operand as usize..end]
    }

    pub fn operand(&self, phrase: Phrase, place: usize) -> Phrase {
        self.operands[self.cell(phrase).first_operand as usize + place]
    }

    /// Where it is written, unless a rule built it.
    pub fn span(&self, phrase: Phrase) -> Option<Span> {
        Some(self.cell(phrase).span).filter(|span| span.end > 0)
    }

    pub fn sorts(&self, phrase: Phrase) -> Sorts {
        self.cell(phrase).sorts
    }

    /// Its nodes when written out, a digit counting as one. Bound unknowns are not looked into.
    pub fn size(&self, phrase: Phrase) -> usize {
        self.cell(phrase).size as usize
    }

    pub fn is_ground(&self, phrase: Phrase) -> bool {
        self.cell(phrase).is_ground
    }

    pub fn is_unknown(&self, phrase: Phrase) -> bool {
        self.head(self.follow(phrase)) == Head::Unknown(None)
    }

    /// `phrase` itself, unless it is a bound unknown: then what it stands for, at its head.
    pub fn follow(&self, mut phrase: Phrase) -> Phrase {
        while let Head::Unknown(Some(next)) = self.head(phrase) {
            phrase = next;
        }
        phrase
    }

    /// `phrase` with no bound unknown left in it.
    pub fn resolve(&mut self, phrase: Phrase) -> Phrase {
        let head = self.follow(phrase);
        let Some(production) = self.production(head).filter(|_| !self.is_ground(head) && self.spend(1)) else {
            return head;
        };
        let mut operands = Operands::from_slice(self.operands(head));
        deep(|| operands.iter_mut().for_each(|operand| *operand = self.resolve(*operand)));
        let resolved = if operands[..] == *self.operands(head) { head } else { self.form(production, &operands) };
        // The next reader need not do this again.
        if phrase != head && resolved != head {
            self.set(phrase, resolved);
        }
        resolved
    }

    /// As [`Store::resolve`], if that leaves no unknown at all.
    pub fn known(&mut self, phrase: Phrase) -> Option<Phrase> {
        Some(self.resolve(phrase)).filter(|&resolved| self.is_ground(resolved))
    }

    /// The part that the operands at `path` lead to, or as far as they do.
    pub fn part(&self, phrase: Phrase, path: &[usize]) -> Phrase {
        let down = |whole: Phrase, at: &usize| self.operands(whole).get(*at).map_or(whole, |&part| self.follow(part));
        path.iter().fold(self.follow(phrase), down)
    }

    /// `phrase` with `new` for its part at `path`.
    pub fn with_part(&mut self, phrase: Phrase, path: &[usize], new: Phrase) -> Phrase {
        let phrase = self.follow(phrase);
        let (Some((&at, rest)), Some(production)) = (path.split_first(), self.production(phrase)) else { return new };
        let mut operands = Operands::from_slice(self.operands(phrase));
        operands[at] = self.with_part(operands[at], rest, new);
        self.form(production, &operands)
    }

    /// The narrowest sort that `phrase` is known to be of.
    pub fn sort_of(&self, phrase: Phrase) -> Option<SortId> {
        let sorts = (0..self.grammar.declared).filter(|&sort| self.sorts(phrase) & bit(sort) != 0);
        sorts.rev().max_by_key(|&sort| self.grammar.sorts[sort].within.count_ones())
    }

    /// The phrase that is made next. All later ones can be moved with [`Store::relocate`].
    pub fn next(&self) -> Phrase {
        Phrase(self.cells.len() as u32)
    }

    /// Changes the spans of the phrases from `first` on.
    pub fn relocate(&mut self, first: Phrase, place: impl Fn(Span) -> Span) {
        let cells = self.cells[first.0 as usize..].iter_mut().filter(|cell| cell.span.end > 0);
        cells.for_each(|cell| cell.span = place(cell.span));
    }

    /// Gives a `?` that the parser has just read the sort of its place.
    pub fn settle_sort(&mut self, unknown: Phrase, sort: SortId) {
        self.cells[unknown.0 as usize].sorts = self.grammar.sorts[sort].within;
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Unbinds what was bound since `mark`.
    pub fn undo(&mut self, mark: Mark) {
        for (unknown, before) in self.trail.drain(mark.0..).rev() {
            self.cells[unknown.0 as usize].head = Head::Unknown(before);
        }
        self.postponed.clear();
    }

    /// Keeps for good what was bound since `mark`.
    pub fn commit(&mut self, mark: Mark) {
        self.trail.truncate(mark.0);
    }

    fn set(&mut self, unknown: Phrase, to: Phrase) {
        let cell = &mut self.cells[unknown.0 as usize];
        if let Head::Unknown(before) = cell.head {
            cell.head = Head::Unknown(Some(to));
            self.trail.push((unknown, before));
        }
    }

    fn cell(&self, phrase: Phrase) -> &Cell {
        &self.cells[phrase.0 as usize]
    }
}
