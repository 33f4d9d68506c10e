//! Terms: expressions, types, values, contexts, constraints and judgments, in one arena.
//!
//! Equal terms are stored once, so comparing two is comparing two numbers, and a context costs
//! only what it adds to its parent. The arena is flat, so dropping a deep term cannot recurse.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::HashTable;
use indexmap::{IndexMap, IndexSet};
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::form::Shape;
use super::{Form, NUMBER, Role};
use crate::source::deep;
use crate::source::limits::NAME_BYTES;

/// A term of a [`Terms`] arena. Terms are ordered by age.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(NonZeroU32);

impl Term {
    fn at(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

struct Entry {
    form: &'static Form,
    /// The arguments end where those of the next entry start.
    first_argument: u32,
    /// The first interned term of which this one is the newest argument. Most terms are built on a
    /// part that was just made, and are then found here without a visit to the large table.
    first_parent: Option<Term>,
    /// A leaf's number, or the index of its text or integer.
    payload: u32,
    size: u32,
    depth: u16,
    /// That of the form, which is asked for too often to be fetched from there.
    role: Role,
    /// One bit for each role that occurs in the term.
    roles: u32,
}

#[derive(Default)]
pub struct Terms {
    entries: Vec<Entry>,
    arguments: Vec<Term>,
    /// The interned terms that are no [`Entry::first_parent`], each with its hash.
    interned: HashTable<(Term, u32)>,
    /// Each with the first leaf that was interned for it, as with [`Entry::first_parent`].
    texts: IndexMap<Box<str>, Option<Term>, FxBuildHasher>,
    integers: IndexSet<BigInt, FxBuildHasher>,
    /// See [`Terms::variable_for`].
    generalized: Vec<(Term, Term)>,
    work: Cell<u64>,
}

impl Terms {
    pub fn with_capacity(terms: usize) -> Self {
        Self { entries: Vec::with_capacity(terms), arguments: Vec::with_capacity(3 * terms), ..Self::default() }
    }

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
        self.leaf_with_text(form, index)
    }

    /// A leaf of `form` with the text of `name`.
    pub fn restyled(&mut self, name: Term, form: &'static Form) -> Term {
        self.leaf_with_text(form, self.payload(name))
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
        self.push(form, fields.as_slice(), index, self.weight(form, index))
    }

    /// A new variable that stands for `unknown` in a scheme or an answer. The textbook tree gives the two one name.
    pub fn variable_for(&mut self, unknown: Term, form: &'static Form, name: &str) -> Term {
        let variable = self.variable(form, name, None);
        self.generalized.push((unknown, variable));
        variable
    }

    /// Each unknown with the variables that were made for it, oldest variable first.
    pub(super) fn generalized(&self) -> &[(Term, Term)] {
        &self.generalized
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
        self.entries[term.index()].role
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
        if self.is(term, form) { self.arguments(term).try_into().ok() } else { None }
    }

    /// The value under `label` in a list of `[label, value]` fields that is in the order of its labels.
    pub fn field(&self, fields: Term, label: Term) -> Option<Term> {
        let fields = self.arguments(fields);
        let index = fields.binary_search_by_key(&self.text_of(label), |&field| self.text_of(self.arguments(field)[0]));
        self.pair(fields[index.ok()?]).map(|(_, value)| value)
    }

    /// The text of a leaf made by [`Terms::text`], and otherwise nothing.
    pub fn text_of(&self, term: Term) -> &str {
        let entry = &self.entries[term.index()];
        if !matches!(entry.form.shape, Shape::Text | Shape::Quoted) {
            return "";
        }
        self.texts.get_index(entry.payload as usize).map_or("", |(text, _)| text)
    }

    pub fn integer_of(&self, term: Term) -> Option<&BigInt> {
        self.is(term, &NUMBER).then(|| &self.integers[self.payload(term) as usize])
    }

    /// How many nodes the term has when written out. A term with a name of its own counts as one.
    pub fn size(&self, term: Term) -> usize {
        self.entries[term.index()].size as usize
    }

    /// Whether it is quicker to walk the term again than to remember having walked it.
    pub fn is_small(&self, term: Term) -> bool {
        self.size(term) <= 12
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
            if self.contains(term, role) && ((self.role(term) != role && self.is_small(term)) || seen.insert(term)) {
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
        // A set is newer than its parts, so going from new to old meets all uses of a shared part together.
        // The parts of one premise are all newer than those of the one before, so `waiting` is nearly a stack.
        let (mut constraints, mut waiting) = (Vec::new(), SmallVec::<[Term; 16]>::from_slice(&[set]));
        while let Some(term) = waiting.pop() {
            self.charge(1);
            if self.role(term) == Role::Constraint {
                constraints.push(term);
                continue;
            }
            for &part in self.arguments(term).iter().filter(|&&part| self.contains(part, Role::Constraint)) {
                match waiting.iter().rposition(|&other| other <= part) {
                    Some(place) if waiting[place] == part => {}
                    Some(place) if place + 1 == waiting.len() => waiting.push(part),
                    older => waiting.insert(older.map_or(0, |place| place + 1), part),
                }
            }
        }
        constraints.reverse();
        constraints
    }

    /// `term` with each outermost part that has `role` replaced, from left to right.
    /// `replacement` is asked once for each distinct part.
    pub fn replace(&mut self, term: Term, role: Role, mut replacement: impl FnMut(&mut Self, Term) -> Term) -> Term {
        if !self.contains(term, role) {
            return term;
        }
        self.rebuild(term, role, &mut FxHashMap::with_capacity_and_hasher(7, FxBuildHasher), &mut |terms, _, part| {
            replacement(terms, part)
        })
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
        self.charge(4);
        let mut parts = |terms: &mut Self, done: &mut FxHashMap<Term, Term>| {
            let mut arguments = SmallVec::<[Term; 4]>::new();
            for index in 0..terms.arguments(term).len() {
                let argument = terms.arguments(term)[index];
                arguments.push(terms.rebuild(argument, role, done, replacement));
            }
            terms.make(terms.form(term), &arguments)
        };
        if self.role(term) != role && self.is_small(term) {
            return parts(self, done);
        } else if let Some(&rebuilt) = done.get(&term) {
            return rebuilt;
        }
        let rebuilt = if self.role(term) == role { replacement(self, done, term) } else { deep(|| parts(self, done)) };
        done.insert(term, rebuilt);
        rebuilt
    }

    pub(super) fn payload(&self, term: Term) -> u32 {
        self.entries[term.index()].payload
    }

    fn text_index(&mut self, text: &str) -> u32 {
        self.texts.get_index_of(text).unwrap_or_else(|| self.texts.insert_full(text.into(), None).0) as u32
    }

    /// What a text adds to the size of a term.
    fn weight(&self, form: &Form, text: u32) -> usize {
        let bytes = self.texts.get_index(text as usize).map_or(0, |(text, _)| text.len());
        if matches!(form.shape, Shape::Quoted) { bytes } else { bytes / NAME_BYTES }
    }

    fn leaf_with_text(&mut self, form: &'static Form, text: u32) -> Term {
        match self.texts[text as usize] {
            Some(first) if self.is(first, form) => first,
            Some(_) => self.intern(form, &[], text, self.weight(form, text)),
            None => {
                let first = self.push(form, &[], text, self.weight(form, text));
                *self.texts[text as usize].insert(first)
            }
        }
    }

    fn intern(&mut self, form: &'static Form, arguments: &[Term], payload: u32, weight: usize) -> Term {
        let same = |term: Term| {
            self.is(term, form) && self.payload(term) == payload && self.arguments(term).iter().eq(arguments)
        };
        if let Some(newest) = arguments.iter().max() {
            match self.entries[newest.index()].first_parent {
                Some(parent) if same(parent) => return parent,
                Some(_) => {}
                None => {
                    let term = self.push(form, arguments, payload, weight);
                    self.entries[newest.index()].first_parent = Some(term);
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

    /// A checker spends more time here than anywhere else, so the usual lengths get code without a loop.
    fn push(&mut self, form: &'static Form, arguments: &[Term], payload: u32, weight: usize) -> Term {
        match *arguments {
            [a, b] => self.store(form, &[a, b], payload, weight),
            [a, b, c] => self.store(form, &[a, b, c], payload, weight),
            [a, b, c, d] => self.store(form, &[a, b, c, d], payload, weight),
            _ => self.store(form, arguments, payload, weight),
        }
    }

    #[inline(always)]
    fn store(&mut self, form: &'static Form, arguments: &[Term], payload: u32, weight: usize) -> Term {
        let (role, first_argument) = (form.role, self.arguments.len() as u32);
        let own = u16::from(!matches!(role, Role::Part | Role::Label));
        let (mut size, mut depth, mut roles) = (weight.max(own.into()) as u64, 0, bit(role));
        self.arguments.extend_from_slice(arguments);
        if !matches!(role, Role::Context | Role::Function) {
            for argument in arguments {
                let argument = &self.entries[argument.index()];
                size += u64::from(argument.size);
                depth = depth.max(argument.depth.saturating_add(own));
                roles |= argument.roles;
            }
        }
        let size = u32::try_from(size).unwrap_or(u32::MAX);
        self.entries.push(Entry { form, first_argument, first_parent: None, payload, size, depth, role, roles });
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
