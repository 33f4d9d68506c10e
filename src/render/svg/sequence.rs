//! A reduction sequence in a picture.

use super::canvas::{ERROR, FAINT, INK, Rectangle};
use super::fonts::Font;
use super::sheet::{LABEL_SIZE, STROKE, Sheet};
use crate::view::Sequence;

/// From the baseline to the line under a redex.
const UNDERLINE: u32 = 30;
/// Keeps that line clear of the next state.
const LEADING: u32 = 20;

impl Sheet {
    pub fn sequence(&mut self, sequence: &Sequence) {
        let ([numbers, signs, states, _], measure) = (sequence.columns, self.measure);
        let sign_column = numbers + measure.gap / 2;
        let state_column = sign_column + signs + measure.gap / 2;
        self.skip();
        for row in &sequence.rows {
            let colour = row.failed.then_some(ERROR);
            for (index, state) in row.lines.iter().enumerate() {
                self.bottom += LEADING;
                let (mut x, y) = (state_column, self.next_line());
                if index == 0 {
                    self.canvas.line(&row.number, numbers - measure.line(&row.number), y, Some(FAINT));
                    self.canvas.line(&row.sign, sign_column, y, colour);
                    let place = (state_column + states + measure.gap, y);
                    self.canvas.text(row.rule.unwrap_or_default(), Font::Roman, place, LABEL_SIZE, INK);
                } else {
                    x += measure.gap / 2;
                }
                self.canvas.line(&state.line, x, y, colour);
                let [before, width, _] = state.thirds().map(|third| measure.line(&third));
                if width > 0 {
                    let line = Rectangle { x: x + before, y: y + UNDERLINE, width, height: STROKE, colour: INK };
                    self.canvas.rectangle(line);
                }
            }
        }
    }
}
