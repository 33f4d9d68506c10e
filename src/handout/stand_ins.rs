//! The commands and colours that the site's formulas may use, and that the preamble's packages lack.

use crate::lesson::mathml;
use crate::render::latex::character;

/// Each with what LaTeX can make in its place.
#[rustfmt::skip]
const STAND_INS: &[(&str, &str)] = &[
    ("lt", "<"), ("gt", ">"), ("RR", r"\mathbb{R}"), ("bm", r"\boldsymbol "), ("symbf", r"\boldsymbol "),
    ("mathscr", r"\mathcal "), ("llbracket", r"\wtOpen "), ("rrbracket", r"\wtClose "),
    ("llangle", r"\langle\!\langle "), ("rrangle", r"\rangle\!\rangle "), ("llparenthesis", r"(\!|"),
    ("rrparenthesis", r"|\!)"), ("coloneq", ":="), ("coloneqq", ":="), ("eqcolon", "=:"), ("eqqcolon", "=:"),
    ("dblcolon", "::"), ("Colon", "::"), ("eqdef", r"\stackrel{\text{def}}{=}"), ("questeq", r"\stackrel{?}{=}"),
    ("nequiv", r"\not\equiv "), ("nsubset", r"\not\subset "), ("nsupset", r"\not\supset "), ("dprime", r"\prime\prime "),
    ("bigsqcap", r"\mathop{\sqcap}"), ("bigtimes", r"\mathop{\times}"), ("argmax", r"\operatorname*{arg\,max}"),
    ("argmin", r"\operatorname*{arg\,min}"), ("omicron", "{o}"), ("Alpha", r"\mathrm{A}"), ("Beta", r"\mathrm{B}"),
    ("Epsilon", r"\mathrm{E}"), ("Zeta", r"\mathrm{Z}"), ("Eta", r"\mathrm{H}"), ("Iota", r"\mathrm{I}"),
    ("Kappa", r"\mathrm{K}"), ("Mu", r"\mathrm{M}"), ("Nu", r"\mathrm{N}"), ("Omicron", r"\mathrm{O}"),
    ("Rho", r"\mathrm{P}"), ("Tau", r"\mathrm{T}"), ("Chi", r"\mathrm{X}"), ("lAngle", r"\langle\!\langle "),
    ("rAngle", r"\rangle\!\rangle "), ("lBrace", r"\{\!|"), ("rBrace", r"|\!\}"), ("VDash", r"\mathrel{|\!\!\vDash}"),
    ("trprime", r"\prime\prime\prime "), ("oiint", r"\oint\!\!\oint "), ("sgn", r"\operatorname{sgn}"),
    ("erf", r"\operatorname{erf}"), ("erfc", r"\operatorname{erfc}"), ("odv", r"\wtDerivative "),
    ("cancel", r"\wtCancel{\wtRising}"), ("bcancel", r"\wtCancel{\wtFalling}"), ("sout", r"\wtCancel{\wtLevel}"),
    ("xcancel", r"\wtCancel{\wtRising\wtFalling}"), ("slashed", r"\wtCancel{\wtRising}"), ("widecheck", r"\check "),
    ("overbracket", r"\overbrace "), ("underbracket", r"\underbrace "), ("overparen", r"\overset{\frown}"),
    ("wideparen", r"\overset{\frown}"), ("underparen", r"\underset{\smile}"), ("overgroup", r"\overset{\frown}"),
    ("undergroup", r"\underset{\smile}"), ("Overrightarrow", r"\overset{\Rightarrow}"), ("cramped", ""), ("Coloneq", "::="), ("Coloneqq", "::="),
    ("overleftharpoon", r"\overset{\leftharpoonup}"), ("overrightharpoon", r"\overset{\rightharpoonup}"),
    ("bra", r"\wtBetween\langle|"), ("Bra", r"\wtBetween\langle|"), ("ket", r"\wtBetween|\rangle "),
    ("Ket", r"\wtBetween|\rangle "), ("braket", r"\wtBetween\langle\rangle "), ("prescript", r"\wtPrescript "),
    ("hdashline", r"\hline "), ("sixptsize", r"\tiny "), ("vertoverlay", r"\not "), ("Bbb", r"\mathbb "),
    ("bold", r"\mathbf "), ("frak", r"\mathfrak "), ("xtofrom", r"\wtArrow\rightleftarrows "), ("xlongequal", r"\wtArrow="),
];

/// Each is set as the character that the site shows for it.
const SIGNS: &str = "\
    Angstrom Dagger Yleft Yright arceq ascnode astrosun awint backdprime backtrprime bigcupdot bigdoublevee \
    bigdoublewedge botdoteq boxbox boxbslash boxslash cirfnint dashcolon dotsminusdots earth euro fcmp fint intBar \
    intbar intclockwise jupiter kernelcontraction lightning mars measeq mercury neptune ngtrless ngtrsim nlessgt \
    nlesssim oiiint ointctrclockwise qprime rupee saturn stareq sumint sun uranus varointclockwise veeeq venus \
    wedgeq Colonapprox Colondash Colonsim Complex Darr Dashcolon Eqcolon Eqqcolon Harr Larr Lrarr N R \
    Rarr Reals Simcolon Uarr Z alef alefsym approxcolon approxcoloncolon bull clubs cnums colonapprox coloncolon \
    coloncolonapprox coloncolonequals coloncolonminus coloncolonsim colondash colonequals colonminus colonsim dArr darr \
    degree diamonds equalscolon equalscoloncolon exist hArr harr hearts image imageof infin isin lArr lang larr lrArr \
    lrarr minuscolon minuscoloncolon minuso natnums notni origof plusmn rArr rang rarr ratio real reals sect simcolon \
    simcoloncolon spades sub sube supe thetasym uArr uarr vcentcolon weierp";

/// Names of functions.
const OPERATORS: &str = "arcctg arctg ch cosec cotg ctg cth plim sh tg th";

/// `\xmapsto` is `\mapsto` with text above it, and so on.
const ARROWS: &str = "\
    Leftarrow Leftrightarrow Rightarrow hookleftarrow hookrightarrow leftharpoondown leftharpoonup leftrightarrow \
    leftrightharpoons mapsto rightharpoondown rightharpoonup rightleftharpoons twoheadleftarrow twoheadrightarrow";

/// What to write for the command `name`, if not itself.
pub fn command(name: &str) -> Option<String> {
    let is_among = |names: &str, name: &str| names.split(' ').any(|known| known == name);
    if is_among(SIGNS, name) {
        let math = mathml(&format!("\\{name}"))?;
        let shown = math.split('<').filter_map(|element| Some(element.split_once('>')?.1)).flat_map(str::chars);
        let signs: String = shown.map(|c| if c == '∶' { ":".to_owned() } else { sign(c) }).collect();
        return Some(signs);
    } else if is_among(OPERATORS, name) {
        return Some(format!("\\operatorname{{{name}}}"));
    } else if let Some(arrow) = name.strip_prefix('x').filter(|arrow| is_among(ARROWS, arrow)) {
        return Some(format!("\\wtArrow\\{arrow} "));
    }
    STAND_INS.iter().find(|known| known.0 == name).map(|known| known.1.to_owned())
}

/// This works within `\text` too.
pub fn sign(c: char) -> String {
    format!("\\ensuremath{{{}}}", character(c).1.latex)
}

/// The arguments of `\color` for the site's shade of the colour `name`.
/// xcolor knows most names only under an option, which is the document's to choose.
pub fn colour(name: &str) -> Option<String> {
    let math = mathml(&format!("\\color{{{name}}}x"))?;
    Some(format!("[HTML]{{{}}}", math.split_once('#')?.1.get(..6)?.to_uppercase()))
}
