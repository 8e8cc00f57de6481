//! Any text is derivations that can be judged, or an error.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| betastep::fuzzing::check_derivations(text));
