//! The stepper: one state machine, driven by a full-screen program or by lines of commands.

mod draw;
mod machine;
mod paint;
pub mod plain;
pub mod screen;

pub use machine::Stepper;
