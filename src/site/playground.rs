//! The playground's page and files.

use std::path::Path;

use askama::Template;

use super::gallery::ByLanguage;
use super::groups::Groups;
use crate::disk;
use crate::lang::{Language, Task};
use crate::playground::ENGINE;
use crate::source::Source;

pub const MODULE: &str = "playground/whytype.wasm";
pub const STYLE: &str = include_str!("../../templates/site/playground.css");

/// The playground needs a web server anyway, so its scripts can stay separate modules.
const SCRIPTS: &[(&str, &str)] = &[
    ("playground/dom.js", include_str!("../../templates/js/dom.js")),
    ("playground/js/derive.js", include_str!("../../templates/js/playground/derive.js")),
    ("playground/js/editor.js", include_str!("../../templates/js/playground/editor.js")),
    ("playground/js/engines.js", include_str!("../../templates/js/playground/engines.js")),
    ("playground/js/link.js", include_str!("../../templates/js/playground/link.js")),
    ("playground/js/main.js", include_str!("../../templates/js/playground/main.js")),
    ("playground/js/rules.js", include_str!("../../templates/js/playground/rules.js")),
    ("playground/js/work.js", include_str!("../../templates/js/playground/work.js")),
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
    pub groups: Groups<'a>,
    pub examples: ByLanguage<'a>,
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
    let offered = offered.filter(|mode| mode.1 != Task::Check || language.checks());
    offered.map(|mode| mode.0).collect::<Vec<_>>().join(" ")
}
