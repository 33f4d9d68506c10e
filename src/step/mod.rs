//! The stepper: one state machine, driven by a full-screen program or by lines of commands.

mod card;
mod derivation;
mod draw;
mod layout;
mod machine;
mod paint;
pub mod plain;
pub mod screen;
mod sequence;

pub use machine::Stepper;
