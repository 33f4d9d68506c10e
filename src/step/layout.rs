//! Which pane of the stepper goes where.

use ratatui::layout::{Constraint, Layout, Rect};

/// From this width on, the derivation has a column of its own.
const WIDE: u16 = 150;
/// A title and two rows. No pane gives way further to a tall rule.
const LOWEST: u16 = 3;

pub struct Panes {
    pub header: Rect,
    pub code: Rect,
    pub state: Rect,
    pub derivation: Rect,
    pub rule: Rect,
    pub narration: Rect,
    pub footer: Rect,
}

pub fn is_wide(screen: Rect) -> bool {
    screen.width >= WIDE
}

impl Panes {
    /// The panes keep their places from step to step, unless the rule needs more rows than its pane has.
    pub fn new(screen: Rect, rule_rows: u16) -> Self {
        use Constraint::{Fill, Length};
        let [header, body, narration, footer] =
            Layout::vertical([Length(1), Fill(1), Length(3), Length(1)]).areas(screen);
        let rule_height =
            |usual: u16| usual.max(rule_rows.saturating_add(1)).min(body.height.saturating_sub(2 * LOWEST));
        if is_wide(screen) {
            let [left, derivation] = Layout::horizontal([Length(68), Fill(1)]).spacing(2).areas(body);
            let [code, rule, state] =
                Layout::vertical([Fill(1), Length(rule_height(body.height / 3)), Fill(1)]).areas(left);
            return Self { header, code, state, derivation, rule, narration, footer };
        }
        let bottom = rule_height((body.height / 3).min(9));
        let top = (body.height * 3).div_ceil(10).min((body.height - bottom) / 2);
        let [top, derivation, rule] = Layout::vertical([Length(top), Fill(1), Length(bottom)]).areas(body);
        let [code, state] = Layout::horizontal([Fill(1), Fill(1)]).spacing(2).areas(top);
        Self { header, code, state, derivation, rule, narration, footer }
    }
}
