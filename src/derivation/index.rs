//! A map from terms to terms whose old versions stay valid.
//!
//! A checker makes a version for each binder, and holds thousands at once. A general persistent map
//! takes several allocations for each; here all versions share one vector, and are dropped together.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::Term;

/// A search tree in which each two bits of a key's hash choose the next branch.
#[derive(Clone, Default)]
pub struct Index {
    slots: Rc<RefCell<Vec<Slot>>>,
    root: Link,
}

/// The place of a slot, counted from 1, or 0 for none.
type Link = u32;

#[derive(Clone, Copy)]
struct Slot {
    key: Term,
    value: Term,
    branches: [Link; 4],
}

impl Index {
    pub fn get(&self, key: Term) -> Option<Term> {
        let (slots, mut link) = (self.slots.borrow(), self.root);
        for branch in way_to(key) {
            let slot = &slots[link.checked_sub(1)? as usize];
            if slot.key == key {
                return Some(slot.value);
            }
            link = slot.branches[branch];
        }
        None
    }

    pub fn keys(&self) -> Vec<Term> {
        let (slots, mut waiting, mut keys) = (self.slots.borrow(), vec![self.root], Vec::new());
        while let Some(link) = waiting.pop() {
            if let Some(slot) = link.checked_sub(1).map(|place| slots[place as usize]) {
                keys.push(slot.key);
                waiting.extend(slot.branches);
            }
        }
        keys
    }

    /// A version with `entries` too. It copies the slots on the way to each, and shares the others.
    pub fn with(&self, entries: impl IntoIterator<Item = (Term, Term)>) -> Self {
        let mut slots = self.slots.borrow_mut();
        let (shared, mut root) = (slots.len() as Link, self.root);
        for (key, value) in entries {
            let own = |slots: &mut Vec<Slot>, link: Link| {
                match link {
                    0 => slots.push(Slot { key, value, branches: [0; 4] }),
                    _ if link <= shared => slots.push(slots[link as usize - 1]),
                    _ => return link,
                }
                slots.len() as Link
            };
            root = own(&mut slots, root);
            let mut place = root as usize - 1;
            for branch in way_to(key) {
                if slots[place].key == key {
                    slots[place].value = value;
                    break;
                }
                let next = slots[place].branches[branch];
                let next = own(&mut slots, next);
                slots[place].branches[branch] = next;
                place = next as usize - 1;
            }
        }
        Self { slots: Rc::clone(&self.slots), root }
    }

    /// What all versions take together.
    pub fn bytes(&self) -> usize {
        self.slots.borrow().len() * size_of::<Slot>()
    }
}

/// Endless, so that two keys with one hash still both find a place.
fn way_to(key: Term) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(FxBuildHasher.hash_one(key)), |hash| Some(hash.rotate_right(2)))
        .map(|hash| hash as usize % 4)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::derivation::Terms;

    #[test]
    fn every_version_agrees_with_a_copied_map() {
        let (mut terms, mut random) = (Terms::default(), fastrand::Rng::with_seed(0));
        let all: Vec<Term> = (0..300).map(|number| terms.integer(number.into())).collect();
        let mut versions = vec![(Index::default(), BTreeMap::new())];
        for _ in 0..400 {
            let entries: Vec<_> =
                (0..random.usize(..9)).map(|_| (all[random.usize(..300)], all[random.usize(..300)])).collect();
            let (index, mut map) = versions[versions.len().saturating_sub(random.usize(1..5))].clone();
            map.extend(entries.iter().copied());
            versions.push((index.with(entries), map));
        }
        for (index, map) in versions {
            assert!(all.iter().all(|&key| index.get(key) == map.get(&key).copied()));
            let mut keys = index.keys();
            keys.sort();
            assert!(keys.into_iter().eq(map.into_keys()));
        }
    }
}
