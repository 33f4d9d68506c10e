//! The built-in operators: how each is spelled, and how tightly it binds.

use super::notation::{ADD, AND, COMPARE, CONS, MULTIPLY, OR};
use crate::source::{Grouping, Infix};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monop {
    Head,
    Tail,
    First,
    Second,
    Not,
    Negate,
    Print,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binop {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Cons,
    Add,
    Subtract,
    Concatenate,
    Multiply,
    Divide,
    Modulo,
    Pair,
}

pub fn monop(spelling: &str) -> Option<Monop> {
    Some(match spelling {
        "hd" => Monop::Head,
        "tl" => Monop::Tail,
        "fst" => Monop::First,
        "snd" => Monop::Second,
        "not" => Monop::Not,
        "~" => Monop::Negate,
        "print" | "print_string" => Monop::Print,
        _ => return None,
    })
}

const BINOPS: [(&str, Binop, u8); 15] = [
    ("||", Binop::Or, OR),
    ("&&", Binop::And, AND),
    ("=", Binop::Equal, COMPARE),
    ("<>", Binop::Unequal, COMPARE),
    ("<", Binop::Less, COMPARE),
    ("<=", Binop::AtMost, COMPARE),
    (">", Binop::Greater, COMPARE),
    (">=", Binop::AtLeast, COMPARE),
    ("::", Binop::Cons, CONS),
    ("+", Binop::Add, ADD),
    ("-", Binop::Subtract, ADD),
    ("^", Binop::Concatenate, ADD),
    ("*", Binop::Multiply, MULTIPLY),
    ("/", Binop::Divide, MULTIPLY),
    ("mod", Binop::Modulo, MULTIPLY),
];

pub fn infix(spelling: &str) -> Option<Infix<Binop>> {
    let &(_, operator, level) = BINOPS.iter().find(|entry| entry.0 == spelling)?;
    let grouping = if operator == Binop::Cons { Grouping::Right } else { Grouping::Left };
    Some(Infix { level, grouping, operator })
}

impl Binop {
    /// The spelling, and the level of all but the comma, which comes with its own parentheses.
    pub fn notation(self) -> (&'static str, Option<u8>) {
        BINOPS.iter().find(|entry| entry.1 == self).map_or((",", None), |entry| (entry.0, Some(entry.2)))
    }
}
