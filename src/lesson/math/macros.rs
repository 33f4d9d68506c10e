//! Macros in formulas. They are expanded here, so that the site and the notes agree, and a document's own stay its own.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

/// The tokens that macros may give in one formula, and in one lesson.
const IN_A_FORMULA: usize = 50_000;
const IN_A_LESSON: usize = 5_000_000;
const DEFINERS: [&str; 6] =
    [r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareMathOperator", r"\def", r"\gdef"];

#[derive(Clone, Default)]
pub struct Macros {
    /// By name, with the backslash.
    defined: FxHashMap<String, Macro>,
    given: usize,
}

#[derive(Clone)]
struct Macro {
    arguments: usize,
    /// Makes the first argument optional.
    default: Option<Vec<String>>,
    body: Vec<String>,
}

/// Each is a command with its backslash, a comment, or one character.
pub fn tokens(mut source: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut characters = source.chars();
        let length = match characters.next()? {
            '\\' => {
                let letters = characters.clone().take_while(char::is_ascii_alphabetic).count();
                1 + letters.max(characters.next().map_or(0, char::len_utf8))
            }
            '%' => source.find('\n').unwrap_or(source.len()),
            c => c.len_utf8(),
        };
        let token;
        (token, source) = source.split_at(length);
        Some(token)
    })
}

/// The bytes of the definition that `source` starts with, if it does.
pub fn definition_length(source: &str) -> Option<usize> {
    let definer = tokens(source).next().filter(|first| DEFINERS.contains(first))?;
    let rest = tokens(source).skip(1).take_while(|token| !DEFINERS.contains(token));
    let mut input = Input(rest.map(str::to_owned).collect());
    let length = |input: &Input| input.0.iter().map(String::len).sum::<usize>();
    let whole = definer.len() + length(&input);
    input.definition(definer).map(|_| whole - length(&input))
}

impl Macros {
    /// It takes as many arguments as `body` uses.
    pub fn define(&mut self, name: &str, body: &str) {
        let body: Vec<String> = uncommented(body).collect();
        let used = body.windows(2).filter(|pair| pair[0] == "#").filter_map(|pair| pair[1].parse().ok());
        let definition = Macro { arguments: used.max().unwrap_or(0), default: None, body };
        self.defined.insert(format!("\\{}", name.trim_start_matches('\\')), definition);
    }

    /// `source` without its comments, definitions and macros. The definitions hold from here on.
    pub fn expand(&mut self, source: &str) -> Result<String, String> {
        let (mut input, mut output, before) = (Input(uncommented(source).collect()), String::new(), self.given);
        let mut follows_word = false;
        while let Some(token) = input.0.pop_front() {
            if DEFINERS.contains(&token.as_str()) {
                let (name, definition) = input
                    .definition(&token)
                    .ok_or_else(|| format!("`{token}` is not followed by a name and a definition in braces."))?;
                if token != r"\providecommand" || !self.defined.contains_key(&name) {
                    self.defined.insert(name, definition);
                }
            } else if let Some(definition) = self.defined.get(&token) {
                let arguments = input.arguments(definition).ok_or_else(|| format!("`{token}` lacks an argument."))?;
                let pieces = definition.pieces(&arguments);
                self.given += pieces.iter().map(|piece| piece.len()).sum::<usize>() + 1;
                if self.given > IN_A_LESSON.min(before + IN_A_FORMULA) {
                    return Err(format!("The macro `{token}` gives too much; it may be defined by itself."));
                }
                pieces.into_iter().flatten().rev().for_each(|token| input.0.push_front(token.clone()));
            } else {
                output.extend((follows_word && token.starts_with(char::is_alphabetic)).then_some(' '));
                output.push_str(&token);
                follows_word = token.len() > 1 && token.ends_with(|c: char| c.is_ascii_alphabetic());
            }
        }
        Ok(output)
    }
}

fn uncommented(source: &str) -> impl Iterator<Item = String> {
    tokens(source).filter(|token| !token.starts_with('%')).map(str::to_owned)
}

impl Macro {
    /// The body, with the `arguments` in their places.
    fn pieces<'a>(&'a self, arguments: &'a [Vec<String>]) -> Vec<&'a [String]> {
        let (mut pieces, mut rest) = (Vec::new(), &self.body[..]);
        while !rest.is_empty() {
            let number = rest.get(1).filter(|_| rest[0] == "#").and_then(|digit| digit.parse::<usize>().ok());
            let argument = number.and_then(|number| arguments.get(number.checked_sub(1)?));
            pieces.push(argument.map_or(&rest[..1], Vec::as_slice));
            rest = &rest[1 + usize::from(argument.is_some())..];
        }
        pieces
    }
}

/// The tokens that are still to be read.
struct Input(VecDeque<String>);

impl Input {
    fn skip_spaces(&mut self) {
        while self.0.pop_front_if(|token| token.trim().is_empty()).is_some() {}
    }

    fn take(&mut self, wanted: &str) -> bool {
        self.skip_spaces();
        self.0.pop_front_if(|token| token == wanted).is_some()
    }

    /// Takes the first `end` that is outside braces, and gives all before it.
    fn until(&mut self, end: &str) -> Option<Vec<String>> {
        let (mut inside, mut depth) = (Vec::new(), 0);
        loop {
            let token = self.0.pop_front()?;
            if depth == 0 && token == end {
                return Some(inside);
            }
            depth += i32::from(token == "{") - i32::from(token == "}");
            inside.push(token);
        }
    }

    /// A group without its braces, or one token.
    fn argument(&mut self) -> Option<Vec<String>> {
        if self.take("{") { self.until("}") } else { Some(vec![self.0.pop_front_if(|token| token != "}")?]) }
    }

    fn optional(&mut self) -> Option<Vec<String>> {
        if self.take("[") { self.until("]") } else { None }
    }

    fn arguments(&mut self, of: &Macro) -> Option<Vec<Vec<String>>> {
        self.skip_spaces();
        let first = of.default.as_ref().map(|default| self.optional().unwrap_or_else(|| default.clone()));
        let others = of.arguments.saturating_sub(usize::from(first.is_some()));
        first.into_iter().map(Some).chain((0..others).map(|_| self.argument())).collect()
    }

    /// What follows one of the [`DEFINERS`].
    fn definition(&mut self, definer: &str) -> Option<(String, Macro)> {
        let star = if self.take("*") { "*" } else { "" };
        let name = Some(self.argument()?.concat().trim().to_owned()).filter(|name| name.starts_with('\\'))?;
        let mut arguments = self.optional().map_or(Some(0), |count| count.concat().trim().parse::<u8>().ok())?.into();
        let default = self.optional();
        while self.take("#") {
            arguments = self.0.pop_front()?.parse().ok()?;
        }
        let mut body = self.take("{").then(|| self.until("}"))??;
        body.retain(|token| !token.starts_with('%'));
        if definer == r"\DeclareMathOperator" {
            body = uncommented(&format!("\\operatorname{star}{{{}}}", body.concat())).collect();
        }
        Some((name, Macro { arguments, default, body }))
    }
}
