//! Tables of programs and their answers. What is said about the rejected ones goes into one snapshot for review.

use whytype::{Report, Verdict};

use super::on;

/// Programs, each with its type or value, or with the verdict that rejects it, such as `type-error`.
pub type Table<'t> = &'t [(&'t str, &'t str)];

const FUEL: u64 = 100_000;

/// Runs each of the functions on one [`Transcript`], and compares that with the snapshot of the calling test.
#[macro_export]
macro_rules! assert_transcript {
    ($language:literal, [$($topic:ident),+ $(,)?]) => {{
        let mut transcript = $crate::support::Transcript::new($language);
        $(
            transcript.heading(stringify!($topic));
            $topic(&mut transcript);
        )+
        insta::assert_snapshot!(transcript.finish());
    }};
}

/// The errors of programs in one language, as the command line prints them.
pub struct Transcript {
    language: &'static str,
    text: String,
    /// Written before the next error, so that a topic without errors leaves no trace.
    heading: Option<String>,
    wrong: Vec<String>,
}

impl Transcript {
    pub fn new(language: &'static str) -> Self {
        Self { language, text: String::new(), heading: None, wrong: Vec::new() }
    }

    pub fn heading(&mut self, topic: &str) {
        self.heading = Some(format!("════ {} ════\n\n", topic.replace('_', " ")));
    }

    pub fn types(&mut self, table: Table<'_>) {
        self.types_after("", table);
    }

    /// As [`Transcript::types`], for programs that all start with `prelude`.
    pub fn types_after(&mut self, prelude: &str, table: Table<'_>) {
        for &(text, expected) in table {
            let program = format!("{prelude}{text}");
            let report = whytype::check(self.language, &program).unwrap();
            self.compare(&program, &report, report.type_text(), expected);
            if report.verdict() != Verdict::Ok {
                self.add(text, &on(self.language, "check", &program, &[]).err);
            }
        }
    }

    pub fn values(&mut self, table: Table<'_>) {
        for &(program, expected) in table {
            let report = whytype::run(self.language, program, FUEL).unwrap();
            self.compare(program, &report, report.value_text(), expected);
            if report.verdict() != Verdict::Ok {
                self.add(program, &on(self.language, "run", program, &["--fuel", &FUEL.to_string()]).err);
            }
        }
    }

    /// Fails if any program had another answer than its table gives, or a recording that does not pass the audit.
    #[track_caller]
    pub fn finish(self) -> String {
        assert!(self.wrong.is_empty(), "{}", self.wrong.join("\n"));
        self.text
    }

    fn compare(&mut self, program: &str, report: &Report, answer: Option<String>, expected: &str) {
        let verdict = serde_json::to_value(report.verdict()).unwrap();
        let found = if report.verdict() == Verdict::Ok { answer.as_deref() } else { verdict.as_str() };
        if found.unwrap_or("none") != expected {
            self.wrong.push(format!("{program}\n  wanted {expected}\n  got {found:?} {:?}", report.messages().next()));
        }
        self.wrong.extend(report.audit().into_iter().map(|finding| format!("{program}\n  audit: {finding}")));
    }

    /// The program stands above its `error`, unless that quotes all of it.
    fn add(&mut self, program: &str, error: &str) {
        self.text.extend(self.heading.take());
        if !error.contains(program) {
            self.text.extend(program.lines().map(|line| format!("> {}\n", line.trim_start())));
        }
        self.text.extend([error.trim_end(), "\n\n"]);
    }
}
