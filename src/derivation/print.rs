//! From terms to lines: names for long terms, types under a substitution, elision by structure.

mod allowance;
mod gaps;
mod redex;
mod width;

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashSet;

pub use self::allowance::Allowance;
pub use self::gaps::Argument;
use self::gaps::Blanking;
use super::form::Shape;
use super::names::without_empty_extensions;
use super::spell::{Part, Parts, is_word_character, list_parts, template_parts, tokens};
use super::{Form, Line, Names, Role, Style, Substitution, Term, Terms, Textbook};
use crate::source::deep;

/// The characters that an expression or value may take before parts of it are elided.
pub(super) const CODE_ROOM: usize = 38;
/// Where expressions have names, one that they do not get down to size is still shown whole up to this length.
const SPARE_CODE_ROOM: usize = 52;
/// The same for a type. An elided type can hide the point, so it gets more.
const TYPE_ROOM: usize = 120;
/// A name, number or string is shown whole up to this length, and otherwise not at all.
const LONGEST_LEAF: usize = 60;
/// With less room than this, a term that does not fit is left out altogether.
const LEAST_ROOM: usize = 6;
/// Most types have fewer parts than this.
const FEW_PARTS: usize = 24;
const UNLIMITED: usize = usize::MAX;

static SET: Form = Form::set();

/// How much of a judgment to show.
#[derive(Clone, Copy, Default)]
pub struct Showing<'a> {
    /// Write `?` for what the rule has yet to compute.
    pub pending: bool,
    /// Write these in place of the judgment's set of constraints. If there are none, leave the set out.
    pub constraints: Option<&'a [Term]>,
    /// Leave gaps, as in an exercise.
    pub blanking: Option<Blanking<'a>>,
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    terms: &'a Terms,
    names: Option<&'a Names>,
    substitution: Option<&'a Substitution>,
    textbook: Option<&'a Textbook>,
    elides: bool,
    is_generous: bool,
    allowance: Option<&'a Allowance>,
    /// While a term is written without being measured first: how many more parts it may have. A large one counts as several.
    parts_left: Option<&'a Cell<usize>>,
}

impl<'a> Printer<'a> {
    /// A printer that elides long terms and knows no names.
    pub fn new(terms: &'a Terms) -> Self {
        Self {
            terms,
            names: None,
            substitution: None,
            textbook: None,
            elides: true,
            is_generous: false,
            allowance: None,
            parts_left: None,
        }
    }

    pub fn naming(self, names: &'a Names) -> Self {
        Self { names: Some(names), ..self }
    }

    pub fn under(self, substitution: &'a Substitution) -> Self {
        Self { substitution: Some(substitution), ..self }
    }

    /// With the textbook's judgments, and its names for variables.
    pub fn as_in(self, textbook: &'a Textbook) -> Self {
        Self { textbook: Some(textbook), ..self }
    }

    /// With [`SPARE_CODE_ROOM`].
    pub fn generous(self, is_generous: bool) -> Self {
        Self { is_generous, ..self }
    }

    pub fn eliding(self, elides: bool) -> Self {
        Self { elides, ..self }
    }

    /// Once the `allowance` is spent, it writes only `…`.
    pub fn within(self, allowance: &'a Allowance) -> Self {
        Self { allowance: Some(allowance), ..self }
    }

    /// A term, or its name if it has one. An expression goes by its name only inside another.
    pub fn term(&self, term: Term) -> Line {
        Line::written(|line| self.add_term(line, term))
    }

    /// Adds [`Printer::term`] to `line`.
    pub fn add_term(&self, line: &mut Line, term: Term) {
        self.charging(line, |line| self.write_alone(line, term, 0, self.room(term), 0));
    }

    /// The name of `term`, or else the term.
    pub fn name_of(&self, term: Term) -> Line {
        Line::written(|line| self.charging(line, |line| self.write(line, term, 0, self.room(term), 0)))
    }

    /// What the name of `term` stands for. A context is one that it extends, and what it adds to that.
    pub fn definition(&self, term: Term) -> Line {
        Line::written(|line| self.add_definition(line, term))
    }

    /// Adds [`Printer::definition`] to `line`.
    pub fn add_definition(&self, line: &mut Line, term: Term) {
        if let Some((base, entries)) = self.extension(term) {
            line.add_list(base.into_iter().chain(entries), ", ", |line, part| self.add_term(line, part));
        } else if self.terms.is_code(term) {
            self.add_term(line, term);
        } else {
            self.charging(line, |line| self.write_parts(line, &self.terms.parts(term), None, 0));
        }
    }

    /// If `term` is a context: the nearest named or initial one that it extends, unless that is empty, and the
    /// entries that it adds.
    pub fn extension(&self, term: Term) -> Option<(Option<Term>, Vec<Term>)> {
        let terms = self.terms;
        let (mut base, added) = terms.pair(term).filter(|_| terms.role(term) == Role::Context)?;
        let mut layers = vec![added];
        while let Some((parent, added)) = terms.pair(base) {
            let is_named = self.names.is_none_or(|names| names.has(base));
            if is_named && !terms.arguments(added).is_empty() {
                break;
            }
            layers.push(added);
            base = parent;
        }
        let entries = layers.into_iter().rev().flat_map(|added| terms.arguments(added)).copied().collect();
        Some(((!self.is_empty_context(base)).then_some(base), entries))
    }

    /// `X : {a: Int, ...}`, if `term` is an unknown that requires fields.
    pub fn requirement(&self, term: Term) -> Option<Line> {
        let unknown = self.resolve(term);
        let fields = match self.substitution {
            Some(substitution) => substitution.requirement(self.terms, unknown)?,
            None => Substitution::default().requirement(self.terms, unknown)?,
        };
        Some(self.term(unknown).then(Style::Math, ": ").and(&self.term(fields)))
    }

    pub fn judgment(&self, judgment: Term, showing: Showing<'_>) -> Line {
        Line::written(|line| self.charging(line, |line| self.write_judgment(line, judgment, showing)))
    }

    fn write_judgment(&self, line: &mut Line, judgment: Term, showing: Showing<'_>) {
        let parts = self.terms.judgment_parts(judgment, self.textbook.is_some());
        let is_set = |part: Option<&Part>| matches!(part, Some(&Part::Hole { term, output: true, .. }) if self.terms.role(term) == Role::Constraints);
        let is_missing = |part: &Part| match *part {
            Part::Hole { term, output, .. } => output && (showing.pending || self.terms.is(term, &super::MISSING)),
            Part::Text(..) => false,
        };
        for (index, part) in parts.iter().enumerate() {
            match (part, showing.constraints) {
                (Part::Text(..), Some([])) if is_set(parts.get(index + 1)) => {}
                (_, Some(constraints)) if is_set(Some(part)) => {
                    line.add_part(|line| self.write_names(line, constraints))
                }
                // One `?` says that the judgment is unfinished; a second would only take room.
                (Part::Text(..), _)
                    if index > 0
                        && is_missing(&parts[index - 1])
                        && index + 2 == parts.len()
                        && is_missing(&parts[index + 1]) =>
                {
                    break;
                }
                _ if is_missing(part) => line.push(Style::Math, "?", None),
                _ => self.write_or_blank(line, &parts, index, showing.blanking),
            }
        }
    }

    /// Charges the allowance for all of `line`.
    fn counted(&self, line: Line) -> Line {
        self.allowance.inspect(|allowance| allowance.spend(line.text().len()));
        line
    }

    /// Charges the allowance for what `write` adds to `line`.
    fn charging(&self, line: &mut Line, write: impl FnOnce(&mut Line)) {
        let before = line.text().len();
        write(line);
        self.allowance.inspect(|allowance| allowance.spend(line.text().len() - before));
    }

    /// Constraints by name, a long run as its ends: `c₁, …, c₉`.
    pub fn constraints(&self, constraints: &[Term]) -> Line {
        Line::written(|line| self.charging(line, |line| self.write_names(line, constraints)))
    }

    fn write_names(&self, line: &mut Line, constraints: &[Term]) {
        let name =
            |line: &mut Line, &constraint: &Term| self.write_alone(line, constraint, 0, self.room(constraint), 0);
        let run = |first: Term, last: Term| {
            self.names.is_some_and(|names| names.distance(first, last) == Some(constraints.len() - 1))
        };
        match constraints {
            [first, _, _, .., last] if run(*first, *last) => line.add_list([first, last], ", …, ", name),
            _ => line.add_list(constraints, ", ", name),
        }
    }

    fn room(&self, term: Term) -> usize {
        let form = self.terms.form(term);
        match form.style {
            _ if !self.elides => UNLIMITED,
            _ if self.terms.arguments(term).is_empty() => LONGEST_LEAF,
            Style::Code if self.is_generous && self.width_written_out(term, 0, SPARE_CODE_ROOM) <= SPARE_CODE_ROOM => {
                SPARE_CODE_ROOM
            }
            Style::Code => CODE_ROOM,
            _ => TYPE_ROOM,
        }
    }

    /// The term that is shown for `term`.
    #[inline]
    fn resolve(&self, term: Term) -> Term {
        let term = without_empty_extensions(self.terms, term);
        self.substitution.map_or(term, |substitution| substitution.head(self.terms, term))
    }

    /// The letter and the number that `term` goes by.
    fn name(&self, term: Term) -> Option<(&'static str, u32)> {
        self.names?.get(self.terms, term)
    }

    /// The name that the textbook gives to an unknown or a variable.
    fn variable(&self, term: Term) -> Option<&'a str> {
        let is_variable = matches!(self.terms.role(term), Role::Unknown | Role::Quantified);
        self.textbook.filter(|_| is_variable)?.variables.get(&term).map(String::as_str)
    }

    fn leaf(&self, term: Term) -> Option<Cow<'a, str>> {
        self.variable(term).map(Cow::from).or_else(|| self.terms.leaf(term))
    }

    /// The letter and the number of an unknown such as `α₁`.
    fn subscripted_unknown(&self, term: Term) -> Option<(&'static str, u32)> {
        let Shape::Numbered(letter) = self.terms.form(term).shape else { return None };
        (!letter.is_ascii() && self.variable(term).is_none()).then(|| (letter, self.terms.payload(term)))
    }

    /// The template of `term`, if its parts are just those. They can then be taken one by one.
    fn plain_template(&self, term: Term) -> Option<&'static str> {
        let form = self.terms.form(term);
        let Shape::Template(template) = form.shape else { return None };
        let is_plain = matches!(form.role, Role::Plain | Role::Part | Role::Constraint | Role::Binding);
        (is_plain && form.chain.is_none() && !form.is_extension).then_some(template)
    }

    fn parenthesised(&self, term: Term, level: u8) -> bool {
        self.terms.form(term).enclosed || self.terms.is_looser(term, level)
    }

    /// Writes `term` in about `room` characters, or its name.
    fn write(&self, line: &mut Line, term: Term, level: u8, room: usize, depth: u8) {
        let term = self.resolve(term);
        match self.name(term) {
            Some((letter, number)) if self.has_room_after(line) => {
                line.push_subscripted(Style::Name, letter, number, Some(term))
            }
            _ => self.write_out(line, term, level, room, depth),
        }
    }

    /// As [`Printer::write`], for a term that is not inside an expression.
    fn write_alone(&self, line: &mut Line, term: Term, level: u8, room: usize, depth: u8) {
        if self.terms.is_code(term) && self.terms.form(term).letter.is_none() {
            self.write_out(line, term, level, room, depth);
        } else {
            self.write(line, term, level, room, depth);
        }
    }

    fn has_room_after(&self, line: &Line) -> bool {
        self.allowance.is_none_or(|allowance| allowance.has_room_for(line.text().len()))
    }

    fn write_out(&self, line: &mut Line, term: Term, level: u8, room: usize, depth: u8) {
        let form = self.terms.form(term);
        if !self.has_room_after(line) {
            return line.push(Style::Math, "…", None);
        }
        if let Some(left) = self.parts_left {
            left.set(left.get().saturating_sub(self.terms.size(term).div_ceil(FEW_PARTS / 4)));
            if left.get() == 0 {
                return;
            }
        }
        if form.role == Role::Constraints {
            return self.write_constraints(line, term, depth);
        }
        if form.style == Style::Prose && matches!(form.shape, Shape::Text) {
            return line.words(Style::Prose, self.terms.text_of(term), depth);
        }
        // The arguments of these each have the usual room for their kind.
        let apart = matches!(
            form.role,
            Role::Constraint | Role::Binding | Role::Requirement | Role::Judgment | Role::Condition
        );
        let is_short_leaf = self.terms.size(term) == 1 && self.terms.arguments(term).is_empty();
        if room == UNLIMITED || apart || (is_short_leaf && room >= LONGEST_LEAF) {
            self.write_whole(line, term, level, room, depth, apart);
        } else if !self.write_small_type(line, term, level, room, depth) {
            if self.width_written_out(term, level, room) > room {
                self.write_elided(line, term, level, room, depth);
            } else {
                self.write_whole(line, term, level, room, depth, false);
            }
        }
    }

    /// Measuring a type takes as long as writing it, and nearly all fit. Gives whether `term` was one that did.
    fn write_small_type(&self, line: &mut Line, term: Term, level: u8, room: usize, depth: u8) -> bool {
        let is_type = matches!(self.terms.role(term), Role::Plain | Role::Unknown) && !self.terms.is_code(term);
        if !is_type || self.parts_left.is_some() || self.terms.size(term) > FEW_PARTS {
            return false;
        }
        let (left, start) = (Cell::new(FEW_PARTS), line.text().len());
        line.attempt(|line| {
            Printer { parts_left: Some(&left), ..*self }.write_whole(line, term, level, room, depth, false);
            left.get() > 0 && line.text().len() - start <= room
        })
    }

    fn write_whole(&self, line: &mut Line, term: Term, level: u8, room: usize, depth: u8, apart: bool) {
        let form = self.terms.form(term);
        self.in_parentheses(line, term, level, |line| {
            let (inner, depth) = ((!apart).then_some(UNLIMITED), depth.saturating_add(1));
            let write = |line: &mut Line, part| self.write_part(line, part, inner, depth);
            if let Some(template) = self.plain_template(term) {
                deep(|| template_parts(form, template, self.terms.arguments(term)).for_each(|part| write(line, part)));
            } else if !self.write_leaf(line, term) {
                deep(|| self.parts(term, room).1.iter().for_each(|&part| write(line, part)));
            }
        });
    }

    /// Gives whether `term` is a leaf.
    fn write_leaf(&self, line: &mut Line, term: Term) -> bool {
        let form = self.terms.form(term);
        let named = (form.role == Role::Unknown).then_some(term);
        if let Some((letter, number)) = self.subscripted_unknown(term) {
            line.push_subscripted(form.style, letter, number, named);
        } else if let Some(name) = self.variable(term) {
            line.push(Style::Quantified, name, named);
        } else if let Some(text) = self.terms.leaf(term) {
            line.push(form.style, &text, named);
        } else {
            return false;
        }
        true
    }

    /// For a term that is wider than `room`.
    #[cold]
    fn write_elided(&self, line: &mut Line, term: Term, level: u8, room: usize, depth: u8) {
        let form = self.terms.form(term);
        let is_leaf = !matches!(form.shape, Shape::Template(_) | Shape::List(_)) || form.is(&super::MISSING);
        if is_leaf || room < LEAST_ROOM {
            return line.push(form.style.of_ellipsis(), "…", None);
        }
        let (is_list, parts) = self.parts(term, room);
        let rooms = self.share(&parts, room.saturating_sub(2 * usize::from(self.parenthesised(term, level))), is_list);
        // Inside another term, `… -> … | …` says no more than `…`.
        if room < CODE_ROOM && rooms.iter().all(|&room| room < LEAST_ROOM) {
            return line.push(form.style.of_ellipsis(), "…", None);
        }
        self.in_parentheses(line, term, level, |line| {
            deep(|| self.write_parts(line, &parts, Some(&rooms), depth.saturating_add(1)));
        });
    }

    /// Puts them around what `write` does, if `term` needs them.
    fn in_parentheses(&self, line: &mut Line, term: Term, level: u8, write: impl FnOnce(&mut Line)) {
        let is_needed = self.parenthesised(term, level);
        let style = if self.terms.form(term).style == Style::Math { Style::Math } else { Style::Code };
        if is_needed {
            line.push(style, "(", None);
        }
        write(line);
        if is_needed {
            line.push(style, ")", None);
        }
    }

    /// Without `rooms`, each hole has the usual room for its term. A part with no room is left out.
    fn write_parts(&self, line: &mut Line, parts: &[Part], rooms: Option<&[usize]>, depth: u8) {
        for (index, &part) in parts.iter().enumerate() {
            self.write_part(line, part, rooms.map(|rooms| rooms[index]), depth);
        }
    }

    #[inline]
    fn write_part(&self, line: &mut Line, part: Part, room: Option<usize>, depth: u8) {
        match (part, room) {
            (_, Some(0)) => {}
            (Part::Text(style, text), _) => write_text(line, style, text, depth),
            (Part::Hole { term, level, .. }, Some(room)) => self.write(line, term, level, room, depth),
            (Part::Hole { term, level, .. }, None) => {
                self.write_alone(line, term, level, self.room(self.resolve(term)), depth);
            }
        }
    }

    fn write_constraints(&self, line: &mut Line, set: Term, depth: u8) {
        let constraints = self.terms.constraints(set);
        if constraints.first().is_some_and(|&first| self.name(first).is_some()) {
            line.add_part(|line| self.write_names(line, &constraints));
        } else {
            self.write_parts(line, &list_parts(&SET, &constraints), None, depth.saturating_add(1));
        }
    }

    /// Whether `term` is shown as a list, and its parts: of a list, only as many as could fit `room`.
    fn parts(&self, term: Term, room: usize) -> (bool, Parts) {
        let (terms, form) = (self.terms, self.terms.form(term));
        if let Some(list) = form.chain {
            let cells = std::iter::successors(terms.pair(term), |&(_, tail)| terms.pair(tail));
            return (true, list_parts(list, &cells.map(|(head, _)| head).take(room).collect::<Vec<_>>()));
        }
        match (form.shape, terms.arguments(term)) {
            (_, [_, _]) if form.role == Role::Context && !form.is_extension => (true, self.context_parts(term)),
            (Shape::List(_), items) => (true, list_parts(form, &items[..items.len().min(room)])),
            _ => (false, terms.parts(term)),
        }
    }

    /// A context written out: its bindings that are not hidden, after the initial or a named context that has more.
    fn context_parts(&self, mut context: Term) -> Parts {
        let (mut bindings, mut names) = (Vec::new(), FxHashSet::default());
        let is_named = |context: Term| self.names.is_some_and(|names| names.has(context));
        while let Some((parent, added)) = self.terms.pair(context).filter(|_| !is_named(context)) {
            let added = self.terms.arguments(added).iter().rev();
            bindings.extend(added.filter(|&&b| names.insert(self.terms.pair(b).map_or(b, |pair| pair.0))));
            context = parent;
        }
        bindings.reverse();
        let mut parts = list_parts(&SET, &bindings);
        if !self.is_empty_context(context) {
            let initial = [Part::Hole { term: context, level: 0, output: false }, Part::Text(Style::Math, " ∪ ")];
            parts.insert_from_slice(0, &initial);
        }
        parts
    }

    fn is_empty_context(&self, context: Term) -> bool {
        matches!(self.terms.form(context).shape, Shape::List(_))
    }
}

impl Style {
    fn of_ellipsis(self) -> Self {
        if self.is_code() { Self::Code } else { Self::Math }
    }
}

/// Writes a form's own text. Its words are keywords in code, and function names in mathematics.
fn write_text(line: &mut Line, style: Style, text: &str, depth: u8) {
    for token in tokens(text) {
        if token == " " {
            line.push_space(style, depth);
        } else if !token.starts_with(is_word_character) {
            line.push(style, token, None);
        } else if style == Style::Code {
            line.push(Style::Keyword, token, None);
        } else {
            line.push(if token.is_ascii() { Style::Word } else { Style::Name }, token, None);
        }
    }
}
