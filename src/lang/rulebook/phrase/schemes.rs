//! Type schemes: `instantiate` and `generalize`, for whatever quantifier a book has.

use super::{Head, Phrase, Phrases, Store};
use crate::lang::rulebook::grammar::{Grammar, ProductionId, SortId, bit};

/// A production that binds one name in one body, as `∀α. σ` does.
#[derive(Clone, Copy)]
struct Quantifier {
    production: ProductionId,
    /// The place of the name among its two operands.
    name: usize,
    names: SortId,
}

impl Quantifier {
    /// Of several, such as `∀` and `μ`, the one that is written as a quantifier.
    fn of(grammar: &Grammar, sort: SortId) -> Option<Self> {
        let all = grammar.sorts[grammar.sorts[sort].host].productions.iter().filter_map(|&production| {
            let it = &grammar.productions[production];
            let [(name, _)] = it.binders[..] else { return None };
            let is_own = it.alternatives.iter().any(|(own, _)| grammar.is_within(*own, sort));
            (is_own && it.operands.len() == 2).then(|| Self { production, name, names: it.operands[name].sort })
        });
        let sign = |it: &Self| grammar.productions[it.production].items[0].terminal;
        all.min_by_key(|it| !sign(it).is_some_and(|sign| matches!(grammar.terminals.shown(sign), "∀" | "forall")))
    }
}

impl Store<'_> {
    /// The names that `scheme` starts by binding, and the rest. Nothing while an unknown may hide more of them.
    pub fn open_scheme(&self, scheme: Phrase, sort: SortId) -> Option<(Vec<Phrase>, Phrase)> {
        let (mut bound, mut body) = (Vec::new(), self.follow(scheme));
        let Some(quantifier) = Quantifier::of(self.grammar, sort) else { return Some((bound, body)) };
        while self.production(body) == Some(quantifier.production) {
            bound.push(Some(self.follow(self.operand(body, quantifier.name))).filter(|&name| !self.is_unknown(name))?);
            body = self.follow(self.operand(body, 1 - quantifier.name));
        }
        let may_bind = self.is_unknown(body) && self.sorts(body) & !self.grammar.sorts[sort].within == 0;
        (!may_bind).then_some((bound, body))
    }

    /// `body` with a new unknown of `sort` for each of the `bound` names, and those unknowns.
    pub fn instantiate(&mut self, bound: &[Phrase], mut body: Phrase, sort: SortId) -> (Phrase, Vec<Phrase>) {
        let unknowns: Vec<Phrase> = bound.iter().map(|_| self.unknown(sort)).collect();
        for (&name, &unknown) in bound.iter().zip(&unknowns).rev() {
            body = self.substitute(body, name, unknown);
        }
        (body, unknowns)
    }

    /// `ty` as a scheme of `sort`, with every variable bound that `context` does not mention.
    pub fn generalize(&mut self, context: Phrase, ty: Phrase, sort: SortId) -> Phrase {
        let Some(Quantifier { production, name: name_at, names }) = Quantifier::of(self.grammar, sort) else {
            return ty;
        };
        let (mut leaves, mut bound) = (Phrases::default(), Vec::new());
        self.collect_leaves(ty, true, &mut leaves);
        for leaf in leaves {
            if !self.is_unknown(leaf) {
                let is_variable = self.sorts(leaf) & bit(names) != 0 && self.is_free(leaf, ty);
                bound.extend(Some(leaf).filter(|_| is_variable && !self.is_free(leaf, context)));
            } else if self.sorts(leaf) & !self.grammar.sorts[names].within == 0 && !self.context_has(context, leaf) {
                let name = self.fresh_name(names);
                self.set(leaf, name);
                bound.push(name);
            }
        }
        let body = self.resolve(ty);
        let quantify = |body, name| self.form(production, &if name_at == 0 { [name, body] } else { [body, name] });
        bound.into_iter().rev().fold(body, quantify)
    }

    /// Whether a given `scheme` is `ty` with some variables bound, under any names, that `context` does not mention.
    pub fn is_generalization(&mut self, [scheme, context, ty]: [Phrase; 3], [schemes, types]: [SortId; 2]) -> bool {
        let Some((bound, body)) = self.open_scheme(scheme, schemes) else { return false };
        let (instance, unknowns) = self.instantiate(&bound, body, types);
        let mut taken = Vec::new();
        self.unify(instance, ty)
            && unknowns.into_iter().all(|unknown| {
                let variable = self.follow(unknown);
                let identity = self.name_of(variable).ok_or(variable);
                let is_new = !taken.contains(&identity);
                taken.push(identity);
                is_new
                    && match self.head(variable) {
                        Head::Name(_) => !self.is_free(variable, context) && !self.is_free(variable, scheme),
                        Head::Unknown(_) => !self.context_has(context, variable),
                        _ => false,
                    }
            })
    }
}
