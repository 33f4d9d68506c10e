//! What the test programs share: running the binary, the examples, and program generators.

// Each test program uses its own part of this.
#![allow(dead_code)]

pub mod flang;
pub mod lambda;
pub mod ocaml;
pub mod picoml;
mod transcript;
pub mod v;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[allow(unused_imports)]
pub use transcript::Transcript;

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// The standard output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error} in {:?}; {}", self.out, self.err))
    }

    #[track_caller]
    pub fn assert_fails(&self, status: i32, words: &str) {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        assert!(self.err.contains(words), "no `{words}` in: {}", self.err);
    }

    /// For a snapshot: the start of the `input`, and under it what a command said that must have ended in `status`.
    #[track_caller]
    pub fn under(&self, input: &str, status: i32) -> String {
        assert_eq!(self.status, status, "{input}\n{}{}", self.out, self.err);
        let quoted: String = input.lines().map(|line| format!("> {line:.80}").trim_end().to_owned() + "\n").collect();
        format!("{quoted}{}\n", self.err)
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Runs whytype at the top of the repository.
pub fn whytype(arguments: &[&str]) -> Ran {
    whytype_in(root(), arguments, b"")
}

pub fn whytype_in(folder: &Path, arguments: &[&str], input: &[u8]) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_whytype"));
    command.args(arguments).current_dir(folder).env_remove("CLICOLOR_FORCE");
    run(&mut command, input)
}

/// Runs any program. One that is not installed fails the test.
pub fn run(command: &mut Command, input: &[u8]) -> Ran {
    let name = command.get_program().to_string_lossy().into_owned();
    let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = started.unwrap_or_else(|error| panic!("cannot run `{name}`, which this test needs: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may stop reading, as whytype does past its limit.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let status = output.status.code().unwrap_or_else(|| panic!("`{name}` was killed: {}", text(&output.stderr)));
    Ran { status, out: text(&output.stdout), err: text(&output.stderr) }
}

/// Runs a command on a program that is given on standard input.
pub fn on(language: &str, command: &str, program: &str, options: &[&str]) -> Ran {
    whytype_in(root(), &[&[command, "-", "--lang", language], options].concat(), program.as_bytes())
}

/// The examples of all languages, relative to the top of the repository.
pub fn examples() -> Vec<String> {
    let files = files_under(&root().join("examples"));
    files.iter().map(|path| path.strip_prefix(root()).unwrap().to_string_lossy().replace('\\', "/")).collect()
}

/// In alphabetical order.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries.into_iter().flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// A new folder with these files in it.
pub fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// A type with its variables (`'a`, `._0`, `X1`) numbered by first appearance, and without white space.
pub fn canonical(ty: &str) -> String {
    let is_part = |c: char| c.is_alphanumeric() || "'._".contains(c);
    let characters: Vec<char> = ty.chars().collect();
    let mut seen = Vec::new();
    let words = characters.chunk_by(|&a, &b| is_part(a) && is_part(b)).map(String::from_iter);
    let renamed = words.map(|word| {
        let numbered = word.strip_prefix('X').is_some_and(|digits| digits.parse::<u32>().is_ok());
        if !(word.starts_with('\'') || word.starts_with("._") || numbered) {
            return word.trim().to_owned();
        }
        if !seen.contains(&word) {
            seen.push(word.clone());
        }
        format!("?{}", seen.iter().position(|known| *known == word).unwrap())
    });
    renamed.collect()
}

/// For property tests that try the same cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(0);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
