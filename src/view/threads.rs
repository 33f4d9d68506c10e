//! A second thread for long explanations. Where there can be none, as in a browser, the first does all the work.

use std::sync::mpsc::channel;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// Waking a thread is slow, so items travel together: this many, or fewer with this weight.
const BATCH_ITEMS: usize = 32;
const BATCH_WEIGHT: usize = 256 << 10;
/// The producer waits while more than this weight is under way.
const MOST_WEIGHT: usize = 4 << 20;
/// Fewer items than this are not worth halving.
const MANY: usize = 4096;

/// What `work` gives for all `items`; or, if they are many, for each half of them on a thread of its own.
pub fn in_halves<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a [T]) -> R + Sync) -> Vec<R> {
    if cfg!(target_family = "wasm") || items.len() < MANY {
        return vec![work(items)];
    }
    let (first, second) = items.split_at(items.len() / 2);
    thread::scope(|scope| {
        let other = thread::Builder::new().spawn_scoped(scope, || work(second));
        vec![work(first), other.ok().and_then(|other| other.join().ok()).unwrap_or_else(|| work(second))]
    })
}

/// What `work` gives for each of the `items`, [`in_halves`].
pub fn map_in_halves<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    let mut halves = in_halves(items, |half| half.iter().map(&work).collect::<Vec<_>>()).into_iter();
    let mut all = halves.next().unwrap_or_default();
    all.extend(halves.flatten());
    all
}

struct Batch<T> {
    items: Vec<T>,
    weight: usize,
}

impl<T> Default for Batch<T> {
    fn default() -> Self {
        Self { items: Vec::new(), weight: 0 }
    }
}

/// Calls `consume` with each item that `produce` sends, in order and on a second thread. An item is sent with
/// its weight, which stands for the memory it takes.
pub(super) fn pipe<T: Send, R>(
    produce: impl FnOnce(&mut dyn FnMut(T, usize)) -> R,
    consume: impl FnMut(&T) + Send,
) -> R {
    let consume = Mutex::new(consume);
    let consume = |item: &T| consume.lock().unwrap_or_else(PoisonError::into_inner)(item);
    let ((forth, made), (back, used)) = (channel::<Batch<T>>(), channel());
    thread::scope(|scope| {
        let consumer = thread::Builder::new().spawn_scoped(scope, move || {
            for batch in made {
                batch.items.iter().for_each(consume);
                // The thread that allocated it frees it, or the two would compete for the allocator's lock.
                back.send(batch).ok();
            }
        });
        if consumer.is_err() {
            return produce(&mut |item, _| consume(&item));
        }
        let (mut batch, mut under_way) = (Batch::default(), 0);
        let result = produce(&mut |item, weight| {
            batch.items.push(item);
            batch.weight += weight;
            if batch.items.len() >= BATCH_ITEMS || batch.weight >= BATCH_WEIGHT {
                under_way += batch.weight;
                forth.send(std::mem::take(&mut batch)).ok();
                while let Some(done) = if under_way > MOST_WEIGHT { used.recv().ok() } else { used.try_recv().ok() } {
                    under_way -= done.weight;
                }
            }
        });
        forth.send(batch).ok();
        drop(forth);
        used.into_iter().for_each(drop);
        result
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn every_item_arrives_in_order() {
        let mut arrived = Vec::new();
        pipe(|send| (0..1000).for_each(|item| send(item, item * 500)), |&item| arrived.push(item));
        assert_eq!(arrived, Vec::from_iter(0..1000));
    }

    #[test]
    fn halves_keep_their_order() {
        for count in [0, 1, MANY - 1, MANY, 2 * MANY + 1] {
            let doubled = map_in_halves(&Vec::from_iter(0..count), |item| 2 * item);
            assert_eq!(doubled, Vec::from_iter((0..2 * count).step_by(2)));
        }
    }

    #[test]
    fn a_heavy_item_is_used_before_the_next_is_made() {
        let used = AtomicUsize::new(0);
        let produce = |send: &mut dyn FnMut((), usize)| {
            for made in 1..=20 {
                send((), MOST_WEIGHT + 1);
                assert_eq!(used.load(Ordering::SeqCst), made);
            }
        };
        pipe(produce, |()| _ = used.fetch_add(1, Ordering::SeqCst));
    }
}
