//! Terms: expressions, types, values, contexts, constraints and judgments, in one arena.
//!
//! Equal terms are stored once, so comparing two is comparing two numbers, and a context costs
//! only what it adds to its parent. The arena is flat, so dropping a deep term cannot recurse.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::HashTable;
use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Form, NUMBER, Role};
use crate::source::deep;

/// A term of a [`Terms`] arena. Terms are ordered by age.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(NonZeroU32);

impl Term {
    fn at(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

struct Entry {
    form: &'static Form,
    /// The arguments end where those of the next entry start.
    first_argument: u32,
    /// The first interned term of which this one is the newest argument. Most terms are built on a
    /// part that was just made, and are then found here without a visit to the large table.
    heir: Option<Term>,
    /// A leaf's number, or the index of its text or integer.
    payload: u32,
    size: u32,
    depth: u16,
    /// One bit for each role that occurs in the term.
    roles: u32,
}

#[derive(Default)]
pub struct Terms {
    entries: Vec<Entry>,
    arguments: Vec<Term>,
    /// The interned terms that are no [`Entry::heir`], each with its hash.
    interned: HashTable<(Term, u32)>,
    texts: IndexSet<Box<str>, FxBuildHasher>,
    integers: IndexSet<BigInt, FxBuildHasher>,
    work: Cell<u64>,
}

impl Terms {
    /// The term of `form` with these arguments. Judgments, constraints and solutions are new each
    /// time: two rules that demand `int ~ int` emit two constraints.
    pub fn make(&mut self, form: &'static Form, arguments: &[Term]) -> Term {
        use Role::{Condition, Constraint, Constraints, Judgment, Solution};
        match form.role {
            Judgment | Condition | Constraint | Constraints | Solution => self.push(form, arguments, 0, 0),
            _ => self.intern(form, arguments, 0, 0),
        }
    }

    pub fn text(&mut self, form: &'static Form, text: &str) -> Term {
        let index = self.text_index(text);
        let weight = if matches!(form.shape, super::form::Shape::Quoted) { text.len() } else { 0 };
        self.intern(form, &[], index, weight)
    }

    /// A leaf of `form` with the text of `name`.
    pub fn restyled(&mut self, name: Term, form: &'static Form) -> Term {
        self.intern(form, &[], self.payload(name), 0)
    }

    pub fn integer(&mut self, value: BigInt) -> Term {
        let digits = (value.bits() as f64 * std::f64::consts::LOG10_2) as usize;
        let index = self.integers.insert_full(value).0 as u32;
        self.intern(&NUMBER, &[], index, digits)
    }

    /// A new unknown, different from every other even if it has the same number.
    /// With `fields`, it stands for a record that has at least those.
    pub fn unknown(&mut self, form: &'static Form, number: u32, fields: Option<Term>) -> Term {
        self.push(form, fields.as_slice(), number, 0)
    }

    /// A new variable, different from every other even if it has the same name.
    pub fn variable(&mut self, form: &'static Form, name: &str, fields: Option<Term>) -> Term {
        let index = self.text_index(name);
        self.push(form, fields.as_slice(), index, 0)
    }

    /// A term that no other equals, so that [`Terms::tie`] may change it.
    pub fn unique(&mut self, form: &'static Form, arguments: &[Term]) -> Term {
        self.push(form, arguments, 0, 0)
    }

    /// Replaces an argument of a [`Terms::unique`] term, to close a cycle such as a recursive closure's.
    pub fn tie(&mut self, term: Term, position: usize, argument: Term) {
        let first = self.entries[term.index()].first_argument as usize;
        self.arguments[first + position] = argument;
    }

    pub fn form(&self, term: Term) -> &'static Form {
        self.entries[term.index()].form
    }

    pub fn is(&self, term: Term, form: &Form) -> bool {
        self.form(term).is(form)
    }

    pub fn role(&self, term: Term) -> Role {
        self.form(term).role
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        let end = self.entries.get(term.index() + 1).map_or(self.arguments.len(), |next| next.first_argument as usize);
        &self.arguments[self.entries[term.index()].first_argument as usize..end]
    }

    /// The arguments of a judgment that its rule does not compute.
    pub fn inputs(&self, judgment: Term) -> impl DoubleEndedIterator<Item = Term> + use<> {
        let arguments = self.arguments(judgment).iter().zip(self.form(judgment).outputs());
        arguments.filter_map(|(&argument, is_output)| (!is_output).then_some(argument)).collect::<Vec<_>>().into_iter()
    }

    /// The two arguments of a constraint, a binding or any other binary term.
    pub fn pair(&self, term: Term) -> Option<(Term, Term)> {
        if let [left, right] = *self.arguments(term) { Some((left, right)) } else { None }
    }

    /// The arguments of `term`, if it has this form and `N` of them.
    pub fn split<const N: usize>(&self, term: Term, form: &Form) -> Option<[Term; N]> {
        self.is(term, form).then(|| self.arguments(term).try_into().ok()).flatten()
    }

    /// The value under `label` in a list of `[label, value]` fields that is in the order of its labels.
    pub fn field(&self, fields: Term, label: Term) -> Option<Term> {
        let fields = self.arguments(fields);
        let index = fields.binary_search_by_key(&self.text_of(label), |&field| self.text_of(self.arguments(field)[0]));
        self.pair(fields[index.ok()?]).map(|(_, value)| value)
    }

    /// The text of a leaf made by [`Terms::text`], and otherwise nothing.
    pub fn text_of(&self, term: Term) -> &str {
        use super::form::Shape::{Quoted, Text};
        let entry = &self.entries[term.index()];
        if matches!(entry.form.shape, Text | Quoted) { &self.texts[entry.payload as usize] } else { "" }
    }

    pub fn integer_of(&self, term: Term) -> Option<&BigInt> {
        self.is(term, &NUMBER).then(|| &self.integers[self.payload(term) as usize])
    }

    /// How many nodes the term has when written out. A term with a name of its own counts as one.
    pub fn size(&self, term: Term) -> usize {
        self.entries[term.index()].size as usize
    }

    pub fn depth(&self, term: Term) -> usize {
        self.entries[term.index()].depth.into()
    }

    /// Whether the term or a part of it has this role. Contexts and closures are not looked into.
    pub fn contains(&self, term: Term, role: Role) -> bool {
        self.entries[term.index()].roles & bit(role) != 0
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Older than every term made from now on, and newer than every other.
    pub fn now(&self) -> Term {
        Term::at(self.entries.len())
    }

    /// Counts work that leaves no trace, towards [`crate::source::limits::WORK`].
    pub fn charge(&self, work: u64) {
        self.work.set(self.work.get().saturating_add(work));
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// The distinct outermost parts of `term` that have `role`, from left to right.
    pub fn find(&self, term: Term, role: Role) -> Vec<Term> {
        let (mut found, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), vec![term]);
        while let Some(term) = waiting.pop() {
            if self.contains(term, role) && seen.insert(term) {
                self.charge(1);
                if self.role(term) == role {
                    found.push(term);
                } else {
                    waiting.extend(self.arguments(term).iter().rev());
                }
            }
        }
        found
    }

    /// The constraints of a set, in the order they were emitted.
    pub fn constraints(&self, set: Term) -> Vec<Term> {
        let mut constraints = self.find(set, Role::Constraint);
        constraints.sort_unstable();
        constraints
    }

    /// `term` with each outermost part that has `role` replaced, from left to right.
    /// `replacement` is asked once for each distinct part.
    pub fn replace(&mut self, term: Term, role: Role, mut replacement: impl FnMut(&mut Self, Term) -> Term) -> Term {
        self.rebuild(term, role, &mut FxHashMap::default(), &mut |terms, _, part| replacement(terms, part))
    }

    /// As [`Terms::replace`], with a table of finished parts that `replacement` may recurse with.
    pub(super) fn rebuild(
        &mut self,
        term: Term,
        role: Role,
        done: &mut FxHashMap<Term, Term>,
        replacement: &mut impl FnMut(&mut Self, &mut FxHashMap<Term, Term>, Term) -> Term,
    ) -> Term {
        if !self.contains(term, role) {
            return term;
        }
        if let Some(&rebuilt) = done.get(&term) {
            return rebuilt;
        }
        self.charge(4);
        let rebuilt = deep(|| {
            if self.role(term) == role {
                return replacement(self, done, term);
            }
            let mut arguments: SmallVec<[Term; 4]> = self.arguments(term).into();
            for argument in &mut arguments {
                *argument = self.rebuild(*argument, role, done, replacement);
            }
            self.make(self.form(term), &arguments)
        });
        done.insert(term, rebuilt);
        rebuilt
    }

    pub(super) fn payload(&self, term: Term) -> u32 {
        self.entries[term.index()].payload
    }

    fn text_index(&mut self, text: &str) -> u32 {
        self.texts.get_index_of(text).unwrap_or_else(|| self.texts.insert_full(text.into()).0) as u32
    }

    fn intern(&mut self, form: &'static Form, arguments: &[Term], payload: u32, weight: usize) -> Term {
        let same =
            |term: Term| self.is(term, form) && self.payload(term) == payload && self.arguments(term) == arguments;
        if let Some(newest) = arguments.iter().max() {
            match self.entries[newest.index()].heir {
                Some(heir) if same(heir) => return heir,
                Some(_) => {}
                None => {
                    let term = self.push(form, arguments, payload, weight);
                    self.entries[newest.index()].heir = Some(term);
                    return term;
                }
            }
        }
        let hash = hash(form, arguments, payload);
        if let Some(&(term, _)) = self.interned.find(widened(hash), |&(term, known)| known == hash && same(term)) {
            return term;
        }
        let term = self.push(form, arguments, payload, weight);
        self.interned.insert_unique(widened(hash), (term, hash), |&(_, hash)| widened(hash));
        term
    }

    fn push(&mut self, form: &'static Form, arguments: &[Term], payload: u32, weight: usize) -> Term {
        let own = u16::from(!matches!(form.role, Role::Part | Role::Label));
        let mut entry = Entry {
            form,
            first_argument: self.arguments.len() as u32,
            heir: None,
            payload,
            size: u32::try_from(weight.max(own.into())).unwrap_or(u32::MAX),
            depth: 0,
            roles: bit(form.role),
        };
        if !matches!(form.role, Role::Context | Role::Function) {
            for argument in arguments {
                let argument = &self.entries[argument.index()];
                entry.size = entry.size.saturating_add(argument.size);
                entry.depth = entry.depth.max(argument.depth.saturating_add(own));
                entry.roles |= argument.roles;
            }
        }
        self.arguments.extend_from_slice(arguments);
        self.entries.push(entry);
        Term::at(self.entries.len() - 1)
    }
}

fn bit(role: Role) -> u32 {
    1 << role as u16
}

/// The address of a form differs from run to run, but nothing iterates over the table.
fn hash(form: &'static Form, arguments: &[Term], payload: u32) -> u32 {
    FxBuildHasher.hash_one((std::ptr::from_ref(form).addr(), arguments, payload)) as u32
}

/// The table reads both ends of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
