//! whytype shows *why* a program has its type. It checks a program by the rules that a course
//! teaches, and records every rule application and every unification step.
//!
//! ```
//! let report = whytype::check("picoml", "fun f -> fun x -> f (f x)")?;
//! assert_eq!(report.verdict(), whytype::Verdict::Ok);
//! assert_eq!(report.type_text().as_deref(), Some("('a -> 'a) -> 'a -> 'a"));
//! assert!(report.explain()?.contains("T-App"));
//! # Ok::<(), whytype::Error>(())
//! ```
//!
//! The library does no I/O. The command line sits behind the default feature `cli`.

// Most formats and options are reached only through the front ends.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod derivation;
mod lang;
pub mod playground;
mod render;
mod report;
mod request;
mod solve;
mod source;
mod view;

#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod disk;
#[cfg(all(feature = "cli", fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "cli")]
mod handout;
#[cfg(feature = "cli")]
mod lesson;
#[cfg(feature = "cli")]
mod serve;
#[cfg(feature = "cli")]
mod site;
#[cfg(feature = "cli")]
mod step;

pub use report::{Error, Report, check, run};
pub use source::Verdict;
