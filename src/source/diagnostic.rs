//! What went wrong, and where.

use super::{Limit, Span};

/// How the analysis of a program ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The program is well-typed and, if it was run, has a value.
    Ok,
    /// The text is not a program of the language.
    SyntaxError,
    /// The program has no type.
    TypeError,
    /// Evaluation got stuck.
    RunError,
    /// The program uses a construct that whytype does not explain.
    Unsupported,
    /// The program is past one of whytype's limits.
    Limit,
    /// A derivation that was handed in has a wrong step.
    Wrong,
    /// A derivation that was handed in leaves a goal open.
    Incomplete,
}

impl Verdict {
    /// The words that introduce a diagnostic of this kind.
    pub(crate) fn heading(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::SyntaxError => "syntax error",
            Self::TypeError => "type error",
            Self::RunError => "run-time error",
            Self::Unsupported => "unsupported",
            Self::Limit => "limit reached",
            Self::Wrong => "wrong step",
            Self::Incomplete => "open goal",
        }
    }
}

/// A result whose error is a diagnostic. The box keeps the frames of deep recursions small.
pub type Checked<T> = Result<T, Box<Diagnostic>>;

/// What kind of error a diagnostic is, where a checker goes on differently after each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The type cannot be inferred, though it might be checked.
    NeedsType,
    /// A name has no definition.
    UnknownName,
    Other,
}

/// An error or a warning about a program. `message` is a whole sentence that stands without the rest.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub verdict: Verdict,
    pub message: String,
    pub span: Span,
    /// A few words under `span`.
    pub label: String,
    /// Other places that take part, each with a few words.
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    /// The rule that could not be applied.
    pub rule: Option<&'static str>,
    /// The limit that was passed.
    pub limit: Option<Limit>,
    /// The reasons that lead to the error, in reading order.
    pub chain: Vec<Link>,
    pub cause: Cause,
    /// The outermost expression whose type could not be inferred because of this error.
    pub within: Option<Span>,
    /// Whether the notes say which candidates of an overloaded name were tried.
    pub lists_candidates: bool,
    /// Where to look first.
    pub suspect: Option<Suspect>,
    /// The unknowns that the message calls `'a`, `'b` and so on, by the names that the derivation has for them.
    pub unknowns: Vec<String>,
}

/// The one expression that is most likely the mistake.
#[derive(Clone, Debug)]
pub struct Suspect {
    pub span: Span,
    /// The type that it has and the type that would do, with program text and types in backticks.
    pub sentence: String,
}

/// One reason in a chain.
#[derive(Clone, Debug)]
pub struct Link {
    /// There is none for the note that stands for the middle of a long chain.
    pub span: Option<Span>,
    /// The rule that demanded it.
    pub rule: Option<&'static str>,
    /// With program text and types in backticks.
    pub sentence: String,
}

impl Diagnostic {
    pub fn new(verdict: Verdict, span: Span, message: impl Into<String>) -> Box<Self> {
        let (message, label) = (message.into(), String::new());
        Box::new(Self {
            verdict,
            message,
            span,
            label,
            related: vec![],
            notes: vec![],
            rule: None,
            limit: None,
            chain: vec![],
            cause: Cause::Other,
            within: None,
            lists_candidates: false,
            suspect: None,
            unknowns: vec![],
        })
    }

    pub fn syntax_error(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(Verdict::SyntaxError, span, message)
    }

    pub fn type_error(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(Verdict::TypeError, span, message)
    }

    /// Something that is no error, but that the user may not have meant.
    pub fn warning(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(Verdict::Ok, span, message)
    }

    pub fn run_error(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(Verdict::RunError, span, message)
    }

    pub fn past(limit: Limit, span: Span) -> Box<Self> {
        Box::new(Self { limit: Some(limit), ..*Self::new(Verdict::Limit, span, limit.message()) })
    }

    pub fn label(mut self: Box<Self>, label: impl Into<String>) -> Box<Self> {
        self.label = label.into();
        self
    }

    pub fn caused_by(mut self: Box<Self>, cause: Cause) -> Box<Self> {
        self.cause = cause;
        self
    }

    pub fn related(mut self: Box<Self>, span: Span, label: impl Into<String>) -> Box<Self> {
        self.related.push((span, label.into()));
        self
    }

    pub fn suspect(&mut self, span: Span, sentence: String) {
        self.suspect = Some(Suspect { span, sentence });
    }

    pub fn note(mut self: Box<Self>, note: impl Into<String>) -> Box<Self> {
        self.notes.push(note.into());
        self
    }
}
