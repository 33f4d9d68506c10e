#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| whytype_fuzz::bundled(text));
