//! Ways as the links of a chain: a place, a rule and a sentence each.

use std::cell::Cell;

use indexmap::IndexSet;

use super::equalities::Crossing;
use super::excerpt::excerpt;
use super::known::Known;
use super::parts::{Selector, part_of};
use super::sources::Sources;
use super::tracer::Fact;
use crate::derivation::book::Rule;
use crate::derivation::{Line, NodeId, Printer, Recording, Role, Style, Term};
use crate::solve::Letters;
use crate::source::Link;

/// A longer chain keeps half as many links at each end.
const LONGEST: usize = 12;
/// No more facts than this at each end of a way can be among those links.
const READ: usize = 500;

/// A link before it is put into words. Letters go to unknowns in the order they are shown, so that is done last.
struct Entry {
    /// The expression at which the link stands.
    place: NodeId,
    says: Says,
}

enum Says {
    Has {
        by_definition: bool,
    },
    /// And what follows for an expression: its type as far as the way has shown it.
    Constrains {
        constraint: Term,
        consequence: Option<(NodeId, Line)>,
    },
}

pub struct Teller<'t> {
    recording: &'t Recording,
    sources: &'t Sources<'t>,
    pub letters: &'t Letters,
    entries: Vec<Entry>,
    told: IndexSet<(Term, Option<String>)>,
}

impl<'t> Teller<'t> {
    pub fn new(recording: &'t Recording, sources: &'t Sources<'t>, letters: &'t Letters) -> Self {
        Self { recording, sources, letters, entries: Vec::new(), told: IndexSet::new() }
    }

    /// Adds the links for a way. If it starts where its type is written, it `concludes` what each link shows.
    pub fn tell(&mut self, way: &[Fact], concludes: bool) {
        let (mut known, mut rest) = (Known::nothing(&self.recording.terms), way);
        while let [fact, others @ ..] = rest {
            if let Fact::Has(place) | Fact::Copies(place) = *fact {
                if !self.is_defining_name(place) {
                    self.add(Entry { place, says: Says::Has { by_definition: matches!(fact, Fact::Copies(_)) } });
                }
                rest = others;
                continue;
            }
            let run = self.sources.run(rest);
            rest = &rest[run.crossings.len()..];
            let learnt = concludes && run.crossings.iter().filter(|crossing| known.carry(crossing)).count() > 0;
            let Some(&Crossing { constraint, .. }) = run.main else { continue };
            // Nobody will read the middle of a long chain, so no work goes into it.
            if self.entries.len() > READ && rest.len() > READ {
                let emitter = self.sources.emitter(constraint).map(|(place, _)| place);
                self.entries.extend(
                    emitter.map(|place| Entry { place, says: Says::Constrains { constraint, consequence: None } }),
                );
                continue;
            }
            // The next link may be about to give the type that this one leads to.
            let is_next = |node| matches!(rest.first(), Some(&(Fact::Has(next) | Fact::Copies(next))) if next == node);
            let reached = self.sources.reached(&run).filter(|&node| learnt && !is_next(node));
            let consequence = reached.and_then(|node| Some((node, known.news_of(self.recording.typing(node)?.1)?)));
            let places = self.sources.places(&run);
            if let Some(&place) = places.iter().find(|&&place| !self.is_marked(place)).or(places.first()) {
                self.add(Entry { place, says: Says::Constrains { constraint, consequence } });
            }
        }
    }

    /// Whether the error or a recent link points at this expression already.
    fn is_marked(&self, node: NodeId) -> bool {
        self.recording.diagnostics.last().is_some_and(|error| error.span == self.recording.derivation[node].span)
            || self.entries.iter().rev().take(LONGEST).any(|entry| entry.place == node)
    }

    /// A thing is said again only if it shows something new.
    fn add(&mut self, entry: Entry) {
        let (subject, shown) = match &entry.says {
            Says::Has { .. } => (self.recording.derivation[entry.place].conclusion, None),
            Says::Constrains { constraint, consequence } => {
                (*constraint, consequence.as_ref().map(|(_, ty)| ty.text().to_owned()))
            }
        };
        if self.told.insert((subject, shown)) | self.told.insert((subject, None)) {
            self.entries.push(entry);
        }
    }

    /// A top-level definition may be typed as a `let` around its own name. That use of the name stands
    /// before the body, and is none of the program's.
    fn is_defining_name(&self, node: NodeId) -> bool {
        let derivation = &self.recording.derivation;
        let premises = derivation.parent(node).map(|parent| derivation.premises(parent)).unwrap_or_default();
        let is_body = |body: NodeId| self.recording.definitions.iter().any(|&(_, defined)| defined == body);
        premises
            .first()
            .is_some_and(|body| derivation[body.node].span.start > derivation[node].span.start && is_body(body.node))
    }

    /// Two things that are said of one expression in a row make one link.
    pub fn links(&self) -> Vec<Link> {
        let runs = self.entries.chunk_by(|one, next| one.place == next.place);
        let mut groups: Vec<&[Entry]> = runs.flat_map(|run| run.chunks(2)).collect();
        // The first to go are the steps inside earlier statements: "by its definition" sums them up.
        let derivation = &self.recording.derivation;
        let root = |group: &[Entry]| derivation.root_of(group[0].place);
        if let Some(own) = groups.iter().map(|group| root(group)).max().filter(|_| groups.len() > LONGEST) {
            groups.dedup_by(|next, kept| root(next) != own && root(kept) != own);
        }
        let links = |groups: &[&[Entry]]| groups.iter().map(|group| self.link(group)).collect::<Vec<_>>();
        if groups.len() <= LONGEST + 1 {
            return links(&groups);
        }
        let sentence = format!("… and so on, for {} more links …", groups.len() - LONGEST);
        let gap = Link { span: None, rule: None, sentence };
        [links(&groups[..LONGEST / 2]), vec![gap], links(&groups[groups.len() - LONGEST / 2..])].concat()
    }

    fn link(&self, group: &[Entry]) -> Link {
        let (derivation, last) = (&self.recording.derivation, &group[group.len() - 1]);
        let node = match last.says {
            Says::Constrains { constraint, .. } => {
                self.sources.emitter(constraint).map_or(last.place, |(node, _)| node)
            }
            Says::Has { .. } => last.place,
        };
        let mut sentence = self.sentence(&group[0], false);
        for entry in &group[1..] {
            let has_same_subject = self.opens_with_its_place(&group[0]) && self.opens_with_its_place(entry);
            sentence = format!("{sentence} {}", self.sentence(entry, has_same_subject));
        }
        Link { span: Some(derivation[last.place].span), rule: derivation[node].rule, sentence }
    }

    /// Whether the sentence for `entry` begins with the expression at which it stands.
    fn opens_with_its_place(&self, entry: &Entry) -> bool {
        let Says::Constrains { constraint, .. } = entry.says else { return true };
        self.sources.reason(constraint).is_some_and(|reason| reason.first_subject() == Some(entry.place))
    }

    /// With `pronoun`, "It" stands for the expression that it begins with.
    fn sentence(&self, entry: &Entry, pronoun: bool) -> String {
        match &entry.says {
            Says::Has { by_definition } => {
                let ty =
                    self.recording.typing(entry.place).map(|(_, ty)| Known::nothing(&self.recording.terms).show(ty));
                let how = if *by_definition { ", by its definition" } else { "" };
                let subject = if pronoun { "It".to_owned() } else { excerpt(self.recording, entry.place) };
                format!("{subject} has type {}{how}.", self.quote(&ty.unwrap_or_default()))
            }
            Says::Constrains { constraint, consequence } => {
                let bare =
                    || format!("this demands {}", self.quote(&Printer::new(&self.recording.terms).term(*constraint)));
                let mut reason = self.reason(*constraint, pronoun).unwrap_or_else(bare);
                if let Some(first) = reason.get_mut(..1) {
                    first.make_ascii_uppercase();
                }
                let follows = consequence
                    .as_ref()
                    .map(|(node, ty)| format!(", so {} has type {}", excerpt(self.recording, *node), self.quote(ty)));
                format!("{reason}{}.", follows.unwrap_or_default())
            }
        }
    }

    pub fn quote(&self, formula: &Line) -> String {
        self.letters.quote(&self.recording.terms, formula)
    }

    fn reason(&self, constraint: Term, pronoun: bool) -> Option<String> {
        let (reason, printer) = (self.sources.reason(constraint)?, Printer::new(&self.recording.terms));
        let is_pronoun_next = Cell::new(pronoun);
        let filled =
            Rule::fill(&reason.sentence, |hole| match reason.subjects.iter().find(|subject| subject.0 == hole) {
                Some(_) if is_pronoun_next.take() => Some(Line::of(Style::Prose, "It")),
                Some(&(_, node)) => Some(Line::of(Style::Code, excerpt(self.recording, node).trim_matches('`'))),
                None => reason.values.iter().find(|value| value.0 == hole).map(|&(_, value)| printer.term(value)),
            });
        Some(quoted(self.recording, self.letters, &filled))
    }

    /// Why the variable with these two uses cannot have a type for each.
    pub fn one_type(&self, [node, _]: [NodeId; 2]) -> Option<String> {
        let (recording, derivation, terms) = (self.recording, &self.recording.derivation, &self.recording.terms);
        let ((name, ty), variable) = (recording.typing(node)?, excerpt(recording, node));
        if self.sources.definition(node).is_some() {
            return Some(format!(
                "But the definition of {variable} is not generalised here, so it has one type in all its uses."
            ));
        }
        let below = || std::iter::successors(derivation.parent(node), |&node| derivation.parent(node)).take(1_000);
        let is_own = |outer: NodeId| recording.definitions.contains(&(name, outer));
        let takes_it = |outer: NodeId| {
            let parameter =
                recording.typing(outer).and_then(|(_, function)| part_of(terms, function, Selector::Part(0)));
            let is_binder = self.sources.maker(ty).is_some_and(|maker| {
                maker == outer
                    || (maker > outer && self.sources.typed_premises(outer).nth(1).is_some_and(|body| maker < body.0))
            });
            is_binder && parameter.is_some_and(|parameter| terms.find(parameter, Role::Unknown).contains(&ty))
        };
        Some(if below().any(takes_it) {
            format!("But {variable} is a parameter, and a parameter has one type in all its uses.")
        } else if below().any(is_own) {
            format!("But inside its own definition, {variable} has one type in all its uses.")
        } else {
            format!("But {variable} has one type in all its uses.")
        })
    }
}

/// A sentence with its formulas and code in backticks.
pub fn quoted(recording: &Recording, letters: &Letters, sentence: &Line) -> String {
    let pieces: Vec<_> = sentence.pieces().collect();
    let runs = pieces.chunk_by(|a, b| (a.style == Style::Prose) == (b.style == Style::Prose));
    runs.map(|run| {
        let text: String = run.iter().map(|&piece| letters.piece(&recording.terms, piece)).collect();
        if run[0].style == Style::Prose { text } else { format!("`{text}`") }
    })
    .collect()
}
