//! The type errors that most languages have, in the same words for all. Types and names come in backticks.

use crate::lang::count;

pub fn condition(found: &str, wanted: &str) -> String {
    format!("the condition of an `if` must have type {wanted}, but this one has type {found}")
}

pub fn branches(yes: &str, no: &str) -> String {
    unlike("the branches of an `if`", yes, no)
}

/// `what` is such as "the elements of a list".
pub fn unlike(what: &str, one: &str, other: &str) -> String {
    format!("{what} must have the same type, but one has {one} and the other {other}")
}

pub fn argument(found: &str, wanted: &str) -> String {
    format!("the function expects {wanted}, but its argument has type {found}")
}

/// `which` is such as "left operand".
pub fn operand(operator: &str, which: &str, found: &str, wanted: &str) -> String {
    format!("`{operator}` expects {wanted}, but its {which} has type {found}")
}

pub fn body(function: &str, found: &str, wanted: &str) -> String {
    format!("`{function}` must give {wanted}, but its body has type {found}")
}

pub fn not_a_function(found: &str) -> String {
    format!("this has type {found}, so it is not a function and cannot be applied")
}

pub fn pattern(own: &str, value: &str) -> String {
    format!("this pattern matches values of type {own}, but the value has type {value}")
}

pub fn bound_twice(name: &str) -> String {
    format!("this pattern binds {name} twice")
}

pub fn listed_twice(name: &str) -> String {
    format!("the type variable {name} is listed twice")
}

pub fn type_arity(name: &str, wanted: usize, given: usize) -> String {
    format!("the type `{name}` takes {}, but has {given} here", count(wanted, "argument"))
}
