//! The symbols that LaTeX sets in mathematics: the command for each, and its width at 10pt in hundredths of a point.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// TeX's classes of symbols, which decide the space around one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Plain,
    Relation,
    Operator,
    Punctuation,
}

#[derive(Clone, Copy)]
pub struct Symbol {
    pub command: &'static str,
    pub width: u32,
    pub class: Class,
}

pub fn symbol(c: char) -> Option<Symbol> {
    static ALL: LazyLock<FxHashMap<char, Symbol>> = LazyLock::new(|| {
        let tables = [
            (Class::Plain, PLAIN),
            (Class::Relation, RELATIONS),
            (Class::Operator, OPERATORS),
            (Class::Punctuation, PUNCTUATION),
        ];
        let entries = tables.into_iter().flat_map(|(class, table)| {
            table.iter().map(move |&(c, command, width)| (c, Symbol { command, width, class }))
        });
        entries.collect()
    });
    ALL.get(&c).copied()
}

type Table = &'static [(char, &'static str, u32)];

#[rustfmt::skip]
const PLAIN: Table = &[
    ('α', r"\alpha", 644), ('β', r"\beta", 619), ('γ', r"\gamma", 574), ('δ', r"\delta", 483),
    ('ε', r"\varepsilon", 467), ('ϵ', r"\epsilon", 406), ('ζ', r"\zeta", 512), ('η', r"\eta", 533),
    ('θ', r"\theta", 498), ('ϑ', r"\vartheta", 592), ('ι', r"\iota", 354), ('κ', r"\kappa", 577),
    ('λ', r"\lambda", 584), ('μ', r"\mu", 603), ('µ', r"\mu", 603), ('ν', r"\nu", 558), ('ξ', r"\xi", 484),
    ('ο', "o", 485), ('π', r"\pi", 606), ('ϖ', r"\varpi", 856), ('ρ', r"\rho", 517), ('ϱ', r"\varrho", 517),
    ('σ', r"\sigma", 608), ('ς', r"\varsigma", 443), ('τ', r"\tau", 551), ('υ', r"\upsilon", 577),
    ('φ', r"\varphi", 655), ('ϕ', r"\phi", 596), ('χ', r"\chi", 626), ('ψ', r"\psi", 688), ('ω', r"\omega", 659),
    ('Α', r"\mathrm{A}", 750), ('Β', r"\mathrm{B}", 709), ('Γ', r"\Gamma", 625), ('Δ', r"\Delta", 834),
    ('Ε', r"\mathrm{E}", 681), ('Ζ', r"\mathrm{Z}", 612), ('Η', r"\mathrm{H}", 750), ('Θ', r"\Theta", 778),
    ('Ι', r"\mathrm{I}", 362), ('Κ', r"\mathrm{K}", 778), ('Λ', r"\Lambda", 695), ('Μ', r"\mathrm{M}", 917),
    ('Ν', r"\mathrm{N}", 750), ('Ξ', r"\Xi", 667), ('Ο', r"\mathrm{O}", 778), ('Π', r"\Pi", 750),
    ('Ρ', r"\mathrm{P}", 681), ('Σ', r"\Sigma", 723), ('Τ', r"\mathrm{T}", 723), ('Υ', r"\Upsilon", 778),
    ('Φ', r"\Phi", 723), ('Χ', r"\mathrm{X}", 754), ('Ψ', r"\Psi", 778), ('Ω', r"\Omega", 723),
    ('ℕ', r"\mathbb{N}", 723), ('ℤ', r"\mathbb{Z}", 667), ('ℚ', r"\mathbb{Q}", 778), ('ℝ', r"\mathbb{R}", 723),
    ('𝔹', r"\mathbb{B}", 667), ('𝒟', r"\mathcal{D}", 800), ('𝒞', r"\mathcal{C}", 585), ('ℰ', r"\mathcal{E}", 618),
    ('𝒫', r"\mathcal{P}", 778), ('ℓ', r"\ell", 417), ('∅', r"\emptyset", 500), ('∀', r"\forall", 556),
    ('∃', r"\exists", 556), ('∄', r"\nexists", 556), ('¬', r"\neg", 667), ('⊥', r"\bot", 778), ('⊤', r"\top", 778),
    ('∞', r"\infty", 1000), ('∂', r"\partial", 587), ('∇', r"\nabla", 834), ('□', r"\square", 778),
    ('■', r"\blacksquare", 778), ('∎', r"\blacksquare", 778), ('◇', r"\lozenge", 667), ('♯', r"\sharp", 389),
    ('✓', r"\checkmark", 834), ('✗', r"\wtFailed", 895), ('′', "{}'", 281), ('″', "{}''", 512), ('…', r"\ldots", 1167),
    ('⋯', r"\cdots", 1334), ('⋮', r"\wtDots", 278), ('(', "(", 389), (')', ")", 389), ('[', "[", 283), (']', "]", 278),
    ('{', r"\{", 500), ('}', r"\}", 500), ('⟨', r"\langle", 389), ('⟩', r"\rangle", 389), ('⟦', r"\wtOpen", 399),
    ('⟧', r"\wtClose", 389), ('⌊', r"\lfloor", 445), ('⌋', r"\rfloor", 445), ('⌈', r"\lceil", 445),
    ('⌉', r"\rceil", 445), ('‖', r"\|", 500), ('.', ".", 278), ('/', "/", 500), ('?', "{?}", 473), ('!', "{!}", 278),
    ('#', r"\#", 834), ('%', r"\%", 834), ('_', r"\_", 750), ('@', "@", 778), ('∑', r"\Sigma", 723),
    ('∏', r"\Pi", 750),
    ('ϰ', r"\varkappa", 707), ('∆', r"\Delta", 834), ('ƛ', r"\bar{\lambda}", 584), ('℘', r"\wp", 637),
    ('ℵ', r"\aleph", 612), ('ℑ', r"\Im", 723), ('ℜ', r"\Re", 723), ('𝟘', r"\mathbf{0}", 575),
    ('𝟙', r"\mathbf{1}", 575), ('𝟚', r"\mathbf{2}", 575), ('★', r"\bigstar", 945), ('◊', r"\lozenge", 667),
    ('◻', r"\square", 778), ('☐', r"\square", 778), ('△', r"\triangle", 889), ('♭', r"\flat", 389),
    ('♮', r"\natural", 389), ('♠', r"\spadesuit", 778), ('♣', r"\clubsuit", 778), ('♡', r"\heartsuit", 778),
    ('♢', r"\diamondsuit", 778), ('√', r"\surd", 834), ('‴', "{}'''", 742), ('⁺', "{}^{+}", 664),
    ('⁻', "{}^{-}", 675), ('₊', "{}_{+}", 664), ('⌜', r"\ulcorner", 500), ('⌝', r"\urcorner", 500),
    ('⌞', r"\llcorner", 500), ('⌟', r"\lrcorner", 500), ('⟪', r"\langle\!\langle", 612),
    ('⟫', r"\rangle\!\rangle", 612), ('⦃', r"\{\!\vert", 612), ('⦄', r"\vert\!\}", 612), ('⦇', r"(\!\vert", 500),
    ('⦈', r"\vert\!)", 500), ('⋀', r"{\bigwedge}", 834), ('⋁', r"{\bigvee}", 834), ('⋂', r"{\bigcap}", 834),
    ('⋃', r"{\bigcup}", 834), ('⨆', r"{\bigsqcup}", 834), ('∐', r"{\coprod}", 945), ('∁', r"\complement", 500),
    ('⌀', r"\varnothing", 778), ('𝒜', r"\mathcal{A}", 799), ('ℬ', r"\mathcal{B}", 688), ('ℱ', r"\mathcal{F}", 819),
    ('𝒢', r"\mathcal{G}", 655), ('ℋ', r"\mathcal{H}", 855), ('ℐ', r"\mathcal{I}", 619), ('𝒥', r"\mathcal{J}", 863),
    ('𝒦', r"\mathcal{K}", 777), ('ℒ', r"\mathcal{L}", 690), ('ℳ', r"\mathcal{M}", 1201), ('𝒩', r"\mathcal{N}", 968),
    ('𝒪', r"\mathcal{O}", 824), ('𝒬', r"\mathcal{Q}", 817), ('ℛ', r"\mathcal{R}", 848), ('𝒮', r"\mathcal{S}", 681),
    ('𝒯', r"\mathcal{T}", 799), ('𝒰', r"\mathcal{U}", 726), ('𝒱', r"\mathcal{V}", 695), ('𝒲', r"\mathcal{W}", 1070),
    ('𝒳', r"\mathcal{X}", 860), ('𝒴', r"\mathcal{Y}", 751), ('𝒵', r"\mathcal{Z}", 805), ('𝔸', r"\mathbb{A}", 723),
    ('ℂ', r"\mathbb{C}", 723), ('𝔻', r"\mathbb{D}", 723), ('𝔼', r"\mathbb{E}", 667), ('𝔽', r"\mathbb{F}", 612),
    ('𝔾', r"\mathbb{G}", 778), ('ℍ', r"\mathbb{H}", 778), ('𝕀', r"\mathbb{I}", 389), ('𝕁', r"\mathbb{J}", 500),
    ('𝕂', r"\mathbb{K}", 778), ('𝕃', r"\mathbb{L}", 667), ('𝕄', r"\mathbb{M}", 945), ('𝕆', r"\mathbb{O}", 778),
    ('ℙ', r"\mathbb{P}", 612), ('𝕊', r"\mathbb{S}", 556), ('𝕋', r"\mathbb{T}", 667), ('𝕌', r"\mathbb{U}", 723),
    ('𝕍', r"\mathbb{V}", 723), ('𝕎', r"\mathbb{W}", 1000), ('𝕏', r"\mathbb{X}", 723), ('𝕐', r"\mathbb{Y}", 723),
];

#[rustfmt::skip]
const RELATIONS: Table = &[
    ('⊢', r"\wtVdash", 612), ('→', r"\wtTo", 1000), ('~', r"\wtSim", 778), ('⇓', r"\wtEvals", 612),
    ('|', r"\wtMid", 278), (':', ":", 278), ('=', "=", 778), ('<', "<", 778), ('>', ">", 778), ('∼', r"\sim", 778),
    ('∣', r"\mid", 278), ('⊣', r"\dashv", 612), ('⊩', r"\Vdash", 723), ('⊨', r"\vDash", 612), ('⊬', r"\nvdash", 612),
    ('⊭', r"\nvDash", 612), ('⊂', r"\subset", 778), ('⊃', r"\supset", 778), ('⊆', r"\subseteq", 778),
    ('⊇', r"\supseteq", 778), ('⊈', r"\nsubseteq", 778), ('⊑', r"\sqsubseteq", 778), ('⊒', r"\sqsupseteq", 778),
    ('∈', r"\in", 667), ('∉', r"\notin", 667), ('∋', r"\ni", 667), ('≠', r"\neq", 778), ('≡', r"\equiv", 778),
    ('≢', r"\not\equiv", 778), ('≤', r"\leq", 778), ('≥', r"\geq", 778), ('≰', r"\nleq", 778), ('≱', r"\ngeq", 778),
    ('≮', r"\nless", 778), ('≯', r"\ngtr", 778), ('≈', r"\approx", 778), ('≃', r"\simeq", 778), ('≅', r"\cong", 778),
    ('≐', r"\doteq", 778), ('≜', r"\triangleq", 778), ('≔', ":=", 1056), ('≺', r"\prec", 778), ('≻', r"\succ", 778),
    ('⪯', r"\preceq", 778), ('⪰', r"\succeq", 778), ('≼', r"\preccurlyeq", 778), ('≪', r"\ll", 1000),
    ('≫', r"\gg", 1000), ('←', r"\leftarrow", 1000), ('↔', r"\leftrightarrow", 1000), ('↑', r"\uparrow", 500),
    ('↓', r"\downarrow", 500), ('⇐', r"\Leftarrow", 1000), ('⇒', r"\Rightarrow", 1000), ('⇑', r"\Uparrow", 612),
    ('⇔', r"\Leftrightarrow", 1000), ('↦', r"\mapsto", 1000), ('↪', r"\hookrightarrow", 1112),
    ('⇀', r"\rightharpoonup", 1000), ('⇝', r"\rightsquigarrow", 1000), ('↝', r"\rightsquigarrow", 1000),
    ('↠', r"\twoheadrightarrow", 1000), ('↛', r"\nrightarrow", 1000), ('⟶', r"\longrightarrow", 1612),
    ('⟵', r"\longleftarrow", 1612), ('⟹', r"\Longrightarrow", 1612), ('⟸', r"\Longleftarrow", 1612),
    ('⟺', r"\Longleftrightarrow", 1834), ('⟼', r"\longmapsto", 1612), ('⊸', r"\multimap", 1112),
    ('▷', r"\vartriangleright", 778), ('◁', r"\vartriangleleft", 778), ('▸', r"\blacktriangleright", 778),
    ('▶', r"\blacktriangleright", 778), ('◂', r"\blacktriangleleft", 778), ('◀', r"\blacktriangleleft", 778),
    ('∥', r"\parallel", 500),
    ('⊦', r"\vdash", 612), ('⊧', r"\models", 889), ('⊪', r"\Vvdash", 889), ('⊮', r"\nVdash", 723),
    ('⊏', r"\sqsubset", 778), ('⊐', r"\sqsupset", 778), ('⋢', r"\not\sqsubseteq", 778), ('⊊', r"\subsetneq", 778),
    ('⊋', r"\supsetneq", 778), ('⊄', r"\not\subset", 778), ('⊉', r"\nsupseteq", 778), ('∌', r"\not\ni", 667),
    ('⊲', r"\vartriangleleft", 778), ('⊳', r"\vartriangleright", 778), ('⊴', r"\trianglelefteq", 778),
    ('⊵', r"\trianglerighteq", 778), ('⋈', r"\bowtie", 834), ('≲', r"\lesssim", 778), ('≳', r"\gtrsim", 778),
    ('⩽', r"\leqslant", 778), ('⩾', r"\geqslant", 778), ('≦', r"\leqq", 778), ('≧', r"\geqq", 778),
    ('≽', r"\succcurlyeq", 778), ('≾', r"\precsim", 778), ('≿', r"\succsim", 778), ('⊀', r"\nprec", 778),
    ('⊁', r"\nsucc", 778), ('≁', r"\nsim", 778), ('≉', r"\not\approx", 778), ('≄', r"\not\simeq", 778),
    ('≇', r"\ncong", 778), ('≊', r"\approxeq", 778), ('≍', r"\asymp", 778), ('≗', r"\circeq", 778),
    ('≝', r"\stackrel{\mathrm{def}}{=}", 1102), ('≟', r"\stackrel{?}{=}", 778), ('≕', r"\mathrel{{=}{:}}", 1056),
    ('∷', r"\mathrel{{:}{:}}", 556), ('⩴', r"\mathrel{{:}{:}{=}}", 1334), ('∶', ":", 278), ('⦂', ":", 278),
    ('∝', r"\propto", 778), ('∤', r"\nmid", 278), ('∦', r"\nparallel", 500), ('⌣', r"\smile", 1000),
    ('⌢', r"\frown", 1000), ('∴', r"\therefore", 667), ('∵', r"\because", 667), ('⋘', r"\lll", 1334),
    ('⋙', r"\ggg", 1334), ('↕', r"\updownarrow", 500), ('↖', r"\nwarrow", 1000), ('↗', r"\nearrow", 1000),
    ('↘', r"\searrow", 1000), ('↙', r"\swarrow", 1000), ('↚', r"\nleftarrow", 1000),
    ('↞', r"\twoheadleftarrow", 1000), ('↢', r"\leftarrowtail", 1112), ('↣', r"\rightarrowtail", 1112),
    ('↩', r"\hookleftarrow", 1112), ('↫', r"\looparrowleft", 1000), ('↬', r"\looparrowright", 1000),
    ('↭', r"\leftrightsquigarrow", 1389), ('↮', r"\nleftrightarrow", 1000), ('↶', r"\curvearrowleft", 1000),
    ('↷', r"\curvearrowright", 1000), ('↼', r"\leftharpoonup", 1000), ('↽', r"\leftharpoondown", 1000),
    ('⇁', r"\rightharpoondown", 1000), ('↾', r"\upharpoonright", 417), ('↿', r"\upharpoonleft", 417),
    ('⇂', r"\downharpoonright", 417), ('⇃', r"\downharpoonleft", 417), ('⇄', r"\rightleftarrows", 1000),
    ('⇆', r"\leftrightarrows", 1000), ('⇇', r"\leftleftarrows", 1000), ('⇉', r"\rightrightarrows", 1000),
    ('⇈', r"\upuparrows", 834), ('⇊', r"\downdownarrows", 834), ('⇋', r"\leftrightharpoons", 1000),
    ('⇌', r"\rightleftharpoons", 1000), ('⇍', r"\nLeftarrow", 1000), ('⇎', r"\nLeftrightarrow", 1000),
    ('⇏', r"\nRightarrow", 1000), ('⇕', r"\Updownarrow", 612), ('⇚', r"\Lleftarrow", 1000),
    ('⇛', r"\Rrightarrow", 1000), ('⟷', r"\longleftrightarrow", 1834), ('⤳', r"\rightsquigarrow", 1000),
    ('⟿', r"\rightsquigarrow", 1000), ('►', r"\blacktriangleright", 778), ('◄', r"\blacktriangleleft", 778),
];

#[rustfmt::skip]
const OPERATORS: Table = &[
    ('+', "+", 778), ('-', "-", 778), ('−', "-", 778), ('*', "*", 500), ('∗', "*", 500), ('&', r"\mathbin{\&}", 778),
    ('±', r"\pm", 778), ('∓', r"\mp", 778), ('×', r"\times", 778), ('÷', r"\div", 778), ('·', r"\cdot", 278),
    ('⋅', r"\cdot", 278), ('∘', r"\circ", 500), ('•', r"\bullet", 500), ('⋆', r"\star", 500), ('∪', r"\cup", 667),
    ('∩', r"\cap", 667), ('⊎', r"\uplus", 667), ('⊔', r"\sqcup", 667), ('⊓', r"\sqcap", 667), ('∖', r"\setminus", 500),
    ('∧', r"\wedge", 667), ('∨', r"\vee", 667), ('⊕', r"\oplus", 778), ('⊖', r"\ominus", 778), ('⊗', r"\otimes", 778),
    ('⊙', r"\odot", 778),
    ('∙', r"\bullet", 500), ('◦', r"\circ", 500), ('○', r"\bigcirc", 1000), ('◯', r"\bigcirc", 1000),
    ('●', r"\bullet", 500), ('⋄', r"\diamond", 500), ('▹', r"\triangleright", 500), ('◃', r"\triangleleft", 500),
    ('▽', r"\bigtriangledown", 889), ('⊛', r"\circledast", 778), ('⊚', r"\circledcirc", 778), ('⊘', r"\oslash", 778),
    ('⊝', r"\circleddash", 778), ('⊞', r"\boxplus", 778), ('⊟', r"\boxminus", 778), ('⊠', r"\boxtimes", 778),
    ('⊡', r"\boxdot", 778), ('∔', r"\dotplus", 778), ('∸', r"\mathbin{\dot{-}}", 778), ('⊻', r"\veebar", 612),
    ('⊼', r"\barwedge", 612), ('⋉', r"\ltimes", 778), ('⋊', r"\rtimes", 778), ('⋎', r"\curlyvee", 761),
    ('⋏', r"\curlywedge", 761), ('≀', r"\wr", 278), ('⨿', r"\amalg", 750), ('⋒', r"\Cap", 667), ('⋓', r"\Cup", 667),
    ('⊺', r"\intercal", 556), ('⋖', r"\lessdot", 778), ('⋗', r"\gtrdot", 778), ('⧺', r"\mathbin{{+}\!\!{+}}", 1223),
    ('⨾', r"\mathbin{;}", 278), ('⨟', r"\mathbin{;}", 278), ('⅋', r"\mathbin{\rotatebox[origin=c]{180}{$\&$}}", 778),
];

#[rustfmt::skip]
const PUNCTUATION: Table = &[
    (',', ",", 278), (';', ";", 278),
];

#[cfg(test)]
mod tests {
    use super::super::{Font, text};
    use crate::derivation::can_be_set;

    #[test]
    fn a_book_may_use_just_the_characters_that_get_no_frame() {
        let is_framed = |c: char| text(&c.to_string(), Font::Roman).latex.contains("\\wtChar");
        // Others are turned into a space, an escape or another character first.
        let is_kept = |c: &char| {
            let alone = c.to_string();
            !c.is_whitespace() && crate::source::visible(&alone) == alone && unicode_normalization::is_nfc(&alone)
        };
        let disagreeing: String =
            (' '..'\u{1d800}').filter(is_kept).filter(|&c| can_be_set(c) == is_framed(c)).collect();
        assert_eq!(disagreeing, "");
    }
}
