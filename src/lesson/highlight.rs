//! The lexicon for a block of plain code: that of one of whytype's languages, or a sketch of another's.

use std::sync::LazyLock;

use crate::lang::Registry;
use crate::source::{BlockComment, Kind, Lexicon};

/// Enough of a language to colour it.
struct Sketch {
    names: &'static str,
    line_comment: Option<&'static str>,
    /// What opens and closes one, and whether they nest.
    block_comment: Option<(&'static str, &'static str, bool)>,
    keywords: &'static str,
}

const LIKE_C: Sketch =
    Sketch { names: "", line_comment: Some("//"), block_comment: Some(("/*", "*/", false)), keywords: "" };
const LIKE_ML: Sketch = Sketch { line_comment: None, block_comment: Some(("(*", "*)", true)), ..LIKE_C };

const SKETCHES: &[Sketch] = &[
    Sketch {
        names: "haskell hs elm purescript idris agda",
        line_comment: Some("--"),
        block_comment: Some(("{-", "-}", true)),
        keywords: "case class data deriving do else forall if import in infix infixl infixr instance let module newtype of \
            then type where",
    },
    Sketch {
        names: "sml",
        keywords: "and andalso case datatype else end exception fn fun functor handle if in let local of open orelse raise \
            sig signature struct structure then type val",
        ..LIKE_ML
    },
    Sketch {
        names: "coq rocq",
        keywords: "Axiom Check Compute Definition End Example Fixpoint Import Inductive Lemma Module Notation Proof Qed \
            Record Require Section Theorem else end exists fix forall fun if in let match then with",
        ..LIKE_ML
    },
    Sketch {
        names: "scala",
        keywords: "abstract case catch class def else enum extends final for given if implicit import match new object \
            override package sealed then throw trait try type using val var while with yield",
        ..LIKE_C
    },
    Sketch {
        names: "java c cpp c++ csharp",
        keywords: "abstract break case catch class const continue default do else enum extends final for if implements \
            import interface new private protected public return static struct switch template throw try typedef void while",
        ..LIKE_C
    },
    Sketch {
        names: "rust rs",
        keywords: "as break const continue dyn else enum fn for if impl in let loop match mod move mut pub return static \
            struct trait type use where while",
        ..LIKE_C
    },
    Sketch {
        names: "javascript js typescript ts",
        keywords: "async await break case catch class const else export extends for function if import interface let new \
            return switch throw try type typeof var while",
        ..LIKE_C
    },
    Sketch {
        names: "python py",
        line_comment: Some("#"),
        block_comment: None,
        keywords: "and as assert case class def elif else except for from if import in is lambda match not or pass raise \
            return try while with yield",
    },
    Sketch {
        names: "scheme racket lisp",
        line_comment: Some(";"),
        block_comment: Some(("#|", "|#", true)),
        keywords: "begin cond define else if lambda let letrec match quote struct",
    },
];

const SIGNS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";

pub fn lexicon(name: &str, registry: &Registry) -> Option<&'static Lexicon> {
    static SYMBOLS: LazyLock<Vec<&str>> = LazyLock::new(|| SIGNS.split_inclusive(|_| true).collect());
    static KEYWORDS: LazyLock<Vec<Vec<&str>>> =
        LazyLock::new(|| SKETCHES.iter().map(|sketch| sketch.keywords.split(' ').collect()).collect());
    static LEXICONS: LazyLock<Vec<Lexicon>> = LazyLock::new(|| {
        let lexicon = |(sketch, keywords): (&Sketch, &'static Vec<&str>)| Lexicon {
            keywords,
            symbols: &SYMBOLS,
            line_comment: sketch.line_comment,
            block_comment: sketch.block_comment.map(|(open, close, nests)| BlockComment { open, close, nests }),
            strings: None,
            primes: false,
            special: lenient,
        };
        SKETCHES.iter().zip(KEYWORDS.iter()).map(lexicon).collect()
    });
    let is_named = |sketch: &Sketch| sketch.names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    let own = registry.named(name).ok().or(registry.with_extension(name));
    own.map(|language| language.calculus.lexicon).or_else(|| LEXICONS.get(SKETCHES.iter().position(is_named)?))
}

/// Takes the numbers, strings and signs at which the lexer would otherwise stop.
fn lenient(text: &str) -> Option<(Kind, usize)> {
    match text.chars().next()? {
        '0'..='9' => Some((Kind::Integer, text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len()))),
        '"' => {
            let mut is_escaped = true;
            let ends = |c: char| {
                let ends = c == '\n' || (c == '"' && !is_escaped);
                is_escaped = c == '\\' && !is_escaped;
                ends
            };
            Some((Kind::String, text.find(ends).map_or(text.len(), |end| end + 1)))
        }
        c => (!c.is_ascii() && !c.is_alphabetic()).then_some((Kind::Special(0), c.len_utf8())),
    }
}
