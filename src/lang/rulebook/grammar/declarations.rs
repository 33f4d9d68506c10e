//! The lines of the `syntax`, `judgment` and `spelling` blocks, cut into words and signs.

use rustc_hash::FxHashMap;

use super::{Leaf, REMARKS, SortId};
use crate::lang::rulebook::excerpt::Excerpt;
use crate::lang::rulebook::{Faults, ellipsis, fault};
use crate::source::Span;

/// What the blocks say, before any metavariable is told from a terminal.
#[derive(Default)]
pub struct Declarations<'b> {
    pub(super) sorts: Vec<Declared<'b>>,
    pub(super) judgments: Vec<Vec<Symbol<'b>>>,
    /// A terminal as it is shown, then the other ways to type it.
    pub(super) spellings: Vec<Vec<Excerpt<'b>>>,
    /// All the metavariables, which may be declared after their first use.
    letters: Vec<&'b str>,
}

pub(super) struct Declared<'b> {
    pub letters: Vec<Excerpt<'b>>,
    pub leaf: Option<Leaf>,
    pub rows: Vec<Row<'b>>,
}

/// The alternatives of one line, which share a level.
pub(super) struct Row<'b> {
    pub alternatives: Vec<Vec<Symbol<'b>>>,
    pub remarks: Option<Excerpt<'b>>,
}

#[derive(Clone, Copy)]
pub(super) struct Symbol<'b> {
    pub text: &'b str,
    pub span: Span,
    pub quoted: bool,
    pub after_space: bool,
}

impl<'b> Declarations<'b> {
    pub fn read([syntax, judgments, spellings]: [&[Excerpt<'b>]; 3], faults: &mut Faults) -> Self {
        let heads = syntax.iter().filter_map(|line| letters(line.split_once(":")?.0));
        let mut this = Self { letters: heads.flatten().map(|letter| stem(letter.text)).collect(), ..Self::default() };
        syntax.iter().for_each(|&line| this.syntax(line, faults));
        judgments.iter().for_each(|&line| this.judgment(line, faults));
        spellings.iter().for_each(|&line| this.spelling(line, faults));
        this
    }

    fn syntax(&mut self, line: Excerpt<'b>, faults: &mut Faults) {
        let head = |sign: &str| line.split_once(sign).filter(|(head, _)| letters(*head).is_some());
        if let Some((head, rest)) = head("::=") {
            let rows = vec![self.row(rest, faults)];
            self.sorts.push(Declared { letters: letters(head).unwrap_or_default(), leaf: None, rows });
        } else if line.text.starts_with('|') {
            let row = self.row(line, faults);
            match self.sorts.last_mut().filter(|sort| sort.leaf.is_none()) {
                Some(sort) => sort.rows.push(row),
                None => faults.push(fault(line.span(), "these alternatives have no sort; start them with `e ::=`")),
            }
        } else if let Some((head, rest)) = head(":") {
            let kind = rest.words().next().unwrap_or(rest);
            let leaf = leaf(kind.text).or_else(|| {
                let known = "write `name`, `Name`, `'name`, `integer` or `boolean`, or give alternatives after `::=`";
                faults.push(fault(kind.span(), format!("`{}` is no kind of leaf; {known}", kind.text)));
                leaf("name")
            });
            self.sorts.push(Declared { letters: letters(head).unwrap_or_default(), leaf, rows: vec![] });
        } else {
            let shapes = "write `x : name` for a leaf, `e ::= …` for a sort, or `| …` for more alternatives";
            faults.push(fault(line.span(), format!("this line declares nothing; {shapes}")));
        }
    }

    fn judgment(&mut self, line: Excerpt<'b>, faults: &mut Faults) {
        self.judgments.extend(line.columns().next().map(|form| self.symbols(form, faults)));
    }

    fn spelling(&mut self, line: Excerpt<'b>, faults: &mut Faults) {
        let words: Vec<_> = line.words().map(Excerpt::unquoted).filter(|word| !word.text.is_empty()).collect();
        if words.len() < 2 {
            faults.push(fault(line.span(), "write a terminal and then another way to type it, as in `λ   \\`"));
        } else {
            self.spellings.push(words);
        }
    }

    /// Wide spaces beside a `|` only align the alternatives. Any others start the remarks.
    fn row(&self, text: Excerpt<'b>, faults: &mut Faults) -> Row<'b> {
        let columns: Vec<_> = text.columns().collect();
        let is_bar = |word: Option<Excerpt<'_>>| word.is_some_and(|word| word.text == "|");
        let apart = columns.windows(2).find(|pair| !is_bar(pair[0].words().last()) && !is_bar(pair[1].words().next()));
        // Two spaces are one too few, but before a remark they can mean nothing else.
        let is_remark = |word: &Excerpt<'_>| {
            REMARKS.contains(&word.text.trim_end_matches(',')) && text.until(*word).text.ends_with("  ")
        };
        let remarks = apart.map(|pair| pair[1]).or_else(|| text.words().find(is_remark));
        let (forms, remarks) =
            (remarks.map_or(text, |first| text.until(first)), remarks.map(|first| text.since(first)));
        let symbols = self.symbols(forms, faults);
        let alternatives = symbols.split(|symbol| symbol.text == "|" && !symbol.quoted);
        Row { alternatives: alternatives.filter(|symbols| !symbols.is_empty()).map(<[_]>::to_vec).collect(), remarks }
    }

    fn symbols(&self, form: Excerpt<'b>, faults: &mut Faults) -> Vec<Symbol<'b>> {
        let (mut symbols, mut rest) = (Vec::new(), form);
        let is_letter = |sign: char| self.letters.contains(&&*sign.to_string());
        loop {
            let next = rest.trim_start();
            let Some(first) = next.text.chars().next() else { return symbols };
            let quoted = next.text.strip_prefix('"').and_then(|inside| inside.find('"'));
            let length = match quoted {
                Some(inside) => inside + 2,
                None if first.is_ascii_digit() => next.text.bytes().take_while(u8::is_ascii_digit).count(),
                None if first.is_alphabetic() => word_length(next.text, is_letter).max(first.len_utf8()),
                None if joins(first) => next.text.chars().take_while(|&c| joins(c)).count(),
                None => first.len_utf8(),
            };
            let (symbol, after_space) = (next.slice(0..length), next.text.len() < rest.text.len());
            let text = if quoted.is_some() { symbol.unquoted().text } else { symbol.text };
            if matches!(symbol.text, "…" | "..." | "⋯") {
                faults.push(ellipsis(symbol.span()));
            }
            symbols.push(Symbol { text, span: symbol.span(), quoted: quoted.is_some(), after_space });
            rest = next.slice(length..next.text.len());
        }
    }
}

/// The ASCII signs of which a run is one terminal.
fn joins(c: char) -> bool {
    c.is_ascii_punctuation() && !"()[]{},;\"".contains(c)
}

/// The metavariables before a `:` or `::=`, if that is what stands there.
fn letters(head: Excerpt<'_>) -> Option<Vec<Excerpt<'_>>> {
    let is_word = |text: &str| text.starts_with(char::is_alphabetic) && word_length(text, |_| true) == text.len();
    head.split(',').map(|letter| is_word(letter.text).then_some(letter)).collect()
}

fn leaf(kind: &str) -> Option<Leaf> {
    let name = |word: &str, capital| {
        let sign = kind.strip_suffix(word).filter(|sign| !sign.contains(char::is_alphanumeric))?;
        Some(Leaf::Name { sign: sign.replace(['’', '‘', '′'], "'"), capital })
    };
    match kind {
        "integer" => Some(Leaf::Integer),
        "boolean" => Some(Leaf::Boolean),
        _ => name("name", false).or_else(|| name("Name", true)),
    }
}

/// What may follow the first letter of a word.
pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '′' | '″' | '’')
}

/// The bytes of the word that `text` starts with. `λ`, `Λ` and `μ` are signs, unless they count as letters.
pub fn word_length(text: &str, is_letter: impl Fn(char) -> bool) -> usize {
    let belongs = |c: char| is_name_character(c) && (!matches!(c, 'λ' | 'Λ' | 'μ') || is_letter(c));
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn is_decoration(c: char) -> bool {
    matches!(c, '0'..='9' | '₀'..='₉' | '_' | '\'' | '′' | '″' | '’')
}

/// A metavariable without its digits, subscripts and primes.
pub(super) fn stem(word: &str) -> &str {
    word.trim_end_matches(is_decoration)
}

pub(super) fn metavariable(word: &str, letters: &FxHashMap<String, SortId>) -> Option<(SortId, String)> {
    let (stem, decoration) = word.split_at(stem(word).len());
    let sort = *letters.get(stem)?;
    let subscript = |c: char| c.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit)).unwrap_or(c);
    let subscripts = decoration.chars().map(subscript).filter(|c| ('₀'..='₉').contains(c));
    let primes = decoration.matches(['\'', '′', '’']).count() + 2 * decoration.matches('″').count();
    Some((sort, stem.chars().chain(subscripts).chain(std::iter::repeat_n('′', primes)).collect()))
}
