#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| _ = glassbox::fuzzing::specialize_and_link(input));
