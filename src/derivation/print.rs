//! From terms to lines: names for long terms, types under a substitution, elision by structure.

mod allowance;
mod gaps;
mod redex;

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

pub use self::allowance::Allowance;
pub use self::gaps::Argument;
use self::gaps::Blanking;
use super::form::Shape;
use super::names::without_empty_extensions;
use super::spell::{Part, Parts, is_word_character, list_parts, tokens};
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
        let mut line = Line::roomy();
        self.write_alone(&mut line, term, 0, self.room(term), 0);
        self.counted(line)
    }

    /// The name of `term`, or else the term.
    pub fn name_of(&self, term: Term) -> Line {
        let mut line = Line::default();
        self.write(&mut line, term, 0, self.room(term), 0);
        self.counted(line)
    }

    /// What the name of `term` stands for. A context is one that it extends, and what it adds to that.
    pub fn definition(&self, term: Term) -> Line {
        if let Some((base, entries)) = self.extension(term) {
            return Line::joined(base.into_iter().chain(entries).map(|part| self.term(part)), ", ");
        } else if self.terms.is_code(term) {
            return self.term(term);
        }
        let mut line = Line::roomy();
        self.write_parts(&mut line, &self.terms.parts(term), None, 0);
        self.counted(line)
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
        let (unknown, none) = (self.resolve(term), Substitution::default());
        let fields = self.substitution.unwrap_or(&none).requirement(self.terms, unknown)?;
        Some(self.term(unknown).then(Style::Math, ": ").and(&self.term(fields)))
    }

    pub fn judgment(&self, judgment: Term, showing: Showing<'_>) -> Line {
        let (mut line, parts) = (Line::roomy(), self.terms.judgment_parts(judgment, self.textbook.is_some()));
        let is_set = |part: Option<&Part>| matches!(part, Some(&Part::Hole { term, output: true, .. }) if self.terms.role(term) == Role::Constraints);
        let is_missing = |part: &Part| match *part {
            Part::Hole { term, output, .. } => output && (showing.pending || self.terms.is(term, &super::MISSING)),
            Part::Text(..) => false,
        };
        for (index, part) in parts.iter().enumerate() {
            match (part, showing.constraints) {
                (Part::Text(..), Some([])) if is_set(parts.get(index + 1)) => {}
                (_, Some(constraints)) if is_set(Some(part)) => line.append(&self.constraints(constraints)),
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
                _ => self.write_or_blank(&mut line, &parts, index, showing.blanking),
            }
        }
        self.counted(line)
    }

    fn counted(&self, line: Line) -> Line {
        self.allowance.inspect(|allowance| allowance.spend(line.text().len()));
        line
    }

    /// Constraints by name, a long run as its ends: `c₁, …, c₉`.
    pub fn constraints(&self, constraints: &[Term]) -> Line {
        let name = |&constraint: &Term| self.term(constraint);
        let run = |first: Term, last: Term| {
            self.names.is_some_and(|names| names.distance(first, last) == Some(constraints.len() - 1))
        };
        match *constraints {
            [first, _, _, .., last] if run(first, last) => name(&first).then(Style::Math, ", …, ").and(&name(&last)),
            _ => Line::joined(constraints.iter().map(name), ", "),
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
    fn resolve(&self, term: Term) -> Term {
        let term = without_empty_extensions(self.terms, term);
        self.substitution.map_or(term, |substitution| substitution.head(self.terms, term))
    }

    fn name(&self, term: Term) -> Option<String> {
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

    fn parenthesised(&self, term: Term, level: u8) -> bool {
        self.terms.form(term).enclosed || self.terms.is_looser(term, level)
    }

    /// Writes `term` in about `room` characters, or its name.
    fn write(&self, line: &mut Line, term: Term, level: u8, room: usize, depth: u8) {
        let term = self.resolve(term);
        match self.name(term) {
            Some(name) if self.has_room_after(line) => line.push(Style::Name, &name, Some(term)),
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
        if form.role == Role::Constraints {
            return self.write_constraints(line, term, depth);
        }
        if form.style == Style::Prose && matches!(form.shape, Shape::Text) {
            return line.words(Style::Prose, self.terms.text_of(term), depth);
        }
        let apart = matches!(
            form.role,
            Role::Constraint | Role::Binding | Role::Requirement | Role::Judgment | Role::Condition
        );
        let fits = room == UNLIMITED || apart || self.width_written_out(term, level, room) <= room;
        let is_leaf = !matches!(form.shape, Shape::Template(_) | Shape::List(_)) || form.is(&super::MISSING);
        if !fits && (is_leaf || room < LEAST_ROOM) {
            return line.push(form.style.of_ellipsis(), "…", None);
        }
        let parenthesised = self.parenthesised(term, level);
        let (is_list, parts) = if is_leaf { (false, Parts::new()) } else { self.parts(term, room) };
        let rooms = match (apart, fits) {
            (true, _) => None,
            (false, true) => Some(smallvec![UNLIMITED; parts.len()]),
            (false, false) => Some(self.share(&parts, room.saturating_sub(2 * usize::from(parenthesised)), is_list)),
        };
        // Inside another term, `… -> … | …` says no more than `…`.
        if !fits && room < CODE_ROOM && rooms.iter().flatten().all(|&room| room < LEAST_ROOM) {
            return line.push(form.style.of_ellipsis(), "…", None);
        }
        let bracket = if form.style == Style::Math { Style::Math } else { Style::Code };
        if parenthesised {
            line.push(bracket, "(", None);
        }
        if let Some(text) = self.leaf(term) {
            let style = if self.variable(term).is_some() { Style::Quantified } else { form.style };
            line.push(style, &text, (form.role == Role::Unknown).then_some(term));
        } else {
            deep(|| self.write_parts(line, &parts, rooms.as_deref(), depth.saturating_add(1)));
        }
        if parenthesised {
            line.push(bracket, ")", None);
        }
    }

    /// Without `rooms`, each hole has the usual room for its term. A part with no room is left out.
    fn write_parts(&self, line: &mut Line, parts: &[Part], rooms: Option<&[usize]>, depth: u8) {
        for (index, part) in parts.iter().enumerate() {
            match (*part, rooms.map(|rooms| rooms[index])) {
                (_, Some(0)) => {}
                (Part::Text(style, text), _) => write_text(line, style, text, depth),
                (Part::Hole { term, level, .. }, Some(room)) => self.write(line, term, level, room, depth),
                (Part::Hole { term, level, .. }, None) => {
                    self.write_alone(line, term, level, self.room(self.resolve(term)), depth);
                }
            }
        }
    }

    fn write_constraints(&self, line: &mut Line, set: Term, depth: u8) {
        let constraints = self.terms.constraints(set);
        if constraints.first().is_some_and(|&first| self.name(first).is_some()) {
            line.append(&self.constraints(&constraints));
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
            (_, [_, _]) if form.role == Role::Context => (true, self.context_parts(term)),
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

    /// The width of the name of `term`, or else as [`Printer::width_written_out`].
    fn width(&self, term: Term, level: u8, cap: usize) -> usize {
        let term = self.resolve(term);
        let name = self.names.and_then(|names| names.length(self.terms, term));
        name.unwrap_or_else(|| self.width_written_out(term, level, cap))
    }

    /// The width of `term` written whole, or some number above `cap` if it is wider than that.
    pub(super) fn width_written_out(&self, term: Term, level: u8, cap: usize) -> usize {
        let brackets = 2 * usize::from(self.parenthesised(term, level));
        if self.terms.arguments(term).is_empty() && self.terms.size(term) > cap {
            return cap + 1;
        }
        if let Some(text) = self.leaf(term) {
            return brackets + text.chars().count();
        }
        let (_, parts) = self.parts(term, cap + 1);
        // The fixed text comes first, so that each level of a deep term uses up some of the cap.
        let mut width = brackets + parts.iter().map(fixed_width).sum::<usize>();
        for part in parts {
            if let (Part::Hole { term, level, .. }, true) = (part, width <= cap) {
                width += self.width(term, level, cap - width);
            }
        }
        width
    }

    /// Shares `room` among the parts of a term that does not fit. A hole with room 1 becomes `…`.
    fn share(&self, parts: &[Part], room: usize, is_list: bool) -> SmallVec<[usize; 8]> {
        let holes = parts.iter().enumerate().filter_map(|(index, part)| match *part {
            Part::Hole { term, level, .. } => Some((self.width(term, level, room), index)),
            Part::Text(..) => None,
        });
        let mut holes: SmallVec<[(usize, usize); 8]> = holes.collect();
        let mut rooms = smallvec![1; parts.len()];
        if is_list && holes.len() > 3 {
            // A long list keeps its first items, then one `…`.
            let mut left = room.saturating_sub(3);
            for (width, index) in holes {
                let Some(rest) = left.checked_sub(width + fixed_width(&parts[index + 1])) else {
                    rooms[index + 1..parts.len() - 1].fill(0);
                    break;
                };
                (rooms[index], left) = (UNLIMITED, rest);
            }
            return rooms;
        }
        // Small parts are shown whole. If just one is then left, it is shown in part.
        let mut left = room.saturating_sub(parts.iter().map(fixed_width).sum::<usize>() + holes.len());
        holes.sort_unstable();
        holes.retain(|&mut (width, index)| {
            let fits = width <= left + 1;
            if fits {
                (rooms[index], left) = (UNLIMITED, left + 1 - width);
            }
            !fits
        });
        if let [(_, index)] = holes[..] {
            rooms[index] = left + 1;
        }
        rooms
    }
}

impl Style {
    fn of_ellipsis(self) -> Self {
        if matches!(self, Self::Code | Self::Keyword | Self::Literal) { Self::Code } else { Self::Math }
    }
}

fn fixed_width(part: &Part) -> usize {
    if let Part::Text(_, text) = part { text.chars().count() } else { 0 }
}

/// Writes a form's own text. Its words are keywords in code, and function names in mathematics.
fn write_text(line: &mut Line, style: Style, text: &str, depth: u8) {
    for token in tokens(text) {
        match (token.starts_with(is_word_character), style) {
            (true, Style::Code) => line.push(Style::Keyword, token, None),
            (true, _) if !token.is_ascii() => line.push(Style::Name, token, None),
            (true, _) => line.push(Style::Word, token, None),
            (false, _) => line.words(style, token, depth),
        }
    }
}
