//! The words of a book's language, for colouring its programs.

use std::hash::{Hash, Hasher};

use crate::derivation::intern;
use crate::lang::rulebook::RuleBook;
use crate::source::{self, BlockComment, Lexicon};

/// A lexicon that is known by its keywords, since all else in it follows from those.
struct Highlighting(Lexicon);

impl PartialEq for Highlighting {
    fn eq(&self, other: &Self) -> bool {
        (self.0.keywords, self.0.line_comment) == (other.0.keywords, other.0.line_comment)
    }
}

impl Eq for Highlighting {}

impl Hash for Highlighting {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.keywords.hash(state);
    }
}

pub(super) fn lexicon(book: &RuleBook) -> &'static Lexicon {
    let terminals = &book.grammar.terminals;
    let words = terminals.spellings().filter(|typed| typed.chars().all(|c| c.is_ascii_alphabetic() || c == '_'));
    let truths = ["true", "false"].into_iter().filter(|_| book.grammar.booleans != 0);
    let mut keywords: Vec<&'static str> = words.chain(truths).map(|word| intern(word.to_owned()).as_str()).collect();
    keywords.sort_unstable();
    let any_sign = |text: &str| {
        let first = text.chars().next().filter(|&c| !c.is_ascii_alphanumeric())?;
        (!text.starts_with("//") && !text.starts_with("(*")).then(|| (source::Kind::Special(0), first.len_utf8()))
    };
    let highlighting = Highlighting(Lexicon {
        keywords: intern(keywords),
        symbols: &["//"],
        line_comment: terminals.find("//").is_none().then_some("//"),
        block_comment: Some(BlockComment { open: "(*", close: "*)", nests: true }),
        strings: None,
        primes: true,
        special: any_sign,
    });
    &intern(highlighting).0
}
