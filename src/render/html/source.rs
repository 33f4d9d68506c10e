//! The source, cut wherever its colour changes or a span begins or ends. Every span is then a
//! range of whole atoms, and the script needs to count no characters.

use std::collections::BTreeSet;

use askama::Template;

use crate::derivation::Recording;
use crate::source::Span;
use crate::view::{Class, Listing};

#[derive(Template)]
#[template(path = "html/source.html")]
pub(super) struct Atoms {
    atoms: Vec<Atom>,
    /// The index of the first atom of each line, and the number of atoms.
    lines: Vec<usize>,
}

struct Atom {
    /// In the source.
    offset: u32,
    text: String,
    class: Class,
    at_fault: bool,
    is_reason: bool,
    /// The numbers of the reasons that end here.
    reasons: Vec<usize>,
}

impl Atoms {
    /// The `reasons` are marked with their numbers, counted from 1. The `faults` are marked as errors.
    pub fn new(
        recording: &Recording,
        spans: impl Iterator<Item = Span>,
        faults: &[Span],
        reasons: &[Option<Span>],
    ) -> Self {
        let spans = spans.chain(faults.iter().chain(reasons.iter().flatten()).copied());
        let mut atoms = Self::cut(recording, &spans.flat_map(|span| [span.start, span.end]).collect());
        for &span in faults {
            atoms.within(span).iter_mut().for_each(|atom| atom.at_fault = true);
        }
        for (number, span) in (1..).zip(reasons).filter_map(|(number, span)| Some((number, (*span)?))) {
            let marked = atoms.within(span);
            marked.iter_mut().for_each(|atom| atom.is_reason = true);
            marked.last_mut().into_iter().for_each(|atom| atom.reasons.push(number));
        }
        atoms
    }

    fn cut(recording: &Recording, cuts: &BTreeSet<u32>) -> Self {
        // A listing has one character for each of the source, but not always the same one.
        let mut offsets = recording.source.text().char_indices().map(|(offset, _)| offset as u32);
        let (mut atoms, mut lines) = (Vec::<Atom>::new(), vec![0]);
        for line in Listing::new(recording).lines {
            for stretch in line {
                for (index, (character, offset)) in stretch.text.chars().zip(&mut offsets).enumerate() {
                    match atoms.last_mut() {
                        Some(atom) if index > 0 && !cuts.contains(&offset) => atom.text.push(character),
                        _ => atoms.push(Atom {
                            offset,
                            text: character.into(),
                            class: stretch.class,
                            at_fault: false,
                            is_reason: false,
                            reasons: vec![],
                        }),
                    }
                }
            }
            lines.push(atoms.len());
            offsets.next();
        }
        Self { atoms, lines }
    }

    /// The index of the first atom of `span`, and of the one after its last.
    pub fn range(&self, span: Span) -> [usize; 2] {
        [span.start, span.end.max(span.start)].map(|offset| self.atoms.partition_point(|atom| atom.offset < offset))
    }

    fn within(&mut self, span: Span) -> &mut [Atom] {
        let [start, end] = self.range(span);
        &mut self.atoms[start..end]
    }

    fn lines(&self) -> impl Iterator<Item = &[Atom]> {
        self.lines.windows(2).map(|line| &self.atoms[line[0]..line[1]])
    }
}

impl Atom {
    fn classes(&self) -> String {
        let colour = match self.class {
            Class::Plain => None,
            Class::Keyword => Some("keyword"),
            Class::Capital => Some("capital"),
            Class::Literal => Some("literal"),
            Class::Comment => Some("comment"),
        };
        let classes = [colour, self.at_fault.then_some("fault"), self.is_reason.then_some("reason")];
        classes.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
