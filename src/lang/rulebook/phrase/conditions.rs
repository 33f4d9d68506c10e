//! Deciding side conditions, and carrying out substitutions and updates.

use num_bigint::BigInt;
use num_traits::Zero;

use super::{Found, Head, Operands, Pattern, Phrase, Store, Values};
use crate::lang::rulebook::grammar::{Comparison, Condition, Kind, Operator, ProductionId, SortId, bit};
use crate::source::{Span, deep};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decision {
    Holds,
    /// The caller must undo what was bound.
    Fails,
    /// Too little is known.
    Waits,
    /// It holds for any entry of this context for which [`Store::is_last_entry`] does.
    ForSomeEntry(Phrase),
}

impl From<bool> for Decision {
    fn from(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}

impl Store<'_> {
    /// Decides whether two binders that were postponed are equal up to their names.
    pub fn decide_binders(&mut self, left: Phrase, right: Phrase) -> Decision {
        if !self.unify(left, right) {
            Decision::Fails
        } else if self.postponed.pop_if(|pair| *pair == (left, right)).is_some() {
            Decision::Waits
        } else {
            Decision::Holds
        }
    }

    /// Decides the side condition `pattern` of a rule that concludes `conclusion`, and binds what it gives.
    pub fn decide(&mut self, pattern: &Pattern, values: &mut Values, conclusion: Phrase) -> Decision {
        let Pattern::Form(id, patterns) = pattern else { return Decision::Fails };
        let Kind::Condition(condition) = self.grammar.productions[*id].kind else { return Decision::Fails };
        let operands: Operands = patterns.iter().map(|operand| self.fill(operand, values)).collect();
        let grammar = self.grammar;
        let sort = |at: usize| match patterns[at] {
            Pattern::Metavariable { sort, .. } => sort,
            Pattern::Form(production, _) => grammar.productions[production].sort,
            _ => grammar.productions[*id].operands[at].sort,
        };
        match (condition, &operands[..]) {
            (Condition::Lookup(extension), &[context, key, value])
            | (Condition::ValueOf(extension), &[value, context, key]) => self.look_up(context, key, |this, entry| {
                let last = this.operand(entry, this.operands(entry).len() - 1);
                this.production(entry) == Some(extension) && this.unify(last, value)
            }),
            (Condition::Entry(extension), &[ref entry @ .., context]) => {
                if grammar.is_name(grammar.productions[extension].operands[1].sort) {
                    self.look_up(context, entry[0], |this, found| this.is_last_entry(found, extension, entry))
                } else {
                    let first = std::iter::successors(Some(context), |&context| self.parent(context)).last();
                    if self.is_unknown(first.unwrap_or(context)) {
                        Decision::Waits
                    } else {
                        Decision::ForSomeEntry(context)
                    }
                }
            }
            (Condition::InDomain(wanted), &[key, context]) => self.is_in_domain(wanted, (key, sort(0)), context),
            (Condition::Free(wanted), &[name, phrase]) => {
                if (wanted && self.is_unknown(name)) || !self.make_fresh(name, sort(0)) {
                    Decision::Waits
                } else if self.is_free(self.follow(name), phrase) {
                    wanted.into()
                } else {
                    self.known(phrase).map_or(Decision::Waits, |_| (!wanted).into())
                }
            }
            (Condition::Fresh, &[name]) if self.is_unknown(name) => self.make_fresh(name, sort(0)).into(),
            (Condition::Fresh, &[name]) => {
                self.first_context(conclusion).is_none_or(|it| !self.is_free(name, it)).into()
            }
            (Condition::Instantiate, &[ty, scheme]) => {
                let Some((bound, body)) = self.open_scheme(scheme, sort(1)) else { return Decision::Waits };
                let (instance, _) = self.instantiate(&bound, body, sort(0));
                self.unify(ty, instance).into()
            }
            (Condition::Generalize, &[scheme, context, ty]) if self.is_unknown(scheme) => {
                let general = self.generalize(context, ty, sort(0));
                self.unify(scheme, general).into()
            }
            (Condition::Generalize, &[scheme, context, ty]) => {
                self.is_generalization([scheme, context, ty], [sort(0), sort(2)]).into()
            }
            (Condition::Compare(Comparison::Equal), &[left, right]) => self.equate_numbers(left, right),
            (Condition::Compare(comparison), &[left, right]) => {
                self.compare(comparison, left, right).map_or_else(|undecided| undecided, Decision::from)
            }
            (Condition::Truth(comparison), &[truth, left, right]) => match self.compare(comparison, left, right) {
                Ok(value) => self.truth(value, sort(0)).is_some_and(|value| self.unify(truth, value)).into(),
                Err(undecided) => undecided,
            },
            (Condition::Equal(true), &[left, right]) => self.unify(left, right).into(),
            (Condition::Equal(false), &[left, right]) if !self.could_unify(left, right) => Decision::Holds,
            (Condition::Equal(false), &[left, right]) => {
                if left == right || self.known(left).and(self.known(right)).is_some() {
                    Decision::Fails
                } else {
                    Decision::Waits
                }
            }
            (Condition::Constraint, _) => Decision::Holds,
            _ => Decision::Fails,
        }
    }

    /// What a substitution or an update comes to, once its parts are known.
    pub fn compute(&mut self, pattern: &Pattern, values: &mut Values) -> Option<Phrase> {
        let operands: Operands = pattern.operands().iter().map(|operand| self.fill(operand, values)).collect();
        match self.grammar.productions[pattern.production()?].kind {
            Kind::Substitution { body, name, replacement } => {
                let (body, name) = (self.known(operands[body])?, self.known(operands[name])?);
                // An unknown can be put anywhere but under a binder, which might capture what it turns out to be.
                let replacement = self.resolve(operands[replacement]);
                (self.is_ground(replacement) || !self.binds_around(body, name))
                    .then(|| self.substitute(body, name, replacement))
            }
            Kind::Update(extension) => self.updated(operands[0], extension, [operands[1], operands[2]]),
            _ => None,
        }
    }

    /// Whether a free `name` of `phrase` lies within a binder.
    fn binds_around(&mut self, phrase: Phrase, name: Phrase) -> bool {
        let Some(production) = self.production(phrase).filter(|_| self.is_free(name, phrase)) else { return false };
        let mut places = 0..self.operands(phrase).len();
        !self.grammar.productions[production].binders.is_empty()
            || deep(|| places.any(|at| self.binds_around(self.operand(phrase, at), name)))
    }

    /// Unifies the last entry of `context` with `entry`, the operands that an entry of this `extension` has.
    pub fn is_last_entry(&mut self, context: Phrase, extension: ProductionId, entry: &[Phrase]) -> bool {
        self.production(context) == Some(extension)
            && entry.iter().zip(1..).all(|(&operand, at)| self.unify(self.operand(context, at), operand))
    }

    pub fn first_context(&self, judgment: Phrase) -> Option<Phrase> {
        let operands = &self.grammar.productions[self.production(judgment)?].operands;
        operands.iter().position(|operand| self.grammar.is_context(operand.sort)).map(|at| self.operand(judgment, at))
    }

    fn look_up(&mut self, context: Phrase, key: Phrase, fits: impl FnOnce(&mut Self, Phrase) -> bool) -> Decision {
        match self.last_entry(context, key) {
            Found::Entry(entry) => fits(self, entry).into(),
            Found::Nothing => Decision::Fails,
            Found::Unknown => Decision::Waits,
        }
    }

    fn is_in_domain(&mut self, wanted: bool, (key, sort): (Phrase, SortId), context: Phrase) -> Decision {
        if !wanted && self.is_unknown(key) && self.grammar.is_name(sort) {
            return self.make_fresh(key, sort).into();
        } else if !wanted && self.is_unknown(key) && self.grammar.integers & bit(sort) != 0 {
            // Locations that are numbers: the one after the highest.
            let Some(context) = self.known(context) else { return Decision::Waits };
            let entries =
                std::iter::successors(Some(context), |&it| self.parent(it)).filter(|&it| self.parent(it).is_some());
            let next =
                entries.filter_map(|entry| self.integer_of(self.operand(entry, 1))).max().map(|highest| highest + 1);
            let next = self.integer(next.unwrap_or_default(), Span::default());
            return (self.spend(self.size(context) as u64 / 4) && self.unify(key, next)).into();
        }
        match self.last_entry(context, key) {
            Found::Entry(_) => wanted.into(),
            Found::Nothing => (!wanted).into(),
            Found::Unknown => Decision::Waits,
        }
    }

    /// Gives `name` a value that is used nowhere else, unless it has one.
    fn make_fresh(&mut self, name: Phrase, sort: SortId) -> bool {
        !self.is_unknown(name) || {
            let fresh = self.fresh_name(sort);
            self.unify(name, fresh)
        }
    }

    fn truth(&mut self, value: bool, sort: SortId) -> Option<Phrase> {
        if self.grammar.booleans & bit(sort) != 0 {
            return Some(self.boolean(value, Span::default()));
        }
        self.grammar.truth(sort, value).map(|word| self.form(word, &[]))
    }

    fn equate_numbers(&mut self, left: Phrase, right: Phrase) -> Decision {
        let mut side = |side: Phrase| match self.head(side) {
            Head::Form(_) => self.evaluate(side).map(|value| self.integer(value, Span::default())),
            _ => Ok(side),
        };
        match (side(left), side(right)) {
            (Ok(left), Ok(right)) => self.unify(left, right).into(),
            (Err(undecided), _) | (_, Err(undecided)) => undecided,
        }
    }

    fn compare(&mut self, comparison: Comparison, left: Phrase, right: Phrase) -> Result<bool, Decision> {
        let order = self.evaluate(left)?.cmp(&self.evaluate(right)?);
        Ok(match comparison {
            Comparison::Equal => order.is_eq(),
            Comparison::Unequal => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::AtMost => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::AtLeast => order.is_ge(),
        })
    }

    /// Whether an operand of an arithmetic `condition` has no value.
    pub fn divides_by_zero(&mut self, condition: Phrase) -> bool {
        Operands::from_slice(self.operands(condition)).into_iter().any(|operand| {
            let production = self.production(operand).map(|id| &self.grammar.productions[id]);
            production.is_some_and(|it| matches!(it.kind, Kind::Arithmetic(_)))
                && self.evaluate(operand) == Err(Decision::Fails)
        })
    }

    /// The value of an arithmetic expression, or else whether its condition fails or waits.
    pub fn evaluate(&mut self, phrase: Phrase) -> Result<BigInt, Decision> {
        let phrase = self.follow(phrase);
        let operator = match (self.head(phrase), self.production(phrase).map(|id| self.grammar.productions[id].kind)) {
            (Head::Unknown(_), _) => return Err(Decision::Waits),
            (_, Some(Kind::Arithmetic(operator))) => operator,
            _ => return self.integer_of(phrase).cloned().ok_or(Decision::Fails),
        };
        let (left, right) = (self.evaluate(self.operand(phrase, 0))?, self.evaluate(self.operand(phrase, 1))?);
        let (ours, theirs) = (left.bits() / 64 + 1, right.bits() / 64 + 1);
        let is_linear = matches!(operator, Operator::Add | Operator::Subtract);
        match operator {
            _ if !self.spend(ours + theirs + if is_linear { 0 } else { ours * theirs / 4 }) => Err(Decision::Fails),
            Operator::Add => Ok(left + right),
            Operator::Subtract => Ok(left - right),
            Operator::Multiply => Ok(left * right),
            Operator::Divide | Operator::Remainder if right.is_zero() => Err(Decision::Fails),
            Operator::Divide => Ok(left / right),
            Operator::Remainder => Ok(left % right),
        }
    }
}
