//! Contexts that lack a binding, have one too many, or have them in another order.

use super::difference::Difference;
use super::{Critic, Remark};
use crate::lang::rulebook::grade::{Hints, Slip};
use crate::lang::rulebook::phrase::{Operands, Phrase, Store};
use crate::source::Span;

/// An entry is given as the context that ends in it.
pub enum Change {
    Missing(Phrase),
    Extra(Phrase),
    Reordered,
}

/// How `written` comes from `needed`, if both are contexts and the change is not within an entry.
pub fn compare(store: &mut Store<'_>, needed: Phrase, written: Phrase) -> Option<Change> {
    let (last, written) = (store.follow(needed), entries(store, written)?);
    if written.is_empty() && store.parent(last).is_some() && entries(store, last).is_none() {
        return Some(Change::Missing(last));
    }
    let needed = entries(store, needed)?;
    let common = needed.iter().zip(&written).take_while(|&(&one, &other)| are_alike(store, one, other)).count();
    if needed.len() != written.len() {
        let is_missing = needed.len() > written.len();
        return Some(if is_missing { Change::Missing(needed[common]) } else { Change::Extra(written[common]) });
    }
    let mut rest = written[common..].to_vec();
    for &entry in &needed[common..] {
        rest.remove(rest.iter().position(|&other| are_alike(store, entry, other))?);
    }
    (common < needed.len()).then_some(Change::Reordered)
}

/// The oldest first. Nothing for another phrase, or a context whose start is unknown.
pub fn entries(store: &mut Store<'_>, context: Phrase) -> Option<Vec<Phrase>> {
    let mut all: Vec<Phrase> = std::iter::successors(Some(store.follow(context)), |&it| store.parent(it)).collect();
    let start = store.production(all.pop()?)?;
    all.reverse();
    let is_empty = store.grammar.sorts[store.grammar.productions[start].sort].empty == Some(start);
    (is_empty && store.spend(all.len() as u64)).then_some(all)
}

fn are_alike(store: &mut Store<'_>, one: Phrase, other: Phrase) -> bool {
    let mut places = 1..store.operands(one).len();
    store.spend(1)
        && store.production(one) == store.production(other)
        && places.all(|at| store.could_unify(store.operand(one, at), store.operand(other, at)))
}

impl Critic<'_, '_> {
    /// `who` needs the context at `role`, which is written in `line`.
    pub(super) fn context_slip(
        &mut self,
        difference: Difference<'_>,
        [who, role]: [&str; 2],
        line: usize,
    ) -> Option<Remark> {
        let Difference { needed, written, span, .. } = difference;
        Some(match compare(self.store, needed, written)? {
            Change::Missing(entry) => {
                let message = format!("a binding is missing from the context in line {line}");
                let binding = self.quote_entry(entry);
                let answer = format!("{message}: {who} needs {binding} in {role}");

                let key = self.store.operand(entry, 1);
                let is_namesake = |store: &mut Store<'_>, other| store.could_unify(key, store.operand(other, 1));
                let has_namesake =
                    entries(self.store, written)?.into_iter().any(|other| is_namesake(self.store, other));
                let hiding = "a new binding hides an older one of its name, and both stay in the context";
                let origin = self.entry_span(entry).filter(|_| self.hints == Hints::Answer);
                Remark::new(Slip::MissingBinding, span, self.either(message, answer), "a binding is missing here")
                    .related(origin, "it comes from here")
                    .note(has_namesake.then(|| hiding.to_owned()))
            }
            Change::Extra(entry) => {
                let binding = self.quote_entry(entry);
                let message = format!(
                    "the context in line {line} has a binding too many: {who} has no {binding} there in {role}"
                );
                Remark::new(Slip::ExtraBinding, self.entry_span(entry).unwrap_or(span), message, "an extra binding")
            }
            Change::Reordered => {
                let message = format!("the context in line {line} has its bindings in another order");
                let answer = format!("{message}: {who} needs {} in {role}", self.quote(needed));
                Remark::new(Slip::MisorderedContext, span, self.either(message, answer), "the order matters")
            }
        })
    }

    /// The last entry of `context`.
    pub(super) fn quote_entry(&mut self, context: Phrase) -> String {
        let (grammar, mut operands) = (self.store.grammar, Operands::from_slice(self.store.operands(context)));
        let extension = self.store.production(context).unwrap_or_default();
        let Some(empty) = grammar.sorts[grammar.productions[extension].sort].empty else { return self.quote(context) };
        operands[0] = self.store.form(empty, &[]);
        let alone = self.store.form(extension, &operands);
        self.quote(alone)
    }

    /// Where the last entry of `context` is written, if it is written in one piece.
    pub(super) fn entry_span(&self, context: Phrase) -> Option<Span> {
        let whole = self.store.span(context)?;
        let key = self.store.span(self.store.follow(self.store.operand(context, 1)))?;
        Some(Span { start: key.start.clamp(whole.start, whole.end), ..whole })
    }
}
