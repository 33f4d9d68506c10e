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
    nodes: Rc<RefCell<Vec<Node>>>,
    root: Link,
}

/// The place of a node, counted from 1, or 0 for none.
type Link = u32;

#[derive(Clone, Copy)]
struct Node {
    key: Term,
    value: Term,
    branches: [Link; 4],
}

impl Index {
    pub fn get(&self, key: Term) -> Option<Term> {
        let (nodes, mut link) = (self.nodes.borrow(), self.root);
        for turn in way_to(key) {
            let node = &nodes[link.checked_sub(1)? as usize];
            if node.key == key {
                return Some(node.value);
            }
            link = node.branches[turn];
        }
        None
    }

    pub fn keys(&self) -> Vec<Term> {
        let (nodes, mut waiting, mut keys) = (self.nodes.borrow(), vec![self.root], Vec::new());
        while let Some(link) = waiting.pop() {
            if let Some(node) = link.checked_sub(1).map(|place| nodes[place as usize]) {
                keys.push(node.key);
                waiting.extend(node.branches);
            }
        }
        keys
    }

    /// A version with `entries` too. It copies the nodes on the way to each, and shares the others.
    pub fn with(&self, entries: impl IntoIterator<Item = (Term, Term)>) -> Self {
        let mut nodes = self.nodes.borrow_mut();
        let (shared, mut root) = (nodes.len() as Link, self.root);
        for (key, value) in entries {
            let own = |nodes: &mut Vec<Node>, link: Link| {
                match link {
                    0 => nodes.push(Node { key, value, branches: [0; 4] }),
                    _ if link <= shared => nodes.push(nodes[link as usize - 1]),
                    _ => return link,
                }
                nodes.len() as Link
            };
            root = own(&mut nodes, root);
            let mut place = root as usize - 1;
            for turn in way_to(key) {
                if nodes[place].key == key {
                    nodes[place].value = value;
                    break;
                }
                let next = nodes[place].branches[turn];
                let next = own(&mut nodes, next);
                nodes[place].branches[turn] = next;
                place = next as usize - 1;
            }
        }
        Self { nodes: Rc::clone(&self.nodes), root }
    }

    /// What all versions take together.
    pub fn bytes(&self) -> usize {
        self.nodes.borrow().len() * size_of::<Node>()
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
