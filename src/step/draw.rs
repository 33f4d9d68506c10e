//! The screen of the stepper: what is in each pane.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Stylize};
use ratatui::text::{Line as Row, Span as Cell};
use ratatui::widgets::{Block, Borders, Clear, Paragraph, Wrap};

use super::card::Card;
use super::layout::{Panes, is_wide};
use super::machine::Why;
use super::paint::{flowed, formula, source, wrapped};
use super::screen::{KEYS, Mode, Screen};
use crate::derivation::Status;
use crate::render::text::{MEASURE, draw};
use crate::source::{list_chain, visible};
use crate::view::{Measure, Tree, message};

const SMALLEST: (u16, u16) = (40, 16);

impl Screen<'_> {
    pub fn draw(&self, frame: &mut Frame<'_>) {
        let area = frame.area();
        if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
            let notice = format!("The stepper needs {} columns and {} rows; q quits.", SMALLEST.0, SMALLEST.1);
            return frame.render_widget(Paragraph::new(notice).wrap(Wrap { trim: true }), area);
        }
        let (scene, now) = (self.stepper.scene(), self.stepper.event());
        let card = Card::new(scene, now, Panes::new(area, 0).rule.width);
        let Panes { header, code, state, derivation, rule, narration, footer } = Panes::new(area, card.height());
        frame.render_widget(Paragraph::new(self.header(area.width)).reversed(), header);
        self.draw_source(frame, code);
        self.draw_state(frame, state);
        self.draw_derivation(frame, derivation);
        pane(frame, rule, &card.title, |inner| card.rows(inner.height.into()));
        let sentence = scene.narration(now, || scene.recording.solver_after(now - 1));
        pane(frame, narration, "", |inner| wrapped(sentence, inner.width));
        frame.render_widget(self.footer(), footer);
        match &self.mode {
            Mode::Help => pane(frame, code.union(narration), "Keys", |_| {
                KEYS.iter().map(|(keys, what)| Row::from(vec![format!("{keys:20}").bold(), Cell::raw(*what)])).collect()
            }),
            Mode::Why(why, link) => {
                self.draw_why(frame, derivation.union(if is_wide(area) { derivation } else { narration }), why, *link)
            }
            _ => {}
        }
        // Each screen counts against the limit on formulas by itself.
        let _ = scene.settle();
        if !self.colour {
            frame.buffer_mut().content.iter_mut().for_each(|cell| cell.fg = Color::Reset);
        }
    }

    fn header(&self, width: u16) -> String {
        let recording = self.stepper.scene().recording;
        let right = format!(
            "{} · {} ",
            if self.stepper.is_solved() { "solved" } else { "as inferred" },
            self.stepper.heading()
        );
        let room = usize::from(width).saturating_sub(right.chars().count() + 1);
        let name = recording.source.name().rsplit(['/', '\\']).next().unwrap_or_default();
        format!("{:room$.room$} {right}", format!(" {} · {}", visible(name), recording.calculus.title))
    }

    fn footer(&self) -> Row<'static> {
        match (&self.mode, &self.notice) {
            (Mode::Number(typed), _) => Row::raw(format!("Go to step: {}▏", visible(typed))),
            (Mode::Name(typed), _) => Row::raw(format!("Next use of the rule: {}▏", visible(typed))),
            (_, Some(notice)) => Row::raw(visible(notice).into_owned()).fg(Color::Red),
            (Mode::Help, _) => Row::raw("any key goes back").dim(),
            (Mode::Why(..), _) => Row::raw("↑ ↓ mark each reason in the source · any other key goes back").dim(),
            _ if self.stepper.is_at_failure() => Row::raw("w why it fails · ← back · ? keys · q quit").bold(),
            _ => Row::raw("→ next · ← back · ↓ over · ↑ out · w why · ? keys · q quit").dim(),
        }
    }

    fn draw_source(&self, frame: &mut Frame<'_>, area: Rect) {
        let scene = self.stepper.scene();
        let reason =
            if let Mode::Why(why, link) = &self.mode { why.links.get(*link).and_then(|link| link.span) } else { None };
        let marked = reason.unwrap_or_else(|| scene.span_at(self.stepper.event()));
        pane(frame, area, "Source", |inner| source(&scene.recording.source, marked, inner.width, inner.height.into()));
    }

    fn draw_state(&self, frame: &mut Frame<'_>, area: Rect) {
        let lists = self.stepper.scene().state(self.stepper.event());
        let first = lists
            .first()
            .map_or(1, |list| flowed(&list.items, list.others, area.width, area.height.into()).len().max(1));
        let heights = [Constraint::Length((first as u16 + 1).min(area.height.div_ceil(2))), Constraint::Fill(1)];
        for (list, area) in lists.iter().zip(Layout::vertical(heights).areas::<2>(area)) {
            let title = list.title[..1].to_uppercase() + &list.title[1..];
            let none = || vec![Row::raw("none").dim()];
            pane(frame, area, &title, |inner| {
                if list.items.is_empty() {
                    none()
                } else {
                    flowed(&list.items, list.others, inner.width, inner.height.into())
                }
            });
        }
    }

    /// A proof tree if one fits, and otherwise an outline.
    fn draw_derivation(&self, frame: &mut Frame<'_>, area: Rect) {
        let (scene, now) = (self.stepper.scene(), self.stepper.event());
        pane(frame, area, "Derivation so far", |inner| {
            let measure = Measure { width: inner.width.into(), height: inner.height.into(), ..MEASURE };
            let fits = |tree: &Tree| tree.width <= measure.width && draw(tree).len() <= inner.height.into();
            if let Some(tree) = scene.tree_so_far(now, &measure, fits) {
                let (lines, margin) = (draw(&tree), " ".repeat((measure.width - tree.width) as usize / 2));
                let blank = std::iter::repeat_n(Row::default(), usize::from(inner.height) - lines.len());
                return blank
                    .chain(lines.iter().map(|line| Row::raw(visible(&format!("{margin}{line}")).into_owned())))
                    .collect();
            }
            let rows = scene.outline(now, inner.height.into()).into_iter().map(|row| {
                let sign = match scene.status(row.node, now) {
                    Status::Holds => "✓ ".fg(Color::Green),
                    Status::Failed => "✗ ".fg(Color::Red),
                    Status::NotReached if row.node == scene.focus(now) => "▶ ".bold(),
                    Status::NotReached => "· ".into(),
                };
                let rule =
                    scene.recording.derivation[row.node].rule.filter(|_| !scene.recording.is_condition(row.node));
                let label = rule.map(|rule| format!("{rule}  ").dim());
                [Cell::raw(" ".repeat(row.depth)), sign]
                    .into_iter()
                    .chain(label)
                    .chain(formula(&row.judgment).spans)
                    .collect()
            });
            rows.collect()
        });
    }

    fn draw_why(&self, frame: &mut Frame<'_>, area: Rect, why: &Why, chosen: usize) {
        pane(frame, area, "Why", |inner| {
            let links = list_chain(&self.stepper.scene().recording.source, &why.links, inner.width.into());
            let start: usize = links.iter().take(chosen).map(Vec::len).sum();
            let own = start..start + links.get(chosen).map_or(0, Vec::len);
            let heading = wrapped(message(&why.heading), inner.width);
            let skipped = (heading.len() + own.end).saturating_sub(inner.height.into()).min(own.start);
            let links = links
                .into_iter()
                .flatten()
                .enumerate()
                .skip(skipped)
                .map(|(at, line)| if own.contains(&at) { Row::raw(line).reversed() } else { Row::raw(line) });
            heading.into_iter().chain(links).collect()
        });
    }
}

/// A rule with a title across the top of `area`, and under it the rows that `content` makes for what is left.
fn pane(frame: &mut Frame<'_>, area: Rect, title: &str, content: impl FnOnce(Rect) -> Vec<Row<'static>>) {
    let title = if title.is_empty() { String::new() } else { format!("{title} ") };
    let block = Block::new().borders(Borders::TOP).border_style(Color::DarkGray).title(title.bold().fg(Color::Reset));
    let rows = content(block.inner(area));
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(rows).block(block), area);
}

#[cfg(test)]
mod tests;
