//! Which signs need the larger of the page's two fonts for them.

use crate::derivation::book::Rule;
use crate::derivation::can_be_set;

/// Every page has these, and the small Greek letters. `templates/fonts/subset.sh` reads the list.
const COMMON: &str = "¬±ΓΔΘΛΞΠΣΦΨΩ′″₀₁₂₃₄₅₆₇₈₉₊₋←↑→↓↔↛↦⇐⇒⇓⇔∀∃∅∈∉−∘∧∨∩∪∼≈≐≟≠≡≤≥⊆⊎⊑⊔⊕⊗⊙⊢⊣⊤⊥⊨⊩⊭⊲⊳⋮⋯▷▸◁⟦⟧⟨⟩⟶𝒟";

pub fn is_rare(c: char) -> bool {
    let is_text = c < 'Α' || matches!(c, 'α'..='ω' | 'Ѐ'..='ӿ' | '–'..='…');
    // No font of the page has the cross or the letters of subscripts.
    let is_absent = matches!(c, '✗' | 'ᵢ' | 'ᵣ' | 'ₐ'..='ₚ' | 'ⱼ');
    !is_text && !is_absent && !COMMON.contains(c) && can_be_set(c)
}

/// The rare signs in `rules`. A page that packs some of its views away still needs the font for those.
pub fn rare_in(rules: &[&Rule]) -> String {
    let formulas = rules.iter().flat_map(|rule| rule.schema.rows.iter().flatten().chain([&rule.schema.conclusion]));
    let signs = formulas.flat_map(|formula| formula.line.text().chars()).filter(|&c| is_rare(c));
    signs.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}
