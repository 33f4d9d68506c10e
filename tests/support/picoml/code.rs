//! One piece of program in both languages.

/// An expression in both languages. The PicoML has only the parentheses that its `level` calls for.
pub struct Code {
    pub level: u8,
    pub picoml: String,
    pub ocaml: String,
}

pub const OPEN: u8 = 0;
pub const CALL: u8 = 7;
pub const ATOM: u8 = 8;

pub fn code(level: u8, picoml: String, ocaml: String) -> Code {
    Code { level, picoml, ocaml: format!("({ocaml})") }
}

pub fn same(text: &str) -> Code {
    code(ATOM, text.to_owned(), text.to_owned())
}

pub fn apply(function: Code, argument: Code) -> Code {
    code(CALL, format!("{} {}", function.at(CALL), argument.at(ATOM)), format!("{} {}", function.ocaml, argument.ocaml))
}

pub fn listed(parts: &[Code], open: &str, separator: &str, close: &str) -> Code {
    let join = |text: fn(&Code) -> &str| {
        format!("{open}{}{close}", parts.iter().map(text).collect::<Vec<_>>().join(separator))
    };
    code(ATOM, join(|part| &part.picoml), join(|part| &part.ocaml))
}

impl Code {
    pub fn at(&self, level: u8) -> String {
        if self.level < level { format!("({})", self.picoml) } else { self.picoml.clone() }
    }
}
