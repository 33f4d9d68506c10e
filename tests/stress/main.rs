//! Inputs at the limits, and many thousands of generated ones: `cargo test --test stress`.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[path = "../support/mod.rs"]
mod support;

mod lambda;
mod limits;
mod mutation;
mod picoml;
mod v;
