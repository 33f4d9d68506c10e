//! Lines that start with `$`.

use super::lexicon::DIRECTIVE;
use super::{Parser, unsupported};
use crate::lang::sail::library;
use crate::lang::sail::syntax::{Definition, DefinitionKind};
use crate::source::{Checked, Diagnostic, Kind, Span, Token};

const HARMLESS_OPTIONS: [&str; 2] = ["dmagic_hash", "dno_error_filenames"];

impl<'s, 'a> Parser<'s, 'a> {
    /// Obeys the directive that is next. Only an `$include` leaves something for the checker.
    pub(super) fn directive(&mut self) -> Checked<Option<Definition<'a>>> {
        let token = self.cursor.advance();
        let ((name, argument), span) = (self.words(token), token.span);
        match name {
            "$include" => return self.include(argument, span).map(Some),
            "$option" if !HARMLESS_OPTIONS.contains(&argument.trim_start_matches('-').replace('-', "_").as_str()) => {
                return Err(unsupported(span, &format!("options such as `{argument}`")));
            }
            "$project#" | "$start_module#" | "$end_module#" => return Err(unsupported(span, "modules")),
            "$define" => drop(self.grammar.defined.insert(argument)),
            "$ifdef" | "$ifndef" | "$iftarget" => {
                self.grammar.conditionals += 1;
                // Checking alone has no target.
                if name == "$iftarget" || self.grammar.defined.contains(argument) != (name == "$ifdef") {
                    self.skip_branch(span)?;
                }
            }
            "$else" | "$endif" if self.grammar.conditionals == 0 => {
                return Err(Diagnostic::syntax_error(span, format!("this `{name}` has no `$ifdef` before it")));
            }
            "$else" => self.skip_branch(span)?,
            "$endif" => self.grammar.conditionals -= 1,
            _ => {}
        }
        Ok(None)
    }

    /// The name of a directive and its argument, without a comment after it.
    fn words(&self, directive: Token) -> (&'s str, &'s str) {
        let line = self.cursor.text(directive);
        let line = ["//", "/*"].iter().fold(line, |line, comment| line.split(comment).next().unwrap_or(line));
        let (name, argument) = line.split_at(line.find([' ', '\t', '<', '"']).unwrap_or(line.len()));
        (name, argument.trim())
    }

    fn include(&mut self, argument: &str, span: Span) -> Checked<Definition<'a>> {
        let name = argument.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let Some(file) = name.and_then(library::file) else {
            let note = format!("the built-in library has {}", library::names());
            return Err(unsupported(span, &format!("included files such as `{argument}`")).note(note));
        };
        let name = self.named(argument, span);
        self.declaration(DefinitionKind::Include(file), "$include", name, span)
    }

    /// Skips to just after the `$else` or `$endif` that ends the branch opened at `start`.
    fn skip_branch(&mut self, start: Span) -> Checked<()> {
        let mut depth = 0;
        while !matches!(self.cursor.peek().kind, Kind::End | Kind::Invalid) {
            let token = self.cursor.advance();
            match (token.kind == DIRECTIVE).then(|| self.words(token).0) {
                Some("$ifdef" | "$ifndef" | "$iftarget") => depth += 1,
                Some("$endif") if depth > 0 => depth -= 1,
                Some(name @ ("$else" | "$endif")) if depth == 0 => {
                    self.grammar.conditionals -= usize::from(name == "$endif");
                    return Ok(());
                }
                _ => {}
            }
        }
        Err(self.cursor.expected("`$endif`").related(start, "this needs its `$endif`"))
    }
}
