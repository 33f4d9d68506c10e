//! The results files of Gradescope and PrairieLearn. All the files are one student's, and each is one test.

use serde_json::{Value, json};

use super::reports::{feedback, name, rounded, summary};
use crate::lang::grade::{Grade, Verdict};

pub struct Test {
    name: String,
    verdict: Verdict,
    score: f64,
    summary: String,
    feedback: String,
}

impl Test {
    pub fn new(grade: &Grade) -> Self {
        let (name, summary, feedback) = (name(grade), summary(grade), feedback(grade, false));
        Self { name, verdict: grade.verdict, score: grade.score, summary, feedback }
    }

    fn is_gradable(&self) -> bool {
        matches!(self.verdict, Verdict::Correct | Verdict::Wrong | Verdict::Incomplete)
    }
}

/// Each test is worth `points`.
pub fn gradescope(tests: &[Test], points: f64) -> String {
    let test = |test: &Test| {
        json!({
            "name": test.name,
            "score": rounded(test.score * points),
            "max_score": points,
            "status": if test.verdict == Verdict::Correct { "passed" } else { "failed" },
            "output": test.feedback,
            "output_format": "text",
        })
    };
    let results = json!({
        "score": rounded(total(tests) * points),
        "output": summaries(tests),
        "output_format": "text",
        "tests": tests.iter().map(test).collect::<Value>(),
    });
    format!("{results:#}\n")
}

/// A submission that is not gradable costs no attempt, so it is told only why, and nothing of its other files.
pub fn prairielearn(tests: &[Test], points: f64) -> String {
    let gradable = tests.iter().all(Test::is_gradable);
    let shown = || tests.iter().filter(|test| test.is_gradable() == gradable);
    let test = |test: &Test| {
        let earned = rounded(test.score * points);
        json!({ "name": test.name, "points": earned, "max_points": points, "message": test.feedback })
    };
    let mut results = json!({
        "score": if gradable { rounded(total(tests) / tests.len() as f64) } else { 0.0 },
        "gradable": gradable,
        "message": if gradable { summaries(tests) } else { shown().map(|test| test.feedback.as_str()).collect() },
        "tests": shown().map(test).collect::<Value>(),
    });
    if !gradable {
        results["format_errors"] = shown().map(|test| test.summary.as_str()).collect();
    }
    format!("{results:#}\n")
}

fn total(tests: &[Test]) -> f64 {
    tests.iter().map(|test| test.score).sum()
}

fn summaries(tests: &[Test]) -> String {
    tests.iter().map(|test| test.summary.as_str()).collect::<Vec<_>>().join("\n")
}
