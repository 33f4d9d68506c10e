//! The stepper's rule pane: the schema, and under it what each of its metavariables is here.

use ratatui::text::Line as Row;

use super::paint::flowed;
use crate::derivation::book::Rule;
use crate::derivation::{Change, Line, Style};
use crate::render::text::{MEASURE, draw};
use crate::view::{Measure, Scene, Tree};

/// The values may take this many rows.
const VALUE_ROWS: usize = 3;

pub struct Card {
    pub title: String,
    schema: Vec<String>,
    values: Vec<Line>,
    width: u16,
}

impl Card {
    /// For the event `now`, unless no rule is at work in it.
    pub fn new(scene: &Scene<'_>, now: usize, width: u16) -> Option<Self> {
        let recording = scene.recording;
        let (rule, values) = match recording.events[now].change {
            Change::Unify(step) => {
                let row = scene.row(now, &recording.solver_after(now - 1), &recording.steps[step as usize]);
                let result = Line::of(Style::Prose, if row.failed { "has " } else { "gives " }).and(&row.result);
                let result = result.then(Style::Math, if row.failed { " ✗" } else { "" });
                (
                    recording.calculus.book().rule(row.rule),
                    vec![Line::of(Style::Prose, "here ").and(&row.constraint), result],
                )
            }
            _ if scene.is_solving(now) => return None,
            _ => {
                let (focus, mut values) = (scene.focus(now)?, Vec::<Line>::new());
                for (name, value) in scene.metavariables(focus, now) {
                    values.last_mut().into_iter().for_each(|last| last.push(Style::Prose, ";", None));
                    values.push(Line::of(Style::Name, &name).then(Style::Prose, " is ").and(&value));
                }
                (scene.abridgement.rule(focus), values)
            }
        };
        let title = format!("Rule {}", rule.map_or("not chosen yet", |rule| &rule.name));
        Some(Self { title, schema: rule.map(|rule| schema(rule, width)).unwrap_or_default(), values, width })
    }

    /// The rows that hold the whole schema and some values.
    pub fn height(&self) -> u16 {
        u16::try_from(self.schema.len() + flowed(&self.values, 0, self.width, VALUE_ROWS).len()).unwrap_or(u16::MAX)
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

pub fn schema(rule: &Rule, width: u16) -> Vec<String> {
    draw(&Tree::of_rule(rule, &Measure { width: width.into(), ..MEASURE }))
}
