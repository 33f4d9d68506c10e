//! The definitions of types.

use super::lexicon::ATTRIBUTE;
use super::{Parser, unsupported};
use crate::derivation::Term;
use crate::lang::count;
use crate::lang::sail::notation::{ANNOTATED, bound_name};
use crate::lang::sail::syntax::{
    Definition, DefinitionKind, Expr, ExprKind, Function, Name, PatternKind, Phrase, Quantifiers, Written,
};
use crate::source::{Checked, Diagnostic, Kind, Parse, Span, Token};

/// A member of an enumeration, with the values that its functions have for it.
type Member<'a> = (Name, Option<&'a Expr<'a>>);

impl<'a> Parser<'_, 'a> {
    pub(super) fn synonym(&mut self, start: Span) -> Checked<Definition<'a>> {
        let (name, parameters) = (self.identifier("the name of the type")?, self.parameters()?);
        let kind = (self.cursor.eat(":") || self.cursor.eat("->")).then(|| self.identifier("a kind")).transpose()?;
        if let Some(kind) = kind.filter(|_| parameters.binders.is_empty() && !self.cursor.at("=")) {
            return self.declaration(DefinitionKind::Abstract(name, kind), "type", name, start);
        }
        self.cursor.expect("=", "after the name of the type")?;
        let body = self.ty()?;
        if self.terms.text_of(body.term) == "config" && self.at_name() {
            return Err(unsupported(body.span, "configuration values"));
        }
        self.declaration(DefinitionKind::Synonym(name, parameters, kind, body), "type", name, start)
    }

    pub(super) fn structure(&mut self, start: Span) -> Checked<Definition<'a>> {
        let (name, parameters) = (self.identifier("the name of the struct")?, self.parameters()?);
        self.cursor.expect("=", "after the name of the struct")?;
        self.struct_fields(name, parameters, start)
    }

    fn struct_fields(&mut self, name: Name, parameters: Quantifiers<'a>, start: Span) -> Checked<Definition<'a>> {
        let fields = self.braced("before the fields", |this| Ok((this.label("the name of a field")?, this.ty()?)))?;
        self.declaration(DefinitionKind::Struct(name, parameters, self.slice(&fields)), "struct", name, start)
    }

    /// `name :`.
    pub(super) fn label(&mut self, what: &str) -> Checked<Name> {
        self.skip_attributes();
        if self.cursor.at("private") {
            return Err(unsupported(self.here(), "modules"));
        }
        let name = self.identifier(what)?;
        self.cursor.expect(":", "before the type")?;
        Ok(name)
    }

    /// A union. A constructor that lists fields adds a struct to `definitions`.
    pub(super) fn union(
        &mut self,
        word: &str,
        start: Span,
        definitions: &mut Vec<Definition<'a>>,
    ) -> Checked<Definition<'a>> {
        let (name, parameters) = (self.identifier("the name of the union")?, self.parameters()?);
        self.cursor.expect("=", "after the name of the union")?;
        let mut constructor = |this: &mut Self| this.constructor(name, parameters, definitions);
        let constructors = match word {
            "newtype" => vec![constructor(self)?],
            _ => self.braced("before the constructors", constructor)?,
        };
        self.declaration(DefinitionKind::Union(name, parameters, self.slice(&constructors)), word, name, start)
    }

    /// `C : T`, or `C : { f : T }`, which adds a struct to `definitions`.
    pub(super) fn constructor(
        &mut self,
        union: Name,
        parameters: Quantifiers<'a>,
        definitions: &mut Vec<Definition<'a>>,
    ) -> Checked<(Name, Written)> {
        let label = self.label("the name of a constructor")?;
        if !self.at_fields() {
            return Ok((label, self.function_type()?));
        }
        let own = format!("{}_{}", self.terms.text_of(union.term), self.terms.text_of(label.term));
        let own = self.named(&own, label.span);
        definitions.push(self.struct_fields(own, parameters, label.span)?);
        Ok((label, self.applied_to_parameters(own, parameters)?))
    }

    /// Whether the brace that is next opens fields, and not an existential type or a set of numbers.
    fn at_fields(&self) -> bool {
        let [first, second] = [1, 2].map(|distance| self.cursor.ahead(distance).kind);
        self.cursor.at("{") && (first == ATTRIBUTE || second == Kind::Fixed(":"))
    }

    fn applied_to_parameters(&mut self, name: Name, parameters: Quantifiers<'a>) -> Checked<Written> {
        if parameters.binders.is_empty() {
            return Ok(name);
        }
        let variable = |binder: &Written| bound_name(self.terms, binder.term);
        let variables: Vec<Term> = parameters.binders.iter().map(variable).collect();
        let (form, parts) = self.applied(name.term, &variables);
        self.compound((), form, &parts, name.span)
    }

    /// An enumeration, and a function for each entry after `with`.
    pub(super) fn enumeration(
        &mut self,
        attributes: &[Token],
        start: Span,
        definitions: &mut Vec<Definition<'a>>,
    ) -> Checked<()> {
        let name = self.identifier("the name of the enumeration")?;
        let conversions = self.conversions(name, attributes)?;
        let function = |this: &mut Self| {
            let function = this.identifier("the name of a function")?;
            this.cursor.expect("->", "before the type of its result")?;
            Ok((function, this.ty()?))
        };
        let functions = if self.cursor.eat("with") { self.separated(",", function)? } else { vec![] };
        self.cursor.expect("=", "before the members")?;
        let member = |this: &mut Self| {
            this.skip_attributes();
            Ok((this.identifier("a member")?, this.cursor.eat("=>").then(|| this.expression()).transpose()?))
        };
        let members: Vec<Member<'a>> =
            if self.cursor.at("{") { self.braced("", member)? } else { self.separated("|", member)? };
        let values = members.iter().map(|member| values_of(member, functions.len())).collect::<Checked<Vec<_>>>()?;
        let names = self.slice(&members.iter().map(|member| member.0).collect::<Vec<_>>());
        definitions.push(self.declaration(DefinitionKind::Enum(name, names, conversions), "enum", name, start)?);
        for (index, (function, result)) in functions.into_iter().enumerate() {
            let mut clauses = Vec::new();
            for (member, values) in names.iter().zip(&values) {
                let bare = self.shown_as(PatternKind::Name, member.term, member.span);
                let term = self.terms.make(&ANNOTATED, &[member.term, name.term]);
                let pattern = self.shown_as(PatternKind::Typed(bare, name), term, member.span);
                let clause = self.arm(pattern, None, values[index])?;
                clauses.push(Phrase { span: member.span.to(values[index].span), ..clause });
            }
            let full = format!("{}_{}", self.terms.text_of(name.term), self.terms.text_of(function.term));
            let (name, clauses) = (self.named(&full, function.span), self.slice(&clauses));
            let function = Function {
                name,
                quantifiers: Quantifiers::default(),
                result: Some(result),
                clauses,
                is_scattered: false,
            };
            definitions.push(self.declaration(DefinitionKind::Function(function), "function", name, start)?);
        }
        Ok(())
    }

    /// The names of the functions from a number to a member and back. An attribute may change them.
    fn conversions(&mut self, name: Name, attributes: &[Token]) -> Checked<Option<[Term; 2]>> {
        let text = self.terms.text_of(name.term);
        let mut names = [format!("{text}_of_num"), format!("num_of_{text}")];
        for &attribute in attributes {
            match self.attribute_words(attribute)[..] {
                ["no_enum_number_conversions", ..] => return Ok(None),
                ["enum_number_conversions", "to_enum", to, "from_enum", from]
                | ["enum_number_conversions", "from_enum", from, "to_enum", to] => {
                    names = [to, from].map(str::to_owned)
                }
                ["enum_number_conversions", ..] => {
                    let message = "this attribute must name both `to_enum` and `from_enum`";
                    return Err(Diagnostic::syntax_error(attribute.span, message));
                }
                _ => {}
            }
        }
        Ok(Some(names.map(|text| self.named(&text, name.span).term)))
    }
}

/// One value for each of the enumeration's functions.
fn values_of<'a>(&(name, value): &Member<'a>, functions: usize) -> Checked<Vec<&'a Expr<'a>>> {
    let values = match value.map(|value| value.kind) {
        Some(ExprKind::Tuple(parts)) if functions != 1 => parts.to_vec(),
        _ => Vec::from_iter(value),
    };
    if values.len() == functions {
        return Ok(values);
    }
    let (has, needs) = (count(values.len(), "value"), count(functions, "function"));
    Err(Diagnostic::syntax_error(name.span, format!("this member has {has}, but the enumeration has {needs}")))
}
