//! A change to random bytes seldom parses. Most changes here keep the grammar, and so reach the checker.

use std::ops::Range;

use fastrand::Rng;
use libfuzzer_sys::{fuzz_mutator, fuzzer_mutate};

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    match mutant(&data[..size], &mut Rng::with_seed(seed.into())) {
        Some(mutant) if mutant.len() <= max_size => {
            data[..mutant.len()].copy_from_slice(&mutant);
            mutant.len()
        }
        _ => fuzzer_mutate(data, size, max_size),
    }
});

/// Puts one phrase of the text in the place of another. Nothing leaves the change to libFuzzer.
fn mutant(text: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let phrases = (rng.u8(..3) > 0).then(|| phrases(text))?;
    let (old, new) = (rng.choice(&phrases)?, rng.choice(&phrases)?);
    Some([&text[..old.start], &text[new.clone()], &text[old.end..]].concat())
}

/// The words, what stands in brackets, and a word with the brackets that follow it.
fn phrases(text: &[u8]) -> Vec<Range<usize>> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte);
    let (mut found, mut open, mut start) = (Vec::<Range<usize>>::new(), Vec::new(), 0);
    for piece in text.chunk_by(|a, b| is_word(a) && is_word(b)) {
        let end = start + piece.len();
        match piece[0] {
            b'(' | b'[' | b'{' => {
                let head = found.last().filter(|word| word.end == start).map(|word| word.start);
                open.push((head, start));
            }
            b')' | b']' | b'}' => {
                let starts = open.pop().into_iter().flat_map(|(head, bracket)| head.into_iter().chain([bracket]));
                found.extend(starts.map(|start| start..end));
            }
            byte if is_word(&byte) => found.push(start..end),
            _ => {}
        }
        start = end;
    }
    found
}
