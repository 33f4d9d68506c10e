//! The anchors of a lesson's page. A heading has the one that GitHub gives it, and also the one that it had in the
//! first release, since links to that are out there.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::lesson::{Block, Element, Formula, Heading, Kind, descendants};

/// Gives each name once, and then with a number.
#[derive(Default)]
struct Counter(FxHashMap<String, usize>);

#[derive(Default)]
pub struct Anchors {
    /// For each heading, rule and [`Kind::Anchor`] in the order of the text: its anchor, and a former one.
    waiting: std::vec::IntoIter<(String, Option<String>)>,
}

impl Anchors {
    pub fn new(elements: &[Element]) -> Self {
        let (mut today, mut then) = (Counter::default(), Counter::default());
        then.next("main");
        for element in descendants(elements) {
            if let Kind::Block(Block::Figure { number, .. }) = element.kind {
                today.next(&format!("figure-{number}"));
            }
        }
        // What the author chose comes first.
        let chosen = |element: &Element| match &element.kind {
            Kind::Anchor(id) | Kind::Heading(Heading { id: Some(id), .. }) => Some(id.clone()),
            _ => None,
        };
        let named: Vec<&Element> = descendants(elements).filter(|element| has_anchor(element)).collect();
        let chosen: Vec<_> = named.iter().map(|element| chosen(element).map(|id| today.next(&id))).collect();
        let both = named.iter().zip(chosen).map(|(element, chosen)| match &element.kind {
            Kind::Heading(heading) => {
                let former = (!heading.typed.is_empty()).then(|| then.next(&former_slug(&heading.typed)));
                (chosen.unwrap_or_else(|| today.next(&slug(element))), former)
            }
            Kind::Block(Block::Rule(rule)) => (today.next(&rule.name), Some(then.next(&rule.name))),
            _ => (chosen.unwrap_or_default(), None),
        });
        let mut both: Vec<_> = both.collect();
        let mut taken: FxHashSet<String> = today.0.into_keys().collect();
        both.iter_mut().for_each(|(_, former)| *former = former.take().filter(|former| taken.insert(former.clone())));
        Self { waiting: both.into_iter() }
    }

    /// To be called for each element that [`has_anchor`], in order.
    pub fn next(&mut self) -> (String, Option<String>) {
        self.waiting.next().unwrap_or_default()
    }
}

pub fn has_anchor(element: &Element) -> bool {
    matches!(element.kind, Kind::Anchor(_) | Kind::Heading(_) | Kind::Block(Block::Rule(..)))
}

impl Counter {
    fn next(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let count = self.0.entry(wanted.to_owned()).or_default();
            *count += 1;
            name = format!("{wanted}-{count}");
        }
        self.0.insert(name.clone(), 0);
        name
    }
}

fn slug(heading: &Element) -> String {
    let source = |formula: &Formula| formula.source.clone();
    let shown = heading.children.iter().filter(|child| !matches!(child.kind, Kind::Picture(_)));
    keeping(&shown.map(|child| child.spelled(&source)).collect::<String>(), |c| {
        let is_kept =
            matches!(c.general_category(), GeneralCategory::DecimalNumber | GeneralCategory::ConnectorPunctuation);
        is_kept || c.is_alphabetic() || c.general_category_group() == GeneralCategoryGroup::Mark
    })
}

fn former_slug(typed: &str) -> String {
    let slug = keeping(typed, |c| c.is_alphanumeric() || c == '_');
    if slug.starts_with("figure-") { format!("on-{slug}") } else { slug }
}

fn keeping(heading: &str, is_kept: fn(char) -> bool) -> String {
    let slug = heading.to_lowercase().replace(' ', "-").replace(|c| c != '-' && !is_kept(c), "");
    if slug.is_empty() { "section".to_owned() } else { slug }
}
