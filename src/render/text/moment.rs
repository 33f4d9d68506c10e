//! One step of the stepper as text.

use super::{MEASURE, Page, hanging, paragraph, sequence};
use crate::derivation::{Line, Style};
use crate::source::underline;
use crate::view::{Figure, List, Refusal, Scene};

/// A context's definition leads back through all earlier ones. This many of each letter are shown.
const NEWEST: usize = 6;

/// The state after the event `now`, under `heading`. The narration comes last, next to the prompt.
pub fn moment(scene: &Scene<'_>, now: usize, last: bool, heading: &str) -> Result<String, Refusal> {
    let mut moment = scene.moment(now, last, &MEASURE)?;
    let mut page = Page::default();
    let (rules, below) = &moment.path;
    let path = format!("in {}{}", if *below > 0 { "… › " } else { "" }, rules.join(" › "));
    page.block([heading.to_owned()].into_iter().chain((!rules.is_empty()).then_some(path)));
    match scene.sequence_at(now, 1, &MEASURE) {
        Some(sequence) => page.block(sequence::lines(&sequence)),
        None => {
            let source = underline(&scene.recording.source, moment.span, MEASURE.width as usize);
            page.block(source.lines().map(str::to_owned));
        }
    }
    page.parts(&moment.parts);
    for group in moment.legend.groups.iter_mut().filter(|_| !last) {
        group.drain(..group.len().saturating_sub(NEWEST));
    }
    page.key(Figure { parts: moment.parts, legend: moment.legend }.key());
    // The goal and the assumptions are in the tree and its legend already.
    page.block(moment.state.into_iter().filter(|list| !list.repeats_judgment).flat_map(list));
    page.block(paragraph(moment.narration, 0));
    Ok(page.text)
}

fn list(List { title, items, others, .. }: List) -> impl Iterator<Item = String> {
    let title = format!("{title}:{}", if items.is_empty() { " none" } else { "" });
    let items = items.into_iter().flat_map(|item| hanging(Line::of(Style::Prose, "  ").and(&item), 6));
    std::iter::once(title).chain(items).chain((others > 0).then(|| format!("  and {others} more")))
}
