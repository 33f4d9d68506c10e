//! A tree as nested lists, conclusion first. The style sheets draw the same lists as a proof tree
//! or as an outline, and a screen reader follows them as they are.

use askama::Template;

use super::formula::{Formula, MEASURE};
use super::page::Link;
use super::placement::Placement;
use super::units::ems;
use crate::derivation::book::Rule;
use crate::derivation::{NodeId, Status};
use crate::view::{Entry, EntryKind, Measure, Tree};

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
    /// There is none for a rule of the book.
    placement: Option<&'t Placement>,
}

impl<'t> Drawing<'t> {
    pub fn new(tree: &'t Tree, placement: Option<&'t Placement>) -> Self {
        Self { tree, left: 0, placement }
    }

    fn premises(&self, row: &'t [Tree]) -> impl Iterator<Item = Drawing<'t>> {
        let placement = self.placement;
        row.iter().scan(0, move |end, tree| {
            let left = tree.offset - std::mem::replace(end, tree.offset + tree.width);
            Some(Drawing { tree, left, placement })
        })
    }

    /// The bar, or the text if there is none.
    fn span(&self) -> &std::ops::Range<u32> {
        self.tree.bar.as_ref().map_or(&self.tree.span, |bar| &bar.span)
    }

    /// What stands in the place of a derivation, and the lines of the judgment or side condition.
    fn lines(&self) -> (&'t [Entry], &'t [Entry]) {
        let is_claim = |entry: &Entry| matches!(entry.kind, EntryKind::Judgment | EntryKind::Condition);
        self.tree.entries.split_at(self.tree.entries.iter().position(is_claim).unwrap_or(self.tree.entries.len()))
    }

    fn node(&self) -> Option<NodeId> {
        self.tree.entries.last()?.node
    }

    /// The event with which it appears, if that is not the one at which its node is entered.
    fn since(&self) -> Option<u32> {
        let first = self.tree.entries.first().filter(|_| self.placement.is_some())?;
        (first.kind == EntryKind::Repeated || self.node().is_none()).then_some(first.since)
    }

    fn classes(&self) -> String {
        let status = match self.tree.entries.last().map_or(Status::Holds, |line| line.status) {
            Status::Holds => None,
            Status::Failed => Some("failed"),
            Status::NotReached => Some("not-reached"),
        };
        self.tree.bar.as_ref().map(|_| "bar").into_iter().chain(status).collect::<Vec<_>>().join(" ")
    }
}

/// A rule with its explanation.
#[derive(Template)]
#[template(path = "html/rule.html")]
pub struct RuleCard<'a> {
    pub(super) rule: &'a Rule,
    pub(super) tree: Tree,
    /// On the page of the rule book: its form in the textbook tree, if that differs.
    pub(super) textbook: Option<Tree>,
    /// Not on the page of a book whose own prose follows it.
    pub has_explanation: bool,
    pub anchor: String,
    /// Where its name leads.
    pub address: Option<String>,
    /// The examples that use it.
    pub uses: Vec<Link>,
}

impl<'a> RuleCard<'a> {
    pub fn new(rule: &'a Rule) -> Self {
        Self::within(rule, TEXT_WIDTH)
    }

    pub(super) fn narrow(rule: &'a Rule) -> Self {
        Self::within(rule, CARD_WIDTH)
    }

    fn within(rule: &'a Rule, width: u32) -> Self {
        let tree = Tree::of_rule(rule, &Measure { width, ..MEASURE });
        Self {
            rule,
            tree,
            textbook: None,
            has_explanation: true,
            anchor: rule.name.clone(),
            address: None,
            uses: vec![],
        }
    }
}
