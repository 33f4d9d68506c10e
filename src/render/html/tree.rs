//! A tree as nested lists, conclusion first. The style sheets draw the same lists as a proof tree
//! or as an outline, and a screen reader follows them as they are.

use askama::Template;

use super::Link;
use super::formula::{Formula, MEASURE};
use super::gap::Field;
use super::view::View;
use crate::derivation::book::Rule;
use crate::derivation::{NodeId, Status, Style};
use crate::view::{END, Entry, EntryKind, Measure, Tree};

/// The room for a rule in the card beside a derivation, and in running text.
const CARD_WIDTH: u32 = 2700;
const TEXT_WIDTH: u32 = 3900;

/// One item of the list, with its place in the units of the layout.
#[derive(Template)]
#[template(path = "html/tree.html")]
pub(super) struct Drawing<'t> {
    tree: &'t Tree,
    /// From the premise before it.
    left: u32,
    /// The node that it is a premise of.
    parent: Option<NodeId>,
    /// There is none for a rule of the book.
    view: Option<&'t View<'t>>,
}

/// The lines of one judgment or side condition, and what stands in the place of its derivation.
struct Statement<'t> {
    heading: Option<&'t Entry>,
    lines: &'t [Entry],
}

impl<'t> Drawing<'t> {
    pub fn new(tree: &'t Tree, view: Option<&'t View<'t>>) -> Self {
        Self { tree, left: 0, parent: None, view }
    }

    fn premises(&self, row: &'t [Tree]) -> impl Iterator<Item = Drawing<'t>> {
        let (view, parent) = (self.view, self.tree.entries.last().and_then(|entry| entry.node));
        row.iter().scan(0, move |end, tree| {
            let left = tree.offset - std::mem::replace(end, tree.offset + tree.width);
            Some(Drawing { tree, left, parent, view })
        })
    }

    /// The bar, or the text if there is none.
    fn span(&self) -> &std::ops::Range<u32> {
        self.tree.bar.as_ref().map_or(&self.tree.span, |bar| &bar.span)
    }

    fn statements(&self) -> Vec<Statement<'t>> {
        let (mut heading, entries) = match &self.tree.entries[..] {
            [first, rest @ ..] if matches!(first.kind, EntryKind::Reference(_) | EntryKind::Omission) => {
                (Some(first), rest)
            }
            entries => (None, entries),
        };
        let groups = entries.chunk_by(|a, b| a.node == b.node);
        let statements: Vec<_> = groups.map(|lines| Statement { heading: heading.take(), lines }).collect();
        if statements.is_empty() { vec![Statement { heading, lines: &[] }] } else { statements }
    }

    /// A premise that was derived earlier appears here only with the event that uses it again.
    fn reused_at(&self, statement: &Statement<'_>) -> Option<u32> {
        // Of the headings, only "(as before)" is in words.
        statement.heading.filter(|heading| heading.line.pieces().any(|piece| piece.style == Style::Prose))?;
        let premises = self.view?.scene.premises(self.parent?, END);
        premises.iter().find(|premise| premise.reused && Some(premise.node) == statement.node()).map(|used| used.since)
    }

    fn classes(&self, statement: &Statement<'_>) -> String {
        let status = match statement.lines.first().map_or(Status::Holds, |line| line.status) {
            Status::Holds => None,
            Status::Failed => Some("failed"),
            Status::NotReached => Some("not-reached"),
        };
        let kind = if statement.lines.is_empty() { Some("gap") } else { self.tree.bar.as_ref().map(|_| "bar") };
        kind.into_iter().chain(status).collect::<Vec<_>>().join(" ")
    }
}

impl Statement<'_> {
    fn node(&self) -> Option<NodeId> {
        self.lines.first()?.node
    }
}

/// A rule with its explanation.
#[derive(Template)]
#[template(path = "html/rule.html")]
pub struct RuleCard {
    pub(super) rule: &'static Rule,
    pub(super) tree: Tree,
    pub anchor: String,
    /// Where its name leads.
    pub address: Option<String>,
    /// The examples that use it.
    pub uses: Vec<Link>,
}

impl RuleCard {
    pub fn new(rule: &'static Rule) -> Self {
        Self::within(rule, TEXT_WIDTH)
    }

    pub(super) fn narrow(rule: &'static Rule) -> Self {
        Self::within(rule, CARD_WIDTH)
    }

    fn within(rule: &'static Rule, width: u32) -> Self {
        let tree = Tree::of_rule(rule, &Measure { width, ..MEASURE });
        Self { rule, tree, anchor: rule.name.clone(), address: None, uses: vec![] }
    }
}

/// A length of the layout as a number of ems, to one decimal.
pub(super) fn ems(hundredths: impl std::borrow::Borrow<u32>) -> f64 {
    (f64::from(*hundredths.borrow()) / 10.0).round() / 10.0
}
