//! The side conditions, as productions over the sorts of one book.

use super::levels::Placed;
use super::remarks::Grouping;
use super::{Grammar, Item, Kind, Leaf, Operand, Production, ProductionId, SortId, Terminals, bit};
use crate::derivation::{ATOM, subscript};

/// The comment of each gives its operands in their order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    /// `Γ(x) = τ`, for the entries of this extension.
    Lookup(ProductionId),
    /// `τ = Γ(x)`.
    ValueOf(ProductionId),
    /// `x : τ ∈ Γ`.
    Entry(ProductionId),
    /// `x ∈ dom(Γ)`, or with `∉`.
    InDomain(bool),
    /// `x ∈ fv(a)`, or with `∉`.
    Free(bool),
    /// `x fresh`.
    Fresh,
    /// `τ = instantiate(σ)`.
    Instantiate,
    /// `σ = generalize(Γ, τ)`.
    Generalize,
    /// `n₁ + 1 < n₂`.
    Compare(Comparison),
    /// `b = (n₁ < n₂)`.
    Truth(Comparison),
    /// `a = b`, or with `≠`.
    Equal(bool),
    /// `τ₁ ~ τ₂`.
    Constraint,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

const COMPARISONS: [(&str, Comparison); 6] = [
    ("=", Comparison::Equal),
    ("≠", Comparison::Unequal),
    ("<", Comparison::Less),
    ("≤", Comparison::AtMost),
    (">", Comparison::Greater),
    ("≥", Comparison::AtLeast),
];

/// Each with its line, the tighter one first.
const OPERATORS: [(&str, Operator, usize); 5] = [
    ("×", Operator::Multiply, 0),
    ("/", Operator::Divide, 0),
    ("%", Operator::Remainder, 0),
    ("+", Operator::Add, 1),
    ("−", Operator::Subtract, 1),
];

impl Grammar {
    /// Where two can be read, the earlier one is meant: `n = n₁ + n₂` is arithmetic, and no equation between terms.
    pub(super) fn add_conditions(&mut self, placed: &mut Vec<Placed>) {
        self.conditions = self.add_sort();
        for id in 0..self.productions.len() {
            if let Kind::Extension { entry } = self.productions[id].kind {
                self.add_lookups(id, entry);
            }
        }
        self.add_arithmetic(placed);
        let (sorts, names): (Vec<_>, Vec<_>) = (0..self.declared).partition(|&sort| self.sorts[sort].leaf.is_none());
        let names: Vec<_> = names.into_iter().filter(|&sort| self.is_name(sort)).collect();
        let contexts: Vec<_> = sorts.iter().copied().filter(|&sort| self.sorts[sort].empty.is_some()).collect();
        for &name in &names {
            self.condition(Condition::Fresh, "_ fresh", &[name]);
        }
        // A leaf after the sorts that include it, since `x = y` may be about either.
        for sort in sorts.iter().copied().chain((0..self.declared).filter(|sort| !sorts.contains(sort))) {
            self.condition(Condition::Equal(true), "_ = _", &[sort, sort]);
            self.condition(Condition::Equal(false), "_ ≠ _", &[sort, sort]);
            for &name in &names {
                self.condition(Condition::Free(true), "_ ∈ fv(_)", &[name, sort]);
                self.condition(Condition::Free(false), "_ ∉ fv(_)", &[name, sort]);
            }
        }
        for &sort in sorts.iter().filter(|sort| !contexts.contains(sort)) {
            self.condition(Condition::Constraint, "_ ~ _", &[sort, sort]);
            self.condition(Condition::Instantiate, "_ = instantiate(_)", &[sort, sort]);
            for &context in &contexts {
                self.condition(Condition::Generalize, "_ = generalize(_, _)", &[sort, context, sort]);
            }
        }
    }

    fn add_lookups(&mut self, id: ProductionId, entry: usize) {
        let Production { sort: context, items, operands, .. } = self.productions[id].clone();
        let (key, value) = (operands[1].sort, operands[operands.len() - 1].sort);
        let mut member = self.generated(self.conditions, Kind::Condition(Condition::Entry(id)), " ∈ _", &[context]);
        member.items.splice(..0, items[entry..].iter().copied());
        member.operands.splice(..0, operands[1..].iter().cloned());
        self.add(member);
        self.condition(Condition::InDomain(true), "_ ∈ dom(_)", &[key, context]);
        self.condition(Condition::InDomain(false), "_ ∉ dom(_)", &[key, context]);
        if operands.len() > 2 {
            self.condition(Condition::Lookup(id), "_(_) = _", &[context, key, value]);
            self.condition(Condition::ValueOf(id), "_ = _(_)", &[value, context, key]);
        }
        // A book that writes its entries as `ρ[x ↦ v]` means those.
        if operands.len() == 3 && entry == 2 {
            let update = self.generated(context, Kind::Update(id), "_[_ ↦ _]", &[context, key, value]);
            self.add(update);
        }
    }

    fn add_arithmetic(&mut self, placed: &mut Vec<Placed>) {
        let Some(integer) = self.sorts.iter().position(|sort| sort.leaf == Some(Leaf::Integer)) else { return };
        let sum = self.add_sort();
        self.sorts[sum].includes.push(integer);
        self.sorts[sum].letters = self.sorts[integer].letters.clone();
        for (sign, operator, row) in OPERATORS {
            let production = self.generated(sum, Kind::Arithmetic(operator), &format!("_ {sign} _"), &[sum, sum]);
            placed.push(Placed { production: self.add(production), row, grouping: Grouping::Left });
        }
        for (sign, comparison) in COMPARISONS {
            self.condition(Condition::Compare(comparison), &format!("_ {sign} _"), &[sum, sum]);
        }
        for sort in 0..self.declared {
            if self.booleans & bit(sort) != 0 || self.truth(sort, true).and(self.truth(sort, false)).is_some() {
                for (sign, comparison) in COMPARISONS {
                    self.condition(Condition::Truth(comparison), &format!("_ = (_ {sign} _)"), &[sort, sum, sum]);
                }
            }
            // Values have no `+` of their own, so `v = n₁ + n₂` can only be arithmetic.
            let has_operators = self.productions_in(sort).any(|(_, production)| self.is_operator(production));
            if self.integers & bit(sort) != 0 && !has_operators && self.sorts[sort].leaf.is_none() {
                self.condition(Condition::Compare(Comparison::Equal), "_ = _", &[sort, sum]);
            }
        }
    }

    fn condition(&mut self, condition: Condition, template: &str, sorts: &[SortId]) {
        let production = self.generated(self.conditions, Kind::Condition(condition), template, sorts);
        self.add(production);
    }

    /// In `template`, each `_` is an operand of the next of `sorts`.
    fn generated(&mut self, sort: SortId, kind: Kind, template: &str, sorts: &[SortId]) -> Production {
        let (mut production, mut rest) = (Production::new(sort, kind), template);
        while let Some(first) = rest.trim_start().chars().next() {
            let (after_space, next) = (rest.starts_with(' '), rest.trim_start());
            let length = next.bytes().take_while(u8::is_ascii_alphabetic).count().max(first.len_utf8());
            let terminal = match &next[..length] {
                "_" => None,
                "(" => Some(Terminals::OPEN),
                ")" => Some(Terminals::CLOSE),
                text => Some(self.terminals.add_for_conditions(text)),
            };
            production.items.push(Item { terminal, after_space });
            rest = &next[length..];
        }
        for (at, &sort) in sorts.iter().enumerate() {
            let letter = self.letter(sort);
            let is_alike = |other: &&SortId| self.letter(**other) == letter;
            let number = sorts[..=at].iter().filter(is_alike).count();
            let number = Some(number).filter(|_| sorts.iter().filter(is_alike).count() > 1);
            let name = format!("{letter}{}", number.map(subscript).unwrap_or_default());
            production.operands.push(Operand::new(sort, name));
        }
        // A context that is written out needs parentheses before a bracket: `(x : int, y : int)(y)`.
        let mut places = (0..production.items.len()).filter(|&at| production.items[at].terminal.is_none());
        for operand in &mut production.operands {
            let next = places.next().and_then(|at| production.items.get(at + 1));
            if next.and_then(|next| next.terminal).is_some_and(|it| matches!(self.terminals.shown(it), "(" | "[")) {
                operand.print_level = ATOM;
            }
        }
        production
    }
}
