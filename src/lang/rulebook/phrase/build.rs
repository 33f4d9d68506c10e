//! Making phrases.

use std::hash::{BuildHasher, Hash};

use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

use super::{Cell, Head, Name, Operands, Phrase, Store};
use crate::lang::rulebook::grammar::{ProductionId, SortId, Sorts, bit};
use crate::source::Span;

impl Store<'_> {
    /// A phrase that a rule builds.
    pub fn form(&mut self, production: ProductionId, operands: &[Phrase]) -> Phrase {
        self.form_at(production, operands, Span::default())
    }

    /// A phrase that takes the place of the one at `span`.
    pub(super) fn form_at(&mut self, production: ProductionId, operands: &[Phrase], span: Span) -> Phrase {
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

    pub(super) fn named(&mut self, name: Name, span: Span) -> Phrase {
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

    pub(super) fn intern(&mut self, cell: Cell, operands: &[Phrase]) -> Phrase {
        let hash = FxBuildHasher.hash_one((cell.head, operands, cell.span.start)) as u32;
        self.spend(3);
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

pub(super) fn mix(hash: u32, more: impl Hash) -> u32 {
    FxBuildHasher.hash_one((hash, more)) as u32
}

impl Name {
    fn bit(self) -> u32 {
        1 << (self.number % u32::BITS)
    }
}
