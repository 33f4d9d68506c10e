//! Programs of the OCaml dialect.

pub mod tables;
