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
    ("wideparen", r"\overset{\frown}"), ("underparen", r"\underset{\smile}"),
];

/// Each is set as the character that the site shows for it.
const SIGNS: &str = "\
    Angstrom Dagger Yleft Yright arceq ascnode astrosun awint backdprime backtrprime bigcupdot bigdoublevee \
    bigdoublewedge botdoteq boxbox boxbslash boxslash cirfnint dashcolon dotsminusdots earth euro fcmp fint intBar \
    intbar intclockwise jupiter kernelcontraction lightning mars measeq mercury neptune ngtrless ngtrsim nlessgt \
    nlesssim oiiint ointctrclockwise qprime rupee saturn stareq sumint sun th uranus varointclockwise veeeq venus \
    wedgeq";

/// What to write for the command `name`, if not itself.
pub fn command(name: &str) -> Option<String> {
    if SIGNS.split(' ').any(|known| known == name) {
        let math = mathml(&format!("\\{name}"), false).ok()?;
        return math.chars().find(|c| !c.is_ascii()).map(sign);
    }
    STAND_INS.iter().find(|known| known.0 == name).map(|known| known.1.to_owned())
}

/// This works within `\text` too.
pub fn sign(c: char) -> String {
    format!("\\ensuremath{{{}}}", character(c).1.latex)
}

/// The command that turns to the site's shade of the colour `name`.
/// xcolor knows most names only under an option, which is the document's to choose.
pub fn colour(name: &str) -> Option<String> {
    let math = mathml(&format!("\\color{{{name}}}x"), false).ok()?;
    Some(format!("\\color[HTML]{{{}}}", math.split_once('#')?.1.get(..6)?.to_uppercase()))
}
