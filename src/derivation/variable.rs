//! The names that type variables get, in order.

/// How most languages call the first variable, and how every message calls the first unknown that it mentions.
pub const FIRST_LETTER: &str = "'a";

/// The name that comes `index` places after `first`.
///
/// A number counts up: `X1`, `X2`. A letter runs through its alphabet and starts again with a number, as in OCaml:
/// `'a` to `'z`, then `'a1`. Capitals stop at `W`, so that none looks like V's unknown `X1`.
pub fn variable_name(first: &str, index: usize) -> String {
    let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
    if let Ok(number) = first[stem.len()..].parse::<u32>() {
        return format!("{stem}{}", number as usize + index);
    }
    let (mut name, mut round) = (first.to_owned(), index);
    let alphabets = [b'a'..=b'z', b'A'..=b'W'];
    if let Some(last) = first.bytes().last()
        && let Some(alphabet) = alphabets.iter().find(|alphabet| alphabet.contains(&last))
    {
        let place = usize::from(last - alphabet.start()) + index;
        name.pop();
        name.push(char::from(alphabet.start() + (place % alphabet.len()) as u8));
        round = place / alphabet.len();
    }
    if round > 0 { format!("{name}{round}") } else { name }
}

#[cfg(test)]
mod tests {
    use super::variable_name;

    #[test]
    fn letters_start_again_and_numbers_count_up() {
        for (first, index, name) in [
            ("'a", 0, "'a"),
            ("'a", 25, "'z"),
            ("'a", 27, "'b1"),
            ("'y", 2, "'a1"),
            ("A", 22, "W"),
            ("A", 23, "A1"),
            ("X1", 9, "X10"),
            ("._0", 2, "._2"),
            ("α", 0, "α"),
            ("α", 2, "α2"),
        ] {
            assert_eq!(variable_name(first, index), name);
        }
    }
}
