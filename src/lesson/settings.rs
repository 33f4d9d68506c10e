//! A course's `site.toml`.

use std::collections::BTreeMap;

use glob::{MatchOptions, Pattern};

use super::math::Macros;
use super::paths::folded;

pub const SETTINGS: &str = "site.toml";
/// The newest format of `site.toml` and of lessons that this release reads.
const FORMAT: u32 = 1;
const QUOTES: &str = "put text with a backslash between single quotes, as in ty = '\\mathsf{#1}'";

#[derive(Default)]
pub struct Settings {
    pub title: Option<String>,
    pub language: Option<String>,
    /// The paths of rule books, and the names of bundled ones.
    pub books: Vec<String>,
    pub exclude: Vec<Exclusion>,
    pub macros: Macros,
}

/// A path or a glob. As in `.gitignore`, one without a slash holds in every folder.
pub struct Exclusion {
    pub typed: String,
    path: String,
    glob: Pattern,
    is_anchored: bool,
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    /// Checked before the rest is read, so that a newer file gets the right complaint.
    #[serde(rename = "format")]
    _format: Option<u32>,
    title: Option<String>,
    lang: Option<String>,
    #[serde(default)]
    books: Vec<String>,
    #[serde(default)]
    exclude: Vec<String>,
    macros: Option<Definitions>,
}

#[derive(serde::Deserialize)]
#[serde(untagged, expecting = "each macro must be a text, and a setting must stand above `[macros]`")]
enum Definitions {
    Table(BTreeMap<String, String>),
    Latex(String),
}

impl Settings {
    pub fn read(typed: &str) -> Result<Self, String> {
        let File { title, lang, books, exclude, macros, .. } = parse(typed)?;
        let is_tag = |tag: &str| {
            tag.split('-').all(|part| (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric()))
        };
        let language = lang.map(|tag| tag.replace('_', "-"));
        if let Some(tag) = language.as_ref().filter(|tag| !is_tag(tag) || tag.split('-').next().unwrap_or("").len() > 3)
        {
            return Err(format!("{SETTINGS}: `{tag}` is not the code of a language, such as `de` or `pt-BR`"));
        }
        let exclude = exclude.into_iter().map(Exclusion::new).collect::<Result<_, _>>()?;
        let macros = macros.map_or(Ok(Macros::default()), define).map_err(|why| format!("{SETTINGS}: {why}"))?;
        Ok(Self { title: title.filter(|title| !title.trim().is_empty()), language, books, exclude, macros })
    }
}

fn parse(typed: &str) -> Result<File, String> {
    // A word processor's quotes and spaces are taken for TOML's only if need be, as a title may have them too.
    let plain = typed.replace(['“', '”', '„'], "\"").replace('\u{a0}', " ");
    let plainer = plain.replace(['‘', '’'], "'");
    let text = [typed, &plain, &plainer].into_iter().find(|text| text.parse::<toml::Table>().is_ok()).unwrap_or(typed);
    let malformed = |error: toml::de::Error| {
        let is_at_escape = error.span().and_then(|span| text.get(..span.start)).is_some_and(|it| it.ends_with('\\'));
        let hint = if is_at_escape { format!("\n{QUOTES}") } else { String::new() };
        format!("{SETTINGS}: {}{hint}", error.to_string().trim_end())
    };
    let format = text.parse::<toml::Table>().map_err(malformed)?.get("format").and_then(toml::Value::as_integer);
    if let Some(format) = format.filter(|format| !(1..=FORMAT.into()).contains(format)) {
        return Err(format!("{SETTINGS} is in format {format}, but this release of whytype reads format {FORMAT}"));
    }
    toml::from_str(text).map_err(malformed)
}

fn define(definitions: Definitions) -> Result<Macros, String> {
    let mut macros = Macros::default();
    match definitions {
        Definitions::Latex(latex) => {
            if let Some(stray) = macros.expand(&latex)?.split_whitespace().next() {
                return Err(format!("`macros` has `{stray}`, which defines nothing; {QUOTES}"));
            }
        }
        Definitions::Table(table) => {
            for (name, body) in table {
                // Between double quotes, `\tau` is a tab and `au`.
                if body.contains(['\t', '\x08', '\x0c', '\r', '\x1b']) {
                    return Err(format!("the macro `{name}` has a control character; {QUOTES}"));
                } else if !name.trim_start_matches('\\').chars().all(|c| c.is_ascii_alphabetic()) {
                    return Err(format!("`{name}` is not the name of a macro, which has only letters"));
                }
                macros.define(&name, &body);
            }
        }
    }
    Ok(macros)
}

impl Exclusion {
    fn new(typed: String) -> Result<Self, String> {
        let whole = folded(&typed).replace('\\', "/");
        let is_anchored = whole.trim_end_matches('/').contains('/');
        let path = whole.trim_start_matches("./").trim_matches('/').to_owned();
        let glob =
            Pattern::new(&path).map_err(|error| format!("{SETTINGS}: cannot exclude `{typed}`: {}", error.msg))?;
        Ok(Self { typed, path, glob, is_anchored })
    }

    /// Whether it names the file at `path`, or a folder that the file is in. Case does not matter.
    pub fn covers(&self, path: &str) -> bool {
        let (path, options) = (folded(path), MatchOptions { require_literal_separator: true, ..MatchOptions::new() });
        let names = |name: &str| name == self.path || self.glob.matches_with(name, options);
        if self.is_anchored {
            names(&path) || path.match_indices('/').any(|(end, _)| names(&path[..end]))
        } else {
            path.split('/').any(names)
        }
    }
}
