//! Directives: which tokens of which files make up a program.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexicon::{DIRECTIVE, LEXICON};
use crate::lang::sail::library::{self, File};
use crate::lang::sail::syntax::{Options, Order};
use crate::lang::sail::unsupported;
use crate::source::limits::{INCLUSION_DEPTH, SOURCE_BYTES};
use crate::source::{Checked, Diagnostic, Kind, Limit, ReadFile, Source, Span, Token, Unreadable, Verdict};

const FEATURES: [&str; 6] =
    ["IMPLICITS", "CONSTANT_TYPES", "BITVECTOR_TYPE", "UNION_BARRIER", "STRICT_VAR", "STRICT_BITVECTOR"];

/// Tokens, and the error that stopped the lexer.
type Lexed = (Vec<Token>, Option<Box<Diagnostic>>);

/// Where the included files come from.
pub enum Files<'s> {
    /// The source has all that it will get.
    Gathered(&'s Source),
    Reading(&'s mut Source, ReadFile<'s>),
}

/// The tokens of a program without the branches that are not taken, and its options. The tokens of an included file
/// follow its `$include`, and end in a [`Kind::End`] of their own. `order` is that of a file of the library.
pub fn preprocess(files: Files<'_>, order: Option<Order>) -> Checked<(Lexed, Options)> {
    let symbols = FEATURES.iter().map(|feature| format!("FEATURE_{feature}")).collect();
    let (lexed, program, options, bytes) = Default::default();
    let mut preprocessor = Preprocessor { files, lexed, symbols, program, options, bytes };
    order.into_iter().for_each(|order| preprocessor.set_order(order));
    let whole = preprocessor.source().files()[0].span;
    preprocessor.file("", whole, 0)?;
    Ok((preprocessor.program, preprocessor.options))
}

/// The name of a directive and its argument, without a comment after it.
pub fn words(line: &str) -> (&str, &str) {
    let (name, argument) = line.split_at(line.find([' ', '\t', '<', '"', '/']).unwrap_or(line.len()));
    let argument = argument.trim();
    let quoted = argument.strip_prefix('"').and_then(|rest| rest.find('"')).map_or(0, |end| end + 2);
    let comment = ["//", "/*"].iter().filter_map(|opener| argument[quoted..].find(opener)).min();
    (name, comment.map_or(argument, |at| argument[..quoted + at].trim_end()))
}

/// The `name` of `<name>`.
pub fn library_name(argument: &str) -> Option<&str> {
    argument.strip_prefix('<')?.strip_suffix('>')
}

struct Preprocessor<'s> {
    files: Files<'s>,
    /// Each file that has been met, by where it starts.
    lexed: FxHashMap<u32, Rc<Lexed>>,
    symbols: FxHashSet<String>,
    program: Lexed,
    options: Options,
    /// How much has been read. A file counts each time.
    bytes: usize,
}

/// An `$ifdef` that waits for its `$endif`.
struct Conditional {
    span: Span,
    is_taken: bool,
    /// Whether the text around it is taken.
    is_reached: bool,
}

impl Preprocessor<'_> {
    fn source(&self) -> &Source {
        match &self.files {
            Files::Gathered(source) => source,
            Files::Reading(source, _) => source,
        }
    }

    /// Adds the file at `path`, whose text is `whole`.
    fn file(&mut self, path: &str, whole: Span, depth: usize) -> Checked<()> {
        let (lexed, mut open) = (self.lex(whole), Vec::<Conditional>::new());
        for (index, &token) in lexed.0.iter().enumerate() {
            let is_taken = open.last().is_none_or(|conditional| conditional.is_taken);
            if token.kind == DIRECTIVE {
                let line = self.source().slice(token.span).to_owned();
                if !self.conditional(words(&line), token.span, &mut open)? && is_taken {
                    self.directive(words(&line), token, path, depth)?;
                }
            } else if let (Kind::End, Some(unclosed)) = (token.kind, open.last()) {
                let error = Diagnostic::syntax_error(token.span, "expected `$endif`, found the end of the file");
                return Err(error.related(unclosed.span, "this needs its `$endif`"));
            } else if is_taken || token.kind == Kind::Invalid {
                self.program.0.push(token);
                self.notice_order(&lexed.0[index..]);
            }
            if token.kind == Kind::Invalid {
                self.program.1.clone_from(&lexed.1);
            }
            if self.program.1.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn lex(&mut self, whole: Span) -> Rc<Lexed> {
        if let Some(known) = self.lexed.get(&whole.start) {
            return known.clone();
        }
        let (mut tokens, mut error) = LEXICON.tokens(self.source().slice(whole));
        tokens.retain(|token| token.kind != Kind::Comment);
        let of_error = error.iter_mut().flat_map(|it| it.related.iter_mut().map(|it| &mut it.0).chain([&mut it.span]));
        for span in tokens.iter_mut().map(|token| &mut token.span).chain(of_error) {
            *span = Span { start: whole.start + span.start, end: whole.start + span.end };
        }
        self.lexed.entry(whole.start).or_insert(Rc::new((tokens, error))).clone()
    }

    /// Obeys `$ifdef` and its kin, and says whether the directive is one of them.
    fn conditional(&self, (name, argument): (&str, &str), span: Span, open: &mut Vec<Conditional>) -> Checked<bool> {
        match name {
            "$ifdef" | "$ifndef" | "$iftarget" => {
                // Checking alone has no target.
                let holds = name != "$iftarget" && self.symbols.contains(argument) == (name == "$ifdef");
                let is_reached = open.last().is_none_or(|outer| outer.is_taken);
                open.push(Conditional { span, is_taken: is_reached && holds, is_reached });
            }
            "$else" | "$endif" => {
                let stray = || Diagnostic::syntax_error(span, format!("this `{name}` has no `$ifdef` before it"));
                let last = open.pop().ok_or_else(stray)?;
                if name == "$else" {
                    open.push(Conditional { is_taken: last.is_reached && !last.is_taken, ..last });
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn directive(&mut self, (name, argument): (&str, &str), token: Token, path: &str, depth: usize) -> Checked<()> {
        let built_in = library_name(argument).filter(|_| name == "$include");
        if built_in.and_then(library::file).is_some_and(|file| !self.guard(file)) {
            return Ok(());
        }
        self.program.0.push(token);
        match name {
            "$include" if built_in.is_none() => self.include(argument, token.span, path, depth),
            "$include_error" => {
                Err(Diagnostic::syntax_error(token.span, format!("this file refuses to be included: {argument}")))
            }
            "$option" => self.options(argument, token.span),
            "$project#" | "$start_module#" | "$end_module#" => Err(unsupported(token.span, "modules")),
            "$define" => {
                self.symbols.insert(argument.to_owned());
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Defines the symbols of a file of the library and of those that it includes. Says whether it is new.
    fn guard(&mut self, file: &File) -> bool {
        let is_new = self.symbols.insert(file.guard.to_owned());
        for inner in file.includes().filter(|_| is_new) {
            self.guard(inner);
        }
        is_new
    }

    fn include(&mut self, argument: &str, span: Span, from: &str, depth: usize) -> Checked<()> {
        let written = argument.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|it| !it.is_empty());
        let written = written.ok_or_else(|| {
            Diagnostic::syntax_error(span, "expected `\"file\"` or `<file of the library>` after `$include`")
        })?;
        let path = beside(from, written);
        if let Files::Reading(source, read) = &mut self.files
            && source.included(&path).is_none()
        {
            source.include(&path, read(&path));
        }
        let whole = match self.source().included(&path) {
            Some(Ok(whole)) => *whole,
            Some(Err(Unreadable::TooLarge)) => return Err(Limit::SourceBytes.at(span)),
            Some(Err(why)) => return Err(Diagnostic::syntax_error(span, format!("cannot include `{written}`: {why}"))),
            None => {
                let message = format!("cannot include `{written}`: no files are read here");
                return Err(Diagnostic::new(Verdict::Unsupported, span, message).note("paste its text in its place"));
            }
        };
        self.bytes += 1 + whole.range().len();
        if depth >= INCLUSION_DEPTH {
            return Err(Limit::Inclusion.at(span));
        } else if self.bytes > SOURCE_BYTES {
            return Err(Limit::SourceBytes.at(span));
        }
        self.file(&path, whole, depth + 1)
    }

    fn options(&mut self, flags: &str, span: Span) -> Checked<()> {
        let mut words = flags.split_whitespace();
        while let Some(word) = words.next() {
            let Some(flag) = word.strip_prefix('-') else { continue };
            match flag.trim_start_matches('-').replace('-', "_").as_str() {
                "D" => self.symbols.extend(words.next().map(str::to_owned)),
                "strict_var" => self.options.strict_var = true,
                "abstract_types" => self.options.abstract_types = true,
                "string_literal_type" => self.options.string_literal_type = true,
                "non_lexical_flow" | "no_lexp_bounds_check" => {
                    return Err(unsupported(span, &format!("options such as `{word}`")));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn notice_order(&mut self, tokens: &[Token]) {
        if let [Token { kind: Kind::Fixed("default"), .. }, _, Token { kind: Kind::Fixed(order), .. }, ..] = tokens {
            self.set_order(if *order == "inc" { Order::Increasing } else { Order::Decreasing });
        }
    }

    fn set_order(&mut self, order: Order) {
        let symbol = if order == Order::Increasing { "_DEFAULT_INC" } else { "_DEFAULT_DEC" };
        self.symbols.extend(["_DEFAULT_ORDER_SET", symbol].map(str::to_owned));
    }
}

/// The path that `written` means in the file at `from`, without the steps that lead nowhere.
fn beside(from: &str, written: &str) -> String {
    let written = written.replace('\\', "/");
    let folder = from.rfind('/').filter(|_| !written.starts_with('/')).map_or("", |end| &from[..=end]);
    let whole = format!("{folder}{written}");
    let mut steps = Vec::new();
    for step in whole.split('/').filter(|step| !["", "."].contains(step)) {
        if step != ".." || steps.pop_if(|last| *last != "..").is_none() {
            steps.push(step);
        }
    }
    format!("{}{}", if whole.starts_with('/') { "/" } else { "" }, steps.join("/"))
}
