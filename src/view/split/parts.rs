//! From measured premises to trees. Parts and notes are numbered in the order in which a reader meets their names.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::fit::Choice;
use super::{Inference, Item, Note, Part, Splitter, note_name, part_name, sign};
use crate::derivation::{Line, Status, Style};
use crate::view::{Entry, EntryKind, Tree};

/// What the trees so far refer to.
#[derive(Default)]
struct Cited {
    /// Items, each with the number of its part.
    parts: VecDeque<(Option<usize>, usize)>,
    notes: Vec<Entry>,
    /// The number of each part that is one axiom, by its judgment.
    axioms: FxHashMap<String, usize>,
}

impl Splitter<'_, '_> {
    pub(super) fn parts(&mut self, foot: usize, take: &mut dyn FnMut(Part)) {
        let mut cited = Cited::default();
        cited.parts.push_back((None, foot));
        while let Some((number, item)) = cited.parts.pop_front() {
            let layout = match &self.items[item] {
                Some(Item::Inference(inference)) if number.is_some() => self.best(inference).0,
                Some(Item::Inference(inference)) => inference.layouts.len() - 1,
                _ => 0,
            };
            let tree = self.tree(item, layout, &mut cited);
            take(Part { number, tree, notes: std::mem::take(&mut cited.notes) });
        }
    }

    fn tree(&mut self, item: usize, layout: usize, cited: &mut Cited) -> Tree {
        let Inference { rule, gap, status, mut conclusions, premises, mut layouts, .. } = match self.items[item].take()
        {
            Some(Item::Inference(inference)) => inference,
            Some(Item::Text(tree, _)) => return tree,
            None => return Tree::text_within(vec![], 0),
        };
        let layout = layouts.swap_remove(layout);
        let row: Vec<Tree> = if layout.choices.len() == premises.len() {
            premises.iter().zip(layout.choices).map(|(&premise, choice)| self.premise(premise, choice, cited)).collect()
        } else {
            let range = self.range(&premises, self.numbered, (self.measure.label)(rule.unwrap_or_default(), status));
            for premise in premises {
                self.cite(premise, cited);
            }
            vec![range]
        };
        let (rows, conclusion) =
            (if row.is_empty() { vec![] } else { vec![row] }, conclusions.swap_remove(layout.conclusion));
        let mut tree = Tree::inference(rows, rule.map(Into::into), status, conclusion, self.setting);
        if let Some(bar) = &mut tree.bar {
            bar.gap = gap;
        }
        tree
    }

    fn premise(&mut self, item: usize, choice: Choice, cited: &mut Cited) -> Tree {
        let (judgment, width) = match (choice, &self.items[item]) {
            (Choice::Whole(layout), _) => return self.tree(item, layout.into(), cited),
            (Choice::Named, Some(Item::Inference(inference))) => {
                (Some(self.cited(inference)), self.cited_width(inference))
            }
            (Choice::Noted, _) => (None, self.reserved.1),
            _ => (None, self.reserved.0),
        };
        let name = self.same_axiom(item, cited).or_else(|| self.cite(item, cited));
        Tree::text_within(name.into_iter().chain(judgment).collect(), width)
    }

    /// If `item` is an axiom that an earlier part shows already, the name of that part.
    fn same_axiom(&self, item: usize, cited: &mut Cited) -> Option<Entry> {
        let Some(Item::Inference(Inference { premises, conclusions, status: Status::Holds, .. })) = &self.items[item]
        else {
            return None;
        };
        let ([], [judgment], false) = (&premises[..], &conclusions[0].entries[..], self.scene.is_exercise()) else {
            return None;
        };
        let next = self.numbered.0 + 1;
        let number = *cited.axioms.entry(judgment.line.text().to_owned()).or_insert(next);
        (number < next).then(|| sign(EntryKind::Reference(number), judgment.since, part_name(number)))
    }

    /// Makes `item` the next part or the next note, and gives the name for it.
    fn cite(&mut self, item: usize, cited: &mut Cited) -> Option<Entry> {
        let since = self.since(item);
        match self.items[item].as_mut()? {
            Item::Inference(_) => {
                self.numbered.0 += 1;
                cited.parts.push_back((Some(self.numbered.0), item));
                Some(sign(EntryKind::Reference(self.numbered.0), since, part_name(self.numbered.0)))
            }
            Item::Text(tree, note) => {
                let note = match std::mem::replace(note, Note::Never) {
                    Note::Never => return None,
                    Note::Same => tree.entries.pop()?,
                    Note::Other(note) => *note,
                };
                self.numbered.1 += 1;
                let name = note_name(self.numbered.1);
                let line = Line::written(|line| {
                    line.extend(&name);
                    line.add(Style::Math, " ");
                    line.append(&note.line);
                });
                cited.notes.push(Entry { line, ..note });
                Some(sign(EntryKind::Note, since, name))
            }
        }
    }

    /// `𝒟₁ ⋯ 𝒟₉, (1) ⋯ (4)` for more `premises` than a row has room to name, if so many parts and notes come `before`.
    pub(super) fn range(&self, premises: &[usize], before: (usize, usize), label: u32) -> Tree {
        let count =
            |is: fn(&Item) -> bool| premises.iter().filter(|&&item| self.items[item].as_ref().is_some_and(is)).count();
        let parts = count(|item| matches!(item, Item::Inference(_)));
        let notes = count(|item| matches!(item, Item::Text(_, Note::Same | Note::Other(_))));
        let names = |name: fn(usize) -> Line, before: usize, count: usize| match count {
            0 => None,
            1 => Some(name(before + 1)),
            _ => Some(
                name(before + 1).then(Style::Math, if count > 2 { " ⋯ " } else { ", " }).and(&name(before + count)),
            ),
        };
        let dots = (parts + notes < premises.len()).then(|| Line::of(Style::Math, "⋯"));
        let line = Line::joined(
            [names(part_name, before.0, parts), names(note_name, before.1, notes), dots].into_iter().flatten(),
            ", ",
        );
        let kind = if parts > 0 { EntryKind::Reference(before.0 + 1) } else { EntryKind::Note };
        let since = premises.first().map_or(0, |&first| self.since(first));
        Tree::text(self.entries(sign(kind, since, line), label), self.setting)
    }

    fn since(&self, item: usize) -> u32 {
        match &self.items[item] {
            Some(Item::Inference(inference)) => inference.conclusions[0].entries[0].since,
            Some(Item::Text(tree, _)) => tree.entries[0].since,
            None => 0,
        }
    }
}
