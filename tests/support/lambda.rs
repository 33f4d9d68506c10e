//! Random terms that PicoML, SimpleScala and V all have.

use fastrand::Rng;

/// A closed term with functions, calls, pairs and numbers, in PicoML, SimpleScala and V.
pub fn term(rng: &mut Rng, scope: usize, depth: u32) -> [String; 3] {
    let two = |rng: &mut Rng| (term(rng, scope, depth - 1), term(rng, scope, depth - 1));
    match rng.usize(..if depth == 0 { 3 } else { 12 }) {
        0..3 if scope > 0 => [(); 3].map({
            let variable = rng.usize(..scope);
            move |()| format!("x{variable}")
        }),
        0..3 => [(); 3].map(|()| "1".to_owned()),
        3..7 => {
            let [a, b, c] = term(rng, scope + 1, depth - 1);
            [format!("(fun x{scope} -> {a})"), format!("(x{scope} => {b})"), format!("(fn x{scope} => {c})")]
        }
        7..10 => {
            let (function, argument) = two(rng);
            [0, 1, 2].map(|index| format!("({}({}))", function[index], argument[index]))
        }
        choice => {
            let (left, right) = two(rng);
            [0, 1, 2]
                .map(|index| format!("({} {} {})", left[index], if choice == 10 { "," } else { "+" }, right[index]))
        }
    }
}
