//! Tests that ask a program besides whytype: `cargo test --test judges`.
//! A judge that is not installed fails its tests.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[path = "../support/mod.rs"]
mod support;

mod browser;
mod graphviz;
mod latex;
mod ocaml;
mod playground;
mod z3;
