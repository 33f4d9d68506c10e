//! Which pane of the stepper goes where. Each takes the rows that it needs, and the derivation has the rest.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

/// From this width on, the derivation has a column of its own.
const WIDE: u16 = 150;
const SIDE: u16 = 68;
/// A title and two rows. No pane gives way further to a tall rule.
const LOWEST: u16 = 3;
/// With fewer rows than this, a derivation is not worth its pane.
const LOWEST_TREE: u16 = 6;

/// What the step is about, and so gets the room.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Rule,
    Solver,
    FinishedTree,
}

/// In rows, each with its title.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub source: u16,
    pub lists: [u16; 2],
    pub rule: u16,
    pub narration: u16,
    /// Whether a reduction sequence stands in for the source. It takes the room of the lists too.
    pub is_sequence: bool,
}

/// A pane that is not shown is empty.
#[derive(Default)]
pub struct Panes {
    pub header: Rect,
    pub code: Rect,
    pub lists: [Rect; 2],
    pub derivation: Rect,
    pub rule: Rect,
    pub narration: Rect,
    pub footer: Rect,
}

pub fn is_wide(screen: Rect) -> bool {
    screen.width >= WIDE
}

impl Panes {
    /// The widths of the panes do not depend on the rows that they need.
    pub fn new(screen: Rect, subject: Subject, needs: Needs) -> Self {
        let said = needs.narration.clamp(LOWEST, LOWEST + 2);
        let [header, body, narration, footer] =
            Layout::vertical([Length(1), Fill(1), Length(said), Length(1)]).areas(screen);
        let frame = Self { header, narration, footer, ..Self::default() };
        let rule = needs.rule.min(body.height.saturating_sub(2 * LOWEST));
        let rest = body.height - rule;
        let beside = |area| Layout::horizontal([Fill(1), Fill(1)]).spacing(2).areas::<2>(area);
        if needs.is_sequence {
            let source = needs.source.min(LOWEST.max(rest * 2 / 5));
            let [code, derivation, rule] = Layout::vertical([Length(source), Fill(1), Length(rule)]).areas(body);
            Self { code, derivation, rule, ..frame }
        } else if subject == Subject::FinishedTree {
            let [code, derivation] =
                Layout::vertical([Length(needs.source.min(LOWEST.max(body.height / 6))), Fill(1)]).areas(body);
            Self { code, derivation, ..frame }
        } else if is_wide(screen) {
            let [side, derivation] = Layout::horizontal([Length(SIDE), Fill(1)]).spacing(2).areas(body);
            let source = needs.source.min(rest.saturating_sub(needs.lists[0] + needs.lists[1]).max(rest / 3));
            let [code, rule, state] = Layout::vertical([Length(source), Length(rule), Fill(1)]).areas(side);
            Self { code, rule, lists: stacked(state, needs.lists), derivation, ..frame }
        } else if subject == Subject::Solver {
            let source = needs.source.min(LOWEST);
            let lists = needs.lists[0].max(needs.lists[1]);
            let tree = Some(rest.saturating_sub(source + lists)).filter(|&rows| rows >= LOWEST_TREE).unwrap_or(0);
            let [code, derivation, state, rule] =
                Layout::vertical([Length(source), Length(tree), Fill(1), Length(rule)]).areas(body);
            Self { code, derivation, lists: beside(state), rule, ..frame }
        } else {
            let top = needs.source.max(needs.lists[0] + needs.lists[1]).min((rest * 2 / 5).max(LOWEST));
            let [top, derivation, rule] = Layout::vertical([Length(top), Fill(1), Length(rule)]).areas(body);
            let [code, state] = beside(top);
            Self { code, lists: stacked(state, needs.lists), derivation, rule, ..frame }
        }
    }
}

/// The first list leaves the second what it needs, or half. It has all the room if that is too little for two.
fn stacked(area: Rect, [first, second]: [u16; 2]) -> [Rect; 2] {
    let rows = if area.height < 4 {
        area.height
    } else {
        first.min(area.height.saturating_sub(second).max(area.height.div_ceil(2)))
    };
    Layout::vertical([Length(rows), Fill(1)]).areas(area)
}
