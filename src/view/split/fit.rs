//! Choosing what to cut out of a tree. This is only geometry: it sees the sizes of premises, and what each cut costs.
//!
//! The lowest layout of a premise may be too wide for the rule below it. So each rule keeps a few layouts, from narrow
//! to wide, and the rule below takes the ones that make its own best.

use smallvec::SmallVec;

use crate::view::Setting;
use crate::view::layout::{Extent, Plan};

/// The cost of one line of paper. Other costs say what a reader would give to be spared something.
pub const LINE: u32 = 10;
/// The layouts that a rule keeps.
const KEPT: usize = 7;

/// How a premise stands above its bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// In place, in the layout with this index.
    Whole(u8),
    /// As the name of a part, over its judgment.
    Named,
    /// As just that name.
    Bare,
    /// As the number of a note.
    Noted,
}

#[derive(Clone, Copy)]
pub struct Offer {
    pub choice: Choice,
    pub extent: Extent,
    /// Of all that it leaves to be set elsewhere.
    pub cost: u32,
}

#[derive(Clone, Default)]
pub struct Layout {
    pub extent: Extent,
    pub cost: u32,
    /// One for each premise.
    pub choices: SmallVec<[Choice; 8]>,
    /// Which way to set the conclusion it has.
    pub conclusion: usize,
}

impl Layout {
    pub fn total(&self) -> u32 {
        total(self.cost, self.extent)
    }
}

/// The layouts of a rule that fit the page, narrowest first and so the best last. Each of the `conclusions` is a way
/// to set the conclusion, with its cost.
pub fn layouts(
    premises: impl Iterator<Item = SmallVec<[Offer; 10]>>,
    conclusions: &[(Extent, u32)],
    label: u32,
    setting: &dyn Setting,
) -> Vec<Layout> {
    let measure = setting.measure();
    // A conclusion that cannot be broken is too wide or too tall whatever stands above it.
    let (least, _) = conclusions[0];
    let (width, height) = (measure.width.max(least.width + label), measure.height.max(least.height + 1));
    let (mut rows, mut candidates) = (vec![Layout::default()], Vec::with_capacity(32));
    for offers in premises {
        candidates.clear();
        for (index, row) in rows.iter().enumerate() {
            for (way, offer) in offers.iter().enumerate() {
                let extent = row.extent.and(offer.extent, measure.gap);
                if extent.width <= width && extent.height + least.height <= height {
                    candidates.push(Candidate {
                        extent,
                        cost: row.cost.saturating_add(offer.cost),
                        row: index as u8,
                        way: way as u8,
                    });
                }
            }
        }
        keep_worthwhile(&mut candidates, 2 * KEPT);
        let longer = |candidate: &Candidate| {
            let mut layout = candidate.layout(&rows);
            layout.choices.push(offers[usize::from(candidate.way)].choice);
            layout
        };
        rows = candidates.iter().map(longer).collect();
        if rows.is_empty() {
            return rows;
        }
    }
    candidates.clear();
    for (index, row) in rows.iter().enumerate() {
        for (way, &(conclusion, cost)) in conclusions.iter().enumerate() {
            let extent = Plan::new(&[row.extent], conclusion, label).extent(setting);
            if extent.width <= width && extent.height <= height {
                candidates.push(Candidate {
                    extent,
                    cost: row.cost.saturating_add(cost),
                    row: index as u8,
                    way: way as u8,
                });
            }
        }
    }
    keep_worthwhile(&mut candidates, KEPT);
    candidates.iter().map(|candidate| Layout { conclusion: candidate.way.into(), ..candidate.layout(&rows) }).collect()
}

/// One of the rows so far, with one way to set the next premise or the conclusion.
#[derive(Clone, Copy)]
struct Candidate {
    extent: Extent,
    cost: u32,
    row: u8,
    way: u8,
}

impl Candidate {
    fn total(&self) -> u32 {
        total(self.cost, self.extent)
    }

    fn layout(&self, rows: &[Layout]) -> Layout {
        let choices = SmallVec::from_slice(&rows[usize::from(self.row)].choices);
        Layout { extent: self.extent, cost: self.cost, choices, conclusion: 0 }
    }
}

fn total(cost: u32, extent: Extent) -> u32 {
    cost.saturating_add(LINE * extent.height)
}

/// Keeps at most `most` of those that are better than all narrower ones, the narrowest and the best among them.
fn keep_worthwhile(candidates: &mut Vec<Candidate>, most: usize) {
    candidates.sort_by_key(|candidate| u64::from(candidate.extent.width) << 32 | u64::from(candidate.total()));
    let mut best = None;
    candidates.retain(|candidate| {
        let is_better = best.is_none_or(|best| candidate.total() < best);
        best = if is_better { Some(candidate.total()) } else { best };
        is_better
    });
    while candidates.len() > most {
        let gain = |&index: &usize| candidates[index - 1].total() - candidates[index].total();
        candidates.remove((1..candidates.len() - 1).min_by_key(gain).unwrap_or(1));
    }
}
