//! The library that `$include` names: signatures only, for the functions that Sail's own library has.

use std::borrow::Cow;

pub struct File {
    pub name: &'static str,
    /// The symbol that including it defines.
    pub guard: &'static str,
    text: &'static str,
    /// A mapping that the file also has for each width, as `hex_bits_12`.
    by_width: Option<&'static str>,
}

macro_rules! embed {
    ($name:literal, $guard:literal) => {
        File { name: $name, guard: $guard, text: include_str!($name), by_width: None }
    };
}

pub static BUILT_IN: File = embed!("built_in.sail", "");
pub static PRELUDE: File = embed!("prelude.sail", "_PRELUDE");

static FILES: &[File] = &[
    embed!("arith.sail", "_ARITH"),
    embed!("elf.sail", "_ELF"),
    embed!("exception.sail", "_EXN"),
    embed!("exception_basic.sail", "_EXN_BASIC"),
    embed!("flow.sail", "_FLOW"),
    embed!("generic_equality.sail", "_GENERIC_EQUALITY"),
    File { by_width: Some("hex_bits"), ..embed!("hex_bits.sail", "_HEX_BITS") },
    File { by_width: Some("hex_bits_signed"), ..embed!("hex_bits_signed.sail", "_HEX_BITS_SIGNED") },
    embed!("mapping.sail", "_MAPPING"),
    embed!("mono_rewrites.sail", "_MONO_REWRITES"),
    embed!("option.sail", "_OPTION"),
    embed!("real.sail", "_REAL"),
    embed!("regfp.sail", "_REGFP"),
    embed!("result.sail", "_RESULT"),
    embed!("reverse_endianness.sail", "_REVERSE_ENDIANNESS"),
    embed!("smt.sail", "_SMT"),
    embed!("string.sail", "_STRING"),
    embed!("vector.sail", "_VECTOR"),
    File { name: "vector_dec.sail", guard: "_VECTOR_DEC", text: "$include <vector.sail>", by_width: None },
    File { name: "vector_inc.sail", guard: "_VECTOR_INC", text: "$include <vector.sail>", by_width: None },
];

impl File {
    /// Its directive `$bodies` lists the functions that Sail defines there, and that a program cannot define again.
    pub fn text(&self) -> Cow<'static, str> {
        let Some(name) = self.by_width else { return self.text.into() };
        let mapping = |width| format!("val {name}_{width} : bits({width}) <-> string\n$bodies {name}_{width}\n");
        (1..=64).map(mapping).fold(self.text.to_owned(), |text, more| text + &more).into()
    }

    pub fn includes(&self) -> impl Iterator<Item = &'static Self> {
        self.text.lines().filter_map(|line| file(line.strip_prefix("$include <")?.strip_suffix('>')?))
    }
}

pub fn file(name: &str) -> Option<&'static File> {
    files().find(|file| file.name == name)
}

/// The file that declares `name`, as a hint for a program that does not include it.
pub fn declaring(name: &str) -> Option<&'static str> {
    let declares = |line: &str| {
        let rest = ["val ", "overload ", "type ", "union "].iter().find_map(|word| line.strip_prefix(word));
        rest.and_then(|rest| rest.strip_prefix(name)).is_some_and(|rest| rest.starts_with([' ', '(']))
    };
    files().find(|file| file.text().lines().any(declares)).map(|file| file.name)
}

fn files() -> impl Iterator<Item = &'static File> {
    [&PRELUDE].into_iter().chain(FILES)
}
