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
    text.push(char::from_u32('₀' as u32 + (number % 10) as u32).unwrap_or('₀'));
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
    /// How many of the subscripts are digits.
    pub digits: usize,
}

impl<'a> Subscripted<'a> {
    #[inline]
    pub fn of(name: &'a str) -> Self {
        // Nearly all marks are the digits at the end, which are quickly told by their bytes.
        let (mut before, mut digits) = (name.as_bytes(), 0);
        while let [rest @ .., 0xe2, 0x82, 0x80..=0x89] = before {
            (before, digits) = (rest, digits + 1);
        }
        let mut base = &name[..before.len()];
        while let Some(mark) = base.chars().next_back().filter(|&c| raised(c).is_some() || primes(c) > 0) {
            base = &base[..base.len() - mark.len_utf8()];
            digits += usize::from(mark.is_numeric());
        }
        Self { base, marks: &name[base.len()..], digits }
    }

    /// Whether its only marks are digits, as those of every numbered name are.
    pub fn is_numbered(&self) -> bool {
        self.marks.len() == self.digits * '₀'.len_utf8()
    }

    /// In ASCII.
    pub fn subscript(&self) -> impl Iterator<Item = char> + use<'a> {
        self.marks.chars().filter_map(raised)
    }

    pub fn primes(&self) -> usize {
        if self.is_numbered() { 0 } else { self.marks.chars().map(primes).sum() }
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
