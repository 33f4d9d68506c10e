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
    pub choices: SmallVec<[Choice; 4]>,
    /// Which way to set the conclusion it has.
    pub conclusion: usize,
}

impl Layout {
    pub fn total(&self) -> u32 {
        self.cost.saturating_add(LINE * self.extent.height)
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
    let mut rows = vec![Layout::default()];
    for offers in premises {
        let mut longer = Vec::new();
        for (row, offer) in rows.iter().flat_map(|row| offers.iter().map(move |offer| (row, offer))) {
            let extent = row.extent.and(offer.extent, measure.gap);
            if extent.width <= width && extent.height + least.height <= height {
                let choices = row.choices.iter().copied().chain([offer.choice]).collect();
                longer.push(Layout { extent, cost: row.cost.saturating_add(offer.cost), choices, conclusion: 0 });
            }
        }
        rows = worthwhile(longer, 2 * KEPT);
        if rows.is_empty() {
            return rows;
        }
    }
    let whole = rows.iter().flat_map(|row| {
        conclusions.iter().enumerate().map(move |(conclusion, &(extent, cost))| Layout {
            extent: Plan::new(&[row.extent], extent, label).extent(setting),
            cost: row.cost.saturating_add(cost),
            choices: row.choices.clone(),
            conclusion,
        })
    });
    worthwhile(whole.filter(|layout| layout.extent.width <= width && layout.extent.height <= height).collect(), KEPT)
}

/// At most `most` of the layouts that are better than all narrower ones, the narrowest and the best among them.
fn worthwhile(mut layouts: Vec<Layout>, most: usize) -> Vec<Layout> {
    layouts.sort_by_key(|layout| (layout.extent.width, layout.total()));
    let mut best = None;
    layouts.retain(|layout| {
        let is_better = best.is_none_or(|best| layout.total() < best);
        best = if is_better { Some(layout.total()) } else { best };
        is_better
    });
    while layouts.len() > most {
        let gain = |&index: &usize| layouts[index - 1].total() - layouts[index].total();
        layouts.remove((1..layouts.len() - 1).min_by_key(gain).unwrap_or(1));
    }
    layouts
}
