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
];

#[rustfmt::skip]
const OPERATORS: Table = &[
    ('+', "+", 778), ('-', "-", 778), ('−', "-", 778), ('*', "*", 500), ('∗', "*", 500), ('&', r"\mathbin{\&}", 778),
    ('±', r"\pm", 778), ('∓', r"\mp", 778), ('×', r"\times", 778), ('÷', r"\div", 778), ('·', r"\cdot", 278),
    ('⋅', r"\cdot", 278), ('∘', r"\circ", 500), ('•', r"\bullet", 500), ('⋆', r"\star", 500), ('∪', r"\cup", 667),
    ('∩', r"\cap", 667), ('⊎', r"\uplus", 667), ('⊔', r"\sqcup", 667), ('⊓', r"\sqcap", 667), ('∖', r"\setminus", 500),
    ('∧', r"\wedge", 667), ('∨', r"\vee", 667), ('⊕', r"\oplus", 778), ('⊖', r"\ominus", 778), ('⊗', r"\otimes", 778),
    ('⊙', r"\odot", 778),
];

#[rustfmt::skip]
const PUNCTUATION: Table = &[
    (',', ",", 278), (';', ";", 278),
];
