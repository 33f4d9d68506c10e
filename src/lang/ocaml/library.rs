//! What every program may use: the types and exceptions here, and the values in `library.txt`.

use std::sync::LazyLock;

use indexmap::IndexMap;

use super::unsupported;
use crate::lang::shared::closest;
use crate::source::{Diagnostic, Span};

/// Checked before each program, and not recorded.
pub const PRELUDE: &str = "
    type float and char and exn
    type 'a option = None | Some of 'a
    type ('a, 'b) result = Ok of 'a | Error of 'b
    type 'a ref = {mutable contents : 'a}
    exception Not_found
    exception Exit
    exception Division_by_zero
    exception End_of_file
    exception Stack_overflow
    exception Out_of_memory
    exception Failure of string
    exception Invalid_argument of string
    exception Sys_error of string
    exception Match_failure of (string * int * int)
    exception Assert_failure of (string * int * int)";

/// The module that is open from the start.
const STDLIB: &str = "Stdlib";
const UNEXPLAINED: &str = "?";

/// The types of a module's values, by their names.
type Module = IndexMap<&'static str, &'static str>;

static MODULES: LazyLock<IndexMap<&str, Module>> = LazyLock::new(|| {
    let mut modules = IndexMap::<&str, Module>::new();
    for line in include_str!("library.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match (line.split_once(" : "), modules.last_mut()) {
            (Some((names, ty)), Some((_, module))) => module.extend(names.split(' ').map(|name| (name, ty))),
            _ => {
                modules.insert(line, Module::new());
            }
        }
    }
    modules
});

/// The module of `name`, and the name within it. An operator is written `( + )`.
fn split(name: &str) -> (&str, &str) {
    match name.strip_prefix("( ").and_then(|name| name.strip_suffix(" )")) {
        Some(operator) => (STDLIB, operator),
        None => name
            .strip_prefix("Stdlib.")
            .unwrap_or(name)
            .rsplit_once('.')
            .unwrap_or((STDLIB, name.trim_start_matches("Stdlib."))),
    }
}

fn entry(name: &str) -> Option<&'static str> {
    let (module, name) = split(name);
    MODULES.get(module)?.get(name).copied()
}

/// The type of a value such as `List.map`, as OCaml writes it.
pub fn value(name: &str) -> Option<&'static str> {
    entry(name).filter(|&ty| ty != UNEXPLAINED)
}

pub fn constructors() -> impl Iterator<Item = &'static str> {
    PRELUDE.split_whitespace().filter(|word| word.starts_with(char::is_uppercase))
}

/// The names in a module.
pub fn members(module: &str) -> Option<impl Iterator<Item = &'static str> + use<>> {
    Some(MODULES.get(module)?.keys().copied())
}

/// The value whose name is nearly `name`, or that has this name in a module.
pub fn meant(name: &str) -> Option<String> {
    let (module, own) = split(name);
    let qualified =
        |module: &str, name: &str| if module == STDLIB { name.to_owned() } else { format!("{module}.{name}") };
    let elsewhere = MODULES.iter().find(|(_, values)| values.contains_key(own)).map(|(other, _)| qualified(other, own));
    let near = || closest(own, members(module)?).map(|near| qualified(module, near));
    elsewhere.or_else(near)
}

/// The error for a value, constructor or type that OCaml may well have, but whytype does not explain.
pub fn unexplained(name: &str, span: Span) -> Option<Box<Diagnostic>> {
    let (module, own) = split(name);
    if !MODULES.contains_key(module) {
        return Some(unexplained_module(module, span));
    }
    let what = match own {
        _ if entry(name) != Some(UNEXPLAINED) => return None,
        "^^" | "string_of_format" | "format_of_string" => "format strings".to_owned(),
        _ => format!("values such as `{name}`, which need labels, channels, bytes or sequences,"),
    };
    Some(unsupported(&what, span))
}

pub fn unexplained_type(name: &str, span: Span) -> Option<Box<Diagnostic>> {
    let what = match name {
        "array" | "floatarray" => "arrays",
        "format" | "format4" | "format6" => "format strings",
        "lazy_t" => "lazy values",
        "in_channel" | "out_channel" => "channels",
        "bytes" | "int32" | "int64" | "nativeint" | "fpclass" => "bytes and numbers of a fixed size",
        _ if name.contains('.') => "the types of modules",
        _ => return None,
    };
    Some(unsupported(what, span))
}

pub fn unexplained_module(module: &str, span: Span) -> Box<Diagnostic> {
    let error = match module {
        "Printf" | "Format" | "Scanf" => return unsupported("format strings", span),
        "Array" => return unsupported("arrays", span),
        _ => unsupported(&format!("modules such as `{module}`"), span),
    };
    match closest(module, MODULES.keys().copied()) {
        Some(near) => error.note(format!("did you mean `{near}`?")),
        None => error.note("whytype knows `List`, `String`, `Char` and `Option`"),
    }
}
