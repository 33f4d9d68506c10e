//! The screen of the stepper: what is in each pane.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Color, Stylize};
use ratatui::text::{Line as Row, Span as Cell};
use ratatui::widgets::{Block, Borders, Clear, Paragraph, Wrap};

use super::card::Card;
use super::layout::{Needs, Panes, Subject, is_wide};
use super::machine::Why;
use super::paint::{flowed, hanging, source, wrapped};
use super::screen::{KEYS, Mode, Screen};
use super::{derivation, sequence};
use crate::source::{list_chain, visible};
use crate::view::{List, message};

const SMALLEST: (u16, u16) = (40, 16);

impl Screen<'_> {
    pub fn draw(&self, frame: &mut Frame<'_>) {
        let area = frame.area();
        if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
            let notice = format!("The stepper needs {} columns and {} rows; q quits.", SMALLEST.0, SMALLEST.1);
            return frame.render_widget(Paragraph::new(notice).wrap(Wrap { trim: true }), area);
        }
        let (scene, now) = (self.stepper.scene(), self.stepper.event());
        let subject = match (self.stepper.is_last() && scene.focus(now).is_some(), scene.is_solving(now)) {
            (true, _) => Subject::FinishedTree,
            (_, true) => Subject::Solver,
            _ => Subject::Rule,
        };
        let is_sequence = scene.reduction().is_some();
        let (widths, most) =
            (Panes::new(area, subject, Needs { is_sequence, ..Needs::default() }), usize::from(area.height));
        let card = Card::new(scene, now, widths.rule.width).filter(|_| subject != Subject::FinishedTree);
        let state = scene.state(now, 4 * most);
        let sentence = wrapped(scene.narration(now, || scene.recording.solver_after(now - 1)), area.width);
        let titled = |rows: usize| rows.min(most) as u16 + 1;
        let list_rows =
            |index: usize| state.get(index).map_or(0, |list| titled(items(list, widths.lists[0].width, most).len()));
        let needs = Needs {
            source: titled(self.code(widths.code.width, most).len()),
            lists: [list_rows(0), list_rows(1)],
            rule: card.as_ref().map_or(0, |card| titled(card.height().into())),
            narration: titled(sentence.len()),
            is_sequence,
        };
        let Panes { header, code, lists, derivation, rule, narration, footer } = Panes::new(area, subject, needs);
        frame.render_widget(Paragraph::new(self.header(area.width)).reversed(), header);
        let title = if is_sequence { "Reduction" } else { "Source" };
        pane(frame, code, title, |inner| self.code(inner.width, inner.height.into()));
        for (list, area) in state.iter().zip(lists) {
            let title = list.title[..1].to_uppercase() + &list.title[1..];
            pane(frame, area, &title, |inner| items(list, inner.width, inner.height.into()));
        }
        let finished = subject == Subject::FinishedTree;
        pane(frame, derivation, if finished { "Derivation" } else { "Derivation so far" }, |inner| {
            derivation::rows(scene, now, finished, inner, &self.scroll)
        });
        if let Some(card) = card {
            pane(frame, rule, &card.title, |inner| card.rows(inner.height.into()));
        }
        pane(frame, narration, "", |_| sentence);
        frame.render_widget(self.footer(area.width), footer);
        match &self.mode {
            Mode::Help => pane(frame, code.union(narration), "Keys", |_| {
                KEYS.iter().map(|(keys, what)| Row::from(vec![format!("{keys:20}").bold(), Cell::raw(*what)])).collect()
            }),
            Mode::Why(why, link) => {
                let below_source = Rect { y: code.bottom(), height: narration.bottom() - code.bottom(), ..area };
                self.draw_why(frame, if is_wide(area) && !finished { derivation } else { below_source }, why, *link)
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
        let node = recording.events.get(self.stepper.event()).map(|event| event.node);
        let file = recording.source.file(node.map_or(0, |node| recording.derivation[node].span.start));
        let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default();
        format!("{:room$.room$} {right}", format!(" {} · {}", visible(name), recording.calculus.title))
    }

    fn footer(&self, width: u16) -> Row<'static> {
        match (&self.mode, &self.notice) {
            (Mode::Number(typed), _) => Row::raw(format!("Go to step: {}▏", visible(typed))),
            (Mode::Name(typed), _) => Row::raw(format!("Next use of the rule: {}▏", visible(typed))),
            (_, Some(notice)) => Row::raw(visible(notice).into_owned()).fg(Color::Red),
            (Mode::Help, _) => Row::raw("any key goes back").dim(),
            (Mode::Why(..), _) => Row::raw("↑ ↓ mark each reason in the source · any other key goes back").dim(),
            _ if self.stepper.is_at_failure() && width >= 80 => {
                Row::raw("w why it fails · ← back · u unification · s solved · f failure · ? keys · q quit").bold()
            }
            _ if width >= 100 => Row::raw(
                "→ next · ← back · ↓ over · ↑ out · u unification · s solved · f failure · w why · ? keys · q quit",
            )
            .dim(),
            _ if width >= 80 => {
                Row::raw("→← step · ↓ over · u unify · s solved · f failure · w why · ? keys · q quit").dim()
            }
            _ => Row::raw("→ ← step · u s f w · ? keys · q quit").dim(),
        }
    }

    /// The reduction sequence so far, or else the source around the current place.
    fn code(&self, width: u16, height: usize) -> Vec<Row<'static>> {
        let (scene, now) = (self.stepper.scene(), self.stepper.event());
        let reason =
            if let Mode::Why(why, link) = &self.mode { why.links.get(*link).and_then(|link| link.span) } else { None };
        let marked = reason.unwrap_or_else(|| scene.span_at(now));
        sequence::rows(scene, now, width, height)
            .unwrap_or_else(|| source(&scene.recording.source, marked, width, height))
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

fn items(list: &List, width: u16, height: usize) -> Vec<Row<'static>> {
    if list.items.is_empty() {
        return vec![Row::raw("none").dim()];
    }
    // One to a row reads best, if there are the rows for that.
    let apart: Vec<_> = list.items.iter().flat_map(|item| hanging(item, width)).collect();
    if list.others == 0 && apart.len() <= height { apart } else { flowed(&list.items, list.others, width, height) }
}

/// A rule with a title across the top of `area`, and under it the rows that `content` makes for what is left.
fn pane(frame: &mut Frame<'_>, area: Rect, title: &str, content: impl FnOnce(Rect) -> Vec<Row<'static>>) {
    if area.is_empty() {
        return;
    }
    let title = if title.is_empty() { String::new() } else { format!("{title} ") };
    let block = Block::new().borders(Borders::TOP).border_style(Color::DarkGray).title(title.bold().fg(Color::Reset));
    let rows = content(block.inner(area));
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(rows).block(block), area);
}

#[cfg(test)]
mod tests;
