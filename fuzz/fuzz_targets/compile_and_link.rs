#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| glassbox::fuzzing::compile_and_link(input));
