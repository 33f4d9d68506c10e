//! The source, cut wherever its colour changes or a span begins or ends. Every span is then a
//! range of whole atoms, and the script needs to count no characters.

use std::collections::BTreeSet;

use askama::Template;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{Span, visible};
use crate::view::{Class, Listing, Scene};

/// A program of up to this many lines is listed whole, even if one definition is explained.
const SHORT: usize = 20;

#[derive(Template)]
#[template(path = "html/source.html")]
pub(super) struct Atoms {
    atoms: Vec<Atom>,
    /// The index of the first atom of each line, and the number of atoms.
    lines: Vec<usize>,
    /// By its index here, each line that does not follow the one before it in the same file.
    jumps: FxHashMap<usize, Jump>,
}

struct Jump {
    /// In a program of several files, the name of the file if that changes.
    file: Option<String>,
    lines_before: usize,
}

struct Atom {
    /// In the source.
    offset: u32,
    text: String,
    class: Class,
    in_error: bool,
    is_reason: bool,
    /// The numbers of the reasons that end here.
    reasons: Vec<usize>,
}

impl Atoms {
    /// The `reasons` are marked with their numbers, counted from 1. The `errors` are marked as errors.
    pub fn new(
        scene: &Scene<'_>,
        spans: impl Iterator<Item = Span>,
        errors: &[Span],
        reasons: &[Option<Span>],
    ) -> Self {
        let spans = spans.chain(errors.iter().chain(reasons.iter().flatten()).copied());
        let mut atoms = Self::cut(scene, &spans.flat_map(|span| [span.start, span.end]).collect());
        for &span in errors {
            atoms.within(span).iter_mut().for_each(|atom| atom.in_error = true);
        }
        for (number, span) in (1..).zip(reasons).filter_map(|(number, span)| Some((number, (*span)?))) {
            let marked = atoms.within(span);
            marked.iter_mut().for_each(|atom| atom.is_reason = true);
            marked.last_mut().into_iter().for_each(|atom| atom.reasons.push(number));
        }
        atoms
    }

    fn cut(scene: &Scene<'_>, cuts: &BTreeSet<u32>) -> Self {
        let recording = scene.recording;
        // A listing has one character for each of the source, but not always the same one.
        let mut offsets = recording.source.text().char_indices().map(|(offset, _)| offset as u32);
        let (mut atoms, mut lines) = (Vec::<Atom>::new(), vec![0]);
        let (source, mut jumps, mut last) = (&recording.source, FxHashMap::default(), None);
        let listing = Listing::new(recording).lines;
        let is_excerpt = scene.options.name.is_some() && listing.len() > SHORT;
        let tops: Vec<Span> =
            scene.tops.iter().filter(|_| is_excerpt).map(|&top| recording.derivation[top].span).collect();
        let rows: FxHashSet<usize> = tops.iter().flat_map(|top| source.row(top.start)..=source.row(top.end)).collect();
        for (line, row) in listing.into_iter().zip(1..) {
            let whole = source.line(row).unwrap_or_default();
            let (file, has_cut) =
                (source.file(whole.start), |span: Span| cuts.range(span.start..=span.end).next().is_some());
            // Of a long program, only the lines or the files are listed that the view has something in.
            let is_listed = if is_excerpt {
                rows.contains(&row) || has_cut(whole)
            } else {
                source.files().len() == 1 || has_cut(file.span)
            };
            if !is_listed {
                offsets.nth(line.iter().map(|stretch| stretch.text.chars().count()).sum());
                continue;
            }
            let before = last.replace((file.span, row));
            let is_named = source.files().len() > 1 && before.is_none_or(|(span, _)| span != file.span);
            if is_named || before.map_or(0, |(_, row)| row) + 1 != row {
                let name = is_named.then(|| visible(&file.name).into_owned());
                jumps.insert(lines.len() - 1, Jump { file: name, lines_before: row - 1 - file.rows_before });
            }
            for stretch in line {
                for (index, (character, offset)) in stretch.text.chars().zip(&mut offsets).enumerate() {
                    match atoms.last_mut() {
                        Some(atom) if index > 0 && !cuts.contains(&offset) => atom.text.push(character),
                        _ => atoms.push(Atom {
                            offset,
                            text: character.into(),
                            class: stretch.class,
                            in_error: false,
                            is_reason: false,
                            reasons: vec![],
                        }),
                    }
                }
            }
            lines.push(atoms.len());
            offsets.next();
        }
        Self { atoms, lines, jumps }
    }

    /// For the script: the atoms of `span`.
    pub fn place(&self, span: &Span) -> String {
        let [start, end] = self.range(*span);
        format!("{start} {end}")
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
        let classes = [colour, self.in_error.then_some("fault"), self.is_reason.then_some("reason")];
        classes.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
