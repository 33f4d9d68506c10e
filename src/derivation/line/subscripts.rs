//! Names with subscripts and primes, as in `τ₁′`.

/// `₁` as `1`, and `ₙ` as `n`.
#[inline]
fn raised(c: char) -> Option<char> {
    match c {
        '₀'..='₉' => Some(char::from(b'0' + (c as u32 - '₀' as u32) as u8)),
        ..'ᵢ' => None,
        _ => "ₐₑᵢⱼₖₘₙₚᵣₓ₋".chars().zip("aeijkmnprx-".chars()).find_map(|(low, high)| (low == c).then_some(high)),
    }
}

fn primes(c: char) -> usize {
    usize::from(c == '′') + 2 * usize::from(c == '″')
}

/// Adds `12` to `text` as `₁₂`.
pub(super) fn lower(number: usize, text: &mut String) {
    if number >= 10 {
        lower(number / 10, text);
    }
    text.extend(char::from_u32('₀' as u32 + (number % 10) as u32));
}

/// `12` as `₁₂`.
pub fn subscript(number: usize) -> String {
    subscripted("", number)
}

/// `α` and `12` as `α₁₂`.
pub fn subscripted(letter: &str, number: usize) -> String {
    let mut name = String::with_capacity(24);
    name.push_str(letter);
    lower(number, &mut name);
    name
}

/// A name taken apart, for formats that set subscripts themselves: `τ₁′` is `τ`, `1` and one prime.
pub struct Subscripted<'a> {
    pub base: &'a str,
    /// The subscripts and primes.
    marks: &'a str,
}

impl<'a> Subscripted<'a> {
    #[inline]
    pub fn of(name: &'a str) -> Self {
        let base = name.trim_end_matches(|c| raised(c).is_some() || primes(c) > 0);
        Self { base, marks: &name[base.len()..] }
    }

    /// In ASCII.
    pub fn subscript(&self) -> impl Iterator<Item = char> + Clone + use<'a> {
        self.marks.chars().filter_map(raised)
    }

    pub fn primes(&self) -> usize {
        self.marks.chars().map(primes).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subscripts_go_down_and_come_back() {
        let text = format!("τ{}′", subscript(209));
        assert_eq!(text, "τ₂₀₉′");
        let name = Subscripted::of(&text);
        assert_eq!((name.base, name.subscript().collect::<String>().as_str(), name.primes()), ("τ", "209", 1));
    }
}
