//! The remarks after a line of alternatives.

use super::{Grammar, Kind, Production};
use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::{Faults, fault};

/// The words that remarks start with.
pub const REMARKS: [&str; 5] = ["left", "right", "context", "binds", "substitutes"];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Grouping {
    #[default]
    Neither,
    Left,
    Right,
}

#[derive(Default)]
pub(super) struct Remarks {
    pub grouping: Grouping,
    pub is_context: bool,
}

impl Grammar {
    /// Notes binders and substitutions in the `alternatives` of the line. What is no remark is a description.
    pub(super) fn remarks(&self, text: Excerpt<'_>, alternatives: &mut [Production], faults: &mut Faults) -> Remarks {
        let mut remarks = Remarks::default();
        for (remark, words) in self.clauses(text) {
            let name = |word: &&str| self.metavariable(word).map_or_else(|| word.to_string(), |(_, name)| name);
            let names = |words: &[&str]| words.iter().map(name).collect::<Vec<_>>();
            let is_metavariable = |word: &&str| self.metavariable(word).is_some();
            let applied = match (&words[..], words.iter().position(|&word| word == "in")) {
                (_, _) if let Some(grouping) = grouping(remark.text) => {
                    remarks.grouping = grouping;
                    Ok(())
                }
                (["context"], _) => {
                    remarks.is_context = true;
                    Ok(())
                }
                (["binds" | "bind", rest @ ..], Some(at)) if at == 2 || rest.first().is_some_and(is_metavariable) => {
                    self.bind(&names(&words[1..at]), &names(&words[at + 1..]), alternatives)
                }
                (&["substitutes" | "substitute", replacement, "for", name], _) => {
                    self.substitute(&names(&[replacement, name]), alternatives)
                }
                _ => Ok(()),
            };
            faults.extend(applied.err().map(|message| fault(remark.span(), message)));
        }
        remarks
    }

    /// The parts between commas. One that starts with a metavariable goes on with a list in the `binds` before it.
    fn clauses<'b>(&self, text: Excerpt<'b>) -> Vec<(Excerpt<'b>, Vec<&'b str>)> {
        let mut clauses = Vec::<(Excerpt<'b>, Vec<&'b str>)>::new();
        for part in text.columns().flat_map(|column| column.split(',')) {
            let words: Vec<&str> = part.words().map(|word| word.text).filter(|&word| word != "and").collect();
            let goes_on = words.iter().all(|&word| word == "in" || self.metavariable(word).is_some());
            match clauses.last_mut().filter(|(_, before)| goes_on && before.first() == Some(&"binds")) {
                Some((_, before)) => before.extend(words),
                None => clauses.push((part, words)),
            }
        }
        clauses
    }

    fn bind(&self, bound: &[String], scope: &[String], alternatives: &mut [Production]) -> Result<(), String> {
        for (production, places) in having(&[bound, scope].concat(), bound.len() + 1, alternatives)? {
            let (bound, scope) = places.split_at(bound.len());
            let scope = scope.iter().fold(0, |bits, place| bits | 1 << place);
            for &binder in bound {
                self.must_be_name(production, binder)?;
                match production.binders.iter_mut().find(|known| known.0 == binder) {
                    Some(known) => known.1 |= scope,
                    None => production.binders.push((binder, scope)),
                }
            }
            production.binders.sort_unstable();
        }
        Ok(())
    }

    fn substitute(&self, names: &[String], alternatives: &mut [Production]) -> Result<(), String> {
        for (production, places) in having(names, 2, alternatives)? {
            let (replacement, name) = (places[0], places[1]);
            self.must_be_name(production, name)?;
            let others: Vec<usize> = (0..production.operands.len()).filter(|at| !places.contains(at)).collect();
            let [body] = others[..] else {
                return Err("a substitution has three metavariables, as `[x ↦ e′]e` has".to_owned());
            };
            production.kind = Kind::Substitution { body, name, replacement };
        }
        Ok(())
    }

    fn must_be_name(&self, production: &Production, operand: usize) -> Result<(), String> {
        let operand = &production.operands[operand];
        let letter = self.letter(operand.sort);
        if self.is_name(operand.sort) {
            return Ok(());
        }
        Err(format!("`{}` is no name; only a metavariable declared as `{letter} : name` can stand here", operand.name))
    }
}

/// `left` or `right`, also as in `Left-associative`.
fn grouping(remark: &str) -> Option<Grouping> {
    let remark = remark.to_lowercase();
    let is = |side| {
        remark
            .strip_prefix(side)
            .is_some_and(|rest| rest.is_empty() || rest.trim_start_matches([' ', '-']).starts_with("assoc"))
    };
    [("left", Grouping::Left), ("right", Grouping::Right)].into_iter().find(|it| is(it.0)).map(|it| it.1)
}

/// The alternatives that have all of `names`, each with their places in it.
fn having<'p>(
    names: &[String],
    least: usize,
    alternatives: &'p mut [Production],
) -> Result<Vec<(&'p mut Production, Vec<usize>)>, String> {
    let mut found = Vec::new();
    for production in alternatives.iter_mut().filter(|_| names.len() >= least) {
        let place = |name: &String| production.operands.iter().position(|operand| operand.name == *name);
        let Some(places) = names.iter().map(place).collect::<Option<Vec<_>>>() else { continue };
        let count = |name: &String| production.operands.iter().filter(|operand| operand.name == *name).count();
        if let Some(name) = names.iter().find(|name| count(name) > 1) {
            return Err(format!(
                "an alternative has `{name}` twice; number them `{name}₁` and `{name}₂`, and name one"
            ));
        }
        found.push((production, places));
    }
    if found.is_empty() {
        return Err(
            "no alternative on this line has these metavariables; write them as the alternative does".to_owned()
        );
    }
    Ok(found)
}
