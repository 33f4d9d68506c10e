//! Notation that is made while the program runs, and then kept as if it were a `static`.
//!
//! Terms and nodes point at forms and rule names with no count of references, which keeps recording cheap. So those
//! of a user's book are never freed. Equal ones are kept once: reading a book again takes no more memory, and changing
//! it takes only the few bytes of a form or a name that is new.

use std::any::Any;
use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

type Kept = &'static (dyn Any + Send + Sync);

static KEPT: Mutex<HashTable<(u64, Kept)>> = Mutex::new(HashTable::new());

pub fn intern<T: Hash + Eq + Send + Sync + 'static>(value: T) -> &'static T {
    let (hash, mut kept) = (FxBuildHasher.hash_one(&value), KEPT.lock().unwrap_or_else(PoisonError::into_inner));
    let known = kept.iter_hash(hash).filter_map(|&(_, known)| known.downcast_ref()).find(|&known| *known == value);
    known.unwrap_or_else(|| {
        let new: &'static T = Box::leak(Box::new(value));
        kept.insert_unique(hash, (hash, new), |&(hash, _)| hash);
        new
    })
}
