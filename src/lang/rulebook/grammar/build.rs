//! From declarations to a grammar.

use rustc_hash::FxHashMap;

use super::declarations::{Declared, Symbol, stem};
use super::remarks::{Grouping, Remarks};
use super::{
    Declarations, Grammar, Item, Kind, Leaf, Lookahead, Operand, Production, Sort, SortId, Sorts, Terminals, bit,
};
use crate::derivation::{ATOM, can_be_set};
use crate::lang::rulebook::{Faults, fault};
use crate::source::Span;
use crate::source::limits::{BOOK_ALTERNATIVES, BOOK_JUDGMENTS, BOOK_OPERANDS};

/// An alternative as the book writes it. Those of a sub-grammar repeat others, and become no productions.
pub(super) struct Alternative {
    pub production: Production,
    /// Which line of its sort it is on.
    pub row: usize,
    pub grouping: Grouping,
}

impl Grammar {
    /// Nothing if the faults leave no grammar by which the rules could be read.
    pub fn new(declarations: &Declarations<'_>, faults: &mut Faults) -> Option<Self> {
        let mut grammar = Self {
            sorts: Vec::new(),
            productions: Vec::new(),
            terminals: Terminals::new(),
            lookahead: Lookahead::default(),
            declared: declarations.sorts.len(),
            judgments: 0,
            conditions: 0,
            integers: 0,
            booleans: 0,
            letters: FxHashMap::default(),
        };
        grammar.declare_sorts(&declarations.sorts, faults)?;
        grammar.declare_spellings(declarations, faults);
        let mut alternatives = Vec::new();
        for (sort, declared) in declarations.sorts.iter().enumerate() {
            alternatives.extend(grammar.alternatives(sort, declared, faults)?);
        }
        if let Some(surplus) = alternatives.get(BOOK_ALTERNATIVES) {
            let message = format!("the grammar is past the limit of {BOOK_ALTERNATIVES} alternatives");
            faults.push(fault(surplus.production.span, message));
            return None;
        }
        grammar.refuse_cycles(faults)?;
        let mut placed = grammar.share_productions(alternatives);
        (grammar.integers, grammar.booleans) = (grammar.having(&Leaf::Integer), grammar.having(&Leaf::Boolean));
        grammar.judgments = grammar.add_sort();
        if let Some(surplus) = declarations.judgments.get(BOOK_JUDGMENTS).and_then(|symbols| symbols.first()) {
            faults.push(fault(surplus.span, format!("the book is past the limit of {BOOK_JUDGMENTS} judgments")));
            return None;
        }
        for symbols in &declarations.judgments {
            let judgment = grammar.production(grammar.judgments, symbols, faults)?;
            grammar.add(Production { kind: Kind::Judgment, ..judgment });
        }
        grammar.terminals.add_usual_spellings();
        grammar.add_conditions(&mut placed);
        grammar.assign_levels(&placed, faults)?;
        grammar.lookahead = Lookahead::of(&grammar);
        Some(grammar)
    }

    fn declare_sorts(&mut self, declared: &[Declared<'_>], faults: &mut Faults) -> Option<()> {
        if let Some(surplus) = declared.get(Sorts::BITS as usize) {
            let message = format!("the grammar is past the limit of {} sorts", Sorts::BITS);
            faults.push(fault(surplus.letters[0].span(), message));
            return None;
        }
        for (host, Declared { letters, leaf, .. }) in declared.iter().enumerate() {
            let mut sort = Sort { span: letters[0].span(), leaf: leaf.clone(), host, ..Sort::default() };
            for letter in letters {
                let known = *self.letters.entry(stem(letter.text).to_owned()).or_insert(host);
                if known != host {
                    let message =
                        format!("`{}` is declared twice; give all its alternatives in one place", letter.text);
                    faults.push(fault(letter.span(), message).related(self.sorts[known].span, "declared here first"));
                }
                must_be_set(letter.text, letter.span(), faults);
                if sort.letters.iter().all(|known| known != stem(letter.text)) {
                    sort.letters.push(stem(letter.text).to_owned());
                }
            }
            self.sorts.push(sort);
        }
        Some(())
    }

    /// They come before the productions, so that the grammar itself may be typed in any spelling.
    fn declare_spellings(&mut self, declarations: &Declarations<'_>, faults: &mut Faults) {
        for words in &declarations.spellings {
            let terminal = self.terminals.add(words[0].text);
            must_be_set(words[0].text, words[0].span(), faults);
            for typed in &words[1..] {
                self.terminals.spell(terminal, typed.text);
                if let Some(other) = self.terminals.find(typed.text).filter(|&other| other != terminal) {
                    let other = self.terminals.shown(other);
                    faults.push(fault(typed.span(), format!("this already spells `{other}`; choose another spelling")));
                }
            }
        }
    }

    fn alternatives(&mut self, sort: SortId, declared: &Declared<'_>, faults: &mut Faults) -> Option<Vec<Alternative>> {
        let (mut all, mut is_context) = (Vec::new(), false);
        for (row, line) in declared.rows.iter().enumerate() {
            let productions = line.alternatives.iter().map(|symbols| self.production(sort, symbols, faults));
            let mut productions = productions.collect::<Option<Vec<_>>>()?;
            let remarks = line.remarks.map(|text| self.remarks(text, &mut productions, faults));
            let Remarks { grouping, is_context: marked } = remarks.unwrap_or_default();
            is_context |= marked;
            for production in productions {
                let terminals: Vec<_> = production.items.iter().map(|item| item.terminal).collect();
                match terminals[..] {
                    [None] => self.sorts[sort].includes.push(production.operands[0].sort),
                    // Any term may stand in parentheses, whether the book says so or not.
                    [Some(Terminals::OPEN), None, Some(Terminals::CLOSE)] if production.operands[0].sort == sort => {}
                    _ => all.push(Alternative { production, row, grouping }),
                }
            }
        }
        if is_context || self.looks_like_context(sort, &all) {
            self.make_context(sort, &mut all, faults)?;
        } else if let Some(empty) = all.iter().find(|it| it.production.items.is_empty()) {
            let message = "only a context can be empty; write its line as `R ::= \"\" | R, x : τ   context`";
            faults.push(fault(empty.production.span, message));
            return None;
        } else if all.is_empty() && self.sorts[sort].includes.is_empty() && declared.leaf.is_none() {
            faults.push(fault(self.sorts[sort].span, "this sort has no alternatives; write them after the `::=`"));
        }
        Some(all)
    }

    fn production(&mut self, sort: SortId, symbols: &[Symbol<'_>], faults: &mut Faults) -> Option<Production> {
        let span = symbols.iter().map(|symbol| symbol.span).reduce(Span::to).unwrap_or_default();
        let mut production = Production { span, ..Production::new(sort, Kind::Plain) };
        for symbol in symbols.iter().filter(|symbol| !symbol.text.is_empty()) {
            let terminal = match self.metavariable(symbol.text).filter(|_| !symbol.quoted) {
                Some((sort, name)) => {
                    production.operands.push(Operand::new(sort, name));
                    None
                }
                None => {
                    must_be_set(symbol.text, symbol.span, faults);
                    Some(self.terminals.find(symbol.text).unwrap_or_else(|| self.terminals.add(symbol.text)))
                }
            };
            production.items.push(Item { terminal, after_space: symbol.after_space });
        }
        if production.operands.len() > BOOK_OPERANDS || production.items.len() > 4 * BOOK_OPERANDS {
            let message = format!(
                "this is past the limit of {BOOK_OPERANDS} metavariables and {} symbols in one form",
                4 * BOOK_OPERANDS
            );
            faults.push(fault(span, message));
            return None;
        }
        Some(production)
    }

    /// `Γ ::= ∅ | Γ, x : τ` is a context even without the remark.
    fn looks_like_context(&self, sort: SortId, alternatives: &[Alternative]) -> bool {
        let comma = self.terminals.find(",");
        let has_comma = |it: &Production| comma.is_some() && it.items.get(1).is_some_and(|item| item.terminal == comma);
        let (extensions, others): (Vec<_>, Vec<_>) = alternatives.iter().partition(|it| extends(&it.production));
        matches!(others[..], [only] if only.production.operands.is_empty())
            && !extensions.is_empty()
            && extensions.iter().all(|it| has_comma(&it.production))
            && self.sorts[sort].includes.is_empty()
    }

    fn make_context(&self, sort: SortId, alternatives: &mut [Alternative], faults: &mut Faults) -> Option<()> {
        let (empty, extensions): (Vec<_>, Vec<_>) =
            alternatives.iter_mut().map(|it| &mut it.production).partition(|it| it.operands.is_empty());
        let misfit = extensions.iter().find(|it| !extends(it)).or(empty.get(1)).map(|it| it.span);
        let lacks_one = empty.is_empty() || extensions.is_empty() || !self.sorts[sort].includes.is_empty();
        if let Some(span) = misfit.or(lacks_one.then_some(self.sorts[sort].span)) {
            let it = self.letter(sort);
            let shape = format!("as in `{it} ::= ∅ | {it}, x : τ`");
            faults.push(fault(span, format!("a context is empty, or itself, a separator and one entry, {shape}")));
            return None;
        }
        for extension in extensions {
            let opens = |terminal| matches!(self.terminals.shown(terminal), "(" | "[" | "{" | "⟨");
            let is_separated = extension.items[1].terminal.is_some_and(|terminal| !opens(terminal));
            extension.kind = Kind::Extension { entry: 1 + usize::from(is_separated) };
        }
        Some(())
    }

    fn refuse_cycles(&self, faults: &mut Faults) -> Option<()> {
        let is_cyclic =
            |&sort: &SortId| self.sorts[sort].includes.iter().any(|&next| self.included(next) & bit(sort) != 0);
        let Some(sort) = (0..self.declared).find(is_cyclic) else { return Some(()) };
        let back = self.sorts[sort].includes.iter().find(|&&next| self.included(next) & bit(sort) != 0);
        let (it, other) = (self.letter(sort), self.letter(*back?));
        let readings = format!("a phrase is read as `{it}` itself, or as `{other}` and that again as `{it}`");
        let message = format!("the grammar is cyclic: {readings}; take the lone `{other}` out of `{it}`");
        faults.push(fault(self.sorts[sort].span, message));
        None
    }

    /// `sort`, the sorts that it names as alternatives, those that they name, and so on.
    pub(super) fn included(&self, sort: SortId) -> Sorts {
        let (mut found, mut waiting) = (0, vec![sort]);
        while let Some(next) = waiting.pop() {
            waiting.extend(self.sorts[next].includes.iter().filter(|_| found & bit(next) == 0));
            found |= bit(next);
        }
        found
    }

    fn having(&self, leaf: &Leaf) -> Sorts {
        self.sorts.iter().filter(|sort| sort.leaf.as_ref() == Some(leaf)).fold(0, |all, sort| all | sort.within)
    }

    pub(super) fn add_sort(&mut self) -> SortId {
        self.sorts.push(Sort { host: self.sorts.len(), ..Sort::default() });
        self.sorts.len() - 1
    }

    pub(super) fn add(&mut self, production: Production) -> usize {
        self.sorts[production.sort].productions.push(self.productions.len());
        self.productions.push(production);
        self.productions.len() - 1
    }
}

impl Production {
    pub(super) fn new(sort: SortId, kind: Kind) -> Self {
        let (items, operands, alternatives, binders, span) = Default::default();
        Self { sort, kind, items, operands, alternatives, binders, level: ATOM, span }
    }
}

impl Operand {
    pub(super) fn new(sort: SortId, name: String) -> Self {
        Self { sort, name, read_level: 0, print_level: 0 }
    }
}

/// Whether it is its own sort and then an entry.
fn extends(production: &Production) -> bool {
    production.first_operand().is_some_and(|first| first.sort == production.sort) && production.operands.len() > 1
}

fn must_be_set(text: &str, span: Span, faults: &mut Faults) {
    if let Some(sign) = text.chars().find(|&c| !can_be_set(c)) {
        let instead = "choose another sign, and keep this one as a way to type it in a `spelling` block";
        faults.push(fault(span, format!("LaTeX cannot set `{sign}` (U+{:04X}); {instead}", sign as u32)));
    }
}
