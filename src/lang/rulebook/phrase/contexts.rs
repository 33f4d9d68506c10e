//! Looking into contexts, in time that does not grow with their length.

use super::{Head, Phrase, Store};
use crate::lang::rulebook::grammar::{Kind, ProductionId};

/// A search that has passed twice this many entries makes an index of all but this many, which later contexts share.
const NEARBY: usize = 16;

/// What is known of a long context. Its parts are shared with those of the contexts that it extends.
#[derive(Clone, Default)]
pub(super) struct Index {
    /// For each key, the context that ends in its last entry.
    last: rpds::RedBlackTreeMap<Head, Phrase>,
    /// The contexts that end in an entry which had an unknown when it was added.
    open: rpds::List<Phrase>,
}

pub enum Found {
    /// The context that ends in the entry.
    Entry(Phrase),
    Nothing,
    /// An unknown is in the way.
    Unknown,
}

impl Store<'_> {
    /// The context before the last entry of `context`, if it has one.
    pub fn parent(&self, context: Phrase) -> Option<Phrase> {
        let production = &self.grammar.productions[self.production(context)?];
        matches!(production.kind, Kind::Extension { .. }).then(|| self.follow(self.operand(context, 0)))
    }

    /// The last entry with this `key`.
    pub fn last_entry(&mut self, context: Phrase, key: Phrase) -> Found {
        let Some(key) = self.known(key) else { return Found::Unknown };
        let (mut walk, is_leaf) = (Walk::from(self.follow(context)), self.operands(key).is_empty());
        while let Some(parent) = self.parent(walk.at).filter(|_| self.spend(1)) {
            if is_leaf && let Some(index) = self.index_on(&mut walk) {
                return index.last.get(&self.head(key)).map_or(Found::Nothing, |&entry| Found::Entry(entry));
            }
            match self.known(self.operand(walk.at, 1)) {
                Some(other) if self.head(other) == self.head(key) && self.could_unify(other, key) => {
                    return Found::Entry(walk.at);
                }
                Some(_) => walk.at = parent,
                None => return Found::Unknown,
            }
        }
        if self.is_unknown(walk.at) { Found::Unknown } else { Found::Nothing }
    }

    /// Whether `context` mentions `unknown`.
    pub(super) fn context_has(&mut self, context: Phrase, unknown: Phrase) -> bool {
        let mut walk = Walk::from(self.follow(context));
        let mentions = |this: &mut Self, entry: Phrase| {
            (1..this.operands(entry).len()).any(|at| this.occurs(unknown, this.operand(entry, at)))
        };
        while let Some(parent) = self.parent(walk.at).filter(|_| !self.is_ground(walk.at)) {
            if let Some(index) = self.index_on(&mut walk) {
                return index.open.iter().any(|&entry| mentions(self, entry));
            } else if mentions(self, walk.at) {
                return true;
            }
            walk.at = parent;
        }
        self.occurs(unknown, walk.at)
    }

    /// `context` with `value` in the last entry for `key`, or with one more entry of this `extension`.
    pub fn updated(&mut self, context: Phrase, extension: ProductionId, [key, value]: [Phrase; 2]) -> Option<Phrase> {
        let (mut at, mut later) = (self.follow(context), Vec::new());
        match self.last_entry(at, key) {
            Found::Unknown => return None,
            Found::Nothing => {}
            Found::Entry(entry) => {
                while at != entry {
                    later.push(at);
                    at = self.parent(at)?;
                }
                at = self.parent(at)?;
            }
        }
        let rebuilt = self.form(extension, &[at, key, value]);
        Some(self.extended(rebuilt, later))
    }

    /// `first` and then the entries of `second`.
    pub fn joined(&mut self, first: Phrase, second: Phrase) -> Phrase {
        let entries = std::iter::successors(Some(self.follow(second)), |&it| self.parent(it));
        self.extended(first, entries.filter(|&it| self.parent(it).is_some()).collect())
    }

    /// `context` and the last entry of each of `later`, which has the newest first.
    fn extended(&mut self, context: Phrase, later: Vec<Phrase>) -> Phrase {
        later.into_iter().rev().fold(context, |context, entry| self.with_part(entry, &[0], context))
    }

    /// An index that has all the entries that `walk` has not passed yet, if there is one or it is time to make one.
    fn index_on(&mut self, walk: &mut Walk) -> Option<Index> {
        walk.passed += 1;
        if walk.passed == NEARBY {
            walk.halfway = walk.at;
        }
        match self.indices.get(&walk.at) {
            None if walk.passed == 2 * NEARBY => self.make_index(walk.halfway),
            known => known.cloned(),
        }
    }

    /// Nothing if a key or a parent of the context is an unknown, whose binding might be undone.
    fn make_index(&mut self, context: Phrase) -> Option<Index> {
        let (mut at, mut pending) = (context, Vec::new());
        while !self.indices.contains_key(&at) && self.parent(at).is_some() {
            if !self.is_ground(self.operand(at, 1)) || !self.spend(20) {
                return None;
            }
            pending.push(at);
            at = self.operand(at, 0);
        }
        self.production(at)?;
        let mut index = self.indices.get(&at).cloned().unwrap_or_default();
        for (left, &entry) in pending.iter().enumerate().rev() {
            index.last.insert_mut(self.head(self.operand(entry, 1)), entry);
            if self.operands(entry)[1..].iter().any(|&part| !self.is_ground(part)) {
                index.open.push_front_mut(entry);
            }
            // Some on the way, for when the search comes back to a shorter context.
            if left % (2 * NEARBY) == 0 {
                self.indices.insert(entry, index.clone());
            }
        }
        Some(index)
    }
}

/// A search through a context, from its last entry back.
struct Walk {
    at: Phrase,
    passed: usize,
    halfway: Phrase,
}

impl From<Phrase> for Walk {
    fn from(at: Phrase) -> Self {
        Self { at, passed: 0, halfway: at }
    }
}
