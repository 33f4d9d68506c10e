//! Finding what a name means: a value, a constructor or a field.

use std::rc::Rc;

use bumpalo::Bump;

use super::Checker;
use super::scope::{Constructor, Record};
use crate::derivation::{Context, Term};
use crate::lang::ocaml::notation::{NAME, TYPE_NAME};
use crate::lang::ocaml::syntax::{Expr, ExprKind, Name};
use crate::lang::ocaml::{library, parse};
use crate::lang::shared::ml::{Wanted, parameters_of};
use crate::lang::shared::undefined;
use crate::source::{Checked, Diagnostic, Span};

impl Checker<'_> {
    /// The scheme of a variable: from the context, or else from the library.
    pub(super) fn value(&mut self, context: &Context, name: Term, span: Span) -> Checked<Term> {
        self.types.weak.note_use(name);
        // An `open` binds a name to the longer one that it stands for.
        let name = match context.get(name) {
            Some(qualified) if self.terms().is(qualified, &NAME) => qualified,
            Some(scheme) => return Ok(scheme),
            None => name,
        };
        if let Some(scheme) = self.library_value(name)? {
            return Ok(scheme);
        }
        let terms = &self.recorder.terms;
        let text = terms.text_of(name);
        Err(library::unexplained(text, span).unwrap_or_else(|| {
            let error = undefined(terms, "variable", name, span, context.names());
            let meant = library::meant(text).filter(|_| error.notes.is_empty());
            meant.into_iter().fold(error, |error, meant| error.note(format!("did you mean `{meant}`?")))
        }))
    }

    fn library_value(&mut self, name: Term) -> Checked<Option<Term>> {
        let (terms, scope) = (&mut self.recorder.terms, &mut self.types);
        if let Some(&scheme) = scope.library.get(&name) {
            return Ok(Some(scheme));
        }
        let Some(written) = library::value(terms.text_of(name)) else { return Ok(None) };
        let arena = Bump::new();
        let ty = parse::library_type(written, &arena, terms)?;
        let scheme = scope.built_in.scheme(terms, ty)?;
        scope.library.insert(name, scheme);
        Ok(Some(scheme))
    }

    /// `context` with the values of a module. Only those that hide a name of the program are shown in it.
    pub(super) fn opened(&mut self, context: &Context, module: Name) -> Checked<Context> {
        let prefix = self.terms().text_of(module.term).to_owned();
        let members = library::members(prefix.trim_start_matches("Stdlib."));
        let (mut opened, mut hiding) = (context.clone(), Vec::new());
        for member in members.ok_or_else(|| library::unexplained_module(&prefix, module.span))? {
            let [name, qualified] =
                [member, &format!("{prefix}.{member}")].map(|text| self.terms_mut().text(&NAME, text));
            self.terms().charge(200);
            let hides = context.get(name).is_some_and(|meaning| !self.terms().is(meaning, &NAME));
            if hides && let Some(scheme) = self.library_value(qualified)? {
                hiding.push((name, scheme));
            } else {
                opened.bind_unseen(name, qualified);
            }
        }
        Ok(self.extend(&opened, &hiding))
    }

    /// The constructor of the `expected` type if it has one of this name, and otherwise the latest.
    pub(super) fn constructor(&mut self, name: Name, expected: Option<Term>) -> Checked<Constructor> {
        let (label, text) = (self.label_of(expected), self.terms().text_of(name.term).to_owned());
        let own = text.strip_prefix("Option.").or(text.strip_prefix("Stdlib."));
        let key = own.map_or(name.term, |own| self.terms_mut().text(&NAME, own));
        let all = self.types.constructors.get(&key).map_or(&[][..], Vec::as_slice);
        let found =
            if own.is_some() { all.first() } else { all.iter().rfind(|c| Some(c.label) == label).or(all.last()) };
        found.copied().ok_or_else(|| {
            let known = self.types.constructors.keys().copied();
            library::unexplained(&text, name.span)
                .unwrap_or_else(|| undefined(self.terms(), "constructor", name.term, name.span, known))
        })
    }

    /// The record type that has these fields: the `expected` one, or else the latest that has them all and,
    /// if they must be `complete`, no others.
    pub(super) fn record(&mut self, names: &[Name], complete: bool, expected: Option<Term>) -> Checked<Rc<Record>> {
        let label = self.label_of(expected);
        let (terms, fields) = (&self.recorder.terms, &self.types.fields);
        let with = |name: &Name| {
            fields
                .get(&name.term)
                .ok_or_else(|| undefined(terms, "field", name.term, name.span, fields.keys().copied()))
        };
        let all = names.iter().map(with).collect::<Checked<Vec<_>>>()?;
        let candidates = || all.iter().take(1).flat_map(|records| records.iter().rev());
        let has_all = |record: &&Rc<Record>| names.iter().all(|name| record.fields.contains_key(&name.term));
        let record = candidates()
            .find(|record| Some(record.label) == label)
            .or_else(|| candidates().filter(has_all).find(|record| !complete || record.fields.len() == names.len()))
            .or_else(|| candidates().find(has_all))
            .or_else(|| candidates().next())
            .ok_or_else(|| Diagnostic::type_error(self.recorder.span(), "a record needs a field"))?;
        match names.iter().find(|name| !record.fields.contains_key(&name.term)) {
            Some(stray) => {
                let (field, ty) = (terms.text_of(stray.term), terms.text_of(record.label));
                Err(Diagnostic::type_error(stray.span, format!("the record type `{ty}` has no field `{field}`")))
            }
            None => Ok(Rc::clone(record)),
        }
    }

    /// What `ty` is known to be by now, if that could decide between namesakes.
    fn known(&mut self, ty: Option<Term>) -> Option<Term> {
        let ty = ty.filter(|_| self.types.ambiguous)?;
        Some(self.so_far().substitution.head(&self.recorder.terms, ty))
    }

    fn label_of(&mut self, ty: Option<Term>) -> Option<Term> {
        let known = self.known(ty)?;
        Some(parameters_of(&self.recorder.terms, known)?.1).filter(|&label| self.terms().is(label, &TYPE_NAME))
    }

    /// The part of `ty` at `index`, as far as it is [`Checker::known`].
    pub(super) fn known_part(&mut self, ty: Option<Term>, index: usize) -> Option<Term> {
        let known = self.known(ty)?;
        self.terms().decompose(known, known)?.get(index).map(|&(part, _)| part)
    }

    /// Notes what `e` will have to be, and so the expressions inside it that give its value.
    pub(super) fn anticipate(&mut self, e: &Expr<'_>, wanted: Wanted) {
        use ExprKind::*;
        let ty = match wanted {
            _ if !self.types.ambiguous => return,
            Wanted::Like(ty) => Some(ty),
            Wanted::ArgumentOf(function) => self.known_part(Some(function), 0),
        };
        let mut waiting = vec![(e, ty)];
        while let Some((e, ty)) = waiting.pop() {
            let Some(known) = ty else { continue };
            self.terms().charge(4);
            self.types.expected.entry((e.span.start, e.span.end)).or_insert(known);
            match e.kind {
                If(_, last, _) | Sequence(_, last) | Let(_, last) | Open(_, last) | Try(last, _) => {
                    waiting.push((last, ty))
                }
                Match(_, arms) => waiting.push((arms[0].kind.body, ty)),
                Function(arms) => waiting.push((arms[0].kind.body, self.known_part(ty, 1))),
                Fun(_, body) => waiting.push((body, self.known_part(ty, 1))),
                List(elements) => waiting.push((elements[0], self.known_part(ty, 0))),
                Binop(head, operator, _) if self.terms().text_of(operator.term) == "::" => {
                    waiting.push((head, self.known_part(ty, 0)));
                }
                Tuple(parts) => waiting.extend(parts.iter().zip(0..).map(|(&e, at)| (e, self.known_part(ty, at)))),
                _ => {}
            }
        }
    }

    /// What [`Checker::anticipate`] has noted for the expression at hand.
    pub(super) fn anticipated(&self) -> Option<Term> {
        let span = self.recorder.span();
        self.types.expected.get(&(span.start, span.end)).copied()
    }
}
