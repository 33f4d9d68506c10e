//! A tree of named kinds and fields, as terms. A language exports a typed syntax tree in this shape,
//! and the renderers print it without knowing what the kinds mean.

use super::{Form, Role, Style, Term, Terms};

static WORD: Form = Form::text(Style::Word);
/// `[kind, name, value, name, value, …]`.
static NODE: Form = Form::list(Style::Math, "", " ", "").role(Role::Part);
static LIST: Form = Form::list(Style::Math, "[", ", ", "]").role(Role::Part);

pub enum Outline<'t> {
    Node {
        kind: &'t str,
        fields: Vec<(&'t str, Term)>,
    },
    List(&'t [Term]),
    /// Any other term, to be printed.
    Leaf(Term),
}

pub fn node(terms: &mut Terms, kind: &str, fields: &[(&str, Term)]) -> Term {
    let mut arguments = vec![terms.text(&WORD, kind)];
    arguments.extend(fields.iter().flat_map(|&(name, value)| [terms.text(&WORD, name), value]));
    terms.make(&NODE, &arguments)
}

pub fn list(terms: &mut Terms, items: &[Term]) -> Term {
    terms.make(&LIST, items)
}

pub fn read(terms: &Terms, term: Term) -> Outline<'_> {
    match terms.arguments(term) {
        [kind, fields @ ..] if terms.is(term, &NODE) => {
            let fields = fields.chunks_exact(2).map(|field| (terms.text_of(field[0]), field[1])).collect();
            Outline::Node { kind: terms.text_of(*kind), fields }
        }
        items if terms.is(term, &LIST) => Outline::List(items),
        _ => Outline::Leaf(term),
    }
}
