//! An obligation as an SMT-LIB script, for anyone who wants a second opinion.

use std::fmt::Write;

use indexmap::IndexSet;
use num_traits::Signed;

use super::Op;
use crate::derivation::{Term, Terms};
use crate::source::deep;
use crate::source::limits::FORMULAS_HELD;

const POWER: &str = "(define-fun-rec pow2 ((n Int)) Int (ite (< n 0) 0 (ite (= n 0) 1 (* 2 (pow2 (- n 1))))))\n";

/// A script that is `unsat` exactly if `facts` imply `goal`. One that is too long for any explanation is not finished.
pub fn script(terms: &Terms, facts: &[Term], goal: Term) -> String {
    let mut writer = Writer { terms, text: String::new(), variables: IndexSet::new(), exponents: IndexSet::new() };
    for &fact in facts {
        writer.fill("(assert $0)\n", &[fact]);
    }
    writer.fill("(assert (not $0))\n", &[goal]);
    // This takes induction, which a solver does not find by itself.
    for exponent in writer.exponents.clone() {
        writer.fill("(assert (> (pow2 $0) $0))\n", &[exponent]);
    }
    let mut script = if writer.exponents.is_empty() { "" } else { POWER }.to_owned();
    for &variable in &writer.variables {
        let sort = if terms.is(variable, Op::Boolean.form()) { "Bool" } else { "Int" };
        let _ = writeln!(script, "(declare-const |{}| {sort})", terms.text_of(variable));
    }
    script + &writer.text + "(check-sat)\n"
}

struct Writer<'t> {
    terms: &'t Terms,
    text: String,
    variables: IndexSet<Term>,
    exponents: IndexSet<Term>,
}

impl Writer<'_> {
    /// Writes `template`, in which `$0`, `$1` and `$2` are the arguments.
    fn fill(&mut self, template: &str, arguments: &[Term]) {
        let mut pieces = template.split('$');
        self.text.extend(pieces.next());
        for piece in pieces {
            deep(|| self.write(arguments[usize::from(piece.as_bytes()[0] - b'0')]));
            self.text.push_str(&piece[1..]);
        }
    }

    fn write(&mut self, term: Term) {
        let (terms, arguments) = (self.terms, self.terms.arguments(term));
        if self.text.len() > FORMULAS_HELD {
            return;
        } else if let Some(number) = terms.integer_of(term) {
            let digits = number.magnitude();
            return self.text += &if number.is_negative() { format!("(- {digits})") } else { digits.to_string() };
        }
        let Some(op) = Op::of(terms, term) else { return };
        let template = match op {
            Op::Integer | Op::Boolean => {
                self.variables.insert(term);
                return self.text += &format!("|{}|", terms.text_of(term));
            }
            Op::Member => {
                self.fill("(let ((x $0)) (or false", arguments);
                terms.arguments(arguments[1]).iter().for_each(|&member| self.fill(" (= x $0)", &[member]));
                "))"
            }
            Op::Power => {
                self.exponents.insert(arguments[0]);
                "(pow2 $0)"
            }
            Op::Add => "(+ $0 $1)",
            Op::Subtract => "(- $0 $1)",
            Op::Multiply => "(* $0 $1)",
            Op::Negate => "(- $0)",
            Op::Divide => "(div $0 $1)",
            Op::Modulo => "(mod $0 $1)",
            Op::Absolute => "(abs $0)",
            Op::If => "(ite $0 $1 $2)",
            Op::True => "true",
            Op::False => "false",
            Op::Equal | Op::Same => "(= $0 $1)",
            Op::Unequal => "(distinct $0 $1)",
            Op::AtMost => "(<= $0 $1)",
            Op::Less => "(< $0 $1)",
            Op::AtLeast => "(>= $0 $1)",
            Op::Greater => "(> $0 $1)",
            Op::Between => "(<= $0 $1 $2)",
            Op::Below => "(<= $0 $1 (- $2 1))",
            Op::Not => "(not $0)",
            Op::And => "(and $0 $1)",
            Op::Or => "(or $0 $1)",
        };
        self.fill(template, arguments);
    }
}
