//! What a token that is in the way may mean: a part of OCaml that is left out, or a slip.

use super::Parser;
use super::lexicon::SIZED_NUMBER;
use crate::lang::ocaml::unsupported;
use crate::source::{Diagnostic, Kind};

impl Parser<'_, '_> {
    /// The error for the next token, if it begins something that OCaml has and whytype does not explain.
    pub(super) fn refusal(&self) -> Option<Box<Diagnostic>> {
        let (previous, token, next) = (self.cursor.previous(), self.cursor.peek(), self.cursor.ahead(1));
        // Before these, a keyword was meant as a name.
        let as_name = matches!(next.kind, Kind::End | Kind::Fixed("=" | "->" | ")" | "," | "::" | ";;" | "in"));
        let after_let = matches!(previous.kind, Kind::Fixed("let" | "and")) && previous.span.end == token.span.start;
        let Kind::Fixed(word) = token.kind else {
            return (token.kind == SIZED_NUMBER).then(|| unsupported("numbers of a fixed size", token.span));
        };
        let what = match word {
            "[|" => "arrays",
            "`" | "[<" | "[>" => "polymorphic variants",
            "~" | "?" => "labels and optional arguments",
            "#" if previous.span == token.span || previous.kind == Kind::Fixed(";;") => "toplevel directives",
            "#" if next.kind == Kind::Lower && self.cursor.ahead(2).kind == Kind::String => "toplevel directives",
            "#" | ":>" => "objects",
            "[@" | "[%" => "attributes and extensions",
            "::" if previous.kind == Kind::Fixed("(") && next.kind == Kind::Fixed(")") => "uses of `( :: )`",
            "*" | "+" if after_let => "binding operators",
            "let" | "and" if previous.kind == Kind::Fixed("(") && token.span.end == next.span.start => {
                "binding operators"
            }
            "type" if matches!(previous.kind, Kind::Fixed("(" | ":")) => "locally abstract types",
            "." if previous.kind == Kind::Upper => "modules",
            _ if as_name => return None,
            "for" | "while" => "loops",
            "module" | "struct" | "sig" | "functor" | "include" | "val" | "external" => "modules",
            "class" | "object" | "new" => "objects",
            "lazy" => "lazy values",
            "private" | "constraint" | "nonrec" => "private, constrained and `nonrec` types",
            _ => return None,
        };
        Some(unsupported(what, token.span))
    }

    /// The same after a type was read, whether it is `whole` or broke off at the next token.
    pub(super) fn refused_in_type(&self, whole: bool) -> Option<Box<Diagnostic>> {
        let (previous, token) = (self.cursor.previous(), self.cursor.peek());
        let what = match (previous.kind, token.kind) {
            (Kind::Lower, Kind::Fixed(":")) => "labels and optional arguments",
            (Kind::TypeVariable, Kind::Fixed(".") | Kind::TypeVariable) => "explicitly polymorphic annotations",
            (_, Kind::Fixed("as")) if self.cursor.ahead(1).kind == Kind::TypeVariable => "types that are named by `as`",
            _ if whole => return None,
            (_, Kind::Fixed("<" | "<>")) => "objects",
            (_, Kind::Fixed("[")) => "polymorphic variants",
            (_, Kind::Fixed("..")) => "extensible types",
            _ => return None,
        };
        Some(unsupported(what, token.span))
    }

    pub(super) fn hint(&self) -> Option<&'static str> {
        let (previous, token) = (self.cursor.previous(), self.cursor.peek());
        let binds = matches!(previous.kind, Kind::Fixed("let" | "rec" | "and" | "fun"));
        Some(match (previous.kind, token.kind) {
            (Kind::Fixed(";"), Kind::Fixed("else")) => "`;` ends the `if`: leave it out",
            (_, Kind::Fixed("else")) => "a `;` ends an `if`, so a branch of several steps needs `begin … end`",
            (_, Kind::Fixed("<-")) => "`<-` sets a mutable field; a reference is set with `:=`",
            (Kind::Fixed("fun"), Kind::Fixed("|")) => "a function by cases is written `function | p -> …`",
            (_, Kind::Fixed(word)) if binds && word.starts_with(char::is_alphabetic) => "a keyword cannot be a name",
            (_, Kind::Fixed("end")) => "`end` only closes a `begin`",
            _ if self.at_lambda() => "a function is written `fun x -> e`",
            _ if self.cursor.text(token) == "=>" => "an arm is written `p -> e`, and a function `fun x -> e`",
            _ if self.cursor.text(token).starts_with("//") => "a comment is written `(* … *)`",
            _ => return None,
        })
    }
}
