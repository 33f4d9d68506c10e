//! The sizes past which whytype stops, and the stack that lets it reach them.
//!
//! Every limit counts something. None reads a clock, so a verdict is the same on every machine.

use super::{Diagnostic, Span};

/// A browser gives the playground's module a small stack that cannot grow, and less memory.
const IN_BROWSER: bool = cfg!(target_family = "wasm");

pub const SOURCE_BYTES: usize = 8 << 20;
/// Files that include each other, one inside the next.
pub const INCLUSION_DEPTH: usize = 100;
pub const NESTING: usize = if IN_BROWSER { 250 } else { 20_000 };
/// Nodes of one type or value. A digit of an integer and a byte of a string count as one each,
/// and so does each [`NAME_BYTES`] of a long name.
pub const TERM_SIZE: usize = if IN_BROWSER { 100_000 } else { 1_000_000 };
pub const NAME_BYTES: usize = 32;
/// Reading decimal digits takes quadratic time.
pub const LITERAL_DIGITS: usize = 100_000;
/// Rule applications of one evaluation, unless the user asks for more.
pub const FUEL: u64 = 1_000_000;
/// Events, and also terms, of one recording. The published `let` rules solve the constraints of
/// nested definitions again at every level, so a small program can ask for a huge trace.
pub const RECORDING: usize = if IN_BROWSER { 1_000_000 } else { 10_000_000 };
/// Visits to parts of types and values, which bounds the time of work that records nothing.
pub const WORK: u64 = 200_000_000;
/// The work of parsing and of searching by a rule book, in visits to phrases.
pub const SEARCH: u64 = if IN_BROWSER { 10_000_000 } else { 60_000_000 };
/// The same for a search that needs guesses. It seldom ends by itself if the program is ill-typed.
pub const GUESSING: u64 = SEARCH / 3;
pub const BOOK_BYTES: usize = 256 << 10;
pub const BOOK_ALTERNATIVES: usize = 400;
pub const BOOK_JUDGMENTS: usize = 64;
pub const BOOK_RULES: usize = 1_000;
/// Metavariables of one alternative or judgment.
pub const BOOK_OPERANDS: usize = 12;
/// Characters of a rule's name.
pub const BOOK_NAME: usize = 100;
/// Faults of a book that are reported.
pub const BOOK_FAULTS: usize = 100;
pub const BOOK_PREMISES: usize = 32;
/// Characters of a premise, a conclusion or a goal.
pub const BOOK_FORMULA: usize = 400;
/// Steps of a derivation that is graded.
pub const GRADED_STEPS: usize = 100_000;
/// Events that one explanation shows.
pub const EXPLAINED_STEPS: usize = 1_500_000;
/// Bytes of formulas in one explanation.
pub const EXPLANATION: usize = 160 << 20;
/// The same for one statement. Its formulas are held together, in some fifteen times as much memory.
pub const FORMULAS_HELD: usize = 60 << 20;
/// The same under `--full`, where a small program can reach it.
pub const FULL_EXPLANATION: usize = 16 << 20;

/// A limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    SourceBytes,
    Inclusion,
    Nesting,
    TypeSize,
    ValueSize,
    LiteralDigits,
    Fuel(u64),
    Recording,
    Work,
    Parsing,
    Search,
    Steps,
    Answer,
    Explanation,
}

impl Limit {
    pub fn at(self, span: Span) -> Box<Diagnostic> {
        Diagnostic::past(self, span)
    }

    pub fn message(self) -> String {
        let size = grouped(TERM_SIZE as u64);
        match self {
            Self::SourceBytes => {
                format!("the source is larger than the limit of {} MB", SOURCE_BYTES >> 20)
            }
            Self::Inclusion => format!(
                "files include each other past the limit of {INCLUSION_DEPTH} levels; one that includes itself needs \
                 a guard of `$ifndef NAME`, `$define NAME` and `$endif`"
            ),
            Self::Nesting => {
                format!("the nesting here is past the limit of {} levels", grouped(NESTING as u64))
            }
            Self::TypeSize => format!("the size of this type is past the limit of {size} nodes"),
            Self::ValueSize => format!("the size of this value is past the limit of {size} nodes"),
            Self::LiteralDigits => {
                format!("this number is past the limit of {} digits", grouped(LITERAL_DIGITS as u64))
            }
            Self::Fuel(fuel) => format!(
                "evaluation did not end within the limit of {} rule applications; `--fuel` changes it",
                grouped(fuel)
            ),
            Self::Recording => {
                format!("the derivation is past the limit of {} recorded steps or terms", grouped(RECORDING as u64))
            }
            Self::Work => {
                format!("comparing and building types or values is past the limit of {} operations", grouped(WORK))
            }
            Self::Parsing => format!(
                "reading this by the book's grammar is past the limit of {size} tokens or {} operations",
                grouped(SEARCH)
            ),
            Self::Search => format!("the search for a derivation is past the limit of {} operations", grouped(SEARCH)),
            Self::Steps => format!("the derivation is past the limit of {} steps", grouped(GRADED_STEPS as u64)),
            Self::Answer => {
                format!("the program's types together are past the limit of {} nodes", grouped(RECORDING as u64))
            }
            Self::Explanation => format!(
                "the explanation is past the limit of {} steps or of {} MB of formulas ({} for one statement, {} under `--full`); \
                 choose a part with `--name`, `--at` or `--depth`, or leave out `--full`",
                grouped(EXPLAINED_STEPS as u64),
                EXPLANATION >> 20,
                FORMULAS_HELD >> 20,
                FULL_EXPLANATION >> 20
            ),
        }
    }
}

/// `20000` as `20,000`.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Runs one level of a recursion, on a new piece of stack if this one is nearly used up.
/// Every function that recurses over a program, a term or a derivation goes through here.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    if IN_BROWSER { level() } else { stacker::maybe_grow(128 << 10, 16 << 20, level) }
}
