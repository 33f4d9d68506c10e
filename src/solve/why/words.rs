//! Facts as the links of a chain: a place, a rule and a sentence each.

use indexmap::IndexMap;

use super::tracer::{Fact, Finding, Tracer};
use crate::derivation::book::Rule;
use crate::derivation::{Instance, Line, NodeId, Printer, Role, Style, Term};
use crate::source::Link;

/// A longer chain keeps half as many links at each end.
const LONGEST: usize = 12;

impl Tracer<'_> {
    pub fn links(&self, facts: &[Fact]) -> Vec<Link> {
        let facts = self.without_repeats(facts);
        let links = |facts: &[Fact]| facts.iter().filter_map(|&fact| self.link(fact)).collect::<Vec<_>>();
        if facts.len() <= LONGEST + 1 {
            return links(&facts);
        }
        let gap = Link {
            span: None,
            rule: None,
            sentence: format!("… and so on, for {} more links …", facts.len() - LONGEST),
        };
        [links(&facts[..LONGEST / 2]), vec![gap], links(&facts[facts.len() - LONGEST / 2..])].concat()
    }

    /// A constraint is named again only if it shows something new.
    fn without_repeats(&self, facts: &[Fact]) -> Vec<Fact> {
        let mut kept = IndexMap::<Fact, Fact>::new();
        for &fact in facts {
            match fact {
                Fact::Demanded { constraint, finding } => {
                    let first = kept.entry(Fact::Demanded { constraint, finding: None }).or_insert(fact);
                    match *first {
                        Fact::Demanded { finding: None, .. } => *first = fact,
                        _ if finding.is_some() && *first != fact => drop(kept.insert(fact, fact)),
                        _ => {}
                    }
                }
                Fact::Copies(node) if self.is_defining_name(node) => {}
                _ => drop(kept.insert(fact, fact)),
            }
        }
        kept.into_values().collect()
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

    /// In backticks.
    pub fn show(&self, term: Term) -> String {
        format!("`{}`", Printer::new(&self.recording.terms).term(term).ascii())
    }

    fn link(&self, fact: Fact) -> Option<Link> {
        let about = |node: NodeId, how: &str| {
            let (e, ty) = self.recording.typing(node)?;
            let printer = Printer::new(&self.recording.terms);
            let unknowns = self.recording.terms.find(ty, Role::Unknown).into_iter();
            let required = Line::joined(unknowns.filter_map(|unknown| printer.requirement(unknown)).take(4), ", ");
            let required = if required.is_empty() { String::new() } else { format!(" where `{}`", required.ascii()) };
            Some((node, node, format!("{} has type {}{required}{how}.", self.show(e), self.show(ty))))
        };
        let (node, place, sentence) = match fact {
            Fact::Has(node) => about(node, "")?,
            Fact::Copies(node) => about(node, ", by its definition")?,
            Fact::Demanded { constraint, finding } => {
                let (node, index) = self.sources.emitter(constraint)?;
                let place = if let [(only, _)] = self.sources.subjects(constraint)[..] { only } else { node };
                let mut reason =
                    self.reason(node, index).unwrap_or_else(|| format!("this demands {}", self.show(constraint)));
                if let Some(first) = reason.get_mut(..1) {
                    first.make_ascii_uppercase();
                }
                (
                    node,
                    place,
                    format!("{reason}{}.", finding.and_then(|finding| self.consequence(finding)).unwrap_or_default()),
                )
            }
        };
        Some(Link {
            span: Some(self.recording.derivation[place].span),
            rule: self.recording.derivation[node].rule,
            sentence,
        })
    }

    fn reason(&self, node: NodeId, index: usize) -> Option<String> {
        let (instance, printer) = (Instance::of(self.recording, node)?, Printer::new(&self.recording.terms));
        Some(quoted(&Rule::fill(instance.rule.reasons.get(index)?, |hole| {
            instance.value(hole).map(|value| printer.term(value))
        })))
    }

    fn consequence(&self, (unknown, finding): (Term, Finding)) -> Option<String> {
        let e = self.show(self.sources.bearer(unknown)?);
        Some(match finding {
            Finding::Is(ty) => format!(", so {e} has type {}", self.show(ty)),
            Finding::HasField(label) => format!(", so {e} needs a field {}", self.show(label)),
        })
    }
}

/// A sentence with its formulas and code in backticks.
pub fn quoted(sentence: &Line) -> String {
    let pieces: Vec<_> = sentence.pieces().collect();
    let runs = pieces.chunk_by(|a, b| (a.style == Style::Prose) == (b.style == Style::Prose));
    runs.map(|run| {
        let text: String = run.iter().map(|piece| piece.ascii()).collect();
        if run[0].style == Style::Prose { text } else { format!("`{text}`") }
    })
    .collect()
}
