//! The library that `$include` names: signatures only, for the functions that Sail's own library has.

pub struct File {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! embed {
    ($name:literal) => {
        File { name: $name, text: include_str!($name) }
    };
}

pub static PRELUDE: File = embed!("prelude.sail");

static FILES: &[File] = &[
    embed!("arith.sail"),
    embed!("flow.sail"),
    embed!("generic_equality.sail"),
    embed!("option.sail"),
    embed!("result.sail"),
    embed!("smt.sail"),
    embed!("string.sail"),
    embed!("vector.sail"),
    File { name: "vector_dec.sail", text: "$include <vector.sail>" },
    File { name: "vector_inc.sail", text: "$include <vector.sail>" },
];

pub fn file(name: &str) -> Option<&'static File> {
    files().find(|file| file.name == name)
}

pub fn names() -> String {
    files().map(|file| format!("`<{}>`", file.name)).collect::<Vec<_>>().join(", ")
}

/// The file that declares `name`, as a hint for a program that does not include it.
pub fn declaring(name: &str) -> Option<&'static str> {
    let declares = |line: &str| {
        let rest = ["val ", "overload ", "type ", "union "].iter().find_map(|word| line.strip_prefix(word));
        rest.and_then(|rest| rest.strip_prefix(name)).is_some_and(|rest| rest.starts_with([' ', '(']))
    };
    files().find(|file| file.text.lines().any(declares)).map(|file| file.name)
}

fn files() -> impl Iterator<Item = &'static File> {
    [&PRELUDE].into_iter().chain(FILES)
}
