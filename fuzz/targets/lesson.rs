#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| whytype_fuzz::lesson(text));
