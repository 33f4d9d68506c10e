//! Operators on unbounded integers.

use num_bigint::Sign;

use super::notation::boolean;
use crate::derivation::{Term, Terms};
use crate::source::limits::TERM_SIZE;
use crate::source::{Checked, Limit, Span};

/// The value of `left operator right`. There is none for a zero divisor, or if an operand is no integer.
/// Division rounds towards zero.
pub fn calculate(terms: &mut Terms, operator: &str, left: Term, right: Term, span: Span) -> Checked<Option<Term>> {
    let (digits, others) = (terms.size(left), terms.size(right));
    if operator == "*" && digits + others > TERM_SIZE + 1 {
        return Err(Limit::ValueSize.at(span));
    }
    let multiplies = matches!(operator, "*" | "/" | "mod");
    terms.charge((digits + others) as u64 / 2 + if multiplies { digits as u64 * others as u64 / 4096 } else { 0 });
    let Some((left, right)) = terms.integer_of(left).zip(terms.integer_of(right)) else { return Ok(None) };
    let number = match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" | "mod" if right.sign() == Sign::NoSign => return Ok(None),
        "/" => left / right,
        "mod" => left % right,
        _ => {
            let order = left.cmp(right);
            let holds = match operator {
                "<" => order.is_lt(),
                "<=" => order.is_le(),
                ">" => order.is_gt(),
                ">=" => order.is_ge(),
                "=" => order.is_eq(),
                _ => order.is_ne(),
            };
            return Ok(Some(boolean(terms, holds)));
        }
    };
    Ok(Some(terms.integer(number)))
}
