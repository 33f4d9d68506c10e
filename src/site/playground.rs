//! The playground's page and files, and the links that open a program in it.

use std::path::Path;

use askama::Template;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::example::Example;
use super::gallery::ByLanguage;
use super::paths::address_from;
use crate::derivation::Recording;
use crate::disk;
use crate::lang::{Language, Registry, Task};
use crate::playground::{ENGINE, PROGRAM_BYTES};
use crate::render::fill;
use crate::request::Request;
use crate::source::Source;

pub const PAGE: &str = "playground.html";
const MODULE: &str = "playground/whytype.wasm";
pub const STYLE: &str = include_str!("../../templates/site/playground.css");

/// The playground needs a web server anyway, so its scripts can stay separate modules.
const SCRIPTS: &[(&str, &str)] = &[
    ("playground/dom.js", include_str!("../../templates/js/dom.js")),
    ("playground/js/editor.js", include_str!("../../templates/js/playground/editor.js")),
    ("playground/js/engines.js", include_str!("../../templates/js/playground/engines.js")),
    ("playground/js/link.js", include_str!("../../templates/js/playground/link.js")),
    ("playground/js/main.js", include_str!("../../templates/js/playground/main.js")),
    ("playground/js/worker.js", include_str!("../../templates/js/playground/worker.js")),
];

/// What answers the playground's questions.
pub enum Engine {
    /// The bytes of a WebAssembly module.
    Module(Vec<u8>),
    Server,
}

#[derive(Template)]
#[template(path = "site/playground.html")]
pub struct Playground<'a> {
    pub engine: &'a Engine,
    pub registry: &'a Registry,
    pub examples: ByLanguage<'a>,
}

#[derive(Template)]
#[template(path = "site/try.html")]
struct Invitation {
    address: String,
}

impl Engine {
    pub fn read(path: &Path) -> Result<Self, String> {
        let bytes = disk::bytes(path).map_err(|why| format!("cannot read {}: {why}", path.display()))?;
        if bytes.starts_with(b"\0asm") && bytes.windows(ENGINE.len()).any(|window| window == ENGINE.as_bytes()) {
            return Ok(Self::Module(bytes));
        }
        Err(format!(
            "{} is not the playground module of this release of whytype; `scripts/build-playground` builds it",
            path.display()
        ))
    }

    /// All but the page, by path.
    pub(super) fn files(&self) -> impl Iterator<Item = (&'static str, &[u8])> {
        let module = if let Self::Module(bytes) = self { Some((MODULE, bytes.as_slice())) } else { None };
        SCRIPTS.iter().map(|&(path, script)| (path, script.as_bytes())).chain(module)
    }
}

/// The modes that `language` has, separated by spaces.
fn modes(language: &Language) -> String {
    let all = [("check", Task::Check), ("eval", Task::Evaluate { fuel: 1 }), ("unify", Task::Unify)];
    let offered = all.iter().filter(|mode| language.record(Source::new("", ""), mode.1, &[]).is_ok());
    offered.map(|mode| mode.0).collect::<Vec<_>>().join(" ")
}

/// The part after `#` of the address that opens a program, unless it is too large for the playground,
/// is in several files, or is an exercise, which the playground would answer.
/// `templates/js/playground/link.js` reads it.
pub fn fragment(recording: &Recording, request: &Request) -> Option<String> {
    let code = recording.source.text();
    let mut fields = vec![("v", "1"), ("lang", &recording.calculus.name)];
    let switches =
        [(request.eval, ("mode", "eval")), (request.unify, ("mode", "unify")), (request.view.full, ("full", "1"))];
    fields.extend(switches.iter().filter(|switch| switch.0).map(|switch| switch.1));
    fields.extend(request.assume.iter().map(|assumption| ("assume", assumption.as_str())));
    fields.push(("code", code));
    let field = |(name, value): &(&str, &str)| format!("{name}={}", utf8_percent_encode(value, NON_ALPHANUMERIC));
    let is_exercise = request.view.blank.is_some() && !request.view.solution;
    let is_offered = code.len() <= PROGRAM_BYTES && recording.source.files().len() == 1 && !is_exercise;
    is_offered.then(|| fields.iter().map(field).collect::<Vec<_>>().join("&").replace("%20", "+"))
}

/// The markup that leads from the page of `example` to the playground.
pub fn invitation(example: &Example) -> String {
    let address = |fragment| format!("{}#{fragment}", address_from(&example.page, PAGE));
    example.fragment.as_ref().map(|fragment| fill(&Invitation { address: address(fragment) })).unwrap_or_default()
}
