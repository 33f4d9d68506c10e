//! The stepper's rule pane: the schema, and under it what each of its metavariables is here.

use ratatui::text::Line as Row;

use super::paint::flowed;
use crate::derivation::book::Rule;
use crate::derivation::{Change, Line, Style};
use crate::render::text::{MEASURE, draw};
use crate::view::{Measure, Scene, Tree};

pub struct Card {
    pub title: String,
    schema: Vec<String>,
    values: Vec<Line>,
    width: u16,
}

impl Card {
    /// For the event `now`.
    pub fn new(scene: &Scene<'_>, now: usize, width: u16) -> Self {
        let (recording, focus) = (scene.recording, scene.focus(now));
        let (name, values) = match recording.events[now].change {
            Change::Unify(step) => {
                let row = scene.row(&recording.solver_after(now - 1), &recording.steps[step as usize]);
                let labelled = |label, line| Line::of(Style::Prose, label).and(line);
                (Some(row.rule), vec![labelled("here ", &row.constraint), labelled("gives ", &row.result)])
            }
            _ => {
                let value =
                    |(name, value): (String, Line)| Line::of(Style::Name, &name).then(Style::Math, " = ").and(&value);
                (recording.derivation[focus].rule, scene.metavariables(focus, now).into_iter().map(value).collect())
            }
        };
        let rule = name.and_then(|name| recording.calculus.book().rule(name));
        let schema = rule.map(|rule| schema(rule, width)).unwrap_or_default();
        Self { title: format!("Rule {}", name.unwrap_or("not chosen yet")), schema, values, width }
    }

    /// The rows that hold the whole schema and a row of values. It is the same at each step of one rule.
    pub fn height(&self) -> u16 {
        u16::try_from(self.schema.len() + 1).unwrap_or(u16::MAX)
    }

    pub fn rows(&self, height: usize) -> Vec<Row<'static>> {
        let mut schema = self.schema.clone();
        // On a screen too small for the schema, its conclusion matters more than its first premises.
        if schema.len() > height {
            schema.splice(..=(schema.len() - height).min(schema.len() - 1), ["…".to_owned()]);
        }
        let values = flowed(&self.values, 0, self.width, height.saturating_sub(schema.len()));
        schema.into_iter().map(Row::raw).chain(values).collect()
    }
}

pub fn schema(rule: &'static Rule, width: u16) -> Vec<String> {
    let mut lines = draw(&Tree::of_rule(rule, &Measure { width: width.into(), ..MEASURE }));
    lines.retain(|line| !line.is_empty());
    lines
}
