//! A program as the content of a page, with all its views, or as a figure in a lesson, with one.

use std::sync::LazyLock;

use askama::Template;

use super::data::{Data, Latex, Packed};
use super::page::Link;
use super::placement::Placement;
use super::tree::RuleCard;
use super::view::View;
use super::{assets, signs};
use crate::derivation::book::Rule;
use crate::derivation::{Abridgement, Change, Reading, Recording};
use crate::render::{fill, latex};
use crate::source::{Verdict, visible};
use crate::view::{Options, Refusal, Scene};

/// Whether a derivation starts as a tree or an outline depends on the screen.
const UNDECIDED: Option<bool> = None;

/// The bytes that a page may take besides its style, script and fonts, which keeps it under 250 kB in all.
/// Past this, it first leaves its list of rules to the script, and then leaves out the counterpart.
static BUDGET: LazyLock<usize> = LazyLock::new(|| 247_000 - assets::style(false).len() - assets::script(false).len());

/// What a page explains.
pub struct Subject<'a> {
    pub recording: &'a Recording,
    pub options: &'a Options,
    /// Whether `recording` is of an evaluation.
    pub evaluation: bool,
    /// The same program's typing if so, and otherwise its evaluation, if it has one.
    pub counterpart: Option<Recording>,
}

#[derive(Template)]
#[template(path = "html/rules.html")]
struct Rules<'a> {
    rules: &'a [&'a Rule],
    /// Whether they are those to choose from in an exercise.
    are_choices: bool,
}

#[derive(Template)]
#[template(path = "html/explanation.html")]
pub struct Explanation {
    pub title: String,
    /// The lesson that it is a figure of.
    pub lesson: Option<Link>,
    /// The names of the rules of all its views.
    pub rules: Vec<String>,
    language: String,
    /// The name for a download, without its extension.
    stem: String,
    /// Markup for the first view, and for its rules.
    view: String,
    rule_list: String,
    is_wide: bool,
    /// Those of the rules of all its views.
    rare_signs: String,
    data: Data,
    /// `data`, encoded.
    packed: String,
    /// Whether the counterpart was left out for its length.
    is_cut_short: bool,
}

impl Explanation {
    pub fn new(subject: &Subject<'_>) -> Result<Self, Refusal> {
        let Subject { recording, options, evaluation, ref counterpart } = *subject;
        let name = std::path::Path::new(recording.source.name());
        let stem = name.file_stem().filter(|_| name.extension().is_some());
        let mut page = Self {
            title: visible(recording.source.name()).into_owned(),
            lesson: None,
            rules: vec![],
            language: recording.calculus.title.clone(),
            stem: stem.map_or("derivation".into(), |stem| visible(&stem.to_string_lossy()).into_owned()),
            view: String::new(),
            rule_list: String::new(),
            packed: String::new(),
            is_wide: false,
            rare_signs: String::new(),
            data: Data::default(),
            is_cut_short: counterpart.as_ref().is_some_and(|other| other.verdict() == Verdict::Limit),
        };
        page.add(recording, options, evaluation)?;
        if page.data.views.is_empty() {
            return Ok(page);
        }
        // The other views are extras: one that the options do not fit, or that is too large, is left out.
        if !evaluation && has_two_readings(recording, options) {
            page.add(recording, &Options { solved: !options.solved, ..options.clone() }, false).ok();
        }
        page.is_cut_short |= counterpart.is_some() && page.view.len() > *BUDGET;
        if let Some(other) = counterpart.as_ref().filter(|_| !page.is_cut_short) {
            let without = (page.data.clone(), page.rules.len());
            for solved in [false].into_iter().chain((evaluation && has_two_readings(other, options)).then_some(true)) {
                page.add(other, &Options { solved, ..options.clone() }, !evaluation).ok();
            }
            page.packed = page.data.encode();
            if page.view.len() + page.packed.len() > *BUDGET {
                (page.data, page.packed, page.is_cut_short) = (without.0, String::new(), true);
                page.rules.truncate(without.1);
            }
        }
        if page.packed.is_empty() {
            page.packed = page.data.encode();
        }
        if page.view.len() + page.packed.len() + page.rule_list.len() > *BUDGET {
            page.rule_list.clear();
        }
        Ok(page)
    }

    fn add(&mut self, recording: &Recording, options: &Options, evaluation: bool) -> Result<(), Refusal> {
        let (scene, placement) = (Scene::new(recording, options)?, Placement::default());
        let view = View::new(&scene, &placement)?;
        let (markup, rules, is_first) = (
            fill(&view),
            fill(&Rules { rules: &view.rules, are_choices: options.blanks_rules() }),
            self.view.is_empty(),
        );
        self.rules.extend(view.rules.iter().filter(|_| !scene.is_exercise()).map(|rule| rule.name.clone()));
        self.rare_signs += &signs::rare_in(&view.rules);
        if let Some(replay) = &view.replay {
            let mut packed = self.data.pack(&view, replay);
            (packed.evaluation, packed.solved) = (evaluation, options.solved);
            packed.markup = self.data.passage(if is_first { "" } else { &markup });
            packed.rules = self.data.passage(&rules);
            packed.latex = self.latex(&scene);
            self.data.views.push(packed);
        }
        if is_first {
            (self.view, self.rule_list, self.is_wide) = (markup, rules, view.is_wide);
        }
        Ok(())
    }

    fn latex(&mut self, scene: &Scene<'_>) -> Option<Latex> {
        // An article has the page that a fragment is fitted to.
        let options = latex::Options::default();
        let body = latex::body(scene, &options).ok()?;
        let mut file = |wrapper| self.data.passage(&latex::file(&body, &latex::Options { wrapper, ..options.clone() }));
        let (fragment, document) = (file(latex::Wrapper::Fragment), file(latex::Wrapper::Article));
        Some(Latex { fragment, document, preamble: self.data.passage(&latex::preamble(&options)) })
    }

    /// The switch for `side`: its value in the first view, if some other view differs.
    fn switch(&self, side: fn(&Packed) -> bool) -> Option<bool> {
        let first = side(self.data.views.first()?);
        self.data.views.iter().any(|view| side(view) != first).then_some(first)
    }

    fn solved(&self) -> Option<bool> {
        self.switch(|view| view.solved)
    }

    fn evaluation(&self) -> Option<bool> {
        self.switch(|view| view.evaluation)
    }
}

/// Whether the solved view would differ from the inferred one.
fn has_two_readings(recording: &Recording, options: &Options) -> bool {
    let [inference, textbook] =
        [Reading::Inference, Reading::Textbook].map(|reading| Abridgement::new(recording, reading));
    let has_unknowns =
        recording.events.iter().any(|event| matches!(event.change, Change::Fresh { .. } | Change::Emit(_)));
    let differs = |node| !options.full && inference.treatment(node) != textbook.treatment(node);
    has_unknowns || recording.derivation.nodes().any(differs)
}

#[derive(Template)]
#[template(path = "html/figure.html")]
pub struct Figure {
    /// Markup.
    pub caption: String,
    is_exercise: bool,
    number: usize,
    language: String,
    /// The address of its full page.
    page: String,
    /// Markup.
    view: String,
    is_wide: bool,
    /// The encoded data, if it can be stepped.
    packed: String,
}

impl Figure {
    /// `reference` and `page` are the addresses of the rule book and of the full explanation.
    /// A `narrow` figure leaves room for another beside it.
    pub fn new(
        scene: &Scene<'_>,
        number: usize,
        reference: String,
        page: String,
        narrow: bool,
    ) -> Result<Self, Refusal> {
        let placement = Placement { reference: Some(reference), prefix: format!("figure-{number}-"), narrow };
        let (view, mut data) = (View::new(scene, &placement)?, Data::default());
        let packed = view.replay.as_ref().map_or(String::new(), |replay| {
            data.views = vec![data.pack(&view, replay)];
            data.encode()
        });
        let language = scene.recording.calculus.title.clone();
        Ok(Self {
            caption: String::new(),
            is_exercise: scene.is_exercise(),
            number,
            language,
            page,
            view: fill(&view),
            is_wide: view.is_wide,
            packed,
        })
    }
}
