//! A bound on what several printers write together. A shared term is small, but written out it can be vast.

use std::cell::Cell;

pub struct Allowance {
    bytes: usize,
    spent: Cell<usize>,
}

impl Allowance {
    pub fn new(bytes: usize) -> Self {
        Self { bytes, spent: Cell::new(0) }
    }

    pub fn spend(&self, bytes: usize) {
        self.spent.set(self.spent.get().saturating_add(bytes));
    }

    pub fn has_room_for(&self, bytes: usize) -> bool {
        self.spent.get().saturating_add(bytes) <= self.bytes
    }

    /// Starts afresh, and gives what was spent if that was within the allowance.
    pub fn renew(&self) -> Option<usize> {
        Some(self.spent.replace(0)).filter(|&spent| spent <= self.bytes)
    }
}
