//! A limit for the languages whose checkers copy names: into messages, and to make new type variables.

use super::Parser;
use crate::source::{Checked, Diagnostic, Kind, Verdict};

const LONGEST: usize = 1_000;

impl<G> Parser<'_, '_, G> {
    /// Fails on the first token that is of one of the `kinds` and too long.
    pub fn refuse_long_names(&self, kinds: &[Kind]) -> Checked<()> {
        let mut long = self.cursor.rest().iter().filter(|token| token.span.range().len() > LONGEST);
        match long.find(|token| kinds.contains(&token.kind)) {
            Some(name) => Err(Diagnostic::new(Verdict::Limit, name.span, "this name is past the limit of 1,000 bytes")),
            None => Ok(()),
        }
    }
}
