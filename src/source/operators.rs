//! Infix operators by precedence, without recursion: a long chain costs no stack.

use super::{Checked, Kind, Parse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
}

/// How tightly an operator binds (higher is tighter), and the language's own name for it.
#[derive(Clone, Copy)]
pub struct Infix<O> {
    pub level: u8,
    pub grouping: Grouping,
    pub operator: O,
}

/// Parses `operand { operator operand }`. `infix` says which symbols are operators.
pub fn parse_operators<'s, P: Parse<'s>, O: Copy, T>(
    parser: &mut P,
    infix: impl Fn(&str) -> Option<Infix<O>>,
    operand: impl Fn(&mut P) -> Checked<T>,
    combine: impl Fn(&mut P, T, O, T) -> Checked<T>,
) -> Checked<T> {
    let mut waiting: Vec<(T, Infix<O>)> = Vec::new();
    let mut right = operand(parser)?;
    loop {
        let next = match parser.cursor().peek().kind {
            Kind::Fixed(symbol) => infix(symbol),
            _ => None,
        };
        let goes_first = |earlier: &Infix<O>| {
            next.is_none_or(|next| {
                earlier.level > next.level || (earlier.level == next.level && next.grouping == Grouping::Left)
            })
        };
        while let Some((left, earlier)) = waiting.pop_if(|(_, earlier)| goes_first(earlier)) {
            right = combine(parser, left, earlier.operator, right)?;
        }
        let Some(next) = next else { return Ok(right) };
        parser.cursor().advance();
        waiting.push((right, next));
        right = operand(parser)?;
    }
}
