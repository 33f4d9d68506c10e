//! The phrases that the parser, the search and the grader work on.
//!
//! They are not the recording's terms. A phrase has a sort and a place in the source, and may hold unknowns that are
//! bound and, when the search turns back, unbound again.

mod binding;
mod conditions;
mod contexts;
mod pattern;
mod schemes;
mod unify;

use std::hash::{BuildHasher, Hash};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Phrase(u32);

pub type Operands = SmallVec<[Phrase; 4]>;

/// What is at the top of a phrase.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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

    /// A phrase that a rule builds.
    pub fn form(&mut self, production: ProductionId, operands: &[Phrase]) -> Phrase {
        self.form_at(production, operands, Span::default())
    }

    /// A phrase that takes the place of the one at `span`.
    fn form_at(&mut self, production: ProductionId, operands: &[Phrase], span: Span) -> Phrase {
        let cell = self.compound(production, operands, span);
        if cell.is_ground && cell.sorts != 0 { self.intern(cell, operands) } else { self.push(cell, operands) }
    }

    /// `judgment`, with each operand at the place that the same one of `model` has in the source.
    pub fn placed_like(&mut self, judgment: Phrase, model: Phrase) -> Phrase {
        let mut operands = Operands::from_slice(self.operands(judgment));
        for (at, operand) in operands.iter_mut().enumerate() {
            if let Some((id, span)) = self.production(*operand).zip(self.span(self.follow(self.operand(model, at)))) {
                *operand = self.form_at(id, &Operands::from_slice(self.operands(*operand)), span);
            }
        }
        self.production(judgment).map_or(judgment, |id| self.form(id, &operands))
    }

    /// A phrase as the parser finds it, which no other is taken for.
    pub fn written(&mut self, production: ProductionId, operands: &[Phrase], span: Span) -> Phrase {
        let cell = self.compound(production, operands, span);
        self.push(cell, operands)
    }

    pub fn name(&mut self, sort: Option<SortId>, text: &str, span: Span) -> Phrase {
        let number = self.text_index(text);
        self.named(Name { sort: sort.map(|sort| sort as u8), is_fresh: false, number }, span)
    }

    pub fn fresh_name(&mut self, sort: SortId) -> Phrase {
        self.fresh_names += 1;
        self.named(Name { sort: Some(sort as u8), is_fresh: true, number: self.fresh_names }, Span::default())
    }

    fn named(&mut self, name: Name, span: Span) -> Phrase {
        let grammar = self.grammar;
        let is_open = |sort: &SortId| grammar.sorts[*sort].leaf.is_none() && !grammar.is_context(*sort);
        let anywhere = || (0..grammar.declared).filter(is_open).fold(0, |sorts, sort| sorts | bit(sort));
        let sorts = name.sort.map_or_else(anywhere, |sort| grammar.sorts[usize::from(sort)].within);
        self.leaf(Cell { names: name.bit(), ..Cell::leaf(Head::Name(name), sorts, span) })
    }

    pub fn integer(&mut self, value: BigInt, span: Span) -> Phrase {
        let size = 1 + (value.bits() * 3 / 10) as u32;
        let head = Head::Integer(self.integers.insert_full(value).0 as u32);
        self.leaf(Cell { size, ..Cell::leaf(head, self.grammar.integers, span) })
    }

    pub fn boolean(&mut self, value: bool, span: Span) -> Phrase {
        self.leaf(Cell::leaf(Head::Boolean(value), self.grammar.booleans, span))
    }

    pub fn metavariable(&mut self, sort: SortId, name: &str, span: Span) -> Phrase {
        let head = Head::Metavariable(self.text_index(name));
        self.push(Cell::leaf(head, self.grammar.sorts[sort].within, span), &[])
    }

    pub fn unknown(&mut self, sort: SortId) -> Phrase {
        self.unknown_of(self.grammar.sorts[sort].within, Span::default())
    }

    /// An unknown that must be of all these `sorts`.
    pub fn unknown_of(&mut self, sorts: Sorts, span: Span) -> Phrase {
        self.push(Cell { is_ground: false, ..Cell::leaf(Head::Unknown(None), sorts, span) }, &[])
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

    fn text_index(&mut self, text: &str) -> u32 {
        self.texts.get_index_of(text).unwrap_or_else(|| self.texts.insert_full(text.into()).0) as u32
    }

    fn compound(&self, id: ProductionId, operands: &[Phrase], span: Span) -> Cell {
        let (production, mut cell) = (&self.grammar.productions[id], Cell::leaf(Head::Form(id as u32), 0, span));
        for operand in operands.iter().map(|&operand| self.cell(operand)) {
            cell.names |= operand.names;
            cell.size = cell.size.saturating_add(operand.size);
            cell.fingerprint = mix(cell.fingerprint, operand.fingerprint);
            cell.is_ground &= operand.is_ground;
        }
        for (sort, wanted) in &production.alternatives {
            // A `?` is of every sort until the parser knows its place.
            let has =
                |(&it, &sort): (&Phrase, &SortId)| self.sorts(it) & bit(sort) != 0 && self.sorts(it) != Sorts::MAX;
            if operands.iter().zip(wanted).all(has) {
                cell.sorts |= self.grammar.sorts[*sort].within;
            }
        }
        if production.is_computed() {
            cell.sorts |= self.grammar.sorts[production.sort].within | self.sorts(operands[production.body()]);
        }
        cell
    }

    fn leaf(&mut self, cell: Cell) -> Phrase {
        if cell.span.end == 0 { self.intern(cell, &[]) } else { self.push(cell, &[]) }
    }

    fn intern(&mut self, cell: Cell, operands: &[Phrase]) -> Phrase {
        let hash = FxBuildHasher.hash_one((cell.head, operands, cell.span.start)) as u32;
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same = |&(other, known): &(Phrase, u32)| {
            known == hash
                && (self.head(other), self.cell(other).span) == (cell.head, cell.span)
                && self.operands(other) == operands
        };
        if let Some(&(known, _)) = self.built.find(widened(hash), is_same) {
            return known;
        }
        let phrase = self.push(cell, operands);
        self.built.insert_unique(widened(hash), (phrase, hash), |&(_, hash)| widened(hash));
        phrase
    }

    fn push(&mut self, cell: Cell, operands: &[Phrase]) -> Phrase {
        // A new phrase takes memory, which is scarcer than time.
        self.spend(4);
        self.cells.push(Cell { first_operand: self.operands.len() as u32, ..cell });
        self.operands.extend_from_slice(operands);
        Phrase(self.cells.len() as u32 - 1)
    }
}

impl Cell {
    fn leaf(head: Head, sorts: Sorts, span: Span) -> Self {
        Self { head, first_operand: 0, sorts, span, names: 0, size: 1, fingerprint: mix(0, head), is_ground: true }
    }
}

fn mix(hash: u32, more: impl Hash) -> u32 {
    FxBuildHasher.hash_one((hash, more)) as u32
}

impl Name {
    fn bit(self) -> u32 {
        1 << (self.number % u32::BITS)
    }
}
