//! The forms in which a book's phrases are recorded and shown.

use std::sync::OnceLock;

use super::RuleBook;
use super::grammar::{Condition, Grammar, Item, Kind, Operand, Production, ProductionId, SortId, Sorts, bit};
use super::phrase::Pattern;
use super::rules::{Goal, Goals, Judgment};
use crate::derivation::{ATOM, Form, HOLES, Role, Style, intern};

pub static NAME: Form = Form::text(Style::Code);
pub static VARIABLE: Form = Form::text(Style::Quantified).role(Role::Quantified);
pub static METAVARIABLE: Form = Form::text(Style::Name);
pub static TRUTH: Form = Form::text(Style::Keyword);
pub static NUMBER: Form = Form::text(Style::Literal);
/// The answers of a goal with several `?`.
pub static ANSWERS: Form = Form::list(Style::Math, "", " ; ", "").role(Role::Part);
/// The side condition of a rule that emits an equation.
pub static CONSTRAINED: Form = Form::condition("constraint", "_");

pub struct Notation {
    /// The sorts that are set as program text. Types and contexts are set as mathematics.
    code: Sorts,
    /// The contexts that judgments have as operands. They get names such as Γ₁, which the fields of a record do not.
    named: Sorts,
    /// For each judgment, the place of the program text that it is about, and of the type that it gives that.
    subjects: Vec<(Option<usize>, Option<usize>)>,
    /// For each production its form, and for an extension that of its entry too. Most side conditions are never used.
    forms: Vec<[OnceLock<&'static Form>; 2]>,
    pub negative: &'static Form,
}

impl Notation {
    pub fn new(grammar: &Grammar, judgments: &[Judgment], goals: &Goals) -> Self {
        let answers = |goal: &Goal| {
            let parts = goal.pattern.parts().filter_map(|part| match *part {
                Pattern::Metavariable { place, sort } if place != goal.program.0 => Some(sort),
                _ => None,
            });
            parts.fold(0, |all, sort| all | bit(grammar.sorts[sort].host))
        };
        let programs = goals.all().fold(0, |all, goal| all | bit(grammar.sorts[goal.program.1].host));
        let (types, values) = (goals.check.as_ref().map_or(0, answers), goals.run.as_ref().map_or(0, answers));
        let operands = grammar.productions.iter().filter(|it| it.kind == Kind::Judgment).flat_map(|it| &it.operands);
        let named =
            operands.filter(|it| grammar.is_context(it.sort)).fold(0, |all, it| all | bit(grammar.sorts[it.sort].host));
        let includes = |sort: SortId, sorts: Sorts| {
            (0..grammar.declared).any(|it| sorts & bit(it) != 0 && grammar.is_within(it, sort))
        };
        let is_code = |sort: SortId| {
            let is_type = includes(sort, types) || grammar.sorts[sort].within & types != 0;
            let looks_like_code = grammar.letter(sort).starts_with(|c: char| c.is_ascii_lowercase());
            named & bit(sort) == 0
                && (programs & bit(sort) != 0 || (!is_type && (values & bit(sort) != 0 || looks_like_code)))
        };
        let code = (0..grammar.declared)
            .filter(|&sort| is_code(grammar.sorts[sort].host))
            .fold(0, |all, sort| all | bit(sort));
        let subject = |(production, judgment): (&Production, &Judgment)| {
            let places = || production.operands.iter().enumerate().filter(|_| production.kind == Kind::Judgment);
            let subject = places().find(|(at, it)| code & bit(it.sort) != 0 && !judgment.is_output(*at)).map(|it| it.0);
            let is_type = |sort: SortId| types & bit(grammar.sorts[sort].host) != 0 && !grammar.is_context(sort);
            (subject, places().find(|&(at, it)| subject.is_some_and(|e| e < at) && is_type(it.sort)).map(|it| it.0))
        };
        // `f -1` would be a subtraction.
        let is_juxtaposition = |it: &&Production| {
            it.kind == Kind::Plain
                && matches!(it.items[..], [.., Item { terminal: None, .. }, Item { terminal: None, .. }])
        };
        let level = grammar.productions.iter().filter(is_juxtaposition).map(|it| it.level).min().unwrap_or(ATOM);
        Self {
            code,
            named,
            subjects: grammar.productions.iter().zip(judgments).map(subject).collect(),
            forms: grammar.productions.iter().map(|_| Default::default()).collect(),
            negative: intern(Form::text(Style::Literal).level(level, &[])),
        }
    }

    pub fn subject(&self, judgment: ProductionId) -> Option<usize> {
        self.subjects[judgment].0
    }

    /// The places of the expression and its type, if `judgment` gives one.
    pub fn typing(&self, judgment: ProductionId) -> Option<(usize, usize)> {
        self.subjects[judgment].0.zip(self.subjects[judgment].1)
    }

    fn style(&self, sort: SortId) -> Style {
        if self.code & bit(sort) != 0 { Style::Code } else { Style::Math }
    }
}

impl RuleBook {
    /// Whether the names of this sort are type variables.
    pub(super) fn are_variables(&self, names: SortId) -> bool {
        let wider = self.grammar.sorts[names].within & !bit(names);
        wider != 0 && wider & self.notation.code == 0
    }

    pub(super) fn form(&self, id: ProductionId) -> &'static Form {
        self.notation.forms[id][0].get_or_init(|| intern(self.make_form(id)))
    }

    /// The form of the entries that an extension adds.
    pub(super) fn entry_form(&self, id: ProductionId, entry: usize) -> &'static Form {
        self.notation.forms[id][1].get_or_init(|| {
            let Production { sort, items, operands, .. } = &self.grammar.productions[id];
            let is_binding = operands.len() == 3 && self.notation.named & bit(*sort) != 0;
            let form = self.form_of(self.notation.style(*sort), &items[entry..], &operands[1..], 0);
            intern(form.role(if is_binding { Role::Binding } else { Role::Part }))
        })
    }

    fn make_form(&self, id: ProductionId) -> Form {
        let (grammar, notation, production) = (&self.grammar, &self.notation, &self.grammar.productions[id]);
        let Production { sort, items, operands, .. } = production;
        let (style, is_named) = (notation.style(*sort), notation.named & bit(*sort) != 0);
        let role = if is_named { Role::Context } else { Role::Part };
        let plain = self.form_of(style, items, operands, self.judgments[id].outputs);
        match production.kind {
            Kind::Plain if grammar.sorts[*sort].empty == Some(id) => {
                Form::list(style, "", "", "").or_empty(intern(grammar.written(id))).role(role)
            }
            Kind::Plain | Kind::Arithmetic(_) => {
                plain.at_level(production.level).binding(intern(production.binders.clone()))
            }
            Kind::Substitution { .. } | Kind::Update(_) => plain.at_level(production.level).computed(),
            Kind::Extension { entry } => {
                let parts = [&items[..entry], &[Item { terminal: None, ..items[entry] }]].concat();
                let form = self.form_of(style, &parts, &[], 0).at_level(ATOM - 1).extension().role(role);
                if is_named { form.named(intern(grammar.letter(*sort).to_owned())) } else { form }
            }
            Kind::Judgment => {
                notation.typing(id).into_iter().fold(plain.role(Role::Judgment), |form, (e, ty)| form.types(e, ty))
            }
            Kind::Condition(condition) => plain.explained_under(condition.entry()),
        }
    }

    /// `items` as a form, spaced as the grammar spaces them.
    pub(super) fn form_of(&self, style: Style, items: &[Item], operands: &[Operand], outputs: u16) -> Form {
        let mut holes = (0..).map(|at: usize| HOLES[usize::from(outputs >> at & 1)].to_string());
        let template = self.grammar.spell(items, || holes.next().unwrap_or_default());
        let levels: Vec<u8> = operands.iter().map(|operand| operand.print_level).collect();
        Form::declared(style, intern(template)).level(ATOM, intern(levels))
    }
}

impl Condition {
    /// The name under which the rule book explains it.
    pub(super) fn entry(self) -> &'static str {
        match self {
            Self::Lookup(_) | Self::ValueOf(_) | Self::Entry(_) => "lookup",
            Self::InDomain(_) => "domain",
            Self::Free(_) => "free",
            Self::Fresh => "fresh",
            Self::Instantiate => "instantiate",
            Self::Generalize => "generalize",
            Self::Compare(_) | Self::Truth(_) => "arithmetic",
            Self::Equal(_) => "equality",
            Self::Constraint => "constraint",
        }
    }
}
