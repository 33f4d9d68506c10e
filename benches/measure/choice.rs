//! Which cases the command line asks for.

use std::env;

/// Those of `all` that it names, or all of them if it names none.
pub fn chosen<T: Copy>(all: &[T], name: impl Fn(&T) -> &str) -> Vec<T> {
    let named: Vec<T> = all.iter().copied().filter(|case| is_given(name(case))).collect();
    if named.is_empty() { all.to_vec() } else { named }
}

/// How many turns to take, if a thorough measurement takes so many.
pub fn turns(thorough: u32) -> u32 {
    if is_given("quick") { thorough.min(2) } else { thorough }
}

fn is_given(word: &str) -> bool {
    env::args().skip(1).any(|argument| argument == word)
}
