//! The characters that a rule book may use in its notation.

/// The signs and letters of mathematics. LaTeX has a command for each, and the fonts of pages and pictures are cut to
/// this list.
const SIGNS: &str = "\
    ¬±µ·×÷ƛΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρςστυφχψωϑϕϖϰϱϵ‖•…′″‴⁺⁻₊ℂ\
    ℋℍℐℑℒℓℕ℘ℙℚℛℜℝℤℬℰℱℳℵ⅋←↑→↓↔↕↖↗↘↙↚↛↝↞↠↢↣↦↩↪↫↬↭↮↶↷↼↽↾↿⇀⇁⇂⇃⇄⇆⇇⇈⇉⇊⇋⇌⇍⇎⇏⇐⇑⇒⇓⇔⇕⇚\
    ⇛⇝∀∁∂∃∄∅∆∇∈∉∋∌∎∏∐∑−∓∔∖∗∘∙√∝∞∣∤∥∦∧∨∩∪∴∵∶∷∸∼≀≁≃≄≅≇≈≉≊≍≐≔≕≗≜≝≟≠≡≢≤≥≦≧≪≫≮≯≰≱\
    ≲≳≺≻≼≽≾≿⊀⊁⊂⊃⊄⊆⊇⊈⊉⊊⊋⊎⊏⊐⊑⊒⊓⊔⊕⊖⊗⊘⊙⊚⊛⊝⊞⊟⊠⊡⊢⊣⊤⊥⊦⊧⊨⊩⊪⊬⊭⊮⊲⊳⊴⊵⊸⊺⊻⊼⋀⋁⋂⋃⋄⋅⋆⋈⋉⋊⋎⋏⋒⋓\
    ⋖⋗⋘⋙⋢⋮⋯⌀⌈⌉⌊⌋⌜⌝⌞⌟⌢⌣■□△▶▷▸▹►▽◀◁◂◃◄◇◊○●◦◯◻★☐♠♡♢♣♭♮♯✓✗⟦⟧⟨⟩⟪⟫⟵⟶⟷⟸⟹⟺⟼⟿⤳⦂⦃⦄⦇⦈⧺⨆\
    ⨟⨾⨿⩴⩽⩾⪯⪰𝒜𝒞𝒟𝒢𝒥𝒦𝒩𝒪𝒫𝒬𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵𝔸𝔹𝔻𝔼𝔽𝔾𝕀𝕁𝕂𝕃𝕄𝕆𝕊𝕋𝕌𝕍𝕎𝕏𝕐𝟘𝟙𝟚";

/// Subscripts and superscripts, which LaTeX makes of ordinary letters and digits.
const SCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉ₐₑᵢⱼₖₘₙₚᵣₓ₋⁰⁴⁵⁶⁷⁸⁹ⁿⁱ";

const PUNCTUATION: &str = "–—‘’‚“”„‹›†‡€";

/// Whether every format can set `c`. LaTeX shows any other character as its code point in a frame.
pub fn can_be_set(c: char) -> bool {
    let is_latin = matches!(c, ' '..='~' | '\u{a0}'..='ž' | 'Ș'..='ț') && !"\u{ad}ĦħĲĳĸĿŀŉŦŧ".contains(c);
    let is_cyrillic = matches!(c, 'А'..='я') || "ЁЂЄЅІЈЉЊЋЏёђєѕіјљњћџ".contains(c);
    is_latin || is_cyrillic || [SIGNS, SCRIPTS, PUNCTUATION].iter().any(|list| list.contains(c))
}
