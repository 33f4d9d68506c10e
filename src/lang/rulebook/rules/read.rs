//! From the text of a formula to its pattern.

use super::{Metavariable, Premise, PremiseKind, Rule, Written};
use crate::derivation::{can_be_set, intern};
use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::grammar::{Grammar, Kind, Leaf, SortId, word_length};
use crate::lang::rulebook::parse::{Mode, parse};
use crate::lang::rulebook::phrase::{Head, Pattern, Phrase, Store};
use crate::lang::rulebook::{Faults, ellipsis, fault};
use crate::source::limits::{BOOK_FORMULA, BOOK_NAME, BOOK_PREMISES};
use crate::source::{Checked, Diagnostic, Span, Verdict};

/// The words of side conditions, which are no metavariables and no terminals.
const CONDITION_WORDS: [&str; 7] = ["dom", "fv", "fresh", "instantiate", "generalize", "in", "notin"];

/// Reads the formulas of one rule or goal, which share their metavariables.
pub struct Reader<'r, 'g> {
    pub store: &'r mut Store<'g>,
    /// The whole book.
    pub text: Excerpt<'r>,
    pub metavariables: Vec<Metavariable>,
}

impl Reader<'_, '_> {
    pub fn rule(mut self, written: &Written<'_>, faults: &mut Faults) -> Option<Rule> {
        let (grammar, before, name) = (self.store.grammar, faults.len(), written.name);
        if let Some(sign) = name.text.chars().find(|&c| !can_be_set(c)) {
            faults.push(fault(name.span(), format!("LaTeX cannot set `{sign}`; name the rule without it")));
        } else if name.text.chars().count() > BOOK_NAME {
            faults.push(fault(name.span(), format!("this name is past the limit of {BOOK_NAME} characters")));
            return None;
        } else if written.rows.iter().flatten().count() > BOOK_PREMISES {
            faults.push(fault(name.span(), format!("{} is past the limit of {BOOK_PREMISES} premises", name.text)));
        }
        let span = written.conclusion.iter().map(|line| line.span()).reduce(Span::to)?;
        let conclusion = self.judgment(self.text.slice(span.range()), Mode::Rule);
        let conclusion = conclusion.map_err(|error| faults.push(about(error, "the conclusion of", name.text))).ok();
        let mut premise =
            |text| self.premise(text).map_err(|error| faults.push(about(error, "this premise of", name.text)));
        let rows: Vec<Vec<Pattern>> =
            written.rows.iter().map(|row| row.iter().filter_map(|&text| premise(text).ok()).collect()).collect();
        let whole = conclusion.filter(|_| faults.len() == before)?;
        let mut premises = Vec::new();
        let conclusion = self.without_computations(&whole, &mut premises);
        for pattern in rows.iter().flatten() {
            let pattern = self.without_computations(pattern, &mut premises);
            let kind = match grammar.productions[pattern.production()?].kind {
                Kind::Condition(condition) => PremiseKind::Condition(condition),
                _ => PremiseKind::Judgment,
            };
            premises.push(Premise { kind, pattern });
        }
        let (name, judgment) = (intern(name.text.to_owned()), conclusion.production()?);
        let binders =
            conclusion.parts().filter_map(|part| Some((part, &grammar.productions[part.production()?].binders)));
        let bound = binders
            .flat_map(|(part, all)| all.iter().filter_map(|&(at, _)| part.operands()[at].metavariable()))
            .collect();
        Some(Rule {
            name,
            span: written.name.span(),
            judgment,
            conclusion,
            premises,
            metavariables: self.metavariables,
            bound,
            written: (rows, whole),
        })
    }

    pub fn judgment(&mut self, text: Excerpt<'_>, mode: Mode) -> Checked<Pattern> {
        self.formula(text, self.store.grammar.judgments, mode).map_err(|error| self.explained(text, error))
    }

    /// A declared judgment, or else a side condition. If it is neither, the error is of the reading that got further.
    fn premise(&mut self, text: Excerpt<'_>) -> Checked<Pattern> {
        let grammar = self.store.grammar;
        self.formula(text, grammar.judgments, Mode::Rule).or_else(|first| {
            self.formula(text, grammar.conditions, Mode::Rule).map_err(|second| {
                let error = if second.span.start > first.span.start { second } else { first };
                let error = self.explained(text, error);
                if text.text.contains("  ") {
                    error.note("it takes three spaces or a new line to separate two premises")
                } else {
                    error
                }
            })
        })
    }

    pub fn formula(&mut self, text: Excerpt<'_>, sort: SortId, mode: Mode) -> Checked<Pattern> {
        if text.text.chars().count() > BOOK_FORMULA {
            return Err(fault(text.span(), format!("it is past the limit of {BOOK_FORMULA} characters")));
        }
        let parsed = parse(self.store, text, sort, mode, None)?;
        match parsed.ambiguous(self.store).filter(|_| sort != self.store.grammar.conditions) {
            Some(error) => Err(error),
            None => Ok(self.pattern(parsed.phrase)),
        }
    }

    /// Each `?` becomes a metavariable of its own, called `?`.
    fn pattern(&mut self, phrase: Phrase) -> Pattern {
        let (store, name) = (&*self.store, self.store.text_of(phrase).unwrap_or("?").to_owned());
        match store.head(phrase) {
            Head::Form(production) => {
                let operands = store.operands(phrase).to_vec();
                Pattern::Form(production as usize, operands.into_iter().map(|it| self.pattern(it)).collect())
            }
            Head::Name(it) => Pattern::Name(it.sort.map(usize::from), name),
            Head::Integer(_) => Pattern::Integer(store.integer_of(phrase).cloned().unwrap_or_default()),
            Head::Boolean(value) => Pattern::Boolean(value),
            Head::Unknown(_) => self.declare(name, store.sort_of(phrase).unwrap_or_default()),
            Head::Metavariable(_) => match self.metavariables.iter().position(|known| known.name == name) {
                Some(place) => Pattern::Metavariable { place, sort: self.metavariables[place].sort },
                None => {
                    let sort = store.grammar.metavariable(&name).map_or(0, |(sort, _)| sort);
                    self.declare(name, sort)
                }
            },
        }
    }

    fn declare(&mut self, name: String, sort: SortId) -> Pattern {
        self.metavariables.push(Metavariable { name, sort });
        Pattern::Metavariable { place: self.metavariables.len() - 1, sort }
    }

    /// `pattern` with a new metavariable for each substitution and update, which joins the `premises`.
    fn without_computations(&mut self, pattern: &Pattern, premises: &mut Vec<Premise>) -> Pattern {
        let Pattern::Form(id, operands) = pattern else { return pattern.clone() };
        let pattern = Pattern::Form(*id, operands.iter().map(|it| self.without_computations(it, premises)).collect());
        let production = &self.store.grammar.productions[*id];
        if !production.is_computed() {
            return pattern;
        }
        premises.push(Premise { kind: PremiseKind::Computation(self.metavariables.len()), pattern });
        self.declare(String::new(), production.sort)
    }

    /// A better reason than the parser's for which `text` cannot be read, if there is one.
    fn explained(&self, text: Excerpt<'_>, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let grammar = self.store.grammar;
        let dots = ["…", "⋯", "..."].iter().find_map(|dots| text.text.matches(dots).next());
        if let Some(dots) = dots.filter(|dots| grammar.terminals.find(dots).is_none()) {
            return ellipsis(text.part(dots).span());
        }
        let mut rest = text;
        while let Some(start) = rest.text.find(|c: char| c.is_alphabetic()) {
            let (is_signed, from) = (rest.text[..start].ends_with(['\'', '@']), rest.slice(start..rest.text.len()));
            let length = word_length(from.text, |sign| grammar.metavariable(&sign.to_string()).is_some());
            let word = from.slice(0..length.max(from.text.chars().next().map_or(1, char::len_utf8)));
            rest = from.slice(word.text.len()..from.text.len());
            let is_terminal = grammar
                .terminals
                .spellings()
                .any(|typed| typed.split(|c: char| c.is_ascii_punctuation() && c != '_').any(|part| part == word.text));
            match grammar.metavariable(word.text) {
                Some((sort, _)) if rest.text.starts_with(['[', '{']) && has_hole(grammar, sort) => {
                    let instead = "write a rule for each place where a step can be taken";
                    return fault(word.span(), format!("evaluation contexts are not in book format 1; {instead}"));
                }
                None if !(is_signed
                    || is_terminal
                    || CONDITION_WORDS.contains(&word.text)
                    || is_truth(grammar, word.text)) =>
                {
                    return undeclared(grammar, word);
                }
                _ => {}
            }
        }
        error
    }
}

fn is_truth(grammar: &Grammar, word: &str) -> bool {
    grammar.booleans != 0 && matches!(word, "true" | "false")
}

/// Whether `sort` has an alternative such as `□` or `[]`, and is no context of entries.
fn has_hole(grammar: &Grammar, sort: SortId) -> bool {
    let is_hole =
        |id| ["□", "◻", "[]", "[ ]", "[·]", "[.]", "[•]", "[_]", "•", "·", "_", "∘"].contains(&&*grammar.written(id));
    !grammar.is_context(sort) && grammar.productions_in(sort).any(|(id, _)| is_hole(id))
}

fn undeclared(grammar: &Grammar, word: Excerpt<'_>) -> Box<Diagnostic> {
    let stem = word.text.trim_end_matches(|c: char| !c.is_alphabetic());
    let known = grammar.terminals.spellings().chain(CONDITION_WORDS).filter(|known| known.len() > 2);
    let likely = known.filter(|known| strsim::damerau_levenshtein(known, word.text) == 1).min();
    let advice = match likely.filter(|_| stem.chars().count() > 2) {
        Some(likely) => format!("did you mean `{likely}`?"),
        None => format!("declare it in a `syntax` block, as `{stem} : name` or `{stem} ::= …`"),
    };
    fault(word.span(), format!("`{}` is no declared metavariable and no terminal; {advice}", word.text))
}

fn about(mut error: Box<Diagnostic>, part: &str, rule: &str) -> Box<Diagnostic> {
    error.message = format!("{part} {rule} is no judgment: {}", error.message);
    error.verdict = Verdict::SyntaxError;
    error
}

/// Reads each alternative as the grammar writes it. If that can be done in two ways, so can programs.
pub fn check_ambiguity(store: &mut Store<'_>, faults: &mut Faults) {
    let grammar = store.grammar;
    let mut reported = Vec::new();
    for (id, production) in grammar.productions.iter().enumerate().filter(|(_, it)| it.span.end > 0) {
        let wider =
            (0..grammar.declared).filter(|&sort| sort != production.sort && grammar.is_within(production.sort, sort));
        let text = grammar.written(id);
        let ambiguous = [production.sort].into_iter().chain(wider).find_map(|sort| {
            let parsed = parse(store, Excerpt::new(&text, 0), sort, Mode::Rule, None).ok()?;
            Some((parsed.ambiguity?.map(|phrase| store.production(phrase)), parsed.ambiguous(store)?))
        });
        if let Some((readings, mut error)) = ambiguous.filter(|(readings, _)| !reported.contains(readings)) {
            reported.push(readings);
            error.span = production.span;
            let others = readings.into_iter().flatten().filter(|&other| other != id);
            faults.push(
                others.fold(error, |error, other| error.related(grammar.productions[other].span, "the other reading")),
            );
        }
    }
    for sort in 0..grammar.declared {
        let names: Vec<SortId> = grammar.names_in(sort).collect();
        let leaf = |sort: SortId| -> Option<&Leaf> { grammar.sorts[sort].leaf.as_ref() };
        let mut pairs = names.iter().flat_map(|&one| names.iter().map(move |&other| (one, other)));
        if let Some((one, other)) = pairs
            .find(|&(one, other)| one < other && leaf(one) == leaf(other))
            .filter(|_| grammar.sorts[sort].host == sort)
        {
            let [it, one, other] = [sort, one, other].map(|sort| grammar.letter(sort));
            let advice = format!("declare one with a capital or a sign, as `{other} : Name` or `{other} : @name`");
            let message =
                format!("the grammar is ambiguous: a name in `{it}` can be read as `{one}` or as `{other}`; {advice}");
            faults.push(fault(grammar.sorts[sort].span, message));
        }
    }
}
