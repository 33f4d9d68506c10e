//! A clock that stands still, in place of the crate `quanta`.
//!
//! egg times its work, and the real clock reaches the browser's through wasm-bindgen. No result of
//! whytype depends on the time, so with this one the module imports nothing, and cargo alone builds it.

use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub struct Instant;

impl Instant {
    pub fn now() -> Self {
        Self
    }

    pub fn elapsed(&self) -> Duration {
        Duration::ZERO
    }
}
