//! The tests that need nothing but Rust.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[path = "../support/mod.rs"]
mod support;

mod commands;
mod formats;
mod latex;
mod limits;
mod picoml;
mod site;
mod stepper;
mod views;
