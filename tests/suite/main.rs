//! The tests of `cargo test`: every command and language, from the outside.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[path = "../support/mod.rs"]
mod support;

mod book_commands;
mod book_courses;
mod book_writing;
mod bundled;
mod commands;
mod courses;
mod exercises;
mod flang;
mod formats;
mod graded_searches;
mod grading;
mod latex;
mod lessons;
mod long;
mod markdown;
mod ocaml;
mod picoml;
mod promises;
mod reduction;
mod rule_books;
mod sail;
mod sail_views;
mod serve;
mod simplescala;
mod site;
mod stepper;
mod surroundings;
mod svg;
mod textbook;
mod v;
mod views;
mod why;
